//! The trait that backends implement.

use hither_geom::Size;
use hither_scene::Color;

use crate::{Draw, Frame, PrimitiveClipper, RenderError, ScreenVertex, Stats};

/// The picture that is about to be drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Canvas {
    /// In pixels; never empty.
    pub size: Size,
    /// What to fill it with. `None` means that one frame follows which covers it all, and whose
    /// background is the picture's.
    pub background: Option<Color>,
}

/// Turns frames into a picture, a drawing or anything else.
///
/// A simple backend implements [`point`](Self::point), [`line`](Self::line) and
/// [`polygon`](Self::polygon), and is handed clipped primitives in pixels. A fast one implements
/// [`draw`](Self::draw), and takes the whole draw list.
///
/// ```
/// # use hither_render::{Backend, Draw, ScreenVertex};
/// /// Adds up the pixels that faces cover, overlaps and all.
/// struct Area(f64);
///
/// impl Backend for Area {
///     fn polygon(&mut self, _: &Draw, corners: &[ScreenVertex]) {
///         let from_first = |index: usize| corners[index].position - corners[0].position;
///         for i in 2..corners.len() {
///             self.0 += from_first(i - 1).perp_dot(from_first(i)).abs() / 2.0;
///         }
///     }
/// }
/// ```
#[expect(unused_variables, reason = "the names document the arguments")]
pub trait Backend {
    /// Starts a picture.
    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        Ok(())
    }

    /// Ends a picture, after its last viewport. It is not called for one that has failed.
    fn end(&mut self) -> Result<(), RenderError> {
        Ok(())
    }

    /// Whether the draw list may be occlusion-culled, because nothing shows through an opaque face.
    /// In a large scene it then leaves out what is wholly behind a face that fills much of the
    /// view. The default is `false`.
    #[doc(alias = "occlusion culling")]
    fn hides_what_is_behind(&self) -> bool {
        false
    }

    /// Draws one viewport, on top of those before it. By default it clips each primitive of each
    /// draw, and calls the three methods below.
    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        let _span = tracing::debug_span!("clip").entered();
        let mut clipper = PrimitiveClipper::new(frame.projector);
        for draw in frame.draws.iter() {
            frame.task.check()?;
            let mesh = draw.mesh;
            clipper.triangles(draw, |corners| self.polygon(draw, corners));
            clipper.segments(draw, mesh.segments().iter().copied(), |ends| self.line(draw, ends));
            clipper.points(draw, |point| self.point(draw, point));
            frame.task.divided(frame.draws.len()).finish();
        }
        stats.clip += clipper.counts();
        Ok(())
    }

    /// Takes a point that is in view.
    fn point(&mut self, draw: &Draw, point: &ScreenVertex) {}

    /// Takes the part of a segment that is in view.
    fn line(&mut self, draw: &Draw, ends: &[ScreenVertex; 2]) {}

    /// Takes the part of a triangle that is in view, which is convex. Sides that the draw's look
    /// does not show have been left out.
    fn polygon(&mut self, draw: &Draw, corners: &[ScreenVertex]) {}
}
