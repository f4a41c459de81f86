//! Binding skins and morph weights. It waits for all the nodes, since a bone may follow its mesh.

use std::sync::Arc;

use foldhash::HashMap;
use glam::DAffine3;
use hither_scene::{MeshPart, Node, NodeId};

use super::document::Document;
use super::hierarchy::{self, Hierarchy};
use super::nodes::{FileNode, Handles};
use super::skins::Skeleton;
use crate::fault::Fault;
use crate::import::{Import, NodeKind, drawing, make_room, primitives};

/// Gives nodes their skins and morph weights.
pub(super) struct Rigger<'a> {
    skeleton: Skeleton<'a>,
    handles: Vec<Handles>,
    /// The triangles in all the deformed copies of meshes: each node makes its own.
    bent: usize,
}

impl<'a> Rigger<'a> {
    /// For nodes that are under `top`.
    pub(super) fn new(
        document: &'a Document<'a>,
        hierarchy: &'a Hierarchy,
        top: NodeId,
        handles: Vec<Handles>,
    ) -> Self {
        let shown = handles.iter().enumerate().filter_map(|(index, it)| Some((index, it.shown?)));
        let nodes = shown.filter(|_| !document.json.skins.is_empty()).collect();
        Self { skeleton: Skeleton { document, hierarchy, top, nodes }, handles, bent: 0 }
    }

    /// Returns the handles, with those of the nodes that it has added.
    pub(super) fn run(
        mut self,
        parts: &[Option<Arc<[MeshPart]>>],
        import: &mut Import,
    ) -> Result<Vec<Handles>, Fault> {
        let Skeleton { document, hierarchy, .. } = self.skeleton;
        let stored = |&index: &usize| FileNode { document, index, parts: parts[index].as_ref() };
        for node in hierarchy.shown.iter().map(stored).filter(FileNode::is_deformed) {
            self.rig(&node, import).map_err(|fault| node.blame(fault))?;
        }
        enlist_bones(&self.skeleton, &mut self.handles);
        Ok(self.handles)
    }

    fn rig(&mut self, node: &FileNode<'_>, import: &mut Import) -> Result<(), Fault> {
        let (Some(parts), Some(id)) = (node.parts, self.handles[node.index].shown) else {
            return Ok(());
        };
        for part in parts.iter() {
            let mesh = import.scene.mesh(part.mesh)?;
            self.bent = self.bent.saturating_add(primitives(mesh));
        }
        make_room(&import.scene, self.bent)?;
        let stored = node.json();
        let Some(instancing) = &stored.extensions.instancing else {
            let deformation = self.skeleton.deformation(stored, &mut import.scene)?;
            return Ok(import.scene.edit(id, |node| node.deformation = deformation)?);
        };

        // Instances share the deformed mesh, so it goes in a definition with its own bones.
        let Skeleton { document, hierarchy, .. } = self.skeleton;
        let definition = import.define(document.path)?;
        let scene = &mut import.scene;
        let mut mesh = drawing(parts, NodeKind::Leaf);
        let mut skeleton =
            Skeleton { document, hierarchy, top: definition.root(), nodes: HashMap::default() };
        if stored.skin.is_some() {
            skeleton.top = scene.insert(skeleton.top, self.model_frame(node.index)?)?;
        }
        mesh.deformation = skeleton.deformation(stored, scene)?;
        self.handles[node.index].drawing = Some(scene.insert(definition.root(), mesh)?);
        enlist_bones(&skeleton, &mut self.handles);
        for placement in node.instances(&instancing.attributes)? {
            scene.insert(id, Node::instance(definition).transformed(placement))?;
        }
        Ok(())
    }

    /// A child that cancels the node's rest transform, which a skinned mesh must ignore.
    fn model_frame(&self, index: usize) -> Result<Node, Fault> {
        let Skeleton { document, hierarchy, .. } = self.skeleton;
        document.budget.spend::<DAffine3>(hierarchy.lineage(index).count(), "bones")?;
        let step = |node: usize| hierarchy::transform(&document.json.nodes[node]).matrix();
        let steps = hierarchy.lineage(index).map(step);
        let undo = steps.fold(DAffine3::IDENTITY, |inner, outer| outer * inner).inverse();
        Ok(Node::group().transformed(Some(undo).filter(DAffine3::is_finite).unwrap_or_default()))
    }
}

fn enlist_bones(skeleton: &Skeleton<'_>, handles: &mut [Handles]) {
    for (&index, &id) in &skeleton.nodes {
        let Handles { shown, bones, .. } = &mut handles[index];
        bones.extend((*shown != Some(id)).then_some(id));
    }
}
