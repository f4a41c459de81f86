//! Tone mapping and sRGB encoding.

use fearless_simd::prelude::*;
use hither_scene::ToneMap;

use super::brdf::DIELECTRIC_F0;
use crate::lanes::{Floats, Ints, Vectors, clamped, floats, fma, ints, outlined, polynomial};

/// Light is cut off here before any curve, whose arithmetic could otherwise overflow.
const BRIGHTEST: f32 = 1e6;

/// Up to this much light, sRGB is a straight line.
const TOE: f32 = 0.003_130_8;

/// Brings light towards the range 0 to 1. The caller clamps.
#[cfg_attr(optimized, inline(always))]
pub(super) fn map<S: Simd>(curve: ToneMap, light: Vectors<S>) -> Vectors<S> {
    outlined!(light.x.simd, {
        let mut channels = [light.x, light.y, light.z];
        for c in &mut channels {
            *c = clamped(*c, 0.0, BRIGHTEST);
            match curve {
                ToneMap::Reinhard => *c /= *c + 1.0,
                ToneMap::Filmic => *c = filmic(*c),
                _ => {}
            }
        }
        let [x, y, z] = channels;
        if curve == ToneMap::Neutral { neutral(Vectors { x, y, z }) } else { Vectors { x, y, z } }
    })
}

/// Narkowicz's rational fit of the ACES curve.
#[cfg_attr(optimized, inline(always))]
fn filmic<S: Simd>(light: Floats<S>) -> Floats<S> {
    let x = light * 0.6;
    x * (x * 2.51 + 0.03) / (x * (x * 2.43 + 0.59) + 0.14)
}

/// Khronos PBR Neutral.
#[cfg_attr(optimized, inline(always))]
fn neutral<S: Simd>(light: Vectors<S>) -> Vectors<S> {
    /// The brightness above which colours are compressed.
    const KNEE: f32 = 0.8 - DIELECTRIC_F0;
    /// How quickly compressed colours fade to white.
    const FADE: f32 = 0.15;
    let least = light.x.min(light.y).min(light.z).min(2.0 * DIELECTRIC_F0);
    let light = light - (least - least * least * (0.25 / DIELECTRIC_F0));
    let peak = light.x.max(light.y).max(light.z);
    let new_peak = 1.0 - (1.0 - KNEE) * (1.0 - KNEE) / (peak + (1.0 - 2.0 * KNEE));
    let kept = 1.0 / ((peak - new_peak) * FADE + 1.0);
    let compressed = light * (kept * new_peak / peak) + new_peak * (1.0 - kept);
    Vectors::select(peak.simd_gt(KNEE), compressed, light)
}

/// Packs linear colours and alphas from 0 to 1 into pixels, red in the lowest byte.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn encode_srgb<S: Simd>(color: Vectors<S>, alpha: Floats<S>) -> Ints<S> {
    outlined!(alpha.simd, {
        let alpha: Ints<S> = (alpha * 255.0 + 0.5).to_int();
        packed([srgb_byte(color.x), srgb_byte(color.y), srgb_byte(color.z), alpha])
    })
}

/// The same for opaque colours of any brightness. Most blocks have no channel near black, and need
/// only the curved part of sRGB.
#[cfg_attr(optimized, inline(always))]
pub(super) fn encode_opaque<S: Simd>(light @ Vectors { x, y, z }: Vectors<S>) -> Ints<S> {
    if !(x.simd_gt(TOE) & y.simd_gt(TOE) & z.simd_gt(TOE)).all_true() {
        return encode_srgb(saturate(light), floats(x.simd, 1.0));
    }
    let [r, g, b] = [curved(x.min(1.0)), curved(y.min(1.0)), curved(z.min(1.0))];
    packed([r.to_int(), g.to_int(), b.to_int(), ints(x.simd, 255)])
}

#[cfg_attr(optimized, inline(always))]
fn packed<S: Simd>([r, g, b, a]: [Ints<S>; 4]) -> Ints<S> {
    (r | g << 8) | (b << 16 | a << 24)
}

/// Clamps to the range 0 to 1.
#[cfg_attr(optimized, inline(always))]
pub(super) fn saturate<S: Simd>(Vectors { x, y, z }: Vectors<S>) -> Vectors<S> {
    Vectors { x: clamped(x, 0.0, 1.0), y: clamped(y, 0.0, 1.0), z: clamped(z, 0.0, 1.0) }
}

#[cfg_attr(optimized, inline(always))]
fn srgb_byte<S: Simd>(linear: Floats<S>) -> Ints<S> {
    outlined!(linear.simd, {
        linear.simd_gt(TOE).select(curved(linear), fma(linear, 12.92 * 255.0, 0.5)).to_int()
    })
}

/// The curved part of sRGB, as a byte plus a half for rounding. It is a polynomial in the square
/// root, accurate to a fiftieth of a step.
#[cfg_attr(optimized, inline(always))]
fn curved<S: Simd>(linear: Floats<S>) -> Floats<S> {
    outlined!(linear.simd, {
        let even = [-11.164_742 + 0.5, -618.589_2, -3_012.332_8, -1_927.259_3];
        let odd = [414.102_63, 1_664.766_6, 3_275.264_2, 470.230_7];
        fma(polynomial(linear, odd), linear.sqrt(), polynomial(linear, even))
    })
}
