//! Walking the boundary into rings, and giving each hole to its piece.

use std::collections::BTreeMap;

use glam::DVec2;

use super::grid::{Edge, Grid, Node};
use super::sweep;
use crate::clip2d::Piece;

/// The pieces that `boundary` encloses. Each edge has them on its left, and the edges are in the
/// order of the sweep.
pub(super) fn pieces(boundary: &[Edge], grid: &Grid) -> Vec<Piece> {
    let mut rings = rings(boundary);
    // Then a hole comes after the ring under it, and the result does not depend on the walk.
    rings.iter_mut().for_each(|ring| start_at_least(ring));
    rings.sort_unstable_by_key(|ring| ring[0]);

    let forward: Vec<Edge> = boundary.iter().map(|edge| edge.forward()).collect();
    let below = sweep::edges_below(&forward);
    let mut piece_of_edge: Vec<Option<usize>> = vec![None; boundary.len()];
    let mut pieces: Vec<Piece> = Vec::new();
    for ring in rings {
        let edges: Vec<Edge> = ring.iter().map(|&index| boundary[index]).collect();
        let double_area: i128 = edges.iter().map(|edge| edge.from.cross(edge.to)).sum();
        let perimeter: i128 = edges.iter().map(|edge| edge.direction().taxicab()).sum();
        // A ring that averages under two cells across is a product of rounding.
        let is_sliver = double_area.abs() <= 2 * perimeter;
        let piece = if double_area < 0 {
            // Just under a hole is its own piece, down to the outline or to another of its holes.
            let piece = below[ring[0]].and_then(|edge| piece_of_edge[edge]);
            if let Some(piece) = piece.filter(|_| !is_sliver) {
                pieces[piece].holes.push(corners(&edges, grid));
            }
            piece
        } else if is_sliver {
            None
        } else {
            pieces.push(Piece { outline: corners(&edges, grid), holes: Vec::new() });
            Some(pieces.len() - 1)
        };
        ring.into_iter().for_each(|edge| piece_of_edge[edge] = piece);
    }
    pieces
}

/// Shares the edges out among rings, none of which comes to a node twice.
fn rings(boundary: &[Edge]) -> Vec<Vec<usize>> {
    let mut exits: Vec<usize> = (0..boundary.len()).collect();
    exits.sort_unstable_by(|&a, &b| boundary[a].cmp_start(&boundary[b]));

    let mut rings = Vec::new();
    let mut walked = vec![false; boundary.len()];
    let mut path: Vec<usize> = Vec::new();
    let mut place_in_path: BTreeMap<Node, usize> = BTreeMap::new();
    for start in 0..boundary.len() {
        let mut next = Some(start);
        while let Some(index) = next.filter(|&index| !walked[index]) {
            let edge = boundary[index];
            walked[index] = true;
            place_in_path.insert(edge.from, path.len());
            path.push(index);
            // The walk comes back to a node early where a hole touches the outline or another hole.
            if let Some(&place) = place_in_path.get(&edge.to) {
                let ring = path.split_off(place);
                for &index in &ring {
                    place_in_path.remove(&boundary[index].from);
                }
                rings.push(ring);
            }
            next = sharpest_left(edge, boundary, &exits);
        }
    }
    rings
}

/// The edge that goes on from `edge` round the same piece, where several pieces meet at a point.
fn sharpest_left(edge: Edge, boundary: &[Edge], exits: &[usize]) -> Option<usize> {
    let exits = &exits[exits.partition_point(|&exit| boundary[exit].from < edge.to)..];
    let exits = &exits[..exits.partition_point(|&exit| boundary[exit].from == edge.to)];
    let back = exits.partition_point(|&exit| boundary[exit].cmp_start(&edge.reversed()).is_lt());
    exits[..back].last().or(exits.last()).copied()
}

fn start_at_least(ring: &mut [usize]) {
    let least = (0..ring.len()).min_by_key(|&place| ring[place]);
    ring.rotate_left(least.unwrap_or(0));
}

/// The points at which a ring turns.
fn corners(ring: &[Edge], grid: &Grid) -> Vec<DVec2> {
    let before = ring.last().into_iter().chain(ring);
    let turns = before.zip(ring).filter(|(before, edge)| before.leftness(edge.to) != 0);
    turns.map(|(_, edge)| grid.point(edge.from)).collect()
}
