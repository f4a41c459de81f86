//! Interpolation for micro-triangles, which are no larger than a few pixels.
//!
//! Attribute planes pay off only if many pixels use them. Here each would serve one or none, so
//! each lane fetches the corners of its own triangle, and computes its pixel's barycentric
//! coordinates.

use fearless_simd::prelude::*;
use glam::{Vec3, Vec4};
use hither_mesh::internal::cluster::{Cluster, LANES};

use super::barycentric::{geometric_normals, winding_sign};
use super::fragments::Fragments;
use super::planes::{DrawUniforms, TileAttributes, visible_index};
use super::surface::Surface;
use crate::lanes::{
    EachLane, Floats, Ints, Mask, Vectors, bits, floats, fma, kernel, mask, outlined,
};
use crate::permute::permute;
use crate::project::Corners;

impl TileAttributes<'_> {
    /// Interpolates those of the `pending` lanes that share the first one's program, which must
    /// need nothing but a normal.
    pub(super) fn interpolate_micro<S: Simd>(
        &mut self,
        fragments: &Fragments<S>,
        mut pending: u16,
        surface: &mut Surface<S>,
    ) {
        let (simd, ids) = (fragments.ids.simd, fragments.ids);
        kernel!(simd, {
            let (pass, drawn) = (self.pass, self.drawn);
            let program = self.first_of(fragments, pending).program;
            (surface.lanes, surface.is_unit) = (0, false);
            surface.towards_viewer = self.view.towards_viewer(fragments.x, fragments.y);
            // Once for each draw.
            while pending != 0 {
                let first = self.first_of(fragments, pending);
                let (uniforms, clusters) =
                    (self.uniforms(first), pass.frame.draws[first.draw as usize].mesh.clusters());
                let (none, all_normals) =
                    (Vectors::splat(simd, Vec3::ZERO), uniforms.normals(clusters));
                let (mut corners, mut normals) = (Corners([none; 3]), Corners([none; 3]));
                let (mut lanes, mut unseen) = (0, pending);
                while let Some(lane) = EachLane(unseen).next() {
                    let same = (ids >> LANES.ilog2()).simd_eq(ids[lane] >> LANES.ilog2());
                    let visible = &drawn[visible_index(ids[lane])];
                    unseen &= !bits(same);
                    if visible.ordinal == first.ordinal {
                        lanes |= bits(same);
                        gather_corners(
                            &mut corners,
                            &clusters.clusters()[visible.cluster as usize],
                            ids,
                            same,
                        );
                        if let Some(given) = all_normals.get(visible.cluster as usize) {
                            gather_corners(&mut normals, given, ids, same);
                        }
                    }
                }
                pending &= !lanes;
                if first.program == program {
                    let weights = weights(uniforms, &corners, fragments, pass.screen.perspective);
                    let normals = (!all_normals.is_empty()).then_some(&normals);
                    let normal = normal_at(uniforms, &corners, normals, weights);
                    let (taken, [r, g, b, a]) = (mask(simd, lanes), uniforms.color);
                    let color = Vectors::splat(simd, Vec3::new(r, g, b));
                    surface.normal = Vectors::select(taken, normal, surface.normal);
                    surface.color = Vectors::select(taken, color, surface.color);
                    surface.alpha = taken.select(floats(simd, a), surface.alpha);
                    surface.lanes |= lanes;
                }
            }
        })
    }
}

/// Gives each of the `wanted` lanes the corners of the triangle that its id names.
#[cfg_attr(optimized, inline(always))]
fn gather_corners<S: Simd>(
    corners: &mut Corners<S>,
    cluster: &Cluster,
    ids: Ints<S>,
    wanted: Mask<S>,
) {
    outlined!(ids.simd, {
        for (corner, [x, y, z]) in corners.0.iter_mut().zip(&cluster.corners) {
            let picked = Vectors { x: permute(x, ids), y: permute(y, ids), z: permute(z, ids) };
            *corner = Vectors::select(wanted, picked, *corner);
        }
    })
}

/// The values at each fragment of the three planes of
/// [`Barycentrics`](super::barycentric::Barycentrics), up to a positive factor.
#[cfg_attr(optimized, inline(always))]
fn weights<S: Simd>(
    uniforms: &DrawUniforms,
    &Corners([a, b, c]): &Corners<S>,
    fragments: &Fragments<S>,
    perspective: bool,
) -> Vectors<S> {
    let [across, down, depth] = uniforms.rows;
    let divisor = if perspective { depth } else { Vec4::W };
    // Any scale gives the same ratios. This one keeps the products in range in any scene.
    let scale = uniforms.scale / across.abs().max(down.abs()).truncate().max_element();
    let (simd, u, v) = (a.x.simd, b - a, c - a);

    // The view ray is where two planes meet, so the triangle's distances from those give its
    // weights.
    let mut distances = [a; 2];
    for (distance, (row, at)) in
        distances.iter_mut().zip([(across, fragments.x), (down, fragments.y)])
    {
        let (row, divisor) = (row * scale, divisor * scale);
        let gradient = Vectors::splat(simd, -divisor.truncate())
            .mul_add(at, Vectors::splat(simd, row.truncate()));
        let origin = gradient.dot(a) + fma(at, -divisor.w, row.w);
        *distance = Vectors { x: origin, y: gradient.dot(u), z: gradient.dot(v) };
    }
    distances[0].cross(distances[1])
}

/// The normal in eye space, on the side that is seen, not normalised.
#[cfg_attr(optimized, inline(always))]
fn normal_at<S: Simd>(
    uniforms: &DrawUniforms,
    corners: &Corners<S>,
    given: Option<&Corners<S>>,
    Vectors { x: whole, y: second, z: third }: Vectors<S>,
) -> Vectors<S> {
    let (simd, geometric) = (whole.simd, geometric_normals(corners, uniforms.scale));
    let Some(given @ &Corners([p, q, r])) = given else {
        let side: Floats<S> = whole.simd_lt(0.0).select(floats(simd, 1.0), floats(simd, -1.0));
        return geometric.transform_vectors(&uniforms.normal_rows) * side;
    };
    let mixed = (r - p).mul_add(third, (q - p).mul_add(second, p * whole));
    mixed.transform_vectors(&uniforms.normal_rows) * -winding_sign(given, geometric)
}
