//! From gestures to the camera.

use std::f64::consts::PI;

use hither::glam::{DAffine3, DVec2, DVec3};
use hither::{
    Bounds, Framing, Hit, Occurrence, OrbitCamera, Picker, RenderError, RenderOptions, Settings,
    Shot, Size,
};

use super::pointer::{Drag, DragMode};
use super::stage::ShownScene;

/// The radians that a drag of the window's height turns.
const TURN: f64 = PI;

/// The doublings of size in a notch of the wheel.
const NOTCH: f64 = 0.25;

/// Positions are in physical pixels from the top left.
pub(super) struct Steering {
    /// Never empty.
    pub size: Size,
    /// `None` until the user moves it: the scene's own cameras hold, with their motion and edits.
    own: Option<OrbitCamera>,
    /// What the present drag orbits.
    pivot: DVec3,
    picker: Picker,
}

impl Steering {
    pub(super) fn new(size: Size) -> Self {
        Self { size, own: None, pivot: DVec3::ZERO, picker: Picker::new() }
    }

    pub(super) fn aspect(&self) -> f64 {
        f64::from(self.size.width) / f64::from(self.size.height)
    }

    pub(super) fn middle(&self) -> DVec2 {
        self.size.as_dvec2() / 2.0
    }

    pub(super) fn options(&self, stage: &ShownScene) -> RenderOptions {
        let mut options = stage.opening.clone();
        options.size = self.size;
        if let Some(eye) = &self.own {
            options.camera = Some(eye.view(self.aspect()).into());
            options.layers = stage.layers(stage.copied()).cloned();
        }
        options
    }

    /// Whether any camera on show may draw an occurrence.
    pub(super) fn shows(
        &self,
        stage: &ShownScene,
        occurrence: &Occurrence,
    ) -> Result<bool, RenderError> {
        let shots = self.options(stage).shots(&stage.scene)?;
        Ok(shots
            .iter()
            .try_fold(false, |any, it| it.shows(&stage.scene, occurrence).map(|it| any | it))?)
    }

    /// The number of the viewport that [`Self::eye`] is a copy of.
    pub(super) fn source(
        &self,
        stage: &ShownScene,
        position: DVec2,
    ) -> Result<Option<usize>, RenderError> {
        if self.own.is_some() {
            return Ok(stage.copied());
        }
        Ok(self.shot_at(stage, position)?.and_then(|shot| stage.number_of(&shot.viewport)))
    }

    /// The nearest, and the topmost among those.
    fn shot_at(&self, stage: &ShownScene, position: DVec2) -> Result<Option<Shot>, RenderError> {
        let distance = |shot: &Shot| {
            let area = shot.projector.viewport().rect();
            position.clamp(area.min, area.max).distance(position)
        };
        let shots = self.options(stage).shots(&stage.scene)?;
        Ok(shots.into_iter().rev().min_by(|a, b| distance(a).total_cmp(&distance(b))))
    }

    /// The user's camera, or else a copy of the scene's: that of the viewport at `position`.
    pub(super) fn eye(
        &mut self,
        stage: &ShownScene,
        position: DVec2,
    ) -> Result<OrbitCamera, RenderError> {
        if let Some(eye) = self.own {
            return Ok(eye);
        }
        let scene = &stage.scene;
        let Some(shot) = self.shot_at(stage, position)? else {
            return self.framed(stage, Framing::default(), None);
        };
        let mut eye = OrbitCamera::matching(shot.projector.volume(), &scene.bounds(scene.root())?);
        // A camera that was placed by hand may be aimed far from the middle of the scene.
        if shot.camera.is_some()
            && let Some(hit) = self.pick(stage, shot.projector.viewport().rect().center())?
        {
            eye.focus_on(hit.point);
        }
        Ok(eye)
    }

    /// Takes the camera from the scene, if it has not been taken yet.
    pub(super) fn take(
        &mut self,
        stage: &mut ShownScene,
        position: DVec2,
    ) -> Result<&mut OrbitCamera, RenderError> {
        let eye = self.eye(stage, position)?;
        if self.own.is_none() {
            stage.leave_page(self.source(stage, position)?)?;
        }
        Ok(self.own.insert(eye))
    }

