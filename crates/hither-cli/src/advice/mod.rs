//! Warnings about results that are unlikely to be what was meant. Each is given once in a run.

mod flaws;
mod picture;
mod pose;

pub(crate) use flaws::Flaws;
pub(crate) use picture::{PictureCheck, check_settings};
pub(crate) use pose::PoseCheck;
