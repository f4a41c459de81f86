//! Picture files to textures, and back.

use std::io::{self, Cursor};
use std::path::Path;

use hither_geom::Size;
use hither_scene::{Limit, LimitExceeded, Limits, Texture};
use image::codecs::png::PngEncoder;
use image::{
    DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageError, ImageFormat,
    ImageReader,
};

use crate::{Diagnostic, Place};

/// Bytes in a texel of a [`Texture`].
pub(crate) const TEXEL_BYTES: u64 = 4;

/// The texels that a file of any length may have. Some decoders make up what a file lacks, so its
/// header is not believed beyond this unless the file is long enough.
const TEXELS_ON_TRUST: u64 = 1 << 24;

/// The most that a PNG can hold: one bit for each texel, at deflate's best ratio.
const TEXELS_IN_A_BYTE: u64 = 8 * 1032;

/// Why a picture gives no texture.
#[derive(Debug, thiserror::Error)]
pub(crate) enum PictureError {
    #[error(transparent)]
    File(#[from] io::Error),
    #[error("it is not a PNG, JPEG, WebP, BMP, GIF or TGA picture")]
    Format,
    #[error("it claims to be {0}, but has only {1} bytes")]
    Unbacked(Size, usize),
    #[error(transparent)]
    Picture(#[from] ImageError),
    #[error(transparent)]
    Empty(#[from] hither_geom::InvalidValue),
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// A picture whose header has been read, and whose size is allowed.
#[derive(Clone, Copy)]
pub(crate) struct Encoded<'a> {
    bytes: &'a [u8],
    format: ImageFormat,
    /// The bytes that it takes as it is decoded or as a texture, whichever is more.
    pub memory: u64,
}

impl<'a> Encoded<'a> {
    /// The bytes say which format they are in; only TGA, which has no signature, needs a `path`.
    pub(crate) fn new(
        bytes: &'a [u8],
        path: Option<&Path>,
        limits: &Limits,
    ) -> Result<Self, PictureError> {
        let format = image::guess_format(bytes).ok().or_else(|| ImageFormat::from_path(path?).ok());
        let format = format.filter(ImageFormat::reading_enabled).ok_or(PictureError::Format)?;
        // The decoder gives up on the widest PNG files before it tells their size.
        limits.check(Limit::PictureSide, png_width(bytes).unwrap_or(0).into())?;
        let decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder()?;
        let (width, height) = decoder.dimensions();
        limits.check(Limit::PictureSide, width.max(height).into())?;
        let texels = u64::from(width) * u64::from(height);
        if texels > TEXELS_ON_TRUST && texels / TEXELS_IN_A_BYTE > bytes.len() as u64 {
            return Err(PictureError::Unbacked(Size::new(width, height), bytes.len()));
        }
        Ok(Self {
            bytes,
            format,
            memory: decoder.total_bytes().max(texels.saturating_mul(TEXEL_BYTES)),
        })
    }

    pub(crate) fn decode(self) -> Result<Texture, PictureError> {
        let mut decoder =
            ImageReader::with_format(Cursor::new(self.bytes), self.format).into_decoder()?;
        let (width, height) = decoder.dimensions();
        // The decoder's own default would refuse pictures that the scene's limit allows.
        let mut room = image::Limits::default();
        room.max_alloc = room.max_alloc.map(|spare| spare.saturating_add(self.memory));
        decoder.set_limits(room)?;
        let rgba = DynamicImage::from_decoder(decoder)?.into_rgba8().into_raw();
        Ok(Texture::new(Size::new(width, height), rgba)?)
    }
}

fn png_width(bytes: &[u8]) -> Option<u32> {
    let header = bytes.strip_prefix(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")?;
    header.first_chunk().copied().map(u32::from_be_bytes)
}

/// A texture as a PNG file, for the writer of the file at `path`.
pub fn encode_png(texture: &Texture, path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let Size { width, height } = texture.size();
    let mut png = Vec::new();
    PngEncoder::new(&mut png)
        .write_image(texture.texels().as_flattened(), width, height, ExtendedColorType::Rgba8)
        .map_err(|error| Diagnostic::new(path, Place::Whole, error).about("a texture"))?;
    Ok(png)
}
