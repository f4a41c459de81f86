//! The scene graph: nodes, inheritance, animation and queries. It reads no file and draws
//! nothing, though it holds viewports, paper sizes and line widths for the crates that do.
//!
//! A [`Scene`] is edited through `&mut` and read through `&`. World transforms and bounds are
//! brought up to date by the first read after an edit, at the cost of what changed, so there is no
//! update to forget and no stale value to see.

#[cfg(feature = "serde")]
#[macro_use(apply, serde_form)]
extern crate hither_geom;

mod animation;
mod billboard;
mod cache;
mod camera_choice;
mod changes;
mod choice;
mod column;
mod dependence;
mod error;
mod graph;
mod ids;
#[doc(hidden)]
pub mod internal;
mod joint;
mod kinematics;
mod limits;
mod look;
mod node;
mod query;
mod registry;
mod scene;
#[cfg(feature = "serde")]
mod serde_impls;
mod settings;
mod suggest;
mod viewport;

pub use animation::{
    Animatable, Animation, Channel, Clip, ClipId, Clock, Easing, Interpolation, Keyframe,
    Keyframes, Optic, Player, Repeat, Tangents, Track,
};
pub use billboard::{Billboard, Turning};
pub use cache::Census;
pub use camera_choice::CameraChoice;
pub use changes::{ChangedIds, Changes};
pub use choice::{ChildChoice, DetailLevels, Switch};
pub use dependence::{Aim, Bone, Deformation, Ik, IkMatch};
pub use error::{RefusedTransform, SceneError};
pub use graph::MeshSource;
pub use ids::{DefId, MeshId, NodeId, Occurrence, StyleId, TextureId};
pub use joint::{Coupling, Joint, JointKind, JointLimits, JointValue};
pub use kinematics::{IkGoal, Shortfall};
pub use limits::{Limit, LimitExceeded, Limits};
pub use look::{
    AlphaMode, Attributes, Color, Dash, DepthCue, EdgeKind, Faces, Filter, HiddenLines, Layers,
    Light, LightKind, Look, Material, MaterialMaps, Normals, ParseColorError, Pen, Pens, Sampler,
    Shading, Texture, TextureMap, Wrap,
};
pub use node::{Geometry, MeshPart, Node, NodeRef};
pub use query::{Measures, Observer, Piece, Visit};
pub use scene::{Exploded, Explosion, KeepTransform, NodeData, Scene, Watcher};
pub use settings::{Settings, ToneMap};
pub use suggest::Suggestion;
pub use viewport::{Anchor, BackendChoice, Callout, DimensionSide, Viewport, ViewportOutline};
