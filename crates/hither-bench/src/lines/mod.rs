//! `hither-bench lines`: hidden-line drawings, beside Blender's Line Art.

mod ink;
mod ours;

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::args::{Drawn, Lines};
use crate::blender::{self, Brief, Run};
use crate::report::{Outcome, Table, Versus, machine, milliseconds};
use crate::timing::{Timings, geometric_mean};
use crate::workload::{BUNNY, Kind, Progress, SIZE, Scale, Workload, sample};
use ink::Ink;
use ours::{CREASE, Hither, Intersections};

/// Frames whose drawings are compared.
const CHECKED_FRAMES: u32 = 3;

const OUR_HEADINGS: [&str; 5] =
    ["Workload", "First frame", "Median", "Intersections, first", "Intersections, median"];
const PEER_HEADINGS: [&str; 5] =
    ["Blender, first", "Blender, median", "Ratio, first", "Ratio, median", "Stray ink"];

pub(crate) fn run(args: &Lines) -> Result<()> {
    let all = if args.workloads.is_empty() { Drawn::value_variants() } else { &args.workloads };
    let peer_headings = if args.no_peer { &[][..] } else { &PEER_HEADINGS };
    let mut table = Table::new(&[&OUR_HEADINGS, peer_headings].concat());
    let (mut ratios, mut version) = (Vec::new(), None);
    for &drawn in all {
        let name = || format!("{drawn:?}").to_lowercase();
        let Outcome { row, versus } = measure(drawn, args).with_context(name)?;
        table.push(row);
        if let Some(versus) = versus {
            ratios.push(versus.ratio);
            version = Some(versus.version);
        }
    }

    println!("{table}");
    println!("Intersections: Hither's time with those lines too, over its time without.");
    if let Some(version) = version {
        let mean = geometric_mean(&ratios);
        println!("Geometric mean of the medians: **{mean:.2}x** the speed of {version}.");
        println!("The drawings agree: {}.", Ink::terms());
    }
    println!("{}; {SIZE}, {} frames.", machine(), args.frames);
    Ok(())
}

/// A first frame, with all its preparation, and the median of those after it.
#[derive(Clone, Copy, Debug)]
struct Pace {
    first: Duration,
    median: Duration,
}

impl Pace {
    fn cells(self) -> [String; 2] {
        [self.first, self.median].map(milliseconds)
    }

    fn cells_over(self, base: Self) -> [String; 2] {
        let pairs = [(self.first, base.first), (self.median, base.median)];
        pairs.map(|(time, base)| format!("{:.2}x", time.div_duration_f64(base)))
    }
}

fn measure(drawn: Drawn, args: &Lines) -> Result<Outcome> {
    // Each has a scene of its own, so that neither first frame finds the meshes' caches filled.
    let mut hither = Hither::new(workload(drawn, args)?, Intersections::Off);
    let ours = time(&mut hither, args)?;
    let crossed = time(&mut Hither::new(workload(drawn, args)?, Intersections::On), args)?;
    let mut row = vec![hither.workload.name.clone()];
    row.extend([ours.cells(), crossed.cells_over(ours)].concat());

    let brief = Brief { size: SIZE, crease: CREASE, timed: args.frames, checked: CHECKED_FRAMES };
    let peer = (!args.no_peer).then(|| blender::run(&mut hither.workload, brief)).transpose()?;
    // Before the check, since pictures are most wanted when it fails.
    if let Some(folder) = &args.save {
        save(&mut hither, peer.as_ref(), folder).context("cannot save the pictures")?;
    }
    let Some(peer) = peer else { return Ok(Outcome { row, versus: None }) };
    let strays = check(&mut hither, &peer)?;

    let theirs = Pace { first: peer.first, median: peer.steady.median() };
    row.extend([theirs.cells(), theirs.cells_over(ours)].concat());
    row.push(format!("{:.2}%", 100.0 * strays));
    let ratio = theirs.median.div_duration_f64(ours.median);
    Ok(Outcome { row, versus: Some(Versus { ratio, version: peer.version }) })
}

fn workload(drawn: Drawn, args: &Lines) -> Result<Workload> {
    match drawn {
        Drawn::Engine => Workload::new(Kind::Engine, Scale::Full, args.model.as_deref()),
        Drawn::Bunny => Workload::new(Kind::Engine, Scale::Full, Some(&sample(BUNNY))),
        Drawn::Dense => Workload::new(Kind::Dense, Scale::Full, None),
    }
}

fn time(hither: &mut Hither, args: &Lines) -> Result<Pace> {
    let (mut first, mut steady) = (Timings::default(), Timings::default());
    let stats = first.record(|| hither.draw(Progress::START))?;
    if args.stats {
        eprintln!("{}, intersections {:?}\n{stats}\n", hither.workload.name, hither.intersections);
    }
    for progress in Progress::steps(args.frames) {
        steady.record(|| hither.draw(progress))?;
    }
    Ok(Pace { first: first.median(), median: steady.median() })
}

/// Fails unless both draw the same thing all round the tour. Returns the worst share of strays.
fn check(hither: &mut Hither, peer: &Run) -> Result<f64> {
    let mut worst = 0.0;
    for (progress, strokes) in Progress::steps(CHECKED_FRAMES).zip(&peer.drawings) {
        worst = hither.ink(progress)?.require_like(&Ink::of(strokes.iter(), SIZE))?.max(worst);
    }
    Ok(worst)
}

/// Writes each renderer's drawing of the start of the tour.
fn save(hither: &mut Hither, peer: Option<&Run>, folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    let name = hither.workload.name.clone();
    let path = |renderer: &str| folder.join(format!("{name}-lines-{renderer}.png"));
    hither.ink(Progress::START)?.save(&path("hither"))?;
    let theirs = peer.and_then(|peer| peer.drawings.first());
    theirs.map_or(Ok(()), |strokes| Ink::of(strokes.iter(), SIZE).save(&path("blender")))
}
