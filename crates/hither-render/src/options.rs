//! What to draw of a scene, and how large.

use hither_geom::Size;
use hither_scene::{CameraChoice, Layers, Scene};

use crate::camera::{CameraRig, Few};
use crate::{Progress, RenderError, Shot};

/// What to draw of a scene, and how large.
///
/// ```
/// # use {hither_geom::Framing, hither_render::RenderOptions};
/// let options = RenderOptions::new(640, 480).with_camera(Framing::TWO_POINT);
/// assert_eq!(options.size.width, 640);
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RenderOptions {
    /// In pixels; 1280 by 720 by default.
    pub size: Size,
    /// A camera to use in place of the scene's own choice, and of its viewports.
    pub camera: Option<CameraChoice>,
    /// The layers to draw, in place of those that each camera selects.
    pub layers: Option<Layers>,
    /// On by default.
    pub culling: Culling,
    /// For another thread to follow the work by, or to cancel it.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub progress: Option<Progress>,
    /// Only a [`Sequence`](crate::Sequence) sets it.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) rig: CameraRig,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self::new(1280, 720)
    }
}

impl From<Size> for RenderOptions {
    fn from(size: Size) -> Self {
        Self::default().with_size(size)
    }
}

impl RenderOptions {
    /// A picture of the given size, through the scene's own camera.
    pub fn new(width: u32, height: u32) -> Self {
        let size = Size::new(width, height);
        Self {
            size,
            camera: None,
            layers: None,
            culling: Culling::On,
            progress: None,
            rig: CameraRig::default(),
        }
    }

    /// Sets the size, in pixels.
    #[must_use]
    pub fn with_size(self, size: Size) -> Self {
        Self { size, ..self }
    }

    /// Looks through a camera node, a [`Framing`](hither_geom::Framing) or a
    /// [`View`](hither_geom::View).
    #[must_use]
    pub fn with_camera(self, camera: impl Into<CameraChoice>) -> Self {
        Self { camera: Some(camera.into()), ..self }
    }

    /// Draws only what is on one of `layers`.
    #[must_use]
    pub fn with_layers(self, layers: impl Into<Layers>) -> Self {
        Self { layers: Some(layers.into()), ..self }
    }

    /// Reports to `progress`, and stops if that is cancelled.
    #[must_use]
    pub fn with_progress(self, progress: &Progress) -> Self {
        Self { progress: Some(progress.clone()), ..self }
    }

    /// Sets whether work that cannot show is skipped.
    #[must_use]
    pub fn with_culling(self, culling: Culling) -> Self {
        Self { culling, ..self }
    }

    /// The cameras that draw `scene` with these options, from the bottom one to the top one.
    ///
    /// If the options name a camera, that is the only one. If not, they are the scene's viewports,
    /// or else its own choice of camera. A viewport too small to hold a pixel is left out.
    pub fn shots(&self, scene: &Scene) -> Result<Vec<Shot>, RenderError> {
        self.few_shots(scene).map(Few::into_vec)
    }

    pub(crate) fn few_shots(&self, scene: &Scene) -> Result<Few<Shot>, RenderError> {
        self.rig.shots(scene, self.size, self.camera.as_ref(), self.layers.as_ref())
    }
}

/// Whether to skip work that cannot show. It never changes a pixel.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("frustum culling", "occlusion culling"))]
pub enum Culling {
    /// Skip what is out of view or, where the backend can tell, hidden or facing away.
    #[default]
    On,
    /// Look at every primitive. It is only of use for checking, and for measuring the gain.
    Off,
}
