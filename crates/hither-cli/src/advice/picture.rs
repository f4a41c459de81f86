//! Noticing pictures that are unlikely to be what was meant, and saying so once for all of them.

use std::path::Path;

use hither::glam::DVec3;
use hither::{Framable, HiddenLines, LightKind, Scene, SceneError, Stats};

use crate::args::Job;
use crate::artist::Artist;
use crate::file_names::has_extension;
use crate::report;

#[derive(Default)]
pub(crate) struct PictureCheck {
    frames: u32,
    meshes_in_view: u64,
}

impl PictureCheck {
    /// Takes note of a frame that was drawn.
    pub(crate) fn look(&mut self, stats: &Stats) {
        self.frames += 1;
        self.meshes_in_view += stats.traverse.drawn;
    }

    /// Warns of the frames of the scene in `file`, if they were all blank.
    pub(crate) fn report(self, scene: &Scene, file: &Path) -> Result<(), SceneError> {
        if self.frames > 0 && self.meshes_in_view == 0 && !scene.bounds(scene.root())?.is_empty() {
            let [reach, ..] = scene.farthest(&[DVec3::X; 6]);
            let problem = match reach.is_finite() {
                true => "the camera sees nothing of the scene; --view iso frames it",
                false => "there is nothing to see: all of the scene is cut away or hidden",
            };
            report::warning(file, problem);
        }
        Ok(())
    }
}

/// Warns of settings and flags that will not show in `output`.
pub(crate) fn check_settings(
    scene: &Scene,
    artist: &Artist,
    job: &Job,
    output: &Path,
) -> Result<(), SceneError> {
    let file = &job.input.scene;
    if scene.settings.background.a < 1.0 && has_extension(output, &["jpg", "jpeg"]) {
        report::warning(output, "JPEG cannot hold a transparent background; PNG and WebP can");
    }
    if scene.settings.shadows && matches!(artist, Artist::Pixels(_)) && !has_caster(scene)? {
        report::warning(file, "there are no shadows: only directional and spot lights cast them");
    }
    if matches!(artist, Artist::Pixels(_))
        && let Some(flag) = idle_flag(job, scene)?
    {
        let advice = "try --backend line or --backend both";
        report::warning(
            output,
            format_args!("{flag} changes nothing in a shaded picture; {advice}"),
        );
    }
    Ok(())
}

/// The first flag about lines that the z-buffer has no use for in this scene.
fn idle_flag(Job { lines, .. }: &Job, scene: &Scene) -> Result<Option<&'static str>, SceneError> {
    if lines.hidden.is_some_and(|name| HiddenLines::from(name) != HiddenLines::Remove) {
        return Ok(Some("--hidden"));
    }
    let pen = lines.line_width.map(|_| "--line-width").or(lines.line_color.map(|_| "--line-color"));
    let kinds = (!lines.edges.is_empty()).then_some("--edges");
    let viewports = &scene.settings.viewports;
    let mut restyling = viewports.iter().flat_map(|it| [&it.attributes, &it.overrides]);
    let mut has_edges = lines.show_edges || restyling.any(|it| it.edges == Some(true));
    let mut has_curves = false;
    scene.walk((), |visit, ()| {
        for piece in visit.pieces() {
            has_edges |= piece.look.edges() == Some(true);
            has_curves |= !piece.mesh.segments().is_empty() || !piece.mesh.points().is_empty();
        }
        (!has_edges && pen.or(kinds).is_some()).then_some(())
    })?;
    Ok(kinds.or(pen.filter(|_| !has_curves)).filter(|_| !has_edges))
}

/// The rig that stands in for no lights has one.
fn has_caster(scene: &Scene) -> Result<bool, SceneError> {
    let mut found = scene.census(scene.root())?.lights == 0;
    scene.walk((), |visit, ()| {
        let kind = visit.light().map(|light| light.kind);
        found |= matches!(kind, Some(LightKind::Directional | LightKind::Spot { .. }));
        (!found && visit.census().lights > 0).then_some(())
    })?;
    Ok(found)
}
