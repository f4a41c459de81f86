//! The warnings of one load.

use crate::Diagnostic;

/// Locating a warning may cost a pass over its file, so only this many are spelt out.
const MOST_SPELT: usize = 100;

/// The first hundred warnings, and a count of the rest.
#[derive(Default)]
pub struct Warnings {
    spelt: Vec<Diagnostic>,
    unspelt: usize,
}

impl Warnings {
    /// Counts one, and has it spelt unless there are too many.
    pub fn add(&mut self, spell: impl FnOnce() -> Diagnostic) {
        if self.spelt.len() < MOST_SPELT {
            self.spelt.push(spell());
        } else {
            self.unspelt += 1;
        }
    }

    /// Appends others.
    pub fn absorb(&mut self, later: Self) {
        self.extend(later.spelt);
        self.unspelt += later.unspelt;
    }

    /// If some were only counted, the last says how many.
    pub fn into_list(self) -> Vec<Diagnostic> {
        let Self { mut spelt, unspelt } = self;
        let last = spelt.pop_if(|_| unspelt > 0);
        spelt.extend(last.map(|it| it.about(format_args!("before {unspelt} more warnings"))));
        spelt
    }
}

impl Extend<Diagnostic> for Warnings {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, warnings: I) {
        warnings.into_iter().for_each(|warning| self.add(|| warning));
    }
}
