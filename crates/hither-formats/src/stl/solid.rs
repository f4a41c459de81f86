//! Loose triangles, joined at the corners that they share.

use foldhash::HashMap;
use glam::{Vec3, Vec3A};
use hither_mesh::{MeshBuilder, PositionKey};
use hither_scene::{Node, NodeId, Scene};

use crate::fault::Fault;
use crate::import::CREASE;
use crate::polygons::Polygons;

/// CAD programs write zero as 1e-17 in one triangle and -3e-16 in its neighbour. A coordinate up to
/// this share of its face's greatest is taken for zero, or the seam would stay open.
const ROUNDING_NOISE: f32 = 1e-11;

#[derive(Default)]
pub(super) struct Solid {
    positions: Vec<Vec3>,
    /// For each position, its index.
    known: HashMap<PositionKey, u32>,
    pub faces: Polygons,
    /// The vertices of the latest face.
    face: Vec<u32>,
}

impl Solid {
    pub(super) fn expecting(triangles: usize) -> Self {
        let mut solid = Self::default();
        // A closed surface has half as many vertices as triangles.
        solid.known.reserve(triangles / 2);
        solid
    }

    /// Adds a face of three or more corners.
    #[inline]
    pub(super) fn push(&mut self, corners: &[Vec3]) {
        let reach =
            corners.iter().fold(Vec3A::ZERO, |reach, &corner| reach.max(Vec3A::from(corner).abs()));
        let noise = Vec3::splat(reach.max_element() * ROUNDING_NOISE);
        self.face.clear();
        for &corner in corners {
            let snapped = Vec3::select(corner.abs().cmple(noise), Vec3::ZERO, corner);
            let vertex = self.known.entry(snapped.into()).or_insert_with(|| {
                self.positions.push(corner);
                (self.positions.len() - 1) as u32
            });
            self.face.push(*vertex);
        }
        self.faces.push(&self.face);
    }

    /// Adds it to the scene as one node, which has no name if `name` is empty.
    pub(super) fn insert(self, scene: &mut Scene, top: NodeId, name: &str) -> Result<(), Fault> {
        drop(self.known);
        let mut builder = MeshBuilder::new(self.positions);
        self.faces.add_to(&mut builder);
        let mut node = Node::mesh(scene.add_mesh(builder.build()?.with_crease_angle(CREASE))?);
        node.name = (!name.is_empty()).then(|| name.to_owned());
        scene.insert(top, node)?;
        Ok(())
    }
}
