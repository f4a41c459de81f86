//! Setting text in the built-in font.

use std::collections::btree_map::{BTreeMap, Entry};

use glam::DVec2;
use hither_geom::{Bounds, InvalidValue};

use super::prism::{self, Prism};
use super::sample::{AdaptiveSampler, uniform};
use super::surface_builder::SurfaceBuilder;
use super::{Tessellation, check};
use crate::font::{ContourPoint, GlyphId, METRICS};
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
    let ink = placed.iter().map(PlacedGlyph::ink).fold(Bounds::EMPTY, |all, ink| all.union(&ink));
    let prism = Prism { depth, bounds: Bounds { min: ink.size() / -2.0, max: ink.size() / 2.0 } };
    let mut builder = SurfaceBuilder::default();
    for PlacedGlyph { glyph, origin } in placed {
        let offset = origin - ink.center().truncate();
        glyph.regions.iter().for_each(|region| prism.add(&mut builder, region, offset));
    }
    builder.finish()
}

struct Glyph {
    regions: Vec<Region>,
    advance: f64,
}

struct PlacedGlyph<'a> {
    glyph: &'a Glyph,
    origin: DVec2,
}

impl PlacedGlyph<'_> {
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
) -> Vec<PlacedGlyph<'a>> {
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
            placed.push(PlacedGlyph { glyph, origin });
            origin.x += glyph.advance;
        }
    }
    placed
}

/// Fills the outlines of glyphs at one size.
struct Font<'a> {
    /// The length of one of the font's own units.
    unit: f64,
    sampler: AdaptiveSampler<'a>,
}

impl<'a> Font<'a> {
    fn new(size: f64, tessellation: &'a Tessellation) -> Result<Self, InvalidValue> {
        let sampler = AdaptiveSampler::for_curve(size, tessellation);
        let problem = format_args!("must be at least {FINEST:e} of the text's `size`");
        InvalidValue::require(sampler.precision.tolerance >= FINEST * size, "tolerance", problem)?;
        Ok(Self { unit: size / METRICS.units_per_em, sampler })
    }

    fn glyph(&self, character: char) -> Result<Glyph, MeshError> {
        let problem = format_args!("has {character:?}, which the built-in font lacks");
        let id = GlyphId::of(character).ok_or_else(|| InvalidValue::new("text", problem))?;
        let rings: Result<Vec<_>, _> = id.contours().iter().map(|it| self.flatten(it)).collect();
        Ok(Glyph { regions: fill(&rings?, FillRule::NonZero), advance: self.unit * id.advance() })
    }

    fn flatten(&self, contour: &[ContourPoint]) -> Result<Vec<DVec2>, MeshError> {
        let mut ring = Vec::<DVec2>::new();
        for &ContourPoint { control, position } in contour {
            let end = self.unit * position;
            let (Some(control), Some(&start)) = (control.map(|it| self.unit * it), ring.last())
            else {
                ring.push(end);
                continue;
            };
            // The quadratic curve, with its degree raised.
            let [b, c] = [start, end].map(|towards| control.lerp(towards, 1.0 / 3.0));
            let cubic = |t: f64| {
                let s = 1.0 - t;
                (s * s * s * start + 3.0 * s * t * (s * b + t * c) + t * t * t * end).extend(0.0)
            };
            let path = self.sampler.path(&cubic, uniform(1))?;
            ring.extend(path.points().skip(1).map(|point| point.truncate()));
        }
        Ok(ring)
    }
}
