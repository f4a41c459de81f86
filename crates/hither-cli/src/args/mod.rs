//! The command line, as it is typed.

mod data;
mod examples;
mod input;
mod request;
#[cfg(feature = "viewer")]
mod view;

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, Parser, Subcommand, value_parser};
use clap_complete::Shell;
use hither::internal::Topic::{Camera, Frames, General, Lines, Pose, Sections, Shading, Sheets};
use hither::internal::{either, number};
use hither::{Format, Outputs, Request, Up};

use data::DataFiles;
pub(crate) use input::Input;
use request::{Flags, topics};
#[cfg(feature = "viewer")]
pub(crate) use view::View;

/// Draws scenes and models as shaded pictures or line drawings, on the CPU.
#[derive(Debug, Parser)]
#[command(name = "hither", bin_name = "hither", version, after_help = examples::HITHER)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print how long each stage takes
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 100)]
    pub verbose: u8,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024), display_order = 100)]
    pub threads: Option<u16>,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Write a small commented scene to start from
    #[command(after_help = examples::NEW)]
    New(New),
    /// Draw a scene to a file
    #[command(after_help = examples::RENDER)]
    Render(Render),
    /// Print a scene's nodes, counts, bounds, cameras, joints and animations
    #[command(after_help = examples::INFO)]
    Info(Info),
    /// Print a scene's errors and warnings, and nothing else
    #[command(after_help = examples::CHECK)]
    Check(Input),
    /// Write a scene in another format
    #[command(after_help = examples::CONVERT)]
    Convert(Convert),
    /// Print what a picture shows at one pixel
    #[command(after_help = examples::PICK)]
    Pick(Pick),
    /// Time the drawing of frames in memory
    #[command(after_help = examples::BENCH)]
    Bench(Trial),
    /// Show a scene in a window, and reload it whenever it is saved
    #[cfg(feature = "viewer")]
    #[command(after_help = format!("{}\n{}", crate::controls::table(), examples::VIEW))]
    View(View),
    /// Print a script that makes a shell complete commands and flags
    #[command(after_help = examples::COMPLETIONS)]
    Completions(Completions),
}

#[derive(Debug, Args)]
pub(crate) struct New {
    /// The .ron file to make; one that exists is never overwritten
    #[arg(default_value = "scene.ron")]
    pub file: PathBuf,
}

#[derive(Debug, Args)]
pub(crate) struct Completions {
    /// The shell that will read the script
    #[arg(value_enum)]
    pub shell: Shell,
}

#[derive(Debug, Args)]
pub(crate) struct Render {
    /// A .png, .jpg, .webp, .svg, .pdf or .dxf, numbered if its name holds {frame}; a .gif, .apng or .y4m movie; or - for Y4M on standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// Leave out each frame whose files all exist
    #[arg(long)]
    pub skip_existing: bool,
    /// Draw it again whenever the scene, or a file that it uses, is saved
    #[arg(long, conflicts_with = "skip_existing")]
    pub watch: bool,
    #[command(flatten)]
    pub job: Job,
}

impl Render {
    /// Whether a movie goes to standard output.
    pub(crate) fn is_piped(&self) -> bool {
        self.output.as_os_str() == "-"
    }
}

/// A job that ends in a printed result, and not in files.
#[derive(Debug, Args)]
pub(crate) struct Trial {
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Chooses the backend, as it does for `render`; nothing is written
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub job: Job,
}

impl Trial {
    /// What `render` would draw for the same outputs.
    pub(crate) fn request(&self) -> Request {
        let outputs = Outputs::new(self.output.clone().unwrap_or_default());
        self.job.data.beside(outputs).complete(self.job.request().clone())
    }
}

#[derive(Debug, Args)]
pub(crate) struct Pick {
    #[command(flatten)]
    pub trial: Trial,
    /// The pixel's column, from 0 at the left
    #[arg(value_parser = number, allow_negative_numbers = true, help_heading = None::<&str>)]
    pub x: f64,
    /// The pixel's row, from 0 at the top
    #[arg(value_parser = number, allow_negative_numbers = true, help_heading = None::<&str>)]
    pub y: f64,
}

#[derive(Debug, Args)]
pub(crate) struct Info {
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Print the whole tree, however long
    #[arg(long)]
    pub all: bool,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub pose: Flags<{ topics(&[Pose]) }>,
}

#[derive(Debug, Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    pub input: Input,
    #[arg(value_name = "OUT", help_heading = None::<&str>)]
    #[arg(help = format!("The file to write: {}", either(&extensions(Format::can_write))))]
    pub output: PathBuf,
    /// Turn the scene so that this axis is up, as y is for GLB and OBJ, and z for STL [default: keep its coordinates]
    #[arg(long, value_parser = axis(), ignore_case = true, help_heading = None::<&str>)]
    pub up: Option<Up>,
}

/// Those of some of the scene formats.
pub(crate) fn extensions(is_wanted: fn(Format) -> bool) -> Vec<&'static str> {
    Format::all()
        .filter(|&format| is_wanted(format))
        .flat_map(Format::extensions)
        .copied()
        .collect()
}

fn axis() -> impl TypedValueParser<Value = Up> {
    let words = PossibleValuesParser::new(["y", "z"]);
    words.map(|word| if word.eq_ignore_ascii_case("y") { Up::Y } else { Up::Z })
}

/// What `render`, `pick`, `bench` and `view` share, in the order of the help.
#[derive(Debug, Args)]
pub(crate) struct Job {
    #[command(flatten)]
    flags: Flags<{ topics(&[General]) }>,
    /// Print what each stage visited, culled, clipped and drew
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    _picture: Flags<{ topics(&[Camera, Shading, Lines, Sections, Sheets]) }>,
    #[command(flatten)]
    pub data: DataFiles,
    #[command(flatten)]
    _motion: Flags<{ topics(&[Pose, Frames]) }>,
    #[command(flatten)]
    pub input: Input,
}

impl Job {
    pub(crate) fn request(&self) -> &Request {
        &self.flags.0
    }
}
