//! `hither render`.

use std::io::{self, Write};
use std::ops::Range;
use std::path::PathBuf;

use hither::{Batch, Data, Labels, Movie, MovieFormat, Save, SaveError, Sources, overlap};

use crate::args::{Job, Render};
use crate::artist::Artwork;
use crate::failure::Failure;
use crate::outputs::{Extent, FrameFiles, Outputs};
use crate::picture_check::{PictureCheck, check_settings};
use crate::report;
use crate::session::{Drawn, Session};
use crate::watcher::Watcher;

/// A longer motion is drawn only if its frames are asked for by number: it is more likely to be a
/// slip of the pen, and could fill a disk.
const MOST_FRAMES_UNASKED: u32 = 100_000;

/// A frame on its way from being drawn to being written.
struct Finished {
    artwork: Artwork,
    labels: Option<Labels>,
    files: FrameFiles,
}

pub(crate) fn render(args: &Render) -> Result<(), Failure> {
    let outputs = Outputs::new(args)?;
    if args.watch { watch(args, &outputs) } else { once(args, &outputs, &mut Sources::default()) }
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
    let is_done = |frame| args.skip_existing && outputs.of_frame(frame).all_exist();
    let inputs = session.loaded.files.clone();
    let (file, mut check) = (&job.input.scene, PictureCheck::default());
    check_settings(&session.loaded.scene, &session.artist, job, outputs.main)
        .map_err(Failure::in_scene(file))?;

    let mut movie = match outputs.extent {
        // A movie is made all at once, or not at all.
        Extent::Movie(_) if outputs.has_movie() && frames.clone().all(is_done) => return Ok(()),
        Extent::Movie(format) => Some(start(format, frames.clone(), job, outputs, &mut session)?),
        Extent::Still | Extent::Frames => None,
    };
    let (progress, is_movie) = (report::progress(frames.len()), movie.is_some());
    let wanted = progress.wrap_iter(frames).filter(|&frame| is_movie || !is_done(frame));
    let draw = |frame| -> Result<_, Failure> {
        let Drawn { options, stats } = session.draw(frame)?;
        session.check_pose(frame)?;
        check.look(&stats);
        if job.stats {
            progress.suspend(|| match outputs.is_piped() {
                true => writeln!(io::stderr(), "{stats}"),
                false => writeln!(io::stdout(), "{stats}"),
            })?;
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
    overlap(wanted, draw, |finished| Ok(finished.write(&inputs, movie.as_mut())?))?;
    movie.map_or(Ok(()), Movie::finish)?;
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
) -> Result<Movie<'static>, Failure> {
    let most = format.most_fps();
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
        Movie::create(outputs.main, options, Batch::sparing(&session.loaded.files))?
    })
}

impl Finished {
    /// Its files appear together, and in place of none of the `inputs`.
    fn write(self, inputs: &[PathBuf], movie: Option<&mut Movie>) -> Result<(), SaveError> {
        let (files, mut batch) = (&self.files, Batch::sparing(inputs));
        let mut save = |path: &Option<PathBuf>, what: &dyn Save| {
            path.iter().try_for_each(|path| what.save_in(path, &mut batch))
        };
        match &self.artwork {
            Artwork::Drawing(drawing) => save(&files.artwork, drawing)?,
            Artwork::Picture(picture) => {
                save(&files.artwork, picture)?;
                save(&files.depth, &Data::Depth(picture))?;
                save(&files.normals, &Data::Normals(picture))?;
                save(&files.ids, &Data::Ids(picture))?;
            }
        }
        if let Some(labels) = &self.labels {
            save(&files.labels, labels)?;
            files.paths.iter().try_for_each(|path| labels.save_paths_in(path, &mut batch))?;
        }
        batch.commit()?;
        match (movie, self.artwork) {
            (Some(movie), Artwork::Picture(picture)) => movie.push(&picture.into_image()),
            (Some(movie), Artwork::Drawing(drawing)) => movie.push(&drawing.to_image()),
            (None, _) => Ok(()),
        }
    }
}
