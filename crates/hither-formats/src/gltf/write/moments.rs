//! The times in an animation at which a track's value or its slope may be discontinuous.

use hither_scene::{Animatable, Channel, Clock, Keyframes, Repeat, Track};

/// An interval of the animation over which a clock runs at a constant rate.
#[derive(Clone, Copy)]
struct ClockSpan {
    /// The animation's time at each end.
    outer: [f64; 2],
    /// The clock's time at each end.
    inner: [f64; 2],
}

impl ClockSpan {
    fn range(self) -> [f64; 2] {
        let [from, to] = self.inner;
        [from.min(to), from.max(to)]
    }

    fn outer_at(self, inner: f64) -> f64 {
        let [from, to] = self.inner;
        self.outer[0].mix(self.outer[1], (inner - from) / (to - from))
    }

    /// The same interval on an inner clock. `None` if it repeats more than `most` times.
    fn under(self, clock: &Clock, length: f64, most: usize) -> Option<Vec<Self>> {
        let run = Self { inner: self.inner.map(|time| clock.phase + clock.speed * time), ..self };
        let (period, [least, greatest]) = (clock.period.unwrap_or(length), run.range());
        if clock.repeat == Repeat::Once || period <= 0.0 || least == greatest {
            return Some(vec![run]);
        }
        let first = (least / period).floor();
        let count = Some((greatest / period).ceil() - first).filter(|&it| it <= most as f64)?;
        let round = |round: usize| {
            let round = first + round as f64;
            let ends = [least.max(round * period), greatest.min((round + 1.0) * period)];
            let inner = ends.map(|end| end - round * period);
            let is_back = clock.repeat == Repeat::PingPong && round % 2.0 != 0.0;
            let inner = if is_back { inner.map(|time| period - time) } else { inner };
            Self { outer: ends.map(|end| run.outer_at(end)), inner }
        };
        Some((0..count as usize).map(round).collect())
    }
}

/// The times from 0 to `duration`, unsorted. `None` if repeats add more than `most` to its keys.
pub(super) fn of(track: &Track, duration: f64, most: usize) -> Option<Vec<f64>> {
    let mut runs = vec![ClockSpan { outer: [0.0, duration], inner: [0.0, duration] }];
    let mut timed = track.clone();
    while let Some(clock) = timed.clocks.pop() {
        let (length, mut inner) = (timed.duration(), Vec::new());
        for run in runs {
            inner.extend(run.under(&clock, length, most.checked_sub(inner.len())?)?);
        }
        runs = inner;
    }
    let (keys, mut moments) = (key_times(&track.channel), Vec::new());
    for run in runs {
        let [least, greatest] = run.range();
        let passed = keys[keys.partition_point(|&key| key <= least)..].iter();
        moments.extend(passed.take_while(|&&key| key < greatest).map(|&key| run.outer_at(key)));
        moments.extend(run.outer);
        if moments.len() > keys.len() + most {
            return None;
        }
    }
    Some(moments)
}

/// Empty for a channel that moves nothing.
fn key_times(channel: &Channel) -> Vec<f64> {
    fn times<T: Animatable>(keys: &Keyframes<T>) -> Vec<f64> {
        keys.keys().iter().map(|key| key.time).collect()
    }
    match channel {
        Channel::Translation(keys) | Channel::RollPitchYaw(keys) | Channel::Scale(keys) => {
            times(keys)
        }
        Channel::Rotation(keys) | Channel::Ball(keys) => times(keys),
        Channel::Spin { angles: keys, .. }
        | Channel::Joint(keys)
        | Channel::Weight { weights: keys, .. } => times(keys),
        _ => Vec::new(),
    }
}
