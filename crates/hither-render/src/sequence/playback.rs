//! From a frame's number to a time, and from that to a pose.

use std::f64::consts::TAU;

use hither_geom::InvalidValue;
use hither_scene::{JointValue, NodeId, Repeat, Scene, SceneError};

/// How long a turntable takes for one turn if no animation decides it, in seconds.
const UNHURRIED_TURN: f64 = 4.0;

/// A motion is framed by at most this many of its frames. A prime, so that their spacing seldom
/// keeps step with a motion that repeats.
const MOST_POSES: u32 = 1021;

/// A joint that is held at a value, whatever the animation says.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct JointSetting {
    /// The joint's node.
    pub node: NodeId,
    /// It is clamped to the joint's limits.
    pub value: JointValue,
}

impl JointSetting {
    /// Holds the joint of `node` at `value`.
    pub fn new(node: NodeId, value: impl Into<JointValue>) -> Self {
        Self { node, value: value.into() }
    }
}

/// Carries the cameras round the up axis through the middle of the scene, from the front towards
/// the right. The scene and its own lights stay where they are.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Turntable {
    /// How long one turn takes. By default it is as long as the animation, or 4 s without one.
    pub seconds: Option<f64>,
}

impl Turntable {
    /// Goes round once in the given time.
    pub fn in_seconds(seconds: f64) -> Self {
        Self { seconds: Some(seconds) }
    }

    fn validate(&self) -> Result<(), InvalidValue> {
        self.seconds.map_or(Ok(()), |seconds| InvalidValue::positive("turntable", seconds))
    }
}

/// What moves in a [`Sequence`](crate::Sequence), and when. Frame N is at `start + N / fps`.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Playback {
    /// An index among the scene's animations. Without one, the scene keeps the pose that it has.
    pub animation: Option<usize>,
    /// The time of frame 0, in seconds.
    pub start: f64,
    /// Frames in a second; 30 by default.
    pub fps: f64,
    /// What follows the end of the animation.
    pub repeat: Repeat,
    /// Set in this order, after the animation.
    pub joints: Vec<JointSetting>,
    /// Off by default.
    pub turntable: Option<Turntable>,
}

impl Default for Playback {
    fn default() -> Self {
        let (repeat, joints) = (Repeat::Once, Vec::new());
        Self { animation: None, start: 0.0, fps: 30.0, repeat, joints, turntable: None }
    }
}

impl Playback {
    /// Plays an animation once, from its start.
    pub fn new(animation: usize) -> Self {
        Self { animation: Some(animation), ..Self::default() }
    }

    /// Sets the time of frame 0, in seconds.
    #[must_use]
    pub fn with_start(self, start: f64) -> Self {
        Self { start, ..self }
    }

    /// Sets the frames in a second.
    #[must_use]
    pub fn with_fps(self, fps: f64) -> Self {
        Self { fps, ..self }
    }

    /// Sets what follows the end of the animation.
    #[must_use]
    pub fn with_repeat(self, repeat: Repeat) -> Self {
        Self { repeat, ..self }
    }

    /// Holds a joint at a value.
    #[must_use]
    pub fn with_joint(mut self, node: NodeId, value: impl Into<JointValue>) -> Self {
        self.joints.push(JointSetting::new(node, value));
        self
    }

    /// Turns the cameras round the scene.
    #[must_use]
    pub fn with_turntable(self, turntable: Turntable) -> Self {
        Self { turntable: Some(turntable), ..self }
    }

    /// The time of a frame, in seconds.
    pub fn time(&self, frame: u32) -> f64 {
        self.start + f64::from(frame) / self.fps
    }

    /// How many frames show all of the animation, there and back if it ping-pongs, and a whole turn
    /// of the turntable. The end itself is left out, so that a loop closes. It is at least 1.
    pub fn frame_count(&self, scene: &Scene) -> u32 {
        self.frames_in(self.cycle(scene).max(self.turn_seconds(scene).unwrap_or(0.0)))
    }

    /// Poses the scene for a frame, whatever frame it was posed for before.
    pub fn pose(&self, scene: &mut Scene, frame: u32) -> Result<(), SceneError> {
        self.validate()?;
        InvalidValue::finite("time", self.time(frame))?;
        self.pose_at(scene, self.own_time(scene, frame))
    }

    /// The animation's own time in a frame.
    pub(super) fn own_time(&self, scene: &Scene, frame: u32) -> f64 {
        match self.repeat {
            // Finding the duration costs a look at every track.
            Repeat::Once => self.time(frame),
            repeat => repeat.wrap(self.time(frame), self.duration(scene)),
        }
    }

    /// `time` is the animation's own.
    pub(super) fn pose_at(&self, scene: &mut Scene, time: f64) -> Result<(), SceneError> {
        self.animation.into_iter().try_for_each(|animation| scene.pose(animation, time))?;
        self.joints.iter().try_for_each(|joint| scene.set_joint(joint.node, joint.value).map(drop))
    }

    /// The animation's own times for a cycle of frames, and for its two ends, which hold before and
    /// after it.
    pub(super) fn sample_times(&self, scene: &Scene) -> Vec<f64> {
        let duration = self.duration(scene);
        if duration == 0.0 {
            return vec![self.start];
        }
        // What a late start leaves out of a single play counts too.
        let repeat = if self.repeat == Repeat::Once { Repeat::Loop } else { self.repeat };
        let frames = u64::from(self.frames_in(self.cycle(scene)));
        let poses = frames.min(MOST_POSES.into());
        let times = (0..poses).map(|pose| self.time((pose * frames / poses) as u32));
        times.map(|time| repeat.wrap(time, duration)).chain([0.0, duration]).collect()
    }

    /// The seconds of one turn, if there is a turntable.
    fn turn_seconds(&self, scene: &Scene) -> Option<f64> {
        let cycle = || Some(self.cycle(scene)).filter(|&cycle| cycle > 0.0);
        Some(self.turntable?.seconds.or_else(cycle).unwrap_or(UNHURRIED_TURN))
    }

    /// How far the turntable has turned in a frame, in radians from 0 to 2π.
    pub(super) fn angle(&self, scene: &Scene, frame: u32) -> f64 {
        self.turn_seconds(scene).map_or(0.0, |turn| self.time(frame).rem_euclid(turn) / turn * TAU)
    }

    fn duration(&self, scene: &Scene) -> f64 {
        let animation = self.animation.and_then(|index| scene.animations().get(index));
        animation.map_or(0.0, |animation| animation.duration())
    }

    /// The seconds until the animation ends, or comes round again.
    fn cycle(&self, scene: &Scene) -> f64 {
        self.duration(scene) * if self.repeat == Repeat::PingPong { 2.0 } else { 1.0 }
    }

    fn frames_in(&self, seconds: f64) -> u32 {
        ((seconds * self.fps).round() as u32).max(1)
    }

    fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::finite("start", self.start)?;
        InvalidValue::positive("fps", self.fps)?;
        self.turntable.as_ref().map_or(Ok(()), Turntable::validate)
    }
}
