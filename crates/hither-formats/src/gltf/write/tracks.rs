//! Tracks as curves: their own keys where glTF can represent them, and otherwise samples.

use std::collections::BTreeMap;

use glam::{DQuat, DVec4};
use hither_geom::roll_pitch_yaw;
use hither_scene::{Channel, Joint, JointKind, JointValue, Keyframes, Track};

use super::curve::{Curve, Padded, Path};
use super::sampling::Resampler;

/// The part of a node's transform that a track sets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Translation,
    Rotation,
    Scale,
    Joint,
}

impl Part {
    pub(super) fn of(channel: &Channel) -> Option<Self> {
        Some(match channel {
            Channel::Translation(_) => Self::Translation,
            Channel::Rotation(_) | Channel::Spin { .. } | Channel::RollPitchYaw(_) => {
                Self::Rotation
            }
            Channel::Scale(_) => Self::Scale,
            Channel::Joint(_) | Channel::Ball(_) => Self::Joint,
            _ => return None,
        })
    }

    /// `None` for a joint track whose node has no joint.
    pub(super) fn path(self, joint: Option<&Joint>) -> Option<Path> {
        Some(match self {
            Self::Translation => Path::Translation,
            Self::Joint if joint?.kind == JointKind::Slide => Path::Translation,
            Self::Rotation | Self::Joint => Path::Rotation,
            Self::Scale => Path::Scale,
        })
    }
}

/// The curve of a track that sets a [`Part`]. `joint` is its node's.
pub(super) fn motion(
    track: &Track,
    path: Path,
    joint: Option<&Joint>,
    sampler: &mut Resampler,
) -> Curve {
    let exact = match &track.channel {
        _ if !track.clocks.is_empty() => None,
        Channel::Translation(keys) | Channel::Scale(keys) => Curve::exact(keys),
        Channel::Rotation(keys) => Curve::exact(keys),
        _ => None,
    };
    let jointed = |value: JointValue| match joint.map(|joint| joint.motion(joint.clamp(value))) {
        Some(motion) if path == Path::Rotation => motion.rotation.padded(),
        motion => motion.map_or(DVec4::ZERO, |motion| motion.translation.padded()),
    };
    let value = |time: f64| match &track.channel {
        Channel::Translation(keys) | Channel::Scale(keys) => keys.sample(time).padded(),
        Channel::Rotation(keys) => keys.sample(time).padded(),
        Channel::Spin { axis, angles } => {
            DQuat::from_scaled_axis(axis.normalize_or_zero() * angles.sample(time)).padded()
        }
        Channel::RollPitchYaw(keys) => {
            let angles = keys.sample(time);
            roll_pitch_yaw(angles.x, angles.y, angles.z).padded()
        }
        Channel::Joint(keys) => jointed(keys.sample(time).into()),
        Channel::Ball(keys) => jointed(keys.sample(time).into()),
        _ => DVec4::ZERO,
    };
    exact.unwrap_or_else(|| {
        sampler.follow([track], &[path], |time| vec![value(track.key_time(time))]).curve(0, path)
    })
}

/// The track of one morph target.
#[derive(Clone, Copy)]
pub(super) struct Weight<'a> {
    pub track: &'a Track,
    pub keys: &'a Keyframes<f64>,
}

/// One curve for all of a node's weights, of which those with no track stay at `rest`.
pub(super) fn weights(
    tracks: &BTreeMap<usize, Weight<'_>>,
    rest: &[f64],
    sampler: &mut Resampler,
) -> Curve {
    let exact = |it: &Weight<'_>| Curve::exact(it.keys).filter(|_| it.track.clocks.is_empty());
    let together = tracks.values().next().and_then(exact).and_then(|first| {
        let column = |(target, rest): (usize, &f64)| {
            tracks.get(&target).map_or_else(|| Some(first.held(rest.padded())), exact)
        };
        Curve::side_by_side(&rest.iter().enumerate().map(column).collect::<Option<Vec<_>>>()?)
    });
    let row = |time: f64| {
        let weight = |(target, &rest): (usize, &f64)| {
            tracks.get(&target).map_or(rest, |it| it.keys.sample(it.track.key_time(time))).padded()
        };
        rest.iter().enumerate().map(weight).collect()
    };
    together.unwrap_or_else(|| {
        let causes = tracks.values().map(|weight| weight.track);
        sampler.follow(causes, &vec![Path::Weights; rest.len()], row).weights()
    })
}
