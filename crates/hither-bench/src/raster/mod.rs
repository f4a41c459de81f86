//! `hither-bench raster`: shaded frames.

use anyhow::Result;
use clap::ValueEnum;
use hither::{RenderOptions, Renderer, Save, ZBuffer, ZBufferOptions};

use crate::args::Raster;
use crate::report::{Table, machine, milliseconds};
use crate::timing::Timings;
use crate::workload::{Kind, Progress, Scale, Workload};

pub(crate) fn run(args: &Raster) -> Result<()> {
    let kinds = if args.workloads.is_empty() { Kind::value_variants() } else { &args.workloads };
    let mut table = Table::new(&["Workload", "First frame", "Median"]);
    for &kind in kinds {
        let mut workload = Workload::new(kind, Scale::Full, args.model.as_deref())?;
        let options = ZBufferOptions::default().with_samples(args.samples).with_simd(args.simd);
        let (mut renderer, mut backend) = (Renderer::new(), ZBuffer::new(options));
        let mut draw = |workload: &mut Workload, backend: &mut ZBuffer, progress| {
            workload.pose(progress)?;
            Ok(renderer.render(&workload.scene, &RenderOptions::new(1920, 1080), backend)?)
        };
        let (mut first, mut steady) = (Timings::default(), Timings::default());
        let stats = first.record(|| draw(&mut workload, &mut backend, Progress::START))?;
        if args.stats {
            eprintln!("{}\n{stats}\n", workload.name);
        }
        if let Some(folder) = &args.save {
            std::fs::create_dir_all(folder)?;
            backend.picture().save(folder.join(format!("{}-hither.png", workload.name)))?;
        }
        for progress in Progress::steps(args.frames) {
            steady.record(|| draw(&mut workload, &mut backend, progress))?;
        }
        table.push(vec![
            workload.name,
            milliseconds(first.median()),
            milliseconds(steady.median()),
        ]);
    }
    println!("{table}\n{}, {}.", machine(), args.simd.name());
    Ok(())
}
