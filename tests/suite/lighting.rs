//! Light, against closed forms.

use std::f64::consts::PI;

use hither::glam::{DQuat, DVec3};
use hither::*;

use crate::stage::*;

/// A wall of side 8 that fills a picture of 81 pixels, whose middle pixel is on the axis.
fn wall(dress: impl FnOnce(Node) -> Node) -> Scene {
    let mut scene = dark();
    let node = dress(square(&mut scene, 9.0));
    add(&mut scene, node);
    front_on(&mut scene, 8.1);
    scene
}

fn shine(scene: &mut Scene, kind: LightKind, intensity: f64, from: [f64; 3]) -> NodeId {
    place(scene, Node::light(Light::new(kind, intensity as f32)), from, [0.0; 3])
}

fn middle(scene: &Scene) -> [u8; 4] {
    shoot(scene, 81).pixel(40, 40).unwrap()
}

/// Checks every pixel of a wall against the light expected at its point.
fn assert_wall(scene: &Scene, expected: impl Fn(DVec3) -> f64) {
    let picture = shoot(scene, 81);
    for (pixel, shown) in grid(picture.size()).zip(picture.pixels()) {
        let at = (center_of(pixel) - 40.5) * 0.1;
        assert_shows(shown[0], expected(DVec3::new(at.x, -at.y, 0.0)));
    }
}

#[test]
fn a_matt_surface_follows_lamberts_cosine() {
    for degrees in [0.0, 30.0, 60.0, 85.0, 120.0_f64] {
        let (mut scene, (sine, cosine)) = (wall(matt), libm::sincos(degrees.to_radians()));
        shine(&mut scene, LightKind::Directional, PI, [sine, 0.0, cosine]);
        assert_shows(middle(&scene)[0], cosine);
    }
}

#[test]
fn a_point_light_falls_with_the_square_of_distance() {
    for range in [None, Some(4.0)] {
        let mut scene = wall(matt);
        shine(&mut scene, LightKind::Point { range }, 3.0 * PI, [0.0, 0.0, 2.0]);
        assert_wall(&scene, |point| {
            let distance = point.distance(DVec3::Z * 2.0);
            let window = range.map_or(1.0, |range| (1.0 - (distance / range).powi(4)).max(0.0));
            3.0 * window * (2.0 / distance) / (distance * distance)
        });
    }
}

#[test]
fn a_spot_light_fades_between_its_two_cones() {
    let (mut scene, inner, outer) = (wall(matt), 0.4, 0.8);
    shine(&mut scene, LightKind::Spot { inner, outer, range: None }, 8.0 * PI, [0.0, 0.0, 3.0]);
    assert_wall(&scene, |point| {
        let cosine = 3.0 / point.distance(DVec3::Z * 3.0);
        let within =
            ((cosine - libm::cos(outer)) / (libm::cos(inner) - libm::cos(outer))).clamp(0.0, 1.0);
        8.0 * within * within * cosine.powi(3) / 9.0
    });
}

#[test]
fn ambient_light_shows_a_surfaces_own_color() {
    let mut scene = wall(|node| node.colored(Color::hex(0x3b82c4)));
    add(&mut scene, Node::light(Light::new(LightKind::Ambient, 1.0)));
    assert_eq!(middle(&scene), [0x3b, 0x82, 0xc4, 255]);
}

#[test]
fn a_hemisphere_light_is_sky_above_and_ground_below() {
    let mut scene = dark();
    let node = matt(shape(&mut scene, Shape::Sphere { radius: 1.0 }));
    add(&mut scene, node);
    add(
        &mut scene,
        Node::light(Light::new(LightKind::Hemisphere { ground: RED }, 1.0).colored(BLUE)),
    );
    front_on(&mut scene, 2.0);
    let picture = shoot(&scene, 41);
    for row in [3, 12, 20, 37] {
        let rise = f64::from(picture.normals().unwrap()[row * 41 + 20][1]);
        assert!((rise - (20.0 - row as f64) / 20.5).abs() < 0.003);
        let [red, _, blue, _] = picture.pixel(20, row as u32).unwrap();
        assert_shows(blue, 0.5 + 0.5 * rise);
        assert_shows(red, 0.5 - 0.5 * rise);
    }
}

