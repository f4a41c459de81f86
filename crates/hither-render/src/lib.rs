//! From a scene to a backend: traverse, compose, cull and clip.
//!
//! [`Renderer::render`] is the whole pipeline. It hands each [`Backend`] a [`Frame`]: a flat list
//! of draws in which inheritance, instancing and the camera are already settled.

#[cfg(feature = "serde")]
#[macro_use(apply, serde_form)]
extern crate hither_geom;

mod backend;
mod camera;
mod cloud;
mod draw;
mod draw_list;
mod edges;
mod error;
mod facing;
mod frame;
#[doc(hidden)]
pub mod internal;
mod lights;
mod options;
mod primitives;
mod progress;
mod quantize;
mod query;
mod renderer;
mod section;
mod sequence;
mod shading;
#[cfg(feature = "simd")]
mod simd;
mod stats;
mod traverse;
mod warning;

pub use backend::{Backend, Canvas};
pub use camera::Shot;
pub use draw::Draw;
pub use draw_list::DrawList;
pub use edges::EdgeOptions;
pub use error::{BackendError, RenderError};
pub use frame::Frame;
pub use lights::PlacedLight;
pub use options::{Culling, RenderOptions};
pub use primitives::{PrimitiveClipper, ScreenVertex};
pub use progress::{Progress, Task};
pub use query::{Containment, Hit, Picker};
pub use renderer::Renderer;
pub use sequence::{JointSetting, Playback, Sequence, Turntable};
#[cfg(feature = "simd")]
pub use simd::SimdLevel;
pub use stats::{Counts, Stats};
pub use warning::RenderWarning;
