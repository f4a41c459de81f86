//! A mesh in a pose: morphed, then skinned.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::{Affine3A, DVec3, Mat3A, Vec3, Vec3A};
use hither_geom::Bounds;

use crate::envelope::Envelope;
use crate::tables::{Tables, Vertices};
use crate::{Mesh, parallel};

/// Vertices in one job for a thread.
const VERTICES_PER_JOB: usize = 8192;

/// A bound on the error of bending a vertex in `f32`, as a fraction of the largest term.
const ROUNDING: f64 = 64.0 * f32::EPSILON as f64;

/// How a mesh is to be bent. The default leaves it as it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bend {
    /// For each morph target. Those beyond the end are zero.
    pub weights: Vec<f32>,
    /// For each bone, where it carries the mesh. Those beyond the end stay still.
    pub bones: Vec<Affine3A>,
}

impl Bend {
    fn bone(&self, index: usize) -> &Affine3A {
        self.bones.get(index).unwrap_or(&Affine3A::IDENTITY)
    }
}

impl Mesh {
    /// The [shaded](Mesh::shaded) form of the mesh, bent. It shares all but its positions and
    /// normals with this one, and reuses the memory of `spare`. If a vertex would be carried out
    /// of the range of `f32`, the whole collapses to the origin.
    #[doc(hidden)]
    #[must_use]
    pub fn bent(&self, bend: &Bend, spare: Option<Self>) -> Self {
        let rest = self.shaded();
        let tables = rest.tables();
        let (mut vertices, clusters) = spare.map(Self::into_spare_parts).unwrap_or_default();
        // If anyone still holds the spare or its identity, this gives other memory.
        let Vertices { positions, normals } = Arc::make_mut(&mut vertices);
        positions.clone_from(&tables.positions);
        normals.clone_from(&tables.normals);

        let mut of_normals =
            normals.as_deref_mut().unwrap_or_default().chunks_mut(VERTICES_PER_JOB);
        let runs = positions.chunks_mut(VERTICES_PER_JOB).enumerate().map(|(run, positions)| {
            let normals = of_normals.next().unwrap_or_default();
            Run { tables, first: run * VERTICES_PER_JOB, positions, normals }
        });
        let is_finite = AtomicBool::new(true);
        parallel::for_each(runs, |run| _ = is_finite.fetch_and(run.bend(bend), Ordering::Relaxed));
        if !is_finite.into_inner() {
            positions.fill(Vec3::ZERO);
            *normals = None;
        }
        rest.with_vertices(vertices, clusters)
    }

    /// A box round what [`Mesh::bent`] would give, at a cost that goes with the bones and not with
    /// the vertices. It is not tight.
    #[doc(hidden)]
    pub fn bounds_when(&self, bend: &Bend) -> Bounds {
        let Envelope { by_bone, unpulled, morphs } = self.envelope();
        let (mut least, mut most) = (DVec3::ZERO, DVec3::ZERO);
        for (offsets, &weight) in morphs.iter().zip(&bend.weights) {
            let [a, b] = [offsets.min, offsets.max].map(|offset| offset * f64::from(weight));
            (least, most) = (least + a.min(b), most + a.max(b));
        }
        // A blend of bones leaves a vertex within the hull of where each alone would take it.
        let carried = by_bone.iter().enumerate().map(|(bone, held)| (held, bend.bone(bone)));
        let boxes = carried.chain([(unpulled, &Affine3A::IDENTITY)]);
        boxes.filter(|(held, _)| !held.is_empty()).fold(Bounds::EMPTY, |all, (held, bone)| {
            let (morphed, bone) =
                (Bounds { min: held.min + least, max: held.max + most }, bone.as_daffine3());
            let farthest = held.min.abs().max(held.max.abs()) + least.abs().max(most.abs());
            let slack = (bone.matrix3.abs() * farthest + bone.translation.abs()) * ROUNDING;
            let Bounds { min, max } = morphed.transformed(&bone);
            let grown = Bounds { min: min - slack, max: max + slack };
            all.union(if grown.size().is_finite() { &grown } else { &Bounds::EVERYTHING })
        })
    }

    /// How many bones a skin must have for every influence to find its own.
    pub fn bone_count(&self) -> usize {
        if self.influences().is_empty() { 0 } else { self.envelope().by_bone.len() }
    }
}

/// Consecutive vertices, which start at rest.
struct Run<'a> {
    tables: &'a Tables,
    first: usize,
    positions: &'a mut [Vec3],
    /// Empty if the mesh has none.
    normals: &'a mut [Vec3],
}

impl Run<'_> {
    /// Returns whether every position is finite.
    fn bend(mut self, bend: &Bend) -> bool {
        for (target, &weight) in self.tables.rig.morphs.iter().zip(&bend.weights) {
            let add = |values: &mut [Vec3], offsets: &[Vec3]| {
                let pairs = values.iter_mut().zip(&offsets[self.first..]);
                pairs.for_each(|(value, &offset)| *value += offset * weight);
            };
            if weight != 0.0 {
                add(self.positions, &target.offsets);
                target.normals.iter().for_each(|offsets| add(self.normals, offsets));
            }
        }
        if !bend.bones.is_empty() {
            self.skin(bend);
        }
        for normal in self.normals {
            *normal = Vec3A::from(*normal).normalize_or_zero().into();
        }
        self.positions.iter().all(|position| position.is_finite())
    }

    fn skin(&mut self, bend: &Bend) {
        for (vertex, position) in self.positions.iter_mut().enumerate() {
            let (mut linear, mut offset, mut total) = (Mat3A::ZERO, Vec3A::ZERO, 0.0);
            for set in &self.tables.rig.influences {
                // Weights of zero are added like the rest: a branch would cost more than they do.
                let four = &set[self.first + vertex];
                for (&bone, &weight) in four.bones.iter().zip(&four.weights) {
                    let bone = bend.bone(bone.into());
                    linear += bone.matrix3 * weight;
                    offset += bone.translation * weight;
                    total += weight;
                }
            }
            if total == 0.0 {
                continue;
            }
            *position = ((linear * Vec3A::from(*position) + offset) / total).into();
            if let Some(normal) = self.normals.get_mut(vertex) {
                // The inverse transpose, but for its length.
                let Mat3A { x_axis: x, y_axis: y, z_axis: z } = linear;
                let cofactor = Mat3A::from_cols(y.cross(z), z.cross(x), x.cross(y));
                let handedness = 1.0_f32.copysign(z.dot(cofactor.z_axis));
                *normal = (cofactor * Vec3A::from(*normal) * handedness).into();
            }
        }
    }
}