#[test]
fn a_blinn_phong_highlight_is_a_power_of_the_half_angles_cosine() {
    let shading = Shading::BlinnPhong { specular: Color::WHITE, shininess: 30.0 };
    for angle in [0.0, 0.3, 0.7] {
        let mut scene = wall(|node| node.colored(Color::BLACK).made_of(Material::new(shading)));
        shine(&mut scene, LightKind::Directional, PI, [libm::sin(angle), 0.0, libm::cos(angle)]);
        assert_shows(middle(&scene)[0], libm::cos(angle / 2.0).powi(30) * libm::cos(angle));
    }
}

#[test]
fn metallic_roughness_matches_the_gltf_model() {
    for (metallic, roughness, angle) in
        [(0.0, 0.5, 0.0), (1.0, 0.6, 0.0), (0.0, 0.9, 0.5), (1.0, 0.7, 0.4), (0.5, 0.4, 0.3)]
    {
        let shading =
            Shading::MetallicRoughness { metallic: metallic as f32, roughness: roughness as f32 };
        let mut scene =
            wall(|node| node.colored(Color::linear(0.6, 0.6, 0.6)).made_of(Material::new(shading)));
        shine(&mut scene, LightKind::Directional, 1.0, [libm::sin(angle), 0.0, libm::cos(angle)]);

        let (light, half, a2): (f64, f64, f64) =
            (libm::cos(angle), libm::cos(angle / 2.0), f64::powi(roughness, 4));
        let facets = a2 / (PI * (half * half * (a2 - 1.0) + 1.0).powi(2));
        let visibility = 0.5 / (light + (a2 + (1.0 - a2) * light * light).sqrt());
        let fresnel = |straight_on: f64| straight_on + (1.0 - straight_on) * (1.0 - half).powi(5);
        let plastic = (1.0 - fresnel(0.04)) * 0.6 / PI + fresnel(0.04) * facets * visibility;
        let expected =
            (plastic * (1.0 - metallic) + fresnel(0.6) * facets * visibility * metallic) * light;
        // Masking is approximated, to within two steps here.
        assert!(
            (f64::from(middle(&scene)[0]) - srgb(expected)).abs() < 2.0,
            "{metallic} {roughness} {angle}"
        );
    }
}

/// The metallic-roughness BRDF as Appendix B of the glTF 2.0 specification gives it, for a grey
/// surface whose normal is +Z.
struct GltfBrdf {
    base_color: f64,
    metallic: f64,
    alpha: f64,
    light: DVec3,
    viewer: DVec3,
}

impl GltfBrdf {
    /// The height-correlated Smith term.
    fn visibility(&self) -> f64 {
        let (l, v, a2) = (self.light.z, self.viewer.z, self.alpha * self.alpha);
        0.5 / (l * (a2 + (1.0 - a2) * v * v).sqrt() + v * (a2 + (1.0 - a2) * l * l).sqrt())
    }

    /// Hammon's approximation to it, which the z-buffer uses.
    fn approximate_visibility(&self) -> f64 {
        let (l, v) = (self.light.z, self.viewer.z);
        0.5 / (2.0 * l * v * (1.0 - self.alpha) + (l + v) * self.alpha)
    }

    /// The radiance under a directional light of intensity 1.
    fn radiance(&self, visibility: f64) -> f64 {
        let (half, a2) = ((self.light + self.viewer).normalize(), self.alpha * self.alpha);
        let specular = visibility * a2 / (PI * (half.z * half.z * (a2 - 1.0) + 1.0).powi(2));
        let fresnel = |f0: f64| f0 + (1.0 - f0) * (1.0 - self.viewer.dot(half)).powi(5);
        let dielectric = (1.0 - fresnel(0.04)) * self.base_color / PI + fresnel(0.04) * specular;
        let metal = fresnel(self.base_color) * specular;
        (dielectric * (1.0 - self.metallic) + metal * self.metallic) * self.light.z
    }
}

