//! Seeded random scenes, written and read back.

use std::process::Command;
use std::sync::Arc;

use hither::glam::{Affine2, DAffine3, DMat3, DQuat, DVec3, Vec2};
use hither::{
    AlphaMode, Animatable, Animation, Camera, Channel, Color, Easing, Faces, Interpolation, Joint,
    JointKind, Keyframes, Light, LightKind, Material, MeshId, Node, NodeId, Normals, Scene,
    Shading, Shape, Size, Tangents, Texture, TextureMap,
};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::fixtures::{assert_alike, export, reload};

pub(crate) const SEEDS: std::ops::Range<u8> = 0..48;

pub(crate) struct Dice(TestRng);

impl Dice {
    pub(crate) fn new(seed: u8) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]))
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// From 0.5 to 2, of either sign.
    pub(crate) fn number(&mut self) -> f64 {
        (0.5 + self.below(1500) as f64 / 1000.0) * self.pick(&[1.0, -1.0])
    }

    pub(crate) fn vector(&mut self) -> DVec3 {
        DVec3::new(self.number(), self.number(), self.number())
    }

    pub(crate) fn rotation(&mut self) -> DQuat {
        DQuat::from_scaled_axis(self.vector())
    }

    pub(crate) fn keys<T: Animatable>(&mut self, value: fn(&mut Self) -> T) -> Keyframes<T> {
        let times = self.pick(&[[0.0, 1.0, 2.0], [-1.0, 0.5, 2.0], [0.0, 1.0, 1.0]]);
        let tangents = times.map(|_| Tangents { arriving: value(self), leaving: value(self) });
        let kinds = [
            Interpolation::Step,
            Interpolation::Linear,
            Interpolation::Eased(Easing::InOut),
            Interpolation::Cubic(tangents.into()),
        ];
        Keyframes::new(times.map(|time| (time, value(self))), self.pick(&kinds)).unwrap()
    }

    fn material(&mut self) -> Material {
        let highlight = Shading::BlinnPhong { specular: Color::WHITE, shininess: 20.0 };
        let mut material =
            Material::new(self.pick(&[Material::DEFAULT.shading, highlight, Shading::Unlit]));
        material.alpha =
            self.pick(&[AlphaMode::Blend, AlphaMode::Opaque, AlphaMode::Mask { cutoff: 0.5 }]);
        material.emissive = self.pick(&[Color::BLACK, Color::linear(3.0, 1.0, 0.0)]);
        let mut map = TextureMap::new(Texture::new(Size::new(1, 1), vec![9, 9, 9, 200]).unwrap());
        map.transform = Affine2::from_scale_angle_translation(Vec2::new(2.0, -1.0), 0.5, Vec2::X);
        material.maps.base_color = self.pick(&[None, Some(map.clone())]);
        material.maps.normal = self.pick(&[None, Some(map)]);
        material
    }

    fn node(&mut self, meshes: &[MeshId]) -> Node {
        let node = Node::mesh(self.pick(meshes)).translated(self.vector());
        let mut node = match self.below(3) {
            0 => {
                let linear = DMat3::from_cols(self.vector(), self.vector(), self.vector());
                node.transformed(DAffine3::from_mat3_translation(linear, self.vector()))
            }
            _ => node.rotated(self.rotation()).scaled(self.vector()),
        };
        let spot = LightKind::Spot { inner: 0.5, outer: 0.5, range: Some(9.0) };
        match self.below(12) {
            0 => node.attributes.material = Some(Arc::new(self.material())),
            1 => node.attributes.color = Some(Color::hex(0x336699)),
            2 => node.attributes.opacity = Some(0.5),
            3 => node.attributes.faces = Some(Faces::Front),
            4 => node.attributes.normals = Some(Normals::Flat),
            5 => node.attributes.visible = Some(false),
            6 => {
                node.camera =
                    Some(self.pick(&[Camera::perspective(1.0), Camera::orthographic(2.0)]))
            }
            7 => node.light = Some(Light::new(spot, 2.0)),
            8 | 9 => node = node.jointed(Joint::hinge(self.vector()).at(self.number())),
            _ => node = node.jointed(Joint::slide(self.vector()).at(self.number())),
        }
        node
    }

    pub(crate) fn channel(&mut self, node: &Node) -> Channel {
        match self.below(7) {
            0 => Channel::Translation(self.keys(Self::vector)),
            1 => Channel::Rotation(self.keys(Self::rotation)),
            2 => Channel::Spin { axis: DVec3::Y, angles: self.keys(|dice| dice.number() * 4.0) },
            3 => Channel::RollPitchYaw(self.keys(Self::vector)),
            4 | 5 if node.joint.as_ref().is_some_and(|joint| joint.kind == JointKind::Ball) => {
                Channel::Ball(self.keys(Self::rotation))
            }
            4 | 5 if node.joint.is_some() => Channel::Joint(self.keys(Self::number)),
            _ => Channel::Scale(self.keys(Self::vector)),
        }
    }
}

