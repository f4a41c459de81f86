//! A retained-mode scene graph and CPU renderer. One scene gives a shaded picture or a line
//! drawing, with no GPU, driver or display, and the same bytes every run.
//!
//! ```no_run
//! use hither::{Color, Node, RenderOptions, Save, Scene, Shape};
//!
//! fn main() -> Result<(), hither::Error> {
//!     let mut scene = Scene::new();
//!     let ball = scene.add_shape(Shape::Sphere { radius: 1.0 })?;
//!     let planet = scene.insert(scene.root(), Node::mesh(ball).colored(Color::hex(0x3b82c4)))?;
//!     scene.insert(planet, Node::mesh(ball).translated([1.8, 0.4, 0.0]).scaled([0.3; 3]))?;
//!     hither::render(&scene, &RenderOptions::default())?.save("planet.png")?;
//!     Ok(())
//! }
//! ```
//!
//! [`render`] and [`draw`] make one picture or drawing. For many frames, other options or a backend
//! of your own, keep a [`Renderer`] and a [`Backend`]:
//!
//! ```
//! # use hither::*;
//! # let scene = Scene::new();
//! let mut renderer = Renderer::new();
//! let mut backend = ZBuffer::new(ZBufferOptions::default().with_samples(Samples::One));
//! renderer.render(&scene, &RenderOptions::new(640, 480), &mut backend)?;
//! assert_eq!(backend.picture().pixel(0, 0), Some([255; 4]));
//! # Ok::<(), hither::Error>(())
//! ```
//!
//! Space is right-handed, angles are radians, and cameras and lights look down their -Z. Work runs
//! on the current rayon pool, and each stage has a `tracing` span at the debug level.
//!
//! | Feature | Adds |
//! |---|---|
//! | `zbuffer` | [`ZBuffer`] and [`render`] |
//! | `line` | [`LineArt`] and [`draw`]; with `zbuffer`, [`Sheet`] |
//! | `formats` | [`load`], for RON, glTF, OBJ, STL, PLY and URDF |
//! | `save` | [`Save`], for pictures, drawings and data, and [`film`] and [`Movie`], for GIF, APNG and Y4M |
//! | `text` | The font for [`Shape::Text`] |
//!
//! All are on by default. Only `formats` and `save` bring in the code of any file format.

#![allow(ambiguous_glob_reexports, reason = "each crate has an `internal` module")]

mod error;
#[cfg(feature = "save")]
mod save;
#[cfg(all(feature = "line", feature = "zbuffer"))]
mod sheet;

pub use error::Error;
pub use glam;
#[cfg(feature = "formats")]
pub use hither_formats::*;
pub use hither_geom::*;
#[cfg(feature = "line")]
pub use hither_line::*;
pub use hither_mesh::*;
pub use hither_render::*;
pub use hither_scene::*;
#[cfg(feature = "zbuffer")]
pub use hither_zbuffer::*;
#[cfg(feature = "save")]
pub use save::*;
#[cfg(all(feature = "line", feature = "zbuffer"))]
pub use sheet::{ProjectionAngle, Sheet, SheetOptions, lay_out_views};

/// Draws one shaded picture, with four samples a pixel.
#[cfg(feature = "zbuffer")]
pub fn render(scene: &Scene, options: &RenderOptions) -> Result<Picture, RenderError> {
    let mut backend = ZBuffer::default();
    Renderer::new().render(scene, options, &mut backend)?;
    Ok(backend.take_picture())
}

/// Draws one line drawing, of silhouettes, creases and boundaries. With the `zbuffer` feature too,
/// it is a whole [`Sheet`].
#[cfg(feature = "line")]
pub fn draw(scene: &Scene, options: &RenderOptions) -> Result<Drawing, RenderError> {
    #[cfg(feature = "zbuffer")]
    let mut backend = Sheet::default();
    #[cfg(not(feature = "zbuffer"))]
    let mut backend = LineArt::default();
    Renderer::new().render(scene, options, &mut backend)?;
    Ok(backend.take_drawing())
}
