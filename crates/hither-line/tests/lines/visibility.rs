//! What is hidden, and what is not.

use std::f64::consts::TAU;

use glam::{DQuat, DVec2, DVec3, Vec3};
use hither_geom::{Camera, DepthLimits, Framing};
use hither_line::StrokeLayer;
use hither_mesh::{MeshBuilder, Shape};
use hither_scene::{Attributes, EdgeKind, Faces, Node, Scene};

use crate::board::{Board, add, block, dashed, loose, of_mesh, triangles, unit_cube};
use crate::oracle::{Tally, compare};

/// The length of a unit edge in an isometric view.
const ISO: f64 = 0.816_496_580_927_726;

const VIEWS: [Framing; 8] = [
    Framing::FRONT,
    Framing::TOP,
    Framing::ISOMETRIC,
    Framing::CAVALIER,
    Framing::CABINET,
    Framing::ONE_POINT,
    Framing::TWO_POINT,
    Framing::THREE_POINT,
];

#[track_caller]
fn assert_both_were_met(tallies: impl IntoIterator<Item = Tally>, least: usize) {
    let (visible, hidden) =
        tallies.into_iter().fold((0, 0), |(a, b), it| (a + it.visible, b + it.hidden));
    assert!(visible.min(hidden) > least, "only {visible} visible and {hidden} hidden points");
}

fn vector(dice: &mut fastrand::Rng) -> DVec3 {
    DVec3::new(dice.f64(), dice.f64(), dice.f64()) * 2.0 - 1.0
}

/// Solids, sheets and loose triangles that pass through each other, some stretched or mirrored.
fn jumble(dice: &mut fastrand::Rng) -> Scene {
    let mut scene = Scene::new();
    for _ in 0..6 {
        let shape = match dice.u8(..5) {
            0 => Some(Shape::Box { size: DVec3::ONE }),
            1 => Some(Shape::Sphere { radius: 0.6 }),
            2 => Some(Shape::Cylinder { radius: 0.4, height: 1.5 }),
            3 => Some(Shape::Plane { size: DVec2::splat(2.0) }),
            _ => None,
        };
        let mesh = match shape {
            Some(shape) => scene.add_shape_within(shape, 0.05),
            None => {
                scene.add_mesh(loose([(); 5].map(|()| [(); 3].map(|()| vector(dice).as_vec3()))))
            }
        };
        let scale = vector(dice).map(|it| it + 0.6_f64.copysign(it));
        let node = Node::mesh(mesh.unwrap()).translated(vector(dice)).scaled(scale);
        scene
            .insert(scene.root(), node.rotated(DQuat::from_scaled_axis(vector(dice) * 3.0)))
            .unwrap();
    }
    scene
}

#[test]
fn rays_agree_on_random_scenes_through_every_kind_of_camera() {
    let tallies = (0..32).map(|seed| {
        compare(&jumble(&mut fastrand::Rng::with_seed(seed)), VIEWS[seed as usize % 8], 400)
    });
    assert_both_were_met(tallies, 2000);
}

#[test]
fn rays_agree_with_the_camera_inside_the_scene() {
    let tallies = (0..24).map(|seed| {
        let dice = &mut fastrand::Rng::with_seed(seed);
        let mut scene = jumble(dice);
        block(&mut scene, [-3.0; 3], [3.0; 3]);
        let depth = DepthLimits { near: Some([1e-3, 0.4][seed as usize % 2]), far: None };
        let lens = if seed % 3 == 0 {
            Camera::Orthographic { height: 4.0, depth }
        } else {
            Camera::Perspective { fov: 1.8, depth }
        };
        let eye =
            scene.insert(scene.root(), Node::camera(lens).translated(vector(dice) * 1.5)).unwrap();
        scene.look_at(eye, DVec3::ZERO).unwrap();
        compare(&scene, eye, 400)
    });
    assert_both_were_met(tallies, 800);
}

#[test]
fn rays_agree_on_stacks_of_boxes_that_touch_and_line_up() {
    let tallies = (0..48).map(|seed| {
        let (dice, mut scene) = (&mut fastrand::Rng::with_seed(seed), Scene::new());
        for _ in 0..8 {
            let min = [(); 3].map(|()| f64::from(dice.u8(..4)) * 0.3);
            block(&mut scene, min, min.map(|side| side + f64::from(dice.u8(1..3)) * 0.3));
        }
        compare(&scene, VIEWS[seed as usize % 8], 400)
    });
    assert_both_were_met(tallies, 2000);
}

