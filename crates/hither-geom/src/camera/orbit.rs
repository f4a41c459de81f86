//! A camera to steer by orbiting, panning and zooming.

use std::f64::consts::FRAC_PI_2;

use crate::{
    Bounds, Framing, Obliquity, Projection, Rect, Sightlines, Up, View, ViewUp, ViewVolume,
};
use glam::{DMat3, DQuat, DVec2, DVec3};

/// The spread that a parallel view takes on as a perspective: about 30 degrees, as named views have.
const USUAL_SPREAD: f64 = 0.535_898_384_862_245_4;

/// Zooming in stops at this fraction of the focus's distance from the origin, where a pixel is
/// still many roundings wide.
const FINEST: f64 = 1e-9;

/// Zooming stays well within what `f32` can square.
const HEIGHTS: std::ops::Range<f64> = 1e-15..1e15;

/// A scene's middle is no focus if it is less than this fraction of the scene's size ahead.
const LEAST_FOCUS: f64 = 1e-4;

/// Then the focus is this fraction ahead.
const FOCUS_WITHIN: f64 = 0.05;

/// The cosine of an elevation below which a view counts as straight up or down.
const AT_POLE: f64 = 1e-6;

/// A camera that orbits, pans and zooms about what it looks at. It knows no window system, and can
/// take over from any kind of camera, oblique and off-axis ones too.
///
/// An *offset* is a position or a distance in the picture, from its middle and with y up. Its unit
/// is the picture's height.
///
/// ```
/// # use glam::{DAffine3, DVec2};
/// # use hither_geom::{Bounds, Framing, InvalidValue, OrbitCamera, Up};
/// let subject = Bounds::new([-1.0; 3], [1.0; 3]);
/// let view = Framing::THREE_POINT.view(&subject.corners()[..], 1.5, Up::Y)?;
/// let mut camera = OrbitCamera::matching(&view.volume(&DAffine3::IDENTITY, Up::Y)?, &subject);
///
/// let before = camera.distance();
/// camera.orbit(camera.focus, DVec2::new(0.3, 0.0), Up::Y);
/// camera.zoom(DVec2::ZERO, 2.0);
/// assert!((camera.position().distance(camera.focus) - before / 2.0).abs() < 1e-9);
/// let view = camera.view(1.5); // For `RenderOptions::with_camera`.
/// # Ok::<(), InvalidValue>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "arcball", alias = "OrbitControls")]
pub struct OrbitCamera {
    /// Right, up and towards the viewer.
    pub axes: DMat3,
    /// The point in the middle of the picture. The plane through it keeps its size when the
    /// projection changes, and follows the pointer in a pan.
    pub focus: DVec3,
    /// How much of that plane the picture shows.
    pub height: f64,
    /// How far the central projector moves right and up for each unit towards the viewer.
    pub slant: DVec2,
    /// `height` over the distance of the eye.
    pub spread: f64,
    /// Whether `spread` applies.
    pub projection: Projection,
}

impl OrbitCamera {
    /// The one that sees what `volume` does, focused at about the middle of `subject`.
    pub fn matching(volume: &ViewVolume, subject: &Bounds) -> Self {
        let (frame, window) = (volume.world_from_eye, volume.window);
        let (axes, tall) = (frame.matrix3, window.size().y);
        let depth = (frame.translation - subject.center()).dot(axes.z_axis);
        match volume.sightlines {
            Sightlines::Converging => {
                let size = subject.size().length();
                let depth = if depth > size * LEAST_FOCUS { depth } else { size * FOCUS_WITHIN };
                let depth = if depth.is_normal() { depth } else { 1.0 };
                let focus = frame.transform_point3(window.center().extend(-1.0) * depth);
                let (slant, projection) = (-window.center(), Projection::Perspective);
                Self { axes, focus, height: tall * depth, slant, spread: tall, projection }
            }
            Sightlines::Parallel { recession: slant } => {
                let depth = if depth.is_finite() { depth } else { 0.0 };
                let focus =
                    frame.transform_point3((window.center() - slant * depth).extend(-depth));
                let projection = Projection::Parallel;
                Self { axes, focus, height: tall, slant, spread: USUAL_SPREAD, projection }
            }
        }
    }

