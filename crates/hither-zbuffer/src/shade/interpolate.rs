//! The first stage: from a patch's planes to a [`Surface`].

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_mesh::internal::cluster::LANES;
use smallvec::SmallVec;

use super::fragments::Fragments;
use super::patch::{Made, Row, TilePatches, patch_index};
use super::surface::{Footing, Surface};
use crate::lanes::{EachLane, Floats, Ints, Vectors, bits, floats, fused, kernel, mask};
use crate::prepare::{PLANE, Program};
use crate::screen::Sight;
use crate::shuffle::shuffled;
use crate::texture::Coordinates;

impl TilePatches<'_> {
    /// Describes as many of the first entries of `all` as show one triangle in every lane, and as
    /// there are `surfaces` for. Returns how many that was. Large triangles go this way.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn describe_run<S: Simd>(
        &mut self,
        all: &[Fragments<S>],
        first_slot: usize,
        surfaces: &mut [Surface<S>],
    ) -> usize {
        let (simd, id) = (all[0].ids.simd, all[0].ids[0]);
        let program = &self.job.prepared.programs[self.drawn[patch_index(id)].program];
        let sight = self.sight;
        let (source, mut count) = (self.one_triangle(simd, id), 0);
        let flat = source.flat_normal().filter(|_| program.normal_map.is_none());
        for (fragments, surface) in all.iter().zip(surfaces) {
            if !fragments.ids.simd_eq(id).all_true() {
                break;
            }
            (surface.slot, surface.lanes) = (first_slot + count, u16::MAX);
            Interpolator { source, program, fragments, sight: &sight }.describe(surface, flat);
            count += 1;
        }
        count
    }

    #[cfg_attr(optimized, inline(always))]
    fn one_triangle<S: Simd>(&mut self, simd: S, id: i32) -> OneTriangle<'_> {
        let Made { first_row, color } = self.made(simd, patch_index(id));
        OneTriangle { rows: &self.rows()[first_row as usize..], lane: id as usize % LANES, color }
    }

    /// Describes those of the `pending` lanes, which must not be none, that have the first's program.
    pub(super) fn describe_many<S: Simd>(
        &mut self,
        fragments: &Fragments<S>,
        mut pending: u16,
        surface: &mut Surface<S>,
    ) {
        let (simd, ids) = (fragments.ids.simd, fragments.ids);
        kernel!(simd, {
            let program = self.first_of(fragments, pending).program;
            let (mut members, mut lanes) = (SmallVec::<[_; LANES]>::new(), 0);
            while let Some(lane) = EachLane(pending).next() {
                let same = bits((ids >> LANES.ilog2()).simd_eq(ids[lane] >> LANES.ilog2()));
                let index = patch_index(ids[lane]);
                if self.drawn[index].program == program {
                    members.push(Member { patch: self.made(simd, index), lanes: same });
                    lanes |= same;
                }
                pending &= !same;
            }
            let source = ManyTriangles { rows: self.rows(), members: &members, ids };
            surface.lanes = lanes;
            Interpolator {
                source,
                program: &self.job.prepared.programs[program],
                fragments,
                sight: &self.sight,
            }
            .describe(surface, None);
        })
    }
}

/// Gives each lane what its triangle has.
trait Source<S: Simd> {
    /// `N` runs of three rows, from the given one of the layout.
    fn fetch<const N: usize>(&self, simd: S, first: usize) -> [Vectors<S>; N];

    /// Red, green, blue and alpha.
    fn color(&self, simd: S) -> [Floats<S>; 4];
}

#[derive(Clone, Copy)]
struct OneTriangle<'a> {
    /// From the first of its patch's.
    rows: &'a [Row],
    lane: usize,
    color: [f32; 4],
}

impl OneTriangle<'_> {
    /// Its unit normal, if that is the same all over it.
    #[cfg_attr(optimized, inline(always))]
    fn flat_normal(&self) -> Option<Vec3> {
        // Every layout starts with a plane for each of the normal's components.
        let ([x, y, z], lane) = (self.rows.as_chunks().0.first_chunk()?, self.lane % LANES);
        let coefficient = |at: usize| {
            let of = |plane: &[Row; PLANE]| plane[at].0[lane];
            Vec3::new(of(x), of(y), of(z))
        };
        let (across, down, constant) = (0, 1, 2);
        let is_flat = coefficient(across) == Vec3::ZERO && coefficient(down) == Vec3::ZERO;
        is_flat.then(|| coefficient(constant).try_normalize()).flatten()
    }
}

