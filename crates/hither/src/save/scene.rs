//! Saving a scene as a scene file.

use std::io::{self, Write};
use std::path::Path;

use hither_scene::Scene;

use super::error::refusal;
use super::{Batch, Encode, Save, SaveError};

/// As `.ron`, `.glb`, `.obj` or `.stl`, with any files that belong beside that. To learn what the
/// format could not hold, [`export`](crate::export) it and use [`Batch::write_export`].
impl Save for Scene {
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        let export = crate::export(self, path);
        batch.write_export(&export.map_err(|why| SaveError::new(path, refusal(why.message())))?)
    }
}

/// As `ron`, `glb`, `obj` or `stl`. One stream holds one file, so it refuses a scene that needs
/// others beside it, such as an MTL file or a RON scene's textures. [`export`](crate::export) gives
/// all of those, and the warnings. GLB and STL never need any.
impl Encode for Scene {
    fn encode(&self, extension: &str, out: &mut dyn Write) -> io::Result<()> {
        // The name shows only in references to other files, and those are refused.
        let export = crate::export(self, format!("scene.{extension}"));
        match &export.map_err(|why| refusal(why.message()))?.files[..] {
            [only] => out.write_all(&only.bytes),
            files => Err(refusal(format_args!(
                "as {extension} the scene is {} files, which only `export` can give",
                files.len()
            ))),
        }
    }
}
