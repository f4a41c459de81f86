//! A scene that is saved as RON loads back as it was.
#![cfg(test)]

use std::f64::consts::FRAC_PI_4;
use std::sync::Arc;

use glam::{Affine2, DQuat, DVec3, Vec2, Vec3, Vec4};
use hither_formats::{Export, Loader, export};
use hither_geom::{Camera, Framing, Rect, Shear, Size, Transform, Trs, Up, View};
use hither_mesh::{Mesh, MeshBuilder, Shape, Tessellation, UvSet};
use hither_scene::*;
use proptest::prelude::{Rng, any, proptest};
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRng};

fn saved_and_loaded(scene: &Scene) -> (Export, Scene) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my scene.ron");
    let export = export(scene, &path).unwrap();
    export.files.iter().for_each(|file| std::fs::write(&file.path, &file.bytes).unwrap());
    let mut loader = Loader::default();
    loader.limits.nesting = 100_000;
    let loaded = loader.load(&path).unwrap_or_else(|error| panic!("{error}\n{}", text(&export)));
    assert_eq!(loaded.warnings, []);
    (export, loaded.scene)
}

fn text(export: &Export) -> &str {
    str::from_utf8(&export.files[0].bytes).unwrap()
}

/// All that one occurrence brings to a picture, apart from its pose, with no handles in it.
#[derive(Debug, PartialEq)]
struct Seen {
    path: String,
    node: Node,
    meshes: Vec<(Mesh, Option<Attributes>)>,
    definition: Option<String>,
    aim: Option<String>,
}

fn seen(scene: &Scene) -> Vec<Seen> {
    let mut seen = Vec::new();
    let mesh = |id| Mesh::clone(scene.mesh(id).unwrap());
    let walked = scene.walk_paths(|visit, path| {
        let mut node = visit.node().clone();
        let definition = scene.definitions().find(|&(_, id)| Some(id) == node.definition());
        let meshes = match node.geometry.take() {
            Some(Geometry::Mesh(id)) => vec![(mesh(id), None)],
            Some(Geometry::Parts(parts)) => {
                parts.iter().map(|part| (mesh(part.mesh), Some(part.attributes.clone()))).collect()
            }
            _ => Vec::new(),
        };
        let aim = node.aim.take().map(|aim| {
            let via = [visit.occurrence().via, aim.via].concat();
            scene.path(Occurrence { via, node: aim.node }).unwrap()
        });
        let definition = definition.map(|(name, _)| name.to_owned());
        seen.push(Seen { path: path.to_owned(), node, meshes, definition, aim });
    });
    walked.unwrap();
    seen
}

fn poses(scene: &Scene) -> Vec<glam::DAffine3> {
    let (mut scene, mut poses) = (scene.clone(), Vec::new());
    for animation in 0..scene.animations().len() {
        scene.pose(animation, 0.7).unwrap();
        scene.walk_paths(|visit, _| poses.push(visit.world_transform())).unwrap();
    }
    poses
}

fn assert_round_trip(scene: &Scene) -> Export {
    let (export, back) = saved_and_loaded(scene);
    assert_eq!(export.warnings, [], "{}", text(&export));
    assert_eq!(back.node_count(), scene.node_count());
    assert_eq!(seen(&back), seen(scene), "{}", text(&export));
    let (before, after) = (poses(scene), poses(&back));
    assert_eq!(before.len(), after.len());
    // An axis is brought to unit length again, which may move its last bit.
    assert!(before.iter().zip(&after).all(|(a, b)| a.abs_diff_eq(*b, 1e-6)), "{}", text(&export));
    let settings = |scene: &Scene| {
        let mut settings = scene.settings.clone();
        settings.limits = Limits::default();
        let path = match std::mem::take(&mut settings.camera) {
            CameraChoice::Node(camera) => Ok(scene.path(camera).unwrap()),
            other => Err(other),
        };
        (settings, path)
    };
    assert_eq!(settings(&back), settings(scene));
    export
}

