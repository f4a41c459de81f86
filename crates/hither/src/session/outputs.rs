//! The files that a session writes, and their names.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::io::Write;
use std::ops::{ControlFlow, Range};
use std::path::{Path, PathBuf};

use hither_render::Stats;

use super::Extent;
use crate::{Diagnostic, MovieFormat, Request, RequestError};

/// In the name of an output, it stands for the frame's number.
const FRAME: &str = "{frame}";

const VECTOR_FORMATS: &[&str] = &["svg", "pdf", "dxf"];
const FORMATS: &[&str] = &["png", "jpg", "jpeg", "webp", "svg", "pdf", "dxf", "gif", "apng", "y4m"];

/// Where [`Session::save`](crate::Session::save) writes. A path converts into it.
///
/// A name's extension picks the format. `{frame}` in a name becomes the frame's number, in four or
/// more digits, and asks for every frame unless the request says which.
///
/// ```no_run
/// # use hither::{Outputs, Request, Session};
/// let outputs = Outputs::new("walk-{frame}.png").with_depth("depth-{frame}.npy");
/// Session::open("Fox.glb", Request::new())?.save(outputs)?;
/// # Ok::<(), hither::Error>(())
/// ```
pub struct Outputs<'a> {
    pub(super) names: Names,
    pub(super) stream: Option<Box<dyn Write + Send + 'a>>,
    pub(super) skips_existing: bool,
    pub(super) monitor: &'a dyn Monitor,
}

#[derive(Debug, Default)]
pub(super) struct Names {
    /// For a stream, only what messages call it.
    pub main: PathBuf,
    pub movie: Option<MovieFormat>,
    pub is_stream: bool,
    depth: Option<PathBuf>,
    normals: Option<PathBuf>,
    ids: Option<PathBuf>,
    labels: Option<PathBuf>,
}

/// The files of one frame.
pub(super) struct FrameFiles {
    /// `None` if it goes into a movie.
    pub artwork: Option<PathBuf>,
    pub depth: Option<PathBuf>,
    pub normals: Option<PathBuf>,
    pub ids: Option<PathBuf>,
    /// What the ids stand for.
    pub paths: Option<PathBuf>,
    pub labels: Option<PathBuf>,
}

/// Follows [`Session::save`](crate::Session::save) as it works. Each method does nothing by default.
#[expect(unused_variables, reason = "they are named for the documentation")]
pub trait Monitor: Sync {
    /// Hears each warning as soon as it is known, even if saving then fails.
    fn warned(&self, warning: &Diagnostic) {}

    /// The whole motion is about to be looked over, to fit a movie's cameras and choose its colours.
    fn surveying(&self) {}

    /// So many frames are about to be drawn or skipped.
    fn started(&self, frames: usize) {}

    /// A frame has been drawn or, if it has no `stats`, skipped. Breaking off cancels the rest.
    fn passed(&self, frame: u32, stats: Option<&Stats>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Finished files are about to take their names: the moment to put off an interrupt. It may be
    /// called from any thread, but from one at a time.
    fn committing(&self) {}

    /// The files have taken their names, or failed to. It follows each [`Monitor::committing`].
    fn committed(&self) {}
}

impl Monitor for () {}

impl<'a> Outputs<'a> {
    /// A picture (`.png`, `.jpg`, `.webp`), a drawing (`.svg`, `.pdf`, `.dxf`) or a movie (`.gif`,
    /// `.apng`, `.y4m`).
    pub fn new(path: impl Into<PathBuf>) -> Self {
        let main = path.into();
        let names = Names { movie: MovieFormat::of(&main), main, ..Names::default() };
        Self { names, stream: None, skips_existing: false, monitor: &() }
    }

    /// A movie that goes to `out` as it is made. Messages call it `name`.
    pub fn stream(out: impl Write + Send + 'a, name: &str, format: MovieFormat) -> Self {
        let mut outputs = Self { stream: Some(Box::new(out)), ..Self::new(name) };
        (outputs.names.movie, outputs.names.is_stream) = (Some(format), true);
        outputs
    }

    /// Adds each pixel's distance along the view axis, as `.npy` or `.png`.
    #[must_use]
    pub fn with_depth(mut self, path: impl Into<PathBuf>) -> Self {
        self.names.depth = Some(path.into());
        self
    }

    /// Adds each pixel's normal, in the camera's frame, as `.npy` or `.png`.
    #[must_use]
    pub fn with_normals(mut self, path: impl Into<PathBuf>) -> Self {
        self.names.normals = Some(path.into());
        self
    }

    /// Adds each pixel's occurrence, as `.npy` or `.png`, with a `.json` beside it that maps ids to
    /// paths.
    #[must_use]
    pub fn with_ids(mut self, path: impl Into<PathBuf>) -> Self {
        self.names.ids = Some(path.into());
        self
    }

    /// Adds the [`Labels`](crate::Labels), as `.json`.
    #[must_use]
    pub fn with_labels(mut self, path: impl Into<PathBuf>) -> Self {
        self.names.labels = Some(path.into());
        self
    }

    /// Leaves out each frame whose files all exist. A movie is left out whole, or not at all.
    #[must_use]
    pub fn skipping_existing(self) -> Self {
        Self { skips_existing: true, ..self }
    }

