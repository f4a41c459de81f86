//! Vertex colours as OBJ and PLY hold them: in sRGB, and on no fixed scale.

use glam::Vec4;
use hither_scene::Color;

use crate::parallel;

/// The fewest colours that are worth handing to another thread.
const COLORS_PER_TASK: usize = 1 << 12;

/// Components up to this are fractions that have overshot a little, and not bytes.
const GREATEST_FRACTION: f32 = 1.5;

/// What stands for full intensity among `components`, which say nothing of their scale.
pub(crate) fn full_scale(mut components: impl Iterator<Item = f32>) -> f32 {
    if components.any(|component| component > GREATEST_FRACTION) { 255.0 } else { 1.0 }
}

/// Brings sRGB fractions into linear light.
pub(crate) fn linearize(colors: &mut [Vec4]) {
    parallel::for_each_chunk(colors, COLORS_PER_TASK, &|_, chunk| {
        for color in chunk {
            let [r, g, b, a] = color.clamp(Vec4::ZERO, Vec4::ONE).to_array();
            *color = Color::srgb(r, g, b).with_alpha(a).into();
        }
    });
}
