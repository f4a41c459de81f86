//! The public fields of each type. That this compiles is the test.

use std::collections::BTreeMap;
use std::collections::BTreeSet;
use std::io;
use std::ops::Range;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use hither::clip::{ClipVertex, Planes};
use hither::clip2d::{Region, TextClipping};
use hither::glam::{Affine2, DAffine3, DQuat, DVec2, DVec3, DVec4, UVec3, Vec2, Vec3, Vec4};
use hither::image::RgbaImage;
use hither::shape::{Blob, Voxel};
use hither::{
    Aim, AlphaMode, Anchor, Animation, Attributes, BackendChoice, Billboard, Bone, Bounds, Callout,
    Camera, CameraChoice, CameraContext, Canvas, Census, ChangedIds, Changes, Channel, ChildChoice,
    Clip, Clock, Color, Counts, Coupling, Culling, Dash, Decomposition, Deformation, DepthCue,
    DepthLimits, DetailLevels, Diagnostic, DimensionSide, Draw, DrawList, Drawing, DrawingFill,
    DrawingPanel, DrawingScale, DrawingText, EdgeCheck, EdgeKind, EdgeOptions, EdgeSide, Excerpt,
    Exploded, Explosion, Export, Faces, Filter, Frame, Framing, Geometry, GltfOptions, GroupLabel,
    HiddenLines, Hit, Ik, IkGoal, IkMatch, Influences, Intrinsics, InvalidValue, Joint, JointKind,
    JointLimits, JointSetting, JointValue, Keyframe, Label, Labels, Layers, LengthUnit, Light,
    LightKind, Limit, LimitExceeded, Limits, LineOptions, Loaded, Loader, Look, Material,
    MaterialMaps, Measures, Mesh, MeshEdge, MeshId, MeshPart, MeshSource, MorphTarget, MovieFormat,
    MovieOptions, Node, NodeId, Normals, Obliquity, Occurrence, OutputFile, Palette, Paper, Pen,
    Pens, Piece, PixelChannels, PixelRect, PlacedLight, Plane, Playback, Player, Primitive,
    Progress, Projected, Projection, Projector, Ray, Rect, RefusedTransform, RenderOptions, Repeat,
    Sampler, Samples, SaveError, Scene, ScreenVertex, Section, SectionCap, SectionCut, SectionKind,
    Settings, Shading, Shape, Shear, SheetOptions, Shortfall, Shot, Sightlines, SimdLevel, Size,
    Stats, Stroke, StrokeInk, StrokeLayer, StyleId, Suggestion, Tangents, Task, Tessellation,
    TextAlign, Texture, TextureId, TextureMap, ToneMap, Track, Transform, Trs, Turning, Turntable,
    Up, UvSet, View, ViewUp, ViewVolume, Viewport, ViewportFit, ViewportOutline, WorldWindow, Wrap,
    ZBufferOptions,
};

