//! Estimating the chord error over an interval of a parameter, and subdividing the interval.

use glam::DVec4;

use crate::shape::tessellation::Precision;

/// Where an interval is probed. They are uneven so that no regular wave is zero at all of them.
const PROBES: [f64; 3] = [0.23, 0.5, 0.79];

/// How much farther a curve may stray between the probes than at them.
const MARGIN: f64 = 1.1;

/// Within this fraction of the tolerance, a bend of any angle is accepted. Otherwise a true corner
/// would be refined for ever.
const NEGLIGIBLE: f64 = 1.0 / 64.0;

/// If this much of a chord lies between two probes, they have missed most of the curve.
const BLIND: f64 = 0.9;

/// A larger prediction is too rough to act on: the interval is quartered and probed again.
const TRUSTED: f64 = 8.0;

/// The stops that cut 0 to 1 into equal intervals.
pub(in crate::shape) fn uniform(intervals: usize) -> Vec<f64> {
    (0..=intervals).map(|stop| stop as f64 / intervals as f64).collect()
}

/// Predicts how many chords a curve needs between two parameters. It is 1 if a point is NaN.
pub(super) fn pieces(at: &dyn Fn(f64) -> DVec4, from: f64, to: f64, precision: Precision) -> f64 {
    let (start, end) = (at(from), at(to));
    let [a, b, c] = PROBES.map(|fraction| at(from + (to - from) * fraction));
    let chord = start.distance(end);
    let errors = [a, b, c].map(|probe| distance_to_segment(probe, start, end));
    let mut error = MARGIN * errors.into_iter().fold(0.0, f64::max);
    let gaps = [start.distance(a), a.distance(b), b.distance(c), c.distance(end)];
    if chord > precision.tolerance && gaps.into_iter().any(|gap| gap > BLIND * chord) {
        error = error.max(chord / 4.0);
    }
    pieces_for(error, chord, precision)
}

/// How many chords it takes to follow an arc that strays so far from one chord.
pub(super) fn pieces_for(error: f64, chord: f64, precision: Precision) -> f64 {
    // An arc turns through 8 stray / chord, and strays with the square of its length.
    let for_tolerance = (error / precision.tolerance).sqrt();
    let for_angle = 8.0 * error / chord / precision.free_form().turn();
    for_tolerance.max(for_angle.min(for_tolerance / NEGLIGIBLE.sqrt())).ceil().max(1.0)
}

/// Cuts each interval into its pieces. Returns whether there are more stops than before.
pub(super) fn split(stops: &mut Vec<f64>, pieces: &[f64]) -> bool {
    let mut finer = vec![stops[0]];
    for (ends, &pieces) in stops.windows(2).zip(pieces) {
        let pieces = if pieces > TRUSTED { 4.0 } else { pieces };
        let between = (1..pieces as u8).map(|piece| f64::from(piece) / pieces);
        finer.extend(between.map(|fraction| ends[0] + (ends[1] - ends[0]) * fraction));
        finer.push(ends[1]);
    }
    finer.dedup();
    std::mem::replace(stops, finer).len() < stops.len()
}

fn distance_to_segment(point: DVec4, start: DVec4, end: DVec4) -> f64 {
    let (offset, along) = (point - start, end - start);
    let fraction = offset.dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
    offset.distance(along * fraction.clamp(0.0, 1.0))
}
