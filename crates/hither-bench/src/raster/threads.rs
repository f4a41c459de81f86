//! `hither-bench threads`: what a second thread gains.
//!
//! Two cores seldom do twice the work of one, since they share caches, memory and perhaps a host.
//! So the same run finds their ceiling: the gain from two renderers that have nothing to do with
//! each other, on a thread each.

use std::panic::resume_unwind;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::ValueEnum;
use hither::{Samples, ZBufferOptions};
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::ours::Hither;
use crate::args::Tours;
use crate::report::{Table, machine, milliseconds};
use crate::timing::Timings;
use crate::workload::{Kind, Progress, SIZE, Scale, Workload};

/// Frames that one arrangement draws before the next has its turn.
const BLOCK: usize = 4;

pub(crate) fn run(args: &Tours) -> Result<()> {
    let kinds = if args.workloads.is_empty() { Kind::value_variants() } else { &args.workloads };
    let mut table = Table::new(&["Workload", "One thread", "Two", "Gain", "Ceiling"]);
    for &kind in kinds {
        table.push(measure(kind, args.frames).context(kind)?);
    }
    println!("{table}\n{}; {SIZE}, {} frames.", machine(), args.frames);
    Ok(())
}

fn measure(kind: Kind, frames: u32) -> Result<Vec<String>> {
    let [mut one, mut other, mut two] =
        [Runner::new(kind, 1)?, Runner::new(kind, 1)?, Runner::new(kind, 2)?];
    let [mut alone, mut together, mut apart] = [const { Vec::new() }; 3];
    for block in Progress::steps(frames).collect::<Vec<_>>().chunks(BLOCK) {
        alone.extend(one.draw(block)?);
        together.extend(two.draw(block)?);
        let (first, second) = std::thread::scope(|scope| {
            let second = scope.spawn(|| other.draw(block));
            (one.draw(block), second.join().unwrap_or_else(|panic| resume_unwind(panic)))
        });
        apart.extend(first?.into_iter().chain(second?));
    }
    let [alone, together, apart] =
        [alone, together, apart].map(|runs| Timings::from_iter(runs).median());
    let gain = |time: Duration| format!("{:.2}x", alone.div_duration_f64(time));
    Ok(vec![
        one.workload.name,
        milliseconds(alone),
        milliseconds(together),
        gain(together),
        gain(apart / 2),
    ])
}

/// A renderer with a scene and threads of its own.
struct Runner {
    pool: ThreadPool,
    workload: Workload,
    hither: Hither,
}

impl Runner {
    /// It has drawn its first frame.
    fn new(kind: Kind, threads: usize) -> Result<Self> {
        let mut runner = Self {
            pool: ThreadPoolBuilder::new().num_threads(threads).build()?,
            workload: Workload::new(kind, Scale::Full, None)?,
            hither: Hither::new(SIZE, ZBufferOptions::default().with_samples(Samples::One)),
        };
        runner.draw(&[Progress::START])?;
        Ok(runner)
    }

    /// The time of each frame.
    fn draw(&mut self, frames: &[Progress]) -> Result<Vec<Duration>> {
        let Self { pool, workload, hither } = self;
        let time = |&progress| {
            let start = Instant::now();
            hither.draw(workload, progress).map(|_| start.elapsed())
        };
        pool.install(|| frames.iter().map(time).collect())
    }
}
