//! Blending, masks and transparent backgrounds.

use hither::glam::DQuat;
use hither::*;

use crate::stage::*;

fn pane(scene: &mut Scene, color: Color) -> Node {
    unlit(square(scene, 4.0), color)
}

#[test]
fn layers_blend_in_linear_light_whatever_their_order() {
    let layers = [
        (RED.with_alpha(0.5), 2.0),
        (GREEN.with_alpha(0.25), 1.0),
        (BLUE, 0.0),
        (Color::WHITE.with_alpha(0.5), -1.0),
    ];
    for start in 0..layers.len() {
        let mut scene = dark();
        for (color, z) in layers.into_iter().cycle().skip(start).step_by(3).take(layers.len()) {
            let node = pane(&mut scene, color).translated([0.0, 0.0, z]);
            add(&mut scene, node);
        }
        front_on(&mut scene, 2.0);
        for &[red, green, blue, alpha] in
            render(&scene, &RenderOptions::new(20, 20)).unwrap().pixels()
        {
            assert_shows(red, 0.5);
            assert_shows(green, 0.5 * 0.25);
            assert_shows(blue, 0.5 * 0.75);
            assert_eq!(alpha, 255);
        }
    }
}

#[test]
fn crossing_panes_swap_order_where_they_cross() {
    let mut scene = dark();
    for (color, turn) in [(RED, 0.5), (BLUE, -0.5)] {
        let node = pane(&mut scene, color.with_alpha(0.5)).rotated(DQuat::from_rotation_y(turn));
        add(&mut scene, node);
    }
    front_on(&mut scene, 2.0);
    let picture = shoot(&scene, 20);
    for ([x, _], &[red, _, blue, _]) in grid(picture.size()).zip(picture.pixels()) {
        let (front, back) = if x < 10 { (red, blue) } else { (blue, red) };
        assert_shows(front, 0.5);
        assert_shows(back, 0.25);
    }
}

#[test]
fn there_is_no_limit_to_the_layers() {
    let mut scene = dark();
    let node = pane(&mut scene, Color::WHITE);
    let veil =
        add(&mut scene, Node::group().with_attributes(Attributes::default().with_opacity(0.004)));
    for layer in 0..300 {
        scene
            .insert(veil, node.clone().translated([0.0, 0.0, f64::from(layer * 7 % 150) / 100.0]))
            .unwrap();
    }
    front_on(&mut scene, 2.0);
    assert_shows(shoot(&scene, 8).pixel(2, 3).unwrap()[0], 1.0 - 0.996_f64.powi(300));
}

#[test]
fn a_mask_cuts_holes_in_color_and_data_alike() {
    for (alpha, mode, shows) in [
        (0.49, AlphaMode::Mask { cutoff: 0.5 }, false),
        (0.51, AlphaMode::Mask { cutoff: 0.5 }, true),
        (0.0, AlphaMode::Opaque, true),
        (0.0, AlphaMode::Blend, false),
    ] {
        let (mut scene, mut material) = (dark(), Material::new(Shading::Unlit));
        material.alpha = mode;
        let front =
            pane(&mut scene, RED.with_alpha(alpha)).made_of(material).translated([0.0, 0.0, 1.0]);
        let back = pane(&mut scene, BLUE);
        add(&mut scene, front);
        add(&mut scene, back);
        front_on(&mut scene, 2.0);
        let picture = shoot_with(&scene, &RenderOptions::new(8, 8), with_data(Samples::Four));
        let expected = if shows { ([255, 0, 0, 255], 9.0, 2) } else { ([0, 0, 255, 255], 10.0, 3) };
        assert_eq!(
            (picture.pixels()[9], picture.depth().unwrap()[9], picture.ids().unwrap()[9]),
            expected
        );
    }
}

#[test]
fn edges_against_a_transparent_background_keep_their_color() {
    let mut scene = Scene::new();
    scene.settings.background = Color::TRANSPARENT;
    let node =
        unlit(square(&mut scene, 1.0), Color::hex(0xff8040)).rotated(DQuat::from_rotation_z(0.3));
    add(&mut scene, node);
    front_on(&mut scene, 2.0);
    let picture = render(&scene, &RenderOptions::new(60, 60)).unwrap();
    let seen: Vec<_> = picture.pixels().iter().filter(|pixel| pixel[3] > 0).collect();
    assert!(seen.iter().all(|pixel| pixel[..3] == [0xff, 0x80, 0x40]));
    assert!(seen.iter().filter(|pixel| pixel[3] < 255).count() > 60);
    let area: f64 = seen.iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum();
    assert!((area - 900.0).abs() < 2.0, "{area}");
}

#[test]
fn a_decal_on_a_slanted_face_shows_all_over() {
    let mut scene = dark();
    let (wall, decal) = (unlit(square(&mut scene, 9.0), BLUE), unlit(square(&mut scene, 2.3), RED));
    add(&mut scene, decal.with_attributes(Attributes::default().with_color(RED).with_opacity(0.5)));
    perspective(&mut scene, 40.0, [4.0, 1.3, 2.1], [0.0; 3]);
    let alone = shoot(&scene, 120);
    add(&mut scene, wall);
    let on_the_wall = shoot(&scene, 120);

    assert!(covered(&alone) > 1000);
    for (pixel, &id) in on_the_wall.pixels().iter().zip(alone.ids().unwrap()) {
        assert_eq!(pixel[0] > 0, id != 0);
    }
}
