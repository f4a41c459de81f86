//! Ordering strokes to keep pen travel short: a greedy nearest-neighbour tour, with a k-d tree.

use glam::DVec2;

use crate::Stroke;

/// Layer by layer from the bottom, and part by part. The pen goes each time to the nearest part,
/// and within it to the nearest end of a stroke.
pub(super) fn order(mut strokes: Vec<Stroke>) -> Vec<Stroke> {
    strokes.sort_by_key(|stroke| (std::cmp::Reverse(stroke.layer), stroke.occurrence_index));
    let (mut ordered, mut pen) = (Vec::with_capacity(strokes.len()), DVec2::ZERO);
    for strokes in strokes.chunk_by_mut(|a, b| a.layer == b.layer) {
        let mut of_layer = KdTree::new(strokes);
        while let Some(nearest) = of_layer.nearest(pen) {
            let occurrence = strokes[nearest / 2].occurrence_index;
            let first = strokes.partition_point(|stroke| stroke.occurrence_index < occurrence);
            let count =
                strokes[first..].partition_point(|stroke| stroke.occurrence_index == occurrence);
            (first..first + count).for_each(|stroke| of_layer.remove(stroke));
            draw_part(&mut strokes[first..first + count], &mut pen, &mut ordered);
        }
    }
    ordered
}

/// Moves the points of the strokes to new ones at the end of `ordered`.
fn draw_part(strokes: &mut [Stroke], pen: &mut DVec2, ordered: &mut Vec<Stroke>) {
    let mut ends = KdTree::new(strokes);
    while let Some(end) = ends.nearest(*pen) {
        ends.remove(end / 2);
        let stroke = &mut strokes[end / 2];
        let (is_closed, mut points) = (stroke.is_closed(), std::mem::take(&mut stroke.points));
        if is_closed {
            points.pop();
            let apart = |index: &usize| points[*index].distance_squared(*pen);
            let start = (0..points.len()).min_by(|a, b| apart(a).total_cmp(&apart(b)));
            points.rotate_left(start.unwrap_or_default());
            points.push(points[0]);
        } else if end % 2 == 1 {
            points.reverse();
        }
        *pen = points[points.len() - 1];
        ordered.push(Stroke { points, ..*stroke });
    }
}

/// The ends of strokes in a k-d tree, from which they can be removed. End `e` is of stroke `e / 2`.
///
/// The middle of each range is its root, and cuts x and y in turn.
struct KdTree {
    nodes: Vec<Node>,
    /// For each end, its node.
    node_of: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Node {
    point: DVec2,
    end: usize,
    is_waiting: bool,
    /// How many are in its subtree.
    waiting: usize,
}

impl KdTree {
    fn new(strokes: &[Stroke]) -> Self {
        let points = strokes.iter().flat_map(|it| [it.points[0], it.points[it.points.len() - 1]]);
        let node = |(end, point)| Node { point, end, is_waiting: true, waiting: 0 };
        let mut nodes: Vec<_> = points.enumerate().map(node).collect();
        build(&mut nodes, 0);
        let mut node_of = vec![0; nodes.len()];
        nodes.iter().enumerate().for_each(|(index, node)| node_of[node.end] = index);
        Self { nodes, node_of }
    }

    fn remove(&mut self, stroke: usize) {
        for &node in &self.node_of[2 * stroke..][..2] {
            self.nodes[node].is_waiting = false;
            let (mut range, mut root) = (0..self.nodes.len(), usize::MAX);
            while root != node {
                root = range.start + range.len() / 2;
                self.nodes[root].waiting -= 1;
                range = if node < root { range.start..root } else { root + 1..range.end };
            }
        }
    }

    fn nearest(&self, to: DVec2) -> Option<usize> {
        let mut best = NearestSearch { end: None, distance_squared: f64::INFINITY };
        best.tester(&self.nodes, 0, to, DVec2::ZERO);
        best.end
    }
}

fn build(nodes: &mut [Node], axis: usize) {
    let count = nodes.len();
    if count > 0 {
        let by_axis = |a: &Node, b: &Node| a.point[axis].total_cmp(&b.point[axis]);
        let (low, root, high) = nodes.select_nth_unstable_by(count / 2, by_axis);
        root.waiting = count;
        build(low, 1 - axis);
        build(high, 1 - axis);
    }
}

struct NearestSearch {
    end: Option<usize>,
    distance_squared: f64,
}

impl NearestSearch {
    /// `gap` is from `to` to the nearest place that the nodes could be.
    fn tester(&mut self, nodes: &[Node], axis: usize, to: DVec2, mut gap: DVec2) {
        let (low, rest) = nodes.split_at(nodes.len() / 2);
        let Some((root, high)) = rest.split_first() else { return };
        if root.waiting == 0 || gap.length_squared() >= self.distance_squared {
            return;
        }
        let distance_squared = root.point.distance_squared(to);
        if root.is_waiting && distance_squared < self.distance_squared {
            *self = Self { end: Some(root.end), distance_squared };
        }
        let beyond = to[axis] - root.point[axis];
        let (near, far) = if beyond < 0.0 { (low, high) } else { (high, low) };
        self.tester(near, 1 - axis, to, gap);
        gap[axis] = beyond;
        self.tester(far, 1 - axis, to, gap);
    }
}
