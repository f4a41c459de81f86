//! Tracks as glTF channels, which know only translations, quaternions and scales.

use std::collections::BTreeMap;

use foldhash::HashMap;
use glam::{DQuat, DVec3};
use hither_geom::roll_pitch_yaw;
use hither_scene::{Channel, Interpolation, JointKind, Keyed, Keys, NodeId, Scene, Track};
use serde_json::{Value, json};

use super::nodes::Target;
use super::output::{Output, Usage};

/// A turn is cut into steps of at most this many radians, since quaternions take the short way.
const LONGEST_TURN: f64 = 0.1;

/// The fewest steps that follow a curve between two keys, and the most that any stretch gets.
const CURVE_STEPS: usize = 16;
const MOST_STEPS: usize = 1 << 14;

pub(super) fn write(scene: &Scene, targets: &HashMap<NodeId, Vec<Target>>, output: &mut Output) {
    for animation in scene.animations() {
        // By node and path, so that the later of two tracks wins.
        let (mut samplers, mut channels) = (Vec::new(), BTreeMap::new());
        for track in &animation.tracks {
            let Some(targets) = targets.get(&track.node) else { continue };
            let Some((path, sampler)) = sampler(scene, track, output) else { continue };
            for target in targets {
                let node = match track.channel {
                    Channel::Joint(_) => target.joint,
                    Channel::Scale(_) => target.scale,
                    _ => target.pose,
                };
                channels.insert((node, path), samplers.len());
            }
            samplers.push(sampler);
        }
        if channels.is_empty() {
            output.losses.note("animations that move no node");
            continue;
        }
        let channel = |((node, path), sampler): ((usize, &str), usize)| json!({ "sampler": sampler, "target": { "node": node, "path": path } });
        let channels: Vec<_> = channels.into_iter().map(channel).collect();
        let mut stored = json!({ "channels": channels, "samplers": samplers });
        animation.name.iter().for_each(|name| stored["name"] = json!(name));
        output.push("animations", stored);
    }
}

/// The path that a track sets, and its keys.
fn sampler(scene: &Scene, track: &Track, output: &mut Output) -> Option<(&'static str, Value)> {
    let vector = |vector: DVec3| vector.as_vec3().to_array();
    let quaternion = |rotation: DQuat| rotation.as_quat().to_array();
    let spin = |axis: DVec3, angles: &Keys<f64>, output: &mut Output| {
        let rotation =
            |angle| quaternion(DQuat::from_scaled_axis(axis.normalize_or_zero() * angle));
        Curve::sampled(angles, |a, b| (b - a).abs(), rotation).write(output)
    };
    Some(match &track.channel {
        Channel::Translation(keys) => ("translation", Curve::new(keys, vector).write(output)),
        Channel::Scale(keys) => ("scale", Curve::new(keys, vector).write(output)),
        Channel::Rotation(keys) => ("rotation", Curve::new(keys, quaternion).write(output)),
        Channel::Spin { axis, angles } => ("rotation", spin(*axis, angles, output)),
        Channel::RollPitchYaw(keys) => {
            let turn = |a: DVec3, b: DVec3| (b - a).abs().element_sum();
            let rotation = |angles: DVec3| quaternion(roll_pitch_yaw(angles.x, angles.y, angles.z));
            ("rotation", Curve::sampled(keys, turn, rotation).write(output))
        }
        Channel::Joint(keys) => {
            let joint = scene.node(track.node).ok()?.joint.as_deref()?;
            let slide = |length: f64| vector(joint.axis.normalize() * length);
            match joint.kind {
                JointKind::Slide => ("translation", Curve::new(keys, slide).write(output)),
                _ => ("rotation", spin(joint.axis, keys, output)),
            }
        }
        _ => {
            output.losses.note("tracks of anything but transforms");
            return None;
        }
    })
}

struct Curve<const N: usize> {
    times: Vec<f64>,
    /// Three for each time if it is cubic.
    values: Vec<[f32; N]>,
    interpolation: &'static str,
}

impl<const N: usize> Curve<N> {
    /// The keys as they are, through a linear map, if glTF allows them.
    fn new<T: Keyed>(keys: &Keys<T>, map: impl Fn(T) -> [f32; N]) -> Self {
        let list = keys.keys();
        let Interpolation::Cubic(tangents) = keys.interpolation() else {
            return Self::sampled(keys, |_, _| 0.0, map);
        };
        if list.len() < 2 || list[0].time < 0.0 {
            return Self::sampled(keys, |_, _| 0.0, map);
        }
        let triples = list
            .iter()
            .zip(tangents)
            .map(|(key, it)| [it.arriving, key.value.settled(), it.leaving]);
        let (times, values) =
            (list.iter().map(|key| key.time).collect(), triples.flatten().map(map));
        Self { times, values: values.collect(), interpolation: "CUBICSPLINE" }
    }

    /// The keys from time zero on, with more between them where they curve or `turn` far.
    fn sampled<T: Keyed>(
        keys: &Keys<T>,
        turn: impl Fn(T, T) -> f64,
        map: impl Fn(T) -> [f32; N],
    ) -> Self {
        let list = keys.keys();
        let mut samples = vec![(list[0].time, list[0].value)];
        for [from, to] in list.array_windows() {
            let turns = (turn(from.value, to.value) / LONGEST_TURN).ceil() as usize;
            let steps = match keys.interpolation() {
                _ if from.time == to.time => 1,
                Interpolation::Step => 1,
                Interpolation::Linear => turns.min(MOST_STEPS),
                _ => turns.saturating_mul(2).clamp(CURVE_STEPS, MOST_STEPS),
            };
            let time = |step: usize| from.time.mix(to.time, step as f64 / steps as f64);
            samples.extend((1..steps).map(time).map(|time| (time, keys.sample(time))));
            samples.push((to.time, to.value));
        }
        if list[0].time < 0.0 {
            samples.retain(|&(time, _)| time > 0.0);
            samples.insert(0, (0.0, keys.sample(0.0)));
        }
        let (times, values) =
            samples.into_iter().map(|(time, it)| (time, map(it.settled()))).unzip();
        let is_step = matches!(keys.interpolation(), Interpolation::Step);
        Self { times, values, interpolation: if is_step { "STEP" } else { "LINEAR" } }
    }

    fn write(self, output: &mut Output) -> Value {
        // Times must rise, so a jump takes the least time that there is.
        let mut earliest = 0.0_f32;
        let times = self.times.iter().map(|&time| {
            let time = earliest.max(time as f32);
            earliest = time.next_up();
            [time]
        });
        let input = output.floats(Usage::Other, times);
        let values = output.floats(Usage::Other, self.values.into_iter());
        json!({ "input": input, "output": values, "interpolation": self.interpolation })
    }
}
