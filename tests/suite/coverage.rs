//! Which samples a triangle owns.

use fastrand::Rng;
use hither::glam::{DQuat, Vec3};
use hither::*;

use crate::random::between;
use crate::stage::*;

/// A square of side 2 in the XY plane, cut into jittered triangles.
fn tessellated(rng: &mut Rng, cells: u32, jitter: f64) -> Mesh {
    let corner = |[x, y]: [u32; 2]| {
        let [x, y] = [x, y].map(|i| {
            let shift = if i == 0 || i == cells { 0.0 } else { between(rng, -jitter, jitter) };
            (2.0 * (f64::from(i) + shift) / f64::from(cells) - 1.0) as f32
        });
        Vec3::new(x, y, 0.0)
    };
    let mut builder = MeshBuilder::new(grid(Size::new(cells + 1, cells + 1)).map(corner).collect());
    for [x, y] in grid(Size::new(cells, cells)) {
        let first = y * (cells + 1) + x;
        let mut ring = [first, first + 1, first + cells + 2, first + cells + 1];
        ring.rotate_left(rng.usize(..2));
        builder.triangles(vec![[ring[0], ring[1], ring[2]], [ring[0], ring[2], ring[3]]]);
    }
    builder.build().unwrap()
}

/// Half-opaque white over black has one value where it is drawn once, and others where it is
/// missed or drawn twice. Opaque, it takes the rasteriser's other path, where a miss shows.
fn assert_covered_once(scene: &mut Scene, plane: NodeId, side: u32, label: &str) {
    for (opacity, expected) in [(0.5, 188), (1.0, 255)] {
        scene.edit(plane, |node| node.attributes.opacity = Some(opacity)).unwrap();
        for samples in [Samples::One, Samples::Four] {
            let picture = shoot_with(scene, &RenderOptions::new(side, side), with_data(samples));
            let wrong = picture.pixels().iter().filter(|pixel| pixel[0] != expected).count();
            assert_eq!(wrong, 0, "{label}, opacity {opacity}, {samples:?}");
        }
    }
}

#[test]
fn a_random_plane_covers_each_sample_exactly_once() {
    for seed in 0..24 {
        let (mut scene, rng) = (dark(), &mut Rng::with_seed(seed));
        // From triangles of a few pixels to ones that run behind the eye and past the guard band.
        let (cells, scale) = [(120, 3.0), (40, 3.0), (9, 40.0), (5, 3000.0)][seed as usize % 4];
        let mesh = scene.add_mesh(tessellated(rng, cells, 0.24)).unwrap();
        let tilt = DQuat::from_rotation_z(rng.f64() * 6.0)
            * DQuat::from_rotation_x(between(rng, -0.6, 0.6));
        let plane =
            add(&mut scene, unlit(Node::mesh(mesh), Color::WHITE).rotated(tilt).scaled([scale; 3]));
        perspective(&mut scene, 50.0, [0.0, 0.0, 2.0], [between(rng, -0.1, 0.1), 0.0, 0.0]);
        assert_covered_once(&mut scene, plane, 150, &format!("seed {seed}"));
    }
}

#[test]
fn edges_and_corners_that_pass_through_samples_have_one_owner() {
    for cells in [8, 32, 64] {
        let mut scene = dark();
        let mesh = scene.add_mesh(tessellated(&mut Rng::with_seed(1), cells, 0.0)).unwrap();
        let plane =
            unlit(Node::mesh(mesh), Color::WHITE).scaled([64.0; 3]).translated([0.5, 0.5, 0.0]);
        let plane = add(&mut scene, plane);
        front_on(&mut scene, 96.0);
        assert_covered_once(&mut scene, plane, 96, &format!("{cells} cells"));
    }
}

#[test]
fn a_pixel_is_sampled_at_its_center_and_the_top_left_edges_own_it() {
    let mut scene = dark();
    let node = square(&mut scene, 3.0);
    add(&mut scene, unlit(node, Color::WHITE));
    front_on(&mut scene, 8.0);
    let picture = shoot(&scene, 8);
    // Its sides run through the centres of columns and rows 2 and 5.
    for [x, y] in grid(picture.size()) {
        let inside = (2..5).contains(&x) && (2..5).contains(&y);
        assert_eq!(picture.pixel(x, y).unwrap()[0] == 255, inside, "({x}, {y})");
    }
}

#[test]
fn an_edge_pixel_is_as_bright_as_the_share_covered() {
    for &samples in Samples::ALL.iter().skip(1) {
        let count = samples.count() as f64;
        for covered in 0..=samples.count() {
            let mut scene = dark();
            let node = unlit(square(&mut scene, 8.0), Color::WHITE);
            // Its right side stands that far into column 2, a little short of a sixteenth's line.
            add(&mut scene, node.translated([-4.0 + covered as f64 / count - 0.01, 0.0, 0.0]));
            front_on(&mut scene, 4.0);
            let picture = shoot_with(&scene, &RenderOptions::new(4, 4), with_data(samples));
            assert_shows(picture.pixel(2, 1).unwrap()[0], covered as f64 / count);
        }
    }
}

#[test]
fn a_surface_is_shaded_once_in_a_pixel_however_many_samples_it_has() {
    let mut scene = dark();
    let corners = [[-9.0, -9.0, 0.0], [30.0, -9.0, 0.0], [-9.0, 30.0, 0.0]].map(Vec3::from);
    let mesh =
        scene.add_mesh(MeshBuilder::new(corners.into()).face(&[0, 1, 2]).build().unwrap()).unwrap();
    for depth in [-2.0, 0.0, -1.0] {
        add(&mut scene, Node::mesh(mesh).translated([0.0, 0.0, depth]));
    }
    front_on(&mut scene, 2.0);
    let mut backend = ZBuffer::new(ZBufferOptions::default().with_samples(Samples::Sixteen));
    let stats = Renderer::new().render(&scene, &RenderOptions::new(64, 64), &mut backend).unwrap();
    assert_eq!(stats.shade.drawn, 64 * 64);
}

#[test]
fn the_widest_picture_is_drawn_from_edge_to_edge() {
    let mut scene = dark();
    let node = shape(&mut scene, Shape::Plane { size: [1e6, 1e6].into() });
    add(&mut scene, unlit(node, Color::WHITE));
    perspective(&mut scene, 0.05, [0.0, 1.0, 0.0], [0.0, 0.0, -1.0]);
    let picture = render(&scene, &RenderOptions::new(16_384, 9)).unwrap();
    assert!(picture.pixels().iter().all(|pixel| pixel[0] == 255));
}