impl<S: Simd> Source<S> for OneTriangle<'_> {
    #[cfg_attr(optimized, inline(always))]
    fn fetch<const N: usize>(&self, simd: S, first: usize) -> [Vectors<S>; N] {
        let (mut fetched, lane) = ([Vectors::splat(simd, Vec3::ZERO); N], self.lane % LANES);
        for (three, [x, y, z]) in fetched.iter_mut().zip(self.rows[first..][..3 * N].as_chunks().0)
        {
            *three = Vectors {
                x: floats(simd, x.0[lane]),
                y: floats(simd, y.0[lane]),
                z: floats(simd, z.0[lane]),
            };
        }
        fetched
    }

    #[cfg_attr(optimized, inline(always))]
    fn color(&self, simd: S) -> [Floats<S>; 4] {
        let [r, g, b, a] = self.color;
        [floats(simd, r), floats(simd, g), floats(simd, b), floats(simd, a)]
    }
}

/// A patch, and the lanes of a block that show it.
struct Member {
    patch: Made,
    lanes: u16,
}

struct ManyTriangles<'a, S: Simd> {
    rows: &'a [Row],
    members: &'a [Member],
    ids: Ints<S>,
}

impl<S: Simd> Source<S> for ManyTriangles<'_, S> {
    #[cfg_attr(optimized, inline(always))]
    fn fetch<const N: usize>(&self, simd: S, first: usize) -> [Vectors<S>; N] {
        let (mut fetched, ids) = ([Vectors::splat(simd, Vec3::ZERO); N], self.ids);
        for Member { patch, lanes } in self.members {
            let rows = &self.rows[patch.first_row as usize + first..][..3 * N];
            for (three, [x, y, z]) in fetched.iter_mut().zip(rows.as_chunks().0) {
                let picked = Vectors {
                    x: shuffled(&x.0, ids),
                    y: shuffled(&y.0, ids),
                    z: shuffled(&z.0, ids),
                };
                *three = Vectors::select(mask(simd, *lanes), picked, *three);
            }
        }
        fetched
    }

    #[cfg_attr(optimized, inline(always))]
    fn color(&self, simd: S) -> [Floats<S>; 4] {
        let mut color = [floats(simd, 0.0); 4];
        for Member { patch, lanes } in self.members {
            for (channel, value) in color.iter_mut().zip(patch.color) {
                *channel = mask(simd, *lanes).select(floats(simd, value), *channel);
            }
        }
        color
    }
}

struct Interpolator<'a, S: Simd, T> {
    source: T,
    program: &'a Program,
    fragments: &'a Fragments<S>,
    sight: &'a Sight,
}

impl<S: Simd, T: Source<S>> Interpolator<'_, S, T> {
    #[cfg_attr(optimized, inline(always))]
    fn fetch<const N: usize>(&self, first: usize) -> [Vectors<S>; N] {
        self.source.fetch(self.fragments.x.simd, first)
    }

    /// A plane's value at each fragment.
    #[cfg_attr(optimized, inline(always))]
    fn at(&self, plane: Vectors<S>) -> Floats<S> {
        fused(plane.x, self.fragments.x, fused(plane.y, self.fragments.y, plane.z))
    }

    /// A `flat` normal, of unit length, spares each fragment finding its own.
    #[cfg_attr(optimized, inline(always))]
    fn describe(&self, surface: &mut Surface<S>, flat: Option<Vec3>) {
        surface.towards_viewer = self.sight.towards_viewer(self.fragments.x, self.fragments.y);
        surface.normal = match flat {
            Some(normal) => Vectors::splat(self.fragments.x.simd, normal),
            None => self.normal(),
        };
        surface.is_unit = flat.is_some();
        let [x, y, z, alpha] = self.source.color(self.fragments.x.simd);
        (surface.color, surface.alpha) = (Vectors { x, y, z }, alpha);
        if let Some(first) = self.program.layout.footing {
            let ([face, height], normal) = (self.fetch(first), self.normal());
            let height = self.at(height) / normal.dot(normal).sqrt();
            surface.footing = Footing { face, height, normal: normal.normalized_or(face) };
        }
        if let Some(first) = self.program.layout.weight {
            self.paint(first, surface);
        }
    }

    /// At no particular length.
    #[cfg_attr(optimized, inline(always))]
    fn normal(&self) -> Vectors<S> {
        let [x, y, z] = self.fetch(0);
        Vectors { x: self.at(x), y: self.at(y), z: self.at(z) }
    }

    /// Multiplies in the vertex colours, and finds what the maps will need.
    #[cfg_attr(optimized, inline(always))]
    fn paint(&self, weight_row: usize, surface: &mut Surface<S>) {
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
            let across =
                [fused(-at[0], weight.x, u.x) * scale, fused(-at[1], weight.x, v.x) * scale];
            let down = [fused(-at[0], weight.y, u.y) * scale, fused(-at[1], weight.y, v.y) * scale];
            *set = Coordinates { at, across, down };
        }
        if let Some(first) = layout.tangents {
            surface.tangents = self.fetch(first);
        }
    }
}
