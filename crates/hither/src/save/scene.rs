//! Saving a scene as a scene file.

use std::path::Path;

use hither_scene::Scene;

use super::error::refusal;
use super::{Batch, Save, SaveError};

/// As `.ron`, `.glb`, `.obj` or `.stl`, with any files that belong beside that. To learn what the
/// format could not hold, [`export`](crate::export) it and use [`Batch::write_export`].
impl Save for Scene {
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        let export = crate::export(self, path);
        batch.write_export(&export.map_err(|why| SaveError::new(path, refusal(why.message())))?)
    }
}
