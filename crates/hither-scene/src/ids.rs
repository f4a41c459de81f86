//! Generational handles. One whose target was removed, or that is from another scene, is refused.

use std::fmt;
use std::num::NonZeroU32;

/// What every kind of handle is made of.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Handle {
    /// Where the target is stored. A removed target's row goes to a later one, and none has row 0.
    pub row: u32,
    /// The generation, which tells the target from others that have had its row in any scene.
    pub stamp: NonZeroU32,
}

/// A kind of handle.
pub(crate) trait Id: Copy {
    fn new(handle: Handle) -> Self;

    fn handle(self) -> Handle;

    #[inline]
    fn row(self) -> usize {
        self.handle().row as usize
    }
}

macro_rules! handles {
    ($($(#[doc = $doc:literal])* $name:ident;)*) => {$(
        $(#[doc = $doc])*
        ///
        /// It is valid in the scene that gave it, and in later clones and serialised copies of that
        /// scene. In an earlier one it may name something else. Any other scene refuses it, and
        /// every scene refuses the default handle.
        #[cfg_attr(feature = "serde", apply(serde_form!), serde(transparent))]
        #[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(Handle);

        impl Id for $name {
            #[inline]
            fn new(handle: Handle) -> Self {
                Self(handle)
            }

            #[inline]
            fn handle(self) -> Handle {
                self.0
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self(Handle { row: 0, stamp: NonZeroU32::MIN })
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({}, {:08x})", stringify!($name), self.0.row, self.0.stamp)
            }
        }
    )*};
}

handles! {
    /// A handle to a node.
    NodeId;
    /// A handle to a stored mesh.
    MeshId;
    /// A handle to a named style.
    StyleId;
    /// A handle to a texture, which outlasts edits to it.
    TextureId;
}

/// A handle to a definition: a subtree that is stored once and drawn wherever it is instanced.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(transparent))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[doc(alias("prefab", "prototype"))]
pub struct DefId(pub(crate) NodeId);

impl DefId {
    /// The top node of the definition, under which more can be inserted.
    pub fn root(self) -> NodeId {
        self.0
    }
}

/// One place where a node appears. A node within a definition has one for each instance.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(alias = "instance path")]
pub struct Occurrence {
    /// The instance nodes passed on the way down, outermost first.
    #[cfg_attr(feature = "serde", serde(default))]
    pub via: Vec<NodeId>,
    /// The node itself.
    pub node: NodeId,
}

impl From<NodeId> for Occurrence {
    fn from(node: NodeId) -> Self {
        Self { via: Vec::new(), node }
    }
}

impl From<&Self> for Occurrence {
    fn from(occurrence: &Self) -> Self {
        occurrence.clone()
    }
}
