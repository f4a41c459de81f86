//! Shadows and ambient occlusion.

use std::f32::consts::PI;

use hither::glam::{DQuat, DVec2, DVec3};
use hither::*;

use crate::oracle::{cast, facets};
use crate::random;
use crate::stage::*;

/// A white wall in the plane z = 0, seen face on at ten pixels a unit, with shadows on.
fn wall(light: Light, from: [f64; 3]) -> Scene {
    let mut scene = dark();
    scene.settings.shadows = true;
    let node = matt(square(&mut scene, 1000.0));
    add(&mut scene, node);
    place(&mut scene, Node::light(light), from, [0.0; 3]);
    front_on(&mut scene, 8.0);
    scene
}

/// Asserts that the wall is dark in exactly the square of the given side about the origin.
fn assert_shadow(scene: &Scene, side: f64) {
    let picture = shoot(scene, 80);
    for (pixel, shown) in grid(picture.size()).zip(picture.pixels()) {
        let inside = ((center_of(pixel) - 40.0) / 10.0).abs().max_element() < side / 2.0;
        assert_eq!(shown[0] == 0, inside, "{pixel:?}");
    }
}

#[test]
fn a_caster_out_of_view_throws_its_exact_outline() {
    let mut scene = wall(Light::new(LightKind::Directional, PI), [1.0, 0.0, 1.0]);
    let node = square(&mut scene, 2.0).translated([7.0, 0.0, 7.0]);
    add(&mut scene, node);
    assert_shadow(&scene, 2.0);
}

#[test]
fn a_spot_light_enlarges_a_shadow_and_ignores_what_is_behind_it() {
    let spot = LightKind::Spot { inner: 1.4, outer: 1.5, range: None };
    let mut scene = wall(Light::new(spot, 2000.0), [12.0, 0.0, 8.0]);
    for (side, at) in [(2.0, [6.0, 0.0, 4.0]), (9.0, [18.0, 0.0, 12.0])] {
        let node = square(&mut scene, side).translated(at);
        add(&mut scene, node);
    }
    assert_shadow(&scene, 4.0);
}

#[test]
fn a_translucent_caster_dims_and_a_masked_one_has_holes() {
    let texture =
        Texture::new(Size::new(2, 1), vec![255, 255, 255, 0, 255, 255, 255, 255]).unwrap();
    let mut map = TextureMap::new(texture);
    map.sampler.magnify = Filter::Nearest;
    let mut material = Material::default().textured(map);
    material.alpha = AlphaMode::Mask { cutoff: 0.5 };

    let mut scene = wall(Light::new(LightKind::Directional, PI * 2_f32.sqrt()), [1.0, 0.0, 1.0]);
    let look = Attributes::default().with_material(material).with_opacity(0.75);
    let node = square(&mut scene, 2.0).translated([7.0, 0.0, 7.0]).with_attributes(look);
    add(&mut scene, node);
    let picture = shoot(&scene, 80);
    assert_shows(picture.pixel(35, 37).unwrap()[0], 1.0);
    assert_shows(picture.pixel(45, 37).unwrap()[0], 0.25);
}

#[test]
fn convex_shapes_and_wide_floors_do_not_shadow_themselves() {
    let shapes = [
        Shape::Sphere { radius: 1.0 },
        Shape::Cylinder { radius: 1.0, height: 1.0 },
        Shape::Plane { size: [5e3, 5e3].into() },
    ];
    for (subject, from) in
        shapes.iter().flat_map(|shape| [(shape, [3.0, 0.2, 1.0]), (shape, [-1.0, 2.0, 0.3])])
    {
        let mut scene = dark();
        let mesh = scene.add_shape_within(subject.clone(), 0.02).unwrap();
        add(&mut scene, matt(Node::mesh(mesh)).rotated(DQuat::from_rotation_y(0.4)));
        place(&mut scene, Node::light(Light::new(LightKind::Directional, PI)), from, [0.0; 3]);
        perspective(&mut scene, 40.0, [1.0, 1.5, 3.0], [0.0; 3]);
        let plain = shoot(&scene, 200);
        scene.settings.shadows = true;
        assert!(covered(&plain) > 10_000);
        assert_eq!(differing(&plain, &shoot(&scene, 200), 0), 0, "{subject:?} from {from:?}");
    }
}

