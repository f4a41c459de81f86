//! A brute-force ray caster, which shares nothing with the rasteriser, and the tests against it.

use hither::glam::{DVec2, DVec3};
use hither::*;

use crate::random;
use crate::stage::*;

/// A triangle in the world, counter-clockwise from its front.
pub(crate) struct Facet {
    corners: [DVec3; 3],
    normals: [DVec3; 3],
    faces: Faces,
    id: u32,
}

pub(crate) struct Strike {
    pub point: DVec3,
    /// The smooth normal on the side that was struck.
    pub normal: DVec3,
    pub id: u32,
    distance: f64,
}

pub(crate) fn facets(scene: &Scene) -> Vec<Facet> {
    let mut facets = Vec::new();
    let walked = scene.walk((), |visit, ()| {
        let world = visit.world_transform();
        let (for_normals, mirrored) =
            (world.matrix3.inverse().transpose(), world.matrix3.determinant() < 0.0);
        for Piece { mesh, look, .. } in visit.pieces() {
            facets.extend(mesh.triangles().iter().map(|&[a, b, c]| {
                let triangle = if mirrored { [a, c, b] } else { [a, b, c] };
                Facet {
                    corners: mesh.corners(triangle).map(|p| world.transform_point3(p.into())),
                    normals: triangle
                        .map(|v| for_normals * mesh.normals().unwrap()[v as usize].as_dvec3()),
                    faces: look.faces(),
                    id: visit.index() as u32 + 1,
                }
            }));
        }
        Some(())
    });
    walked.unwrap();
    facets
}

/// The first facet along a ray, by Cramer's rule.
pub(crate) fn cast(facets: &[Facet], ray: Ray) -> Option<Strike> {
    let strikes = facets.iter().filter_map(|Facet { corners: [a, b, c], normals, faces, id }| {
        let (u, v, offset) = (*b - *a, *c - *a, ray.origin - *a);
        let facing = -u.cross(v).dot(ray.direction);
        let swept = offset.cross(ray.direction);
        let (s, t) = (v.dot(swept) / facing, -u.dot(swept) / facing);
        let distance = offset.dot(u.cross(v)) / facing;
        let is_shown = *faces != if facing > 0.0 { Faces::Back } else { Faces::Front };
        (is_shown && s >= 0.0 && t >= 0.0 && s + t <= 1.0 && distance > 0.0).then(|| Strike {
            point: ray.origin + ray.direction * distance,
            normal: (normals[0] * (1.0 - s - t) + normals[1] * s + normals[2] * t).normalize()
                * facing.signum(),
            id: *id,
            distance,
        })
    });
    strikes.min_by(|a, b| a.distance.total_cmp(&b.distance))
}

#[test]
fn depth_ids_and_normals_agree_with_cast_rays() {
    /// Snapping moves an edge by less than this, in pixels.
    const NUDGE: f64 = 0.01;
    let mut struck = 0;
    for seed in 0..20 {
        let (scene, options) = (random::solids(seed), RenderOptions::new(150, 90));
        let samples = if seed % 2 == 0 { Samples::One } else { Samples::Four };
        let picture = shoot_with(&scene, &options, with_data(samples));
        let (facets, projector) = (facets(&scene), projector(&scene, options.size));
        let eye_from_world = projector.volume().world_from_eye.inverse();

        for (index, pixel) in grid(options.size).enumerate().step_by(7) {
            let (id, depth) =
                (picture.ids().unwrap()[index], f64::from(picture.depth().unwrap()[index]));
            let normal = glam::Vec3::from(picture.normals().unwrap()[index]).as_dvec3();
            let agrees = |nudge: DVec2| {
                let strike = cast(&facets, projector.ray(center_of(pixel) + nudge * NUDGE));
                let depth_of = |strike: &Strike| -eye_from_world.transform_point3(strike.point).z;
                match strike.filter(|strike| depth_of(strike) <= projector.far()) {
                    None => id == 0 && depth == 0.0,
                    Some(strike) => {
                        let slack = if nudge == DVec2::ZERO { 1.0 } else { 100.0 };
                        id == strike.id
                            && (depth - depth_of(&strike)).abs() < 1e-4 * slack
                            && normal.distance(eye_from_world.matrix3 * strike.normal)
                                < 2e-3 * slack
                    }
                }
            };
            let nudges = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
            assert!(
                agrees(DVec2::ZERO) || nudges.into_iter().any(agrees),
                "seed {seed}, pixel {pixel:?}"
            );
            struck += usize::from(agrees(DVec2::ZERO) && id != 0);
        }
    }
    assert!(struck > 10_000, "only {struck} pixels agreed closely");
}
