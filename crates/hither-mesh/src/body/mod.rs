//! The meshes of one object as one surface, and the folds at which its triangles meet.
//!
//! Unlike a [`Topology`](crate::Topology), it goes by how the surface looks and not by how it was
//! stored: cracks of mere noise are closed, T-junctions are joined, and triangles that have no area,
//! or only repeat another, are not there.

mod facets;
mod fold;
mod heal;
mod join;
mod patch;
mod stretch;

use glam::Vec3;

pub use facets::Facets;
pub use fold::{Fold, Meeting};
pub use patch::Patch;

use crate::{Mesh, parallel};

/// The folds of some meshes that share one frame. They hold however the meshes are bent.
#[derive(Clone, Debug, Default)]
pub struct Body {
    folds: Vec<Fold>,
    /// The number of each mesh's first triangle.
    starts: Vec<u32>,
    at_rest: Facets,
    patches: Vec<Patch>,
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
        let at_rest = Facets::new(meshes, positions, &folds);
        let body = Self { folds, starts: starts.collect(), at_rest, patches: Vec::new() };
        Some(Self { patches: body.find_patches(), ..body })
    }

    fn find_patches(&self) -> Vec<Patch> {
        let patch = |(folds, chords): (&[Fold], &[f32])| {
            let sharpest = match folds.iter().all(|fold| self.is_plain(fold)) {
                true => chords.iter().copied().fold(0.0, f32::max),
                false => f32::INFINITY,
            };
            Patch::new(&self.at_rest, folds, sharpest)
        };
        let runs = parallel::map_ranges(self.folds.len(), JOB, |range| {
            let chords = self.at_rest.chords()[range.clone()].chunks(Patch::FOLDS);
            self.folds[range].chunks(Patch::FOLDS).zip(chords).map(patch).collect::<Vec<_>>()
        });
        runs.concat()
    }

    /// The folds.
    #[inline]
    pub fn folds(&self) -> &[Fold] {
        &self.folds
    }

    /// One for every [`Patch::FOLDS`] folds, as they are at rest.
    #[inline]
    pub fn patches(&self) -> &[Patch] {
        &self.patches
    }

    /// Whether a fold is just where two triangles of one mesh continue each other, so that only its
    /// angle or the view can make it show.
    #[inline]
    pub fn is_plain(&self, &Fold { sides: [first, second], meeting, marked, .. }: &Fold) -> bool {
        meeting == Meeting::Agreeing && !marked && self.mesh_of(first) == self.mesh_of(second)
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

    /// Its shape when its meshes are bent into `meshes`. `None` if they are not the meshes that it
    /// was made from.
    pub fn bent(&self, meshes: &[&Mesh]) -> Option<Facets> {
        let positions: Vec<_> = meshes.iter().flat_map(|mesh| mesh.positions()).copied().collect();
        let triangles: usize = meshes.iter().map(|mesh| mesh.triangles().len()).sum();
        let fits = (positions.len(), triangles)
            == (self.at_rest.positions().len(), self.at_rest.planes().len());
        fits.then(|| Facets::new(meshes, positions, &self.folds))
    }
}

/// Items in one job for a thread.
const JOB: usize = 512 * Patch::FOLDS;
