//! Noticing pictures that are blank, or could not show what was asked for.

use std::collections::BTreeSet;
use std::mem;

use glam::DVec3;
use hither_geom::{DrawingScale, Framable};
use hither_render::{RenderError, RenderOptions, RenderWarning, Renderer, Shot, Stats};
use hither_scene::{Scene, SceneError};

use super::Warnings;

/// Any more of the renderer's warnings are only counted.
const MOST_NAMED: usize = 50;

/// A scene may pass the edge of its viewport by this many pixels unremarked.
const OVERHANG: f64 = 0.5;

#[derive(Debug, Default)]
pub(in crate::session) struct PictureCheck {
    /// Whether no frame has had a mesh in view. `None` before the first.
    is_blank: Option<bool>,
    flaws: BTreeSet<RenderWarning>,
    /// Whether the scene has a scale, and no camera that can keep to one.
    is_unscaled: bool,
    /// The first scale at which the scene was cut short.
    too_large: Option<DrawingScale>,
}

impl PictureCheck {
    /// Takes note of the picture that was just drawn.
    pub(in crate::session) fn note(
        &mut self,
        renderer: &Renderer,
        stats: &Stats,
        scene: &Scene,
        options: &RenderOptions,
    ) -> Result<(), RenderError> {
        *self.is_blank.get_or_insert(true) &= stats.traverse.drawn == 0;
        self.flaws.extend(renderer.warnings().iter().cloned());
        let settings = &scene.settings;
        if settings.scale.is_none() && settings.viewports.iter().all(|it| it.scale.is_none()) {
            return Ok(());
        }
        let shots = options.shots(scene)?;
        self.is_unscaled |= shots.iter().all(|shot| shot.projector.is_perspective());
        self.too_large = self.too_large.or_else(|| shots.iter().find_map(|it| overflow(it, scene)));
        Ok(())
    }

    /// Warns of the pictures since the last report.
    pub(in crate::session) fn report(
        &mut self,
        scene: &Scene,
        warnings: &mut Warnings,
    ) -> Result<(), SceneError> {
        let Self { is_blank, flaws, is_unscaled, too_large } = mem::take(self);
        if is_blank == Some(true) && !scene.bounds(scene.root())?.is_empty() {
            let [reach, ..] = scene.farthest(&[DVec3::X; 6]);
            warnings.of_scene(match reach.is_finite() {
                true => "the camera sees nothing of the scene; --view iso frames it",
                false => "there is nothing to see: all of the scene is cut away or hidden",
            });
        }
        flaws.iter().take(MOST_NAMED).for_each(|flaw| warnings.of_scene(flaw));
        if let more @ 1.. = flaws.len().saturating_sub(MOST_NAMED) {
            warnings.of_scene(format_args!("there are {more} more like those"));
        }
        if is_unscaled {
            warnings.of_scene("a perspective has no true scale; try --view front or --view iso");
        }
        if let Some(scale) = too_large {
            warnings.of_scene(format_args!("at a scale of {scale}, not all of it fits"));
        }
        Ok(())
    }
}

/// The scale of a shot that is meant to show the whole scene, and does not.
fn overflow(shot: &Shot, scene: &Scene) -> Option<DrawingScale> {
    let is_of_whole = shot.camera.is_none() && shot.viewport.focus.is_none();
    let scale = shot.viewport.true_scale(&scene.settings).filter(|_| is_of_whole)?;
    let spare = shot.projector.viewport().size.as_dvec2() - shot.extent(scene)?.size();
    (spare.min_element() < -2.0 * OVERHANG).then_some(scale)
}
