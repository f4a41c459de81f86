//! From flags to a scene's settings, and the camera that looks at it.

use hither::{Attributes, CameraChoice, Framing, Layers, Normals, Scene, SceneError, Section};

use crate::args::{Cutting, Job, ProjectionName, Viewpoint};

/// Lays the flags over the scene's own settings.
pub(crate) fn restyle(scene: &mut Scene, job: &Job) -> Result<(), SceneError> {
    let Job { look, camera: viewpoint, lines, cutting, .. } = job;
    let settings = &mut scene.settings;
    settings.up = viewpoint.up.map_or(settings.up, Into::into);
    settings.background = look.background.unwrap_or(settings.background);
    settings.shadows = look.shadows.unwrap_or(settings.shadows);
    settings.ambient_occlusion = look.ambient_occlusion.unwrap_or(settings.ambient_occlusion);
    settings.exposure = look.exposure.map_or(settings.exposure, |stops| stops as f32);
    settings.tone_map = look.tone_map.map_or(settings.tone_map, Into::into);
    let mut flags = Attributes::default();
    flags.hidden = lines.hidden.map(Into::into);
    (flags.line_width, flags.line_color) = (lines.line_width, lines.line_color);
    (flags.section, flags.cap_color) =
        (section(scene, cutting)?.map(Into::into), cutting.cap_color);
    scene.edit(scene.root(), |root| {
        root.attributes = flags.or(&root.attributes);
        if look.flat {
            root.overrides.get_or_insert_default().normals = Some(Normals::Flat);
        }
    })
}

/// In the frame of the root, which a scene may have moved.
fn section(scene: &Scene, cutting: &Cutting) -> Result<Option<Section>, SceneError> {
    let root_from_world = scene.world_transform(scene.root())?.inverse();
    let planes = cutting.section.iter().filter_map(|plane| plane.transformed(&root_from_world));
    let section =
        if cutting.cut_away { Section::cut_away(planes) } else { Section::keep_inside(planes) };
    Ok((!cutting.section.is_empty()).then_some(section))
}

/// `None` leaves the choice to the scene.
pub(crate) fn camera(
    scene: &Scene,
    viewpoint: &Viewpoint,
) -> Result<Option<CameraChoice>, SceneError> {
    let Viewpoint { camera, view, azimuth, elevation, projection, .. } = viewpoint;
    if let Some(name) = camera {
        return Ok(Some(scene.find_camera(name)?.into()));
    }
    if view.is_none() && azimuth.is_none() && elevation.is_none() && projection.is_none() {
        return Ok(None);
    }
    let mut framing = view.map_or_else(Framing::default, Into::into);
    framing.azimuth = azimuth.map_or(framing.azimuth, f64::to_radians);
    framing.elevation = elevation.map_or(framing.elevation, f64::to_radians);
    framing.fov = match projection {
        Some(ProjectionName::Parallel) => None,
        Some(ProjectionName::Perspective) => Framing::default().fov,
        None => framing.fov,
    };
    Ok(Some(framing.into()))
}

/// `None` leaves the choice to each camera.
pub(crate) fn layers(scene: &Scene, viewpoint: &Viewpoint) -> Result<Option<Layers>, SceneError> {
    let selected = (!viewpoint.layers.is_empty()).then(|| viewpoint.layers.iter().collect());
    selected.map(|layers| scene.check_layers(&layers).map(|()| layers)).transpose()
}
