//! Times the world transforms of a large tree beside Bevy's, and prints the ratios as Markdown.
//!
//! A frame runs from the first edit until every world transform can be read. From the
//! workspace's root: `cargo run --release --manifest-path crates/hither-bench/graph/Cargo.toml`.

mod bevy;
mod ours;
#[path = "../../src/report.rs"]
#[allow(dead_code, unexpected_cfgs, reason = "the other benchmarks use the rest")]
mod report;
#[path = "../../src/timing.rs"]
#[allow(dead_code, reason = "the other benchmarks use the rest")]
mod timing;
mod tree;

use std::time::Duration;

use anyhow::{Result, ensure};
use bevy_transform::systems::StaticTransformOptimizations;

use bevy::Bevy;
use ours::Hither;
use report::{Table, machine};
use timing::Timings;
use tree::{Frame, Motion, NODES};

const FRAMES: u32 = 15;

/// How far apart the two may put a node. Bevy works in `f32`.
const TOLERANCE: f64 = 1e-3;

fn main() -> Result<()> {
    rayon::ThreadPoolBuilder::new().use_current_thread().build_global()?;
    let (mut hither, mut bevy) = (Hither::new()?, Bevy::new(rayon::current_num_threads()));
    let mut table = Table::new(&["Moved", "Hither", "Bevy", "Ratio", "Its static trees", "Bounds"]);
    for motion in Motion::ALL {
        table.push(race(motion, &mut hither, &mut bevy)?);
    }
    println!("{table}");
    println!("Bounds are on top of Hither's time, and Bevy has none.");
    println!("{}; {NODES} nodes, {FRAMES} frames.", machine());
    Ok(())
}

/// Bevy is timed with and without its tracking of static trees, and the better counts.
fn race(motion: Motion, hither: &mut Hither, bevy: &mut Bevy) -> Result<Vec<String>> {
    use StaticTransformOptimizations::{Disabled, Enabled};
    let [mut ours, mut bounds, mut tracked, mut untracked] = <[Timings; 4]>::default();
    let frames: Vec<_> = (0..FRAMES).map(|number| Frame::new(motion, number)).collect();
    // The two take turns, so that neither finds its data still in the processor's caches.
    for frame in &frames {
        ours.record(|| hither.advance(frame))?;
        bounds.record(|| hither.update_bounds())?;
        tracked.record(|| bevy.advance(frame, Enabled))?;
    }
    for frame in &frames {
        untracked.record(|| bevy.advance(frame, Disabled))?;
    }
    for node in 0..NODES {
        let apart = hither.position(node)?.distance(bevy.position(node)?);
        ensure!(apart < TOLERANCE, "the two put node {node} {apart} apart");
    }

    let (ours, tracked, untracked) = (ours.median(), tracked.median(), untracked.median());
    let theirs = tracked.min(untracked);
    Ok(vec![
        motion.name().to_owned(),
        milliseconds(ours),
        milliseconds(theirs),
        format!("{:.1}x", theirs.div_duration_f64(ours)),
        if tracked <= untracked { "on" } else { "off" }.to_owned(),
        milliseconds(bounds.median()),
    ])
}

fn milliseconds(time: Duration) -> String {
    format!("{:.3} ms", time.as_secs_f64() * 1000.0)
}
