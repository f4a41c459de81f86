//! The lines of a frame, clipped to the view, before anything is known of their visibility.

use glam::{DVec2, Vec4, Vec4Swizzles};
use hither_geom::Projected;
use hither_render::internal::FoundEdge;
use hither_render::{Counts, Frame, PrimitiveClipper, ScreenVertex};
use hither_scene::EdgeKind;

use crate::{hatch, morton};

/// What a line stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineKind {
    Edge(EdgeKind),
    Curve,
    /// Both its ends are the same.
    Point,
    Hatch,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    /// In pixels.
    pub position: DVec2,
    pub depth: f64,
    /// The vertex colour.
    pub tint: Vec4,
}

impl From<&ScreenVertex> for End {
    fn from(vertex: &ScreenVertex) -> Self {
        Self { position: vertex.position, depth: vertex.depth, tint: vertex.color }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub ends: [End; 2],
    /// An index into the frame's draws.
    pub draw: u32,
    pub kind: LineKind,
}

impl Line {
    /// `None` if it is at no finite place, or is seen end on.
    fn new(ends: [End; 2], draw: u32, kind: LineKind) -> Option<Self> {
        let is_sound = ends.iter().all(|end| end.position.is_finite() && end.depth.is_finite());
        let is_seen = kind == LineKind::Point || ends[0].position != ends[1].position;
        (is_sound && is_seen).then_some(Self { ends, draw, kind })
    }

    /// In pixels.
    pub(crate) fn length(&self) -> f64 {
        self.ends[0].position.distance(self.ends[1].position)
    }

    /// The point that is `share` of the way along in the picture.
    pub(crate) fn at(&self, share: f64, frame: &Frame) -> End {
        let [a, b] = self.ends;
        let in_scene = if frame.projector.is_perspective() {
            share * a.depth / (share * a.depth + (1.0 - share) * b.depth)
        } else {
            share
        };
        End {
            position: a.position * (1.0 - share) + b.position * share,
            depth: a.depth + (b.depth - a.depth) * in_scene,
            tint: a.tint + (b.tint - a.tint) * in_scene as f32,
        }
    }
}

/// The lines of a frame, by number: first the edges of faces, and then the rest.
pub(crate) struct Lines<'a> {
    frame: &'a Frame<'a>,
    /// Each is clipped only when it is wanted, on the thread that wants it.
    edges: &'a [FoundEdge],
    rest: Vec<Line>,
}

impl<'a> Lines<'a> {
    /// The given edges, and each draw's curves, points and hatching.
    pub(crate) fn new(frame: &'a Frame<'a>, edges: &'a [FoundEdge], counts: &mut Counts) -> Self {
        Self { frame, edges, rest: other_lines(frame, counts) }
    }

    /// `None` if nothing of it is in view.
    pub(crate) fn get(&self, number: usize, clipper: &mut PrimitiveClipper) -> Option<Line> {
        let Some(&FoundEdge { ends, draw, kind, .. }) = self.edges.get(number) else {
            return Some(self.rest[number - self.edges.len()]);
        };
        let [a, b] = &clipper.edge(&self.frame.draws[draw as usize], ends)?;
        Line::new([a.into(), b.into()], draw, LineKind::Edge(kind))
    }

    /// All the numbers, in Morton order of the lines' midpoints, so that neighbours come together.
    pub(crate) fn in_morton_order(&self) -> Vec<usize> {
        let projector = self.frame.projector;
        let of_edges = self.edges.iter().map(|&FoundEdge { ends: [a, b], .. }| {
            let middle = *projector.screen_from_eye() * a.midpoint(b).extend(1.0);
            middle.xy() / middle.w
        });
        let of_rest =
            self.rest.iter().map(|Line { ends: [a, b], .. }| a.position.midpoint(b.position));
        morton::order(of_edges.chain(of_rest), projector.viewport().rect())
    }
}

/// Each draw's curves, points and hatching.
fn other_lines(frame: &Frame, counts: &mut Counts) -> Vec<Line> {
    let _span = tracing::debug_span!("clip").entered();
    let mut clipper = PrimitiveClipper::new(frame.projector);
    let mut lines = Vec::new();
    let mut add = |draw, kind, ends| lines.extend(Line::new(ends, draw, kind));
    let mut hatched = 0;
    for (index, draw) in (0..).zip(frame.draws.iter()) {
        let segments = draw.mesh.segments().iter().copied();
        clipper.segments(draw, segments, |it| {
            add(index, LineKind::Curve, it.each_ref().map(End::from))
        });
        clipper.points(draw, |point| add(index, LineKind::Point, [point.into(); 2]));
        if draw.is_cap() {
            let earlier = index.checked_sub(1).map(|before| &frame.draws[before as usize]);
            hatched += usize::from(
                !earlier
                    .is_some_and(|it| it.is_cap() && it.occurrence_index == draw.occurrence_index),
            );
            let rules = hatch::lines(frame, draw, hatched, &mut clipper);
            let plain = |Projected { position, depth }| End { position, depth, tint: Vec4::ONE };
            rules.into_iter().for_each(|ends| add(index, LineKind::Hatch, ends.map(plain)));
        }
    }
    *counts += clipper.counts();
    lines
}
