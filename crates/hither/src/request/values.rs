//! The numbers and other values that options take. An error says what was expected.

use std::fmt::Display;
use std::ops::Range;
use std::str::FromStr;

use glam::{DVec3, Vec4};
use hither_geom::{DrawingScale, InvalidValue, LengthUnit, Paper, Plane, Size};
use hither_render::Turntable;
use hither_scene::Color;
use hither_zbuffer::PixelChannels;

use super::{JointNumbers, NamedJoint, Word};
use crate::{Samples, SimdLevel};

/// No number may be further from 0. Its square still fits an `f32`.
const LARGEST: f64 = 1e15;

/// Nor may one that divides be nearer to 0.
const SMALLEST: f64 = 1e-15;

/// How the values of an option are spelt, and which of them make sense.
pub(super) trait Grammar {
    type Value;

    fn parse(&self, text: &str) -> Result<Self::Value, String>;

    /// Text that parses to exactly this value, if that passes the check.
    fn spell(&self, value: &Self::Value) -> String;

    /// It also meets values that were never text.
    fn check(&self, value: &Self::Value) -> Result<(), String>;

    fn words(&self) -> Vec<Word> {
        Vec::new()
    }

    fn read(&self, text: &str) -> Result<Self::Value, String> {
        let value = self.parse(text)?;
        self.check(&value).map(|()| value)
    }
}

/// A number from the first to the second.
pub(super) struct Within(pub f64, pub f64);

impl Within {
    pub(super) const ANY: Self = Self(-LARGEST, LARGEST);
    pub(super) const NOT_NEGATIVE: Self = Self(0.0, LARGEST);
    const POSITIVE: Self = Self(SMALLEST, LARGEST);
}

impl Grammar for Within {
    type Value = f64;

    fn parse(&self, text: &str) -> Result<f64, String> {
        Ok(text.trim().parse().unwrap_or(f64::NAN))
    }

    fn spell(&self, number: &f64) -> String {
        number.to_string()
    }

    fn check(&self, number: &f64) -> Result<(), String> {
        if (self.0..=self.1).contains(number) {
            return Ok(());
        }
        let [least, most] = [self.0, self.1].map(|bound| match bound.to_string() {
            long if long.len() > "-0.001".len() => format!("{bound:e}"),
            short => short,
        });
        Err(format!("expected a number from {least} to {most}"))
    }
}

/// Reads a number as options do.
pub fn number(text: &str) -> Result<f64, String> {
    Within::ANY.read(text)
}

fn numbers(text: &str) -> Result<Vec<f64>, String> {
    text.split(',').map(number).collect()
}

fn require(holds: bool, problem: impl Display) -> Result<(), String> {
    if holds { Ok(()) } else { Err(problem.to_string()) }
}

fn listed<T: ToString>(numbers: &[T]) -> String {
    Vec::from_iter(numbers.iter().map(T::to_string)).join(",")
}

/// A grammar made of its functions.
pub(super) struct Custom<T> {
    parse: fn(&str) -> Result<T, String>,
    spell: fn(&T) -> String,
    check: fn(&T) -> Result<(), String>,
}

impl<T: Display> Custom<T> {
    /// For a type that displays as it is parsed, and all of whose values make sense.
    const fn parsed_by(parse: fn(&str) -> Result<T, String>) -> Self {
        Self { parse, spell: T::to_string, check: |_| Ok(()) }
    }
}

impl<T> Grammar for Custom<T> {
    type Value = T;

    fn parse(&self, text: &str) -> Result<T, String> {
        (self.parse)(text)
    }

    fn spell(&self, value: &T) -> String {
        (self.spell)(value)
    }

    fn check(&self, value: &T) -> Result<(), String> {
        (self.check)(value)
    }
}

fn from_str<T: FromStr<Err: Display>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: T::Err| error.to_string())
}

fn measure<T: FromStr<Err = InvalidValue>>(text: &str) -> Result<T, String> {
    text.parse().map_err(complaint)
}

fn complaint(invalid: InvalidValue) -> String {
    format!("it {}", invalid.problem)
}

fn all_in_range(numbers: &[f64]) -> Result<(), String> {
    numbers.iter().try_for_each(|number| Within::ANY.check(number))
}

pub(super) const NAME: Custom<String> = Custom::parsed_by(from_str);
pub(super) const COUNT: Custom<u32> = Custom::parsed_by(from_str);
pub(super) const PAPER: Custom<Paper> = Custom::parsed_by(measure);
pub(super) const UNIT: Custom<LengthUnit> = Custom::parsed_by(measure);

/// A colour that eight bits of sRGB cannot hold is `linear:R,G,B,A`.
pub(super) const COLOR: Custom<Color> = Custom {
    parse: |text| {
        let Some(linear) = text.strip_prefix("linear:") else { return from_str(text) };
        let parts: Result<Vec<f32>, _> = linear.split(',').map(|it| it.trim().parse()).collect();
        let rgba = parts.ok().and_then(|parts| parts.try_into().ok()).map(Vec4::from_array);
        Ok(rgba.ok_or("expected linear:R,G,B,A")?.into())
    },
    spell: |color| match Color::from_srgb8(color.to_srgb8()) == *color {
        true => color.to_string(),
        false => format!("linear:{}", listed(&[color.r, color.g, color.b, color.a])),
    },
    check: |color| color.validate("color").map_err(complaint),
};

