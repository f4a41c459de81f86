//! Textures, samplers, and how they are mapped onto surfaces.

use std::fmt;
use std::sync::Arc;

use glam::Affine2;
use hither_geom::{InvalidValue, Size};
use hither_mesh::UvSet;

/// A grid of RGBA bytes, row by row from the top. Colour maps read them as sRGB, and the other
/// maps as plain numbers.
#[derive(Clone, PartialEq, Eq)]
pub struct Texture {
    size: Size,
    rgba: Vec<u8>,
}

impl Texture {
    /// Wraps `rgba`, which must have four bytes for each of at least one texel.
    pub fn new(size: Size, rgba: Vec<u8>) -> Result<Self, InvalidValue> {
        InvalidValue::require(size.area() > 0, "texture", format_args!("is empty: {size}"))?;
        let found = rgba.len();
        InvalidValue::require(
            size.area().checked_mul(4) == Some(found),
            "texture",
            format_args!("needs four bytes for each of {size} texels, but has {found}"),
        )?;
        Ok(Self { size, rgba })
    }

    /// The numbers of columns and rows.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The texels, row by row from the top.
    pub fn texels(&self) -> &[[u8; 4]] {
        self.rgba.as_chunks().0
    }

    /// The same, to change.
    pub fn texels_mut(&mut self) -> &mut [[u8; 4]] {
        self.rgba.as_chunks_mut().0
    }
}

impl fmt::Debug for Texture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Texture({})", self.size)
    }
}

/// What texture coordinates outside 0 to 1 read.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias = "address mode")]
pub enum Wrap {
    /// The texture again.
    #[default]
    Repeat,
    /// The texture again, reversed every other time.
    Mirror,
    /// The texels of the edge.
    Clamp,
}

/// How to choose between neighbouring texels, or neighbouring mip levels.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias("bilinear", "trilinear"))]
pub enum Filter {
    /// Take the nearer.
    Nearest,
    /// Mix them by distance.
    #[default]
    Linear,
}

/// How a texture is read. The default is trilinear and repeating.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Sampler {
    /// Across the texture.
    pub wrap_u: Wrap,
    /// Down the texture.
    pub wrap_v: Wrap,
    /// Where a texel covers more than a pixel.
    pub magnify: Filter,
    /// Where a texel covers less than a pixel.
    pub minify: Filter,
    /// Between mip levels. `None` reads only the full-size texture.
    pub mipmap: Option<Filter>,
}

impl Default for Sampler {
    fn default() -> Self {
        let (wrap, linear) = (Wrap::Repeat, Filter::Linear);
        Self { wrap_u: wrap, wrap_v: wrap, magnify: linear, minify: linear, mipmap: Some(linear) }
    }
}

/// A texture, and how it lies on a surface.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(crate::serde_impls::check_texture_map))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextureMap {
    /// The texels, which any number of maps may share.
    pub texture: Arc<Texture>,
    /// How they are read.
    #[cfg_attr(feature = "serde", serde(default))]
    pub sampler: Sampler,
    /// Which of the mesh's coordinates to use. A mesh without them shows no texture.
    #[cfg_attr(feature = "serde", serde(default))]
    pub uv_set: UvSet,
    /// From the mesh's coordinates to the texture's.
    #[cfg_attr(feature = "serde", serde(default))]
    pub transform: Affine2,
}

impl TextureMap {
    /// Lays a texture on the first set of coordinates, as they are.
    pub fn new(texture: impl Into<Arc<Texture>>) -> Self {
        Self {
            texture: texture.into(),
            sampler: Sampler::default(),
            uv_set: UvSet::First,
            transform: Affine2::IDENTITY,
        }
    }
}
