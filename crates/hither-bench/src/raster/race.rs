//! One workload, drawn by both renderers: the trial, the check and the timed frames.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use hither::{PixelChannels, Size, Stats, ZBufferOptions};

use super::agreement::Agreement;
use super::ours::Hither;
use crate::llvmpipe::{Llvmpipe, Plan};
use crate::timing::Timings;
use crate::workload::{Progress, Workload};

/// Frames that one renderer draws before the other has its turn: enough that most find the caches
/// warm, and few enough that a noisy neighbour slows both.
const BLOCK: usize = 6;
/// Frames that the peer draws by each of its plans, to find the fastest.
const TRIAL_FRAMES: u32 = 7;
/// Frames whose depth images are compared.
const CHECKED_FRAMES: u32 = 5;

/// A workload, and Hither ready to draw it.
#[derive(Debug)]
pub(super) struct Race {
    pub workload: Workload,
    pub hither: Hither,
    size: Size,
    options: ZBufferOptions,
}

/// A frame with all its preparation, such as building clusters and mip levels.
#[derive(Debug)]
pub(super) struct FirstFrame {
    pub time: Duration,
    pub stats: Stats,
}

/// Steady frames. The peer's are none if it did not run.
#[derive(Debug, Default)]
pub(super) struct Laps {
    pub hither: Timings,
    pub peer: Timings,
}

impl Race {
    pub(super) fn new(workload: Workload, size: Size, options: ZBufferOptions) -> Self {
        Self { workload, hither: Hither::new(size, options.clone()), size, options }
    }

    /// Call it before anything else, which would fill the scene's caches.
    pub(super) fn first_frame(&mut self) -> Result<FirstFrame> {
        let mut timings = Timings::default();
        let stats = timings.record(|| self.hither.draw(&mut self.workload, Progress::START))?;
        Ok(FirstFrame { time: timings.median(), stats })
    }

    pub(super) fn peer(&self) -> Result<Llvmpipe> {
        Llvmpipe::new(&self.workload, self.size, self.options.samples)
    }

    /// Tries each of the peer's plans, and leaves it following the fastest.
    pub(super) fn tune(&mut self, peer: &mut Llvmpipe) -> Result<Plan> {
        let plans = peer.plans();
        let mut trials = vec![Timings::default(); plans.len()];
        // A plan's first frame compiles its shaders, and so is not counted.
        for &plan in &plans {
            peer.follow(plan);
            let camera = peer.pose(&mut self.workload, Progress::START)?;
            peer.draw(camera)?;
        }
        for progress in Progress::steps(TRIAL_FRAMES) {
            let camera = peer.pose(&mut self.workload, progress)?;
            for (&plan, timings) in plans.iter().zip(&mut trials) {
                peer.follow(plan);
                timings.record(|| peer.draw(camera))?;
            }
        }
        let fastest = plans.into_iter().zip(trials).min_by_key(|(_, timings)| timings.median());
        let (plan, _) = fastest.context("the peer has no way to draw")?;
        peer.follow(plan);
        Ok(plan)
    }

    /// Fails unless both draw the same thing all round the tour. Returns the worst share of strays.
    pub(super) fn check(&mut self, peer: &mut Llvmpipe) -> Result<f64> {
        // Timed frames keep no depth, so a twin does. Equal colours tie the one to the other.
        let mut twin =
            Hither::new(self.size, self.options.clone().with_channels(PixelChannels::DEPTH));
        let mut worst = 0.0;
        for progress in Progress::steps(CHECKED_FRAMES) {
            self.hither.draw(&mut self.workload, progress)?;
            twin.draw(&mut self.workload, progress)?;
            let is_faithful = twin.picture().pixels() == self.hither.picture().pixels();
            ensure!(is_faithful, "keeping depth changes Hither's colours");

            let ours = twin.picture().depth().context("Hither kept no depth")?;
            let camera = peer.pose(&mut self.workload, progress)?;
            let theirs = peer.depths(camera)?;
            worst = Agreement::between(ours, &theirs).require()?.strays().max(worst);
        }
        Ok(worst)
    }

    /// Times the same frames with both, turn and turn about.
    pub(super) fn run(&mut self, frames: u32, mut peer: Option<&mut Llvmpipe>) -> Result<Laps> {
        let mut laps = Laps::default();
        for block in Progress::steps(frames).collect::<Vec<_>>().chunks(BLOCK) {
            for &progress in block {
                laps.hither.record(|| self.hither.draw(&mut self.workload, progress))?;
            }
            let Some(peer) = &mut peer else { continue };
            for &progress in block {
                let camera = peer.pose(&mut self.workload, progress)?;
                laps.peer.record(|| peer.draw(camera))?;
            }
        }
        Ok(laps)
    }
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;
    use hither::Samples;

    use super::*;
    use crate::workload::{Kind, Scale};

    #[test]
    #[ignore = "needs libosmesa6 and ../shared/models"]
    fn every_plan_of_the_peer_draws_what_hither_does() {
        for &kind in Kind::value_variants() {
            for samples in [Samples::One, Samples::Four] {
                let workload = Workload::new(kind, Scale::Small, None).unwrap();
                let options = ZBufferOptions::default().with_samples(samples);
                let mut race = Race::new(workload, Size::new(640, 360), options);
                let mut peer = race.peer().unwrap();
                for plan in peer.plans() {
                    peer.follow(plan);
                    if let Err(error) = race.check(&mut peer) {
                        panic!("{kind}, {samples:?} samples, {plan}: {error}");
                    }
                }
            }
        }
    }
}
