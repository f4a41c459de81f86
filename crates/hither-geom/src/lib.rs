//! Transforms, bounds, views and clipping: the geometry that the rest of Hither stands on.
//!
//! Space is right-handed, vectors are columns, angles are radians and cameras look down their -Z.
//! A matrix is named for both of its spaces, so that a product can be checked by reading it:
//! `screen_from_eye * eye_from_world`.

#[cfg(feature = "serde")]
#[macro_use(apply)]
extern crate macro_rules_attribute;

// First, since the modules below use its macro.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_use]
pub mod serde_support;

mod bounds;
mod bvh;
mod camera;
pub mod clip;
pub mod clip2d;
mod frame;
#[doc(hidden)]
pub mod internal;
mod invalid;
mod memory;
mod paper;
mod pixels;
mod plane;
mod projector;
mod rect;
mod transform;
mod viewport;

pub use bounds::Bounds;
pub use camera::{
    Camera, CameraContext, DepthLimits, Framable, Framing, Intrinsics, Obliquity, OrbitCamera,
    Projection, Sightlines, View, ViewUp, ViewVolume,
};
pub use frame::Up;
pub use invalid::InvalidValue;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use macro_rules_attribute::apply;
pub use paper::{DrawingScale, LengthUnit, Paper};
pub use pixels::{PixelRect, Size};
pub use plane::Plane;
pub use projector::{Projected, Projector, Ray};
pub use rect::Rect;
pub use transform::{Decomposition, Shear, Transform, Trs, roll_pitch_yaw};
pub use viewport::{ViewportFit, WorldWindow, viewport_from_window_3d};
