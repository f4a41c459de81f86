//! All that the viewer knows, and what each event does to it.

use std::mem;

use hither::glam::DVec2;
use hither::internal::WindowBuffer;
use hither::{
    Attributes, BackendChoice, Bounds, Error, Framing, HiddenLines, Place, Projection, RenderError,
    Size, Sources,
};

use super::camera_node::camera_node;
use super::keys::Action;
use super::overlay::Overlay;
use super::pointer::{DragMode, Pointer};
use super::presenter::{Format, Presenter};
use super::selection::Selection;
use super::stage::{ShownScene, plays_at_once};
use super::steering::Steering;
use crate::args::Job;
use crate::failure::Failure;

/// What fills the window if the scene cannot be drawn.
pub(super) const BLANK: u32 = 0x30_34_3c;

/// A depth cue that leaves less than this share of what was framed is lifted.
const FAINTEST: f32 = 0.1;

/// Positions and sizes are in physical pixels.
#[derive(Clone, Copy, Debug)]
pub(super) enum Event {
    Resized {
        size: Size,
        scale: f64,
    },
    Moved(DVec2),
    Pressed(DragMode),
    Released,
    /// By this many notches, towards the scene.
    Wheeled(f64),
    Key(Action),
    /// This many seconds have passed in play.
    Elapsed(f64),
}

/// What the window has to do after an event.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Reply {
    Nothing,
    Repaint,
    /// Print a line, and repaint.
    Print(String),
    Quit,
}

pub(super) struct Viewer<'a> {
    job: &'a Job,
    /// The latest that loaded.
    stage: ShownScene,
    steering: Steering,
    presenter: Presenter,
    pointer: Pointer,
    /// The physical pixels in a logical one.
    scale: f64,
    /// What keys have set, to lie over the root's own.
    attributes: Attributes,
    selection: Option<Selection>,
    is_playing: bool,
    has_help: bool,
    /// It stays until the user does something else: a timer would wake an idle viewer.
    notice: Option<String>,
    /// Why the latest load failed.
    problem: Vec<String>,
}

impl<'a> Viewer<'a> {
    /// It shows nothing until it has loaded.
    pub(super) fn new(job: &'a Job) -> Self {
        Self {
            job,
            stage: ShownScene::default(),
            steering: Steering::new(job.request().size_for(&Default::default())),
            presenter: Presenter::new(job.request()),
            pointer: Pointer::default(),
            scale: 1.0,
            attributes: Attributes::default(),
            selection: None,
            is_playing: plays_at_once(job),
            has_help: false,
            notice: Some("H for help".into()),
            problem: Vec::new(),
        }
    }

    /// Loads the scene, or keeps the one that it has. Returns the files to watch for the next time.
    pub(super) fn load(&mut self) -> Sources {
        let mut sources = Sources::default();
        let loaded = ShownScene::open(self.job, &mut sources)
            .and_then(|stage| self.adopt(stage).map_err(Failure::in_scene(&self.job.input.scene)));
        self.problem = loaded.err().map_or_else(Vec::new, |failure| {
            failure.report();
            paragraphs(&failure)
        });
        sources
    }

    fn adopt(&mut self, mut stage: ShownScene) -> Result<(), RenderError> {
        stage.resume(&self.stage)?;
        stage.override_root(&self.attributes, self.scale)?;
        self.steering.keep(&self.stage, &mut stage)?;
        self.selection = self.selection.take().and_then(|it| Selection::at(&stage.scene, it.path));
        self.stage = stage;
        Ok(())
    }

    /// Whether the picture changes by itself.
    pub(super) fn is_moving(&self) -> bool {
        self.is_playing && !self.stage.has_ended()
    }

    pub(super) fn handle(&mut self, event: Event) -> Reply {
        self.respond(event).unwrap_or_else(|error| {
            (self.notice, self.is_playing) = (Some(error.to_string()), false);
            Failure::Library(error).report();
            Reply::Repaint
        })
    }

