//! The box and normal cone of a cluster or branch.

use glam::{Vec3, Vec4};
use hither_geom::Bounds;

use super::{Branch, Cluster, LANES};

/// A triangle whose first corner has a squared sine below this is a sliver: in `f32`, its normal
/// may point anywhere.
pub const SLIVER_SINE_SQUARED: f32 = 1e-10;

/// Added to the sine of every cone. It covers the rounding of normals, of cosines near 1, and of
/// the renderer's own facing test.
const CONE_SLACK: f32 = 4e-3;

/// The normal of a triangle, at no particular length, unless it is a sliver.
///
/// Cones bound exactly these normals. A renderer that tests single triangles with the same
/// arithmetic therefore rejects every triangle that a cone does, and culling changes no pixel.
#[inline]
pub fn reliable_normal([a, b, c]: [Vec3; 3]) -> Option<Vec3> {
    let (u, v) = (b - a, c - a);
    let normal = u.cross(v);
    (normal.dot(normal) > u.dot(u) * v.dot(v) * SLIVER_SINE_SQUARED).then_some(normal)
}

/// The directions within an angle of an axis.
#[derive(Clone, Copy, Debug)]
struct NormalCone {
    axis: Vec3,
    cosine: f32,
}

impl NormalCone {
    /// Never faces away from a viewer.
    const OPEN: Self = Self { axis: Vec3::ZERO, cosine: -1.0 };

    fn around(cones: impl Iterator<Item = Self> + Clone) -> Self {
        let sum: Vec3 = cones.clone().map(|cone| cone.axis).sum();
        let Some(axis) = sum.try_normalize() else { return Self::OPEN };
        let farthest = |cone: Self| {
            let apart = axis.dot(cone.axis);
            if apart.min(cone.cosine) <= 0.0 {
                return -1.0;
            }
            // The cosine of the sum of two acute angles.
            apart * cone.cosine - axis.cross(cone.axis).length() * sine(cone.cosine)
        };
        Self { axis, cosine: cones.map(farthest).fold(1.0, f32::min) }
    }
}

fn sine(cosine: f32) -> f32 {
    (1.0 - cosine * cosine).max(0.0).sqrt()
}

#[derive(Clone, Debug)]
pub(super) struct NodeBounds {
    min: Vec3,
    max: Vec3,
    cone: NormalCone,
}

impl NodeBounds {
    pub(super) fn of_cluster(cluster: &Cluster) -> Self {
        let triangles: [_; LANES] = std::array::from_fn(|lane| cluster.triangle(lane));
        let cones = triangles.map(|corners @ [a, b, c]| {
            // With two corners at one place a triangle covers nothing, whichever way it faces.
            (a != b && b != c && c != a).then(|| {
                let axis = reliable_normal(corners).and_then(Vec3::try_normalize);
                axis.map_or(NormalCone::OPEN, |axis| NormalCone { axis, cosine: 1.0 })
            })
        });
        Self {
            cone: NormalCone::around(cones.iter().flatten().copied()),
            ..Self::without_cone(cluster)
        }
    }

    /// The box alone.
    pub(super) fn without_cone(cluster: &Cluster) -> Self {
        let (mut min, mut max) = (Vec3::ZERO, Vec3::ZERO);
        for axis in 0..3 {
            let (mut low, mut high) = (Vec4::MAX, Vec4::MIN);
            for &four in cluster.corners.iter().flat_map(|corner| corner[axis].as_chunks().0) {
                (low, high) = (low.min(four.into()), high.max(four.into()));
            }
            (min[axis], max[axis]) = (low.min_element(), high.max_element());
        }
        Self { min, max, cone: NormalCone::OPEN }
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds { min: self.min.into(), max: self.max.into() }
    }

    pub(super) fn around(children: &[Self]) -> Self {
        Self {
            min: children.iter().map(|child| child.min).fold(Vec3::MAX, Vec3::min),
            max: children.iter().map(|child| child.max).fold(Vec3::MIN, Vec3::max),
            cone: NormalCone::around(children.iter().map(|child| child.cone)),
        }
    }

    pub(super) fn branch(children: &[Self]) -> Branch {
        let mut branch = Branch::default();
        for (lane, &Self { min, max, cone }) in children.iter().enumerate() {
            let center = min * 0.5 + max * 0.5;
            let half_size = (max - center).max(center - min);
            for axis in 0..3 {
                branch.center[axis][lane] = center[axis];
                branch.half_size[axis][lane] = half_size[axis] * (1.0 + f32::EPSILON);
                branch.cone_axis[axis][lane] = cone.axis[axis];
            }
            branch.cone_sine[lane] = sine(cone.cosine.max(0.0)) + CONE_SLACK;
        }
        branch
    }
}
