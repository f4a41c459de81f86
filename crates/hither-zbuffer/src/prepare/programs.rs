//! Materials, reduced to what shading them takes. Draws that differ only in colour share one.

use std::ops::Index;

use fearless_simd::prelude::*;
use foldhash::HashMap;
use glam::Vec3;
use hither_mesh::UvSet;
use hither_render::{Draw, Frame};
use hither_scene::{AlphaMode, DepthCue, Material, Shading, TextureMap};

use crate::lanes::{Floats, clamped, floats};
use crate::texture::{BoundMap, Content, TextureCache};

/// The rows of a patch that each plane, of three coefficients, takes.
pub(crate) const PLANE: usize = 3;

/// Where each attribute starts among the rows of a patch. The normal's three planes are first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    /// One plane: the divisor that makes the others correct in perspective.
    pub weight: Option<usize>,
    /// Two planes for each set.
    pub uvs: [Option<usize>; 2],
    /// Four planes.
    pub color: Option<usize>,
    /// Six constants: the directions of the normal map's u and v.
    pub tangents: Option<usize>,
    /// Three constants, the face's normal, and one plane, from which the bulge follows.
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

/// glTF's two numbers, each from 0 to 1.
#[derive(Clone, Copy)]
pub(crate) struct MetallicRoughness<S: Simd> {
    pub metallic: Floats<S>,
    pub roughness: Floats<S>,
}

/// How alpha becomes coverage.
#[derive(Clone, Debug)]
pub(crate) struct AlphaRule {
    pub mode: AlphaMode,
    pub map: Option<BoundMap>,
    /// Whether vertex colours have alphas that count.
    pub from_vertices: bool,
    pub opacity: f32,
}

impl AlphaRule {
    /// The share of what is behind that a surface with the given alpha hides.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn coverage<S: Simd>(&self, alpha: Floats<S>) -> Floats<S> {
        let opacity = floats(alpha.simd, self.opacity);
        match self.mode {
            AlphaMode::Opaque => opacity,
            AlphaMode::Mask { cutoff } => {
                alpha.simd_ge(cutoff).select(opacity, floats(alpha.simd, 0.0))
            }
            _ => clamped(alpha, 0.0, 1.0) * opacity,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub shading: Shading,
    pub emissive: Vec3,
    pub alpha: AlphaRule,
    pub base_color_map: Option<BoundMap>,
    pub metallic_roughness_map: Option<BoundMap>,
    pub normal_map: Option<BoundMap>,
    pub occlusion_map: Option<BoundMap>,
    pub emissive_map: Option<BoundMap>,
    pub normal_scale: f32,
    pub occlusion_strength: f32,
    pub cue: Option<DepthCue>,
    pub layout: Layout,
}

impl Program {
    /// How metallic and how rough it is, before any map.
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
        let alpha = draw.look.color().map_or(1.0, |color| color.a);
        let AlphaRule { mode, map, from_vertices, opacity } = &self.alpha;
        let varies = map.is_some() || *from_vertices;
        *opacity < 1.0
            || match mode {
                AlphaMode::Opaque => false,
                AlphaMode::Mask { cutoff } => varies || alpha < *cutoff,
                _ => varies || alpha < 1.0,
            }
    }
}

/// How a material is known within a frame. Models often have many that differ only in name or
/// colour, and surfaces that share a program are shaded together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum MaterialKey {
    /// A physical one with no maps and no mask, by the bits of its metallic, its roughness, and
    /// what it emits.
    Plain {
        bits: [u32; 5],
        blends: bool,
    },
    Address(usize),
}

impl MaterialKey {
    #[inline]
    fn of(material: &Material) -> Self {
        let Material { shading, alpha, emissive, maps, .. } = material;
        match *shading {
            Shading::MetallicRoughness { metallic, roughness }
                if matches!(alpha, AlphaMode::Opaque | AlphaMode::Blend)
                    && maps.slots().iter().all(Option::is_none) =>
            {
                let numbers = [metallic, roughness, emissive.r, emissive.g, emissive.b];
                Self::Plain { bits: numbers.map(f32::to_bits), blends: *alpha == AlphaMode::Blend }
            }
            _ => Self::Address(std::ptr::from_ref(material).addr()),
        }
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
    /// Neighbours in the graph mostly share a material, and this spares them the hash.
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
        let material: &Material = draw.look.material();
        let (maps, lit) = (&material.maps, material.shading != Shading::Unlit);
        let mut uses_uvs = [false; 2];
        let mut bind = |map: &Option<TextureMap>, wanted: bool, content| {
            let map = map.as_ref().filter(|map| wanted && key.has_uvs[map.uv_set as usize])?;
            let bound = self.textures.bind(map, content)?;
            uses_uvs[map.uv_set as usize] = true;
            Some(bound)
        };
        let has_alpha = material.alpha != AlphaMode::Opaque;
        let is_physical = matches!(material.shading, Shading::MetallicRoughness { .. });
        let mut program = Program {
            shading: material.shading,
            emissive: material.emissive.rgb(),
            alpha: AlphaRule {
                mode: material.alpha,
                map: bind(&maps.base_color, has_alpha, Content::Alpha),
                from_vertices: has_alpha && key.has_alpha,
                opacity: draw.look.opacity(),
            },
            base_color_map: bind(&maps.base_color, !key.recolored, Content::Color),
            metallic_roughness_map: bind(&maps.metallic_roughness, is_physical, Content::Data),
            normal_map: bind(&maps.normal, lit, Content::Data),
            occlusion_map: bind(&maps.occlusion, lit, Content::Data),
            emissive_map: bind(&maps.emissive, lit, Content::Color),
            normal_scale: material.normal_scale,
            occlusion_strength: material.occlusion_strength,
            cue: draw.look.depth_cue().copied(),
            layout: Layout { rows: 3 * PLANE, ..Layout::default() },
        };

        let (layout, shadowed) = (&mut program.layout, lit && self.shadows);
        layout.weight = layout.reserve(uses_uvs.contains(&true) || key.has_colors, PLANE);
        layout.uvs = uses_uvs.map(|used| layout.reserve(used, 2 * PLANE));
        layout.color = layout.reserve(key.has_colors, 4 * PLANE);
        layout.tangents = layout.reserve(program.normal_map.is_some(), 6);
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
