//! What to draw: the one list of options, from which every front end works.

mod flag;
mod joints;
#[cfg(feature = "serde")]
mod serde_impls;
mod values;
mod words;

use std::ops::Range;

use glam::DVec3;
use hither_geom::{DrawingScale, Framing, LengthUnit, Paper, Projection, Size, Up};
use hither_render::{RenderOptions, Turntable};
use hither_scene::{BackendChoice, Color, EdgeKind, HiddenLines, Repeat, Settings, ToneMap};
use hither_sheet::ProjectionAngle;
use hither_zbuffer::PixelChannels;

use crate::{Samples, SimdLevel};
pub use flag::{Arity, Flag, Hyphens, Topic, Usage};
use flag::{Field, request};
pub use joints::{JointNumbers, NamedJoint};
pub(crate) use joints::{degrees, rounded};
pub use values::number;
use values::{Grammar, Within};
pub use words::Word;

/// The options that frame the scene, where `camera` and `sheet` choose cameras in other ways.
const FRAMING: &[&str] = &["view", "azimuth", "elevation", "projection"];

// A row is a field, its help, the grammar of its values, and how it is typed. It also becomes a
// flag of the command and a name for `Request::set`. Its effect belongs in `session/`.
request! {
    General {
        /// The picture's width and height in pixels
        /// [default: 1280x720, or 4 for each millimetre of paper]
        size: Option<Size> = values::SIZE, Usage::one("WxH");
        /// What draws; `both` lays lines over a shaded picture
        /// [default: line for .svg, .pdf, .dxf and sheets, otherwise zbuffer]
        backend: Option<BackendChoice> = words::BACKENDS, Usage::one("BACKEND");
    }
    Camera {
        /// The name or path of a camera in the scene [default: the first]
        camera: Option<String> = values::NAME, Usage::one("NAME").excluding(FRAMING);
        /// Frame the whole scene in a named view
        view: Option<Framing> = words::VIEWS, Usage::one("VIEW");
        /// Frame it from this far round, from the front towards the right
        azimuth: Option<f64> = Within::ANY, Usage::one("DEGREES").signed();
        /// Frame it from this far above the horizon
        elevation: Option<f64> = Within::ANY, Usage::one("DEGREES").signed();
        /// Frame it with this projection [default: that of --view, otherwise perspective]
        projection: Option<Projection> = words::PROJECTIONS, Usage::one("PROJECTION");
        /// Draw only what is on these layers; `default` has what is on none [default: the camera's]
        layers: Vec<String> = values::NAME, Usage::list("NAMES");
        /// The axis that views keep upright [default: the scene's]
        up: Option<Up> = words::AXES, Usage::one("UP").in_any_case();
    }
    Shading {
        /// A CSS colour name, #rrggbb, #rrggbbaa or `transparent` [default: the scene's]
        background: Option<Color> = values::COLOR, Usage::one("COLOR");
        /// Samples in each pixel: 1, 2, 4, 8 or 16 [default: 4]
        samples: Option<Samples> = values::SAMPLES, Usage::one("N");
        /// Let directional and spot lights cast shadows
        shadows: Option<bool> = words::BOOLS, Usage::optional("BOOL", "true");
        /// Darken creases and corners
        ambient_occlusion: Option<bool> = words::BOOLS, Usage::optional("BOOL", "true").or("ao");
        /// Scale all light by two to this power
        exposure: Option<f64> = Within(-64.0, 64.0), Usage::one("STOPS").signed();
        /// What becomes of light that is too bright
        tone_map: Option<ToneMap> = words::TONE_MAPS, Usage::one("TONE_MAP");
        /// Shade each triangle flat
        flat: bool = words::BOOLS, Usage::SWITCH;
        /// Vector instructions: auto, scalar, or a level such as avx2. The picture is the same
        /// [default: auto]
        simd: Option<SimdLevel> = values::SIMD, Usage::one("LEVEL");
    }
    Lines {
        /// What the line backend does with hidden lines [default: the scene's, or remove]
        hidden: Option<HiddenLines> = words::HIDDEN_LINES, Usage::one("HIDDEN");
        /// Which edges to draw [default: every kind but `all`]
        edges: Vec<EdgeKind> = words::EDGES, Usage::list("KINDS");
        /// The angle between faces above which their edge is a crease [default: 30]
        crease: Option<f64> = Within(0.0, 180.0), Usage::one("DEGREES");
        /// The width of lines, in pixels [default: the scene's, or 1.5]
        line_width: Option<f64> = Within(0.001, 256.0), Usage::one("PIXELS");
        /// The colour of lines [default: the scene's, or black or white]
        line_color: Option<Color> = values::COLOR, Usage::one("COLOR");
        /// Draw the edges over a shaded picture too
        show_edges: bool = words::BOOLS, Usage::SWITCH;
    }
    Sections {
        /// Keep the points p with n . p <= D, in the world; may be repeated
        section: Vec<[f64; 4]> = values::PLANE, Usage::repeated("NX,NY,NZ,D").of_signed_numbers();
        /// Remove what the planes of --section would keep
        cut_away: bool = words::BOOLS, Usage::SWITCH.requiring("section");
        /// The colour of the caps that close the cuts [default: each part's own]
        cap_color: Option<Color> = values::COLOR, Usage::one("COLOR");
        /// Move each part from its assembly's centre by this many times its distance; 0 assembles
        explode: Option<f64> = Within::NOT_NEGATIVE, Usage::one("FACTOR");
        /// Move parts only along this direction
        explode_axis: Option<DVec3> = values::DIRECTION,
            Usage::one("X,Y,Z").of_signed_numbers().requiring("explode");
        /// Take only this many levels of assemblies apart [default: all]
        explode_depth: Option<u32> = values::COUNT, Usage::one("LEVELS").requiring("explode");
    }
    Sheets {
        /// Draw front, top, side and isometric views with overall dimensions, in this angle of
        /// projection
        sheet: Option<ProjectionAngle> = words::ANGLES, Usage::optional("ANGLE", "third")
            .excluding(&["camera", "view", "azimuth", "elevation", "projection"]);
        /// A0 to A5, letter, legal or tabloid, with -portrait if wanted, or a size such as 300x200mm
        paper: Option<Paper> = values::PAPER, Usage::one("SIZE");
        /// What 1 stands for in the scene: mm, cm, m, in or ft [default: the scene's, or mm]
        units: Option<LengthUnit> = values::UNIT, Usage::one("UNIT");
        /// The true scale of parallel views, such as 1:2
        scale: Option<DrawingScale> = values::SCALE, Usage::one("DRAWN:REAL");
    }
    Pose {
        /// The animation to play [default: the first, for --time, or for frames without --turntable]
        animation: Option<String> = values::NAME, Usage::one("NAME|INDEX");
        /// The time of the picture, or of frame 0
        time: Option<f64> = Within::ANY, Usage::one("SECONDS").signed();
        /// What follows the end of the animation [default: once]
        repeat: Option<Repeat> = words::REPEATS, Usage::one("REPEAT");
        /// Set a joint: degrees for a hinge, a length for a slide, ROLL,PITCH,YAW for a ball; may be
        /// repeated
        joint: Vec<NamedJoint> = values::JOINT, Usage::repeated("NAME=VALUE");
    }
    Frames {
        /// Draw frames A up to but not including B [default: all, for a movie or a name with {frame}]
        frames: Option<Range<u32>> = values::FRAMES, Usage::one("A..B");
        /// Frames in a second [default: 30]
        fps: Option<f64> = Within(1e-6, 1e6), Usage::one("N");
        /// Carry the camera round the scene, once in this many seconds
        /// [default: as long as a movie's --frames, or the animation, or 4]
        turntable: Option<Turntable> = values::TURNTABLE, Usage::optional("SECONDS", "true");
    }
    Memory {
        /// The data to keep for each pixel: any of depth, normals and ids. Saving adds those that
        /// its outputs need
        channels: PixelChannels = values::CHANNELS, Usage::one("CHANNELS");
        /// Make a `Drawing`, as an SVG, PDF or DXF needs. Saving decides it by the output's name
        vector: bool = words::BOOLS, Usage::SWITCH;
    }
}

