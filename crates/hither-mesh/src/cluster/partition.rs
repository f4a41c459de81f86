//! Ordering triangles so that every aligned run of 16, 256, 4,096... of them is compact.

use glam::{Vec3, Vec3A};
use rayon::prelude::*;

use super::LANES;

/// Below this many triangles, handing half to another thread costs more than it saves.
const LEAST_PARALLEL: usize = 4096;

struct Item {
    centroid: Vec3,
    triangle: u32,
}

/// The indices of the triangles, in the leaf order of a k-d tree.
pub(super) fn spatial_order(positions: &[Vec3], triangles: &[[u32; 3]]) -> Vec<u32> {
    let item = |(index, corners): (usize, &[u32; 3])| Item {
        centroid: corners.iter().map(|&vertex| positions[vertex as usize] / 3.0).sum(),
        triangle: index as u32,
    };
    let mut items: Vec<_> =
        triangles.par_iter().with_min_len(LEAST_PARALLEL).enumerate().map(item).collect();
    split(&mut items);
    items.iter().map(|item| item.triangle).collect()
}

/// Cuts across the longest axis, at the boundary between children that is nearest the middle.
/// Each half has at most two thirds of the children, so the recursion is logarithmic.
fn split(items: &mut [Item]) {
    if items.len() <= LANES {
        return;
    }
    let child = LANES.pow((items.len() - 1).ilog(LANES));
    let cut = items.len().div_ceil(child) / 2 * child;

    let (min, max) = items.iter().fold((Vec3A::MAX, Vec3A::MIN), |(min, max), item| {
        (min.min(item.centroid.into()), max.max(item.centroid.into()))
    });
    let axis = (max - min).max_position();
    items.select_nth_unstable_by(cut, |a, b| a.centroid[axis].total_cmp(&b.centroid[axis]));

    let (low, high) = items.split_at_mut(cut);
    if cut < LEAST_PARALLEL {
        split(low);
        split(high);
    } else {
        rayon::join(|| split(low), || split(high));
    }
}
