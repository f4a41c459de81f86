//! MTL's texture statements.

use std::ops::Range;
use std::sync::Arc;

use glam::{Affine2, Vec2};
use hither_scene::internal::MapSlot;
use hither_scene::{Texture, TextureMap, Wrap};
use image::ImageFormat;

use crate::scanner::Scanner;

/// The texture statements that are read.
#[derive(Clone, Copy)]
pub(super) enum MapKind {
    Diffuse,
    Opacity,
    Emissive,
    Normal,
    Bump,
}

impl MapKind {
    /// In the order of the variants.
    pub(super) const ALL: [Self; 5] =
        [Self::Diffuse, Self::Opacity, Self::Emissive, Self::Normal, Self::Bump];

    /// The statement that holds a slot's map. If MTL has none, the error is what a warning calls
    /// such maps.
    pub(super) fn of(slot: MapSlot) -> Result<Self, &'static str> {
        match slot {
            MapSlot::BaseColor => Ok(Self::Diffuse),
            MapSlot::MetallicRoughness => Err("metallic-roughness maps"),
            MapSlot::Normal => Ok(Self::Normal),
            MapSlot::Occlusion => Err("occlusion maps"),
            MapSlot::Emissive => Ok(Self::Emissive),
        }
    }

    /// The statement that starts with `word`, in any letter case.
    pub(super) fn named(word: &str) -> Option<Self> {
        let word = if word.eq_ignore_ascii_case("map_bump") { "bump" } else { word };
        Self::ALL.into_iter().find(|kind| kind.keyword().eq_ignore_ascii_case(word))
    }

    pub(super) fn keyword(self) -> &'static str {
        match self {
            Self::Diffuse => "map_Kd",
            Self::Opacity => "map_d",
            Self::Emissive => "map_Ke",
            Self::Normal => "norm",
            Self::Bump => "bump",
        }
    }
}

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
