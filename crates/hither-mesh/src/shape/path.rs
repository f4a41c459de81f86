//! A curve that has been cut into segments, with its tangents and corners.

use glam::DVec3;
use hither_geom::Bounds;

use super::surface_builder::SMOOTH;

/// The cosine of 25 degrees. A polyline that turns less is taken to be sampling a curve.
const GENTLE: f64 = 0.906;

/// Points nearer than this fraction of a path's size differ only by rounding.
pub(super) const COINCIDENT: f64 = 1e-9;

/// Whether a path returns to its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ends {
    Open,
    Joined,
}

/// Where two segments meet. Its directions are of unit length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub point: DVec3,
    pub incoming: DVec3,
    pub outgoing: DVec3,
    /// The one tangent to shade by, or `None` at a hard corner.
    pub smoothed: Option<DVec3>,
}

impl Node {
    /// A point of a curve, which is a corner only if its two tangents differ.
    pub(super) fn on_curve(point: DVec3, incoming: DVec3, outgoing: DVec3) -> Self {
        if incoming.distance(outgoing) > SMOOTH {
            return Self { point, incoming, outgoing, smoothed: None };
        }
        let tangent = (incoming + outgoing).normalize_or(DVec3::X);
        Self { point, incoming: tangent, outgoing: tangent, smoothed: Some(tangent) }
    }

    /// A corner of a polyline, from the segments on each side.
    fn on_polyline(point: DVec3, before: DVec3, after: DVec3) -> Self {
        let (incoming, outgoing) = (before.normalize_or(DVec3::X), after.normalize_or(DVec3::X));
        // Weighting by length keeps a long straight side flat where it runs into a curve.
        let smoothed = (before + after).try_normalize().filter(|_| incoming.dot(outgoing) > GENTLE);
        Self { point, incoming, outgoing, smoothed }
    }
}

/// A run of segments. If its ends are joined, the last node repeats the first.
#[derive(Clone, Debug)]
pub(super) struct Path {
    pub nodes: Vec<Node>,
    pub ends: Ends,
}

impl Path {
    /// Joins the ends if they coincide.
    pub(super) fn curve(mut nodes: Vec<Node>) -> Self {
        let near = size(nodes.iter().map(|node| node.point)) * COINCIDENT;
        let mut ends = Ends::Open;
        if let [first, _, _, .., last] = &mut nodes[..]
            && first.point.distance(last.point) <= near
        {
            *first = Node::on_curve(first.point, last.incoming, first.outgoing);
            (*last, ends) = (*first, Ends::Joined);
        }
        Self { nodes, ends }
    }

    /// Drops repeated points, and joins the ends if they coincide. There must be two places left.
    pub(super) fn polyline(mut points: Vec<DVec3>, mut ends: Ends) -> Self {
        let near = size(points.iter().copied()) * COINCIDENT;
        points.dedup_by(|a, b| a.distance(*b) <= near);
        if points.len() > 2 && points[0].distance(points[points.len() - 1]) <= near {
            points.pop();
            ends = Ends::Joined;
        }
        Self::through(points, ends)
    }

    /// The path through two or more points, of which no neighbours are equal.
    pub(super) fn through(points: Vec<DVec3>, ends: Ends) -> Self {
        let count = points.len();
        let segments = count - usize::from(ends == Ends::Open);
        let segment = |from: usize| points[(from + 1) % count] - points[from % count];
        let node = |index: usize| {
            let (before, after) = match ends {
                Ends::Open => (index.saturating_sub(1), index.min(segments - 1)),
                Ends::Joined => (index + count - 1, index),
            };
            Node::on_polyline(points[index % count], segment(before), segment(after))
        };
        Self { nodes: (0..=segments).map(node).collect(), ends }
    }

    pub(super) fn points(&self) -> impl ExactSizeIterator<Item = DVec3> {
        self.nodes.iter().map(|node| node.point)
    }

    pub(super) fn segments(&self) -> usize {
        self.nodes.len() - 1
    }

    pub(super) fn reverse(&mut self) {
        self.nodes.reverse();
        for node in &mut self.nodes {
            (node.incoming, node.outgoing) = (-node.outgoing, -node.incoming);
            node.smoothed = node.smoothed.map(|tangent| -tangent);
        }
    }
}

fn size(points: impl Iterator<Item = DVec3>) -> f64 {
    points.collect::<Bounds>().size().max_element()
}
