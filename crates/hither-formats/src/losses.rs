//! What a scene has that a format cannot hold.

use std::collections::BTreeSet;
use std::path::Path;

use hither_geom::Up;
use hither_mesh::Mesh;
use hither_scene::{ChildChoice, Look, Normals, Scene, SceneError, Settings, Visit};

use crate::{Diagnostic, Place};

/// The kinds of thing that have been left out or changed so far.
#[derive(Default)]
pub(crate) struct Losses(BTreeSet<&'static str>);

impl Losses {
    /// What no model format holds. `up` is the axis that the format's readers take for up.
    pub(crate) fn of_any_model(scene: &Scene, up: Up) -> Result<Self, SceneError> {
        let mut losses = Self::default();
        let (settings, plain) = (&scene.settings, Settings::default());
        losses.note_if(settings.up != up, "the up axis (no geometry is turned without --up)");
        losses.note_if(settings.background != plain.background, "the background");
        let lighting = |it: &Settings| (it.exposure, it.tone_map, it.shadows, it.ambient_occlusion);
        losses.note_if(lighting(settings) != lighting(&plain), "render settings");
        losses.note_if(settings.camera != plain.camera, "the choice of camera");
        losses.note_if(!settings.viewports.is_empty(), "viewports");
        let sheet = |it: &Settings| (it.paper, it.units, it.scale, it.title_block.len());
        losses.note_if(sheet(settings) != sheet(&plain), "paper, units, scale and title block");
        losses.note_if(scene.styles().next().is_some(), "named styles (their effect is kept)");
        scene.walk((), |visit, ()| {
            let node = visit.node();
            losses.note_if(node.joint().is_some(), "joints");
            losses.note_if(node.aim().is_some(), "aiming (its effect is kept)");
            losses.note_if(node.ik().is_some(), "inverse kinematics (its effect is kept)");
            losses.note_if(node.overrides().is_some(), "overrides (their effect is kept)");
            losses.note_if(node.definition().is_some(), "definitions (instances become copies)");
            match node.choice() {
                Some(ChildChoice::Detail(_)) => {
                    losses.note("levels of detail (the finest is kept)")
                }
                Some(_) => losses.note("switches (the child that is shown is kept)"),
                None => {}
            }
            losses.note_if(node.billboard().is_some(), "billboards (they stand still)");
            losses.note_if(node.sees().is_some(), "layers");
            losses.note_if(!visit.look().is_visible(), "what is hidden");
            visit.pieces().for_each(|piece| losses.note_look(&piece.look));
            Some(())
        })?;
        Ok(losses)
    }

    /// What a format that is a mere list of faces cannot hold.
    pub(crate) fn of_flat_model(scene: &Scene, up: Up) -> Result<Self, SceneError> {
        let mut losses = Self::of_any_model(scene, up)?;
        losses.note_if(!scene.animations().is_empty(), "animations");
        scene.walk(0, |visit: &Visit<'_, '_>, depth: usize| {
            losses.note_if(depth > 1, "the hierarchy");
            losses.note_if(visit.node().camera().is_some(), "cameras");
            losses.note_if(visit.node().light().is_some(), "lights");
            let is_rigged = |mesh: &Mesh| mesh.influences().len() + mesh.morphs().len() > 0;
            let bends = visit.pieces().any(|piece| is_rigged(piece.mesh));
            losses.note_if(bends, "skins and morph targets (their effect is kept)");
            Some(depth + 1)
        })?;
        Ok(losses)
    }

    fn note_look(&mut self, look: &Look<'_>) {
        let strokes =
            |it: &Look<'_>| (it.edges(), it.line_color(), it.line_width(), it.point_size());
        self.note_if(strokes(look) != strokes(&Look::default()), "line and point styles");
        let has_pens = look.pens().is_some() || look.hidden().is_some();
        self.note_if(has_pens || !look.line_dash().lengths().is_empty(), "line and point styles");
        self.note_if(look.layers().is_some(), "layers");
        self.note_if(look.depth_cue().is_some(), "depth cueing");
        self.note_if(look.normals() == Normals::Flat, "smooth normals under flat shading");
    }

    pub(crate) fn note(&mut self, kind: &'static str) {
        self.0.insert(kind);
    }

    pub(crate) fn note_if(&mut self, lost: bool, kind: &'static str) {
        self.0.extend(lost.then_some(kind));
    }

    /// A warning for each kind.
    pub(crate) fn warnings(self, format: &str, path: &Path) -> Vec<Diagnostic> {
        let warning =
            |kind| Diagnostic::new(path, Place::Whole, format!("{format} does not keep {kind}"));
        self.0.into_iter().map(warning).collect()
    }
}
