//! Named layers, which nodes are on and cameras select.

use std::collections::BTreeSet;
use std::sync::Arc;

/// A set of layers, by name. Clones share it.
///
/// ```
/// # use hither_scene::Layers;
/// assert!(Layers::from(["walls", "roof"]).meets(&Layers::from("roof")));
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), serde(transparent))]
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("culling mask", "render layer"))]
pub struct Layers(Arc<BTreeSet<String>>);

impl Layers {
    /// The layer of a mesh that inherits none.
    pub const DEFAULT: &str = "default";

    /// In alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    /// Whether it has the layer of that name.
    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Whether the two have a layer in common.
    pub fn meets(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    /// Whether a camera that selects these sees a mesh that is on those, if it is on any.
    pub(crate) fn show(&self, on: Option<&Self>) -> bool {
        on.map_or_else(|| self.contains(Self::DEFAULT), |on| self.meets(on))
    }
}

impl<S: Into<String>> FromIterator<S> for Layers {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        Self(Arc::new(names.into_iter().map(Into::into).collect()))
    }
}

impl From<&str> for Layers {
    fn from(name: &str) -> Self {
        Self::from([name])
    }
}

impl<const N: usize> From<[&str; N]> for Layers {
    fn from(names: [&str; N]) -> Self {
        names.into_iter().collect()
    }
}
