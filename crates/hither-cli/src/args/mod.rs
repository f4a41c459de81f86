//! The command line, as it is typed.

mod examples;
mod input;
mod motion;
mod picture;
mod values;
#[cfg(feature = "viewer")]
mod view;
mod words;

use std::path::PathBuf;

use clap::{ArgAction, Args, Parser, Subcommand, value_parser};
use clap_complete::Shell;
use hither::{Paper, RenderOptions, Size};

pub(crate) use input::Input;
pub(crate) use motion::Pose;
pub(crate) use picture::{Cutting, DataFiles, Look, Page, Viewpoint};
pub(crate) use values::NamedJoint;
#[cfg(feature = "viewer")]
pub(crate) use view::View;
pub(crate) use words::ProjectionName;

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

#[derive(Debug, Args)]
pub(crate) struct Pick {
    #[command(flatten)]
    pub trial: Trial,
    /// The pixel's column, from 0 at the left
    #[arg(value_parser = values::number, allow_negative_numbers = true, help_heading = None::<&str>)]
    pub x: f64,
    /// The pixel's row, from 0 at the top
    #[arg(value_parser = values::number, allow_negative_numbers = true, help_heading = None::<&str>)]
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
    pub pose: Pose,
}

#[derive(Debug, Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    pub input: Input,
    /// The file to write: .ron, .glb, .obj or .stl
    #[arg(value_name = "OUT", help_heading = None::<&str>)]
    pub output: PathBuf,
    /// Turn the scene so that this axis is up, as y is for GLB and OBJ, and z for STL [default: keep its coordinates]
    #[arg(long, value_enum, ignore_case = true, help_heading = None::<&str>)]
    pub up: Option<words::UpName>,
}

/// What `render`, `pick`, `bench` and `view` share.
#[derive(Debug, Args)]
pub(crate) struct Job {
    /// The picture's width and height in pixels [default: 1280x720, or 4 for each millimetre of paper]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    size: Option<Size>,
    /// What draws; `both` lays lines over a shaded picture [default: line for .svg, .pdf, .dxf and sheets, otherwise zbuffer]
    #[arg(long, value_enum)]
    pub backend: Option<words::BackendName>,
    /// Print what each stage visited, culled, clipped and drew
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub camera: Viewpoint,
    #[command(flatten)]
    pub look: Look,
    #[command(flatten)]
    pub lines: picture::Lines,
    #[command(flatten)]
    pub cutting: Cutting,
    #[command(flatten)]
    pub page: Page,
    #[command(flatten)]
    pub data: DataFiles,
    #[command(flatten)]
    pub pose: Pose,
    #[command(flatten)]
    pub frames: motion::Frames,
    #[command(flatten)]
    pub input: Input,
}

impl Job {
    /// That of `--size`, or else the one that suits the paper.
    pub(crate) fn size(&self, paper: Option<Paper>) -> Size {
        self.size.or(paper.map(Paper::pixels)).unwrap_or(RenderOptions::default().size)
    }
}
