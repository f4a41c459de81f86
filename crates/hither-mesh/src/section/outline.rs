//! Chaining the edges that a cut leaves open into closed rings.

use foldhash::HashMap;

use super::ends::LooseEnds;
use super::pool::{Edge, VertexPool, sides};

/// Which gaps in a cut line are closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bridging {
    /// Those where faces were meant to meet.
    Cracks,
    /// Also wider ones, as a guess.
    Holes,
}

/// Vertices in order.
pub(super) type Path = Vec<u32>;

#[derive(Debug, Default)]
pub(super) struct Outline {
    pub rings: Vec<Path>,
    /// The lines that do not close.
    pub open: Vec<Path>,
    /// The sides of rings that were guessed.
    pub guesses: Vec<Edge>,
    /// Whether a line had to be followed backwards, so that directions mean nothing.
    pub is_misoriented: bool,
}

impl Outline {
    /// Follows edges into rings that pass no vertex twice. Edges that undo each other are dropped.
    pub(super) fn trace(edges: &[Edge]) -> Self {
        let edges = net(edges);
        let mut onward = HashMap::<u32, Vec<u32>>::default();
        let mut surplus = HashMap::<u32, i64>::default();
        for &[from, to] in &edges {
            onward.entry(from).or_default().push(to);
            *surplus.entry(from).or_default() += 1;
            *surplus.entry(to).or_default() -= 1;
        }
        // Open lines go first, so that none is entered in its middle.
        let starts = edges.iter().map(|&[from, _]| from);
        let is_head = |from: &u32| {
            surplus.get_mut(from).is_some_and(|left| std::mem::replace(left, *left - 1) > 0)
        };
        let (mut outline, mut places) = (Self::default(), HashMap::default());
        for start in starts.clone().filter(is_head).chain(starts) {
            let (mut path, mut next) = (Path::new(), Some(start));
            while let Some(here) = next {
                if let Some(&place) = places.get(&here) {
                    let ring = path.split_off(place);
                    ring.iter().for_each(|vertex| _ = places.remove(vertex));
                    outline.rings.push(ring);
                }
                places.insert(here, path.len());
                path.push(here);
                next = onward.get_mut(&here).and_then(Vec::pop);
            }
            path.iter().for_each(|vertex| _ = places.remove(vertex));
            outline.open.extend((path.len() > 1).then_some(path));
        }
        outline
    }

    /// Joins the open lines end to end, and makes rings of those that then close.
    pub(super) fn bridge(&mut self, pool: &VertexPool, bridging: Bridging) {
        let lines = std::mem::take(&mut self.open);
        let mut ends = LooseEnds::of(&lines, pool);
        ends.pair_at_seams();
        ends.pair_across_cracks();
        let certain = ends.partners.clone();
        if bridging == Bridging::Holes {
            ends.pair_across_holes();
        }

        let mut is_used = vec![false; lines.len()];
        for first in 0..lines.len() {
            let (mut entries, mut next) = (Vec::new(), Some(2 * first));
            while let Some(entry) = next.filter(|entry| !is_used[entry / 2]) {
                is_used[entry / 2] = true;
                entries.push(entry);
                next = ends.partners[entry ^ 1];
            }
            if entries.is_empty() || next != Some(2 * first) {
                self.open.extend(entries.iter().map(|entry| lines[entry / 2].clone()));
                continue;
            }
            let mut ring = Path::new();
            for entry in entries {
                let (line, is_backwards) = (&lines[entry / 2], entry % 2 == 1);
                if is_backwards {
                    ring.extend(line.iter().rev())
                } else {
                    ring.extend(line)
                }
                self.is_misoriented |= is_backwards;
                let guessed = ends.partners[entry].filter(|_| certain[entry].is_none());
                self.guesses.extend(guessed.map(|exit| [exit, entry].map(|end| ends.at[end])));
            }
            self.rings.push(ring);
        }
    }
}

/// Whether a ring only runs along a line and back, as it does at a T-junction.
pub(super) fn is_straight(ring: &[u32], pool: &VertexPool) -> bool {
    let offset = |vertex| pool.scaled(vertex) - pool.scaled(ring[0]);
    let area = sides(ring).map(|[a, b]| offset(a).cross(offset(b)).length()).sum::<f64>() / 2.0;
    let length = ring.iter().map(|&vertex| offset(vertex).length()).fold(0.0, f64::max);
    /// In units of noise: well under the distance at which points are welded.
    const WIDTH: f64 = 0.125;
    area <= length * WIDTH
}

/// What is left of edges when opposite ones have cancelled, in a fixed order.
fn net(edges: &[Edge]) -> Vec<Edge> {
    let undirected = |&[a, b]: &Edge| [a.min(b), a.max(b)];
    let mut edges: Vec<_> = edges.iter().copied().filter(|[from, to]| from != to).collect();
    edges.sort_unstable_by_key(|edge| (undirected(edge), *edge));
    let runs = edges.chunk_by(|a, b| undirected(a) == undirected(b));
    let surplus = runs.flat_map(|run| {
        let (rising, falling) = run.split_at(run.partition_point(|[from, to]| from < to));
        rising.iter().skip(falling.len()).chain(falling.iter().skip(rising.len()))
    });
    surplus.copied().collect()
}
