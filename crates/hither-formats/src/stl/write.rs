//! Writing binary STL.

use std::path::Path;

use hither_geom::Up;
use hither_geom::internal::Cost;
use hither_scene::Scene;

use super::binary::{HEADER_BYTES, RECORD_BYTES};
use crate::fault::Fault;
use crate::flatten::{FlatPiece, admit, flatten};
use crate::losses::Losses;
use crate::paint::Paint;
use crate::{Diagnostic, Export, OutputFile};

/// A triangle in a buffer that grows by doubling.
const TRIANGLE: Cost = Cost::of_triangles(150);

/// It must not start with `solid`, which many readers take to mean text.
const SIGNATURE: &[u8] = b"Binary STL from Hither";

/// Encodes the triangles of a scene in its present pose, in binary.
pub fn write(scene: &Scene, path: &Path) -> Result<Export, Diagnostic> {
    encode(scene, path).map_err(|fault| fault.in_file(path))
}

fn encode(scene: &Scene, path: &Path) -> Result<Export, Fault> {
    admit(scene, TRIANGLE)?;
    let mut losses = Losses::of_flat_model(scene, Up::Z)?;
    let mut bytes = SIGNATURE.to_vec();
    bytes.resize(HEADER_BYTES, b' ');
    flatten(scene, |placed| {
        note_losses(placed, &mut losses);
        add_triangles(placed, &mut bytes)
    })?;
    let count = u32::try_from((bytes.len() - HEADER_BYTES) / RECORD_BYTES);
    let count = count.map_err(|_| Fault::new("there are more triangles than STL can count"))?;
    bytes[HEADER_BYTES - 4..HEADER_BYTES].copy_from_slice(&count.to_le_bytes());
    let files = vec![OutputFile { path: path.to_owned(), bytes }];
    Ok(Export { files, warnings: losses.warnings("STL", path) })
}

fn note_losses(placed: &FlatPiece<'_>, losses: &mut Losses) {
    let (mesh, paint) = (placed.piece.mesh, Paint::new(&placed.piece));
    losses.note_if(placed.name.is_some(), "names");
    losses.note_if(placed.is_remote(), "the precision of shapes that are far from the origin");
    losses.note_if(!paint.is_plain || paint.shows_vertex_colors, "colours and materials");
    losses.note_if(paint.maps.iter().any(Option::is_some), "textures");
    losses.note_if(paint.shows_normals, "vertex normals");
    losses.note_if(mesh.faces().len() < mesh.triangles().len(), "polygons (they become triangles)");
    losses.note_if(!mesh.segments().is_empty() || !mesh.points().is_empty(), "lines and points");
    losses.note_if(!mesh.marked_edges().is_empty(), "marked edges");
}

fn add_triangles(placed: &FlatPiece<'_>, bytes: &mut Vec<u8>) -> Result<(), Fault> {
    let (positions, is_mirrored) = (placed.positions()?, placed.is_mirrored());
    for &[a, b, c] in placed.piece.mesh.triangles() {
        let [a, b, c] =
            if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|it| positions[it as usize]);
        let side = |to: glam::Vec3| to.as_dvec3() - a.as_dvec3();
        let normal = side(b).cross(side(c)).normalize_or_zero().as_vec3();
        let numbers = [normal, a, b, c].map(|vector| vector.to_array().map(f32::to_le_bytes));
        bytes.extend_from_slice(numbers.as_flattened().as_flattened());
        bytes.extend_from_slice(&[0; 2]);
    }
    Ok(())
}