#[expect(dead_code, clippy::extra_unused_lifetimes)]
fn each_keeps_its_type<'a>() {
    let _: fn(Aim) -> Occurrence = |it| it.target;
    let _: fn(Aim) -> DVec3 = |it| it.axis;
    let _: fn(Aim) -> DVec3 = |it| it.up;

    let _: fn(Anchor) -> Option<Occurrence> = |it| it.node;
    let _: fn(Anchor) -> Option<DVec3> = |it| it.point;
    let _: fn(Anchor) -> Option<f64> = |it| it.radius;

    let _: fn(Animation) -> Option<String> = |it| it.name;
    let _: fn(Animation) -> Vec<Track> = |it| it.tracks;

    let _: fn(Attributes) -> Option<Color> = |it| it.color;
    let _: fn(Attributes) -> Option<Arc<Material>> = |it| it.material;
    let _: fn(Attributes) -> Option<f32> = |it| it.opacity;
    let _: fn(Attributes) -> Option<bool> = |it| it.visible;
    let _: fn(Attributes) -> Option<Layers> = |it| it.layers;
    let _: fn(Attributes) -> Option<Faces> = |it| it.faces;
    let _: fn(Attributes) -> Option<Normals> = |it| it.normals;
    let _: fn(Attributes) -> Option<bool> = |it| it.edges;
    let _: fn(Attributes) -> Option<Color> = |it| it.line_color;
    let _: fn(Attributes) -> Option<f32> = |it| it.line_width;
    let _: fn(Attributes) -> Option<Dash> = |it| it.line_dash;
    let _: fn(Attributes) -> Option<HiddenLines> = |it| it.hidden;
    let _: fn(Attributes) -> Option<Arc<Pens>> = |it| it.pens;
    let _: fn(Attributes) -> Option<f32> = |it| it.point_size;
    let _: fn(Attributes) -> Option<DepthCue> = |it| it.depth_cue;
    let _: fn(Attributes) -> Option<Arc<Section>> = |it| it.section;
    let _: fn(Attributes) -> Option<Color> = |it| it.cap_color;
    let _: fn(Attributes) -> Option<StyleId> = |it| it.style;

    let _: fn(Billboard) -> Turning = |it| it.turning;
    let _: fn(Billboard) -> DVec3 = |it| it.front;
    let _: fn(Billboard) -> DVec3 = |it| it.up;

    let _: fn(Blob) -> DVec3 = |it| it.center;
    let _: fn(Blob) -> f64 = |it| it.radius;
    let _: fn(Blob) -> f64 = |it| it.strength;

    let _: fn(Bone) -> NodeId = |it| it.node;
    let _: fn(Bone) -> DAffine3 = |it| it.bone_from_mesh;

    let _: fn(Bounds) -> DVec3 = |it| it.min;
    let _: fn(Bounds) -> DVec3 = |it| it.max;

    let _: fn(Callout) -> String = |it| it.text;
    let _: fn(Callout) -> Option<Anchor> = |it| it.to;
    let _: fn(Callout) -> Option<DVec2> = |it| it.at;
    let _: fn(Callout) -> TextAlign = |it| it.align;
    let _: fn(Callout) -> f64 = |it| it.size;
    let _: fn(Callout) -> Option<Color> = |it| it.color;
    let _: fn(Callout) -> TextClipping = |it| it.clipping;

    let _: fn(CameraContext) -> DAffine3 = |it| it.world_from_camera;
    let _: fn(CameraContext) -> DVec2 = |it| it.pixels;
    let _: fn(CameraContext) -> Up = |it| it.up;

    let _: fn(Canvas) -> Size = |it| it.size;
    let _: fn(Canvas) -> Option<Color> = |it| it.background;

    let _: fn(Census) -> u64 = |it| it.occurrences;
    let _: fn(Census) -> u64 = |it| it.meshes;
    let _: fn(Census) -> u64 = |it| it.cameras;
    let _: fn(Census) -> u64 = |it| it.lights;

    let _: fn(ChangedIds<NodeId>) -> BTreeSet<NodeId> = |it| it.added;
    let _: fn(ChangedIds<NodeId>) -> BTreeSet<NodeId> = |it| it.edited;
    let _: fn(ChangedIds<NodeId>) -> BTreeSet<NodeId> = |it| it.removed;

    let _: fn(Changes) -> ChangedIds<NodeId> = |it| it.nodes;
    let _: fn(Changes) -> BTreeSet<NodeId> = |it| it.moved;
    let _: fn(Changes) -> BTreeSet<NodeId> = |it| it.restyled;
    let _: fn(Changes) -> ChangedIds<MeshId> = |it| it.meshes;
    let _: fn(Changes) -> ChangedIds<TextureId> = |it| it.textures;

    let _: fn(Clip) -> usize = |it| it.animation;
    let _: fn(Clip) -> f64 = |it| it.time;
    let _: fn(Clip) -> f64 = |it| it.speed;
    let _: fn(Clip) -> bool = |it| it.paused;
    let _: fn(Clip) -> Repeat = |it| it.repeat;
    let _: fn(Clip) -> f64 = |it| it.weight;
    let _: fn(Clip) -> Vec<NodeId> = |it| it.within;
    let _: fn(Clip) -> Vec<NodeId> = |it| it.except;

    let _: fn(ClipVertex) -> DVec4 = |it| it.position;
    let _: fn(ClipVertex<f64>) -> f64 = |it| it.attributes;

    let _: fn(Clock) -> f64 = |it| it.phase;
    let _: fn(Clock) -> f64 = |it| it.speed;
    let _: fn(Clock) -> Repeat = |it| it.repeat;
    let _: fn(Clock) -> Option<f64> = |it| it.period;

    let _: fn(Color) -> f32 = |it| it.r;
    let _: fn(Color) -> f32 = |it| it.g;
    let _: fn(Color) -> f32 = |it| it.b;
    let _: fn(Color) -> f32 = |it| it.a;

    let _: fn(Counts) -> u64 = |it| it.visited;
    let _: fn(Counts) -> u64 = |it| it.culled;
    let _: fn(Counts) -> u64 = |it| it.clipped;
    let _: fn(Counts) -> u64 = |it| it.drawn;

    let _: fn(Coupling) -> NodeId = |it| it.leader;
    let _: fn(Coupling) -> f64 = |it| it.ratio;
    let _: fn(Coupling) -> f64 = |it| it.offset;

    let _: fn(Decomposition) -> Trs = |it| it.trs;
    let _: fn(Decomposition) -> Shear = |it| it.shear;

    let _: fn(Deformation) -> Vec<f64> = |it| it.weights;
    let _: fn(Deformation) -> Vec<Bone> = |it| it.skin;

    let _: fn(DepthCue) -> f64 = |it| it.near;
    let _: fn(DepthCue) -> f64 = |it| it.far;
    let _: fn(DepthCue) -> f32 = |it| it.near_intensity;
    let _: fn(DepthCue) -> f32 = |it| it.far_intensity;

    let _: fn(DepthLimits) -> Option<f64> = |it| it.near;
    let _: fn(DepthLimits) -> Option<f64> = |it| it.far;

    let _: fn(DetailLevels) -> Vec<f64> = |it| it.pixels;
    let _: fn(DetailLevels) -> Option<f64> = |it| it.size;

    let _: fn(Draw<'a>) -> &'a Mesh = |it| it.mesh;
    let _: fn(Draw<'a>) -> MeshId = |it| it.mesh_id;
    let _: fn(Draw<'a>) -> Look<'a> = |it| it.look;
    let _: fn(Draw<'a>) -> DAffine3 = |it| it.eye_from_local;
    let _: fn(Draw<'a>) -> u64 = |it| it.occurrence_index;
    let _: fn(Draw<'a>) -> Planes = |it| it.in_doubt;

    let _: fn(Drawing) -> Size = |it| it.size;
    let _: fn(Drawing) -> Option<Paper> = |it| it.paper;
    let _: fn(Drawing) -> Color = |it| it.background;
    let _: fn(Drawing) -> Vec<DrawingPanel> = |it| it.panels;
    let _: fn(Drawing) -> BTreeMap<u64, String> = |it| it.parts;

    let _: fn(DrawingFill) -> Region = |it| it.region;
    let _: fn(DrawingFill) -> Color = |it| it.color;

    let _: fn(DrawingPanel) -> PixelRect = |it| it.viewport;
    let _: fn(DrawingPanel) -> ViewportOutline = |it| it.outline;
    let _: fn(DrawingPanel) -> Color = |it| it.background;
    let _: fn(DrawingPanel) -> Option<RgbaImage> = |it| it.picture;
    let _: fn(DrawingPanel) -> Vec<Stroke> = |it| it.strokes;
    let _: fn(DrawingPanel) -> Vec<DrawingFill> = |it| it.fills;
    let _: fn(DrawingPanel) -> Vec<DrawingText> = |it| it.texts;

    let _: fn(DrawingText) -> String = |it| it.string;
    let _: fn(DrawingText) -> DVec2 = |it| it.position;
    let _: fn(DrawingText) -> TextAlign = |it| it.align;
    let _: fn(DrawingText) -> f64 = |it| it.size;
    let _: fn(DrawingText) -> f64 = |it| it.angle;
    let _: fn(DrawingText) -> Color = |it| it.color;
    let _: fn(DrawingText) -> TextClipping = |it| it.clipping;

    let _: fn(EdgeCheck) -> Vec<u32> = |it| it.open;
    let _: fn(EdgeCheck) -> Vec<u32> = |it| it.non_manifold;
    let _: fn(EdgeCheck) -> Vec<u32> = |it| it.misoriented;

    let _: fn(EdgeOptions) -> Vec<EdgeKind> = |it| it.kinds;
    let _: fn(EdgeOptions) -> f64 = |it| it.crease;

    let _: fn(EdgeSide) -> u32 = |it| it.face;
    let _: fn(EdgeSide) -> u32 = |it| it.triangle;
    let _: fn(EdgeSide) -> bool = |it| it.forward;

    let _: fn(Excerpt) -> usize = |it| it.line;
    let _: fn(Excerpt) -> usize = |it| it.column;
    let _: fn(Excerpt) -> String = |it| it.text;
    let _: fn(Excerpt) -> Range<usize> = |it| it.span;

    let _: fn(Exploded) -> NodeId = |it| it.top;
    let _: fn(Exploded) -> Explosion = |it| it.explosion;

    let _: fn(Explosion) -> f64 = |it| it.factor;
    let _: fn(Explosion) -> Option<DVec3> = |it| it.axis;
    let _: fn(Explosion) -> Option<u32> = |it| it.depth;

    let _: fn(Export) -> Vec<OutputFile> = |it| it.files;
    let _: fn(Export) -> Vec<Diagnostic> = |it| it.warnings;

    let _: fn(Frame<'a>) -> &'a Scene = |it| it.scene;
    let _: fn(Frame<'a>) -> &'a Projector = |it| it.projector;
    let _: fn(Frame<'a>) -> &'a DrawList<'a> = |it| it.draws;
    let _: fn(Frame<'a>) -> &'a [PlacedLight] = |it| it.lights;
    let _: fn(Frame<'a>) -> Color = |it| it.background;
    let _: fn(Frame<'a>) -> Culling = |it| it.culling;
    let _: fn(Frame<'a>) -> Task<'a> = |it| it.task;

    let _: fn(Framing) -> f64 = |it| it.azimuth;
    let _: fn(Framing) -> f64 = |it| it.elevation;
    let _: fn(Framing) -> Option<f64> = |it| it.fov;
    let _: fn(Framing) -> Option<Obliquity> = |it| it.obliquity;
    let _: fn(Framing) -> f64 = |it| it.margin;

    let _: fn(GltfOptions) -> Option<String> = |it| it.scene;
    let _: fn(GltfOptions) -> bool = |it| it.lights;

    let _: fn(GroupLabel) -> RangeInclusive<u32> = |it| it.ids;
    let _: fn(GroupLabel) -> String = |it| it.path;
    let _: fn(GroupLabel) -> PixelRect = |it| it.bounds;
    let _: fn(GroupLabel) -> u64 = |it| it.pixels;

    let _: fn(Hit) -> Occurrence = |it| it.occurrence;
    let _: fn(Hit) -> u64 = |it| it.occurrence_index;
    let _: fn(Hit) -> MeshId = |it| it.mesh_id;
    let _: fn(Hit) -> Option<Primitive> = |it| it.primitive;
    let _: fn(Hit) -> DVec3 = |it| it.point;
    let _: fn(Hit) -> DVec3 = |it| it.normal;
    let _: fn(Hit) -> DVec3 = |it| it.smooth_normal;
    let _: fn(Hit) -> f64 = |it| it.distance;

    let _: fn(Ik) -> Occurrence = |it| it.target;
    let _: fn(Ik) -> Option<NodeId> = |it| it.from;
    let _: fn(Ik) -> IkMatch = |it| it.matches;

    let _: fn(IkGoal) -> DVec3 = |it| it.position;
    let _: fn(IkGoal) -> Option<DQuat> = |it| it.rotation;
    let _: fn(IkGoal) -> Option<NodeId> = |it| it.from;

    let _: fn(Influences) -> [u16; 4] = |it| it.bones;
    let _: fn(Influences) -> [f32; 4] = |it| it.weights;

    let _: fn(Intrinsics) -> f64 = |it| it.fx;
    let _: fn(Intrinsics) -> f64 = |it| it.fy;
    let _: fn(Intrinsics) -> Option<f64> = |it| it.cx;
    let _: fn(Intrinsics) -> Option<f64> = |it| it.cy;

    let _: fn(InvalidValue) -> &'static str = |it| it.field;
    let _: fn(InvalidValue) -> String = |it| it.problem;

    let _: fn(Joint) -> JointKind = |it| it.kind;
    let _: fn(Joint) -> DVec3 = |it| it.axis;
    let _: fn(Joint) -> JointValue = |it| it.value;
    let _: fn(Joint) -> JointLimits = |it| it.limits;
    let _: fn(Joint) -> Option<Coupling> = |it| it.follows;

    let _: fn(JointLimits) -> f64 = |it| it.min;
    let _: fn(JointLimits) -> f64 = |it| it.max;
    let _: fn(JointLimits) -> f64 = |it| it.cone;

    let _: fn(JointSetting) -> NodeId = |it| it.node;
    let _: fn(JointSetting) -> JointValue = |it| it.value;

    let _: fn(Keyframe<f64>) -> f64 = |it| it.time;
    let _: fn(Keyframe<f64>) -> f64 = |it| it.value;

    let _: fn(Label) -> u32 = |it| it.id;
    let _: fn(Label) -> String = |it| it.path;
    let _: fn(Label) -> PixelRect = |it| it.bounds;
    let _: fn(Label) -> u64 = |it| it.pixels;

    let _: fn(Labels) -> Size = |it| it.size;
    let _: fn(Labels) -> Vec<Label> = |it| it.objects;
    let _: fn(Labels) -> Vec<GroupLabel> = |it| it.groups;
    let _: fn(Labels) -> Vec<Shot> = |it| it.shots;

    let _: fn(Light) -> LightKind = |it| it.kind;
    let _: fn(Light) -> Color = |it| it.color;
    let _: fn(Light) -> f32 = |it| it.intensity;

    let _: fn(LimitExceeded) -> Limit = |it| it.limit;
    let _: fn(LimitExceeded) -> u64 = |it| it.needed;
    let _: fn(LimitExceeded) -> u64 = |it| it.allowed;

    let _: fn(Limits) -> u64 = |it| it.nesting;
    let _: fn(Limits) -> u64 = |it| it.occurrences;
    let _: fn(Limits) -> u64 = |it| it.copies;
    let _: fn(Limits) -> u64 = |it| it.triangles;
    let _: fn(Limits) -> u64 = |it| it.picture_side;

    let _: fn(LineOptions) -> EdgeOptions = |it| it.edges;
    let _: fn(LineOptions) -> HiddenLines = |it| it.hidden;

    let _: fn(Loaded) -> Scene = |it| it.scene;
    let _: fn(Loaded) -> Vec<Diagnostic> = |it| it.warnings;
    let _: fn(Loaded) -> Vec<PathBuf> = |it| it.files;

    let _: fn(Loader) -> Limits = |it| it.limits;
    let _: fn(Loader) -> Option<PathBuf> = |it| it.root;
    let _: fn(Loader) -> BTreeMap<String, PathBuf> = |it| it.packages;
    let _: fn(Loader) -> GltfOptions = |it| it.gltf;

    let _: fn(Material) -> Shading = |it| it.shading;
    let _: fn(Material) -> Color = |it| it.emissive;
    let _: fn(Material) -> AlphaMode = |it| it.alpha;
    let _: fn(Material) -> MaterialMaps = |it| it.maps;
    let _: fn(Material) -> f32 = |it| it.normal_scale;
    let _: fn(Material) -> f32 = |it| it.occlusion_strength;

    let _: fn(MaterialMaps) -> Option<TextureMap> = |it| it.base_color;
    let _: fn(MaterialMaps) -> Option<TextureMap> = |it| it.metallic_roughness;
    let _: fn(MaterialMaps) -> Option<TextureMap> = |it| it.normal;
    let _: fn(MaterialMaps) -> Option<TextureMap> = |it| it.occlusion;
    let _: fn(MaterialMaps) -> Option<TextureMap> = |it| it.emissive;

    let _: fn(Measures) -> u64 = |it| it.nodes;
    let _: fn(Measures) -> u64 = |it| it.triangles;
    let _: fn(Measures) -> u64 = |it| it.segments;
    let _: fn(Measures) -> u64 = |it| it.points;
    let _: fn(Measures) -> f64 = |it| it.area;
    let _: fn(Measures) -> Option<DVec3> = |it| it.centroid;
    let _: fn(Measures) -> Bounds = |it| it.bounds;

    let _: fn(MeshEdge<'a>) -> [u32; 2] = |it| it.vertices;
    let _: fn(MeshEdge<'a>) -> &'a [EdgeSide] = |it| it.sides;
    let _: fn(MeshEdge<'a>) -> bool = |it| it.marked;

    let _: fn(MeshPart) -> MeshId = |it| it.mesh;
    let _: fn(MeshPart) -> Attributes = |it| it.attributes;

    let _: fn(MeshSource) -> Shape = |it| it.shape;
    let _: fn(MeshSource) -> Option<f64> = |it| it.tolerance;

    let _: fn(MorphTarget) -> Vec<Vec3> = |it| it.offsets;
    let _: fn(MorphTarget) -> Option<Vec<Vec3>> = |it| it.normals;

    let _: fn(MovieOptions) -> MovieFormat = |it| it.format;
    let _: fn(MovieOptions) -> Size = |it| it.size;
    let _: fn(MovieOptions) -> f64 = |it| it.fps;
    let _: fn(MovieOptions) -> u32 = |it| it.frames;
    let _: fn(MovieOptions) -> Option<Palette> = |it| it.palette;

    let _: fn(Node) -> Transform = |it| it.transform;
    let _: fn(Node) -> Option<Joint> = |it| it.joint;
    let _: fn(Node) -> Option<String> = |it| it.name;
    let _: fn(Node) -> Option<Geometry> = |it| it.geometry;
    let _: fn(Node) -> Option<Camera> = |it| it.camera;
    let _: fn(Node) -> Option<Layers> = |it| it.sees;
    let _: fn(Node) -> Option<Light> = |it| it.light;
    let _: fn(Node) -> Option<Aim> = |it| it.aim;
    let _: fn(Node) -> Option<Ik> = |it| it.ik;
    let _: fn(Node) -> Option<Billboard> = |it| it.billboard;
    let _: fn(Node) -> Option<ChildChoice> = |it| it.choice;
    let _: fn(Node) -> Option<Deformation> = |it| it.deformation;
    let _: fn(Node) -> Attributes = |it| it.attributes;
    let _: fn(Node) -> Option<Attributes> = |it| it.overrides;
    let _: fn(Node) -> bool = |it| it.protect;

    let _: fn(Obliquity) -> f64 = |it| it.angle;
    let _: fn(Obliquity) -> f64 = |it| it.ratio;

    let _: fn(Occurrence) -> Vec<NodeId> = |it| it.via;
    let _: fn(Occurrence) -> NodeId = |it| it.node;

    let _: fn(OutputFile) -> PathBuf = |it| it.path;
    let _: fn(OutputFile) -> Vec<u8> = |it| it.bytes;

    let _: fn(Pen) -> Option<Color> = |it| it.color;
    let _: fn(Pen) -> Option<f32> = |it| it.width;
    let _: fn(Pen) -> Option<Dash> = |it| it.dash;

    let _: fn(Pens) -> Pen = |it| it.boundary;
    let _: fn(Pens) -> Pen = |it| it.silhouette;
    let _: fn(Pens) -> Pen = |it| it.crease;
    let _: fn(Pens) -> Pen = |it| it.marked;
    let _: fn(Pens) -> Pen = |it| it.material;
    let _: fn(Pens) -> Pen = |it| it.facet;
    let _: fn(Pens) -> Pen = |it| it.intersection;
    let _: fn(Pens) -> Pen = |it| it.curve;
    let _: fn(Pens) -> Pen = |it| it.hidden;
    let _: fn(Pens) -> Pen = |it| it.hatch;
    let _: fn(Pens) -> Option<f64> = |it| it.hatch_angle;
    let _: fn(Pens) -> Option<f64> = |it| it.hatch_spacing;

    let _: fn(Piece<'a>) -> MeshId = |it| it.mesh_id;
    let _: fn(Piece<'a>) -> &'a Mesh = |it| it.mesh;
    let _: fn(Piece<'a>) -> Look<'a> = |it| it.look;

    let _: fn(PixelChannels) -> bool = |it| it.depth;
    let _: fn(PixelChannels) -> bool = |it| it.normals;
    let _: fn(PixelChannels) -> bool = |it| it.ids;

    let _: fn(PixelRect) -> u32 = |it| it.left;
    let _: fn(PixelRect) -> u32 = |it| it.top;
    let _: fn(PixelRect) -> Size = |it| it.size;

    let _: fn(PlacedLight) -> Light = |it| it.light;
    let _: fn(PlacedLight) -> DVec3 = |it| it.position;
    let _: fn(PlacedLight) -> DVec3 = |it| it.direction;
    let _: fn(PlacedLight) -> bool = |it| it.casts_shadows;

    let _: fn(Playback) -> Option<usize> = |it| it.animation;
    let _: fn(Playback) -> f64 = |it| it.start;
    let _: fn(Playback) -> f64 = |it| it.fps;
    let _: fn(Playback) -> Repeat = |it| it.repeat;
    let _: fn(Playback) -> Vec<JointSetting> = |it| it.joints;
    let _: fn(Playback) -> Option<Turntable> = |it| it.turntable;

    let _: fn(Player) -> f64 = |it| it.speed;
    let _: fn(Player) -> bool = |it| it.paused;

    let _: fn(Projected) -> DVec2 = |it| it.position;
    let _: fn(Projected) -> f64 = |it| it.depth;

    let _: fn(Ray) -> DVec3 = |it| it.origin;
    let _: fn(Ray) -> DVec3 = |it| it.direction;

    let _: fn(Rect) -> DVec2 = |it| it.min;
    let _: fn(Rect) -> DVec2 = |it| it.max;

    let _: fn(RefusedTransform) -> usize = |it| it.index;
    let _: fn(RefusedTransform) -> InvalidValue = |it| it.cause;

    let _: fn(RenderOptions) -> Size = |it| it.size;
    let _: fn(RenderOptions) -> Option<CameraChoice> = |it| it.camera;
    let _: fn(RenderOptions) -> Option<Layers> = |it| it.layers;
    let _: fn(RenderOptions) -> Culling = |it| it.culling;
    let _: fn(RenderOptions) -> Option<Progress> = |it| it.progress;

    let _: fn(Sampler) -> Wrap = |it| it.wrap_u;
    let _: fn(Sampler) -> Wrap = |it| it.wrap_v;
    let _: fn(Sampler) -> Filter = |it| it.magnify;
    let _: fn(Sampler) -> Filter = |it| it.minify;
    let _: fn(Sampler) -> Option<Filter> = |it| it.mipmap;

    let _: fn(SaveError) -> PathBuf = |it| it.path;
    let _: fn(SaveError) -> io::Error = |it| it.cause;

    let _: fn(Scene) -> Settings = |it| it.settings;

    let _: fn(ScreenVertex) -> DVec2 = |it| it.position;
    let _: fn(ScreenVertex) -> f64 = |it| it.depth;
    let _: fn(ScreenVertex) -> Vec3 = |it| it.normal;
    let _: fn(ScreenVertex) -> Vec2 = |it| it.uv;
    let _: fn(ScreenVertex) -> Vec4 = |it| it.color;

    let _: fn(Section) -> Vec<Plane> = |it| it.planes;
    let _: fn(Section) -> SectionKind = |it| it.kind;

    let _: fn(SectionCap) -> usize = |it| it.plane;
    let _: fn(SectionCap) -> Mesh = |it| it.mesh;

    let _: fn(SectionCut) -> Mesh = |it| it.remains;
    let _: fn(SectionCut) -> Vec<SectionCap> = |it| it.caps;
    let _: fn(SectionCut) -> bool = |it| it.is_uncapped;

    let _: fn(Settings) -> Color = |it| it.background;
    let _: fn(Settings) -> Up = |it| it.up;
    let _: fn(Settings) -> f32 = |it| it.exposure;
    let _: fn(Settings) -> ToneMap = |it| it.tone_map;
    let _: fn(Settings) -> bool = |it| it.shadows;
    let _: fn(Settings) -> bool = |it| it.ambient_occlusion;
    let _: fn(Settings) -> CameraChoice = |it| it.camera;
    let _: fn(Settings) -> Vec<Viewport> = |it| it.viewports;
    let _: fn(Settings) -> Option<Paper> = |it| it.paper;
    let _: fn(Settings) -> LengthUnit = |it| it.units;
    let _: fn(Settings) -> Option<DrawingScale> = |it| it.scale;
    let _: fn(Settings) -> Vec<String> = |it| it.title_block;
    let _: fn(Settings) -> Limits = |it| it.limits;

    let _: fn(Shear) -> f64 = |it| it.xy;
    let _: fn(Shear) -> f64 = |it| it.xz;
    let _: fn(Shear) -> f64 = |it| it.yx;
    let _: fn(Shear) -> f64 = |it| it.yz;
    let _: fn(Shear) -> f64 = |it| it.zx;
    let _: fn(Shear) -> f64 = |it| it.zy;

    let _: fn(SheetOptions) -> BackendChoice = |it| it.backend;
    let _: fn(SheetOptions) -> LineOptions = |it| it.lines;
    let _: fn(SheetOptions) -> ZBufferOptions = |it| it.zbuffer;

    let _: fn(Shortfall) -> f64 = |it| it.distance;
    let _: fn(Shortfall) -> f64 = |it| it.angle;
    let _: fn(Shortfall) -> bool = |it| it.is_met;

    let _: fn(Shot) -> Projector = |it| it.projector;
    let _: fn(Shot) -> Option<Occurrence> = |it| it.camera;
    let _: fn(Shot) -> Viewport = |it| it.viewport;
    let _: fn(Shot) -> Option<Layers> = |it| it.layers;

    let _: fn(Size) -> u32 = |it| it.width;
    let _: fn(Size) -> u32 = |it| it.height;

    let _: fn(Stats) -> Counts = |it| it.traverse;
    let _: fn(Stats) -> Counts = |it| it.edges;
    let _: fn(Stats) -> Counts = |it| it.clip;
    let _: fn(Stats) -> Counts = |it| it.occlude;
    let _: fn(Stats) -> Counts = |it| it.raster;
    let _: fn(Stats) -> Counts = |it| it.shade;

    let _: fn(Stroke) -> Vec<DVec2> = |it| it.points;
    let _: fn(Stroke) -> StrokeInk = |it| it.ink;
    let _: fn(Stroke) -> StrokeLayer = |it| it.layer;
    let _: fn(Stroke) -> Option<u64> = |it| it.occurrence_index;

    let _: fn(StrokeInk) -> Color = |it| it.color;
    let _: fn(StrokeInk) -> f32 = |it| it.width;
    let _: fn(StrokeInk) -> Dash = |it| it.dash;

    let _: fn(Suggestion) -> Option<String> = |it| it.nearest;
    let _: fn(Suggestion) -> Vec<String> = |it| it.choices;
    let _: fn(Suggestion) -> usize = |it| it.unlisted;

    let _: fn(Tangents<f64>) -> f64 = |it| it.arriving;
    let _: fn(Tangents<f64>) -> f64 = |it| it.leaving;

    let _: fn(Tessellation) -> Option<f64> = |it| it.tolerance;
    let _: fn(Tessellation) -> u64 = |it| it.max_triangles;

    let _: fn(TextureMap) -> Arc<Texture> = |it| it.texture;
    let _: fn(TextureMap) -> Sampler = |it| it.sampler;
    let _: fn(TextureMap) -> UvSet = |it| it.uv_set;
    let _: fn(TextureMap) -> Affine2 = |it| it.transform;

    let _: fn(Track) -> NodeId = |it| it.node;
    let _: fn(Track) -> Channel = |it| it.channel;
    let _: fn(Track) -> Vec<Clock> = |it| it.clocks;

    let _: fn(Trs) -> DVec3 = |it| it.translation;
    let _: fn(Trs) -> DQuat = |it| it.rotation;
    let _: fn(Trs) -> DVec3 = |it| it.scale;

    let _: fn(Turntable) -> Option<f64> = |it| it.seconds;

    let _: fn(View) -> DVec3 = |it| it.vrp;
    let _: fn(View) -> DVec3 = |it| it.vpn;
    let _: fn(View) -> ViewUp = |it| it.vup;
    let _: fn(View) -> DVec3 = |it| it.prp;
    let _: fn(View) -> Rect = |it| it.window;
    let _: fn(View) -> Option<f64> = |it| it.front;
    let _: fn(View) -> Option<f64> = |it| it.back;
    let _: fn(View) -> Projection = |it| it.projection;

    let _: fn(ViewVolume) -> DAffine3 = |it| it.world_from_eye;
    let _: fn(ViewVolume) -> Rect = |it| it.window;
    let _: fn(ViewVolume) -> Sightlines = |it| it.sightlines;
    let _: fn(ViewVolume) -> DepthLimits = |it| it.depth;

    let _: fn(Viewport) -> CameraChoice = |it| it.camera;
    let _: fn(Viewport) -> Rect = |it| it.area;
    let _: fn(Viewport) -> ViewportFit = |it| it.fit;
    let _: fn(Viewport) -> RangeInclusive<f64> = |it| it.depth_range;
    let _: fn(Viewport) -> Option<Color> = |it| it.background;
    let _: fn(Viewport) -> Option<DrawingScale> = |it| it.scale;
    let _: fn(Viewport) -> Option<Anchor> = |it| it.focus;
    let _: fn(Viewport) -> Attributes = |it| it.attributes;
    let _: fn(Viewport) -> Attributes = |it| it.overrides;
    let _: fn(Viewport) -> Option<BackendChoice> = |it| it.backend;
    let _: fn(Viewport) -> ViewportOutline = |it| it.outline;
    let _: fn(Viewport) -> bool = |it| it.border;
    let _: fn(Viewport) -> Option<String> = |it| it.caption;
    let _: fn(Viewport) -> Vec<DimensionSide> = |it| it.dimensions;
    let _: fn(Viewport) -> Vec<Callout> = |it| it.callouts;

    let _: fn(Voxel) -> u32 = |it| it.depth;
    let _: fn(Voxel) -> UVec3 = |it| it.index;

    let _: fn(WorldWindow) -> Rect = |it| it.rect;
    let _: fn(WorldWindow) -> f64 = |it| it.angle;

    let _: fn(ZBufferOptions) -> Samples = |it| it.samples;
    let _: fn(ZBufferOptions) -> PixelChannels = |it| it.channels;
    let _: fn(ZBufferOptions) -> bool = |it| it.show_edges;
    let _: fn(ZBufferOptions) -> EdgeOptions = |it| it.edges;
    let _: fn(ZBufferOptions) -> SimdLevel = |it| it.simd;
}
