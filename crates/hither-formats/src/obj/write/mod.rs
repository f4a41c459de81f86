//! Writing OBJ, with an MTL file and its textures beside it.

mod library;

use std::fmt::{self, Write};
use std::path::Path;

use glam::{DVec3, Vec3};
use hither_geom::internal::Cost;
use hither_geom::{Transform, Up};
use hither_mesh::UvSet;
use hither_scene::{Color, Scene};

use crate::fault::Fault;
use crate::flatten::{FlatPiece, admit, flatten};
use crate::losses::Losses;
use crate::paint::Paint;
use crate::tracer::OutlineTracer;
use crate::{Diagnostic, Export, OutputFile};
use library::Library;

/// A triangle as text, with its share of the vertices, in a buffer that grows by doubling.
const TRIANGLE: Cost = Cost::of_triangles(400);

/// Encodes a scene in its present pose, with its MTL file and textures beside `path`.
pub fn write(scene: &Scene, path: &Path) -> Result<Export, Diagnostic> {
    let in_file = |fault: Fault| fault.in_file(path);
    admit(scene, TRIANGLE).map_err(in_file)?;
    let mut losses = Losses::of_flat_model(scene, Up::Y).map_err(|it| in_file(it.into()))?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    // Many readers take a space in a file's name for its end.
    let mut library = Library::new(one_line(&stem).replace([' ', '"', '#'], "_"));
    let mut writer = Writer::default();
    flatten(scene, |placed| {
        let paint = Paint::new(&placed.piece);
        let material = library.material(&paint, &mut losses);
        note_losses(placed, &paint, &mut losses);
        writer.piece(placed, &placed.positions()?, &paint, material).map_err(Fault::new)
    })
    .map_err(in_file)?;

    let mut text = String::from("# Written by Hither\n");
    text.extend(library.file_name().map(|name| format!("mtllib {name}\n")));
    writer.text.insert_str(0, &text);
    let mut files = vec![OutputFile { path: path.to_owned(), bytes: writer.text.into_bytes() }];
    files.extend(library.into_files(path)?);
    Ok(Export { files, warnings: losses.warnings("OBJ", path) })
}

fn note_losses(placed: &FlatPiece<'_>, paint: &Paint<'_>, losses: &mut Losses) {
    let mesh = placed.piece.mesh;
    losses.note_if(paint.shows_vertex_colors && mesh.has_alpha(), "the alpha of vertex colours");
    losses.note_if(mesh.uvs(UvSet::Second).is_some(), "second texture coordinates");
    losses.note_if(!mesh.marked_edges().is_empty(), "marked edges");
    let is_altered = placed.name.is_some_and(|name| one_line(name) != name);
    losses.note_if(is_altered, "line breaks and backslashes in names");
}

/// A name that cannot end its line, or join it to the next.
fn one_line(name: &str) -> String {
    name.replace(|c: char| c.is_control() || ['\\', '\u{2028}', '\u{2029}'].contains(&c), "_")
}

#[derive(Default)]
struct Writer {
    text: String,
    /// How many of each have been written.
    written: Offsets,
    occurrence: Option<u64>,
    material: Option<usize>,
    is_flat: bool,
    tracer: OutlineTracer,
}

#[derive(Clone, Copy, Default)]
struct Offsets {
    positions: usize,
    uvs: usize,
    normals: usize,
}

impl Writer {
    fn piece(
        &mut self,
        placed: &FlatPiece<'_>,
        positions: &[Vec3],
        paint: &Paint<'_>,
        material: Option<usize>,
    ) -> fmt::Result {
        if self.occurrence.replace(placed.occurrence) != Some(placed.occurrence) {
            writeln!(self.text, "o {}", one_line(placed.name.unwrap_or("object")))?;
        }
        if let Some(index) = material.filter(|_| material != self.material) {
            writeln!(self.text, "usemtl {}", library::name(index))?;
            self.material = material;
        }
        // Normals overrule smoothing, so it never has to be turned on again.
        if !paint.shows_normals && !std::mem::replace(&mut self.is_flat, true) {
            writeln!(self.text, "s off")?;
        }
        let before = self.written;
        self.vertices(placed, positions, paint)?;
        self.elements(placed, before)
    }

    fn vertices(
        &mut self,
        placed: &FlatPiece<'_>,
        positions: &[Vec3],
        paint: &Paint<'_>,
    ) -> fmt::Result {
        let (mesh, text) = (placed.piece.mesh, &mut self.text);
        let colors = mesh.colors().filter(|_| paint.shows_vertex_colors);
        let is_remote = placed.is_remote();
        for (vertex, Vec3 { x, y, z }) in positions.iter().enumerate() {
            if is_remote {
                let local = mesh.positions()[vertex].into();
                let DVec3 { x, y, z } = placed.world_from_local.transform_point3(local);
                write!(text, "v {x} {y} {z}")?;
            } else {
                write!(text, "v {x} {y} {z}")?;
            }
            if let Some(colors) = colors {
                write!(
                    text,
                    " {}",
                    library::Srgb(Color::from(colors[vertex].min(glam::Vec4::ONE)))
                )?;
            }
            text.push('\n');
        }
        self.written.positions += positions.len();
        for uv in mesh.uvs(UvSet::First).unwrap_or_default() {
            writeln!(text, "vt {} {}", uv.x, 1.0 - uv.y)?;
            self.written.uvs += 1;
        }
        let transform = Transform::from(placed.world_from_local);
        for &normal in mesh.normals().filter(|_| paint.shows_normals).unwrap_or_default() {
            let Vec3 { x, y, z } = transform.transform_normal(normal.into()).as_vec3();
            writeln!(text, "vn {x} {y} {z}")?;
            self.written.normals += 1;
        }
        Ok(())
    }

    /// `before` is what had been written ahead of the piece's vertices.
    fn elements(&mut self, placed: &FlatPiece<'_>, before: Offsets) -> fmt::Result {
        let Self { text, written, tracer, .. } = self;
        let (mesh, is_mirrored) = (placed.piece.mesh, placed.is_mirrored());
        let number = |vertex: u32, offset: usize| offset + vertex as usize + 1;
        let mut face = |corners: &[u32]| {
            text.push('f');
            for step in 0..corners.len() {
                // Backwards from the same first corner, so that a reader fans it the same way.
                let vertex =
                    corners[if is_mirrored && step > 0 { corners.len() - step } else { step }];
                let [v, vt, vn] =
                    [before.positions, before.uvs, before.normals].map(|it| number(vertex, it));
                match (written.uvs > before.uvs, written.normals > before.normals) {
                    (false, false) => write!(text, " {v}"),
                    (true, false) => write!(text, " {v}/{vt}"),
                    (false, true) => write!(text, " {v}//{vn}"),
                    (true, true) => write!(text, " {v}/{vt}/{vn}"),
                }?;
            }
            writeln!(text)
        };
        for triangles in mesh.faces().map(|run| &mesh.triangles()[run]) {
            match tracer.outline(triangles) {
                Some(outline) => face(outline)?,
                None => triangles.iter().try_for_each(|triangle| face(triangle))?,
            }
        }
        for segment in mesh.segments() {
            let [from, to] = segment.map(|vertex| number(vertex, before.positions));
            writeln!(text, "l {from} {to}")?;
        }
        mesh.points()
            .iter()
            .try_for_each(|&it| writeln!(text, "p {}", number(it, before.positions)))
    }
}
