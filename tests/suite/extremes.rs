//! Numbers that are not numbers, or are absurd, are refused or drawn. They never panic or hang.

use fastrand::Rng;
use hither::glam::{DVec2, DVec3, Vec2};
use hither::*;

use crate::random;
use crate::stage::*;

const SIZE: Size = Size::new(24, 16);

/// Each side of the ranges of `f32` and `f64`, and of their square roots.
const EXTREMES: [f64; 16] = [
    f64::NAN,
    f64::INFINITY,
    f64::MAX,
    1e300,
    1e154,
    1e39,
    f32::MAX as f64,
    1e30,
    2e19,
    1e9,
    1e-9,
    1e-23,
    1e-40,
    1e-160,
    5e-324,
    0.0,
];

/// Mostly ordinary numbers, so that most of what is built from them is let in.
struct Wild(Rng);

impl Wild {
    fn number(&mut self) -> f64 {
        let size =
            *EXTREMES.get(self.0.usize(..4 * EXTREMES.len())).unwrap_or(&(self.0.f64() * 2.0));
        if self.0.u8(..4) == 0 { -size } else { size }
    }

    fn single(&mut self) -> f32 {
        self.number() as f32
    }

    fn point(&mut self) -> DVec3 {
        DVec3::new(self.number(), self.number(), self.number())
    }

    fn mesh(&mut self) -> Result<Mesh, MeshError> {
        let corners = [(); 4].map(|()| self.point().as_vec3());
        let uvs = [(); 4].map(|()| Vec2::new(self.single(), self.single()));
        let mut mesh = MeshBuilder::new(corners.into());
        if self.0.bool() {
            mesh.normals([(); 4].map(|()| self.point().as_vec3()).into());
        }
        mesh.uvs(UvSet::First, uvs.into()).triangles(vec![[0, 1, 2], [0, 2, 3], [1, 3, 2]]).build()
    }

    fn node(&mut self, scene: &mut Scene) -> Result<Node, Error> {
        let node = match self.0.u8(..8) {
            0 => Node::light(Light::new(
                LightKind::Point { range: Some(self.number()) },
                self.single(),
            )),
            1 => Node::light(Light::new(LightKind::Directional, self.single())),
            2 => cube(scene).with_attributes(
                Attributes::default().with_line_width(self.single()).with_edges(true),
            ),
            3 => Node::mesh(scene.add_shape(Shape::Axes { length: self.number() })?),
            4 => cube(scene).colored(Color::linear(self.single(), self.single(), 0.5)),
            _ => Node::mesh(scene.add_mesh(self.mesh()?)?).made_of(random::material(&mut self.0)),
        };
        Ok(node.translated(self.point()).scaled(self.point()))
    }

    fn camera(&mut self) -> Node {
        let planes = DepthLimits::between(self.number(), self.number() * 9.0);
        let depth = if self.0.bool() { planes } else { DepthLimits::FITTED };
        let camera = match self.0.bool() {
            true => Camera::Perspective { fov: self.number(), depth },
            false => Camera::Orthographic { height: self.number(), depth },
        };
        Node::camera(camera).translated(self.point())
    }

    fn scene(&mut self) -> Scene {
        let mut scene = Scene::new();
        let mut parents = vec![scene.root(); 3];
        for _ in 0..10 {
            let parent = parents[self.0.usize(..parents.len())];
            parents.extend(self.node(&mut scene).and_then(|it| Ok(scene.insert(parent, it)?)));
        }
        if self.0.bool() {
            _ = scene.insert(scene.root(), self.camera());
        }
        let settings = &mut scene.settings;
        (settings.shadows, settings.ambient_occlusion) = (self.0.bool(), self.0.bool());
        settings.exposure = self.single();
        scene
    }
}

/// The trait's own clipping, which must hand on nothing but real places.
struct Finite;

impl Backend for Finite {
    fn polygon(&mut self, _: &Draw, corners: &[ScreenVertex]) {
        let is_inside = |at: DVec2| (at.cmpge(DVec2::ZERO) & at.cmple(SIZE.as_dvec2())).all();
        let is_real = |it: &ScreenVertex| is_inside(it.position) && it.depth.is_finite();
        assert!(corners.iter().all(is_real), "{corners:?}");
    }

    fn line(&mut self, draw: &Draw, ends: &[ScreenVertex; 2]) {
        self.polygon(draw, ends);
    }
}

#[test]
fn every_backend_draws_or_refuses_them() {
    let (options, mut shown, mut stroked) = (RenderOptions::default().with_size(SIZE), 0, 0);
    for seed in 0..400 {
        let (scene, mut renderer) = (Wild(Rng::with_seed(seed)).scene(), Renderer::new());
        let (mut pixels, mut lines) = (ZBuffer::new(with_data(Samples::Two)), LineArt::default());
        if renderer.render(&scene, &options, &mut pixels).is_ok() {
            shown += usize::from(covered(pixels.picture()) > 0);
        }
        if renderer.render(&scene, &options, &mut lines).is_ok() {
            let strokes = lines.drawing().panels.iter().flat_map(|panel| &panel.strokes);
            let mut points = strokes.flat_map(|stroke| &stroke.points).peekable();
            stroked += usize::from(points.peek().is_some());
            assert!(points.all(|point| point.is_finite()), "seed {seed}");
        }
        _ = renderer.render(&scene, &options, &mut Finite);
    }
    assert!(shown > 50 && stroked > 50, "only {shown} and {stroked} drew anything");
}

#[test]
fn queries_and_sequences_answer_or_refuse_them() {
    let (options, mut picker, mut answers) =
        (RenderOptions::default().with_size(SIZE), Picker::new(), 0);
    for seed in 0..400 {
        let wild = &mut Wild(Rng::with_seed(!seed));
        let mut scene = wild.scene();
        let [a, b] = [(); 2].map(|()| wild.point());
        let (position, touching) = (a.truncate() * DVec2::new(12.0, 8.0), Containment::Touching);
        let area = Rect::new(position, b.truncate());
        let hits = [
            picker.pick(&scene, &options, position),
            picker.cast(&scene, Ray { origin: a, direction: b }),
        ];
        let sets = [
            picker.find_in_box(&scene, &Bounds { min: a, max: b }, touching),
            picker.select(&scene, &options, area, touching),
        ];
        answers +=
            hits.iter().flatten().flatten().count() + sets.iter().flatten().flatten().count();

        let playback = Playback::default().with_fps(wild.number()).with_start(wild.number());
        let playback = playback.with_turntable(Turntable::in_seconds(wild.number()));
        if let Ok(sequence) = Sequence::new(&mut scene, playback, options.clone())
            && let Ok(options) = sequence.frame(&mut scene, wild.0.u32(..))
        {
            _ = Renderer::new().render(&scene, &options, &mut Finite);
        }
    }
    assert!(answers > 50, "only {answers} things were found");
}
