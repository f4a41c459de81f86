//! Attribute interpolation: evaluating a cluster's planes at each fragment, to fill a [`Surface`].

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_mesh::internal::cluster::LANES;
use hither_render::internal::texture::TexCoords;
use hither_scene::internal::MapSlot;
use smallvec::SmallVec;

use super::fragments::Fragments;
use super::planes::{ClusterPlanes, Row, TileAttributes, visible_index};
use super::surface::{RayOffset, Surface};
use crate::lanes::{EachLane, Floats, Ints, Vectors, bits, floats, fma, kernel, mask, outlined};
use crate::permute::permute;
use crate::prepare::{PLANE, Program};
use crate::screen::ViewRays;

impl TileAttributes<'_> {
    /// The fast path for large triangles. Interpolates the leading entries of `all` that show the
    /// same triangle in every lane, as far as there are `surfaces`. Returns how many that was.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn interpolate_run<S: Simd>(
        &mut self,
        all: &[Fragments<S>],
        first_slot: usize,
        surfaces: &mut [Surface<S>],
    ) -> usize {
        let (simd, id) = (all[0].ids.simd, all[0].ids[0]);
        let program = &self.pass.prepared.programs[self.drawn[visible_index(id)].program];
        let view = self.view;
        let (source, mut count) = (self.one_triangle(simd, id), 0);
        let flat = source.flat_normal().filter(|_| !program.has_map(MapSlot::Normal));
        for (fragments, surface) in all.iter().zip(surfaces) {
            if !fragments.ids.simd_eq(id).all_true() {
                break;
            }
            (surface.slot, surface.lanes) = (first_slot + count, u16::MAX);
            Interpolator { source, program, fragments, view: &view }.interpolate(surface, flat);
            count += 1;
        }
        count
    }

    #[cfg_attr(optimized, inline(always))]
    fn one_triangle<S: Simd>(&mut self, simd: S, id: i32) -> OneTriangle<'_> {
        let ClusterPlanes { first_row, color } = self.cluster_planes(simd, visible_index(id));
        OneTriangle { rows: &self.rows()[first_row as usize..], lane: id as usize % LANES, color }
    }

    /// Interpolates those of the `pending` lanes that share the first one's program. There must be
    /// one.
    pub(super) fn interpolate_many<S: Simd>(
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
                let index = visible_index(ids[lane]);
                if self.drawn[index].program == program {
                    members.push(Member { visible: self.cluster_planes(simd, index), lanes: same });
                    lanes |= same;
                }
                pending &= !same;
            }
            let source = ManyTriangles { rows: self.rows(), members: &members, ids };
            surface.lanes = lanes;
            Interpolator {
                source,
                program: &self.pass.prepared.programs[program],
                fragments,
                view: &self.view,
            }
            .interpolate(surface, None);
        })
    }
}

/// Supplies each lane with the coefficients of its own triangle.
trait PlaneSource<S: Simd> {
    /// `N` planes, starting at the given row of the layout.
    fn fetch<const N: usize>(&self, simd: S, first: usize) -> [Vectors<S>; N];

    /// Red, green, blue and alpha.
    fn color(&self, simd: S) -> [Floats<S>; 4];
}

#[derive(Clone, Copy)]
struct OneTriangle<'a> {
    /// Starting at its cluster's first.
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

impl<S: Simd> PlaneSource<S> for OneTriangle<'_> {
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

/// A cluster, and the lanes of a block that show it.
struct Member {
    visible: ClusterPlanes,
    lanes: u16,
}

struct ManyTriangles<'a, S: Simd> {
    rows: &'a [Row],
    members: &'a [Member],
    ids: Ints<S>,
}

