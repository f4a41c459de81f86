//! Animations as glTF channels, which know only translations, quaternions, scales and weights.

use std::collections::BTreeMap;

use glam::DVec4;
use hither_geom::Trs;
use hither_geom::internal::Cost;
use hither_scene::{Animation, Channel, NodeId, Scene, Track};
use serde_json::json;

use super::curve::{Curve, Padded, Path};
use super::nodes::{Baked, Nodes};
use super::output::Output;
use super::sampling::Resampler;
use super::tracks::{self, Part, Weight};
use crate::fault::Fault;

/// The keys that sampling may add to a whole file, shared out among its curves.
const SAMPLED_KEYS: usize = 1 << 24;

/// The fewest and most that are allowed to one curve.
const KEYS_OF_A_CURVE: [usize; 2] = [1 << 6, 1 << 17];

/// A channel, as a tree of JSON values.
const CHANNEL: Cost = Cost { what: "channels", bytes: 1500 };

const TRS: [Path; 3] = [Path::Translation, Path::Rotation, Path::Scale];

/// A curve, and the glTF nodes that follow it.
struct SharedCurve {
    curve: Curve,
    path: Path,
    nodes: Vec<usize>,
}

pub(super) fn write(scene: &Scene, nodes: &Nodes<'_>, output: &mut Output) -> Result<(), Fault> {
    let count = |animation: &Animation| animation.tracks.len() + TRS.len() * nodes.baked.len();
    let share = SAMPLED_KEYS / scene.animations().iter().map(count).sum::<usize>().max(1);
    let most_keys = share.clamp(KEYS_OF_A_CURVE[0], KEYS_OF_A_CURVE[1]);
    let copies = |track: &Track| nodes.targets.get(&track.node).map_or(0, Vec::len) as u64;
    let channels = scene.animations().iter().flat_map(|it| &it.tracks).map(copies).sum();
    scene.settings.limits.check_copying(channels)?;
    CHANNEL.admit("animations", channels)?;
    let mut posed = (!nodes.baked.is_empty()).then(|| scene.clone());
    for (index, animation) in scene.animations().iter().enumerate() {
        let duration = animation.duration();
        let mut sampler = Resampler { duration, most_keys, fell_short: false };
        let mut curves = of_tracks(scene, animation, nodes, &mut sampler, output)?;
        if let Some(posed) = &mut posed {
            curves.extend(of_constraints(posed, index, &nodes.baked, &mut sampler));
        }
        output.losses.note_if(sampler.fell_short, "the detail of motion that needs too many keys");
        let Some(longest) =
            curves.iter_mut().max_by(|a, b| a.curve.end().total_cmp(&b.curve.end()))
        else {
            output.losses.note("animations that move no node");
            continue;
        };
        if longest.curve.end() < duration {
            longest.curve.hold_until(duration);
        }

        let (mut channels, mut samplers) = (Vec::new(), Vec::new());
        for SharedCurve { curve, path, nodes } in curves {
            let target = |node: usize| json!({ "node": node, "path": path.name() });
            let channel = |node| json!({ "sampler": samplers.len(), "target": target(node) });
            channels.extend(nodes.into_iter().map(channel));
            samplers.push(curve.write(path, output));
        }
        let mut stored = json!({ "channels": channels, "samplers": samplers });
        animation.name.iter().for_each(|name| stored["name"] = json!(name));
        output.push("animations", stored);
    }
    Ok(())
}

fn of_tracks(
    scene: &Scene,
    animation: &Animation,
    nodes: &Nodes<'_>,
    sampler: &mut Resampler,
    output: &mut Output,
) -> Result<Vec<SharedCurve>, Fault> {
    // In maps, so that the later of two tracks wins.
    let (mut motions, mut morphs) = (BTreeMap::new(), BTreeMap::<NodeId, BTreeMap<_, _>>::new());
    for track in animation.tracks.iter().filter(|track| nodes.targets.contains_key(&track.node)) {
        match (&track.channel, Part::of(&track.channel)) {
            (Channel::Weight { target, weights: keys }, _) => {
                morphs.entry(track.node).or_default().insert(*target, Weight { track, keys });
            }
            (_, Some(Part::Joint)) if nodes.driven.contains(&track.node) => {}
            (_, Some(part)) => _ = motions.insert((track.node, part), track),
            (Channel::Switch(_), _) => output.losses.note("tracks of switches"),
            (_, None) => {
                output.losses.note("tracks of colour, opacity, visibility, cameras and lights")
            }
        }
    }

    let mut curves = Vec::new();
    for ((id, part), track) in motions {
        let joint = scene.node(id)?.joint();
        let Some(path) = part.path(joint) else { continue };
        let nodes = nodes.targets[&id].iter().map(|target| target.link(part)).collect();
        curves.push(SharedCurve {
            curve: tracks::motion(track, path, joint, sampler),
            path,
            nodes,
        });
    }
    for (id, tracks) in morphs {
        let holders = nodes.targets[&id].iter().map(|target| target.holder);
        let morphing: Vec<_> = holders.filter(|&it| !nodes.list[it].weights.is_empty()).collect();
        if let Some(&first) = morphing.first() {
            let curve = tracks::weights(&tracks, &nodes.list[first].weights, sampler);
            curves.push(SharedCurve { curve, path: Path::Weights, nodes: morphing });
        }
    }
    Ok(curves)
}

/// The curves of those `baked` links that move from rest, sampled by posing a copy of the scene.
fn of_constraints(
    posed: &mut Scene,
    animation: usize,
    baked: &[Baked],
    sampler: &mut Resampler,
) -> Vec<SharedCurve> {
    let parts = |it: Trs| [it.translation.padded(), it.rotation.padded(), it.scale.padded()];
    let (causes, paths) = (posed.animations()[animation].tracks.clone(), TRS.repeat(baked.len()));
    let samples = sampler.follow(&causes, &paths, |time| {
        let posed = posed.pose(animation, time).ok().map(|()| &*posed);
        let link = |it: &Baked| posed.and_then(|scene| it.driven.link(scene)).unwrap_or(it.rest);
        baked.iter().map(link).flat_map(parts).collect()
    });
    let rests = baked.iter().flat_map(|baked| parts(baked.rest).map(|rest| (baked.node, rest)));
    let moving = |(index, (node, rest)): (usize, (usize, DVec4))| {
        let (path, curve) = (paths[index], samples.curve(index, paths[index]));
        let moves = curve.values.iter().any(|value| value.as_vec4() != rest.as_vec4());
        moves.then(|| SharedCurve { curve, path, nodes: vec![node] })
    };
    rests.enumerate().filter_map(moving).collect()
}
