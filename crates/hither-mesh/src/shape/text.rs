//! Setting text in the built-in font.

use std::collections::btree_map::{BTreeMap, Entry};

use glam::{DVec2, Vec2};
use hither_geom::{Bounds, InvalidValue};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::pen::PathElement;
use skrifa::{FontRef, MetadataProvider};

use super::prism::{self, Prism};
use super::sample::{Sampler, uniform};
use super::skin::Skin;
use super::{Tessellation, check};
use crate::region::{FillRule, Region, fill};
use crate::{Mesh, MeshError, TextAlign};

/// From one baseline to the next, in ems.
const LINE_HEIGHT: f64 = 1.25;

/// The finest tolerance, in ems. Outlines are filled on a grid only a little finer.
const FINEST: f64 = 1e-8;

pub(super) fn text(
    text: &str,
    size: f64,
    depth: f64,
    align: TextAlign,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    check::length("size", size)?;
    check::length_or_zero("depth", depth)?;
    let font = Font::new(size, tessellation)?;
    let mut glyphs = BTreeMap::new();
    let mut triangles = 0.0;
    for character in text.lines().flat_map(str::chars) {
        let glyph = match glyphs.entry(character) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(font.glyph(character)?),
        };
        triangles += prism::triangles(&glyph.regions, depth);
        tessellation.foresee(triangles)?;
    }
    tessellation.admit(triangles)?;
    InvalidValue::require(triangles > 0.0, "text", "must have something to draw")?;

    let placed = lay_out(text, &glyphs, size, align);
    let ink = placed.iter().map(Placed::ink).fold(Bounds::EMPTY, |all, ink| all.union(&ink));
    let prism = Prism { depth, bounds: Bounds { min: ink.size() / -2.0, max: ink.size() / 2.0 } };
    let mut skin = Skin::default();
    for Placed { glyph, origin } in placed {
        let offset = origin - ink.center().truncate();
        glyph.regions.iter().for_each(|region| prism.add(&mut skin, region, offset));
    }
    skin.finish()
}

struct Glyph {
    regions: Vec<Region>,
    advance: f64,
}

struct Placed<'a> {
    glyph: &'a Glyph,
    origin: DVec2,
}

impl Placed<'_> {
    fn ink(&self) -> Bounds {
        let Bounds { min, max } = prism::bounds(&self.glyph.regions);
        Bounds { min: min + self.origin.extend(0.0), max: max + self.origin.extend(0.0) }
    }
}

/// Places each glyph by the advances of those before it. There is no kerning or shaping.
fn lay_out<'a>(
    text: &str,
    glyphs: &'a BTreeMap<char, Glyph>,
    size: f64,
    align: TextAlign,
) -> Vec<Placed<'a>> {
    let mut placed = Vec::new();
    for (row, line) in text.lines().enumerate() {
        let line = || line.chars().filter_map(|character| glyphs.get(&character));
        let width: f64 = line().map(|glyph| glyph.advance).sum();
        let start = match align {
            TextAlign::Left => 0.0,
            TextAlign::Center => -width / 2.0,
            TextAlign::Right => -width,
        };
        let mut origin = DVec2::new(start, -LINE_HEIGHT * size * row as f64);
        for glyph in line() {
            placed.push(Placed { glyph, origin });
            origin.x += glyph.advance;
        }
    }
    placed
}

struct Font<'a> {
    face: FontRef<'static>,
    /// The length of one of the font's own units.
    unit: f64,
    sampler: Sampler<'a>,
}

impl<'a> Font<'a> {
    fn new(size: f64, tessellation: &'a Tessellation) -> Result<Self, InvalidValue> {
        let face = FontRef::new(notosans::REGULAR_TTF).map_err(unreadable)?;
        let em = face.metrics(Size::unscaled(), LocationRef::default()).units_per_em;
        let sampler = Sampler::for_curve(size, tessellation);
        let problem = format_args!("must be at least {FINEST:e} of the text's `size`");
        InvalidValue::require(sampler.precision.tolerance >= FINEST * size, "tolerance", problem)?;
        Ok(Self { face, unit: size / f64::from(em), sampler })
    }

    fn glyph(&self, character: char) -> Result<Glyph, MeshError> {
        let problem = format_args!("has {character:?}, which the built-in font lacks");
        let id = self.face.charmap().map(character);
        let id = id.ok_or_else(|| InvalidValue::new("text", problem))?;
        let mut elements = Vec::new();
        if let Some(outline) = self.face.outline_glyphs().get(id) {
            outline.draw(Size::unscaled(), &mut elements).map_err(unreadable)?;
        }
        let metrics = self.face.glyph_metrics(Size::unscaled(), LocationRef::default());
        let advance = self.unit * f64::from(metrics.advance_width(id).unwrap_or(0.0));
        Ok(Glyph { regions: fill(&self.rings(&elements)?, FillRule::NonZero), advance })
    }

    fn rings(&self, elements: &[PathElement]) -> Result<Vec<Vec<DVec2>>, MeshError> {
        let point = |x, y| self.unit * Vec2::new(x, y).as_dvec2();
        let mut rings = Vec::new();
        let mut ring = Vec::new();
        for element in elements {
            let pen = ring.last().copied().unwrap_or_default();
            let [a, b, c, d] = match *element {
                PathElement::MoveTo { x, y } | PathElement::LineTo { x, y } => {
                    ring.push(point(x, y));
                    continue;
                }
                PathElement::Close => {
                    rings.push(std::mem::take(&mut ring));
                    continue;
                }
                PathElement::QuadTo { cx0, cy0, x, y } => {
                    let (control, end) = (point(cx0, cy0), point(x, y));
                    [pen, control.lerp(pen, 1.0 / 3.0), control.lerp(end, 1.0 / 3.0), end]
                }
                PathElement::CurveTo { cx0, cy0, cx1, cy1, x, y } => {
                    [pen, point(cx0, cy0), point(cx1, cy1), point(x, y)]
                }
            };
            let cubic = |t: f64| {
                let s = 1.0 - t;
                (s * s * s * a + 3.0 * s * t * (s * b + t * c) + t * t * t * d).extend(0.0)
            };
            let path = self.sampler.path(cubic, uniform(1))?;
            ring.extend(path.points().skip(1).map(|point| point.truncate()));
        }
        Ok(rings)
    }
}

fn unreadable(error: impl std::fmt::Display) -> InvalidValue {
    InvalidValue::new("text", format_args!("cannot be read from the built-in font: {error}"))
}
