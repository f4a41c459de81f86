//! What a section is, and what can be told from a box without cutting anything.

use glam::{DAffine3, DVec3};
use hither_geom::{Bounds, InvalidValue, Plane};

/// Points nearer than this fraction of a mesh's size are one point. It covers coordinates that
/// were written with six digits.
const NOISE: f64 = 4e-6;

/// The same, as a fraction of the distance from the origin: a few roundings to `f32`.
const ROUNDING: f64 = 2.0 * f32::EPSILON as f64;

/// A plane this far from the origin has every `f32` point on one side.
const BEYOND_ALL: f64 = 4.0 * f32::MAX as f64;

/// Which side of its polyhedron a [`Section`] removes.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum SectionKind {
    /// Only the inside remains.
    #[default]
    KeepInside,
    /// The inside is removed.
    CutAway,
}

/// What a [`Section`] does to everything in a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoxClass {
    /// All of it remains.
    Kept,
    /// None of it does.
    Removed,
    /// Only cutting can tell.
    Straddling,
}

/// A convex polyhedron to cut by, which need not be bounded: one plane, a wedge, an octant, a box.
///
/// Its inside is the points with `normal · p <= offset` for every plane. A section with no planes,
/// which is the default, cuts nothing.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(crate::serde_impls::check_section), serde(default))]
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias("clipping plane", "cross section", "cutaway"))]
pub struct Section {
    /// Its sides, with normals that point out of it.
    pub planes: Vec<Plane>,
    /// Whether the inside is kept or removed.
    pub kind: SectionKind,
}

impl Section {
    /// Keeps or removes what is inside all the planes, as `kind` says.
    pub fn new(kind: SectionKind, planes: impl IntoIterator<Item = Plane>) -> Self {
        Self { planes: planes.into_iter().collect(), kind }
    }

    /// Keeps only what is inside all the planes.
    pub fn keep_inside(planes: impl IntoIterator<Item = Plane>) -> Self {
        Self::new(SectionKind::KeepInside, planes)
    }

    /// Removes what is inside all the planes.
    pub fn cut_away(planes: impl IntoIterator<Item = Plane>) -> Self {
        Self::new(SectionKind::CutAway, planes)
    }

    /// The six planes whose inside is a box. Fails if the box is not finite.
    pub fn sides_of(bounds: &Bounds) -> Result<Vec<Plane>, InvalidValue> {
        let normals = DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
        normals.map(|normal| Plane::new(normal, bounds.reach(normal))).collect()
    }

    /// The same section in another frame, given the transform from that frame to its own.
    #[doc(hidden)]
    #[must_use]
    pub fn seen_from(&self, own_from_other: &DAffine3) -> Self {
        let planes = self.planes.iter().filter_map(|plane| {
            let normal = own_from_other.matrix3.transpose() * plane.normal();
            let offset = -plane.distance(own_from_other.translation);
            // A frame that is flattened along the normal lies wholly on one side.
            let beyond = if offset < 0.0 { -BEYOND_ALL } else { BEYOND_ALL };
            Plane::new(normal, offset).or_else(|_| Plane::new(DVec3::X, beyond)).ok()
        });
        Self::new(self.kind, planes)
    }

    /// What becomes of meshes that fill the given box.
    #[doc(hidden)]
    pub fn classify(&self, bounds: &Bounds) -> BoxClass {
        if self.planes.is_empty() || bounds.is_empty() {
            return BoxClass::Kept;
        }
        let (inside, outside) = match self.kind {
            SectionKind::KeepInside => (BoxClass::Kept, BoxClass::Removed),
            SectionKind::CutAway => (BoxClass::Removed, BoxClass::Kept),
        };
        let mut class = inside;
        for plane in &self.planes {
            let limit = plane.offset() + noise_along(plane.normal(), bounds);
            if -bounds.reach(-plane.normal()) > limit {
                return outside;
            } else if bounds.reach(plane.normal()) > limit {
                class = BoxClass::Straddling;
            }
        }
        class
    }
}

/// How far rounding may have moved a point of a mesh with these bounds, times a direction's length.
pub(super) fn noise_along(direction: DVec3, bounds: &Bounds) -> f64 {
    let farthest = bounds.min.abs().max(bounds.max.abs());
    direction.abs().dot(bounds.size() * NOISE + farthest * ROUNDING)
}
