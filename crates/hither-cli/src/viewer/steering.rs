//! From gestures to the camera.

use std::f64::consts::PI;

use hither::glam::{DAffine3, DVec2, DVec3};
use hither::{Bounds, Framing, Hit, Picker, RenderError, RenderOptions, Settings, Shot, Size};

use super::eye::Eye;
use super::pointer::{Drag, Grip};
use super::stage::Stage;

/// The radians that a drag of the window's height turns.
const TURN: f64 = PI;

/// The doublings of size in a notch of the wheel.
const NOTCH: f64 = 0.25;

/// Positions are in physical pixels from the top left.
pub(super) struct Steering {
    /// Never empty.
    pub size: Size,
    /// `None` until the user moves it: the scene's own cameras hold, with their motion and edits.
    own: Option<Eye>,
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

    pub(super) fn options(&self, stage: &Stage) -> RenderOptions {
        let mut options = stage.opening.clone();
        options.size = self.size;
        if let Some(eye) = &self.own {
            options.camera = Some(eye.view(self.aspect()).into());
            options.layers.clone_from(&stage.layers);
        }
        options
    }

    /// The user's camera, or else a copy of the scene's: that of the viewport at `position`.
    pub(super) fn eye(&mut self, stage: &Stage, position: DVec2) -> Result<Eye, RenderError> {
        if let Some(eye) = self.own {
            return Ok(eye);
        }
        let (scene, shots) = (&stage.scene, self.options(stage).shots(&stage.scene)?);
        let distance = |shot: &&Shot| {
            let area = shot.projector.viewport().rect();
            position.clamp(area.min, area.max).distance(position)
        };
        let Some(shot) = shots.iter().rev().min_by(|a, b| distance(a).total_cmp(&distance(b)))
        else {
            return self.framed(stage, Framing::default(), None);
        };
        let mut eye = Eye::of(shot.projector.volume(), &scene.bounds(scene.root())?);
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
        stage: &mut Stage,
        position: DVec2,
    ) -> Result<&mut Eye, RenderError> {
        let eye = self.eye(stage, position)?;
        Ok(self.hold(stage, eye))
    }

    fn hold(&mut self, stage: &mut Stage, eye: Eye) -> &mut Eye {
        stage.leave_page();
        self.own.insert(eye)
    }

    /// Gives the camera back to the scene.
    pub(super) fn release(&mut self, stage: &mut Stage) {
        stage.restore_page();
        self.own = None;
    }

    /// Keeps the view through a reload. A camera that no file gives would be framed anew.
    pub(super) fn keep(&mut self, earlier: &Stage, later: &mut Stage) -> Result<(), RenderError> {
        let is_framed = |Stage { scene, opening, .. }: &Stage| -> Result<_, RenderError> {
            let Settings { viewports, title_block, scale, .. } = &scene.settings;
            let has_page = !viewports.is_empty() || !title_block.is_empty() || scale.is_some();
            Ok(!has_page && opening.shots(scene)?.iter().all(|shot| shot.camera.is_none()))
        };
        let had_a_subject = !earlier.scene.bounds(earlier.scene.root())?.is_empty();
        let [before, after] = [earlier, later].map(|it| &it.scene.settings);
        let is_alike = before.camera == after.camera && before.up == after.up;
        if self.own.is_some()
            || (had_a_subject && is_alike && is_framed(earlier)? && is_framed(later)?)
        {
            let eye = self.eye(earlier, self.middle())?;
            self.hold(later, eye);
        }
        Ok(())
    }

    pub(super) fn drag(&mut self, stage: &mut Stage, drag: Drag) -> Result<(), RenderError> {
        if let Some(start) = drag.start {
            self.pivot = self.grasp(stage, start)?;
        }
        let (offset, up) = (self.offset(drag.by), stage.scene.settings.up);
        match (&mut self.own, drag.grip) {
            (Some(eye), Grip::Orbit) => eye.orbit(self.pivot, -offset * TURN, up),
            (Some(eye), Grip::Pan) => eye.pan(offset),
            (None, _) => {}
        }
        Ok(())
    }

    pub(super) fn zoom(
        &mut self,
        stage: &mut Stage,
        at: DVec2,
        notches: f64,
    ) -> Result<(), RenderError> {
        self.grasp(stage, at)?;
        let offset = self.offset(at - self.middle());
        self.take(stage, at)?.zoom(offset, (notches * NOTCH).exp2());
        Ok(())
    }

    /// Frames a box, or without one the whole scene.
    pub(super) fn frame(
        &mut self,
        stage: &mut Stage,
        framing: Framing,
        part: Option<Bounds>,
    ) -> Result<(), RenderError> {
        let eye = self.framed(stage, framing, part)?;
        self.hold(stage, eye);
        Ok(())
    }

    fn framed(
        &self,
        stage: &Stage,
        framing: Framing,
        part: Option<Bounds>,
    ) -> Result<Eye, RenderError> {
        let (scene, aspect, up) = (&stage.scene, self.aspect(), stage.scene.settings.up);
        let view = match &part {
            Some(part) => framing.view(&part.corners()[..], aspect, up)?,
            None => framing.view(&scene.subject(stage.layers.as_ref()), aspect, up)?,
        };
        let subject = part.map_or_else(|| scene.bounds(scene.root()), Ok)?;
        Ok(Eye::of(&view.volume(&DAffine3::IDENTITY, up)?, &subject))
    }

    /// Focuses on the surface at `position` and returns its point, or the focus if there is none.
    fn grasp(&mut self, stage: &mut Stage, position: DVec2) -> Result<DVec3, RenderError> {
        let point = self.pick(stage, position)?.map(|hit| hit.point);
        let eye = self.take(stage, position)?;
        point.into_iter().for_each(|point| eye.focus_on(point));
        Ok(point.unwrap_or(eye.focus))
    }

    pub(super) fn pick(
        &mut self,
        stage: &Stage,
        position: DVec2,
    ) -> Result<Option<Hit>, RenderError> {
        self.picker.pick(&stage.scene, &self.options(stage), position)
    }

    fn offset(&self, pixels: DVec2) -> DVec2 {
        pixels * DVec2::new(1.0, -1.0) / f64::from(self.size.height)
    }
}
