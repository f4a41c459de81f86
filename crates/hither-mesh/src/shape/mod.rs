//! What the more elaborate [shapes](crate::Shape) are made from, and meshes from closures.
//!
//! ```
//! # use hither_mesh::{MeshError, Shape, Tessellation, shape::Curve};
//! let points = [[0.0, 0.0, 0.0], [0.0, 2.0, 0.0], [2.0, 2.0, 0.0]].map(Into::into).to_vec();
//! let elbow = Shape::Tube { path: Curve::Bezier { points }, radius: 0.25 };
//! assert!(elbow.tessellate(&Tessellation::default())?.topology().check().is_watertight());
//! # Ok::<(), MeshError>(())
//! ```

mod blobby;
mod block;
pub(crate) mod catalogue;
mod check;
mod circle;
mod function;
mod lathe;
mod octree;
mod path;
mod prism;
mod profile;
mod quadric;
mod revolution;
mod round;
mod sample;
mod spline;
mod surface_builder;
pub(crate) mod tessellation;
#[cfg(feature = "text")]
mod text;
mod tube;
mod wire;

pub use self::blobby::Blob;
pub use self::function::{curve_from_fn, surface_from_fn};
pub use self::octree::Voxel;
pub use self::spline::{Curve, Surface};
use self::tessellation::Tessellation;
