//! `hither-bench picks`: picks by pixel, beside the llvmpipe frame that reading an id back would cost.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use hither::glam::DVec2;
use hither::{Picker, PixelChannels, RenderOptions, Samples, ZBufferOptions};

use super::race::Race;
use crate::args::Picks;
use crate::report::{Table, machine, milliseconds};
use crate::timing::Timings;
use crate::workload::{Kind, Progress, SIZE, Scale, Workload};

/// How many pixels are picked in each frame. No pixel is picked twice but by chance.
const PICKS: usize = 500;

/// Frames of picks before any is timed.
const WARM_UP: u32 = 4;

/// The share of picks that may differ from the id picture, by being on an edge that it has snapped.
const MOST_STRAYS: f64 = 0.005;

pub(crate) fn run(args: &Picks) -> Result<()> {
    let kinds =
        if args.workloads.is_empty() { &[Kind::City, Kind::Dense][..] } else { &args.workloads };
    let headings = ["Workload", "Hits", "Median hit", "99th percentile", "llvmpipe", "Ratio"];
    let mut table = Table::new(&headings);
    for &kind in kinds {
        table.push(measure(kind, args.frames).context(kind)?);
    }
    println!("{table}");
    println!("The percentile is of all picks. They agree with the id picture.");
    println!("{}; {SIZE}, {PICKS} picks in each of {} frames.", machine(), args.frames);
    Ok(())
}

fn measure(kind: Kind, frames: u32) -> Result<Vec<String>> {
    let options =
        ZBufferOptions::default().with_samples(Samples::One).with_channels(PixelChannels::ALL);
    let mut race = Race::new(Workload::new(kind, Scale::Full, None)?, SIZE, options);
    let mut peer = race.peer()?;
    race.tune(&mut peer)?;

    let mut pointer = Pointer { picker: Picker::new(), dice: fastrand::Rng::with_seed(1) };
    for progress in Progress::steps(WARM_UP) {
        pointer.wander(&mut race, progress)?;
    }
    let (mut picks, mut theirs) = (Vec::new(), Timings::default());
    for progress in Progress::steps(frames) {
        picks.extend(pointer.wander(&mut race, progress)?);
        let camera = peer.pose(&mut race.workload, progress)?;
        theirs.record(|| peer.draw(camera))?;
    }
    let strays = picks.iter().filter(|pick| !pick.agrees).count();
    ensure!(
        strays as f64 <= MOST_STRAYS * picks.len() as f64,
        "{strays} picks differ from the picture"
    );

    picks.sort_by_key(|pick| pick.time);
    // Misses are quicker, and would flatter the median.
    let hits: Vec<_> = picks.iter().filter(|pick| pick.is_hit).map(|pick| pick.time).collect();
    let median = Timings::from_iter(hits.iter().copied()).median();
    Ok(vec![
        race.workload.name,
        format!("{}%", 100 * hits.len() / picks.len()),
        microseconds(median),
        microseconds(picks[picks.len() * 99 / 100].time),
        milliseconds(theirs.median()),
        format!("{:.0}x", theirs.median().div_duration_f64(median)),
    ])
}

fn microseconds(time: Duration) -> String {
    format!("{:.1} us", time.as_secs_f64() * 1e6)
}

struct Pick {
    time: Duration,
    is_hit: bool,
    /// With the id picture.
    agrees: bool,
}

struct Pointer {
    picker: Picker,
    dice: fastrand::Rng,
}

impl Pointer {
    /// Draws a frame, and picks all over it.
    fn wander(&mut self, race: &mut Race, progress: Progress) -> Result<Vec<Pick>> {
        race.hither.draw(&mut race.workload, progress)?;
        let ids = race.hither.picture().ids().context("Hither kept no ids")?;
        let options = RenderOptions::new(SIZE.width, SIZE.height);
        let pick = |_| {
            let (x, y) = (self.dice.u32(..SIZE.width), self.dice.u32(..SIZE.height));
            let (center, start) = (DVec2::new(x.into(), y.into()) + 0.5, Instant::now());
            let hit = self.picker.pick(&race.workload.scene, &options, center)?;
            let (time, id) = (start.elapsed(), hit.map_or(0, |hit| hit.occurrence_index + 1));
            Ok(Pick {
                time,
                is_hit: id > 0,
                agrees: id == u64::from(ids[(y * SIZE.width + x) as usize]),
            })
        };
        (0..PICKS).map(pick).collect()
    }
}
