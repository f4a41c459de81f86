//! The camera, and the loop that it travels.

use std::f64::consts::TAU;

use anyhow::Result;
use hither::glam::DVec3;
use hither::{Animation, Camera, Channel, DepthLimits, Keyframes, NodeId, Up};

/// Keys in one loop: enough that the straight lines between them pass for a curve.
const KEYS: u32 = 64;

/// A perspective with both planes given, so that a peer can have the very same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lens {
    /// Vertical, in radians.
    pub fov: f64,
    pub near: f64,
    pub far: f64,
}

impl From<Lens> for Camera {
    fn from(Lens { fov, near, far }: Lens) -> Self {
        Self::Perspective { fov, depth: DepthLimits::between(near, far) }
    }
}

/// A fraction of the way round a tour.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress(f64);

impl Progress {
    pub(crate) const START: Self = Self(0.0);

    /// Even steps round the whole tour, so that few frames and many measure the same thing.
    pub(crate) fn steps(count: u32) -> impl Iterator<Item = Self> {
        (0..count).map(move |step| Self(f64::from(step) / f64::from(count)))
    }

    /// The time in the animation, which lasts one second.
    pub(super) fn seconds(self) -> f64 {
        self.0
    }
}

/// Where the camera stands, and what it faces.
#[derive(Clone, Copy, Debug)]
pub(super) struct Viewpoint {
    pub eye: DVec3,
    pub target: DVec3,
}

/// A lens, and a closed path for it.
#[derive(Debug)]
pub(super) struct Tour {
    pub lens: Lens,
    stops: Vec<Viewpoint>,
}

impl Tour {
    /// `path` is given a unit vector that turns once about +Y, from +Z.
    pub(super) fn new(lens: Lens, path: impl Fn(DVec3) -> Viewpoint) -> Self {
        let angles = (0..=KEYS).map(|key| TAU * f64::from(key) / f64::from(KEYS));
        let bearings = angles.map(|angle| DVec3::new(libm::sin(angle), 0.0, libm::cos(angle)));
        Self { lens, stops: bearings.map(path).collect() }
    }

    pub(super) fn animation(&self, camera: NodeId, up: Up) -> Result<Animation> {
        let (mut translations, mut rotations) = (Vec::new(), Vec::new());
        for (key, &Viewpoint { eye, target }) in (0..).zip(&self.stops) {
            let time = f64::from(key) / f64::from(KEYS);
            translations.push((time, eye));
            rotations.push((time, up.look_at(eye, target)?));
        }
        Ok(Animation::new("tour")
            .with_track(camera, Channel::Translation(Keyframes::linear(translations)?))
            .with_track(camera, Channel::Rotation(Keyframes::linear(rotations)?)))
    }
}
