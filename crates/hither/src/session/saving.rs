//! Drawing frames into files, each written while the next is drawn.

use std::mem;
use std::ops::Range;
use std::path::PathBuf;

use hither_line::Drawing;
use hither_render::RenderError;
use hither_scene::Scene;
use hither_zbuffer::Picture;

use super::advice::check_settings;
use super::outputs::{FrameFiles, Names, has_extension};
use super::plan::Plan;
use super::{Chosen, Extent, Monitor, Outputs, Session, Stage};
use crate::{
    Batch, Diagnostic, Error, Labels, Movie, MovieOptions, PixelData, Request, RequestError, Save,
    SaveError, overlap_frames,
};

/// A longer motion is drawn only if its frames are asked for by number: it is more likely to be a
/// slip of the pen, and could fill a disk. The names of so many frames are checked before any is
/// drawn, and the rest as they are written.
const MOST_FRAMES_UNASKED: u32 = 100_000;

impl Session {
    /// Draws a picture, a drawing, numbered frames or a movie into files, and returns the warnings
    /// so far. If it fails, they wait for [`Session::take_warnings`].
    ///
    /// The files of one frame appear together, each whole, and so does a movie. A name that cannot
    /// be written, or is one of the scene's own files, is refused before anything is drawn.
    pub fn save<'a>(&mut self, outputs: impl Into<Outputs<'a>>) -> Result<Vec<Diagnostic>, Error> {
        self.save_to(outputs.into())
    }

    fn save_to(&mut self, mut outputs: Outputs) -> Result<Vec<Diagnostic>, Error> {
        outputs.check(&self.request)?;
        // The outputs have a say in the plan, so it serves this call alone.
        self.lift();
        let request = outputs.complete(self.request.clone());
        let (stage, inputs) = (&mut self.stage, &self.inputs);
        let mut saving = Saving { stage, request, inputs, monitor: outputs.monitor, told: 0 };
        let outcome = saving.run(&mut outputs);
        saving.tell();
        outcome.map(|()| mem::take(&mut self.stage.warnings.list))
    }
}

struct Saving<'a> {
    stage: &'a mut Stage,
    request: Request,
    inputs: &'a [PathBuf],
    monitor: &'a dyn Monitor,
    /// How many of the warnings the monitor has heard.
    told: usize,
}

