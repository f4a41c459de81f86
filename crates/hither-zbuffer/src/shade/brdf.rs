//! How much of a lamp's light a surface sends to the viewer.

use fearless_simd::prelude::*;

use crate::lanes::{Floats, Vectors, exp2, fma, log2};
use crate::prepare::MetallicRoughness;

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
        let length = fma(self.between, 2.0, 2.0).max(1e-4);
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
#[derive(Clone, Copy)]
pub(super) struct Facets<S: Simd> {
    /// The fourth power of the roughness.
    alpha_squared: Floats<S>,
    /// The weights, in the masking, of the product of two cosines and of their sum.
    smoothness: Floats<S>,
    masked: Floats<S>,
    metallic: Floats<S>,
    /// The shares of what enters that paint scatters, and that it reflects.
    scattered: Floats<S>,
    sheen: Floats<S>,
}

impl<S: Simd> Facets<S> {
    /// As a lamp with the given [spread](hither_render::PlacedLight::spread) finds them.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(
        MetallicRoughness { metallic, roughness }: MetallicRoughness<S>,
        spread: f32,
    ) -> Self {
        let alpha = (roughness * roughness * (1.0 - spread) + spread).max(SMOOTHEST);
        let (scattered, sheen) = ((1.0 - metallic) * (1.0 - PLASTIC), (1.0 - metallic) * PLASTIC);
        let (smoothness, masked) = ((1.0 - alpha) * 4.0, alpha * 2.0);
        Self { alpha_squared: alpha * alpha, smoothness, masked, metallic, scattered, sheen }
    }

    /// What a surface of a base colour sends on, of the light that is `arriving`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn reflect(
        &self,
        angles: &Angles<S>,
        color: Vectors<S>,
        arriving: Floats<S>,
    ) -> Vectors<S> {
        let (length, along) = angles.half_vector();
        let grazing = fma(length.sqrt(), -0.5, 1.0);

        let off_peak = fma(along, self.alpha_squared, length - along);
        let (lamp, viewer) = (angles.lamp, angles.viewer.max(1e-3));
        let masking = fma(lamp * viewer, self.smoothness, (lamp + viewer) * self.masked);
        let lobe = length * length * self.alpha_squared / (off_peak * off_peak * masking);

        // Little is left to wait for the division.
        let square = grazing * grazing;
        let reflected = square * square * (grazing * arriving);
        let entering = arriving - reflected;
        let tinted = entering * fma(self.metallic, lobe, self.scattered);
        let gloss = lobe * fma(entering, self.sheen, reflected);
        color.mul_add(tinted, Vectors { x: gloss, y: gloss, z: gloss })
    }
}
