//! A movie on its way to a file or a stream.

use std::fmt;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use hither_geom::Size;
use image::RgbaImage;

use super::apng::Apng;
use super::encoder::Encoder;
use super::gif::Gif;
use super::options::{MovieFormat, MovieOptions};
use super::y4m::Y4m;
use crate::save::batch::{BUFFER, Batch};
use crate::save::error::{SaveError, refusal};
use crate::save::images::require_memory;

/// A movie that is being written. It keeps a few frames' worth of memory, however long it is.
/// [`film`](crate::film) is the short way to make one.
///
/// ```
/// # use hither::*;
/// let (size, mut bytes) = (Size::new(32, 18), Vec::new());
/// let options = MovieOptions::new(MovieFormat::Apng, size, 30.0, 1);
/// let mut movie = Movie::stream(&mut bytes, "memory", options)?;
/// movie.push(&render(&Scene::new(), &RenderOptions::new(32, 18))?.into_image())?;
/// movie.finish()?;
/// assert!(bytes.starts_with(b"\x89PNG"));
/// # Ok::<(), Error>(())
/// ```
#[must_use = "it is discarded unless it is finished"]
pub struct Movie<'a> {
    /// `None` once a write has failed, since what follows a gap would be no movie.
    encoder: Option<Box<dyn Encoder + 'a>>,
    /// For errors.
    name: PathBuf,
    size: Size,
    frames_left: u32,
    /// It holds the file, if there is one.
    batch: Batch,
}

impl<'a> Movie<'a> {
    /// Starts a file that appears, with the others of `batch`, when the movie is finished. A device
    /// or a pipe is written to at once.
    pub fn create(
        path: impl AsRef<Path>,
        options: MovieOptions,
        mut batch: Batch,
    ) -> Result<Self, SaveError> {
        let path = path.as_ref();
        let file = batch.open(path).map_err(SaveError::at(path))?;
        Ok(Self { batch, ..Self::stream(file, path, options)? })
    }

    /// Starts a movie that goes to `out` as it is made. Errors call it `name`.
    pub fn stream(
        out: impl Write + Send + 'a,
        name: impl Into<PathBuf>,
        options: MovieOptions,
    ) -> Result<Self, SaveError> {
        let name = name.into();
        let encoder = Some(encoder(Box::new(out), &options).map_err(SaveError::at(&name))?);
        let (size, frames_left) = (options.size, options.frames);
        Ok(Self { encoder, name, size, frames_left, batch: Batch::new() })
    }

    /// Adds the next frame, in sRGB with an alpha that is not premultiplied. It refuses one of the
    /// wrong size, and one too many. After a failed write, the movie cannot be finished.
    pub fn push(&mut self, frame: &RgbaImage) -> Result<(), SaveError> {
        let _span = tracing::debug_span!("encode").entered();
        self.encode(frame).map_err(SaveError::at(&self.name))
    }

    /// Ends it, and commits its batch. It must have all its frames. A movie that is dropped instead
    /// leaves no file, and changes none.
    pub fn finish(self) -> Result<(), SaveError> {
        let ended = match (self.encoder, self.frames_left) {
            (None, _) => Err(broken()),
            (Some(encoder), 0) => encoder.finish(),
            (Some(_), left) => Err(refusal(format_args!("it lacks {left} of its frames"))),
        };
        ended.map_err(SaveError::at(&self.name))?;
        self.batch.commit()
    }

    fn encode(&mut self, frame: &RgbaImage) -> io::Result<()> {
        let (size, wanted) = (Size::new(frame.width(), frame.height()), self.size);
        if size != wanted {
            return Err(refusal(format_args!("a frame is {size}, not {wanted}")));
        }
        let too_many = || refusal("it already has all its frames");
        self.frames_left = self.frames_left.checked_sub(1).ok_or_else(too_many)?;
        let mut encoder = self.encoder.take().ok_or_else(broken)?;
        encoder.push(&frame.as_chunks().0[..size.area()])?;
        self.encoder = Some(encoder);
        Ok(())
    }
}

impl fmt::Debug for Movie<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Movie({}, {} frames left)", self.name.display(), self.frames_left)
    }
}

/// `out` is boxed so that the encoders are compiled once, and not for each kind of stream.
fn encoder<'a>(
    out: Box<dyn Write + Send + 'a>,
    options: &MovieOptions,
) -> io::Result<Box<dyn Encoder + 'a>> {
    options.validate().map_err(refusal)?;
    require_memory(options.size)?;
    let &MovieOptions { format, size, fps, frames, ref palette } = options;
    let out = BufWriter::with_capacity(BUFFER, out);
    Ok(match format {
        MovieFormat::Gif => {
            let palette = palette.as_ref().ok_or_else(|| refusal("a GIF needs a palette"))?;
            Box::new(Gif::new(out, size, fps, frames, palette)?)
        }
        MovieFormat::Apng => Box::new(Apng::new(out, size, fps, frames)?),
        MovieFormat::Y4m => Box::new(Y4m::new(out, size, fps)?),
    })
}

fn broken() -> io::Error {
    refusal("an earlier frame could not be written")
}
