//! One camera's share of a picture, and what a sheet writes on it.

use std::ops::RangeInclusive;

use glam::{DVec2, DVec3};
use hither_geom::clip2d::TextClipping;
use hither_geom::{DrawingScale, InvalidValue, Rect, ViewportFit};
use hither_mesh::TextAlign;

use crate::{Attributes, CameraChoice, Color, NodeId, Occurrence};

/// One camera's share of the picture.
///
/// Every backend honours the fields down to `overrides`. Those from `backend` on are for sheets.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Viewport {
    /// The camera.
    #[cfg_attr(feature = "serde", serde(default))]
    pub camera: CameraChoice,
    /// In normalised coordinates: the picture is the unit square, with (0, 0) at its bottom left.
    pub area: Rect,
    /// What to do if the camera's window has a shape of its own.
    #[cfg_attr(feature = "serde", serde(default))]
    pub fit: ViewportFit,
    /// The viewport's share of the picture's depth, from 0 at the front to 1 at the back. Where
    /// viewports overlap, the one whose range has the nearer middle is on top; among equals, the
    /// later one.
    #[cfg_attr(feature = "serde", serde(default = "crate::serde_impls::whole_depth"))]
    pub depth_range: RangeInclusive<f64>,
    /// Fills the area first. Without one, whatever lies underneath shows through.
    pub background: Option<Color>,
    /// The true scale, in place of the scene's. The camera must be parallel.
    pub scale: Option<DrawingScale>,
    /// What to centre on. Its radius, unless there is a `scale`, just fits the area.
    pub focus: Option<Anchor>,
    /// Laid over the attributes of the root, in this viewport alone.
    #[cfg_attr(feature = "serde", serde(default))]
    pub attributes: Attributes,
    /// Laid over its overrides likewise.
    #[cfg_attr(feature = "serde", serde(default))]
    pub overrides: Attributes,
    /// What draws it, in place of the sheet's choice.
    pub backend: Option<BackendChoice>,
    /// The shape that is shown of it.
    #[cfg_attr(feature = "serde", serde(default))]
    pub outline: ViewportOutline,
    /// Whether a line goes round that shape. A viewport with a border hides what is under it.
    #[cfg_attr(feature = "serde", serde(default))]
    pub border: bool,
    /// Written under the view. `{scale}` stands for its true scale.
    pub caption: Option<String>,
    /// Where to give the overall width and height of the scene, if the camera is parallel.
    #[cfg_attr(feature = "serde", serde(default))]
    pub dimensions: Vec<DimensionSide>,
    /// Labels and their leader lines.
    #[cfg_attr(feature = "serde", serde(default))]
    pub callouts: Vec<Callout>,
}

impl Viewport {
    /// Shows `camera` in `area`, with no background of its own.
    pub fn new(camera: impl Into<CameraChoice>, area: Rect) -> Self {
        Self {
            camera: camera.into(),
            area,
            fit: ViewportFit::default(),
            depth_range: 0.0..=1.0,
            background: None,
            scale: None,
            focus: None,
            attributes: Attributes::default(),
            overrides: Attributes::default(),
            backend: None,
            outline: ViewportOutline::default(),
            border: false,
            caption: None,
            dimensions: Vec::new(),
            callouts: Vec::new(),
        }
    }

    /// A detail view: a circle with a border, which shows what is round `focus`.
    pub fn detail(camera: impl Into<CameraChoice>, area: Rect, focus: Anchor) -> Self {
        Self {
            focus: Some(focus),
            outline: ViewportOutline::Round,
            border: true,
            ..Self::new(camera, area)
        }
    }

    /// Whether it has anything that only a sheet draws.
    pub fn needs_sheet(&self) -> bool {
        let is_written_on =
            self.caption.is_some() || !self.dimensions.is_empty() || !self.callouts.is_empty();
        is_written_on
            || self.backend.is_some()
            || self.border
            || self.outline == ViewportOutline::Round
    }

    /// Whether it sets any attribute.
    #[doc(hidden)]
    pub fn is_restyled(&self) -> bool {
        [&self.attributes, &self.overrides].iter().any(|&set| *set != Attributes::default())
    }

    /// Its focus, and what its labels point to.
    #[doc(hidden)]
    pub fn anchors(&self) -> impl Iterator<Item = &Anchor> {
        self.callouts.iter().filter_map(|label| label.to.as_ref()).chain(&self.focus)
    }

