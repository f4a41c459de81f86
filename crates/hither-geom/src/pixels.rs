//! Pictures, and blocks of their pixels.

use std::fmt;

use glam::{DAffine2, DVec2};

use crate::Rect;

/// The size of a picture, in pixels.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias = "resolution")]
pub struct Size {
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl Size {
    /// A size of `width` by `height` pixels.
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    /// The number of pixels, or `usize::MAX` if there are more.
    pub fn area(self) -> usize {
        (self.width as usize).saturating_mul(self.height as usize)
    }

    /// The width and height as a vector.
    pub fn as_dvec2(self) -> DVec2 {
        DVec2::new(self.width.into(), self.height.into())
    }

    /// The workstation mapping: from normalised coordinates, where the picture is the unit square
    /// with (0, 0) at its bottom left, to pixels, which count from the top left.
    pub fn device_from_normalized(self) -> DAffine2 {
        let size = self.as_dvec2();
        DAffine2::from_cols(DVec2::X * size.x, DVec2::NEG_Y * size.y, DVec2::Y * size.y)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

/// A block of whole pixels in a picture.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PixelRect {
    /// The first column.
    pub left: u32,
    /// The first row, counted from the top.
    pub top: u32,
    /// The numbers of columns and rows.
    pub size: Size,
}

impl PixelRect {
    /// The pixels nearest to `rect`, which is in pixels. Rectangles that abut give blocks that
    /// abut. The block is empty if `rect` holds no pixel's centre. What lies left of the picture
    /// or above it is left out.
    pub fn nearest(rect: &Rect) -> Self {
        let (min, max) = (rect.min.round().as_uvec2(), rect.max.round().as_uvec2());
        let size = max.saturating_sub(min);
        Self { left: min.x, top: min.y, size: Size::new(size.x, size.y) }
    }

    /// The area that the pixels cover.
    pub fn rect(&self) -> Rect {
        let min = DVec2::new(self.left.into(), self.top.into());
        Rect { min, max: min + self.size.as_dvec2() }
    }
}

impl From<Size> for PixelRect {
    fn from(size: Size) -> Self {
        Self { left: 0, top: 0, size }
    }
}
