//! Transforms, views and clipping, checked against constructions that share no formula with them.

// Clippy excuses only the test functions themselves, and not their helpers.
#![allow(clippy::unwrap_used)]

mod arbitrary;
mod bounds;
mod cameras;
mod clip2d;
mod clipping;
mod decomposition;
mod depth;
mod framing;
mod general_view;
mod invalid;
mod named_views;
mod near;
mod paper;
mod picture;
mod transforms;
mod viewports;
mod wild;