    /// Its camera's node, and those of its anchors.
    pub(crate) fn occurrences_mut(&mut self) -> impl Iterator<Item = &mut Occurrence> {
        let anchors =
            self.callouts.iter_mut().filter_map(|it| it.to.as_mut()).chain(&mut self.focus);
        anchors.filter_map(|anchor| anchor.node.as_mut()).chain(self.camera.occurrence_mut())
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        self.area.validate("area")?;
        let inside = self.area.min.min_element() >= 0.0 && self.area.max.max_element() <= 1.0;
        InvalidValue::require(inside, "area", "must lie between (0, 0) and (1, 1)")?;
        let (front, back) = (*self.depth_range.start(), *self.depth_range.end());
        let ordered = 0.0 <= front && front <= back && back <= 1.0;
        InvalidValue::require(ordered, "depth_range", "must run upwards, within 0 to 1")?;
        self.background.map_or(Ok(()), |color| color.validate("background"))?;
        self.focus.iter().try_for_each(Anchor::validate)?;
        self.callouts.iter().try_for_each(Callout::validate)
    }
}

/// What draws a viewport of a sheet.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BackendChoice {
    /// A shaded picture.
    ZBuffer,
    /// Strokes.
    #[default]
    Line,
    /// Strokes over a shaded picture.
    Both,
}

/// The shape that is shown of a viewport.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViewportOutline {
    /// All of it.
    #[default]
    Rectangle,
    /// The largest circle in its middle.
    Round,
}

/// The side of a view along which an overall dimension is drawn.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is its name")]
pub enum DimensionSide {
    Above,
    Below,
    Left,
    Right,
}

/// A place that moves with a node.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Anchor {
    /// By default the root.
    pub node: Option<Occurrence>,
    /// In the node's frame. By default it is the middle of the node's box, or else its origin.
    pub point: Option<DVec3>,
    /// That of a circle round it, in the world's units.
    pub radius: Option<f64>,
}

impl Anchor {
    /// The middle of a node.
    pub fn of(node: impl Into<Occurrence>) -> Self {
        Self { node: Some(node.into()), ..Self::default() }
    }

    /// Sets the point.
    #[must_use]
    pub fn at(self, point: impl Into<DVec3>) -> Self {
        Self { point: Some(point.into()), ..self }
    }

    /// Sets the radius.
    #[must_use]
    pub fn within(self, radius: f64) -> Self {
        Self { radius: Some(radius), ..self }
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        self.point.map_or(Ok(()), |point| InvalidValue::point("point", point))?;
        self.radius.map_or(Ok(()), |radius| InvalidValue::positive("radius", radius))
    }
}

impl From<NodeId> for Anchor {
    fn from(node: NodeId) -> Self {
        Self::of(node)
    }
}

/// A label on a viewport, with clear space round it.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Callout {
    /// It may have several lines.
    pub text: String,
    /// What its leader line goes to. An anchor with a radius is ringed.
    pub to: Option<Anchor>,
    /// Where its middle is, from (0, 0) at the viewport's bottom left to (1, 1). By default, labels
    /// stand in a column on each side of the scene.
    pub at: Option<DVec2>,
    /// How its lines are ranged.
    #[cfg_attr(feature = "serde", serde(default))]
    pub align: TextAlign,
    /// Its em, in the units of line widths.
    #[cfg_attr(feature = "serde", serde(default = "crate::serde_impls::label_size"))]
    pub size: f64,
    /// By default black or white, whichever stands out.
    pub color: Option<Color>,
    /// What is kept where an inset or the edge of the page cuts it.
    #[cfg_attr(feature = "serde", serde(default = "crate::serde_impls::by_character"))]
    pub clipping: TextClipping,
}

impl Callout {
    /// The size of labels, captions and figures.
    pub const SIZE: f64 = 14.0;

    /// A note, with no leader line.
    pub fn new(text: impl Into<String>) -> Self {
        let (text, align, clipping) = (text.into(), TextAlign::Left, TextClipping::Character);
        Self { text, to: None, at: None, align, size: Self::SIZE, color: None, clipping }
    }

    /// Sets what it points to.
    #[must_use]
    pub fn to(self, anchor: impl Into<Anchor>) -> Self {
        Self { to: Some(anchor.into()), ..self }
    }

    /// Sets its place.
    #[must_use]
    pub fn at(self, place: impl Into<DVec2>) -> Self {
        Self { at: Some(place.into()), ..self }
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        let is_near = self.at.is_none_or(|at| at.abs().cmple(DVec2::splat(100.0)).all());
        InvalidValue::require(is_near, "at", "must be within 100 viewports of this one")?;
        let is_legible = (1.0..=10_000.0).contains(&self.size);
        InvalidValue::require(is_legible, "size", "must be from 1 to 10000")?;
        self.color.map_or(Ok(()), |color| color.validate("color"))?;
        self.to.iter().try_for_each(Anchor::validate)
    }
}
