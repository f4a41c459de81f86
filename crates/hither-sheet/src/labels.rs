//! Labels, their places, and the leader lines that tie them to nodes. Lengths are in pixels.

use glam::DVec2;
use hither_geom::Rect;
use hither_geom::clip2d::{ClipWindow, Ellipse, Side};
use hither_line::DrawingFill;
use hither_render::RenderError;
use hither_scene::{Anchor, Callout, Color, DimensionSide};

use crate::notes::{CLEARANCE, Notes, STANDOFF, block_size};
use crate::title_block;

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
struct PlacedLabel<'a> {
    label: &'a Callout,
    target: Option<LeaderTarget>,
    block: Rect,
}

/// Where a leader goes.
#[derive(Clone, Copy)]
struct LeaderTarget {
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
    /// A label whose spot is out of view, or whose node is not shown, is left out. `rooms` hold the
    /// lettering of earlier views.
    pub(crate) fn labels(&mut self, rooms: &[ClipWindow]) -> Result<(), RenderError> {
        let (labels, area) = (&self.frame.shot().viewport.callouts, self.view.viewport.rect());
        if labels.is_empty() {
            return Ok(());
        }
        let (window, occupied) = (self.view.window()?, self.measured());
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
            list.push(PlacedLabel { label, target, block: Rect::centered(middle, size) });
        }
        let (mut placed, free) = (fixed, self.free_area());
        let mut taken = self.lettered(rooms);
        taken.extend(placed.iter().map(|it| it.block));
        for column in [left, right] {
            for (mut column, space) in settle(column, occupied, free) {
                stack(&mut column, space, &mut taken);
                placed.extend(column);
            }
        }
        for PlacedLabel { label, target, block } in placed {
            let (block, color) = (self.on_page(block), label.color.unwrap_or(self.frame.ink()));
            self.write(label, block);
            if let Some(LeaderTarget { end: End::Ring(ring), .. }) = target {
                self.ring(ring, &window, color);
            }
            if let Some(target) = target.filter(|_| !label.text.is_empty()) {
                self.leader(block, target, color)?;
            }
        }
        Ok(())
    }

    /// What the scene takes up, with its dimension lines.
    fn measured(&self) -> Rect {
        let (Rect { min, max }, sides) = (self.occupied(), &self.frame.shot().viewport.dimensions);
        let [left, above, right, below] =
            [DimensionSide::Left, DimensionSide::Above, DimensionSide::Right, DimensionSide::Below]
                .map(|side| if sides.contains(&side) { STANDOFF } else { 0.0 });
        Rect::new(min - DVec2::new(left, above), max + DVec2::new(right, below))
    }

    /// The part of the viewport that is within the page's border, and above its title block.
    fn free_area(&self) -> Rect {
        let area = self.view.viewport.rect();
        if self.frame.scene.settings.title_block.is_empty() {
            return area;
        }
        let page = title_block::free_area(self.panel.viewport.size);
        Rect::new(area.min.max(page.min), area.max.min(page.max))
    }

    /// The boxes of `rooms`, and of what has been written on this view.
    fn lettered(&self, rooms: &[ClipWindow]) -> Vec<Rect> {
        let own = self.panel.texts.iter().map(|text| text.room(CLEARANCE));
        let own = own.map(|[a, b, c, d]| Rect::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d)));
        own.chain(rooms.iter().map(ClipWindow::extent)).collect()
    }

    fn target(
        &self,
        spot: &Anchor,
        window: &ClipWindow,
    ) -> Result<Option<LeaderTarget>, RenderError> {
        if let Some(node) = &spot.node
            && !self.frame.shot().shows(self.frame.scene, node)?
        {
            return Ok(None);
        }
        let seen = self.frame.projector.project(spot.locate(self.frame.scene)?);
        Ok(seen.filter(|seen| window.keeps(seen.position, Side::Inside)).map(|seen| {
            let radii = spot.radius.map(|it| it * self.frame.shot().magnification(seen.depth));
            let end = match radii.and_then(|radii| Ellipse::new(seen.position, radii, 0.0).ok()) {
                Some(ring) => End::Ring(ring),
                None if spot.point.is_some() => End::Arrow,
                None => End::Dot,
            };
            LeaderTarget { position: seen.position, end }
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

    fn leader(
        &mut self,
        block: Rect,
        target: LeaderTarget,
        color: Color,
    ) -> Result<(), RenderError> {
        let (LeaderTarget { position, end }, middle) = (target, block.center());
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
                self.panel.fills.push(DrawingFill::new(dot, color));
            }
        }
        points.push(tip);
        self.line(points, color);
        Ok(())
    }
}

/// Divides a column into groups, each with the space to stack it in. A label that is too wide to go
/// beside the scene goes above or below it, if there is room there.
fn settle(column: Vec<PlacedLabel>, scene: Rect, area: Rect) -> [(Vec<PlacedLabel>, Rect); 3] {
    let (mut beside, mut above, mut below) = (Vec::new(), Vec::new(), Vec::new());
    let (mut headroom, mut legroom) = (scene.min.y - area.min.y, area.max.y - scene.max.y);
    for label in column {
        let (middle, needs) = (label.block.center(), label.block.size() + 2.0 * SPACING);
        let is_left = middle.x < scene.center().x;
        let aside = if is_left { scene.min.x - area.min.x } else { area.max.x - scene.max.x };
        let is_high = middle.y < scene.center().y;
        let (group, room) = match (needs.y <= headroom, needs.y <= legroom) {
            _ if needs.x <= aside => (&mut beside, None),
            (true, fits_below) if is_high || !fits_below => (&mut above, Some(&mut headroom)),
            (_, true) => (&mut below, Some(&mut legroom)),
            _ => (&mut beside, None),
        };
        room.into_iter().for_each(|room| *room -= needs.y - SPACING);
        group.push(label);
    }
    [
        (beside, area),
        (above, Rect::new(area.min, area.max.with_y(scene.min.y))),
        (below, Rect::new(area.min.with_y(scene.max.y), area.max)),
    ]
}

/// Moves the labels of a column into `area`, apart, and off what is `taken`, which they then join.
/// They keep the order of their targets from top to bottom, so that leaders seldom cross.
fn stack(column: &mut [PlacedLabel], area: Rect, taken: &mut Vec<Rect>) {
    let meet = |a: &Rect, b: &Rect| a.min.cmplt(b.max).all() && b.min.cmplt(a.max).all();
    column.sort_by(|a, b| a.block.center().y.total_cmp(&b.block.center().y));
    let (mut ceiling, mut floor) = (area.min + SPACING, area.max - SPACING);
    taken.sort_by(|a, b| a.min.y.total_cmp(&b.min.y));
    for PlacedLabel { block, .. } in column.iter_mut() {
        let size = block.size();
        let from = |min: DVec2| Rect::new(min, min + size);
        let start = from(block.min.min(floor - size).max(ceiling));
        *block = taken.iter().fold(start, |block, other| match meet(&block, other) {
            true => from(block.min.with_y(other.max.y + SPACING)),
            false => block,
        });
        ceiling.y = block.max.y + SPACING;
    }
    taken.sort_by(|a, b| b.max.y.total_cmp(&a.max.y));
    for PlacedLabel { block, .. } in column.iter_mut().rev() {
        let size = block.size();
        let up_to = |max: DVec2| Rect::new(max - size, max);
        let start = up_to(block.max.min(floor));
        *block = taken.iter().fold(start, |block, other| match meet(&block, other) {
            true => up_to(block.max.with_y(other.min.y - SPACING)),
            false => block,
        });
        floor.y = block.min.y - SPACING;
    }
    taken.extend(column.iter().map(|it| it.block));
}
