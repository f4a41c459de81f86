//! One function for each subcommand.

mod bench;
mod completions;
mod convert;
mod inspect;
mod new;
mod render;

pub(crate) use bench::bench;
pub(crate) use completions::completions;
pub(crate) use convert::convert;
pub(crate) use inspect::{check, info, pick};
pub(crate) use new::new;
pub(crate) use render::render;
