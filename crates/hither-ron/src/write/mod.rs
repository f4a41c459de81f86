//! Writing a scene, at rest, as text that reads back to the same graph.

mod assets;
mod links;
mod page;
mod survey;
mod writer;

use std::path::Path;

use hither_formats::{Diagnostic, Export, OutputFile, Place};
use hither_scene::Scene;

use self::assets::Assets;
use self::writer::Writer;

/// Encodes a scene at rest, with its large meshes and its textures in files beside `path`.
pub fn write(scene: &Scene, path: &Path) -> Result<Export, Diagnostic> {
    let mut assets = Assets::new(path);
    let written = Writer::write(scene, &mut assets);
    let written = written.map_err(|refusal| Diagnostic::refused(path, Place::Whole, refusal))?;
    let mut files = vec![OutputFile::new(path.to_owned(), written.text)];
    files.extend(assets.into_files()?);
    let warning = |loss| Diagnostic::new(path, Place::Whole, loss);
    Ok(Export::new(files, written.losses.into_iter().map(warning).collect()))
}
