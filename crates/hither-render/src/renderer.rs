//! The pipeline.

use std::collections::BTreeMap;

use hither_geom::Size;
use hither_scene::{CameraChoice, Layers, Scene, SceneError};

use crate::camera::{Few, Rig};
use crate::section::Cuts;
use crate::traverse::{Culling, Traversal};
use crate::{
    Backend, Canvas, DrawList, Frame, PlacedLight, Progress, RenderError, RenderWarning, Shot,
    Stats, Task, lights,
};

/// What to draw of a scene, and how large.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RenderOptions {
    /// In pixels; 1280 by 720 by default.
    pub size: Size,
    /// A camera to use in place of the scene's own choice, and of its viewports.
    pub camera: Option<CameraChoice>,
    /// The layers to draw, in place of those that each camera selects.
    pub layers: Option<Layers>,
    /// On by default.
    pub culling: Culling,
    /// For another thread to follow the work by, or to cancel it.
    pub progress: Option<Progress>,
    /// Only a [`Sequence`](crate::Sequence) sets it.
    pub(crate) rig: Rig,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self::new(1280, 720)
    }
}

impl RenderOptions {
    /// A picture of the given size, through the scene's own camera.
    pub fn new(width: u32, height: u32) -> Self {
        let size = Size::new(width, height);
        Self {
            size,
            camera: None,
            layers: None,
            culling: Culling::On,
            progress: None,
            rig: Rig::default(),
        }
    }

    /// Looks through a camera node, a [`Framing`](hither_geom::Framing) or a
    /// [`View`](hither_geom::View).
    #[must_use]
    pub fn through(self, camera: impl Into<CameraChoice>) -> Self {
        Self { camera: Some(camera.into()), ..self }
    }

    /// Draws only what is on one of `layers`.
    #[must_use]
    pub fn seeing(self, layers: impl Into<Layers>) -> Self {
        Self { layers: Some(layers.into()), ..self }
    }

    /// Reports to `progress`, and stops if that is cancelled.
    #[must_use]
    pub fn followed_by(self, progress: &Progress) -> Self {
        Self { progress: Some(progress.clone()), ..self }
    }

    /// The cameras that draw `scene` with these options: its [`shots`](crate::shots), as a
    /// sequence has held and turned them.
    pub fn shots(&self, scene: &Scene) -> Result<Vec<Shot>, RenderError> {
        self.few_shots(scene).map(Few::into_vec)
    }

    fn few_shots(&self, scene: &Scene) -> Result<Few<Shot>, RenderError> {
        self.rig.shots(scene, self.size, self.camera.as_ref(), self.layers.as_ref())
    }
}

/// Draws scenes into backends. Keep one from frame to frame, so that it can reuse its memory.
#[derive(Debug, Default)]
pub struct Renderer {
    /// Always empty between frames; only its allocation is kept.
    draws: DrawList<'static>,
    lights: Vec<PlacedLight>,
    cuts: Cuts,
}

impl Renderer {
    /// A renderer that has drawn nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// What was not drawn as asked in the latest picture.
    pub fn warnings(&self) -> &[RenderWarning] {
        self.cuts.warnings()
    }

    /// Draws one picture of `scene`, in its present pose, into `backend`.
    pub fn render(
        &mut self,
        scene: &Scene,
        options: &RenderOptions,
        backend: &mut (impl Backend + ?Sized),
    ) -> Result<Stats, RenderError> {
        let _span = tracing::debug_span!("render", size = %options.size).entered();
        let task = Task::start(options.progress.as_ref());
        task.check()?;
        let background = scene.settings.background;
        background.validate("background")?;
        let shots = options.few_shots(scene)?;
        let restyled = restyled(scene, &shots)?;
        let scene_of = |shot: usize| restyled.get(&shot).unwrap_or(scene);
        self.cuts.update(scene_of, &shots)?;
        let fills =
            matches!(&shots[..], [only] if only.projector.viewport() == options.size.into());
        backend
            .begin(&Canvas { size: options.size, background: (!fills).then_some(background) })?;

        let mut stats = Stats::default();
        for (number, shot) in shots.iter().enumerate() {
            let scene = scene_of(number);
            let (projector, culling, cuts) =
                (&shot.projector, options.culling, self.cuts.of(number));
            let mut draws = std::mem::take(&mut self.draws).emptied();
            stats.traverse += Traversal::new(scene, cuts, shot, culling).fill(&mut draws)?;
            lights::gather(scene, shot, &mut self.lights)?;

            let background =
                if fills { shot.background().over(background) } else { shot.background() };
            let frame = Frame {
                scene,
                projector,
                draws: &draws,
                lights: &self.lights,
                background,
                culling,
                shot,
                cuts,
                task: task.divided(shots.len()),
            };
            backend.draw(&frame, &mut stats)?;
            self.draws = draws.emptied();
        }
        task.finish();
        Ok(stats)
    }
}

/// A scene of its own for each shot whose viewport sets attributes, by the shot's number.
fn restyled(scene: &Scene, shots: &[Shot]) -> Result<BTreeMap<usize, Scene>, SceneError> {
    let styled = shots.iter().enumerate().filter(|(_, shot)| shot.viewport.is_restyled());
    styled.map(|(number, shot)| Ok((number, shot.viewport.restyle(scene)?.into_owned()))).collect()
}
