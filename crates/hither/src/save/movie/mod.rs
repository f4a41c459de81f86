//! Movies, written a frame at a time.

mod apng;
mod change;
mod film;
mod gif;
mod ratio;
mod y4m;

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use hither_geom::{InvalidValue, Size};
use image::RgbaImage;

pub use film::{PixelBackend, film};
pub use gif::Palette;

use super::batch::extension;
use super::{Batch, SaveError};

/// The kinds of movie that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MovieFormat {
    /// 255 colours, and pixels that are either opaque or clear. It loops for ever.
    Gif,
    /// Every pixel exactly, with its alpha. It loops for ever.
    Apng,
    /// Uncompressed 4:2:0 video, for an encoder such as ffmpeg. Transparency shows white.
    Y4m,
}

impl MovieFormat {
    /// The format that a name ending in `.gif`, `.apng` or `.y4m` asks for.
    pub fn of(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "gif" => Some(Self::Gif),
            "apng" => Some(Self::Apng),
            "y4m" => Some(Self::Y4m),
            _ => None,
        }
    }

    /// The most frames in a second that it can show. Of a faster movie, some frames are left out,
    /// so that it keeps its speed.
    pub fn most_fps(self) -> f64 {
        if self == Self::Gif { gif::MOST_FPS } else { f64::INFINITY }
    }
}

/// What must be known of a movie before its first frame.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MovieOptions {
    /// The kind of file.
    pub format: MovieFormat,
    /// Of every frame.
    pub size: Size,
    /// Frames in a second.
    pub fps: f64,
    /// How many frames there will be.
    pub frames: u32,
    /// A GIF must have one, and no other format looks at it.
    pub palette: Option<Palette>,
}

impl MovieOptions {
    /// Options without a palette.
    pub fn new(format: MovieFormat, size: Size, fps: f64, frames: u32) -> Self {
        Self { format, size, fps, frames, palette: None }
    }

    fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::positive("fps", self.fps)?;
        InvalidValue::require(self.size.area() > 0, "size", "must not be empty")?;
        InvalidValue::require(self.frames > 0, "frames", "must be at least 1")
    }

    fn encoder<'a>(self, out: impl Write + Send + 'a) -> io::Result<Box<dyn Encoder + 'a>> {
        self.validate().map_err(io::Error::other)?;
        let out = BufWriter::with_capacity(1 << 16, out);
        Ok(match self.format {
            MovieFormat::Gif => Box::new(gif::Gif::new(out, self)?),
            MovieFormat::Apng => Box::new(apng::Apng::new(out, &self)?),
            MovieFormat::Y4m => Box::new(y4m::Y4m::new(out, &self)?),
        })
    }
}

/// One format. It is given just the frames that its options promise.
trait Encoder: Send {
    fn push(&mut self, pixels: &[[u8; 4]]) -> io::Result<()>;

    /// Writes the end, and flushes.
    fn finish(self: Box<Self>) -> io::Result<()>;
}

/// A movie that is being written. It keeps a few frames' worth of memory, however long it is.
/// [`film`] is the short way to make one.
pub struct Movie<'a> {
    encoder: Box<dyn Encoder + 'a>,
    /// For errors, and for the file.
    path: PathBuf,
    size: Size,
    frames_left: u32,
    spool: Option<Spool>,
}

/// A file without a name, which holds a movie until it is whole. However the program ends, nothing
/// is left of it.
struct Spool {
    file: File,
    batch: Batch,
}

impl<'a> Movie<'a> {
    /// Starts a file that appears, with the others of `batch`, when the movie is finished. A device
    /// or a pipe is written to at once.
    pub fn create(path: &Path, options: MovieOptions, batch: Batch) -> Result<Self, SaveError> {
        let failed = |cause| SaveError { path: path.to_owned(), cause };
        if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            let device = File::options().write(true).open(path).map_err(failed)?;
            batch.commit()?;
            return Self::stream(device, path, options);
        }
        let destination = batch.destination(path).map_err(failed)?;
        let folder = destination.parent().unwrap_or(Path::new("."));
        let file = tempfile::tempfile_in(folder).map_err(failed)?;
        let movie = Self::stream(file.try_clone().map_err(failed)?, path, options)?;
        Ok(Self { spool: Some(Spool { file, batch }), ..movie })
    }

    /// Starts a movie that goes to `out` as it is made. Errors call it `name`.
    pub fn stream(
        out: impl Write + Send + 'a,
        name: impl Into<PathBuf>,
        options: MovieOptions,
    ) -> Result<Self, SaveError> {
        let (path, size, frames_left) = (name.into(), options.size, options.frames);
        match options.encoder(out) {
            Ok(encoder) => Ok(Self { encoder, path, size, frames_left, spool: None }),
            Err(cause) => Err(SaveError { path, cause }),
        }
    }

    /// Adds the next frame, in sRGB with an alpha that is not premultiplied.
    pub fn push(&mut self, frame: &RgbaImage) -> Result<(), SaveError> {
        let _span = tracing::debug_span!("encode").entered();
        let (size, wanted) = (Size::new(frame.width(), frame.height()), self.size);
        if size != wanted {
            return Err(SaveError::new(&self.path, format!("a frame is {size}, not {wanted}")));
        }
        let too_many = || SaveError::new(&self.path, "it already has all its frames");
        self.frames_left = self.frames_left.checked_sub(1).ok_or_else(too_many)?;
        let pushed = self.encoder.push(&frame.as_chunks().0[..size.area()]);
        pushed.map_err(|cause| SaveError { path: self.path.clone(), cause })
    }

    /// Ends it, and moves its file into place. A movie that is dropped instead leaves no file, and
    /// changes none.
    pub fn finish(self) -> Result<(), SaveError> {
        let Self { encoder, path, frames_left, spool, .. } = self;
        if frames_left > 0 {
            return Err(SaveError::new(&path, format!("it lacks {frames_left} of its frames")));
        }
        encoder.finish().map_err(|cause| SaveError { path: path.clone(), cause })?;
        let Some(Spool { mut file, mut batch }) = spool else { return Ok(()) };
        batch
            .write(&path, |out| file.rewind().and_then(|()| io::copy(&mut file, out)).map(drop))?;
        batch.commit()
    }
}

impl fmt::Debug for Movie<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Movie({}, {} frames left)", self.path.display(), self.frames_left)
    }
}
