//! Warnings, one of each kind: what is wrong with one link is usually wrong with them all.

use std::collections::BTreeMap;

use crate::fault::Fault;

/// What a link with a shape that cannot be drawn is left with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Substituted,
    Incomplete,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    InvertedLimits,
    UnknownMaterial,
    MissingTexture,
    MissingMesh(Outcome),
    UnknownFormat(Outcome),
}

#[derive(Default)]
pub(super) struct Notes(BTreeMap<Kind, Note>);

struct Note {
    first: Fault,
    count: usize,
}

impl Notes {
    pub(super) fn add(&mut self, kind: Kind, describe: impl FnOnce() -> Fault) {
        self.0.entry(kind).or_insert_with(|| Note { first: describe(), count: 0 }).count += 1;
    }

    pub(super) fn warnings(self) -> impl Iterator<Item = Fault> {
        self.0.into_values().map(|Note { first, count }| match count {
            1 => first,
            _ => first.about(format_args!("the first of {count} alike")),
        })
    }
}
