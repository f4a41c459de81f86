//! The lines where the draws of a frame cut through each other.

use foldhash::HashMap;
use glam::{DAffine3, DVec3};
use hither_geom::BoxTree;
use hither_mesh::{Kinship, MeshIdentity};
use hither_scene::EdgeKind;
use rayon::prelude::*;

use super::FoundEdge;
use crate::{Cancel, Draw, RenderError};

/// The relative place of two meshes is rounded to this many bits. The camera's own rounding then
/// drops out of it, so a result can be kept, and is the same whether it was kept or not.
const BITS: i32 = 30;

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
    kinship: Option<Kinship>,
    /// The pair's draws if either is bent, and so is like no other.
    bent: Option<[usize; 2]>,
}

#[derive(Debug, Default)]
pub(super) struct Crossings {
    /// Those of the latest frame, each in the frame of its first mesh.
    known: HashMap<Key, Vec<[DVec3; 2]>>,
}

impl Crossings {
    pub(super) fn find(
        &mut self,
        draws: &[Draw],
        cancel: &Cancel,
        found: &mut Vec<FoundEdge>,
    ) -> Result<(), RenderError> {
        let _span = tracing::debug_span!("intersect").entered();
        let pairs = pairs(draws, cancel)?;
        let (mut earlier, mut new) = (std::mem::take(&mut self.known), Vec::new());
        for pair in &pairs {
            self.known.entry(pair.key.clone()).or_insert_with(|| {
                let kept = earlier.remove(&pair.key).filter(|_| pair.key.bent.is_none());
                new.extend(kept.is_none().then_some(pair));
                kept.unwrap_or_default()
            });
        }
        let lines =
            new.par_iter().with_max_len(1).map(|Pair { draws: both, first_from_second, key }| {
                let [first, second] = both.map(|index| draws[index].mesh);
                cancel.check().map(|()| match key.kinship {
                    Some(kinship) => first.crossings(second, first_from_second, kinship),
                    None => first.self_crossings(),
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

fn pairs(draws: &[Draw], cancel: &Cancel) -> Result<Vec<Pair>, RenderError> {
    let boxes: Vec<_> =
        draws.iter().map(|it| it.mesh.bounds().transformed(&it.eye_from_local)).collect();
    let tree = BoxTree::new(boxes.iter().copied());
    // Every tree is built now, once, and not by each thread that meets its mesh.
    draws.iter().for_each(|draw| _ = draw.mesh.clusters());
    let with_earlier = |own: usize| {
        cancel.check()?;
        let near = tree.search(|bounds| bounds.meets(&boxes[own])).filter(|&other| other <= own);
        let mut pairs: Vec<_> = near.filter_map(|other| Pair::new(draws, [own, other])).collect();
        pairs.sort_unstable_by_key(|pair| pair.draws);
        Ok(pairs)
    };
    let pairs = (0..draws.len()).into_par_iter().map(with_earlier);
    Ok(pairs.collect::<Result<Vec<_>, RenderError>>()?.into_iter().flatten().collect())
}

impl Pair {
    /// `None` if the two cannot cross.
    fn new(all: &[Draw], draws: [usize; 2]) -> Option<Self> {
        let [first, second] = draws.map(|index| &all[index]);
        let (own, is_kin) = (first.mesh.bounds(), first.occurrence == second.occurrence);
        let exact = first.eye_from_local.inverse() * second.eye_from_local;
        let mut numbers = if is_kin { DAffine3::IDENTITY } else { exact }.to_cols_array();
        let (linear, offset) = numbers.split_at_mut(9);
        round(linear, 0.0);
        round(offset, own.size().max_element());
        let first_from_second = DAffine3::from_cols_array(&numbers);

        let has_faces = [first, second].iter().all(|draw| !draw.mesh.triangles().is_empty());
        let are_near = own.meets(&second.mesh.bounds().transformed(&first_from_second));
        let kinship = if is_kin { Kinship::Parts } else { Kinship::Strangers };
        (has_faces && are_near && first_from_second.is_finite()).then(|| Self {
            draws,
            first_from_second,
            key: Key {
                meshes: [first, second].map(|draw| draw.mesh.identity()),
                place: numbers.map(f64::to_bits),
                kinship: (draws[0] != draws[1]).then_some(kinship),
                bent: (first.mesh.is_bent() || second.mesh.is_bent()).then_some(draws),
            },
        })
    }
}

/// Rounds to [`BITS`] of the greatest of the numbers and `least`.
fn round(numbers: &mut [f64], least: f64) {
    /// Moves each threshold off the powers of two and the halves, where round numbers lie.
    const ODD: f64 = 0.381_966;
    let greatest = numbers.iter().fold(least, |greatest, it| greatest.max(it.abs()));
    let step = libm::ldexp(1.0, libm::frexp(greatest * (1.0 + ODD)).1 - BITS);
    numbers.iter_mut().for_each(|number| *number = (*number / step + ODD).floor() * step + 0.0);
}
