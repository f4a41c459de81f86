//! Sampling a curve.

use glam::{DVec3, DVec4};

use super::space::{Space, heading};
use super::stops::{pieces, split};
use super::{AdaptiveSampler, ROUNDS, STEP};
use crate::MeshError;
use crate::shape::path::{Node, Path};
use crate::shape::tessellation::make_room;

/// Enough steps of a ternary search to narrow an interval to 1e-10 of its length.
const THIRDS: usize = 57;

impl AdaptiveSampler<'_> {
    /// Cuts a finite curve. A corner is exact only if it is among the `seeds`.
    pub(in crate::shape) fn path(
        &self,
        at: &dyn Fn(f64) -> DVec3,
        seeds: Vec<f64>,
    ) -> Result<Path, MeshError> {
        let at = &|t| at(t).extend(1.0);
        Ok(path(at, &self.refine(at, Space::Finite, seeds)?))
    }

    /// Cuts a homogeneous curve into one path for each stretch between its trips to infinity.
    pub(in crate::shape) fn branches(
        &self,
        at: &dyn Fn(f64) -> DVec4,
        space: Space,
        seeds: Vec<f64>,
    ) -> Result<Vec<Path>, MeshError> {
        let mut stops = self.refine(at, space, seeds)?;
        if let Space::Projective { .. } = space {
            add_farthest_points(|t| space.measured(at(t)).w, &mut stops);
        }
        let branch = |t| space.branch(at(t));
        let mut paths = Vec::new();
        let mut start = 0;
        for stretch in stops.chunk_by(|&a, &b| branch(a) == branch(b)) {
            let end = start + stretch.len();
            if branch(stops[start]).is_some() {
                let entry = stops[..start].last().map(|&out| space.exit(at, stops[start], out));
                let exit = stops.get(end).map(|&out| space.exit(at, stops[end - 1], out));
                let mut kept = [entry.as_slice(), stretch, exit.as_slice()].concat();
                kept.dedup();
                paths.extend((kept.len() >= 2).then(|| path(at, &kept)));
            }
            start = end;
        }
        Ok(paths)
    }

    fn refine(
        &self,
        at: &dyn Fn(f64) -> DVec4,
        space: Space,
        mut stops: Vec<f64>,
    ) -> Result<Vec<f64>, MeshError> {
        let measured = &|t| space.measured(at(t));
        for _ in 0..ROUNDS {
            let needed = |ends: &[f64]| pieces(measured, ends[0], ends[1], self.precision);
            let needed: Vec<_> = stops.windows(2).map(needed).collect();
            let pieces = needed.iter().sum();
            self.admit_roughly(pieces).and_then(|()| make_room(pieces))?;
            if !split(&mut stops, &needed) {
                break;
            }
        }
        Ok(stops)
    }
}

/// Adds a stop wherever `w` dips towards zero between stops of one sign. A parabola only touches
/// infinity, so no change of sign gives it away.
fn add_farthest_points(w: impl Fn(f64) -> f64, stops: &mut Vec<f64>) {
    let mut farthest = Vec::new();
    for (index, &stop) in stops.iter().enumerate() {
        let (mut from, mut to) =
            (stops[index.saturating_sub(1)], stops[(index + 1).min(stops.len() - 1)]);
        let sign = w(stop).signum();
        let height = |t| sign * w(t);
        if height(stop) > height(from).min(height(to)) {
            continue;
        }
        for _ in 0..THIRDS {
            let third = (to - from) / 3.0;
            if height(from + third) < height(to - third) { to -= third } else { from += third }
        }
        // A shallow dip is only an ordinary bend, which has been refined already.
        if height(from) < height(stop) / 2.0 {
            farthest.push(from);
        }
    }
    stops.extend(farthest);
    stops.sort_by(f64::total_cmp);
    stops.dedup();
}

/// Evaluates two or more stops, each with its tangent from either side.
fn path(at: &dyn Fn(f64) -> DVec4, stops: &[f64]) -> Path {
    let node = |(index, &stop): (usize, &f64)| {
        let here = at(stop);
        let towards = |&other: &f64| {
            // Where the curve stands still, the whole chord is the best guide.
            [STEP, 1.0]
                .into_iter()
                .find_map(|step| heading(here, at(stop + (other - stop) * step)).try_normalize())
        };
        let incoming = stops[..index].last().and_then(towards).map(|back| -back);
        let outgoing = stops.get(index + 1).and_then(towards);
        let either = incoming.or(outgoing).unwrap_or(DVec3::X);
        Node::on_curve(here.project(), incoming.unwrap_or(either), outgoing.unwrap_or(either))
    };
    Path::curve(stops.iter().enumerate().map(node).collect())
}
