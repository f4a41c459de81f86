//! From a window on the scene to a viewport.

use glam::{DAffine2, DAffine3, DVec2, DVec3};

use crate::{Bounds, InvalidValue, Rect};

const OVERFLOWS: &str = "is too small, or too far from the origin, to map onto the viewport";

/// What to do when a window and its viewport differ in shape.
#[cfg_attr(feature = "serde", apply(serde_form!))]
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
///
/// ```
/// # use {glam::dvec2, hither_geom::{InvalidValue, Rect, ViewportFit, WorldWindow}};
/// let window = WorldWindow::from(Rect::new([10.0, 10.0], [14.0, 12.0]));
/// let map = window.viewport_from_world(&Rect::UNIT, ViewportFit::KeepAspect)?;
/// assert_eq!(map.transform_point2(dvec2(14.0, 12.0)), dvec2(1.0, 0.75));
/// # Ok::<(), InvalidValue>(())
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WorldWindow {
    /// The window before it is turned.
    pub rect: Rect,
    /// How far it is turned about its centre, counter-clockwise, in radians.
    #[cfg_attr(feature = "serde", serde(default))]
    pub angle: f64,
}

impl WorldWindow {
    /// The window-to-viewport mapping. Fails if either has no area, or is not finite.
    pub fn viewport_from_world(
        &self,
        viewport: &Rect,
        fit: ViewportFit,
    ) -> Result<DAffine2, InvalidValue> {
        self.rect.validate("window")?;
        viewport.validate("viewport")?;
        InvalidValue::finite("angle", self.angle)?;
        let target = fit.place(self.rect.aspect(), viewport);
        let map = DAffine2::from_translation(target.center())
            * DAffine2::from_scale(target.size() / self.rect.size())
            * DAffine2::from_angle(-self.angle)
            * DAffine2::from_translation(-self.rect.center());
        InvalidValue::require(map.is_finite(), "window", OVERFLOWS).map(|()| map)
    }
}

impl From<Rect> for WorldWindow {
    fn from(rect: Rect) -> Self {
        Self { rect, angle: 0.0 }
    }
}

/// The mapping from a box-shaped view volume to a 3D viewport, whose z extent is its depth range.
/// `fit` concerns x and y alone. The depth range may be a single value.
///
/// Fails if the window has no volume or the viewport no area, or if either is not finite.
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
    let map = DAffine3::from_cols(
        plane.matrix2.x_axis.extend(0.0),
        plane.matrix2.y_axis.extend(0.0),
        DVec3::Z * depth_scale,
        plane.translation.extend(viewport.min.z - window.min.z * depth_scale),
    );
    InvalidValue::require(map.is_finite(), "window", OVERFLOWS).map(|()| map)
}
