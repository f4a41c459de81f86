//! The node that was clicked, and how it is marked.

use std::ops::Range;

use hither::{Backend, Canvas, Frame, Occurrence, RenderError, Scene, Stats, ZBuffer};

use super::glass::{Glass, Tint};

const WASH: Tint = Tint { rgb: 0xff_8c_00, alpha: 56 };
const RIM: Tint = Tint { alpha: 255, ..WASH };

/// In logical pixels.
const RIM_WIDTH: f64 = 2.0;

pub(super) struct Selection {
    /// It finds the node again after a reload.
    pub path: String,
    pub occurrence: Occurrence,
    /// The indices of the occurrence, and of those under it.
    indices: Range<u64>,
}

impl Selection {
    /// `None` if the path leads nowhere.
    pub(super) fn at(scene: &Scene, path: String) -> Option<Self> {
        let (occurrence, mut indices) = (scene.find(&path).ok()?, None);
        let walked = scene.walk((), |visit, ()| {
            if visit.id() == occurrence.node && visit.occurrence() == occurrence {
                indices = Some(visit.index()..visit.index() + visit.census().occurrences);
            }
            indices.is_none().then_some(())
        });
        Some(Self { path, occurrence, indices: walked.ok().and(indices)? })
    }

    /// A backend that passes the selection alone to `stencil`, so that nothing hides it.
    pub(super) fn alone<'a>(&'a self, stencil: &'a mut ZBuffer) -> impl Backend {
        Alone { indices: &self.indices, stencil }
    }
}

struct Alone<'a> {
    indices: &'a Range<u64>,
    stencil: &'a mut ZBuffer,
}

impl Backend for Alone<'_> {
    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        self.stencil.begin(canvas)
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        let selected =
            frame.draws.iter().filter(|draw| self.indices.contains(&draw.occurrence_index));
        let (draws, mut frame) = (selected.copied().collect(), *frame);
        (frame.draws, frame.lights) = (&draws, &[]);
        self.stencil.draw(&frame, stats)
    }
}

/// Washes the pixels that have an id, and draws a rim just inside them.
pub(super) fn mark(glass: &mut Glass, ids: &[u32]) {
    let (width, rim) = (glass.size.width as usize, (RIM_WIDTH * glass.scale).round() as usize);
    let is_clear = |index: Option<usize>| index.and_then(|it| ids.get(it)) == Some(&0);
    for (index, pixel) in glass.pixels.iter_mut().enumerate().filter(|&(it, _)| !is_clear(Some(it)))
    {
        let column = index % width;
        let around = [
            (column >= rim).then(|| index - rim),
            (column + rim < width).then_some(index + rim),
            index.checked_sub(rim * width),
            Some(index + rim * width),
        ];
        *pixel = if around.into_iter().any(is_clear) { RIM } else { WASH }.over(*pixel);
    }
}
