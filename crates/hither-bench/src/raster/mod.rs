//! `hither-bench raster`: shaded frames, beside llvmpipe.

mod agreement;
mod floor;
mod ours;
pub(crate) mod picks;
mod race;
pub(crate) mod threads;

use std::path::Path;

use anyhow::{Context, Result};
use clap::ValueEnum;
use hither::ZBufferOptions;

use crate::args::Raster;
use crate::llvmpipe::Llvmpipe;
use crate::report::{Outcome, Table, Versus, machine, milliseconds};
use crate::timing::geometric_mean;
use crate::workload::{Kind, Progress, SIZE, Scale, Workload};
use agreement::Agreement;
use race::{FirstFrame, Race};

const OUR_HEADINGS: [&str; 4] = ["Workload", "Floor", "First frame", "Median"];
const PEER_HEADINGS: [&str; 4] = ["llvmpipe", "Ratio", "Its draws, sRGB", "Stray pixels"];

pub(crate) fn run(args: &Raster) -> Result<()> {
    let kinds = if args.workloads.is_empty() { Kind::value_variants() } else { &args.workloads };
    let peer_headings = if args.no_peer { &[][..] } else { &PEER_HEADINGS };
    let mut table = Table::new(&[&OUR_HEADINGS, peer_headings].concat());
    let (mut ratios, mut version) = (Vec::new(), None);
    for &kind in kinds {
        let Outcome { row, versus } = measure(kind, args).context(kind)?;
        table.push(row);
        if let Some(versus) = versus {
            ratios.extend(kind.is_still().then_some(versus.ratio));
            version = Some(versus.version);
        }
    }

    println!("{table}");
    if let Some(version) = version {
        println!("The peer is {version}.");
        if !ratios.is_empty() {
            let mean = geometric_mean(&ratios);
            println!("Geometric mean, which leaves out `skinned`: **{mean:.2}x** its speed.");
        }
        println!("The depth images agree: {}.", Agreement::terms());
    }
    let (samples, frames) = (args.samples.count(), args.frames);
    println!("{}, {}; {SIZE}, {samples}x sampling, {frames} frames.", machine(), args.simd.name());
    Ok(())
}

fn measure(kind: Kind, args: &Raster) -> Result<Outcome> {
    let workload = Workload::new(kind, Scale::Full, args.model.as_deref())?;
    let options = ZBufferOptions::default().with_samples(args.samples).with_simd(args.simd);
    let mut race = Race::new(workload, SIZE, options);
    let FirstFrame { time, stats } = race.first_frame()?;
    if args.stats {
        eprintln!("{}\n{stats}\n", race.workload.name);
    }
    let floor = floor::floor(&race.workload.scene, SIZE)?;
    let mut row = vec![race.workload.name.clone(), milliseconds(floor), milliseconds(time)];

    let mut peer = (!args.no_peer).then(|| race.peer()).transpose()?;
    let plan = peer.as_mut().map(|peer| race.tune(peer)).transpose()?;
    // Before the check, since pictures are most wanted when it fails.
    if let Some(folder) = &args.save {
        save(&mut race, peer.as_mut(), folder).context("cannot save the pictures")?;
    }
    let strays = peer.as_mut().map(|peer| race.check(peer)).transpose()?;

    let laps = race.run(args.frames, peer.as_mut())?;
    let (ours, theirs) = (laps.hither.median(), laps.peer.median());
    row.push(milliseconds(ours));
    let (Some(peer), Some(plan), Some(strays)) = (peer, plan, strays) else {
        return Ok(Outcome { row, versus: None });
    };
    let ratio = theirs.div_duration_f64(ours);
    row.extend([milliseconds(theirs), format!("{ratio:.2}x"), plan.to_string()]);
    row.push(format!("{:.3}%", 100.0 * strays));
    Ok(Outcome { row, versus: Some(Versus { ratio, version: peer.version() }) })
}

/// Writes each renderer's picture of the start of the tour.
fn save(race: &mut Race, peer: Option<&mut Llvmpipe>, folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    let name = race.workload.name.clone();
    let write = |renderer: &str, pixels: &[[u8; 4]]| {
        let (path, rgba) = (folder.join(format!("{name}-{renderer}.png")), pixels.as_flattened());
        image::save_buffer(path, rgba, SIZE.width, SIZE.height, image::ColorType::Rgba8)
    };
    write("hither", race.hither.picture().pixels())?;
    if let Some(peer) = peer {
        let camera = peer.pose(&mut race.workload, Progress::START)?;
        peer.draw(camera)?;
        write("llvmpipe", &peer.colors())?;
    }
    Ok(())
}
