//! The overall width and height of what a view shows. Lengths are in pixels.

use std::f64::consts::FRAC_PI_2;

use glam::DVec2;
use hither_geom::clip2d::TextClipping;
use hither_geom::{InvalidValue, Rect};
use hither_line::DrawingText;
use hither_mesh::TextAlign;
use hither_scene::{Callout, DimensionSide};

use crate::notes::{ARROW, Notes, STANDOFF, figure};

/// An extension line starts this far from the scene, and ends this far past the dimension line. A
/// figure stands as far above its line.
const GAP: f64 = 5.0;

/// A stroke this near to the side of the scene's extent is at it, and a narrower scene is flat.
const TOUCHING: f64 = 0.05;

impl Notes<'_> {
    pub(crate) fn dimensions(&mut self) -> Result<(), InvalidValue> {
        let shot = self.frame.shot();
        let sides = &shot.viewport.dimensions;
        let extent = (!sides.is_empty()).then(|| shot.extent(self.frame.scene)).flatten();
        extent.map_or(Ok(()), |extent| sides.iter().try_for_each(|&it| self.dimension(it, extent)))
    }

    fn dimension(&mut self, side: DimensionSide, extent: Rect) -> Result<(), InvalidValue> {
        // Figures are read from the bottom of the page or from its right.
        let (outwards, along, angle) = match side {
            DimensionSide::Above => (DVec2::NEG_Y, DVec2::X, 0.0),
            DimensionSide::Below => (DVec2::Y, DVec2::X, 0.0),
            DimensionSide::Left => (DVec2::NEG_X, DVec2::NEG_Y, FRAC_PI_2),
            DimensionSide::Right => (DVec2::X, DVec2::NEG_Y, FRAC_PI_2),
        };
        let (span, color) = (extent.size().dot(along.abs()), self.frame.ink());
        if span < TOUCHING {
            return Ok(());
        }
        let middle = extent.center() + outwards * (extent.size() / 2.0 + STANDOFF);
        // Arrowheads that would not fit between the extension lines point in from outside them.
        let is_cramped = span < 3.0 * ARROW;
        for way in [-along, along] {
            let end = middle + way * span / 2.0;
            let foot = self.foot(end, outwards).unwrap_or(end - outwards * STANDOFF);
            self.line([foot + outwards * GAP, end + outwards * GAP], color);
            self.arrowhead(end, if is_cramped { -way } else { way }, color)?;
        }
        let reach = along * (span / 2.0 + if is_cramped { 1.5 * ARROW } else { 0.0 });
        self.line([middle - reach, middle + reach], color);

        let length = span / self.frame.shot().magnification(1.0).dot(along.abs());
        let mut text = DrawingText::new(figure(length), middle - along.perp() * GAP, Callout::SIZE);
        (text.align, text.angle, text.color) = (TextAlign::Center, angle, color);
        // Part of a number would be another number.
        text.clipping = TextClipping::String;
        if text.width() + 2.0 * GAP > span {
            text.position += along * (span / 2.0 + GAP + text.width() / 2.0);
        }
        self.panel.texts.push(text);
        Ok(())
    }

    /// The nearest point of a stroke that lies straight in from the end of a dimension line.
    fn foot(&self, end: DVec2, outwards: DVec2) -> Option<DVec2> {
        let points = self.view.strokes.iter().flat_map(|stroke| &stroke.points);
        let in_line = points.filter(|point| (end - **point).perp_dot(outwards).abs() < TOUCHING);
        let distance = in_line.map(|point| (end - *point).dot(outwards)).reduce(f64::min)?;
        Some(end - outwards * distance)
    }
}
