//! The front door: from a scene and a request to frames, files, reports and warnings.
//!
//! ```text
//! request -> restyle -> pose -> choose camera -> lay out -> choose backend -> fit -> draw
//! ```
//!
//! All but the last step is done once, as a [`Plan`], and holds until the request or the scene is
//! changed.

mod advice;
mod backend;
mod outputs;
mod plan;
mod posing;
mod rendered;
mod saving;
mod staging;

use std::mem;
use std::path::{Path, PathBuf};

use glam::DVec2;
use hither_render::{Picker, Playback, Progress, RenderOptions, Renderer};
use hither_scene::Scene;

use crate::{Diagnostic, Error, Info, Loader, Pick, Request, RequestError, Sources};
use advice::{Warnings, check_settings};
pub use backend::{Artwork, Backends, Chosen};
pub use outputs::{Monitor, Outputs, either, has_extension, require_extension};
use plan::Plan;
pub use rendered::Rendered;
use staging::Replaced;

/// A program that changes its scene in a loop, and never takes the warnings, keeps only this many.
const MOST_KEPT: usize = 256;

/// The longest side of the picture that [`Session::check`] places cameras for, in pixels.
const CHECKED_SIDE: u64 = 1024;

/// Which picture of a scene is meant.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Moment {
    /// A single picture: at rest, or at the request's `time`. A framed camera fits that pose.
    Still,
    /// A frame of the motion, from 0. A framed camera fits the whole motion.
    Frame(u32),
}

/// How much is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extent {
    /// One picture, which counts as frame 0.
    Still,
    /// Each frame by itself.
    Frames,
    /// Frames that go into one file.
    Movie,
}

impl Moment {
    fn split(self) -> (Extent, u32) {
        match self {
            Self::Still => (Extent::Still, 0),
            Self::Frame(frame) => (Extent::Frames, frame),
        }
    }
}

/// Carries out a [`Request`] on a scene, as the `hither` command does and with the same bytes.
///
/// ```no_run
/// use hither::{Request, Session};
///
/// let request = Request::new().with("view", "iso")?.with("joint", "elbow=-60")?;
/// for warning in Session::open("arm.urdf", request)?.save("arm.svg")? {
///     eprintln!("warning: {warning}");
/// }
/// # Ok::<(), hither::Error>(())
/// ```
///
/// It keeps its caches from frame to frame, also when the [request](Session::request_mut) or the
/// [scene](Session::scene_mut) is changed. A request's changes to the scene are undone first.
///
/// Warnings and errors name options as the command's flags: `--line-width` is `line_width`.
#[derive(Debug)]
pub struct Session {
    request: Request,
    stage: Stage,
    /// `None` if the stage has yet to be set for the request.
    plan: Option<Plan>,
    /// The files that no output may replace.
    inputs: Vec<PathBuf>,
}

/// All of a session that a plan works on.
#[derive(Debug)]
struct Stage {
    scene: Scene,
    replaced: Replaced,
    renderer: Renderer,
    backends: Backends,
    picker: Picker,
    progress: Option<Progress>,
    warnings: Warnings,
}

impl Session {
    /// For a scene that is in memory. Warnings, and a sheet's title, call it `scene`.
    pub fn new(scene: Scene, request: Request) -> Self {
        let (replaced, renderer, backends, picker, progress) = Default::default();
        let warnings = Warnings { file: "scene".into(), list: Vec::new() };
        let stage = Stage { scene, replaced, renderer, backends, picker, progress, warnings };
        Self { request, stage, plan: None, inputs: Vec::new() }
    }

    /// Reads a file as the command does by default: as [`load`](crate::load), and with the packages
    /// of `ROS_PACKAGE_PATH`. No output will replace it, or any file that it names.
    pub fn open(path: impl AsRef<Path>, request: Request) -> Result<Self, Diagnostic> {
        Self::load(&Loader::default().with_ros_packages(), path, request, &mut Sources::default())
    }

    /// Reads a file with `loader`'s settings alone, and sets `sources` as [`Loader::load_noting`] does.
    pub fn load(
        loader: &Loader,
        path: impl AsRef<Path>,
        request: Request,
        sources: &mut Sources,
    ) -> Result<Self, Diagnostic> {
        let loaded = loader.load_noting(&path, sources)?;
        let mut session = Self::new(loaded.scene, request).named(path.as_ref());
        session.stage.warnings.list = loaded.warnings;
        session.inputs = sources.on_disk().map(Path::to_owned).collect();
        Ok(session)
    }

    /// Sets the file that warnings name. Its stem is the title of a sheet that has none.
    #[must_use]
    pub fn named(mut self, file: impl Into<PathBuf>) -> Self {
        self.lift();
        self.stage.warnings.file = file.into();
        self
    }

    /// Reports each picture to `progress`, and stops if that is cancelled.
    pub fn set_progress(&mut self, progress: Option<Progress>) {
        self.lift();
        self.stage.progress = progress;
    }

    /// What it draws.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// Changes what it draws.
    pub fn request_mut(&mut self) -> &mut Request {
        self.lift();
        &mut self.request
    }

    /// The scene as it was last drawn: posed, and with the request laid over it.
    pub fn scene(&self) -> &Scene {
        &self.stage.scene
    }

    /// Ends the session, and gives back the scene as [`Session::scene_mut`] has it.
    pub fn into_scene(mut self) -> Scene {
        self.lift();
        self.stage.scene
    }

    /// Ends the session, and gives back the scene as [`Session::scene`] has it.
    #[doc(hidden)]
    pub fn into_staged_scene(self) -> Scene {
        self.stage.scene
    }

