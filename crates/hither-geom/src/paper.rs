//! True lengths: sheets of paper, the units of a scene, and the scale between them.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use glam::DVec2;

use crate::{InvalidValue, Size};

/// Millimetres.
const INCH: f64 = 25.4;

/// At this many pixels a millimetre, the default line is 0.375 mm wide and labels are 3.5 mm high.
const PIXELS_ON_PAPER: f64 = 4.0;

/// The pixels in an inch, as CSS and SVG have it.
const PIXELS_ON_SCREEN: f64 = 96.0;

/// The lengths that a side of a sheet may have, in millimetres.
const SIDES: RangeInclusive<f64> = 1.0..=1e5;

/// The length that 1 stands for in a scene.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LengthUnit {
    /// `mm`, as in most CAD files.
    #[default]
    Millimeter,
    /// `cm`.
    Centimeter,
    /// `m`, as in glTF and URDF.
    Meter,
    /// `in`: 25.4 mm.
    Inch,
    /// `ft`: 12 inches.
    Foot,
}

impl LengthUnit {
    const ALL: [Self; 5] =
        [Self::Millimeter, Self::Centimeter, Self::Meter, Self::Inch, Self::Foot];

    /// Its length.
    pub fn millimeters(self) -> f64 {
        [1.0, 10.0, 1000.0, INCH, 12.0 * INCH][self as usize]
    }

    fn symbol(self) -> &'static str {
        ["mm", "cm", "m", "in", "ft"][self as usize]
    }
}

impl fmt::Display for LengthUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

/// Reads `mm`, `cm`, `m`, `in` or `ft`.
impl FromStr for LengthUnit {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let unit = Self::ALL.into_iter().find(|unit| unit.symbol().eq_ignore_ascii_case(text));
        unit.ok_or_else(|| InvalidValue::new("units", "must be mm, cm, m, in or ft"))
    }
}

/// The size of a sheet. The named ones are wider than they are high.
///
/// ```
/// # use hither_geom::{InvalidValue, Paper};
/// assert_eq!("a4-portrait".parse::<Paper>()?, Paper::A4.portrait());
/// assert_eq!("30x20cm".parse::<Paper>()?, Paper::new(300.0, 200.0)?);
/// # Ok::<(), InvalidValue>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper(DVec2);

impl Paper {
    /// 1189 by 841 mm.
    pub const A0: Self = Self(DVec2::new(1189.0, 841.0));
    /// 841 by 594 mm.
    pub const A1: Self = Self(DVec2::new(841.0, 594.0));
    /// 594 by 420 mm.
    pub const A2: Self = Self(DVec2::new(594.0, 420.0));
    /// 420 by 297 mm.
    pub const A3: Self = Self(DVec2::new(420.0, 297.0));
    /// 297 by 210 mm.
    pub const A4: Self = Self(DVec2::new(297.0, 210.0));
    /// 210 by 148 mm.
    pub const A5: Self = Self(DVec2::new(210.0, 148.0));
    /// 11 by 8.5 inches.
    pub const LETTER: Self = Self(DVec2::new(279.4, 215.9));
    /// 14 by 8.5 inches.
    pub const LEGAL: Self = Self(DVec2::new(355.6, 215.9));
    /// 17 by 11 inches.
    pub const TABLOID: Self = Self(DVec2::new(431.8, 279.4));

    const NAMED: [(&str, Self); 9] = [
        ("A0", Self::A0),
        ("A1", Self::A1),
        ("A2", Self::A2),
        ("A3", Self::A3),
        ("A4", Self::A4),
        ("A5", Self::A5),
        ("letter", Self::LETTER),
        ("legal", Self::LEGAL),
        ("tabloid", Self::TABLOID),
    ];

    /// A sheet of so many millimetres. Fails unless each side is from 1 to 100,000.
    pub fn new(width: f64, height: f64) -> Result<Self, InvalidValue> {
        let fits = [width, height].iter().all(|side| SIDES.contains(side));
        InvalidValue::require(fits, "paper", "must be from 1 mm to 100 m on each side")?;
        Ok(Self(DVec2::new(width, height)))
    }

    /// What a picture covers when it has no paper of its own: an inch for every 96 pixels.
    pub fn on_screen(size: Size) -> Self {
        Self(size.as_dvec2().max(DVec2::ONE) * (INCH / PIXELS_ON_SCREEN))
    }

    /// The same sheet with its short side at the top.
    #[must_use]
    pub fn portrait(self) -> Self {
        Self(DVec2::new(self.0.min_element(), self.0.max_element()))
    }

