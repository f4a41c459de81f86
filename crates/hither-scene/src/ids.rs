//! Handles. Each carries a generation, so one that outlives its target is refused.

slotmap::new_key_type! {
    /// A handle to a node of one scene.
    pub struct NodeId;

    /// A handle to a mesh stored in one scene.
    pub struct MeshId;

    /// A handle to a named style of one scene.
    pub struct StyleId;

    /// A handle to a texture of one scene, which outlasts edits to it.
    pub struct TextureId;
}

/// A handle to a definition: a subtree that is stored once and drawn wherever it is instanced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DefId(pub(crate) NodeId);

impl DefId {
    /// The top node of the definition, under which more can be inserted.
    pub fn root(self) -> NodeId {
        self.0
    }
}

/// One place where a node appears. A node within a definition has one for each instance.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Occurrence {
    /// The instance nodes passed on the way down, outermost first.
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
