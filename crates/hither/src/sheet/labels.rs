//! Labels, their places, and the leader lines that tie them to nodes. Lengths are in pixels.

use glam::DVec2;
use hither_geom::Rect;
use hither_geom::clip2d::{ClipWindow, Ellipse, Side};
use hither_line::Fill;
use hither_render::RenderError;
use hither_scene::{Callout, Color, Spot};

use super::notes::{Notes, block_size};

/// From a label to the start of its leader, and from there to the bend.
const GAP: f64 = 4.0;
const SHOULDER: f64 = 12.0;

/// From the scene to a column of labels, and between two labels in it.
const COLUMN_STANDOFF: f64 = 36.0;
const SPACING: f64 = 6.0;

/// The radius of the dot that ends a leader to the middle of a node.
const DOT: f64 = 2.0;

/// How far a dot's outline may stray from a circle.
const FLATNESS: f64 = 0.02;

/// The chords in a whole ring, which look smooth up to the size of a page.
const CHORDS: f64 = 180.0;

/// A label on its way to the page.
struct Placed<'a> {
    label: &'a Callout,
    target: Option<Target>,
    block: Rect,
}

/// Where a leader goes.
#[derive(Clone, Copy)]
struct Target {
    position: DVec2,
    end: End,
}

#[derive(Clone, Copy)]
enum End {
    /// Somewhere within a part.
    Dot,
    /// At a given point.
    Arrow,
    Ring(Ellipse),
}

impl Notes<'_> {
    /// A label whose spot is out of view is left out.
    pub(super) fn labels(&mut self) -> Result<(), RenderError> {
        let (labels, area) = (&self.frame.shot().viewport.labels, self.view.viewport.rect());
        if labels.is_empty() {
            return Ok(());
        }
        let (window, occupied) = (self.view.window()?, self.occupied());
        let (mut fixed, mut left, mut right) = (Vec::new(), Vec::new(), Vec::new());
        for label in labels {
            let target = label.to.as_ref().map(|spot| self.target(spot, &window)).transpose()?;
            let Some(target) = target.map_or(Some(None), |seen| seen.map(Some)) else { continue };
            let (size, aim) = (block_size(label), target.map_or(area.min, |it| it.position));
            // A leader that slopes is not taken for an edge.
            let y = aim.y + COLUMN_STANDOFF / 2.0 * (aim.y - occupied.center().y - 1.0).signum();
            let aside = COLUMN_STANDOFF + size.x / 2.0;
            let (list, middle) = match label.at {
                Some(at) => (&mut fixed, area.min + at.with_y(1.0 - at.y) * area.size()),
                None if aim.x < occupied.center().x => {
                    (&mut left, (occupied.min.x - aside, y).into())
                }
                None => (&mut right, (occupied.max.x + aside, y).into()),
            };
            list.push(Placed { label, target, block: Rect::centered(middle, size) });
        }
        [&mut left, &mut right].into_iter().for_each(|column| stack(column, area));
        for Placed { label, target, block } in [fixed, left, right].into_iter().flatten() {
            let (block, color) = (self.on_page(block), label.color.unwrap_or(self.frame.ink()));
            self.write(label, block);
            if let Some(Target { end: End::Ring(ring), .. }) = target {
                self.ring(ring, &window, color);
            }
            if let Some(target) = target.filter(|_| !label.text.is_empty()) {
                self.leader(block, target, color)?;
            }
        }
        Ok(())
    }

    fn target(&self, spot: &Spot, window: &ClipWindow) -> Result<Option<Target>, RenderError> {
        let seen = self.frame.projector.project(spot.locate(self.frame.scene)?);
        Ok(seen.filter(|seen| window.keeps(seen.position, Side::Inside)).map(|seen| {
            let radii = spot.radius.map(|it| it * self.frame.shot().magnification(seen.depth));
            let end = match radii.and_then(|radii| Ellipse::new(seen.position, radii, 0.0).ok()) {
                Some(ring) => End::Ring(ring),
                None if spot.point.is_some() => End::Arrow,
                None => End::Dot,
            };
            Target { position: seen.position, end }
        }))
    }

    fn ring(&mut self, ring: Ellipse, window: &ClipWindow, color: Color) {
        for arc in window.clip_arc(&ring.into(), Side::Inside) {
            let chords = (CHORDS * arc.sweep().abs() / std::f64::consts::TAU).ceil().max(1.0);
            let end = arc.point(if arc.is_closed() { 0.0 } else { 1.0 });
            let points = (0..chords as u32).map(|step| arc.point(f64::from(step) / chords));
            self.line(points.chain([end]), color);
        }
    }

    fn leader(&mut self, block: Rect, target: Target, color: Color) -> Result<(), RenderError> {
        let (Target { position, end }, middle) = (target, block.center());
        let way = (position - middle).signum();
        let side = middle + DVec2::X * way.x * (block.size().x / 2.0 + GAP);
        let mut points = match (position.x - side.x) * way.x > SHOULDER {
            true => vec![side, side + DVec2::X * way.x * SHOULDER],
            false => vec![middle + DVec2::Y * way.y * block.size().y / 2.0],
        };
        let direction = (position - points[points.len() - 1]).normalize_or(DVec2::X);
        let mut tip = position;
        match end {
            End::Arrow => self.arrowhead(tip, direction, color)?,
            End::Ring(ring) => tip -= direction / (direction / ring.radii()).length(),
            End::Dot => {
                let dot = Ellipse::circle(tip, DOT)?.to_region(FLATNESS)?;
                self.panel.fills.push(Fill::new(dot, color));
            }
        }
        points.push(tip);
        self.line(points, color);
        Ok(())
    }
}

/// Moves the labels of a column into `area`, and apart. They keep the order of their targets from
/// top to bottom, so that leaders seldom cross.
fn stack(column: &mut [Placed], area: Rect) {
    column.sort_by(|a, b| a.block.center().y.total_cmp(&b.block.center().y));
    let mut ceiling = area.min + SPACING;
    for Placed { block, .. } in column.iter_mut() {
        let min = block.min.max(ceiling);
        *block = Rect::new(min, min + block.size());
        ceiling.y = block.max.y + SPACING;
    }
    let mut floor = area.max - SPACING;
    for Placed { block, .. } in column.iter_mut().rev() {
        let max = block.max.min(floor);
        *block = Rect::new(max - block.size(), max);
        floor.y = block.min.y - SPACING;
    }
}
