//! The methods of each type, with one choice for what is generic. That this compiles is the test.

use std::collections::BTreeSet;
use std::io;
use std::io::Write;
use std::ops::Range;
use std::path::Path;
use std::path::PathBuf;
use std::sync::Arc;

use hither::clip::{ClipVertex, ClipVolume, Planes, PolygonClipper};
use hither::clip2d::{
    self, Bezier, ClipWindow, ClippedGlyph, ConvexPolygon, Ellipse, FillRule, Glyph, Polyline,
    Region, Side, TextClipping,
};
use hither::glam::{
    DAffine2, DAffine3, DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, Vec2, Vec3, Vec4,
};
use hither::image::RgbaImage;
use hither::shape::Blob;
use hither::{
    Aim, Anchor, Animation, Attributes, Backend, BackendChoice, BackendError, Batch, Billboard,
    Bone, Bounds, Callout, Camera, CameraChoice, CameraContext, Census, Changes, Channel,
    ChildChoice, Clip, ClipId, Clock, Color, Containment, Counts, Coupling, Culling, Dash,
    Decomposition, DefId, Deformation, DepthCue, DepthLimits, DetailLevels, Diagnostic, Draw,
    DrawList, Drawing, DrawingFill, DrawingPanel, DrawingScale, DrawingText, Easing, EdgeCheck,
    EdgeKind, EdgeOptions, Explosion, Export, Faces, Frame, Framebuffer, Framing, Geometry,
    HiddenLines, Hit, Ik, IkGoal, IkMatch, Influences, Interpolation, Intrinsics, InvalidValue,
    Joint, JointSetting, JointValue, KeepTransform, Keyframe, Keyframes, Labels, Layers,
    LengthUnit, Light, LightKind, Limit, LimitExceeded, Limits, LineArt, LineOptions, Loaded,
    Loader, Look, Material, Measures, Mesh, MeshBuilder, MeshEdge, MeshError, MeshId, MeshIdentity,
    MeshPart, MeshSource, MorphTarget, Movie, MovieFormat, MovieOptions, Node, NodeId, NodeRef,
    Normals, Obliquity, Observer, Occurrence, Palette, Paper, Pen, Pens, Picker, Picture, Piece,
    PixelChannels, PixelFormat, PixelRect, Place, Plane, Playback, Player, Primitive,
    PrimitiveClipper, Progress, Projected, Projector, Ray, Rect, RenderError, RenderOptions,
    RenderWarning, Renderer, Repeat, Samples, SaveError, Scene, SceneError, ScreenVertex, Section,
    SectionCut, SectionKind, Sequence, Settings, Shading, Shape, Shear, Sheet, SheetOptions,
    Shortfall, Shot, SimdLevel, Size, Smoothing, Sources, Stats, Stroke, StrokeInk, StrokeLayer,
    StyleId, Switch, Task, Tessellation, Texture, TextureId, TextureMap, Topology, Track,
    Transform, Trs, Turning, Turntable, Up, UvSet, View, ViewVolume, Viewport, ViewportFit, Visit,
    Watcher, WorldWindow, ZBuffer, ZBufferOnto, ZBufferOptions,
};

