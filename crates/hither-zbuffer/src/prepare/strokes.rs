//! Strokes: segments, points and the edges of faces, clipped and given their width.

use glam::{IVec2, Vec2, Vec4};
use hither_render::internal::alpha::AlphaRule;
use hither_render::internal::{CloudShader, EdgeFinder};
use hither_render::{Draw, Frame, PrimitiveClipper, RenderError, ScreenVertex, Stats};
use hither_scene::Color;

use crate::ZBufferOptions;
use crate::screen::PixelBox;

/// Strokes are shifted by this many pixels. One that is a whole number of pixels wide then covers
/// the samples on one of its borders, not on both or neither.
const TIE_BREAK: f32 = 1.0 / 256.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    /// In pixels of the viewport.
    pub position: Vec2,
    pub inverse_depth: f32,
    pub color: Vec4,
}

/// A capsule in the picture: everything within a radius of a segment. A point has both ends the
/// same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    pub ends: [End; 2],
    pub radius: f32,
    pub draw: u32,
}

impl Stroke {
    pub(crate) fn pixel_box(&self, size: IVec2) -> Option<PixelBox> {
        let [a, b] = self.ends.map(|end| end.position);
        PixelBox::touching(a.min(b) - self.radius, a.max(b) + self.radius, size)
    }

    pub(crate) fn is_translucent(&self) -> bool {
        self.ends.iter().any(|end| end.color.w < 1.0)
    }

    /// The vector whose dot product with an offset from the first end is the fraction of the way
    /// along.
    pub(crate) fn gradient(&self) -> Vec2 {
        let along = self.ends[1].position - self.ends[0].position;
        Some(along / along.length_squared()).filter(|g| g.is_finite()).unwrap_or_default()
    }

    /// The colour at a position in the viewport.
    pub(crate) fn color_at(&self, position: Vec2, frame: &Frame) -> Vec4 {
        let [a, b] = self.ends;
        let t = (position - a.position).dot(self.gradient()).clamp(0.0, 1.0);
        let inverse_depth = a.inverse_depth + (b.inverse_depth - a.inverse_depth) * t;
        let along =
            if frame.projector.is_perspective() { t * b.inverse_depth / inverse_depth } else { t };
        let (color, depth) =
            (a.color + (b.color - a.color) * along, frame.projector.nearness(inverse_depth.into()));
        frame.draws[self.draw as usize].cued(color, depth, || frame.backdrop())
    }
}

/// Whether a draw has any strokes.
pub(super) fn has_strokes(Draw { mesh, look, .. }: &Draw, options: &ZBufferOptions) -> bool {
    look.edges().unwrap_or(options.show_edges)
        || !mesh.segments().is_empty()
        || !mesh.points().is_empty()
}

/// Appends the frame's strokes.
pub(super) fn collect(
    frame: &Frame,
    options: &ZBufferOptions,
    edges: &mut EdgeFinder,
    strokes: &mut Vec<Stroke>,
    stats: &mut Stats,
) -> Result<(), RenderError> {
    let mut clipper = PrimitiveClipper::new(frame.projector);
    let shows_edges = |draw: &Draw| draw.look.edges().unwrap_or(options.show_edges);
    let mut found = edges.find(frame, &options.edges, shows_edges)?;
    found.sort_by_key(|edge| edge.draw);
    let mut found = &found[..];
    let (ink, origin) = (frame.ink(), frame.projector.viewport().rect().min);
    for (index, draw) in (0..).zip(frame.draws.iter()) {
        let (mesh, look) = (draw.mesh, &draw.look);
        let count = found.partition_point(|edge| edge.draw == index);
        let own_edges = found.split_off(..count).unwrap_or_default();
        if own_edges.is_empty() && mesh.segments().is_empty() && mesh.points().is_empty() {
            continue;
        }
        let mut add = |ends: [&ScreenVertex; 2],
                       width: f32,
                       color: &dyn Fn(&ScreenVertex) -> Vec4| {
            let ends = ends.map(|vertex| End {
                position: (vertex.position - origin).as_vec2() + TIE_BREAK,
                inverse_depth: frame.projector.nearness(vertex.depth) as f32,
                color: color(vertex),
            });
            let is_valid =
                ends.iter().all(|end| end.position.is_finite() && end.inverse_depth.is_finite());
            strokes.extend(is_valid.then_some(Stroke { ends, radius: width * 0.5, draw: index }));
        };
        let own = |vertex: &ScreenVertex| vertex_color(draw, ink, vertex);
        let segments = mesh.segments().iter().copied();
        clipper.segments(draw, segments, |ends| add(ends.each_ref(), look.line_width(), &own));
        let mut points = Vec::new();
        clipper.points(draw, |point| points.push(*point));
        let shader = CloudShader::new(frame, draw, &points);
        let shaded =
            |at: &ScreenVertex| shader.as_ref().map_or(own(at), |it| it.color(at, own(at)));
        points.iter().for_each(|point| add([point; 2], look.point_size(), &shaded));
        let plain = |_: &ScreenVertex| draw.edge_color(ink).into();
        for ends in own_edges.iter().filter_map(|edge| clipper.edge(draw, edge.ends)) {
            add(ends.each_ref(), look.line_width(), &plain);
        }
    }
    stats.clip += clipper.counts();
    stats.edges += edges.counts();
    Ok(())
}

fn vertex_color(draw: &Draw, ink: Color, vertex: &ScreenVertex) -> Vec4 {
    let tint = vertex.color.with_w(AlphaRule::of(&draw.look).stroke_alpha(vertex.color.w));
    (Vec4::from(draw.stroke_color(ink)) * tint).clamp(Vec4::ZERO, Vec4::ONE)
}
