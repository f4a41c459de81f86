//! A mesh as primitives, one each for its faces, lines and points, over the same vertices.

use foldhash::HashMap;
use glam::{Vec3, Vec4};
use hither_mesh::{Mesh, UvSet};
use hither_scene::Piece;
use serde_json::{Map, Value, json};

use super::output::{Output, Usage};
use super::rig::{self, Binding, Morph};
use crate::gltf::elements::Mode;
use crate::paint::Paint;

/// How far from 1 the length of a normal may be. Validators allow a little more.
const UNIT_TOLERANCE: f32 = 0.005;

/// What the primitives of one glTF mesh must have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Layout {
    pub binding: Binding,
    /// How many morph targets.
    pub morphs: usize,
}

/// A mesh whose tables have been written.
pub(super) struct WrittenMesh {
    attributes: Map<String, Value>,
    /// The content of `HITHER_mesh_tables`, which brings the mesh back exactly as it was.
    tables: Map<String, Value>,
    /// The accessor of each primitive's indices.
    elements: Vec<(Mode, usize)>,
    /// These two are written as they are needed.
    influences: HashMap<Binding, Map<String, Value>>,
    morphs: Vec<Morph>,
}

impl WrittenMesh {
    pub(super) fn new(mesh: &Mesh, output: &mut Output) -> Self {
        let lists = [
            (Mode::Triangles, mesh.triangles().as_flattened()),
            (Mode::Lines, mesh.segments().as_flattened()),
            (Mode::Points, mesh.points()),
        ];
        let lists = lists.into_iter().filter(|(_, indices)| !indices.is_empty());
        let elements = lists.map(|(mode, indices)| (mode, output.indices(indices))).collect();
        let (attributes, tables, influences, morphs) = Default::default();
        let mut stored = Self { attributes, tables, elements, influences, morphs };
        if !stored.elements.is_empty() {
            stored.add_vertices(mesh, output);
            stored.add_faces(mesh, output);
        }
        stored
    }

    fn add_vertices(&mut self, mesh: &Mesh, output: &mut Output) {
        let Self { attributes, tables, .. } = self;
        let mut add =
            |semantic: &str, accessor: usize| attributes.insert(semantic.into(), accessor.into());
        add(
            "POSITION",
            output.floats(Usage::Vertices, mesh.positions().iter().map(Vec3::to_array)),
        );
        // The sets must be numbered without a gap.
        let second = mesh.uvs(UvSet::Second);
        for (semantic, uvs) in
            [("TEXCOORD_0", mesh.uvs(UvSet::First).or(second)), ("TEXCOORD_1", second)]
        {
            if let Some(uvs) = uvs {
                add(semantic, output.floats(Usage::Vertices, uvs.iter().map(|uv| uv.to_array())));
            }
        }
        if let Some(normals) = mesh.normals() {
            let unit = |normal: &Vec3| match (normal.length() - 1.0).abs() < UNIT_TOLERANCE {
                true => *normal,
                false => normal.normalize_or(Vec3::Z),
            };
            add("NORMAL", output.floats(Usage::Vertices, normals.iter().map(|it| unit(it).into())));
            if normals.iter().any(|normal| unit(normal) != *normal) {
                let exact = normals.iter().flat_map(Vec3::to_array).map(f32::to_le_bytes);
                tables.insert("normals".into(), output.view(Usage::Other, exact).into());
            }
        }
        if let Some(colors) = mesh.colors() {
            let clamped = |color: &Vec4| color.clamp(Vec4::ZERO, Vec4::ONE);
            add(
                "COLOR_0",
                output.floats(Usage::Vertices, colors.iter().map(|it| clamped(it).into())),
            );
            if colors.iter().any(|color| clamped(color) != *color) {
                let exact = colors.iter().flat_map(Vec4::to_array).map(f32::to_le_bytes);
                tables.insert("colors".into(), output.view(Usage::Other, exact).into());
            }
        }
    }

    fn add_faces(&mut self, mesh: &Mesh, output: &mut Output) {
        if mesh.faces().len() < mesh.triangles().len() {
            let sizes = mesh.faces().map(|face| (face.len() as u32).to_le_bytes());
            self.tables.insert("faceSizes".into(), output.view(Usage::Other, sizes).into());
        }
        if !mesh.marked_edges().is_empty() {
            let ends = mesh.marked_edges().as_flattened().iter().map(|end| end.to_le_bytes());
            self.tables.insert("markedEdges".into(), output.view(Usage::Other, ends).into());
        }
    }

    pub(super) fn primitives(
        &mut self,
        piece: &Piece<'_>,
        material: Option<usize>,
        Layout { binding, morphs }: Layout,
        output: &mut Output,
    ) -> Vec<Value> {
        if self.elements.is_empty() {
            return Vec::new();
        }
        let (mesh, paint) = (piece.mesh, Paint::new(piece));
        let (mut attributes, mut tables) = (self.attributes.clone(), self.tables.clone());
        let influences = || rig::influences(mesh, binding, output);
        attributes.extend(self.influences.entry(binding).or_insert_with(influences).clone());
        self.morphs.extend((self.morphs.len()..morphs).map(|it| Morph::new(mesh, it, output)));
        let hidden = [
            (!paint.shows_normals).then_some(("NORMAL", "normals")),
            (!paint.shows_vertex_colors).then_some(("COLOR_0", "colors")),
        ];
        for (semantic, table) in hidden.into_iter().flatten() {
            attributes.remove(semantic);
            tables.remove(table);
        }
        let primitive = |&(mode, indices): &(Mode, usize)| {
            let mut primitive =
                json!({ "attributes": attributes, "indices": indices, "mode": mode as u8 });
            if let Some(material) = material {
                primitive["material"] = material.into();
            }
            if morphs > 0 {
                let targets = self.morphs[..morphs].iter().map(|morph| morph.target(&attributes));
                primitive["targets"] = targets.collect();
            }
            // Even when empty, the extension says that a mesh with no normals is meant to be flat.
            if !tables.is_empty() || (mode == Mode::Triangles && !paint.shows_normals) {
                output.extend(&mut primitive, "HITHER_mesh_tables", tables.clone().into());
            }
            primitive
        };
        self.elements.iter().map(primitive).collect()
    }
}
