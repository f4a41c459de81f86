//! Laying one thing over another. What is covered is clipped away, not painted out, so that a
//! plotter draws what a screen shows.

use glam::DVec2;
use hither_geom::clip2d::{ClipWindow, ClippedGlyph, Ellipse, Polyline, Region, Side};
use hither_geom::{InvalidValue, Rect};
use hither_mesh::TextAlign;
use hither_scene::ViewportOutline;

use crate::{Drawing, DrawingFill, DrawingPanel, DrawingText, Stroke};

/// How far, in pixels, the polygon that is painted for a round panel may stray from it.
const FLATNESS: f64 = 0.02;

impl Drawing {
    /// Adds a panel on top. If its background is opaque, what it covers is clipped away.
    pub fn lay(&mut self, panel: DrawingPanel) {
        if let Some(window) = panel.window().ok().filter(|_| panel.background.a >= 1.0) {
            self.erase(&window);
        }
        self.panels.push(panel);
    }

    /// Removes the strokes, fills and text that are inside a window. Backgrounds and pictures stay.
    pub fn erase(&mut self, window: &ClipWindow) {
        self.panels.iter_mut().for_each(|panel| panel.clip(window, Side::Outside));
    }
}

impl DrawingPanel {
    /// Its outline, to clip by. It fails if the viewport is empty.
    #[doc(hidden)]
    pub fn window(&self) -> Result<ClipWindow, InvalidValue> {
        match self.outline {
            ViewportOutline::Round => self.circle().map(ClipWindow::ellipse),
            _ => ClipWindow::rectangle(self.viewport.rect()),
        }
    }

    /// Its outline, to paint. It fails if the viewport is empty.
    #[doc(hidden)]
    pub fn region(&self) -> Result<Region, InvalidValue> {
        let (min, max) = (self.viewport.rect().min, self.viewport.rect().max);
        match self.outline {
            ViewportOutline::Round => self.circle()?.to_region(FLATNESS),
            _ => Region::new([[min, max.with_y(min.y), max, min.with_y(max.y)]]),
        }
    }

    /// Keeps the strokes, fills and text that are on one side of a window. A character that is cut
    /// through becomes a fill, and the others stay text.
    pub fn clip(&mut self, window: &ClipWindow, side: Side) {
        let strokes = std::mem::take(&mut self.strokes);
        // A sheet clears a small room for each label, and nearly everything is far from it.
        let Rect { min, max } = window.extent();
        let is_spared = |points: &[DVec2]| {
            let all = |test: &dyn Fn(&DVec2) -> bool| points.iter().all(test);
            let is_beside =
                |axis| all(&|it| it[axis] < min[axis]) || all(&|it| it[axis] > max[axis]);
            side == Side::Outside && (is_beside(0) || is_beside(1))
        };
        for stroke in strokes {
            match is_spared(&stroke.points) {
                true => self.strokes.push(stroke),
                false => clip_stroke(stroke, window, side, &mut self.strokes),
            }
        }
        self.fills.retain_mut(|DrawingFill { region, .. }| {
            if !is_spared(&[region.extent().min, region.extent().max]) {
                *region = window.clip_region(region, side).into_iter().collect();
            }
            !region.rings().is_empty()
        });
        for text in std::mem::take(&mut self.texts) {
            self.add_clipped(text, window, side);
        }
    }

    fn circle(&self) -> Result<Ellipse, InvalidValue> {
        let rect = self.viewport.rect();
        Ellipse::circle(rect.center(), rect.size().min_element() / 2.0)
    }

    fn add_clipped(&mut self, text: DrawingText, window: &ClipWindow, side: Side) {
        let Ok(glyphs) = text.glyphs() else { return };
        let fates = window.clip_text(&glyphs, text.clipping, side);
        if fates.iter().all(|fate| *fate == ClippedGlyph::Whole) {
            return self.texts.push(text);
        }
        let mut run = None;
        for ((character, frame), fate) in text.characters().zip(fates) {
            if fate == ClippedGlyph::Whole {
                let (string, position) = (String::new(), frame.translation);
                let start = DrawingText { string, position, align: TextAlign::Left, ..text };
                run.get_or_insert(start).string.push(character);
                continue;
            }
            self.texts.extend(run.take());
            if let ClippedGlyph::Cut(glyph) = fate {
                self.fills.push(DrawingFill::new(glyph.fill().clone(), text.color));
            }
        }
        self.texts.extend(run);
    }
}

fn clip_stroke(stroke: Stroke, window: &ClipWindow, side: Side, kept: &mut Vec<Stroke>) {
    let is_closed = stroke.is_closed();
    let points = stroke.points.iter().copied().skip(is_closed.into());
    let Ok(whole) = (if is_closed { Polyline::closed(points) } else { Polyline::open(points) })
    else {
        return;
    };
    match &window.clip_polyline(&whole, side)[..] {
        [uncut] if *uncut == whole => kept.push(stroke),
        pieces => {
            kept.extend(pieces.iter().map(|it| Stroke { points: it.points().to_vec(), ..stroke }));
        }
    }
}
