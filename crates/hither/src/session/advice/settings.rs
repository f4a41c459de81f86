//! Noticing settings and options that a shaded picture will not show.

use std::path::Path;

use hither_scene::{HiddenLines, LightKind, Scene, SceneError};

use super::Warnings;
use crate::Request;

/// Call it only if the z-buffer draws alone. `output` is the picture's file, if it has one.
pub(in crate::session) fn check_settings(
    scene: &Scene,
    request: &Request,
    output: Option<&Path>,
    warnings: &mut Warnings,
) -> Result<(), SceneError> {
    if scene.settings.shadows && !has_caster(scene)? {
        warnings.of_scene("there are no shadows: only directional and spot lights cast them");
    }
    if let Some(flag) = idle_flag(request, scene)? {
        let advice = "try --backend line or --backend both";
        let problem = format_args!("{flag} changes nothing in a shaded picture; {advice}");
        match output {
            Some(output) => warnings.of_output(output, problem),
            None => warnings.of_scene(problem),
        }
    }
    Ok(())
}

/// The first option about lines that the z-buffer has no use for in this scene.
fn idle_flag(request: &Request, scene: &Scene) -> Result<Option<&'static str>, SceneError> {
    if request.hidden.is_some_and(|hidden| hidden != HiddenLines::Remove) {
        return Ok(Some("--hidden"));
    }
    let width = request.line_width.map(|_| "--line-width");
    let pen = width.or(request.line_color.map(|_| "--line-color"));
    let kinds = (!request.edges.is_empty()).then_some("--edges");
    let viewports = &scene.settings.viewports;
    let mut restyling = viewports.iter().flat_map(|it| [&it.attributes, &it.overrides]);
    let mut has_edges = request.show_edges || restyling.any(|it| it.edges == Some(true));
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

/// Whether any light casts shadows. One of the default lights does.
fn has_caster(scene: &Scene) -> Result<bool, SceneError> {
    let mut found = scene.census(scene.root())?.lights == 0;
    scene.walk((), |visit, ()| {
        let kind = visit.light().map(|light| light.kind);
        found |= matches!(kind, Some(LightKind::Directional | LightKind::Spot { .. }));
        (!found && visit.census().lights > 0).then_some(())
    })?;
    Ok(found)
}
