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
//! Cargo does not optimise by default, and a frame then takes seconds. Use `--release`, or add
//! `[profile.dev.package."*"]` and `opt-level = 3` to your `Cargo.toml`.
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
//! | To | Start at |
//! |---|---|
//! | Do whatever the `hither` command does | [`Session`], [`Request`] |
//! | Build and edit a graph | [`Scene`], [`Node`], [`Attributes`] |
//! | Make geometry | [`Shape`], [`MeshBuilder`] |
//! | Read and write scene files | [`load`], [`Loader`], [`export`] |
//! | Choose a view | [`Camera`], [`Framing`], [`Viewport`], [`OrbitCamera`] |
//! | Move things | [`Joint`], [`Animation`], [`Player`], [`Scene::reach`] |
//! | Shade pixels | [`ZBuffer`], [`Picture`], [`Framebuffer`] |
//! | Draw lines | [`LineArt`], [`Drawing`], [`Sheet`], [`Section`] |
//! | Make a movie | [`Sequence`], [`film`] |
//! | Ask what is where | [`Picker`], [`Scene::walk`] |
//! | Draw with your own code | [`Backend`], [`Frame`], [`Draw`] |
//!
//! Space is right-handed, angles are radians, and cameras and lights look down their -Z. Work runs
//! on the current rayon pool, and each stage has a `tracing` span at the debug level.
//!
//! | Feature | Adds |
//! |---|---|
//! | `zbuffer` | [`ZBuffer`] and [`render`] |
//! | `line` | [`LineArt`] and [`draw`]; with `zbuffer`, [`Sheet`] |
//! | `formats` | [`load`], for RON, glTF, OBJ, STL, PLY and URDF |
//! | `save` | [`Save`], for pictures, drawings, data and scenes, and [`film`] and [`Movie`], for GIF, APNG and Y4M |
//! | `session` | [`Session`], [`Request`] and the reports. It turns on the four above |
//! | `text` | The font for [`Shape::Text`] |
//! | `serde` | `Serialize` and `Deserialize`, for a [`Scene`], the value types, requests and reports |
//!
//! All but `serde` are on by default. Only `formats` and `save` bring in the code of any file format. A
//! [`Drawing`] needs `save` to be written or made into pixels, and a movie needs a backend too.
//!
//! What is documented here keeps working in later releases. The `hither-*` crates that it is made
//! of, and anything that is hidden from these pages, carry no such promise. Types from `glam`
//! and `image` are part of it, so use them through `hither::glam` and `hither::image`. A method that is
//! added to a trait will have a default.

#[cfg(all(feature = "serde", feature = "session"))]
#[macro_use(apply, serde_form)]
extern crate hither_geom;

mod error;
#[cfg(feature = "formats")]
mod files;
#[cfg(feature = "session")]
#[doc(hidden)]
pub mod internal;
#[cfg(feature = "session")]
mod report;
#[cfg(feature = "session")]
mod request;
#[cfg(feature = "save")]
mod save;
#[cfg(feature = "session")]
mod session;
#[cfg(feature = "session")]
mod window;

