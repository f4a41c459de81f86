//! The material's inputs and the lighting's result for each fragment, passed from stage to stage.

use fearless_simd::prelude::*;
use glam::Vec3;
use hither_render::internal::texture::TexCoords;

use crate::lanes::{Floats, Vectors};
use crate::prepare::MetallicRoughness;

/// The fragments of one block that have one program.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Surface<S: Simd> {
    /// Which of the fragments being shaded it belongs to.
    pub slot: usize,
    pub lanes: u16,
    /// Whether the normal has unit length already.
    pub is_unit: bool,
    pub color: Vectors<S>,
    /// In eye space, on the side that is seen. Lighting brings it to unit length.
    pub normal: Vectors<S>,
    /// Computed with the normal, since the processor's divider is idle then.
    pub towards_viewer: Vectors<S>,
    /// The radiance towards the viewer.
    pub light: Vectors<S>,
    // The remaining fields are stale unless the program uses them.
    pub uvs: [TexCoords<Floats<S>>; 2],
    pub alpha: Floats<S>,
    pub metallic_roughness: MetallicRoughness<S>,
    /// The directions in which the red and the green of the normal map tilt the normal.
    pub tangents: [Vectors<S>; 2],
    /// From the occlusion map: the share of ambient light that arrives.
    pub occlusion: Floats<S>,
    pub emissive: Vectors<S>,
    pub ray_offset: RayOffset<S>,
    /// The share of the current light that is not shadowed.
    pub shadow: Floats<S>,
}

/// What is needed to offset a shadow ray from the surface, against shadow acne and terminator
/// artefacts.
#[derive(Clone, Copy)]
pub(super) struct RayOffset<S: Simd> {
    /// The unit geometric normal.
    pub face: Vectors<S>,
    /// At a point `p` of the triangle, the curved surface that its normals describe lies no more
    /// than `height - p · normal` above it.
    pub height: Floats<S>,
    /// The smooth normal, before any normal map.
    pub normal: Vectors<S>,
}

impl<S: Simd> Surface<S> {
    pub(super) fn blank(simd: S) -> Self {
        let none = Vectors::splat(simd, Vec3::ZERO);
        let zero = none.x;
        Self {
            slot: 0,
            lanes: 0,
            is_unit: false,
            color: none,
            normal: none,
            towards_viewer: none,
            light: none,
            uvs: [TexCoords { uv: [zero; 2], ddx: [zero; 2], ddy: [zero; 2] }; 2],
            alpha: zero,
            metallic_roughness: MetallicRoughness { metallic: zero, roughness: zero },
            tangents: [none; 2],
            occlusion: zero,
            emissive: none,
            ray_offset: RayOffset { face: none, height: zero, normal: none },
            shadow: zero,
        }
    }
}
