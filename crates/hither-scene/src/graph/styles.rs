//! Named styles, and resolving them for the nodes that use them.
//!
//! A style is looked up when it or its user is edited, and never during a walk.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;

use crate::node::StoredNode;
use crate::registry::Registry;
use crate::{Attributes, Geometry, MeshPart, NodeId, SceneError, StyleId};

#[derive(Clone, Debug)]
pub(crate) struct NamedStyle {
    pub name: String,
    pub own: Attributes,
    /// With the gaps filled from the styles that it extends.
    pub whole: Attributes,
    pub users: BTreeSet<NodeId>,
    /// The styles that extend it.
    pub derived: BTreeSet<StyleId>,
}

/// The attributes of a node that uses named styles, with those resolved.
#[derive(Clone, Debug)]
pub(crate) struct ResolvedStyles {
    pub attributes: Attributes,
    pub overrides: Option<Attributes>,
    pub geometry: Option<Geometry>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Styles {
    pub by_id: Registry<StyleId, NamedStyle>,
    by_name: BTreeMap<String, StyleId>,
}

impl Styles {
    pub(crate) fn get(&self, id: StyleId) -> Result<&NamedStyle, SceneError> {
        self.by_id.get(id).ok_or(SceneError::StaleStyle)
    }

    pub(crate) fn by_name(&self) -> &BTreeMap<String, StyleId> {
        &self.by_name
    }

    pub(crate) fn insert(&mut self, name: String, own: Attributes) -> Result<StyleId, SceneError> {
        if self.by_name.contains_key(&name) {
            return Err(SceneError::DuplicateStyle(name));
        }
        own.style.map(|base| self.get(base)).transpose()?;
        let (base, whole, (users, derived)) = (own.style, self.filled(&own), Default::default());
        let id = self.by_id.insert(NamedStyle { name: name.clone(), own, whole, users, derived });
        self.by_name.insert(name, id);
        base.into_iter().for_each(|base| _ = self.by_id[base].derived.insert(id));
        Ok(id)
    }

    /// Gives a style other attributes. Returns the nodes that use it, or a style that extends it.
    pub(crate) fn replace(
        &mut self,
        id: StyleId,
        own: Attributes,
    ) -> Result<Vec<NodeId>, SceneError> {
        let (old_base, base) = (self.get(id)?.own.style, own.style);
        if base != old_base {
            self.check_base(id, base)?;
            old_base.into_iter().for_each(|old| _ = self.by_id[old].derived.remove(&id));
            base.into_iter().for_each(|new| _ = self.by_id[new].derived.insert(id));
        }
        self.by_id[id].own = own;
        let (mut pending, mut users) = (vec![id], Vec::new());
        while let Some(id) = pending.pop() {
            self.by_id[id].whole = self.filled(&self.by_id[id].own);
            pending.extend(&self.by_id[id].derived);
            users.extend(&self.by_id[id].users);
        }
        Ok(users)
    }

    fn check_base(&self, id: StyleId, base: Option<StyleId>) -> Result<(), SceneError> {
        let mut names = vec![&self.by_id[id].name];
        for above in successors(base, |&above| self.by_id.get(above)?.own.style) {
            names.push(&self.get(above)?.name);
            if above == id {
                return Err(SceneError::StyleCycle(names.into_iter().cloned().collect()));
            }
        }
        Ok(())
    }

    pub(crate) fn remove(&mut self, id: StyleId) -> Result<(), SceneError> {
        let style = self.get(id)?;
        if let Some(&derived) = style.derived.first() {
            return Err(SceneError::Extended(self.by_id[derived].name.clone()));
        }
        if !style.users.is_empty() {
            return Err(SceneError::InUse(style.users.len()));
        }
        if let Some(NamedStyle { name, own, .. }) = self.by_id.remove(id) {
            self.by_name.remove(&name);
            own.style.into_iter().for_each(|base| _ = self.by_id[base].derived.remove(&id));
        }
        Ok(())
    }

    pub(super) fn register(&mut self, id: NodeId, node: &StoredNode) {
        node.styles().for_each(|style| _ = self.by_id[style].users.insert(id));
    }

    pub(super) fn unregister(&mut self, id: NodeId, node: &StoredNode) {
        node.styles().for_each(|style| _ = self.by_id[style].users.remove(&id));
    }

    /// `None` if the node uses no style.
    pub(super) fn resolve(&self, node: &StoredNode) -> Option<Box<ResolvedStyles>> {
        node.styles().next()?;
        let part =
            |part: &MeshPart| MeshPart { attributes: self.filled(&part.attributes), ..*part };
        let geometry = match &node.geometry {
            Some(Geometry::Parts(parts)) => Some(Geometry::Parts(parts.iter().map(part).collect())),
            other => other.clone(),
        };
        Some(Box::new(ResolvedStyles {
            attributes: self.filled(node.attributes()),
            overrides: node.overrides().map(|set| self.filled(set)),
            geometry,
        }))
    }

    fn filled(&self, set: &Attributes) -> Attributes {
        set.style.map_or_else(|| set.clone(), |style| set.clone().or(&self.by_id[style].whole))
    }
}
