//! Chaining segments end to end into polylines.

use foldhash::HashMap;
use glam::DVec2;

/// Ends this close, in pixels, are one point. It is more than any gap that an earlier stage leaves.
const SNAP: f64 = 0.03;

/// The ends at a point with more than this many are paired by their order round it, not by trying
/// every pair.
const FEW: usize = 8;

/// Paths that cover the segments. Each goes as straight as it can through a junction, and only ends
/// where an odd number of segments do. A closed one ends with its first point.
pub(super) fn paths(segments: impl Iterator<Item = [DVec2; 2]>) -> Vec<Vec<DVec2>> {
    let mut points = SnappedPoints::default();
    let links = segments.map(|ends| ends.map(|end| points.index(end)));
    let mut links: Vec<_> =
        links.filter(|[a, b]| a != b).map(|[a, b]| [a.min(b), a.max(b)]).collect();
    links.sort_unstable();
    links.dedup();
    // End `e` is of link `e / 2`, and its other end is `e ^ 1`.
    let ends = links.as_flattened();
    let point = |end: usize| points.all[ends[end] as usize];
    let onward = pair(ends, |end| (point(end ^ 1) - point(end)).normalize_or_zero());

    let (mut paths, mut is_drawn) = (Vec::new(), vec![false; links.len()]);
    let loose = (0..ends.len()).filter(|&end| onward[end].is_none());
    for first in loose.chain(0..ends.len()) {
        if is_drawn[first / 2] {
            continue;
        }
        let (mut path, mut next) = (vec![point(first)], Some(first));
        while let Some(end) = next.filter(|&end| !std::mem::replace(&mut is_drawn[end / 2], true)) {
            path.push(point(end ^ 1));
            next = onward[end ^ 1];
        }
        paths.push(path);
    }
    paths
}

/// For each end, the one by which a path that arrives there leaves. `away` is its link's direction.
fn pair(ends: &[u32], away: impl Fn(usize) -> DVec2) -> Vec<Option<usize>> {
    let mut by_point: Vec<_> = (0..ends.len()).collect();
    by_point.sort_by_key(|&end| ends[end]);
    let mut onward = vec![None; ends.len()];
    for here in by_point.chunk_by_mut(|&a, &b| ends[a] == ends[b]) {
        let mut join = |a: usize, b: usize| {
            if onward[a].is_none() && onward[b].is_none() {
                (onward[a], onward[b]) = (Some(b), Some(a));
            }
        };
        if let [a, b] = *here {
            join(a, b);
        } else if here.len() > FEW {
            here.sort_by(|&a, &b| away(a).to_angle().total_cmp(&away(b).to_angle()));
            let (first, second) = here.split_at(here.len() / 2);
            first.iter().zip(second).for_each(|(&a, &b)| join(a, b));
        } else {
            let pairs = (0..here.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
            let mut pairs: Vec<_> = pairs.map(|(a, b)| (here[a], here[b])).collect();
            let bend = |&(a, b): &(usize, usize)| away(a).dot(away(b));
            pairs.sort_by(|a, b| bend(a).total_cmp(&bend(b)));
            pairs.into_iter().for_each(|(a, b)| join(a, b));
        }
    }
    onward
}

/// Points that are more than [`SNAP`] apart along x or y.
#[derive(Default)]
struct SnappedPoints {
    all: Vec<DVec2>,
    /// By its cell, which is [`SNAP`] wide and so holds no second one.
    by_cell: HashMap<[i32; 2], u32>,
}

impl SnappedPoints {
    fn index(&mut self, point: DVec2) -> u32 {
        let [x, y] = (point / SNAP).floor().as_ivec2().to_array();
        let around = [0, -1, 1].into_iter().flat_map(|down| {
            [0, -1, 1].map(|across| [x.wrapping_add(across), y.wrapping_add(down)])
        });
        let is_near = |&index: &u32| (self.all[index as usize] - point).abs().max_element() <= SNAP;
        let near = around.filter_map(|cell| self.by_cell.get(&cell).copied()).find(is_near);
        near.unwrap_or_else(|| {
            self.by_cell.insert([x, y], self.all.len() as u32);
            self.all.push(point);
            self.all.len() as u32 - 1
        })
    }
}
