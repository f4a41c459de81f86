//! The alpha rule: how a surface's alpha, its alpha mode and its opacity become coverage.
//!
//! Shading, shadow rays, picks and occlusion culling all follow it. Hidden-line removal does not:
//! there a face hides lines unless its `opacity` is below 1, whatever its alpha.

use hither_mesh::Mesh;
use hither_scene::{AlphaMode, Look};

use super::Real;
use crate::Draw;

/// What alpha means for one look.
#[derive(Clone, Copy, Debug)]
pub struct AlphaRule {
    mode: AlphaMode,
    opacity: f32,
}

impl AlphaRule {
    /// The rule of a look.
    #[inline]
    pub fn of(look: &Look) -> Self {
        Self { mode: look.material().alpha, opacity: look.opacity() }
    }

    /// Whether the alpha of faces matters at all.
    #[inline]
    pub fn reads_alpha(self) -> bool {
        self.mode != AlphaMode::Opaque
    }

    /// The share of what is behind it that a face with this alpha hides.
    #[inline(always)]
    pub fn coverage<R: Real>(self, alpha: R) -> R {
        let opacity = alpha.splat(self.opacity);
        match self.mode {
            AlphaMode::Opaque => opacity,
            AlphaMode::Mask { cutoff } => {
                R::select(alpha.reaches(cutoff), opacity, alpha.splat(0.0))
            }
            _ => alpha.clamped(0.0, 1.0) * opacity,
        }
    }

    /// The alpha that a segment or point keeps of a colour's, before opacity. They are never masked.
    #[inline]
    pub fn stroke_alpha(self, alpha: f32) -> f32 {
        if self.mode == AlphaMode::Blend { alpha } else { 1.0 }
    }

    /// Whether faces hide everything behind them. `uniform` is their alpha, or `None` if it varies.
    #[inline]
    pub fn is_opaque(self, uniform: Option<f32>) -> bool {
        // With no alpha to test, NaN fails a mask and blends as zero.
        self.coverage(f64::from(uniform.unwrap_or(f32::NAN))) >= 1.0
    }
}

/// The alpha of the look's own colour. Every default colour has an alpha of 1.
#[inline]
pub fn color_alpha(look: &Look) -> f32 {
    look.color().map_or(1.0, |color| color.a)
}

/// Whether a mesh is known to be opaque without reading its texels. A masked one never is.
pub fn is_surely_opaque(mesh: &Mesh, look: &Look) -> bool {
    let rule = AlphaRule::of(look);
    let may_vary = mesh.has_alpha()
        || look.material().maps.base_color.is_some()
        || matches!(rule.mode, AlphaMode::Mask { .. });
    rule.is_opaque((!may_vary).then(|| color_alpha(look)))
}

/// The alpha at a point of a triangle, given by its barycentric `weights`, before the base colour
/// map multiplies it.
#[inline(always)]
pub fn untextured_alpha<R: Real>(draw: &Draw, [a, b, c]: [usize; 3], weights: [R; 3]) -> R {
    let alpha = weights[0].splat(color_alpha(&draw.look));
    match draw.vertex_colors() {
        Some(colors) if draw.mesh.has_alpha() => {
            alpha * R::dot(weights, [colors[a].w, colors[b].w, colors[c].w])
        }
        _ => alpha,
    }
}
