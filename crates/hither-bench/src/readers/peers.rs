//! The usual crate for each format, taken by its quickest route from a file to indexed triangles.
//!
//! That is less than Hither does in the same time, as it also validates the mesh and finds its
//! bounds. For OBJ it works out normals too; for the others that waits until the mesh is drawn.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use ply_rs_bw::parser::{Parser, Reader};
use ply_rs_bw::ply::{PropertyAccess, PropertyAccessResult};

use crate::args::Format;

pub(super) struct Peer {
    pub name: &'static str,
    pub read: fn(&Path) -> Result<Arrays>,
}

impl Peer {
    pub(super) fn of(format: Format) -> Self {
        match format {
            Format::Obj => Self { name: "tobj 4.0", read: obj },
            Format::BinaryStl | Format::TextStl => Self { name: "stl_io 0.11", read: stl },
            Format::BinaryPly | Format::TextPly => Self { name: "ply-rs-bw 4.0", read: ply },
            Format::Glb => Self { name: "gltf 1.4", read: glb },
        }
    }
}

/// Three numbers for each vertex, and three for each triangle.
#[derive(Debug)]
pub(super) struct Arrays {
    pub positions: Vec<f32>,
    pub indices: Vec<u32>,
}

impl Arrays {
    /// How many there are, if each has its vertices.
    pub(super) fn triangles(&self) -> Result<u64> {
        let vertices = self.positions.len() / 3;
        ensure!(self.indices.iter().all(|&i| (i as usize) < vertices), "vertices are missing");
        Ok(self.indices.len() as u64 / 3)
    }
}

/// With every option off, since each adds a pass that a file of bare triangles does not need.
fn obj(path: &Path) -> Result<Arrays> {
    let (mut models, _materials) = tobj::load_obj(path, &tobj::LoadOptions::default())?;
    let tobj::Mesh { positions, indices, .. } = models.pop().context("tobj found no model")?.mesh;
    Ok(Arrays { positions, indices })
}

/// `read_stl` buffers the file itself, and joins equal corners as Hither does.
fn stl(path: &Path) -> Result<Arrays> {
    let mesh = stl_io::read_stl(&mut File::open(path)?)?;
    let positions: Vec<_> = mesh.vertices.into_iter().map(|vertex| vertex.0).collect();
    let triangles: Vec<_> = mesh.faces.iter().map(|face| face.vertices.map(|i| i as u32)).collect();
    Ok(Arrays { positions: positions.into_flattened(), indices: triangles.into_flattened() })
}

/// Straight into structs through the typed setters, which spares a map for each element.
fn ply(path: &Path) -> Result<Arrays> {
    let file = &mut Reader::new(BufReader::new(File::open(path)?));
    let (vertices, faces) = (Parser::<PlyVertex>::new(), Parser::<PlyFace>::new());
    let header = vertices.read_header(file)?;
    let element = |name: &str| header.elements.get(name).context("an element is missing");
    let vertices = vertices.read_payload_for_element(file, element("vertex")?, &header)?;
    let faces = faces.read_payload_for_element(file, element("face")?, &header)?;
    // Both are collected in place.
    let positions: Vec<_> = vertices.into_iter().map(|vertex| vertex.0).collect();
    let triangles: Vec<_> = faces.into_iter().map(|face| face.0).collect();
    Ok(Arrays { positions: positions.into_flattened(), indices: triangles.into_flattened() })
}

struct PlyVertex([f32; 3]);

impl PropertyAccess for PlyVertex {
    fn new() -> Self {
        Self([0.0; 3])
    }

    fn set_float(&mut self, name: &str, value: f32) -> PropertyAccessResult {
        match name {
            "x" => self.0[0] = value,
            "y" => self.0[1] = value,
            "z" => self.0[2] = value,
            _ => return PropertyAccessResult::Ignored,
        }
        PropertyAccessResult::Set
    }
}

/// The parser allocates each list. Freeing it at once lets the next have the same memory.
struct PlyFace([u32; 3]);

impl PropertyAccess for PlyFace {
    fn new() -> Self {
        Self([0; 3])
    }

    fn set_list_int(&mut self, _: &str, corners: Vec<i32>) -> PropertyAccessResult {
        let [a, b, c] = corners[..] else { return PropertyAccessResult::UnsupportedType };
        self.0 = [a, b, c].map(i32::cast_unsigned);
        PropertyAccessResult::Set
    }
}

/// The accessors are read from the file's own bytes, where `gltf::import` would copy them first.
fn glb(path: &Path) -> Result<Arrays> {
    let bytes = std::fs::read(path)?;
    let gltf::Glb { json, bin, .. } = gltf::Glb::from_slice(&bytes)?;
    let document = gltf::Gltf::from_slice(&json)?;
    let primitive = document.meshes().flat_map(|mesh| mesh.primitives()).next();
    let primitive = primitive.context("gltf found no primitive")?;
    let reader = primitive.reader(|_| bin.as_deref());
    let positions: Vec<_> = reader.read_positions().context("gltf found no positions")?.collect();
    let indices = reader.read_indices().context("gltf found no indices")?.into_u32().collect();
    Ok(Arrays { positions: positions.into_flattened(), indices })
}
