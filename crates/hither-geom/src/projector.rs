//! A view volume mapped onto pixels.

use glam::{DAffine3, DMat4, DVec2, DVec3, DVec4};

use crate::clip::ClipVolume;
use crate::frame::PARALLEL_SINE;
use crate::{Bounds, PixelRect, Sightlines, ViewVolume};

/// Fitted planes stand off the scene by this fraction of its distance and size, far more than the
/// rounding of `f32` vertices, so that a flat scene facing the camera is whole.
const PLANE_CLEARANCE: f64 = 1e-3;

/// With the eye inside the scene, a fitted near plane is this fraction of the way to the far one.
/// Reversed floating-point depth makes so near a plane cost no precision.
const NEAREST_FRACTION: f64 = 1e-9;

/// The depth given to a scene whose bounds overflowed: beyond it `f32` arithmetic does too.
const DEEPEST: f64 = 1e30;

/// Where a point lands in the picture.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projected {
    /// In pixels from the picture's top left corner; the first pixel's centre is (0.5, 0.5).
    pub position: DVec2,
    /// The distance in front of the eye, along the view axis.
    pub depth: f64,
}

/// A half-line.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// Where it starts.
    pub origin: DVec3,
    /// Its direction. One that Hither gives has unit length; one that it takes may have any.
    pub direction: DVec3,
}

/// A camera ready to draw: it carries points of the world to pixels and back.
///
/// **Screen space** is homogeneous. After the division by w, x and y are pixels of the picture and
/// z is the inverse depth, as in reversed-Z: `1 / depth` in perspective and `-depth` in a parallel
/// projection. [`Projector::nearness`] computes it. It is linear across the picture, and its
/// relative precision does not depend on the near and far planes.
///
/// ```
/// # use glam::DAffine3;
/// # use hither_geom::{Bounds, InvalidValue, Projector, Size, Up, View};
/// let volume = View::default().volume(&DAffine3::IDENTITY, Up::Y)?;
/// let projector = Projector::new(volume, Size::new(100, 100).into(), &Bounds::EMPTY);
/// let seen = projector.project([1.0, 0.0, -1.0]).expect("it is in front of the eye");
/// assert_eq!((seen.position.to_array(), seen.depth), ([75.0, 50.0], 2.0));
/// assert_eq!(projector.unproject(seen).to_array(), [1.0, 0.0, -1.0]);
/// # Ok::<(), InvalidValue>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projector {
    volume: ViewVolume,
    viewport: PixelRect,
    near: f64,
    far: f64,
    screen_from_eye: DMat4,
}

impl Projector {
    /// Maps the volume's window onto `viewport`. A near or far plane that is `None` fits `scene`.
    ///
    /// In a viewport with no pixels, nothing can be unprojected: the answers are not finite.
    pub fn new(volume: ViewVolume, viewport: PixelRect, scene: &Bounds) -> Self {
        let pixels = viewport.rect();
        let scale = pixels.size() / volume.window.size() * DVec2::new(1.0, -1.0);
        let origin = pixels.center() - volume.window.center() * scale;
        let (z_column, w_column) = match volume.sightlines {
            Sightlines::Converging => (-origin.extend(0.0).extend(1.0), DVec4::Z),
            Sightlines::Parallel { recession } => {
                ((-recession * scale).extend(1.0).extend(0.0), origin.extend(0.0).extend(1.0))
            }
        };
        let screen_from_eye =
            DMat4::from_cols(DVec4::X * scale.x, DVec4::Y * scale.y, z_column, w_column);
        let [near, far] = fit_planes(&volume, scene);
        Self { volume, viewport, near, far, screen_from_eye }
    }

    /// The part of the world in view.
    pub fn volume(&self) -> &ViewVolume {
        &self.volume
    }

    /// The pixels that the window fills.
    pub fn viewport(&self) -> PixelRect {
        self.viewport
    }

    /// The depth of the near plane.
    pub fn near(&self) -> f64 {
        self.near
    }

    /// The depth of the far plane, which may be infinite.
    pub fn far(&self) -> f64 {
        self.far
    }

    /// Whether projectors meet at the eye.
    #[inline]
    pub fn is_perspective(&self) -> bool {
        self.volume.sightlines == Sightlines::Converging
    }

    /// The projection, into homogeneous screen space.
    #[inline]
    #[doc(alias = "projection matrix")]
    pub fn screen_from_eye(&self) -> &DMat4 {
        &self.screen_from_eye
    }

    /// Composes the view with a model's transform. The eye's position is subtracted before
    /// anything is turned, so a scene far from the origin loses nothing.
    #[inline]
    #[doc(alias = "model-view matrix")]
    pub fn eye_from(&self, world_from_local: &DAffine3) -> DAffine3 {
        let eye = &self.volume.world_from_eye;
        let turn = eye.matrix3.transpose();
        DAffine3::from_mat3_translation(
            turn * world_from_local.matrix3,
            turn * (world_from_local.translation - eye.translation),
        )
    }

    /// The view volume in screen space.
    pub fn clip_volume(&self) -> ClipVolume {
        let pixels = self.viewport.rect();
        ClipVolume::new(
            pixels.min.extend(self.nearness(self.far)),
            pixels.max.extend(self.nearness(self.near)),
        )
    }

    /// The screen z of a point at `depth`. The function is its own inverse.
    #[inline]
    #[doc(alias("inverse depth", "reversed-Z"))]
    pub fn nearness(&self, depth: f64) -> f64 {
        if self.is_perspective() { depth.recip() } else { -depth }
    }

