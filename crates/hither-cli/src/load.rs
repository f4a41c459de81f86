//! From flags to a loaded scene.

use hither::{Loaded, Loader};

use crate::args::Input;
use crate::failure::Failure;
use crate::report::{self, Severity};

/// Loads the scene, and prints its warnings.
pub(crate) fn load(input: &Input) -> Result<Loaded, Failure> {
    let mut loader = Loader::default();
    loader.root.clone_from(&input.root);
    loader.limits.nesting = input.max_nesting;
    loader.limits.occurrences = input.max_occurrences;
    loader.limits.triangles = input.max_triangles;
    loader.limits.picture_side = input.max_side;
    let loaded = loader.load(&input.scene)?;
    loaded.warnings.iter().for_each(|warning| report::diagnostic(Severity::Warning, warning));
    Ok(loaded)
}
