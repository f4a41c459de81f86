//! Colours: written in sRGB, held and mixed in linear light.

use std::fmt;
use std::str::FromStr;

use csscolorparser::NAMED_COLORS;
use glam::{Vec3, Vec4};
use hither_geom::InvalidValue;

use crate::suggest::nearest_name;

/// A colour in linear light, with an alpha that is not premultiplied.
///
/// It parses from, and displays as, sRGB text:
///
/// ```
/// # use hither_scene::Color;
/// let tomato: Color = "tomato".parse()?;
/// assert_eq!(tomato, Color::hex(0xff6347));
/// assert_eq!(tomato.to_string(), "#ff6347");
/// # Ok::<(), hither_scene::ParseColorError>(())
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(|it| it.validate("color")))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color {
    /// Red, where 1 is the brightest that a picture shows.
    pub r: f32,
    /// Green.
    pub g: f32,
    /// Blue.
    pub b: f32,
    /// From 0, transparent, to 1, opaque.
    #[cfg_attr(feature = "serde", serde(default = "hither_geom::serde_support::one"))]
    pub a: f32,
}

impl Color {
    /// Opaque white.
    pub const WHITE: Self = Self::linear(1.0, 1.0, 1.0);
    /// Opaque black.
    pub const BLACK: Self = Self::linear(0.0, 0.0, 0.0);
    /// No colour at all.
    pub const TRANSPARENT: Self = Self::BLACK.with_alpha(0.0);

    /// An opaque colour from linear components.
    pub const fn linear(r: f32, g: f32, b: f32) -> Self {
        Self { r, g, b, a: 1.0 }
    }

    /// An opaque colour from sRGB components that run from 0 to 1.
    pub fn srgb(r: f32, g: f32, b: f32) -> Self {
        Self::linear(decode(r), decode(g), decode(b))
    }

    /// An opaque colour from sRGB digits, as in `0xff6347`.
    pub fn hex(rgb: u32) -> Self {
        let [_, r, g, b] = rgb.to_be_bytes();
        Self::from_srgb8([r, g, b, u8::MAX])
    }

    /// A colour from sRGB bytes and a linear alpha byte.
    pub fn from_srgb8(rgba: [u8; 4]) -> Self {
        let [r, g, b, a] = rgba.map(|byte| f32::from(byte) / 255.0);
        Self::srgb(r, g, b).with_alpha(a)
    }

    /// The nearest sRGB bytes and linear alpha byte.
    pub fn to_srgb8(self) -> [u8; 4] {
        [encode(self.r), encode(self.g), encode(self.b), self.a].map(|c| (c * 255.0).round() as u8)
    }

    /// The same colour with another alpha.
    #[must_use]
    pub const fn with_alpha(self, a: f32) -> Self {
        Self { a, ..self }
    }

    /// The linear red, green and blue.
    #[inline]
    pub fn rgb(self) -> Vec3 {
        Vec3::new(self.r, self.g, self.b)
    }

    /// Its relative luminance, by the Rec. 709 weights: from 0 for black to 1 for white.
    pub fn luminance(self) -> f32 {
        self.rgb().dot(Vec3::new(0.2126, 0.7152, 0.0722))
    }

    /// Black or white, whichever stands out from it.
    #[must_use]
    pub fn ink(self) -> Self {
        /// The luminance that has equal contrast with black and with white.
        const MID_GREY: f32 = 0.18;
        if self.luminance() > MID_GREY { Self::BLACK } else { Self::WHITE }
    }

    /// This colour laid over `under` in linear light: the Porter-Duff "over" operator.
    #[must_use]
    pub fn over(self, under: Self) -> Self {
        let showing = under.a * (1.0 - self.a);
        let alpha = self.a + showing;
        if alpha == 0.0 {
            return under;
        }
        ((self.rgb() * self.a + under.rgb() * showing) / alpha).extend(alpha).into()
    }

    /// Refuses components that are negative or not finite, and an alpha above 1.
    #[doc(hidden)]
    pub fn validate(self, field: &'static str) -> Result<(), InvalidValue> {
        let all = Vec4::from(self);
        let sound = all.is_finite() && all.min_element() >= 0.0 && self.a <= 1.0;
        InvalidValue::require(sound, field, format_args!("is not a colour: {all}"))
    }
}

fn decode(srgb: f32) -> f32 {
    if srgb <= 0.04045 { srgb / 12.92 } else { libm::powf((srgb + 0.055) / 1.055, 2.4) }
}

fn encode(linear: f32) -> f32 {
    if linear <= 0.003_130_8 {
        linear * 12.92
    } else {
        1.055 * libm::powf(linear, 1.0 / 2.4) - 0.055
    }
}

impl From<Color> for Vec4 {
    #[inline]
    fn from(Color { r, g, b, a }: Color) -> Self {
        Self::new(r, g, b, a)
    }
}

impl From<Vec4> for Color {
    #[inline]
    fn from(linear: Vec4) -> Self {
        Self { r: linear.x, g: linear.y, b: linear.z, a: linear.w }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b, a] = self.to_srgb8();
        write!(f, "#{r:02x}{g:02x}{b:02x}")?;
        if a == u8::MAX { Ok(()) } else { write!(f, "{a:02x}") }
    }
}

/// Text that is not a colour.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{text}` is not a colour; {}", match .nearest {
    Some(name) => format!("did you mean `{name}`?"),
    None => "write a CSS name, `#rgb`, `#rrggbb` or `#rrggbbaa`".to_owned(),
})]
pub struct ParseColorError {
    text: String,
    nearest: Option<&'static str>,
}

impl FromStr for Color {
    type Err = ParseColorError;

    /// Reads a CSS name, `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let names = || NAMED_COLORS.keys().map(|name| name.as_str()).chain(["transparent"]);
        // The parser would also take bare digits, so that the misspelt "bead" would be a colour.
        let allowed = text.starts_with('#') || names().any(|name| name.eq_ignore_ascii_case(text));
        match allowed.then(|| csscolorparser::parse(text)) {
            Some(Ok(color)) => Ok(Self::from_srgb8(color.to_rgba8())),
            _ => {
                Err(ParseColorError { text: text.to_owned(), nearest: nearest_name(text, names()) })
            }
        }
    }
}