    /// Gives the camera back to the scene.
    pub(super) fn release(&mut self, stage: &mut ShownScene) -> Result<(), RenderError> {
        self.own = None;
        Ok(stage.restore_page()?)
    }

    /// Keeps the view through a reload. A camera that no file gives would be framed anew.
    pub(super) fn keep(
        &mut self,
        earlier: &ShownScene,
        later: &mut ShownScene,
    ) -> Result<(), RenderError> {
        let is_framed = |ShownScene { scene, opening, .. }: &ShownScene| -> Result<_, RenderError> {
            let Settings { viewports, title_block, scale, .. } = &scene.settings;
            let has_page = !viewports.is_empty() || !title_block.is_empty() || scale.is_some();
            Ok(!has_page && opening.shots(scene)?.iter().all(|shot| shot.camera.is_none()))
        };
        let [before, after] = [earlier, later].map(|it| &it.scene.settings);
        let is_alike = before.camera == after.camera && before.up == after.up;
        if self.own.is_some()
            || (!earlier.is_empty() && is_alike && is_framed(earlier)? && is_framed(later)?)
        {
            let eye = self.eye(earlier, self.middle())?;
            later.leave_page(earlier.copied())?;
            self.own = Some(eye);
        }
        Ok(())
    }

    pub(super) fn drag(&mut self, stage: &mut ShownScene, drag: Drag) -> Result<(), RenderError> {
        if let Some(start) = drag.start {
            self.pivot = self.focus_at(stage, start)?;
        }
        let (offset, up) = (self.offset(drag.by), stage.scene.settings.up);
        match (&mut self.own, drag.mode) {
            (Some(eye), DragMode::Orbit) => eye.orbit(self.pivot, -offset * TURN, up),
            (Some(eye), DragMode::Pan) => eye.pan(offset),
            (None, _) => {}
        }
        Ok(())
    }

    pub(super) fn zoom(
        &mut self,
        stage: &mut ShownScene,
        at: DVec2,
        notches: f64,
    ) -> Result<(), RenderError> {
        self.focus_at(stage, at)?;
        let offset = self.offset(at - self.middle());
        self.take(stage, at)?.zoom(offset, libm::exp2(notches * NOTCH));
        Ok(())
    }

    /// Frames a box, or without one the whole scene, and gives the camera that does so.
    pub(super) fn frame(
        &mut self,
        stage: &mut ShownScene,
        framing: Framing,
        part: Option<Bounds>,
    ) -> Result<OrbitCamera, RenderError> {
        let eye = self.framed(stage, framing, part)?;
        if self.own.is_none() {
            stage.leave_page(None)?;
        }
        Ok(*self.own.insert(eye))
    }

    fn framed(
        &self,
        stage: &ShownScene,
        framing: Framing,
        part: Option<Bounds>,
    ) -> Result<OrbitCamera, RenderError> {
        let (scene, aspect, up) = (&stage.scene, self.aspect(), stage.scene.settings.up);
        let view = match &part {
            Some(part) => framing.view(&part.corners()[..], aspect, up)?,
            None => framing.view(&scene.subject(stage.layers(stage.copied())), aspect, up)?,
        };
        let subject = part.map_or_else(|| scene.bounds(scene.root()), Ok)?;
        Ok(OrbitCamera::matching(&view.volume(&DAffine3::IDENTITY, up)?, &subject))
    }

    /// Focuses on the surface at `position` and returns its point, or the focus if there is none.
    fn focus_at(&mut self, stage: &mut ShownScene, position: DVec2) -> Result<DVec3, RenderError> {
        let point = self.pick(stage, position)?.map(|hit| hit.point);
        let eye = self.take(stage, position)?;
        point.into_iter().for_each(|point| eye.focus_on(point));
        Ok(point.unwrap_or(eye.focus))
    }

    pub(super) fn pick(
        &mut self,
        stage: &ShownScene,
        position: DVec2,
    ) -> Result<Option<Hit>, RenderError> {
        self.picker.pick(&stage.scene, &self.options(stage), position)
    }

    fn offset(&self, pixels: DVec2) -> DVec2 {
        pixels * DVec2::new(1.0, -1.0) / f64::from(self.size.height)
    }
}
