//! Compiles and runs the Rust in the manual.

#![cfg(doctest)]

#[doc = include_str!("../README.md")]
mod readme {}

#[doc = include_str!("../docs/animation.md")]
mod animation {}

#[doc = include_str!("../docs/drawings.md")]
mod drawings {}

#[doc = include_str!("../docs/cameras.md")]
mod cameras {}

#[doc = include_str!("../docs/clipping.md")]
mod clipping {}

#[doc = include_str!("../docs/embedding.md")]
mod embedding {}

#[doc = include_str!("../docs/formats.md")]
mod formats {}

#[doc = include_str!("../docs/graph.md")]
mod graph {}

#[doc = include_str!("../docs/queries.md")]
mod queries {}

#[doc = include_str!("../docs/requests.md")]
mod requests {}

#[doc = include_str!("../docs/sections.md")]
mod sections {}

#[cfg(feature = "serde")]
#[doc = include_str!("../docs/serde.md")]
mod saving {}

#[doc = include_str!("../docs/sheets.md")]
mod sheets {}

#[doc = include_str!("../docs/shapes.md")]
mod shapes {}

#[doc = include_str!("../docs/pictures.md")]
mod pictures {}

#[doc = include_str!("../docs/movies.md")]
mod movies {}

#[doc = include_str!("../docs/tutorial.md")]
mod tutorial {}
