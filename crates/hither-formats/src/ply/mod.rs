//! PLY, in text and in binary of either byte order.

mod batch;
mod binary;
mod body;
mod header;
mod model;
mod text;

use std::borrow::Cow;

use hither_scene::{Material, Node, NodeId, TextureMap};

use crate::Diagnostic;
use crate::fault::Fault;
use crate::files::Source;
use crate::import::{Import, Model};
use crate::scanner::Scanner;
use crate::text::decode;
use binary::Binary;
use header::{Encoding, Header};
use text::Text;

/// Reads a mesh or a point cloud as one node under `top`.
pub fn read(source: &Source, import: &mut Import, top: NodeId) -> Result<Model, Diagnostic> {
    let _span = tracing::debug_span!("ply").entered();
    let in_file = |fault: Fault| fault.in_file(&source.path);
    let binary_start = header::binary_start(&source.bytes);
    let text: Cow<str> = decode(&source.bytes[..binary_start.unwrap_or(source.bytes.len())]);
    let mut scanner = Scanner::new(&text);
    let header = Header::parse(&mut scanner).map_err(in_file)?;

    let model = match (header.encoding, binary_start) {
        (Encoding::Text, _) => body::read(&header, Text(scanner.clone()), &import.scene),
        (Encoding::Binary(order), Some(start)) => {
            body::read(&header, Binary::new(&source.bytes, start, order), &import.scene)
        }
        (Encoding::Binary(_), None) => Err(Fault::new("binary data has been saved as text")),
    };
    let mut model = model.map_err(in_file)?;
    import.warnings.extend(model.warnings.drain(..).map(in_file));
    if let Some(second) = header.textures.get(1) {
        let fault = Fault::new("only the first texture is used, and it is laid on every face");
        import.warnings.add(|| in_file(fault.at(scanner.place(second.clone()))));
    }
    let (origin, mesh) = (model.origin, model.build().map_err(in_file)?);
    let mesh = import.scene.add_mesh(mesh).map_err(|it| in_file(it.into()))?;
    let mut node = Node::mesh(mesh).translated(origin);
    if let Some(span) = header.textures.first() {
        let texture =
            import.texture(&source.path, &text[span.clone()], || scanner.place(span.clone()))?;
        node.attributes.material =
            texture.map(|texture| Material::default().textured(TextureMap::new(texture)).into());
    }
    import.scene.insert(top, node).map_err(|refusal| in_file(refusal.into()))?;
    Ok(Model::default())
}
