//! What a surface is like at each fragment, as it passes from stage to stage.

use fearless_simd::prelude::*;
use glam::Vec3;

use super::fragments::Fragments;
use crate::lanes::{Floats, Mask, Vectors};
use crate::screen::Sight;
use crate::texture::Coordinates;

/// The fragments of one block that have one program.
#[derive(Clone, Copy)]
pub(super) struct Surface<S: Simd> {
    /// Which of the fragments being shaded it belongs to.
    pub slot: usize,
    pub program: u32,
    pub lanes: Mask<S>,
    pub color: Vectors<S>,
    pub alpha: Floats<S>,
    /// In eye space, on the side that is seen. It has unit length after [`Surface::orient`].
    pub normal: Vectors<S>,
    pub towards_viewer: Vectors<S>,
    pub metallic: Floats<S>,
    pub roughness: Floats<S>,
    /// Light that the base colour will tint.
    pub tinted: Vectors<S>,
    /// Light that it will not.
    pub gloss: Vectors<S>,
    // The rest hold leftovers unless the program has the map, or the shadows, that they are for.
    pub uvs: [Coordinates<S>; 2],
    /// The directions in which the red and the green of the normal map tilt the normal.
    pub tangents: [Vectors<S>; 2],
    pub openness: Floats<S>,
    pub glow: Vectors<S>,
    pub footing: Footing<S>,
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

impl<S: Simd> Surface<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn blank(simd: S) -> Self {
        let none = Vectors::splat(simd, Vec3::ZERO);
        let zero = none.x;
        Self {
            slot: 0,
            program: 0,
            lanes: Mask::splat(simd, false),
            color: none,
            alpha: zero,
            normal: none,
            towards_viewer: none,
            metallic: zero,
            roughness: zero,
            tinted: none,
            gloss: none,
            uvs: [Coordinates { at: [zero; 2], across: [zero; 2], down: [zero; 2] }; 2],
            tangents: [none; 2],
            openness: zero,
            glow: none,
            footing: Footing { face: none, height: zero, normal: none },
        }
    }

    /// Finds the way to the viewer, and brings the normal to unit length.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn orient(&mut self, sight: &Sight, fragments: &Fragments<S>) {
        self.towards_viewer = match sight.parallel {
            Some(direction) => Vectors::splat(fragments.x.simd, -direction.normalize()),
            None => {
                let x = fragments.x * -sight.step.x - sight.corner.x;
                let y = fragments.y * -sight.step.y - sight.corner.y;
                let scale = 1.0 / (x * x + y * y + 1.0).sqrt();
                Vectors { x: x * scale, y: y * scale, z: scale }
            }
        };
        self.normal = self.normal.normalized_or(self.towards_viewer);
    }
}
