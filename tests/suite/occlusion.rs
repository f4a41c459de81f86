//! What is behind a large opaque face is never listed, and no pixel shows the difference.

use fastrand::Rng;
use hither::glam::{DQuat, DVec3, Vec3};
use hither::*;

use crate::random::{between, point};
use crate::stage::*;

/// Enough occurrences for walls to be looked for: 48 heaps of 48 cubes, within 6 of the origin.
fn heaps(rng: &mut Rng) -> Scene {
    let mut scene = dark();
    let (block, heap) =
        (cube(&mut scene).scaled([0.1; 3]), scene.define("heap", Node::group()).unwrap());
    for _ in 0..48 {
        scene.insert(heap.root(), block.clone().translated(point(rng, 0.9))).unwrap();
    }
    for _ in 0..48 {
        add(&mut scene, Node::instance(heap).translated(point(rng, 5.0)));
    }
    scene
}

/// How many meshes were listed. The picture must be that which nothing was left out of.
#[track_caller]
fn listed(scene: &Scene, name: impl std::fmt::Debug) -> u64 {
    let [on, off] = [Culling::On, Culling::Off].map(|culling| {
        let mut backend = ZBuffer::new(with_data(Samples::One));
        let options = RenderOptions::new(96, 64).with_culling(culling);
        let stats = Renderer::new().render(scene, &options, &mut backend).unwrap();
        (stats.traverse.drawn, backend.take_picture())
    });
    assert!(on.1 == off.1, "{name:?}");
    on.0
}

/// The heaps, seen through whatever `wall` makes of a square that fills the view.
fn listed_behind(wall: impl Fn(Node) -> Node) -> [u64; 2] {
    [Camera::perspective(0.9), Camera::orthographic(14.0)].map(|camera| {
        let mut scene = heaps(&mut Rng::with_seed(1));
        let square = square(&mut scene, 40.0).translated([0.0, 0.0, 7.0]);
        add(&mut scene, wall(square));
        add(&mut scene, Node::camera(camera).translated([0.0, 0.0, 20.0]));
        listed(&scene, camera)
    })
}

#[test]
fn only_a_face_that_is_drawn_and_opaque_hides_anything() {
    let look = Attributes::default;
    assert_eq!(listed_behind(|wall| wall), [1; 2]);
    assert_eq!(listed_behind(|wall| wall.with_attributes(look().with_faces(Faces::Front))), [1; 2]);
    let mirrored = |wall: Node| wall.scaled([-1.0, 1.0, 1.0]);
    assert_eq!(
        listed_behind(|wall| mirrored(wall).with_attributes(look().with_faces(Faces::Front))),
        [1; 2]
    );

    let clear = TextureMap::new(Texture::new(Size::new(1, 1), vec![9, 9, 9, 128]).unwrap());
    let half = Section::new(SectionKind::KeepInside, [Plane::new(DVec3::X, 0.0).unwrap()]);
    for look in [
        look().with_faces(Faces::Back),
        look().with_opacity(0.9),
        look().with_color(RED.with_alpha(0.5)),
        look().with_material(Material::DEFAULT.textured(clear)),
        look().with_visible(false),
        look().with_section(half),
        look().with_edges(true),
    ] {
        let counts = listed_behind(|wall| wall.with_attributes(look.clone()));
        assert!(counts.iter().all(|&count| count >= 48 * 48), "{look:?}");
    }
}

#[test]
fn a_wide_point_shows_round_the_wall_that_hides_its_middle() {
    let mut scene = heaps(&mut Rng::with_seed(2));
    let wall = unlit(square(&mut scene, 12.0), BLUE).translated([0.0, 0.0, 7.0]);
    let dot = shape(&mut scene, Shape::Points { points: vec![DVec3::X * 5.0] });
    add(&mut scene, wall);
    add(&mut scene, dot.colored(RED).with_attributes(Attributes::default().with_point_size(30.0)));
    front_on(&mut scene, 16.0);
    assert!(listed(&scene, "a point") < 48 * 24);
    assert!(shoot(&scene, 64).pixels().contains(&[255, 0, 0, 255]));
}

#[test]
fn no_wall_at_any_slant_changes_a_pixel() {
    let mut sheltered = 0;
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let mut scene = heaps(rng);
        let planes = DepthLimits::between(between(rng, 0.1, 6.0), 40.0);
        let depth = if rng.bool() { planes } else { DepthLimits::FITTED };
        let camera = match seed % 3 {
            0 => Camera::Oblique { height: 9.0, obliquity: Obliquity::CABINET, depth },
            _ => Camera::Perspective { fov: between(rng, 0.6, 1.8), depth },
        };
        let eye = point(rng, 1.0).normalize() * between(rng, 4.0, 14.0);
        place(&mut scene, Node::camera(camera), eye.into(), [0.0; 3]);
        let in_view = listed(&scene, seed);

        // A dart, which is not convex, and a quadrilateral that is not flat.
        let odd = [[0.1, -0.2, 0.0], [0.5, 0.5, 0.3]].map(|last| {
            let corners = [[0.5, -0.5, 0.0], last, [-0.5, 0.5, 0.0], [-0.5, -0.5, 0.0]];
            let mut mesh = MeshBuilder::new(corners.map(Vec3::from).into());
            let mesh = mesh.triangles(vec![[3, 0, 1], [3, 1, 2]]).build().unwrap();
            Node::mesh(scene.add_mesh(mesh).unwrap())
        });
        for wall in [cube(&mut scene), square(&mut scene, 1.0)].into_iter().chain(odd) {
            let faces = [Faces::Both, Faces::Front, Faces::Back][rng.usize(..3)];
            let scale = DVec3::new(between(rng, -20.0, 20.0), between(rng, 5.0, 20.0), 1.0);
            let wall = wall.scaled(scale).rotated(DQuat::from_scaled_axis(point(rng, 3.0)));
            let wall = wall.translated(eye * 0.5 + point(rng, 3.0));
            add(&mut scene, wall.with_attributes(Attributes::default().with_faces(faces)));
        }
        sheltered += usize::from(listed(&scene, seed) < in_view * 3 / 4);
    }
    assert!(sheltered > 15, "walls hid much in only {sheltered} scenes");
}
