//! The values of the format. Each module both parses and formats one kind of value, so that the
//! two directions cannot drift apart.

pub(super) mod attributes;
mod camera;
pub(super) mod channel;
pub(super) mod choice;
pub(super) mod clock;
mod color;
pub(super) mod joint;
pub(super) mod keys;
mod light;
mod lines;
pub(super) mod links;
pub(super) mod material;
pub(super) mod mesh;
pub(super) mod paths;
mod rig;
mod rotation;
pub(super) mod settings;
pub(super) mod shape;
pub(super) mod transform;
pub(super) mod viewport;
