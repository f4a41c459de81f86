//! Knowing a mesh again.

use std::hash::{Hash, Hasher};
use std::sync::Weak;

use crate::mesh::Shared;

/// A key under which to keep what has been derived from a mesh. Its clones and bent forms have the
/// same one, and an edit gives it another.
#[derive(Clone, Debug)]
pub struct MeshIdentity(pub(crate) Weak<Shared>);

impl MeshIdentity {
    /// Whether any mesh still has it.
    pub fn is_in_use(&self) -> bool {
        self.0.strong_count() > 0
    }
}

impl PartialEq for MeshIdentity {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

impl Eq for MeshIdentity {}

impl Hash for MeshIdentity {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_ptr().hash(state);
    }
}
