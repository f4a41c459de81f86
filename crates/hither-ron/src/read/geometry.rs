//! From `shape:` to a stored mesh.

use std::collections::{BTreeSet, HashSet};

use hither_formats::Diagnostic;
use hither_mesh::{MeshError, Tessellation};
use hither_scene::{Geometry, Limit, MeshId, Scene};

use super::library::{Includes, Library, MeshKey};
use super::outline::Outline;
use crate::syntax::{Fields, Value, Variant};
use crate::terms::{attributes, mesh, shape};

/// The fields of each of a node's `parts`.
pub(super) fn parts(parts: Value<'_>) -> Result<Vec<Fields<'_>>, Diagnostic> {
    let known = [&["shape", "tolerance"], attributes::FIELDS].concat();
    parts.items()?.into_iter().map(|part| part.fields("Part", &known)).collect()
}

/// The names of the models that a node needs.
pub(super) fn files<'a>(node: &Fields<'a>) -> Result<Vec<Value<'a>>, Diagnostic> {
    let mut files = Vec::from_iter(node.value("file"));
    let parts = node.value("parts").map_or(Ok(Vec::new()), parts)?;
    for shape in parts.iter().chain([node]).filter_map(|fields| fields.value("shape")) {
        files.extend(file_of(&variant(shape)?)?);
    }
    Ok(files)
}

fn variant(shape: Value<'_>) -> Result<Variant<'_>, Diagnostic> {
    shape.variant("Sphere(radius: 1)")
}

fn file_of<'a>(shape: &Variant<'a>) -> Result<Option<Value<'a>>, Diagnostic> {
    let kind = r#"one name, as in `File("bolt.stl")`"#;
    (shape.name == "File").then(|| shape.arguments.single(kind)).transpose()
}

/// Refuses a file whose shapes come to too many triangles between them, before any is made. Only
/// those with a `tolerance` are counted: no others make so much of so little text.
pub(super) fn admit_shapes(
    outline: &Outline,
    scene: &Scene,
    library: &Library,
) -> Result<(), Diagnostic> {
    let (mut total, mut seen) = (scene.stored_primitives(), HashSet::new());
    for site in outline.all_sites() {
        let node = site.fields();
        let parts = node.value("parts").and_then(|value| parts(value).ok()).unwrap_or_default();
        for fields in parts.iter().chain([&node]) {
            let Some((key, least)) = fewest_triangles(fields) else { continue };
            if !library.meshes.contains_key(&key) && seen.insert(key) {
                total = total.saturating_add(least);
                let (shape, allowed) =
                    (fields.needed("shape")?, scene.settings.limits.check(Limit::Triangles, total));
                allowed.map_err(|exceeded| site.blame(shape.refused(exceeded)))?;
            }
        }
    }
    Ok(())
}

/// `None` without a `tolerance`, and for a mistake, which is reported when the shape is made.
fn fewest_triangles(fields: &Fields) -> Option<(MeshKey, u64)> {
    let tolerance: f64 = fields.get("tolerance").ok()??;
    let shape = shape::read(&variant(fields.value("shape")?).ok()?).ok()??;
    let mut no_room = Tessellation::default();
    (no_room.tolerance, no_room.max_triangles) = (Some(tolerance), 0);
    let Err(MeshError::TooManyTriangles { needed, .. }) = shape.tessellate(&no_room) else {
        return None;
    };
    Some((
        MeshKey { shape: shape::format(&shape)?, tolerance_bits: Some(tolerance.to_bits()) },
        needed,
    ))
}

/// The mesh for the `shape` and `tolerance` of a node or a part. Equal shapes get the same one.
pub(super) fn mesh(
    fields: &Fields,
    scene: &mut Scene,
    library: &mut Library,
    includes: &Includes,
) -> Result<MeshId, Diagnostic> {
    let (value, tolerance) = (fields.needed("shape")?, fields.get::<f64>("tolerance")?);
    let variant = variant(value)?;
    if let Some(file) = file_of(&variant)? {
        return only_mesh(file, scene, includes);
    }
    let key = |shape| MeshKey { shape, tolerance_bits: tolerance.map(f64::to_bits) };
    let typed = key(value.text().to_owned());
    if let Some(&known) = library.meshes.get(&typed) {
        return Ok(known);
    }

    let id = if variant.name == "Mesh" {
        let mesh = mesh::read(&variant.fields(mesh::FIELDS)?)?;
        scene.add_mesh(mesh).map_err(|refusal| value.refused(refusal))?
    } else {
        let unknown = || match shape::synonym(variant.name) {
            Some(meant) => variant.mistaken_for(meant),
            None => variant.unknown(shape::names().chain(["Mesh", "File"])),
        };
        let shape = shape::read(&variant)?.ok_or_else(unknown)?;
        let formatted = key(shape::format(&shape).unwrap_or_else(|| value.text().to_owned()));
        let stored = match (library.meshes.get(&formatted), tolerance) {
            (Some(&known), _) => Ok(known),
            (None, Some(tolerance)) => scene.add_shape_within(shape, tolerance),
            (None, None) => scene.add_shape(shape),
        };
        let id = stored.map_err(|refusal| match fields.culprit(&refusal) {
            Some(tolerance) if tolerance.field == "tolerance" => tolerance.refused(refusal),
            _ => variant.refused(refusal),
        })?;
        *library.meshes.entry(formatted).or_insert(id)
    };
    Ok(*library.meshes.entry(typed).or_insert(id))
}

fn only_mesh(file: Value, scene: &Scene, includes: &Includes) -> Result<MeshId, Diagnostic> {
    let top = includes.get(file)?.definition.root();
    let mut meshes = BTreeSet::new();
    for id in scene.subtree(top).into_iter().flatten() {
        match scene.node(id).ok().and_then(|node| node.geometry()) {
            Some(Geometry::Mesh(mesh)) => meshes.extend([*mesh]),
            Some(Geometry::Parts(parts)) => meshes.extend(parts.iter().map(|part| part.mesh)),
            _ => {}
        }
    }
    let count = meshes.len();
    meshes.pop_first().filter(|_| count == 1).ok_or_else(|| {
        let advice = "`file:` places a whole model";
        file.fault(format_args!("needs a file with one mesh, but this has {count}; {advice}"))
    })
}