/// Light and viewer are 60 to 85 degrees from the normal, on roughly opposite sides, where Fresnel
/// reflection matters. Each light is scaled so that the specification gives 0.6.
fn at_grazing_angles(check: impl Fn(u8, &GltfBrdf, f64)) {
    let direction = |tilt: f64, azimuth: f64| {
        DQuat::from_rotation_z(azimuth.to_radians())
            * DQuat::from_rotation_y(tilt.to_radians())
            * DVec3::Z
    };
    let angles = [
        (60.0, 60.0, 180.0),
        (75.0, 75.0, 180.0),
        (85.0, 85.0, 180.0),
        (80.0, 70.0, 170.0),
        (65.0, 82.0, 150.0),
    ];
    for (view_tilt, light_tilt, azimuth) in angles {
        for (metallic, roughness) in [0.0, 0.5, 1.0]
            .into_iter()
            .flat_map(|metallic| [0.2, 0.4, 0.7, 1.0].map(|roughness: f32| (metallic, roughness)))
        {
            let brdf = GltfBrdf {
                base_color: 0.25,
                metallic: f64::from(metallic),
                alpha: f64::from(roughness).powi(2),
                light: direction(light_tilt, azimuth),
                viewer: direction(view_tilt, 0.0),
            };
            let intensity = 0.6 / brdf.radiance(brdf.visibility());
            let material = Material::new(Shading::MetallicRoughness { metallic, roughness });
            let mut scene = dark();
            let wall = square(&mut scene, 9.0).colored(Color::linear(0.25, 0.25, 0.25));
            add(&mut scene, wall.made_of(material));
            let camera = Node::camera(Camera::orthographic(0.5));
            place(&mut scene, camera, (brdf.viewer * 10.0).into(), [0.0; 3]);
            shine(&mut scene, LightKind::Directional, intensity, brdf.light.into());
            check(shoot(&scene, 9).pixel(4, 4).unwrap()[0], &brdf, intensity);
        }
    }
}

#[test]
fn grazing_reflection_matches_gltf_with_hammons_visibility() {
    at_grazing_angles(|shown, brdf, intensity| {
        assert_shows(shown, intensity * brdf.radiance(brdf.approximate_visibility()));
    });
}

/// Hammon's term is never above Smith's. At these angles it is up to 23% below, which is 22 steps of
/// a byte, and at a roughness of 1 it is exact.
#[test]
fn grazing_reflection_is_within_a_quarter_of_the_exact_gltf_model() {
    at_grazing_angles(|shown, brdf, intensity| {
        let least = if brdf.alpha == 1.0 { 1.0 } else { 0.77 };
        let [low, high] =
            [least, 1.0].map(|share| srgb(intensity * brdf.radiance(share * brdf.visibility())));
        assert!((low - 0.6..=high + 0.6).contains(&shown.into()), "{shown}: {low} to {high}");
    });
}

#[test]
fn points_with_normals_are_lit_as_a_matt_wall_is() {
    let spot = LightKind::Spot { inner: 0.3, outer: 0.9, range: Some(6.0) };
    let sky = LightKind::Hemisphere { ground: RED };
    for kind in [spot, sky, LightKind::Point { range: None }, LightKind::Directional] {
        let pixels = [[40, 40], [50, 35], [22, 48], [61, 60]];
        let positions = pixels.map(|pixel| {
            let at = ((center_of(pixel) - 40.5) * 0.1).as_vec2();
            glam::Vec3::new(at.x, -at.y, 0.0)
        });
        let cloud =
            MeshBuilder::new(positions.into()).normals(vec![glam::Vec3::Z; 4]).points(0..4).build();
        let mut dots = dark();
        let mesh = dots.add_mesh(cloud.unwrap()).unwrap();
        add(&mut dots, matt(Node::mesh(mesh)));
        front_on(&mut dots, 8.1);
        let [dots, wall] = [dots, wall(matt)].map(|mut scene| {
            scene.settings.exposure = if kind == spot { 3.0 } else { -0.5 };
            shine(&mut scene, kind, 2.0, [0.5, 1.0, 3.0]);
            shoot(&scene, 81)
        });
        for [x, y] in pixels {
            let [dot, wall] = [&dots, &wall].map(|picture| picture.pixel(x, y).unwrap()[1]);
            assert!(wall > 0 && dot.abs_diff(wall) <= 1, "{kind:?}: {dot} is not {wall}");
        }
    }
}

