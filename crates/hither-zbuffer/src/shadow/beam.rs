//! Packet tracing, for shadow rays that start close together and end at one light.
//!
//! In *beam space* the first ray is the +z axis. Seen from the light, every ray is a point and a
//! triangle is a triangle, so the test for a hit is the rasteriser's own: three edge functions.

use fearless_simd::prelude::*;
use glam::{Affine3A, Mat3A, Vec3, Vec3A, Vec4};
use hither_mesh::internal::cluster::{Clusters, Subtree};
use hither_render::internal::alpha::untextured_alpha;
use hither_render::internal::light::LightSource;
use hither_render::internal::texture::TexCoords;

use super::bvh::Shaft;
use super::{Caster, MOST_SAMPLES};
use crate::lanes::{EachLane, Floats, Mask, Vectors, bits, floats, kernel, outlined};
use crate::prepare::Alpha;
use crate::project::{Corners, rows_of};
use crate::texture::TextureLookup;

/// A bound on the error of a corner's position, as a fraction of its largest coordinate. A ray
/// must start farther than that from a triangle's plane to be stopped by it.
const ROUNDING: f32 = 4.0 * f32::EPSILON;

/// Sixteen rays. Each passes through (x, y, 0), and starts at the height z.
#[derive(Clone, Copy)]
struct RayPacket<S: Simd> {
    at: Vectors<S>,
    /// The transmittance so far; zero in a lane that has no ray.
    light: Floats<S>,
}

pub(super) struct Beam<S: Simd> {
    beam_from_eye: Affine3A,
    /// The distance to the light, which may be infinite.
    length: f32,
    packets: [RayPacket<S>; MOST_SAMPLES],
    count: usize,
    /// The corners of a box that holds every ray.
    min: Vec3,
    max: Vec3,
}

/// The caster whose BVH the beam is traversing.
struct CasterTraversal<'a> {
    caster: &'a Caster<'a>,
    clusters: &'a Clusters,
    rows: [Vec4; 3],
    radii: [Vec4; 3],
}

