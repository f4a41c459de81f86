//! Writing GLB. glTF knows no inheritance and no definitions, so every occurrence becomes a node
//! with its look settled; meshes, materials and pictures are still stored once.

mod animations;
mod geometry;
mod links;
mod materials;
mod nodes;
mod optics;
mod output;

use std::path::Path;

use hither_geom::Up;
use hither_scene::Scene;

use crate::fault::Fault;
use crate::losses::Losses;
use crate::{Diagnostic, Export, OutputFile};
use nodes::Nodes;
use output::Output;

pub(crate) fn write(scene: &Scene, path: &Path) -> Result<Export, Diagnostic> {
    let in_file = |fault: Fault| fault.in_file(path);
    let losses = Losses::of_any_model(scene, Up::Y).map_err(|refusal| in_file(refusal.into()))?;
    let mut output = Output::new(losses);
    let nodes = Nodes::write(scene, &mut output).map_err(in_file)?;
    animations::write(scene, &nodes.targets, &mut output);
    nodes.materials.write_images(&mut output, path)?;

    let bytes = output.glb(&nodes.list, &nodes.tops).map_err(in_file)?;
    let files = vec![OutputFile { path: path.to_owned(), bytes }];
    Ok(Export { files, warnings: output.losses.warnings("GLB", path) })
}
