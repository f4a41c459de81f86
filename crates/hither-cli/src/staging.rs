//! From flags to a scene's settings, and the camera that looks at it.

use hither::{
    Attributes, CameraChoice, Explosion, Framing, Layers, Normals, Playback, RenderOptions, Scene,
    SceneError, Section, lay_out_views,
};

use crate::args::{Cutting, Job, ProjectionName, Viewpoint};

/// Lays the flags over the scene's own settings.
pub(crate) fn restyle(scene: &mut Scene, job: &Job) -> Result<(), SceneError> {
    let Job { look, camera: viewpoint, lines, cutting, page, .. } = job;
    let settings = &mut scene.settings;
    settings.up = viewpoint.up.map_or(settings.up, Into::into);
    settings.background = look.background.unwrap_or(settings.background);
    settings.shadows = look.shadows.unwrap_or(settings.shadows);
    settings.ambient_occlusion = look.ambient_occlusion.unwrap_or(settings.ambient_occlusion);
    settings.exposure = look.exposure.map_or(settings.exposure, |stops| stops as f32);
    settings.tone_map = look.tone_map.map_or(settings.tone_map, Into::into);
    (settings.paper, settings.scale) =
        (page.paper.or(settings.paper), page.scale.or(settings.scale));
    settings.units = page.units.unwrap_or(settings.units);
    if let Some(factor) = cutting.explode {
        let mut explosion = Explosion::new(factor);
        (explosion.axis, explosion.depth) = (cutting.explode_axis, cutting.explode_depth);
        scene.explode(scene.root(), explosion)?;
    }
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

/// Lays out the views of `--sheet`, for the pose of frame 0. A camera that was chosen in place of a
/// scene's viewports is drawn without the rest of their sheet.
pub(crate) fn lay_out(
    scene: &mut Scene,
    job: &Job,
    playback: &Playback,
    options: &RenderOptions,
) -> Result<(), SceneError> {
    let settings = &mut scene.settings;
    if !settings.viewports.is_empty() && (options.camera.is_some() || job.page.sheet.is_some()) {
        (settings.viewports, settings.title_block) = Default::default();
        settings.scale = job.page.scale;
    }
    let Some(angle) = job.page.sheet else { return Ok(()) };
    if settings.title_block.is_empty() {
        let name = job.input.scene.file_stem().unwrap_or_default();
        settings.title_block.push(name.to_string_lossy().into_owned());
    }
    playback.pose(scene, 0)?;
    Ok(lay_out_views(scene, options.size, angle.into())?)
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
