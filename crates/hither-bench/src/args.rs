//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use hither::{Samples, SimdLevel};

use crate::workload::Kind;

/// Times Hither beside its peers. Only a release build gives figures worth quoting.
#[derive(Debug, Parser)]
#[command(args_conflicts_with_subcommands = true)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub raster: Raster,
    /// How many threads to work on [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Shaded frames, beside Mesa's llvmpipe (the default)
    Raster(Raster),
    /// Picks by pixel, beside a frame of llvmpipe
    Picks(Picks),
    /// Shaded frames on two threads, beside one
    Threads(Tours),
    /// Hidden-line drawings, beside Blender's Line Art
    Lines(Lines),
    /// From a file to a PNG as a whole process, beside F3D
    Process(Process),
    /// How time and memory grow with triangles, nodes, pixels and what cannot be seen
    Growth,
    /// The child process of `growth`
    #[command(hide = true)]
    Grow { case: usize },
    /// Loading files, beside the usual crate for each format (feature `reader-peers`)
    Readers(Readers),
    /// The child process of `readers --scale`
    #[command(hide = true)]
    Load { file: PathBuf },
}

#[derive(Debug, Args)]
pub(crate) struct Raster {
    /// What to draw [default: all]
    #[arg(value_name = "WORKLOAD")]
    pub workloads: Vec<Kind>,
    /// Samples in each pixel
    #[arg(long, default_value = "1", value_parser = samples())]
    pub samples: Samples,
    /// How many frames to take the median of, spread evenly over the camera's tour
    #[arg(long, value_name = "N", default_value_t = 60)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub frames: u32,
    /// Hither's vector instructions: auto, scalar, avx2 and so on
    #[arg(long, value_name = "LEVEL", default_value = "auto", value_parser = simd)]
    pub simd: SimdLevel,
    /// A model to draw in place of the engine
    #[arg(long, value_name = "PATH")]
    pub model: Option<PathBuf>,
    /// Time Hither alone, and check nothing
    #[arg(long)]
    pub no_peer: bool,
    /// Print what each stage did in the first frame
    #[arg(long)]
    pub stats: bool,
    /// Write each renderer's first picture of each workload into this folder
    #[arg(long, value_name = "DIR")]
    pub save: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Tours {
    /// What to draw [default: all]
    #[arg(value_name = "WORKLOAD")]
    pub workloads: Vec<Kind>,
    /// How many frames to take the median of, spread evenly over the camera's tour
    #[arg(long, value_name = "N", default_value_t = 60)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub frames: u32,
}

#[derive(Debug, Args)]
pub(crate) struct Picks {
    /// What to pick in [default: city and dense]
    #[arg(value_name = "WORKLOAD")]
    pub workloads: Vec<Kind>,
    /// How many frames to pick in, spread evenly over the camera's tour
    #[arg(long, value_name = "N", default_value_t = 12)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub frames: u32,
}

#[derive(Debug, Args)]
pub(crate) struct Lines {
    /// What to draw [default: all three]
    #[arg(value_name = "WORKLOAD")]
    pub workloads: Vec<Drawn>,
    /// How many frames to take the median of, spread evenly over the camera's tour
    #[arg(long, value_name = "N", default_value_t = 20)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub frames: u32,
    /// A model to draw in place of the engine
    #[arg(long, value_name = "PATH")]
    pub model: Option<PathBuf>,
    /// Time Hither alone, and check nothing
    #[arg(long)]
    pub no_peer: bool,
    /// Print what each stage did in the first frame
    #[arg(long)]
    pub stats: bool,
    /// Write each renderer's first drawing of each workload into this folder
    #[arg(long, value_name = "DIR")]
    pub save: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Drawn {
    /// The glTF sample 2CylinderEngine, or the model given
    Engine,
    /// The Stanford bunny
    Bunny,
    /// One closed mesh of 2M triangles
    Dense,
}

#[derive(Debug, Args)]
pub(crate) struct Process {
    /// What to draw [default: the engine and the bunny]
    #[arg(value_name = "MODEL")]
    pub models: Vec<PathBuf>,
    /// How many runs to take the median of
    #[arg(long, value_name = "N", default_value_t = 9)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub runs: u32,
}

#[derive(Debug, Args)]
pub(crate) struct Readers {
    /// What to read [default: all six]
    #[arg(value_name = "FORMAT")]
    pub formats: Vec<Format>,
    /// About how many triangles the model has
    #[arg(long, value_name = "N", default_value_t = 2_000_000)]
    #[arg(value_parser = value_parser!(u32).range(18..=20_000_000))]
    pub triangles: u32,
    /// How many runs to take the median of
    #[arg(long, value_name = "N", default_value_t = 5)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub runs: u32,
    /// Measure Hither's time and peak memory, at that size and at ten times it
    #[arg(long, conflicts_with = "runs")]
    pub scale: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Obj,
    BinaryStl,
    TextStl,
    BinaryPly,
    TextPly,
    Glb,
}

/// The counts that llvmpipe has too.
fn samples() -> impl TypedValueParser<Value = Samples> {
    let counts = PossibleValuesParser::new(["1", "4"]);
    counts.map(|count| if count == "1" { Samples::One } else { Samples::Four })
}

fn simd(text: &str) -> Result<SimdLevel, String> {
    let levels = SimdLevel::available();
    let named = levels.iter().copied().find(|level| level.name() == text);
    let level = named.or_else(|| (text == "auto").then(SimdLevel::default));
    level.ok_or_else(|| format!("this processor has {levels:?}"))
}
