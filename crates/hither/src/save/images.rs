//! Pictures and drawings as PNG, JPEG and WebP, and drawings as SVG, PDF and DXF.

use std::io::{self, Write};
use std::path::Path;

use hither_geom::Size;
use hither_geom::internal::fits_in_memory;
use hither_scene::Color;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::codecs::webp::WebPEncoder;
use image::{ExtendedColorType, GenericImageView, ImageEncoder, ImageError, Rgb};

use super::error::refusal;
use super::{Batch, Encode, Save, SaveError, save_encoded};

/// High enough that the edges of a flat-coloured picture do not ring.
const JPEG_QUALITY: u8 = 92;

/// The longest sides that the formats can hold, in pixels.
const LONGEST_JPEG: u32 = 65_535;
const LONGEST_WEBP: u32 = 16_384;

/// PNG, JPEG or lossless WebP. JPEG has no alpha, so it shows white where the picture is
/// transparent.
#[cfg(feature = "zbuffer")]
impl Encode for hither_zbuffer::Picture {
    fn encode(&self, extension: &str, out: &mut dyn Write) -> io::Result<()> {
        Pixels { size: self.size(), rgba: self.pixels() }.encode(extension, out)
    }
}

/// As PNG, JPEG or lossless WebP.
#[cfg(feature = "zbuffer")]
impl Save for hither_zbuffer::Picture {
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        save_encoded(self, path, batch)
    }
}

/// SVG, PDF or DXF, or pixels as PNG, JPEG or lossless WebP.
#[cfg(feature = "line")]
impl Encode for hither_line::Drawing {
    fn encode(&self, extension: &str, out: &mut dyn Write) -> io::Result<()> {
        match extension.to_lowercase().as_str() {
            "svg" => self.write_svg(out),
            "pdf" => self.write_pdf(out),
            "dxf" => self.write_dxf(out),
            "png" | "jpg" | "jpeg" | "webp" => {
                require_memory(self.size)?;
                Pixels { size: self.size, rgba: self.to_image().as_chunks().0 }
                    .encode(extension, out)
            }
            _ => Err(refusal("a drawing's name must end in .svg, .pdf, .dxf, .png, .jpg or .webp")),
        }
    }
}

/// As SVG, PDF, DXF, PNG, JPEG or lossless WebP.
#[cfg(feature = "line")]
impl Save for hither_line::Drawing {
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        save_encoded(self, path, batch)
    }
}

pub(super) struct Pixels<'a> {
    pub size: Size,
    pub rgba: &'a [[u8; 4]],
}

impl Encode for Pixels<'_> {
    fn encode(&self, extension: &str, out: &mut dyn Write) -> io::Result<()> {
        let extension = &*extension.to_lowercase();
        let (Size { width, height }, bytes) = (self.size, self.rgba.as_flattened());
        let at_most = |longest: u32| match width.max(height) <= longest {
            true => Ok(()),
            false => {
                Err(refusal(format_args!("a .{extension} is at most {longest} pixels a side")))
            }
        };
        let (kind, out) = (ExtendedColorType::Rgba8, &mut Watched { out, failure: None });
        let encoded = match extension {
            "png" => PngEncoder::new(&mut *out).write_image(bytes, width, height, kind),
            "jpg" | "jpeg" => {
                at_most(LONGEST_JPEG)?;
                JpegEncoder::new_with_quality(&mut *out, JPEG_QUALITY).encode_image(self)
            }
            "webp" => {
                at_most(LONGEST_WEBP)?;
                WebPEncoder::new_lossless(&mut *out).write_image(bytes, width, height, kind)
            }
            _ => return Err(refusal("a picture's name must end in .png, .jpg or .webp")),
        };
        if let Some(failure) = out.failure.take() {
            return Err(failure);
        }
        encoded.map_err(|error| match error {
            ImageError::IoError(cause) => cause,
            other => refusal(other),
        })
    }
}

/// A stream that keeps its first error. The PNG encoder reduces errors to text, and ignores any
/// from its last chunk.
struct Watched<'a> {
    out: &'a mut dyn Write,
    failure: Option<io::Error>,
}

impl Watched<'_> {
    fn keep(&mut self, error: io::Error) -> io::Error {
        let kind = error.kind();
        self.failure.get_or_insert(error);
        kind.into()
    }
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(bytes).map(|()| bytes.len()).map_err(|error| self.keep(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|error| self.keep(error))
    }
}

/// The pixels as they look on white, without a copy.
impl GenericImageView for Pixels<'_> {
    type Pixel = Rgb<u8>;

    fn dimensions(&self) -> (u32, u32) {
        (self.size.width, self.size.height)
    }

    fn get_pixel(&self, x: u32, y: u32) -> Rgb<u8> {
        Rgb(on_white(self.rgba[y as usize * self.size.width as usize + x as usize]))
    }
}

/// What a format without alpha shows of a pixel.
pub(super) fn on_white(pixel: [u8; 4]) -> [u8; 3] {
    let [r, g, b, _] = match pixel {
        [.., u8::MAX] => pixel,
        [.., 0] => [u8::MAX; 4],
        _ => Color::from_srgb8(pixel).over(Color::WHITE).to_srgb8(),
    };
    [r, g, b]
}

/// Refuses a size whose pixels could not be allocated, which would end the program.
pub(super) fn require_memory(size: Size) -> io::Result<()> {
    let is_granted =
        fits_in_memory((u64::from(size.width) * u64::from(size.height)).saturating_mul(4));
    let lack =
        || io::Error::new(io::ErrorKind::OutOfMemory, format!("{size} does not fit in memory"));
    is_granted.then_some(()).ok_or_else(lack)
}

/// The extension of a path, in lower case; empty if it has none.
pub(super) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
