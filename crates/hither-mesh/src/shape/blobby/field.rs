//! The density that blobs add up to.

use glam::DVec3;
use hither_geom::{Bounds, InvalidValue};

use crate::shape::check;

/// One source of density in a [`Shape::Blobby`](crate::Shape::Blobby).
///
/// At a distance d within its radius it adds `strength * (1 - d² / radius²)³`, and beyond, nothing.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::check))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("metaball", "isosurface", "marching cubes"))]
pub struct Blob {
    /// Where it is densest.
    pub center: DVec3,
    /// How far its influence reaches. Its surface lies well within this.
    pub radius: f64,
    /// The density at its centre. A negative blob dents the others.
    #[cfg_attr(feature = "serde", serde(default = "hither_geom::serde_support::one"))]
    pub strength: f64,
}

impl Blob {
    /// A blob whose strength is 1.
    pub fn new(center: impl Into<DVec3>, radius: f64) -> Self {
        Self { center: center.into(), radius, strength: 1.0 }
    }

    /// Sets [`strength`](Self::strength).
    #[must_use]
    pub fn with_strength(self, strength: f64) -> Self {
        Self { strength, ..self }
    }

    pub(super) fn check(&self) -> Result<(), InvalidValue> {
        check::points("center", [self.center], 1)?;
        check::length("radius", self.radius)?;
        check::length_or_zero("strength", self.strength.abs())
    }

    /// The radius of its surface if it stood alone, or zero if it would have none.
    pub(super) fn lone_radius(&self, threshold: f64) -> f64 {
        let fade = libm::cbrt(threshold / self.strength.max(threshold));
        self.radius * (1.0 - fade).sqrt()
    }

    /// The radius of the bends that it is likely to cause, even if it has no surface of its own.
    pub(super) fn detail(&self, threshold: f64) -> f64 {
        self.lone_radius(threshold).max(self.radius / 4.0)
    }

    /// From 1 at the centre to 0 at the radius and beyond.
    fn fade(&self, offset: DVec3) -> f64 {
        (1.0 - offset.length_squared() / (self.radius * self.radius)).max(0.0)
    }

    /// The density at an offset from the centre.
    fn density(&self, offset: DVec3) -> f64 {
        let fade = self.fade(offset);
        self.strength * fade * fade * fade
    }

    pub(super) fn reaches(&self, bounds: &Bounds) -> bool {
        self.fade(self.center.clamp(bounds.min, bounds.max) - self.center) > 0.0
    }
}

/// The blobs that reach some part of space.
///
/// Those left out would add exact zeros, so two parts agree to the bit where they meet.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub blobs: &'a [&'a Blob],
    pub threshold: f64,
}

impl Field<'_> {
    /// Above zero inside the shape.
    pub(super) fn excess(&self, point: DVec3) -> f64 {
        self.blobs.iter().map(|blob| blob.density(point - blob.center)).sum::<f64>()
            - self.threshold
    }

    /// Points into the shape.
    pub(super) fn gradient(&self, point: DVec3) -> DVec3 {
        let gradient = |blob: &&Blob| {
            let offset = point - blob.center;
            let fade = blob.fade(offset) / blob.radius;
            -6.0 * blob.strength * fade * fade * offset
        };
        self.blobs.iter().map(gradient).sum()
    }

    /// False only if the surface is certain to miss a box.
    pub(super) fn may_cross(&self, bounds: &Bounds) -> bool {
        let (mut least, mut most) = (0.0, 0.0);
        for blob in self.blobs {
            let (low, high) = (bounds.min - blob.center, bounds.max - blob.center);
            let nearest = blob.density(DVec3::ZERO.clamp(low, high));
            let farthest = blob.density(low.abs().max(high.abs()));
            least += nearest.min(farthest);
            most += nearest.max(farthest);
        }
        (least..=most).contains(&self.threshold)
    }
}
