//! The RON scene language, read and written.

mod dice;
mod errors;
mod includes;
mod motion;
mod read;
mod shipped;
mod write;
