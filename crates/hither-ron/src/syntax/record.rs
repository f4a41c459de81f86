//! Writing a record, with the fields that say nothing left out.

use std::fmt;

use super::Term;

/// Displays as `Name(key: value, ...)`, on one line.
#[derive(Default)]
pub(crate) struct Record {
    name: &'static str,
    fields: Vec<String>,
}

impl Record {
    pub(crate) fn named(name: &'static str) -> Self {
        Self { name, fields: Vec::new() }
    }

    /// Adds a value that is already formatted, if there is one.
    pub(crate) fn formatted(mut self, key: &str, text: Option<impl fmt::Display>) -> Self {
        self.fields.extend(text.map(|text| format!("{key}: {text}")));
        self
    }

    pub(crate) fn with(self, key: &str, value: &impl Term) -> Self {
        self.formatted(key, Some(value.format()))
    }

    pub(crate) fn maybe(self, key: &str, value: Option<impl Term>) -> Self {
        self.formatted(key, value.map(|value| value.format()))
    }

    /// Adds a value unless it is the one that a reader would assume.
    pub(crate) fn unless<T: Term + PartialEq>(self, key: &str, value: T, default: T) -> Self {
        self.maybe(key, (value != default).then_some(value))
    }

    /// Adds all the fields of another record.
    pub(crate) fn and(mut self, other: Self) -> Self {
        self.fields.extend(other.fields);
        self
    }

    /// Formats it with a main field first, or that field's value alone if there is no other.
    pub(crate) fn led_by(self, key: &str, value: &impl Term) -> String {
        if self.fields.is_empty() {
            return value.format();
        }
        Self::named(self.name).with(key, value).and(self).to_string()
    }

    /// Each `key: value`.
    pub(crate) fn fields(&self) -> &[String] {
        &self.fields
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.name, self.fields.join(", "))
    }
}
