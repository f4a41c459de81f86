//! The table of a material's texture slots.
//!
//! Readers, writers, program keys and the shader either loop over [`MapSlot::ALL`] or `match` on a
//! [`MapSlot`] with no wildcard. So after a row is added, the compiler lists what is left to do.

use std::ops::{Index, IndexMut};

use crate::TextureMap;

/// How the red, green and blue of a texture are encoded. Alpha is always linear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ColorSpace {
    /// Colours, to be decoded before they are filtered.
    Srgb,
    /// Plain fractions.
    Linear,
}

macro_rules! slots {
    ($($(#[$doc:meta])* $field:ident: $slot:ident, $space:ident;)*) => {
        /// The textures of a material. Each multiplies the value that it is named for.
        #[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct MaterialMaps {
            $($(#[$doc])* pub $field: Option<TextureMap>,)*
        }

        /// One field of [`MaterialMaps`]. As a `usize`, it is its index in [`MapSlot::ALL`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum MapSlot {
            $($(#[$doc])* $slot,)*
        }

        impl MapSlot {
            /// How many there are.
            pub const COUNT: usize = [$(Self::$slot),*].len();

            /// All of them, in the order of the fields.
            pub const ALL: [Self; Self::COUNT] = [$(Self::$slot),*];

            /// The name of its field.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$slot => stringify!($field),)*
                }
            }

            /// How its texels are encoded.
            pub const fn color_space(self) -> ColorSpace {
                match self {
                    $(Self::$slot => ColorSpace::$space,)*
                }
            }
        }

        impl MaterialMaps {
            pub(crate) const NONE: Self = Self { $($field: None),* };

            /// Every slot, filled or not, in the order of [`MapSlot::ALL`].
            #[doc(hidden)]
            pub fn slots(&self) -> [Option<&TextureMap>; MapSlot::COUNT] {
                [$(self.$field.as_ref()),*]
            }

            pub(crate) fn slots_mut(&mut self) -> [Option<&mut TextureMap>; MapSlot::COUNT] {
                [$(self.$field.as_mut()),*]
            }
        }

        #[doc(hidden)]
        impl Index<MapSlot> for MaterialMaps {
            type Output = Option<TextureMap>;

            fn index(&self, slot: MapSlot) -> &Self::Output {
                match slot {
                    $(MapSlot::$slot => &self.$field,)*
                }
            }
        }

        #[doc(hidden)]
        impl IndexMut<MapSlot> for MaterialMaps {
            fn index_mut(&mut self, slot: MapSlot) -> &mut Self::Output {
                match slot {
                    $(MapSlot::$slot => &mut self.$field,)*
                }
            }
        }
    };
}

slots! {
    /// sRGB colour, and alpha.
    base_color: BaseColor, Srgb;
    /// Roughness in green, metalness in blue.
    metallic_roughness: MetallicRoughness, Linear;
    /// Tangent-space normals: red along u, green towards the texture's top.
    normal: Normal, Linear;
    /// In red, how much ambient light arrives.
    occlusion: Occlusion, Linear;
    /// sRGB colour.
    emissive: Emissive, Srgb;
}
