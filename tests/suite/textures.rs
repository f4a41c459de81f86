//! Textures and vertex colours.

use std::f32::consts::PI;

use hither::glam::{Affine2, DQuat, Vec2, Vec3, Vec4};
use hither::*;

use crate::stage::*;

fn map_of(width: u32, height: u32, texel: impl Fn([u32; 2]) -> [u8; 4]) -> TextureMap {
    let size = Size::new(width, height);
    TextureMap::new(Texture::new(size, grid(size).flat_map(texel).collect()).unwrap())
}

/// A square of the material that fills the picture.
fn poster(material: Material) -> Scene {
    let mut scene = dark();
    let node = square(&mut scene, 2.0).made_of(material);
    add(&mut scene, node);
    front_on(&mut scene, 2.0);
    scene
}

fn printed(map: TextureMap) -> Material {
    Material::new(Shading::Unlit).textured(map)
}

#[test]
fn a_texture_at_its_own_size_comes_out_texel_for_texel() {
    let texel = |[x, y]: [u32; 2]| [(y * 16 + x) as u8, (x * 16) as u8, (255 - y * 9) as u8, 255];
    let picture = shoot(&poster(printed(map_of(16, 16, texel))), 16);
    assert!(grid(picture.size()).map(texel).eq(picture.pixels().iter().copied()));
}

#[test]
fn each_wrap_mode_continues_a_texture_its_own_way() {
    for (wrap, expected) in [
        (Wrap::Repeat, [0, 1, 2, 0, 1, 2, 0, 1, 2]),
        (Wrap::Mirror, [2, 1, 0, 0, 1, 2, 2, 1, 0]),
        (Wrap::Clamp, [0, 0, 0, 0, 1, 2, 2, 2, 2]),
    ] {
        let mut map = map_of(3, 3, |[x, y]| [x as u8 * 100, y as u8 * 100, 0, 255]);
        map.transform =
            Affine2::from_translation(Vec2::NEG_ONE) * Affine2::from_scale(Vec2::splat(3.0));
        (map.sampler.wrap_u, map.sampler.wrap_v) = (wrap, wrap);
        let picture = shoot(&poster(printed(map)), 9);
        for ([x, y], shown) in grid(picture.size()).zip(picture.pixels()) {
            assert_eq!(
                shown[..2],
                [expected[x as usize] * 100, expected[y as usize] * 100],
                "{wrap:?}"
            );
        }
    }
}

#[test]
fn magnifying_mixes_in_linear_light_unless_the_filter_is_nearest() {
    for filter in [Filter::Linear, Filter::Nearest] {
        let mut map = map_of(2, 1, |[x, _]| [x as u8 * 255, 0, 0, 255]);
        (map.sampler.wrap_u, map.sampler.magnify) = (Wrap::Clamp, filter);
        let picture = shoot(&poster(printed(map)), 20);
        for x in 0..20 {
            let mixed = ((f64::from(x) + 0.5) / 10.0 - 0.5).clamp(0.0, 1.0);
            assert_shows(
                picture.pixel(x, 5).unwrap()[0],
                if filter == Filter::Linear { mixed } else { mixed.round() },
            );
        }
    }
}

#[test]
fn a_distant_checkerboard_is_an_even_half_of_the_light() {
    let board = map_of(250, 126, |[x, y]| [((x + y) % 2 * 255) as u8, 0, 0, 255]);
    shoot(&poster(printed(board)), 23)
        .pixels()
        .iter()
        .for_each(|pixel| assert_shows(pixel[0], 0.5));
}

