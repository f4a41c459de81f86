//! The meshes of one object as one surface, and the folds at which its triangles meet.
//!
//! Unlike a [`Topology`](crate::Topology), it goes by how the surface looks and not by how it was
//! stored: cracks of mere noise are closed, T-junctions are joined, and triangles that have no area,
//! or only repeat another, are not there.

mod facets;
mod heal;
mod join;

use glam::{DMat3, Vec3};

pub use facets::Facets;

use crate::Mesh;

/// What meets at a fold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meeting {
    /// One triangle ends there.
    Open,
    /// Two that agree which side is the front.
    Agreeing,
    /// Two that do not.
    Opposed,
    /// More than two.
    Branching,
}

/// A straight stretch along which the same triangles meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// Indices into [`Facets::positions`].
    pub ends: [u32; 2],
    /// Two of its triangles, or its only one twice, numbered through all the meshes.
    pub sides: [u32; 2],
    /// What meets there.
    pub meeting: Meeting,
    /// Whether a mesh marks it as a feature.
    pub marked: bool,
    /// Whether it is only where a polygon was cut into triangles.
    pub diagonal: bool,
}

/// The folds of some meshes that share one frame. They hold however the meshes are bent.
#[derive(Clone, Debug, Default)]
pub struct Body {
    folds: Vec<Fold>,
    /// The number of each mesh's first triangle.
    starts: Vec<u32>,
    at_rest: Facets,
}

impl Body {
    /// Joins meshes, as they are at rest, in the current rayon pool. `None` if together they have
    /// more corners than 32 bits can count.
    pub fn new(meshes: &[&Mesh]) -> Option<Self> {
        let size = |mesh: &&Mesh| mesh.positions().len().max(3 * mesh.triangles().len());
        u32::try_from(meshes.iter().map(size).sum::<usize>()).ok()?;
        let positions = meshes.iter().flat_map(|mesh| &mesh.tables().positions);
        let positions: Vec<Vec3> = positions.copied().collect();
        let folds = join::folds(meshes, &positions);
        let counts = meshes.iter().map(|mesh| mesh.triangles().len() as u32);
        let starts = counts.scan(0, |next, count| Some(std::mem::replace(next, *next + count)));
        let at_rest = Facets::new(meshes, positions, &folds, &DMat3::IDENTITY);
        Some(Self { folds, starts: starts.collect(), at_rest })
    }

    /// The folds.
    #[inline]
    pub fn folds(&self) -> &[Fold] {
        &self.folds
    }

    /// Which of the meshes a triangle is from.
    #[inline]
    pub fn mesh_of(&self, triangle: u32) -> usize {
        self.starts.partition_point(|&start| start <= triangle).saturating_sub(1)
    }

    /// Its shape at rest.
    pub fn at_rest(&self) -> &Facets {
        &self.at_rest
    }

    /// Its shape when its meshes are bent into `meshes`, with the angles that it has once it is
    /// stretched by `linear`. `None` if they are not the meshes that it was made from.
    pub fn shaped(&self, meshes: &[&Mesh], linear: &DMat3) -> Option<Facets> {
        let positions: Vec<_> = meshes.iter().flat_map(|mesh| mesh.positions()).copied().collect();
        let triangles: usize = meshes.iter().map(|mesh| mesh.triangles().len()).sum();
        let fits = (positions.len(), triangles)
            == (self.at_rest.positions().len(), self.at_rest.planes().len());
        fits.then(|| Facets::new(meshes, positions, &self.folds, linear))
    }
}

/// Items in one job for a thread.
const JOB: usize = 8192;
