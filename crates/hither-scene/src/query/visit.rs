//! What a walk tells of one occurrence.

use std::fmt;

use glam::DAffine3;
use hither_geom::Bounds;
use hither_mesh::Mesh;

use super::restyle::RestyledRoot;
use crate::cache::{DeformedMeshes, Summaries, Tally, Transforms};
use crate::graph::{Graph, Slot};
use crate::look::Inheritance;
use crate::{
    Attributes, Census, Geometry, Layers, Light, Look, MeshId, NodeId, NodeRef, Occurrence,
};

/// A graph and its caches, up to date.
#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    pub graph: &'a Graph,
    pub transforms: &'a Transforms,
    pub summaries: &'a Summaries,
}

/// One occurrence, as a walk meets it. What it gives out may be kept for `'a`, as long as the scene
/// is borrowed.
// Each column is fetched only when it is asked for.
pub struct Visit<'a, 'w> {
    pub(super) tables: &'w Tables<'a>,
    pub(super) id: NodeId,
    pub(super) slot: &'a Slot,
    /// `None` outside every instance and turned billboard, where the tree is the world.
    pub(super) world_from_tree: Option<&'w DAffine3>,
    pub(super) via: &'w [NodeId],
    /// Its parent's.
    pub(super) inheritance: &'w Inheritance<'a>,
    /// Whoever observes it.
    pub(super) look: &'w Look<'a>,
    /// Only for the root, and only if the observer restyles it.
    pub(super) restyled: Option<&'w RestyledRoot<'a>>,
    /// The layers that the observer selects.
    pub(super) selected: Option<&'w Layers>,
    /// Whether a choice above it has fallen on another child.
    pub(super) is_passed_over: bool,
    pub(super) is_turned: bool,
    pub(super) index: u64,
}

/// A mesh that an occurrence draws, and how it looks there.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(alias("submesh"))]
pub struct Piece<'a> {
    /// The mesh's handle, which is the same from frame to frame.
    pub mesh_id: MeshId,
    /// The mesh, deformed as the present pose has it.
    pub mesh: &'a Mesh,
    /// Its attributes.
    pub look: Look<'a>,
}

impl Piece<'_> {
    /// The same piece, with its mesh in the [form in which it is drawn](Mesh::shaded).
    #[inline]
    #[must_use]
    pub fn shaded(self) -> Self {
        Self { mesh: self.mesh.shaded(), ..self }
    }
}

impl<'a> Visit<'a, '_> {
    /// The node's handle.
    #[inline]
    pub fn id(&self) -> NodeId {
        self.id
    }

    /// The node, at rest.
    #[inline]
    pub fn node(&self) -> NodeRef<'a> {
        self.tables.graph.trees.node(self.id)
    }

    /// Which of the node's occurrences this is.
    pub fn occurrence(&self) -> Occurrence {
        Occurrence { via: self.via.to_vec(), node: self.id }
    }

    /// The occurrence's number: its place in a walk that skips nothing, where the root is 0. It
    /// depends on the graph's structure alone.
    #[inline]
    pub fn index(&self) -> u64 {
        self.index
    }

    /// From the occurrence's frame to the world's.
    #[inline]
    pub fn world_transform(&self) -> DAffine3 {
        let tree_from_local = self.tables.transforms.get(self.id);
        self.world_from_tree.map_or(*tree_from_local, |outer| *outer * *tree_from_local)
    }

    /// A box in the world round everything in and under it.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        self.in_world(self.tables.summaries.bounds(self.id), self.tables.summaries.tally(self.id))
    }

    /// A box of its tree, round what `tally` counts.
    #[inline]
    pub(super) fn in_world(&self, bounds: &Bounds, tally: &Tally) -> Bounds {
        self.world_from_tree.map_or(*bounds, |outer| tally.carry(bounds, outer))
    }

    /// Whether it is, or is under, a billboard that has turned to the observer. Its transform is
    /// then not what [`Scene::world_transform`] gives.
    #[doc(hidden)]
    pub fn is_turned(&self) -> bool {
        self.is_turned
    }

    /// What is in and under it.
    #[inline]
    pub fn census(&self) -> Census {
        *self.restyled.map_or_else(|| &self.tables.summaries.tally(self.id).census, |it| &it.census)
    }

    /// Its attributes. It is invisible if a choice passes it over, or it is on no selected layer.
    #[inline]
    pub fn look(&self) -> Look<'a> {
        let mut look = *self.look;
        if !self.shows(&look) {
            look.hide();
        }
        look
    }

    /// Whether the observer sees what has that look here.
    #[inline]
    fn shows(&self, look: &Look) -> bool {
        !self.is_passed_over && look.is_visible() && self.selects(look.layers())
    }

    #[inline]
    fn selects(&self, layers: Option<&Layers>) -> bool {
        self.selected.is_none_or(|selected| selected.show(layers))
    }

    /// Whether it and everything under it is invisible.
    #[inline]
    pub fn is_wholly_hidden(&self) -> bool {
        !self.shows(self.look) && (self.is_passed_over || self.census().revealing == 0)
    }

    /// The visible meshes of the node itself. One that is skinned or morphed is deformed now,
    /// unless it has been in this pose.
    #[inline]
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'a>> {
        let deformed = self.deformed();
        self.pieces_at_rest().map(move |(number, mut piece)| {
            piece.mesh = deformed.map_or(piece.mesh, |deformed| deformed.mesh(number, piece.mesh));
            piece
        })
    }

    /// The same as [`Visit::pieces`], but lent, which spares the renderer copying each look.
    #[doc(hidden)]
    #[inline]
    pub fn each_piece(&self, mut take: impl FnMut(&Piece<'a>)) {
        match self.slot.node.geometry {
            Some(Geometry::Mesh(id)) if self.deformed().is_none() && self.shows(self.look) => {
                take(&Piece { mesh_id: id, mesh: self.tables.graph.mesh(id), look: *self.look });
            }
            _ => self.pieces().for_each(|piece| take(&piece)),
        }
    }

    /// Each with its number among the node's meshes.
    #[inline]
    pub(super) fn pieces_at_rest(&self) -> impl Iterator<Item = (usize, Piece<'a>)> {
        self.slot.meshes().enumerate().filter_map(|(number, (id, part))| {
            let (mesh, look) = (self.tables.graph.mesh(id), self.look_of(part));
            self.shows(&look).then_some((number, Piece { mesh_id: id, mesh, look }))
        })
    }

    #[inline]
    fn look_of(&self, part: Option<&'a Attributes>) -> Look<'a> {
        match (part, self.restyled) {
            (None, _) => *self.look,
            (Some(part), None) => self.inheritance.look_of_part(self.slot.own_look(), part),
            (Some(_), Some(root)) => root.inheritance(part).look(),
        }
    }

    #[inline]
    pub(crate) fn deformed(&self) -> Option<&'a DeformedMeshes> {
        self.tables.summaries.deformed(self.id)
    }

    /// The node's light, in the present pose.
    pub fn light(&self) -> Option<Light> {
        self.slot.light()
    }

    /// Whether a light here shines. One that is on no layer does so whichever are selected.
    pub fn shines(&self) -> bool {
        let is_selected = self.look.layers().is_none_or(|on| self.selects(Some(on)));
        !self.is_passed_over && self.look.is_visible() && is_selected
    }

    pub(super) fn is_body(&self) -> bool {
        self.tables.graph.trees.links[self.id].is_body
    }
}

impl fmt::Debug for Visit<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { id, via, index, .. } = self;
        f.debug_struct("Visit")
            .field("id", id)
            .field("via", via)
            .field("index", index)
            .finish_non_exhaustive()
    }
}
