//! Materials. The base colour is not part of one: it is a separate attribute.

use hither_geom::InvalidValue;

use crate::{Color, MaterialMaps, TextureMap};

/// The model of reflection.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(|it| Material::new(*it).validate()))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("BRDF", "PBR", "shading model"))]
pub enum Shading {
    /// glTF's physically based model.
    MetallicRoughness {
        /// From 0, paint or plastic, to 1, metal.
        metallic: f32,
        /// From 0, polished, to 1, matt.
        roughness: f32,
    },
    /// Lambert's diffuse light and Blinn's highlight. A black `specular` leaves Lambert's alone.
    BlinnPhong {
        /// The colour of the highlight.
        specular: Color,
        /// The exponent: higher is tighter.
        shininess: f32,
    },
    /// The base colour exactly, whatever the lights, exposure and tone map.
    Unlit,
}

/// What the alpha of the base colour, its map and the vertex colours means. A node's `opacity`
/// applies in every mode.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(crate::serde_impls::check_alpha_mode))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum AlphaMode {
    /// Alpha is the opacity: the share of what is behind that the surface hides.
    #[default]
    Blend,
    /// Alpha is ignored.
    Opaque,
    /// An alpha test: the surface has a hole wherever alpha is below the cutoff.
    #[doc(alias("alpha test", "cutout"))]
    Mask {
        /// The least alpha that is drawn.
        cutoff: f32,
    },
}

/// How a surface reflects and emits light. The default is a satin plastic.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The model of reflection.
    pub shading: Shading,
    /// Light that the surface gives off. It may exceed 1, and it lights nothing else.
    pub emissive: Color,
    /// What alpha means.
    pub alpha: AlphaMode,
    /// The textures.
    pub maps: MaterialMaps,
    /// Multiplies the slopes in the normal map.
    pub normal_scale: f32,
    /// From 0, which ignores the occlusion map, to 1.
    pub occlusion_strength: f32,
}

impl Material {
    /// The material of a node that inherits none.
    pub const DEFAULT: Self =
        Self::new(Shading::MetallicRoughness { metallic: 0.0, roughness: 0.5 });

    /// A material with no maps, which gives off no light.
    pub const fn new(shading: Shading) -> Self {
        Self {
            shading,
            emissive: Color::BLACK,
            alpha: AlphaMode::Blend,
            maps: MaterialMaps::NONE,
            normal_scale: 1.0,
            occlusion_strength: 1.0,
        }
    }

    /// Sets the base colour map.
    #[must_use]
    pub fn textured(mut self, map: TextureMap) -> Self {
        self.maps.base_color = Some(map);
        self
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        match self.shading {
            Shading::MetallicRoughness { metallic, roughness } => {
                InvalidValue::fraction("metallic", metallic)?;
                InvalidValue::fraction("roughness", roughness)?;
            }
            Shading::BlinnPhong { specular, shininess } => {
                specular.validate("specular")?;
                InvalidValue::non_negative("shininess", shininess.into())?;
            }
            Shading::Unlit => {}
        }
        if let AlphaMode::Mask { cutoff } = self.alpha {
            InvalidValue::non_negative("cutoff", cutoff.into())?;
        }
        let placed = self.maps.slots().iter().flatten().all(|map| map.transform.is_finite());
        InvalidValue::require(placed, "texture", "must have a finite transform")?;
        self.emissive.validate("emissive")?;
        InvalidValue::finite("normal_scale", self.normal_scale.into())?;
        InvalidValue::fraction("occlusion_strength", self.occlusion_strength)
    }
}

impl Default for Material {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// A hashable stand-in for a material, valid for as long as that is borrowed. Materials with equal
/// keys shade alike, so a backend may batch them together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MaterialKey(Identity);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Identity {
    /// Metallic-roughness with no maps and no mask, of which a model often has many equal copies.
    /// The bits are those of its metallic, its roughness and its emissive colour.
    Value { bits: [u32; 5], blends: bool },
    /// Any other material equals only itself.
    Address(usize),
}

impl MaterialKey {
    /// The key of a material.
    #[inline]
    pub fn of(material: &Material) -> Self {
        // There is no `..` here, so a new field does not compile until it is put in the key or
        // shown not to matter. These two act only through their maps.
        let Material { shading, emissive, alpha, maps, normal_scale: _, occlusion_strength: _ } =
            material;
        Self(match *shading {
            Shading::MetallicRoughness { metallic, roughness }
                if matches!(alpha, AlphaMode::Opaque | AlphaMode::Blend)
                    && maps.slots().iter().all(Option::is_none) =>
            {
                let bits = [metallic, roughness, emissive.r, emissive.g, emissive.b];
                Identity::Value { bits: bits.map(f32::to_bits), blends: *alpha == AlphaMode::Blend }
            }
            _ => Identity::Address(std::ptr::from_ref(material).addr()),
        })
    }
}
