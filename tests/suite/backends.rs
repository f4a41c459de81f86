//! The line backend, and what a backend of one's own is handed.

use hither::glam::{DVec2, DVec3};
use hither::*;

use crate::random;
use crate::stage::*;

fn drawn_with(scene: &Scene, options: &RenderOptions, kinds: &[EdgeKind]) -> (Drawing, Stats) {
    let mut lines = LineOptions::default().with_hidden(HiddenLines::Show);
    lines.edges.kinds = kinds.to_vec();
    let mut backend = LineArt::new(lines);
    let stats = Renderer::new().render(scene, options, &mut backend).unwrap();
    (backend.take_drawing(), stats)
}

fn ink(drawing: &Drawing) -> f64 {
    drawing.strokes().map(Stroke::length).sum()
}

#[test]
fn an_isometric_cube_has_twelve_edges_and_no_diagonals() {
    let mut scene = Scene::new();
    let node = cube(&mut scene);
    add(&mut scene, node);
    place(&mut scene, Node::camera(Camera::orthographic(2.0)), [5.0; 3], [0.0; 3]);
    let edge = 100.0 * (2.0_f64 / 3.0).sqrt();
    for (kind, count) in [
        (EdgeKind::All, 12),
        (EdgeKind::Crease, 12),
        (EdgeKind::Silhouette, 6),
        (EdgeKind::Boundary, 0),
    ] {
        let (drawing, stats) = drawn_with(&scene, &RenderOptions::new(200, 200), &[kind]);
        assert!((ink(&drawing) - edge * count as f64).abs() < 1e-9, "{kind:?}");
        // The diagonals of the faces are looked at too.
        assert_eq!((stats.edges.visited, stats.edges.drawn), (18, count));
    }
}

#[test]
fn a_cylinder_shows_its_rims_and_outline_but_not_its_facets() {
    let mut scene = Scene::new();
    let node = shape(&mut scene, Shape::Cylinder { radius: 1.0, height: 2.0 });
    add(&mut scene, node);
    front_on(&mut scene, 4.0);
    // Each rim is seen edge on, and drawn once.
    let expected = 2.0 * 2.0 + 2.0 * 2.0;
    assert!(
        (ink(&draw(&scene, &RenderOptions::new(400, 400)).unwrap()) / 100.0 - expected).abs()
            < 1e-4
    );
}

#[test]
fn a_segment_through_the_eyes_plane_does_not_wrap_around() {
    let mut scene = Scene::new();
    let points = vec![DVec3::new(0.3, 0.0, -0.6), DVec3::new(0.3, 0.0, 0.6)];
    let node = shape(&mut scene, Shape::Polyline { points, closed: false });
    add(&mut scene, node);
    let depth = DepthLimits::between(0.5, 1.0);
    add(&mut scene, Node::camera(Camera::Perspective { fov: 90_f64.to_radians(), depth }));

    let options = RenderOptions::new(200, 200);
    let (drawing, stats) = drawn_with(&scene, &options, &[]);
    let [Stroke { points, .. }] = &drawing.panels[0].strokes[..] else {
        panic!("expected one stroke")
    };
    assert!(
        points[0].abs_diff_eq([150.0, 100.0].into(), 1e-4)
            && points[1].abs_diff_eq([160.0, 100.0].into(), 1e-4)
    );
    assert_eq!(stats.clip, Counts { visited: 1, culled: 0, clipped: 1, drawn: 1 });

    let picture = shoot(&scene, 200);
    let inked: Vec<_> = (0..200).filter(|x| picture.ids().unwrap()[100 * 200 + x] != 0).collect();
    assert_eq!(inked, (149..=160).collect::<Vec<_>>());
}

#[test]
fn mixed_weights_give_two_branches_and_no_chord_between_them() {
    // The hyperbola x² - y² = 1, from its right branch through infinity to its left.
    let (x, y) = (2_f64.sqrt(), 1.0);
    let points = vec![DVec3::new(x, -y, 0.0), DVec3::new(1.0 / x, 0.0, 0.0), DVec3::new(x, y, 0.0)];
    let mut scene = Scene::new();
    let node = shape(
        &mut scene,
        Shape::Curve(shape::Curve::Nurbs {
            points,
            weights: vec![1.0, -x, 1.0],
            degree: 2,
            knots: None,
        }),
    );
    add(&mut scene, node);
    front_on(&mut scene, 10.0);
    let drawing = draw(&scene, &RenderOptions::new(200, 200)).unwrap();
    let pieces = drawing.strokes().flat_map(|stroke| stroke.points.array_windows());
    let middles: Vec<_> = pieces.map(|[a, b]| (a.midpoint(*b) - 100.0) / 20.0).collect();
    assert!(middles.iter().all(|p| (p.x.abs() - (1.0 + p.y * p.y).sqrt()).abs() < 0.01));
    assert!(middles.iter().any(|p| p.x < -4.0) && middles.iter().any(|p| p.x > 4.0));
}

