//! The shape of the node graph: checked to be a forest, and put in order without recursion.

use glam::{DAffine3, DMat4, DQuat, DVec3};
use hither_geom::{Transform, Trs};

use super::schema::{Node, Root, Whole};
use crate::fault::Fault;
use crate::forest::Cycle;

pub(super) struct Hierarchy {
    pub parents: Vec<Option<usize>>,
    /// The nodes of the scene that is shown, parents before children.
    pub shown: Vec<usize>,
}

impl Hierarchy {
    pub(super) fn new(json: &Root) -> Result<Self, Fault> {
        let parents = parents(&json.nodes)?;
        let roots = (0..parents.len()).filter(|&node| parents[node].is_none());
        let all = descend(&json.nodes, roots);
        if let Some(cycle) = Cycle::find(parents.len(), &all, |node| parents[node]) {
            let fault = Fault::new(cycle.describe(|node| node)).about("the nodes form a cycle");
            return Err(fault.at_element(format_args!("nodes[{}]", cycle.first())));
        }
        if json.scenes.is_empty() {
            return Ok(Self { parents, shown: all });
        }
        let index = json.scene.unwrap_or_default();
        let scene = index.of(&json.scenes, "scenes").map_err(|fault| fault.at_element("scene"))?;
        let mut listed = vec![false; parents.len()];
        for node in &scene.nodes {
            node.of(&json.nodes, "nodes")
                .map_err(|fault| fault.at_element(format_args!("scenes[{index}]")))?;
            listed[node.0] = true;
        }
        // Some exporters list a node's descendants beside it.
        let mut under_listed = vec![false; parents.len()];
        for &node in &all {
            under_listed[node] = parents[node].is_some_and(|up| listed[up] || under_listed[up]);
        }
        let tops = scene.nodes.iter().map(|node| node.0).filter(|&node| !under_listed[node]);
        let shown = descend(&json.nodes, tops.filter(|&node| std::mem::take(&mut listed[node])));
        Ok(Self { parents, shown })
    }

    /// A node and its ancestors, from it upwards.
    pub(super) fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.parents[node])
    }
}

pub(super) fn transform(node: &Node) -> Transform {
    match &node.matrix {
        // Some exporters write an identity `matrix` as well as the real TRS values.
        Some(matrix) if **matrix != DMat4::IDENTITY.to_cols_array() => {
            DAffine3::from_mat4(DMat4::from_cols_array(matrix)).into()
        }
        _ => Transform::Trs(Trs {
            translation: node.translation.into(),
            rotation: node.rotation.map_or(DQuat::IDENTITY, rotation),
            scale: node.scale.map_or(DVec3::ONE, DVec3::from),
        }),
    }
}

/// Stored quaternions are only roughly of unit length.
pub(super) fn rotation(xyzw: [f64; 4]) -> DQuat {
    let unit = DQuat::from_array(xyzw).normalize();
    if unit.is_normalized() { unit } else { DQuat::IDENTITY }
}

fn parents(nodes: &[Node]) -> Result<Vec<Option<usize>>, Fault> {
    let mut parents = vec![None; nodes.len()];
    for (parent, node) in nodes.iter().enumerate() {
        let mut adopt = |child: &Whole| {
            child.of(nodes, "nodes")?;
            parents[child.0].replace(parent).map_or(Ok(()), |other| {
                Err(Fault::new(format_args!(
                    "nodes[{child}] is already a child of nodes[{other}]; \
                     the nodes must form a tree, with no cycle"
                )))
            })
        };
        let adopted = node.children.iter().try_for_each(&mut adopt);
        adopted.map_err(|fault| fault.at_element(format_args!("nodes[{parent}]")))?;
    }
    Ok(parents)
}

fn descend(nodes: &[Node], tops: impl Iterator<Item = usize>) -> Vec<usize> {
    let (mut order, mut waiting) = (Vec::new(), tops.collect::<Vec<_>>());
    waiting.reverse();
    while let Some(node) = waiting.pop() {
        order.push(node);
        waiting.extend(nodes[node].children.iter().rev().map(|child| child.0));
    }
    order
}