#[test]
fn textures_and_vertex_colors_are_correct_in_perspective() {
    // Red runs with u by the texture, and green with v by the vertices, on a floor that is clipped.
    let mut ramp = map_of(2, 1, |[x, _]| [x as u8 * 255, 255, 0, 255]);
    ramp.transform =
        Affine2::from_translation(Vec2::X * 0.25) * Affine2::from_scale(Vec2::splat(0.5));
    ramp.sampler.mipmap = None;
    let uvs = [Vec2::ZERO, Vec2::Y, Vec2::ONE, Vec2::X];
    let mut floor =
        MeshBuilder::new(uvs.map(|uv| Vec3::new(uv.x - 0.5, 0.0, uv.y - 0.5) * 20.0).into());
    floor
        .uvs(UvSet::Second, uvs.into())
        .colors(uvs.map(|uv| Vec4::new(1.0, uv.y, 0.0, 1.0)).into());
    ramp.uv_set = UvSet::Second;

    let mut scene = dark();
    let mesh = scene.add_mesh(floor.face(&[0, 1, 2, 3]).build().unwrap()).unwrap();
    add(&mut scene, Node::mesh(mesh).made_of(printed(ramp)));
    perspective(&mut scene, 70.0, [1.0, 1.0, 4.0], [-1.0, 0.0, 0.0]);
    let picture = shoot(&scene, 100);
    let projector = projector(&scene, picture.size());
    let seen = grid(picture.size())
        .zip(picture.pixels())
        .zip(picture.ids().unwrap())
        .filter(|(_, id)| **id != 0);
    assert!(covered(&picture) > 5000);
    for ((pixel, shown), _) in seen {
        let Ray { origin, direction } = projector.ray(center_of(pixel));
        let point = (origin - direction * origin.y / direction.y) / 20.0 + 0.5;
        assert_shows(shown[0], point.x);
        assert_shows(shown[1], point.z);
    }
}

#[test]
fn a_normal_map_tilts_towards_the_textures_right_and_top() {
    for (turn, mirror, expected) in
        [(0.0, 1.0, [0.6, 0.2]), (PI / 2.0, 1.0, [-0.2, 0.6]), (0.0, -1.0, [-0.6, 0.2])]
    {
        let mut material = Material::default();
        material.maps.normal = Some(map_of(1, 1, |_| [204, 153, 226, 255]));
        let mut scene = poster(material);
        let id = scene.find("#0").unwrap().node;
        scene
            .edit(id, |node| {
                *node = node
                    .clone()
                    .rotated(DQuat::from_rotation_z(turn.into()))
                    .scaled([mirror, 1.0, 1.0])
            })
            .unwrap();
        let [x, y, _] = shoot(&scene, 8).normals().unwrap()[20];
        assert!(Vec2::new(x, y).distance(expected.into()) < 0.005, "{x} {y}");
    }
}

#[test]
fn occlusion_emissive_and_metal_maps_each_multiply_their_value() {
    let grey = map_of(1, 1, |_| [51, 51, 51, 255]);
    let under = |material: Material, kind| {
        let mut scene = poster(material);
        scene.edit(scene.root(), |root| root.attributes.color = Some(Color::WHITE)).unwrap();
        add(&mut scene, Node::light(Light::new(kind, 0.5)));
        shoot(&scene, 8).pixels()[20]
    };
    let mut occluded = Material::default();
    (occluded.maps.occlusion, occluded.occlusion_strength) = (Some(grey.clone()), 0.5);
    assert_shows(under(occluded, LightKind::Ambient)[0], 0.5 * 0.6);

    let mut glowing = Material::default();
    (glowing.maps.emissive, glowing.emissive) = (Some(grey), Color::WHITE);
    assert_shows(under(glowing, LightKind::Ambient)[0], 0.5 + f64::from(Color::hex(0x333333).r));

    let metal =
        |metallic, roughness| Material::new(Shading::MetallicRoughness { metallic, roughness });
    let mut mapped = metal(1.0, 1.0);
    mapped.maps.metallic_roughness = Some(map_of(1, 1, |_| [0, 153, 51, 255]));
    assert_eq!(
        under(mapped, LightKind::Directional),
        under(metal(0.2, 0.6), LightKind::Directional)
    );
}

#[test]
fn an_override_replaces_a_texture_and_a_plain_color_tints_it() {
    let mut scene = poster(printed(map_of(1, 1, |_| [0, 255, 255, 255])));
    let yellow = Attributes::default().with_color(Color::hex(0xffff00));
    scene.edit(scene.root(), |root| root.attributes = yellow.clone()).unwrap();
    assert_eq!(shoot(&scene, 4).pixels()[5], [0, 255, 0, 255]);
    scene.edit(scene.root(), |root| root.overrides = Some(yellow)).unwrap();
    assert_eq!(shoot(&scene, 4).pixels()[5], [255, 255, 0, 255]);
}
