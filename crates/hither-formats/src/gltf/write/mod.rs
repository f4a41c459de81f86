//! Writing GLB. glTF knows no inheritance and no definitions, so every occurrence becomes a node
//! with its look settled; meshes, materials and pictures are still stored once.

mod animations;
mod curve;
mod driven;
mod geometry;
mod links;
mod materials;
mod meshes;
mod moments;
mod nodes;
mod optics;
mod output;
mod rig;
mod sampling;
mod skins;
mod tracks;

use std::borrow::Cow;
use std::path::Path;

use hither_geom::Up;
use hither_geom::internal::Cost;
use hither_scene::Scene;

use crate::fault::Fault;
use crate::losses::Losses;
use crate::{Diagnostic, Export, OutputFile};
use nodes::Nodes;
use output::Output;

/// A node, both as it is gathered and as JSON.
const NODE: Cost = Cost { what: "nodes", bytes: 400 };

/// Encodes a scene as GLB, at rest whatever its pose.
pub fn write(scene: &Scene, path: &Path) -> Result<Export, Diagnostic> {
    let in_file = |fault: Fault| fault.in_file(path);
    admit(scene).map_err(in_file)?;
    let mut scene = Cow::Borrowed(scene);
    if !scene.animations().is_empty() {
        scene.to_mut().rest();
    }
    let scene = &*scene;
    let losses = Losses::of_any_model(scene, Up::Y).map_err(|refusal| in_file(refusal.into()))?;
    let mut output = Output::new(losses);
    let mut nodes = Nodes::write(scene, &mut output).map_err(in_file)?;
    skins::write(&mut nodes, &mut output);
    animations::write(scene, &nodes, &mut output).map_err(in_file)?;
    nodes.meshes.materials.write_images(&mut output, path)?;

    let bytes = output.glb(&nodes.list, &nodes.tops).map_err(in_file)?;
    let files = vec![OutputFile { path: path.to_owned(), bytes }];
    Ok(Export { files, warnings: output.losses.warnings("GLB", path) })
}

/// Refuses a scene with too many occurrences for each to have a node.
fn admit(scene: &Scene) -> Result<(), Fault> {
    let nodes = scene.census(scene.root())?.occurrences - 1;
    scene.settings.limits.check_copying(nodes)?;
    Ok(NODE.admit("scene", nodes)?)
}
