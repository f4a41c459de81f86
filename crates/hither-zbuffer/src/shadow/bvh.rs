//! The top-level BVH over a frame's shadow casters, in eye space.

use glam::{Affine3A, Mat3A, Vec3, Vec3A};
use hither_geom::Bounds;
use hither_geom::internal::{Aabb, Bvh, BvhCursor};

/// Boxes are grown by this fraction of their distance and size, to cover rounding.
const ROUNDING: f32 = 1e-5;

/// A box in eye space.
#[derive(Clone, Copy, Debug)]
pub(super) struct CasterBox {
    center: Vec3A,
    half_size: Vec3A,
}

impl CasterBox {
    /// `None` if it does not fit in `f32`.
    pub(super) fn of(bounds: &Bounds) -> Option<Self> {
        let extent = Self::between(bounds.min.as_vec3a(), bounds.max.as_vec3a());
        (extent.center.abs() + extent.half_size).is_finite().then_some(extent)
    }

    fn between(min: Vec3A, max: Vec3A) -> Self {
        let margin = min.abs().max(max.abs()).max_element() * ROUNDING;
        Self { center: (min + max) * 0.5, half_size: (max - min) * 0.5 + margin }
    }
}

impl Aabb for CasterBox {
    type Point = Vec3;

    fn centroid(&self) -> Vec3 {
        self.center.into()
    }

    fn min_max(&self) -> [Vec3; 2] {
        [(self.center - self.half_size).into(), (self.center + self.half_size).into()]
    }

    fn from_min_max([min, max]: [Vec3; 2]) -> Self {
        Self::between(min.into(), max.into())
    }
}

/// An oriented box round a beam of shadow rays, for shaft culling.
pub(super) struct Shaft {
    pub beam_from_eye: Affine3A,
    /// The absolute values of that transform's linear part.
    pub spread: Mat3A,
    pub min: Vec3A,
    pub max: Vec3A,
}

impl Shaft {
    #[cfg_attr(optimized, inline(always))]
    fn meets(&self, extent: &CasterBox) -> bool {
        let (center, radius) =
            (self.beam_from_eye.transform_point3a(extent.center), self.spread * extent.half_size);
        ((center + radius).cmpge(self.min) & (center - radius).cmple(self.max)).all()
    }
}

#[derive(Debug, Default)]
pub(super) struct CasterBvh(Bvh<CasterBox>);

impl CasterBvh {
    pub(super) fn rebuild(&mut self, boxes: &[CasterBox]) {
        self.0.rebuild(boxes, |_| true);
    }

    pub(super) fn search(&self) -> CasterCursor<'_> {
        CasterCursor(self.0.cursor())
    }
}

pub(super) struct CasterCursor<'a>(BvhCursor<'a, CasterBox>);

impl CasterCursor<'_> {
    /// The next caster whose box meets the shaft.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn next(&mut self, shaft: &Shaft) -> Option<usize> {
        self.0.next(
            #[cfg_attr(optimized, inline(always))]
            |extent| shaft.meets(extent),
        )
    }
}
