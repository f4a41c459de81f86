//! Small scenes to start from, and short ways to read them.

use std::fmt::Debug;

use glam::{DVec3, Vec3};
use hither_mesh::{Mesh, MeshBuilder, Shape};
use hither_scene::{Color, DefId, MeshId, Node, NodeId, Occurrence, Scene, SceneError};

pub(crate) const RED: Color = Color::linear(1.0, 0.0, 0.0);
pub(crate) const GREEN: Color = Color::linear(0.0, 1.0, 0.0);
pub(crate) const BLUE: Color = Color::linear(0.0, 0.0, 1.0);

/// The error allowed, as a fraction of the expected vector's length or of 1.
const TOLERANCE: f64 = 1e-9;

#[track_caller]
pub(crate) fn assert_near(found: DVec3, expected: impl Into<DVec3>) {
    let expected = expected.into();
    let allowed = TOLERANCE * expected.length().max(1.0);
    assert!(found.distance(expected) <= allowed, "found {found}, expected {expected}");
}

#[track_caller]
pub(crate) fn assert_names<T: Debug>(field: &str, result: Result<T, SceneError>) {
    match result {
        Err(SceneError::Invalid(invalid)) => assert_eq!(invalid.field, field),
        other => panic!("expected an error about `{field}`, found {other:?}"),
    }
}

pub(crate) fn named(name: &str) -> Node {
    Node::group().named(name)
}

pub(crate) fn add(scene: &mut Scene, node: Node) -> NodeId {
    scene.insert(scene.root(), node).unwrap()
}

/// Inserts each node under the one before it, and the first under the root.
pub(crate) fn chain<const N: usize>(scene: &mut Scene, nodes: [Node; N]) -> [NodeId; N] {
    let mut parent = scene.root();
    nodes.map(|node| {
        parent = scene.insert(parent, node).unwrap();
        parent
    })
}

/// A cube from -1 to 1.
pub(crate) fn cube(scene: &mut Scene) -> MeshId {
    scene.add_shape(Shape::Box { size: DVec3::splat(2.0) }).unwrap()
}

pub(crate) fn triangle(corners: [Vec3; 3]) -> Mesh {
    MeshBuilder::new(corners.to_vec()).triangles(vec![[0, 1, 2]]).build().unwrap()
}

/// A cart with the wheels `front` and `rear`: instances, 5 either side of it along X, of one
/// definition that holds a blue cube named `hub`.
pub(crate) struct Cart {
    pub scene: Scene,
    pub wheel: DefId,
    pub hub: NodeId,
    pub front: NodeId,
}

impl Cart {
    pub(crate) fn new() -> Self {
        let mut scene = Scene::new();
        let hub = Node::mesh(cube(&mut scene)).named("hub").colored(BLUE);
        let wheel = scene.define("wheel", Node::group()).unwrap();
        let hub = scene.insert(wheel.root(), hub).unwrap();
        let cart = add(&mut scene, named("cart"));
        let [front, _] = [("front", 5.0), ("rear", -5.0)].map(|(name, x)| {
            scene.insert(cart, Node::instance(wheel).named(name).translated([x, 0.0, 0.0])).unwrap()
        });
        Self { scene, wheel, hub, front }
    }
}

/// Where a point of an occurrence's frame is in the world.
pub(crate) fn in_world(scene: &Scene, of: impl Into<Occurrence>, point: DVec3) -> DVec3 {
    scene.world_transform(of).unwrap().transform_point3(point)
}

pub(crate) fn position(scene: &Scene, path: &str) -> DVec3 {
    in_world(scene, scene.find(path).unwrap(), DVec3::ZERO)
}

/// The colour of each mesh that is drawn, in the order of a walk.
pub(crate) fn drawn_colors(scene: &Scene) -> Vec<Option<Color>> {
    let mut colors = Vec::new();
    let walked = scene.walk((), |visit, ()| {
        colors.extend(visit.pieces().map(|piece| piece.look.color()));
        (!visit.is_wholly_hidden()).then_some(())
    });
    walked.map(|()| colors).unwrap()
}

/// The path of every occurrence, in the order of a walk.
pub(crate) fn paths(scene: &Scene) -> Vec<String> {
    let mut paths = Vec::new();
    scene.walk_paths(|_, path| paths.push(path.to_owned())).unwrap();
    paths
}
