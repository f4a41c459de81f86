//! Splitting edges until they meet only at their ends.
//!
//! Moving a crossing to the grid bends its edges, which could make them cross others. Snap rounding
//! rules that out: every edge that enters the cell of a corner or a crossing is led through its
//! middle.

use super::grid::{Edge, Node, Winding};

/// How many cells from an edge a corner can be and still have been meant to lie on it. Rounding
/// moves the corner and the edge by up to half a cell each.
const WELD: i64 = 2;

/// The same outlines as edges that neither cross nor overlap, and have no corner within them. They
/// run forward and are sorted by [`Edge::cmp_start`].
pub(super) fn at_meetings(edges: Vec<Edge>) -> Vec<Edge> {
    let edges = merged(edges);
    let edges = led_through(&edges, corners(&edges).collect(), passes_near);
    led_through(&edges, corners(&edges).chain(crossings(&edges)).collect(), enters_cell)
}

fn corners(edges: &[Edge]) -> impl Iterator<Item = Node> {
    edges.iter().flat_map(|edge| [edge.from, edge.to])
}

/// Sorts edges, makes one of those that coincide, and drops those that cancel out.
fn merged(edges: Vec<Edge>) -> Vec<Edge> {
    let mut edges: Vec<Edge> =
        edges.into_iter().filter(|edge| edge.from != edge.to).map(Edge::forward).collect();
    edges.sort_unstable_by(|a, b| a.cmp_start(b).then(a.to.cmp(&b.to)));
    edges.dedup_by(|next, edge| {
        let coincide = (next.from, next.to) == (edge.from, edge.to);
        if coincide {
            edge.step = edge.step + next.step;
        }
        coincide
    });
    edges.retain(|edge| edge.step != Winding::ZERO);
    edges
}

/// Splits each edge at the `nodes` that it `visits`.
fn led_through(edges: &[Edge], mut nodes: Vec<Node>, visits: fn(Edge, Node) -> bool) -> Vec<Edge> {
    nodes.sort_unstable();
    nodes.dedup();
    let mut parts = Vec::with_capacity(edges.len());
    let mut stops = Vec::new();
    for &edge in edges {
        let first = nodes.partition_point(|node| node.x < edge.from.x - WELD);
        let abreast = nodes[first..].iter().take_while(|node| node.x <= edge.to.x + WELD);
        let (low, high) = (edge.from.y.min(edge.to.y), edge.from.y.max(edge.to.y));
        let near = abreast.filter(|node| (low - WELD..=high + WELD).contains(&node.y));
        stops.extend(near.copied().filter(|&node| visits(edge, node)));
        stops.sort_by_key(|&node| edge.direction().dot(node));
        let mut from = edge.from;
        for to in stops.drain(..).chain([edge.to]) {
            parts.push(Edge { from, to, ..edge });
            from = to;
        }
    }
    merged(parts)
}

fn passes_near(edge: Edge, node: Node) -> bool {
    let direction = edge.direction();
    edge.leftness(node).abs() <= i128::from(WELD) * direction.taxicab()
        && direction.dot(node - edge.from) > 0
        && direction.dot(node - edge.to) < 0
}

/// Whether an edge has a point that rounds to `node`. Halves round up, so of a cell's four corners
/// only the least belongs to it.
fn enters_cell(edge: Edge, node: Node) -> bool {
    let (after, before) = (node - edge.from, edge.to - node);
    let is_between =
        after.x.signum() * before.x.signum() >= 0 && after.y.signum() * before.y.signum() >= 0;
    let (direction, offset) = (edge.direction(), 2 * edge.leftness(node));
    let meets_least_corner = offset == direction.cross(Node { x: 1, y: 1 });
    is_between && (offset.abs() < direction.taxicab() || meets_least_corner)
}

/// Where sorted edges cross each other.
fn crossings(edges: &[Edge]) -> impl Iterator<Item = Node> {
    edges.iter().enumerate().flat_map(|(index, &edge)| {
        let abreast = edges[index + 1..].iter().take_while(move |other| other.from < edge.to);
        abreast.filter_map(move |&other| crossing(edge, other))
    })
}

/// The node nearest to where each of two edges passes from one side of the other to the other.
fn crossing(a: Edge, b: Edge) -> Option<Node> {
    let straddles = |a: Edge, b: Edge| b.leftness(a.from).signum() * b.leftness(a.to).signum() < 0;
    (straddles(a, b) && straddles(b, a)).then(|| {
        let (before, after) = (b.leftness(a.from).abs(), b.leftness(a.to).abs());
        let total = before + after;
        let share = |run: i64| (2 * i128::from(run) * before + total).div_euclid(2 * total) as i64;
        Node { x: a.from.x + share(a.direction().x), y: a.from.y + share(a.direction().y) }
    })
}
