//! Encoding results, and writing them to files that appear whole or not at all.

mod batch;
#[cfg(feature = "zbuffer")]
mod data;
mod destination;
mod draft;
mod error;
#[cfg(any(feature = "zbuffer", feature = "line"))]
mod images;
#[cfg(feature = "zbuffer")]
mod labels;
#[cfg(any(feature = "zbuffer", feature = "line"))]
mod movie;
mod overlap;
#[cfg(feature = "formats")]
mod scene;

use std::io::{self, Write};
use std::path::Path;

pub use batch::Batch;
#[cfg(feature = "zbuffer")]
pub use data::PixelData;
pub use error::SaveError;
#[cfg(feature = "zbuffer")]
pub use labels::{GroupLabel, Label, Labels};
#[cfg(any(feature = "zbuffer", feature = "line"))]
pub use movie::{Movie, MovieFormat, MovieOptions, Palette, PixelBackend, film, film_to};
pub use overlap::overlap_frames;

/// Something that can be written to any [`Write`], with the bytes that [`Save`] puts in a file.
///
/// ```
/// # use hither::*;
/// let mut png = Vec::new();
/// render(&Scene::new(), &RenderOptions::new(32, 18))?.encode("png", &mut png)?;
/// assert!(png.starts_with(b"\x89PNG"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Encode {
    /// Writes it in the format that `extension` names, without a dot and in any letter case.
    ///
    /// An unknown format is an error of the kind [`io::ErrorKind::InvalidInput`], and writes
    /// nothing. Writes may be small, so give a file or a socket a buffer.
    fn encode(&self, extension: &str, out: &mut dyn Write) -> io::Result<()>;
}

/// Adds one file to a batch, in the format that its extension names.
#[cfg(any(feature = "zbuffer", feature = "line"))]
fn save_encoded(value: &dyn Encode, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
    batch.write(path, |out| value.encode(&images::extension(path), out))
}

/// Something that can be written to a file, in the format that the extension names, in
/// any letter case.
pub trait Save {
    /// Adds its files to a batch, to appear together with the others there.
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError>;

    /// Writes it. If that fails, a file that was already at `path` is left as it was. To keep it
    /// from replacing a scene's own files, save it in a [`Batch::sparing`] them.
    fn save(&self, path: impl AsRef<Path>) -> Result<(), SaveError>
    where
        Self: Sized,
    {
        let mut batch = Batch::new();
        self.save_in(path.as_ref(), &mut batch)?;
        batch.commit()
    }
}