impl Saving<'_> {
    fn run(&mut self, outputs: &mut Outputs) -> Result<(), Error> {
        let (names, inputs, monitor) = (&outputs.names, self.inputs, self.monitor);
        let mut plan = self.stage.set(&self.request, names.extent(&self.request))?;
        let frames = frames(&self.request, &plan, &self.stage.scene)?;
        if outputs.skips_existing && names.has_whole_movie(frames.clone()) {
            return Ok(());
        }
        let may_skip = outputs.skips_existing && plan.extent != Extent::Movie;
        let is_wanted = |&frame: &u32| !(may_skip && names.has_frame(frame));
        let checked = frames.clone().take(MOST_FRAMES_UNASKED as usize).filter(is_wanted);
        Batch::sparing(inputs).check(names.files(checked))?;
        self.advise(names, &plan)?;

        let mut movie =
            match (self.survey(names, &mut plan, frames.clone())?, outputs.stream.take()) {
                (Some(options), Some(out)) => Some(Movie::stream(out, &names.main, options)?),
                (Some(options), None) => {
                    Some(Movie::create(&names.main, options, Batch::sparing(inputs))?)
                }
                (None, _) => None,
            };
        monitor.started(frames.len());
        let draw = |frame| -> Result<_, Error> {
            let rendered =
                is_wanted(&frame).then(|| self.stage.draw(&mut plan, frame)).transpose()?;
            if monitor.passed(frame, rendered.as_ref().map(|it| &it.stats)).is_break() {
                return Err(RenderError::Cancelled.into());
            }
            let Some(rendered) = rendered else { return Ok(None) };
            let labels = rendered.labels()?;
            let artwork = match rendered.backends.chosen() {
                Chosen::ZBuffer(backend) => Taken::Picture(backend.take_picture()),
                Chosen::Sheet(backend) => Taken::Drawing(backend.take_drawing()),
            };
            Ok(Some(Finished { artwork, labels, files: names.of_frame(frame) }))
        };
        overlap_frames(frames, draw, |finished| match finished {
            Some(it) => Ok(it.write(Batch::sparing(inputs), movie.as_mut(), monitor)?),
            None => Ok(()),
        })?;
        match movie {
            // A reader may keep a stream waiting for as long as it likes.
            Some(movie) if names.is_stream => movie.finish()?,
            Some(movie) => commit(monitor, || movie.finish())?,
            None => {}
        }
        Ok(plan.report(&self.stage.scene, &mut self.stage.warnings)?)
    }

    /// Warns of what the output will not show.
    fn advise(&mut self, names: &Names, plan: &Plan) -> Result<(), Error> {
        let (Stage { scene, backends, warnings, .. }, output) = (&mut *self.stage, &*names.main);
        if has_extension(output, &["dxf"]) && backends.shades(&scene.settings) {
            let problem = "a DXF holds no shaded picture, so only the lines are written";
            warnings.of_output(output, problem);
        }
        if has_extension(output, &["jpg", "jpeg"]) && scene.settings.background.a < 1.0 {
            let problem = "JPEG cannot hold a transparent background; PNG and WebP can";
            warnings.of_output(output, problem);
        }
        if backends.picture().is_some() {
            check_settings(scene, &self.request, Some(output), warnings)?;
        }
        let most = names.movie.map(|format| format.max_fps());
        if let Some(most) = most.filter(|&most| plan.playback.fps > most) {
            let problem =
                format_args!("it can show only {most} frames a second, so some are left out");
            warnings.of_output(output, problem);
        }
        self.tell();
        Ok(())
    }

    /// The options of the movie, if there is one.
    fn survey(
        &mut self,
        names: &Names,
        plan: &mut Plan,
        frames: Range<u32>,
    ) -> Result<Option<MovieOptions>, RenderError> {
        let Some(format) = names.movie else { return Ok(None) };
        self.monitor.surveying();
        let Stage { scene, backends, .. } = &mut *self.stage;
        let (sequence, backend) = (plan.sequence(scene)?, backends.pixel_backend());
        MovieOptions::for_sequence(format, scene, sequence, frames, backend).map(Some)
    }

    fn tell(&mut self) {
        let warnings = &self.stage.warnings.list;
        let told = mem::replace(&mut self.told, warnings.len());
        warnings[told..].iter().for_each(|warning| self.monitor.warned(warning));
    }
}

fn frames(request: &Request, plan: &Plan, scene: &Scene) -> Result<Range<u32>, RequestError> {
    if let Some(frames) = &request.frames {
        return Ok(frames.clone());
    }
    match if plan.extent == Extent::Still { 1 } else { plan.playback.frame_count(scene) } {
        count @ ..=MOST_FRAMES_UNASKED => Ok(0..count),
        _ => Err(RequestError::new(format!(
            "the motion has over {MOST_FRAMES_UNASKED} frames: choose them with --frames, or lower --fps"
        ))),
    }
}

fn commit<T>(monitor: &dyn Monitor, work: impl FnOnce() -> T) -> T {
    monitor.committing();
    let outcome = work();
    monitor.committed();
    outcome
}

/// What was drawn, out of the backend's hands.
enum Taken {
    Picture(Picture),
    Drawing(Drawing),
}

/// A frame on its way from being drawn to being written.
struct Finished {
    artwork: Taken,
    labels: Option<Labels>,
    files: FrameFiles,
}

impl Finished {
    fn write(
        self,
        mut batch: Batch,
        movie: Option<&mut Movie>,
        monitor: &dyn Monitor,
    ) -> Result<(), SaveError> {
        let files = &self.files;
        let mut save = |path: &Option<PathBuf>, what: &dyn Save| {
            path.iter().try_for_each(|path| what.save_in(path, &mut batch))
        };
        match &self.artwork {
            Taken::Drawing(drawing) => save(&files.artwork, drawing)?,
            Taken::Picture(picture) => {
                save(&files.artwork, picture)?;
                save(&files.depth, &PixelData::Depth(picture))?;
                save(&files.normals, &PixelData::Normals(picture))?;
                save(&files.ids, &PixelData::Ids(picture))?;
            }
        }
        if let Some(labels) = &self.labels {
            save(&files.labels, labels)?;
            files.paths.iter().try_for_each(|path| labels.save_paths_in(path, &mut batch))?;
        }
        commit(monitor, || batch.commit())?;
        match (movie, self.artwork) {
            (Some(movie), Taken::Picture(picture)) => movie.push(&picture.into_image()),
            (Some(movie), Taken::Drawing(drawing)) => movie.push(&drawing.to_image()),
            (None, _) => Ok(()),
        }
    }
}
