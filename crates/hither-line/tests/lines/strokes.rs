//! How lines become strokes: once each, chained, in order, and in the right ink.

use glam::{DVec2, DVec3};
use hither_geom::Framing;
use hither_line::{LineOptions, StrokeLayer};
use hither_mesh::Shape;
use hither_render::SimdLevel;
use hither_scene::{Attributes, Color, Dash, Faces, HiddenLines, Pen, Pens, Scene};

use crate::board::{Board, add, block, dashed, nearest_on, unit_cube};

const ISO: f64 = 0.816_496_580_927_726;

fn heap(seed: u64) -> Scene {
    let (mut dice, mut scene) = (fastrand::Rng::with_seed(seed), Scene::new());
    for _ in 0..12 {
        let min = [(); 3].map(|()| f64::from(dice.u8(..5)));
        block(&mut scene, min, min.map(|side| side + f64::from(dice.u8(1..4))));
    }
    scene
}

#[test]
fn nothing_is_drawn_twice_and_no_piece_continues_another() {
    for (seed, view) in
        (0..12).zip([Framing::FRONT, Framing::ISOMETRIC, Framing::CAVALIER].repeat(4))
    {
        let board = Board::of(&heap(seed), view, &[]);
        let all =
            [board.segments(StrokeLayer::Edges), board.segments(StrokeLayer::Hidden)].concat();
        for (index, &[from, to]) in all.iter().enumerate() {
            let is_on = |other, share| nearest_on(other, from.lerp(to, share)).1 < 0.01;
            let others = all.iter().enumerate().filter(|&(other, _)| other != index);
            for (_, &other) in others {
                assert!(
                    [0.02, 0.5, 0.97]
                        .iter()
                        .all(|&it| !is_on(other, it) || !is_on(other, it + 0.01))
                );
            }
        }
        for stroke in board.drawing().strokes() {
            assert!(stroke.points.array_windows().all(|&[a, b, c]| nearest_on([a, c], b).1 > 0.01));
        }
    }
}

#[test]
fn the_pen_goes_from_each_part_to_a_near_one() {
    let (mut dice, mut scene) = (fastrand::Rng::with_seed(5), Scene::new());
    let mut cells: Vec<_> =
        (0..400).map(|it| [f64::from(it % 20), f64::from(it / 20), 0.0]).collect();
    dice.shuffle(&mut cells);
    cells.into_iter().for_each(|min| _ = block(&mut scene, min, min.map(|side| side + 0.5)));
    let board = Board::of(&scene, Framing::FRONT, &[]);
    let strokes: Vec<_> = board.drawing().strokes().collect();
    let hops = strokes.array_windows().map(|[a, b]| a.points.last().unwrap().distance(b.points[0]));
    // The squares are a unit apart. In the order of the graph, a hop is over ten units on average.
    let travel = hops.sum::<f64>() / board.projector().screen_from_eye().x_axis.x;
    assert!(strokes.len() == 400 && travel < 1.3 * 400.0, "{travel}");
}

#[test]
fn each_way_with_hidden_lines_is_inherited() {
    let mut scene = unit_cube();
    let mut board = Board::new(LineOptions::default());
    let cases = [
        (None, [9.0, 0.0]),
        (Some(HiddenLines::Dash), [9.0, 3.0]),
        (Some(HiddenLines::Highlight), [9.0, 3.0]),
        (Some(HiddenLines::Show), [12.0, 0.0]),
    ];
    for (treatment, edges) in cases {
        scene.edit(scene.root(), |root| root.attributes.hidden = treatment).unwrap();
        board.redraw(&scene, Framing::ISOMETRIC).unwrap();
        board.assert_lengths(edges.map(|count| count * ISO));
        for ink in board.strokes(StrokeLayer::Hidden).map(|stroke| stroke.ink) {
            let is_dashed = treatment == Some(HiddenLines::Dash);
            assert_eq!(
                (ink.dash != Dash::SOLID, ink.color == Color::linear(0.25, 0.25, 0.25)),
                (is_dashed, is_dashed)
            );
        }
    }
}

#[test]
fn pens_go_by_the_kind_of_edge_and_by_node() {
    let (red, dots) = (Color::hex(0xff0000), Dash::new(&[0.0, 3.0]).unwrap());
    let mut pens = Pens::default();
    pens.silhouette = Pen::default().with_width(4.0);
    pens.hidden = Pen::default().with_color(red).with_dash(dots);
    let mut scene = Scene::new();
    let look = Attributes::default().with_pens(pens).with_line_width(5.0_f32);
    add(&mut scene, Shape::Box { size: DVec3::ONE }, |node| {
        node.named("a/b").with_attributes(look.clone())
    });
    add(&mut scene, Shape::Plane { size: DVec2::ONE }, |node| node.translated([3.0, 0.0, 0.0]));

    let board = Board::of(&scene, Framing::ISOMETRIC, &[]);
    let edges_of = |width: f32| {
        let strokes = board.drawing().strokes().filter(|stroke| stroke.ink.width == width);
        strokes.map(|stroke| stroke.points.len() - 1).sum::<usize>()
    };
    assert_eq!([4.0, 5.0, 2.5, 1.5].map(edges_of), [6, 3, 3, 4]);
    assert!(
        board.strokes(StrokeLayer::Hidden).all(|it| (it.ink.color, it.ink.dash) == (red, dots))
    );
    assert_eq!(board.drawing().parts.values().collect::<Vec<_>>(), [r"a\/b", "#0"]);
}

#[test]
fn a_dash_that_makes_no_sense_is_refused() {
    for lengths in [&[1.0][..], &[0.0, 0.0], &[2.0, -1.0], &[f32::NAN, 1.0], &[1.0; 8]] {
        assert_eq!(Dash::new(lengths).unwrap_err().field, "dash");
    }
}

#[test]
fn the_strokes_do_not_depend_on_the_number_of_threads() {
    let mut scene = heap(3);
    let mesh = scene.add_shape_within(Shape::Sphere { radius: 3.0 }, 2e-4).unwrap();
    scene.insert(scene.root(), hither_scene::Node::mesh(mesh)).unwrap();
    let [one, many] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Board::of(&scene, Framing::THREE_POINT, &[]).drawing().clone())
    });
    assert_eq!(one, many);
}

#[test]
fn the_strokes_do_not_depend_on_the_simd_level() {
    // Back faces are culled in every other scene, which takes other kernels.
    for (seed, faces) in (0..6).zip([Faces::Both, Faces::Front].into_iter().cycle()) {
        let mut scene = heap(seed);
        scene.edit(scene.root(), |root| root.attributes.faces = Some(faces)).unwrap();
        for framing in [Framing::FRONT, Framing::ISOMETRIC, Framing::THREE_POINT] {
            let drawn = |level| {
                let mut board = Board::new(dashed(&[]).with_simd(level));
                board.redraw(&scene, framing).unwrap().clone()
            };
            let scalar = drawn(SimdLevel::SCALAR);
            assert!(scalar.strokes().any(|stroke| stroke.layer == StrokeLayer::Hidden));
            for level in SimdLevel::available().into_iter().skip(1) {
                assert!(drawn(level) == scalar, "{level:?}, seed {seed}, {framing:?}");
            }
        }
    }
}
