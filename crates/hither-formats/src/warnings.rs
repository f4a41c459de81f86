//! The warnings of one load.

use crate::Diagnostic;

/// Locating a warning may cost a pass over its file, so only this many are kept.
const MOST_KEPT: usize = 100;

/// The first hundred warnings, and a count of the rest.
#[derive(Default)]
pub struct Warnings {
    kept: Vec<Diagnostic>,
    dropped: usize,
}

impl Warnings {
    /// Counts a warning, and calls `describe` for it unless there are too many.
    pub fn add(&mut self, describe: impl FnOnce() -> Diagnostic) {
        if self.kept.len() < MOST_KEPT {
            self.kept.push(describe());
        } else {
            self.dropped += 1;
        }
    }

    /// Appends others.
    pub fn absorb(&mut self, later: Self) {
        self.extend(later.kept);
        self.dropped += later.dropped;
    }

    /// If some were only counted, the last says how many.
    pub fn into_list(self) -> Vec<Diagnostic> {
        let Self { mut kept, dropped } = self;
        let last = kept.pop_if(|_| dropped > 0);
        kept.extend(last.map(|it| it.about(format_args!("before {dropped} more warnings"))));
        kept
    }
}

impl Extend<Diagnostic> for Warnings {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, warnings: I) {
        warnings.into_iter().for_each(|warning| self.add(|| warning));
    }
}
