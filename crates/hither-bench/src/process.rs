//! `hither-bench process`: from a file to a PNG as a whole process, beside F3D.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::args::Process;
use crate::report::{Table, machine, mebibytes, milliseconds};
use crate::timing::Timings;
use crate::workload::{BUNNY, ENGINE, sample};

const SIZE: (u32, u32) = (1280, 720);

pub(crate) fn run(args: &Process) -> Result<()> {
    let hither = std::env::current_exe()?.with_file_name("hither");
    ensure!(hither.is_file(), "build the command first, with `cargo build --release --workspace`");
    let (display, folder) = (Display::start()?, tempfile::tempdir()?);
    let picture = folder.path().join("picture.png");
    let samples = [ENGINE, BUNNY].map(sample);

    let mut table =
        Table::new(&["Model", "Hither", "F3D", "Ratio", "Our peak", "Its peak", "Share"]);
    for model in if args.models.is_empty() { &samples[..] } else { &args.models } {
        let (mut ours, mut theirs) = (Runner::new(&hither), Runner::new("f3d".as_ref()));
        ours.command.arg("render").arg(model).arg("-o").arg(&picture);
        theirs.command.arg(model).arg("--output").arg(&picture).env("DISPLAY", &display.name);
        theirs.command.arg(format!("--resolution={},{}", SIZE.0, SIZE.1));
        // The first run of each reads the program from the disk and fills Mesa's cache of shaders.
        for runner in [&mut ours, &mut theirs] {
            runner.run(&picture)?;
            runner.timings = Timings::default();
        }
        for _ in 0..args.runs {
            ours.run(&picture)?;
            theirs.run(&picture)?;
        }
        let [our_time, their_time] = [&ours, &theirs].map(|runner| runner.timings.median());
        table.push(vec![
            model.file_stem().unwrap_or_default().display().to_string(),
            milliseconds(our_time),
            milliseconds(their_time),
            format!("{:.1}x", their_time.div_duration_f64(our_time)),
            mebibytes(ours.peak),
            mebibytes(theirs.peak),
            format!("{}%", 100 * ours.peak / theirs.peak),
        ]);
    }
    println!("{table}\n{}; each with its defaults, the median of {} runs.", machine(), args.runs);
    Ok(())
}

/// A program under GNU time, which reports its peak memory.
struct Runner {
    command: Command,
    timings: Timings,
    /// In bytes, in the latest run.
    peak: u64,
}

impl Runner {
    fn new(program: &Path) -> Self {
        let mut command = Command::new("time");
        command.arg("--format=%M").arg(program);
        Self { command, timings: Timings::default(), peak: 0 }
    }

    /// Fails unless it writes a picture that is of the right size and not blank.
    fn run(&mut self, picture: &Path) -> Result<()> {
        let Self { command, timings, peak } = self;
        let output = timings.record(|| command.output().context("cannot run GNU time"))?;
        let report = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "{command:?} failed: {report}");
        *peak = 1024 * report.lines().last().unwrap_or_default().parse::<u64>()?;

        let drawn = image::open(picture)?.into_rgb8();
        let is_blank = drawn.pixels().all(|pixel| pixel == drawn.get_pixel(0, 0));
        ensure!(drawn.dimensions() == SIZE && !is_blank, "{command:?} did not draw the model");
        Ok(std::fs::remove_file(picture)?)
    }
}

/// An X server, which is running already when F3D is timed.
struct Display {
    server: Child,
    name: String,
}

impl Display {
    fn start() -> Result<Self> {
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-nolisten", "tcp"]).stdout(Stdio::piped());
        let mut display =
            Self { server: command.spawn().context("cannot run Xvfb")?, name: ":".into() };
        let output = display.server.stdout.take().context("Xvfb has no output")?;
        display.name += &BufReader::new(output).lines().next().context("Xvfb did not start")??;
        Ok(display)
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
