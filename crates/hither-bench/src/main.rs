//! Times Hither beside its peers, in one run on the same cores, and prints the ratios as Markdown.

mod args;
mod ball;
mod blender;
mod growth;
mod lines;
mod llvmpipe;
mod memory;
mod process;
mod raster;
#[cfg(feature = "reader-peers")]
mod readers;
mod report;
mod timing;
mod workload;

use anyhow::Result;
use clap::Parser;

use args::{Cli, Command};

fn main() -> Result<()> {
    let cli = Cli::parse();
    let threads = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.unwrap_or(0).into());
    threads.use_current_thread().build_global()?;
    match cli.command.unwrap_or(Command::Raster(cli.raster)) {
        Command::Raster(args) => raster::run(&args),
        Command::Picks(args) => raster::picks::run(&args),
        Command::Threads(args) => raster::threads::run(&args),
        Command::Process(args) => process::run(&args),
        Command::Growth => growth::run(),
        Command::Grow { case } => growth::run_once(case),
        Command::Lines(args) => lines::run(&args),
        #[cfg(feature = "reader-peers")]
        Command::Readers(args) => readers::run(&args),
        #[cfg(feature = "reader-peers")]
        Command::Load { file } => readers::load_once(&file),
        #[cfg(not(feature = "reader-peers"))]
        Command::Readers(_) | Command::Load { .. } => {
            anyhow::bail!("this command needs a build with `--features reader-peers`")
        }
    }
}
