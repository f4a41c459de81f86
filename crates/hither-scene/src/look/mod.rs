//! How things look: colours, materials, lights, and the attributes that nodes hand down.

mod attributes;
mod color;
mod inherit;
mod layers;
mod light;
mod lines;
mod material;
mod slots;
mod texture;

pub(crate) use attributes::AttributeRefs;
pub use attributes::{Attributes, DepthCue, Faces, Normals};
pub use color::{Color, ParseColorError};
pub use inherit::Look;
pub(crate) use inherit::{Inheritance, NodeAttributes};
pub use layers::Layers;
pub use light::{Light, LightKind};
pub use lines::{Dash, EdgeKind, HiddenLines, Pen, Pens};
pub use material::{AlphaMode, Material, MaterialKey, Shading};
pub use slots::{ColorSpace, MapSlot, MaterialMaps};
pub use texture::{Filter, Sampler, Texture, TextureMap, Wrap};
