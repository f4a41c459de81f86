//! Writing a scene, at rest, as text that reads back to the same graph.

mod assets;
mod links;
mod page;
mod survey;
mod writer;

use std::path::Path;

use hither_scene::Scene;

use self::assets::{Assets, Packer};
use self::writer::Writer;
use crate::{Diagnostic, Export, OutputFile, Place};

pub(crate) fn write(scene: &Scene, path: &Path, pack: Packer) -> Result<Export, Diagnostic> {
    let mut assets = Assets::new(path, pack);
    let written = Writer::write(scene, &mut assets);
    let written = written.map_err(|refusal| Diagnostic::refused(path, Place::Whole, refusal))?;
    let mut files = vec![OutputFile { path: path.to_owned(), bytes: written.text }];
    files.extend(assets.into_files()?);
    let warning = |loss| Diagnostic::new(path, Place::Whole, loss);
    Ok(Export { files, warnings: written.losses.into_iter().map(warning).collect() })
}
