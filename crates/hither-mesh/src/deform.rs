//! Deforming a mesh by morph targets and then by linear blend skinning, and bounding the result.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::{Affine3A, DVec3, Mat3A, Vec3, Vec3A};
use hither_geom::Bounds;

use crate::tables::{Tables, Vertices};
use crate::{Mesh, parallel};

/// Vertices in one task for a thread.
const VERTICES_PER_TASK: usize = 8192;

/// A bound on the error of deforming a vertex in `f32`, as a fraction of the largest term.
const ROUNDING: f64 = 64.0 * f32::EPSILON as f64;

/// How a mesh is to be deformed. The default leaves it as it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MeshDeformation {
    /// For each morph target. Those beyond the end are zero.
    pub weights: Vec<f32>,
    /// For each bone, where it carries the mesh. Those beyond the end stay still.
    pub bones: Vec<Affine3A>,
}

impl MeshDeformation {
    fn bone(&self, index: usize) -> &Affine3A {
        self.bones.get(index).unwrap_or(&Affine3A::IDENTITY)
    }
}

impl Mesh {
    /// The [shaded](Mesh::shaded) form of the mesh, deformed. It shares all but its positions and
    /// normals with this one, and reuses the memory of `spare`. If a vertex would be carried out
    /// of the range of `f32`, the whole collapses to the origin.
    #[doc(hidden)]
    #[must_use]
    pub fn deformed(&self, deformation: &MeshDeformation, spare: Option<Self>) -> Self {
        let rest = self.shaded();
        let tables = rest.tables();
        let (mut vertices, clusters) = spare.map(Self::into_spare_parts).unwrap_or_default();
        // If anyone still holds the spare or its identity, this gives other memory.
        let Vertices { positions, normals } = Arc::make_mut(&mut vertices);
        positions.clone_from(&tables.positions);
        normals.clone_from(&tables.normals);

        let mut of_normals =
            normals.as_deref_mut().unwrap_or_default().chunks_mut(VERTICES_PER_TASK);
        let runs = positions.chunks_mut(VERTICES_PER_TASK).enumerate().map(|(run, positions)| {
            let normals = of_normals.next().unwrap_or_default();
            VertexRun { tables, first: run * VERTICES_PER_TASK, positions, normals }
        });
        let is_finite = AtomicBool::new(true);
        parallel::for_each(runs, |run| {
            _ = is_finite.fetch_and(run.deform(deformation), Ordering::Relaxed)
        });
        if !is_finite.into_inner() {
            positions.fill(Vec3::ZERO);
            *normals = None;
        }
        rest.with_vertices(vertices, clusters)
    }

    /// A box round what [`Mesh::deformed`] would give, at a cost that goes with the bones and not
    /// with the vertices. It is not tight.
    #[doc(hidden)]
    pub fn deformed_bounds(&self, deformation: &MeshDeformation) -> Bounds {
        let PoseBounds { by_bone, unskinned, morphs } = self.pose_bounds();
        let (mut least, mut most) = (DVec3::ZERO, DVec3::ZERO);
        for (offsets, &weight) in morphs.iter().zip(&deformation.weights) {
            let [a, b] = [offsets.min, offsets.max].map(|offset| offset * f64::from(weight));
            (least, most) = (least + a.min(b), most + a.max(b));
        }
        // A blend of bones leaves a vertex within the hull of where each alone would take it.
        let carried = by_bone.iter().enumerate().map(|(bone, held)| (held, deformation.bone(bone)));
        let boxes = carried.chain([(unskinned, &Affine3A::IDENTITY)]);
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
        if self.influences().is_empty() { 0 } else { self.pose_bounds().by_bone.len() }
    }
}

/// Consecutive vertices, which start at rest.
struct VertexRun<'a> {
    tables: &'a Tables,
    first: usize,
    positions: &'a mut [Vec3],
    /// Empty if the mesh has none.
    normals: &'a mut [Vec3],
}

impl VertexRun<'_> {
    /// Returns whether every position is finite.
    fn deform(mut self, deformation: &MeshDeformation) -> bool {
        for (target, &weight) in self.tables.rig.morphs.iter().zip(&deformation.weights) {
            let add = |values: &mut [Vec3], offsets: &[Vec3]| {
                let pairs = values.iter_mut().zip(&offsets[self.first..]);
                pairs.for_each(|(value, &offset)| *value += offset * weight);
            };
            if weight != 0.0 {
                add(self.positions, &target.offsets);
                target.normals.iter().for_each(|offsets| add(self.normals, offsets));
            }
        }
        if !deformation.bones.is_empty() {
            self.skin(deformation);
        }
        for normal in self.normals {
            *normal = Vec3A::from(*normal).normalize_or_zero().into();
        }
        self.positions.iter().all(|position| position.is_finite())
    }

    /// Linear blend skinning. Weights are normalised here, so only their proportions matter.
    fn skin(&mut self, deformation: &MeshDeformation) {
        for (vertex, position) in self.positions.iter_mut().enumerate() {
            let (mut linear, mut offset, mut total) = (Mat3A::ZERO, Vec3A::ZERO, 0.0);
            for set in &self.tables.rig.influences {
                // Weights of zero are added like the rest: a branch would cost more than they do.
                let four = &set[self.first + vertex];
                for (&bone, &weight) in four.bones.iter().zip(&four.weights) {
                    let bone = deformation.bone(bone.into());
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

/// Per-bone and per-morph boxes, from which a box round any pose follows without touching a vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct PoseBounds {
    /// Round the vertices that each bone influences.
    pub by_bone: Vec<Bounds>,
    /// Round those that none does.
    pub unskinned: Bounds,
    /// Round the offsets of each morph target, and zero.
    pub morphs: Vec<Bounds>,
}

impl PoseBounds {
    pub(crate) fn new(Tables { positions, rig, .. }: &Tables) -> Self {
        let mut pose_bounds = Self::default();
        for (vertex, position) in positions.iter().map(|p| p.as_dvec3()).enumerate() {
            let mut pulls = rig.influences.iter().flat_map(|set| set[vertex].pulls()).peekable();
            if pulls.peek().is_none() {
                pose_bounds.unskinned = pose_bounds.unskinned.including(position);
            }
            for (bone, _) in pulls {
                let boxes = &mut pose_bounds.by_bone;
                boxes.resize(boxes.len().max(bone + 1), Bounds::EMPTY);
                boxes[bone] = boxes[bone].including(position);
            }
        }
        let offsets = rig.morphs.iter().map(|it| it.offsets.iter().chain([&Vec3::ZERO]));
        pose_bounds.morphs = offsets.map(|all| all.map(|it| it.as_dvec3()).collect()).collect();
        pose_bounds
    }
}
