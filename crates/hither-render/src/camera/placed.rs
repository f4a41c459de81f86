//! Choosing each viewport's camera, and finding its world transform.

use glam::DAffine3;
use hither_geom::{
    Camera, CameraContext, Framable, Framing, InvalidValue, PixelRect, Rect, Size, ViewVolume,
};
use hither_scene::{CameraChoice, Layers, Limit, Occurrence, Scene, SceneError, Viewport};
use smallvec::{SmallVec, smallvec};

use super::lens;
use crate::RenderError;

/// One for each viewport. The usual number takes no allocation.
pub(crate) type Few<T> = SmallVec<[T; 4]>;

/// A viewport's camera with its world transform, before it is framed and near and far are fitted.
pub(crate) struct PlacedCamera {
    pub(super) viewport: Viewport,
    pub(super) pixels: PixelRect,
    pub(super) node: Option<Occurrence>,
    pub(super) camera: Camera,
    context: CameraContext,
    pub layers: Option<Layers>,
}

impl PlacedCamera {
    /// `None` if the viewport holds no pixel. `layers` replace those that the camera selects.
    fn new(
        scene: &Scene,
        size: Size,
        viewport: Viewport,
        layers: Option<&Layers>,
    ) -> Result<Option<Self>, RenderError> {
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
        let (camera, world_from_camera) = match (&node, &viewport.camera) {
            (Some(node), _) => {
                camera_of(scene, node).map_err(|cause| camera_error(scene, Some(node), cause))?
            }
            (None, CameraChoice::Free(camera)) => (*camera, DAffine3::IDENTITY),
            (None, _) => (Framing::default().into(), DAffine3::IDENTITY),
        };
        let context =
            CameraContext::new(world_from_camera, pixels.size.as_dvec2(), scene.settings.up);
        let own = || scene.node(node.as_ref()?.node).ok()?.sees();
        let layers = layers.or_else(own).cloned();
        Ok(Some(Self { viewport, pixels, node, camera, context, layers }))
    }

    pub(crate) fn is_framed(&self) -> bool {
        matches!(self.camera, Camera::Framed(_))
    }

    pub(super) fn volume(&self, subject: &impl Framable) -> Result<ViewVolume, SceneError> {
        let (mut context, width) = (self.context, self.context.pixels.x);
        let column = if self.is_framed() { lens::label_column(&self.viewport, width) } else { 0.0 };
        context.pixels.x -= 2.0 * column;
        let mut volume = self.camera.volume(&context, subject)?;
        if column > 0.0 {
            let size = volume.window.size() * self.context.pixels / context.pixels;
            volume.window = Rect::centered(volume.window.center(), size);
        }
        Ok(volume)
    }
}

/// One for each of the [shots](crate::RenderOptions::shots).
pub(crate) fn place_cameras(
    scene: &Scene,
    size: Size,
    camera: Option<&CameraChoice>,
    layers: Option<&Layers>,
) -> Result<Few<PlacedCamera>, RenderError> {
    let settings = &scene.settings;
    InvalidValue::require(
        size.area() > 0,
        "size",
        format_args!("must not be empty, but is {size}"),
    )?;
    settings.limits.check(Limit::PictureSide, size.width.max(size.height).into())?;
    scene.check_occurrences(scene.root())?;

    let mut viewports: Few<_> = match camera {
        None if !settings.viewports.is_empty() => settings.viewports[..].into(),
        _ => smallvec![Viewport::new(camera.unwrap_or(&settings.camera).clone(), Rect::UNIT)],
    };
    viewports.iter().try_for_each(Viewport::validate)?;
    let depth = |viewport: &Viewport| viewport.depth_range.start() + viewport.depth_range.end();
    viewports.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
    viewports
        .into_iter()
        .filter_map(|it| PlacedCamera::new(scene, size, it, layers).transpose())
        .collect()
}

fn camera_of(scene: &Scene, node: &Occurrence) -> Result<(Camera, DAffine3), SceneError> {
    let camera = scene.camera(node.node)?;
    let camera = camera.ok_or_else(|| InvalidValue::new("camera", "is not set on this node"))?;
    Ok((camera, scene.placement(node)?))
}

/// Adds the path of a camera's node, if it has one, to an error.
pub(super) fn camera_error(
    scene: &Scene,
    node: Option<&Occurrence>,
    cause: SceneError,
) -> RenderError {
    match node.map(|node| scene.path(node)) {
        Some(Ok(path)) => RenderError::Camera { path, cause },
        Some(Err(stale)) => stale.into(),
        None => cause.into(),
    }
}
