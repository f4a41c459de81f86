//! Movies, written a frame at a time.

mod apng;
mod change;
mod encoder;
mod film;
mod gif;
mod options;
mod ratio;
mod writer;
mod y4m;

pub use film::{PixelBackend, film, film_to};
pub use gif::Palette;
pub use options::{MovieFormat, MovieOptions};
pub use writer::Movie;