    /// Tells `monitor` of each step.
    #[must_use]
    pub fn with_monitor(self, monitor: &'a dyn Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Refuses a name that does not suit its format or the request, before a scene is loaded for it.
    pub fn check(&self, request: &Request) -> Result<(), RequestError> {
        let (names, extent) = (&self.names, self.names.extent(request));
        let check = |path: &PathBuf, extensions| {
            require_extension(path, extensions)?;
            match extent == Extent::Still || is_numbered(path) {
                true => Ok(()),
                false => Err(misnamed(path, "must hold {frame}, since there are many frames")),
            }
        };
        if extent != Extent::Movie {
            check(&names.main, FORMATS)?;
        } else if names.movie_file().is_some_and(is_numbered) {
            return Err(misnamed(&names.main, "must not hold {frame}: a movie is one file"));
        }
        for path in [&names.depth, &names.normals, &names.ids].into_iter().flatten() {
            check(path, &["npy", "png"])?;
        }
        names.labels.iter().try_for_each(|path| check(path, &["json"]))
    }

    /// The request as these outputs need it: with their channels, and for their kind of format.
    pub fn complete(&self, mut request: Request) -> Request {
        let (names, channels) = (&self.names, &mut request.channels);
        channels.depth |= names.depth.is_some();
        channels.normals |= names.normals.is_some();
        channels.ids |= names.ids.is_some() || names.labels.is_some();
        request.vector = names.movie.is_none() && has_extension(&names.main, VECTOR_FORMATS);
        request
    }
}

impl<P: AsRef<Path>> From<P> for Outputs<'_> {
    fn from(path: P) -> Self {
        Self::new(path.as_ref())
    }
}

impl fmt::Debug for Outputs<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Outputs").field(&self.names).finish()
    }
}

impl Names {
    pub(super) fn extent(&self, request: &Request) -> Extent {
        let data = [&self.depth, &self.normals, &self.ids, &self.labels].into_iter().flatten();
        let is_any_numbered = data.chain([&self.main]).any(|path| is_numbered(path));
        // At no time in particular, a turntable would do nothing to a single picture.
        let turns = request.turntable.is_some() && request.time.is_none();
        match self.movie {
            Some(_) => Extent::Movie,
            None if request.frames.is_some() || is_any_numbered || turns => Extent::Frames,
            None => Extent::Still,
        }
    }

    fn movie_file(&self) -> Option<&Path> {
        (self.movie.is_some() && !self.is_stream).then_some(&self.main)
    }

    /// Whether all the files of a frame are there already.
    pub(super) fn has_frame(&self, frame: u32) -> bool {
        self.of_frame(frame).all().all(|file| file.is_file())
    }

    /// Whether a movie is there already, with the files beside it.
    pub(super) fn has_whole_movie(&self, mut frames: Range<u32>) -> bool {
        let is_alone = self.of_frame(0).all().next().is_none();
        self.movie_file().is_some_and(Path::is_file)
            && (is_alone || frames.all(|frame| self.has_frame(frame)))
    }

    /// Every file that drawing `frames` would write.
    pub(super) fn files(&self, frames: impl Iterator<Item = u32>) -> impl Iterator<Item = PathBuf> {
        let of_frames = frames.flat_map(|frame| self.of_frame(frame).all());
        of_frames.chain(self.movie_file().map(Path::to_owned))
    }

    pub(super) fn of_frame(&self, frame: u32) -> FrameFiles {
        let numbered = |path: &Path| numbered(path, frame);
        let [depth, normals, ids, labels] = [&self.depth, &self.normals, &self.ids, &self.labels]
            .map(|path| path.as_deref().map(numbered));
        let artwork = self.movie.is_none().then(|| numbered(&self.main));
        let paths = ids.as_ref().map(|path| path.with_extension("json"));
        FrameFiles { artwork, depth, normals, ids, paths, labels }
    }
}

impl FrameFiles {
    fn all(self) -> impl Iterator<Item = PathBuf> {
        let Self { artwork, depth, normals, ids, paths, labels } = self;
        [artwork, depth, normals, ids, paths, labels].into_iter().flatten()
    }
}

/// Whether it has one of them, in any letter case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// Refuses the name of an output that has none of `extensions`.
pub fn require_extension(path: &Path, extensions: &[&str]) -> Result<(), RequestError> {
    match has_extension(path, extensions) {
        true => Ok(()),
        false => Err(misnamed(path, &format!("must end in {}", either(extensions)))),
    }
}

/// Extensions as a choice in a sentence: ".png, .jpg or .webp".
pub fn either(extensions: &[&str]) -> String {
    match extensions.split_last() {
        Some((last, others @ [_, ..])) => format!(".{} or .{last}", others.join(", .")),
        _ => format!(".{}", extensions.concat()),
    }
}

fn misnamed(path: &Path, problem: &str) -> RequestError {
    RequestError::new(format!("the name {} {problem}", path.display()))
}

fn is_numbered(path: &Path) -> bool {
    path.to_string_lossy().contains(FRAME)
}

/// Numbers have at least four digits, so that names sort.
fn numbered(path: &Path, frame: u32) -> PathBuf {
    // A folder's name need not be Unicode, so the other steps are left as they are.
    let step = |step: &OsStr| -> OsString {
        match is_numbered(step.as_ref()) {
            true => step.to_string_lossy().replace(FRAME, &format!("{frame:04}")).into(),
            false => step.to_owned(),
        }
    };
    if is_numbered(path) { path.iter().map(step).collect() } else { path.to_owned() }
}
