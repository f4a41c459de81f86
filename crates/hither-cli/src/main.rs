//! The `hither` command.

mod args;
mod commands;
#[cfg(feature = "viewer")]
mod controls;
mod failure;
mod interrupts;
mod report;
mod terminal;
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
    interrupts::listen();
    let outcome = match Cli::try_parse() {
        Ok(cli) => run(&cli),
        Err(refusal) if refusal.use_stderr() => Err(Failure::Flags(report::defused(refusal))),
        Err(help) => help.print().map_err(Failure::Output),
    };
    outcome.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}

fn run(cli: &Cli) -> Result<(), Failure> {
    if cli.verbose > 0 {
        tracing_subscriber::fmt()
            .with_max_level(if cli.verbose > 1 { Level::TRACE } else { Level::DEBUG })
            .with_span_events(FmtSpan::CLOSE)
            .with_timer(tracing_subscriber::fmt::time::uptime())
            .with_target(false)
            .with_writer(|| terminal::Trace)
            .init();
    }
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