    /// The scene without the request, to edit or pose. If the request played an animation, the scene
    /// is at rest. Framed cameras are fitted anew afterwards.
    pub fn scene_mut(&mut self) -> &mut Scene {
        self.lift();
        &mut self.stage.scene
    }

    /// Draws a picture in memory. Once the caches have grown, a shaded one reuses their memory.
    pub fn draw(&mut self, moment: Moment) -> Result<Rendered<'_>, Error> {
        let (extent, frame) = moment.split();
        let (plan, stage, request) = self.prepare(extent)?;
        if !mem::replace(&mut plan.is_advised, true) && stage.backends.picture().is_some() {
            check_settings(&stage.scene, request, None, &mut stage.warnings)?;
        }
        stage.draw(plan, frame)
    }

    /// Poses the scene, and gives the options that [`Session::draw`] would draw it with, for a
    /// renderer and backend of your own.
    pub fn pose(&mut self, moment: Moment) -> Result<RenderOptions, Error> {
        let (extent, frame) = moment.split();
        let (plan, stage, _) = self.prepare(extent)?;
        Ok(plan.pose(&mut stage.scene, frame)?)
    }

    /// What is played for a moment of this kind.
    pub fn playback(&mut self, moment: Moment) -> Result<&Playback, Error> {
        Ok(&self.prepare(moment.split().0)?.0.playback)
    }

    /// How many frames show the whole motion.
    pub fn frame_count(&mut self) -> Result<u32, Error> {
        let (plan, stage, _) = self.prepare(Extent::Frames)?;
        Ok(plan.playback.frame_count(&stage.scene))
    }

    /// What a picture shows in the pixel that holds `position`, counted from its top left corner.
    pub fn pick(&mut self, moment: Moment, position: DVec2) -> Result<Option<Pick>, Error> {
        let (extent, frame) = moment.split();
        let (plan, Stage { scene, picker, .. }, _) = self.prepare(extent)?;
        let (size, DVec2 { x, y }) = (plan.options.size, position);
        if !(position.cmpge(DVec2::ZERO) & position.cmplt(size.as_dvec2())).all() {
            let problem = format!("the pixel ({x}, {y}) is outside the {size} picture");
            return Err(RequestError::new(problem).into());
        }
        let options = plan.pose(scene, frame)?;
        let hit = picker.pick(scene, &options, position.floor() + 0.5)?;
        Ok(hit.map(|hit| Pick::new(scene, &hit)).transpose()?)
    }

    /// Measures and lists what the scene holds, in the pose of [`Moment::Still`].
    pub fn info(&mut self) -> Result<Info, Error> {
        let (plan, Stage { scene, .. }, _) = self.prepare(Extent::Still)?;
        plan.playback.pose(scene, 0)?;
        plan.poses.note(scene, None)?;
        Ok(Info::new(scene)?)
    }

    /// Finds the faults that show only once cameras are placed and constraints are solved.
    pub fn check(&mut self) -> Result<(), Error> {
        let (plan, Stage { scene, .. }, _) = self.prepare(Extent::Still)?;
        plan.playback.pose(scene, 0)?;
        let side = scene.settings.limits.picture_side.clamp(1, CHECKED_SIDE) as u32;
        plan.options.clone().with_size(crate::Size::new(side, side)).shots(scene)?;
        Ok(plan.poses.note(scene, None)?)
    }

    /// Takes the warnings so far, those of the load first. What is amiss in many frames is told once
    /// for all of them.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.settle();
        self.stage.warnings.drop_repeats();
        mem::take(&mut self.stage.warnings.list)
    }

    /// Makes a plan, unless the one that it has will do.
    fn prepare(&mut self, extent: Extent) -> Result<(&mut Plan, &mut Stage, &Request), Error> {
        let plan = match self.plan.take_if(|plan| plan.extent == extent) {
            Some(plan) => plan,
            None => {
                self.lift();
                self.stage.set(&self.request, extent)?
            }
        };
        Ok((self.plan.insert(plan), &mut self.stage, &self.request))
    }

    /// Turns what the plan's checks have noted into warnings.
    fn settle(&mut self) {
        let Stage { scene, warnings, .. } = &mut self.stage;
        if let Some(Err(error)) = self.plan.as_mut().map(|plan| plan.report(scene, warnings)) {
            warnings.of_scene(format_args!("its pictures could not be checked: {error}"));
        }
    }

    /// Drops the plan, and takes the request off the scene.
    fn lift(&mut self) {
        if self.plan.is_some() {
            self.settle();
            self.plan = None;
            self.stage.warnings.drop_repeats();
            self.stage.warnings.list.truncate(MOST_KEPT);
        }
        let Stage { scene, replaced, warnings, .. } = &mut self.stage;
        if let Err(error) = mem::take(replaced).restore(scene) {
            warnings.of_scene(format_args!("an earlier request could not be undone: {error}"));
        }
    }
}

impl Stage {
    /// Lays a request over the scene, and takes up its backend.
    fn set(&mut self, request: &Request, extent: Extent) -> Result<Plan, Error> {
        request.validate()?;
        let Self { scene, replaced, warnings, .. } = self;
        let mut plan = Plan::new(scene, request, extent, replaced, warnings)?;
        plan.options.progress.clone_from(&self.progress);
        self.backends.choose(request, &scene.settings)?;
        Ok(plan)
    }

    fn draw(&mut self, plan: &mut Plan, frame: u32) -> Result<Rendered<'_>, Error> {
        let Self { scene, renderer, backends, .. } = self;
        let options = plan.pose(scene, frame)?;
        let stats = renderer.render(scene, &options, backends.backend())?;
        plan.pictures.note(renderer, &stats, scene, &options)?;
        Ok(Rendered { stats, options, scene, backends })
    }
}
