//! Choosing cameras, and giving each its pixels.

use glam::DAffine3;
use hither_geom::{Camera, Fit, Framing, InvalidValue, PixelRect, Projector, Rect, Setting, Size};
use hither_scene::{CameraChoice, Color, Limit, Occurrence, Scene, SceneError, Viewport};

use crate::RenderError;

/// One camera's share of a picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shot {
    /// Carries points of the world to pixels of the picture, and back.
    pub projector: Projector,
    /// The camera's node, if it has one.
    pub camera: Option<Occurrence>,
    /// The viewport that it was made for.
    pub viewport: Viewport,
}

impl Shot {
    /// Where a depth falls in the viewport's depth range: the z of device coordinates.
    pub fn device_depth(&self, depth: f64) -> f64 {
        let (front, back) = self.viewport.depth_range.clone().into_inner();
        front + (back - front) * self.projector.normalized_depth(depth)
    }

    pub(crate) fn background(&self) -> Color {
        self.viewport.background.unwrap_or(Color::TRANSPARENT)
    }
}

/// The cameras that draw a picture of the given size, from the bottom one to the top one.
///
/// With a `camera`, that is the only one. Without, they are the scene's viewports, or else its own
/// choice of camera. A viewport too small to hold a pixel is left out.
pub fn shots(
    scene: &Scene,
    size: Size,
    camera: Option<&CameraChoice>,
) -> Result<Vec<Shot>, RenderError> {
    let settings = &scene.settings;
    InvalidValue::require(
        size.area() > 0,
        "size",
        format_args!("must not be empty, but is {size}"),
    )?;
    settings.limits.check(Limit::PictureSide, size.width.max(size.height).into())?;
    settings.limits.check(Limit::Occurrences, scene.census(scene.root())?.occurrences - 1)?;

    let mut viewports = match camera {
        None if !settings.viewports.is_empty() => settings.viewports.clone(),
        _ => vec![Viewport::new(camera.unwrap_or(&settings.camera).clone(), Rect::UNIT)],
    };
    viewports.iter().try_for_each(Viewport::validate)?;
    let depth = |viewport: &Viewport| viewport.depth_range.start() + viewport.depth_range.end();
    viewports.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
    viewports.into_iter().filter_map(|viewport| shot(scene, size, viewport).transpose()).collect()
}

fn shot(scene: &Scene, size: Size, viewport: Viewport) -> Result<Option<Shot>, RenderError> {
    let corners = [viewport.area.min, viewport.area.max];
    let [a, b] = corners.map(|corner| size.device_from_normalized().transform_point2(corner));
    let pixels = PixelRect::nearest(&Rect::new(a.min(b), a.max(b)));
    if pixels.size.area() == 0 {
        return Ok(None);
    }
    let node = match &viewport.camera {
        CameraChoice::Node(occurrence) => Some(occurrence.clone()),
        CameraChoice::First => scene.first_camera()?,
        _ => None,
    };
    let projector = match (&node, &viewport.camera) {
        (Some(node), _) => through_node(scene, node, pixels, viewport.fit).map_err(|cause| {
            scene.path(node).map_or_else(Into::into, |path| RenderError::Camera { path, cause })
        })?,
        (None, CameraChoice::Free(camera)) => {
            through(scene, camera, DAffine3::IDENTITY, pixels, viewport.fit)?
        }
        (None, _) => {
            through(scene, &Framing::default().into(), DAffine3::IDENTITY, pixels, viewport.fit)?
        }
    };
    Ok(Some(Shot { projector, camera: node, viewport }))
}

fn through_node(
    scene: &Scene,
    node: &Occurrence,
    pixels: PixelRect,
    fit: Fit,
) -> Result<Projector, SceneError> {
    let camera = scene.camera(node.node)?;
    let camera = camera.ok_or_else(|| InvalidValue::new("camera", "is not set on this node"))?;
    through(scene, &camera, scene.placement(node)?, pixels, fit)
}

fn through(
    scene: &Scene,
    camera: &Camera,
    world_from_camera: DAffine3,
    mut pixels: PixelRect,
    fit: Fit,
) -> Result<Projector, SceneError> {
    let setting =
        Setting { world_from_camera, pixels: pixels.size.as_dvec2(), up: scene.settings.up };
    let mut volume = camera.volume(&setting, scene)?;
    if camera.has_fixed_window() {
        // Whole pixels cannot have quite the window's shape. The window gives way, by less than a
        // pixel, so that the scale stays exact.
        let exact = fit.place(volume.window.aspect(), &pixels.rect());
        let whole = PixelRect::nearest(&exact);
        if whole.size.area() > 0 {
            let size = volume.window.size() * whole.size.as_dvec2() / exact.size();
            (volume.window, pixels) = (Rect::centered(volume.window.center(), size), whole);
        }
    }
    Ok(Projector::new(volume, pixels, &scene.bounds(scene.root())?))
}