#[test]
fn case_16_an_isometric_cube_has_nine_visible_edges_and_three_hidden() {
    let board = Board::of(&unit_cube(), Framing::ISOMETRIC, &[]);
    board.assert_lengths([7.3485, 3.0 * ISO]);
    assert_eq!(
        [StrokeLayer::Edges, StrokeLayer::Hidden].map(|it| board.segments(it).len()),
        [9, 3]
    );
}

#[test]
fn case_17_a_cube_face_on_is_one_closed_path_with_no_dashes_under_it() {
    let board = Board::of(&unit_cube(), Framing::FRONT, &[]);
    board.assert_lengths([4.0, 0.0]);
    let strokes: Vec<_> = board.drawing().strokes().collect();
    assert!(matches!(strokes[..], [only] if only.is_closed() && only.points.len() == 5));
}

#[test]
fn case_18_a_bar_through_a_cube_leaves_a_square_with_two_sides_visible() {
    let mut scene = Scene::new();
    block(&mut scene, [-1.0; 3], [1.0; 3]);
    block(&mut scene, [-2.0, -0.5, -0.5], [2.0, 0.5, 0.5]);
    let board = Board::of(&scene, Framing::ISOMETRIC, &[EdgeKind::Intersection]);
    board.assert_lengths([2.0 * ISO, 6.0 * ISO]);
    assert!(
        board.shows(StrokeLayer::Edges, [1.0, 0.5, 0.1])
            && board.shows(StrokeLayer::Edges, [1.0, 0.1, 0.5])
    );
    assert!(
        board.shows(StrokeLayer::Hidden, [1.0, -0.5, 0.1])
            && board.shows(StrokeLayer::Hidden, [1.0, 0.1, -0.5])
    );
}

#[test]
fn a_line_on_a_face_is_seen_however_slanted_and_one_just_under_it_is_not() {
    for (height, layer) in [(0.0, StrokeLayer::Curves), (-1e-4, StrokeLayer::Hidden)] {
        let mut scene = Scene::new();
        add(&mut scene, Shape::Plane { size: DVec2::splat(2.0) }, |node| node);
        let ends = vec![Vec3::new(-0.5, height, 0.3), Vec3::new(0.5, height, 0.3)];
        let line = scene.add_mesh(MeshBuilder::new(ends).segments([[0, 1]]).build().unwrap());
        scene.insert(scene.root(), Node::mesh(line.unwrap())).unwrap();
        for elevation in [1.5, 0.5, 0.01] {
            let length = Board::of(&scene, Framing::parallel(0.0, elevation), &[]).length(layer);
            assert!((length - 1.0).abs() < 1e-6, "{length} at {elevation}");
        }
    }
}

#[test]
fn nothing_shows_through_the_seam_between_two_blocks() {
    let mut scene = Scene::new();
    block(&mut scene, [-1.0, -1.0, 0.0], [0.1, 1.0, 1.0]);
    block(&mut scene, [0.100_001, -1.0, 2.0], [1.0, 1.0, 3.0]);
    let ends = vec![Vec3::new(0.100_000_5, -0.5, -1.0), Vec3::new(0.100_000_5, 0.5, -1.0)];
    let line = scene.add_mesh(MeshBuilder::new(ends).segments([[0, 1]]).build().unwrap());
    scene.insert(scene.root(), Node::mesh(line.unwrap())).unwrap();
    let board = Board::of(&scene, Framing::FRONT, &[EdgeKind::Boundary]);
    assert_eq!(board.length(StrokeLayer::Curves), 0.0);
    assert!((board.length(StrokeLayer::Hidden) - 1.0).abs() < 1e-6);
}

