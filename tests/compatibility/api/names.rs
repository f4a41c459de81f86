//! Every name of the first release is still where it was.

#![allow(unused_imports, reason = "that they resolve is the test")]

use hither::{
    Aim, AlphaMode, Anchor, Animatable, Animation, Attributes, Backend, BackendChoice,
    BackendError, Batch, Billboard, Bone, Bounds, Callout, Camera, CameraChoice, CameraContext,
    Canvas, Census, ChangedIds, Changes, Channel, ChildChoice, Clip, ClipId, Clock, Color,
    Containment, Counts, Coupling, Culling, Dash, Decomposition, DefId, Deformation, DepthCue,
    DepthLimits, DetailLevels, Diagnostic, DimensionSide, Draw, DrawList, Drawing, DrawingFill,
    DrawingPanel, DrawingScale, DrawingText, Easing, EdgeCheck, EdgeKind, EdgeOptions, EdgeSide,
    Error, Excerpt, Exploded, Explosion, Export, Faces, Filter, Framable, Frame, Framebuffer,
    Framing, Geometry, GltfOptions, GroupLabel, HiddenLines, Hit, Ik, IkGoal, IkMatch, Influences,
    Interpolation, Intrinsics, InvalidValue, Joint, JointKind, JointLimits, JointSetting,
    JointValue, KeepTransform, Keyframe, Keyframes, Label, Labels, Layers, LengthUnit, Light,
    LightKind, Limit, LimitExceeded, Limits, LineArt, LineOptions, Loaded, Loader, Look, Material,
    MaterialMaps, Measures, Mesh, MeshBuilder, MeshEdge, MeshError, MeshId, MeshIdentity, MeshPart,
    MeshSource, MorphTarget, Movie, MovieFormat, MovieOptions, Node, NodeData, NodeId, NodeRef,
    Normals, Obliquity, Observer, Occurrence, Optic, OutputFile, Palette, Paper, ParseColorError,
    Pen, Pens, Picker, Picture, Piece, PixelBackend, PixelChannels, PixelData, PixelFormat,
    PixelRect, Place, PlacedLight, Plane, Playback, Player, Primitive, PrimitiveClipper, Progress,
    Projected, Projection, ProjectionAngle, Projector, Ray, Rect, RefusedTransform, RenderError,
    RenderOptions, RenderWarning, Renderer, Repeat, Sampler, Samples, Save, SaveError, Scene,
    SceneError, ScreenVertex, Section, SectionCap, SectionCut, SectionKind, Sequence, Settings,
    Shading, Shape, Shear, Sheet, SheetOptions, Shortfall, Shot, Sightlines, SimdLevel, Size,
    Smoothing, Sources, Stats, Stroke, StrokeInk, StrokeLayer, StyleId, Suggestion, Switch,
    Tangents, Task, Tessellation, TextAlign, Texture, TextureId, TextureMap, ToneMap, Topology,
    Track, Transform, Trs, Turning, Turntable, Up, UvSet, View, ViewUp, ViewVolume, Viewport,
    ViewportFit, ViewportOutline, Visit, Watcher, WorldWindow, Wrap, ZBuffer, ZBufferOnto,
    ZBufferOptions, clip, clip2d, draw, export, film, glam, image, lay_out_views, load,
    overlap_frames, render, roll_pitch_yaw, shape, viewport_from_window_3d,
};

mod in_modules {
    use hither::clip::{ClipVertex, ClipVolume, Interpolate, Planes, PolygonClipper};
    use hither::clip2d::{
        Arc, Bezier, ClipWindow, ClippedGlyph, ConvexPolygon, Ellipse, FillRule, Glyph,
        MAX_COORDINATE, Piece, Polyline, RESOLUTION, Region, Side, TextClipping, cohen_sutherland,
        cyrus_beck, liang_barsky, sutherland_hodgman, weiler_atherton,
    };
    use hither::shape::{Blob, Curve, Surface, Voxel, curve_from_fn, surface_from_fn};
}
