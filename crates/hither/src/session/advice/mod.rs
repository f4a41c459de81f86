//! Warnings about results that are unlikely to be what was meant.
//!
//! A check takes note of each frame and reports once for all of them.

mod picture;
mod pose;
mod settings;

use std::collections::HashSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

pub(super) use picture::PictureCheck;
pub(super) use pose::{HeldJoint, PoseCheck};
pub(super) use settings::check_settings;

use crate::{Diagnostic, Place};

/// The warnings that the caller has not taken yet.
#[derive(Debug)]
pub(super) struct Warnings {
    /// What they call the scene.
    pub file: PathBuf,
    pub list: Vec<Diagnostic>,
}

impl Warnings {
    pub(super) fn of_scene(&mut self, message: impl Display) {
        self.list.push(Diagnostic::new(&self.file, Place::Whole, message));
    }

    pub(super) fn of_output(&mut self, output: &Path, message: impl Display) {
        self.list.push(Diagnostic::new(output, Place::Whole, message));
    }

    pub(super) fn drop_repeats(&mut self) {
        let mut seen = HashSet::new();
        self.list.retain(|warning| seen.insert(warning.to_string()));
    }
}
