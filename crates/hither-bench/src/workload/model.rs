//! `engine`: a model from a file.

use std::path::Path;

use anyhow::{Result, ensure};
use hither::glam::DVec3;
use hither::{Attributes, Material, Scene};

use super::{Lens, Subject, Tour, Viewpoint};

pub(crate) const ENGINE: &str = "gltf/2CylinderEngine/2CylinderEngine.glb";
pub(crate) const BUNNY: &str = "mesh/stanford-bunny.obj";

/// The model with its own colours, and a camera that circles it closely.
pub(super) fn model(path: &Path) -> Result<Subject> {
    let mut scene = hither::load(path)?.scene;
    dress(&mut scene, Material::DEFAULT)?;
    let measures = scene.measure()?;
    ensure!(measures.area > 0.0, "{} has no surface to draw", path.display());

    let (center, radius) = (measures.bounds.center(), measures.bounds.size().length() / 2.0);
    let upright = scene.settings.up.front_view();
    let lens = Lens { fov: 40_f64.to_radians(), near: 0.5 * radius, far: 4.0 * radius };
    let tour = Tour::new(lens, |bearing| Viewpoint {
        eye: center + upright * (bearing * 1.9 + DVec3::Y * 0.8) * radius,
        target: center,
    });
    Ok(Subject::still(scene, tour))
}

/// Takes away the file's lights and settings, and puts `material` in place of its own, so that
/// every model is the same test.
pub(super) fn dress(scene: &mut Scene, material: Material) -> Result<()> {
    let mut lights = Vec::new();
    scene.walk((), |visit, ()| {
        lights.extend(visit.node().light().is_some().then_some(visit.id()));
        Some(())
    })?;
    lights.into_iter().try_for_each(|id| scene.edit(id, |node| node.light = None))?;

    let plain = Attributes::default().with_material(material).with_opacity(1.0_f32);
    scene.edit(scene.root(), |root| root.overrides = Some(plain))?;
    let file = std::mem::take(&mut scene.settings);
    scene.settings.up = file.up;
    Ok(())
}
