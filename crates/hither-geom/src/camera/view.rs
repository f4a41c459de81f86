//! The general view: VRP, VPN, VUP, PRP, a window and two planes.

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::volume::{DepthLimits, Projection, Sightlines, ViewVolume};
use crate::frame::axes;
use crate::{InvalidValue, Rect, Up};

/// What fixes the turn of a view about its normal.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ViewUp {
    /// VUP: a direction that is to point up in the picture. It must not be parallel to the VPN.
    Vector(DVec3),
    /// The angle from upright, in radians. A positive twist turns the window counter-clockwise as
    /// the viewer sees it, and so the picture clockwise.
    Twist(f64),
}

/// The general view, to which every other camera reduces.
///
/// The VRP, VPN and VUP define the view reference coordinates (u, v, n), in which the view plane
/// is n = 0 and the viewer is on the side of +n. The other fields are in those coordinates.
///
/// ```
/// # use {glam::DVec3, hither_geom::{Camera, Rect, View}};
/// // The eye is ten units above the origin, and looks down through a window beside it.
/// let window = Rect::new([0.0, -1.0], [4.0, 1.0]);
/// let view = View { vpn: DVec3::Y, prp: DVec3::Z * 10.0, window, ..View::default() };
/// assert!(Camera::from(view).validate().is_ok());
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(|it| crate::Camera::General(*it).validate()), serde(default))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// The view reference point: the origin of the view plane.
    pub vrp: DVec3,
    /// The view plane's normal, pointing towards the viewer.
    pub vpn: DVec3,
    /// Which way is up in the picture.
    pub vup: ViewUp,
    /// The projection reference point. Its n must be above zero.
    pub prp: DVec3,
    /// The part of the view plane to show. It need not be centred.
    pub window: Rect,
    /// The n of the front plane. `None` fits the scene.
    pub front: Option<f64>,
    /// The n of the back plane, less than that of the front. `None` fits the scene, and negative
    /// infinity removes the plane.
    #[cfg_attr(feature = "serde", serde(with = "crate::serde_support::unbounded"))]
    pub back: Option<f64>,
    /// Perspective or parallel.
    pub projection: Projection,
}

impl Default for View {
    /// A perspective from (0, 0, 1) through the square of side 2 about the origin.
    fn default() -> Self {
        Self {
            vrp: DVec3::ZERO,
            vpn: DVec3::Z,
            vup: ViewUp::Twist(0.0),
            prp: DVec3::Z,
            window: Rect::new(DVec2::NEG_ONE, DVec2::ONE),
            front: None,
            back: None,
            projection: Projection::Perspective,
        }
    }
}

impl View {
    /// A perspective from the origin, down -Z, through `window` on the plane z = -1.
    pub(super) fn from_eye(window: Rect, depth: DepthLimits) -> Result<Self, InvalidValue> {
        depth.validate(Projection::Perspective)?;
        // With the view plane at the nearest plane given, a tiny distance is not rounded away.
        let distance = depth.near.or(depth.far.filter(|&far| far < 1.0)).unwrap_or(1.0);
        window.validate("window")?;
        Ok(Self {
            vrp: DVec3::NEG_Z * distance,
            vup: ViewUp::Vector(DVec3::Y),
            prp: DVec3::Z * distance,
            window: Rect::new(window.min * distance, window.max * distance),
            front: depth.near.map(|_| 0.0),
            back: depth.far.map(|far| distance - far),
            ..Self::default()
        })
    }

    /// A parallel view of `window` on the plane z = 0, in which a point moves by `recession` for
    /// each unit that it lies behind that plane.
    pub(super) fn parallel(
        window: Rect,
        recession: DVec2,
        depth: DepthLimits,
    ) -> Result<Self, InvalidValue> {
        depth.validate(Projection::Parallel)?;
        Ok(Self {
            vup: ViewUp::Vector(DVec3::Y),
            prp: (window.center() + recession).extend(1.0),
            window,
            front: depth.near.map(|near| -near),
            back: depth.far.map(|far| -far),
            projection: Projection::Parallel,
            ..Self::default()
        })
    }

    /// The part of the world that the view shows, when it is given in the rigid frame
    /// `world_from_frame`. A twist is measured from `up` in that frame.
    ///
    /// Fails, naming the field, if the view could show nothing.
    pub fn volume(&self, world_from_frame: &DAffine3, up: Up) -> Result<ViewVolume, InvalidValue> {
        self.validate()?;
        let axes = self.axes(up)?;
        let (eye, window, sightlines) = match self.projection {
            Projection::Perspective => {
                let at_unit_depth = |corner| (corner - self.prp.truncate()) / self.prp.z;
                let Rect { min, max } = self.window;
                (
                    self.prp,
                    Rect::new(at_unit_depth(min), at_unit_depth(max)),
                    Sightlines::Converging,
                )
            }
            Projection::Parallel => {
                let recession = (self.prp.truncate() - self.window.center()) / self.prp.z;
                (DVec3::ZERO, self.window, Sightlines::Parallel { recession })
            }
        };
        window.validate("window")?;
        let frame_from_eye = DAffine3::from_mat3_translation(axes, self.vrp + axes * eye);
        let world_from_eye = *world_from_frame * frame_from_eye;
        let problem = "must leave the eye at a finite place";
        InvalidValue::require(world_from_eye.is_finite(), "transform", problem)?;
        let depth_of = |n: f64| eye.z - n;
        Ok(ViewVolume {
            world_from_eye,
            window,
            sightlines,
            depth: DepthLimits { near: self.front.map(depth_of), far: self.back.map(depth_of) },
        })
    }

    /// The directions of u, v and n.
    fn axes(&self, up: Up) -> Result<DMat3, InvalidValue> {
        let n = InvalidValue::direction("vpn", self.vpn)?;
        match self.vup {
            ViewUp::Vector(vup) => axes(n, InvalidValue::direction("vup", vup)?)
                .ok_or_else(|| InvalidValue::new("vup", "must not be parallel to `vpn`")),
            ViewUp::Twist(angle) => {
                InvalidValue::finite("twist", angle)?;
                Ok(up.upright(n) * DMat3::from_rotation_z(angle))
            }
        }
    }

    fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::point("vrp", self.vrp)?;
        InvalidValue::point("prp", self.prp)?;
        let n = self.prp.z;
        let problem = format_args!("must be in front of the view plane (n > 0), but has n = {n}");
        InvalidValue::require(n > 0.0, "prp", problem)?;
        self.window.validate("window")?;

        let mut limit = match self.projection {
            Projection::Perspective => n,
            Projection::Parallel => f64::INFINITY,
        };
        if let Some(front) = self.front {
            InvalidValue::finite("front", front)?;
            let problem = format_args!("must be less than the n of `prp`, {n}, but is {front}");
            InvalidValue::require(front < limit, "front", problem)?;
            limit = front;
        }
        if let Some(back) = self.back {
            let nearer = if self.front.is_some() { "`front`" } else { "the n of `prp`" };
            let problem = format_args!("must be less than {nearer}, {limit}, but is {back}");
            InvalidValue::require(back < limit, "back", problem)?;
        }
        Ok(())
    }
}