    /// A depth as a fraction of the way from the near plane (0) to the far plane (1), linear
    /// across the picture: the z of normalised projection coordinates.
    pub fn normalized_depth(&self, depth: f64) -> f64 {
        let front = self.nearness(self.near);
        (front - self.nearness(depth)) / (front - self.nearness(self.far))
    }

    /// Where a point of the world lands, inside the viewport or not. `None` if a perspective has
    /// it level with the eye or behind it, or if it is NaN.
    pub fn project(&self, point: impl Into<DVec3>) -> Option<Projected> {
        let in_eye = self.eye_from(&DAffine3::from_translation(point.into())).translation;
        let screen = self.screen_from_eye * in_eye.extend(1.0);
        let position = screen.truncate().truncate() / screen.w;
        (screen.w > 0.0).then_some(Projected { position, depth: -in_eye.z })
    }

    /// The point of the world that lands at `projected`.
    pub fn unproject(&self, projected: Projected) -> DVec3 {
        self.volume.world_from_eye.transform_point3(self.unproject_to_eye(projected))
    }

    /// A plane of homogeneous screen space, in the world's axes but about the eye.
    #[doc(hidden)]
    pub fn plane_about_eye(&self, in_screen: DVec4) -> DVec4 {
        let in_eye = self.screen_from_eye().transpose() * in_screen;
        (self.volume().world_from_eye.matrix3 * in_eye.truncate()).extend(in_eye.w)
    }

    /// The point of eye space that lands at `projected`.
    pub fn unproject_to_eye(&self, Projected { position, depth }: Projected) -> DVec3 {
        let m = &self.screen_from_eye;
        let on_axis = *m * DVec4::new(0.0, 0.0, -depth, 1.0);
        let scale = DVec2::new(m.x_axis.x, m.y_axis.y);
        ((position * on_axis.w - on_axis.truncate().truncate()) / scale).extend(-depth)
    }

    /// The projector through a position in the picture, from the near plane away from the viewer.
    pub fn ray(&self, position: impl Into<DVec2>) -> Ray {
        let position = position.into();
        let in_eye = match self.volume.sightlines {
            Sightlines::Converging => self.unproject_to_eye(Projected { position, depth: 1.0 }),
            Sightlines::Parallel { recession } => -recession.extend(1.0),
        };
        Ray {
            origin: self.unproject(Projected { position, depth: self.near }),
            direction: (self.volume.world_from_eye.matrix3 * in_eye).normalize(),
        }
    }

    /// The viewer as a homogeneous point of eye space: the eye itself (w = 1) in perspective, and
    /// the direction towards it (w = 0) in a parallel projection.
    #[inline]
    pub fn viewer(&self) -> DVec4 {
        match self.volume.sightlines {
            Sightlines::Converging => DVec4::W,
            Sightlines::Parallel { recession } => recession.extend(1.0).normalize().extend(0.0),
        }
    }

    /// Where the pictures of lines along `direction` meet. `None` if they stay parallel: the
    /// projection is parallel, or the lines are parallel to the view plane.
    pub fn vanishing_point(&self, direction: impl Into<DVec3>) -> Option<DVec2> {
        let direction = direction.into().try_normalize()?;
        let in_eye = self.volume.world_from_eye.matrix3.transpose() * direction;
        let screen = self.screen_from_eye * in_eye.extend(0.0);
        (screen.w.abs() > PARALLEL_SINE).then(|| screen.truncate().truncate() / screen.w)
    }

    /// The vanishing points of the world's X, Y and Z axes.
    pub fn principal_vanishing_points(&self) -> [Option<DVec2>; 3] {
        DVec3::AXES.map(|axis| self.vanishing_point(axis))
    }
}

/// The near and far depths: those that the camera gives, and for the others the scene's own.
fn fit_planes(volume: &ViewVolume, scene: &Bounds) -> [f64; 2] {
    let [nearest, farthest] = depths_of(scene, &volume.world_from_eye);
    let beyond = |depth: f64| depth + depth.abs().max(1.0);
    let before = |depth: f64| depth - depth.abs().max(1.0);

    let least = match volume.sightlines {
        Sightlines::Converging => volume.depth.near.unwrap_or(0.0),
        Sightlines::Parallel { .. } => volume.depth.near.unwrap_or(nearest),
    };
    let far = volume.depth.far.unwrap_or(if farthest > least { farthest } else { beyond(least) });
    let near = volume.depth.near.unwrap_or_else(|| match volume.sightlines {
        Sightlines::Converging => {
            let reach = if farthest > 0.0 { far.min(farthest) } else { far.min(1.0) };
            nearest.min(reach * 0.5).max(reach * NEAREST_FRACTION)
        }
        Sightlines::Parallel { .. } if nearest < far => nearest,
        Sightlines::Parallel { .. } => before(far),
    });
    [near, far]
}

/// Depths just before the scene and just beyond it. Both are finite.
fn depths_of(scene: &Bounds, world_from_eye: &DAffine3) -> [f64; 2] {
    if scene.is_empty() {
        return [1.0, 1.0];
    }
    let (eye, back) = (world_from_eye.translation, world_from_eye.matrix3.z_axis);
    let from_eye = Bounds::new(scene.min - eye, scene.max - eye);
    let clearance = from_eye.min.abs().max(from_eye.max.abs()).max_element() * PLANE_CLEARANCE;
    let depths = [-from_eye.reach(back) - clearance, from_eye.reach(-back) + clearance];
    let is_sound = scene.size().is_finite() && depths.iter().all(|depth| depth.is_finite());
    if is_sound { depths } else { [-DEEPEST, DEEPEST] }
}
