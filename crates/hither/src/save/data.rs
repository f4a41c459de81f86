//! The data behind each pixel, as NumPy arrays and as pictures to look at.

use std::io::{self, Write};
use std::path::Path;

use hither_geom::Size;
use hither_zbuffer::Picture;

use super::batch::BUFFER;
use super::error::refusal;
use super::images::Pixels;
use super::{Batch, Encode, Save, SaveError, save_encoded};

/// One channel of a picture. It saves exactly as `.npy`, and for the eye as `.png`. The
/// picture must have been drawn with that one among its [`PixelChannels`](hither_zbuffer::PixelChannels).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum PixelData<'a> {
    /// `float32 [H, W]`. As a picture, the nearest surface is white and the farthest dark grey.
    Depth(&'a Picture),
    /// `float32 [H, W, 3]`. As a picture, each component runs from 0 at -1 to 255 at 1.
    Normals(&'a Picture),
    /// `uint32 [H, W]`. As a picture, each id has a colour of its own.
    Ids(&'a Picture),
}

/// What a picture of data shows where there is no surface.
const NOTHING: [u8; 4] = [0, 0, 0, u8::MAX];

impl Encode for PixelData<'_> {
    fn encode(&self, extension: &str, out: &mut dyn Write) -> io::Result<()> {
        let missing = || refusal("the picture was drawn without that channel");
        let (Self::Depth(picture) | Self::Normals(picture) | Self::Ids(picture)) = self;
        let size @ Size { width, height } = picture.size();
        match (extension.to_lowercase().as_str(), self) {
            ("npy", Self::Depth(_)) => {
                let values = picture.depth().ok_or_else(missing)?.iter();
                write_npy(out, "<f4", &[height, width], values.map(|it| it.to_le_bytes()))
            }
            ("npy", Self::Normals(_)) => {
                let values = picture.normals().ok_or_else(missing)?.as_flattened().iter();
                write_npy(out, "<f4", &[height, width, 3], values.map(|it| it.to_le_bytes()))
            }
            ("npy", Self::Ids(_)) => {
                let values = picture.ids().ok_or_else(missing)?.iter();
                write_npy(out, "<u4", &[height, width], values.map(|it| it.to_le_bytes()))
            }
            ("png", _) => {
                Pixels { size, rgba: &self.viewable().ok_or_else(missing)? }.encode("png", out)
            }
            _ => Err(refusal("a data file's name must end in .npy or .png")),
        }
    }
}

impl Save for PixelData<'_> {
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        save_encoded(self, path, batch)
    }
}

impl PixelData<'_> {
    fn viewable(&self) -> Option<Vec<[u8; 4]>> {
        Some(match self {
            Self::Depth(picture) => shades_of_depth(picture.depth()?),
            Self::Normals(picture) => picture.normals()?.iter().map(color_of_normal).collect(),
            Self::Ids(picture) => picture.ids()?.iter().map(color_of_id).collect(),
        })
    }
}

fn shades_of_depth(depths: &[f32]) -> Vec<[u8; 4]> {
    /// The farthest surface stays this much brighter than nothing.
    const DARKEST: f32 = 48.0;
    let seen = depths.iter().copied().filter(|&depth| depth != 0.0);
    let (near, far) = seen.fold((f32::MAX, f32::MIN), |(near, far), d| (near.min(d), far.max(d)));
    let shade = |&depth: &f32| {
        let along = if far > near { (depth - near) / (far - near) } else { 0.0 };
        let grey = (255.5 - along * (255.0 - DARKEST)) as u8;
        if depth == 0.0 { NOTHING } else { [grey, grey, grey, u8::MAX] }
    };
    depths.iter().map(shade).collect()
}

fn color_of_normal(normal: &[f32; 3]) -> [u8; 4] {
    let [r, g, b] = normal.map(|component| (component * 127.5 + 128.0) as u8);
    if *normal == [0.0; 3] { NOTHING } else { [r, g, b, u8::MAX] }
}

fn color_of_id(id: &u32) -> [u8; 4] {
    // An odd multiplier permutes the 24-bit colours, and scatters neighbouring ids.
    let [_, r, g, b] = id.wrapping_mul(0x9e_c579).to_be_bytes();
    [r, g, b, u8::MAX]
}

/// Version 1.0 of NumPy's format, in C order.
fn write_npy(
    out: &mut dyn Write,
    element: &str,
    shape: &[u32],
    values: impl Iterator<Item = [u8; 4]>,
) -> io::Result<()> {
    const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
    /// The data starts at a multiple of this many bytes.
    const ALIGNMENT: usize = 64;
    let shape: Vec<_> = shape.iter().map(u32::to_string).collect();
    let header = format!(
        "{{'descr': '{element}', 'fortran_order': False, 'shape': ({}), }}",
        shape.join(", ")
    );
    let preamble = MAGIC.len() + size_of::<u16>();
    let length = (preamble + header.len() + 1).next_multiple_of(ALIGNMENT) - preamble;

    let mut out = io::BufWriter::with_capacity(BUFFER, out);
    out.write_all(MAGIC)?;
    out.write_all(&(length as u16).to_le_bytes())?;
    writeln!(out, "{header:<0$}", length - 1)?;
    values.into_iter().try_for_each(|value| out.write_all(&value))?;
    out.flush()
}