impl Request {
    /// A request that leaves everything to the scene.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets an option from text, as it is typed after its flag. A name may have `-` for `_`. A
    /// switch takes `true` or `false`, and an option that holds a list is added to.
    ///
    /// ```
    /// # use hither::{Framing, Request};
    /// let mut request = Request::new();
    /// request.set("view", "iso")?;
    /// assert_eq!(request.view, Some(Framing::ISOMETRIC));
    /// assert!(request.set("samples", "3").is_err());
    /// # Ok::<(), hither::Error>(())
    /// ```
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), RequestError> {
        let flag = Flag::find(name)?;
        flag.set(self, value).map_err(|problem| flag.refusal(value, &problem))
    }

    /// As [`Request::set`], for a chain of calls.
    pub fn with(mut self, name: &str, value: &str) -> Result<Self, RequestError> {
        self.set(name, value).map(|()| self)
    }

    /// Refuses a value that [`Request::set`] would, and options that do not go together. A
    /// [`Session`](crate::Session) calls it before it draws.
    pub fn validate(&self) -> Result<(), RequestError> {
        let is_given = |name: &str| Flag::named(name).is_some_and(|flag| (flag.is_given)(self));
        for flag in Flag::ALL.iter().filter(|flag| (flag.is_given)(self)) {
            let (name, Usage { excludes, requires, .. }) = (flag.name, flag.usage);
            let refuse = |problem| Err(RequestError::new(format!("`{name}` {problem}")));
            (flag.check)(self).or_else(|problem| refuse(format!("is invalid: {problem}")))?;
            if let Some(rival) = excludes.iter().find(|rival| is_given(rival)) {
                return refuse(format!("cannot be used with `{rival}`"));
            }
            if let Some(needed) = requires.filter(|needed| !is_given(needed)) {
                return refuse(format!("needs `{needed}`"));
            }
        }
        Ok(())
    }

    /// The size of its pictures of a scene with these settings.
    pub fn size_for(&self, settings: &Settings) -> Size {
        let of_paper = self.paper.or(settings.paper).map(Paper::pixels);
        self.size.or(of_paper).unwrap_or_else(|| RenderOptions::default().size)
    }
}

/// An option has a value that it cannot have, or options and outputs do not go together.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RequestError(String);

impl RequestError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}
