//! From a window on the scene, through normalised coordinates, to the pixels of a device.

use std::fmt;

use glam::{DAffine2, DAffine3, DVec2, DVec3};

use crate::{Bounds, InvalidValue, Rect};

/// The size of a picture, in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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

    /// The number of pixels.
    pub fn area(self) -> usize {
        self.width as usize * self.height as usize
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
    /// abut. The block is empty if `rect` holds no pixel's centre.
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

/// What to do when a window and its viewport differ in shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViewportFit {
    /// Keep circles round: use the largest central part of the viewport that has the right shape.
    #[default]
    KeepAspect,
    /// Fill the viewport, scaling the two axes differently.
    Stretch,
}

impl ViewportFit {
    /// The part of `viewport` that a window of the given width over height maps onto.
    pub fn place(self, aspect: f64, viewport: &Rect) -> Rect {
        let size = viewport.size();
        match self {
            Self::Stretch => *viewport,
            Self::KeepAspect => Rect::centered(
                viewport.center(),
                size.min(DVec2::new(size.y * aspect, size.x / aspect)),
            ),
        }
    }
}

/// A rectangle of the plane to show, at any angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WorldWindow {
    /// The window before it is turned.
    pub rect: Rect,
    /// How far it is turned about its centre, counter-clockwise, in radians.
    pub angle: f64,
}

impl WorldWindow {
    /// The window-to-viewport mapping.
    pub fn viewport_from_world(
        &self,
        viewport: &Rect,
        fit: ViewportFit,
    ) -> Result<DAffine2, InvalidValue> {
        self.rect.validate("window")?;
        viewport.validate("viewport")?;
        InvalidValue::finite("angle", self.angle)?;
        let target = fit.place(self.rect.aspect(), viewport);
        Ok(DAffine2::from_translation(target.center())
            * DAffine2::from_scale(target.size() / self.rect.size())
            * DAffine2::from_angle(-self.angle)
            * DAffine2::from_translation(-self.rect.center()))
    }
}

impl From<Rect> for WorldWindow {
    fn from(rect: Rect) -> Self {
        Self { rect, angle: 0.0 }
    }
}

/// The mapping from a box-shaped view volume to a 3D viewport, whose z extent is its depth range.
/// `fit` concerns x and y alone. The depth range may be a single value.
pub fn viewport_from_window_3d(
    window: &Bounds,
    viewport: &Bounds,
    fit: ViewportFit,
) -> Result<DAffine3, InvalidValue> {
    let face = |bounds: &Bounds| Rect::new(bounds.min.truncate(), bounds.max.truncate());
    let plane = WorldWindow::from(face(window)).viewport_from_world(&face(viewport), fit)?;
    InvalidValue::positive("window depth", window.size().z)?;
    InvalidValue::non_negative("depth range", viewport.size().z)?;
    let depth_scale = viewport.size().z / window.size().z;
    Ok(DAffine3::from_cols(
        plane.matrix2.x_axis.extend(0.0),
        plane.matrix2.y_axis.extend(0.0),
        DVec3::Z * depth_scale,
        plane.translation.extend(viewport.min.z - window.min.z * depth_scale),
    ))
}