fn scene(seed: u8) -> Scene {
    let mut dice = Dice::new(seed);
    let mut scene = Scene::new();
    let shapes = [Shape::Box { size: DVec3::ONE }, Shape::Cylinder { radius: 0.5, height: 1.0 }];
    let meshes = shapes.map(|shape| scene.add_shape(shape).unwrap());
    let part = scene.define("part", dice.node(&meshes)).unwrap();
    let root = scene.root();
    for node in
        [Node::instance(part), Node::instance(part).translated(DVec3::X), Node::mesh(meshes[0])]
    {
        scene.insert(root, node).unwrap();
    }
    let (mut nodes, mut animation): (Vec<NodeId>, _) =
        (vec![root, part.root()], Animation::new("a"));
    for _ in 0..10 {
        let (node, parent) = (dice.node(&meshes), dice.pick(&nodes));
        let channel = dice.channel(&node);
        nodes.push(scene.insert(parent, node).unwrap());
        if animation.tracks.is_empty() || dice.below(2) == 0 {
            animation = animation.with_track(nodes[nodes.len() - 1], channel);
        }
    }
    scene.add_animation(animation).unwrap();
    scene
}

/// Six times the signed volume, which changes if any face is turned inside out.
fn volume(scene: &Scene) -> f64 {
    let mut volume = 0.0;
    let walked = scene.walk((), |visit, ()| {
        let stretch = visit.world_transform().matrix3.determinant().abs();
        for mesh in visit.pieces().map(|piece| piece.mesh) {
            let corners = mesh.triangles().iter().map(|&it| mesh.corners(it).map(DVec3::from));
            volume += stretch * corners.map(|[a, b, c]| a.dot(b.cross(c))).sum::<f64>();
        }
        Some(())
    });
    walked.map(|()| volume).unwrap()
}

#[test]
fn geometry_survives_every_format() {
    for (seed, scene) in SEEDS.map(|seed| (seed, scene(seed))) {
        for name in ["a.glb", "a.obj", "a.stl"] {
            println!("seed {seed} as {name}");
            let back = reload(&export(&scene, name));
            assert_alike(&back.measure().unwrap(), &scene.measure().unwrap(), 1e-5);
            assert!((volume(&back) / volume(&scene) - 1.0).abs() < 1e-4);
        }
    }
}

#[test]
fn motion_survives_glb() {
    for (seed, mut scene) in SEEDS.map(|seed| (seed, scene(seed))) {
        let mut back = reload(&export(&scene, "a.glb"));
        for time in [0.0, 0.3, 0.9, 1.4, 3.0] {
            println!("seed {seed} at {time}");
            scene.pose(0, time).and(back.pose(0, time)).unwrap();
            // Curves that glTF cannot state are followed in straight steps.
            assert_alike(&back.measure().unwrap(), &scene.measure().unwrap(), 3e-3);
        }
    }
}

/// Prints each error that the Khronos validator finds, and then how many files it saw.
const VALIDATE: &str = "
const { validateBytes } = require('gltf-validator'), { readFileSync } = require('fs');
(async () => {
    const files = process.argv.slice(1);
    for (const file of files) {
        const { issues } = await validateBytes(new Uint8Array(readFileSync(file)), { maxIssues: 0 });
        for (const { severity, pointer, message } of issues.messages)
            if (severity == 0) console.log(file, pointer, message);
    }
    console.log(files.length);
})()";

#[test]
#[ignore = "needs ../shared/models, and Node.js with gltf-validator on NODE_PATH"]
fn the_khronos_validator_finds_no_error() {
    let samples = crate::samples::models().into_iter().map(|it| hither::load(it).unwrap().scene);
    let random = SEEDS.map(scene).chain(SEEDS.map(crate::glb_motion::rigged));
    let scenes = random.chain([Scene::new(), crate::write::awkward_scene()]).chain(samples);
    let (folder, mut files) = (tempfile::tempdir().unwrap(), Vec::new());
    for (index, scene) in scenes.enumerate() {
        files.push(folder.path().join(format!("{index}.glb")));
        std::fs::write(&files[index], &export(&scene, "a.glb").files[0].bytes).unwrap();
    }
    let output = Command::new("node").args(["-e", VALIDATE]).args(&files).output().unwrap();
    let report = [output.stdout, output.stderr].concat();
    assert_eq!(String::from_utf8_lossy(&report).trim(), files.len().to_string());
}
