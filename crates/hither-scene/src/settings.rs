//! What belongs to a scene as a whole.

use std::ops::RangeInclusive;

use hither_geom::{Camera, Fit, Framing, InvalidValue, Rect, Up, View};

use crate::{Color, Limits, NodeId, Occurrence};

/// What belongs to a scene as a whole.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// What shows where nothing is drawn. It may be transparent. White by default.
    pub background: Color,
    /// The axis that views keep upright.
    pub up: Up,
    /// Scales all light by two to this power. Unlit colours and the background are left as typed.
    pub exposure: f32,
    /// What becomes of light too bright for the picture.
    pub tone_map: ToneMap,
    /// Whether directional and spot lights cast shadows.
    pub shadows: bool,
    /// Whether creases and corners are darkened.
    pub ambient_occlusion: bool,
    /// The camera that fills the picture when there are no viewports.
    pub camera: CameraChoice,
    /// Cameras that share the picture.
    pub viewports: Vec<Viewport>,
    /// How large the scene and its pictures may be.
    pub limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            background: Color::WHITE,
            up: Up::Y,
            exposure: 0.0,
            tone_map: ToneMap::default(),
            shadows: false,
            ambient_occlusion: false,
            camera: CameraChoice::First,
            viewports: Vec::new(),
            limits: Limits::default(),
        }
    }
}

/// Which camera to look through.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum CameraChoice {
    /// The first in the graph. A scene with none is framed.
    #[default]
    First,
    /// That of a node.
    Node(Occurrence),
    /// One that belongs to no node and stands at the world's origin: a [`Framing`], or a
    /// [`View`] in world coordinates.
    Free(Camera),
}

impl From<NodeId> for CameraChoice {
    fn from(node: NodeId) -> Self {
        Self::Node(node.into())
    }
}

impl From<Occurrence> for CameraChoice {
    fn from(occurrence: Occurrence) -> Self {
        Self::Node(occurrence)
    }
}

impl From<Framing> for CameraChoice {
    fn from(framing: Framing) -> Self {
        Self::Free(framing.into())
    }
}

impl From<View> for CameraChoice {
    fn from(view: View) -> Self {
        Self::Free(view.into())
    }
}

/// How light is brought into the range of a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ToneMap {
    /// Each channel is cut off at 1, and is exact below that.
    #[default]
    Clamp,
    /// Khronos PBR Neutral: base colours stay true, and highlights fade to white.
    Neutral,
    /// Each channel becomes `c / (1 + c)`.
    Reinhard,
    /// A film-like curve with deeper shadows, after ACES.
    Filmic,
}

/// One camera's share of the picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Viewport {
    /// The camera.
    pub camera: CameraChoice,
    /// In normalised coordinates: the picture is the unit square, with (0, 0) at its bottom left.
    pub area: Rect,
    /// What to do if the camera's window has a shape of its own.
    pub fit: Fit,
    /// The viewport's share of the picture's depth, from 0 at the front to 1 at the back. Where
    /// viewports overlap, the one whose range has the nearer middle is on top; among equals, the
    /// later one.
    pub depth_range: RangeInclusive<f64>,
    /// Fills the area first. Without one, whatever lies underneath shows through.
    pub background: Option<Color>,
}

impl Viewport {
    /// Shows `camera` in `area`, with no background of its own.
    pub fn new(camera: impl Into<CameraChoice>, area: Rect) -> Self {
        let camera = camera.into();
        Self { camera, area, fit: Fit::default(), depth_range: 0.0..=1.0, background: None }
    }

    /// Refuses an area that is empty or leaves the picture, and a depth range outside 0 to 1.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        self.area.validate("area")?;
        let inside = self.area.min.min_element() >= 0.0 && self.area.max.max_element() <= 1.0;
        InvalidValue::require(inside, "area", "must lie between (0, 0) and (1, 1)")?;
        let (front, back) = (*self.depth_range.start(), *self.depth_range.end());
        let ordered = 0.0 <= front && front <= back && back <= 1.0;
        InvalidValue::require(ordered, "depth_range", "must run upwards, within 0 to 1")
    }
}
