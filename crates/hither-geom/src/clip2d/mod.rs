//! Clipping in the plane: points, lines, fills, curves and text, to either side of a window.
//!
//! [`ClipWindow`] is the entry point, and picks the method that suits its shape. The classical methods
//! can also be called by name.
//!
//! A window's boundary belongs to its inside, so the two [`Side`]s divide a drawing with nothing
//! lost or drawn twice. Points closer than [`RESOLUTION`] count as touching, and a mere touch
//! neither leaves a piece nor breaks one.
//!
//! Angles are radians. Every constructor refuses NaN and coordinates beyond [`MAX_COORDINATE`], so
//! clipping itself cannot fail.

mod arc;
mod bezier;
mod convex;
mod curve;
mod ellipse;
mod extent;
mod half_plane;
mod polyline;
mod polynomial;
mod precision;
mod region;
mod segment;
mod side;
mod span;
mod sutherland_hodgman;
mod text;
mod weiler_atherton;
mod window;

pub use arc::Arc;
pub use bezier::Bezier;
pub use convex::ConvexPolygon;
pub use ellipse::Ellipse;
pub use polyline::Polyline;
pub use precision::{MAX_COORDINATE, RESOLUTION};
pub use region::{FillRule, Piece, Region};
pub use segment::{cohen_sutherland, cyrus_beck, liang_barsky};
pub use side::Side;
pub use sutherland_hodgman::sutherland_hodgman;
pub use text::{ClippedGlyph, Glyph, TextClipping};
pub use weiler_atherton::weiler_atherton;
pub use window::ClipWindow;
