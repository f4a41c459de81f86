//! RON as text, with no thought of scenes.
//!
//! The `ron` crate checks and decodes every value. This layer only steps over the punctuation
//! between values, so that each keeps its place in the file and deep nesting costs no stack.

mod advice;
mod cursor;
mod document;
mod fields;
mod record;
pub(super) mod table;
mod term;
mod value;

pub(super) use cursor::Cursor;
pub(super) use document::{Document, Span};
pub(super) use fields::{Field, Fields, Shorthand};
pub(super) use record::Record;
pub(super) use term::{Angle, Term, Unbounded, list, words};
pub(super) use value::{Value, Variant};
