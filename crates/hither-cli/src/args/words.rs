//! The words that flags take, and what each means to the library.

use clap::ValueEnum;
use hither::{BackendChoice, EdgeKind, Framing, HiddenLines, ProjectionAngle, Repeat, ToneMap, Up};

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