struct Dice(TestRng);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn fraction(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / f64::from(u32::MAX)
    }

    fn vector(&mut self) -> DVec3 {
        DVec3::from_array([(); 3].map(|()| self.fraction() * 4.0 - 2.0))
    }

    /// Between 1 and 89 degrees, and one that degrees can express.
    fn angle(&mut self) -> f64 {
        (1.0 + self.fraction() * 88.0).to_radians()
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn sometimes<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.below(4) == 0).then(|| make(self))
    }

    fn rotation(&mut self) -> DQuat {
        let choices = [DQuat::from_scaled_axis(self.vector()), DQuat::from_rotation_y(FRAC_PI_4)];
        self.pick(&choices)
    }

    fn color(&mut self) -> Color {
        let linear = Color::from(self.vector().abs().as_vec3().extend(0.3));
        let typed = Color::from_srgb8(self.0.next_u32().to_le_bytes());
        self.pick(&[linear, typed, Color::hex(0xff6347)])
    }

    fn material(&mut self) -> Material {
        let physical =
            Shading::MetallicRoughness { metallic: self.fraction() as f32, roughness: 0.5 };
        let classical = Shading::BlinnPhong { specular: self.color(), shininess: 20.0 };
        let mut material = Material::new(self.pick(&[physical, classical, Shading::Unlit]));
        material.emissive = self.color();
        material.alpha = self.pick(&[AlphaMode::Opaque, AlphaMode::Mask { cutoff: 0.25 }]);
        let map = |dice: &mut Self| {
            let texels = dice.0.next_u64().to_le_bytes().to_vec();
            let mut map = TextureMap::new(Texture::new(Size::new(2, 1), texels).unwrap());
            map.sampler.wrap_v = dice.pick(&[Wrap::Repeat, Wrap::Mirror, Wrap::Clamp]);
            map.sampler.mipmap = dice.pick(&[None, Some(Filter::Nearest), Some(Filter::Linear)]);
            map.uv_set = dice.pick(&[UvSet::First, UvSet::Second]);
            let turned = Affine2::from_scale_angle_translation(Vec2::new(2.0, 3.0), 0.4, Vec2::X);
            map.transform = dice.pick(&[Affine2::IDENTITY, Affine2::from_scale(Vec2::X), turned]);
            map
        };
        (material.maps.base_color, material.maps.occlusion) =
            (self.sometimes(map), self.sometimes(map));
        material
    }

    fn attributes(&mut self) -> Attributes {
        let mut set = Attributes::default();
        (set.color, set.line_color) = (self.sometimes(Self::color), self.sometimes(Self::color));
        set.material = self.sometimes(Self::material).map(Arc::new);
        set.opacity = self.sometimes(|dice| dice.fraction() as f32);
        (set.visible, set.edges) = (self.sometimes(|_| false), self.sometimes(|_| true));
        set.faces = self.sometimes(|dice| dice.pick(&[Faces::Both, Faces::Front, Faces::Back]));
        set.normals = self.sometimes(|_| Normals::Flat);
        (set.line_width, set.point_size) = (self.sometimes(|_| 2.5), self.sometimes(|_| 7.0));
        let cue = DepthCue { near: 1.0, far: 9.0, near_intensity: 0.9, far_intensity: 0.1 };
        set.depth_cue = self.sometimes(|_| Box::new(cue));
        set
    }

    fn node(&mut self, geometry: &[Geometry]) -> Node {
        let mut node = Node::group().styled(self.attributes());
        let names = ["arm", "hand", "a/b", "#1", "#body", "\"é\\\n), (", ""];
        node.name = (self.below(4) > 0).then(|| self.pick(&names).to_owned());
        let trs =
            Trs { translation: self.vector(), rotation: self.rotation(), scale: self.vector() };
        let sheared =
            Transform::shear(Shear { zx: self.fraction(), ..Shear::default() }).then(trs.into());
        node.transform = self.pick(&[trs.into(), sheared]);
        let joints = [Joint::hinge(self.vector()).at(self.angle()), Joint::slide(DVec3::X).at(2.0)];
        node.joint = self.sometimes(|dice| Box::new(dice.pick(&joints)));
        node.geometry = (self.below(3) > 0).then(|| self.pick(geometry));
        let framing = Framing::perspective(self.angle(), 0.0).into();
        let cameras = [Camera::perspective(self.angle()), View::default().into(), framing];
        node.camera = self.sometimes(|dice| Box::new(dice.pick(&cameras)));
        let spot = LightKind::Spot { inner: 0.0, outer: self.angle(), range: Some(9.0) };
        let lights = [spot, LightKind::Ambient, LightKind::Hemisphere { ground: self.color() }];
        node.light = self.sometimes(|dice| Box::new(Light::new(dice.pick(&lights), 2.0)));
        node.overrides = self.sometimes(Self::attributes).map(Box::new);
        node.protect = self.below(5) == 0;
        node
    }

    fn keys<T: Keyed>(&mut self, value: fn(&mut Self) -> T) -> Keys<T> {
        let tangents = [(); 2].map(|()| Tangents { arriving: value(self), leaving: value(self) });
        let between =
            [Interpolation::Step, Interpolation::Linear, Interpolation::Cubic(tangents.into())];
        Keys::new([(0.0, value(self)), (1.5, value(self))], self.pick(&between)).unwrap()
    }

    fn channel(&mut self, node: &Node) -> Channel {
        match self.below(5) {
            _ if node.joint.is_some() => Channel::Joint(self.keys(Self::angle)),
            0 => Channel::Translation(self.keys(Self::vector)),
            1 => Channel::Rotation(self.keys(Self::rotation)),
            2 => {
                Channel::Spin { axis: self.vector(), angles: self.keys(|dice| dice.angle() * 9.0) }
            }
            3 => Channel::RollPitchYaw(self.keys(Self::vector)),
            _ => Channel::Scale(self.keys(Self::vector)),
        }
    }

    /// Grows a tree under `top`, with some of its instances expanded and one node aimed.
    fn grow(&mut self, scene: &mut Scene, top: NodeId, geometry: &[Geometry]) {
        let mut nodes = vec![top];
        for _ in 0..=self.below(6) {
            let id = scene.insert(self.pick(&nodes), self.node(geometry)).unwrap();
            self.sometimes(|_| scene.expand(id).unwrap());
            nodes.push(id);
        }
        let mut targets = Vec::new();
        scene.walk_paths_under(top, |visit, _| targets.push(visit.occurrence())).unwrap();
        let (eye, target) =
            (Node::light(Light::new(LightKind::Directional, 1.0)), self.pick(&targets));
        scene.insert(top, eye.translated(self.vector()).aimed_at(target)).unwrap();
    }

    fn scene(&mut self) -> Scene {
        let mut scene = Scene::new();
        let ball = scene.add_shape_within(Shape::Sphere { radius: 1.0 }, 0.2).unwrap();
        let odd = scene.add_mesh(odd_mesh()).unwrap();
        let parts = [ball, odd].map(|mesh| Part { mesh, attributes: self.attributes() });
        let mut geometry =
            vec![Geometry::Mesh(ball), Geometry::Mesh(odd), Geometry::Parts(parts.into())];
        let mut tops = vec![scene.root()];
        for name in ["z", "a \"b\""] {
            let definition = scene.define(name, self.node(&geometry)).unwrap();
            self.grow(&mut scene, definition.root(), &geometry);
            geometry.extend([Geometry::Instance(definition), Geometry::Instance(definition)]);
            tops.push(definition.root());
        }
        self.sometimes(|dice| scene.edit(tops[0], |root| *root = dice.node(&geometry)).unwrap());
        self.grow(&mut scene, tops[0], &geometry);

        let nodes: Vec<_> = tops.iter().flat_map(|&top| scene.subtree(top).unwrap()).collect();
        for mut animation in [Animation::new("walk"), Animation::default()] {
            for _ in 0..4 {
                let node = self.pick(&nodes);
                animation = animation.with_track(node, self.channel(scene.node(node).unwrap()));
            }
            scene.add_animation(animation).unwrap();
        }
        let first = scene.first_camera().unwrap().map_or(CameraChoice::First, CameraChoice::Node);
        scene.settings.camera = self.pick(&[first, Framing::CABINET.into()]);
        scene
            .settings
            .viewports
            .extend(self.sometimes(|_| Viewport::new(Framing::TOP, Rect::UNIT)));
        (scene.settings.up, scene.settings.background) = (self.pick(&[Up::Y, Up::Z]), self.color());
        (scene.settings.tone_map, scene.settings.shadows) = (ToneMap::Filmic, self.below(2) == 0);
        scene
    }
}

