//! The lines of a frame, clipped to the view, before anything is known of their visibility.

use glam::{DVec2, Vec4};
use hither_geom::Projected;
use hither_render::{FoundEdge, Frame, PrimitiveClipper, ScreenVertex, Stats};
use hither_scene::EdgeKind;

use crate::hatch;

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

/// The given edges, and each draw's curves, points and hatching.
pub(crate) fn collect(frame: &Frame, edges: &[FoundEdge], stats: &mut Stats) -> Vec<Line> {
    let _span = tracing::debug_span!("clip").entered();
    let mut clipper = PrimitiveClipper::new(frame.projector);
    let mut lines = Vec::with_capacity(edges.len());
    let mut add = |draw, kind, ends: [End; 2]| {
        let is_sound = ends.iter().all(|end| end.position.is_finite() && end.depth.is_finite());
        let is_seen = kind == LineKind::Point || ends[0].position != ends[1].position;
        lines.extend((is_sound && is_seen).then_some(Line { ends, draw, kind }));
    };
    for &FoundEdge { ends, draw, kind, .. } in edges {
        if let Some(ends) = clipper.edge(&frame.draws[draw as usize], ends) {
            add(draw, LineKind::Edge(kind), ends.each_ref().map(End::from));
        }
    }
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
                !earlier.is_some_and(|it| it.is_cap() && it.occurrence == draw.occurrence),
            );
            let rules = hatch::lines(frame, draw, hatched, &mut clipper);
            let plain = |Projected { position, depth }| End { position, depth, tint: Vec4::ONE };
            rules.into_iter().for_each(|ends| add(index, LineKind::Hatch, ends.map(plain)));
        }
    }
    stats.clip += clipper.counts();
    lines
}
