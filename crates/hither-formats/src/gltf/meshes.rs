//! What each node draws. Geometry is built once however many meshes repeat it, and in parallel.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashMap;
use glam::{DAffine3, Mat4};
use hither_scene::{Limit, Part};
use rayon::prelude::*;

use super::accessor::{Accessor, Rows};
use super::document::Document;
use super::elements::Mode;
use super::hierarchy::Hierarchy;
use super::materials;
use super::primitive::{Batch, Deformation, is_packed};
use super::schema::{Primitive, PrimitiveExtensions, Semantics, Whole};
use crate::Diagnostic;
use crate::fault::Fault;
use crate::import::Import;

/// A mesh as one or more nodes pose it.
struct Posed<'a> {
    mesh: Whole,
    weights: &'a [f32],
    joints: Vec<DAffine3>,
    /// The first of those nodes.
    node: usize,
}

/// What tells one pose of a mesh from another.
#[derive(Clone, PartialEq, Eq, Hash)]
struct PoseKey {
    weights: Vec<u32>,
    /// A skin is baked into the frame of its node, so no other can share it.
    skinned_node: Option<usize>,
}

/// All of a primitive but its material.
#[derive(PartialEq, Eq, Hash)]
struct GeometryKey<'a> {
    attributes: &'a Semantics,
    indices: Option<Whole>,
    mode: Option<Whole>,
    targets: &'a [Semantics],
    extensions: &'a PrimitiveExtensions,
}

/// A batch to build, and where the file has it.
struct Job<'a> {
    batch: Batch<'a>,
    mesh: Whole,
    primitive: usize,
}

/// A part whose mesh is still a job.
struct Planned {
    job: usize,
    material: Option<Whole>,
}

/// For each node, its parts. Those of a node that is not shown, or has no mesh, are `None`.
pub(super) fn read(
    document: &Document<'_>,
    hierarchy: &Hierarchy,
    import: &mut Import,
) -> Result<Vec<Option<Arc<[Part]>>>, Diagnostic> {
    let in_file = |fault: Fault| fault.in_file(document.path);
    let mut pose_of = vec![None; document.json.nodes.len()];
    let poses = poses(document, hierarchy, &mut pose_of).map_err(in_file)?;
    let mut jobs = Vec::new();
    let plans = plan(document, &poses, &mut jobs).map_err(in_file)?;
    let meshes = build(&jobs, import).map_err(in_file)?;

    let used: BTreeSet<_> = plans.iter().flatten().filter_map(|part| part.material).collect();
    let looks = materials::read(document, &used, import)?;
    let part = |planned: &Planned| Part {
        mesh: meshes[planned.job],
        attributes: planned.material.and_then(|it| looks.get(&it)).cloned().unwrap_or_default(),
    };
    let parts: Vec<Arc<[Part]>> =
        plans.iter().map(|plan| plan.iter().map(part).collect()).collect();
    Ok(pose_of.into_iter().map(|pose| pose.map(|pose| Arc::clone(&parts[pose]))).collect())
}

fn poses<'a>(
    document: &'a Document<'_>,
    hierarchy: &Hierarchy,
    pose_of: &mut [Option<usize>],
) -> Result<Vec<Posed<'a>>, Fault> {
    let json = &document.json;
    let frames =
        if json.skins.is_empty() { vec![] } else { hierarchy.model_from_local(&json.nodes) };
    let (mut poses, mut known) = (Vec::new(), HashMap::default());
    for &index in &hierarchy.shown {
        let node = &json.nodes[index];
        let Some(mesh) = node.mesh else { continue };
        let here = |fault: Fault| fault.at_element(format_args!("nodes[{index}]"));
        let defaults = &mesh.of(&json.meshes, "meshes").map_err(here)?.weights;
        let joints = node.skin.map(|skin| joints(document, skin, &frames, index));
        let posed = Posed {
            mesh,
            weights: node.weights.as_ref().unwrap_or(defaults),
            joints: joints.transpose().map_err(here)?.unwrap_or_default(),
            node: index,
        };
        let pose = *known.entry((mesh, posed.key())).or_insert(poses.len());
        poses.extend((pose == poses.len()).then_some(posed));
        pose_of[index] = Some(pose);
    }
    Ok(poses)
}

impl Posed<'_> {
    fn key(&self) -> PoseKey {
        PoseKey {
            weights: self.weights.iter().map(|weight| weight.to_bits()).collect(),
            skinned_node: (!self.joints.is_empty()).then_some(self.node),
        }
    }
}

