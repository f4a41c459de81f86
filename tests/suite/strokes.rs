//! Lines, points and edges in shaded pictures.

use hither::glam::{DVec3, Vec3};
use hither::*;

use crate::stage::*;

fn line(scene: &mut Scene, points: &[[f64; 3]], width: f32) -> Node {
    let points = points.iter().copied().map(DVec3::from).collect();
    let look = Attributes::default().with_color(RED).with_line_width(width);
    shape(scene, Shape::Polyline { points, closed: false }).with_attributes(look)
}

fn reds(picture: &Picture) -> Vec<bool> {
    picture.pixels().iter().map(|&pixel| pixel == [255, 0, 0, 255]).collect()
}

#[test]
fn a_line_is_as_wide_as_it_says_and_hides_behind_faces() {
    for width in [1, 2, 5] {
        let mut scene = dark();
        let (stroke, shield) = (
            line(&mut scene, &[[-30.0, 0.0, 0.0], [30.0, 0.0, 0.0]], width as f32),
            square(&mut scene, 10.0),
        );
        add(&mut scene, stroke);
        add(&mut scene, unlit(shield.clone(), BLUE).translated([-10.0, 0.0, 0.01]));
        add(&mut scene, unlit(shield, BLUE).translated([10.0, 0.0, -0.01]));
        front_on(&mut scene, 40.0);
        let red = reds(&shoot(&scene, 40));
        for x in 0..40 {
            let thickness = (0..40).filter(|y| red[y * 40 + x]).count();
            assert_eq!(thickness, if (5..15).contains(&x) { 0 } else { width }, "column {x}");
        }
    }
}

#[test]
fn a_point_is_a_disc_of_its_size() {
    let mut scene = dark();
    let look = Attributes::default().with_color(RED).with_point_size(30.0);
    let node = shape(&mut scene, Shape::Points { points: vec![DVec3::ZERO, DVec3::Z * 20.0] })
        .with_attributes(look);
    add(&mut scene, node);
    perspective(&mut scene, 40.0, [0.0, 0.0, 5.0], [0.0; 3]);
    let picture = shoot(&scene, 128);
    assert!(
        grid(picture.size())
            .map(|pixel| center_of(pixel).distance([64.0; 2].into()) < 15.0)
            .eq(reds(&picture))
    );
    assert_eq!(picture.depth().unwrap()[64 * 128 + 64], 5.0);
}

#[test]
fn a_line_that_lies_on_a_slanted_floor_is_whole() {
    let mut scene = dark();
    let stroke = line(
        &mut scene,
        &[[-3.0, 0.0, 9.0], [0.5, 0.0, -1.0], [4.0, 0.0, -2.0], [-6.0, 0.0, -9.0]],
        3.0,
    );
    add(&mut scene, stroke);
    perspective(&mut scene, 50.0, [0.0, 1.0, 5.0], [0.0; 3]);
    let alone = reds(&shoot(&scene, 200));
    let floor = unlit(shape(&mut scene, Shape::Plane { size: [100.0, 100.0].into() }), BLUE);
    add(&mut scene, floor);
    assert!(alone.iter().filter(|&&red| red).count() > 800);
    assert!(alone == reds(&shoot(&scene, 200)));
}

#[test]
fn shaded_edges_are_whole_where_seen_and_absent_where_hidden() {
    let mut scene = dark();
    let look = Attributes::default().with_edges(true).with_line_color(RED).with_line_width(3.0);
    let node = unlit(cube(&mut scene).with_attributes(look), BLUE);
    add(&mut scene, node);
    perspective(&mut scene, 30.0, [2.0, 1.5, 3.0], [0.0; 3]);
    let picture = shoot(&scene, 240);
    let (red, projector) = (reds(&picture), projector(&scene, picture.size()));

    let corner = |bits: usize| {
        DVec3::new((bits & 1) as f64, (bits >> 1 & 1) as f64, (bits >> 2) as f64) - 0.5
    };
    let edges = (0..8)
        .flat_map(|from| [1, 2, 4].map(|axis| [from, from | axis]))
        .filter(|[from, to]| from != to);
    // Only the three edges at the far corner are hidden.
    let visible: Vec<_> = edges
        .filter(|&[from, _]| from != 0)
        .map(|ends| ends.map(|end| projector.project(corner(end)).unwrap().position))
        .collect();
    assert_eq!(visible.len(), 9);
    for (pixel, is_red) in grid(picture.size()).zip(red) {
        let p = center_of(pixel);
        let from_edge = |&[a, b]: &[glam::DVec2; 2]| {
            p.distance(a.lerp(b, ((p - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)))
        };
        let distance = visible.iter().map(from_edge).fold(f64::MAX, f64::min);
        let near_corner = visible.as_flattened().iter().any(|end| end.distance(p) < 4.0);
        assert!(
            is_red == (distance < 1.5) || (distance - 1.5).abs() < 0.01 || (is_red && near_corner),
            "{pixel:?}"
        );
    }
}

#[test]
fn points_that_have_normals_are_lit() {
    let mut scene = dark();
    let mesh = MeshBuilder::new([-2.0, 2.0].map(|x| Vec3::X * x).into())
        .normals(vec![Vec3::NEG_Z, Vec3::new(0.8, 0.0, 0.6)])
        .points([0, 1])
        .build();
    let cloud = Node::mesh(scene.add_mesh(mesh.unwrap()).unwrap()).colored(Color::WHITE);
    add(&mut scene, cloud);
    add(&mut scene, Node::light(Light::new(LightKind::Directional, std::f32::consts::FRAC_PI_2)));
    front_on(&mut scene, 8.0);
    let picture = shoot(&scene, 32);
    assert_shows(picture.pixel(8, 16).unwrap()[0], 0.5);
    assert_shows(picture.pixel(24, 16).unwrap()[0], 0.3);
}

#[test]
fn a_cloud_with_no_colour_darkens_with_depth_and_beside_a_step() {
    let mut scene = Scene::new();
    let at = |[x, y]: [u32; 2]| DVec3::new(x.into(), y.into(), (x / 20).into()) - 19.5;
    let cloud =
        shape(&mut scene, Shape::Points { points: grid(Size::new(40, 40)).map(at).collect() });
    add(&mut scene, cloud);
    front_on(&mut scene, 40.0);
    let picture = shoot(&scene, 40);
    let [far, foot, near] = [5, 17, 30].map(|x| picture.pixel(x, 20).unwrap()[1]);
    assert!(foot + 20 < far && far + 20 < near, "{far} {foot} {near}");
}
