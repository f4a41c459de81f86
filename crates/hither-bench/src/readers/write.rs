//! Writing a ball in each format. These owe nothing to Hither's own writers, so that no file is
//! laid out to suit its readers.

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::Path;

use hither::glam::Vec3;

use crate::args::Format;
use crate::ball::Ball;

/// Writes positions and triangles, and whatever else the format insists on.
pub(super) fn file(ball: &Ball, format: Format, path: &Path) -> Result<()> {
    let out = &mut BufWriter::new(File::create(path)?);
    match format {
        Format::Obj => obj(ball, out),
        Format::BinaryStl => binary_stl(ball, out),
        Format::TextStl => text_stl(ball, out),
        Format::BinaryPly => binary_ply(ball, out),
        Format::TextPly => text_ply(ball, out),
        Format::Glb => glb(ball, out),
    }?;
    // Otherwise the system would still be writing it out while the readers are timed.
    out.flush()?;
    out.get_ref().sync_all()
}

fn obj(ball: &Ball, out: &mut impl Write) -> Result<()> {
    ball.positions.iter().try_for_each(|p| writeln!(out, "v {} {} {}", p.x, p.y, p.z))?;
    ball.triangles.iter().try_for_each(|[a, b, c]| writeln!(out, "f {} {} {}", a + 1, b + 1, c + 1))
}

/// Each triangle's normal, then its corners.
fn facets(ball: &Ball) -> impl Iterator<Item = [Vec3; 4]> {
    ball.triangles.iter().map(|triangle| {
        let [a, b, c] = triangle.map(|corner| ball.positions[corner as usize]);
        [(b - a).cross(c - a).normalize_or_zero(), a, b, c]
    })
}

fn binary_stl(ball: &Ball, out: &mut impl Write) -> Result<()> {
    out.write_all(&[0; 80])?;
    words([ball.triangles.len() as u32], out)?;
    facets(ball).try_for_each(|facet| {
        vectors(&facet, out)?;
        out.write_all(&[0; 2])
    })
}

fn text_stl(ball: &Ball, out: &mut impl Write) -> Result<()> {
    writeln!(out, "solid ball")?;
    for [normal, corners @ ..] in facets(ball) {
        writeln!(out, "facet normal {:e} {:e} {:e}\n outer loop", normal.x, normal.y, normal.z)?;
        corners.iter().try_for_each(|p| writeln!(out, "  vertex {:e} {:e} {:e}", p.x, p.y, p.z))?;
        writeln!(out, " endloop\nendfacet")?;
    }
    writeln!(out, "endsolid ball")
}

fn ply_header(ball: &Ball, encoding: &str, out: &mut impl Write) -> Result<()> {
    writeln!(out, "ply\nformat {encoding} 1.0\nelement vertex {}", ball.positions.len())?;
    writeln!(out, "property float x\nproperty float y\nproperty float z")?;
    writeln!(out, "element face {}", ball.triangles.len())?;
    writeln!(out, "property list uchar int vertex_indices\nend_header")
}

fn binary_ply(ball: &Ball, out: &mut impl Write) -> Result<()> {
    ply_header(ball, "binary_little_endian", out)?;
    vectors(&ball.positions, out)?;
    ball.triangles.iter().try_for_each(|&triangle| {
        out.write_all(&[3])?;
        words(triangle, out)
    })
}

fn text_ply(ball: &Ball, out: &mut impl Write) -> Result<()> {
    ply_header(ball, "ascii", out)?;
    ball.positions.iter().try_for_each(|p| writeln!(out, "{} {} {}", p.x, p.y, p.z))?;
    ball.triangles.iter().try_for_each(|[a, b, c]| writeln!(out, "3 {a} {b} {c}"))
}

fn glb(ball: &Ball, out: &mut impl Write) -> Result<()> {
    // glTF's names for the types of components.
    const FLOAT: u32 = 5126;
    const UNSIGNED_INT: u32 = 5125;
    let Ball { positions, triangles } = ball;
    let [vertex_bytes, index_bytes] = [size_of_val(&positions[..]), size_of_val(&triangles[..])];
    let [min, max] = [Vec3::min, Vec3::max]
        .map(|extreme| positions.iter().copied().reduce(extreme).unwrap_or_default().to_array());
    let document = serde_json::json!({
        "asset": { "version": "2.0" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "indices": 1 }] }],
        "accessors": [
            {
                "bufferView": 0, "componentType": FLOAT, "type": "VEC3",
                "count": positions.len(), "min": min, "max": max,
            },
            {
                "bufferView": 1, "componentType": UNSIGNED_INT, "type": "SCALAR",
                "count": 3 * triangles.len(),
            },
        ],
        "bufferViews": [
            { "buffer": 0, "byteLength": vertex_bytes },
            { "buffer": 0, "byteOffset": vertex_bytes, "byteLength": index_bytes },
        ],
        "buffers": [{ "byteLength": vertex_bytes + index_bytes }],
    });
    let mut json = serde_json::to_vec(&document)?;
    json.resize(json.len().next_multiple_of(4), b' ');

    let [json_bytes, binary_bytes] = [json.len() as u32, (vertex_bytes + index_bytes) as u32];
    let tag = |tag: &[u8; 4]| u32::from_le_bytes(*tag);
    // The file's header has three words, and each chunk's has two.
    words([tag(b"glTF"), 2, 4 * 7 + json_bytes + binary_bytes], out)?;
    words([json_bytes, tag(b"JSON")], out)?;
    out.write_all(&json)?;
    words([binary_bytes, tag(b"BIN\0")], out)?;
    vectors(positions, out)?;
    words(triangles.as_flattened().iter().copied(), out)
}

fn vectors(vectors: &[Vec3], out: &mut impl Write) -> Result<()> {
    words(vectors.iter().flat_map(Vec3::to_array).map(f32::to_bits), out)
}

fn words(words: impl IntoIterator<Item = u32>, out: &mut impl Write) -> Result<()> {
    words.into_iter().try_for_each(|word| out.write_all(&word.to_le_bytes()))
}
