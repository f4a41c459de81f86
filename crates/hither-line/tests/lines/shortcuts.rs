//! What is passed over for speed would have changed nothing.

use glam::{DAffine3, DQuat, DVec3};
use hither_geom::Framing;
use hither_line::{Stroke, StrokeLayer};
use hither_mesh::{Mesh, MeshBuilder, Shape};
use hither_scene::{EdgeKind, Faces, Node, Scene};
use libm::{cos, sin};

use crate::board::{Board, add};

const SIDE: u32 = 48;

/// A grid of gentle bumps, with far more folds than one patch holds.
fn hills() -> Mesh {
    let vertex = |index: u32| {
        let [x, z] = [index % SIDE, index / SIDE].map(|it| f64::from(it) / 8.0);
        DVec3::new(x, 0.7 * sin(x * 1.3) * cos(z * 1.7), z).as_vec3()
    };
    let corners = (0..SIDE * (SIDE - 1)).filter(|index| index % SIDE < SIDE - 1);
    let triangles = corners.flat_map(|a| [[a, a + SIDE, a + 1], [a + 1, a + SIDE, a + SIDE + 1]]);
    let positions = (0..SIDE * SIDE).map(vertex).collect();
    MeshBuilder::new(positions).triangles(triangles.collect()).build().unwrap()
}

#[test]
fn a_stretched_surface_has_the_silhouettes_and_creases_of_its_triangles_in_the_world() {
    let mesh = hills();
    let mut sides = std::collections::BTreeMap::<_, Vec<_>>::new();
    for &triangle @ [a, b, c] in mesh.triangles() {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            sides.entry([from.min(to), from.max(to)]).or_default().push(triangle);
        }
    }
    for scale in [[1.0; 3], [1.0, 6.0, 1.0], [-0.4, 2.0, 1.0]].map(DVec3::from) {
        let (mut scene, turn) = (Scene::new(), DQuat::from_rotation_x(-0.3));
        let node = Node::mesh(scene.add_mesh(mesh.clone()).unwrap());
        scene.insert(scene.root(), node.scaled(scale).rotated(turn)).unwrap();
        let place = DAffine3::from_scale_rotation_translation(scale, turn, DVec3::ZERO);
        for framing in [Framing::ISOMETRIC, Framing::THREE_POINT] {
            let board = Board::of(&scene, framing, &[EdgeKind::Silhouette, EdgeKind::Crease]);
            let face = |triangle: [u32; 3]| {
                let [a, b, c] = mesh.corners(triangle).map(|it| place.transform_point3(it.into()));
                let [p, q, r] = [a, b, c].map(|it| board.projector().project(it).unwrap().position);
                ((b - a).cross(c - a), (q - p).perp_dot(r - p) > 0.0)
            };
            let shows = |pair: &&Vec<[u32; 3]>| {
                let [first, second] = [pair[0], pair[pair.len() - 1]].map(face);
                first.1 != second.1 || first.0.angle_between(second.0) > 30.0057_f64.to_radians()
            };
            let expected = sides.values().filter(shows).count() as u64;
            assert!(expected > 100);
            assert_eq!(board.stats.edges.drawn, expected);
        }
    }
}

#[test]
fn closed_solids_hide_as_much_with_their_backs_culled() {
    let mut scene = Scene::new();
    for step in (0..6).map(f64::from) {
        let shape = match step < 3.0 {
            true => Shape::Sphere { radius: 0.6 },
            false => Shape::Cylinder { radius: 0.4, height: 1.5 },
        };
        add(&mut scene, shape, |node| {
            let place = DVec3::new(sin(step), cos(2.0 * step), sin(3.0 * step)) * 0.7;
            let turn = DQuat::from_scaled_axis(place * 3.0);
            node.translated(place).rotated(turn).scaled([step * 0.5 - 1.2, 1.0, 0.8])
        });
    }
    for framing in [Framing::ISOMETRIC, Framing::CAVALIER, Framing::THREE_POINT] {
        let [both, front] = [Faces::Both, Faces::Front].map(|faces| {
            scene.edit(scene.root(), |root| root.attributes.faces = Some(faces)).unwrap();
            let board = Board::of(&scene, framing, &[]);
            let length: f64 = board.strokes(StrokeLayer::Edges).map(Stroke::length).sum();
            (length, board.stats.occlude.visited)
        });
        assert!((both.0 - front.0).abs() < 1e-3 * both.0, "{both:?} and {front:?}");
        assert!(front.1 < both.1, "no cluster was passed over");
    }
}
