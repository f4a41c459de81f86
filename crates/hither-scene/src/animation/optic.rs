//! The parameters of cameras and lights that tracks can set.

use std::f64::consts::{FRAC_PI_2, PI};

use hither_geom::{Camera, DepthLimits, InvalidValue};

use crate::node::StoredNode;
use crate::{Light, LightKind};

/// What a positive angle or length is clamped to when a curve takes it to zero or below.
const LEAST: f64 = 1e-6;

/// A numeric parameter of a camera or a light.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Optic {
    /// A perspective's field of view, in radians.
    Fov,
    /// The height of an orthographic or oblique view.
    Height,
    /// A camera's near plane.
    Near,
    /// A camera's far plane.
    Far,
    /// A light's intensity.
    Intensity,
    /// A point or spot light's range.
    Range,
    /// A spot light's inner angle, in radians.
    Inner,
    /// A spot light's outer angle, in radians.
    Outer,
}

/// The field that holds a parameter.
enum FieldRef<'a> {
    Always(&'a mut f64),
    Optional(&'a mut Option<f64>),
    Single(&'a mut f32),
}

/// A node's camera and light.
#[derive(Clone)]
pub(crate) struct Optics {
    pub camera: Option<Camera>,
    pub light: Option<Light>,
}

impl Optics {
    pub(crate) fn of(node: &StoredNode) -> Self {
        Self { camera: node.camera().copied(), light: node.light().cloned() }
    }

    /// `None` if there is no such number, or it is not set.
    pub(crate) fn get(mut self, optic: Optic) -> Option<f64> {
        match self.field_mut(optic)? {
            FieldRef::Always(number) => Some(*number),
            FieldRef::Optional(number) => *number,
            FieldRef::Single(number) => Some((*number).into()),
        }
    }

    pub(crate) fn set(&mut self, optic: Optic, value: f64) {
        match self.field_mut(optic) {
            Some(FieldRef::Always(number)) => *number = value,
            Some(FieldRef::Optional(number)) => *number = Some(value),
            Some(FieldRef::Single(number)) => *number = value as f32,
            None => {}
        }
    }

    /// A curve may overshoot its keys, and a spot's two angles may cross. Each number then stops at the
    /// end of its range, and a near plane is left to fit the scene.
    pub(crate) fn keep_in_range(&mut self) {
        let above_zero = |number: f64| if number > 0.0 { number } else { LEAST };
        match &mut self.camera {
            Some(Camera::Perspective { fov, depth, .. }) => {
                *fov = if *fov < PI { above_zero(*fov) } else { PI - LEAST };
                depth.near.take_if(|near| *near <= 0.0);
            }
            Some(Camera::Orthographic { height, .. } | Camera::Oblique { height, .. }) => {
                *height = above_zero(*height);
            }
            _ => {}
        }
        let Some(Light { kind, intensity, .. }) = &mut self.light else { return };
        *intensity = intensity.clamp(0.0, f32::MAX);
        if let LightKind::Point { range } | LightKind::Spot { range, .. } = kind {
            *range = range.map(above_zero);
        }
        if let LightKind::Spot { inner, outer, .. } = kind {
            *outer = above_zero(*outer).min(FRAC_PI_2);
            *inner = inner.min(*outer).max(0.0);
        }
    }

    fn field_mut(&mut self, optic: Optic) -> Option<FieldRef<'_>> {
        use Camera::{Oblique, Orthographic, Perspective};
        use LightKind::{Point, Spot};
        let light = self.light.as_mut().map(|light| (&mut light.kind, &mut light.intensity));
        Some(match (optic, self.camera.as_mut(), light) {
            (Optic::Fov, Some(Perspective { fov, .. }), _) => FieldRef::Always(fov),
            (Optic::Height, Some(Orthographic { height, .. } | Oblique { height, .. }), _) => {
                FieldRef::Always(height)
            }
            (Optic::Near, Some(camera), _) => FieldRef::Optional(&mut planes(camera)?.near),
            (Optic::Far, Some(camera), _) => FieldRef::Optional(&mut planes(camera)?.far),
            (Optic::Intensity, _, Some((_, intensity))) => FieldRef::Single(intensity),
            (Optic::Range, _, Some((Point { range } | Spot { range, .. }, _))) => {
                FieldRef::Optional(range)
            }
            (Optic::Inner, _, Some((Spot { inner, .. }, _))) => FieldRef::Always(inner),
            (Optic::Outer, _, Some((Spot { outer, .. }, _))) => FieldRef::Always(outer),
            _ => return None,
        })
    }
}

fn planes(camera: &mut Camera) -> Option<&mut DepthLimits> {
    match camera {
        Camera::Perspective { depth, .. }
        | Camera::Orthographic { depth, .. }
        | Camera::Oblique { depth, .. }
        | Camera::OffAxis { depth, .. }
        | Camera::Pinhole { depth, .. } => Some(depth),
        _ => None,
    }
}

impl Optic {
    /// Every one.
    #[doc(hidden)]
    pub const ALL: [Self; 8] = {
        use Optic::{Far, Fov, Height, Inner, Intensity, Near, Outer, Range};
        [Fov, Height, Near, Far, Intensity, Range, Inner, Outer]
    };

    /// Its name in a scene file.
    #[doc(hidden)]
    pub fn field(self) -> &'static str {
        ["fov", "height", "near", "far", "intensity", "range", "inner", "outer"][self as usize]
    }

    pub(super) fn is_of(self, node: &StoredNode) -> bool {
        Optics::of(node).field_mut(self).is_some()
    }

    /// Refuses a value that is wrong whatever other tracks do to the node's other numbers.
    pub(super) fn validate(self, value: f64, node: &StoredNode) -> Result<(), InvalidValue> {
        let mut optics = Optics::of(node);
        optics.camera.iter_mut().filter_map(planes).for_each(|depth| *depth = DepthLimits::FITTED);
        optics.set(Self::Inner, 0.0);
        optics.set(Self::Outer, FRAC_PI_2);
        optics.set(self, value);
        optics.camera.map_or(Ok(()), |camera| camera.validate())?;
        optics.light.map_or(Ok(()), |light| light.validate())
    }
}
