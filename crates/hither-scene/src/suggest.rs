//! "Did you mean ...?"

use std::fmt;

/// The longest list of names that a message spells out.
const MOST_LISTED: usize = 8;

/// Comparing names costs the product of their lengths, so longer ones are not compared.
const LONGEST_COMPARED: usize = 256;

/// The candidate that `wrong` is most likely a misspelling of, if any is close.
pub(crate) fn nearest_name<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let wrong = wrong.to_lowercase();
    let distance = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let (short, long) = (wrong.len().min(candidate.len()), wrong.len().max(candidate.len()));
        if long > LONGEST_COMPARED {
            return None;
        }
        let edits = strsim::osa_distance(&wrong, &candidate);
        let shares_stem = short >= 3 && (wrong.contains(&candidate) || candidate.contains(&wrong));
        (edits <= long.div_ceil(3) && edits < long || shares_stem).then_some(edits)
    };
    let scored = candidates.into_iter().filter_map(|name| Some((distance(name)?, name)));
    scored.min_by_key(|&(edits, _)| edits).map(|(_, name)| name)
}

/// What to offer in place of a name that does not exist. It displays as the end of a message,
/// starting with its own punctuation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// A close match.
    pub nearest: Option<String>,
    /// The first few names that do exist.
    pub choices: Vec<String>,
    /// How many more there are.
    pub unlisted: usize,
}

impl Suggestion {
    /// Looks for `wrong` among the names that exist.
    #[doc(hidden)]
    pub fn new<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let candidates: Vec<_> = candidates.into_iter().collect();
        let nearest = nearest_name(wrong, candidates.iter().copied()).map(str::to_owned);
        Self { nearest, ..Self::listing(candidates) }
    }

    /// Lists the names, and favours none.
    pub(crate) fn listing<'a>(candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let candidates: Vec<_> = candidates.into_iter().collect();
        Self {
            nearest: None,
            choices: candidates.iter().take(MOST_LISTED).map(|&name| name.to_owned()).collect(),
            unlisted: candidates.len().saturating_sub(MOST_LISTED),
        }
    }
}

impl fmt::Display for Suggestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(nearest) = &self.nearest {
            return write!(f, "; did you mean `{nearest}`?");
        }
        if self.choices.is_empty() {
            return write!(f, "; there are none");
        }
        write!(f, "; the choices are `{}`", self.choices.join("`, `"))?;
        if self.unlisted > 0 {
            write!(f, " and {} more", self.unlisted)?;
        }
        Ok(())
    }
}