/// A skin ignores its node's transform, which is undone here so that the node can keep it.
fn joints(
    document: &Document<'_>,
    skin: Whole,
    model_from_local: &[DAffine3],
    node: usize,
) -> Result<Vec<DAffine3>, Fault> {
    let skin = skin.of(&document.json.skins, "skins")?;
    let joint_from_mesh = match skin.inverse_bind_matrices {
        Some(index) => Accessor::leading(document, index)?
            .read(Rows::All, |m| DAffine3::from_mat4(Mat4::from_cols_array(&m).as_dmat4()))?,
        None => vec![DAffine3::IDENTITY; skin.joints.len()],
    };
    let enough = joint_from_mesh.len() >= skin.joints.len();
    Fault::require(enough, "its skin has more joints than inverse bind matrices")?;
    let node_from_model =
        Some(model_from_local[node].inverse()).filter(DAffine3::is_finite).unwrap_or_default();
    let joints = skin.joints.iter().zip(joint_from_mesh).map(|(joint, joint_from_mesh)| {
        Ok(node_from_model * *joint.of(model_from_local, "nodes")? * joint_from_mesh)
    });
    joints.collect()
}

/// The parts of each pose. The distinct batches among them are added to `jobs`.
fn plan<'a>(
    document: &'a Document<'_>,
    poses: &'a [Posed<'_>],
    jobs: &mut Vec<Job<'a>>,
) -> Result<Vec<Vec<Planned>>, Fault> {
    let (mut plans, mut known) = (Vec::new(), HashMap::default());
    for posed in poses {
        let deformation = Deformation { weights: posed.weights, joints: &posed.joints };
        let (mut plan, mut primitive) = (Vec::new(), 0);
        for primitives in document.json.meshes[posed.mesh.0].primitives.chunk_by(belong_together) {
            let batch = Batch { document, primitives, deformation };
            let job = Job { batch, mesh: posed.mesh, primitive };
            let Primitive { attributes, material, .. } = &primitives[0];
            primitive += primitives.len();
            if let Some(material) = material {
                material.of(&document.json.materials, "materials").map_err(|f| job.blame(f))?;
            }
            if attributes.contains_key("POSITION") {
                let geometry: Vec<_> = primitives.iter().map(GeometryKey::new).collect();
                let index = *known.entry((geometry, posed.key())).or_insert(jobs.len());
                jobs.extend((index == jobs.len()).then_some(job));
                plan.push(Planned { job: index, material: *material });
            }
        }
        plans.push(plan);
    }
    Ok(plans)
}

/// Whether two primitives are of one mesh: its faces, lines and points, in that order.
fn belong_together(a: &Primitive, b: &Primitive) -> bool {
    let mode = |primitive: &Primitive| primitive.mode.map_or(Mode::Triangles as usize, |it| it.0);
    mode(a) > mode(b)
        && (&a.attributes, &a.targets, a.material) == (&b.attributes, &b.targets, b.material)
        && !is_packed(a)
        && !is_packed(b)
}

fn build(jobs: &[Job<'_>], import: &mut Import) -> Result<Vec<hither_scene::MeshId>, Fault> {
    let scene = &mut import.scene;
    jobs.iter().try_fold(scene.stored_primitives(), |total, job| {
        let total = total.saturating_add(job.batch.size().map_err(|fault| job.blame(fault))?);
        let allowed = scene.settings.limits.check(Limit::Triangles, total);
        allowed.map(|()| total).map_err(|limit| job.blame(limit.into()))
    })?;
    let meshes: Vec<_> = jobs.par_iter().map(|job| job.batch.build()).collect();
    let stored = jobs.iter().zip(meshes).map(|(job, mesh)| {
        mesh.and_then(|mesh| Ok(scene.add_mesh(mesh)?)).map_err(|fault| job.blame(fault))
    });
    stored.collect()
}

impl Job<'_> {
    fn blame(&self, fault: Fault) -> Fault {
        fault.at_element(format_args!("meshes[{}].primitives[{}]", self.mesh, self.primitive))
    }
}

impl<'a> GeometryKey<'a> {
    fn new(primitive: &'a Primitive) -> Self {
        let Primitive { attributes, indices, mode, targets, extensions, material: _ } = primitive;
        Self { attributes, indices: *indices, mode: *mode, targets, extensions }
    }
}
