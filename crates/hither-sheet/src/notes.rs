//! What is written on one view, and the clear space round it. Lengths are in pixels.

use glam::DVec2;
use hither_geom::clip2d::{ClipWindow, ConvexPolygon, Region, Side};
use hither_geom::{InvalidValue, Rect, Size};
use hither_line::{
    Drawing, DrawingFill, DrawingPanel, DrawingText, Stroke, StrokeInk, StrokeLayer,
};
use hither_mesh::TextAlign;
use hither_render::Frame;
use hither_scene::{Callout, Color, DimensionSide};

/// Half the width of an edge, as drawing standards have it.
pub(crate) const THIN: f32 = 0.75;

/// The length of an arrowhead. It is a third as wide.
pub(crate) const ARROW: f64 = 10.0;

/// The clear space at each end of a line of text, in ems.
pub(crate) const CLEARANCE: f64 = 0.2;

/// From the scene to a dimension line.
pub(crate) const STANDOFF: f64 = 28.0;

/// From the bottom of a view to the baseline of its caption.
const CAPTION_DROP: f64 = 24.0;

/// From one baseline to the next, in ems.
const LINE_HEIGHT: f64 = 1.25;

pub(crate) struct Notes<'a> {
    pub frame: &'a Frame<'a>,
    /// What the camera drew.
    pub view: &'a DrawingPanel,
    /// It covers the page.
    pub panel: DrawingPanel,
}

impl<'a> Notes<'a> {
    pub(crate) fn new(frame: &'a Frame<'a>, view: &'a DrawingPanel, page: Size) -> Self {
        Self { frame, view, panel: DrawingPanel::new(page.into(), Color::TRANSPARENT) }
    }

    pub(crate) fn finish(self) -> DrawingPanel {
        self.panel
    }

    pub(crate) fn border(&mut self) -> Result<(), InvalidValue> {
        if self.frame.shot().viewport.border {
            for ring in self.view.region()?.rings() {
                self.line(ring.iter().chain(ring.first()).copied(), self.frame.ink());
            }
        }
        Ok(())
    }

    pub(crate) fn caption(&mut self) {
        let (viewport, area) = (&self.frame.shot().viewport, self.view.viewport.rect());
        let Some(caption) = &viewport.caption else { return };
        let baseline = match self.view.window() {
            Ok(window) if viewport.border => window.extent().max.y + CAPTION_DROP,
            _ => {
                let is_measured = viewport.dimensions.contains(&DimensionSide::Below);
                let below = if is_measured { STANDOFF } else { 0.0 };
                (self.occupied().max.y + below + CAPTION_DROP).min(area.max.y - Callout::SIZE / 2.0)
            }
        };
        let mut caption = Callout::new(caption.replace("{scale}", &self.scale()));
        caption.align = TextAlign::Center;
        let size = block_size(&caption);
        let middle = DVec2::new(area.center().x, baseline - caption.size + size.y / 2.0);
        self.write(&caption, self.on_page(Rect::centered(middle, size)));
    }

    /// The part of the viewport that the scene takes up, or all of it if that is not known.
    pub(crate) fn occupied(&self) -> Rect {
        let area = self.view.viewport.rect();
        let points = self.view.strokes.iter().flat_map(|stroke| &stroke.points);
        let inked = points.map(|&point| Rect::new(point, point));
        let inked = inked.reduce(|a, b| Rect::new(a.min.min(b.min), a.max.max(b.max)));
        let extent = inked.or_else(|| self.frame.shot().extent(self.frame.scene)).unwrap_or(area);
        Rect::new(extent.min.clamp(area.min, area.max), extent.max.clamp(area.min, area.max))
    }

    /// Moves a block of text as little as will keep it on the page.
    pub(crate) fn on_page(&self, block: Rect) -> Rect {
        let (page, half) = (self.panel.viewport.rect(), block.size() / 2.0 + 1.0);
        Rect::centered(block.center().min(page.max - half).max(half), block.size())
    }

    /// Sets the lines of a label in a block of its [size](block_size).
    pub(crate) fn write(&mut self, label: &Callout, block: Rect) {
        let x = match label.align {
            TextAlign::Left => block.min.x,
            TextAlign::Center => block.center().x,
            TextAlign::Right => block.max.x,
        };
        for (row, line) in label.text.lines().enumerate() {
            let middle = block.min.y + (row as f64 + 0.5) * LINE_HEIGHT * label.size;
            let baseline = middle + DrawingText::CAP_HEIGHT * label.size / 2.0;
            let mut text = DrawingText::new(line, DVec2::new(x, baseline), label.size);
            (text.align, text.clipping) = (label.align, label.clipping);
            text.color = label.color.unwrap_or_else(|| self.frame.ink());
            self.panel.texts.push(text);
        }
    }

