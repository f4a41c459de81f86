//! Reading and writing plain data from one table of its fields.

use hither_formats::Diagnostic;

use super::{Angle, Fields, Record, Term, Variant};

/// How a field of type `T` is written.
pub(crate) trait Form<T> {
    fn read(self, fields: &Fields, name: &str) -> Result<T, Diagnostic>;

    fn format(self, record: Record, name: &str, value: &T) -> Record;
}

/// A required field.
pub(crate) struct Needed;

impl<T: Term> Form<T> for Needed {
    fn read(self, fields: &Fields, name: &str) -> Result<T, Diagnostic> {
        fields.needed(name)?.read()
    }

    fn format(self, record: Record, name: &str, value: &T) -> Record {
        record.with(name, value)
    }
}

/// It has this default.
pub(crate) struct Or<T>(pub T);

impl<T: Term + PartialEq> Form<T> for Or<T> {
    fn read(self, fields: &Fields, name: &str) -> Result<T, Diagnostic> {
        fields.or(name, self.0)
    }

    fn format(self, record: Record, name: &str, value: &T) -> Record {
        if *value == self.0 { record } else { record.with(name, value) }
    }
}

/// It is `None` unless it is given.
pub(crate) struct Optional;

impl<T: Term> Form<Option<T>> for Optional {
    fn read(self, fields: &Fields, name: &str) -> Result<Option<T>, Diagnostic> {
        fields.get(name)
    }

    fn format(self, record: Record, name: &str, value: &Option<T>) -> Record {
        record.formatted(name, value.as_ref().map(T::format))
    }
}

/// It is an angle, with this default in degrees.
pub(crate) struct Degrees(pub f64);

impl Form<f64> for Degrees {
    fn read(self, fields: &Fields, name: &str) -> Result<f64, Diagnostic> {
        Ok(fields.or(name, Angle::degrees(self.0))?.0)
    }

    fn format(self, record: Record, name: &str, value: &f64) -> Record {
        record.unless(name, Angle(*value), Angle::degrees(self.0))
    }
}

/// An enum whose variants have named fields.
pub(crate) trait Table: Sized {
    const NAMES: &[&str];

    /// `None` if the name is not among [`NAMES`](Self::NAMES).
    fn from_variant(variant: &Variant) -> Result<Option<Self>, Diagnostic>;

    /// `None` if the variant is not in the table.
    fn to_record(&self) -> Option<Record>;
}

/// Implements [`Table`]. Each row is a variant, and each field is [`Needed`] or has another [`Form`].
macro_rules! table {
    ($type:ty: $($name:ident { $($field:ident $(: $form:expr)?),* },)*) => {
        impl Table for $type {
            const NAMES: &[&str] = &[$(stringify!($name)),*];

            fn from_variant(variant: &Variant) -> Result<Option<Self>, Diagnostic> {
                Ok(Some(match variant.name {
                    $(stringify!($name) => {
                        let fields = variant.fields(&[$(stringify!($field)),*])?;
                        Self::$name {
                            $($field: table!(@form $($form)?).read(&fields, stringify!($field))?),*
                        }
                    })*
                    _ => return Ok(None),
                }))
            }

            fn to_record(&self) -> Option<Record> {
                $(if let Self::$name { $($field),* } = self {
                    let record = Record::named(stringify!($name));
                    $(let record = table!(@form $($form)?).format(record, stringify!($field), $field);)*
                    return Some(record);
                })*
                None
            }
        }
    };
    (@form) => { Needed };
    (@form $form:expr) => { $form };
}
pub(crate) use table;
