//! The meshes of one object welded into one surface, with the edge adjacency from which silhouettes
//! and feature edges are found.
//!
//! A [`Topology`](crate::Topology) describes a mesh as it was stored. This describes it as it looks:
//! cracks no wider than noise are closed, T-junctions are stitched, and degenerate or repeated
//! triangles are left out.

mod adjacency;
mod cone;
mod geometry;
mod stitch;

use glam::Vec3;

pub use cone::EdgeCone;
pub use geometry::FaceGeometry;

use crate::{Mesh, parallel};

/// How many triangles meet at an edge, and whether their windings agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adjacency {
    /// One triangle ends there.
    Boundary,
    /// Two, with consistent winding.
    Consistent,
    /// Two, with opposite windings.
    Inconsistent,
    /// More than two.
    NonManifold,
}

/// An edge of the welded surface, with the triangles adjacent to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AdjacentEdge {
    /// Indices into [`FaceGeometry::positions`].
    pub ends: [u32; 2],
    /// Two of its triangles, or its only one twice, numbered through all the meshes.
    pub sides: [u32; 2],
    /// What meets there.
    pub adjacency: Adjacency,
    /// Whether a mesh marks it as a feature.
    pub marked: bool,
    /// Whether it is only where a polygon was cut into triangles.
    pub diagonal: bool,
}

/// The edge adjacency of some meshes that share one frame. It holds however they are deformed.
#[derive(Clone, Debug, Default)]
pub struct WeldedMesh {
    edges: Vec<AdjacentEdge>,
    /// The number of each mesh's first triangle.
    starts: Vec<u32>,
    at_rest: FaceGeometry,
    cones: Vec<EdgeCone>,
}

impl WeldedMesh {
    /// Welds meshes, as they are at rest, in the current rayon pool. `None` if together they have
    /// more corners than 32 bits can count.
    pub fn new(meshes: &[&Mesh]) -> Option<Self> {
        let size = |mesh: &&Mesh| mesh.positions().len().max(3 * mesh.triangles().len());
        u32::try_from(meshes.iter().map(size).sum::<usize>()).ok()?;
        let positions = meshes.iter().flat_map(|mesh| &mesh.tables().positions);
        let positions: Vec<Vec3> = positions.copied().collect();
        let edges = adjacency::edges(meshes, &positions);
        let counts = meshes.iter().map(|mesh| mesh.triangles().len() as u32);
        let starts = counts.scan(0, |next, count| Some(std::mem::replace(next, *next + count)));
        let at_rest = FaceGeometry::new(meshes, positions, &edges);
        let welded = Self { edges, starts: starts.collect(), at_rest, cones: Vec::new() };
        Some(Self { cones: welded.find_cones(), ..welded })
    }

    fn find_cones(&self) -> Vec<EdgeCone> {
        let cone = |(edges, chords): (&[AdjacentEdge], &[f32])| {
            let sharpest = match edges.iter().all(|edge| self.is_plain(edge)) {
                true => chords.iter().copied().fold(0.0, f32::max),
                false => f32::INFINITY,
            };
            EdgeCone::new(&self.at_rest, edges, sharpest)
        };
        let runs = parallel::map_ranges(self.edges.len(), ITEMS_PER_TASK, |range| {
            let chords = self.at_rest.chords()[range.clone()].chunks(EdgeCone::EDGES);
            self.edges[range].chunks(EdgeCone::EDGES).zip(chords).map(cone).collect::<Vec<_>>()
        });
        runs.concat()
    }

    /// The edges.
    #[inline]
    pub fn edges(&self) -> &[AdjacentEdge] {
        &self.edges
    }

    /// One for every [`EdgeCone::EDGES`] edges, as they are at rest.
    #[inline]
    pub fn cones(&self) -> &[EdgeCone] {
        &self.cones
    }

    /// Whether an edge is an unmarked manifold edge within one mesh, so that it is drawn only as a
    /// crease or a silhouette.
    #[inline]
    pub fn is_plain(
        &self,
        &AdjacentEdge { sides: [first, second], adjacency, marked, .. }: &AdjacentEdge,
    ) -> bool {
        adjacency == Adjacency::Consistent && !marked && self.mesh_of(first) == self.mesh_of(second)
    }

    /// Which of the meshes a triangle is from.
    #[inline]
    pub fn mesh_of(&self, triangle: u32) -> usize {
        self.starts.partition_point(|&start| start <= triangle).saturating_sub(1)
    }

    /// Its shape at rest.
    pub fn at_rest(&self) -> &FaceGeometry {
        &self.at_rest
    }

    /// Its shape when its meshes are deformed into `meshes`. `None` if they are not the meshes that
    /// it was made from.
    pub fn deformed(&self, meshes: &[&Mesh]) -> Option<FaceGeometry> {
        let positions: Vec<_> = meshes.iter().flat_map(|mesh| mesh.positions()).copied().collect();
        let triangles: usize = meshes.iter().map(|mesh| mesh.triangles().len()).sum();
        let fits = (positions.len(), triangles)
            == (self.at_rest.positions().len(), self.at_rest.planes().len());
        fits.then(|| FaceGeometry::new(meshes, positions, &self.edges))
    }
}

/// Items in one task for a thread.
const ITEMS_PER_TASK: usize = 512 * EdgeCone::EDGES;
