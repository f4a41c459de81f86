//! Loose triangles, joined at the corners that they share.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use glam::{DVec3, Vec3, Vec3A};
use hashbrown::HashTable;
use hither_mesh::MeshBuilder;
use hither_mesh::internal::PositionKey;
use hither_scene::{Node, NodeId, Scene};

use crate::fault::Fault;
use crate::import::CREASE;
use crate::polygons::Polygons;
use crate::positions::Local;

/// CAD programs write zero as 1e-17 in one triangle and -3e-16 in its neighbour. A coordinate up to
/// this share of its face's greatest is taken for zero, or the seam would stay open.
const ROUNDING_NOISE: f32 = 1e-11;

#[derive(Default)]
pub(super) struct Solid {
    /// Where the frame of the positions is in the file's.
    origin: DVec3,
    positions: Vec<Vec3>,
    /// What each vertex is known by.
    keys: Vec<PositionKey>,
    /// Vertices, by the hash of their keys. Filling it is bound by cache misses, and without the
    /// keys in it, it is a quarter of the size.
    known: HashTable<u32>,
    hasher: RandomState,
    faces: Polygons,
    /// The vertices of the latest face.
    face: Vec<u32>,
}

impl Solid {
    pub(super) fn expecting(triangles: usize) -> Self {
        // A closed surface has half as many vertices as triangles.
        Self { known: HashTable::with_capacity(triangles / 2), ..Self::default() }
    }

    /// Of faces that have so many of the `corners` each, in turn.
    pub(super) fn of_faces(corners: &Local, sizes: &[u32]) -> Self {
        let mut solid = Self { origin: corners.origin, ..Self::expecting(sizes.len()) };
        let mut rest = &corners.positions[..];
        let faces = sizes.iter().filter_map(|&size| rest.split_off(..size as usize));
        faces.for_each(|face| solid.push(face));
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
            let vertex = self.vertex(snapped.into(), corner);
            self.face.push(vertex);
        }
        self.faces.push(&self.face);
    }

    /// The index of the vertex with the given key, which is added at `position` if it is new.
    #[inline]
    fn vertex(&mut self, key: PositionKey, position: Vec3) -> u32 {
        let Self { positions, keys, known, hasher, .. } = self;
        let key_of = |vertex: &u32| keys[*vertex as usize];
        let entry = known.entry(
            hasher.hash_one(key),
            |it| key_of(it) == key,
            |it| hasher.hash_one(key_of(it)),
        );
        let add = || {
            keys.push(key);
            positions.push(position);
            (positions.len() - 1) as u32
        };
        *entry.or_insert_with(add).get()
    }

    /// Adds it to the scene as one node, which has no name if `name` is empty.
    pub(super) fn insert(self, scene: &mut Scene, top: NodeId, name: &str) -> Result<(), Fault> {
        drop((self.known, self.keys));
        let mut builder = MeshBuilder::new(self.positions);
        self.faces.add_to(&mut builder);
        let mut node = Node::mesh(scene.add_mesh(builder.build()?.with_crease_angle(CREASE))?)
            .translated(self.origin);
        node.name = (!name.is_empty()).then(|| name.to_owned());
        scene.insert(top, node)?;
        Ok(())
    }
}
