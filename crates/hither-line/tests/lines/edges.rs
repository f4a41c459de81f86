//! Which edges are drawn.

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec2, DVec3, Vec3};
use hither_geom::{Framing, Transform};
use hither_line::StrokeLayer;
use hither_mesh::{MeshBuilder, MorphTarget, Shape};
use hither_scene::{Attributes, Color, EdgeKind, Geometry, MeshPart, Node, Scene};

use crate::board::{Board, add, block, dashed, loose, of_mesh, triangles, unit_cube};

const ISO: f64 = 0.816_496_580_927_726;

fn soup(scene: &Scene) -> Vec<[Vec3; 3]> {
    triangles(scene).into_iter().map(|corners| corners.map(|it| it.as_vec3())).collect()
}

fn flat<const N: usize>(triangles: [[[f32; 2]; 3]; N]) -> Vec<[Vec3; 3]> {
    triangles.map(|corners| corners.map(|[x, y]| Vec3::new(x, y, 0.0))).into()
}

fn total(board: &Board) -> f64 {
    board.length(StrokeLayer::Edges) + board.length(StrokeLayer::Hidden)
}

#[test]
fn case_19_a_cube_of_loose_triangles_has_twelve_edges_even_with_noise_and_turned_faces() {
    for noise in [0.0, 2e-6] {
        let (mut corners, mut dice) = (soup(&unit_cube()), fastrand::Rng::with_seed(1));
        corners.iter_mut().step_by(3).for_each(|triangle| triangle.swap(0, 1));
        corners
            .iter_mut()
            .flatten()
            .for_each(|it| *it += Vec3::new(dice.f32(), dice.f32(), dice.f32()) * noise);
        let scene = of_mesh(loose(corners));
        Board::of(&scene, Framing::ISOMETRIC, &[]).assert_lengths([9.0 * ISO, 3.0 * ISO]);
        Board::of(&scene, Framing::ISOMETRIC, &[EdgeKind::Boundary]).assert_lengths([0.0; 2]);
    }
}

#[test]
fn case_19_a_flat_square_shows_only_its_outline() {
    let junction = [
        [[0., 0.], [2., 2.], [0., 2.]],
        [[0., 0.], [2., 0.], [0.7, 0.7]],
        [[2., 0.], [2., 2.], [0.7, 0.7]],
    ];
    let no_area = [[[0., 0.], [0.7, 0.7], [2., 2.]], [[1., 0.5], [1., 0.5], [1.5, 0.2]]];
    let backs = flat(junction).into_iter().map(|[a, b, c]| [a, c, b]);
    let halves = flat([[[0., 0.], [2., 2.], [0., 2.]], [[0., 0.], [2., 0.], [2., 2.]]]);
    let variants = [
        flat(junction),
        [flat(junction), flat(no_area)].concat(),
        halves.iter().flat_map(|&[a, b, c]| [[a, b, c], [a, c, b]]).collect(),
        backs.collect(),
    ];
    for corners in variants {
        let board = Board::of(&of_mesh(loose(corners)), Framing::FRONT, &[]);
        board.assert_lengths([8.0, 0.0]);
        assert_eq!(board.segments(StrokeLayer::Edges).len(), 4);
    }
}

#[test]
fn three_sheets_that_meet_show_their_common_edge() {
    let fin = |apex: Vec3| [Vec3::ZERO, Vec3::Y, apex];
    let scene = of_mesh(loose([Vec3::X, Vec3::NEG_X, Vec3::new(0.1, 0.0, -1.0)].map(fin)));
    Board::of(&scene, Framing::FRONT, &[EdgeKind::Crease]).assert_lengths([1.0, 0.0]);
}

