//! The words that options take, and what each means.

use hither_geom::{Framing, Projection, Up};
use hither_scene::{BackendChoice, EdgeKind, HiddenLines, Repeat, ToneMap};
use hither_sheet::ProjectionAngle;

use super::values::Grammar;

/// A word that an option takes.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    /// As help lists it.
    pub name: &'static str,
    /// Another spelling, which help leaves out.
    pub alias: Option<&'static str>,
}

/// Each word with its meaning. A word may be followed by `|` and its alias.
pub(super) struct Words<T: 'static>(&'static [(&'static str, T)]);

impl<T: Copy + PartialEq> Grammar for Words<T> {
    type Value = T;

    fn parse(&self, text: &str) -> Result<T, String> {
        let found = self.0.iter().find(|(spellings, _)| spellings.split('|').any(|it| it == text));
        found.map(|&(_, value)| value).ok_or_else(|| expected(&self.words()))
    }

    fn check(&self, value: &T) -> Result<(), String> {
        if self.spell(value).is_empty() { Err(expected(&self.words())) } else { Ok(()) }
    }

    fn spell(&self, value: &T) -> String {
        let found = self.0.iter().find(|(_, meaning)| meaning == value);
        found.map_or("", |(spellings, _)| word(spellings).name).to_owned()
    }

    fn words(&self) -> Vec<Word> {
        self.0.iter().map(|(spellings, _)| word(spellings)).collect()
    }
}

fn word(spellings: &'static str) -> Word {
    match spellings.split_once('|') {
        Some((name, alias)) => Word { name, alias: Some(alias) },
        None => Word { name: spellings, alias: None },
    }
}

fn expected(words: &[Word]) -> String {
    format!("expected one of {}", Vec::from_iter(words.iter().map(|word| word.name)).join(", "))
}

pub(super) const BOOLS: Words<bool> = Words(&[("true", true), ("false", false)]);

pub(super) const AXES: Words<Up> = Words(&[("y", Up::Y), ("z", Up::Z)]);

pub(super) const BACKENDS: Words<BackendChoice> = Words(&[
    ("zbuffer", BackendChoice::ZBuffer),
    ("line", BackendChoice::Line),
    ("both", BackendChoice::Both),
]);

pub(super) const VIEWS: Words<Framing> = Words(&[
    ("front", Framing::FRONT),
    ("back", Framing::BACK),
    ("left", Framing::LEFT),
    ("right", Framing::RIGHT),
    ("top", Framing::TOP),
    ("bottom", Framing::BOTTOM),
    ("iso|isometric", Framing::ISOMETRIC),
    ("dimetric", Framing::DIMETRIC),
    ("trimetric", Framing::TRIMETRIC),
    ("cavalier", Framing::CAVALIER),
    ("cabinet", Framing::CABINET),
    ("one-point", Framing::ONE_POINT),
    ("two-point", Framing::TWO_POINT),
    ("three-point", Framing::THREE_POINT),
]);

pub(super) const PROJECTIONS: Words<Projection> = Words(&[
    ("perspective", Projection::Perspective),
    ("parallel|orthographic", Projection::Parallel),
]);

pub(super) const TONE_MAPS: Words<ToneMap> = Words(&[
    ("clamp", ToneMap::Clamp),
    ("neutral", ToneMap::Neutral),
    ("reinhard", ToneMap::Reinhard),
    ("filmic", ToneMap::Filmic),
]);

pub(super) const HIDDEN_LINES: Words<HiddenLines> = Words(&[
    ("remove", HiddenLines::Remove),
    ("dash", HiddenLines::Dash),
    ("highlight", HiddenLines::Highlight),
    ("show", HiddenLines::Show),
]);

pub(super) const EDGES: Words<EdgeKind> = Words(&[
    ("silhouette", EdgeKind::Silhouette),
    ("crease", EdgeKind::Crease),
    ("boundary", EdgeKind::Boundary),
    ("intersection", EdgeKind::Intersection),
    ("material", EdgeKind::Material),
    ("marked", EdgeKind::Marked),
    ("all", EdgeKind::All),
]);

pub(super) const ANGLES: Words<ProjectionAngle> =
    Words(&[("first", ProjectionAngle::First), ("third", ProjectionAngle::Third)]);

pub(super) const REPEATS: Words<Repeat> =
    Words(&[("once", Repeat::Once), ("loop", Repeat::Loop), ("ping-pong", Repeat::PingPong)]);
