//! The BRDFs, term by term: glTF's metallic-roughness model, and Blinn-Phong.
//!
//! `n` is the normal, `l` and `v` point to the light and the viewer, and `h` is halfway between those.
//! Every BRDF here is multiplied by π, which the light's radiance has been divided by. Terms with a
//! division return their numerator and denominator, so that the specular lobe needs only one.

use fearless_simd::prelude::*;

use crate::lanes::{Floats, Vectors, exp2, fma, log2, outlined};
use crate::prepare::MetallicRoughness;

/// The reflectance of a dielectric at normal incidence, for glTF's index of refraction of 1.5.
pub(super) const DIELECTRIC_F0: f32 = 0.04;

/// The least alpha, or squared roughness. A punctual light's highlight on a perfect mirror would
/// hit no pixel.
const MIN_ALPHA: f32 = 0.002;

/// Keeps the visibility term finite at a silhouette, and where a shading normal faces away.
const MIN_N_DOT_V: f32 = 1e-3;

/// The least squared length of `l + v`, which vanishes when the light is straight behind the surface.
const MIN_HALF_LENGTH_SQUARED: f32 = 1e-4;

/// The cosines that every other follows from.
pub(super) struct Cosines<S: Simd> {
    /// Never negative.
    pub n_dot_l: Floats<S>,
    pub n_dot_v: Floats<S>,
    pub l_dot_v: Floats<S>,
}

/// The half vector `l + v`, which is never formed or normalised.
#[derive(Clone, Copy)]
struct HalfVector<S: Simd> {
    /// `|l + v|²`, which is `(2 v·h)²`.
    length_squared: Floats<S>,
    /// `(n·(l + v))²`. Over the squared length, it is `(n·h)²`.
    height_squared: Floats<S>,
}

impl<S: Simd> HalfVector<S> {
    #[cfg_attr(optimized, inline(always))]
    fn new(cosines: &Cosines<S>) -> Self {
        let length_squared = fma(cosines.l_dot_v, 2.0, 2.0).max(MIN_HALF_LENGTH_SQUARED);
        let height = (cosines.n_dot_l + cosines.n_dot_v).max(0.0);
        Self { length_squared, height_squared: (height * height).min(length_squared) }
    }
}

/// The Blinn-Phong highlight, `(n·h)^shininess`, not normalised.
///
/// Blinn, "Models of Light Reflection for Computer Synthesized Pictures", 1977.
#[cfg_attr(optimized, inline(always))]
pub(super) fn blinn_phong<S: Simd>(cosines: &Cosines<S>, shininess: f32) -> Floats<S> {
    let HalfVector { length_squared, height_squared } = HalfVector::new(cosines);
    exp2(log2((height_squared / length_squared).max(f32::MIN_POSITIVE)) * (0.5 * shininess))
}

/// The GGX normal distribution, `π D = α² / ((n·h)² (α² - 1) + 1)²`, as numerator and denominator.
///
/// Walter et al., "Microfacet Models for Refraction through Rough Surfaces", 2007.
#[cfg_attr(optimized, inline(always))]
fn distribution_ggx<S: Simd>(half: HalfVector<S>, alpha_squared: Floats<S>) -> [Floats<S>; 2] {
    let HalfVector { length_squared, height_squared } = half;
    let root = fma(height_squared, alpha_squared, length_squared - height_squared);
    [length_squared * length_squared * alpha_squared, root * root]
}

/// The height-correlated Smith visibility term, approximated without square roots as
/// `V = 0.5 / mix(2 n·l n·v, n·l + n·v, α)`. It is exact head-on and at α = 1, and elsewhere is too
/// small by less than a factor of √2.
///
/// Hammon, "PBR Diffuse Lighting for GGX+Smith Microsurfaces", 2017.
#[derive(Clone, Copy)]
struct SmithVisibility<S: Simd> {
    product_weight: Floats<S>,
    sum_weight: Floats<S>,
}

