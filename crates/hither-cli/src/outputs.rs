//! The files that `render` writes, and their names.

use std::io::IsTerminal;
use std::ops::Range;
use std::path::{Path, PathBuf};

use hither::MovieFormat;

use crate::args::{DataFiles, Render};
use crate::failure::Failure;
use crate::file_names::{FRAME, is_numbered, numbered};

/// As the name of a movie, it stands for standard output.
const STANDARD_OUTPUT: &str = "-";

const EXTENSIONS: &[&str] =
    &["png", "jpg", "jpeg", "webp", "svg", "pdf", "dxf", "gif", "apng", "y4m"];

/// How much is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// One picture, which counts as frame 0.
    Still,
    /// Each frame by itself.
    Frames,
    /// Frames that go into one file.
    Movie(MovieFormat),
}

/// Names that have been found fit to write.
pub(crate) struct Outputs<'a> {
    pub extent: Extent,
    pub main: &'a Path,
    data: &'a DataFiles,
}

/// The files of one frame.
pub(crate) struct FrameFiles {
    /// `None` if it goes into a movie.
    pub artwork: Option<PathBuf>,
    pub depth: Option<PathBuf>,
    pub normals: Option<PathBuf>,
    pub ids: Option<PathBuf>,
    /// What the ids stand for.
    pub paths: Option<PathBuf>,
    pub labels: Option<PathBuf>,
}

impl FrameFiles {
    fn all(self) -> impl Iterator<Item = PathBuf> {
        let Self { artwork, depth, normals, ids, paths, labels } = self;
        [artwork, depth, normals, ids, paths, labels].into_iter().flatten()
    }
}

impl<'a> Outputs<'a> {
    /// Refuses a name that could not be written, before any work is done.
    pub(crate) fn new(args: &'a Render) -> Result<Self, Failure> {
        let (main, data, job) = (args.output.as_path(), &args.job.data, &args.job);
        let DataFiles { depth, normals, ids, labels } = data;
        let is_any_numbered =
            [depth, normals, ids, labels].into_iter().flatten().any(|path| is_numbered(path));
        let extent = match MovieFormat::of(main) {
            Some(format) => Extent::Movie(format),
            None if main == STANDARD_OUTPUT => Extent::Movie(MovieFormat::Y4m),
            None if job.frames.range.is_some() || is_numbered(main) || is_any_numbered => {
                Extent::Frames
            }
            // At no time in particular, a turntable would do nothing to a single picture.
            None if job.frames.turntable.is_some() && job.pose.time.is_none() => Extent::Frames,
            None => Extent::Still,
        };
        let outputs = Self { extent, main, data };
        outputs.check_main()?;
        for path in [depth, normals, ids].into_iter().flatten() {
            outputs.check(path, &["npy", "png"])?;
        }
        labels.iter().try_for_each(|path| outputs.check(path, &["json"]))?;
        Ok(outputs)
    }

    fn check_main(&self) -> Result<(), Failure> {
        match self.extent {
            Extent::Still | Extent::Frames => self.check(self.main, EXTENSIONS),
            Extent::Movie(_) if is_numbered(self.main) => Err(Failure::misnamed(
                self.main,
                format_args!("must not hold {FRAME}: a movie is one file"),
            )),
            Extent::Movie(_) if self.is_piped() && std::io::stdout().is_terminal() => {
                let advice = "pipe it to a program, as in `-o - | ffmpeg -i - out.mp4`";
                Err(Failure::Usage(format!("standard output is a terminal: {advice}")))
            }
            Extent::Movie(_) => Ok(()),
        }
    }

    fn check(&self, path: &Path, extensions: &[&str]) -> Result<(), Failure> {
        Failure::unless_named(path, extensions)?;
        if self.extent != Extent::Still && !is_numbered(path) {
            let problem = format_args!("must hold {FRAME}, since there are many frames");
            return Err(Failure::misnamed(path, problem));
        }
        Ok(())
    }

    /// Whether a movie goes to standard output.
    pub(crate) fn is_piped(&self) -> bool {
        self.main == STANDARD_OUTPUT
    }

    /// The movie's file, if there is one.
    fn movie(&self) -> Option<&Path> {
        (matches!(self.extent, Extent::Movie(_)) && !self.is_piped()).then_some(self.main)
    }

    /// Whether frames have any files of their own.
    pub(crate) fn has_frame_files(&self) -> bool {
        self.of_frame(0).all().next().is_some()
    }

    /// Whether all the files of a frame are there already.
    pub(crate) fn has_frame(&self, frame: u32) -> bool {
        self.of_frame(frame).all().all(|file| file.is_file())
    }

    /// Whether a movie is there already, with the files beside it.
    pub(crate) fn has_whole_movie(&self, mut frames: Range<u32>) -> bool {
        self.movie().is_some_and(Path::is_file)
            && (!self.has_frame_files() || frames.all(|frame| self.has_frame(frame)))
    }

    /// Every file that drawing `frames` would write.
    pub(crate) fn files(&self, frames: impl Iterator<Item = u32>) -> impl Iterator<Item = PathBuf> {
        let of_frames = frames.flat_map(|frame| self.of_frame(frame).all());
        of_frames.chain(self.movie().map(Path::to_owned))
    }

    pub(crate) fn of_frame(&self, frame: u32) -> FrameFiles {
        let numbered = |path: &Path| numbered(path, frame);
        let DataFiles { depth, normals, ids, labels } = self.data;
        let [depth, normals, ids, labels] =
            [depth, normals, ids, labels].map(|path| path.as_deref().map(numbered));
        let artwork = (!matches!(self.extent, Extent::Movie(_))).then(|| numbered(self.main));
        let paths = ids.as_ref().map(|path| path.with_extension("json"));
        FrameFiles { artwork, depth, normals, ids, paths, labels }
    }
}