    /// What it sees in a picture whose width over height is `aspect`.
    pub fn view(&self, aspect: f64) -> View {
        let (vrp, prp) = match self.projection {
            Projection::Perspective => (self.focus, self.slant.extend(1.0) * self.distance()),
            Projection::Parallel => (self.position(), self.slant.extend(1.0)),
        };
        View {
            vrp,
            vpn: self.axes.z_axis,
            vup: ViewUp::Vector(self.axes.y_axis),
            prp,
            window: Rect::centered(DVec2::ZERO, DVec2::new(aspect, 1.0) * self.height),
            projection: self.projection,
            ..View::default()
        }
    }

    /// Where the eye is, or would be in a perspective.
    pub fn position(&self) -> DVec3 {
        self.focus + self.axes * self.slant.extend(1.0) * self.distance()
    }

    /// The vertical field of view of its perspective, in radians.
    pub fn fov(&self) -> f64 {
        2.0 * libm::atan(self.spread / 2.0)
    }

    /// Its slant as an angle and a ratio. `None` if it looks straight ahead.
    pub fn obliquity(&self) -> Option<Obliquity> {
        let (angle, ratio) = (self.slant.to_angle(), self.slant.length());
        (ratio > 0.0).then_some(Obliquity { angle, ratio })
    }

    /// Its direction and projection, for framing something from where it looks now.
    pub fn framing(&self, up: Up) -> Framing {
        let DMat3 { x_axis: right, z_axis: back, .. } = up.front_view().transpose() * self.axes;
        let level = libm::hypot(back.x, back.z);
        let azimuth = if level > AT_POLE {
            libm::atan2(back.x, back.z)
        } else {
            libm::atan2(-right.z, right.x)
        };
        let mut framing = Framing::parallel(azimuth, libm::atan2(back.y, level));
        framing.fov = (self.projection == Projection::Perspective).then(|| self.fov());
        framing.obliquity = self.obliquity();
        framing
    }

    /// Moves the focus to the depth of a point in view. The picture stays as it is.
    pub fn focus_on(&mut self, point: DVec3) {
        let nearer = (point - self.focus).dot(self.axes.z_axis);
        let height = match self.projection {
            Projection::Perspective => self.height - nearer * self.spread,
            Projection::Parallel => self.height,
        };
        self.settle(self.focus + self.axes * self.slant.extend(1.0) * nearer, height);
    }

    /// Carries the eye round `pivot`, which keeps its place in the picture: by `turn.x` radians to
    /// the right about the up axis, and `turn.y` upwards, as far as the pole.
    pub fn orbit(&mut self, pivot: DVec3, turn: DVec2, up: Up) {
        let (sky, axes) = (up.vector(), self.axes);
        let elevation = libm::atan2(axes.z_axis.dot(sky), axes.y_axis.dot(sky));
        // One that starts upside down may stay so, or come back.
        let limit = FRAC_PI_2.max(elevation.abs());
        let rise = (elevation + turn.y).clamp(-limit, limit) - elevation;
        let rotation =
            DQuat::from_axis_angle(sky, turn.x) * DQuat::from_axis_angle(axes.x_axis, -rise);
        self.axes = DMat3::from_quat((rotation * DQuat::from_mat3(&axes)).normalize());
        self.focus = pivot + rotation.normalize() * (self.focus - pivot);
    }

    /// Moves the picture by an offset.
    pub fn pan(&mut self, offset: DVec2) {
        self.focus -= self.axes * offset.extend(0.0) * self.height;
    }

    /// Makes the focal plane look `factor` times as large. Its point at `offset` stays there.
    pub fn zoom(&mut self, offset: DVec2, factor: f64) {
        let height = self.height / factor;
        self.settle(self.focus + self.axes * offset.extend(0.0) * (self.height - height), height);
    }

    /// From perspective to parallel, or back. The focal plane keeps its size.
    pub fn switch_projection(&mut self) {
        self.projection = match self.projection {
            Projection::Perspective => Projection::Parallel,
            Projection::Parallel => Projection::Perspective,
        };
    }

    /// The depth of the focus.
    pub fn distance(&self) -> f64 {
        self.height / self.spread
    }

    /// Does nothing if the view would be too small or large to draw.
    fn settle(&mut self, focus: DVec3, height: f64) {
        let is_resolved = height > focus.length() * FINEST || height >= self.height;
        if HEIGHTS.contains(&height) && is_resolved {
            (self.focus, self.height) = (focus, height);
        }
    }
}
