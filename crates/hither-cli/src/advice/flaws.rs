//! Noticing what pictures could not show as asked, and saying so once for all of them.

use std::collections::BTreeSet;
use std::path::Path;

use hither::{DrawingScale, RenderError, RenderOptions, RenderWarning, Renderer, Scene, Shot};

use crate::report;

/// Any more of the renderer's warnings are only counted.
const MOST_NAMED: usize = 50;

/// A scene may pass the edge of its viewport by this many pixels unremarked.
const OVERHANG: f64 = 0.5;

#[derive(Default)]
pub(crate) struct Flaws {
    warnings: BTreeSet<RenderWarning>,
    /// Whether the scene has a scale, and no camera that can keep to one.
    is_unscaled: bool,
    /// The first scale at which the scene was cut short.
    too_large: Option<DrawingScale>,
}

impl Flaws {
    /// Takes note of the picture that was just drawn.
    pub(crate) fn note(
        &mut self,
        renderer: &Renderer,
        scene: &Scene,
        options: &RenderOptions,
    ) -> Result<(), RenderError> {
        self.warnings.extend(renderer.warnings().iter().cloned());
        let settings = &scene.settings;
        if settings.scale.is_none() && settings.viewports.iter().all(|it| it.scale.is_none()) {
            return Ok(());
        }
        let shots = options.shots(scene)?;
        self.is_unscaled |= shots.iter().all(|shot| shot.projector.is_perspective());
        self.too_large = self.too_large.or_else(|| shots.iter().find_map(|it| overflow(it, scene)));
        Ok(())
    }

    pub(crate) fn report(&self, file: &Path) {
        self.warnings.iter().take(MOST_NAMED).for_each(|warning| report::warning(file, warning));
        if let more @ 1.. = self.warnings.len().saturating_sub(MOST_NAMED) {
            report::warning(file, format_args!("there are {more} more like those"));
        }
        if self.is_unscaled {
            report::warning(
                file,
                "a perspective has no true scale; try --view front or --view iso",
            );
        }
        if let Some(scale) = self.too_large {
            report::warning(file, format_args!("at a scale of {scale}, not all of it fits"));
        }
    }
}

/// The scale of a shot that is meant to show the whole scene, and does not.
fn overflow(shot: &Shot, scene: &Scene) -> Option<DrawingScale> {
    let is_of_whole = shot.camera.is_none() && shot.viewport.focus.is_none();
    let scale = shot.viewport.true_scale(&scene.settings).filter(|_| is_of_whole)?;
    let spare = shot.projector.viewport().size.as_dvec2() - shot.extent(scene)?.size();
    (spare.min_element() < -2.0 * OVERHANG).then_some(scale)
}
