//! Lights. Their units are glTF's.

use std::f64::consts::FRAC_PI_2;

use hither_geom::InvalidValue;

use crate::Color;

/// Where a light comes from. A variant never gains a field: what is new goes on [`Light`].
#[cfg_attr(feature = "serde", apply(serde_form!), checked(|it| Light::new(*it, 1.0).validate()))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "punctual")]
pub enum LightKind {
    /// Equally from everywhere. At intensity 1, a surface shows its own colour.
    Ambient,
    /// An ambient light that has the light's colour from above and another from below. Above is
    /// the scene's up, turned with the node.
    Hemisphere {
        /// The colour from below.
        ground: Color,
    },
    /// Along the node's -Z, from far away. At intensity π, a matt surface that faces it shows its
    /// own colour.
    Directional,
    /// From the node's origin. One unit away it equals a directional light of the same intensity,
    /// and it falls with the square of the distance.
    Point {
        /// A distance at which it has faded smoothly to nothing.
        range: Option<f64>,
    },
    /// A point light within a cone about the node's -Z.
    Spot {
        /// The angle from the axis at which it starts to fade, in radians.
        inner: f64,
        /// The angle from the axis at which it is gone, in radians.
        outer: f64,
        /// A distance at which it has faded smoothly to nothing.
        range: Option<f64>,
    },
}

/// A source of light.
///
/// ```
/// # use hither_scene::{Color, Light, LightKind, Node};
/// let bulb = Light::new(LightKind::Point { range: None }, 20.0).colored(Color::hex(0xffe0b0));
/// let lamp = Node::light(bulb).translated([0.0, 3.0, 0.0]);
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// Where it comes from.
    pub kind: LightKind,
    /// Its colour.
    #[cfg_attr(feature = "serde", serde(default = "crate::serde_impls::white"))]
    pub color: Color,
    /// Multiplies the colour.
    pub intensity: f32,
}

impl Light {
    /// A white light.
    pub fn new(kind: LightKind, intensity: f32) -> Self {
        Self { kind, color: Color::WHITE, intensity }
    }

    /// The same light in another colour.
    #[must_use]
    pub fn colored(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        self.color.validate("color")?;
        InvalidValue::non_negative("intensity", self.intensity.into())?;
        let check_range =
            |range: Option<f64>| range.map_or(Ok(()), |r| InvalidValue::positive("range", r));
        match self.kind {
            LightKind::Ambient | LightKind::Directional => Ok(()),
            LightKind::Hemisphere { ground } => ground.validate("ground"),
            LightKind::Point { range } => check_range(range),
            LightKind::Spot { inner, outer, range } => {
                // A right angle that was stored as an `f32` is a little over one.
                let acute = outer > 0.0 && outer as f32 <= FRAC_PI_2 as f32;
                InvalidValue::require(acute, "outer", "must be above 0 and at most 90 degrees")?;
                let within = (0.0..=outer).contains(&inner);
                InvalidValue::require(within, "inner", "must be from 0 up to `outer`")?;
                check_range(range)
            }
        }
    }
}