    /// Its width and height.
    pub fn millimeters(self) -> DVec2 {
        self.0
    }

    /// The picture that fills it at 4 pixels a millimetre, which suits the default pens.
    pub fn pixels(self) -> Size {
        let pixels = (self.0 * PIXELS_ON_PAPER).round().as_uvec2();
        Size::new(pixels.x, pixels.y)
    }

    /// The millimetres in a pixel, when a picture is printed in its middle as large as will fit.
    pub fn pixel_length(self, size: Size) -> f64 {
        (self.0 / size.as_dvec2().max(DVec2::ONE)).min_element()
    }
}

impl fmt::Display for Paper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::NAMED.iter().find(|(_, paper)| paper.portrait() == self.portrait()) {
            Some((name, paper)) if paper == self => f.write_str(name),
            Some((name, _)) => write!(f, "{name}-portrait"),
            None => write!(f, "{}x{}mm", self.0.x, self.0.y),
        }
    }
}

/// Reads a name such as `A4` or `letter-portrait`, or a size such as `300x200` or `12x9in`.
impl FromStr for Paper {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let text = text.trim().to_ascii_lowercase();
        let (name, turn) = text.split_once(['-', ' ']).unwrap_or((&text, "landscape"));
        match (Self::NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)), turn) {
            (Some((_, paper)), "landscape") => return Ok(*paper),
            (Some((_, paper)), "portrait") => return Ok(paper.portrait()),
            _ => {}
        }
        let numbers = text.trim_end_matches(|it: char| it.is_ascii_alphabetic());
        let unit = match &text[numbers.len()..] {
            "" => Some(LengthUnit::Millimeter),
            symbol => symbol.parse().ok(),
        };
        let problem = "must be A0 to A5, letter, legal or tabloid, with -portrait if wanted, \
                       or a size such as 300x200mm";
        let ([width, height], unit) =
            pair(numbers, 'x').zip(unit).ok_or_else(|| InvalidValue::new("paper", problem))?;
        Self::new(width * unit.millimeters(), height * unit.millimeters())
    }
}

/// A length on paper, to the true length that it stands for.
///
/// ```
/// # use hither_geom::{DrawingScale, InvalidValue};
/// assert_eq!("1:2".parse::<DrawingScale>()?.ratio(), 0.5);
/// assert_eq!(DrawingScale::round_below(0.21)?.to_string(), "1:5");
/// # Ok::<(), InvalidValue>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DrawingScale {
    drawn: f64,
    real: f64,
}

impl DrawingScale {
    /// One to one.
    pub const FULL: Self = Self { drawn: 1.0, real: 1.0 };

    /// The leading figures of a [round](Self::round_below) scale, in tenths.
    const STEPS: [f64; 10] = [10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0, 80.0, 100.0];

    /// `DrawingScale::new(1.0, 2.0)` is half size. Fails unless both are finite and above zero.
    pub fn new(drawn: f64, real: f64) -> Result<Self, InvalidValue> {
        let is_sound = drawn > 0.0 && real > 0.0 && (drawn / real).is_normal();
        InvalidValue::require(is_sound, "scale", "must be a ratio of two numbers above 0")?;
        Ok(Self { drawn, real })
    }

    /// The largest scale of at most `ratio` that is 1 to a round number, or a round number to 1.
    pub fn round_below(ratio: f64) -> Result<Self, InvalidValue> {
        Self::new(ratio, 1.0)?;
        let times = ratio.max(ratio.recip());
        let decade = libm::pow(10.0, libm::log10(times).floor());
        let mut steps = Self::STEPS.into_iter().map(|tenths| tenths * decade / 10.0);
        match ratio >= 1.0 {
            true => Self::new(steps.rfind(|&step| step <= times).unwrap_or(times), 1.0),
            false => Self::new(1.0, steps.find(|&step| step >= times).unwrap_or(times)),
        }
    }

    /// The drawn length over the true one.
    pub fn ratio(self) -> f64 {
        self.drawn / self.real
    }
}

impl fmt::Display for DrawingScale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.drawn, self.real)
    }
}

/// Reads a ratio such as `1:2`.
impl FromStr for DrawingScale {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let unreadable = || InvalidValue::new("scale", "must be a ratio such as 1:2 or 5:1");
        let [drawn, real] = pair(text, ':').ok_or_else(unreadable)?;
        Self::new(drawn, real)
    }
}

fn pair(text: &str, separator: char) -> Option<[f64; 2]> {
    let (first, second) = text.split_once(separator)?;
    Some([first.trim().parse().ok()?, second.trim().parse().ok()?])
}
