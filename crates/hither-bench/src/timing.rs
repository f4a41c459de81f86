//! Clocks, and the averages that are taken of them.

use std::time::{Duration, Instant};

use anyhow::Result;

/// How long each run of one piece of work took.
#[derive(Clone, Debug, Default)]
pub(crate) struct Timings(Vec<Duration>);

impl Timings {
    /// Times one run. What it returns is dropped off the clock.
    pub(crate) fn record<T>(&mut self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let start = Instant::now();
        let result = work()?;
        self.0.push(start.elapsed());
        Ok(result)
    }

    /// The median, which a run that the system interrupted does not move. Zero with no runs.
    pub(crate) fn median(&self) -> Duration {
        let mut runs = self.0.clone();
        runs.sort();
        match runs.len() {
            0 => Duration::ZERO,
            count => (runs[(count - 1) / 2] + runs[count / 2]) / 2,
        }
    }
}

impl FromIterator<Duration> for Timings {
    fn from_iter<I: IntoIterator<Item = Duration>>(runs: I) -> Self {
        Self(runs.into_iter().collect())
    }
}

/// The mean of ratios, in which twice as fast and twice as slow cancel.
pub(crate) fn geometric_mean(ratios: &[f64]) -> f64 {
    libm::pow(ratios.iter().product(), 1.0 / ratios.len() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_median_ignores_an_interrupted_run() {
        let median = |runs: &[u64]| {
            Timings(runs.iter().copied().map(Duration::from_millis).collect()).median().as_millis()
        };
        assert_eq!(median(&[12, 900, 10]), 12);
        assert_eq!(median(&[12, 900, 10, 14]), 13);
    }

    #[test]
    fn opposite_ratios_cancel() {
        assert_eq!(geometric_mean(&[4.0, 0.25]), 1.0);
    }
}
