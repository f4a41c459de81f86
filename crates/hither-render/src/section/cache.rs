//! Making cuts in parallel, and keeping them from one frame to the next.

use std::collections::HashMap;

use hither_geom::{Bounds, Plane};
use hither_mesh::{Mesh, MeshIdentity, Section, SectionCut, SectionKind};
use hither_scene::{Limit, LimitExceeded, Limits};
use rayon::prelude::*;

use crate::quantize::quantize;

/// How many primitives a retentive cache holds beyond those in use: some hundreds of megabytes.
const MOST_IDLE: u64 = 1 << 22;

/// What an idle cut is charged at least, in primitives. It bounds their number.
const LEAST_CHARGE: u64 = 1 << 12;

/// All that a cut depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Key {
    meshes: Vec<MeshIdentity>,
    kind: SectionKind,
    planes: Vec<[u64; 4]>,
}

struct CutRequest<'a> {
    meshes: Vec<&'a Mesh>,
    section: Section,
}

/// The cuts that one frame needs, each once.
#[derive(Default)]
pub(super) struct CutRequests<'a> {
    numbers: HashMap<Key, usize>,
    requests: Vec<CutRequest<'a>>,
}

impl<'a> CutRequests<'a> {
    /// Asks for meshes, which fill `bounds`, to be cut together. Returns the request's number.
    pub(super) fn add(
        &mut self,
        meshes: Vec<&'a Mesh>,
        section: &Section,
        bounds: &Bounds,
    ) -> usize {
        let reach = bounds.min.abs().max(bounds.max.abs()).max_element();
        let planes = section.planes.iter().map(|plane| rounded(plane, reach));
        let section = Section::new(section.kind, planes);
        let bits =
            |plane: &Plane| plane.normal().extend(plane.offset()).to_array().map(f64::to_bits);
        let key = Key {
            meshes: meshes.iter().map(|mesh| mesh.identity()).collect(),
            kind: section.kind,
            planes: section.planes.iter().map(bits).collect(),
        };
        *self.numbers.entry(key).or_insert_with(|| {
            self.requests.push(CutRequest { meshes, section });
            self.requests.len() - 1
        })
    }
}

/// A plane with its noise rounded off, for a mesh whose coordinates are at most `reach`.
fn rounded(plane: &Plane, reach: f64) -> Plane {
    let (mut normal, mut offset) = (plane.normal().to_array(), [plane.offset()]);
    quantize(&mut normal, 1.0);
    quantize(&mut offset, reach);
    Plane::new(normal, offset[0]).unwrap_or(*plane)
}

/// One mesh of one request.
#[derive(Clone, Copy, Debug)]
pub(super) struct CutIndex {
    pub request: usize,
    pub part: usize,
}

/// The cuts of the latest frame.
#[derive(Debug, Default)]
pub(super) struct CutCache {
    numbers: HashMap<Key, usize>,
    cuts: Vec<Vec<SectionCut>>,
    /// Those of earlier frames, the latest last. `None` if they are dropped.
    idle: Option<Vec<(Key, Vec<SectionCut>)>>,
}

impl CutCache {
    pub(super) fn retentive() -> Self {
        Self { idle: Some(Vec::new()), ..Self::default() }
    }

    pub(super) fn get(&self, CutIndex { request, part }: CutIndex) -> &SectionCut {
        &self.cuts[request][part]
    }

    /// Makes the cuts that it does not hold already, and drops those that are not requested.
    pub(super) fn fulfil(
        &mut self,
        requests: CutRequests,
        limits: &Limits,
    ) -> Result<(), LimitExceeded> {
        let CutRequests { numbers, requests } = requests;
        // Instances that are each cut in their own way no longer share their triangles.
        let meshes = requests.iter().flat_map(|request| &request.meshes);
        limits.check(Limit::Triangles, meshes.map(|mesh| mesh.primitive_count()).sum())?;

        let mut held = vec![None; requests.len()];
        for (key, &number) in &numbers {
            held[number] = self.take(key);
        }
        self.retire();
        self.cuts.clear();
        let cuts =
            held.into_par_iter().zip(&requests).map(|(held, CutRequest { meshes, section })| {
                held.unwrap_or_else(|| section.cut_together(meshes))
            });
        (self.cuts, self.numbers) = (cuts.collect(), numbers);
        Ok(())
    }

    fn take(&mut self, key: &Key) -> Option<Vec<SectionCut>> {
        if let Some(number) = self.numbers.remove(key) {
            return Some(std::mem::take(&mut self.cuts[number]));
        }
        let idle = self.idle.as_mut()?;
        idle.iter().rposition(|(held, _)| held == key).map(|place| idle.remove(place).1)
    }

    /// Sets aside the cuts that were not taken, and drops the oldest that there is no room for.
    fn retire(&mut self) {
        let Some(idle) = &mut self.idle else { return };
        let untaken = self.numbers.drain();
        idle.extend(untaken.map(|(key, number)| (key, std::mem::take(&mut self.cuts[number]))));
        let mut total = 0;
        let last_dropped = idle.iter().rposition(|(_, cuts)| {
            total +=
                cuts.iter().map(|cut| cut.remains.primitive_count()).sum::<u64>().max(LEAST_CHARGE);
            total > MOST_IDLE
        });
        idle.drain(..last_dropped.map_or(0, |place| place + 1));
    }
}
