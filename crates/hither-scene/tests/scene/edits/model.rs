//! A scene kept in the plainest way: child lists, no caches, and recursion for every answer.

use std::collections::BTreeMap;

use glam::{BVec3, DAffine3, DVec3};
use hither_geom::{Bounds, Transform};
use hither_scene::{Attributes, Geometry, JointKind, MeshId, Node, NodeId, Occurrence};

#[derive(Clone, Debug, Default)]
pub(super) struct Entry {
    pub node: Node,
    pub parent: Option<NodeId>,
    pub children: Vec<NodeId>,
    pub is_body: bool,
    /// For each animation, the velocity that it gives the node's translation, from zero.
    pub velocities: BTreeMap<usize, DVec3>,
    pub posed_translation: Option<DVec3>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Model {
    pub entries: BTreeMap<NodeId, Entry>,
    pub triangles: BTreeMap<MeshId, [DVec3; 3]>,
}

impl Model {
    pub(super) fn entry(&mut self, id: NodeId) -> &mut Entry {
        self.entries.get_mut(&id).unwrap()
    }

    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.entries[&id].node
    }

    /// Stores `entry` as the last child of its parent.
    pub(super) fn add(&mut self, id: NodeId, entry: Entry) {
        if let Some(parent) = entry.parent {
            self.entry(parent).children.push(id);
        }
        assert!(self.entries.insert(id, entry).is_none(), "a handle was given out twice");
    }

    /// Undoes [`Model::add`], leaving the node's children in place.
    pub(super) fn take(&mut self, id: NodeId) -> Entry {
        let entry = self.entries.remove(&id).unwrap();
        if let Some(parent) = entry.parent {
            self.entry(parent).children.retain(|&child| child != id);
        }
        entry
    }

    pub(super) fn remove(&mut self, id: NodeId) {
        self.entries[&id].children.clone().into_iter().for_each(|child| self.remove(child));
        self.take(id);
    }

    /// `id`, its parent, and so on.
    pub(super) fn lineage(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |id| self.entries[id].parent)
    }

    fn body(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).definition().map(|definition| definition.root())
    }

    /// The way down from `top` to each occurrence, parents first and definitions before children.
    pub(super) fn ways(&self, top: NodeId) -> Vec<Vec<NodeId>> {
        let below = self.body(top).into_iter().chain(self.entries[&top].children.iter().copied());
        let longer = below.flat_map(|next| self.ways(next)).map(|way| [vec![top], way].concat());
        std::iter::once(vec![top]).chain(longer).collect()
    }

    pub(super) fn occurrence(&self, way: &[NodeId]) -> Occurrence {
        let entered = way.array_windows().filter(|[_, next]| self.entries[next].parent.is_none());
        Occurrence {
            via: entered.map(|&[instance, _]| instance).collect(),
            node: way[way.len() - 1],
        }
    }

    /// Whether putting `top` under `parent` would make a definition contain itself.
    pub(super) fn would_cycle(&self, top: NodeId, parent: NodeId) -> bool {
        let tree = self.lineage(parent).last().unwrap();
        self.ways(top).iter().any(|way| way[1..].contains(&tree))
    }

    fn local(&self, id: NodeId) -> DAffine3 {
        let Entry { node, posed_translation, .. } = &self.entries[&id];
        let motion = node.joint.as_ref().map_or(DAffine3::IDENTITY, |joint| match joint.kind {
            JointKind::Hinge => {
                DAffine3::from_axis_angle(joint.axis.normalize(), joint.value.amount())
            }
            _ => DAffine3::from_translation(joint.axis.normalize() * joint.value.amount()),
        });
        let (mut after, before) = match node.transform {
            Transform::Trs(trs) => (
                DAffine3::from_rotation_translation(trs.rotation, trs.translation),
                DAffine3::from_scale(trs.scale),
            ),
            Transform::Affine(matrix) => (matrix, DAffine3::IDENTITY),
        };
        after.translation = posed_translation.unwrap_or(after.translation);
        after * motion * before
    }

    pub(super) fn transform_along(&self, way: &[NodeId]) -> DAffine3 {
        way.iter().fold(DAffine3::IDENTITY, |outer, &id| outer * self.local(id))
    }

    pub(super) fn tree_from_local(&self, id: NodeId) -> DAffine3 {
        self.lineage(id).fold(DAffine3::IDENTITY, |inner, id| self.local(id) * inner)
    }

    /// The meshes that a node draws, each with the attributes of its part.
    pub(super) fn meshes(&self, id: NodeId) -> Vec<(MeshId, Attributes)> {
        match &self.node(id).geometry {
            Some(Geometry::Mesh(mesh)) => vec![(*mesh, Attributes::default())],
            Some(Geometry::Parts(parts)) => {
                parts.iter().map(|part| (part.mesh, part.attributes.clone())).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The box round the boxes of everything in and under a node, in the frame of its tree.
    pub(super) fn bounds(&self, id: NodeId) -> Bounds {
        let own = self.meshes(id).into_iter().flat_map(|(mesh, _)| self.triangles[&mesh]);
        let own = self.body(id).map_or(own.collect(), |body| self.bounds(body));
        let below = self.entries[&id].children.iter().map(|&child| self.bounds(child));
        below.fold(box_of_corners(own, self.tree_from_local(id)), |all, one| all.union(&one))
    }

    /// The value that an override gives an attribute at the end of `way`.
    pub(super) fn forced<T>(&self, way: &[NodeId], get: fn(&Attributes) -> Option<T>) -> Option<T> {
        let shield = way.iter().rposition(|&id| self.node(id).protect).unwrap_or(0);
        way[shield..].iter().find_map(|&id| get(self.node(id).overrides.as_ref()?))
    }

    /// An attribute of a part of the node at the end of `way`.
    pub(super) fn resolve<T>(
        &self,
        way: &[NodeId],
        part: &Attributes,
        get: fn(&Attributes) -> Option<T>,
    ) -> Option<T> {
        let mut by_priority: Vec<_> =
            way.iter().rev().map(|&id| &self.node(id).attributes).collect();
        by_priority.insert(1, part);
        self.forced(way, get).or_else(|| by_priority.into_iter().find_map(get))
    }
}

pub(super) fn box_of_corners(bounds: Bounds, transform: DAffine3) -> Bounds {
    let choices = (0..8).map(|i| BVec3::new(i & 1 == 0, i & 2 == 0, i & 4 == 0));
    let corners = choices.map(|choice| DVec3::select(choice, bounds.min, bounds.max));
    corners.filter(|_| !bounds.is_empty()).map(|p| transform.transform_point3(p)).collect()
}
