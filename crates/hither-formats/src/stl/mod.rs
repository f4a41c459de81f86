//! STL, in text and binary. Its normals are often wrong or zero, so only the winding is believed.

mod binary;
mod solid;
mod text;
mod write;

use hither_geom::Up;
use hither_scene::{NodeId, Scene};

use crate::Diagnostic;
use crate::fault::Fault;
use crate::files::Source;
use crate::import::{Import, Model};
pub use write::write;

/// How many bytes are looked at to tell text from binary.
const SAMPLE: usize = 1024;

/// Reads each solid as a node under `top`.
pub fn read(source: &Source, import: &mut Import, top: NodeId) -> Result<Model, Diagnostic> {
    let _span = tracing::debug_span!("stl").entered();
    read_solids(&source.bytes, &mut import.scene, top).map_err(|it| it.in_file(&source.path))?;
    Ok(Model { up: Up::Z, ..Model::default() })
}

fn read_solids(bytes: &[u8], scene: &mut Scene, top: NodeId) -> Result<(), Fault> {
    if is_text(bytes) {
        text::read(&crate::text::decode(bytes), scene, top)
    } else {
        binary::read(bytes, scene)?.insert(scene, top, "")
    }
}

/// Many binary headers start with `solid` too, but numbers in binary are full of control bytes.
fn is_text(bytes: &[u8]) -> bool {
    let head = crate::text::decode(&bytes[..bytes.len().min(SAMPLE)]);
    let head = head.trim_end_matches(['\0', '\x1a']);
    let is_plain = !head.contains(|c: char| c.is_ascii_control() && !c.is_whitespace());
    let is_whole = head.len() < binary::HEADER_BYTES || head.contains(['\n', '\r']);
    is_plain && is_whole && !head.is_empty() && !binary::has_exact_length(bytes)
}
