//! A request, resolved against one scene.

use hither_render::{Playback, RenderError, RenderOptions, Sequence};
use hither_scene::{Scene, SceneError};

use super::advice::{PictureCheck, PoseCheck, Warnings};
use super::staging::Replaced;
use super::{Extent, posing, staging};
use crate::Request;

#[derive(Debug)]
pub(super) struct Plan {
    pub extent: Extent,
    pub playback: Playback,
    pub options: RenderOptions,
    /// Fitting poses the scene for its whole motion, so it waits until a frame is needed.
    fitted: Option<Sequence>,
    pub poses: PoseCheck,
    pub pictures: PictureCheck,
    /// Whether the settings have been checked against the backend.
    pub is_advised: bool,
}

impl Plan {
    /// Lays `request` over the scene, and notes in `replaced` what that changes.
    pub(super) fn new(
        scene: &mut Scene,
        request: &Request,
        extent: Extent,
        replaced: &mut Replaced,
        warnings: &mut Warnings,
    ) -> Result<Self, SceneError> {
        replaced.guard_instances(scene, request);
        staging::restyle(scene, request, replaced)?;
        let mut playback = posing::playback(scene, request, extent)?;
        replaced.is_animated = playback.animation.is_some();
        // This may give an instance nodes of its own, so the camera is found after it.
        let held = posing::hold(scene, &request.joint, replaced, warnings)?;
        playback.joints = held.iter().map(|joint| joint.setting).collect();
        if let Some(problem) = posing::stillness(&playback, request, extent) {
            warnings.of_scene(problem);
        }
        let options = staging::options(scene, request)?;
        let title = warnings.file.file_stem().unwrap_or_default().to_string_lossy();
        staging::lay_out(scene, request, &playback, &options, &title)?;
        let (poses, pictures) = (PoseCheck::new(scene, held)?, PictureCheck::default());
        Ok(Self { extent, playback, options, fitted: None, poses, pictures, is_advised: false })
    }

    pub(super) fn sequence(&mut self, scene: &mut Scene) -> Result<&Sequence, RenderError> {
        let fit = if self.extent == Extent::Still { Sequence::still } else { Sequence::new };
        let sequence = match self.fitted.take() {
            Some(sequence) => sequence,
            None => fit(scene, self.playback.clone(), self.options.clone())?,
        };
        Ok(self.fitted.insert(sequence))
    }

    /// Poses the scene for a frame, and returns the options that it is to be drawn with.
    pub(super) fn pose(
        &mut self,
        scene: &mut Scene,
        frame: u32,
    ) -> Result<RenderOptions, RenderError> {
        let options = self.sequence(scene)?.frame(scene, frame)?;
        self.poses.note(scene, (self.extent != Extent::Still).then_some(frame))?;
        Ok(options)
    }

    /// Warns of the frames since the last report.
    pub(super) fn report(
        &mut self,
        scene: &Scene,
        warnings: &mut Warnings,
    ) -> Result<(), SceneError> {
        self.pictures.report(scene, warnings)?;
        self.poses.report(scene, warnings)
    }
}
