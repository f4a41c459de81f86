//! Loose triangles, joined at the corners that they share.

use foldhash::HashMap;
use glam::Vec3;
use hither_mesh::MeshBuilder;
use hither_scene::{Node, NodeId, Scene};

use crate::fault::Fault;
use crate::import::CREASE;
use crate::polygons::Polygons;

#[derive(Default)]
pub(super) struct Solid {
    positions: Vec<Vec3>,
    /// For the bits of each position, its index.
    known: HashMap<[u32; 3], u32>,
    pub faces: Polygons,
}

impl Solid {
    pub(super) fn expecting(triangles: usize) -> Self {
        let mut solid = Self::default();
        // A closed surface has half as many vertices as triangles.
        solid.known.reserve(triangles / 2);
        solid
    }

    /// The index of the vertex at `position`.
    #[inline]
    pub(super) fn vertex(&mut self, position: Vec3) -> u32 {
        // Adding zero turns -0.0 into 0.0, so that equal numbers have equal bits.
        let position = position + 0.0;
        *self.known.entry(position.to_array().map(f32::to_bits)).or_insert_with(|| {
            self.positions.push(position);
            (self.positions.len() - 1) as u32
        })
    }

    /// Adds it to the scene as one node, which has no name if `name` is empty.
    pub(super) fn insert(self, scene: &mut Scene, top: NodeId, name: &str) -> Result<(), Fault> {
        drop(self.known);
        let mut builder = MeshBuilder::new(self.positions);
        self.faces.add_to(&mut builder);
        let mut node = Node::mesh(scene.add_mesh(builder.build()?.with_crease_normals(CREASE))?);
        node.name = (!name.is_empty()).then(|| name.to_owned());
        scene.insert(top, node)?;
        Ok(())
    }
}