#[test]
fn every_unlit_color_comes_out_as_typed() {
    let mut scene = dark();
    (scene.settings.exposure, scene.settings.tone_map) = (2.0, ToneMap::Filmic);
    let color =
        |[x, y]: [u32; 2]| [(y * 16 + x) as u8, !(y * 16 + x) as u8, (x * 16 + y) as u8, 255];
    let tile = square(&mut scene, 1.0);
    for pixel in grid(Size::new(16, 16)) {
        let at = center_of(pixel) - 8.0;
        add(
            &mut scene,
            unlit(tile.clone(), Color::from_srgb8(color(pixel))).translated([at.x, -at.y, 0.0]),
        );
    }
    front_on(&mut scene, 16.0);
    for samples in [Samples::One, Samples::Four] {
        let picture = shoot_with(&scene, &RenderOptions::new(16, 16), with_data(samples));
        assert!(grid(picture.size()).map(color).eq(picture.pixels().iter().copied()));
    }
}

#[test]
fn exposure_and_tone_maps_follow_their_curves() {
    let neutral = 1.0 - 0.24 * 0.24 / (1.96 + 0.24 - 0.76);
    for (tone_map, stops, expected) in [
        (ToneMap::Clamp, -1.0, 0.25),
        (ToneMap::Clamp, 2.0, 1.0),
        (ToneMap::Reinhard, 2.0, 2.0 / 3.0),
        (ToneMap::Neutral, 0.0, 0.46),
        (ToneMap::Neutral, 2.0, neutral),
    ] {
        let mut scene = wall(matt);
        add(&mut scene, Node::light(Light::new(LightKind::Ambient, 0.5)));
        (scene.settings.tone_map, scene.settings.exposure) = (tone_map, stops);
        assert_shows(middle(&scene)[0], expected);
    }
}

#[test]
fn emission_needs_no_light() {
    let mut material = Material::default();
    material.emissive = Color::linear(0.25, 0.0, 2.0);
    let mut scene = wall(|node| node.made_of(material));
    add(&mut scene, Node::light(Light::new(LightKind::Ambient, 0.0)));
    assert_eq!(middle(&scene), [137, 0, 255, 255]);
}

#[test]
fn the_default_rig_tells_the_faces_of_a_box_apart_even_in_metal() {
    for metallic in [0.0, 1.0] {
        let mut scene = Scene::new();
        let node = cube(&mut scene)
            .made_of(Material::new(Shading::MetallicRoughness { metallic, roughness: 0.4 }));
        add(&mut scene, node);
        let picture = shoot_with(
            &scene,
            &RenderOptions::new(100, 100).with_camera(Framing::ISOMETRIC),
            with_data(Samples::One),
        );
        let mut faces =
            [[50, 25], [30, 60], [70, 60]].map(|[x, y]| picture.pixel(x, y).unwrap()[1]);
        faces.sort_unstable();
        assert!(
            faces[0] > 60 && faces[1] - faces[0] >= 8 && faces[2] - faces[1] >= 8 && faces[2] < 245,
            "{faces:?}"
        );
    }
}

#[test]
fn the_default_rig_tells_the_faces_of_a_box_apart_in_slanted_views() {
    let mut scene = Scene::new();
    let node = cube(&mut scene);
    add(&mut scene, node);
    for framing in [Framing::CAVALIER, Framing::CABINET, Framing::ONE_POINT] {
        let options = RenderOptions::new(60, 60).with_camera(framing);
        let picture = shoot_with(&scene, &options, with_data(Samples::One));
        let projector = options.shots(&scene).unwrap()[0].projector;
        let mut faces = DVec3::AXES.map(|normal| {
            let at = projector.project(normal * 0.5).unwrap().position;
            picture.pixel(at.x as u32, at.y as u32).unwrap()[1]
        });
        faces.sort_unstable();
        assert!(faces[0] > 60 && faces.array_windows().all(|[a, b]| b - a >= 8), "{faces:?}");
    }
}

