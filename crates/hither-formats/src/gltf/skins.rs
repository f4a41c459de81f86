//! Skins, and the weights of morph targets at rest.

use foldhash::HashMap;
use glam::{DAffine3, Mat4};
use hither_scene::{Bone, Deformation, Node, NodeId, Scene};

use super::accessor::{Accessor, Rows};
use super::document::Document;
use super::hierarchy::{self, Hierarchy};
use super::schema::{self, Whole};
use crate::fault::Fault;

/// The nodes of one tree that can serve as bones.
pub(super) struct Skeleton<'a> {
    pub document: &'a Document<'a>,
    pub hierarchy: &'a Hierarchy,
    /// The node that has the model's frame.
    pub top: NodeId,
    /// By index in the file.
    pub nodes: HashMap<usize, NodeId>,
}

impl Skeleton<'_> {
    /// A node's skin and morph weights at rest, if they deform its mesh.
    pub(super) fn deformation(
        &mut self,
        node: &schema::Node,
        scene: &mut Scene,
    ) -> Result<Option<Deformation>, Fault> {
        let Some(mesh) = node.mesh else { return Ok(None) };
        let mesh = mesh.of(&self.document.json.meshes, "meshes")?;
        self.document.budget.spend::<f64>(mesh.target_count(), "morph weights")?;
        let weights = node.weights.as_ref().unwrap_or(&mesh.weights);
        let mut deformation = Deformation::default();
        deformation.weights.extend(weights.iter().take(mesh.target_count()));
        if let Some(skin) = node.skin {
            deformation.skin = self.bones(skin, scene)?;
        }
        Ok((deformation != Deformation::default()).then_some(deformation))
    }

    fn bones(&mut self, skin: Whole, scene: &mut Scene) -> Result<Vec<Bone>, Fault> {
        let document = self.document;
        let skin = skin.of(&document.json.skins, "skins")?;
        let count = skin.joints.len();
        document.budget.spend::<Bone>(count, "bones")?;
        let matrices = match skin.inverse_bind_matrices {
            Some(index) => {
                let matrices = Accessor::leading(document, index)?;
                let enough = matrices.count >= count;
                Fault::require(enough, "its skin has more joints than inverse bind matrices")?;
                let affine = |m| DAffine3::from_mat4(Mat4::from_cols_array(&m).as_dmat4());
                matrices.read(Rows::Only(&Vec::from_iter(0..count as u32)), affine)?
            }
            None => vec![DAffine3::IDENTITY; count],
        };
        let bone = |(joint, bone_from_mesh): (&Whole, DAffine3)| {
            joint.of(&document.json.nodes, "nodes")?;
            Ok(Bone::new(self.joint(joint.0, scene)?, bone_from_mesh))
        };
        skin.joints.iter().zip(matrices).map(bone).collect()
    }

    /// If the tree lacks the joint, it is added with its ancestors, as nodes that only move.
    fn joint(&mut self, joint: usize, scene: &mut Scene) -> Result<NodeId, Fault> {
        let (mut missing, mut above) = (Vec::new(), self.top);
        for index in self.hierarchy.lineage(joint) {
            if let Some(&known) = self.nodes.get(&index) {
                above = known;
                break;
            }
            missing.push(index);
        }
        self.document.budget.spend::<Node>(missing.len(), "bones")?;
        for index in missing.into_iter().rev() {
            let stored = &self.document.json.nodes[index];
            let mut node = Node::group().transformed(hierarchy::transform(stored));
            self.document
                .budget
                .spend::<u8>(stored.name.as_ref().map_or(0, String::len), "names")?;
            node.name = stored.name.clone().filter(|name| !name.is_empty());
            above = scene.insert(above, node)?;
            self.nodes.insert(index, above);
        }
        Ok(above)
    }
}
