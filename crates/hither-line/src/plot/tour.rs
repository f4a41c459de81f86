//! Ordering strokes, so that the pen travels little between them.

use glam::DVec2;

use crate::Stroke;

/// Layer by layer from the bottom, and part by part. The pen goes each time to the nearest part,
/// and within it to the nearest end of a stroke.
pub(super) fn order(mut strokes: Vec<Stroke>) -> Vec<Stroke> {
    strokes.sort_by_key(|stroke| (std::cmp::Reverse(stroke.layer), stroke.occurrence_index));
    let (mut ordered, mut pen) = (Vec::with_capacity(strokes.len()), DVec2::ZERO);
    for strokes in strokes.chunk_by_mut(|a, b| a.layer == b.layer) {
        let mut of_layer = Ends::new(strokes);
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
    let mut ends = Ends::new(strokes);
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
struct Ends {
    nodes: Vec<Node>,
    /// For each end, its node.
    places: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Node {
    point: DVec2,
    end: usize,
    is_waiting: bool,
    /// How many are in its subtree.
    waiting: usize,
}

impl Ends {
    fn new(strokes: &[Stroke]) -> Self {
        let points = strokes.iter().flat_map(|it| [it.points[0], it.points[it.points.len() - 1]]);
        let node = |(end, point)| Node { point, end, is_waiting: true, waiting: 0 };
        let mut nodes: Vec<_> = points.enumerate().map(node).collect();
        arrange(&mut nodes, 0);
        let mut places = vec![0; nodes.len()];
        nodes.iter().enumerate().for_each(|(place, node)| places[node.end] = place);
        Self { nodes, places }
    }

    fn remove(&mut self, stroke: usize) {
        for &place in &self.places[2 * stroke..][..2] {
            self.nodes[place].is_waiting = false;
            let (mut range, mut root) = (0..self.nodes.len(), usize::MAX);
            while root != place {
                root = range.start + range.len() / 2;
                self.nodes[root].waiting -= 1;
                range = if place < root { range.start..root } else { root + 1..range.end };
            }
        }
    }

    fn nearest(&self, to: DVec2) -> Option<usize> {
        let mut best = Nearest { end: None, square: f64::INFINITY };
        best.search(&self.nodes, 0, to, DVec2::ZERO);
        best.end
    }
}

fn arrange(nodes: &mut [Node], axis: usize) {
    let count = nodes.len();
    if count > 0 {
        let by_axis = |a: &Node, b: &Node| a.point[axis].total_cmp(&b.point[axis]);
        let (low, root, high) = nodes.select_nth_unstable_by(count / 2, by_axis);
        root.waiting = count;
        arrange(low, 1 - axis);
        arrange(high, 1 - axis);
    }
}

struct Nearest {
    end: Option<usize>,
    /// Of its distance.
    square: f64,
}

impl Nearest {
    /// `gap` is from `to` to the nearest place that the nodes could be.
    fn search(&mut self, nodes: &[Node], axis: usize, to: DVec2, mut gap: DVec2) {
        let (low, rest) = nodes.split_at(nodes.len() / 2);
        let Some((root, high)) = rest.split_first() else { return };
        if root.waiting == 0 || gap.length_squared() >= self.square {
            return;
        }
        let square = root.point.distance_squared(to);
        if root.is_waiting && square < self.square {
            *self = Self { end: Some(root.end), square };
        }
        let beyond = to[axis] - root.point[axis];
        let (near, far) = if beyond < 0.0 { (low, high) } else { (high, low) };
        self.search(near, 1 - axis, to, gap);
        gap[axis] = beyond;
        self.search(far, 1 - axis, to, gap);
    }
}
