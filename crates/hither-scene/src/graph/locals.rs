//! Each node's local transform at rest, split into a hot column and a cold one. A rigid transform
//! needs only the hot one.
//!
//! Moving many nodes is limited by memory bandwidth, and most motion is rigid.

use glam::{DAffine3, DMat3, DQuat, DVec3};
use hither_geom::{Transform, Trs};

use crate::NodeId;
use crate::column::Column;
use crate::ids::Id;

#[derive(Clone, Copy, Debug, Default)]
enum Representation {
    #[default]
    Rigid,
    Scaled,
    Matrix,
}

/// One cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Head {
    translation: DVec3,
    /// The quaternion, or the first four numbers of the matrix.
    turn: [f64; 4],
    form: Representation,
}

/// The scale, or the other five numbers of the matrix.
type Tail = [f64; 5];

#[derive(Clone, Debug, Default)]
pub(crate) struct Locals {
    heads: Column<Head>,
    tails: Column<Tail>,
}

/// Some rows of [`Locals`], counted from the first of them.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    heads: &'a [Head],
    tails: &'a [Tail],
}

/// The same, to change.
pub(crate) struct RowsMut<'a> {
    heads: &'a mut [Head],
    tails: &'a mut [Tail],
}

impl Locals {
    #[inline]
    pub(crate) fn get(&self, id: NodeId) -> Transform {
        self.rows().with(id.row(), |transform| transform)
    }

    #[inline]
    pub(crate) fn set(&mut self, id: NodeId, transform: Transform) {
        self.rows_mut().set(id.row(), transform);
    }

    pub(super) fn insert(&mut self, id: NodeId, transform: Transform) {
        self.heads.insert(id, Head::default());
        self.tails.insert(id, Tail::default());
        self.set(id, transform);
    }

    #[inline]
    pub(crate) fn rows(&self) -> Rows<'_> {
        Rows { heads: self.heads.rows(), tails: self.tails.rows() }
    }

    #[inline]
    pub(crate) fn rows_mut(&mut self) -> RowsMut<'_> {
        RowsMut { heads: self.heads.rows_mut(), tails: self.tails.rows_mut() }
    }
}

impl Rows<'_> {
    /// Calls `take` with a row's transform. Once inlined, each form has a copy of it to itself,
    /// which keeps the numbers in registers.
    #[inline(always)]
    pub(crate) fn with<R>(self, at: usize, take: impl FnOnce(Transform) -> R) -> R {
        let Head { translation, turn: [a, b, c, d], form } = self.heads[at];
        let scaled = |scale| Trs { translation, rotation: DQuat::from_xyzw(a, b, c, d), scale };
        match form {
            Representation::Rigid => take(scaled(DVec3::ONE).into()),
            Representation::Scaled => take(scaled(DVec3::from_slice(&self.tails[at])).into()),
            Representation::Matrix => {
                let [e, f, g, h, i] = self.tails[at];
                let matrix3 = DMat3::from_cols_array(&[a, b, c, d, e, f, g, h, i]);
                take(DAffine3 { matrix3, translation }.into())
            }
        }
    }

    /// Reads part of a row, to prefetch its cache line.
    #[inline]
    pub(crate) fn sample(self, at: usize) -> u64 {
        self.heads[at].translation.x.to_bits()
    }
}

impl RowsMut<'_> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.heads.len()
    }

    #[inline]
    pub(crate) fn shared(&self) -> Rows<'_> {
        Rows { heads: self.heads, tails: self.tails }
    }

    /// Splits off the first `count` rows.
    pub(crate) fn take(&mut self, count: usize) -> Option<Self> {
        let heads = self.heads.split_off_mut(..count)?;
        Some(Self { heads, tails: self.tails.split_off_mut(..count)? })
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, at: usize, transform: Transform) {
        self.heads[at] = match transform {
            Transform::Trs(Trs { translation, rotation, scale }) if scale == DVec3::ONE => {
                Head { translation, turn: rotation.to_array(), form: Representation::Rigid }
            }
            Transform::Trs(Trs { translation, rotation, scale }) => {
                scale.write_to_slice(&mut self.tails[at]);
                Head { translation, turn: rotation.to_array(), form: Representation::Scaled }
            }
            Transform::Affine(DAffine3 { matrix3, translation }) => {
                let [a, b, c, d, tail @ ..] = matrix3.to_cols_array();
                self.tails[at] = tail;
                Head { translation, turn: [a, b, c, d], form: Representation::Matrix }
            }
        };
    }
}
