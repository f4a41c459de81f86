//! What the first release promises, and every later one keeps. See `README.md` in this folder.

#![allow(clippy::unwrap_used, reason = "a helper that fails should fail its test")]

mod api;
mod coverage;
mod scenes;
