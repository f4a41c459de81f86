//! Every scene that the project has draws the same after a round trip.

use std::path::{Path, PathBuf};

use hither::{RenderOptions, Scene};

use crate::{round_trips, to_json};

fn scenes_in(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ron"));
    assert!(paths.len() > 10);
    paths
}

/// Shaded, and as lines.
pub(crate) fn pictures(scene: &Scene) -> (hither::Picture, hither::Drawing) {
    let options = RenderOptions::new(160, 120);
    (hither::render(scene, &options).unwrap(), hither::draw(scene, &options).unwrap())
}

fn check(path: &Path) {
    let mut scene = hither::load(path).unwrap().scene;
    let last = scene.animations().len().checked_sub(1);
    last.into_iter().for_each(|animation| scene.pose(animation, 0.4).unwrap());
    let [mut restored, from_ron, from_postcard] = round_trips(&scene);
    let saved = to_json(&scene);
    for other in [&restored, &from_ron, &from_postcard] {
        assert!(to_json(other) == saved, "{path:?} is saved differently the second time");
    }
    assert!(pictures(&restored) == pictures(&scene), "{path:?}, as it was posed");
    assert_eq!(restored.animations(), scene.animations());
    assert_eq!(restored.settings, scene.settings);
    if last.is_some() {
        [&mut scene, &mut restored].into_iter().for_each(Scene::rest);
        assert!(pictures(&restored) == pictures(&scene), "{path:?}, at rest");
    }
}

#[test]
fn the_example_scenes_come_back() {
    scenes_in("../scenes").iter().for_each(|path| check(path));
}

#[test]
fn the_compatibility_scenes_come_back() {
    scenes_in("compatibility/v1").iter().for_each(|path| check(path));
}
