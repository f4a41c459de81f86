//! Numbered frames of a moving scene, seen by cameras that suit the whole motion.

mod playback;
mod sweep;

use std::cell::RefCell;

use hither_geom::Size;
use hither_scene::{Scene, SceneError};

pub use playback::{JointSetting, Playback, Turntable};
use sweep::{Pivot, Sweep};

use crate::camera::{CameraRig, FittedView, PlacedCamera, place_cameras};
use crate::{RenderError, RenderOptions};

/// A [`Playback`] with its cameras fitted. A frame depends on its number and on no other frame, so
/// frames can be drawn in any order, and on any machine.
///
/// ```
/// # use hither_render::*;
/// # struct Nothing;
/// # impl Backend for Nothing {}
/// # let (mut scene, mut backend) = (hither_scene::Scene::new(), Nothing);
/// let playback = Playback::default().with_turntable(Turntable::in_seconds(2.0));
/// let sequence = Sequence::new(&mut scene, playback, RenderOptions::new(640, 480))?;
/// let mut renderer = Renderer::new();
/// for frame in 0..sequence.frame_count() {
///     let options = sequence.frame(&mut scene, frame)?;
///     renderer.render(&scene, &options, &mut backend)?;
/// }
/// assert_eq!(sequence.frame_count(), 60);
/// # Ok::<(), RenderError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Sequence {
    playback: Playback,
    /// With the framed cameras fitted, and not yet turned.
    options: RenderOptions,
    pivot: Option<Pivot>,
    frame_count: u32,
}

impl Sequence {
    /// Fits each framed camera, once, to the whole motion. That poses the scene for every frame of
    /// the animation, or for about a thousand of a longer one, and leaves it in one of those poses.
    pub fn new(
        scene: &mut Scene,
        playback: Playback,
        options: RenderOptions,
    ) -> Result<Self, RenderError> {
        let times = playback.sample_times(scene);
        Self::fit_cameras(scene, playback, options, &times)
    }

    /// The same for a single picture: cameras are fitted to the pose of frame 0 alone.
    pub fn still(
        scene: &mut Scene,
        playback: Playback,
        options: RenderOptions,
    ) -> Result<Self, RenderError> {
        let time = playback.own_time(scene, 0);
        Self::fit_cameras(scene, playback, options, &[time])
    }

    fn fit_cameras(
        scene: &mut Scene,
        playback: Playback,
        mut options: RenderOptions,
        times: &[f64],
    ) -> Result<Self, RenderError> {
        let _span = tracing::debug_span!("fit", poses = times.len()).entered();
        playback.pose(scene, 0)?;
        let (up, frame_count) = (scene.settings.up.vector(), playback.frame_count(scene));
        let layers = options.layers.as_ref();
        let framed = place_cameras(scene, options.size, options.camera.as_ref(), layers)?;
        let framed = framed.into_iter().filter(PlacedCamera::is_framed);

        let scene = &RefCell::new(scene);
        let sweep = Sweep { scene, playback: &playback, times, pivot: None, layers };
        let pivot = playback.turntable.map(|_| Pivot::of(&sweep, up));
        let fit = |placed: PlacedCamera| {
            let layers = placed.layers.clone();
            FittedView::new(placed, &Sweep { pivot, layers: layers.as_ref(), ..sweep })
        };
        let fitted = framed.map(fit).collect::<Result<_, _>>()?;
        options.rig = CameraRig { fitted, orbit: None };
        Ok(Self { playback, options, pivot, frame_count })
    }

    /// What it plays.
    pub fn playback(&self) -> &Playback {
        &self.playback
    }

    /// The size of its pictures.
    pub fn size(&self) -> Size {
        self.options.size
    }

    /// That of [`Playback::frame_count`]. Later frames can be drawn too.
    pub fn frame_count(&self) -> u32 {
        self.frame_count
    }

    /// Poses the scene for a frame, and gives the options to draw it with.
    pub fn frame(&self, scene: &mut Scene, frame: u32) -> Result<RenderOptions, SceneError> {
        self.playback.pose(scene, frame)?;
        let mut options = self.options.clone();
        options.rig.orbit = self.pivot.map(|pivot| pivot.turn(self.playback.angle(scene, frame)));
        Ok(options)
    }
}
