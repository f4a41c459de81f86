//! Seeded scenes.

use fastrand::Rng;
use hither::glam::{DQuat, DVec3};
use hither::*;

use crate::stage::*;

pub(crate) fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

pub(crate) fn point(rng: &mut Rng, reach: f64) -> DVec3 {
    DVec3::from([(); 3].map(|()| between(rng, -reach, reach)))
}

fn color(rng: &mut Rng) -> Color {
    Color::linear(rng.f32(), rng.f32(), rng.f32())
}

fn transform(rng: &mut Rng) -> Transform {
    let mirror = DVec3::new(if rng.u8(..4) == 0 { -1.0 } else { 1.0 }, 1.0, 1.0);
    Transform::Trs(Trs {
        translation: point(rng, 2.5),
        rotation: DQuat::from_scaled_axis(point(rng, 3.0)),
        scale: (point(rng, 0.5) + 0.8) * mirror,
    })
}

/// A hierarchy of opaque shapes, some mirrored, one-sided or instanced, and a camera that may stand
/// among them with planes that cut through them.
pub(crate) fn solids(seed: u64) -> Scene {
    let (mut scene, rng) = (Scene::new(), &mut Rng::with_seed(seed));
    let shapes = [
        (Shape::Box { size: DVec3::new(1.5, 1.0, 2.0) }, 1.0),
        (Shape::Sphere { radius: 0.9 }, 0.01),
        (Shape::Torus { major_radius: 0.8, minor_radius: 0.25 }, 0.02),
        (Shape::Cylinder { radius: 0.3, height: 3.0 }, 0.01),
        (Shape::Plane { size: [7.0, 4.0].into() }, 1.0),
    ];
    let meshes = shapes.map(|(shape, tolerance)| scene.add_shape_within(shape, tolerance).unwrap());
    let pair = scene.define("pair", Node::mesh(meshes[0])).unwrap();
    scene.insert(pair.root(), Node::mesh(meshes[2]).transformed(transform(rng))).unwrap();

    let mut parents = vec![scene.root(); 6];
    for _ in 0..14 {
        let node =
            meshes.get(rng.usize(..6)).map_or(Node::instance(pair), |&mesh| Node::mesh(mesh));
        let faces = [Faces::Both, Faces::Front, Faces::Front, Faces::Back][rng.usize(..4)];
        let look = Attributes::default().with_color(color(rng)).with_faces(faces);
        let parent = parents[rng.usize(..parents.len())];
        parents.push(
            scene.insert(parent, node.transformed(transform(rng)).with_attributes(look)).unwrap(),
        );
    }

    let planes = DepthLimits::between(between(rng, 0.1, 2.0), between(rng, 6.0, 12.0));
    let depth = if rng.bool() { planes } else { DepthLimits::FITTED };
    let camera = match seed % 4 {
        0 => Camera::Oblique { height: 7.0, obliquity: Obliquity::CABINET, depth },
        _ => Camera::Perspective { fov: between(rng, 0.5, 1.8), depth },
    };
    place(&mut scene, Node::camera(camera), point(rng, 5.0).into(), point(rng, 1.0).into());
    scene
}

fn noise(rng: &mut Rng) -> TextureMap {
    let size = Size::new(rng.u32(1..40), rng.u32(1..40));
    let mut map = TextureMap::new(
        Texture::new(size, (0..size.area() * 4).map(|_| rng.u8(..)).collect()).unwrap(),
    );
    map.sampler.wrap_u = [Wrap::Repeat, Wrap::Mirror, Wrap::Clamp][rng.usize(..3)];
    map.sampler.magnify = [Filter::Linear, Filter::Nearest][rng.usize(..2)];
    map.transform = glam::Affine2::from_scale_angle_translation(
        [3.0, 2.0].into(),
        rng.f32(),
        [0.3, -0.7].into(),
    );
    map
}

pub(crate) fn material(rng: &mut Rng) -> Material {
    let mut material = Material::new(match rng.u8(..4) {
        0 => Shading::Unlit,
        1 => Shading::BlinnPhong { specular: color(rng), shininess: rng.f32() * 200.0 },
        _ => Shading::MetallicRoughness { metallic: rng.f32(), roughness: rng.f32() },
    });
    material.alpha =
        [AlphaMode::Opaque, AlphaMode::Opaque, AlphaMode::Blend, AlphaMode::Mask { cutoff: 0.4 }]
            [rng.usize(..4)];
    material.emissive = Color::linear(0.1, 0.0, 0.05);
    let MaterialMaps { base_color, metallic_roughness, normal, occlusion, emissive, .. } =
        &mut material.maps;
    for slot in [base_color, metallic_roughness, normal, occlusion, emissive] {
        *slot = rng.bool().then(|| noise(rng));
    }
    material
}

/// [`solids`], with every feature of shading somewhere in it.
pub(crate) fn everything(seed: u64) -> Scene {
    let (mut scene, rng) = (solids(seed), &mut Rng::with_seed(!seed));
    for id in scene.subtree(scene.root()).unwrap().skip(1).collect::<Vec<_>>() {
        let cue = DepthCue::new(2.0, 9.0).with_intensities(1.0, 0.2);
        let look = match rng.u8(..7) {
            0 => Attributes::default().with_opacity(0.5),
            1 => Attributes::default().with_edges(true),
            2 => Attributes::default().with_depth_cue(cue).with_normals(Normals::Flat),
            _ => Attributes::default().with_material(material(rng)),
        };
        scene.edit(id, |node| node.attributes = look.or(&node.attributes)).unwrap();
    }
    for strokes in [
        Shape::Axes { length: 4.0 },
        Shape::Points { points: (0..40).map(|_| point(rng, 4.0)).collect() },
    ] {
        let node = shape(&mut scene, strokes);
        add(&mut scene, node);
    }
    let spot = LightKind::Spot { inner: 0.3, outer: 0.9, range: Some(30.0) };
    let lights = [
        (LightKind::Directional, 2.0),
        (spot, 60.0),
        (LightKind::Point { range: None }, 9.0),
        (LightKind::Ambient, 0.1),
    ];
    for (kind, intensity) in lights.into_iter().filter(|_| !seed.is_multiple_of(3)) {
        place(
            &mut scene,
            Node::light(Light::new(kind, intensity)),
            point(rng, 6.0).into(),
            [0.0; 3],
        );
    }
    let settings = &mut scene.settings;
    (settings.shadows, settings.ambient_occlusion) = (rng.bool(), rng.bool());
    settings.tone_map =
        [ToneMap::Clamp, ToneMap::Neutral, ToneMap::Reinhard, ToneMap::Filmic][rng.usize(..4)];
    settings.background = color(rng).with_alpha(rng.f32());
    scene
}
