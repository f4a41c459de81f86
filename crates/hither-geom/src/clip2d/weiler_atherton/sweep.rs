//! A sweep line that finds the edge directly below each edge.

use super::grid::{Edge, Node};

/// For each edge, the index of the nearest one under its start, which is always an earlier one.
///
/// The edges run forward, meet only at their ends and are sorted by [`Edge::cmp_start`]. The line
/// that sweeps them leans a little, so that "under" a vertical edge is to its right.
pub(super) fn edges_below(edges: &[Edge]) -> Vec<Option<usize>> {
    let mut ends: Vec<Node> = edges.iter().map(|edge| edge.to).collect();
    ends.sort_unstable();
    let mut ends = ends.into_iter().peekable();

    // The edges that the line crosses, from the bottom up.
    let mut crossed: Vec<usize> = Vec::new();
    let mut below = Vec::with_capacity(edges.len());
    for (index, edge) in edges.iter().enumerate() {
        while let Some(end) = ends.next_if(|&end| end <= edge.from) {
            crossed.remove(crossed.partition_point(|&other| edges[other].leftness(end) > 0));
        }
        let place = crossed.partition_point(|&other| edges[other].leftness(edge.from) >= 0);
        below.push(crossed[..place].last().copied());
        crossed.insert(place, index);
    }
    below
}
