//! Meshes and shapes, checked against geometry and closed forms.

// Clippy excuses only the test functions themselves, and not their helpers.
#![allow(clippy::unwrap_used)]

mod blobs;
mod builder;
mod catalogue;
mod invalid;
mod measure;
mod normals;
mod octrees;
mod outlines;
mod sections;
mod solids;
mod splines;
mod sweeps;
#[cfg(feature = "text")]
mod text;
mod topology;
mod wild;