    fn respond(&mut self, event: Event) -> Result<Reply, Error> {
        match event {
            Event::Resized { size, .. } if size.area() == 0 => return Ok(Reply::Nothing),
            Event::Resized { size, scale } => {
                (self.steering.size, self.scale) = (size, scale);
                self.stage.override_root(&self.attributes, scale)?;
            }
            Event::Moved(position) => match self.pointer.move_to(position, self.scale) {
                Some(drag) if !self.stage.is_empty() => {
                    self.steering.drag(&mut self.stage, drag)?
                }
                _ => return Ok(Reply::Nothing),
            },
            Event::Pressed(mode) => {
                self.pointer.press(mode);
                return Ok(self.notice.take().map_or(Reply::Nothing, |_| Reply::Repaint));
            }
            Event::Released => {
                return self.pointer.release().map_or(Ok(Reply::Nothing), |at| self.select(at));
            }
            // A camera that was aimed at nothing would miss what the next save brings.
            Event::Wheeled(_) if self.stage.is_empty() => return Ok(Reply::Nothing),
            Event::Key(action) if action.steers() && self.stage.is_empty() => {
                return Ok(Reply::Nothing);
            }
            Event::Wheeled(notches) => {
                self.notice = None;
                self.steering.zoom(&mut self.stage, self.pointer.position, notches)?;
            }
            Event::Key(action) => {
                self.notice = None;
                return self.act(action);
            }
            Event::Elapsed(seconds) => self.stage.advance(seconds)?,
        }
        Ok(Reply::Repaint)
    }

    fn select(&mut self, position: DVec2) -> Result<Reply, Error> {
        let (scene, hit) = (&self.stage.scene, self.steering.pick(&self.stage, position)?);
        let path = hit.map(|hit| scene.path(hit.occurrence)).transpose()?;
        self.selection = path.clone().and_then(|path| Selection::at(scene, path));
        Ok(path.map_or(Reply::Repaint, Reply::Print))
    }

    /// Whether a switch, a level of detail or the like keeps the selection from being drawn.
    fn is_selection_hidden(&self) -> bool {
        let shown =
            self.selection.as_ref().map(|it| self.steering.shows(&self.stage, &it.occurrence));
        matches!(shown, Some(Ok(false)))
    }

    fn act(&mut self, action: Action) -> Result<Reply, Error> {
        if action == Action::FrameSelection && self.is_selection_hidden() {
            self.notice = Some("There is nothing to frame".into());
            return Ok(Reply::Repaint);
        }
        let (stage, steering, at) = (&mut self.stage, &mut self.steering, self.pointer.position);
        let up = stage.scene.settings.up;
        match action {
            Action::FrameAll | Action::FrameSelection => {
                let selection = self.selection.as_ref().filter(|_| action != Action::FrameAll);
                let part = selection.map(|it| stage.scene.bounds(&it.occurrence)).transpose()?;
                let framing = steering.take(stage, at)?.framing(up);
                self.frame(framing, part)?;
            }
            Action::Look(framing) => self.frame(framing, None)?,
            Action::OpeningView => {
                steering.release(stage)?;
                self.attributes.depth_cue = None;
                stage.override_root(&self.attributes, self.scale)?;
            }
            Action::Zoom(notches) => steering.zoom(stage, steering.middle(), notches)?,
            Action::SwitchProjection => {
                let eye = steering.take(stage, at)?;
                eye.switch_projection();
                let is_parallel = eye.projection == Projection::Parallel;
                self.notice = Some(if is_parallel { "Parallel" } else { "Perspective" }.into());
            }
            Action::SwitchBackend => self.presenter.switch_backend(stage),
            Action::NextHiddenStyle => self.next_hidden_style()?,
            Action::SwitchEdges => self.switch_edges()?,
            Action::PlayOrPause | Action::Step(_) | Action::Rewind | Action::NextAnimation
                if stage.scene.animations().is_empty() =>
            {
                self.notice = Some("The scene has no animation".into());
            }
            Action::PlayOrPause if stage.has_ended() => {
                self.is_playing = true;
                stage.seek(0.0)?;
            }
            Action::PlayOrPause => self.is_playing = !self.is_playing,
            Action::Step(frames) => {
                self.is_playing = false;
                stage.step(frames)?;
            }
            Action::Rewind => stage.seek(0.0)?,
            Action::NextAnimation => stage.next_animation()?,
            Action::SavePicture => return self.save(Format::Png),
            Action::SaveDrawing => return self.save(Format::Svg),
            Action::PrintCamera => {
                self.notice = Some("Printed the camera".into());
                let (eye, layers) =
                    (steering.eye(stage, at)?, stage.layers(steering.source(stage, at)?));
                return Ok(Reply::Print(camera_node(&eye, layers, steering.aspect(), up)));
            }
            Action::SwitchHelp => self.has_help = !self.has_help,
            Action::Dismiss if mem::take(&mut self.has_help) => {}
            Action::Dismiss => self.selection = None,
            Action::Quit => return Ok(Reply::Quit),
        }
        Ok(Reply::Repaint)
    }