/// One of everything that a mesh can hold.
fn odd_mesh() -> Mesh {
    let corners = [[0, 0], [9, 0], [9, 9], [0, 9], [3, 3], [6, 3], [3, 6]];
    let positions = corners.map(|[x, y]| Vec3::new(x as f32 / 7.0, y as f32, 0.0));
    let mut builder = MeshBuilder::new(positions.into());
    builder.face(&[0, 1, 2, 3]).face_with_holes(&[0, 1, 2, 3], &[&[4, 5, 6]]).face(&[4, 5, 6]);
    builder.uvs(UvSet::Second, vec![Vec2::X; 7]).colors(vec![Vec4::splat(0.3); 7]);
    builder.segments([[0, 2]]).points([5]).mark_edges([[0, 1]]).build().unwrap()
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_scenes_come_back(seed in any::<[u8; 32]>()) {
        assert_round_trip(&Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &seed)).scene());
    }
}

#[test]
fn every_shape_and_camera_in_the_reference_comes_back() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/scene-format.md");
    let reference = std::fs::read_to_string(path).unwrap();
    for heading in ["## Shapes", "### Curves and surfaces", "### Meshes", "## Cameras", "## Lights"]
    {
        let nodes = reference.split(heading).nth(1).unwrap().split("```").nth(1).unwrap();
        let text = format!("(nodes: [{}])", nodes.strip_prefix("ron").unwrap());
        let scene = Loader::default().load_bytes("a.ron", text.as_bytes()).unwrap().scene;
        assert_eq!(assert_round_trip(&scene).files.len(), 1);
    }
}

