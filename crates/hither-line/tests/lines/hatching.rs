//! Sections in a drawing.

use glam::{DVec2, DVec3};
use hither_geom::{Framing, Plane};
use hither_line::StrokeLayer;
use hither_mesh::{Section, Shape};
use hither_scene::{Attributes, Pens, Scene};

use crate::board::{Board, add, block};

/// Has the scene keep what is behind z = 0, and hatch it every two pixels.
fn cut(scene: &mut Scene) {
    let mut pens = Pens::default();
    pens.hatch_spacing = Some(2.0);
    let section = Section::keep_inside([Plane::new(DVec3::Z, 0.0).unwrap()]);
    let look = Attributes::default().with_section(section).with_pens(pens);
    scene.edit(scene.root(), |root| root.attributes = look).unwrap();
}

/// A cube of side 20, with a hole of side 10 along Z.
fn pierced_cube() -> Scene {
    let square = |half: f64| {
        [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)].map(|it| DVec2::from(it) * half)
    };
    let shape = Shape::Extrusion {
        outline: square(10.0).into(),
        holes: vec![square(5.0).into()],
        depth: 20.0,
    };
    let mut scene = Scene::new();
    add(&mut scene, shape, |node| node);
    cut(&mut scene);
    scene
}

/// In the scene's units, as seen.
fn hatched_area(board: &Board) -> f64 {
    board.length(StrokeLayer::Hatching) * 2.0 / board.projector().screen_from_eye().x_axis.x
}

#[test]
fn case_20_a_cap_is_hatched_round_its_hole_and_hides_what_is_behind_it() {
    let mut scene = pierced_cube();
    block(&mut scene, [0.0, 0.0, -20.0], [8.0, 2.0, -15.0]);
    let board = Board::of(&scene, Framing::FRONT, &[]);
    assert!((hatched_area(&board) - 300.0).abs() < 0.5, "{}", hatched_area(&board));
    board.assert_lengths([80.0 + 40.0 + 12.0, 8.0]);
    assert!(board.strokes(StrokeLayer::Hatching).all(|stroke| {
        matches!(stroke.points[..], [a, b] if ((b - a).x + (b - a).y).abs() < 1e-6)
    }));
}

#[test]
fn hatching_is_hidden_like_any_line_and_never_dashed() {
    let mut scene = pierced_cube();
    let cover = block(&mut scene, [0.0, -11.0, 1.0], [11.0, 11.0, 2.0]);
    scene.edit(cover, |node| *node = node.clone().sectioned(Section::default())).unwrap();
    assert!((hatched_area(&Board::of(&scene, Framing::FRONT, &[])) - 150.0).abs() < 0.5);

    let behind = Board::of(&pierced_cube(), Framing::BACK, &[]);
    behind.assert_lengths([120.0, 0.0]);
    assert_eq!(hatched_area(&behind), 0.0);
}

#[test]
fn a_slanted_cap_is_hatched_all_over() {
    let board = Board::of(&pierced_cube(), Framing::ISOMETRIC, &[]);
    assert!((hatched_area(&board) - 300.0 / 3.0_f64.sqrt()).abs() < 0.5);
}

#[test]
fn parts_that_meet_lean_different_ways() {
    let mut scene = Scene::new();
    block(&mut scene, [0.0, 0.0, -1.0], [1.0; 3]);
    block(&mut scene, [1.0, 0.0, -1.0], [2.0, 1.0, 1.0]);
    cut(&mut scene);
    let board = Board::of(&scene, Framing::FRONT, &[]);
    let rises = |[a, b]: [DVec2; 2]| (b - a).element_product() < 0.0;
    assert!(
        board
            .segments(StrokeLayer::Hatching)
            .into_iter()
            .all(|it| rises(it) == (it[0].midpoint(it[1]).x < 400.0))
    );
}
