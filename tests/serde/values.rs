//! Value types: their forms, their defaults, and what each refuses.

use std::collections::BTreeMap;
use std::fmt::Debug;

use hither::glam::{DVec2, DVec3, Vec3, dvec3};
use hither::shape::{Blob, Curve, Surface, Voxel};
use hither::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{assert_refused, round_trips, to_json};

/// `Debug` shows every bit of a float, and the sign of a zero.
#[track_caller]
fn assert_kept<T: Serialize + DeserializeOwned + Debug>(value: T) {
    for back in round_trips(&value) {
        assert_eq!(format!("{back:?}"), format!("{value:?}"));
    }
}

#[track_caller]
fn assert_reads<T: DeserializeOwned + Debug + PartialEq>(json: &str, expected: T) {
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), expected);
}

#[test]
fn floats_come_back_with_the_same_bits() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut any = || (random.f64() - 0.5) * libm::exp2(random.i32(-60..60).into());
        let (point, normal) = (dvec3(any(), any(), -0.0), dvec3(any(), any(), any()));
        assert_kept(Plane::through(point, normal).unwrap());
        assert_kept(Bounds::new(point, normal));
        assert_kept(Transform::rotation(roll_pitch_yaw(any(), any(), any())).about(point));
        assert_kept(Transform::scaling(normal).then(Transform::translation(point)));
        assert_kept(DrawingScale::new(any().abs(), any().abs()).unwrap());
        assert_kept(Paper::new(1.0 + random.f64() * 1e3, 1.0 + random.f64()).unwrap());
        assert_kept(Color::srgb(random.f32(), random.f32(), random.f32()));
    }
}

#[test]
fn infinities_survive_json() {
    assert_kept(Bounds::EMPTY);
    assert_kept(Bounds::EVERYTHING);
    assert_kept(Scene::new().measure().unwrap());
    assert_kept(Joint::hinge(DVec3::X).limited(f64::NEG_INFINITY, 0.1));
    assert_kept(Camera::Perspective { fov: 1.0, depth: DepthLimits::between(0.1, f64::INFINITY) });
    assert_kept(View { back: Some(f64::NEG_INFINITY), ..View::default() });
}

#[test]
fn options_and_results_come_back() {
    let (scene, edges) = (Scene::new(), EdgeOptions::default().with_kinds([EdgeKind::All]));
    assert_kept(RenderOptions::new(3, 2).with_camera(Framing::CABINET).with_layers(["a", "b"]));
    assert_kept(LineOptions::default().with_edges(edges).with_hidden(HiddenLines::Dash));
    assert_kept(
        Playback::new(2).with_joint(scene.root(), 0.5).with_turntable(Turntable::default()),
    );
    assert_kept(Explosion::new(0.5).with_axis(DVec3::Y));
    assert_kept(Stats::default());
    for level in SimdLevel::available() {
        assert_kept(ZBufferOptions::default().with_simd(level).with_samples(Samples::Two));
    }
}

