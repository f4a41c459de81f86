//! The `hither` command.

mod args;
mod artist;
mod commands;
mod failure;
mod flaws;
mod joints;
mod load;
mod outputs;
mod picture_check;
mod pose_check;
mod posing;
mod report;
mod session;
mod staging;
#[cfg(feature = "viewer")]
mod viewer;
mod watcher;

use std::process::ExitCode;

use clap::Parser;
use tracing::Level;
use tracing_subscriber::fmt::format::FmtSpan;

use args::{Cli, Command};
use failure::Failure;

fn main() -> ExitCode {
    let cli = Cli::parse();
    if cli.verbose > 0 {
        tracing_subscriber::fmt()
            .with_max_level(if cli.verbose > 1 { Level::TRACE } else { Level::DEBUG })
            .with_span_events(FmtSpan::CLOSE)
            .with_timer(tracing_subscriber::fmt::time::uptime())
            .with_target(false)
            .with_writer(std::io::stderr)
            .init();
    }
    match run(&cli) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn run(cli: &Cli) -> Result<(), Failure> {
    let threads = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.unwrap_or(0).into());
    threads.use_current_thread().build_global().map_err(Failure::Threads)?;
    match &cli.command {
        Command::New(args) => commands::new(args),
        Command::Render(args) => commands::render(args),
        Command::Info(args) => commands::info(args),
        Command::Check(args) => commands::check(args),
        Command::Convert(args) => commands::convert(args),
        Command::Pick(args) => commands::pick(args),
        Command::Bench(args) => commands::bench(args),
        #[cfg(feature = "viewer")]
        Command::View(args) => viewer::view(args),
        Command::Completions(args) => commands::completions(args),
    }
}
