//! The first stage: from a patch's planes to a [`Surface`].

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_scene::Shading;

use super::fragments::Fragments;
use super::patch::{Member, Row, TilePatches};
use super::surface::{Footing, Surface};
use crate::lanes::{Floats, Vectors, bits, floats, kernel, mask};
use crate::prepare::Program;
use crate::texture::Coordinates;

/// Reads, for each of some lanes, the rows of that lane's triangle.
pub(super) struct Interpolator<'a, S: Simd> {
    rows: &'a [Row],
    members: &'a [Member],
    program: &'a Program,
    fragments: &'a Fragments<'a, S>,
    lanes: u16,
    /// The triangle's lane in its patch, if they are all the same triangle.
    only: Option<usize>,
}

impl<'a, S: Simd> Interpolator<'a, S> {
    /// Takes those of the `pending` lanes, which must not be none, that have the first's program.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(
        patches: &'a mut TilePatches,
        fragments: &'a Fragments<S>,
        pending: u16,
    ) -> Self {
        let (ids, programs) = (fragments.ids, &patches.job.prepared.programs);
        let lanes = patches.group(ids, pending);
        let (rows, members) = patches.latest_group();
        let first = ids[pending.trailing_zeros() as usize % 16];
        let only = (bits(ids.simd_eq(first)) == lanes).then_some(first as usize % 16);
        Self { rows, members, program: &programs[members[0].patch.program], fragments, lanes, only }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn lanes(&self) -> u16 {
        self.lanes
    }

    /// `N` runs of three rows, from the given one of the layout.
    #[cfg_attr(optimized, inline(always))]
    fn fetch<const N: usize>(&self, first: usize) -> [Vectors<S>; N] {
        let simd = self.fragments.x.simd;
        let mut fetched = [Vectors::splat(simd, Vec3::ZERO); N];
        if let Some(lane) = self.only {
            for (three, [x, y, z]) in
                fetched.iter_mut().zip(self.rows_of::<N>(&self.members[0], first))
            {
                *three =
                    Vectors::splat(simd, Vec3::new(x.0[lane % 16], y.0[lane % 16], z.0[lane % 16]));
            }
            return fetched;
        }
        // For each lane, the four bytes of its triangle within a row.
        let selectors =
            ((self.fragments.ids & 15) * 0x0404_0404 + i32::from_ne_bytes([0, 1, 2, 3])).to_bytes();
        for member in self.members {
            for (three, [x, y, z]) in fetched.iter_mut().zip(self.rows_of::<N>(member, first)) {
                let picked = Vectors {
                    x: floats(simd, x.0).swizzle_dyn(selectors),
                    y: floats(simd, y.0).swizzle_dyn(selectors),
                    z: floats(simd, z.0).swizzle_dyn(selectors),
                };
                *three = Vectors::select(mask(simd, member.lanes), picked, *three);
            }
        }
        fetched
    }

    #[cfg_attr(optimized, inline(always))]
    fn rows_of<const N: usize>(&self, member: &Member, first: usize) -> &'a [[Row; 3]] {
        self.rows[member.patch.first_row as usize + first..][..3 * N].as_chunks().0
    }

    /// A plane's value at each fragment.
    #[cfg_attr(optimized, inline(always))]
    fn at(&self, plane: Vectors<S>) -> Floats<S> {
        plane.x * self.fragments.x + plane.y * self.fragments.y + plane.z
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn describe(&self, slot: usize, surface: &mut Surface<S>) {
        let (simd, program) = (self.fragments.x.simd, self.program);
        let (metallic, roughness) = match program.shading {
            Shading::MetallicRoughness { metallic, roughness } => (metallic, roughness),
            _ => (0.0, 1.0),
        };
        let [x, y, z] = self.fetch(0);
        (surface.slot, surface.program) = (slot, self.members[0].patch.program);
        surface.lanes = mask(simd, self.lanes);
        surface.normal = Vectors { x: self.at(x), y: self.at(y), z: self.at(z) };
        (surface.color, surface.alpha) = self.base_color(simd);
        (surface.metallic, surface.roughness) = (floats(simd, metallic), floats(simd, roughness));
        if let Some(first) = program.layout.footing {
            self.stand(simd, first, surface);
        }
        if let Some(first) = program.layout.weight {
            self.paint(simd, first, surface);
        }
    }

    fn stand(&self, simd: S, first: usize, surface: &mut Surface<S>) {
        kernel!(simd, {
            let ([face, height], normal) = (self.fetch(first), surface.normal);
            let height = self.at(height) / normal.dot(normal).sqrt();
            surface.footing = Footing { face, height, normal: normal.normalized_or(face) };
        })
    }

    #[cfg_attr(optimized, inline(always))]
    fn base_color(&self, simd: S) -> (Vectors<S>, Floats<S>) {
        let [r, g, b, a] = self.members[0].patch.color;
        let (mut color, mut alpha) = (Vectors::splat(simd, Vec3::new(r, g, b)), floats(simd, a));
        for member in &self.members[1..] {
            let ([r, g, b, a], lanes) = (member.patch.color, mask(simd, member.lanes));
            color = Vectors::select(lanes, Vectors::splat(simd, Vec3::new(r, g, b)), color);
            alpha = lanes.select(floats(simd, a), alpha);
        }
        (color, alpha)
    }

    /// Multiplies in the vertex colours, and finds what the maps will need.
    fn paint(&self, simd: S, weight_row: usize, surface: &mut Surface<S>) {
        kernel!(simd, {
            let (program, layout) = (self.program, &self.program.layout);
            let [weight] = self.fetch(weight_row);
            let scale = 1.0 / self.at(weight);
            if let Some(first) = layout.color {
                let [r, g, b, a] = self.fetch(first);
                surface.color =
                    surface.color * Vectors { x: self.at(r), y: self.at(g), z: self.at(b) } * scale;
                if program.alpha.from_vertices {
                    surface.alpha *= self.at(a) * scale;
                }
            }
            for (set, first) in surface.uvs.iter_mut().zip(layout.uvs) {
                let Some(first) = first else { continue };
                let [u, v] = self.fetch(first);
                let at = [self.at(u) * scale, self.at(v) * scale];
                // The quotient rule gives the slopes exactly, with no need of neighbouring pixels.
                let across = [(u.x - at[0] * weight.x) * scale, (v.x - at[1] * weight.x) * scale];
                let down = [(u.y - at[0] * weight.y) * scale, (v.y - at[1] * weight.y) * scale];
                *set = Coordinates { at, across, down };
            }
            if let Some(first) = layout.tangents {
                surface.tangents = self.fetch(first);
            }
        })
    }
}
