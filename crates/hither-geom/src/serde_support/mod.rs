//! What Hither's crates share to implement serde's traits. It carries no promise of compatibility,
//! but the forms that it writes do: `docs/serde.md` lists them.
//!
//! No binary form may use `untagged`, `flatten` or `skip_serializing_if`, which formats that do not
//! describe themselves cannot read. Such formats number fields and variants, so add new ones last.

mod packed;
pub mod unbounded;

use std::fmt::Display;
use std::str::FromStr;

use glam::DVec3;
pub use packed::{Element, Packed};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{DrawingScale, InvalidValue, Paper};

/// Derives `Serialize` and `Deserialize`, and refuses unknown fields. Use it through `apply`, on
/// the line before the type's own `derive`:
///
/// ```text
/// #[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
/// ```
///
/// With `checked`, a value that the given function refuses is an error. serde has no hook for that,
/// so the derive runs on a private copy of the definition. `remote = "Self"` would need no copy,
/// but it adds a public `deserialize` that shadows the trait's and skips the check. A checked
/// type cannot take `serde(default = "path")` as a whole, for reasons of macro hygiene; its fields can.
#[doc(hidden)]
#[macro_export]
macro_rules! serde_form {
    (
        $(#[doc $($doc:tt)*])* #[checked($check:expr)] $(#[$($attribute:tt)*])*
        $visibility:vis $kind:ident $name:ident $body:tt
    ) => {
        $(#[doc $($doc)*])*
        #[derive(serde::Serialize)]
        $(#[$($attribute)*])*
        $visibility $kind $name $body

        const _: () = {
            type Checked = $name;
            // The copy has the same name, for the formats that write it.
            const _: () = {
                #[derive(serde::Deserialize)]
                #[serde(remote = "Checked", bound = "", deny_unknown_fields)]
                $(#[$($attribute)*])*
                $kind $name $body

                impl<'de> serde::Deserialize<'de> for Checked {
                    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                        let value = $name::deserialize(from)
                            .map_err(|error| $crate::serde_support::renamed(stringify!($name), error))?;
                        $crate::serde_support::check(stringify!($name), value, $check)
                    }
                }
            };
        };
    };
    ($($item:tt)*) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        $($item)*
    };
}

/// `error`, with a type's own name in place of the alias that `serde_form!` derives for.
pub fn renamed<E: Error>(type_name: &str, error: E) -> E {
    let message = error.to_string();
    if !message.contains(" Checked") {
        return error;
    }
    E::custom(message.replace(" Checked", &format!(" {type_name}")))
}

/// Returns `value`, unless `validate` refuses it.
pub fn check<T, E: Error>(
    type_name: &str,
    value: T,
    validate: fn(&T) -> Result<(), InvalidValue>,
) -> Result<T, E> {
    validate(&value).map(|()| value).map_err(|cause| refusal(type_name, &cause))
}

/// The error for a value that was read whole, but is not valid.
pub fn refusal<E: Error>(type_name: &str, cause: &dyn Display) -> E {
    E::custom(format_args!("invalid {type_name}: {cause}"))
}

/// Reads a string, and parses it.
pub fn parse<'de, T: FromStr<Err: Display>, D: Deserializer<'de>>(
    type_name: &str,
    from: D,
) -> Result<T, D::Error> {
    String::deserialize(from)?.parse().map_err(|cause| refusal(type_name, &cause))
}

/// For types whose text gives back the same bits.
macro_rules! as_text {
    ($($name:ident),*) => {$(
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                parse(stringify!($name), from)
            }
        }
    )*};
}

as_text!(DrawingScale, Paper);

/// The default of a field, which serde takes only as a function.
pub fn one<T: From<u8>>() -> T {
    T::from(1)
}

/// Likewise.
pub fn plus_y() -> DVec3 {
    DVec3::Y
}

/// Likewise.
pub fn plus_z() -> DVec3 {
    DVec3::Z
}

/// Likewise.
pub fn minus_z() -> DVec3 {
    DVec3::NEG_Z
}
