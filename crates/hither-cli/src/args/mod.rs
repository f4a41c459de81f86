//! The command line, as it is typed.

mod values;

use std::ops::Range;
use std::path::PathBuf;

use clap::{ArgAction, Args, Parser, Subcommand, value_parser};
use hither::{Color, Limits, Samples, SimdLevel, Size};

pub(crate) use values::{
    BackendName, EdgeName, Hidden, JointValue, ProjectionName, ToneMapName, ViewName,
};

/// Draws scenes and models as shaded pictures or line drawings, on the CPU.
#[derive(Debug, Parser)]
#[command(
    name = "hither",
    version,
    after_help = "\
Examples:
  hither render scenes/robot-arm.ron -o arm.png
  hither render engine.glb --view iso -o engine.svg
  hither info engine.glb"
)]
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
    /// Draw a scene to a file
    Render(Render),
    /// Print a scene's nodes, counts, bounds, cameras and animations
    Info(Info),
    /// Print a scene's errors and warnings, and nothing else
    Check(Input),
    /// Write a scene in another format
    Convert(Convert),
    /// Time the drawing of frames in memory
    Bench(Bench),
}

#[derive(Debug, Args)]
pub(crate) struct Render {
    /// The file to write: .png, .jpg, .webp or .svg
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Debug, Args)]
pub(crate) struct Bench {
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Only picks the backend, as it would for `render`; nothing is written
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub job: Job,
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
    #[arg(value_name = "OUT")]
    pub output: PathBuf,
}

/// What `render` and `bench` share.
#[derive(Debug, Args)]
pub(crate) struct Job {
    /// The picture's width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = values::size)]
    pub size: Size,
    /// What draws [default: line for .svg, otherwise zbuffer]
    #[arg(long, value_enum)]
    pub backend: Option<BackendName>,
    /// Print what each stage visited, culled, clipped and drew
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub camera: Viewpoint,
    #[command(flatten)]
    pub look: Look,
    #[command(flatten)]
    pub lines: Lines,
    #[command(flatten)]
    pub data: DataFiles,
    #[command(flatten)]
    pub pose: Pose,
    /// Draw frames A up to but not including B; each output's name must hold {frame}
    #[arg(long, value_name = "A..B", value_parser = values::frames, help_heading = "Pose")]
    pub frames: Option<Range<u32>>,
    /// Frames in a second of the animation
    #[arg(long, value_name = "N", default_value_t = 30.0, value_parser = values::positive, help_heading = "Pose")]
    pub fps: f64,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct Input {
    /// A .ron, .gltf, .glb, .obj, .stl or .ply file
    #[arg(help_heading = None::<&str>)]
    pub scene: PathBuf,
    /// Read nothing outside this folder
    #[arg(long, value_name = "DIR")]
    pub root: Option<PathBuf>,
    /// The deepest nesting of nodes in a RON file
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting)]
    pub max_nesting: u64,
    /// The most nodes, after instancing
    #[arg(long, value_name = "N", default_value_t = Limits::default().occurrences)]
    pub max_occurrences: u64,
    /// The most stored triangles
    #[arg(long, value_name = "N", default_value_t = Limits::default().triangles)]
    pub max_triangles: u64,
    /// The longest side of a picture or texture, in pixels
    #[arg(long, value_name = "N", default_value_t = Limits::default().picture_side)]
    pub max_side: u64,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Pose")]
pub(crate) struct Pose {
    /// The animation to play [default: the first, if a time or frames are given]
    #[arg(long, value_name = "NAME|INDEX")]
    pub animation: Option<String>,
    /// The time in the animation, in seconds
    #[arg(long, value_name = "T", value_parser = values::finite, allow_negative_numbers = true)]
    pub time: Option<f64>,
    /// Set a joint, in degrees for a hinge; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::joint)]
    pub joint: Vec<JointValue>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Camera")]
pub(crate) struct Viewpoint {
    /// The name or path of a camera in the scene [default: the first]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["view", "azimuth", "elevation", "projection"])]
    pub camera: Option<String>,
    /// Frame the whole scene in a named view
    #[arg(long, value_enum)]
    pub view: Option<ViewName>,
    /// Frame it from this far round, from the front towards the right
    #[arg(long, value_name = "DEGREES", value_parser = values::finite, allow_negative_numbers = true)]
    pub azimuth: Option<f64>,
    /// Frame it from this far above the horizon
    #[arg(long, value_name = "DEGREES", value_parser = values::finite, allow_negative_numbers = true)]
    pub elevation: Option<f64>,
    /// Frame it with this projection [default: that of --view, otherwise perspective]
    #[arg(long, value_enum)]
    pub projection: Option<ProjectionName>,
    /// The axis that views keep upright [default: the scene's]
    #[arg(long, value_enum, ignore_case = true)]
    pub up: Option<values::UpName>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Shading")]
pub(crate) struct Look {
    /// A CSS colour name, #rrggbb, #rrggbbaa or `transparent` [default: the scene's]
    #[arg(long, value_name = "COLOR")]
    pub background: Option<Color>,
    /// Samples in each pixel: 1, 2, 4, 8 or 16
    #[arg(long, value_name = "N", default_value = "4", value_parser = values::samples)]
    pub samples: Samples,
    /// Let directional and spot lights cast shadows
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub shadows: Option<bool>,
    /// Darken creases and corners
    #[arg(long, visible_alias = "ao", value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub ambient_occlusion: Option<bool>,
    /// Scale all light by two to this power
    #[arg(long, value_name = "STOPS", value_parser = values::finite, allow_negative_numbers = true)]
    pub exposure: Option<f64>,
    /// What becomes of light that is too bright
    #[arg(long, value_enum)]
    pub tone_map: Option<ToneMapName>,
    /// Shade each triangle flat
    #[arg(long)]
    pub flat: bool,
    /// Vector instructions: auto, scalar, or a level such as avx2. The picture is the same
    #[arg(long, value_name = "LEVEL", default_value = "auto", value_parser = values::simd)]
    pub simd: SimdLevel,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Lines")]
pub(crate) struct Lines {
    /// What the line backend does with hidden lines
    #[arg(long, value_enum, default_value = "show")]
    pub hidden: Hidden,
    /// Which edges to draw [default: silhouette,crease,boundary]
    #[arg(long, value_enum, value_name = "KINDS", value_delimiter = ',')]
    pub edges: Vec<EdgeName>,
    /// The angle between faces above which their edge is a crease
    #[arg(long, value_name = "DEGREES", default_value_t = 30.0, value_parser = values::crease)]
    pub crease: f64,
    /// Draw the edges over a shaded picture too
    #[arg(long)]
    pub show_edges: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Data (.npy for the values, .png to look at)")]
pub(crate) struct DataFiles {
    /// Each pixel's distance along the view axis
    #[arg(long, value_name = "FILE")]
    pub depth: Option<PathBuf>,
    /// Each pixel's normal, in the camera's frame
    #[arg(long, value_name = "FILE")]
    pub normals: Option<PathBuf>,
    /// Each pixel's occurrence; a .json file beside it maps ids to paths
    #[arg(long, value_name = "FILE")]
    pub ids: Option<PathBuf>,
    /// Each visible occurrence's box, and the camera's intrinsics and pose
    #[arg(long, value_name = "FILE.json")]
    pub labels: Option<PathBuf>,
}
