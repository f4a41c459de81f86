//! From where the cameras stand to what they see, as a sequence holds and turns them.

use std::sync::Arc;

use glam::DAffine3;
use hither_geom::{Framable, PixelRect, Projector, Rect, Size, ViewVolume};
use hither_scene::{CameraChoice, Layers, Scene, SceneError, Viewport};

use super::lens;
use super::shot::Shot;
use super::station::{Few, Station, blame, stations};
use crate::RenderError;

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
    /// Fits a framed camera to `subject` for good.
    pub(crate) fn new(station: Station, subject: &impl Framable) -> Result<Self, SceneError> {
        let volume = station.volume(subject)?;
        Ok(Self { viewport: station.viewport, pixels: station.pixels.size, volume })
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
