//! `hither render`.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::{Mutex, OnceLock};

use hither::{Diagnostic, Error, Monitor, MovieFormat, Outputs, Sources, Stats};
use indicatif::ProgressBar;

use crate::args::Render;
use crate::failure::Failure;
use crate::terminal::{self, Results};
use crate::watcher::Watcher;
use crate::{interrupts, report};

pub(crate) fn render(args: &Render) -> Result<(), Failure> {
    if args.is_piped() && io::stdout().is_terminal() {
        let advice = "pipe it to a program, as in `-o - | ffmpeg -i - out.mp4`";
        return Err(Failure::Usage(format!("standard output is a terminal: {advice}")));
    }
    outputs(args).check(args.job.request())?;
    if args.watch {
        return watch(args);
    }
    // A reader may stop when it has had enough, unless that cuts short a series of files.
    let is_only_piped = args.is_piped() && args.job.data.first_flag().is_none();
    once(args, &mut Sources::default()).map_err(|failure| match failure {
        Failure::Library(Error::Save(error)) if is_only_piped => Failure::Output(error.cause),
        other => other,
    })
}

fn outputs<'a>(args: &Render) -> Outputs<'a> {
    let outputs = args.job.data.beside(match args.is_piped() {
        true => Outputs::stream(io::stdout(), "standard output", MovieFormat::Y4m),
        false => Outputs::new(&args.output),
    });
    if args.skip_existing { outputs.skipping_existing() } else { outputs }
}

/// Draws after each save. It ends only for a fault that lies elsewhere than in the scene.
fn watch(args: &Render) -> Result<(), Failure> {
    if args.is_piped() {
        return Err(Failure::Usage("--watch writes files, and not to standard output".into()));
    }
    let (mut watcher, output) = (Watcher::new(), args.output.display());
    let mut has_drawn = false;
    loop {
        let mut sources = Sources::default();
        match once(args, &mut sources) {
            Ok(()) => {
                has_drawn = true;
                report::note(format_args!("wrote {output}; waiting for a change"));
            }
            Err(failure @ Failure::Usage(_)) if !has_drawn => return Err(failure),
            Err(failure @ Failure::Output(_)) => return Err(failure),
            Err(failure) if sources.paths().len() == 0 => return Err(failure),
            Err(failure) => {
                failure.report();
                report::note(format_args!("left {output} as it was; waiting for a change"));
            }
        }
        watcher.wait(sources);
    }
}

fn once(args: &Render, sources: &mut Sources) -> Result<(), Failure> {
    let input = &args.job.input;
    let mut session = input.open(args.job.request().clone(), sources)?;
    let console = Console { args, bar: Mutex::new(None), failure: OnceLock::new() };
    let saved = session.save(outputs(args).with_monitor(&console));
    match console.failure.into_inner() {
        Some(cause) => Err(Failure::Output(cause)),
        None => saved.map(drop).map_err(Failure::in_scene(&input.scene)),
    }
}

/// Shows the work on the terminal.
struct Console<'a> {
    args: &'a Render,
    /// A spinner and then a bar. Each wipes itself when it is dropped.
    bar: Mutex<Option<ProgressBar>>,
    /// Why the statistics could not be printed.
    failure: OnceLock<io::Error>,
}

impl Console<'_> {
    fn show(&self, bar: Option<ProgressBar>) {
        self.bar.lock().into_iter().zip([bar]).for_each(|(mut shown, bar)| *shown = bar);
    }

    fn bar(&self) -> ProgressBar {
        self.bar.lock().ok().and_then(|bar| bar.clone()).unwrap_or_else(ProgressBar::hidden)
    }

    /// The pictures are still wanted if nobody reads these.
    fn print(&self, stats: &Stats) -> io::Result<()> {
        if self.args.is_piped() {
            stats.to_string().lines().for_each(terminal::remark);
            return Ok(());
        }
        match Results::print(stats.to_string().lines()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            printed => printed,
        }
    }
}

impl Monitor for Console<'_> {
    /// They come before the frames, or after them.
    fn warned(&self, warning: &Diagnostic) {
        self.show(None);
        report::warning(warning);
    }

    fn surveying(&self) {
        self.show(Some(report::waiting("looking over the whole motion")));
    }

    fn started(&self, frames: usize) {
        self.show(Some(report::progress(frames)));
    }

    fn passed(&self, _: u32, stats: Option<&Stats>) -> ControlFlow<()> {
        let bar = self.bar();
        bar.inc(1);
        match stats.filter(|_| self.args.job.stats).map(|it| bar.suspend(|| self.print(it))) {
            Some(Err(cause)) => ControlFlow::Break(_ = self.failure.set(cause)),
            _ => ControlFlow::Continue(()),
        }
    }

    fn committing(&self) {
        interrupts::put_off();
    }

    fn committed(&self) {
        interrupts::obey();
    }
}
