//! The parts of glTF's JSON that are read, with the specification's defaults. Nothing here has
//! been checked against anything else.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::OnceLock;

use serde::Deserialize;

use crate::fault::Fault;

/// An index, count or code. JSON has one kind of number, so it may be spelt `3.0` or `3e0`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Whole(pub usize);

impl Whole {
    /// The item that this is the index of, in the list called `name`.
    pub(super) fn of<'a, T>(self, list: &'a [T], name: &str) -> Result<&'a T, Fault> {
        let count = list.len();
        let missing = || Fault::new(format_args!("there is no {name}[{self}]: there are {count}"));
        list.get(self.0).ok_or_else(missing)
    }
}

impl TryFrom<f64> for Whole {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let whole = Some(Self(number as usize)).filter(|whole| whole.0 as f64 == number);
        whole.ok_or_else(|| format!("expected a whole number from 0 up, but found {number}"))
    }
}

impl fmt::Display for Whole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Declares JSON objects. A field is required unless it is given a default.
macro_rules! objects {
    ($($(#[$meta:meta])* $name:ident { $($(#[$each:meta])* $field:ident: $type:ty,)* })*) => {$(
        #[derive(Deserialize)]
        #[serde(rename_all = "camelCase")]
        $(#[$meta])*
        pub(super) struct $name { $($(#[$each])* pub $field: $type,)* }
    )*};
}

/// For each semantic, such as `POSITION`, its accessor.
pub(super) type Semantics = BTreeMap<String, Whole>;

objects! {
    /// What must be understood before the rest is looked at.
    #[serde(expecting = "a glTF object")]
    Preamble {
        asset: Asset,
    }
    Asset {
        version: String,
    }

    #[derive(Default)]
    #[serde(default, expecting = "a glTF object")]
    Root {
        asset: Option<Asset>,
        extensions_used: Vec<String>,
        extensions_required: Vec<String>,
        scene: Option<Whole>,
        scenes: Vec<Scene>,
        nodes: Vec<Node>,
        meshes: Vec<Mesh>,
        skins: Vec<Skin>,
        cameras: Vec<Camera>,
        materials: Vec<Material>,
        textures: Vec<Texture>,
        samplers: Vec<Sampler>,
        images: Vec<Image>,
        animations: Vec<Animation>,
        accessors: Vec<Accessor>,
        buffer_views: Vec<View>,
        buffers: Vec<Buffer>,
        extensions: RootExtensions,
    }
    #[derive(Default)]
    RootExtensions {
        #[serde(rename = "KHR_lights_punctual")]
        lights: Option<Lights>,
    }

    Scene {
        name: Option<String>,
        #[serde(default)]
        nodes: Vec<Whole>,
    }
    #[derive(Default)]
    #[serde(default)]
    Node {
        name: Option<String>,
        children: Vec<Whole>,
        matrix: Option<Box<[f64; 16]>>,
        translation: [f64; 3],
        rotation: Option<[f64; 4]>,
        scale: Option<[f64; 3]>,
        mesh: Option<Whole>,
        skin: Option<Whole>,
        weights: Option<Vec<f64>>,
        camera: Option<Whole>,
        extensions: NodeExtensions,
    }
    #[derive(Default)]
    NodeExtensions {
        #[serde(rename = "KHR_lights_punctual")]
        light: Option<NodeLight>,
        #[serde(rename = "EXT_mesh_gpu_instancing")]
        instancing: Option<Instancing>,
        #[serde(rename = "KHR_node_visibility")]
        visibility: Option<Visibility>,
    }
    NodeLight {
        light: Whole,
    }
    Instancing {
        attributes: Semantics,
    }
    Visibility {
        visible: Option<bool>,
    }
    Skin {
        joints: Vec<Whole>,
        inverse_bind_matrices: Option<Whole>,
    }

    Camera {
        name: Option<String>,
        perspective: Option<Perspective>,
        orthographic: Option<Orthographic>,
    }
    Perspective {
        yfov: f64,
        znear: Option<f64>,
        zfar: Option<f64>,
    }
    Orthographic {
        ymag: f64,
        znear: Option<f64>,
        zfar: Option<f64>,
    }
    Lights {
        #[serde(default)]
        lights: Vec<Light>,
    }
    Light {
        name: Option<String>,
        r#type: String,
        color: Option<[f32; 3]>,
        intensity: Option<f32>,
        range: Option<f64>,
        #[serde(default)]
        spot: Spot,
    }
    #[derive(Default)]
    Spot {
        inner_cone_angle: Option<f64>,
        outer_cone_angle: Option<f64>,
    }

    Mesh {
        name: Option<String>,
        #[serde(default)]
        primitives: Vec<Primitive>,
        #[serde(skip)]
        counted_targets: OnceLock<usize>,
        #[serde(default)]
        weights: Vec<f64>,
    }
    #[derive(Default)]
    #[serde(default)]
    Primitive {
        attributes: Semantics,
        indices: Option<Whole>,
        mode: Option<Whole>,
        material: Option<Whole>,
        targets: Vec<Semantics>,
        extensions: PrimitiveExtensions,
    }
    #[derive(Default, PartialEq, Eq, Hash)]
    PrimitiveExtensions {
        #[serde(rename = "KHR_draco_mesh_compression")]
        draco: Option<Draco>,
        #[serde(rename = "HITHER_mesh_tables")]
        tables: Option<Tables>,
    }
    #[derive(PartialEq, Eq, Hash)]
    Draco {
        buffer_view: Whole,
        attributes: Semantics,
    }
    /// What Hither's meshes have and glTF's lack. Each is a view of 32-bit numbers.
    #[derive(PartialEq, Eq, Hash)]
    Tables {
        /// The number of triangles in each face.
        face_sizes: Option<Whole>,
        marked_edges: Option<Whole>,
        /// In place of `NORMAL`, which must be of unit length.
        normals: Option<Whole>,
        /// In place of `COLOR_0`, which must be from 0 to 1.
        colors: Option<Whole>,
    }

    #[derive(Default)]
    #[serde(default)]
    Material {
        pbr_metallic_roughness: Pbr,
        normal_texture: Option<TextureInfo>,
        occlusion_texture: Option<TextureInfo>,
        emissive_texture: Option<TextureInfo>,
        emissive_factor: [f32; 3],
        alpha_mode: Option<String>,
        alpha_cutoff: Option<f32>,
        double_sided: bool,
        extensions: MaterialExtensions,
    }
    #[derive(Default)]
    Pbr {
        base_color_factor: Option<[f32; 4]>,
        base_color_texture: Option<TextureInfo>,
        metallic_factor: Option<f32>,
        roughness_factor: Option<f32>,
        metallic_roughness_texture: Option<TextureInfo>,
    }
    #[derive(Default)]
    MaterialExtensions {
        #[serde(rename = "KHR_materials_unlit")]
        unlit: Option<serde::de::IgnoredAny>,
        #[serde(rename = "KHR_materials_emissive_strength")]
        emissive: Option<EmissiveStrength>,
        #[serde(rename = "KHR_materials_pbrSpecularGlossiness")]
        specular_glossiness: Option<Box<SpecularGlossiness>>,
    }
    SpecularGlossiness {
        diffuse_factor: Option<[f32; 4]>,
        diffuse_texture: Option<TextureInfo>,
        specular_factor: Option<[f32; 3]>,
        glossiness_factor: Option<f32>,
        specular_glossiness_texture: Option<serde::de::IgnoredAny>,
    }
    EmissiveStrength {
        emissive_strength: Option<f32>,
    }
    TextureInfo {
        index: Whole,
        #[serde(default)]
        tex_coord: Whole,
        scale: Option<f32>,
        strength: Option<f32>,
        #[serde(default)]
        extensions: TextureInfoExtensions,
    }
    #[derive(Default)]
    TextureInfoExtensions {
        #[serde(rename = "KHR_texture_transform", default)]
        transform: TextureTransform,
    }
    #[derive(Default)]
    #[serde(default)]
    TextureTransform {
        offset: [f32; 2],
        rotation: f32,
        scale: Option<[f32; 2]>,
        tex_coord: Option<Whole>,
    }
    Texture {
        source: Option<Whole>,
        sampler: Option<Whole>,
        #[serde(default)]
        extensions: TextureExtensions,
    }
    #[derive(Default)]
    TextureExtensions {
        #[serde(rename = "EXT_texture_webp")]
        webp: Option<TextureSource>,
    }
    TextureSource {
        source: Whole,
    }
    #[derive(Default)]
    #[serde(default)]
    Sampler {
        mag_filter: Whole,
        min_filter: Whole,
        wrap_s: Whole,
        wrap_t: Whole,
    }
    Image {
        uri: Option<String>,
        buffer_view: Option<Whole>,
    }

    #[derive(Default)]
    #[serde(default)]
    Animation {
        name: Option<String>,
        channels: Vec<Channel>,
        samplers: Vec<Curve>,
    }
    Channel {
        sampler: Whole,
        target: Target,
    }
    Target {
        node: Option<Whole>,
        path: String,
        #[serde(default)]
        extensions: TargetExtensions,
    }
    #[derive(Default)]
    TargetExtensions {
        #[serde(rename = "KHR_animation_pointer")]
        pointer: Option<Pointer>,
    }
    Pointer {
        pointer: String,
    }
    Curve {
        input: Whole,
        output: Whole,
        interpolation: Option<String>,
    }

    Accessor {
        buffer_view: Option<Whole>,
        #[serde(default)]
        byte_offset: Whole,
        component_type: Whole,
        #[serde(default)]
        normalized: bool,
        count: Whole,
        r#type: String,
        sparse: Option<Box<Sparse>>,
    }
    Sparse {
        count: Whole,
        indices: SparsePart,
        values: SparsePart,
    }
    SparsePart {
        buffer_view: Whole,
        #[serde(default)]
        byte_offset: Whole,
        #[serde(default)]
        component_type: Whole,
    }
    View {
        buffer: Whole,
        #[serde(default)]
        byte_offset: Whole,
        byte_length: Whole,
        #[serde(default)]
        byte_stride: Whole,
        #[cfg(feature = "meshopt")]
        #[serde(default)]
        extensions: ViewExtensions,
    }
    #[cfg(feature = "meshopt")]
    #[derive(Default)]
    ViewExtensions {
        #[serde(rename = "EXT_meshopt_compression", alias = "KHR_meshopt_compression")]
        meshopt: Option<Box<Meshopt>>,
    }
    #[cfg(feature = "meshopt")]
    Meshopt {
        buffer: Whole,
        #[serde(default)]
        byte_offset: Whole,
        byte_length: Whole,
        byte_stride: Whole,
        count: Whole,
        mode: String,
        filter: Option<String>,
    }
    Buffer {
        uri: Option<String>,
        byte_length: Whole,
    }
}

impl Mesh {
    /// How many morph targets it has.
    pub(super) fn target_count(&self) -> usize {
        let counts = self.primitives.iter().map(|primitive| primitive.targets.len());
        *self.counted_targets.get_or_init(|| counts.max().unwrap_or(0))
    }
}