// Named one by one, since each name here is a promise.
pub use error::Error;
#[cfg(feature = "formats")]
pub use files::{Format, Loaded, Loader, export, load};
pub use glam;
#[cfg(feature = "formats")]
pub use hither_formats::{
    Diagnostic, Excerpt, Export, GltfOptions, MemoryFiles, OutputFile, Place, Resolver, Sources,
};
pub use hither_geom::{
    Bounds, Camera, CameraContext, Decomposition, DepthLimits, DrawingScale, Framable, Framing,
    Intrinsics, InvalidValue, LengthUnit, Obliquity, OrbitCamera, Paper, PixelRect, Plane,
    Projected, Projection, Projector, Ray, Rect, Shear, Sightlines, Size, Transform, Trs, Up, View,
    ViewUp, ViewVolume, ViewportFit, WorldWindow, clip, clip2d, roll_pitch_yaw,
    viewport_from_window_3d,
};
#[cfg(feature = "line")]
pub use hither_line::{
    Drawing, DrawingFill, DrawingPanel, DrawingText, LineArt, LineOptions, Stroke, StrokeInk,
    StrokeLayer,
};
pub use hither_mesh::{
    EdgeCheck, EdgeSide, Influences, Mesh, MeshBuilder, MeshEdge, MeshError, MeshIdentity,
    MorphTarget, Primitive, Section, SectionCap, SectionCut, SectionKind, Shape, Smoothing,
    Tessellation, TextAlign, Topology, UvSet, shape,
};
#[cfg(any(feature = "line", feature = "zbuffer"))]
pub use hither_render::SimdLevel;
pub use hither_render::{
    Backend, BackendError, Canvas, Containment, Counts, Culling, Draw, DrawList, EdgeOptions,
    Frame, Hit, JointSetting, Picker, PlacedLight, Playback, PrimitiveClipper, Progress,
    RenderError, RenderOptions, RenderWarning, Renderer, ScreenVertex, Sequence, Shot, Stats, Task,
    Turntable,
};
pub use hither_scene::{
    Aim, AlphaMode, Anchor, Animatable, Animation, Attributes, BackendChoice, Billboard, Bone,
    Callout, CameraChoice, Census, ChangedIds, Changes, Channel, ChildChoice, Clip, ClipId, Clock,
    Color, Coupling, Dash, DefId, Deformation, DepthCue, DetailLevels, DimensionSide, Easing,
    EdgeKind, Exploded, Explosion, Faces, Filter, Geometry, HiddenLines, Ik, IkGoal, IkMatch,
    Interpolation, Joint, JointKind, JointLimits, JointValue, KeepTransform, Keyframe, Keyframes,
    Layers, Light, LightKind, Limit, LimitExceeded, Limits, Look, Material, MaterialMaps, Measures,
    MeshId, MeshPart, MeshSource, Node, NodeData, NodeId, NodeRef, Normals, Observer, Occurrence,
    Optic, ParseColorError, Pen, Pens, Piece, Player, RefusedTransform, Repeat, Sampler, Scene,
    SceneError, Settings, Shading, Shortfall, StyleId, Suggestion, Switch, Tangents, Texture,
    TextureId, TextureMap, ToneMap, Track, Turning, Viewport, ViewportOutline, Visit, Watcher,
    Wrap,
};
#[cfg(all(feature = "line", feature = "zbuffer"))]
pub use hither_sheet::{ProjectionAngle, Sheet, SheetOptions, lay_out_views};
#[cfg(feature = "zbuffer")]
pub use hither_zbuffer::{
    Framebuffer, Picture, PixelChannels, PixelFormat, Samples, ZBuffer, ZBufferOnto, ZBufferOptions,
};
#[cfg(any(feature = "line", feature = "save"))]
pub use image;
#[cfg(feature = "save")]
pub use save::{Batch, Encode, Save, SaveError, overlap_frames};
#[cfg(all(feature = "save", feature = "zbuffer"))]
pub use save::{GroupLabel, Label, Labels, PixelData};
#[cfg(all(feature = "save", any(feature = "line", feature = "zbuffer")))]
pub use save::{Movie, MovieFormat, MovieOptions, Palette, PixelBackend, film, film_to};
#[cfg(feature = "session")]
pub use {
    report::{AnimationInfo, Info, JointInfo, JointRange, Pick, PickKind, ShortfallInfo},
    request::{JointNumbers, NamedJoint, Request, RequestError},
    session::{Moment, Monitor, Outputs, Rendered, Session},
};

/// Draws one shaded picture, with four samples a pixel.
///
/// It fails as [`Renderer::render`] does. To learn of any [warnings](Renderer::warnings), use that.
#[cfg(feature = "zbuffer")]
pub fn render(scene: &Scene, options: &RenderOptions) -> Result<Picture, RenderError> {
    let mut backend = ZBuffer::default();
    Renderer::new().render(scene, options, &mut backend)?;
    Ok(backend.take_picture())
}

/// Draws one line drawing, of silhouettes, creases and boundaries. With the `zbuffer` feature too,
/// it is a whole [`Sheet`].
///
/// It fails as [`Renderer::render`] does. To learn of any [warnings](Renderer::warnings), use that.
#[cfg(feature = "line")]
pub fn draw(scene: &Scene, options: &RenderOptions) -> Result<Drawing, RenderError> {
    #[cfg(feature = "zbuffer")]
    let mut backend = Sheet::default();
    #[cfg(not(feature = "zbuffer"))]
    let mut backend = LineArt::default();
    Renderer::new().render(scene, options, &mut backend)?;
    Ok(backend.take_drawing())
}