impl<S: Simd> PlaneSource<S> for ManyTriangles<'_, S> {
    #[cfg_attr(optimized, inline(always))]
    fn fetch<const N: usize>(&self, simd: S, first: usize) -> [Vectors<S>; N] {
        outlined!(simd, {
            let (mut fetched, ids) = ([Vectors::splat(simd, Vec3::ZERO); N], self.ids);
            for Member { visible, lanes } in self.members {
                let rows = &self.rows[visible.first_row as usize + first..][..3 * N];
                for (three, [x, y, z]) in fetched.iter_mut().zip(rows.as_chunks().0) {
                    let picked = Vectors {
                        x: permute(&x.0, ids),
                        y: permute(&y.0, ids),
                        z: permute(&z.0, ids),
                    };
                    *three = Vectors::select(mask(simd, *lanes), picked, *three);
                }
            }
            fetched
        })
    }

    #[cfg_attr(optimized, inline(always))]
    fn color(&self, simd: S) -> [Floats<S>; 4] {
        let mut color = [floats(simd, 0.0); 4];
        for Member { visible, lanes } in self.members {
            for (channel, value) in color.iter_mut().zip(visible.color) {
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
    view: &'a ViewRays,
}

impl<S: Simd, T: PlaneSource<S>> Interpolator<'_, S, T> {
    #[cfg_attr(optimized, inline(always))]
    fn fetch<const N: usize>(&self, first: usize) -> [Vectors<S>; N] {
        self.source.fetch(self.fragments.x.simd, first)
    }

    /// A plane's value at each fragment.
    #[cfg_attr(optimized, inline(always))]
    fn at(&self, plane: Vectors<S>) -> Floats<S> {
        outlined!(plane.x.simd, {
            fma(plane.x, self.fragments.x, fma(plane.y, self.fragments.y, plane.z))
        })
    }

    /// `flat` is the unit normal if it is constant, which saves normalising it for each fragment.
    #[cfg_attr(optimized, inline(always))]
    fn interpolate(&self, surface: &mut Surface<S>, flat: Option<Vec3>) {
        outlined!(self.fragments.x.simd, {
            surface.towards_viewer = self.view.towards_viewer(self.fragments.x, self.fragments.y);
            surface.normal = match flat {
                Some(normal) => Vectors::splat(self.fragments.x.simd, normal),
                None => self.normal(),
            };
            surface.is_unit = flat.is_some();
            let [x, y, z, alpha] = self.source.color(self.fragments.x.simd);
            (surface.color, surface.alpha) = (Vectors { x, y, z }, alpha);
            if let Some(first) = self.program.layout.ray_offset {
                let ([face, height], normal) = (self.fetch(first), self.normal());
                let height = self.at(height) / normal.dot(normal).sqrt();
                surface.ray_offset = RayOffset { face, height, normal: normal.normalized_or(face) };
            }
            if let Some(first) = self.program.layout.weight {
                self.interpolate_varyings(first, surface);
            }
        })
    }

    /// The normal, not normalised.
    #[cfg_attr(optimized, inline(always))]
    fn normal(&self) -> Vectors<S> {
        let [x, y, z] = self.fetch(0);
        Vectors { x: self.at(x), y: self.at(y), z: self.at(z) }
    }

    /// Multiplies in the vertex colours, and finds what the maps will need.
    #[cfg_attr(optimized, inline(always))]
    fn interpolate_varyings(&self, weight_row: usize, surface: &mut Surface<S>) {
        outlined!(self.fragments.x.simd, {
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
                let uv = [self.at(u) * scale, self.at(v) * scale];
                // The quotient rule gives the derivatives exactly, with no need of neighbouring pixels.
                let ddx = [fma(-uv[0], weight.x, u.x) * scale, fma(-uv[1], weight.x, v.x) * scale];
                let ddy = [fma(-uv[0], weight.y, u.y) * scale, fma(-uv[1], weight.y, v.y) * scale];
                *set = TexCoords { uv, ddx, ddy };
            }
            if let Some(first) = layout.tangents {
                surface.tangents = self.fetch(first);
            }
        })
    }
}
