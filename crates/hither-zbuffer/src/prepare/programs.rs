//! Shading programs: what the shader needs of each material. Draws that differ only in colour share
//! one.

use std::ops::Index;

use fearless_simd::prelude::*;
use foldhash::HashMap;
use glam::Vec3;
use hither_mesh::UvSet;
use hither_render::internal::alpha::{AlphaRule, color_alpha};
use hither_render::{Draw, Frame};
use hither_scene::internal::{MapSlot, MaterialKey};
use hither_scene::{DepthCue, Shading};

use crate::lanes::{Floats, floats};
use crate::texture::{BoundMap, Content, TextureCache};

/// The rows that one attribute plane takes: its three coefficients.
pub(crate) const PLANE: usize = 3;

/// Where each attribute starts among a cluster's rows of coefficients. The normal's three planes
/// are first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    /// One plane: the divisor for perspective-correct interpolation.
    pub weight: Option<usize>,
    /// Two planes for each set.
    pub uvs: [Option<usize>; 2],
    /// Four planes.
    pub color: Option<usize>,
    /// Six constants: the directions of the normal map's u and v.
    pub tangents: Option<usize>,
    /// For offsetting shadow rays: three constants for the geometric normal, and one plane for the
    /// height.
    pub ray_offset: Option<usize>,
    pub rows: usize,
}

impl Layout {
    /// Whether there is nothing but the normal.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn is_normal_only(&self) -> bool {
        self.rows == 3 * PLANE
    }

    fn reserve(&mut self, wanted: bool, rows: usize) -> Option<usize> {
        wanted.then(|| {
            self.rows += rows;
            self.rows - rows
        })
    }
}

/// The metallic and roughness factors, each from 0 to 1.
#[derive(Clone, Copy)]
pub(crate) struct MetallicRoughness<S: Simd> {
    pub metallic: Floats<S>,
    pub roughness: Floats<S>,
}

/// Where a program's alpha comes from, and what it means.
#[derive(Clone, Debug)]
pub(crate) struct Alpha {
    pub rule: AlphaRule,
    /// The alpha channel of the base colour map, unless it is ignored or is 1 everywhere.
    pub map: Option<BoundMap>,
    /// Whether the alpha of the vertex colours is used.
    pub from_vertices: bool,
}

/// A material, specialised for the attributes that a mesh has, as a GPU's shader variant is.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub shading: Shading,
    pub emissive: Vec3,
    pub alpha: Alpha,
    /// By slot. A map that could not affect the picture is left out.
    maps: [Option<BoundMap>; MapSlot::COUNT],
    pub normal_scale: f32,
    pub occlusion_strength: f32,
    pub cue: Option<DepthCue>,
    pub layout: Layout,
}

impl Program {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn map(&self, slot: MapSlot) -> Option<&BoundMap> {
        self.maps[slot as usize].as_ref()
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn has_map(&self, slot: MapSlot) -> bool {
        self.maps[slot as usize].is_some()
    }

    /// The material's factors, before any map.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn metallic_roughness<S: Simd>(&self, simd: S) -> MetallicRoughness<S> {
        let (metallic, roughness) = match self.shading {
            Shading::MetallicRoughness { metallic, roughness } => (metallic, roughness),
            _ => (0.0, 1.0),
        };
        MetallicRoughness { metallic: floats(simd, metallic), roughness: floats(simd, roughness) }
    }

    /// Whether anything behind a draw with this program may show through it.
    pub(crate) fn is_translucent(&self, draw: &Draw) -> bool {
        let varies = self.alpha.map.is_some() || self.alpha.from_vertices;
        !self.alpha.rule.is_opaque((!varies).then(|| color_alpha(&draw.look)))
    }
}

/// Whether the map in a slot can affect a draw.
fn is_read(slot: MapSlot, shading: Shading, key: &Key) -> bool {
    match slot {
        MapSlot::BaseColor => !key.recolored,
        MapSlot::MetallicRoughness => matches!(shading, Shading::MetallicRoughness { .. }),
        MapSlot::Normal | MapSlot::Occlusion | MapSlot::Emissive => shading != Shading::Unlit,
    }
}

