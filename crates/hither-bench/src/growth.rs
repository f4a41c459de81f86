//! `hither-bench growth`: what ten times as much of each thing costs.

use std::time::Duration;

use anyhow::{Context, Result};
use hither::{RenderOptions, Renderer, Samples, ZBuffer, ZBufferOptions};
use serde::{Deserialize, Serialize};

use crate::memory;
use crate::report::{Table, machine, mebibytes, milliseconds};
use crate::timing::Timings;
use crate::workload::{Hiding, Kind, Progress, SIZE, Scale, Workload};

const FRAMES: u32 = 9;

/// A workload, and how it is enlarged.
#[derive(Clone, Copy)]
struct Case {
    name: &'static str,
    kind: Kind,
    geometry: u32,
    pixels: u32,
    unseen: Option<Hiding>,
    buried_cities: Option<u32>,
}

impl Case {
    const fn new(name: &'static str, kind: Kind, geometry: u32) -> Self {
        Self { name, kind, geometry, pixels: 1, unseen: None, buried_cities: None }
    }

    const fn hiding(name: &'static str, hiding: Hiding) -> Self {
        Self { unseen: Some(hiding), ..Self::new(name, Kind::Crowd, 1) }
    }
}

const CASES: [Case; 13] = [
    Case::new("dense", Kind::Dense, 1),
    Case::new("ten times the triangles", Kind::Dense, 10),
    Case::new("city", Kind::City, 1),
    Case::new("ten times the nodes", Kind::City, 10),
    Case { buried_cities: Some(0), ..Case::new("city, on the ground", Kind::City, 1) },
    Case { buried_cities: Some(10), ..Case::new("ten times the nodes under it", Kind::City, 1) },
    Case::new("textured", Kind::Textured, 1),
    Case { pixels: 10, ..Case::new("ten times the pixels", Kind::Textured, 1) },
    Case::hiding("crowd, on a floor", Hiding::Nothing),
    Case::hiding("ten times as much out of view", Hiding::Overhead),
    Case::hiding("ten times as much under the floor", Hiding::Underfoot),
    Case::new("crowd, enlarged", Kind::Crowd, 20),
    Case::new("ten times the instances", Kind::Crowd, 200),
];

/// What a child reports.
#[derive(Serialize, Deserialize)]
struct Cost {
    triangles: u64,
    first: Duration,
    median: Duration,
    /// In bytes, with the making of the scene.
    peak: u64,
}

pub(crate) fn run() -> Result<()> {
    let mut table = Table::new(&["Scene", "Triangles", "First frame", "Median", "Peak memory"]);
    for (index, case) in CASES.iter().enumerate() {
        let Cost { triangles, first, median, peak } = memory::in_child("grow", index.to_string())?;
        let times = [first, median].map(milliseconds);
        table.push(
            [&[case.name.into(), triangles.to_string()], &times[..], &[mebibytes(peak)]].concat(),
        );
    }
    println!("{table}\n{}; {SIZE}, 1x sampling, {FRAMES} frames.", machine());
    Ok(())
}

/// The child's part: draws one case and prints the cost as JSON.
pub(crate) fn run_once(index: usize) -> Result<()> {
    let case = CASES.get(index).context("there is no such case")?;
    let mut workload = Workload::new(case.kind, Scale::Times(case.geometry), None)?;
    case.unseen.map(|hiding| workload.hide_more(hiding)).transpose()?;
    case.buried_cities.map(|count| workload.bury_cities(count)).transpose()?;
    let size = (SIZE.as_dvec2() * f64::from(case.pixels).sqrt()).as_uvec2();
    let (options, mut renderer) = (RenderOptions::new(size.x, size.y), Renderer::new());
    let mut backend = ZBuffer::new(ZBufferOptions::default().with_samples(Samples::One));
    let mut draw = |progress| {
        workload.pose(progress)?;
        Ok(renderer.render(&workload.scene, &options, &mut backend)?)
    };

    let (mut first, mut steady) = (Timings::default(), Timings::default());
    first.record(|| draw(Progress::START))?;
    for progress in Progress::steps(FRAMES) {
        steady.record(|| draw(progress))?;
    }
    let mut triangles = 0;
    workload.scene.walk((), |visit, ()| {
        visit.pieces().for_each(|piece| triangles += piece.mesh.triangles().len() as u64);
        Some(())
    })?;
    let cost =
        Cost { triangles, first: first.median(), median: steady.median(), peak: memory::peak()? };
    println!("{}", serde_json::to_string(&cost)?);
    Ok(())
}
