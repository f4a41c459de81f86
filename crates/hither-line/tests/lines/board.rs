//! Short ways to set up a drawing, and to measure it.

use glam::{DVec2, DVec3, Vec3};
use hither_geom::{Framing, Projector};
use hither_line::{Drawing, LineArt, LineOptions, Stroke, StrokeLayer};
use hither_mesh::{Mesh, MeshBuilder, Shape};
use hither_render::{Backend, Canvas, Frame, RenderError, RenderOptions, Renderer, Stats};
use hither_scene::{CameraChoice, EdgeKind, HiddenLines, Node, NodeId, Scene};

pub(crate) fn add(scene: &mut Scene, shape: Shape, place: impl Fn(Node) -> Node) -> NodeId {
    let mesh = scene.add_shape(shape).unwrap();
    scene.insert(scene.root(), place(Node::mesh(mesh))).unwrap()
}

pub(crate) fn block(scene: &mut Scene, min: [f64; 3], max: [f64; 3]) -> NodeId {
    let (min, max) = (DVec3::from(min), DVec3::from(max));
    add(scene, Shape::Box { size: max - min }, |node| node.translated(min.midpoint(max)))
}

pub(crate) fn unit_cube() -> Scene {
    let mut scene = Scene::new();
    block(&mut scene, [-0.5; 3], [0.5; 3]);
    scene
}

/// Triangles that share no vertices, as an STL file has them.
pub(crate) fn loose(corners: impl IntoIterator<Item = [Vec3; 3]>) -> Mesh {
    let positions: Vec<_> = corners.into_iter().flatten().collect();
    let triangles = (0..positions.len() as u32 / 3).map(|it| [3 * it, 3 * it + 1, 3 * it + 2]);
    MeshBuilder::new(positions).triangles(triangles.collect()).build().unwrap()
}

/// Every triangle of a scene, in the world.
pub(crate) fn triangles(scene: &Scene) -> Vec<[DVec3; 3]> {
    let mut all = Vec::new();
    let walked = scene.walk((), |visit, ()| {
        let place = |corner: Vec3| visit.world_transform().transform_point3(corner.into());
        for mesh in visit.pieces().map(|piece| piece.mesh) {
            all.extend(mesh.triangles().iter().map(|&it| mesh.corners(it).map(place)));
        }
        Some(())
    });
    walked.map(|()| all).unwrap()
}

pub(crate) fn of_mesh(mesh: Mesh) -> Scene {
    let mut scene = Scene::new();
    let mesh = scene.add_mesh(mesh).unwrap();
    scene.insert(scene.root(), Node::mesh(mesh)).unwrap();
    scene
}

/// Hidden lines dashed, and only the given kinds of edge unless there are none.
pub(crate) fn dashed(kinds: &[EdgeKind]) -> LineOptions {
    let mut options = LineOptions::default().with_hidden(HiddenLines::Dash);
    if !kinds.is_empty() {
        options.edges.kinds = kinds.to_vec();
    }
    options
}

/// A drawing, and the camera that it was made with.
pub(crate) struct Board {
    art: LineArt,
    projector: Option<Projector>,
    pub stats: Stats,
}

impl Backend for Board {
    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        self.art.begin(canvas)
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        self.projector = Some(*frame.projector);
        self.art.draw(frame, stats)
    }
}

impl Board {
    pub(crate) fn new(options: LineOptions) -> Self {
        Self { art: LineArt::new(options), projector: None, stats: Stats::default() }
    }

    pub(crate) fn of(scene: &Scene, framing: Framing, kinds: &[EdgeKind]) -> Self {
        let mut board = Self::new(dashed(kinds));
        board.redraw(scene, framing).unwrap();
        board
    }

    pub(crate) fn redraw(
        &mut self,
        scene: &Scene,
        camera: impl Into<CameraChoice>,
    ) -> Result<&Drawing, RenderError> {
        let options = RenderOptions::new(800, 600).with_camera(camera);
        self.stats = Renderer::new().render(scene, &options, self)?;
        Ok(self.drawing())
    }

    pub(crate) fn drawing(&self) -> &Drawing {
        self.art.drawing()
    }

    pub(crate) fn projector(&self) -> &Projector {
        self.projector.as_ref().unwrap()
    }

    pub(crate) fn strokes(&self, layer: StrokeLayer) -> impl Iterator<Item = &Stroke> {
        self.drawing().strokes().filter(move |stroke| stroke.layer == layer)
    }

    pub(crate) fn segments(&self, layer: StrokeLayer) -> Vec<[DVec2; 2]> {
        self.strokes(layer).flat_map(|stroke| stroke.points.array_windows().copied()).collect()
    }

    /// In the scene's units, for a parallel view.
    pub(crate) fn length(&self, layer: StrokeLayer) -> f64 {
        self.strokes(layer).map(Stroke::length).sum::<f64>()
            / self.projector().screen_from_eye().x_axis.x
    }

    /// Whether a stroke of the layer passes over a point of the world.
    pub(crate) fn shows(&self, layer: StrokeLayer, point: [f64; 3]) -> bool {
        let at = self.projector().project(point).unwrap().position;
        self.segments(layer).iter().any(|&segment| nearest_on(segment, at).1 < 0.05)
    }

    /// Checks the length of the visible edges, and of the hidden ones.
    #[track_caller]
    pub(crate) fn assert_lengths(&self, expected: [f64; 2]) {
        let found = [StrokeLayer::Edges, StrokeLayer::Hidden].map(|layer| self.length(layer));
        let agree = found.iter().zip(expected).all(|(found, it)| (found - it).abs() <= 1e-4 * it);
        assert!(agree, "found {found:?}, expected {expected:?}");
    }
}

/// The share of the way along a segment of its nearest point to `point`, and the distance.
pub(crate) fn nearest_on([from, to]: [DVec2; 2], point: DVec2) -> (f64, f64) {
    let share = ((point - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
    (share, from.lerp(to, share).distance(point))
}
