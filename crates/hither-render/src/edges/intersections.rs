//! The intersection lines between the draws of a frame.
//!
//! A BVH over the draws' boxes is the broad phase. The lines of each pair are cached by its meshes
//! and their relative transform, so moving the camera, or both meshes together, finds nothing
//! again.

use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::HashMap;
use glam::{DAffine3, DVec3};
use hither_geom::Bounds;
use hither_geom::internal::{Bvh, Cost};
use hither_mesh::MeshIdentity;
use hither_mesh::internal::MeshRelation;
use hither_scene::EdgeKind;
use rayon::prelude::*;

use super::FoundEdge;
use crate::quantize::quantize;
use crate::{Draw, DrawList, RenderError, Task};

/// A pair, with its entry among the known and a few lines.
const PAIR: Cost = Cost { what: "pairs of meshes that overlap", bytes: 1000 };

/// Two draws whose boxes meet, or one with itself. The lines belong to the first.
struct Pair {
    draws: [usize; 2],
    first_from_second: DAffine3,
    key: Key,
}

/// All that the lines of a pair depend on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Key {
    meshes: [MeshIdentity; 2],
    place: [u64; 12],
    /// `None` for a mesh with itself.
    relation: Option<MeshRelation>,
}

#[derive(Debug, Default)]
pub(super) struct IntersectionCache {
    /// Those of the latest frame, each in the frame of its first mesh.
    known: HashMap<Key, Vec<[DVec3; 2]>>,
}

impl IntersectionCache {
    pub(super) fn find(
        &mut self,
        draws: &DrawList,
        task: Task,
        found: &mut Vec<FoundEdge>,
    ) -> Result<(), RenderError> {
        let _span = tracing::debug_span!("intersect").entered();
        let pairs = pairs(draws, task)?;
        let (mut earlier, mut new) = (std::mem::take(&mut self.known), Vec::new());
        for pair in &pairs {
            self.known.entry(pair.key.clone()).or_insert_with(|| {
                let kept = earlier.remove(&pair.key);
                new.extend(kept.is_none().then_some(pair));
                kept.unwrap_or_default()
            });
        }
        let lines =
            new.par_iter().with_max_len(1).map(|Pair { draws: both, first_from_second, key }| {
                let [first, second] = both.map(|index| draws[index].mesh);
                task.check().map(|()| match key.relation {
                    Some(relation) => first.intersections(second, first_from_second, relation),
                    None => first.self_intersections(),
                })
            });
        let lines: Vec<_> = lines.collect::<Result<_, _>>().inspect_err(|_| self.known.clear())?;
        self.known.extend(new.into_iter().map(|pair| pair.key.clone()).zip(lines));

        for Pair { draws: [first, _], key, .. } in &pairs {
            found.extend(self.known[key].iter().map(|ends| FoundEdge {
                ends: ends.map(|end| draws[*first].eye_from_local.transform_point3(end)),
                draw: *first as u32,
                kind: EdgeKind::Intersection,
            }));
        }
        Ok(())
    }
}

fn pairs(draws: &DrawList, task: Task) -> Result<Vec<Pair>, RenderError> {
    let in_eye = |(draw, &is_duplicate): (&Draw, &bool)| match is_duplicate {
        true => Bounds::EMPTY,
        false => draw.mesh.bounds().transformed(&draw.eye_from_local),
    };
    let boxes: Vec<_> = draws.iter().zip(draws.duplicates()).map(in_eye).collect();
    let tree = Bvh::new(&boxes);
    // Every tree is built now, once, and not by each thread that meets its mesh.
    draws.iter().for_each(|draw| _ = draw.mesh.clusters());
    let count = AtomicU64::new(0);
    let with_earlier = |own: usize| {
        task.check()?;
        let near = tree.search(|bounds| bounds.meets(&boxes[own])).filter(|&other| other <= own);
        let mut pairs: Vec<_> = near.filter_map(|other| Pair::new(draws, [own, other])).collect();
        let more = pairs.len() as u64;
        PAIR.admit("scene", count.fetch_add(more, Ordering::Relaxed) + more)?;
        pairs.sort_unstable_by_key(|pair| pair.draws);
        Ok(pairs)
    };
    let pairs = (0..draws.len()).into_par_iter().map(with_earlier);
    Ok(pairs.collect::<Result<Vec<_>, RenderError>>()?.into_iter().flatten().collect())
}

impl Pair {
    /// `None` if the two cannot cross.
    fn new(all: &DrawList, draws: [usize; 2]) -> Option<Self> {
        let [first, second] = draws.map(|index| &all[index]);
        let (own, is_one_object) =
            (first.mesh.bounds(), first.occurrence_index == second.occurrence_index);
        let exact = first.eye_from_local.inverse() * second.eye_from_local;
        let mut numbers = if is_one_object { DAffine3::IDENTITY } else { exact }.to_cols_array();
        let (linear, offset) = numbers.split_at_mut(9);
        quantize(linear, 0.0);
        quantize(offset, own.size().max_element());
        let first_from_second = DAffine3::from_cols_array(&numbers);

        let has_faces = [first, second].iter().all(|draw| !draw.mesh.triangles().is_empty());
        let are_near = own.meets(&second.mesh.bounds().transformed(&first_from_second));
        let relation = if is_one_object { MeshRelation::Parts } else { MeshRelation::Separate };
        (has_faces && are_near && first_from_second.is_finite()).then(|| Self {
            draws,
            first_from_second,
            key: Key {
                meshes: [first, second].map(|draw| draw.mesh.identity()),
                place: numbers.map(f64::to_bits),
                relation: (draws[0] != draws[1]).then_some(relation),
            },
        })
    }
}
