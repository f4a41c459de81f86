//! `hither render`.

use std::io;
use std::ops::Range;
use std::path::PathBuf;

use hither::{
    Batch, Error, Labels, Movie, MovieFormat, PixelData, Save, SaveError, Sources, Stats,
    overlap_frames,
};

use crate::advice::{PictureCheck, check_settings};
use crate::args::{Job, Render};
use crate::artist::Artwork;
use crate::failure::Failure;
use crate::interrupts::uninterrupted;
use crate::outputs::{Extent, FrameFiles, Outputs};
use crate::report;
use crate::session::{Drawn, Session};
use crate::terminal::{self, Results};
use crate::watcher::Watcher;

/// A longer motion is drawn only if its frames are asked for by number: it is more likely to be a
/// slip of the pen, and could fill a disk.
const MOST_FRAMES_UNASKED: u32 = 100_000;

/// The names of this many frames are checked before any is drawn, and the rest as they are written.
const MOST_FRAMES_CHECKED: usize = MOST_FRAMES_UNASKED as usize;

/// A frame on its way from being drawn to being written.
struct Finished {
    artwork: Artwork,
    labels: Option<Labels>,
    files: FrameFiles,
}

pub(crate) fn render(args: &Render) -> Result<(), Failure> {
    let outputs = Outputs::new(args)?;
    if args.watch {
        return watch(args, &outputs);
    }
    // A reader may stop when it has had enough, unless that cuts short a series of files.
    let is_only_piped = outputs.is_piped() && !outputs.has_frame_files();
    once(args, &outputs, &mut Sources::default()).map_err(|failure| match failure {
        Failure::Library(Error::Save(error)) if is_only_piped => Failure::Output(error.cause),
        other => other,
    })
}

/// Draws after each save. It ends only for a fault that lies elsewhere than in the scene.
fn watch(args: &Render, outputs: &Outputs) -> Result<(), Failure> {
    if outputs.is_piped() {
        return Err(Failure::Usage("--watch writes files, and not to standard output".into()));
    }
    let (mut watcher, output) = (Watcher::new(), outputs.main.display());
    let mut has_drawn = false;
    loop {
        let mut sources = Sources::default();
        match once(args, outputs, &mut sources) {
            Ok(()) => {
                has_drawn = true;
                report::note(format_args!("wrote {output}; waiting for a change"));
            }
            Err(failure @ Failure::Usage(_)) if !has_drawn => return Err(failure),
            Err(failure @ Failure::Output(_)) => return Err(failure),
            Err(failure) if sources.paths().len() == 0 => return Err(failure),
            Err(failure) => {
                failure.report();
                report::note(format_args!("left {output} as it was; waiting for a change"));
            }
        }
        watcher.wait(sources);
    }
}

fn once(args: &Render, outputs: &Outputs, sources: &mut Sources) -> Result<(), Failure> {
    let job = &args.job;
    let mut session = Session::open_noting(job, Some(outputs.main), outputs.extent, sources)?;
    let frames = frames(job, &session, outputs.extent)?;
    if args.skip_existing && outputs.has_whole_movie(frames.clone()) {
        return Ok(());
    }
    // A movie is made all at once, or not at all.
    let may_skip = args.skip_existing && !matches!(outputs.extent, Extent::Movie(_));
    let is_wanted = |&frame: &u32| !(may_skip && outputs.has_frame(frame));
    let batch = || Batch::sparing(sources.paths());
    batch().check(outputs.files(frames.clone().take(MOST_FRAMES_CHECKED).filter(is_wanted)))?;
    let (file, mut check) = (&job.input.scene, PictureCheck::default());
    check_settings(&session.loaded.scene, &session.artist, job, outputs.main)
        .map_err(Failure::in_scene(file))?;

    let mut movie = match outputs.extent {
        Extent::Movie(format) => {
            Some(start(format, frames.clone(), job, outputs, &mut session, batch())?)
        }
        Extent::Still | Extent::Frames => None,
    };
    let progress = report::progress(frames.len());
    let wanted = progress.wrap_iter(frames).filter(is_wanted);
    let draw = |frame| -> Result<_, Failure> {
        let Drawn { options, stats } = session.draw(frame)?;
        session.check_pose(frame)?;
        check.look(&stats);
        if job.stats {
            progress.suspend(|| print_stats(&stats, outputs))?;
        }
        let artwork = session.artist.take_artwork();
        let labels = match &artwork {
            Artwork::Picture(picture) if picture.ids().is_some() => {
                let labels = Labels::new(&session.loaded.scene, &options, picture);
                Some(labels.map_err(Failure::in_scene(&job.input.scene))?)
            }
            _ => None,
        };
        Ok(Finished { artwork, labels, files: outputs.of_frame(frame) })
    };
    overlap_frames(wanted, draw, |finished| Ok(finished.write(batch(), movie.as_mut())?))?;
    match movie {
        Some(movie) if outputs.is_piped() => movie.finish()?,
        Some(movie) => uninterrupted(|| movie.finish())?,
        None => {}
    }
    progress.finish_and_clear();
    check.report(&session.loaded.scene, file).map_err(Failure::in_scene(file))?;
    session.close().map(drop)
}

fn frames(job: &Job, session: &Session, extent: Extent) -> Result<Range<u32>, Failure> {
    match (&job.frames.range, extent) {
        (Some(range), _) => Ok(range.clone()),
        (None, Extent::Still) => Ok(0..1),
        (None, _) if session.frame_count() > MOST_FRAMES_UNASKED => Err(Failure::Usage(format!(
            "the motion has over {MOST_FRAMES_UNASKED} frames: choose them with --frames, or lower --fps"
        ))),
        (None, _) => Ok(0..session.frame_count()),
    }
}

fn start(
    format: MovieFormat,
    frames: Range<u32>,
    job: &Job,
    outputs: &Outputs,
    session: &mut Session,
    batch: Batch,
) -> Result<Movie<'static>, Failure> {
    let most = format.max_fps();
    if job.frames.fps > most {
        let problem = format_args!("it can show only {most} frames a second, so some are left out");
        report::warning(outputs.main, problem);
    }
    let options = {
        let _waiting = report::waiting("looking over the whole motion");
        session.movie_options(format, frames)?
    };
    Ok(if outputs.is_piped() {
        Movie::stream(io::stdout(), "standard output", options)?
    } else {
        Movie::create(outputs.main, options, batch)?
    })
}

/// The pictures are still wanted if nobody reads these.
fn print_stats(stats: &Stats, outputs: &Outputs) -> io::Result<()> {
    if outputs.is_piped() {
        stats.to_string().lines().for_each(terminal::remark);
        return Ok(());
    }
    match Results::print(stats.to_string().lines()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        printed => printed,
    }
}

impl Finished {
    /// Its files appear together.
    fn write(self, mut batch: Batch, movie: Option<&mut Movie>) -> Result<(), SaveError> {
        let files = &self.files;
        let mut save = |path: &Option<PathBuf>, what: &dyn Save| {
            path.iter().try_for_each(|path| what.save_in(path, &mut batch))
        };
        match &self.artwork {
            Artwork::Drawing(drawing) => save(&files.artwork, drawing)?,
            Artwork::Picture(picture) => {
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
        uninterrupted(|| batch.commit())?;
        match (movie, self.artwork) {
            (Some(movie), Artwork::Picture(picture)) => movie.push(&picture.into_image()),
            (Some(movie), Artwork::Drawing(drawing)) => movie.push(&drawing.to_image()),
            (None, _) => Ok(()),
        }
    }
}
