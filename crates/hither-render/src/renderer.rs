//! The pipeline.

use std::sync::Once;

use hither_scene::Scene;

use crate::section::Cuts;
use crate::traverse::Traversal;
use crate::{
    Backend, Canvas, DrawList, Frame, PlacedLight, RenderError, RenderOptions, RenderWarning,
    Stats, Task, lights,
};

/// Draws scenes into backends. Keep one from frame to frame, so that it can reuse its memory.
///
/// ```
/// # use hither_render::{Backend, RenderError, RenderOptions, Renderer};
/// # let scene = hither_scene::Scene::new();
/// # struct Plotter;
/// # impl Backend for Plotter {}
/// # let mut backend = Plotter;
/// let mut renderer = Renderer::new();
/// let stats = renderer.render(&scene, &RenderOptions::new(640, 480), &mut backend)?;
/// println!("{} meshes were in view", stats.traverse.drawn);
/// # Ok::<(), RenderError>(())
/// ```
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

    /// Draws one picture of `scene`, in its present pose, into `backend`, and says what each stage
    /// did.
    ///
    /// It fails if an option or a camera makes no sense, a limit is passed, or it is cancelled.
    /// The renderer and the backend can be used again afterwards.
    pub fn render(
        &mut self,
        scene: &Scene,
        options: &RenderOptions,
        backend: &mut (impl Backend + ?Sized),
    ) -> Result<Stats, RenderError> {
        let _span = tracing::debug_span!("render", size = %options.size).entered();
        warn_if_unoptimized();
        let task = Task::start(options.progress.as_ref());
        task.check()?;
        let background = scene.settings.background;
        background.validate("background")?;
        let mut shots = options.few_shots(scene)?;
        shots.iter_mut().try_for_each(|shot| shot.restyle(scene))?;
        self.cuts.update(scene, &shots)?;
        let fills =
            matches!(&shots[..], [only] if only.projector.viewport() == options.size.into());
        backend
            .begin(&Canvas { size: options.size, background: (!fills).then_some(background) })?;

        let mut stats = Stats::default();
        for (number, shot) in shots.iter().enumerate() {
            let (projector, culling, cuts) =
                (&shot.projector, options.culling, self.cuts.of(number));
            let mut draws = std::mem::take(&mut self.draws).emptied();
            let mut traversal = Traversal::new(scene, cuts, shot, culling);
            if backend.hides_what_is_behind() {
                traversal.skip_hidden()?;
            }
            stats.traverse += traversal.fill(&mut draws)?;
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
        backend.end()?;
        task.finish();
        Ok(stats)
    }
}

/// Cargo's default profile makes a frame over a hundred times slower, and nothing else says why.
fn warn_if_unoptimized() {
    static WARNED: Once = Once::new();
    if env!("OPT_LEVEL") == "0" && tracing::enabled!(tracing::Level::WARN) {
        WARNED.call_once(|| {
            tracing::warn!(
                "Hither was built without optimisation, and draws very slowly. Use --release, or \
                 add `[profile.dev.package.\"*\"]` and `opt-level = 3` to your Cargo.toml"
            );
        });
    }
}
