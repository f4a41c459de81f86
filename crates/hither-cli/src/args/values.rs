//! The values that flags take, and what each means to the library.

use std::ops::Range;
use std::path::PathBuf;
use std::str::FromStr;

use clap::ValueEnum;
use hither::glam::DVec3;
use hither::{
    BackendChoice, EdgeKind, Framing, HiddenLines, InvalidValue, Plane, ProjectionAngle, Repeat,
    Samples, SimdLevel, Size, ToneMap, Up,
};

use crate::joints::JointNumbers;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum ProjectionName {
    Perspective,
    #[value(alias = "orthographic")]
    Parallel,
}

/// Declares a flag's words, each with the library's value for it.
macro_rules! words {
    ($name:ident for $target:ty { $($(#[$attribute:meta])* $word:ident => $value:expr,)* }) => {
        #[derive(Clone, Copy, Debug, ValueEnum)]
        pub(crate) enum $name {
            $($(#[$attribute])* $word,)*
        }

        impl From<$name> for $target {
            fn from(word: $name) -> Self {
                match word {
                    $($name::$word => $value,)*
                }
            }
        }
    };
}

words!(BackendName for BackendChoice {
    Zbuffer => BackendChoice::ZBuffer,
    Line => BackendChoice::Line,
    /// Lines over a shaded picture
    Both => BackendChoice::Both,
});

words!(ViewName for Framing {
    Front => Framing::FRONT,
    Back => Framing::BACK,
    Left => Framing::LEFT,
    Right => Framing::RIGHT,
    Top => Framing::TOP,
    Bottom => Framing::BOTTOM,
    #[value(alias = "isometric")]
    Iso => Framing::ISOMETRIC,
    Dimetric => Framing::DIMETRIC,
    Trimetric => Framing::TRIMETRIC,
    Cavalier => Framing::CAVALIER,
    Cabinet => Framing::CABINET,
    OnePoint => Framing::ONE_POINT,
    TwoPoint => Framing::TWO_POINT,
    ThreePoint => Framing::THREE_POINT,
});

words!(HiddenName for HiddenLines {
    Remove => HiddenLines::Remove,
    Dash => HiddenLines::Dash,
    Highlight => HiddenLines::Highlight,
    Show => HiddenLines::Show,
});

words!(EdgeName for EdgeKind {
    Silhouette => EdgeKind::Silhouette,
    Crease => EdgeKind::Crease,
    Boundary => EdgeKind::Boundary,
    Intersection => EdgeKind::Intersection,
    Material => EdgeKind::Material,
    Marked => EdgeKind::Marked,
    All => EdgeKind::All,
});

words!(ToneMapName for ToneMap {
    Clamp => ToneMap::Clamp,
    Neutral => ToneMap::Neutral,
    Reinhard => ToneMap::Reinhard,
    Filmic => ToneMap::Filmic,
});

words!(AngleName for ProjectionAngle {
    First => ProjectionAngle::First,
    Third => ProjectionAngle::Third,
});

words!(UpName for Up {
    Y => Up::Y,
    Z => Up::Z,
});

words!(RepeatName for Repeat {
    Once => Repeat::Once,
    Loop => Repeat::Loop,
    PingPong => Repeat::PingPong,
});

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

pub(super) fn finite(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or("expected a number")
}

pub(super) fn positive(text: &str) -> Result<f64, &'static str> {
    Some(finite(text)?).filter(|&number| number > 0.0).ok_or("expected a number above 0")
}

pub(super) fn non_negative(text: &str) -> Result<f64, &'static str> {
    Some(finite(text)?).filter(|&number| number >= 0.0).ok_or("expected a number, 0 or more")
}

pub(super) fn direction(text: &str) -> Result<DVec3, &'static str> {
    let numbers = text.split(',').map(finite).collect::<Result<Vec<_>, _>>().ok();
    let vector = numbers.and_then(|it| it.try_into().ok()).map(DVec3::from_array);
    vector.and_then(DVec3::try_normalize).ok_or("expected three numbers, not all 0, such as 0,1,0")
}

/// Paper, a unit or a scale.
pub(super) fn measure<T: FromStr<Err = InvalidValue>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|invalid: InvalidValue| format!("it {}", invalid.problem))
}

pub(super) fn crease(text: &str) -> Result<f64, &'static str> {
    Some(finite(text)?)
        .filter(|angle| (0.0..=180.0).contains(angle))
        .ok_or("expected 0 to 180 degrees")
}

pub(super) fn plane(text: &str) -> Result<Plane, &'static str> {
    let numbers = text.split(',').map(finite).collect::<Result<Vec<_>, _>>();
    let Ok(&[x, y, z, offset]) = numbers.as_deref() else {
        return Err("expected four numbers, such as 1,0,0,0.5");
    };
    Plane::new(DVec3::new(x, y, z), offset).map_err(|_| "the first three numbers must not all be 0")
}

pub(super) fn width(text: &str) -> Result<f32, &'static str> {
    let pixels = Some(positive(text)?).filter(|&pixels| pixels <= 256.0);
    pixels.map(|pixels| pixels as f32).ok_or("expected at most 256 pixels")
}

pub(super) fn size(text: &str) -> Result<Size, &'static str> {
    let side = |text: &str| text.trim().parse().ok().filter(|&pixels| pixels > 0);
    let size =
        text.split_once(['x', 'X', '×']).and_then(|(w, h)| Some(Size::new(side(w)?, side(h)?)));
    size.ok_or("expected a width and height of at least 1, such as 1920x1080")
}

pub(super) fn frames(text: &str) -> Result<Range<u32>, &'static str> {
    let range = text
        .split_once("..")
        .and_then(|(a, b)| Some(a.trim().parse().ok()?..b.trim().parse().ok()?));
    range.filter(|range| !range.is_empty()).ok_or("expected A..B with A below B, such as 0..60")
}

pub(super) fn joint(text: &str) -> Result<NamedJoint, &'static str> {
    let (name, value) = text.rsplit_once('=').ok_or("expected NAME=VALUE, such as elbow=-60")?;
    let numbers = match value.split(',').map(finite).collect::<Result<Vec<_>, _>>()?[..] {
        [amount] => JointNumbers::Amount(amount),
        [roll, pitch, yaw] => JointNumbers::RollPitchYaw(DVec3::new(roll, pitch, yaw)),
        _ => return Err("expected one number, or ROLL,PITCH,YAW for a ball"),
    };
    Ok(NamedJoint { name: name.to_owned(), numbers })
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
