//! The command, run as a user runs it.

#![allow(clippy::unwrap_used, reason = "a helper that fails should fail its test")]

mod advice;
mod desk;
mod errors;
mod escapes;
#[cfg(unix)]
mod failed_writes;
mod frames;
mod inspect;
mod joints;
mod library;
mod limits;
mod manual;
mod models;
mod movies;
mod overwriting;
mod picks;
mod readers;
mod render;
mod running;
mod sheets;
mod starting;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod viewer;
mod watch;
