//! The scene on show, and its clock.

use hither::{
    Animation, Attributes, Error, Layers, Look, Moment, Playback, RenderOptions, Repeat, Scene,
    SceneError, Settings, Shot, Sources, Viewport,
};

use crate::args::Job;
use crate::failure::Failure;
use crate::report;

/// The default is empty, and stands in until a load succeeds.
#[derive(Default)]
pub(super) struct ShownScene {
    pub scene: Scene,
    /// With the camera that `render` would use.
    pub opening: RenderOptions,
    /// What those options gave at the start.
    shots: Vec<Shot>,
    /// The one among them that the user's camera is a copy of.
    copied: Option<usize>,
    /// Its frame 0 is the moment on show.
    playback: Playback,
    /// The root's, from the file and the flags.
    attributes: Attributes,
    /// Likewise.
    overrides: Option<Attributes>,
    /// The scene's, from the same.
    settings: Settings,
    /// What keys have set, to lie over the root's own.
    keyed: Attributes,
    /// The physical pixels in a logical one, if that is not 1.
    density: Option<f32>,
}

impl ShownScene {
    /// Loads the scene as `render` would, and prints its warnings.
    pub(super) fn open(job: &Job, sources: &mut Sources) -> Result<Self, Failure> {
        let moment = if plays_at_once(job) { Moment::Frame(0) } else { Moment::Still };
        let mut session = job.input.open(job.request().clone(), sources)?;
        let mut start = || -> Result<_, Error> {
            let opening = session.pose(moment)?;
            // Some faults of a camera show only once it is placed.
            Ok((opening.shots(session.scene())?, session.playback(moment)?.clone(), opening))
        };
        let started = start();
        session.take_warnings().iter().for_each(report::warning);
        let (shots, playback, opening) = started.map_err(Failure::in_scene(&job.input.scene))?;
        let scene = session.into_staged_scene();
        let root = scene.node(scene.root());
        let (attributes, overrides) = root
            .map(|root| (root.attributes().clone(), root.overrides().cloned()))
            .unwrap_or_default();
        let (settings, bare) = (scene.settings.clone(), Self::default());
        Ok(Self { scene, settings, opening, shots, playback, attributes, overrides, ..bare })
    }

    /// Whether there is nothing to aim a camera at.
    pub(super) fn is_empty(&self) -> bool {
        self.scene.bounds(self.scene.root()).is_ok_and(|bounds| bounds.is_empty())
    }

    /// Whether it opened as a sheet, even if the user's camera has left that.
    pub(super) fn is_sheet(&self) -> bool {
        self.settings.needs_sheet()
    }

    /// The number of one of the scene's own viewports.
    pub(super) fn number_of(&self, viewport: &Viewport) -> Option<usize> {
        self.shots.iter().position(|shot| shot.viewport == *viewport)
    }

    /// The number of the viewport that the user's camera is a copy of.
    pub(super) fn copied(&self) -> Option<usize> {
        self.copied
    }

    pub(super) fn copied_viewport(&self) -> Option<&Viewport> {
        Some(&self.shots.get(self.copied?)?.viewport)
    }

    /// What a copy of the viewport with that number sees. `None` stands for every layer.
    pub(super) fn layers(&self, viewport: Option<usize>) -> Option<&Layers> {
        let shot = self.or_only(viewport).and_then(|number| self.shots.get(number));
        shot.map_or(&self.opening.layers, |shot| &shot.layers).as_ref()
    }

    fn or_only(&self, viewport: Option<usize>) -> Option<usize> {
        if self.shots.len() == 1 { Some(0) } else { viewport }
    }

    /// Takes up the animation and the time of the version that it replaces.
    pub(super) fn resume(&mut self, earlier: &Self) -> Result<(), SceneError> {
        let animations = self.scene.animations();
        let Some(name) = earlier.animation().map(|it| &it.name) else { return Ok(()) };
        let is_namesake = |&index: &usize| animations.get(index).is_some_and(|it| it.name == *name);
        // Names may repeat, so the same place is tried first.
        let mut places = earlier.playback.animation.into_iter().chain(0..animations.len());
        let Some(index) = places.find(is_namesake) else { return Ok(()) };
        self.playback.animation = Some(index);
        self.seek(earlier.playback.start)
    }