#[test]
fn the_outline_of_a_fine_rough_surface_has_no_gap() {
    let mut scene = Scene::new();
    let mesh = scene.add_shape_within(Shape::Sphere { radius: 1.0 }, 1e-4).unwrap();
    let roughen =
        |_, at: Vec3| at * (1.0 + 1e-4 * libm::sinf(at.dot(Vec3::new(311.0, 497.0, 733.0))));
    scene.edit_mesh(mesh, |mesh| mesh.move_vertices(roughen)).unwrap().unwrap();
    scene.insert(scene.root(), Node::mesh(mesh)).unwrap();
    let mut board = Board::new(dashed(&[]));
    for view in VIEWS {
        // Paint poured in the middle must not reach the edge of the page.
        let mut image = board.redraw(&scene, view).unwrap().clone();
        image.panels[0].strokes.retain(|stroke| stroke.layer == StrokeLayer::Edges);
        let (mut image, mut wet) = (image.to_image(), vec![(400, 300)]);
        while let Some((x, y)) = wet.pop() {
            assert!(y > 0 && y < 599 && x > 0 && x < 799, "{view:?}");
            if std::mem::replace(&mut image[(x, y)][0], 0) > 200 {
                wet.extend([(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]);
            }
        }
    }
}

#[test]
fn of_two_outlines_that_coincide_the_nearer_is_kept() {
    for shape in [Shape::Box { size: DVec3::ONE }, Shape::Cylinder { radius: 0.5, height: 1.0 }] {
        for first in [-1.0, 1.0] {
            let mut scene = Scene::new();
            for (z, name) in [first, -first].map(|z| (z, if z > 0.0 { "near" } else { "far" })) {
                add(&mut scene, shape.clone(), |node| node.named(name).translated([0.0, 0.0, z]));
            }
            let board = Board::of(&scene, Framing::FRONT, &[]);
            assert_eq!(board.drawing().parts.values().collect::<Vec<_>>(), ["near"]);
        }
    }
}

#[test]
fn faces_that_are_culled_or_see_through_hide_nothing() {
    let ghostly = Attributes::default().with_opacity(0.5_f32);
    for look in [ghostly, Attributes::default().with_faces(Faces::Back)] {
        let mut scene = unit_cube();
        scene.edit(scene.root(), |root| root.attributes = look).unwrap();
        let board = Board::of(&scene, Framing::ISOMETRIC, &[]);
        assert!(board.shows(StrokeLayer::Edges, [-0.5, 0.1, -0.5]));
    }
}

#[test]
fn a_point_is_drawn_only_where_it_is_seen() {
    let mut scene = unit_cube();
    let places = vec![Vec3::new(0.1, 0.5, 0.2), Vec3::ZERO, Vec3::new(0.1, 0.2, -0.5)];
    let points = scene.add_mesh(MeshBuilder::new(places).points(0..3).build().unwrap());
    scene.insert(scene.root(), Node::mesh(points.unwrap())).unwrap();
    let board = Board::of(&scene, Framing::TRIMETRIC, &[]);
    let dots: Vec<_> = board.drawing().strokes().filter(|it| it.points.len() == 1).collect();
    let on_top = board.projector().project(DVec3::new(0.1, 0.5, 0.2)).unwrap().position;
    assert!(matches!(dots[..], [only] if only.points[0].distance(on_top) < 1e-3));
}

#[test]
fn a_scene_far_from_the_origin_draws_the_same() {
    let mut scene = Scene::new();
    block(&mut scene, [1e7, 0.0, 1e7], [1e7 + 1.0, 1.0, 1e7 + 1.0]);
    Board::of(&scene, Framing::ISOMETRIC, &[]).assert_lengths([9.0 * ISO, 3.0 * ISO]);
}

/// A plate with rows of round holes, each of which has its own square of it.
fn perforated(columns: u32, rows: u32) -> Scene {
    let mut corners = Vec::new();
    for (column, row, side) in
        (0..columns * rows * 16).map(|it| (it / 16 % columns, it / 16 / columns, it % 16))
    {
        let center = Vec3::new(column as f32, 0.0, row as f32);
        let [from, to] =
            [side, side + 1].map(|it| DVec2::from_angle(f64::from(it % 16) / 16.0 * TAU).as_vec2());
        let at = |way: glam::Vec2, reach: f32, y: f32| {
            center + Vec3::new(way.x * reach, y, way.y * reach)
        };
        let square = |way: glam::Vec2, y| at(way, 0.5 / way.abs().max_element(), y);
        let mut quad = |[a, b, c, d]: [Vec3; 4]| corners.extend([[a, b, c], [a, c, d]]);
        for y in [0.0, 0.3] {
            quad([at(from, 0.3, y), at(to, 0.3, y), square(to, y), square(from, y)]);
        }
        quad([at(from, 0.3, 0.0), at(to, 0.3, 0.0), at(to, 0.3, 0.3), at(from, 0.3, 0.3)]);
    }
    let mut scene = of_mesh(loose(corners));
    let [right, front] = [columns, rows].map(|count| f64::from(count) - 0.5);
    block(&mut scene, [-0.5, 0.0, front], [right, 0.3, front + 0.1]);
    scene
}

#[test]
fn case_21_the_work_on_a_plate_seen_edge_on_grows_as_its_edges_do() {
    let [few, many] = [(16, 10), (32, 20)].map(|(columns, rows)| {
        let scene = perforated(columns, rows);
        assert_eq!(triangles(&scene).len() as u32, columns * rows * 96 + 12);
        let board = Board::of(&scene, Framing::FRONT, &[]);
        // Its outline, and the two sides of each column of holes.
        let (width, holes) = (f64::from(columns), f64::from(columns) * 0.6);
        board.assert_lengths([2.0 * width + 0.6, holes]);
        board.stats.occlude.visited as f64
    });
    assert!(many < 5.0 * few, "{few} clusters, then {many}");
}
