//! The flags that say how one picture is made.

use std::path::PathBuf;

use clap::Args;
use hither::glam::DVec3;
use hither::{Color, DrawingScale, LengthUnit, Paper, Plane, Samples, SimdLevel};

use super::values;
use super::words::{
    AngleName, EdgeName, HiddenName, ProjectionName, ToneMapName, UpName, ViewName,
};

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
    #[arg(long, value_name = "DEGREES", value_parser = values::number, allow_negative_numbers = true)]
    pub azimuth: Option<f64>,
    /// Frame it from this far above the horizon
    #[arg(long, value_name = "DEGREES", value_parser = values::number, allow_negative_numbers = true)]
    pub elevation: Option<f64>,
    /// Frame it with this projection [default: that of --view, otherwise perspective]
    #[arg(long, value_enum)]
    pub projection: Option<ProjectionName>,
    /// Draw only what is on these layers; `default` has what is on none [default: the camera's]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub layers: Vec<String>,
    /// The axis that views keep upright [default: the scene's]
    #[arg(long, value_enum, ignore_case = true)]
    pub up: Option<UpName>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Shading")]
pub(crate) struct Look {
    /// A CSS colour name, #rrggbb, #rrggbbaa or `transparent` [default: the scene's]
    #[arg(long, value_name = "COLOR", value_parser = values::color)]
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
    #[arg(long, value_name = "STOPS", value_parser = values::stops, allow_negative_numbers = true)]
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
    /// What the line backend does with hidden lines [default: the scene's, or remove]
    #[arg(long, value_enum)]
    pub hidden: Option<HiddenName>,
    /// Which edges to draw [default: every kind but `all`]
    #[arg(long, value_enum, value_name = "KINDS", value_delimiter = ',')]
    pub edges: Vec<EdgeName>,
    /// The angle between faces above which their edge is a crease
    #[arg(long, value_name = "DEGREES", default_value_t = 30.0, value_parser = values::crease)]
    pub crease: f64,
    /// The width of lines, in pixels [default: the scene's, or 1.5]
    #[arg(long, value_name = "PIXELS", value_parser = values::width)]
    pub line_width: Option<f32>,
    /// The colour of lines [default: the scene's, or black or white]
    #[arg(long, value_name = "COLOR", value_parser = values::color)]
    pub line_color: Option<Color>,
    /// Draw the edges over a shaded picture too
    #[arg(long)]
    pub show_edges: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Sections and exploded views")]
pub(crate) struct Cutting {
    /// Keep the points p with n . p <= D, in the world; may be repeated
    #[arg(long, value_name = "NX,NY,NZ,D", value_parser = values::plane, allow_hyphen_values = true)]
    pub section: Vec<Plane>,
    /// Remove what the planes of --section would keep
    #[arg(long, requires = "section")]
    pub cut_away: bool,
    /// The colour of the caps that close the cuts [default: each part's own]
    #[arg(long, value_name = "COLOR", value_parser = values::color)]
    pub cap_color: Option<Color>,
    /// Move each part from its assembly's centre by this many times its distance; 0 assembles
    #[arg(long, value_name = "FACTOR", value_parser = values::factor)]
    pub explode: Option<f64>,
    /// Move parts only along this direction
    #[arg(long, value_name = "X,Y,Z", requires = "explode", value_parser = values::direction, allow_hyphen_values = true)]
    pub explode_axis: Option<DVec3>,
    /// Take only this many levels of assemblies apart [default: all]
    #[arg(long, value_name = "LEVELS", requires = "explode")]
    pub explode_depth: Option<u32>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Sheets")]
pub(crate) struct Page {
    /// Draw front, top, side and isometric views with overall dimensions, in this angle of projection
    #[arg(long, value_enum, value_name = "ANGLE", num_args = 0..=1, require_equals = true, default_missing_value = "third",
        conflicts_with_all = ["camera", "view", "azimuth", "elevation", "projection"])]
    pub sheet: Option<AngleName>,
    /// A0 to A5, letter, legal or tabloid, with -portrait if wanted, or a size such as 300x200mm
    #[arg(long, value_name = "SIZE", value_parser = values::measure::<Paper>)]
    pub paper: Option<Paper>,
    /// What 1 stands for in the scene: mm, cm, m, in or ft [default: the scene's, or mm]
    #[arg(long, value_name = "UNIT", value_parser = values::measure::<LengthUnit>)]
    pub units: Option<LengthUnit>,
    /// The true scale of parallel views, such as 1:2
    #[arg(long, value_name = "DRAWN:REAL", value_parser = values::scale)]
    pub scale: Option<DrawingScale>,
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
