//! What a surface is like at each fragment, before any light falls on it.

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_scene::Shading;

use super::Fragments;
use super::patch::{Group, Member, Patches, Row};
use crate::lanes::{Floats, Ints, Mask, Vectors, floats, kernel, mask};
use crate::prepare::Program;
use crate::texture::{Coordinates, Map};

pub(super) struct Surface<S: Simd> {
    pub lanes: Mask<S>,
    pub color: Vectors<S>,
    pub alpha: Floats<S>,
    /// A unit vector in eye space, on the side that is seen.
    pub normal: Vectors<S>,
    pub towards_viewer: Vectors<S>,
    pub metallic: Floats<S>,
    pub roughness: Floats<S>,
    /// The share of ambient light that arrives.
    pub openness: Floats<S>,
    pub emissive: Vectors<S>,
    /// Only when shadows are on.
    pub footing: Option<Footing<S>>,
}

/// What a shadow ray needs in order to start clear of the surface.
#[derive(Clone, Copy)]
pub(super) struct Footing<S: Simd> {
    /// The triangle's own unit normal.
    pub face: Vectors<S>,
    /// At a point `p` of the triangle, the curved surface that its normals describe lies no more
    /// than `height - p · normal` above it.
    pub height: Floats<S>,
    /// The smooth normal, before any normal map.
    pub normal: Vectors<S>,
}

/// Reads, for each lane of a group, the rows of that lane's triangle.
pub(super) struct Interpolator<'a, S: Simd> {
    rows: &'a [Row],
    members: &'a [Member],
    group: &'a Group<S>,
    /// For each lane, the bytes of its triangle within a row.
    selectors: Ints<S>,
    x: Floats<S>,
    y: Floats<S>,
}

impl<'a, S: Simd> Interpolator<'a, S> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(patches: &'a Patches, group: &'a Group<S>, fragments: &Fragments<S>) -> Self {
        let selectors = (fragments.ids & 15) * 0x0404_0404 + i32::from_ne_bytes([0, 1, 2, 3]);
        Self {
            rows: &patches.rows,
            members: &patches.members,
            group,
            selectors,
            x: fragments.x,
            y: fragments.y,
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn program(&self) -> u32 {
        self.members[0].patch.program
    }

    /// `N` runs of three rows, from the given one of the layout.
    #[cfg_attr(optimized, inline(always))]
    fn fetch<const N: usize>(&self, first: usize) -> [Vectors<S>; N] {
        let simd = self.x.simd;
        let mut fetched = [Vectors::splat(simd, Vec3::ZERO); N];
        if let Some(lane) = self.group.only {
            for (three, [x, y, z]) in
                fetched.iter_mut().zip(self.rows_of::<N>(&self.members[0], first))
            {
                *three =
                    Vectors::splat(simd, Vec3::new(x.0[lane % 16], y.0[lane % 16], z.0[lane % 16]));
            }
            return fetched;
        }
        let selectors = self.selectors.to_bytes();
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
        plane.x * self.x + plane.y * self.y + plane.z
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn surface(
        &self,
        simd: S,
        program: &Program,
        towards_viewer: Vectors<S>,
    ) -> Surface<S> {
        let [x, y, z] = self.fetch(0);
        let normal = Vectors { x: self.at(x), y: self.at(y), z: self.at(z) };
        let (color, alpha) = self.base_color(simd);
        let (metallic, roughness) = match program.shading {
            Shading::MetallicRoughness { metallic, roughness } => (metallic, roughness),
            _ => (0.0, 1.0),
        };
        let mut surface = Surface {
            lanes: self.group.lanes,
            color,
            alpha,
            normal: normal.normalized_or(towards_viewer),
            towards_viewer,
            metallic: floats(simd, metallic),
            roughness: floats(simd, roughness),
            openness: floats(simd, 1.0),
            emissive: Vectors::splat(simd, program.emissive),
            footing: None,
        };
        if let Some(first) = program.layout.footing {
            let [face, height] = self.fetch(first);
            let height = self.at(height) / normal.dot(normal).sqrt();
            surface.footing = Some(Footing { face, height, normal: surface.normal });
        }
        if let Some(first) = program.layout.weight {
            self.paint(simd, program, first, &mut surface);
        }
        surface.alpha = program.alpha.coverage(surface.alpha);
        surface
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

    /// Multiplies in the vertex colours and the maps.
    fn paint(&self, simd: S, program: &Program, weight_row: usize, surface: &mut Surface<S>) {
        kernel!(simd, {
            let layout = &program.layout;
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
            let mut uvs = UvSets { sets: [None; 2], lanes: self.group.lanes };
            for (set, first) in uvs.sets.iter_mut().zip(layout.uvs) {
                let Some(first) = first else { continue };
                let [u, v] = self.fetch(first);
                let at = [self.at(u) * scale, self.at(v) * scale];
                // The quotient rule gives the slopes exactly, with no need of neighbouring pixels.
                let across = [(u.x - at[0] * weight.x) * scale, (v.x - at[1] * weight.x) * scale];
                let down = [(u.y - at[0] * weight.y) * scale, (v.y - at[1] * weight.y) * scale];
                *set = Some(Coordinates { at, across, down });
            }

            if let Some(texel) = uvs.read(&program.base_color_map) {
                surface.color = surface.color * texel;
            }
            if let Some(texel) = uvs.read(&program.alpha.map) {
                surface.alpha *= texel.x;
            }
            if let Some(texel) = uvs.read(&program.metallic_roughness_map) {
                (surface.roughness, surface.metallic) =
                    (surface.roughness * texel.y, surface.metallic * texel.z);
            }
            if let Some(texel) = uvs.read(&program.occlusion_map) {
                surface.openness = (texel.x - 1.0) * program.occlusion_strength + 1.0;
            }
            if let Some(texel) = uvs.read(&program.emissive_map) {
                surface.emissive = surface.emissive * texel;
            }
            if let (Some(texel), Some(first)) = (uvs.read(&program.normal_map), layout.tangents) {
                let (tilt, normal) =
                    (texel * floats(simd, 2.0) - floats(simd, 1.0), surface.normal);
                let [right, up] = self.fetch(first);
                let sideways = (right * tilt.x + up * tilt.y) * floats(simd, program.normal_scale);
                surface.normal =
                    (sideways + normal * (tilt.z - sideways.dot(normal))).normalized_or(normal);
            }
        })
    }
}

struct UvSets<S: Simd> {
    sets: [Option<Coordinates<S>>; 2],
    lanes: Mask<S>,
}

impl<S: Simd> UvSets<S> {
    #[cfg_attr(optimized, inline(always))]
    fn read(&self, map: &Option<Map>) -> Option<Vectors<S>> {
        let map = map.as_ref()?;
        Some(map.sample(self.lanes.token(), self.sets[map.uv_set as usize].as_ref()?, self.lanes))
    }
}
