//! Noticing pictures that are unlikely to be what was meant, and saying so once for all of them.

use std::path::Path;

use hither::{LightKind, Scene, SceneError, Stats};

use crate::artist::Artist;
use crate::outputs::has_extension;
use crate::report;

#[derive(Default)]
pub(crate) struct PictureCheck {
    frames: u32,
    meshes_in_view: u64,
}

impl PictureCheck {
    /// Takes note of a frame that was drawn.
    pub(crate) fn look(&mut self, stats: &Stats) {
        self.frames += 1;
        self.meshes_in_view += stats.traverse.drawn;
    }

    /// Warns of the frames of the scene in `file`, if they were all blank.
    pub(crate) fn report(self, scene: &Scene, file: &Path) -> Result<(), SceneError> {
        if self.frames > 0 && self.meshes_in_view == 0 && !scene.bounds(scene.root())?.is_empty() {
            report::warning(file, "the camera sees nothing of the scene; --view iso frames it");
        }
        Ok(())
    }
}

/// Warns of settings that the scene in `file` has, and that will not show in `output`.
pub(crate) fn check_settings(
    scene: &Scene,
    artist: &Artist,
    file: &Path,
    output: &Path,
) -> Result<(), SceneError> {
    if scene.settings.background.a < 1.0 && has_extension(output, &["jpg", "jpeg"]) {
        report::warning(output, "JPEG cannot hold a transparent background; PNG and WebP can");
    }
    if scene.settings.shadows && matches!(artist, Artist::Pixels(_)) && !has_caster(scene)? {
        report::warning(file, "there are no shadows: only directional and spot lights cast them");
    }
    Ok(())
}

/// The rig that stands in for no lights has one.
fn has_caster(scene: &Scene) -> Result<bool, SceneError> {
    let mut found = scene.census(scene.root())?.lights == 0;
    scene.walk((), |visit, ()| {
        let kind = visit.light().map(|light| light.kind);
        found |= matches!(kind, Some(LightKind::Directional | LightKind::Spot { .. }));
        (!found && visit.census().lights > 0).then_some(())
    })?;
    Ok(found)
}