impl<S: Simd> Beam<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(simd: S, start: Vec3, source: LightSource) -> Self {
        let (axis, length) = match source {
            LightSource::Towards(direction) => (direction, f32::INFINITY),
            LightSource::At(position) => {
                ((position - start).normalize_or(Vec3::Z), position.distance(start))
            }
        };
        let (x, y) = axis.any_orthonormal_pair();
        let turn = Mat3A::from_cols(x.into(), y.into(), axis.into()).transpose();
        let beam_from_eye = Affine3A { matrix3: turn, translation: turn * -Vec3A::from(start) };
        let empty = RayPacket { at: Vectors::splat(simd, Vec3::ZERO), light: floats(simd, 0.0) };
        let (min, max) = (Vec3::ZERO, Vec3::ZERO.with_z(length));
        Self { beam_from_eye, length, packets: [empty; MOST_SAMPLES], count: 0, min, max }
    }

    /// Adds the `wanted` rays, which start at the given offsets from the first.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn add(&mut self, offsets: Vectors<S>, wanted: Mask<S>) {
        if !wanted.any_true() {
            return;
        }
        let (simd, turn) = (wanted.token(), self.beam_from_eye.matrix3);
        let offsets = Vectors::select(wanted, offsets, Vectors::splat(simd, Vec3::ZERO));
        let start = offsets.transform_vectors(&[0, 1, 2].map(|axis| turn.row(axis).extend(0.0)));
        let widening = 1.0 / (1.0 - start.z / self.length.max(f32::MIN_POSITIVE)).max(1e-3);
        let at = Vectors { x: start.x * widening, y: start.y * widening, z: start.z };
        let (low, high) = (at.min(start), at.max(start));
        self.min =
            self.min.min(Vec3::new(low.x.reduce_min(), low.y.reduce_min(), low.z.reduce_min()));
        self.max = self.max.max(Vec3::new(high.x.reduce_max(), high.y.reduce_max(), 0.0));
        self.packets[self.count] =
            RayPacket { at, light: wanted.select(floats(simd, 1.0), floats(simd, 0.0)) };
        self.count += 1;
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn shaft(&self) -> Shaft {
        let (beam_from_eye, spread) = (self.beam_from_eye, self.beam_from_eye.matrix3.abs());
        Shaft { beam_from_eye, spread, min: self.min.into(), max: self.max.into() }
    }

    /// The light that gets through, summed in each lane.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn light(&self) -> Floats<S> {
        let mut sum = self.packets[0].light;
        for packet in self.packets.iter().take(self.count).skip(1) {
            sum += packet.light;
        }
        sum
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn is_dark(&self) -> bool {
        !self.light().simd_gt(0.0).any_true()
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn pass_through(&mut self, simd: S, caster: &Caster) {
        let rows = rows_of(&(self.beam_from_eye * caster.eye_from_local).as_daffine3());
        let radii = rows.map(|row| row.abs().with_w(row.w.abs() * ROUNDING));
        let mesh = CasterTraversal { caster, clusters: caster.draw.mesh.clusters(), rows, radii };
        if let Some(root) = mesh.clusters.root() {
            self.descend(simd, &mesh, root);
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn meets(&self, low: Vectors<S>, high: Vectors<S>) -> u16 {
        outlined!(low.x.simd, {
            let (min, max) = (self.min, self.max);
            bits(
                (high.x.simd_ge(min.x) & high.y.simd_ge(min.y) & high.z.simd_ge(min.z))
                    & (low.x.simd_le(max.x) & low.y.simd_le(max.y) & low.z.simd_le(max.z)),
            )
        })
    }

    fn descend(&mut self, simd: S, mesh: &CasterTraversal, subtree: Subtree) {
        kernel!(simd, {
            let occupied = mesh.clusters.occupied(subtree);
            let Some(branch) = mesh.clusters.branch(subtree) else {
                let index = subtree.index as usize;
                let corners = Corners::new(simd, &mesh.rows, &mesh.clusters.clusters()[index]);
                let [a, b, c] = corners.0;
                for lane in EachLane(occupied & self.meets(a.min(b).min(c), a.max(b).max(c))) {
                    let vertices = || {
                        mesh.clusters.sources()[index].vertices.map(|lanes| lanes[lane] as usize)
                    };
                    let alpha = mesh.caster.alpha.as_ref().map(|alpha| (alpha, vertices()));
                    self.intersect(simd, corners.lane(lane), mesh.caster, alpha);
                }
                return;
            };
            let center = Vectors::load(simd, &branch.center).transformed(&mesh.rows);
            let radius = Vectors::load(simd, &branch.half_size).transformed(&mesh.radii);
            for lane in EachLane(occupied & self.meets(center - radius, center + radius)) {
                self.descend(simd, mesh, subtree.child(lane as u32));
                if self.is_dark() {
                    return;
                }
            }
        })
    }

    /// Attenuates the rays that pass through one triangle.
    #[cfg_attr(optimized, inline(always))]
    fn intersect(
        &mut self,
        simd: S,
        corners: [Vec3; 3],
        caster: &Caster,
        alpha: Option<(&Alpha, [usize; 3])>,
    ) {
        let [a, b, c] = corners;
        let normal = (b - a).cross(c - a);
        let size = a.abs().max(b.abs()).max(c.abs()).max_element();
        let tolerance = size * ROUNDING * normal.abs().element_sum() / normal.z.abs();
        // Homogeneous, as the light sees them. Neighbours get exactly opposite functions for the
        // edge that they share, so no ray slips between them.
        let [p, q, r] = corners.map(|corner| corner.with_z(1.0 - corner.z / self.length));
        let edges = [q.cross(r), r.cross(p), p.cross(q)];

        for RayPacket { at, light } in &mut self.packets[..self.count] {
            let mut weights = [at.x; 3];
            let (mut all_positive, mut all_negative) = (light.simd_gt(0.0), light.simd_gt(0.0));
            for (weight, edge) in weights.iter_mut().zip(edges) {
                *weight = at.x * edge.x + at.y * edge.y + edge.z;
                all_positive &= weight.simd_ge(0.0);
                all_negative &= weight.simd_le(0.0);
            }
            let within = all_positive | all_negative;
            if !within.any_true() {
                continue;
            }
            let scale = 1.0 / (weights[0] + weights[1] + weights[2]);
            let weights = Vectors { x: weights[0], y: weights[1], z: weights[2] } * scale;
            let height = weights.dot_vec3(Vec3::new(a.z, b.z, c.z));
            let hit = within & height.simd_gt(at.z + tolerance) & height.simd_lt(self.length);
            let passing = match alpha {
                Some((alpha, vertices)) => {
                    *light * (1.0 - coverage(simd, caster, alpha, vertices, &weights))
                }
                None => floats(simd, 0.0),
            };
            *light = hit.select(passing, *light);
        }
    }
}

/// How much light a translucent triangle stops, at points with the given barycentric weights.
fn coverage<S: Simd>(
    simd: S,
    caster: &Caster,
    alpha: &Alpha,
    vertices: [usize; 3],
    weights: &Vectors<S>,
) -> Floats<S> {
    kernel!(simd, {
        let (draw, weights) = (&caster.draw, weights.to_array());
        let mut value = untextured_alpha(draw, vertices, weights);
        if let Some(map) = &alpha.map
            && let Some(uvs) = draw.mesh.uvs(map.uv_set)
        {
            let mut lookup = TextureLookup::blank(simd);
            lookup.address(map, &TexCoords::at(uvs, vertices, weights), Mask::splat(simd, true));
            lookup.fetch(map);
            value *= lookup.filter(map).x;
        }
        alpha.rule.coverage(value)
    })
}
