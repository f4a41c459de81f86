//! Perspective-correct barycentric coordinates, as planes over the picture.
//!
//! A triangle's barycentric coordinates, each divided by depth, are linear across the picture. They
//! follow from its homogeneous corners with no division, even if it was clipped or runs behind the
//! eye (Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous Coordinates", 1997). An
//! attribute is then the ratio of two planes. A normal needs only the numerator, since it is
//! normalised anyway.

use fearless_simd::prelude::*;
use glam::Vec4;
use hither_mesh::internal::cluster::Cluster;

use crate::lanes::{Floats, Mask, Vectors, floats, mask, outlined};
use crate::prepare::Layout;
use crate::project::Corners;

/// The planes from which those of any attribute are mixed. Each is held as a vector whose dot
/// product with (x, y, 1) is its value.
pub(super) struct Barycentrics<S: Simd> {
    /// The divisor: the sum of the three corners' weights.
    pub weight: Vectors<S>,
    /// The weights of the second and third corners.
    second: Vectors<S>,
    third: Vectors<S>,
    /// 1 where the triangle is seen running counter-clockwise, and -1 where clockwise. The divisor
    /// has the opposite sign.
    pub side: Floats<S>,
}

impl<S: Simd> Barycentrics<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(
        &Corners([a, b, c]): &Corners<S>,
        rows: &[Vec4; 3],
        perspective: bool,
    ) -> Self {
        outlined!(a.x.simd, {
            let simd = a.x.simd;
            // Sides are taken before transforming, which keeps a tiny triangle's precision.
            let (mut origin, mut u, mut v) = (
                a.transformed(rows),
                (b - a).transform_vectors(rows),
                (c - a).transform_vectors(rows),
            );
            if perspective {
                // Any scale gives the same ratios. This one keeps the products in range in any scene.
                let scale = 1.0 / (origin.z.abs() + u.z.abs() + v.z.abs());
                (origin, u, v) = (origin * scale, u * scale, v * scale);
            } else {
                (origin.z, u.z, v.z) = (floats(simd, 1.0), floats(simd, 0.0), floats(simd, 0.0));
            }
            let weight = u.cross(v);
            let side =
                origin.dot(weight).simd_lt(0.0).select(floats(simd, 1.0), floats(simd, -1.0));
            Self { weight, second: v.cross(origin), third: origin.cross(u), side }
        })
    }

    /// The plane that, over the divisor, takes the given values at the corners.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn plane(&self, [a, b, c]: [Floats<S>; 3]) -> Vectors<S> {
        outlined!(a.simd, {
            self.third.mul_add(c - a, self.second.mul_add(b - a, self.weight * a))
        })
    }
}

/// The geometric normals of triangles, in the mesh's frame, not normalised. `scale` is one over the
/// mesh's size.
#[cfg_attr(optimized, inline(always))]
pub(super) fn geometric_normals<S: Simd>(
    &Corners([a, b, c]): &Corners<S>,
    scale: f32,
) -> Vectors<S> {
    outlined!(a.x.simd, {
        let scale = floats(a.x.simd, scale);
        ((b - a) * scale).cross((c - a) * scale)
    })
}

/// -1 where a file winds its faces against their normals, and otherwise 1.
#[cfg_attr(optimized, inline(always))]
pub(super) fn winding_sign<S: Simd>(
    &Corners([p, q, r]): &Corners<S>,
    geometric: Vectors<S>,
) -> Floats<S> {
    outlined!(p.x.simd, {
        let simd = p.x.simd;
        (p + q + r).dot(geometric).simd_ge(0.0).select(floats(simd, 1.0), floats(simd, -1.0))
    })
}

/// The normals of a cluster, in eye space, not normalised. They are on the side from which each
/// triangle runs counter-clockwise.
pub(super) struct CornerNormals<S: Simd> {
    /// At each corner.
    pub at: [Vectors<S>; 3],
    /// The triangle's own.
    pub geometric: Vectors<S>,
    /// The triangles whose corners differ. `None` if the mesh is shaded flat.
    curved: Option<Mask<S>>,
}

impl<S: Simd> CornerNormals<S> {
    /// `turn` is the normal matrix, and `scale` is one over the mesh's size. If the layout has a
    /// ray offset, every triangle counts as curved: its heights differ even where its normals do
    /// not.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(
        corners: &Corners<S>,
        given: Option<&Cluster>,
        turn: &[Vec4; 3],
        scale: f32,
        layout: &Layout,
    ) -> Self {
        let local = geometric_normals(corners, scale);
        let geometric = local.transform_vectors(turn);
        let Some(given) = given else {
            return Self { at: [geometric; 3], geometric, curved: None };
        };
        let given @ Corners([p, q, r]) = Corners::local(local.x.simd, given);
        let sign = winding_sign(&given, local);
        Self {
            at: [
                p.transform_vectors(turn) * sign,
                q.transform_vectors(turn) * sign,
                r.transform_vectors(turn) * sign,
            ],
            geometric,
            curved: Some(match layout.ray_offset {
                Some(_) => mask(local.x.simd, u16::MAX),
                None => p.differs(q) | p.differs(r),
            }),
        }
    }

    /// The plane of a quantity that turns over with the normal when the back is seen. The
    /// divisor's own sign does that, so such a plane is used without dividing.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn plane(
        &self,
        barycentrics: &Barycentrics<S>,
        [a, b, c]: [Floats<S>; 3],
    ) -> Vectors<S> {
        let zero = floats(a.simd, 0.0);
        let level = Vectors { x: zero, y: zero, z: a * barycentrics.side };
        match self.curved {
            Some(curved) => Vectors::select(curved, barycentrics.plane([-a, -b, -c]), level),
            None => level,
        }
    }
}
