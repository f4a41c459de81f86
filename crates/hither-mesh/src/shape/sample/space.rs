//! Following homogeneous points out to infinity and back.

use glam::{DVec3, DVec4};

/// How far a branch is followed, in multiples of the shape's size. An `f32` there is still within
/// a tenth of the default tolerance.
const FAR: f64 = 1000.0;

/// Enough halvings to exhaust an `f64`.
const HALVINGS: usize = 53;

/// Where a shape's points may lie.
#[derive(Clone, Copy, Debug)]
pub(in crate::shape) enum Space {
    /// `w` is always above zero.
    Finite,
    /// `w` may pass through zero. The shape is cut off far from `center`.
    Projective { center: DVec3, size: f64 },
}

/// The sign of `w`. A shape can pass from one branch to the other only through infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Branch {
    Positive,
    Negative,
}

impl Space {
    /// Maps a point to where errors are measured.
    ///
    /// Projective space maps to a sphere, on which infinity is no special place. An error there
    /// grows by up to 1 + d² on the way back, at d times the size from the centre.
    pub(super) fn measured(&self, point: DVec4) -> DVec4 {
        match *self {
            Self::Finite => point.project().extend(0.0),
            Self::Projective { center, size } => {
                let offset = (point.truncate() - center * point.w) / size;
                offset.extend(point.w).normalize_or_zero() * size
            }
        }
    }

    /// `None` if the point is too far out to keep.
    pub(super) fn branch(&self, point: DVec4) -> Option<Branch> {
        let Self::Projective { size, .. } = *self else { return Some(Branch::Positive) };
        let branch = if point.w > 0.0 { Branch::Positive } else { Branch::Negative };
        (self.measured(point).w.abs() * FAR > size).then_some(branch)
    }

    /// The last parameter that is still on the branch of `inside`, on the way to `outside`.
    pub(super) fn exit<T>(&self, at: impl Fn(T) -> DVec4, mut inside: T, mut outside: T) -> T
    where
        T: Copy + std::ops::Add<Output = T> + std::ops::Mul<f64, Output = T>,
    {
        let branch = self.branch(at(inside));
        for _ in 0..HALVINGS {
            let middle = (inside + outside) * 0.5;
            *if self.branch(at(middle)) == branch { &mut inside } else { &mut outside } = middle;
        }
        inside
    }
}

/// Points from one point towards another close by. It does not divide, so it holds near `w = 0`.
pub(super) fn heading(from: DVec4, to: DVec4) -> DVec3 {
    to.truncate() * from.w - from.truncate() * to.w
}