pub(super) const SCALE: Custom<DrawingScale> = Custom {
    check: |scale| {
        let problem = format_args!("expected a scale from 1:{LARGEST:e} to {LARGEST:e}:1");
        require((SMALLEST..=LARGEST).contains(&scale.ratio()), problem)
    },
    ..Custom::parsed_by(measure)
};

pub(super) const SIZE: Custom<Size> = Custom {
    parse: |text| {
        let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or_default();
        let [width, height] = [width, height].map(|side| side.trim().parse().unwrap_or(0));
        Ok(Size::new(width, height))
    },
    spell: |size| format!("{}x{}", size.width, size.height),
    check: |size| {
        let problem = "expected a width and height from 1 to 4294967295, such as 1920x1080";
        require(size.width.min(size.height) > 0, problem)
    },
};

pub(super) const FRAMES: Custom<Range<u32>> = Custom {
    parse: |text| {
        let range = |(a, b): (&str, &str)| Some(a.trim().parse().ok()?..b.trim().parse().ok()?);
        Ok(text.split_once("..").and_then(range).unwrap_or_default())
    },
    spell: |range| format!("{}..{}", range.start, range.end),
    check: |range| {
        let problem = "expected A..B with A below B, from 0 to 4294967295, such as 0..60";
        require(!range.is_empty(), problem)
    },
};

pub(super) const DIRECTION: Custom<DVec3> = Custom {
    parse: |text| Ok(numbers(text)?.try_into().map(DVec3::from_array).unwrap_or_default()),
    spell: |vector| listed(&vector.to_array()),
    check: |vector| {
        let problem = "expected three numbers, not all 0, such as 0,1,0";
        all_in_range(&vector.to_array()).and(require(vector.try_normalize().is_some(), problem))
    },
};

pub(super) const PLANE: Custom<[f64; 4]> = Custom {
    parse: |text| {
        Ok(numbers(text)?.try_into().map_err(|_| "expected four numbers, such as 1,0,0,0.5")?)
    },
    spell: |plane| listed(plane),
    check: |plane @ &[x, y, z, offset]| {
        let problem = "the first three numbers must not all be 0";
        all_in_range(plane).and(require(Plane::new([x, y, z], offset).is_ok(), problem))
    },
};

pub(super) const JOINT: Custom<NamedJoint> = Custom {
    parse: |text| {
        let (name, value) =
            text.rsplit_once('=').ok_or("expected NAME=VALUE, such as elbow=-60")?;
        Ok(NamedJoint::new(name, JointNumbers::from_slice(&numbers(value)?)?))
    },
    spell: |joint| format!("{}={}", joint.name, listed(joint.value.as_slice())),
    check: |joint| all_in_range(joint.value.as_slice()),
};

pub(super) const TURNTABLE: Custom<Turntable> = Custom {
    parse: |text| match text {
        "true" => Ok(Turntable::default()),
        seconds => Within::POSITIVE.parse(seconds).map(Turntable::in_seconds),
    },
    spell: |turntable| turntable.seconds.map_or("true".into(), |seconds| seconds.to_string()),
    check: |turntable| turntable.seconds.iter().try_for_each(|it| Within::POSITIVE.check(it)),
};

pub(super) const SAMPLES: Custom<Samples> = Custom {
    parse: |text| {
        let matches = |samples: &Samples| text.parse() == Ok(samples.count());
        Ok(Samples::ALL.iter().copied().find(matches).ok_or("expected 1, 2, 4, 8 or 16")?)
    },
    spell: |samples| samples.count().to_string(),
    check: |_| Ok(()),
};

pub(super) const SIMD: Custom<SimdLevel> = Custom {
    parse: |text| {
        let levels = SimdLevel::available();
        let named = levels.iter().copied().find(|level| level.name() == text);
        named.or_else(|| (text == "auto").then(SimdLevel::default)).ok_or_else(|| {
            let names: Vec<_> = levels.iter().map(|level| level.name()).collect();
            format!("this processor has auto, {}", names.join(", "))
        })
    },
    // Another processor may lack this one's best level.
    spell: |&level| if level == SimdLevel::default() { "auto" } else { level.name() }.to_owned(),
    check: |_| Ok(()),
};

const CHANNEL_NAMES: [(&str, PixelChannels); 3] = [
    ("depth", PixelChannels::DEPTH),
    ("normals", PixelChannels::NORMALS),
    ("ids", PixelChannels::IDS),
];

pub(super) const CHANNELS: Custom<PixelChannels> = Custom {
    parse: |text| {
        text.split(',').try_fold(PixelChannels::NONE, |all, word| {
            let found = CHANNEL_NAMES.iter().find(|(name, _)| *name == word);
            Ok(all | found.ok_or("expected any of depth, normals and ids, with commas")?.1)
        })
    },
    spell: |&all| {
        let kept = CHANNEL_NAMES.iter().filter(|&&(_, one)| all | one == all);
        Vec::from_iter(kept.map(|(name, _)| *name)).join(",")
    },
    check: |_| Ok(()),
};