    /// Lays attributes over the root's own, and scales lines and points for a dense screen.
    pub(super) fn override_root(
        &mut self,
        over: &Attributes,
        scale: f64,
    ) -> Result<(), SceneError> {
        (self.keyed, self.density) = (over.clone(), (scale != 1.0).then_some(scale as f32));
        self.restyle()
    }

    /// Keys come first, then the viewport that was copied, and last the root's own attributes.
    fn restyle(&mut self) -> Result<(), SceneError> {
        let (mut attributes, mut overrides) = (self.keyed.clone(), self.overrides.clone());
        if let Some(viewport) = self.copied_viewport().filter(|it| it.is_restyled()) {
            attributes = attributes.or(&viewport.attributes);
            overrides = Some(viewport.overrides.clone().or(&overrides.unwrap_or_default()));
        }
        let (mut attributes, usual) = (attributes.or(&self.attributes), Look::default());
        if let Some(density) = self.density {
            *attributes.line_width.get_or_insert(usual.line_width()) *= density;
            *attributes.point_size.get_or_insert(usual.point_size()) *= density;
        }
        let root = self.scene.root();
        self.scene.edit(root, |root| (root.attributes, root.overrides) = (attributes, overrides))
    }

    /// Leaves out the page, whose scale would undo a zoom, for a camera of the user's. That keeps
    /// the look of the viewport that it is a copy of.
    pub(super) fn leave_page(&mut self, viewport: Option<usize>) -> Result<(), SceneError> {
        self.copied = self.or_only(viewport);
        let settings = &mut self.scene.settings;
        (settings.viewports, settings.title_block, settings.scale) = Default::default();
        self.restyle()
    }

    pub(super) fn restore_page(&mut self) -> Result<(), SceneError> {
        self.scene.settings.clone_from(&self.settings);
        self.copied = None;
        self.restyle()
    }

    pub(super) fn root_attributes(&self) -> Result<&Attributes, SceneError> {
        Ok(self.scene.node(self.scene.root())?.attributes())
    }

    pub(super) fn animation(&self) -> Option<&Animation> {
        self.scene.animations().get(self.playback.animation?)
    }

    /// The animation's own time, in seconds.
    pub(super) fn time(&self) -> f64 {
        self.playback.repeat.wrap(self.playback.start, self.duration())
    }

    /// Whether playing on would change nothing.
    pub(super) fn has_ended(&self) -> bool {
        let is_past = self.playback.repeat == Repeat::Once && self.time() >= self.duration();
        is_past || self.duration() == 0.0
    }

    /// Moves the clock on, or back.
    pub(super) fn advance(&mut self, seconds: f64) -> Result<(), SceneError> {
        let time = self.playback.start + seconds;
        let is_bounded = self.playback.repeat == Repeat::Once;
        self.seek(if is_bounded { time.min(self.duration()).max(0.0) } else { time })
    }

    /// The same, by whole frames.
    pub(super) fn step(&mut self, frames: i8) -> Result<(), SceneError> {
        self.advance(f64::from(frames) / self.playback.fps)
    }

    /// Poses the scene for a time. From rest, that takes up the first animation, if there is one.
    pub(super) fn seek(&mut self, time: f64) -> Result<(), SceneError> {
        let first = (!self.scene.animations().is_empty()).then_some(0);
        (self.playback.animation, self.playback.start) = (self.playback.animation.or(first), time);
        self.playback.pose(&mut self.scene, 0)
    }

    pub(super) fn next_animation(&mut self) -> Result<(), SceneError> {
        let count = self.scene.animations().len();
        self.playback.animation = self.playback.animation.map(|index| (index + 1) % count);
        self.seek(0.0)
    }

    /// Of the animation that is playing, or that would.
    fn duration(&self) -> f64 {
        self.animation().or(self.scene.animations().first()).map_or(0.0, Animation::duration)
    }
}

/// Whether the flags name an animation, and no moment of it.
pub(super) fn plays_at_once(job: &Job) -> bool {
    job.request().animation.is_some() && job.request().time.is_none()
}
