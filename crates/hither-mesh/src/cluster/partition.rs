//! Ordering triangles by median splits, so that every aligned run of 16, 256, 4,096... of them is
//! compact. Those runs are the clusters and the branches of the BVH.

use glam::Vec3;
use hither_geom::internal::{BuildItem, Centroid};
use rayon::prelude::*;

use super::LANES;

/// Below this many triangles, handing half to another thread costs more than it saves.
const LEAST_PARALLEL: usize = 4096;

/// The indices of the triangles, in the order of the leaves.
pub(super) fn spatial_order(positions: &[Vec3], triangles: &[[u32; 3]]) -> Vec<u32> {
    let item = |(index, corners): (usize, &[u32; 3])| BuildItem {
        centroid: corners.iter().map(|&vertex| positions[vertex as usize] / 3.0).sum(),
        index: index as u32,
    };
    let mut items: Vec<_> =
        triangles.par_iter().with_min_len(LEAST_PARALLEL).enumerate().map(item).collect();
    split(&mut items);
    items.iter().map(|item| item.index).collect()
}

/// Splits at the boundary between children that is nearest the middle.
/// Each half has at most two thirds of the children, so the recursion is logarithmic.
fn split(items: &mut [BuildItem<Vec3>]) {
    if items.len() <= LANES {
        return;
    }
    let child = LANES.pow((items.len() - 1).ilog(LANES));
    let cut = items.len().div_ceil(child) / 2 * child;
    Centroid::partition(items, cut);

    let (low, high) = items.split_at_mut(cut);
    if cut < LEAST_PARALLEL {
        split(low);
        split(high);
    } else {
        rayon::join(|| split(low), || split(high));
    }
}
