//! glTF 2.0 and GLB.

mod accessor;
mod animations;
mod budget;
mod container;
mod document;
#[cfg(feature = "draco")]
mod draco;
mod elements;
pub(crate) mod exact;
mod exposure;
mod glossiness;
mod hierarchy;
mod materials;
mod meshes;
#[cfg(feature = "meshopt")]
mod meshopt;
mod nodes;
mod primitive;
mod rigging;
mod scenes;
mod schema;
mod skins;
mod slots;
mod targets;
mod write;

use std::collections::BTreeSet;

use hither_geom::Up;
use hither_scene::NodeId;

use crate::Diagnostic;
use crate::fault::Fault;
use crate::files::Source;
use crate::import::{Import, Model};
use container::Container;
use document::Document;
use exposure::Gain;
use hierarchy::Hierarchy;
use rigging::Rigger;
use schema::Root;
use targets::Targets;
pub use write::write;

/// Those that are supported.
const EXTENSIONS: &[&str] = &[
    "EXT_mesh_gpu_instancing",
    #[cfg(feature = "meshopt")]
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "HITHER_mesh_tables",
    "KHR_animation_pointer",
    #[cfg(feature = "draco")]
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    #[cfg(feature = "meshopt")]
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_transform",
];

/// Reads either form under `top`.
pub fn read(source: &Source, import: &mut Import, top: NodeId) -> Result<Model, Diagnostic> {
    let _span = tracing::debug_span!("gltf").entered();
    let in_file = |fault: Fault| fault.in_file(&source.path);
    let mut container = Container::open(&source.bytes, &source.path).map_err(in_file)?;
    require_extensions(&container.json).map_err(in_file)?;
    let unread = scenes::choose(&mut container.json, &import.gltf).map_err(in_file)?;
    container.json.materials.iter_mut().for_each(glossiness::convert);
    let hierarchy = Hierarchy::new(&container.json).map_err(in_file)?;
    let document = Document::new(source, container, &mut import.files).map_err(in_file)?;

    let parts = meshes::read(&document, &hierarchy, import)?;
    let handles = nodes::insert(&document, &hierarchy, &parts, import, top).map_err(in_file)?;
    let rigger = Rigger::new(&document, &hierarchy, top, handles);
    let handles = rigger.run(&parts, import).map_err(in_file)?;
    let gain = Gain::apply(&mut import.scene, top).map_err(|refusal| in_file(refusal.into()))?;
    import.warnings.extend(gain.warning().map(in_file));
    let targets = Targets::new(&document.json, &hierarchy, &handles);
    let animations = animations::read(&document, &targets, gain, import).map_err(in_file)?;
    import
        .warnings
        .extend(unused_extensions(&document.json).into_iter().chain(unread).map(in_file));
    Ok(Model { up: Up::Y, animations })
}

/// Those of `extensions` that are not supported, quoted, if there are any.
fn unsupported(extensions: &[String]) -> Option<String> {
    let names = extensions.iter().filter(|name| !EXTENSIONS.contains(&name.as_str()));
    let names: BTreeSet<_> = names.map(|name| format!("`{name}`")).collect();
    (!names.is_empty()).then(|| Vec::from_iter(names).join(", "))
}

fn require_extensions(json: &Root) -> Result<(), Fault> {
    unsupported(&json.extensions_required).map_or(Ok(()), |names| {
        let message = format_args!("the model cannot be read without support for {names}");
        Err(Fault::new(message).at_element("extensionsRequired"))
    })
}

fn unused_extensions(json: &Root) -> Option<Fault> {
    unsupported(&json.extensions_used).map(|names| {
        Fault::new(format_args!("drawn without support for {names}")).at_element("extensionsUsed")
    })
}