#[test]
fn a_shadow_starts_at_the_foot_of_its_caster() {
    let mut scene = wall(Light::new(LightKind::Directional, PI), [-1.0, 0.0, 1.0]);
    let node = matt(cube(&mut scene)).scaled([2.0; 3]).translated([0.0, 0.0, 1.0]);
    add(&mut scene, node);
    let picture = render(&scene, &RenderOptions::new(80, 80)).unwrap();
    let is_dark = |x| picture.pixel(x, 40).unwrap()[0] == 0;
    assert!((50..70).all(is_dark) && !is_dark(49) && !is_dark(70));
}

#[test]
fn shadows_among_boxes_agree_with_cast_rays() {
    let (mut scene, rng) = (dark(), &mut fastrand::Rng::with_seed(3));
    scene.settings.shadows = true;
    let block = matt(cube(&mut scene));
    for _ in 0..60 {
        let turn = DQuat::from_scaled_axis(random::point(rng, 2.0));
        add(&mut scene, block.clone().translated(random::point(rng, 3.0)).rotated(turn));
    }
    let towards_light = DVec3::new(1.0, 2.0, 2.0) / 3.0;
    place(
        &mut scene,
        Node::light(Light::new(LightKind::Directional, PI)),
        towards_light.into(),
        [0.0; 3],
    );
    perspective(&mut scene, 50.0, [0.0, 1.0, 9.0], [0.0; 3]);

    let picture = shoot(&scene, 120);
    let (facets, projector) = (facets(&scene), projector(&scene, picture.size()));
    let mut shadowed = 0;
    for (pixel, shown) in grid(picture.size()).zip(picture.pixels()) {
        let expected = |nudge: DVec2| {
            cast(&facets, projector.ray(center_of(pixel) + nudge)).map_or([0.0; 2], |strike| {
                let ray =
                    Ray { origin: strike.point + strike.normal * 1e-9, direction: towards_light };
                let cosine = strike.normal.dot(towards_light).max(0.0);
                [if cast(&facets, ray).is_some() { 0.0 } else { cosine }, cosine]
            })
        };
        let nudges = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        let agrees = |nudge| (srgb(expected(nudge * 0.3)[0]) - f64::from(shown[0])).abs() < 1.0;
        assert!(nudges.into_iter().any(agrees), "{pixel:?}");
        shadowed += usize::from(matches!(expected(DVec2::ZERO), [0.0, cosine] if cosine > 0.1));
    }
    assert!(shadowed > 1000);
}

#[test]
fn ambient_occlusion_darkens_a_corner_and_leaves_open_ground() {
    let mut scene = dark();
    let (floor, block) =
        (shape(&mut scene, Shape::Plane { size: [50.0, 50.0].into() }), cube(&mut scene));
    add(&mut scene, matt(floor));
    add(&mut scene, matt(block).scaled([2.0; 3]).translated([0.0, 1.0, 0.0]));
    add(&mut scene, Node::light(Light::new(LightKind::Ambient, 1.0)));
    perspective(&mut scene, 40.0, [0.0, 5.0, 7.0], [0.0, 0.5, 0.0]);
    scene.settings.ambient_occlusion = true;

    let picture = shoot(&scene, 300);
    let at = |point: [f64; 3]| {
        let position = projector(&scene, picture.size()).project(point).unwrap().position;
        picture.pixel(position.x as u32, position.y as u32).unwrap()[0]
    };
    let away = [1.04, 1.3, 2.8].map(|z| at([0.0, 0.0, z]));
    assert!(away[0] < 215 && away[0] < away[1] && away[1] < 255 && away[2] == 255, "{away:?}");
    assert_eq!(at([0.0, 2.0, 0.0]), 255);
}