#[test]
fn case_2_shear_survives() {
    let mut scene = Scene::new();
    let parent = scene.insert(scene.root(), Node::group().scaled([2.0, 1.0, 1.0])).unwrap();
    let child = Node::group().named("child").rotated(DQuat::from_rotation_z(FRAC_PI_4));
    let child = scene.insert(parent, child).unwrap();
    scene.reparent(child, scene.root(), Keep::World).unwrap();

    let (_, back) = saved_and_loaded(&scene);
    let x = back.world_transform(back.find("child").unwrap()).unwrap().transform_point3(DVec3::X);
    assert!(x.abs_diff_eq(DVec3::new(2f64.sqrt(), 0.5f64.sqrt(), 0.0), 1e-12), "{x}");
}

#[test]
fn the_text_is_what_a_person_would_write() {
    let typed = r##"Scene(
    version: 1,
    up: Z,
    defs: {
        "wheel": (shape: Cylinder(radius: 0.3, height: 0.2), color: "#333333"),
    },
    nodes: [
        (name: "axle", joint: Hinge(axis: (0, 0, 1), value: 12.5), children: [
            (instance: "wheel", translate: (0, 0, 0.6), rotate: X(90), scale: 2),
            (name: "a lamp with a name long enough to fill its line",
                    light: Spot(outer: 30, intensity: 5)),
        ]),
    ],
    animations: {
        "drive": [
            (node: "axle", joint: [(0, 0), (2, -573)]),
        ],
    },
)
"##;
    let scene = Loader::default().load_bytes("a.ron", typed.as_bytes()).unwrap().scene;
    assert_eq!(text(&assert_round_trip(&scene)), typed);
}

#[test]
fn large_meshes_go_beside_the_scene_once_each() {
    let cylinder = Shape::Cylinder { radius: 1.0, height: 2.0 };
    let polygons = cylinder.tessellate(&Tessellation::default()).unwrap();
    // GLB cannot have a second set of texture coordinates without a first.
    let mut awkward = MeshBuilder::new(polygons.positions().to_vec());
    awkward.triangles(polygons.triangles().to_vec());
    awkward.uvs(UvSet::Second, polygons.uvs(UvSet::First).unwrap().to_vec());

    let mut scene = Scene::new();
    for mesh in [awkward.build().unwrap(), polygons] {
        let mesh = scene.add_mesh(mesh).unwrap();
        scene.insert(scene.root(), Node::mesh(mesh)).unwrap();
        scene.insert(scene.root(), Node::mesh(mesh)).unwrap();
    }
    let export = assert_round_trip(&scene);
    let names: Vec<_> = export.files.iter().filter_map(|file| file.path.file_name()).collect();
    assert_eq!(names, ["my scene.ron", "my scene.mesh-0.ron", "my scene.mesh-1.glb"]);
    assert_eq!(saved_and_loaded(&scene).1.stored_primitives(), scene.stored_primitives());
}

#[test]
fn what_cannot_come_back_is_said() {
    let mut scene = Scene::new();
    let gone = scene.insert(scene.root(), Node::camera(Framing::TOP)).unwrap();
    let track = Channel::Scale(Keys::linear([(0.0, DVec3::ONE)]).unwrap());
    scene.add_animation(Animation::new("go").with_track(gone, track)).unwrap();
    scene.add_animation(Animation::new("go")).unwrap();
    scene.settings.camera = gone.into();
    let aimed = scene.insert(scene.root(), Node::group().aimed_at(gone)).unwrap();
    scene.remove(gone).unwrap();
    (1..100_000).fold(aimed, |parent, _| scene.insert(parent, Node::group()).unwrap());

    let (export, back) = saved_and_loaded(&scene);
    assert_eq!((back.node_count(), back.animations().len()), (100_000, 2));
    for word in ["camera", "track", "one name", "aim", "nesting to 100000"] {
        assert!(export.warnings.iter().any(|loss| loss.message().contains(word)), "{word}");
    }
}
