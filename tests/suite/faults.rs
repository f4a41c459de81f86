//! Faults that users of other renderers have met.

use hither::glam::{DQuat, DVec3, Vec3};
use hither::*;

use crate::stage::*;

fn one_sided_cube_under(scales: &[[f64; 3]]) -> Picture {
    let mut scene = Scene::new();
    let parent = scales.iter().fold(scene.root(), |above, &scale| {
        scene.insert(above, Node::group().scaled(scale)).unwrap()
    });
    let node = cube(&mut scene).with_attributes(Attributes::default().with_faces(Faces::Front));
    scene.insert(parent, node).unwrap();
    perspective(&mut scene, 35.0, [2.0, 1.5, 3.0], [0.0; 3]);
    shoot(&scene, 96)
}

#[test]
fn a_mirrored_one_sided_cube_looks_like_the_plain_one() {
    let (plain, mirror) = (one_sided_cube_under(&[]), [-1.0, 1.0, 1.0]);
    assert!(covered(&plain) > 1500);
    assert_eq!(differing(&plain, &one_sided_cube_under(&[mirror]), 1), 0);
    assert_eq!(differing(&plain, &one_sided_cube_under(&[mirror, mirror]), 0), 0);
}

#[test]
fn a_scale_animated_through_zero_recovers() {
    let mut scene = Scene::new();
    let node = cube(&mut scene);
    let id = add(&mut scene, node);
    perspective(&mut scene, 35.0, [2.0, 1.5, 3.0], [0.0; 3]);
    let keys =
        Keyframes::linear([(0.0, DVec3::ONE), (1.0, DVec3::ZERO), (2.0, DVec3::ONE)]).unwrap();
    let pulse =
        scene.add_animation(Animation::new("pulse").with_track(id, Channel::Scale(keys))).unwrap();
    let [before, vanished, after] = [0.0, 1.0, 2.0].map(|time| {
        scene.pose(pulse, time).unwrap();
        shoot(&scene, 64)
    });
    assert!(covered(&before) > 600 && before == after);
    assert!(vanished.pixels().iter().all(|&pixel| pixel == [255; 4]));
}

#[test]
fn a_flattened_mesh_is_drawn_and_lit() {
    for faces in [Faces::Both, Faces::Front] {
        let mut scene = dark();
        let node = shape(&mut scene, Shape::Sphere { radius: 1.0 })
            .with_attributes(Attributes::default().with_faces(faces));
        add(&mut scene, matt(node).scaled([1.0, 1.0, 0.0]));
        add(&mut scene, Node::light(Light::new(LightKind::Directional, 1.0)));
        front_on(&mut scene, 2.0);
        let picture = shoot(&scene, 50);
        assert!((covered(&picture) as f64 / 2500.0 - std::f64::consts::FRAC_PI_4).abs() < 0.01);
        let lit = picture.pixels().iter().zip(picture.ids().unwrap()).filter(|(_, id)| **id != 0);
        lit.for_each(|(pixel, _)| assert_shows(pixel[0], std::f64::consts::FRAC_1_PI));
    }
}

#[test]
fn vertices_moved_into_view_are_drawn() {
    let mut scene = Scene::new();
    let corners = [[100.0, 0.0, 0.0], [101.0, 0.0, 0.0], [100.0, 1.0, 0.0]].map(Vec3::from);
    let mesh =
        scene.add_mesh(MeshBuilder::new(corners.into()).face(&[0, 1, 2]).build().unwrap()).unwrap();
    let shared = scene.define("shared", Node::mesh(mesh)).unwrap();
    add(&mut scene, Node::instance(shared));
    front_on(&mut scene, 2.0);
    assert_eq!(covered(&shoot(&scene, 40)), 0);
    scene.edit_mesh(mesh, |mesh| mesh.move_vertices(|_, p| p - Vec3::X * 100.0)).unwrap().unwrap();
    assert_eq!(covered(&shoot(&scene, 40)), 20 * 19 / 2);
}