#[test]
fn a_simd_level_that_this_processor_lacks_becomes_its_best() {
    let foreign = if cfg!(target_arch = "x86_64") { r#""neon""# } else { r#""avx2""# };
    assert_reads(foreign, SimdLevel::default());
    assert_refused::<SimdLevel>(r#""mmx""#, "unknown variant `mmx`");
}

#[test]
fn a_handle_can_be_the_key_of_a_map() {
    assert_kept(BTreeMap::from([(Scene::new().root(), 1), (NodeId::default(), 2)]));
}

#[test]
fn a_falling_colour_keeps_its_negative_tangents() {
    let rate = Color { r: -1.0, g: -2.0, b: 0.0, a: 3.0 };
    let tangents = Interpolation::Cubic(vec![Tangents { arriving: rate, leaving: rate }; 2]);
    assert_kept(Keyframes::new([(0.0, Color::WHITE), (1.0, Color::BLACK)], tangents).unwrap());
}

/// One triangle: the little-endian `f32`s (0 0 0, 1 0 0, 0 1 0) and `u32`s (0 1 2).
const TRIANGLE: &str = r#""positions": "AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA",
    "triangles": "AAAAAAEAAAACAAAA""#;

#[test]
fn forms_are_as_documented_and_omitted_fields_have_defaults() {
    assert_eq!(to_json(&Paper::A4.portrait()), r#""A4-portrait""#);
    assert_eq!(to_json(&Dash::new(&[2.0, 1.0]).unwrap()), "[2.0,1.0]");
    assert_reads(r#""1:2""#, DrawingScale::new(1.0, 2.0).unwrap());
    assert_reads(r#"{"Trs": {"translation": [1, 2, 3]}}"#, Transform::translation([1.0, 2.0, 3.0]));
    assert_reads(r#"{"normal": [0, 2, 0], "offset": 6}"#, Plane::new(DVec3::Y, 3.0).unwrap());
    assert_reads(r#"{"r": 1, "g": 1, "b": 1}"#, Color::WHITE);
    assert_reads(r#"{"Perspective": {"fov": 1}}"#, Camera::perspective(1.0));
    assert_reads(r#"{"azimuth": 0, "elevation": 0}"#, Framing::FRONT);
    assert_reads(r#"{"kind": "Ambient", "intensity": 2}"#, Light::new(LightKind::Ambient, 2.0));
    let rail = r#"{"kind": "Slide", "axis": [1, 0, 0], "limits": {"min": 0, "max": "inf"}}"#;
    assert_reads(rail, Joint::slide(DVec3::X).limited(0.0, f64::INFINITY));
    assert_reads(r#"{"animation": 3}"#, Clip::new(3));
    assert_reads(r#"{"text": "A"}"#, Callout::new("A"));
    let whole = Viewport::new(CameraChoice::First, Rect::new(DVec2::ZERO, DVec2::ONE));
    assert_reads(r#"{"area": {"min": [0, 0], "max": [1, 1]}}"#, whole);
    assert_reads("{}", Node::group());
    assert_reads("{}", Material::DEFAULT);
    assert_reads("{}", Settings::default());
    let texel = Texture::new(Size::new(1, 1), vec![1, 2, 3, 4]).unwrap();
    assert_reads(r#"{"size": {"width": 1, "height": 1}, "rgba": "AQIDBA=="}"#, texel);
    let mut triangle = MeshBuilder::new(vec![Vec3::ZERO, Vec3::X, Vec3::Y]);
    assert_reads(&format!("{{{TRIANGLE}}}"), triangle.triangles(vec![[0, 1, 2]]).build().unwrap());
    let ball = ron::from_str::<Shape>("Sphere(radius: 2)").unwrap();
    assert_eq!(ball, Shape::Sphere { radius: 2.0 });
}

macro_rules! refusals {
    ($($type:ty: $json:expr => $cause:literal;)*) => {
        $(assert_refused::<$type>($json, $cause);)*
    };
}

#[test]
fn geometry_is_validated() {
    refusals! {
        Trs: r#"{"rotation": [0, 0, 0, 2]}"# => "invalid Trs: `rotation` must be of unit length";
        Trs: r#"{"rotate": [0, 0, 0, 1]}"# => "unknown field `rotate`";
        Size: r#"{"width": 1, "height": 1, "depth": 1}"# => "unknown field `depth`";
        Bounds: r#"{"min": [0, 0, "nan"], "max": [1, 1, 1]}"# => "expected a number";
        Plane: r#"{"normal": [0, 0, 0], "offset": 1}"# => "`normal` must not be zero";
        Paper: r#""0x5""# => "`paper` must be from 1 mm";
        DrawingScale: r#""1:0""# => "`scale` must be a ratio";
        Camera: r#"{"Perspective": {"fov": 4}}"# => "`fov` must be between";
        DepthLimits: r#"{"near": 2, "far": 1}"# => "`far` must be beyond `near`";
        Framing: r#"{"azimuth": 0, "elevation": 0, "margin": 0.5}"# => "`margin`";
        Obliquity: r#"{"angle": 0, "ratio": -1}"# => "`ratio` must not be negative";
        Intrinsics: r#"{"fx": 0, "fy": 1}"# => "`fx` must be above 0";
        View: r#"{"vpn": [0, 0, 0]}"# => "`vpn` must not be zero";
    }
}

#[test]
fn shapes_and_meshes_are_validated() {
    let mesh = |more: &str| format!("{{{TRIANGLE}, {more}}}");
    let planes = vec![r#"{"normal": [1, 0, 0], "offset": 0}"#; Section::MOST_PLANES + 1].join(",");
    refusals! {
        Shape: r#"{"Sphere": {"radius": -1}}"# => "`radius` must be above 0";
        Shape: r#"{"Torus": {"major_radius": 1, "minor_radius": 2}}"# => "`minor_radius`";
        Curve: r#"{"BSpline": {"points": [[0, 0, 0], [1, 0, 0]], "degree": 2}}"# => "`degree`";
        Surface: r#"{"Bezier": {"points": [[[0, 0, 0]], []]}}"# => "`points` must have 1 in each row";
        Blob: r#"{"center": [0, 0, 0], "radius": 0}"# => "`radius`";
        Voxel: r#"{"depth": 1, "index": [2, 0, 0]}"# => "`index` must be below 2";
        Tessellation: r#"{"tolerance": 0}"# => "`tolerance`";
        Section: &format!(r#"{{"planes": [{planes}]}}"#) => "`planes` must number at most";
        Influences: r#"{"bones": [0, 0, 0, 0], "weights": [-1, 0, 0, 0]}"# => "`weights`";
        MorphTarget: r#"{"offsets": "AAAAAAAAAAAAAAAA", "normals": ""}"# => "`normals` must have one";
        Mesh: &mesh(r#""points": "AwAAAA==""#) => "`points` uses vertex 3";
        Mesh: &mesh(r#""points": "AwAA""#) => "whole entries";
        Mesh: &mesh(r#""points": "!""#) => "invalid base64";
        Mesh: &mesh(r#""face_starts": "AQAAAA==""#) => "`face_starts`";
        Mesh: &mesh(r#""face_starts": """#) => "`face_starts`";
        Mesh: &mesh(r#""crease_angle": 4"#) => "`crease_angle`";
        Mesh: r#"{"positions": "AADAfwAAAAAAAAAA"}"# => "must be finite";
    }
}

#[test]
fn looks_are_validated() {
    refusals! {
        Color: r#"{"r": -1, "g": 0, "b": 0}"# => "is not a colour";
        Light: r#"{"kind": "Ambient", "intensity": -1}"# => "`intensity`";
        LightKind: r#"{"Spot": {"inner": 1, "outer": 0.5}}"# => "`inner`";
        Shading: r#"{"MetallicRoughness": {"metallic": 2, "roughness": 0}}"# => "`metallic`";
        AlphaMode: r#"{"Mask": {"cutoff": -1}}"# => "`cutoff`";
        Material: r#"{"occlusion_strength": 2}"# => "`occlusion_strength`";
        Texture: r#"{"size": {"width": 2, "height": 1}, "rgba": "AQIDBA=="}"# => "needs four bytes";
        Attributes: r#"{"opacity": 2}"# => "`opacity` must be from 0 to 1";
        DepthCue: r#"{"near": 1, "far": 1}"# => "`far`";
        Dash: "[1]" => "`dash`";
        Pen: r#"{"width": -1}"# => "`width`";
        Pens: r#"{"hatch_spacing": 0}"# => "`hatch_spacing`";
        Viewport: r#"{"area": {"min": [0, 0], "max": [2, 1]}}"# => "`area`";
        Anchor: r#"{"radius": 0}"# => "`radius`";
        Callout: r#"{"text": "A", "size": 0}"# => "`size`";
        EdgeOptions: r#"{"crease": 4}"# => "`crease`";
    }
}

#[test]
fn motion_is_validated() {
    let key = |time: u8| format!(r#"{{"time": {time}, "value": 2}}"#);
    let clip = r#"{"id": 0, "clip": {"animation": 0}}"#;
    refusals! {
        NodeId: r#""1:00000002""# => "no scene gives";
        Node: r#"{"joint": {"kind": "Hinge", "axis": [0, 0, 0]}}"# => "`axis` must not be zero";
        JointValue: r#"{"Rotation": [0, 0, 0, 0]}"# => "`value`";
        JointLimits: r#"{"min": 1, "max": 0}"# => "`limits`";
        Aim: r#"{"target": {"node": "1:00000001"}, "axis": [0, 0, 0]}"# => "`axis`";
        IkGoal: r#"{"position": [0, 0, 0], "rotation": [0, 0, 0, 0]}"# => "`goal`";
        Billboard: r#"{"turning": "Eye", "up": [0, 0, 1]}"# => "`up`";
        DetailLevels: r#"{"pixels": [1, 2]}"# => "from large to small";
        MeshSource: r#"{"shape": {"Axes": {"length": 1}}, "tolerance": 0}"# => "`tolerance`";
        Explosion: r#"{"factor": -1}"# => "`factor`";
        Keyframes<f64>: &format!(r#"{{"keys": [{}, {}]}}"#, key(1), key(0)) => "in order of time";
        Channel: &format!(r#"{{"Opacity": {{"keys": [{}]}}}}"#, key(0)) => "`opacity`";
        Easing: r#"{"Bezier": [[2, 0], [1, 1]]}"# => "each x from 0 to 1";
        Clock: r#"{"period": -1}"# => "`period`";
        Clip: r#"{"animation": 0, "weight": -1}"# => "`weight`";
        Player: &format!(r#"{{"clips": [{clip}]}}"#) => "stay below `next_id`";
        Player: &format!(r#"{{"next_id": {}}}"#, u64::MAX) => "`next_id`";
        Turntable: r#"{"seconds": 0}"# => "`turntable`";
        Playback: r#"{"fps": 0}"# => "`fps`";
    }
}

/// JSON cannot even write these.
#[test]
fn numbers_that_are_not_finite_are_refused() {
    #[track_caller]
    fn check<T: DeserializeOwned + Debug>(ron: &str, field: &str) {
        let error = ron::from_str::<T>(ron).unwrap_err().to_string();
        assert!(error.contains(&format!("`{field}` must be finite")), "{error}");
    }
    let matrix = "(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, NaN)";
    check::<Transform>(&format!("Affine({matrix})"), "transform");
    check::<Bone>(&format!(r#"(node: "1:00000001", bone_from_mesh: {matrix})"#), "bone_from_mesh");
    check::<Shear>("(xy: inf)", "shear");
    check::<Coupling>(r#"(leader: "1:00000001", ratio: NaN)"#, "ratio");
    check::<Deformation>("(weights: [inf])", "weights");
    check::<Settings>("(exposure: NaN)", "exposure");
    let texture = r#"(size: (width: 1, height: 1), rgba: "AQIDBA==")"#;
    let map = format!("(texture: {texture}, transform: (1, 0, 0, 1, 0, inf))");
    check::<TextureMap>(&map, "transform");
}
