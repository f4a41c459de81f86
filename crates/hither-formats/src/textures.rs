//! The textures of one load: each file once, and all of them within a bound on memory.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;
use hither_geom::internal::Cost;
use hither_scene::{Limit, Limits, Texture};

use crate::fault::Fault;
use crate::files::Files;
use crate::pictures::{Encoded, PictureError, TEXEL_BYTES};
use crate::warnings::Warnings;
use crate::{Diagnostic, Place};

/// Beyond the room for one texture of the greatest size, textures may take this many bytes for each
/// byte that has been read. A photograph takes a tenth of that.
const EXPANSION: u64 = 256;

/// A texel, with its place in the z-buffer's own copy, which has a third more for its mip levels.
const TEXEL: Cost = Cost { what: "texels", bytes: 10 };

/// Where a picture's bytes are.
#[derive(Clone, Copy)]
pub(crate) enum ImageSource<'a> {
    /// In a file, named as the model names it.
    Named(&'a str),
    /// In a file that has been located already.
    Found(&'a Path),
    /// In the model itself.
    Embedded(&'a [u8]),
}

#[derive(Default)]
pub(crate) struct Textures {
    /// The files met so far. `None` is one that could not be read, and has been reported.
    known: HashMap<PathBuf, Option<Arc<Texture>>>,
    /// The bytes that all textures take.
    memory: u64,
}

/// Pictures that one file asks for.
pub(crate) struct TextureRequest<'a> {
    pub from: &'a Path,
    pub pictures: &'a [ImageSource<'a>],
    /// Where `from` mentions the picture with a given index.
    pub place: &'a dyn Fn(usize) -> Place,
    pub limits: Limits,
}

/// A picture whose bytes have been fetched, or that was loaded before.
enum Fetched<'a> {
    Embedded(&'a [u8]),
    File(PathBuf, io::Result<Vec<u8>>),
    Known(PathBuf),
}

impl TextureRequest<'_> {
    fn subject(&self, index: usize) -> String {
        match self.pictures[index] {
            ImageSource::Named(reference) => format!("texture `{reference}`"),
            ImageSource::Found(path) => format!("texture `{}`", path.display()),
            ImageSource::Embedded(_) => "an embedded texture".to_owned(),
        }
    }

    fn refused(&self, index: usize, fault: Fault) -> Diagnostic {
        fault.at((self.place)(index)).in_file(self.from).about(self.subject(index))
    }
}

impl Textures {
    /// Reads pictures, and decodes them in parallel once all are known to fit. One that is
    /// unreadable is `None`, and a warning.
    pub(crate) fn load(
        &mut self,
        files: &mut Files,
        request: &TextureRequest<'_>,
        warnings: &mut Warnings,
    ) -> Result<Vec<Option<Arc<Texture>>>, Diagnostic> {
        let TextureRequest { from, pictures, place, limits } = *request;
        let fetched: Vec<_> =
            pictures.iter().map(|&picture| self.fetch(files, from, picture)).collect();
        let headers: Vec<_> = fetched.iter().map(|file| file.open(&limits)).collect();
        for (index, header) in headers.iter().enumerate() {
            match header {
                Ok(Some(picture)) => self.admit(picture.memory, files, &limits),
                Err(PictureError::Limit(exceeded)) => Err((*exceeded).into()),
                _ => Ok(()),
            }
            .map_err(|fault| request.refused(index, fault))?;
        }
        let decode = |index: usize| Some((*headers[index].as_ref().ok()?)?.decode());
        let decoded = crate::parallel::map(headers.len(), &decode).into_iter().zip(headers);
        let decoded: Vec<_> = decoded.map(|(it, header)| header.and(it.transpose())).collect();

        let mut textures = Vec::new();
        for (index, (file, decoded)) in fetched.into_iter().zip(decoded).enumerate() {
            let warn = |error: PictureError| {
                let message = format_args!("{} is left out: {error}", request.subject(index));
                warnings.add(|| Diagnostic::new(from, place(index), message));
            };
            let texture = decoded.map_err(warn).ok().flatten().map(Arc::new);
            textures.push(match file {
                Fetched::Embedded(_) => texture,
                Fetched::File(key, _) => self.known.entry(key).insert_entry(texture).get().clone(),
                Fetched::Known(key) => self.known.get(&key).cloned().flatten(),
            });
        }
        Ok(textures)
    }

    /// Counts `bytes` more of textures, unless that is far more than the `files` could fill, or than
    /// the memory holds.
    pub(crate) fn admit(
        &mut self,
        bytes: u64,
        files: &Files,
        limits: &Limits,
    ) -> Result<(), Fault> {
        let side = limits.picture_side.max(Limits::default().picture_side);
        let greatest = side.saturating_mul(side).saturating_mul(TEXEL_BYTES);
        let allowed = greatest.saturating_add(files.bytes_read.saturating_mul(EXPANSION));
        self.memory = self.memory.saturating_add(bytes);
        if self.memory <= allowed {
            let texels = self.memory / TEXEL_BYTES;
            return Ok(TEXEL.admit("scene", texels)?);
        }
        let [needed, allowed] = [self.memory.div_ceil(1 << 20), allowed >> 20];
        let message = format_args!(
            "the textures need at least {needed} MiB, over the limit of {allowed} MiB: the room for \
             one of {side} pixels a side, and {EXPANSION} times the size of the files"
        );
        Err(Fault::excessive(Limit::PictureSide, message))
    }

    fn fetch<'a>(
        &mut self,
        files: &mut Files,
        from: &Path,
        picture: ImageSource<'a>,
    ) -> Fetched<'a> {
        let (found, as_named) = match picture {
            ImageSource::Named(name) => {
                (files.locate_nearby(from, name), from.with_file_name(name))
            }
            ImageSource::Found(path) => (Ok(path.to_owned()), path.to_owned()),
            ImageSource::Embedded(bytes) => return Fetched::Embedded(bytes),
        };
        let real = found.and_then(|path| files.resolve(&path));
        let key = real.as_ref().map_or(as_named, PathBuf::clone);
        if self.known.contains_key(&key) {
            return Fetched::Known(key);
        }
        self.known.insert(key.clone(), None);
        Fetched::File(key, real.and_then(|real| files.read(&real)).map(|source| source.bytes))
    }
}

impl Fetched<'_> {
    /// `None` if there is nothing to decode.
    fn open(&self, limits: &Limits) -> Result<Option<Encoded<'_>>, PictureError> {
        match self {
            Self::Embedded(bytes) => Encoded::new(bytes, None, limits).map(Some),
            Self::File(path, Ok(bytes)) => Encoded::new(bytes, Some(path), limits).map(Some),
            Self::File(_, Err(error)) => Err(io::Error::other(error.to_string()).into()),
            Self::Known(_) => Ok(None),
        }
    }
}