#[test]
fn a_cylinder_shows_its_outline_and_rims_and_not_its_facets() {
    let mut scene = Scene::new();
    let mesh = scene.add_shape_within(Shape::Cylinder { radius: 1.0, height: 3.0 }, 1e-4).unwrap();
    scene.insert(scene.root(), Node::mesh(mesh)).unwrap();
    let board = Board::of(&scene, Framing::parallel(0.3, PI / 6.0), &[]);
    // The perimeter of an ellipse with half-axes 1 and 1/2.
    let (rim, side) = (4.844_224_1, 3.0 * libm::cos(PI / 6.0));
    assert!((board.length(StrokeLayer::Edges) - 1.5 * rim - 2.0 * side).abs() < 0.02);
    // The hidden half loses its two tips, where it runs under the ink of the sides.
    assert!((0.0..0.12).contains(&(0.5 * rim - board.length(StrokeLayer::Hidden))));
}

#[test]
fn equal_pipes_cross_in_a_whole_x() {
    let mut scene = Scene::new();
    for turn in [0.0, PI / 2.0] {
        let pipe = Shape::Cylinder { radius: 1.0, height: 6.0 };
        add(&mut scene, pipe, |node| node.rotated(DQuat::from_rotation_z(turn)));
    }
    // The surfaces are tangent at its centre.
    let board = Board::of(&scene, Framing::FRONT, &[EdgeKind::Intersection]);
    let length = board.length(StrokeLayer::Edges);
    assert!((length - 4.0 * 2.0_f64.sqrt()).abs() < 0.02, "{length}");
}

#[test]
fn a_sphere_is_one_circle() {
    let mut scene = Scene::new();
    let mesh = scene.add_shape_within(Shape::Sphere { radius: 1.0 }, 1e-3).unwrap();
    scene.insert(scene.root(), Node::mesh(mesh)).unwrap();
    for view in [Framing::FRONT, Framing::TOP, Framing::ISOMETRIC, Framing::TRIMETRIC] {
        let board = Board::of(&scene, view, &[]);
        assert!(
            (board.length(StrokeLayer::Edges) - TAU).abs() < 0.02,
            "{}",
            board.length(StrokeLayer::Edges)
        );
        assert!(board.length(StrokeLayer::Hidden) < 0.05, "{}", board.length(StrokeLayer::Hidden));
    }
}

#[test]
fn creases_go_by_the_angles_after_stretching_and_bending() {
    let roof = || {
        let eaves = [
            [-1.0, 0.0, 0.0],
            [0.0, 0.1, 0.0],
            [1.0, 0.0, 0.0],
            [-1.0, 0.0, 1.0],
            [0.0, 0.1, 1.0],
            [1.0, 0.0, 1.0],
        ];
        let mut builder = MeshBuilder::new(eaves.map(Vec3::from).into());
        let offsets = eaves.map(|[_, y, _]| Vec3::Y * y).into();
        builder.face(&[0, 3, 4, 1]).face(&[1, 4, 5, 2]).morph(MorphTarget::new(offsets));
        of_mesh(builder.build().unwrap())
    };
    let mut board = Board::new(dashed(&[EdgeKind::Crease]));
    let mut scene = roof();
    let node = scene.children(scene.root()).unwrap().next().unwrap();
    for (height, weight, ridge) in
        [(1.0, 0.0, 0.0), (5.0, 0.0, 1.0), (1.0, 4.0, 1.0), (1.0, 1.0, 0.0)]
    {
        scene
            .edit(node, |it| *it = it.clone().scaled([1.0, height, 1.0]).morphed([weight]))
            .unwrap();
        board.redraw(&scene, Framing::TOP).unwrap();
        board.assert_lengths([ridge, 0.0]);
    }
}

#[test]
fn the_parts_of_one_object_have_a_border_only_where_they_look_different() {
    for (second, border) in [(Color::BLACK, 0.0), (Color::WHITE, 2.0_f64.sqrt())] {
        let mut scene = Scene::new();
        let halves = flat([[[0., 0.], [1., 1.], [0., 1.]], [[0., 0.], [1., 0.], [1., 1.]]]);
        let parts = halves.into_iter().zip([Color::BLACK, second]).map(|(half, color)| {
            MeshPart::new(
                scene.add_mesh(loose([half])).unwrap(),
                Attributes::default().with_color(color),
            )
        });
        let mut node = Node::group();
        node.geometry = Some(Geometry::Parts(parts.collect()));
        scene.insert(scene.root(), node).unwrap();
        for (kinds, length) in
            [(&[EdgeKind::Material][..], border), (&[EdgeKind::Boundary], 4.0), (&[], 4.0 + border)]
        {
            Board::of(&scene, Framing::FRONT, kinds).assert_lengths([length, 0.0]);
        }
    }
}