    /// A wide scene may be framed from beyond the root's depth cue, which is then lifted.
    fn frame(&mut self, framing: Framing, part: Option<Bounds>) -> Result<(), Error> {
        let eye = self.steering.frame(&mut self.stage, framing, part)?;
        self.attributes.depth_cue = None;
        self.stage.override_root(&self.attributes, self.scale)?;
        let cue = self.stage.root_attributes()?.depth_cue;
        if let Some(cue) = cue.filter(|cue| cue.intensity(eye.distance()) < FAINTEST) {
            let clear = cue.with_intensities(1.0, 1.0);
            self.attributes.depth_cue = Some(clear);
            self.notice = Some("The depth cue is off: it would hide this view".into());
            self.stage.override_root(&self.attributes, self.scale)?;
        }
        Ok(())
    }

    /// It turns to the line backend, which alone would show the change.
    fn next_hidden_style(&mut self) -> Result<(), Error> {
        let (style, name) = match self.stage.root_attributes()?.hidden.unwrap_or_default() {
            HiddenLines::Remove => (HiddenLines::Dash, "dashed"),
            HiddenLines::Dash => (HiddenLines::Highlight, "highlighted"),
            HiddenLines::Highlight => (HiddenLines::Show, "shown"),
            _ => (HiddenLines::Remove, "removed"),
        };
        (self.attributes.hidden, self.presenter.backend) = (Some(style), Some(BackendChoice::Line));
        self.notice = Some(format!("Hidden lines are {name}"));
        Ok(self.stage.override_root(&self.attributes, self.scale)?)
    }

    fn switch_edges(&mut self) -> Result<(), Error> {
        let are_shown =
            self.stage.root_attributes()?.edges.unwrap_or(self.job.request().show_edges);
        (self.attributes.edges, self.presenter.backend) =
            (Some(!are_shown), Some(BackendChoice::ZBuffer));
        Ok(self.stage.override_root(&self.attributes, self.scale)?)
    }

    fn save(&mut self, format: Format) -> Result<Reply, Error> {
        let options = self.steering.options(&self.stage);
        let path = self.presenter.save(&self.stage, &options, format, &self.job.input.scene)?;
        self.notice = Some(format!("Saved {}", path.display()));
        Ok(Reply::Print(path.display().to_string()))
    }

    /// Fills `pixels`, which have the latest size, with `0xRRGGBB`.
    pub(super) fn paint(&mut self, pixels: &mut [u32]) {
        let (scene, options) = (&self.stage.scene, self.steering.options(&self.stage));
        let mut framebuffer = WindowBuffer { pixels, size: options.size, scale: self.scale };
        let painted =
            self.presenter.paint(&self.stage, &options, &mut framebuffer).and_then(|()| {
                let mut marked = self.selection.iter();
                Ok(marked.try_for_each(|it| {
                    self.presenter.mark(it, scene, &options, &mut framebuffer)
                })?)
            });
        let mut problem = self.problem.clone();
        if let Err(error) = painted {
            framebuffer.clear(BLANK);
            problem.push(error.to_string());
        }
        Overlay { problem: &problem, status: &self.status(), has_help: self.has_help }
            .paint(&mut framebuffer);
    }

    pub(super) fn status(&self) -> Vec<String> {
        let clock = self.stage.animation().map(|animation| {
            let (name, time, end) =
                (animation.name.as_deref(), self.stage.time(), animation.duration());
            let state = if self.is_moving() { "" } else { ", paused" };
            format!("{}: {time:.2} of {end:.2} s{state}", name.unwrap_or("Animation"))
        });
        let state = if self.is_selection_hidden() { " (not shown)" } else { "" };
        let path = self.selection.as_ref().map(|it| format!("{}{state}", it.path));
        [self.notice.clone(), clock, path].into_iter().flatten().collect()
    }
}

/// The message, and the line at fault if there is one.
fn paragraphs(failure: &Failure) -> Vec<String> {
    let mut paragraphs = vec![failure.to_string()];
    if let Failure::Library(Error::File(diagnostic)) = failure
        && let Place::Text(excerpt) = diagnostic.place()
    {
        paragraphs.push(format!("{} |  {}", excerpt.line, excerpt.text.trim().replace('\t', " ")));
    }
    paragraphs
}
