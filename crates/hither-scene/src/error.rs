//! Why an edit or a query was refused. A refused edit changes nothing.

use hither_geom::InvalidValue;

use crate::{LimitExceeded, Suggestion};

/// Why an edit or a query was refused. A refused edit changes nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SceneError {
    /// The handle is to a node or definition that has been removed, or is another scene's.
    #[error("the node has been removed, or belongs to another scene")]
    StaleNode,
    /// The handle is to a mesh that has been removed, or is another scene's.
    #[error("the mesh has been removed, or belongs to another scene")]
    StaleMesh,
    /// The handle to a texture has been given up, or is another scene's.
    #[error("the texture has been removed, or belongs to another scene")]
    StaleTexture,
    /// The handle is to a style that has been removed, or is another scene's.
    #[error("the style has been removed, or belongs to another scene")]
    StaleStyle,
    /// The [`Watcher`](crate::Watcher) was made by another scene, be it the original of this clone.
    #[error("the watcher belongs to another scene")]
    Unwatched,
    /// The scene's root, or a definition's, cannot be removed or given a parent.
    #[error("the root of a scene or definition cannot be moved or removed")]
    Root,
    /// A node cannot go under itself or one of its descendants.
    #[error("a node cannot be moved under itself")]
    OwnAncestor,
    /// A definition would contain itself.
    #[error("a definition cannot contain itself: {}", .0.join(" -> "))]
    Cycle(Vec<String>),
    /// A style would extend itself.
    #[error("a style cannot extend itself: {}", .0.join(" -> "))]
    StyleCycle(Vec<String>),
    /// The new parent is scaled to nothing along some axis, so no transform undoes it.
    #[error("the new parent is flattened, so no transform under it keeps the world pose")]
    FlatParent,
    /// A mesh, definition or style cannot be removed while a node uses it.
    #[error("it is still used by {0} nodes")]
    InUse(usize),
    /// A style cannot be removed while another extends it.
    #[error("it is still extended by the style `{0}`")]
    Extended(String),
    /// There is already a style of that name.
    #[error("there is already a style named `{0}`")]
    DuplicateStyle(String),
    /// There is already a definition of that name.
    #[error("there is already a definition named `{0}`")]
    DuplicateDefinition(String),
    /// Nothing has the name that was asked for.
    #[error("there is no {kind} named `{name}`{suggestion}")]
    #[non_exhaustive]
    Unknown {
        /// What was looked for, such as "camera".
        kind: &'static str,
        /// The name or path that was given.
        name: String,
        /// What exists instead.
        suggestion: Box<Suggestion>,
    },
    /// Several nodes have the name that was asked for.
    #[error("more than one {kind} is named `{name}`, so give more of its path{matches}")]
    #[non_exhaustive]
    Ambiguous {
        /// What was looked for, such as "joint".
        kind: &'static str,
        /// The path that was given, up to the step that is in doubt.
        name: String,
        /// The whole paths that it could mean.
        matches: Box<Suggestion>,
    },
    /// A field holds a value that it cannot have.
    #[error(transparent)]
    Invalid(#[from] InvalidValue),
    /// Of many transforms, these were not set, in the order of their indices. Unlike after any
    /// other error, the scene has changed: all the rest were set.
    #[error("not every transform was set{}", summarise(.0))]
    PartlyRefused(Vec<RefusedTransform>),
    /// The scene is, or would become, too large.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// A transform that [`Scene::set_transforms`](crate::Scene::set_transforms) did not set.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RefusedTransform {
    /// Its place in the list of nodes.
    pub index: usize,
    /// What is wrong with it.
    pub cause: InvalidValue,
}

fn summarise(refusals: &[RefusedTransform]) -> String {
    let Some(RefusedTransform { index, cause }) = refusals.first() else { return String::new() };
    format!(": {} refused, the first at index {index}, where {cause}", refusals.len())
}

impl SceneError {
    /// An [`Unknown`](Self::Unknown) error that offers the nearest of `candidates`.
    #[doc(hidden)]
    pub fn unknown<'a>(
        kind: &'static str,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        Self::suggesting(kind, name.to_owned(), Suggestion::new(name, candidates))
    }

    /// An [`Unknown`](Self::Unknown) error with the given suggestion.
    #[doc(hidden)]
    pub fn suggesting(kind: &'static str, name: String, suggestion: Suggestion) -> Self {
        Self::Unknown { kind, name, suggestion: Box::new(suggestion) }
    }
}
