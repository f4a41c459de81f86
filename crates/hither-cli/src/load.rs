//! From flags to a loaded scene.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{env, fs};

use hither::{Loaded, Loader, Sources};

use crate::args::Input;
use crate::failure::Failure;
use crate::report::{self, Severity};

/// Loads the scene, and prints its warnings.
pub(crate) fn load(input: &Input) -> Result<Loaded, Failure> {
    load_noting(input, &mut Sources::default())
}

/// The same, and sets `sources` to the files that the outcome depends on.
pub(crate) fn load_noting(input: &Input, sources: &mut Sources) -> Result<Loaded, Failure> {
    let mut loader = Loader::default();
    loader.root.clone_from(&input.root);
    loader.gltf.scene.clone_from(&input.gltf_scene);
    loader.gltf.lights = !input.no_model_lights;
    loader.packages = ros_packages();
    loader.packages.extend(input.package.iter().map(|it| (it.name.clone(), it.folder.clone())));
    loader.limits.nesting = input.max_nesting;
    loader.limits.occurrences = input.max_occurrences;
    loader.limits.copies = input.max_copies;
    loader.limits.triangles = input.max_triangles;
    loader.limits.picture_side = input.max_side;
    let loaded = loader.load_noting(&input.scene, sources)?;
    loaded.warnings.iter().for_each(|warning| report::diagnostic(Severity::Warning, warning));
    Ok(loaded)
}

/// The packages at and directly in the folders of `ROS_PACKAGE_PATH`, by the names of their own
/// folders. The first of a name wins.
fn ros_packages() -> BTreeMap<String, PathBuf> {
    let mut packages = BTreeMap::new();
    for top in env::var_os("ROS_PACKAGE_PATH").iter().flat_map(env::split_paths) {
        let inside = fs::read_dir(&top).into_iter().flatten().flatten().map(|entry| entry.path());
        for folder in [top].into_iter().chain(inside).filter(|it| it.join("package.xml").is_file())
        {
            if let Some(name) = folder.file_name() {
                packages.entry(name.to_string_lossy().into_owned()).or_insert(folder);
            }
        }
    }
    packages
}
