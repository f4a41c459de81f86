//! Shared meshes and definitions, and the nodes that use each.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::iter::successors;
use std::ops::Index;
use std::sync::Arc;

use hither_mesh::{Mesh, Shape};

use super::Trees;
use crate::{DefId, NodeId, SceneError};

/// What a stored mesh was tessellated from.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(crate::serde_impls::check_mesh_source))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshSource {
    /// The shape.
    pub shape: Shape,
    /// The tolerance that was asked for, if any.
    pub tolerance: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct StoredMesh {
    pub mesh: Arc<Mesh>,
    /// What it was tessellated from, until it is edited.
    pub source: Option<Box<MeshSource>>,
    pub users: BTreeSet<NodeId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: String,
    pub users: BTreeSet<NodeId>,
    /// A topological order: it is greater than the rank of every definition that this one
    /// instances. An update in order of rank therefore visits each definition once.
    rank: i32,
    /// Whether it has ever held an instance. Until then its rank is free to fall.
    nests: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Definitions {
    by_id: HashMap<DefId, Definition>,
    by_name: BTreeMap<String, DefId>,
}

impl Definitions {
    pub(crate) fn insert(&mut self, id: DefId, name: String) {
        self.by_name.insert(name.clone(), id);
        self.by_id.insert(id, Definition { name, users: BTreeSet::new(), rank: 0, nests: false });
    }

    pub(crate) fn remove(&mut self, id: DefId) {
        if let Some(definition) = self.by_id.remove(&id) {
            self.by_name.remove(&definition.name);
        }
    }

    pub(crate) fn get(&self, id: DefId) -> Option<&Definition> {
        self.by_id.get(&id)
    }

    pub(crate) fn by_name(&self) -> &BTreeMap<String, DefId> {
        &self.by_name
    }

    /// The rank of the tree with the given root. The scene's own is above all others.
    pub(crate) fn rank(&self, tree: NodeId) -> i32 {
        self.get(DefId(tree)).map_or(i32::MAX, |definition| definition.rank)
    }

    /// Prepares for an instance of `used` in the tree whose root is `tree`, or refuses the cycle
    /// that it would close.
    pub(super) fn rank_above(
        &mut self,
        tree: NodeId,
        used: DefId,
        trees: &Trees,
    ) -> Result<(), SceneError> {
        let floor = self.get(used).ok_or(SceneError::StaleNode)?.rank;
        if let Some(outer) = self.by_id.get_mut(&DefId(tree)) {
            outer.nests = true;
        }
        if self.rank(tree) > floor {
            return Ok(());
        }
        if !self[used].nests {
            self.set_rank(used, self.rank(tree) - 1);
            return Ok(());
        }
        // Whatever contains a raised definition is raised in turn. Taking them in their old order
        // of rank settles each one once.
        let start = DefId(tree);
        let mut raised = HashMap::from([(start, RankIncrease { rank: floor + 1, contains: None })]);
        let mut pending = BTreeSet::from([(self[start].rank, start)]);
        while let Some((_, inner)) = pending.pop_first() {
            if inner == used {
                let chain = successors(Some(used), |id| raised[id].contains).chain([used]);
                return Err(SceneError::Cycle(chain.map(|id| self[id].name.clone()).collect()));
            }
            let rank = raised[&inner].rank + 1;
            for outer in self[inner].users.iter().map(|&user| DefId(trees.links[user].tree)) {
                if raised.get(&outer).map_or(self.rank(outer.0), |raise| raise.rank) < rank {
                    raised.insert(outer, RankIncrease { rank, contains: Some(inner) });
                    pending.insert((self[outer].rank, outer));
                }
            }
        }
        raised.into_iter().for_each(|(id, raise)| self.set_rank(id, raise.rank));
        Ok(())
    }

    fn set_rank(&mut self, id: DefId, rank: i32) {
        self.by_id.entry(id).and_modify(|definition| definition.rank = rank);
    }

    pub(super) fn register(&mut self, id: NodeId, used: DefId) {
        self.by_id.entry(used).and_modify(|definition| _ = definition.users.insert(id));
    }

    pub(super) fn unregister(&mut self, id: NodeId, used: DefId) {
        self.by_id.entry(used).and_modify(|definition| _ = definition.users.remove(&id));
    }
}

/// A definition's new rank, and the definition within it that made it rise.
struct RankIncrease {
    rank: i32,
    contains: Option<DefId>,
}

impl Index<DefId> for Definitions {
    type Output = Definition;
    fn index(&self, id: DefId) -> &Definition {
        &self.by_id[&id]
    }
}