    pub(crate) fn line(&mut self, points: impl IntoIterator<Item = DVec2>, color: Color) {
        let (points, ink) = (Vec::from_iter(points), StrokeInk::new(color, THIN));
        self.panel.strokes.push(Stroke::new(points, ink, StrokeLayer::Annotations));
    }

    /// `direction` is of unit length.
    pub(crate) fn arrowhead(
        &mut self,
        tip: DVec2,
        direction: DVec2,
        color: Color,
    ) -> Result<(), InvalidValue> {
        let (base, barb) = (tip - direction * ARROW, direction.perp() * ARROW / 6.0);
        self.panel
            .fills
            .push(DrawingFill::new(Region::new([[tip, base + barb, base - barb]])?, color));
        Ok(())
    }

    pub(crate) fn scale(&self) -> String {
        let (shot, settings) = (self.frame.shot(), &self.frame.scene.settings);
        let unit = shot.magnification(1.0).y * settings.pixel_length(self.panel.viewport.size);
        match (shot.viewport.true_scale(settings), unit / settings.units.millimeters()) {
            _ if shot.projector.is_perspective() => "not to scale".to_owned(),
            (Some(scale), _) => scale.to_string(),
            (None, ratio @ 1.0..) => format!("{}:1", figure(ratio)),
            (None, ratio) => format!("1:{}", figure(ratio.recip())),
        }
    }
}

/// A positive number to five figures, which `f32` vertices bear out, with no trailing zeros.
pub(crate) fn figure(number: f64) -> String {
    let rounded = if number < 1e4 { format!("{number:.4e}") } else { format!("{number:.0}") };
    rounded.parse().unwrap_or(number).to_string()
}

/// The room that the lines of a label take up.
pub(crate) fn block_size(label: &Callout) -> DVec2 {
    let widths =
        label.text.lines().map(|line| DrawingText::new(line, DVec2::ZERO, label.size).width());
    let height = label.text.lines().count() as f64 * LINE_HEIGHT * label.size;
    DVec2::new(widths.fold(0.0, f64::max), height)
}

/// Lays notes on a drawing, and gives the space that was cleared for each line of their text. A
/// shaded picture cannot be clipped, so there that space is painted in `backdrop`.
pub(crate) fn add(
    mut notes: DrawingPanel,
    drawing: &mut Drawing,
    backdrop: Color,
) -> Result<Vec<ClipWindow>, InvalidValue> {
    let page = notes.window()?;
    notes.clip(&page, Side::Inside);
    let (texts, mut rooms) = (std::mem::take(&mut notes.texts), Vec::new());
    for corners in texts.iter().filter(|it| it.width() > 0.0).map(|it| it.room(CLEARANCE)) {
        let room = ClipWindow::convex(ConvexPolygon::new(corners)?);
        for panel in &mut drawing.panels {
            // Lettering never rubs out other lettering: a figure would go whole.
            let spared = std::mem::take(&mut panel.texts);
            panel.clip(&room, Side::Outside);
            panel.texts = spared;
        }
        notes.clip(&room, Side::Outside);
        if drawing.panels.iter().any(|panel| has_paint_in(panel, room.extent())) {
            notes.fills.push(DrawingFill::new(Region::new([corners])?, backdrop));
        }
        rooms.push(room);
    }
    notes.texts = texts;
    if notes.strokes.len() + notes.fills.len() + notes.texts.len() > 0 {
        drawing.lay(notes);
    }
    Ok(rooms)
}

/// Whether a panel's picture shows anything but background in an area of the page.
fn has_paint_in(panel: &DrawingPanel, area: Rect) -> bool {
    let Some(picture) = &panel.picture else { return false };
    let (place, background) = (panel.viewport.rect(), panel.background.to_srgb8());
    let [min, max] = [area.min, area.max].map(|it| (it.min(place.max) - place.min).as_uvec2());
    let pixels = (min.y..max.y).flat_map(|y| (min.x..max.x).map(move |x| (x, y)));
    let mut pixels = pixels.filter_map(|(x, y)| picture.get_pixel_checked(x, y));
    pixels.any(|pixel| pixel[3] > 0 && pixel.0 != background)
}
