//! The numbers and other values that flags take.

use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;
use std::str::FromStr;

use hither::glam::DVec3;
use hither::{Color, DrawingScale, InvalidValue, Plane, Samples, SimdLevel, Size};

use crate::joints::JointNumbers;
use crate::terminal::printable;

/// No number may be further from 0. Its square still fits an `f32`.
const LARGEST: f64 = 1e15;

/// Nor may one that divides be nearer to 0.
const SMALLEST: f64 = 1e-15;

#[derive(Clone, Debug)]
pub(crate) struct NamedJoint {
    pub name: String,
    pub numbers: JointNumbers,
}

#[derive(Clone, Debug)]
pub(crate) struct Package {
    pub name: String,
    pub folder: PathBuf,
}

pub(super) fn number(text: &str) -> Result<f64, String> {
    within(text, -LARGEST..=LARGEST)
}

pub(super) fn factor(text: &str) -> Result<f64, String> {
    within(text, 0.0..=LARGEST)
}

pub(super) fn duration(text: &str) -> Result<f64, String> {
    within(text, SMALLEST..=LARGEST)
}

pub(super) fn rate(text: &str) -> Result<f64, String> {
    within(text, 1e-6..=1e6)
}

pub(super) fn stops(text: &str) -> Result<f64, String> {
    within(text, -64.0..=64.0)
}

pub(super) fn crease(text: &str) -> Result<f64, String> {
    within(text, 0.0..=180.0)
}

pub(super) fn width(text: &str) -> Result<f32, String> {
    within(text, 0.001..=256.0).map(|pixels| pixels as f32)
}

fn within(text: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
    let spelt = |bound: &f64| match bound.to_string() {
        long if long.len() > "-0.001".len() => format!("{bound:e}"),
        short => short,
    };
    let number = text.trim().parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| {
        format!("expected a number from {} to {}", spelt(range.start()), spelt(range.end()))
    })
}

fn numbers(text: &str) -> Result<Vec<f64>, String> {
    text.split(',').map(number).collect()
}

pub(super) fn direction(text: &str) -> Result<DVec3, String> {
    let vector = numbers(text)?.try_into().ok().map(DVec3::from_array);
    let direction = vector.and_then(DVec3::try_normalize);
    Ok(direction.ok_or("expected three numbers, not all 0, such as 0,1,0")?)
}

pub(super) fn plane(text: &str) -> Result<Plane, String> {
    let [x, y, z, offset] = numbers(text)?[..] else {
        return Err("expected four numbers, such as 1,0,0,0.5".into());
    };
    let plane = Plane::new(DVec3::new(x, y, z), offset);
    Ok(plane.map_err(|_| "the first three numbers must not all be 0")?)
}

pub(super) fn joint(text: &str) -> Result<NamedJoint, String> {
    let (name, value) = text.rsplit_once('=').ok_or("expected NAME=VALUE, such as elbow=-60")?;
    let numbers = match numbers(value)?[..] {
        [amount] => JointNumbers::Amount(amount),
        [roll, pitch, yaw] => JointNumbers::RollPitchYaw(DVec3::new(roll, pitch, yaw)),
        _ => return Err("expected one number, or ROLL,PITCH,YAW for a ball".into()),
    };
    Ok(NamedJoint { name: name.to_owned(), numbers })
}

pub(super) fn color(text: &str) -> Result<Color, String> {
    text.parse().map_err(printable)
}

/// Paper, a unit or a scale.
pub(super) fn measure<T: FromStr<Err = InvalidValue>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|invalid: InvalidValue| printable(format_args!("it {}", invalid.problem)))
}

pub(super) fn scale(text: &str) -> Result<DrawingScale, String> {
    let scale = Some(measure::<DrawingScale>(text)?)
        .filter(|it| (SMALLEST..=LARGEST).contains(&it.ratio()));
    scale.ok_or_else(|| format!("expected a scale from 1:{LARGEST:e} to {LARGEST:e}:1"))
}

pub(super) fn size(text: &str) -> Result<Size, &'static str> {
    let side = |text: &str| text.trim().parse().ok().filter(|&pixels| pixels > 0);
    let size =
        text.split_once(['x', 'X', '×']).and_then(|(w, h)| Some(Size::new(side(w)?, side(h)?)));
    size.ok_or("expected a width and height from 1 to 4294967295, such as 1920x1080")
}

pub(super) fn frames(text: &str) -> Result<Range<u32>, &'static str> {
    let range = text
        .split_once("..")
        .and_then(|(a, b)| Some(a.trim().parse().ok()?..b.trim().parse().ok()?));
    range
        .filter(|range| !range.is_empty())
        .ok_or("expected A..B with A below B, from 0 to 4294967295, such as 0..60")
}

pub(super) fn package(text: &str) -> Result<Package, &'static str> {
    let (name, folder) = text.split_once('=').ok_or("expected NAME=DIR")?;
    let package = Package { name: name.to_owned(), folder: folder.into() };
    Some(package).filter(|it| it.folder.is_dir()).ok_or("there is no such folder")
}

pub(super) fn samples(text: &str) -> Result<Samples, &'static str> {
    let matches = |samples: &Samples| text.parse() == Ok(samples.count());
    Samples::ALL.iter().copied().find(matches).ok_or("expected 1, 2, 4, 8 or 16")
}

pub(super) fn simd(text: &str) -> Result<SimdLevel, String> {
    let levels = SimdLevel::available();
    let named = levels.iter().copied().find(|level| level.name() == text);
    named.or_else(|| (text == "auto").then(SimdLevel::default)).ok_or_else(|| {
        let names: Vec<_> = levels.iter().map(|level| level.name()).collect();
        format!("this processor has auto, {}", names.join(", "))
    })
}
