//! What all the targets share. A finding is a panic, a hang or a huge allocation; an error is not.

mod exercise;
mod mutate;
mod trial;

pub use exercise::exercise;
pub use mutate::mutate;
