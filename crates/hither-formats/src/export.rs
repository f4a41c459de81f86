//! Writing a scene in any format. Putting it on disk is left to the caller, who can then make the
//! files appear together or not at all.

use std::path::Path;

use hither_mesh::Mesh;
use hither_scene::{Geometry, Node, Scene, Suggestion};

use crate::files::extension;
use crate::{Diagnostic, Export, Loader, Place, ron};

type Writer = fn(&Scene, &Path) -> Result<Export, Diagnostic>;

/// By extension.
const WRITERS: &[(&str, Writer)] = &[
    ("ron", |scene, path| ron::write(scene, path, exact_glb)),
    ("glb", crate::gltf::write),
    ("obj", crate::obj::write),
    ("stl", crate::stl::write),
];

/// Encodes a scene in the format that the extension of `path` names: `ron`, `glb`, `obj` or `stl`,
/// in any letter case. Nothing is written.
///
/// RON and GLB hold the scene at rest; OBJ and STL hold its present pose. What a format cannot hold
/// is a warning. It is an error if the format is unknown, if the copies that OBJ or STL would store
/// pass the scene's limit on triangles, if the nodes that GLB would store pass that on copies, or
/// if a number or size is beyond the format.
///
/// ```
/// # use hither_formats::export;
/// # use hither_scene::{Node, Scene};
/// let mut scene = Scene::new();
/// scene.insert(scene.root(), Node::group().named("arm").translated([0.0, 2.0, 0.0]))?;
///
/// let export = export(&scene, "arm.ron")?;
/// let text = str::from_utf8(&export.files[0].bytes)?;
/// assert!(text.contains(r#"(name: "arm", translate: (0, 2, 0))"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn export(scene: &Scene, path: impl AsRef<Path>) -> Result<Export, Diagnostic> {
    let path = path.as_ref();
    let _span = tracing::debug_span!("export", path = %path.display()).entered();
    let extension = extension(path);
    if let Some((_, write)) = WRITERS.iter().find(|(known, _)| *known == extension) {
        return write(scene, path);
    }
    let suggestion = Suggestion::new(&extension, WRITERS.iter().map(|(known, _)| *known));
    let message = match extension.as_str() {
        "" => format!("it has no extension to say which format to write{suggestion}"),
        _ => format!("`{extension}` is not a format that can be written{suggestion}"),
    };
    Err(Diagnostic::new(path, Place::Whole, message))
}

/// A mesh as a GLB file, if it reads back unchanged. Trying is surer than listing what GLB lacks.
fn exact_glb(mesh: &Mesh) -> Option<Vec<u8>> {
    let (mut scene, path) = (Scene::new(), Path::new("mesh.glb"));
    let id = scene.add_mesh(mesh.clone()).ok()?;
    scene.insert(scene.root(), Node::mesh(id)).ok()?;
    let bytes = export(&scene, path).ok()?.files.into_iter().next()?.bytes;

    let back = Loader::default().load_bytes(path, &bytes).ok()?.scene;
    let mut nodes = back.subtree(back.root()).ok()?;
    let id = match nodes.find_map(|id| back.node(id).ok()?.geometry())? {
        Geometry::Mesh(id) => *id,
        Geometry::Parts(parts) => parts.first()?.mesh,
        _ => return None,
    };
    (**back.mesh(id).ok()? == *mesh).then_some(bytes)
}
