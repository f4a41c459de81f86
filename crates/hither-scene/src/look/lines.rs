//! How a line drawing draws each kind of line.

use hither_geom::InvalidValue;

use crate::Color;

/// In pixels.
pub(super) const WIDEST_STROKE: f32 = 256.0;

pub(super) fn validate_width(field: &'static str, width: f32) -> Result<(), InvalidValue> {
    let problem = format_args!("must be from 0 to {WIDEST_STROKE} pixels, but is {width}");
    InvalidValue::require((0.0..=WIDEST_STROKE).contains(&width), field, problem)
}

/// A reason to draw an edge.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeKind {
    /// One of its faces is towards the viewer and the other away.
    Silhouette,
    /// Its faces meet at more than the crease angle, or more than two meet.
    Crease,
    /// It has one face only.
    Boundary,
    /// Two solids cut through each other there.
    Intersection,
    /// The faces of one object differ there in colour or material.
    Material,
    /// The mesh marks it as a feature. Asking for creases asks for these too.
    Marked,
    /// It is a side of a face. The diagonals within a face never are.
    All,
}

/// What becomes of the parts of lines that something hides.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("HLR", "hidden line removal"))]
pub enum HiddenLines {
    /// They are left out.
    #[default]
    Remove,
    /// They are thin and dashed.
    Dash,
    /// They are in another colour.
    Highlight,
    /// They are like the rest, and no visibility is worked out: a wireframe.
    Show,
}

/// The lengths, in pixels, for which a pen is down and up in turn. Its round ends add to them, so a
/// length of zero is a dot. The default is solid.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(alias("line style", "stipple"))]
pub struct Dash {
    lengths: [f32; Self::MOST],
    count: u8,
}

impl Dash {
    /// No gaps.
    pub const SOLID: Self = Self { lengths: [0.0; Self::MOST], count: 0 };

    /// Enough for a dash and two dots.
    pub const MOST: usize = 6;

    /// The shortest pattern, in pixels. It bounds the dashes on a line.
    const SHORTEST: f32 = 0.5;

    /// Takes up to three pairs of a dash and a gap. With none it is solid.
    pub fn new(lengths: &[f32]) -> Result<Self, InvalidValue> {
        let paired = lengths.len() <= Self::MOST && lengths.len().is_multiple_of(2);
        InvalidValue::require(paired, "dash", "must be up to three pairs of a dash and a gap")?;
        let whole: f32 = lengths.iter().sum();
        let sound =
            lengths.iter().all(|&it| it >= 0.0) && (Self::SHORTEST..f32::MAX).contains(&whole);
        let problem = "must have no negative length, and be at least half a pixel in all";
        InvalidValue::require(sound || lengths.is_empty(), "dash", problem)?;
        let mut dash = Self { count: lengths.len() as u8, ..Self::SOLID };
        dash.lengths[..lengths.len()].copy_from_slice(lengths);
        Ok(dash)
    }

    /// Down, up, down and so on. Empty if it is solid.
    pub fn lengths(&self) -> &[f32] {
        &self.lengths[..self.count.into()]
    }
}

/// What is different about one kind of line.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Pen {
    /// In place of the line colour.
    pub color: Option<Color>,
    /// In place of the line width, in pixels. Zero leaves the lines out.
    pub width: Option<f32>,
    /// In place of the line dash.
    pub dash: Option<Dash>,
}

impl Pen {
    /// Sets the colour.
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        Self { color: Some(color), ..self }
    }

    /// Sets the width.
    #[must_use]
    pub fn with_width(self, width: f32) -> Self {
        Self { width: Some(width), ..self }
    }

    /// Sets the dash.
    #[must_use]
    pub fn with_dash(self, dash: Dash) -> Self {
        Self { dash: Some(dash), ..self }
    }

    fn validate(&self) -> Result<(), InvalidValue> {
        self.color.map_or(Ok(()), |color| color.validate("color"))?;
        self.width.map_or(Ok(()), |width| validate_width("width", width))
    }
}

/// A pen for each kind of line. An edge of several kinds takes the first that was asked for.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Pens {
    /// For [`EdgeKind::Boundary`].
    pub boundary: Pen,
    /// For [`EdgeKind::Silhouette`].
    pub silhouette: Pen,
    /// For [`EdgeKind::Crease`].
    pub crease: Pen,
    /// For [`EdgeKind::Marked`].
    pub marked: Pen,
    /// For [`EdgeKind::Material`].
    pub material: Pen,
    /// For the other sides of faces: [`EdgeKind::All`].
    pub facet: Pen,
    /// For [`EdgeKind::Intersection`].
    pub intersection: Pen,
    /// For the segments of meshes that belong to no face.
    pub curve: Pen,
    /// For the hidden parts of all of those.
    pub hidden: Pen,
    /// For the hatching of caps.
    pub hatch: Pen,
    /// Radians counter-clockwise from the picture's right. By default parts take turns at 45
    /// degrees either way.
    pub hatch_angle: Option<f64>,
    /// Pixels from one line of hatching to the next, at least 1; 8 by default.
    pub hatch_spacing: Option<f64>,
}

impl Pens {
    /// The pen for a kind of edge.
    pub fn of(&self, kind: EdgeKind) -> &Pen {
        match kind {
            EdgeKind::Silhouette => &self.silhouette,
            EdgeKind::Crease => &self.crease,
            EdgeKind::Boundary => &self.boundary,
            EdgeKind::Intersection => &self.intersection,
            EdgeKind::Material => &self.material,
            EdgeKind::Marked => &self.marked,
            EdgeKind::All => &self.facet,
        }
    }

    pub(super) fn validate(&self) -> Result<(), InvalidValue> {
        let Self { boundary, silhouette, crease, marked, material, facet, intersection, .. } = self;
        let edges = [boundary, silhouette, crease, marked, material, facet, intersection];
        let others = [&self.curve, &self.hidden, &self.hatch];
        edges.into_iter().chain(others).try_for_each(Pen::validate)?;
        self.hatch_angle.map_or(Ok(()), |angle| InvalidValue::finite("hatch_angle", angle))?;
        let apart = self.hatch_spacing.is_none_or(|it| (1.0..f64::INFINITY).contains(&it));
        InvalidValue::require(apart, "hatch_spacing", "must be at least 1 pixel")
    }
}
