//! The serialised forms that cannot be derived, and the defaults and checks that only serde needs.

use std::num::NonZeroU32;
use std::ops::RangeInclusive;

use hither_geom::clip2d::TextClipping;
use hither_geom::serde_support::{Packed, refusal};
use hither_geom::{InvalidValue, Size};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::ids::Handle;
use crate::{
    AlphaMode, Animatable, Bone, Callout, Color, Dash, Interpolation, JointValue, Keyframe,
    Keyframes, Material, MeshSource, Repeat, Texture, TextureMap,
};

/// A string such as `12:9af3c001`, so that a handle can be the key of a map in any format.
impl Serialize for Handle {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(&format_args!("{}:{:08x}", self.row, self.stamp))
    }
}

impl<'de> Deserialize<'de> for Handle {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let text = String::deserialize(from)?;
        let handle = text.split_once(':').and_then(|(row, stamp)| {
            // Generations are odd, and salts are even.
            let stamp = u32::from_str_radix(stamp, 16).ok().filter(|stamp| stamp % 2 == 1)?;
            Some(Self { row: row.parse().ok()?, stamp: NonZeroU32::new(stamp)? })
        });
        handle.ok_or_else(|| refusal("handle", &format_args!("no scene gives `{text}`")))
    }
}

impl Serialize for Dash {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.lengths().serialize(to)
    }
}

impl<'de> Deserialize<'de> for Dash {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::new(&Vec::deserialize(from)?).map_err(|cause| refusal("Dash", &cause))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Texture", deny_unknown_fields)]
struct TextureForm<'a> {
    size: Size,
    rgba: Packed<'a, u8>,
}

impl Serialize for Texture {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let rgba = Packed::new(self.texels().as_flattened());
        TextureForm { size: self.size(), rgba }.serialize(to)
    }
}

impl<'de> Deserialize<'de> for Texture {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let TextureForm { size, rgba } = TextureForm::deserialize(from)?;
        Self::new(size, rgba.into_vec()).map_err(|cause| refusal("Texture", &cause))
    }
}

impl<'de, T: Animatable + Deserialize<'de>> Deserialize<'de> for Keyframes<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Keyframes", deny_unknown_fields)]
        struct Form<T: Animatable> {
            keys: Vec<Keyframe<T>>,
            #[serde(default = "linear")]
            interpolation: Interpolation<T>,
        }

        fn linear<T>() -> Interpolation<T> {
            Interpolation::Linear
        }

        let Form { keys, interpolation } = Form::<T>::deserialize(from)?;
        Self::new(keys, interpolation).map_err(|cause| refusal("Keyframes", &cause))
    }
}

/// The tangent of a colour has the form of a colour, but may be negative.
pub(crate) fn color_rate<'de, D: Deserializer<'de>>(from: D) -> Result<Color, D::Error> {
    #[derive(Deserialize)]
    #[serde(rename = "Color", deny_unknown_fields)]
    struct Rate {
        r: f32,
        g: f32,
        b: f32,
        #[serde(default)]
        a: f32,
    }

    Rate::deserialize(from).map(|Rate { r, g, b, a }| Color { r, g, b, a })
}

pub(crate) fn white() -> Color {
    Color::WHITE
}

pub(crate) fn unmoved() -> JointValue {
    JointValue::Amount(0.0)
}

pub(crate) fn whole_depth() -> RangeInclusive<f64> {
    0.0..=1.0
}

pub(crate) fn label_size() -> f64 {
    Callout::SIZE
}

pub(crate) fn by_character() -> TextClipping {
    TextClipping::Character
}

pub(crate) fn looping() -> Repeat {
    Repeat::Loop
}

pub(crate) fn check_alpha_mode(&alpha: &AlphaMode) -> Result<(), InvalidValue> {
    Material { alpha, ..Material::DEFAULT }.validate()
}

pub(crate) fn check_texture_map(map: &TextureMap) -> Result<(), InvalidValue> {
    InvalidValue::require(map.transform.is_finite(), "transform", "must be finite")
}

pub(crate) fn check_bone(bone: &Bone) -> Result<(), InvalidValue> {
    InvalidValue::require(bone.bone_from_mesh.is_finite(), "bone_from_mesh", "must be finite")
}

pub(crate) fn check_mesh_source(source: &MeshSource) -> Result<(), InvalidValue> {
    source.tolerance.map_or(Ok(()), |tolerance| InvalidValue::positive("tolerance", tolerance))
}
