//! Animations: keyed values for the transforms and joints of nodes.

mod keys;
mod pose;

use glam::{DQuat, DVec3};
use hither_geom::roll_pitch_yaw;

pub use keys::{Interpolation, Key, Keyed, Keys, Tangents};
pub(crate) use pose::Pose;

use crate::NodeId;

/// Tracks that play together.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Animation {
    /// What it is asked for by.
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
        self.tracks.push(Track { node, channel });
        self
    }

    /// The time of the last key, in seconds.
    pub fn duration(&self) -> f64 {
        self.tracks.iter().map(|track| track.channel.end()).fold(0.0, f64::max)
    }
}

/// One value of one node, over time.
#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    /// The node. If it is removed, the track does nothing.
    pub node: NodeId,
    /// The value and its keys.
    pub channel: Channel,
}

/// Which value a track sets, and to what.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Channel {
    /// The translation.
    Translation(Keys<DVec3>),
    /// The rotation, by unit quaternions. It takes the short way between keys.
    Rotation(Keys<DQuat>),
    /// The rotation, as an angle about one axis. It turns as far as the keys say.
    Spin {
        /// A unit vector.
        axis: DVec3,
        /// In radians.
        angles: Keys<f64>,
    },
    /// The rotation, as roll, pitch and yaw in radians. It turns as far as the keys say.
    RollPitchYaw(Keys<DVec3>),
    /// The scale.
    Scale(Keys<DVec3>),
    /// The value of the node's joint.
    Joint(Keys<f64>),
}

impl Channel {
    fn end(&self) -> f64 {
        match self {
            Self::Translation(keys) | Self::RollPitchYaw(keys) | Self::Scale(keys) => keys.end(),
            Self::Rotation(keys) => keys.end(),
            Self::Spin { angles: keys, .. } | Self::Joint(keys) => keys.end(),
        }
    }

    /// Writes the channel's value at `time` into `pose`.
    pub(crate) fn sample(&self, time: f64, pose: &mut Pose) {
        match self {
            Self::Translation(keys) => pose.translation = Some(keys.sample(time)),
            Self::Rotation(keys) => pose.rotation = Some(keys.sample(time)),
            Self::Spin { axis, angles } => {
                let turn = axis.normalize_or_zero() * angles.sample(time);
                pose.rotation = Some(DQuat::from_scaled_axis(turn));
            }
            Self::RollPitchYaw(keys) => {
                let angles = keys.sample(time);
                pose.rotation = Some(roll_pitch_yaw(angles.x, angles.y, angles.z));
            }
            Self::Scale(keys) => pose.scale = Some(keys.sample(time)),
            Self::Joint(keys) => pose.joint = Some(keys.sample(time)),
        }
    }
}