/// All that a program depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    material: MaterialKey,
    cue: usize,
    opacity_bits: u32,
    has_uvs: [bool; 2],
    has_colors: bool,
    has_alpha: bool,
    recolored: bool,
}

impl Key {
    #[inline]
    fn of(draw: &Draw) -> Self {
        let has_colors = draw.vertex_colors().is_some();
        Self {
            material: MaterialKey::of(draw.look.material()),
            cue: draw.look.depth_cue().map_or(0, |cue| std::ptr::from_ref(cue).addr()),
            opacity_bits: draw.look.opacity().to_bits(),
            has_uvs: [UvSet::First, UvSet::Second].map(|set| draw.mesh.uvs(set).is_some()),
            has_colors,
            has_alpha: has_colors && draw.mesh.has_alpha(),
            recolored: draw.look.is_recolored(),
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Programs {
    programs: Vec<Program>,
    by_key: HashMap<Key, u32>,
    /// The last lookup. Neighbours in the graph mostly share a material, so it saves a hash.
    latest: Option<(Key, u32)>,
    textures: TextureCache,
    shadows: bool,
}

impl Programs {
    pub(super) fn begin(&mut self, frame: &Frame) {
        self.programs.clear();
        self.by_key.clear();
        self.latest = None;
        self.textures.forget_dropped();
        self.shadows = frame.scene.settings.shadows;
    }

    /// The index of the program for a draw.
    #[inline]
    pub(crate) fn find(&mut self, draw: &Draw) -> u32 {
        let key = Key::of(draw);
        let known = self.latest.filter(|(latest, _)| *latest == key).map(|(_, index)| index);
        let index = known.or_else(|| self.by_key.get(&key).copied()).unwrap_or_else(|| {
            let program = self.compile(draw, key);
            self.programs.push(program);
            *self.by_key.entry(key).or_insert(self.programs.len() as u32 - 1)
        });
        self.latest = Some((key, index));
        index
    }

    fn compile(&mut self, draw: &Draw, key: Key) -> Program {
        let (material, rule) = (draw.look.material(), AlphaRule::of(&draw.look));
        let mut uses_uvs = [false; 2];
        let mut bind = |slot: MapSlot, wanted: bool, content| {
            let map = material.maps[slot].as_ref();
            let map = map.filter(|map| wanted && key.has_uvs[map.uv_set as usize])?;
            let bound = self.textures.bind(map, content)?;
            uses_uvs[map.uv_set as usize] = true;
            Some(bound)
        };
        let alpha = Alpha {
            rule,
            map: bind(MapSlot::BaseColor, rule.reads_alpha(), Content::Alpha),
            from_vertices: rule.reads_alpha() && key.has_alpha,
        };
        let mut maps = [const { None }; MapSlot::COUNT];
        for (map, slot) in maps.iter_mut().zip(MapSlot::ALL) {
            *map = bind(slot, is_read(slot, material.shading, &key), slot.color_space().into());
        }
        let mut program = Program {
            shading: material.shading,
            emissive: material.emissive.rgb(),
            alpha,
            maps,
            normal_scale: material.normal_scale,
            occlusion_strength: material.occlusion_strength,
            cue: draw.look.depth_cue().copied(),
            layout: Layout { rows: 3 * PLANE, ..Layout::default() },
        };

        let shadowed = self.shadows && material.shading != Shading::Unlit;
        let has_normal_map = program.has_map(MapSlot::Normal);
        let layout = &mut program.layout;
        layout.weight = layout.reserve(uses_uvs.contains(&true) || key.has_colors, PLANE);
        layout.uvs = uses_uvs.map(|used| layout.reserve(used, 2 * PLANE));
        layout.color = layout.reserve(key.has_colors, 4 * PLANE);
        layout.tangents = layout.reserve(has_normal_map, 6);
        layout.ray_offset = layout.reserve(shadowed, 3 + PLANE);
        program
    }
}

impl Index<u32> for Programs {
    type Output = Program;
    #[cfg_attr(optimized, inline(always))]
    fn index(&self, index: u32) -> &Program {
        &self.programs[index as usize]
    }
}
