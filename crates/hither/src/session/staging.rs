//! Laying a request over a scene, and lifting it off again.

use glam::DVec3;
use hither_geom::{Framing, Plane, Projection};
use hither_mesh::Section;
use hither_render::{Playback, RenderOptions};
use hither_scene::internal::JointState;
use hither_scene::{
    Attributes, CameraChoice, Explosion, Layers, Normals, Scene, SceneError, Settings,
};
use hither_sheet::lay_out_views;

use crate::Request;

/// What a request has replaced in a scene. Each part is noted before it is changed, so a request
/// that fails half way can be lifted too.
#[derive(Debug, Default)]
pub(super) struct Replaced {
    /// The whole scene, if the request works on a clone. The rest then counts for nothing.
    original: Option<Box<Scene>>,
    settings: Option<Settings>,
    /// The root's attributes and overrides.
    root: Option<(Attributes, Option<Attributes>)>,
    /// In the order in which they were replaced.
    pub joints: Vec<JointState>,
    pub is_animated: bool,
}

impl Replaced {
    /// Puts a clone in the scene's place if the request may expand instances, which cannot be undone.
    pub(super) fn guard_instances(&mut self, scene: &mut Scene, request: &Request) {
        let is_instanced = |name| scene.find_joint(name).is_ok_and(|joint| !joint.via.is_empty());
        if request.explode.is_some() || request.joint.iter().any(|it| is_instanced(&it.name)) {
            let clone = scene.clone();
            self.original = Some(Box::new(std::mem::replace(scene, clone)));
        }
    }

    /// Puts it all back. A scene that was animated is left at rest, clone or not.
    pub(super) fn restore(self, scene: &mut Scene) -> Result<(), SceneError> {
        if let Some(original) = self.original {
            *scene = *original;
        } else {
            self.settings.into_iter().for_each(|settings| scene.settings = settings);
            self.joints.into_iter().rev().try_for_each(|joint| scene.restore_joint(joint))?;
            if let Some(look) = self.root {
                scene.edit(scene.root(), |root| (root.attributes, root.overrides) = look)?;
            }
        }
        if self.is_animated {
            scene.rest();
        }
        Ok(())
    }
}

/// Lays the request over the scene's settings and its root's attributes, and explodes it.
pub(super) fn restyle(
    scene: &mut Scene,
    request: &Request,
    replaced: &mut Replaced,
) -> Result<(), SceneError> {
    let settings = &mut scene.settings;
    replaced.settings = Some(settings.clone());
    settings.up = request.up.unwrap_or(settings.up);
    settings.background = request.background.unwrap_or(settings.background);
    settings.shadows = request.shadows.unwrap_or(settings.shadows);
    settings.ambient_occlusion = request.ambient_occlusion.unwrap_or(settings.ambient_occlusion);
    settings.exposure = request.exposure.map_or(settings.exposure, |stops| stops as f32);
    settings.tone_map = request.tone_map.unwrap_or(settings.tone_map);
    settings.paper = request.paper.or(settings.paper);
    settings.scale = request.scale.or(settings.scale);
    settings.units = request.units.unwrap_or(settings.units);

    if let Some(factor) = request.explode {
        let mut explosion = Explosion::new(factor);
        (explosion.axis, explosion.depth) =
            (request.explode_axis.map(DVec3::normalize), request.explode_depth);
        scene.explode(scene.root(), explosion)?;
    }

    let mut asked = Attributes::default();
    asked.hidden = request.hidden;
    asked.line_width = request.line_width.map(|pixels| pixels as f32);
    asked.line_color = request.line_color;
    asked.section = section(scene, request)?.map(Into::into);
    asked.cap_color = request.cap_color;
    // An edit of the root would cost the caches of the whole graph.
    if asked == Attributes::default() && !request.flat {
        return Ok(());
    }
    scene.edit(scene.root(), |root| {
        replaced.root = Some((root.attributes.clone(), root.overrides.clone()));
        root.attributes = asked.or(&root.attributes);
        if request.flat {
            root.overrides.get_or_insert_default().normals = Some(Normals::Flat);
        }
    })
}

/// In the frame of the root, which a scene may have moved.
fn section(scene: &Scene, request: &Request) -> Result<Option<Section>, SceneError> {
    if request.section.is_empty() {
        return Ok(None);
    }
    let root_from_world = scene.world_transform(scene.root())?.inverse();
    let planes =
        request.section.iter().flat_map(|&[x, y, z, offset]| Plane::new([x, y, z], offset));
    let planes = planes.filter_map(|plane| plane.transformed(&root_from_world));
    Ok(Some(if request.cut_away {
        Section::cut_away(planes)
    } else {
        Section::keep_inside(planes)
    }))
}

/// The size, camera and layers. What the request does not say is left to the scene.
pub(super) fn options(scene: &Scene, request: &Request) -> Result<RenderOptions, SceneError> {
    let mut options = RenderOptions::from(request.size_for(&scene.settings));
    options.camera = match &request.camera {
        Some(name) => Some(scene.find_camera(name)?.into()),
        None => framing(request).map(CameraChoice::from),
    };
    if !request.layers.is_empty() {
        let layers: Layers = request.layers.iter().collect();
        scene.check_layers(&layers)?;
        options.layers = Some(layers);
    }
    Ok(options)
}

fn framing(&Request { view, azimuth, elevation, projection, .. }: &Request) -> Option<Framing> {
    let is_framed = view.is_some() || azimuth.or(elevation).is_some() || projection.is_some();
    let mut framing = view.unwrap_or_default();
    framing.azimuth = azimuth.map_or(framing.azimuth, f64::to_radians);
    framing.elevation = elevation.map_or(framing.elevation, f64::to_radians);
    framing.fov = match projection {
        Some(Projection::Parallel) => None,
        Some(Projection::Perspective) => Framing::default().fov,
        None => framing.fov,
    };
    is_framed.then_some(framing)
}

/// Lays out the views of a `sheet`, for the pose of frame 0, with `title` in the title block if that
/// is empty. A camera that replaces a scene's viewports is drawn without the rest of their sheet.
pub(super) fn lay_out(
    scene: &mut Scene,
    request: &Request,
    playback: &Playback,
    options: &RenderOptions,
    title: &str,
) -> Result<(), SceneError> {
    if options.camera.is_none() && request.sheet.is_none() {
        return Ok(());
    }
    let settings = &mut scene.settings;
    if !std::mem::take(&mut settings.viewports).is_empty() {
        (settings.title_block, settings.scale) = (Vec::new(), request.scale);
    }
    let Some(angle) = request.sheet else { return Ok(()) };
    if settings.title_block.is_empty() {
        settings.title_block.push(title.to_owned());
    }
    playback.pose(scene, 0)?;
    Ok(lay_out_views(scene, options.size, angle)?)
}