#[test]
fn lighting_is_the_same_under_an_oblique_view() {
    let mut scene = dark();
    let node = matt(cube(&mut scene));
    add(&mut scene, node);
    shine(&mut scene, LightKind::Directional, PI, [2.0, 3.0, 6.0]);
    let picture = shoot_with(
        &scene,
        &RenderOptions::new(100, 100).with_camera(Framing::CAVALIER),
        with_data(Samples::One),
    );
    for ([x, y], cosine) in [([30, 70], 6.0 / 7.0), ([50, 20], 3.0 / 7.0), ([80, 50], 2.0 / 7.0)] {
        assert_shows(picture.pixel(x, y).unwrap()[0], cosine);
    }
}

#[test]
fn flat_shading_gives_each_facet_its_own_normal() {
    let mut scene = dark();
    let mesh = scene.add_shape_within(Shape::Cylinder { radius: 1.0, height: 3.0 }, 0.1).unwrap();
    let id = add(&mut scene, Node::mesh(mesh).rotated(DQuat::from_rotation_y(0.1)));
    front_on(&mut scene, 1.5);
    let distinct = |scene: &Scene| {
        shoot(scene, 60).normals().unwrap()[..60]
            .chunk_by(|a, b| (a[0] - b[0]).abs() < 1e-5)
            .count()
    };
    assert_eq!(distinct(&scene), 60);
    scene.edit(id, |node| node.attributes.normals = Some(Normals::Flat)).unwrap();
    assert!((2..8).contains(&distinct(&scene)));
}

#[test]
fn depth_cueing_fades_to_the_background_on_both_backends() {
    let cue = DepthCue::new(9.0, 13.0).with_intensities(0.9, 0.1);
    for (depth, kept) in [(5.0, 0.9), (10.0, 0.7), (12.0, 0.3), (20.0, 0.1)] {
        let mut scene = dark();
        scene.settings.background = BLUE;
        scene
            .edit(scene.root(), |root| {
                root.attributes = Attributes::default().with_depth_cue(cue).with_line_color(RED)
            })
            .unwrap();
        let node = unlit(square(&mut scene, 1.0), RED).translated([0.0, 0.0, 10.0 - depth]);
        add(&mut scene, node);
        front_on(&mut scene, 2.0);
        let inked =
            draw(&scene, &RenderOptions::new(81, 81)).unwrap().strokes().next().unwrap().ink.color;
        for [red, _, blue, _] in [middle(&scene), inked.to_srgb8()] {
            assert_shows(red, kept);
            assert_shows(blue, 1.0 - kept);
        }
    }
}

#[test]
fn triangles_smaller_than_pixels_follow_lamberts_law_from_inside_and_out() {
    let towards_lamp = glam::Vec3::new(0.3, 0.5, 0.8).normalize();
    for case in 0..8 {
        let (is_parallel, is_inside, is_flat) = (case & 1 > 0, case & 2 > 0, case & 4 > 0);
        let mut scene = dark();
        let ball = Node::mesh(scene.add_shape_within(Shape::Sphere { radius: 1.0 }, 4e-4).unwrap());
        let mut ball = matt(ball).scaled([-1.2, 1.0, 0.7]);
        ball.attributes.faces = is_inside.then_some(Faces::Back);
        ball.attributes.normals = is_flat.then_some(Normals::Flat);
        add(&mut scene, ball);
        let sun = Node::light(Light::new(LightKind::Directional, std::f32::consts::PI));
        place(&mut scene, sun, towards_lamp.as_dvec3().into(), [0.0; 3]);
        if is_parallel {
            front_on(&mut scene, 2.5);
        } else {
            perspective(&mut scene, 35.0, [0.0, 0.0, 4.0], [0.0; 3]);
        }

        // The normals that are kept come from planes, and the colours straight from the mesh.
        let picture = shoot(&scene, 48);
        assert!(covered(&picture) > 1000);
        for (pixel, &normal) in picture.pixels().iter().zip(picture.normals().unwrap()) {
            assert_shows(pixel[0], towards_lamp.dot(normal.into()).into());
        }
    }
}
