//! Hither's side.

use std::hint::black_box;

use anyhow::Result;
use glam::DVec3;
use hither_geom::Trs;
use hither_mesh::Shape;
use hither_scene::{Node, NodeId, Scene};

use crate::tree::{Frame, LEAVES, NODES, parent};

pub(crate) struct Hither {
    scene: Scene,
    ids: Vec<NodeId>,
}

impl Hither {
    /// Each leaf draws a box, so that there are bounds to keep.
    pub(crate) fn new() -> Result<Self> {
        let mut scene = Scene::new();
        let (cube, mut ids) =
            (scene.add_shape(Shape::Box { size: DVec3::ONE })?, vec![scene.root()]);
        for (number, above) in (0..NODES).filter_map(|it| Some((it, parent(it)?))) {
            let node = if LEAVES.contains(&number) { Node::mesh(cube) } else { Node::group() };
            ids.push(scene.insert(ids[above], node)?);
        }
        let hither = Self { scene, ids };
        hither.update_bounds().map(|()| hither)
    }

    /// Makes the edits. The first read after them brings every world transform up to date.
    pub(crate) fn advance(&mut self, frame: &Frame) -> Result<()> {
        let rotation = frame.rotation.as_dquat();
        let placed = |node: usize| Trs {
            translation: frame.translation(node).into(),
            rotation,
            ..Trs::IDENTITY
        };
        match &frame.moved {
            None => self.scene.set_transforms(&self.ids, placed)?,
            Some(nodes) => {
                let ids: Vec<_> = nodes.iter().map(|&node| self.ids[node]).collect();
                self.scene.set_transforms(&ids, |index| placed(nodes[index]))?;
            }
        }
        black_box(self.position(0)?);
        Ok(())
    }

    pub(crate) fn update_bounds(&self) -> Result<()> {
        black_box(self.scene.bounds(self.scene.root())?);
        Ok(())
    }

    pub(crate) fn position(&self, node: usize) -> Result<DVec3> {
        Ok(self.scene.world_transform(self.ids[node])?.translation)
    }
}
