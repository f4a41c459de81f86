//! The z-buffer backend: a tiled SIMD rasteriser with a visibility buffer and deferred shading.
//!
//! | Stage | Method | Module |
//! |---|---|---|
//! | Binning | Whole draws, not triangles, are sorted into tiles of 64 by 64 pixels | `prepare` |
//! | Clipping | Only against the near and far planes and a guard band | `prepare::clip` |
//! | Culling | Each tile descends each mesh's BVH front to back, testing bounds, normal cones and hierarchical Z | `raster::traverse` |
//! | Rasterising | Fixed-point edge functions with the top-left rule, storing an inverse depth and a primitive id for each MSAA sample | `raster` |
//! | SSAO | From a depth pre-pass | `ssao` |
//! | Shading | Once for each triangle in each pixel: attributes, mipmapped textures, lights and the BRDF | `shade`, `texture` |
//! | Shadows | Rays traced through the same BVHs | `shadow` |
//! | Resolve | Order-independent transparency and MSAA, in linear light | `resolve` |
//!
//! Every kernel works on sixteen lanes at every SIMD level, and uses only operations that IEEE 754
//! rounds one way, so the bytes never depend on the processor or the number of threads.
//!
//! *Inverse depth* is `1 / depth` in perspective and `-depth` in a parallel view. Either way it is
//! linear across the picture, and greater is nearer.

#[cfg(feature = "serde")]
#[macro_use(apply, serde_form)]
extern crate hither_geom;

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
