//! Named views, and placing a camera so that it shows the whole of something.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use glam::{DMat3, DVec2, DVec3};

use super::optics::{Obliquity, half_tangent};
use super::view::{View, ViewUp};
use super::volume::Projection;
use crate::{InvalidValue, Rect, Up};

/// One degree, in radians.
const DEGREE: f64 = PI / 180.0;

/// The field of view of the named perspectives: that of a portrait lens, which distorts little.
const NAMED_FOV: f64 = 30.0 * DEGREE;

/// The eye keeps at least this fraction of the subject's depth in front of it. Without it, a
/// needle that points at the camera would touch the eye.
const LEAST_STANDOFF: f64 = 0.1;

/// A subject narrower than this fraction of its depth is seen end on: its width is rounding error.
const END_ON: f64 = 1e-9;

/// A length below this fraction of a subject's distance from the origin is rounding error.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// Beyond this distance from the origin, the lengths of a view could overflow.
const FARTHEST: f64 = 1e300;

/// A sine or cosine below this is that of a quarter turn, but for rounding.
const ON_AXIS: f64 = 4.0 * f64::EPSILON;

/// Something for a [`Framing`] to show: a scene, a slice of points, or a type of your own.
pub trait Framable {
    /// For each direction, the greatest `direction · p` over the subject's points `p`, or negative
    /// infinity if it has none.
    fn farthest(&self, directions: &[DVec3; 6]) -> [f64; 6];
}

impl Framable for [DVec3] {
    fn farthest(&self, directions: &[DVec3; 6]) -> [f64; 6] {
        directions.map(|d| self.iter().map(|&p| d.dot(p)).fold(f64::NEG_INFINITY, f64::max))
    }
}

/// A direction to look from and a kind of projection. The subject decides the rest.
///
/// ```
/// # use hither_geom::{Bounds, Framing, InvalidValue, Up};
/// let corners = Bounds::new([0.0; 3], [4.0, 2.0, 1.0]).corners();
/// let view = Framing::FRONT.with_margin(0.0).view(&corners[..], 2.0, Up::Y)?;
/// assert_eq!(view.window.size().to_array(), [4.0, 2.0]);
/// # Ok::<(), InvalidValue>(())
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(|it| crate::Camera::Framed(*it).validate()))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("zoom to fit", "zoom extents"))]
pub struct Framing {
    /// Radians round the up axis, from the front towards the right side.
    pub azimuth: f64,
    /// Radians above the horizon.
    pub elevation: f64,
    /// The vertical field of view of a perspective, in radians; `None` for a parallel projection.
    pub fov: Option<f64>,
    /// Slants the central projector, while the view plane stays as it is. It makes a parallel
    /// projection oblique, and a perspective off-axis.
    pub obliquity: Option<Obliquity>,
    /// The space left on each side, as a fraction of the picture, below one half.
    #[cfg_attr(feature = "serde", serde(default = "default_margin"))]
    pub margin: f64,
}

impl Framing {
    /// The front elevation.
    pub const FRONT: Self = Self::parallel(0.0, 0.0);
    /// The rear elevation.
    pub const BACK: Self = Self::parallel(PI, 0.0);
    /// The elevation seen from -X.
    pub const LEFT: Self = Self::parallel(-FRAC_PI_2, 0.0);
    /// The elevation seen from +X.
    pub const RIGHT: Self = Self::parallel(FRAC_PI_2, 0.0);
    /// The plan, with the front at the bottom of the picture.
    pub const TOP: Self = Self::parallel(0.0, FRAC_PI_2);
    /// From below, with the front at the top of the picture.
    pub const BOTTOM: Self = Self::parallel(0.0, -FRAC_PI_2);
    /// The front, right and top, with all three axes shortened alike: elevation asin(1/√3).
    pub const ISOMETRIC: Self = Self::parallel(FRAC_PI_4, 0.615_479_708_670_387_3);
    /// The draughtsman's dimetric, with depth at half the scale of width and height: azimuth
    /// asin(1/√8) and elevation asin(1/3).
    pub const DIMETRIC: Self = Self::parallel(0.361_367_123_906_707_8, 0.339_836_909_454_121_9);
    /// Each axis at a scale of its own.
    pub const TRIMETRIC: Self = Self::parallel(30.0 * DEGREE, 25.0 * DEGREE);
    /// The true front, with depth at full length.
    pub const CAVALIER: Self = Self::FRONT.with_obliquity(Obliquity::CAVALIER);
    /// The true front, with depth at half length.
    pub const CABINET: Self = Self::FRONT.with_obliquity(Obliquity::CABINET);
    /// The view plane is parallel to the front, and the eye is up and to the right.
    pub const ONE_POINT: Self = Self::perspective(0.0, 0.0).with_obliquity(Obliquity::CABINET);
    /// The view plane is vertical, so uprights stay upright, and the eye is raised.
    pub const TWO_POINT: Self = Self::perspective(35.0 * DEGREE, 0.0)
        .with_obliquity(Obliquity { angle: FRAC_PI_2, ratio: 0.3 });
    /// From the front, right and above. It is the view of a scene that has no camera.
    pub const THREE_POINT: Self = Self::perspective(35.0 * DEGREE, 25.0 * DEGREE);

    /// An orthographic view from the given direction.
    pub const fn parallel(azimuth: f64, elevation: f64) -> Self {
        Self { azimuth, elevation, fov: None, obliquity: None, margin: 0.05 }
    }

    /// A perspective from the given direction.
    pub const fn perspective(azimuth: f64, elevation: f64) -> Self {
        Self { fov: Some(NAMED_FOV), ..Self::parallel(azimuth, elevation) }
    }

