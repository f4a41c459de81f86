//! What each node draws. Geometry is built once however many meshes repeat it, and in parallel.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashMap;
use hither_geom::internal::Cost;
use hither_scene::{Limit, MeshPart};

use super::document::Document;
use super::elements::Mode;
use super::hierarchy::Hierarchy;
use super::materials;
use super::primitive::{PrimitiveGroup, Skinning, is_packed};
use super::schema::{Primitive, PrimitiveExtensions, Semantics, Whole};
use crate::Diagnostic;
use crate::fault::Fault;
use crate::import::Import;

/// A triangle that is being read, with its share of the vertices.
const TRIANGLE: Cost = Cost::of_triangles(80);

/// A mesh as one or more nodes use it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct MeshUse {
    mesh: Whole,
    skinning: Skinning,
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

/// A batch of primitives to build into a mesh, and where it is in the file.
struct MeshBuild<'a> {
    batch: PrimitiveGroup<'a>,
    mesh: Whole,
    primitive: usize,
}

/// A part whose mesh has not been built yet.
struct PlannedPart {
    build: usize,
    material: Option<Whole>,
}

/// For each node, its parts. Those of a node that is not shown, or has no mesh, are `None`.
pub(super) fn read(
    document: &Document<'_>,
    hierarchy: &Hierarchy,
    import: &mut Import,
) -> Result<Vec<Option<Arc<[MeshPart]>>>, Diagnostic> {
    let in_file = |fault: Fault| fault.in_file(document.path);
    let mut use_of = vec![None; document.json.nodes.len()];
    let uses = uses(document, hierarchy, &mut use_of).map_err(in_file)?;
    let mut builds = Vec::new();
    let plans = plan(document, &uses, &mut builds).map_err(in_file)?;
    let meshes = build(&builds, import).map_err(in_file)?;

    let used: BTreeSet<_> = plans.iter().flatten().filter_map(|part| part.material).collect();
    let looks = materials::read(document, &used, import)?;
    let part = |planned: &PlannedPart| {
        MeshPart::new(
            meshes[planned.build],
            planned.material.and_then(|it| looks.get(&it)).cloned().unwrap_or_default(),
        )
    };
    let parts: Vec<Arc<[MeshPart]>> =
        plans.iter().map(|plan| plan.iter().map(part).collect()).collect();
    Ok(use_of.into_iter().map(|used| used.map(|used| Arc::clone(&parts[used]))).collect())
}

fn uses(
    document: &Document<'_>,
    hierarchy: &Hierarchy,
    use_of: &mut [Option<usize>],
) -> Result<Vec<MeshUse>, Fault> {
    let (mut uses, mut known) = (Vec::new(), HashMap::default());
    for &index in &hierarchy.shown {
        let node = &document.json.nodes[index];
        let Some(mesh) = node.mesh else { continue };
        mesh.of(&document.json.meshes, "meshes")
            .map_err(|fault| fault.at_element(format_args!("nodes[{index}]")))?;
        let skinning = if node.skin.is_some() { Skinning::Skinned } else { Skinning::Rigid };
        let used = MeshUse { mesh, skinning };
        let number = *known.entry(used).or_insert(uses.len());
        uses.extend((number == uses.len()).then_some(used));
        use_of[index] = Some(number);
    }
    Ok(uses)
}

/// The parts of each use. The distinct batches among them are added to `builds`.
fn plan<'a>(
    document: &'a Document<'_>,
    uses: &[MeshUse],
    builds: &mut Vec<MeshBuild<'a>>,
) -> Result<Vec<Vec<PlannedPart>>, Fault> {
    let (mut plans, mut known) = (Vec::new(), HashMap::default());
    for &MeshUse { mesh, skinning } in uses {
        let (mut plan, mut primitive) = (Vec::new(), 0);
        for primitives in document.json.meshes[mesh.0].primitives.chunk_by(belong_together) {
            let batch = PrimitiveGroup { document, primitives, skinning };
            let build = MeshBuild { batch, mesh, primitive };
            let Primitive { attributes, material, .. } = &primitives[0];
            primitive += primitives.len();
            if let Some(material) = material {
                material.of(&document.json.materials, "materials").map_err(|f| build.blame(f))?;
            }
            if attributes.contains_key("POSITION") {
                let geometry: Vec<_> = primitives.iter().map(GeometryKey::new).collect();
                let index = *known.entry((geometry, skinning)).or_insert(builds.len());
                builds.extend((index == builds.len()).then_some(build));
                plan.push(PlannedPart { build: index, material: *material });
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

fn build(
    builds: &[MeshBuild<'_>],
    import: &mut Import,
) -> Result<Vec<hither_scene::MeshId>, Fault> {
    let scene = &mut import.scene;
    let total = builds.iter().try_fold(scene.stored_primitives(), |total, build| {
        let total = total.saturating_add(build.batch.size().map_err(|fault| build.blame(fault))?);
        let allowed = scene.settings.limits.check(Limit::Triangles, total);
        allowed.map(|()| total).map_err(|limit| build.blame(limit.into()))
    })?;
    TRIANGLE.admit("meshes", total - scene.stored_primitives())?;
    let meshes: Vec<_> = crate::parallel::map(builds.len(), &|index| builds[index].batch.build());
    let stored = builds.iter().zip(meshes).map(|(build, mesh)| {
        mesh.and_then(|mesh| Ok(scene.add_mesh(mesh)?)).map_err(|fault| build.blame(fault))
    });
    stored.collect()
}

impl MeshBuild<'_> {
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
