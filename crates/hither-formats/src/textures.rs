//! Pictures to textures, each file once, and back.

use std::collections::BTreeMap;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hither_geom::Size;
use hither_scene::{Limit, LimitExceeded, Limits, Texture};
use image::codecs::png::PngEncoder;
use image::{
    DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageError, ImageFormat,
    ImageReader,
};
use rayon::prelude::*;

use crate::files::Files;
use crate::{Diagnostic, Place};

/// Where a picture's bytes are.
#[derive(Clone, Copy)]
pub(crate) enum Picture<'a> {
    /// In a file, named as the model names it.
    Named(&'a str),
    /// In the model itself.
    Embedded(&'a [u8]),
}

/// The picture files met so far. `None` is one that could not be read, and has been reported.
#[derive(Default)]
pub(crate) struct Textures(BTreeMap<PathBuf, Option<Arc<Texture>>>);

/// Pictures that one file asks for.
pub(crate) struct Request<'a> {
    pub from: &'a Path,
    pub pictures: &'a [Picture<'a>],
    /// Where `from` mentions the picture with a given index.
    pub place: &'a dyn Fn(usize) -> Place,
    pub limits: Limits,
}

/// The answer to a [`Request`].
pub(crate) struct Decoded {
    /// One for each picture; `None` if it is unreadable.
    pub textures: Vec<Option<Arc<Texture>>>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error(transparent)]
    File(#[from] io::Error),
    #[error("it is not a PNG, JPEG, WebP, BMP, GIF or TGA picture")]
    Format,
    #[error(transparent)]
    Picture(#[from] ImageError),
    #[error(transparent)]
    Empty(#[from] hither_geom::InvalidValue),
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// What is left to do for a picture once the file system has been asked.
enum Job<'a> {
    Embedded(&'a [u8]),
    File(PathBuf, io::Result<Vec<u8>>),
    Known(PathBuf),
}

impl Textures {
    /// Reads pictures, and decodes them in parallel. Only one over the size limit is an error.
    pub(crate) fn load(
        &mut self,
        files: &mut Files,
        request: &Request<'_>,
    ) -> Result<Decoded, Diagnostic> {
        let Request { from, pictures, place, limits } = *request;
        let jobs: Vec<_> = pictures.iter().map(|&picture| self.job(files, from, picture)).collect();
        let results: Vec<_> = jobs.par_iter().map(|job| job.run(&limits)).collect();

        let mut decoded = Decoded { textures: Vec::new(), warnings: Vec::new() };
        for (index, (job, result)) in jobs.into_iter().zip(results).enumerate() {
            let subject = || match pictures[index] {
                Picture::Named(reference) => format!("texture `{reference}`"),
                Picture::Embedded(_) => "an embedded texture".to_owned(),
            };
            let texture = match result {
                Ok(texture) => texture.map(Arc::new),
                Err(Fault::Limit(limit)) => {
                    return Err(Diagnostic::refused(from, place(index), limit).about(subject()));
                }
                Err(fault) => {
                    let message = format_args!("{} is left out: {fault}", subject());
                    decoded.warnings.push(Diagnostic::new(from, place(index), message));
                    None
                }
            };
            decoded.textures.push(match job {
                Job::Embedded(_) => texture,
                Job::File(key, _) => self.0.entry(key).insert_entry(texture).get().clone(),
                Job::Known(key) => self.0.get(&key).cloned().flatten(),
            });
        }
        Ok(decoded)
    }

    fn job<'a>(&mut self, files: &mut Files, from: &Path, picture: Picture<'a>) -> Job<'a> {
        let reference = match picture {
            Picture::Named(reference) => reference,
            Picture::Embedded(bytes) => return Job::Embedded(bytes),
        };
        let real = files.locate_nearby(from, reference).and_then(|path| files.resolve(&path));
        let key = real.as_ref().map_or_else(|_| from.with_file_name(reference), PathBuf::clone);
        if self.0.contains_key(&key) {
            return Job::Known(key);
        }
        self.0.insert(key.clone(), None);
        Job::File(key, real.and_then(|real| files.read(&real)).map(|source| source.bytes))
    }
}

impl Job<'_> {
    fn run(&self, limits: &Limits) -> Result<Option<Texture>, Fault> {
        match self {
            Self::Embedded(bytes) => decode(bytes, None, limits).map(Some),
            Self::File(path, Ok(bytes)) => {
                decode(bytes, ImageFormat::from_path(path).ok(), limits).map(Some)
            }
            Self::File(_, Err(error)) => Err(io::Error::other(error.to_string()).into()),
            Self::Known(_) => Ok(None),
        }
    }
}

/// The bytes say which format they are in; only TGA, which has no signature, needs its name.
fn decode(bytes: &[u8], named: Option<ImageFormat>, limits: &Limits) -> Result<Texture, Fault> {
    let format = image::guess_format(bytes).ok().or(named).filter(ImageFormat::reading_enabled);
    let reader = ImageReader::with_format(Cursor::new(bytes), format.ok_or(Fault::Format)?);
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    limits.check(Limit::PictureSide, width.max(height).into())?;
    // The decoder's own default would refuse pictures that the scene's limit allows.
    let mut room = image::Limits::default();
    room.max_alloc = room.max_alloc.map(|spare| spare.saturating_add(decoder.total_bytes()));
    decoder.set_limits(room)?;
    let rgba = DynamicImage::from_decoder(decoder)?.into_rgba8().into_raw();
    Ok(Texture::new(Size::new(width, height), rgba)?)
}

/// A texture as a PNG file, for the writer of the file at `path`.
pub(crate) fn encode_png(texture: &Texture, path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let Size { width, height } = texture.size();
    let mut png = Vec::new();
    PngEncoder::new(&mut png)
        .write_image(texture.texels().as_flattened(), width, height, ExtendedColorType::Rgba8)
        .map_err(|error| Diagnostic::new(path, Place::Whole, error).about("a texture"))?;
    Ok(png)
}