#[test]
fn a_long_chain_updates_draws_and_drops_on_a_small_stack() {
    let work = || {
        let mut scene = Scene::new();
        let link = || Node::group().translated([1.0, 0.0, 0.0]);
        let end = (0..100_000).fold(scene.root(), |above, _| scene.insert(above, link()).unwrap());
        let node = square(&mut scene, 1.0).translated([-100_000.0, 0.0, 0.0]);
        scene.insert(end, node).unwrap();
        front_on(&mut scene, 2.0);
        assert_eq!(covered(&shoot(&scene, 32)), 16 * 16);
        assert_eq!(
            draw(&scene, &RenderOptions::new(32, 32))
                .unwrap()
                .strokes()
                .map(Stroke::length)
                .sum::<f64>(),
            64.0
        );
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn an_override_reaches_one_instance_only() {
    let mut scene = dark();
    let node = unlit(square(&mut scene, 1.0), BLUE);
    let model = scene.define("model", node).unwrap();
    let red = Attributes::default().with_color(RED);
    add(&mut scene, Node::instance(model).translated([-1.0, 0.0, 0.0]).overriding(red));
    add(&mut scene, Node::instance(model).translated([1.0, 0.0, 0.0]));
    front_on(&mut scene, 4.0);
    let picture = shoot(&scene, 40);
    assert_eq!(
        [picture.pixel(10, 20), picture.pixel(30, 20)],
        [Some([255, 0, 0, 255]), Some([0, 0, 255, 255])]
    );
}

#[test]
fn looking_straight_down_gives_the_top_view() {
    let mut scene = dark();
    let node = unlit(cube(&mut scene), RED).translated([2.0, 0.0, -2.0]);
    add(&mut scene, node);
    let camera = perspective(&mut scene, 45.0, [0.0, 10.0, 0.0], [0.0; 3]);
    // +X is to the right, and -Z at the top.
    assert_eq!(shoot(&scene, 40).pixel(30, 10), Some([255, 0, 0, 255]));
    assert!(scene.look_at(camera, [0.0, 10.0, 0.0]).unwrap_err().to_string().contains("look_at"));
}

#[test]
fn a_floor_that_runs_behind_the_eye_fills_the_lower_half() {
    let mut scene = Scene::new();
    let node = shape(&mut scene, Shape::Plane { size: [200.0, 200.0].into() });
    add(&mut scene, node);
    perspective(&mut scene, 90.0, [0.0, 1.0, 0.0], [0.0, 1.0, -1.0]);
    let picture = shoot(&scene, 400);
    for ([_, y], &depth) in grid(picture.size()).zip(picture.depth().unwrap()) {
        let below = (f64::from(y) + 0.5) / 200.0 - 1.0;
        let expected = if below > 0.01 { 1.0 / below } else { 0.0 };
        assert!((f64::from(depth) - expected).abs() <= 1e-4 * expected, "row {y} has {depth}");
    }
}

#[test]
fn the_nearer_of_two_close_quads_wins_in_either_order() {
    let cameras = [Camera::perspective(0.5), Camera::orthographic(1.5)];
    for (camera, tilt) in cameras.into_iter().flat_map(|camera| [(camera, 0.0), (camera, 0.7)]) {
        for order in [[(0.0, RED), (1e-5, GREEN)], [(1e-5, GREEN), (0.0, RED)]] {
            let mut scene = dark();
            let both = add(&mut scene, Node::group().rotated(DQuat::from_rotation_y(tilt)));
            for (offset, color) in order {
                // Of different sizes, so that their corners do not snap alike.
                let node = unlit(square(&mut scene, if color == RED { 1.0 } else { 1.13 }), color);
                scene.insert(both, node.translated([0.0, 0.0, offset])).unwrap();
            }
            place(&mut scene, Node::camera(camera), [0.0, 0.0, 3.0], [0.0; 3]);
            let picture = shoot(&scene, 200);
            assert!(
                covered(&picture) > 10_000 && picture.pixels().iter().all(|pixel| pixel[0] == 0)
            );
        }
    }
}

#[test]
fn a_flat_quad_framed_face_on_is_whole() {
    let mut scene = Scene::new();
    let node = square(&mut scene, 2.0);
    add(&mut scene, node);
    for framing in [Framing::FRONT, Framing::perspective(0.0, 0.0)] {
        let picture = shoot_with(
            &scene,
            &RenderOptions::new(100, 100).with_camera(framing),
            with_data(Samples::One),
        );
        assert_eq!(covered(&picture), 90 * 90);
    }
}

#[test]
fn moving_everything_far_away_changes_nothing() {
    let [here, there] = [0.0, 1e7].map(|far| {
        let mut scene = Scene::new();
        let node = cube(&mut scene).translated([far, 0.0, far]);
        add(&mut scene, node);
        perspective(&mut scene, 35.0, [far + 2.0, 1.5, far + 3.0], [far, 0.0, far]);
        shoot_with(&scene, &RenderOptions::new(200, 200), with_data(Samples::Four))
    });
    assert!(covered(&here) > 6000 && here == there);
}

#[test]
fn the_size_of_a_scene_does_not_change_its_picture() {
    let [tiny, usual, huge] = [1e-9, 1.0, 1e9].map(|radius| {
        let mut scene = Scene::new();
        let node = shape(&mut scene, Shape::Sphere { radius });
        add(&mut scene, node);
        shoot(&scene, 80)
    });
    assert!(covered(&usual) > 3000);
    assert!(differing(&tiny, &usual, 1) <= 2 && differing(&huge, &usual, 1) <= 2);
}

#[test]
fn absurd_transforms_do_not_disturb_the_rest() {
    for extreme in [1e-300, 1e-40, 1e20, 1e37, 1e300] {
        let mut scene = dark();
        (scene.settings.shadows, scene.settings.ambient_occlusion) = (true, true);
        let node = unlit(square(&mut scene, 1.0), RED);
        add(&mut scene, node);
        let odd =
            cube(&mut scene).scaled([extreme; 3]).translated([0.0, 0.0, -2.0 * extreme - 1.0]);
        let odd = odd.with_attributes(Attributes::default().with_edges(true));
        let parent = add(&mut scene, odd.clone());
        scene.insert(parent, odd).unwrap();
        let lens =
            Camera::Perspective { fov: 1.0, depth: DepthLimits::between(0.1, f64::INFINITY) };
        place(&mut scene, Node::camera(lens), [0.0, 0.0, 3.0], [0.0; 3]);
        assert_eq!(shoot(&scene, 40).pixel(20, 20), Some([255, 0, 0, 255]), "{extreme}");
        assert!(draw(&scene, &RenderOptions::new(40, 40)).unwrap().strokes().count() >= 1);
    }
}
