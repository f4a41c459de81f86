//! The form in which every camera reaches the renderer.

use glam::{DAffine3, DVec2};

use crate::{InvalidValue, Rect};

/// Whether projectors meet.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Projection {
    /// They meet at the PRP.
    #[default]
    Perspective,
    /// They run parallel to the line from the PRP to the centre of the window.
    Parallel,
}

/// The near and far planes, as distances in front of the camera. `None` fits the scene.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(|it| it.validate(Projection::Parallel)), serde(default))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(alias("clip planes", "znear", "zfar"))]
pub struct DepthLimits {
    /// Nothing nearer is drawn. A parallel projection may put it behind the camera.
    pub near: Option<f64>,
    /// Nothing farther is drawn. It may be infinite.
    #[cfg_attr(feature = "serde", serde(with = "crate::serde_support::unbounded"))]
    pub far: Option<f64>,
}

impl DepthLimits {
    /// Both planes fit the scene, so that they cut nothing off.
    pub const FITTED: Self = Self { near: None, far: None };

    /// Planes at the given distances.
    pub fn between(near: f64, far: f64) -> Self {
        Self { near: Some(near), far: Some(far) }
    }

    pub(super) fn validate(&self, projection: Projection) -> Result<(), InvalidValue> {
        let least = match (self.near, projection) {
            (Some(near), Projection::Perspective) => {
                InvalidValue::positive("near", near).map(|()| near)?
            }
            (Some(near), Projection::Parallel) => {
                InvalidValue::finite("near", near).map(|()| near)?
            }
            (None, Projection::Perspective) => 0.0,
            (None, Projection::Parallel) => f64::NEG_INFINITY,
        };
        let Some(far) = self.far else { return Ok(()) };
        let nearer = if self.near.is_some() { "`near`" } else { "the eye" };
        let problem = format_args!("must be beyond {nearer}, at {least}, but is {far}");
        InvalidValue::require(far > least, "far", problem)
    }
}

/// How points travel to the view plane: the projectors of the textbooks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sightlines {
    /// Towards the eye. The window lies one unit in front of it.
    Converging,
    /// All in one direction. The window lies in the eye's own plane.
    Parallel {
        /// How far a point moves on the window for each unit of depth; zero if orthographic.
        recession: DVec2,
    },
}

/// The part of the world that a camera sees.
///
/// Eye space is rigid: any slant belongs to the projection, so lengths, angles and therefore
/// lighting are true in it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "frustum")]
pub struct ViewVolume {
    /// The eye's position and axes: right, up and towards the viewer.
    pub world_from_eye: DAffine3,
    /// The part of the view plane that fills the viewport.
    pub window: Rect,
    /// Perspective or parallel.
    pub sightlines: Sightlines,
    /// The near and far planes.
    pub depth: DepthLimits,
}
