//! Meshes that are written out in full.

use std::f64::consts::PI;

use glam::Vec4;
use hither_formats::Diagnostic;
use hither_formats::internal::{CREASE, OutlineTracer};
use hither_geom::InvalidValue;
use hither_mesh::{Mesh, MeshBuilder, MeshError, UvSet};
use hither_scene::Color;

use super::rig;
use crate::syntax::{Angle, Fields, Record, Term, Value, list};

pub(crate) const FIELDS: &[&str] = &[
    "vertices",
    "faces",
    "normals",
    "crease",
    "uvs",
    "second_uvs",
    "colors",
    "segments",
    "points",
    "marked_edges",
    "influences",
    "morphs",
];

const UV_FIELDS: [(&str, UvSet); 2] = [("uvs", UvSet::First), ("second_uvs", UvSet::Second)];

pub(crate) fn read(fields: &Fields) -> Result<Mesh, Diagnostic> {
    let mut builder = MeshBuilder::new(fields.needed("vertices")?.read()?);
    for face in fields.or("faces", Vec::new())? {
        match face {
            Face::Corners(corners) => builder.face(&corners),
            Face::Triangles(triangles) => builder.triangulated_face(&triangles),
        };
    }
    for (name, set) in UV_FIELDS {
        if let Some(uvs) = fields.get(name)? {
            builder.uvs(set, uvs);
        }
    }
    if let Some(colors) = fields.get::<Vec<VertexColor>>("colors")? {
        builder.colors(colors.into_iter().map(|color| color.0).collect());
    }
    if let Some(normals) = fields.get("normals")? {
        builder.normals(normals);
    }
    for set in fields.value("influences").map_or(Ok(Vec::new()), rig::read_influences)? {
        builder.influences(set);
    }
    for target in fields.or("morphs", Vec::new())? {
        builder.morph(target);
    }
    builder.segments(fields.or("segments", Vec::new())?);
    builder.points(fields.or("points", Vec::new())?);
    builder.mark_edges(fields.or("marked_edges", Vec::new())?);
    let refused = |error| match error {
        MeshError::Invalid(invalid) => fields.refused(invalid),
        other => fields.refused(InvalidValue::new("faces", other)),
    };
    let mesh = builder.build().map_err(refused)?;

    fields.one_of(&["normals", "crease"])?;
    let Angle(crease) = fields.or("crease", Angle(CREASE))?;
    if !(0.0..=PI).contains(&crease) {
        return Err(fields.needed("crease")?.must_be("from 0 to 180 degrees"));
    }
    let is_settled = crease == 0.0 || mesh.normals().is_some() || mesh.triangles().is_empty();
    Ok(if is_settled { mesh } else { mesh.with_crease_normals(crease) })
}

/// The fields of `Mesh(...)`, from which exactly this mesh is read back.
pub(crate) fn format(mesh: &Mesh) -> Record {
    let triangles = mesh.triangles();
    let faces: Vec<_> = mesh.faces().map(|run| Face::of(&triangles[run], mesh)).collect();
    let colors = mesh.colors().map(|colors| colors.iter().copied().map(VertexColor).collect());
    let is_flat = mesh.normals().is_none() && !faces.is_empty();
    let record = Record::named("Mesh")
        .with("vertices", &mesh.positions().to_vec())
        .unless("faces", faces, Vec::new())
        .maybe("normals", mesh.normals().map(<[_]>::to_vec))
        .maybe("crease", is_flat.then_some(Angle(0.0)));
    let uvs = |record: Record, (name, set)| record.maybe(name, mesh.uvs(set).map(<[_]>::to_vec));
    UV_FIELDS
        .into_iter()
        .fold(record, uvs)
        .maybe("colors", colors as Option<Vec<_>>)
        .unless("segments", mesh.segments().to_vec(), Vec::new())
        .unless("points", mesh.points().to_vec(), Vec::new())
        .unless("marked_edges", mesh.marked_edges().to_vec(), Vec::new())
        .formatted("influences", rig::format_influences(mesh.influences()))
        .unless("morphs", mesh.morphs().to_vec(), Vec::new())
}

#[derive(PartialEq)]
enum Face {
    Corners(Vec<u32>),
    /// For a face with holes, or one that is cut in a particular way.
    Triangles(Vec<[u32; 3]>),
}

impl Face {
    /// The face's outline, if a reader would cut that into the same triangles.
    fn of(triangles: &[[u32; 3]], mesh: &Mesh) -> Self {
        if let [only] = triangles {
            return Self::Corners(only.to_vec());
        }
        let is_faithful = |corners: &Vec<u32>| {
            let positions = corners.iter().map(|&corner| mesh.positions()[corner as usize]);
            let numbered: Vec<_> = (0..corners.len() as u32).collect();
            MeshBuilder::new(positions.collect()).face(&numbered).build().is_ok_and(|cut| {
                let cut = cut.triangles().iter().map(|t| t.map(|corner| corners[corner as usize]));
                cut.eq(triangles.iter().copied())
            })
        };
        let outline =
            OutlineTracer::default().outline(triangles).map(<[u32]>::to_vec).filter(is_faithful);
        outline.map_or_else(|| Self::Triangles(triangles.to_vec()), Self::Corners)
    }
}

impl Term for Face {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        if value.text().starts_with('[') {
            return value.decode("lists of whole numbers, 0 or more").map(Self::Corners);
        }
        let kind = "lists of vertex numbers, such as `[0, 1, 2]`";
        let tiled = value.variant("").ok().filter(|variant| variant.name == "Triangles");
        let triangles = tiled.ok_or_else(|| value.must_be(kind))?.arguments.tuple(kind)?;
        triangles.into_iter().map(Value::read).collect::<Result<_, _>>().map(Self::Triangles)
    }

    fn format(&self) -> String {
        match self {
            Self::Corners(corners) => list(corners.iter().map(u32::format)),
            Self::Triangles(triangles) => {
                let triangles: Vec<_> = triangles.iter().map(Term::format).collect();
                format!("Triangles({})", triangles.join(", "))
            }
        }
    }
}

/// A mesh takes any finite numbers as a colour; what no colour can hold is clamped in writing.
struct VertexColor(Vec4);

impl Term for VertexColor {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        Color::read(value).map(|color| Self(color.into()))
    }

    fn format(&self) -> String {
        Color::from(self.0.clamp(Vec4::ZERO, Vec4::INFINITY.with_w(1.0))).format()
    }
}
