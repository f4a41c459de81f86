//! Choosing cameras, and giving each its pixels.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DAffine3;
use hither_geom::{
    Camera, CameraContext, Framable, Framing, InvalidValue, PixelRect, Projector, Rect, Size,
    ViewVolume,
};
use hither_scene::{
    CameraChoice, Color, Layers, Limit, Observer, Occurrence, Scene, SceneError, Viewport,
};
use smallvec::{SmallVec, smallvec};

use crate::{RenderError, lens};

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
    /// The layers that it selects, if not all.
    pub layers: Option<Layers>,
}

impl Shot {
    /// For a [walk](Scene::walk_as) that sees what is drawn.
    pub fn observer(&self) -> Observer<'_> {
        Observer::behind(&self.projector).selecting(self.layers.as_ref())
    }

    /// Where a depth falls in the viewport's depth range: the z of device coordinates.
    pub fn device_depth(&self, depth: f64) -> f64 {
        let (front, back) = self.viewport.depth_range.clone().into_inner();
        front + (back - front) * self.projector.normalized_depth(depth)
    }

    /// Whether anything in or under an occurrence may be drawn, in view or not: it is visible, on a
    /// selected layer, and passed over by no switch or level of detail.
    pub fn shows(&self, scene: &Scene, occurrence: &Occurrence) -> Result<bool, SceneError> {
        let mut way = BTreeSet::new();
        for &start in occurrence.via.iter().chain([&occurrence.node]) {
            let mut next = Some(start);
            while let Some(id) = next {
                way.insert(id);
                next = scene.parent(id)?;
            }
        }
        let mut is_shown = false;
        scene.walk_as(self.observer(), (), |visit, ()| {
            let is_open = way.contains(&visit.id()) && !visit.is_wholly_hidden();
            is_shown |=
                is_open && visit.id() == occurrence.node && visit.occurrence() == *occurrence;
            (is_open && !is_shown).then_some(())
        })?;
        Ok(is_shown)
    }

    pub(crate) fn background(&self) -> Color {
        self.viewport.background.unwrap_or(Color::TRANSPARENT)
    }
}

/// The cameras that draw a picture of the given size, from the bottom one to the top one.
///
/// With a `camera`, that is the only one. Without, they are the scene's viewports, or else its own
/// choice of camera. A viewport too small to hold a pixel is left out.
///
/// For a frame of a sequence, ask its [options](crate::RenderOptions::shots).
pub fn shots(
    scene: &Scene,
    size: Size,
    camera: Option<&CameraChoice>,
) -> Result<Vec<Shot>, RenderError> {
    Rig::default().shots(scene, size, camera, None).map(Few::into_vec)
}

/// One for each viewport. The usual number takes no allocation.
pub(crate) type Few<T> = SmallVec<[T; 4]>;

/// What a sequence does to the cameras of a picture. The default is nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Rig {
    /// These stand in for framing the present pose.
    pub held: Arc<[HeldView]>,
    /// A rigid motion of every camera, in the world.
    pub orbit: Option<DAffine3>,
}

impl Rig {
    pub(crate) fn shots(
        &self,
        scene: &Scene,
        size: Size,
        camera: Option<&CameraChoice>,
        layers: Option<&Layers>,
    ) -> Result<Few<Shot>, RenderError> {
        stations(scene, size, camera, layers)?
            .into_iter()
            .map(|it| self.shot(scene, size, it))
            .collect()
    }

    fn shot(&self, scene: &Scene, size: Size, station: Station) -> Result<Shot, RenderError> {
        let mut pixels = station.pixels;
        let mut volume = match self.held.iter().find(|held| held.viewport == station.viewport) {
            Some(held) => held.volume_for(pixels.size),
            None => station
                .volume(&scene.subject(station.layers.as_ref()))
                .map_err(|cause| blame(scene, station.node.as_ref(), cause))?,
        };
        if station.camera.has_fixed_window() {
            // Whole pixels cannot have quite the window's shape. The window gives way, by less than
            // a pixel, so that the scale stays exact.
            let exact = station.viewport.fit.place(volume.window.aspect(), &pixels.rect());
            let whole = PixelRect::nearest(&exact);
            if whole.size.area() > 0 {
                let size = volume.window.size() * whole.size.as_dvec2() / exact.size();
                (volume.window, pixels) = (Rect::centered(volume.window.center(), size), whole);
            }
        }
        if let Some(orbit) = self.orbit {
            volume.world_from_eye = orbit * volume.world_from_eye;
        }
        volume.window = lens::window(scene, size, &station.viewport, volume, pixels)?;
        let projector = Projector::new(volume, pixels, &scene.bounds(scene.root())?);
        let Station { node, viewport, layers, .. } = station;
        Ok(Shot { projector, camera: node, viewport, layers })
    }
}

