//! Pictures and drawings as PNG, JPEG and WebP, and drawings as SVG, PDF and DXF.

use std::io;
use std::path::Path;

use hither_geom::Size;
use hither_scene::Color;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::codecs::webp::WebPEncoder;
use image::{ExtendedColorType, GenericImageView, ImageEncoder, Rgb};

use super::batch::extension;
use super::{Batch, Save, SaveError};

/// High enough that the edges of a flat-coloured picture do not ring.
const JPEG_QUALITY: u8 = 92;

/// PNG, JPEG or lossless WebP. JPEG has no alpha, so it shows white where the picture is
/// transparent.
#[cfg(feature = "zbuffer")]
impl Save for hither_zbuffer::Picture {
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        Pixels { size: self.size(), rgba: self.pixels() }.save_in(path, batch)
    }
}

/// SVG, PDF or DXF, or pixels as PNG, JPEG or lossless WebP.
#[cfg(feature = "line")]
impl Save for hither_line::Drawing {
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        match extension(path).as_str() {
            "svg" => batch.write(path, |out| self.write_svg(out)),
            "pdf" => batch.write(path, |out| self.write_pdf(out)),
            "dxf" => batch.write(path, |out| self.write_dxf(out)),
            _ => {
                Pixels { size: self.size, rgba: self.to_image().as_chunks().0 }.save_in(path, batch)
            }
        }
    }
}

pub(super) struct Pixels<'a> {
    pub size: Size,
    pub rgba: &'a [[u8; 4]],
}

impl Save for Pixels<'_> {
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        let (Size { width, height }, bytes) = (self.size, self.rgba.as_flattened());
        let kind = ExtendedColorType::Rgba8;
        let encode: &dyn Fn(&mut dyn io::Write) -> image::ImageResult<()> = match extension(path)
            .as_str()
        {
            "png" => &|out| PngEncoder::new(out).write_image(bytes, width, height, kind),
            "jpg" | "jpeg" => {
                &|out| JpegEncoder::new_with_quality(out, JPEG_QUALITY).encode_image(self)
            }
            "webp" => &|out| WebPEncoder::new_lossless(out).write_image(bytes, width, height, kind),
            _ => {
                return Err(SaveError::new(
                    path,
                    "a picture's name must end in .png, .jpg or .webp",
                ));
            }
        };
        batch.write(path, |out| encode(out).map_err(io::Error::other))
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
