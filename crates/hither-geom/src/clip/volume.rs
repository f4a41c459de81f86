//! The six planes, and which side of them a point is on.

use std::ops::{BitAnd, BitOr};

use glam::{DVec2, DVec3, DVec4};

/// A set of the six planes of a [`ClipVolume`]. As the planes that a point is outside, it is
/// a Cohen-Sutherland outcode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias = "outcode")]
pub struct Planes(u8);

impl Planes {
    /// No plane.
    pub const NONE: Self = Self(0);
    /// All six.
    pub const ALL: Self = Self(0b11_1111);

    /// Whether the set has no plane.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The set without the plane at `index` of [`ClipVolume::planes`], if there is one.
    #[inline]
    #[must_use]
    pub fn without(self, index: usize) -> Self {
        if index < 6 { Self(self.0 & !(1 << index)) } else { self }
    }

    /// The set's indices into [`ClipVolume::planes`], in order.
    #[inline]
    pub fn indices(self) -> impl Iterator<Item = usize> {
        (0..6).filter(move |index| self.0 >> index & 1 == 1)
    }
}

impl BitOr for Planes {
    type Output = Self;
    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Planes {
    type Output = Self;
    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// An attribute that varies linearly along an edge.
pub trait Interpolate: Copy {
    /// The value a fraction `t` of the way from `self` to `other`.
    #[must_use]
    fn interpolate(self, other: Self, t: f64) -> Self;
}

impl Interpolate for () {
    fn interpolate(self, (): Self, _: f64) -> Self {}
}

macro_rules! interpolate_linearly {
    ($($type:ty),*) => {$(
        impl Interpolate for $type {
            #[inline]
            fn interpolate(self, other: Self, t: f64) -> Self {
                self + (other - self) * t
            }
        }
    )*};
}
interpolate_linearly!(f64, DVec2, DVec3, DVec4);

/// A homogeneous position, and whatever must be interpolated with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClipVertex<A = ()> {
    /// Before the division by w.
    pub position: DVec4,
    /// Linear in homogeneous space, and so correct in perspective.
    pub attributes: A,
}

impl<A> ClipVertex<A> {
    /// The position after the division by w.
    #[inline]
    pub fn divided(&self) -> DVec3 {
        self.position.truncate() / self.position.w
    }
}

impl From<DVec4> for ClipVertex {
    #[inline]
    fn from(position: DVec4) -> Self {
        Self { position, attributes: () }
    }
}

/// The homogeneous points that land in a box after the division by a positive w.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClipVolume {
    planes: [DVec4; 6],
}

impl ClipVolume {
    /// The points with `min w <= (x, y, z) <= max w`. A side at infinity cuts nothing.
    pub fn new(min: DVec3, max: DVec3) -> Self {
        let side = |inward: DVec3, offset: f64| {
            if offset.is_finite() { inward.extend(offset) } else { DVec4::W }
        };
        // Depth comes first, which leaves only points in front of the eye for the other four.
        let planes = [
            side(DVec3::NEG_Z, max.z),
            side(DVec3::Z, -min.z),
            side(DVec3::X, -min.x),
            side(DVec3::NEG_X, max.x),
            side(DVec3::Y, -min.y),
            side(DVec3::NEG_Y, max.y),
        ];
        Self { planes }
    }

    /// The planes. A point `p` is inside one when `plane · p >= 0`.
    #[inline]
    pub fn planes(&self) -> &[DVec4; 6] {
        &self.planes
    }

    /// The planes that `position` is outside. NaN is outside all of them.
    #[inline]
    pub fn outcode(&self, position: DVec4) -> Planes {
        let mut code = Planes::ALL;
        for (index, plane) in self.planes.iter().enumerate() {
            code.0 ^= u8::from(plane.dot(position) >= 0.0) << index;
        }
        code
    }

    /// Point clipping: whether `position` is in the volume or on its surface.
    #[inline]
    pub fn contains(&self, position: DVec4) -> bool {
        self.outcode(position).is_empty()
    }

    /// Where the edge between two vertices meets a plane.
    ///
    /// The arithmetic always runs from the inner vertex to the outer, so two polygons that share
    /// an edge get the same bits whichever way each runs along it, and no crack opens.
    pub(super) fn crossing<A: Interpolate>(
        &self,
        plane: usize,
        inner: &ClipVertex<A>,
        outer: &ClipVertex<A>,
    ) -> ClipVertex<A> {
        let plane = self.planes[plane];
        let (inside, outside) = (plane.dot(inner.position), plane.dot(outer.position));
        let t = inside / (inside - outside);
        ClipVertex {
            position: inner.position.interpolate(outer.position, t),
            attributes: inner.attributes.interpolate(outer.attributes, t),
        }
    }

    pub(super) fn keeps(&self, plane: usize, position: DVec4) -> bool {
        self.planes[plane].dot(position) >= 0.0
    }
}
