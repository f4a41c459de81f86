//! MTL's texture statements, and turning its kinds of texture into those of a material.

use std::ops::Range;
use std::sync::Arc;

use glam::{Affine2, Vec2, Vec3};
use hither_geom::Size;
use hither_scene::{Texture, TextureMap, Wrap};
use image::ImageFormat;

use crate::scanner::Scanner;

/// How far white stands above black in a bump map, as a share of the texture's width.
const BUMP_HEIGHT: f32 = 0.004;

/// Channels this close are a grey that compression has tinted.
const GREY_TOLERANCE: u8 = 16;

/// A texture statement's options and file.
pub(super) struct Map<'a> {
    pub file: &'a str,
    pub span: Range<usize>,
    /// Multiplies the slopes of a bump map.
    pub bump: f32,
    scale: Vec2,
    offset: Vec2,
    wrap: Wrap,
}

impl<'a> Map<'a> {
    /// The file's name may have spaces, and options on either side. `None` if there is no name.
    pub(super) fn parse(scanner: &mut Scanner<'a>) -> Option<Self> {
        let (scale, offset, wrap) = (Vec2::ONE, Vec2::ZERO, Wrap::Repeat);
        let mut map = Self { file: "", span: 0..0, bump: 1.0, scale, offset, wrap };
        while map.option(scanner) {}
        let mut words = scanner.clone();
        let line = scanner.rest();
        map.span = scanner.span();
        // A name may hold `#` and `-` too, so only a picture's extension can end it early.
        while let Some(word) = Some(words.word()).filter(|word| !word.is_empty()) {
            let (end, is_picture) =
                (words.span().end, ImageFormat::from_path(word.trim_matches('"')).is_ok());
            if is_picture && (!words.has_more() || map.option(&mut words)) {
                map.span.end = end;
                while map.option(&mut words) {}
                break;
            }
        }
        map.file = line.get(..map.span.len()).unwrap_or(line).trim_matches('"');
        (!map.file.is_empty()).then_some(map)
    }

    /// Takes an option, if one is next.
    fn option(&mut self, scanner: &mut Scanner<'a>) -> bool {
        let mut ahead = scanner.clone();
        match &*ahead.word().to_ascii_lowercase() {
            "-s" => self.scale = numbers(&mut ahead, 3, Vec2::ONE),
            "-o" => self.offset = numbers(&mut ahead, 3, Vec2::ZERO),
            "-bm" => self.bump = numbers(&mut ahead, 1, Vec2::ONE).x,
            "-clamp" => {
                let on = ahead.word().eq_ignore_ascii_case("on");
                self.wrap = if on { Wrap::Clamp } else { Wrap::Repeat };
            }
            "-t" => _ = numbers(&mut ahead, 3, Vec2::ZERO),
            "-mm" => _ = numbers(&mut ahead, 2, Vec2::ZERO),
            "-blendu" | "-blendv" | "-boost" | "-cc" | "-colorspace" | "-imfchan" | "-texres"
            | "-type" => _ = ahead.word(),
            _ => return false,
        }
        *scanner = ahead;
        true
    }

    pub(super) fn lay(&self, texture: Arc<Texture>) -> TextureMap {
        let mut map = TextureMap::new(texture);
        (map.sampler.wrap_u, map.sampler.wrap_v) = (self.wrap, self.wrap);
        // The options are for a v that runs upwards.
        let offset = Vec2::new(self.offset.x, 1.0 - self.scale.y - self.offset.y);
        map.transform = Affine2::from_scale_angle_translation(self.scale, 0.0, offset);
        map
    }
}

/// Reads up to `most` numbers, and returns the first two.
fn numbers(scanner: &mut Scanner<'_>, most: usize, default: Vec2) -> Vec2 {
    let found: Vec<_> = std::iter::from_fn(|| scanner.try_number()).take(most).collect();
    let nth = |n: usize| found.get(n).copied().filter(|it| it.is_finite()).unwrap_or(default[n]);
    Vec2::new(nth(0), nth(1))
}

/// A colour map whose alpha is that of `opacity` or, if that has none, its brightness.
pub(super) fn with_opacity(
    color: Option<TextureMap>,
    opacity: Option<TextureMap>,
) -> Option<TextureMap> {
    let Some(opacity) = opacity else { return color };
    let mask = &opacity.texture;
    let has_alpha = mask.texels().iter().any(|texel| texel[3] < u8::MAX);
    if color.as_ref().is_some_and(|color| Arc::ptr_eq(&color.texture, mask)) {
        return color;
    }
    let size = color.as_ref().map_or(mask.size(), |color| color.texture.size());
    let texel = |column: u32, row: u32| {
        let [r, g, b, _] = color.as_ref().map_or([u8::MAX; 4], |it| at(&it.texture, column, row));
        let scaled = |at: u32, from: u32, to: u32| u64::from(at) * u64::from(to) / u64::from(from);
        let column = scaled(column, size.width, mask.size().width) as u32;
        let [_, grey, _, alpha] =
            at(mask, column, scaled(row, size.height, mask.size().height) as u32);
        [r, g, b, if has_alpha { alpha } else { grey }]
    };
    Some(repainted(color.clone().unwrap_or_else(|| opacity.clone()), texel))
}

/// A bump map holds heights, in grey. Many exporters put a normal map under the same keyword.
pub(super) fn as_normals(bump: TextureMap) -> TextureMap {
    let heights = Arc::clone(&bump.texture);
    if heights.texels().iter().any(|&[r, _, b, _]| r.abs_diff(b) > GREY_TOLERANCE) {
        return bump;
    }
    let Size { width, height } = heights.size();
    let level = |column, row| f32::from(at(&heights, column % width, row % height)[1]) / 255.0;
    let steepness = BUMP_HEIGHT * width as f32 * 0.5;
    repainted(bump, |column, row| {
        let left = level(column + width - 1, row) - level(column + 1, row);
        let down = level(column, row + 1) - level(column, row + height - 1);
        let normal = Vec3::new(left * steepness, down * steepness, 1.0).normalize();
        (normal * 127.5 + 128.0).extend(255.0).to_array().map(|channel| channel as u8)
    })
}

fn at(texture: &Texture, column: u32, row: u32) -> [u8; 4] {
    texture.texels()[row as usize * texture.size().width as usize + column as usize]
}

/// The same map, with new texels by column and row.
fn repainted(mut map: TextureMap, texel: impl Fn(u32, u32) -> [u8; 4]) -> TextureMap {
    let size = map.texture.size();
    let cells = (0..size.height).flat_map(|row| (0..size.width).map(move |column| (column, row)));
    if let Ok(texture) = Texture::new(size, cells.flat_map(|(x, y)| texel(x, y)).collect()) {
        map.texture = Arc::new(texture);
    }
    map
}
