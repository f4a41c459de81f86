//! Animations: keyed values for nodes, and playing and mixing them.

mod channel;
mod clock;
mod easing;
mod keys;
mod optic;
mod player;
mod pose;
mod sample;

pub use channel::Channel;
pub use clock::{Clock, Repeat};
pub use easing::Easing;
pub use keys::{Animatable, Interpolation, Keyframe, Keyframes, Tangents};
pub use optic::Optic;
pub(crate) use optic::Optics;
pub use player::{Clip, ClipId, Player};
pub(crate) use pose::Pose;
pub(crate) use sample::{Property, Sample};

use crate::{NodeId, SceneError};

/// Tracks that play together.
///
/// ```
/// # use glam::DVec3;
/// # use hither_scene::{Animation, Channel, Keyframes, Node, Scene};
/// # let mut scene = Scene::new();
/// let lift = scene.insert(scene.root(), Node::group())?;
/// let rise = Keyframes::linear([(0.0, DVec3::ZERO), (2.0, DVec3::Y)])?;
/// let rise = scene.add_animation(Animation::new("rise").with_track(lift, Channel::Translation(rise)))?;
/// scene.pose(rise, 1.0)?;
/// assert_eq!(scene.world_transform(lift)?.translation.y, 0.5);
/// # Ok::<(), hither_scene::SceneError>(())
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Animation {
    /// The name to find it by.
    pub name: Option<String>,
    /// Where two set the same value, the later wins.
    pub tracks: Vec<Track>,
}

impl Animation {
    /// An animation with no tracks yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), tracks: Vec::new() }
    }

    /// Adds a track.
    #[must_use]
    pub fn with_track(mut self, node: NodeId, channel: Channel) -> Self {
        self.tracks.push(Track::new(node, channel));
        self
    }

    /// The whole animation on another clock, whose period is by default the animation's duration.
    #[must_use]
    pub fn timed(self, clock: impl Into<Clock>) -> Self {
        let mut clock = clock.into();
        clock.period = clock.period.or(Some(self.duration()));
        Self { tracks: self.tracks.into_iter().map(|track| track.timed(clock)).collect(), ..self }
    }

    /// The index among `all` of the one with the given name or, failing that, the given number, or
    /// the name in another letter case.
    #[doc(hidden)]
    pub fn find(all: &[Self], name: &str) -> Result<usize, SceneError> {
        let by_name = all.iter().position(|animation| animation.name.as_deref() == Some(name));
        let by_number = || name.parse().ok().filter(|&index| index < all.len());
        let is_like = |it: &Self| {
            it.name.as_ref().is_some_and(|own| own.to_lowercase() == name.to_lowercase())
        };
        by_name
            .or_else(by_number)
            .or_else(|| all.iter().position(is_like))
            .ok_or_else(|| Self::unknown(all, name))
    }

    pub(crate) fn unknown(all: &[Self], name: &str) -> SceneError {
        let label = |(index, it): (usize, &Self)| it.name.clone().unwrap_or(index.to_string());
        let labels: Vec<_> = all.iter().enumerate().map(label).collect();
        SceneError::unknown("animation", name, labels.iter().map(String::as_str))
    }

    /// That of its longest track, in seconds.
    pub fn duration(&self) -> f64 {
        self.tracks.iter().map(Track::duration).fold(0.0, f64::max)
    }
}

/// One value of one node, over time.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Track {
    /// The node. If it is removed, the track does nothing.
    pub node: NodeId,
    /// The value and its keys.
    pub channel: Channel,
    /// Nested clocks, innermost first: the first drives the keys, and each later one drives the
    /// clock before it.
    #[cfg_attr(feature = "serde", serde(default))]
    pub clocks: Vec<Clock>,
}

impl Track {
    /// A track whose keys are in the animation's own time.
    pub fn new(node: NodeId, channel: Channel) -> Self {
        Self { node, channel, clocks: Vec::new() }
    }

    /// Adds a clock, or just a [`Repeat`].
    #[must_use]
    pub fn timed(mut self, clock: impl Into<Clock>) -> Self {
        self.clocks.push(clock.into());
        self
    }

    /// How long it takes to reach its last key or, if it repeats, to come round again.
    pub fn duration(&self) -> f64 {
        self.duration_under(&self.clocks)
    }

    fn duration_under(&self, clocks: &[Clock]) -> f64 {
        clocks.iter().fold(self.channel.end(), |length, clock| clock.duration(length))
    }

    /// The time among the keys when the animation is at `time`.
    #[doc(hidden)]
    pub fn key_time(&self, time: f64) -> f64 {
        self.clocks.iter().enumerate().rfold(time, |time, (inner, clock)| {
            clock.time(time, self.duration_under(&self.clocks[..inner]))
        })
    }

    pub(crate) fn sample(&self, time: f64) -> Sample {
        self.channel.sample(self.key_time(time))
    }
}
