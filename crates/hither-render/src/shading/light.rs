//! Light evaluation: what each kind of light sends to a point.

use std::f32::consts::PI;

use glam::Vec3;
use hither_scene::LightKind;

use super::Real;
use crate::PlacedLight;

/// The least difference between a spot's inner and outer cosines. It keeps a hard edge finite.
const MIN_PENUMBRA: f32 = 1e-6;

/// A light in eye space, in the form that is evaluated. Intensity and exposure are in its colours.
#[derive(Clone, Copy, Debug)]
pub enum ShadingLight {
    /// The same radiance from every direction.
    Ambient(Vec3),
    /// Sky and ground.
    Hemisphere(HemisphereLight),
    /// A directional, point or spot light.
    Punctual(PunctualLight),
}

impl ShadingLight {
    /// `gain` is two to the power of the exposure.
    pub fn new(placed: &PlacedLight, gain: f32) -> Self {
        let strength = placed.light.intensity * gain;
        let (color, direction) = (placed.light.color.rgb() * strength, placed.direction.as_vec3());
        let position = LightSource::At(placed.position.as_vec3());
        let punctual = |source, range: Option<f64>| PunctualLight {
            radiance: color / PI,
            source,
            inverse_range_squared: range.map_or(0.0, |range| (range * range).recip() as f32),
            cone: None,
            spread: placed.spread,
            casts_shadows: placed.casts_shadows,
        };
        Self::Punctual(match placed.light.kind {
            LightKind::Directional => punctual(LightSource::Towards(-direction), None),
            LightKind::Point { range } => {
                PunctualLight { casts_shadows: false, ..punctual(position, range) }
            }
            LightKind::Spot { inner, outer, range } => {
                let [inner, outer] = [inner, outer].map(|angle| libm::cos(angle) as f32);
                let scale = 1.0 / (inner - outer).max(MIN_PENUMBRA);
                let cone = Cone { axis: direction, outer_cosine: outer, scale };
                PunctualLight { cone: Some(cone), ..punctual(position, range) }
            }
            LightKind::Hemisphere { ground } => {
                let ground = ground.rgb() * strength;
                return Self::Hemisphere(HemisphereLight {
                    mean: (color + ground) * 0.5,
                    gradient: (color - ground) * 0.5,
                    up: direction,
                    reflection: placed.reflection,
                });
            }
            _ => return Self::Ambient(color),
        })
    }
}

/// A light that blends linearly from a ground colour below to a sky colour above.
#[derive(Clone, Copy, Debug)]
pub struct HemisphereLight {
    mean: Vec3,
    /// From the mean to the sky's colour.
    gradient: Vec3,
    /// The unit direction to the sky.
    pub up: Vec3,
    /// See [`PlacedLight::reflection`].
    pub reflection: f32,
}

impl HemisphereLight {
    /// What a white Lambertian surface reflects, for the cosine from its normal to `up`.
    #[inline(always)]
    pub fn radiance<R: Real>(&self, cosine: R) -> [R; 3] {
        let Self { mean, gradient, .. } = self;
        [
            cosine.splat(gradient.x).fma(cosine, cosine.splat(mean.x)),
            cosine.splat(gradient.y).fma(cosine, cosine.splat(mean.y)),
            cosine.splat(gradient.z).fma(cosine, cosine.splat(mean.z)),
        ]
    }
}

/// Where a punctual light is, in eye space.
#[derive(Clone, Copy, Debug)]
pub enum LightSource {
    /// Infinitely far away in this unit direction.
    Towards(Vec3),
    /// At this point.
    At(Vec3),
}

/// A directional, point or spot light, as in glTF's `KHR_lights_punctual`.
#[derive(Clone, Copy, Debug)]
pub struct PunctualLight {
    /// What a white Lambertian surface that faces it reflects, before attenuation. The BRDF's
    /// factor of 1 / π is in it.
    pub radiance: Vec3,
    /// Where it is.
    pub source: LightSource,
    /// Zero if it has no range.
    inverse_range_squared: f32,
    cone: Option<Cone>,
    /// See [`PlacedLight::spread`].
    pub spread: f32,
    /// Whether it casts shadows when the scene has them on.
    pub casts_shadows: bool,
}

#[derive(Clone, Copy, Debug)]
struct Cone {
    axis: Vec3,
    outer_cosine: f32,
    /// One over the difference between the inner and outer cosines.
    scale: f32,
}

impl PunctualLight {
    /// For the offset from a point to a point or spot light: the unit direction to the light, and
    /// its attenuation by the inverse square law, its range and its cone.
    #[inline(always)]
    pub fn attenuate<R: Real>(&self, [x, y, z]: [R; 3]) -> ([R; 3], R) {
        let one = x.splat(1.0);
        let square = z.fma(z, y.fma(y, x * x)).clamped(f32::MIN_POSITIVE, f32::MAX);
        let inverse = one / square.sqrt();
        let direction = [x * inverse, y * inverse, z * inverse];
        let of_range = square * x.splat(self.inverse_range_squared);
        let mut attenuation = (one - of_range * of_range).clamped(0.0, 1.0) * inverse * inverse;
        if let Some(Cone { axis, outer_cosine, scale }) = self.cone {
            let cosine = R::dot(direction, (-axis).to_array());
            let within = ((cosine - x.splat(outer_cosine)) * x.splat(scale)).clamped(0.0, 1.0);
            attenuation = attenuation * (within * within);
        }
        (direction, attenuation)
    }
}
