//! A body's geometry in one pose.

use glam::{DMat3, DVec3, Vec3, Vec4};
use rayon::prelude::*;

use super::JOB;
use super::fold::{Fold, Meeting};
use crate::{Mesh, parallel};

/// The vertices, planes and angles of a [`Body`](super::Body).
#[derive(Clone, Debug, Default)]
pub struct Facets {
    positions: Vec<Vec3>,
    planes: Vec<Vec4>,
    chords: Vec<f32>,
}

impl Facets {
    pub(super) fn new(meshes: &[&Mesh], positions: Vec<Vec3>, folds: &[Fold]) -> Self {
        let (mut planes, mut rest) = (Vec::new(), &positions[..]);
        for mesh in meshes {
            let own = rest.split_off(..mesh.positions().len()).unwrap_or_default();
            planes.par_extend(mesh.triangles().par_iter().with_min_len(JOB).map(|triangle| {
                let [a, b, c] = triangle.map(|vertex| own[vertex as usize].as_dvec3());
                let normal = (b - a).cross(c - a).normalize_or_zero();
                normal.extend(-normal.dot(a)).as_vec4()
            }));
        }
        let chord = |fold: &Fold| {
            let normal = |side: usize| planes[fold.sides[side] as usize].truncate().as_dvec3();
            chord(normal(0), normal(1), fold.meeting)
        };
        let mut chords = vec![0.0; folds.len()];
        parallel::fill(&mut chords, JOB, |index| chord(&folds[index]));
        Self { positions, planes, chords }
    }

    /// The vertices of all the meshes, one after another.
    #[inline]
    pub fn positions(&self) -> &[Vec3] {
        &self.positions
    }

    /// For each triangle, its unit normal and then the origin's height above it. All four are
    /// zero if it has no area.
    #[inline]
    pub fn planes(&self) -> &[Vec4] {
        &self.planes
    }

    /// For each fold, the distance between the unit normals of its sides: twice the sine of half
    /// the angle between them. Unlike a cosine, it is precise for small angles.
    #[inline]
    pub fn chords(&self) -> &[f32] {
        &self.chords
    }

    /// The [chord](Self::chords) of a fold under a transform that carries normals by `normal_map`.
    pub fn stretched_chord(&self, fold: &Fold, normal_map: &DMat3) -> f32 {
        let normal = |side: usize| {
            let own = self.planes[fold.sides[side] as usize].truncate().as_dvec3();
            (*normal_map * own).normalize_or_zero()
        };
        chord(normal(0), normal(1), fold.meeting)
    }
}

/// Zero if either triangle has no normal.
#[inline]
fn chord(first: DVec3, second: DVec3, meeting: Meeting) -> f32 {
    let second = if meeting == Meeting::Opposed { -second } else { second };
    if first == DVec3::ZERO || second == DVec3::ZERO { 0.0 } else { first.distance(second) as f32 }
}
