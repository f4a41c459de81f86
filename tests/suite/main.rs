//! Tests of the whole pipeline, through the public API alone.

#![allow(clippy::unwrap_used, reason = "a helper that fails should fail its test")]

mod backends;
mod bad_input;
mod cameras;
mod coverage;
mod determinism;
mod edits;
mod embedding;
mod extremes;
mod faults;
mod lighting;
mod movies;
mod occlusion;
mod oracle;
mod outputs;
mod picks;
mod random;
mod references;
mod regions;
mod restyling;
mod sections;
mod sequences;
mod sessions;
mod shadows;
mod stage;
mod strokes;
mod textures;
mod transparency;
mod views;
