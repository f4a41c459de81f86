//! From the edges that a cut leaves open to closed rings.

use foldhash::HashMap;

use super::nearby::Nearby;
use super::stock::{Link, Stock, sides};

/// Loose ends within this many times the rounding noise are one seam. Where a plane grazes a
/// T-junction, it crosses the two sides much farther apart than they are.
const SEAM: f64 = 25.0;

/// A gap is taken for a hole in a solid if it is under this share of the open lines' length.
const HOLE: f64 = 0.25;

/// Holes are sought among at most this many loose ends, since each is compared with each.
const MOST_ENDS: usize = 1024;

/// Which gaps in a cut line are closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bridging {
    Seams,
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
    pub guesses: Vec<Link>,
    /// Whether a line had to be followed backwards, so that directions mean nothing.
    pub is_misoriented: bool,
}

impl Outline {
    /// Follows links into rings that pass no vertex twice. Links that undo each other are dropped.
    pub(super) fn trace(links: &[Link]) -> Self {
        let links = net(links);
        let mut onward = HashMap::<u32, Vec<u32>>::default();
        let mut surplus = HashMap::<u32, i64>::default();
        for &[from, to] in &links {
            onward.entry(from).or_default().push(to);
            *surplus.entry(from).or_default() += 1;
            *surplus.entry(to).or_default() -= 1;
        }
        // Open lines go first, so that none is entered in its middle.
        let starts = links.iter().map(|&[from, _]| from);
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
    pub(super) fn bridge(&mut self, stock: &Stock, bridging: Bridging) {
        let lines = std::mem::take(&mut self.open);
        let mut ends = Ends::of(&lines, stock);
        ends.pair_at_seams();
        let at_seams = ends.partners.clone();
        if bridging == Bridging::Holes {
            let links = lines.iter().flat_map(|line| line.array_windows());
            let length = |&[a, b]: &Link| stock.point(a).distance(stock.point(b));
            ends.pair_across_holes(links.map(length).sum::<f64>() * HOLE);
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
                let guessed = ends.partners[entry].filter(|_| at_seams[entry].is_none());
                self.guesses.extend(guessed.map(|exit| [exit, entry].map(|end| ends.at[end])));
            }
            self.rings.push(ring);
        }
    }
}

/// Whether a ring only runs along a line and back, as it does at a T-junction.
pub(super) fn is_straight(ring: &[u32], stock: &Stock) -> bool {
    let offset = |vertex| stock.scaled(vertex) - stock.scaled(ring[0]);
    let area = sides(ring).map(|[a, b]| offset(a).cross(offset(b)).length()).sum::<f64>() / 2.0;
    let length = ring.iter().map(|&vertex| offset(vertex).length()).fold(0.0, f64::max);
    /// In units of noise: well under the distance at which points are welded.
    const WIDTH: f64 = 0.125;
    area <= length * WIDTH
}

/// What is left of links when opposite ones have cancelled, in a fixed order.
fn net(links: &[Link]) -> Vec<Link> {
    let undirected = |&[a, b]: &Link| [a.min(b), a.max(b)];
    let mut links: Vec<_> = links.iter().copied().filter(|[from, to]| from != to).collect();
    links.sort_unstable_by_key(|link| (undirected(link), *link));
    let runs = links.chunk_by(|a, b| undirected(a) == undirected(b));
    let surplus = runs.flat_map(|run| {
        let (rising, falling) = run.split_at(run.partition_point(|[from, to]| from < to));
        rising.iter().skip(falling.len()).chain(falling.iter().skip(rising.len()))
    });
    surplus.copied().collect()
}

/// The ends of open lines. Line `n` starts at end `2 n` and stops at end `2 n + 1`.
struct Ends<'a> {
    stock: &'a Stock,
    at: Vec<u32>,
    partners: Vec<Option<usize>>,
}

impl<'a> Ends<'a> {
    fn of(lines: &[Path], stock: &'a Stock) -> Self {
        let at: Vec<_> = lines.iter().flat_map(|line| [line[0], line[line.len() - 1]]).collect();
        Self { stock, partners: vec![None; at.len()], at }
    }

    /// A stop is paired with a start where it can be, and otherwise with another stop.
    fn pair_at_seams(&mut self) {
        let (stock, mut nearby) = (self.stock, Nearby::within(SEAM));
        (0..).zip(&self.at).for_each(|(end, &vertex)| nearby.insert(end, stock.scaled(vertex)));
        for parity in [1, 0] {
            for end in 0..self.at.len() {
                let others = nearby.around(stock.scaled(self.at[end])).map(|it| it as usize);
                self.pair(end, others.filter(|other| (end ^ other) & 1 == parity), f64::INFINITY);
            }
        }
    }

    fn pair_across_holes(&mut self, widest: f64) {
        let loose = (0..self.at.len()).filter(|&end| self.partners[end].is_none());
        let (starts, stops): (Vec<_>, Vec<_>) = loose.partition(|end| end % 2 == 0);
        if starts.len() + stops.len() <= MOST_ENDS {
            stops.into_iter().for_each(|stop| self.pair(stop, starts.iter().copied(), widest));
        }
    }

    /// Pairs an end, if it is free, with the nearest of the others that is.
    fn pair(&mut self, end: usize, others: impl Iterator<Item = usize>, widest: f64) {
        if self.partners[end].is_some() {
            return;
        }
        let gap = |other| self.stock.point(self.at[end]).distance(self.stock.point(self.at[other]));
        let free = others.filter(|&other| other != end && self.partners[other].is_none());
        let nearest = free.min_by(|&a, &b| gap(a).total_cmp(&gap(b)));
        if let Some(other) = nearest.filter(|&other| gap(other) <= widest) {
            (self.partners[end], self.partners[other]) = (Some(other), Some(end));
        }
    }
}
