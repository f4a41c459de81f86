//! How the time and memory of loading grow with the model.

use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use hither::Scene;
use serde::{Deserialize, Serialize};

use super::Sample;
use crate::args::Format;
use crate::ball::Ball;
use crate::memory;
use crate::report::{Table, machine, mebibytes, milliseconds};
use crate::timing::Timings;

const GROWTH: u32 = 10;

/// What a child reports. Memory is in bytes.
#[derive(Debug, Serialize, Deserialize)]
struct Cost {
    time: Duration,
    triangles: u64,
    /// The tables of the loaded meshes.
    scene: u64,
    /// The most that the whole process ever had resident.
    peak: u64,
}

pub(super) fn run(formats: &[Format], triangles: u32, folder: &Path) -> Result<()> {
    let balls = [triangles, GROWTH * triangles].map(Ball::new);
    let headings = ["Format", "Triangles", "Time", "Each", "File", "Scene", "Peak", "Of allowance"];
    let mut table = Table::new(&headings);
    for &format in formats {
        for ball in &balls {
            let sample = Sample::new(ball, format, folder)?;
            let Cost { time, triangles, scene, peak } = memory::in_child("load", &sample.path)?;
            sample.expect_triangles("Hither", triangles)?;
            table.push(vec![
                format.name().to_owned(),
                triangles.to_string(),
                milliseconds(time),
                format!("{:.0} ns", time.as_nanos() as f64 / triangles as f64),
                mebibytes(sample.bytes),
                mebibytes(scene),
                mebibytes(peak),
                format!("{}%", 100 * peak / (3 * scene + sample.bytes)),
            ]);
        }
    }
    println!("{table}\nThe allowance is three times the scene's mesh tables, plus the file.");
    println!("{}; one run, with the peak of the whole process.", machine());
    Ok(())
}

/// The child's part: loads one file and prints the cost as JSON.
pub(crate) fn load_once(path: &Path) -> Result<()> {
    let mut timings = Timings::default();
    let scene = timings.record(|| Ok(hither::load(path)?))?.scene;
    let cost = Cost {
        time: timings.median(),
        peak: memory::peak()?,
        triangles: scene.stored_primitives(),
        scene: scene_bytes(&scene)?,
    };
    println!("{}", serde_json::to_string(&cost)?);
    Ok(())
}

/// Counted from the tables, since resident memory would include what the allocator has kept back.
/// The samples draw each mesh once.
fn scene_bytes(scene: &Scene) -> Result<u64> {
    let mut bytes = 0;
    scene.walk((), |visit, ()| {
        bytes += visit.pieces().map(|piece| memory::of_tables(piece.mesh) as u64).sum::<u64>();
        Some(())
    })?;
    Ok(bytes)
}