#[test]
fn spheres_cross_in_a_circle_as_two_nodes_or_as_one_mesh() {
    let mut scene = Scene::new();
    for (z, turn) in [(0.6, 0.0), (-0.6, 1.0)] {
        let mesh = scene.add_shape_within(Shape::Sphere { radius: 1.0 }, 1e-3).unwrap();
        let node = Node::mesh(mesh).translated([0.0, 0.0, z]).rotated(DQuat::from_rotation_x(turn));
        scene.insert(scene.root(), node).unwrap();
    }
    for scene in [&scene, &of_mesh(loose(soup(&scene)))] {
        let board = Board::of(scene, Framing::FRONT, &[EdgeKind::Intersection]);
        assert!((total(&board) - TAU * 0.8).abs() < 0.02, "{}", total(&board));
        assert!(
            matches!(board.drawing().strokes().collect::<Vec<_>>()[..], [it] if it.is_closed())
        );
    }
}

#[test]
fn a_crossing_along_a_ring_of_edges_is_found() {
    let mut scene = Scene::new();
    add(&mut scene, Shape::Sphere { radius: 1.0 }, |node| node);
    add(&mut scene, Shape::Plane { size: DVec2::splat(4.0) }, |node| node);
    assert!(
        (total(&Board::of(&scene, Framing::TOP, &[EdgeKind::Intersection])) - TAU).abs() < 0.02
    );
}

#[test]
fn solids_that_only_touch_or_fit_each_other_do_not_cross() {
    let mut stack = Scene::new();
    block(&mut stack, [0.0; 3], [1.0; 3]);
    block(&mut stack, [0.0, 1.0, 0.0], [1.0, 2.0, 1.0]);
    block(&mut stack, [1.0, 0.2, 0.2], [2.0, 1.5, 0.7]);
    Board::of(&stack, Framing::TRIMETRIC, &[EdgeKind::Intersection]).assert_lengths([0.0; 2]);

    let mut fit = Scene::new();
    for (tolerance, turn) in [(0.01, 0.0), (0.02, 0.1)] {
        let mesh = fit.add_shape_within(Shape::Sphere { radius: 1.0 }, tolerance).unwrap();
        fit.insert(fit.root(), Node::mesh(mesh).rotated(DQuat::from_rotation_z(turn))).unwrap();
    }
    Board::of(&fit, Framing::TRIMETRIC, &[EdgeKind::Intersection]).assert_lengths([0.0; 2]);
}

#[test]
fn a_backend_that_is_kept_draws_what_a_new_one_does() {
    let mut scene = Scene::new();
    let ball = add(&mut scene, Shape::Sphere { radius: 0.7 }, |node| node);
    block(&mut scene, [0.0; 3], [1.0; 3]);
    let Some(&Geometry::Mesh(mesh)) = scene.node(ball).unwrap().geometry() else { panic!() };
    let mut kept = Board::new(dashed(&[]));
    for step in 0..9 {
        match step % 3 {
            1 => {
                scene.set_transform(ball, Transform::translation(DVec3::X * 0.05 * f64::from(step)))
            }
            2 => scene.edit_mesh(mesh, |it| it.move_vertices(|_, at| at * 1.1).unwrap()),
            _ => Ok(()),
        }
        .unwrap();
        let view = Framing::perspective(f64::from(step), 0.4);
        assert_eq!(kept.redraw(&scene, view).unwrap(), Board::of(&scene, view, &[]).drawing());
    }
}
