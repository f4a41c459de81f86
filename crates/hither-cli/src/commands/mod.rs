//! One function for each subcommand.

mod bench;
mod info;
mod new;
mod pick;
mod render;

use std::io::{self, Write};

use clap::CommandFactory;
use hither::{Batch, RenderOptions};

pub(crate) use bench::bench;
pub(crate) use info::info;
pub(crate) use new::new;
pub(crate) use pick::pick;
pub(crate) use render::render;

use crate::args::{Cli, Completions, Convert, Input};
use crate::failure::Failure;
use crate::load::load;
use crate::pose_check::PoseCheck;
use crate::report::{self, Severity};

pub(crate) fn check(input: &Input) -> Result<(), Failure> {
    let scene = load(input)?.scene;
    // Some faults of a camera show only once it is placed.
    let side = input.max_side.clamp(1, 1024) as u32;
    let shots = RenderOptions::new(side, side).shots(&scene);
    shots.map_err(Failure::in_scene(&input.scene))?;
    PoseCheck::once(&scene, Vec::new(), &input.scene)
}

pub(crate) fn convert(args: &Convert) -> Result<(), Failure> {
    let mut loaded = load(&args.input)?;
    if let Some(up) = args.up {
        loaded.scene.stand_up(up.into()).map_err(Failure::in_scene(&args.input.scene))?;
    }
    let export = hither::export(&loaded.scene, &args.output)?;
    let mut batch = Batch::sparing(&loaded.files);
    batch.write_export(&export)?;
    batch.commit()?;
    export.warnings.iter().for_each(|warning| report::diagnostic(Severity::Warning, warning));
    Ok(())
}

pub(crate) fn completions(args: &Completions) -> Result<(), Failure> {
    // The generator panics if a write fails, and one to memory cannot.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "hither", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
