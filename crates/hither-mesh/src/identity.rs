//! Knowing a mesh again, without looking at it.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Weak};

use crate::Mesh;
use crate::mesh::Shared;
use crate::tables::Vertices;

/// A key under which to keep what has been derived from a mesh. Only its clones have the same one:
/// editing or deforming it gives another.
///
/// It differs from run to run, so nothing that is drawn may depend on its hash.
#[derive(Clone, Debug)]
pub struct MeshIdentity {
    // Holding these keeps their addresses from being used again.
    shared: Weak<Shared>,
    deformed: Option<Weak<Vertices>>,
}

impl Mesh {
    /// The key under which to keep what is derived from it, such as buffers on a GPU.
    pub fn identity(&self) -> MeshIdentity {
        MeshIdentity {
            shared: Arc::downgrade(&self.shared),
            deformed: self.deformed.as_ref().map(Arc::downgrade),
        }
    }
}

impl MeshIdentity {
    /// That of the mesh that this one was deformed from, or its own if it was not.
    #[must_use]
    pub fn at_rest(self) -> Self {
        Self { deformed: None, ..self }
    }

    /// Whether any mesh still has it.
    pub fn is_in_use(&self) -> bool {
        self.deformed.as_ref().map_or(self.shared.strong_count(), Weak::strong_count) > 0
    }

    fn addresses(&self) -> impl Eq + Hash + use<> {
        (self.shared.as_ptr(), self.deformed.as_ref().map(Weak::as_ptr))
    }
}

impl PartialEq for MeshIdentity {
    fn eq(&self, other: &Self) -> bool {
        self.addresses() == other.addresses()
    }
}

impl Eq for MeshIdentity {}

impl Hash for MeshIdentity {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.addresses().hash(state);
    }
}
