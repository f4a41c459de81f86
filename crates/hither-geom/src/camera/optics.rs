//! The ways to say how wide a camera sees, and at what slant.

use std::f64::consts::{FRAC_PI_4, PI};

use glam::DVec2;

use crate::{InvalidValue, Rect};

/// How an oblique projection draws an edge that runs straight away from the viewer.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(|it| it.recession().map(drop)))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Obliquity {
    /// The direction in which it recedes: radians counter-clockwise from the picture's right.
    pub angle: f64,
    /// Its length in the picture over its true length.
    pub ratio: f64,
}

impl Obliquity {
    /// Depth at full length, receding at 45 degrees.
    pub const CAVALIER: Self = Self { angle: FRAC_PI_4, ratio: 1.0 };
    /// Depth at half length, receding at 45 degrees.
    pub const CABINET: Self = Self { angle: FRAC_PI_4, ratio: 0.5 };

    /// How far a point moves in the picture for each unit of depth.
    pub(super) fn recession(self) -> Result<DVec2, InvalidValue> {
        InvalidValue::finite("angle", self.angle)?;
        InvalidValue::non_negative("ratio", self.ratio)?;
        Ok(DVec2::from_angle(self.angle) * self.ratio)
    }
}

/// Pinhole intrinsics, in pixels of the viewport. A point at (x, y, -d) lands at column
/// `cx + fx x / d` and row `cy - fy y / d`, where the top left pixel's centre is (0.5, 0.5).
#[cfg_attr(feature = "serde", apply(serde_form!), checked(|it| it.window(DVec2::ONE).map(drop)))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("camera matrix", "focal length"))]
pub struct Intrinsics {
    /// The horizontal focal length.
    pub fx: f64,
    /// The vertical focal length.
    pub fy: f64,
    /// The column of the principal point; `None` for the middle of the viewport.
    pub cx: Option<f64>,
    /// The row of the principal point; likewise.
    pub cy: Option<f64>,
}

impl Intrinsics {
    /// The given focal lengths, with the principal point in the middle of the viewport.
    pub fn new(fx: f64, fy: f64) -> Self {
        Self { fx, fy, cx: None, cy: None }
    }

    /// Sets [`cx`](Self::cx) and [`cy`](Self::cy).
    #[must_use]
    pub fn with_principal_point(self, cx: f64, cy: f64) -> Self {
        Self { cx: Some(cx), cy: Some(cy), ..self }
    }

    pub(super) fn window(self, pixels: DVec2) -> Result<Rect, InvalidValue> {
        let Self { fx, fy, cx, cy } = self;
        let (cx, cy) = (cx.unwrap_or(pixels.x * 0.5), cy.unwrap_or(pixels.y * 0.5));
        InvalidValue::positive("fx", fx)?;
        InvalidValue::positive("fy", fy)?;
        InvalidValue::finite("cx", cx)?;
        InvalidValue::finite("cy", cy)?;
        Ok(Rect::new([-cx / fx, (cy - pixels.y) / fy], [(pixels.x - cx) / fx, cy / fy]))
    }
}

/// The tangent of half a field of view.
pub(super) fn half_tangent(fov: f64) -> Result<f64, InvalidValue> {
    let degrees = fov.to_degrees() as f32;
    InvalidValue::require(
        fov > 0.0 && fov < PI,
        "fov",
        format_args!("must be between 0 and 180 degrees, but is {degrees}"),
    )?;
    Ok(libm::tan(fov * 0.5))
}
