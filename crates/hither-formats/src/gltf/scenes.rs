//! Which of a file's scenes is read.

use hither_scene::SceneError;

use super::schema::{Root, Whole};
use crate::GltfOptions;
use crate::fault::Fault;

/// Makes the scene that `options` names the default. If it names none of several, the result is a
/// warning.
pub(super) fn choose(json: &mut Root, options: &GltfOptions) -> Result<Option<Fault>, Fault> {
    let count = json.scenes.len();
    let Some(wanted) = &options.scene else {
        let shown = json.scene.unwrap_or_default();
        return Ok((count > 1).then(|| {
            Fault::new(format_args!(
                "of {count} scenes, only the default, scenes[{shown}], is read; --scene, or \
                 `scene` within a node's `file`, chooses one"
            ))
        }));
    };
    let by_name = json.scenes.iter().position(|scene| scene.name.as_ref() == Some(wanted));
    let index = by_name.or_else(|| wanted.parse().ok().filter(|&index| index < count));
    json.scene = Some(Whole(index.ok_or_else(|| {
        let scenes = json.scenes.iter().enumerate();
        let labels: Vec<_> =
            scenes.map(|(at, it)| it.name.clone().unwrap_or(at.to_string())).collect();
        SceneError::unknown("scene", wanted, labels.iter().map(String::as_str))
    })?));
    Ok(None)
}
