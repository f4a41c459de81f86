//! Adaptive sampling: approximating any motion with linear keys, to a tolerance.

use std::collections::VecDeque;

use glam::{DQuat, DVec4};
use hither_scene::{Animatable, Track};

use super::curve::{Curve, InterpolationKind, Path};
use super::moments;

/// The tolerance: in radians, or as a share of the range that a value covers.
const TOLERANCE: f64 = 2e-4;

/// The tolerance is never below this share of a value, since values are stored in `f32`.
const ROUNDING: f64 = f32::EPSILON as f64;

/// The most radians in a step. Not every player turns evenly between keys.
const LONGEST_TURN: f64 = 0.5;

/// A step shorter than this many seconds is not divided: what is left is a jump.
const SHORTEST_STEP: f64 = 2e-4;

/// How far to each side of a moment a jump is looked for, as a share of the duration.
const INSTANT: f64 = 1e-11;

/// Where a step is tested. The outer two are irrational, so that whole turns cannot alias.
const PROBES: [f64; 3] = [0.5, 0.211_324_865_405_187, 0.788_675_134_594_813];

/// The most values that are sampled at once, counted at each of their keys.
const MOST_VALUES: usize = 1 << 23;

/// Samples the values of one animation.
pub(super) struct Resampler {
    pub duration: f64,
    /// How many keys a curve may gain.
    pub most_keys: usize,
    /// Whether that has ever been too few.
    pub fell_short: bool,
}

/// Values at common times.
pub(super) struct SampledRows(Vec<Row>);

struct Row {
    time: f64,
    values: Vec<DVec4>,
}

/// The values being sampled, and the range that each has been seen to cover.
struct Motion<'a, F> {
    paths: &'a [Path],
    at: F,
    ranges: Vec<[DVec4; 2]>,
}

impl Resampler {
    /// `at` gives a value for each of one or more `paths`. They are smooth between the keys of `causes`.
    pub(super) fn follow<'t>(
        &mut self,
        causes: impl IntoIterator<Item = &'t Track>,
        paths: &[Path],
        at: impl FnMut(f64) -> Vec<DVec4>,
    ) -> SampledRows {
        let ranges = vec![[DVec4::INFINITY, DVec4::NEG_INFINITY]; paths.len()];
        let (mut motion, mut rows) = (Motion { paths, at, ranges }, Vec::new());
        let instant = self.duration * INSTANT;
        let (mut moments, most_rows) = (self.moments(causes), MOST_VALUES / paths.len() + 2);
        if moments.len() > most_rows {
            self.fell_short = true;
            let stride = moments.len().div_ceil(most_rows);
            moments = moments.into_iter().step_by(stride).collect();
        }
        for time in moments {
            let before = (time > 0.0).then(|| motion.values(time - instant));
            let values = motion.values(time + instant);
            let jump = before.filter(|before| !motion.is_near(before, &values));
            rows.extend(jump.into_iter().chain([values]).map(|values| Row { time, values }));
        }

        // The widest first, so that running out of keys harms all parts alike.
        let mut steps: VecDeque<_> = (1..rows.len()).map(|to| [to - 1, to]).collect();
        let most = rows.len() + self.most_keys.min(most_rows);
        while let Some([from, to]) = steps.pop_front() {
            let (start, end) = (&rows[from], &rows[to]);
            if end.time - start.time < SHORTEST_STEP || motion.is_straight(start, end) {
                continue;
            }
            if rows.len() == most {
                self.fell_short = true;
                break;
            }
            let time = start.time.midpoint(end.time);
            steps.extend([[from, rows.len()], [rows.len(), to]]);
            rows.push(Row { time, values: motion.values(time) });
        }
        rows.sort_by(|a, b| a.time.total_cmp(&b.time));
        SampledRows(rows)
    }

    /// In order, from 0 to the duration.
    fn moments<'t>(&mut self, causes: impl IntoIterator<Item = &'t Track>) -> Vec<f64> {
        let mut moments = vec![0.0, self.duration];
        for track in causes {
            let own = moments::of(track, self.duration, self.most_keys);
            self.fell_short |= own.is_none();
            moments.extend(own.into_iter().flatten().filter(|&it| it > 0.0 && it < self.duration));
        }
        moments.sort_by(f64::total_cmp);
        moments.dedup_by(|later, earlier| *later - *earlier <= self.duration * INSTANT / 2.0);
        moments
    }
}

impl<F: FnMut(f64) -> Vec<DVec4>> Motion<'_, F> {
    fn values(&mut self, time: f64) -> Vec<DVec4> {
        let values = (self.at)(time);
        for ([least, greatest], &value) in self.ranges.iter_mut().zip(&values) {
            (*least, *greatest) = (least.min(value), greatest.max(value));
        }
        values
    }

    fn is_near(&self, these: &[DVec4], those: &[DVec4]) -> bool {
        (0..self.paths.len()).all(|index| {
            let (a, b, [least, greatest]) = (these[index], those[index], self.ranges[index]);
            match self.paths[index] {
                Path::Rotation => turn(a, b) <= TOLERANCE,
                _ => a.distance(b) <= least.distance(greatest) * TOLERANCE + a.length() * ROUNDING,
            }
        })
    }

    fn is_straight(&mut self, start: &Row, end: &Row) -> bool {
        let paths = self.paths;
        let ends = || paths.iter().zip(start.values.iter().zip(&end.values));
        let is_short =
            ends().all(|(&path, (&a, &b))| path != Path::Rotation || turn(a, b) <= LONGEST_TURN);
        is_short
            && PROBES.into_iter().all(|share| {
                let mix = |(&path, (&a, &b)): (&Path, (&DVec4, &DVec4))| match path {
                    Path::Rotation => DQuat::from_vec4(a).mix(DQuat::from_vec4(b), share).into(),
                    _ => a.lerp(b, share),
                };
                let found = self.values(start.time.mix(end.time, share));
                self.is_near(&found, &ends().map(mix).collect::<Vec<_>>())
            })
    }
}

/// The angle between two rotations in radians, accurate only for small angles.
fn turn(a: DVec4, b: DVec4) -> f64 {
    2.0 * a.distance(b).min(a.distance(-b))
}

impl SampledRows {
    /// The curve of one of the values, without redundant keys where it is constant.
    pub(super) fn curve(&self, index: usize, path: Path) -> Curve {
        let (mut times, mut values) = (Vec::new(), Vec::<DVec4>::new());
        for row in &self.0 {
            let mut value = row.values[index];
            // Not every player picks the shorter arc between quaternions.
            if path == Path::Rotation && values.last().is_some_and(|last| last.dot(value) < 0.0) {
                value = -value;
            }
            if values
                .last_chunk::<2>()
                .is_some_and(|two| two.map(|it| it.as_vec4()) == [value.as_vec4(); 2])
            {
                times.pop();
                values.pop();
            }
            times.push(row.time);
            values.push(value);
        }
        Curve { times, values, between: InterpolationKind::Linear }
    }

    /// One curve of all the values, which are weights.
    pub(super) fn weights(&self) -> Curve {
        let times = self.0.iter().map(|row| row.time).collect();
        let values = self.0.iter().flat_map(|row| &row.values).copied().collect();
        Curve { times, values, between: InterpolationKind::Linear }
    }
}