    /// Sets [`fov`](Self::fov), which makes it a perspective.
    #[must_use]
    #[doc(alias = "field of view")]
    pub const fn with_fov(self, fov: f64) -> Self {
        Self { fov: Some(fov), ..self }
    }

    /// Sets [`margin`](Self::margin).
    #[must_use]
    pub const fn with_margin(self, margin: f64) -> Self {
        Self { margin, ..self }
    }

    /// The same view plane, with the projectors at a slant.
    #[must_use]
    pub const fn with_obliquity(self, obliquity: Obliquity) -> Self {
        Self { obliquity: Some(obliquity), ..self }
    }

    /// The view, in world coordinates, that shows all of `subject` as large as the margin allows
    /// in a picture whose width over height is `aspect`.
    ///
    /// A subject that is empty or not finite is framed as a point at the origin. Fails if `aspect`
    /// is not above zero, if a field of the framing is out of its range, or if the subject reaches
    /// beyond 1e300.
    pub fn view(
        &self,
        subject: &(impl Framable + ?Sized),
        aspect: f64,
        up: Up,
    ) -> Result<View, InvalidValue> {
        self.validate()?;
        InvalidValue::positive("aspect", aspect)?;
        let axes = up.front_view() * turn(self.azimuth, self.elevation);
        let slant = self.obliquity.map_or(Ok(DVec2::ZERO), Obliquity::recession)?;
        let shape = DVec2::new(aspect, 1.0);
        let filled = 1.0 - 2.0 * self.margin;
        let half_window = shape * self.fov.map_or(Ok(0.0), half_tangent)?;
        let spread = half_window * filled;
        let Extent { sides, front, depth, range } = Extent::of(subject, &axes, slant, spread);
        let problem = format_args!("reaches {range:e} from the origin, which is too far to frame");
        InvalidValue::require(range <= FARTHEST, "scene", problem)?;
        let least_width = (range * ROUNDING).max(depth * END_ON);
        // What has no size, or is seen end on, is framed as if it had this one.
        let fallback = if depth > range * ROUNDING { depth } else { range.max(1.0) };

        let view = View { vpn: axes.z_axis, vup: ViewUp::Vector(axes.y_axis), ..View::default() };
        if self.fov.is_some() {
            // Each pair of side planes meets at some n; the eye stands at the farther meeting.
            let half_front = sides.size() * 0.5 - spread * front;
            let snug = (half_front / spread).max_element();
            let standoff = if half_front.max_element() > least_width {
                snug.max(depth * LEAST_STANDOFF)
            } else {
                fallback * LEAST_STANDOFF
            };
            // The view plane touches the subject, so that every length is on the subject's scale.
            Ok(View {
                vrp: axes * (sides.center() + slant * (front + standoff)).extend(front),
                prp: DVec3::Z * standoff,
                window: Rect::centered(-slant * standoff, half_window * (2.0 * standoff)),
                ..view
            })
        } else {
            let snug = (sides.size() / shape).max_element();
            let height = if snug > least_width { snug / filled } else { fallback };
            // The view plane stands clear of the subject, so that all its depths are positive.
            let n = front + height.max(depth);
            Ok(View {
                vrp: axes * (sides.center() + slant * n).extend(n),
                prp: slant.extend(1.0),
                window: Rect::centered(DVec2::ZERO, shape * height),
                projection: Projection::Parallel,
                ..view
            })
        }
    }

    fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::finite("azimuth", self.azimuth)?;
        InvalidValue::finite("elevation", self.elevation)?;
        let margin = self.margin;
        let problem = format_args!("must be at least 0 and below 0.5, but is {margin}");
        InvalidValue::require((0.0..0.5).contains(&margin), "margin", problem)
    }
}

impl Default for Framing {
    fn default() -> Self {
        Self::THREE_POINT
    }
}

#[cfg(feature = "serde")]
fn default_margin() -> f64 {
    Framing::FRONT.margin
}

/// The rotation from the front view to the given direction. Quarter turns are exact, so that a
/// principal view sees side faces exactly edge on.
fn turn(azimuth: f64, elevation: f64) -> DMat3 {
    let unit = |angle: f64| {
        let unit = DVec2::from_angle(angle);
        if unit.abs().min_element() < ON_AXIS { unit.round() } else { unit }
    };
    let (a, e) = (unit(azimuth), unit(elevation));
    let right = DVec3::new(a.x, 0.0, -a.y);
    let back = DVec3::new(a.y * e.x, e.y, a.x * e.x);
    DMat3::from_cols(right, back.cross(right), back)
}

/// A subject as a view measures it, in the view's axes about the world's origin.
struct Extent {
    /// Where the four side planes that touch the subject cross the plane n = 0.
    sides: Rect,
    /// The n of the nearest point.
    front: f64,
    /// From the nearest point to the farthest.
    depth: f64,
    /// About how far the subject reaches from the origin.
    range: f64,
}

impl Extent {
    /// `spread` is the slope of the side planes about the central projector.
    fn of(subject: &(impl Framable + ?Sized), axes: &DMat3, slant: DVec2, spread: DVec2) -> Self {
        let n = axes.z_axis;
        let (u, v) = (axes.x_axis - n * slant.x, axes.y_axis - n * slant.y);
        let (open_u, open_v) = (n * spread.x, n * spread.y);
        let reach = subject.farthest(&[open_u - u, open_v - v, open_u + u, open_v + v, n, -n]);
        let reach = if reach.iter().all(|r| r.is_finite()) { reach } else { [0.0; 6] };
        let [left, bottom, right, top, front, back] = reach;
        let sides = Rect::new([-left, -bottom], [right, top]);
        let range = reach.into_iter().map(f64::abs).fold(0.0, f64::max);
        Self { sides, front, depth: front + back, range }
    }
}
