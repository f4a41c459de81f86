//! Hither's side of the race.

use anyhow::Result;
use hither::{EdgeKind, LineArt, LineOptions, RenderOptions, Renderer, Stats};

use super::ink::Ink;
use crate::workload::{Progress, SIZE, Workload};

/// The angle between normals above which an edge is a crease, in radians.
pub(super) const CREASE: f64 = 30_f64.to_radians();

/// Whether lines are drawn where solids cut through each other. The peer draws none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Intersections {
    Off,
    On,
}

/// A workload, and what a program that draws many frames of it keeps between them.
#[derive(Debug)]
pub(super) struct Hither {
    pub workload: Workload,
    pub intersections: Intersections,
    renderer: Renderer,
    backend: LineArt,
}

impl Hither {
    pub(super) fn new(workload: Workload, intersections: Intersections) -> Self {
        let mut options = LineOptions::default();
        options.edges.crease = CREASE;
        options.edges.kinds = vec![EdgeKind::Silhouette, EdgeKind::Crease, EdgeKind::Boundary];
        if intersections == Intersections::On {
            options.edges.kinds.push(EdgeKind::Intersection);
        }
        Self { workload, intersections, renderer: Renderer::new(), backend: LineArt::new(options) }
    }

    /// One frame, from posing the scene to finished strokes.
    pub(super) fn draw(&mut self, progress: Progress) -> Result<Stats> {
        self.workload.pose(progress)?;
        let options = RenderOptions::new(SIZE.width, SIZE.height);
        Ok(self.renderer.render(&self.workload.scene, &options, &mut self.backend)?)
    }

    /// Draws a frame, and returns where its strokes lie.
    pub(super) fn ink(&mut self, progress: Progress) -> Result<Ink> {
        self.draw(progress)?;
        Ok(Ink::of(self.backend.drawing().strokes().map(|stroke| &stroke.points), SIZE))
    }
}