#[expect(dead_code, clippy::extra_unused_lifetimes, clippy::type_complexity)]
fn each_keeps_its_type<'a>() {
    let _: fn(Occurrence) -> Aim = Aim::at;
    let _: fn(Aim, DVec3) -> Aim = Aim::along;

    let _: fn(&Anchor, &Scene) -> Result<DVec3, SceneError> = Anchor::locate;
    let _: fn(Occurrence) -> Anchor = Anchor::of;
    let _: fn(Anchor, DVec3) -> Anchor = Anchor::at;
    let _: fn(Anchor, f64) -> Anchor = Anchor::within;
    let _: fn(&Anchor) -> Result<(), InvalidValue> = Anchor::validate;

    let _: fn(String) -> Animation = Animation::new;
    let _: fn(Animation, NodeId, Channel) -> Animation = Animation::with_track;
    let _: fn(Animation, Clock) -> Animation = Animation::timed;
    let _: fn(&Animation) -> f64 = Animation::duration;

    let _: fn(Ellipse, f64, f64) -> Result<clip2d::Arc, InvalidValue> = clip2d::Arc::new;
    let _: fn(&clip2d::Arc) -> &Ellipse = clip2d::Arc::ellipse;
    let _: fn(&clip2d::Arc) -> f64 = clip2d::Arc::start;
    let _: fn(&clip2d::Arc) -> f64 = clip2d::Arc::sweep;
    let _: fn(&clip2d::Arc) -> bool = clip2d::Arc::is_closed;
    let _: fn(&clip2d::Arc, f64) -> DVec2 = clip2d::Arc::point;
    let _: fn(&clip2d::Arc) -> Rect = clip2d::Arc::extent;

    let _: fn(&Attributes) -> Result<(), InvalidValue> = Attributes::validate;
    let _: fn(Attributes, Color) -> Attributes = Attributes::with_color;
    let _: fn(Attributes, Arc<Material>) -> Attributes = Attributes::with_material;
    let _: fn(Attributes, f32) -> Attributes = Attributes::with_opacity;
    let _: fn(Attributes, bool) -> Attributes = Attributes::with_visible;
    let _: fn(Attributes, Layers) -> Attributes = Attributes::with_layers;
    let _: fn(Attributes, Faces) -> Attributes = Attributes::with_faces;
    let _: fn(Attributes, Normals) -> Attributes = Attributes::with_normals;
    let _: fn(Attributes, bool) -> Attributes = Attributes::with_edges;
    let _: fn(Attributes, Color) -> Attributes = Attributes::with_line_color;
    let _: fn(Attributes, f32) -> Attributes = Attributes::with_line_width;
    let _: fn(Attributes, Dash) -> Attributes = Attributes::with_line_dash;
    let _: fn(Attributes, HiddenLines) -> Attributes = Attributes::with_hidden;
    let _: fn(Attributes, Arc<Pens>) -> Attributes = Attributes::with_pens;
    let _: fn(Attributes, f32) -> Attributes = Attributes::with_point_size;
    let _: fn(Attributes, DepthCue) -> Attributes = Attributes::with_depth_cue;
    let _: fn(Attributes, Arc<Section>) -> Attributes = Attributes::with_section;
    let _: fn(Attributes, Color) -> Attributes = Attributes::with_cap_color;
    let _: fn(Attributes, StyleId) -> Attributes = Attributes::with_style;
    let _: fn(Attributes, &Attributes) -> Attributes = Attributes::or;

    let _: fn(Box<dyn std::error::Error + Send + Sync>) -> BackendError = BackendError::new;
    let _: fn(&BackendError) -> &(dyn std::error::Error + Send + Sync + 'static) =
        BackendError::cause;

    let _: fn() -> Batch = Batch::new;
    let _: fn(Vec<PathBuf>) -> Batch = Batch::sparing;
    let _: fn(&Batch, Vec<PathBuf>) -> Result<(), SaveError> = Batch::check;
    let _: fn(&mut Batch, PathBuf, fn(&mut dyn Write) -> io::Result<()>) -> Result<(), SaveError> =
        Batch::write;
    let _: fn(&mut Batch, PathBuf, fn(&mut dyn Write) -> io::Result<()>) -> Result<(), SaveError> =
        Batch::write_new;
    let _: fn(&mut Batch, &Export) -> Result<(), SaveError> = Batch::write_export;
    let _: fn(Batch) -> Result<(), SaveError> = Batch::commit;

    let _: fn([DVec2; 4]) -> Result<Bezier, InvalidValue> = Bezier::cubic;
    let _: fn([DVec2; 3]) -> Result<Bezier, InvalidValue> = Bezier::quadratic;
    let _: fn(&Bezier) -> [DVec2; 4] = Bezier::controls;
    let _: fn(&Bezier, f64) -> DVec2 = Bezier::point;
    let _: fn(&Bezier) -> Rect = Bezier::extent;

    let _: fn(Turning) -> Billboard = Billboard::new;
    let _: fn(Billboard, DVec3, DVec3) -> Billboard = Billboard::with_axes;
    let _: fn(&Billboard) -> Result<(), InvalidValue> = Billboard::validate;

    let _: fn(DVec3, f64) -> Blob = Blob::new;
    let _: fn(Blob, f64) -> Blob = Blob::with_strength;

    let _: fn(NodeId, DAffine3) -> Bone = Bone::new;

    let _: fn(DVec3, DVec3) -> Bounds = Bounds::new;
    let _: fn(&Bounds) -> bool = Bounds::is_empty;
    let _: fn(&Bounds) -> DVec3 = Bounds::center;
    let _: fn(&Bounds) -> DVec3 = Bounds::size;
    let _: fn(&Bounds) -> [DVec3; 8] = Bounds::corners;
    let _: fn(&Bounds, &Bounds) -> bool = Bounds::meets;
    let _: fn(&Bounds, &Bounds) -> Bounds = Bounds::union;
    let _: fn(&Bounds, DVec3) -> Bounds = Bounds::including;
    let _: fn(&Bounds, &DAffine3) -> Bounds = Bounds::transformed;
    let _: fn(&Bounds, DVec3) -> f64 = Bounds::reach;

    let _: fn(String) -> Callout = Callout::new;
    let _: fn(Callout, Anchor) -> Callout = Callout::to;
    let _: fn(Callout, DVec2) -> Callout = Callout::at;
    let _: fn(&Callout) -> Result<(), InvalidValue> = Callout::validate;

    let _: fn(f64) -> Camera = Camera::perspective;
    let _: fn(f64) -> Camera = Camera::orthographic;
    let _: fn(&Camera) -> bool = Camera::has_fixed_window;
    let _: fn(&Camera) -> Result<(), InvalidValue> = Camera::validate;
    let _: fn(&Camera, &CameraContext, &Scene) -> Result<ViewVolume, InvalidValue> = Camera::volume;

    let _: fn(DAffine3, DVec2, Up) -> CameraContext = CameraContext::new;

    let _: fn(&Changes) -> bool = Changes::is_empty;

    let _: fn(&Channel) -> f64 = Channel::end;

    let _: fn(usize) -> Clip = Clip::new;
    let _: fn(Clip, f64) -> Clip = Clip::with_time;
    let _: fn(Clip, f64) -> Clip = Clip::with_speed;
    let _: fn(Clip, Repeat) -> Clip = Clip::with_repeat;
    let _: fn(Clip, f64) -> Clip = Clip::with_weight;
    let _: fn(Clip, NodeId) -> Clip = Clip::within;
    let _: fn(Clip, NodeId) -> Clip = Clip::except;

    let _: fn(&ClipVertex<f64>) -> DVec3 = ClipVertex::divided;

    let _: fn(&ClipVolume, [ClipVertex<f64>; 2]) -> Option<[ClipVertex<f64>; 2]> =
        ClipVolume::clip_segment;
    let _: fn(&ClipVolume, [ClipVertex<f64>; 2]) -> [Option<[ClipVertex<f64>; 2]>; 2] =
        ClipVolume::clip_projective_segment;
    let _: fn(DVec3, DVec3) -> ClipVolume = ClipVolume::new;
    let _: fn(&ClipVolume) -> &[DVec4; 6] = ClipVolume::planes;
    let _: fn(&ClipVolume, DVec4) -> Planes = ClipVolume::outcode;
    let _: fn(&ClipVolume, DVec4) -> bool = ClipVolume::contains;

    let _: fn(&ClipWindow, &clip2d::Arc, Side) -> Vec<clip2d::Arc> = ClipWindow::clip_arc;
    let _: fn(&ClipWindow, &Bezier, Side) -> Vec<Bezier> = ClipWindow::clip_bezier;
    let _: fn(&ClipWindow, &[Glyph], TextClipping, Side) -> Vec<ClippedGlyph> =
        ClipWindow::clip_text;
    let _: fn(Rect) -> Result<ClipWindow, InvalidValue> = ClipWindow::rectangle;
    let _: fn(ConvexPolygon) -> ClipWindow = ClipWindow::convex;
    let _: fn(&Region) -> Result<ClipWindow, InvalidValue> = ClipWindow::polygon;
    let _: fn(DVec2, f64) -> Result<ClipWindow, InvalidValue> = ClipWindow::circle;
    let _: fn(Ellipse) -> ClipWindow = ClipWindow::ellipse;
    let _: fn(&ClipWindow) -> Rect = ClipWindow::extent;
    let _: fn(&ClipWindow, DVec2, Side) -> bool = ClipWindow::keeps;
    let _: fn(&ClipWindow, &Polyline, Side) -> Vec<Polyline> = ClipWindow::clip_polyline;
    let _: fn(&ClipWindow, &Region, Side) -> Vec<clip2d::Piece> = ClipWindow::clip_region;

    let _: fn(Clock, f64) -> Clock = Clock::with_phase;
    let _: fn(Clock, f64) -> Clock = Clock::with_speed;
    let _: fn(&Clock) -> Result<(), InvalidValue> = Clock::validate;

    let _: fn(f32, f32, f32) -> Color = Color::linear;
    let _: fn(f32, f32, f32) -> Color = Color::srgb;
    let _: fn(u32) -> Color = Color::hex;
    let _: fn([u8; 4]) -> Color = Color::from_srgb8;
    let _: fn(Color) -> [u8; 4] = Color::to_srgb8;
    let _: fn(Color, f32) -> Color = Color::with_alpha;
    let _: fn(Color) -> Vec3 = Color::rgb;
    let _: fn(Color) -> f32 = Color::luminance;
    let _: fn(Color) -> Color = Color::ink;
    let _: fn(Color, Color) -> Color = Color::over;

    let _: fn(Vec<DVec2>) -> Result<ConvexPolygon, InvalidValue> = ConvexPolygon::new;
    let _: fn(&ConvexPolygon) -> &[DVec2] = ConvexPolygon::corners;

    let _: fn(NodeId, f64, f64) -> Coupling = Coupling::new;

    let _: fn(&[f32]) -> Result<Dash, InvalidValue> = Dash::new;
    let _: fn(&Dash) -> &[f32] = Dash::lengths;

    let _: fn(DefId) -> NodeId = DefId::root;

    let _: fn(f64, f64) -> DepthCue = DepthCue::new;
    let _: fn(DepthCue, f32, f32) -> DepthCue = DepthCue::with_intensities;
    let _: fn(&DepthCue, f64) -> f32 = DepthCue::intensity;

    let _: fn(f64, f64) -> DepthLimits = DepthLimits::between;

    let _: fn(Vec<f64>) -> DetailLevels = DetailLevels::new;
    let _: fn(DetailLevels, f64) -> DetailLevels = DetailLevels::with_size;
    let _: fn(&DetailLevels) -> Result<(), InvalidValue> = DetailLevels::validate;

    let _: fn(&Diagnostic) -> &Path = Diagnostic::file;
    let _: fn(&Diagnostic) -> &Place = Diagnostic::place;
    let _: fn(&Diagnostic) -> &str = Diagnostic::message;
    let _: fn(&Diagnostic) -> Option<Limit> = Diagnostic::limit;
    let _: fn(&Diagnostic) -> Option<io::ErrorKind> = Diagnostic::io_kind;
    let _: fn(&Diagnostic) -> &[PathBuf] = Diagnostic::included_by;

    let _: fn(&Draw<'a>) -> bool = Draw::is_cap;
    let _: fn(&Draw<'a>) -> bool = Draw::is_mirrored;
    let _: fn(&Draw<'a>) -> Option<&'a [Vec4]> = Draw::vertex_colors;
    let _: fn(&Draw<'a>) -> Option<&'a TextureMap> = Draw::base_color_map;
    let _: fn(&Draw<'a>) -> Color = Draw::base_color;
    let _: fn(&Draw<'a>, Color) -> Color = Draw::stroke_color;
    let _: fn(&Draw<'a>, Color) -> Color = Draw::edge_color;
    let _: fn(&Draw<'a>, Vec4, f64, fn() -> Color) -> Vec4 = Draw::cued;

    let _: fn(&DrawList<'a>) -> usize = DrawList::len;
    let _: fn(&DrawList<'a>) -> bool = DrawList::is_empty;
    let _: fn(&'a DrawList<'a>, usize) -> Option<&'a Draw<'a>> = DrawList::get;
    let _: fn(&'a DrawList<'a>) -> _ = DrawList::iter;
    let _: fn(&'a DrawList<'a>, usize) -> _ = DrawList::iter_from;

    let _: fn(Size) -> Drawing = Drawing::new;
    let _: fn(&'a Drawing) -> _ = Drawing::strokes;
    let _: fn(&mut Drawing, DrawingPanel) = Drawing::lay;
    let _: fn(&mut Drawing, &ClipWindow) = Drawing::erase;
    let _: fn(&Drawing, Vec<u8>) -> io::Result<()> = Drawing::write_dxf;
    let _: fn(&Drawing, Vec<u8>) -> io::Result<()> = Drawing::write_pdf;
    let _: fn(&Drawing) -> RgbaImage = Drawing::to_image;
    let _: fn(&Drawing, Vec<u8>) -> io::Result<()> = Drawing::write_svg;

    let _: fn(Region, Color) -> DrawingFill = DrawingFill::new;

    let _: fn(PixelRect, Color) -> DrawingPanel = DrawingPanel::new;
    let _: fn(&mut DrawingPanel, &ClipWindow, Side) = DrawingPanel::clip;

    let _: fn(f64, f64) -> Result<DrawingScale, InvalidValue> = DrawingScale::new;
    let _: fn(f64) -> Result<DrawingScale, InvalidValue> = DrawingScale::round_below;
    let _: fn(DrawingScale) -> f64 = DrawingScale::ratio;

    let _: fn(String, DVec2, f64) -> DrawingText = DrawingText::new;
    let _: fn(&DrawingText) -> f64 = DrawingText::width;

    let _: fn(Easing, f64) -> f64 = Easing::progress;

    let _: fn(&EdgeCheck) -> bool = EdgeCheck::is_watertight;

    let _: fn(EdgeOptions, Vec<EdgeKind>) -> EdgeOptions = EdgeOptions::with_kinds;
    let _: fn(EdgeOptions, f64) -> EdgeOptions = EdgeOptions::with_crease;

    let _: fn(DVec2, DVec2, f64) -> Result<Ellipse, InvalidValue> = Ellipse::new;
    let _: fn(DVec2, f64) -> Result<Ellipse, InvalidValue> = Ellipse::circle;
    let _: fn(&Ellipse) -> DVec2 = Ellipse::center;
    let _: fn(&Ellipse) -> DVec2 = Ellipse::radii;
    let _: fn(&Ellipse) -> f64 = Ellipse::rotation;
    let _: fn(&Ellipse, f64) -> DVec2 = Ellipse::point;
    let _: fn(&Ellipse) -> Rect = Ellipse::extent;
    let _: fn(&Ellipse, f64) -> Result<Region, InvalidValue> = Ellipse::to_region;

    let _: fn(f64) -> Explosion = Explosion::new;
    let _: fn(Explosion, DVec3) -> Explosion = Explosion::with_axis;
    let _: fn(Explosion, u32) -> Explosion = Explosion::with_depth;
    let _: fn(&Explosion) -> Result<(), InvalidValue> = Explosion::validate;

    let _: fn(&Frame<'a>) -> &'a Shot = Frame::shot;
    let _: fn(&Frame<'a>) -> Color = Frame::backdrop;
    let _: fn(&Frame<'a>) -> Color = Frame::ink;
    let _: fn(&Frame<'a>, &mut DrawList<'a>) -> Result<(), SceneError> = Frame::list_unculled;

    let _: fn(&'a mut [u8], Size, PixelFormat) -> Result<Framebuffer<'a>, InvalidValue> =
        Framebuffer::new;
    let _: fn(&'a mut [u32], Size, PixelFormat) -> Result<Framebuffer<'a>, InvalidValue> =
        Framebuffer::from_words;
    let _: fn(&'a mut [u8], Size, usize, PixelFormat) -> Result<Framebuffer<'a>, InvalidValue> =
        Framebuffer::with_stride;
    let _: fn(&'a mut Framebuffer<'a>, PixelRect) -> Result<Framebuffer<'a>, InvalidValue> =
        Framebuffer::part;
    let _: fn(Framebuffer<'a>) -> Framebuffer<'a> = Framebuffer::overlaid;
    let _: fn(&Framebuffer<'a>) -> Size = Framebuffer::size;

    let _: fn(f64, f64) -> Framing = Framing::parallel;
    let _: fn(f64, f64) -> Framing = Framing::perspective;
    let _: fn(Framing, f64) -> Framing = Framing::with_fov;
    let _: fn(Framing, f64) -> Framing = Framing::with_margin;
    let _: fn(Framing, Obliquity) -> Framing = Framing::with_obliquity;
    let _: fn(&Framing, &Scene, f64, Up) -> Result<View, InvalidValue> = Framing::view;

    let _: fn(Rect, Region, Vec<Polyline>) -> Result<Glyph, InvalidValue> = Glyph::new;
    let _: fn(&Glyph) -> Rect = Glyph::extent;
    let _: fn(&Glyph) -> &Region = Glyph::fill;
    let _: fn(&Glyph) -> &[Polyline] = Glyph::strokes;

    let _: fn(Occurrence) -> Ik = Ik::to;
    let _: fn(Ik, NodeId) -> Ik = Ik::up_to;
    let _: fn(Ik, IkMatch) -> Ik = Ik::matching;

    let _: fn(DVec3) -> IkGoal = IkGoal::position;
    let _: fn(DAffine3) -> IkGoal = IkGoal::pose;
    let _: fn(IkGoal, NodeId) -> IkGoal = IkGoal::up_to;

    let _: fn(&'a Influences) -> _ = Influences::pulls;

    let _: fn(f64, f64) -> Intrinsics = Intrinsics::new;
    let _: fn(Intrinsics, f64, f64) -> Intrinsics = Intrinsics::with_principal_point;

    let _: fn(&'static str, String) -> InvalidValue = InvalidValue::new;

    let _: fn(DVec3) -> Joint = Joint::hinge;
    let _: fn(DVec3) -> Joint = Joint::slide;
    let _: fn(DVec3) -> Joint = Joint::ball;
    let _: fn(Joint, JointValue) -> Joint = Joint::at;
    let _: fn(Joint, f64, f64) -> Joint = Joint::limited;
    let _: fn(Joint, f64) -> Joint = Joint::within_cone;
    let _: fn(Joint, NodeId, f64) -> Joint = Joint::following;
    let _: fn(&Joint, JointValue) -> JointValue = Joint::clamp;
    let _: fn(&Joint, JointValue) -> Trs = Joint::motion;
    let _: fn(&Joint) -> Result<(), InvalidValue> = Joint::validate;

    let _: fn(NodeId, JointValue) -> JointSetting = JointSetting::new;

    let _: fn(JointValue) -> f64 = JointValue::amount;

    let _: fn(Vec<Keyframe<f64>>, Interpolation<f64>) -> Result<Keyframes<f64>, InvalidValue> =
        Keyframes::new;
    let _: fn(Vec<Keyframe<f64>>) -> Result<Keyframes<f64>, InvalidValue> = Keyframes::linear;
    let _: fn(Vec<Keyframe<f64>>) -> Result<Keyframes<f64>, InvalidValue> = Keyframes::eased;
    let _: fn(&'a Keyframes<f64>) -> _ = Keyframes::values;
    let _: fn(&Keyframes<f64>) -> &[Keyframe<f64>] = Keyframes::keys;
    let _: fn(&Keyframes<f64>) -> &Interpolation<f64> = Keyframes::interpolation;
    let _: fn(&Keyframes<f64>) -> f64 = Keyframes::end;
    let _: fn(&Keyframes<f64>, f64) -> f64 = Keyframes::sample;

    let _: fn(&Scene, &RenderOptions, &Picture) -> Result<Labels, RenderError> = Labels::new;
    let _: fn(&Labels, &Path, &mut Batch) -> Result<(), SaveError> = Labels::save_paths_in;

    let _: fn(&'a Layers) -> _ = Layers::names;
    let _: fn(&Layers, &str) -> bool = Layers::contains;
    let _: fn(&Layers, &Layers) -> bool = Layers::meets;

    let _: fn(LengthUnit) -> f64 = LengthUnit::millimeters;

    let _: fn(LightKind, f32) -> Light = Light::new;
    let _: fn(Light, Color) -> Light = Light::colored;
    let _: fn(&Light) -> Result<(), InvalidValue> = Light::validate;

    let _: fn(&Limits, Limit) -> u64 = Limits::get;
    let _: fn(Limits, Limit, u64) -> Limits = Limits::with;
    let _: fn(&Limits, Limit, u64) -> Result<(), LimitExceeded> = Limits::check;

    let _: fn(LineOptions) -> LineArt = LineArt::new;
    let _: fn(&LineArt) -> &LineOptions = LineArt::options;
    let _: fn(&mut LineArt) -> &mut LineOptions = LineArt::options_mut;
    let _: fn(&LineArt) -> &Drawing = LineArt::drawing;
    let _: fn(&mut LineArt) -> Drawing = LineArt::take_drawing;

    let _: fn(LineOptions, EdgeOptions) -> LineOptions = LineOptions::with_edges;
    let _: fn(LineOptions, HiddenLines) -> LineOptions = LineOptions::with_hidden;

    let _: fn(Loader, Limits) -> Loader = Loader::with_limits;
    let _: fn(Loader, PathBuf) -> Loader = Loader::with_root;
    let _: fn(Loader, String, PathBuf) -> Loader = Loader::with_package;
    let _: fn(&Loader, PathBuf) -> Result<Loaded, Diagnostic> = Loader::load;
    let _: fn(&Loader, PathBuf, &mut Sources) -> Result<Loaded, Diagnostic> = Loader::load_noting;
    let _: fn(&Loader, PathBuf, &[u8]) -> Result<Loaded, Diagnostic> = Loader::load_bytes;

    let _: fn(&Look<'a>) -> Option<Color> = Look::color;
    let _: fn(&Look<'a>) -> bool = Look::is_recolored;
    let _: fn(&Look<'a>) -> &'a Material = Look::material;
    let _: fn(&Look<'a>) -> f32 = Look::opacity;
    let _: fn(&Look<'a>) -> bool = Look::is_visible;
    let _: fn(&Look<'a>) -> Option<&'a Layers> = Look::layers;
    let _: fn(&Look<'a>) -> Faces = Look::faces;
    let _: fn(&Look<'a>) -> Normals = Look::normals;
    let _: fn(&Look<'a>) -> Option<bool> = Look::edges;
    let _: fn(&Look<'a>) -> Option<Color> = Look::line_color;
    let _: fn(&Look<'a>) -> f32 = Look::line_width;
    let _: fn(&Look<'a>) -> Dash = Look::line_dash;
    let _: fn(&Look<'a>) -> Option<HiddenLines> = Look::hidden;
    let _: fn(&Look<'a>) -> Option<&'a Pens> = Look::pens;
    let _: fn(&Look<'a>) -> f32 = Look::point_size;
    let _: fn(&Look<'a>) -> Option<&'a DepthCue> = Look::depth_cue;
    let _: fn(&Look<'a>) -> Option<&'a Arc<Section>> = Look::section;

    let _: fn(Shading) -> Material = Material::new;
    let _: fn(Material, TextureMap) -> Material = Material::textured;
    let _: fn(&Material) -> Result<(), InvalidValue> = Material::validate;

    let _: fn(&Mesh) -> usize = Mesh::bone_count;
    let _: fn(&mut Mesh, fn(usize, Vec3) -> Vec3) -> Result<(), MeshError> = Mesh::move_vertices;
    let _: fn(&mut Mesh, Vec<Vec3>) -> Result<(), MeshError> = Mesh::set_normals;
    let _: fn(&mut Mesh, f64) = Mesh::renew_normals;
    let _: fn(&mut Mesh, Option<Vec<Vec4>>) -> Result<(), MeshError> = Mesh::set_colors;
    let _: fn(&mut Mesh, UvSet, Option<Vec<Vec2>>) -> Result<(), MeshError> = Mesh::set_uvs;
    let _: fn(&Mesh) -> MeshIdentity = Mesh::identity;
    let _: fn(&Mesh) -> &[Vec3] = Mesh::positions;
    let _: fn(&Mesh) -> Option<&[Vec3]> = Mesh::normals;
    let _: fn(&Mesh, UvSet) -> Option<&[Vec2]> = Mesh::uvs;
    let _: fn(&Mesh) -> Option<&[Vec4]> = Mesh::colors;
    let _: fn(&Mesh) -> &[Vec<Influences>] = Mesh::influences;
    let _: fn(&Mesh) -> &[MorphTarget] = Mesh::morphs;
    let _: fn(&Mesh) -> bool = Mesh::has_alpha;
    let _: fn(&Mesh) -> &[[u32; 3]] = Mesh::triangles;
    let _: fn(&Mesh, [u32; 3]) -> [Vec3; 3] = Mesh::corners;
    let _: fn(&'a Mesh) -> _ = Mesh::faces;
    let _: fn(&Mesh) -> &[[u32; 2]] = Mesh::segments;
    let _: fn(&Mesh) -> &[u32] = Mesh::points;
    let _: fn(&Mesh) -> u64 = Mesh::primitive_count;
    let _: fn(&Mesh) -> &[[u32; 2]] = Mesh::marked_edges;
    let _: fn(&'a Mesh) -> _ = Mesh::used_positions;
    let _: fn(&Mesh) -> Bounds = Mesh::bounds;
    let _: fn(&Mesh) -> &Mesh = Mesh::shaded;
    let _: fn(&Mesh) -> &Topology = Mesh::topology;
    let _: fn(Mesh, f64) -> Mesh = Mesh::with_crease_angle;
    let _: fn(Mesh, f64) -> Mesh = Mesh::with_crease_normals;
    let _: fn(Mesh, f64, &[Smoothing]) -> Mesh = Mesh::with_smoothing;

    let _: fn(Vec<Vec3>) -> MeshBuilder = MeshBuilder::new;
    let _: fn(&mut MeshBuilder, Vec<Vec3>) -> &mut MeshBuilder = MeshBuilder::normals;
    let _: fn(&mut MeshBuilder, UvSet, Vec<Vec2>) -> &mut MeshBuilder = MeshBuilder::uvs;
    let _: fn(&mut MeshBuilder, Vec<Vec4>) -> &mut MeshBuilder = MeshBuilder::colors;
    let _: fn(&mut MeshBuilder, Vec<Influences>) -> &mut MeshBuilder = MeshBuilder::influences;
    let _: fn(&mut MeshBuilder, MorphTarget) -> &mut MeshBuilder = MeshBuilder::morph;
    let _: fn(&mut MeshBuilder, Vec<[u32; 3]>) -> &mut MeshBuilder = MeshBuilder::triangles;
    let _: fn(&'a mut MeshBuilder, &[u32]) -> &'a mut MeshBuilder = MeshBuilder::face;
    let _: fn(&'a mut MeshBuilder, &[u32], &[&[u32]]) -> &'a mut MeshBuilder =
        MeshBuilder::face_with_holes;
    let _: fn(&'a mut MeshBuilder, &[[u32; 3]]) -> &'a mut MeshBuilder =
        MeshBuilder::triangulated_face;
    let _: fn(&mut MeshBuilder, Vec<[u32; 2]>) -> &mut MeshBuilder = MeshBuilder::segments;
    let _: fn(&mut MeshBuilder, Vec<u32>) -> &mut MeshBuilder = MeshBuilder::points;
    let _: fn(&mut MeshBuilder, Vec<[u32; 2]>) -> &mut MeshBuilder = MeshBuilder::mark_edges;
    let _: fn(&mut MeshBuilder) -> Result<Mesh, MeshError> = MeshBuilder::build;

    let _: fn(MeshIdentity) -> MeshIdentity = MeshIdentity::at_rest;
    let _: fn(&MeshIdentity) -> bool = MeshIdentity::is_in_use;

    let _: fn(MeshId, Attributes) -> MeshPart = MeshPart::new;

    let _: fn(Vec<Vec3>) -> MorphTarget = MorphTarget::new;
    let _: fn(MorphTarget, Option<Vec<Vec3>>) -> MorphTarget = MorphTarget::with_normals;

    let _: fn(PathBuf, MovieOptions, Batch) -> Result<Movie<'a>, SaveError> = Movie::create;
    let _: fn(Vec<u8>, PathBuf, MovieOptions) -> Result<Movie<'a>, SaveError> = Movie::stream;
    let _: fn(&mut Movie<'a>, &RgbaImage) -> Result<(), SaveError> = Movie::push;
    let _: fn(Movie<'a>) -> Result<(), SaveError> = Movie::finish;

    let _: fn(PathBuf) -> Option<MovieFormat> = MovieFormat::of;
    let _: fn(MovieFormat) -> f64 = MovieFormat::max_fps;

    let _: fn(
        MovieFormat,
        &mut Scene,
        &Sequence,
        Range<u32>,
        &mut ZBuffer,
    ) -> Result<MovieOptions, RenderError> = MovieOptions::for_sequence;
    let _: fn(MovieFormat, Size, f64, u32) -> MovieOptions = MovieOptions::new;
    let _: fn(MovieOptions, Palette) -> MovieOptions = MovieOptions::with_palette;

    let _: fn() -> Node = Node::group;
    let _: fn(MeshId) -> Node = Node::mesh;
    let _: fn(DefId) -> Node = Node::instance;
    let _: fn(Camera) -> Node = Node::camera;
    let _: fn(Light) -> Node = Node::light;
    let _: fn(Node, String) -> Node = Node::named;
    let _: fn(Node, Transform) -> Node = Node::transformed;
    let _: fn(Node, DVec3) -> Node = Node::translated;
    let _: fn(Node, DQuat) -> Node = Node::rotated;
    let _: fn(Node, DVec3) -> Node = Node::scaled;
    let _: fn(Node, Joint) -> Node = Node::jointed;
    let _: fn(Node, Aim) -> Node = Node::aimed_at;
    let _: fn(Node, Ik) -> Node = Node::reaching;
    let _: fn(Node, Billboard) -> Node = Node::turning;
    let _: fn(Node, ChildChoice) -> Node = Node::choosing;
    let _: fn(Node, Layers) -> Node = Node::seeing;
    let _: fn(Node, Vec<f64>) -> Node = Node::morphed;
    let _: fn(Node, Vec<Bone>) -> Node = Node::skinned;
    let _: fn(Node, Color) -> Node = Node::colored;
    let _: fn(Node, Arc<Material>) -> Node = Node::made_of;
    let _: fn(Node, Arc<Section>) -> Node = Node::sectioned;
    let _: fn(Node, Layers) -> Node = Node::on_layers;
    let _: fn(Node, StyleId) -> Node = Node::in_style;
    let _: fn(Node, Attributes) -> Node = Node::with_attributes;
    let _: fn(Node, Attributes) -> Node = Node::overriding;
    let _: fn(Node) -> Node = Node::protected;
    let _: fn(&Node) -> Option<DefId> = Node::definition;
    let _: fn(&Node) -> Result<(), InvalidValue> = Node::validate;

    let _: fn(NodeRef<'a>) -> Transform = NodeRef::transform;
    let _: fn(NodeRef<'a>) -> Option<&'a str> = NodeRef::name;
    let _: fn(NodeRef<'a>) -> Option<&'a Geometry> = NodeRef::geometry;
    let _: fn(NodeRef<'a>) -> Option<DefId> = NodeRef::definition;
    let _: fn(NodeRef<'a>) -> Option<&'a Joint> = NodeRef::joint;
    let _: fn(NodeRef<'a>) -> Option<&'a Camera> = NodeRef::camera;
    let _: fn(NodeRef<'a>) -> Option<&'a Layers> = NodeRef::sees;
    let _: fn(NodeRef<'a>) -> Option<&'a Light> = NodeRef::light;
    let _: fn(NodeRef<'a>) -> Option<&'a Aim> = NodeRef::aim;
    let _: fn(NodeRef<'a>) -> Option<&'a Ik> = NodeRef::ik;
    let _: fn(NodeRef<'a>) -> Option<&'a Billboard> = NodeRef::billboard;
    let _: fn(NodeRef<'a>) -> Option<&'a ChildChoice> = NodeRef::choice;
    let _: fn(NodeRef<'a>) -> Option<&'a Deformation> = NodeRef::deformation;
    let _: fn(NodeRef<'a>) -> &'a Attributes = NodeRef::attributes;
    let _: fn(NodeRef<'a>) -> Option<&'a Attributes> = NodeRef::overrides;
    let _: fn(NodeRef<'a>) -> bool = NodeRef::is_protected;
    let _: fn(NodeRef<'a>) -> Node = NodeRef::to_node;

    let _: fn(&'a Projector) -> Observer<'a> = Observer::behind;
    let _: fn(Observer<'a>, Option<&'a Layers>) -> Observer<'a> = Observer::selecting;

    let _: fn(Vec<RgbaImage>, Vec<Color>) -> Palette = Palette::of;
    let _: fn(&Palette) -> &[[u8; 3]] = Palette::colors;

    let _: fn(f64, f64) -> Result<Paper, InvalidValue> = Paper::new;
    let _: fn(Size) -> Paper = Paper::on_screen;
    let _: fn(Paper) -> Paper = Paper::portrait;
    let _: fn(Paper) -> DVec2 = Paper::millimeters;
    let _: fn(Paper) -> Size = Paper::pixels;
    let _: fn(Paper, Size) -> f64 = Paper::pixel_length;

    let _: fn(Pen, Color) -> Pen = Pen::with_color;
    let _: fn(Pen, f32) -> Pen = Pen::with_width;
    let _: fn(Pen, Dash) -> Pen = Pen::with_dash;

    let _: fn(&Pens, EdgeKind) -> &Pen = Pens::of;

    let _: fn() -> Picker = Picker::new;
    let _: fn(&mut Picker, &Scene, &RenderOptions, DVec2) -> Result<Option<Hit>, RenderError> =
        Picker::pick;
    let _: fn(&mut Picker, &Scene, Ray) -> Result<Option<Hit>, RenderError> = Picker::cast;
    let _: fn(&mut Picker, &Scene, &Bounds, Containment) -> Result<Vec<Occurrence>, RenderError> =
        Picker::find_in_box;
    let _: fn(&mut Picker, &Scene, &[Plane], Containment) -> Result<Vec<Occurrence>, RenderError> =
        Picker::find_within;
    let _: fn(
        &mut Picker,
        &Scene,
        &RenderOptions,
        Rect,
        Containment,
    ) -> Result<Vec<Occurrence>, RenderError> = Picker::select;

    let _: fn(&Picture) -> Size = Picture::size;
    let _: fn(&Picture) -> &[[u8; 4]] = Picture::pixels;
    let _: fn(&Picture, u32, u32) -> Option<[u8; 4]> = Picture::pixel;
    let _: fn(&Picture) -> Option<&[f32]> = Picture::depth;
    let _: fn(&Picture) -> Option<&[[f32; 3]]> = Picture::normals;
    let _: fn(&Picture) -> Option<&[u32]> = Picture::ids;
    let _: fn(Picture) -> Vec<[u8; 4]> = Picture::into_pixels;
    let _: fn(Picture) -> image::RgbaImage = Picture::into_image;

    let _: fn(&clip2d::Piece) -> &[DVec2] = clip2d::Piece::outline;
    let _: fn(&clip2d::Piece) -> &[Vec<DVec2>] = clip2d::Piece::holes;
    let _: fn(&clip2d::Piece) -> f64 = clip2d::Piece::area;
    let _: fn(Piece<'a>) -> Piece<'a> = Piece::shaded;

    let _: fn(&Rect) -> PixelRect = PixelRect::nearest;
    let _: fn(&PixelRect) -> Rect = PixelRect::rect;

    let _: fn(DVec3, f64) -> Result<Plane, InvalidValue> = Plane::new;
    let _: fn(DVec3, DVec3) -> Result<Plane, InvalidValue> = Plane::through;
    let _: fn(&Plane) -> DVec3 = Plane::normal;
    let _: fn(&Plane) -> f64 = Plane::offset;
    let _: fn(&Plane, DVec3) -> f64 = Plane::distance;
    let _: fn(&Plane, &DAffine3) -> Option<Plane> = Plane::transformed;

    let _: fn(Planes) -> bool = Planes::is_empty;
    let _: fn(Planes, usize) -> Planes = Planes::without;
    let _: fn(Planes) -> _ = Planes::indices;

    let _: fn(usize) -> Playback = Playback::new;
    let _: fn(Playback, f64) -> Playback = Playback::with_start;
    let _: fn(Playback, f64) -> Playback = Playback::with_fps;
    let _: fn(Playback, Repeat) -> Playback = Playback::with_repeat;
    let _: fn(Playback, NodeId, JointValue) -> Playback = Playback::with_joint;
    let _: fn(Playback, Turntable) -> Playback = Playback::with_turntable;
    let _: fn(&Playback, u32) -> f64 = Playback::time;
    let _: fn(&Playback, &Scene) -> u32 = Playback::frame_count;
    let _: fn(&Playback, &mut Scene, u32) -> Result<(), SceneError> = Playback::pose;

    let _: fn() -> Player = Player::new;
    let _: fn(&mut Player, Clip) -> ClipId = Player::play;
    let _: fn(&mut Player, ClipId) -> Option<Clip> = Player::stop;
    let _: fn(&mut Player, ClipId) -> Option<&mut Clip> = Player::clip_mut;
    let _: fn(&'a Player) -> _ = Player::clips;
    let _: fn(&mut Player, f64) = Player::seek;
    let _: fn(&mut Player, ClipId, f64, f64) = Player::fade;
    let _: fn(&mut Player, ClipId, Clip, f64) -> ClipId = Player::cross_fade;
    let _: fn(&mut Player, f64) = Player::advance;

    let _: fn(
        &'a mut PolygonClipper<f64>,
        &ClipVolume,
        &[ClipVertex<f64>],
    ) -> &'a [ClipVertex<f64>] = PolygonClipper::clip;

    let _: fn(Vec<DVec2>) -> Result<Polyline, InvalidValue> = Polyline::open;
    let _: fn(Vec<DVec2>) -> Result<Polyline, InvalidValue> = Polyline::closed;
    let _: fn(&Polyline) -> &[DVec2] = Polyline::points;
    let _: fn(&Polyline) -> bool = Polyline::is_closed;
    let _: fn(&'a Polyline) -> _ = Polyline::segments;
    let _: fn(&Polyline) -> Rect = Polyline::extent;

    let _: fn(&'a Projector) -> PrimitiveClipper<'a> = PrimitiveClipper::new;
    let _: fn(&PrimitiveClipper<'a>) -> Counts = PrimitiveClipper::counts;
    let _: fn(&mut PrimitiveClipper<'a>, &Draw, fn(&ScreenVertex)) = PrimitiveClipper::points;
    let _: fn(&mut PrimitiveClipper<'a>, &Draw, Vec<[u32; 2]>, fn(&[ScreenVertex; 2])) =
        PrimitiveClipper::segments;
    let _: fn(&mut PrimitiveClipper<'a>, &Draw, [DVec3; 2]) -> Option<[ScreenVertex; 2]> =
        PrimitiveClipper::edge;
    let _: fn(&mut PrimitiveClipper<'a>, &Draw, fn(&[ScreenVertex])) = PrimitiveClipper::triangles;

    let _: fn() -> Progress = Progress::new;
    let _: fn(&Progress) -> f64 = Progress::fraction;
    let _: fn(&Progress) = Progress::cancel;
    let _: fn(&Progress) -> bool = Progress::is_cancelled;

    let _: fn(ViewVolume, PixelRect, &Bounds) -> Projector = Projector::new;
    let _: fn(&Projector) -> &ViewVolume = Projector::volume;
    let _: fn(&Projector) -> PixelRect = Projector::viewport;
    let _: fn(&Projector) -> f64 = Projector::near;
    let _: fn(&Projector) -> f64 = Projector::far;
    let _: fn(&Projector) -> bool = Projector::is_perspective;
    let _: fn(&Projector) -> &DMat4 = Projector::screen_from_eye;
    let _: fn(&Projector, &DAffine3) -> DAffine3 = Projector::eye_from;
    let _: fn(&Projector) -> ClipVolume = Projector::clip_volume;
    let _: fn(&Projector, f64) -> f64 = Projector::nearness;
    let _: fn(&Projector, f64) -> f64 = Projector::normalized_depth;
    let _: fn(&Projector, DVec3) -> Option<Projected> = Projector::project;
    let _: fn(&Projector, Projected) -> DVec3 = Projector::unproject;
    let _: fn(&Projector, Projected) -> DVec3 = Projector::unproject_to_eye;
    let _: fn(&Projector, DVec2) -> Ray = Projector::ray;
    let _: fn(&Projector) -> DVec4 = Projector::viewer;
    let _: fn(&Projector, DVec3) -> Option<DVec2> = Projector::vanishing_point;
    let _: fn(&Projector) -> [Option<DVec2>; 3] = Projector::principal_vanishing_points;

    let _: fn(DVec2, DVec2) -> Rect = Rect::new;
    let _: fn(DVec2, DVec2) -> Rect = Rect::centered;
    let _: fn(&Rect) -> DVec2 = Rect::center;
    let _: fn(&Rect) -> DVec2 = Rect::size;
    let _: fn(&Rect) -> f64 = Rect::aspect;

    let _: fn(Vec<Vec<DVec2>>) -> Result<Region, InvalidValue> = Region::new;
    let _: fn(Region, FillRule) -> Region = Region::with_rule;
    let _: fn(&Region) -> &[Vec<DVec2>] = Region::rings;
    let _: fn(&Region) -> FillRule = Region::rule;
    let _: fn(&Region) -> Rect = Region::extent;
    let _: fn(&Region) -> Vec<clip2d::Piece> = Region::pieces;

    let _: fn(u32, u32) -> RenderOptions = RenderOptions::new;
    let _: fn(RenderOptions, Size) -> RenderOptions = RenderOptions::with_size;
    let _: fn(RenderOptions, CameraChoice) -> RenderOptions = RenderOptions::with_camera;
    let _: fn(RenderOptions, Layers) -> RenderOptions = RenderOptions::with_layers;
    let _: fn(RenderOptions, &Progress) -> RenderOptions = RenderOptions::with_progress;
    let _: fn(RenderOptions, Culling) -> RenderOptions = RenderOptions::with_culling;
    let _: fn(&RenderOptions, &Scene) -> Result<Vec<Shot>, RenderError> = RenderOptions::shots;

    let _: fn() -> Renderer = Renderer::new;
    let _: fn(&Renderer) -> &[RenderWarning] = Renderer::warnings;
    let _: fn(&mut Renderer, &Scene, &RenderOptions, &mut ZBuffer) -> Result<Stats, RenderError> =
        Renderer::render;

    let _: fn(Repeat, f64, f64) -> f64 = Repeat::wrap;

    let _: fn(Samples) -> usize = Samples::count;

    let _: fn(PathBuf, io::Error) -> SaveError = SaveError::new;

    let _: fn(&'a Scene, Option<&'a Layers>) -> _ = Scene::subject;
    let _: fn(&Scene, &str) -> Result<Occurrence, SceneError> = Scene::find_camera;
    let _: fn(&Scene, &str) -> Result<Occurrence, SceneError> = Scene::find_joint;
    let _: fn(&Scene) -> Result<Measures, SceneError> = Scene::measure;
    let _: fn(&Scene, &str) -> Result<Occurrence, SceneError> = Scene::find;
    let _: fn(&Scene, NodeId, &str) -> Result<Occurrence, SceneError> = Scene::find_under;
    let _: fn(&'a Scene, fn(&Visit<'a, '_>, &str)) -> Result<(), SceneError> = Scene::walk_paths;
    let _: fn(&'a Scene, NodeId, fn(&Visit<'a, '_>, &str)) -> Result<(), SceneError> =
        Scene::walk_paths_under;
    let _: fn(&Scene, Occurrence) -> Result<String, SceneError> = Scene::path;
    let _: fn(&Scene, Occurrence) -> Result<DAffine3, SceneError> = Scene::placement;
    let _: fn(&Scene, NodeId) -> Result<Option<Camera>, SceneError> = Scene::camera;
    let _: fn(&Scene) -> Result<Option<Occurrence>, SceneError> = Scene::first_camera;
    let _: fn(&'a Scene, (), fn(&Visit<'a, '_>, ()) -> Option<()>) -> Result<(), SceneError> =
        Scene::walk;
    let _: fn(
        &'a Scene,
        Observer,
        (),
        fn(&Visit<'a, '_>, ()) -> Option<()>,
    ) -> Result<(), SceneError> = Scene::walk_as;
    let _: fn(
        &'a Scene,
        NodeId,
        (),
        fn(&Visit<'a, '_>, ()) -> Option<()>,
    ) -> Result<(), SceneError> = Scene::walk_under;
    let _: fn(&mut Scene, Animation) -> Result<usize, SceneError> = Scene::add_animation;
    let _: fn(&mut Scene, usize, Animation) -> Result<Animation, SceneError> =
        Scene::replace_animation;
    let _: fn(&Scene) -> &[Animation] = Scene::animations;
    let _: fn(&Scene, &str) -> Result<usize, SceneError> = Scene::find_animation;
    let _: fn(&mut Scene, NodeId, Switch) -> Result<(), SceneError> = Scene::set_switch;
    let _: fn(&mut Scene, NodeId, f64) -> Result<Option<f64>, SceneError> = Scene::set_data;
    let _: fn(&Scene, NodeId) -> Option<&f64> = Scene::data;
    let _: fn(&mut Scene, NodeId) -> Option<&mut f64> = Scene::data_mut;
    let _: fn(&mut Scene, NodeId) -> Option<f64> = Scene::take_data;
    let _: fn(&'a Scene) -> _ = Scene::all_data::<f64>;
    let _: fn(&mut Scene, NodeId, Node) -> Result<NodeId, SceneError> = Scene::insert;
    let _: fn(&mut Scene, NodeId, fn(&mut Node)) -> Result<(), SceneError> = Scene::edit;
    let _: fn(&mut Scene, NodeId, Transform) -> Result<(), SceneError> = Scene::set_transform;
    let _: fn(&mut Scene, Up) -> Result<(), SceneError> = Scene::stand_up;
    let _: fn(&mut Scene, NodeId, DVec3) -> Result<(), SceneError> = Scene::look_at;
    let _: fn(&mut Scene, NodeId, NodeId, KeepTransform) -> Result<(), SceneError> =
        Scene::reparent;
    let _: fn(&mut Scene, NodeId) -> Result<(), SceneError> = Scene::remove;
    let _: fn(&mut Scene, NodeId, Explosion) -> Result<(), SceneError> = Scene::explode;
    let _: fn(&mut Scene, NodeId) -> Result<(), SceneError> = Scene::assemble;
    let _: fn(&'a Scene) -> _ = Scene::explosions;
    let _: fn(&mut Scene, NodeId, JointValue) -> Result<JointValue, SceneError> = Scene::set_joint;
    let _: fn(&Scene, NodeId) -> Result<JointValue, SceneError> = Scene::joint_value;
    let _: fn(&Scene, NodeId) -> Result<Trs, SceneError> = Scene::motion;
    let _: fn(&mut Scene, NodeId, IkGoal) -> Result<Shortfall, SceneError> = Scene::reach;
    let _: fn(&Scene, NodeId) -> Result<Option<Shortfall>, SceneError> = Scene::shortfall;
    let _: fn(&Scene) -> Layers = Scene::layers;
    let _: fn(&Scene, &Layers) -> Result<(), SceneError> = Scene::check_layers;
    let _: fn(&mut Scene, Arc<Mesh>) -> Result<MeshId, SceneError> = Scene::add_mesh;
    let _: fn(&mut Scene, Shape) -> Result<MeshId, SceneError> = Scene::add_shape;
    let _: fn(&mut Scene, Shape, f64) -> Result<MeshId, SceneError> = Scene::add_shape_within;
    let _: fn(&Scene, MeshId) -> Result<&Arc<Mesh>, SceneError> = Scene::mesh;
    let _: fn(&Scene, MeshId) -> Result<Option<&MeshSource>, SceneError> = Scene::mesh_source;
    let _: fn(&Scene) -> u64 = Scene::stored_primitives;
    let _: fn(&mut Scene, MeshId, fn(&mut Mesh) -> ()) -> Result<(), SceneError> = Scene::edit_mesh;
    let _: fn(&mut Scene, MeshId) -> Result<(), SceneError> = Scene::remove_mesh;
    let _: fn() -> Scene = Scene::new;
    let _: fn(&Scene) -> NodeId = Scene::root;
    let _: fn(&Scene, NodeId) -> bool = Scene::contains;
    let _: fn(&Scene) -> usize = Scene::node_count;
    let _: fn(&Scene, NodeId) -> Result<NodeRef<'_>, SceneError> = Scene::node;
    let _: fn(&Scene, NodeId) -> Result<Option<NodeId>, SceneError> = Scene::parent;
    let _: fn(&'a Scene, NodeId) -> _ = Scene::children;
    let _: fn(&'a Scene, NodeId) -> _ = Scene::subtree;
    let _: fn(&Scene, NodeId) -> Result<Transform, SceneError> = Scene::local_transform;
    let _: fn(&'a Scene, NodeId) -> _ = Scene::morph_weights;
    let _: fn(&Scene, Occurrence) -> Result<DAffine3, SceneError> = Scene::world_transform;
    let _: fn(&Scene, Occurrence, Occurrence) -> Result<Option<DAffine3>, SceneError> =
        Scene::transform_between;
    let _: fn(&Scene, Occurrence) -> Result<Bounds, SceneError> = Scene::bounds;
    let _: fn(&Scene, NodeId) -> Result<Census, SceneError> = Scene::census;
    let _: fn(&mut Scene, &[NodeId], fn(usize) -> Transform) -> Result<(), SceneError> =
        Scene::set_transforms;
    let _: fn(&mut Scene, usize, f64) -> Result<(), SceneError> = Scene::pose;
    let _: fn(&mut Scene, Vec<&'a Clip>) -> Result<(), SceneError> = Scene::blend;
    let _: fn(&mut Scene) = Scene::rest;
    let _: fn(&mut Scene, String, Node) -> Result<DefId, SceneError> = Scene::define;
    let _: fn(&Scene, &str) -> Result<DefId, SceneError> = Scene::find_definition;
    let _: fn(&'a Scene) -> _ = Scene::definitions;
    let _: fn(&mut Scene, DefId) -> Result<(), SceneError> = Scene::remove_definition;
    let _: fn(&mut Scene, NodeId, NodeId) -> Result<NodeId, SceneError> = Scene::copy;
    let _: fn(&mut Scene, Occurrence) -> Result<NodeId, SceneError> = Scene::unshare;
    let _: fn(&mut Scene, &[Occurrence]) -> Result<Vec<NodeId>, SceneError> = Scene::unshare_all;
    let _: fn(&mut Scene, NodeId) -> Result<(), SceneError> = Scene::expand;
    let _: fn(&mut Scene, String, Attributes) -> Result<StyleId, SceneError> = Scene::add_style;
    let _: fn(&Scene, StyleId) -> Result<&Attributes, SceneError> = Scene::style;
    let _: fn(&Scene, StyleId) -> Result<&Attributes, SceneError> = Scene::whole_style;
    let _: fn(&Scene, StyleId) -> Result<&str, SceneError> = Scene::style_name;
    let _: fn(&Scene, &str) -> Result<StyleId, SceneError> = Scene::find_style;
    let _: fn(&'a Scene) -> _ = Scene::styles;
    let _: fn(&mut Scene, StyleId, fn(&mut Attributes)) -> Result<(), SceneError> =
        Scene::edit_style;
    let _: fn(&mut Scene, StyleId) -> Result<(), SceneError> = Scene::remove_style;
    let _: fn(&mut Scene, Arc<Texture>) -> Result<TextureId, SceneError> = Scene::add_texture;
    let _: fn(&Scene, TextureId) -> Result<&Arc<Texture>, SceneError> = Scene::texture;
    let _: fn(&Scene, &Arc<Texture>) -> Option<TextureId> = Scene::find_texture;
    let _: fn(&mut Scene, TextureId, fn(&mut Texture) -> ()) -> Result<(), SceneError> =
        Scene::edit_texture;
    let _: fn(&mut Scene, TextureId) -> Result<(), SceneError> = Scene::remove_texture;
    let _: fn(&mut Scene) -> Watcher = Scene::watch;

    let _: fn(&Section, &Mesh) -> SectionCut = Section::cut;
    let _: fn(&Section, &[&Mesh]) -> Vec<SectionCut> = Section::cut_together;
    let _: fn(SectionKind, Vec<Plane>) -> Section = Section::new;
    let _: fn(Vec<Plane>) -> Section = Section::keep_inside;
    let _: fn(Vec<Plane>) -> Section = Section::cut_away;
    let _: fn(&Bounds) -> Result<Vec<Plane>, InvalidValue> = Section::sides_of;

    let _: fn(&SectionCut, Primitive) -> Option<Primitive> = SectionCut::origin;

    let _: fn(&mut Scene, Playback, RenderOptions) -> Result<Sequence, RenderError> = Sequence::new;
    let _: fn(&mut Scene, Playback, RenderOptions) -> Result<Sequence, RenderError> =
        Sequence::still;
    let _: fn(&Sequence) -> &Playback = Sequence::playback;
    let _: fn(&Sequence) -> Size = Sequence::size;
    let _: fn(&Sequence) -> u32 = Sequence::frame_count;
    let _: fn(&Sequence, &mut Scene, u32) -> Result<RenderOptions, SceneError> = Sequence::frame;

    let _: fn(&Settings, Size) -> f64 = Settings::pixel_length;
    let _: fn(&Settings) -> bool = Settings::needs_sheet;

    let _: fn(&Shape, &Tessellation) -> Result<Mesh, MeshError> = Shape::tessellate;

    let _: fn(SheetOptions) -> Sheet = Sheet::new;
    let _: fn(&Sheet) -> &SheetOptions = Sheet::options;
    let _: fn(&mut Sheet) -> &mut SheetOptions = Sheet::options_mut;
    let _: fn(&Sheet) -> &Drawing = Sheet::drawing;
    let _: fn(&mut Sheet) -> Drawing = Sheet::take_drawing;

    let _: fn(SheetOptions, BackendChoice) -> SheetOptions = SheetOptions::with_backend;
    let _: fn(SheetOptions, LineOptions) -> SheetOptions = SheetOptions::with_lines;
    let _: fn(SheetOptions, ZBufferOptions) -> SheetOptions = SheetOptions::with_zbuffer;

    let _: fn(&Shot) -> Observer<'_> = Shot::observer;
    let _: fn(&Shot, f64) -> f64 = Shot::device_depth;
    let _: fn(&Shot, &Scene, &Occurrence) -> Result<bool, SceneError> = Shot::shows;
    let _: fn(&Shot, &Scene) -> Option<Rect> = Shot::extent;
    let _: fn(&Shot, f64) -> DVec2 = Shot::magnification;

    let _: fn() -> Vec<SimdLevel> = SimdLevel::available;
    let _: fn(SimdLevel) -> &'static str = SimdLevel::name;

    let _: fn(u32, u32) -> Size = Size::new;
    let _: fn(Size) -> usize = Size::area;
    let _: fn(Size) -> DVec2 = Size::as_dvec2;
    let _: fn(Size) -> DAffine2 = Size::device_from_normalized;

    let _: fn(&'a Sources) -> _ = Sources::paths;
    let _: fn(&mut Sources) -> bool = Sources::poll;
    let _: fn(&Sources) -> BTreeSet<PathBuf> = Sources::folders;

    let _: fn(Vec<DVec2>, StrokeInk, StrokeLayer) -> Stroke = Stroke::new;
    let _: fn(&Stroke) -> f64 = Stroke::length;
    let _: fn(&Stroke) -> bool = Stroke::is_closed;

    let _: fn(Color, f32) -> StrokeInk = StrokeInk::new;
    let _: fn(StrokeInk, Dash) -> StrokeInk = StrokeInk::with_dash;

    let _: fn(Task<'a>, usize) -> Task<'a> = Task::divided;
    let _: fn(&Task<'a>) -> Result<(), RenderError> = Task::check;
    let _: fn(Task<'a>) = Task::finish;

    let _: fn(Tessellation, f64) -> Tessellation = Tessellation::with_tolerance;
    let _: fn(Tessellation, u64) -> Tessellation = Tessellation::with_max_triangles;

    let _: fn(Size, Vec<u8>) -> Result<Texture, InvalidValue> = Texture::new;
    let _: fn(&Texture) -> Size = Texture::size;
    let _: fn(&Texture) -> &[[u8; 4]] = Texture::texels;
    let _: fn(&mut Texture) -> &mut [[u8; 4]] = Texture::texels_mut;

    let _: fn(Arc<Texture>) -> TextureMap = TextureMap::new;

    let _: fn(&Topology) -> &[u32] = Topology::welded;
    let _: fn(&'a Topology) -> _ = Topology::edges;
    let _: fn(&Topology, u32) -> Option<MeshEdge<'_>> = Topology::edge;
    let _: fn(&Topology, u32, u32) -> Option<u32> = Topology::edge_between;
    let _: fn(&Topology, u32) -> &[u32] = Topology::face_edges;
    let _: fn(&Topology, u32) -> &[u32] = Topology::vertex_edges;
    let _: fn(&'a Topology, u32) -> _ = Topology::neighbors;
    let _: fn(&Topology) -> EdgeCheck = Topology::check;

    let _: fn(NodeId, Channel) -> Track = Track::new;
    let _: fn(Track, Clock) -> Track = Track::timed;
    let _: fn(&Track) -> f64 = Track::duration;

    let _: fn(DVec3) -> Transform = Transform::translation;
    let _: fn(DQuat) -> Transform = Transform::rotation;
    let _: fn(DVec3) -> Transform = Transform::scaling;
    let _: fn(Plane) -> Transform = Transform::reflection;
    let _: fn(Shear) -> Transform = Transform::shear;
    let _: fn(DVec3, DVec3, DVec3) -> Result<Transform, InvalidValue> = Transform::frame;
    let _: fn(Transform, DVec3) -> Transform = Transform::about;
    let _: fn(Transform, Transform) -> Transform = Transform::then;
    let _: fn(&Transform) -> DAffine3 = Transform::matrix;
    let _: fn(&Transform, DVec3) -> DVec3 = Transform::transform_normal;
    let _: fn(&Transform) -> Decomposition = Transform::decompose;
    let _: fn(&Transform) -> Result<(), InvalidValue> = Transform::validate;

    let _: fn(f64) -> Turntable = Turntable::in_seconds;

    let _: fn(Up) -> DVec3 = Up::vector;
    let _: fn(Up) -> DMat3 = Up::front_view;
    let _: fn(Up, DVec3, DVec3) -> Result<DQuat, InvalidValue> = Up::look_at;

    let _: fn(&View, &DAffine3, Up) -> Result<ViewVolume, InvalidValue> = View::volume;

    let _: fn(&Viewport, &Settings) -> Option<DrawingScale> = Viewport::true_scale;
    let _: fn(CameraChoice, Rect) -> Viewport = Viewport::new;
    let _: fn(CameraChoice, Rect, Anchor) -> Viewport = Viewport::detail;
    let _: fn(&Viewport) -> bool = Viewport::needs_sheet;
    let _: fn(&Viewport) -> Result<(), InvalidValue> = Viewport::validate;

    let _: fn(ViewportFit, f64, &Rect) -> Rect = ViewportFit::place;

    let _: fn(&Visit<'a, 'a>) -> NodeId = Visit::id;
    let _: fn(&Visit<'a, 'a>) -> NodeRef<'a> = Visit::node;
    let _: fn(&Visit<'a, 'a>) -> Occurrence = Visit::occurrence;
    let _: fn(&Visit<'a, 'a>) -> u64 = Visit::index;
    let _: fn(&Visit<'a, 'a>) -> DAffine3 = Visit::world_transform;
    let _: fn(&Visit<'a, 'a>) -> Bounds = Visit::bounds;
    let _: fn(&Visit<'a, 'a>) -> Census = Visit::census;
    let _: fn(&Visit<'a, 'a>) -> Look<'a> = Visit::look;
    let _: fn(&Visit<'a, 'a>) -> bool = Visit::is_wholly_hidden;
    let _: fn(&'a Visit<'a, 'a>) -> _ = Visit::pieces;
    let _: fn(&Visit<'a, 'a>) -> Option<Light> = Visit::light;
    let _: fn(&Visit<'a, 'a>) -> bool = Visit::shines;

    let _: fn(&mut Watcher, &Scene) -> Result<Changes, SceneError> = Watcher::changes;

    let _: fn(&WorldWindow, &Rect, ViewportFit) -> Result<DAffine2, InvalidValue> =
        WorldWindow::viewport_from_world;

    let _: fn(ZBufferOptions) -> ZBuffer = ZBuffer::new;
    let _: fn(&ZBuffer) -> &ZBufferOptions = ZBuffer::options;
    let _: fn(&mut ZBuffer) -> &mut ZBufferOptions = ZBuffer::options_mut;
    let _: fn(&ZBuffer) -> &Picture = ZBuffer::picture;
    let _: fn(&mut ZBuffer) -> Picture = ZBuffer::take_picture;
    let _: fn(&'a mut ZBuffer, &'a mut Framebuffer) -> ZBufferOnto<'a> = ZBuffer::onto;

    let _: fn(ZBufferOptions, Samples) -> ZBufferOptions = ZBufferOptions::with_samples;
    let _: fn(ZBufferOptions, PixelChannels) -> ZBufferOptions = ZBufferOptions::with_channels;
    let _: fn(ZBufferOptions, EdgeOptions) -> ZBufferOptions = ZBufferOptions::with_edges;
    let _: fn(ZBufferOptions, SimdLevel) -> ZBufferOptions = ZBufferOptions::with_simd;

    let _: fn(&Scene, &RenderOptions) -> Result<Picture, RenderError> = hither::render;
    let _: fn(&Scene, &RenderOptions) -> Result<Drawing, RenderError> = hither::draw;
    let _: fn(PathBuf) -> Result<Loaded, Diagnostic> = hither::load;
    let _: fn(&Scene, PathBuf) -> Result<Export, Diagnostic> = hither::export;
    let _: fn(&mut Sheet) -> Result<(), RenderError> = Backend::end;
}
