//! The flags that say what to read, and how much of it.

use std::path::PathBuf;

use clap::Args;
use hither::Limits;

use super::values::{self, Package};

#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct Input {
    /// A .ron, .gltf, .glb, .obj, .stl, .ply or .urdf file
    #[arg(help_heading = None::<&str>)]
    pub scene: PathBuf,
    /// Which of a glTF file's scenes to read [default: the one that it names]
    #[arg(long = "scene", value_name = "NAME|INDEX")]
    pub gltf_scene: Option<String>,
    /// Leave out the lights of glTF files, those that a scene includes too
    #[arg(long)]
    pub no_model_lights: bool,
    /// Read nothing outside this folder
    #[arg(long, value_name = "DIR")]
    pub root: Option<PathBuf>,
    /// The folder of a URDF's package://NAME; may be repeated [default: in ROS_PACKAGE_PATH, or near the file]
    #[arg(long, value_name = "NAME=DIR", value_parser = values::package)]
    pub package: Vec<Package>,
    /// The deepest nesting of nodes in a RON file
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting)]
    pub max_nesting: u64,
    /// The most nodes, after instancing
    #[arg(long, value_name = "N", default_value_t = Limits::default().occurrences)]
    pub max_occurrences: u64,
    /// The most nodes or tracks that copying may store: by `copy`, `explode`, `play`, viewports or a GLB
    #[arg(long, value_name = "N", default_value_t = Limits::default().copies)]
    pub max_copies: u64,
    /// The most stored triangles, generated shapes included
    #[arg(long, value_name = "N", default_value_t = Limits::default().triangles)]
    pub max_triangles: u64,
    /// The longest side of a picture or texture, in pixels
    #[arg(long, value_name = "N", default_value_t = Limits::default().picture_side)]
    pub max_side: u64,
}
