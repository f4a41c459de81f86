//! One function for each subcommand.

mod bench;
mod check;
mod completions;
mod convert;
mod info;
mod new;
mod pick;
mod render;

pub(crate) use bench::bench;
pub(crate) use check::check;
pub(crate) use completions::completions;
pub(crate) use convert::convert;
pub(crate) use info::info;
pub(crate) use new::new;
pub(crate) use pick::pick;
pub(crate) use render::render;
