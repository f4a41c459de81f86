//! From placed cameras to shots, with the fixed framing and the turntable of a sequence.

use std::sync::Arc;

use glam::DAffine3;
use hither_geom::{Framable, PixelRect, Projector, Rect, Size, ViewVolume};
use hither_scene::{CameraChoice, Layers, Scene, SceneError, Viewport};

use super::lens;
use super::placed::{Few, PlacedCamera, camera_error, place_cameras};
use super::shot::Shot;
use crate::RenderError;

/// What a sequence does to the cameras of a picture. The default is nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct CameraRig {
    /// Views that were fitted to the whole motion. They are used instead of framing the current
    /// pose.
    pub fitted: Arc<[FittedView]>,
    /// A rigid motion of every camera, in the world.
    pub orbit: Option<DAffine3>,
}

impl CameraRig {
    pub(crate) fn shots(
        &self,
        scene: &Scene,
        size: Size,
        camera: Option<&CameraChoice>,
        layers: Option<&Layers>,
    ) -> Result<Few<Shot>, RenderError> {
        place_cameras(scene, size, camera, layers)?
            .into_iter()
            .map(|it| self.shot(scene, size, it))
            .collect()
    }

    fn shot(&self, scene: &Scene, size: Size, placed: PlacedCamera) -> Result<Shot, RenderError> {
        let mut pixels = placed.pixels;
        let mut volume = match self.fitted.iter().find(|fitted| fitted.viewport == placed.viewport)
        {
            Some(fitted) => fitted.volume_for(pixels.size),
            None => placed
                .volume(&scene.subject(placed.layers.as_ref()))
                .map_err(|cause| camera_error(scene, placed.node.as_ref(), cause))?,
        };
        if placed.camera.has_fixed_window() {
            // A rectangle of whole pixels cannot have exactly the window's aspect. The window is
            // resized, by less than a pixel, so that the scale stays exact.
            let exact = placed.viewport.fit.place(volume.window.aspect(), &pixels.rect());
            let whole = PixelRect::nearest(&exact);
            if whole.size.area() > 0 {
                let size = volume.window.size() * whole.size.as_dvec2() / exact.size();
                (volume.window, pixels) = (Rect::centered(volume.window.center(), size), whole);
            }
        }
        if let Some(orbit) = self.orbit {
            volume.world_from_eye = orbit * volume.world_from_eye;
        }
        volume.window = lens::window(scene, size, &placed.viewport, volume, pixels)?;
        let projector = Projector::new(volume, pixels, &scene.bounds(scene.root())?);
        let PlacedCamera { node, viewport, layers, .. } = placed;
        Ok(Shot { projector, camera: node, viewport, layers, restyling: None })
    }
}

/// The view volume of a framed camera, fitted once for a whole sequence.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FittedView {
    viewport: Viewport,
    /// The size of the viewport that it was fitted for.
    pixels: Size,
    volume: ViewVolume,
}

impl FittedView {
    /// Fits a framed camera to `subject`.
    pub(crate) fn new(placed: PlacedCamera, subject: &impl Framable) -> Result<Self, SceneError> {
        let volume = placed.volume(subject)?;
        Ok(Self { viewport: placed.viewport, pixels: placed.pixels.size, volume })
    }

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
