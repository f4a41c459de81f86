//! Cameras. Each kind reduces to the general [`View`], and that to a [`ViewVolume`].

mod framing;
mod view;
mod volume;

use std::f64::consts::{FRAC_PI_4, PI};

use glam::{DAffine3, DVec2};

pub use framing::{Framable, Framing};
pub use view::{Projection, View, ViewUp};
pub use volume::{DepthLimits, Sightlines, ViewVolume};

use crate::{InvalidValue, Rect, Up};

/// How a node sees. It looks down its -Z, with its +Y towards the top of the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Camera {
    /// A symmetric perspective, as wide as the picture needs.
    Perspective {
        /// The vertical field of view, in radians.
        fov: f64,
        /// The near and far planes.
        depth: DepthLimits,
    },
    /// A parallel projection square to the view plane, as wide as the picture needs.
    Orthographic {
        /// The height of the view, in scene units.
        height: f64,
        /// The near and far planes.
        depth: DepthLimits,
    },
    /// A parallel projection at a slant, such as cavalier or cabinet.
    Oblique {
        /// The height of the view, in scene units.
        height: f64,
        /// How depth is drawn.
        obliquity: Obliquity,
        /// The near and far planes.
        depth: DepthLimits,
    },
    /// A perspective whose window need not be centred on the view axis.
    OffAxis {
        /// The window, on the plane one unit in front of the eye.
        window: Rect,
        /// The near and far planes.
        depth: DepthLimits,
    },
    /// A calibrated camera.
    Pinhole {
        /// Its focal lengths and principal point.
        intrinsics: Intrinsics,
        /// The near and far planes.
        depth: DepthLimits,
    },
    /// The general view of the textbooks, given in the node's frame.
    General(View),
    /// Stands wherever it must to show the whole scene; the node's transform plays no part.
    Framed(Framing),
}

/// How an oblique projection draws an edge that runs straight away from the viewer.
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
    fn recession(self) -> Result<DVec2, InvalidValue> {
        InvalidValue::finite("angle", self.angle)?;
        InvalidValue::non_negative("ratio", self.ratio)?;
        Ok(DVec2::from_angle(self.angle) * self.ratio)
    }
}

/// Pinhole intrinsics, in pixels of the viewport. A point at (x, y, -d) lands at column
/// `cx + fx x / d` and row `cy - fy y / d`, where the top left pixel's centre is (0.5, 0.5).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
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

    fn window(self, pixels: DVec2) -> Result<Rect, InvalidValue> {
        let Self { fx, fy, cx, cy } = self;
        let (cx, cy) = (cx.unwrap_or(pixels.x * 0.5), cy.unwrap_or(pixels.y * 0.5));
        InvalidValue::positive("fx", fx)?;
        InvalidValue::positive("fy", fy)?;
        InvalidValue::finite("cx", cx)?;
        InvalidValue::finite("cy", cy)?;
        Ok(Rect::new([-cx / fx, (cy - pixels.y) / fy], [(pixels.x - cx) / fx, cy / fy]))
    }
}

/// What a camera needs to know of its surroundings.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CameraContext {
    /// Where the camera stands. It must be rigid.
    pub world_from_camera: DAffine3,
    /// The viewport's width and height, in pixels.
    pub pixels: DVec2,
    /// The scene's up axis.
    pub up: Up,
}

impl CameraContext {
    /// A camera at `world_from_camera`, drawing a viewport of so many `pixels`.
    pub fn new(world_from_camera: DAffine3, pixels: impl Into<DVec2>, up: Up) -> Self {
        Self { world_from_camera, pixels: pixels.into(), up }
    }
}

impl Camera {
    /// A perspective with a vertical field of view in radians, and planes that fit the scene.
    pub fn perspective(fov: f64) -> Self {
        Self::Perspective { fov, depth: DepthLimits::FITTED }
    }

    /// An orthographic view `height` units high, with planes that fit the scene.
    pub fn orthographic(height: f64) -> Self {
        Self::Orthographic { height, depth: DepthLimits::FITTED }
    }

    /// Whether the camera's window has a shape of its own, and does not follow the viewport's.
    pub fn has_fixed_window(&self) -> bool {
        matches!(self, Self::OffAxis { .. } | Self::General(_))
    }

    /// Refuses a camera that could show nothing, and names the field at fault.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        let context = CameraContext::new(DAffine3::IDENTITY, DVec2::ONE, Up::Y);
        self.volume(&context, &[][..]).map(drop)
    }

    /// The part of the world that the camera sees. Only a framed camera consults `subject`.
    pub fn volume(
        &self,
        context: &CameraContext,
        subject: &(impl Framable + ?Sized),
    ) -> Result<ViewVolume, InvalidValue> {
        let aspect = context.pixels.x / context.pixels.y;
        let centered = |height: f64| Rect::centered(DVec2::ZERO, DVec2::new(aspect, 1.0) * height);
        let view = match *self {
            Self::Perspective { fov, depth } => {
                View::from_eye(centered(2.0 * half_tangent(fov)?), depth)?
            }
            Self::Orthographic { height, depth } => {
                InvalidValue::positive("height", height)?;
                View::parallel(centered(height), DVec2::ZERO, depth)?
            }
            Self::Oblique { height, obliquity, depth } => {
                InvalidValue::positive("height", height)?;
                View::parallel(centered(height), obliquity.recession()?, depth)?
            }
            Self::OffAxis { window, depth } => View::from_eye(window, depth)?,
            Self::Pinhole { intrinsics, depth } => {
                View::from_eye(intrinsics.window(context.pixels)?, depth)?
            }
            Self::General(view) => view,
            Self::Framed(framing) => {
                let view = framing.view(subject, aspect, context.up)?;
                return view.volume(&DAffine3::IDENTITY, context.up);
            }
        };
        view.volume(&context.world_from_camera, context.up)
    }
}

impl From<View> for Camera {
    fn from(view: View) -> Self {
        Self::General(view)
    }
}

impl From<Framing> for Camera {
    fn from(framing: Framing) -> Self {
        Self::Framed(framing)
    }
}

/// The tangent of half a field of view.
fn half_tangent(fov: f64) -> Result<f64, InvalidValue> {
    let degrees = fov.to_degrees() as f32;
    InvalidValue::require(
        fov > 0.0 && fov < PI,
        "fov",
        format_args!("must be between 0 and 180 degrees, but is {degrees}"),
    )?;
    Ok(libm::tan(fov * 0.5))
}