/// What a framed camera sees, once it has been fitted.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HeldView {
    viewport: Viewport,
    /// What it was fitted for.
    pixels: Size,
    volume: ViewVolume,
}

impl HeldView {
    /// In a viewport of another shape the window grows, so that nothing is stretched or lost.
    fn volume_for(&self, pixels: Size) -> ViewVolume {
        let (mut volume, shape) = (self.volume, pixels.as_dvec2());
        if pixels != self.pixels {
            let pixel = (volume.window.size() / shape).max_element();
            volume.window = Rect::centered(volume.window.center(), shape * pixel);
        }
        volume
    }
}

/// A viewport's camera, where it stands, before it has been shown anything.
pub(crate) struct Station {
    viewport: Viewport,
    pixels: PixelRect,
    node: Option<Occurrence>,
    camera: Camera,
    setting: CameraContext,
    pub layers: Option<Layers>,
}

impl Station {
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
                placed(scene, node).map_err(|cause| blame(scene, Some(node), cause))?
            }
            (None, CameraChoice::Free(camera)) => (*camera, DAffine3::IDENTITY),
            (None, _) => (Framing::default().into(), DAffine3::IDENTITY),
        };
        let setting =
            CameraContext::new(world_from_camera, pixels.size.as_dvec2(), scene.settings.up);
        let own = || scene.node(node.as_ref()?.node).ok()?.sees.as_ref();
        let layers = layers.or_else(own).cloned();
        Ok(Some(Self { viewport, pixels, node, camera, setting, layers }))
    }

    pub(crate) fn is_framed(&self) -> bool {
        matches!(self.camera, Camera::Framed(_))
    }

    /// Fits a framed camera to `subject` for good.
    pub(crate) fn hold(self, subject: &impl Framable) -> Result<HeldView, SceneError> {
        let volume = self.volume(subject)?;
        Ok(HeldView { viewport: self.viewport, pixels: self.pixels.size, volume })
    }

    fn volume(&self, subject: &impl Framable) -> Result<ViewVolume, SceneError> {
        let (mut setting, width) = (self.setting, self.setting.pixels.x);
        let column = if self.is_framed() { lens::label_column(&self.viewport, width) } else { 0.0 };
        setting.pixels.x -= 2.0 * column;
        let mut volume = self.camera.volume(&setting, subject)?;
        if column > 0.0 {
            let size = volume.window.size() * self.setting.pixels / setting.pixels;
            volume.window = Rect::centered(volume.window.center(), size);
        }
        Ok(volume)
    }
}

/// One for each of the [`shots`].
pub(crate) fn stations(
    scene: &Scene,
    size: Size,
    camera: Option<&CameraChoice>,
    layers: Option<&Layers>,
) -> Result<Few<Station>, RenderError> {
    let settings = &scene.settings;
    InvalidValue::require(
        size.area() > 0,
        "size",
        format_args!("must not be empty, but is {size}"),
    )?;
    settings.limits.check(Limit::PictureSide, size.width.max(size.height).into())?;
    settings.limits.check(Limit::Occurrences, scene.census(scene.root())?.occurrences - 1)?;

    let mut viewports: Few<_> = match camera {
        None if !settings.viewports.is_empty() => settings.viewports[..].into(),
        _ => smallvec![Viewport::new(camera.unwrap_or(&settings.camera).clone(), Rect::UNIT)],
    };
    viewports.iter().try_for_each(Viewport::validate)?;
    let depth = |viewport: &Viewport| viewport.depth_range.start() + viewport.depth_range.end();
    viewports.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
    viewports
        .into_iter()
        .filter_map(|it| Station::new(scene, size, it, layers).transpose())
        .collect()
}

fn placed(scene: &Scene, node: &Occurrence) -> Result<(Camera, DAffine3), SceneError> {
    let camera = scene.camera(node.node)?;
    let camera = camera.ok_or_else(|| InvalidValue::new("camera", "is not set on this node"))?;
    Ok((camera, scene.placement(node)?))
}

/// A camera's fault, with the path of its node if it has one.
fn blame(scene: &Scene, node: Option<&Occurrence>, cause: SceneError) -> RenderError {
    match node.map(|node| scene.path(node)) {
        Some(Ok(path)) => RenderError::Camera { path, cause },
        Some(Err(stale)) => stale.into(),
        None => cause.into(),
    }
}
