//! How much of a lamp's light a surface sends to the viewer.

use fearless_simd::prelude::*;

use super::surface::Surface;
use crate::lanes::{Floats, exp2, log2};

/// What a plastic reflects face on.
const PLASTIC: f32 = 0.04;

/// The least squared roughness. A point light's highlight on a perfect mirror would hit no pixel.
const SMOOTHEST: f32 = 0.002;

/// Cosines: from the normal to the lamp and to the viewer, and between those two. The half vector
/// is never formed, since every cosine that involves it follows from these.
pub(super) struct Angles<S: Simd> {
    pub lamp: Floats<S>,
    pub viewer: Floats<S>,
    pub between: Floats<S>,
}

impl<S: Simd> Angles<S> {
    /// The squared length of the sum of the two directions, and the square of its part along the
    /// normal. Their ratio is the squared cosine from the normal to the half vector.
    #[cfg_attr(optimized, inline(always))]
    fn half_vector(&self) -> (Floats<S>, Floats<S>) {
        let length = (self.between * 2.0 + 2.0).max(1e-4);
        let along = (self.lamp + self.viewer).max(0.0);
        (length, (along * along).min(length))
    }
}

#[cfg_attr(optimized, inline(always))]
pub(super) fn blinn<S: Simd>(angles: &Angles<S>, shininess: f32) -> Floats<S> {
    let (length, along) = angles.half_vector();
    exp2(log2((along / length).max(f32::MIN_POSITIVE)) * (0.5 * shininess))
}

/// glTF's model, times π: GGX facets, Smith's masking in Hammon's form, and Schlick's Fresnel.
/// Returns the share of light that the base colour tints, and the share that it does not.
#[cfg_attr(optimized, inline(always))]
pub(super) fn microfacet<S: Simd>(
    angles: &Angles<S>,
    surface: &Surface<S>,
    spread: f32,
) -> (Floats<S>, Floats<S>) {
    let alpha = (surface.roughness * surface.roughness * (1.0 - spread) + spread).max(SMOOTHEST);
    let (length, along) = angles.half_vector();
    let off_peak = (length - along) + along * (alpha * alpha);
    let (lamp, viewer) = (angles.lamp, angles.viewer.max(1e-3));
    let smooth_masking = lamp * viewer * 2.0;
    let masking = smooth_masking + (lamp + viewer - smooth_masking) * alpha;
    let peak = alpha * length;
    let lobe = peak * peak * 0.5 / (off_peak * off_peak * masking);

    let grazing = 1.0 - length.sqrt() * 0.5;
    let square = grazing * grazing;
    let fresnel = square * square * grazing;
    let (entering, paint) = (1.0 - fresnel, 1.0 - surface.metallic);
    let tinted = entering * (paint * (1.0 - PLASTIC) + surface.metallic * lobe);
    (tinted, lobe * (fresnel + entering * paint * PLASTIC))
}
