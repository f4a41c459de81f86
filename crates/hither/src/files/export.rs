//! Writing a scene in any format. Putting it on disk is left to the caller, who can then make the
//! files appear together or not at all.

use std::path::Path;

use hither_formats::{Diagnostic, Export};
use hither_scene::Scene;

use super::format::FORMATS;

/// Encodes a scene in the format that the extension of `path` names: `ron`, `glb`, `obj` or `stl`,
/// in any letter case. Nothing is written.
///
/// RON and GLB hold the scene at rest; OBJ and STL hold its present pose. What a format cannot hold
/// is a warning. It is an error if the format is unknown, if the copies that OBJ or STL would store
/// pass the scene's limit on triangles, if the nodes that GLB would store pass that on copies, or
/// if a number or size is beyond the format.
///
/// ```
/// # use hither::*;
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
    FORMATS.writer(path)?(scene, path)
}
