//! Cameras. Each kind reduces to the general [`View`], and that to a [`ViewVolume`].

mod framing;
mod optics;
mod orbit;
mod view;
mod volume;

use glam::{DAffine3, DVec2};

pub use framing::{Framable, Framing};
use optics::half_tangent;
pub use optics::{Intrinsics, Obliquity};
pub use orbit::OrbitCamera;
pub use view::{View, ViewUp};
pub use volume::{DepthLimits, Projection, Sightlines, ViewVolume};

use crate::{InvalidValue, Rect, Up};

/// How a node sees. It looks down its -Z, with its +Y towards the top of the picture.
///
/// It is plain data, which a scene [validates](Self::validate). A variant never gains a field.
///
/// ```
/// # use hither_geom::{Camera, DepthLimits};
/// let lens = Camera::perspective(40_f64.to_radians());
/// assert!(lens.validate().is_ok());
///
/// let backwards = Camera::Orthographic { height: 2.0, depth: DepthLimits::between(5.0, 1.0) };
/// assert_eq!(backwards.validate().unwrap_err().field, "far");
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Camera {
    /// A symmetric perspective, as wide as the picture needs.
    #[doc(alias("FOV", "field of view"))]
    Perspective {
        /// The vertical field of view, in radians.
        fov: f64,
        /// The near and far planes.
        #[cfg_attr(feature = "serde", serde(default))]
        depth: DepthLimits,
    },
    /// A parallel projection square to the view plane, as wide as the picture needs.
    Orthographic {
        /// The height of the view, in scene units.
        height: f64,
        /// The near and far planes.
        #[cfg_attr(feature = "serde", serde(default))]
        depth: DepthLimits,
    },
    /// A parallel projection at a slant, such as cavalier or cabinet.
    Oblique {
        /// The height of the view, in scene units.
        height: f64,
        /// How depth is drawn.
        obliquity: Obliquity,
        /// The near and far planes.
        #[cfg_attr(feature = "serde", serde(default))]
        depth: DepthLimits,
    },
    /// A perspective whose window need not be centred on the view axis.
    #[doc(alias("asymmetric frustum", "lens shift"))]
    OffAxis {
        /// The window, on the plane one unit in front of the eye.
        window: Rect,
        /// The near and far planes.
        #[cfg_attr(feature = "serde", serde(default))]
        depth: DepthLimits,
    },
    /// A calibrated camera.
    Pinhole {
        /// Its focal lengths and principal point.
        intrinsics: Intrinsics,
        /// The near and far planes.
        #[cfg_attr(feature = "serde", serde(default))]
        depth: DepthLimits,
    },
    /// The general view of the textbooks, given in the node's frame.
    General(View),
    /// Stands wherever it must to show the whole scene; the node's transform plays no part.
    Framed(Framing),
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
    ///
    /// Fails if the camera is not [valid](Self::validate), or the viewport has no area.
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
