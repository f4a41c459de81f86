//! Skins, once every bone has its glTF node.

use foldhash::{HashMap, HashSet};
use glam::{DAffine3, DMat4};
use hither_scene::Occurrence;
use serde_json::json;

use super::nodes::{Node, Nodes, Skinned};
use super::output::{Output, Usage};
use super::rig::Binding;

pub(super) fn write(nodes: &mut Nodes<'_>, output: &mut Output) {
    let (mut skins, mut tables) = (HashMap::default(), HashMap::default());
    for Skinned { node, via, bones, binding } in std::mem::take(&mut nodes.skinned) {
        // A vertex that no bone influences stays in the frame of its own node.
        let anchor = (node, DAffine3::IDENTITY);
        let mut occurrence = Occurrence { via, node: bones[0].node };
        let carried = bones.iter().map(|bone| {
            occurrence.node = bone.node;
            let joint = nodes.bones.get(&occurrence);
            joint.map_or(anchor, |&joint| (joint, bone.bone_from_mesh))
        });
        let all = (binding == Binding::Anchored).then_some(anchor).into_iter().chain(carried);
        let (joints, matrices): (Vec<_>, Vec<_>) = all.unzip();

        let narrow = |matrix| DMat4::from(matrix).as_mat4().to_cols_array().map(f32::to_bits);
        let matrices: Vec<_> = matrices.into_iter().map(narrow).collect();
        let table = *tables.entry(matrices).or_insert_with_key(|matrices| {
            output.floats(Usage::Other, matrices.iter().map(|matrix| matrix.map(f32::from_bits)))
        });
        let skin = *skins.entry((joints, table)).or_insert_with_key(|(joints, _)| {
            let joints = distinct(joints, &mut nodes.list);
            output.push("skins", json!({ "joints": joints, "inverseBindMatrices": table }))
        });
        nodes.list[node].skin = Some(skin);
    }

    // The joints of a skin must have a root in common.
    let is_split = |(joints, _): &(Vec<usize>, usize)| {
        // Nodes are numbered depth first, so a node's root is the last root at or before it.
        let top = |joint: usize| nodes.tops.partition_point(|&top| top <= joint);
        joints.iter().any(|&joint| top(joint) != top(joints[0]))
    };
    if skins.keys().any(is_split) {
        let mut root = Node::default();
        root.children = std::mem::replace(&mut nodes.tops, vec![nodes.list.len()]);
        nodes.list.push(root);
    }
}

/// A skin may not name a node twice, so a child stands in for it the second time.
fn distinct(joints: &[usize], list: &mut Vec<Node<'_>>) -> Vec<usize> {
    let mut seen = HashSet::default();
    let once = |&joint: &usize| {
        if seen.insert(joint) {
            return joint;
        }
        let child = list.len();
        list.push(Node::default());
        list[joint].children.push(child);
        child
    };
    joints.iter().map(once).collect()
}
