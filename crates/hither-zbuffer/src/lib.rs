//! The z-buffer backend: shaded pixels, and the depth, normal and occurrence behind each.
//!
//! A frame is cut into tiles that threads own. Whole draws, not triangles, are sorted into them.
//! Each tile then takes its draws from near to far, descends each mesh's tree of clusters while
//! rejecting what is outside it, faces away or is already hidden, and rasterises the rest into a
//! nearness and a triangle id for each sample. Only then is anything shaded, once.
//!
//! Every kernel works on sixteen lanes at every SIMD level, and uses only operations that IEEE 754
//! rounds one way, so the bytes never depend on the processor or the number of threads.

mod backend;
mod framebuffer;
mod lanes;
mod options;
mod output;
mod permute;
mod picture;
mod prefetch;
mod prepare;
mod project;
mod raster;
mod resolve;
mod schedule;
mod screen;
mod shade;
mod shadow;
mod ssao;
mod texture;
mod tile_pixels;
mod workers;

pub use backend::{ZBuffer, ZBufferOnto};
pub use framebuffer::{Framebuffer, PixelFormat};
pub use hither_render::SimdLevel;
pub use options::{PixelChannels, Samples, ZBufferOptions};
pub use picture::Picture;
