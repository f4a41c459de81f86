//! The scene graph: nodes, inheritance, animation and queries. It knows no file and no pixel.
//!
//! A [`Scene`] is edited through `&mut` and read through `&`. World transforms and bounds are
//! brought up to date by the first read after an edit, at the cost of what changed, so there is no
//! update to forget and no stale value to see.

mod animation;
mod billboard;
mod cache;
mod changes;
mod choice;
mod column;
mod error;
mod graph;
mod ids;
mod joint;
mod kinematics;
mod limits;
mod links;
mod look;
mod node;
mod query;
mod scene;
mod settings;
mod suggest;
mod viewport;

pub use animation::{
    Animation, Channel, Clip, ClipId, Clock, Easing, Interpolation, Key, Keyed, Keys, Optic,
    Player, Repeat, Tangents, Track,
};
pub use billboard::{Billboard, Turning};
pub use cache::Census;
pub use changes::{Changes, Turnover};
pub use choice::{Choice, Detail, Switch};
pub use error::{Refusal, SceneError};
pub use graph::MeshSource;
pub use ids::{DefId, MeshId, NodeId, Occurrence, StyleId, TextureId};
pub use joint::{Coupling, Joint, JointKind, JointLimits, JointValue};
pub use kinematics::{Goal, Shortfall};
pub use limits::{Limit, LimitExceeded, Limits};
pub use links::{Aim, Bone, Deformation, Ik, Match};
pub use look::{
    AlphaMode, Attributes, Color, Dash, DepthCue, EdgeKind, Faces, Filter, HiddenLines, Layers,
    Light, LightKind, Maps, Material, Normals, ParseColorError, Pen, Pens, Sampler, Shading, Style,
    Texture, TextureMap, Wrap,
};
pub use node::{Geometry, Node, Part};
pub use query::{Measures, Observer, Piece, SectionedPiece, Visit};
pub use scene::{Exploded, Explosion, Keep, NodeData, Scene, Watcher};
pub use settings::{CameraChoice, Settings, ToneMap};
pub use suggest::{Suggestion, nearest_name};
pub use viewport::{BackendChoice, Callout, Dimension, Outline, Spot, Viewport};
