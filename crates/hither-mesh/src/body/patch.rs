//! Bounds by which to pass over the folds of a smooth surface that are nowhere near its outline.
//!
//! A body lists its folds by vertex, and files list neighbouring vertices together. So a short run
//! of folds is nearly always a small patch of surface, whose normals are much alike. Where it is
//! not, the bounds are only loose.

use glam::{Vec3, Vec3A, Vec4};
use hither_geom::internal::height_above;

use super::facets::Facets;
use super::fold::Fold;

/// Covers the rounding of a height in `f32`, as a share of the lengths that go into it, and the
/// band in which a face counts as edge on.
const SLACK: f32 = 1e-5;

/// Bounds on the planes and the angles at a run of folds.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    /// Every normal is within `spread` of this.
    axis: Vec3,
    spread: f32,
    /// Every plane is within `thickness` of this point.
    anchor: Vec3,
    thickness: f32,
    /// The greatest [chord](Facets::chords). It is infinite unless every fold is
    /// [plain](super::Body::is_plain).
    pub sharpest: f32,
}

impl Patch {
    /// The folds in every patch but a body's last.
    pub const FOLDS: usize = 16;

    /// There must be at least one fold.
    pub(super) fn new(facets: &Facets, folds: &[Fold], sharpest: f32) -> Self {
        let sides = folds.iter().flat_map(|fold| fold.sides);
        let planes = sides.map(|side| facets.planes()[side as usize]);
        let (min, max) = planes
            .clone()
            .fold((Vec4::MAX, Vec4::MIN), |(min, max), it| (min.min(it), max.max(it)));
        let axis = Vec3A::from_vec4(min + max) * 0.5;
        let anchor = facets.positions()[folds[0].ends[0] as usize];
        let (mut square, mut thickness) = (0.0_f32, 0.0_f32);
        for plane in planes {
            square = square.max(axis.distance_squared(Vec3A::from_vec4(plane)));
            thickness = thickness.max(height_above(plane, anchor.extend(1.0)).abs());
        }
        thickness += SLACK * anchor.abs().element_sum();
        Self { axis: axis.into(), spread: square.sqrt(), anchor, thickness, sharpest }
    }

    /// Whether its triangles surely all face a viewer, or all face away. The viewer is a homogeneous
    /// point whose x, y and z are no longer than one.
    #[inline]
    pub fn faces_one_way(&self, viewer: Vec4) -> bool {
        let sight = viewer.truncate() - self.anchor * viewer.w;
        let doubt = self.spread * sight.length() + self.thickness * viewer.w.abs() + SLACK;
        self.axis.dot(sight).abs() > doubt
    }
}