impl<S: Simd> SmithVisibility<S> {
    #[cfg_attr(optimized, inline(always))]
    fn new(alpha: Floats<S>) -> Self {
        Self { product_weight: (1.0 - alpha) * 4.0, sum_weight: alpha * 2.0 }
    }

    /// `1 / V`.
    #[cfg_attr(optimized, inline(always))]
    fn denominator(&self, cosines: &Cosines<S>) -> Floats<S> {
        let (n_dot_l, n_dot_v) = (cosines.n_dot_l, cosines.n_dot_v.max(MIN_N_DOT_V));
        fma(n_dot_l * n_dot_v, self.product_weight, (n_dot_l + n_dot_v) * self.sum_weight)
    }
}

/// Schlick's Fresnel term is `F = w + F0 (1 - w)`, with `w = (1 - v·h)⁵`. This returns `w` times
/// the irradiance: the light that is reflected whatever F0 is.
///
/// Schlick, "An Inexpensive BRDF Model for Physically-based Rendering", 1994.
#[cfg_attr(optimized, inline(always))]
fn fresnel_schlick<S: Simd>(half: HalfVector<S>, irradiance: Floats<S>) -> Floats<S> {
    let complement = fma(half.length_squared.sqrt(), -0.5, 1.0);
    let square = complement * complement;
    square * square * (complement * irradiance)
}

/// Lambert's diffuse term is a constant: the base colour, times the share of light that enters a
/// dielectric at normal incidence, which this returns. A metal has no diffuse term.
///
/// Lambert, "Photometria", 1760.
#[cfg_attr(optimized, inline(always))]
fn diffuse_lambert<S: Simd>(metallic: Floats<S>) -> Floats<S> {
    (1.0 - metallic) * (1.0 - DIELECTRIC_F0)
}

/// The metallic-roughness BRDF of the glTF 2.0 specification's Appendix B: a Cook-Torrance specular
/// lobe `F D V` over a Lambertian base. It holds what does not depend on the directions.
#[derive(Clone, Copy)]
pub(super) struct StandardBrdf<S: Simd> {
    alpha_squared: Floats<S>,
    visibility: SmithVisibility<S>,
    /// F0 is `metallic * base colour + dielectric_f0`.
    metallic: Floats<S>,
    dielectric_f0: Floats<S>,
    diffuse: Floats<S>,
}

impl<S: Simd> StandardBrdf<S> {
    /// A light's [`spread`](hither_render::PlacedLight::spread) widens the lobe, to mimic its size.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(
        MetallicRoughness { metallic, roughness }: MetallicRoughness<S>,
        spread: f32,
    ) -> Self {
        let alpha = (roughness * roughness * (1.0 - spread) + spread).max(MIN_ALPHA);
        Self {
            alpha_squared: alpha * alpha,
            visibility: SmithVisibility::new(alpha),
            metallic,
            dielectric_f0: (1.0 - metallic) * DIELECTRIC_F0,
            diffuse: diffuse_lambert(metallic),
        }
    }

    /// The BRDF times the irradiance.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn reflect(
        &self,
        cosines: &Cosines<S>,
        base_color: Vectors<S>,
        irradiance: Floats<S>,
    ) -> Vectors<S> {
        outlined!(irradiance.simd, {
            let half = HalfVector::new(cosines);
            let [numerator, denominator] = distribution_ggx(half, self.alpha_squared);
            let lobe = numerator / (denominator * self.visibility.denominator(cosines));

            // The sum is grouped so that as little as possible waits for that division.
            let grazing = fresnel_schlick(half, irradiance);
            let rest = irradiance - grazing;
            let tinted = rest * fma(self.metallic, lobe, self.diffuse);
            let white = lobe * fma(rest, self.dielectric_f0, grazing);
            base_color.mul_add(tinted, Vectors::from_array([white; 3]))
        })
    }
}