#[test]
fn a_drawing_lines_up_with_its_svg_and_its_pixels() {
    let mut scene = Scene::new();
    let look = Attributes::default().with_line_color(RED).with_line_width(2.0);
    let node = square(&mut scene, 1.0).with_attributes(look);
    add(&mut scene, node);
    front_on(&mut scene, 2.0);
    let drawing = draw(&scene, &RenderOptions::new(60, 40)).unwrap();

    let mut svg = Vec::new();
    drawing.write_svg(&mut svg).unwrap();
    let svg = String::from_utf8(svg).unwrap();
    let strokes = svg.split_once(r#"<g id="visible""#).unwrap().1;
    assert!(svg.contains(r#"viewBox="0 0 60 40""#) && svg.contains(r#"<g id="hidden""#));
    assert!(strokes.contains(r##"stroke="#ff0000" stroke-width="2""##));
    assert!(["20 10", "40 10", "40 30", "20 30"].iter().all(|corner| strokes.contains(corner)));

    let image = drawing.to_image();
    let red: Vec<_> = (0..60).filter(|&x| image.get_pixel(x, 20).0 == [255, 0, 0, 255]).collect();
    assert_eq!((red, image.get_pixel(30, 20).0), (vec![19, 20, 39, 40], [255; 4]));
}

/// Keeps the nearest depth under a few probes, from nothing but the polygons that it is handed.
struct Probes {
    projector: Projector,
    nearest: Vec<(DVec2, Option<f64>)>,
}

impl Backend for Probes {
    fn polygon(&mut self, _: &Draw, corners: &[ScreenVertex]) {
        let (area, slack) = (self.projector.viewport().rect(), 1e-6);
        for corner in corners {
            assert!(corner.position.clamp(area.min, area.max).abs_diff_eq(corner.position, slack));
            assert!(
                (self.projector.near() - slack..self.projector.far() + slack)
                    .contains(&corner.depth)
            );
        }
        for (probe, nearest) in &mut self.nearest {
            for fan in corners[1..].windows(2).map(|side| [corners[0], side[0], side[1]]) {
                let weights = [1, 2, 0].map(|i| {
                    (fan[i].position - *probe).perp_dot(fan[(i + 1) % 3].position - *probe)
                });
                let weights = DVec3::from(weights) / weights.iter().sum::<f64>();
                if weights.cmpge(DVec3::ZERO).all() {
                    let nearness =
                        weights.dot(fan.map(|corner| self.projector.nearness(corner.depth)).into());
                    let depth = self.projector.nearness(nearness);
                    *nearest = Some(nearest.map_or(depth, |other| other.min(depth)));
                }
            }
        }
    }
}

#[test]
fn a_simple_backend_is_handed_what_the_z_buffer_draws() {
    let (mut agreed, mut probed, mut clipped) = (0, 0, 0);
    for seed in 0..8 {
        let (scene, options) = (random::solids(seed), RenderOptions::new(64, 64));
        let nearest =
            grid(options.size).step_by(37).map(|pixel| (center_of(pixel), None)).collect();
        let mut probes = Probes { projector: projector(&scene, options.size), nearest };
        clipped += Renderer::new()
            .render(&scene, &options, &mut probes as &mut dyn Backend)
            .unwrap()
            .clip
            .clipped;
        for ((_, nearest), &depth) in
            probes.nearest.iter().zip(shoot(&scene, 64).depth().unwrap().iter().step_by(37))
        {
            agreed += usize::from((nearest.unwrap_or(0.0) - f64::from(depth)).abs() < 1e-3);
            probed += 1;
        }
    }
    // A probe within a five-hundredth of a pixel of an outline may fall either way.
    assert!(agreed + 2 >= probed && clipped > 100, "{agreed} of {probed}, {clipped} clipped");
}

#[test]
fn a_subtree_out_of_view_costs_one_visit() {
    let mut scene = Scene::new();
    let block = cube(&mut scene);
    for x in [0.0, 50.0] {
        let group = add(&mut scene, Node::group().translated([x, 0.0, 0.0]));
        (0..100).for_each(|_| _ = scene.insert(group, block.clone()).unwrap());
    }
    front_on(&mut scene, 4.0);
    let (_, stats) = drawn_with(&scene, &RenderOptions::new(50, 50), &[]);
    // The root, two groups, a hundred boxes, and the camera, which has nothing to draw.
    assert_eq!(stats.traverse, Counts { visited: 104, culled: 2, clipped: 0, drawn: 100 });
}
