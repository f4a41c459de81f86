//! Animations, and the nodes that their tracks move.

use std::collections::{BTreeMap, HashMap};
use std::iter::successors;

use hither_scene::{Animation, DefId, NodeId, Occurrence, Scene, Track};

use super::outline::Outline;
use super::plan;
use crate::Diagnostic;
use crate::ron::syntax::{Fields, Value};
use crate::ron::terms::keys;
use crate::ron::terms::paths::{Path, body_of};

/// Channels of a track, on their way to a node.
struct Pending<'a> {
    /// The index of its animation.
    animation: usize,
    key: Value<'a>,
    track: Fields<'a>,
    /// Which of the track's fields it stands for.
    channels: &'static [&'static str],
}

impl Pending<'_> {
    fn blame(&self, error: Diagnostic) -> Diagnostic {
        let node = self.track.get::<String>("node").ok().flatten().unwrap_or_default();
        blame(self.key, error.about(format_args!("the track of `{node}`")))
    }
}

fn blame(key: Value, error: Diagnostic) -> Diagnostic {
    error.about(format_args!("animation `{}`", key.text().trim_matches('"')))
}

/// Adds the file's animations to the scene, in the order of the file.
pub(super) fn read(
    outline: &Outline,
    definitions: &HashMap<usize, DefId>,
    scene: &mut Scene,
) -> Result<(), Diagnostic> {
    let Some(whole) = outline.head().value("animations") else { return Ok(()) };
    let known = [&["node", "def", "interpolation"], keys::TRANSFORMS, keys::JOINT].concat();
    let (mut animations, mut pending) = (Vec::new(), Vec::new());
    for (index, entry) in whole.entries()?.into_iter().enumerate() {
        animations.push(named(entry.key, index)?);
        for item in entry.value.items()? {
            let track = item.fields("Track", &known).map_err(|error| blame(entry.key, error))?;
            // The joint may belong to another node than the rest do, so it finds its own.
            let pending_for = |channels| Pending {
                animation: index,
                key: entry.key,
                track: track.clone(),
                channels,
            };
            pending.push(pending_for(keys::TRANSFORMS));
            pending.extend(track.value("joint").map(|_| pending_for(keys::JOINT)));
        }
    }

    let targets = find(&pending, outline, definitions, scene)?;
    let nodes = scene.unshare_all(&targets).map_err(|refusal| whole.refused(refusal))?;
    for (pending, node) in pending.iter().zip(nodes) {
        let joint = scene.node(node).ok().and_then(|node| node.joint.as_deref());
        for channel in pending.channels.iter().filter_map(|name| pending.track.value(name)) {
            let channel = keys::read(&pending.track, channel, joint);
            let channel = channel.map_err(|error| pending.blame(error))?;
            animations[pending.animation].tracks.push(Track::new(node, channel));
        }
    }
    for animation in animations {
        scene.add_animation(animation).map_err(|refusal| whole.refused(refusal))?;
    }
    Ok(())
}

/// An animation with no name goes by its index.
fn named(key: Value, index: usize) -> Result<Animation, Diagnostic> {
    if key.text() == index.to_string() {
        return Ok(Animation::default());
    }
    key.decode::<String>("named by text in double quotes").map(Animation::new)
}

/// The occurrence that each one moves. Paths that start at one place are sought together.
fn find(
    pending: &[Pending],
    outline: &Outline,
    definitions: &HashMap<usize, DefId>,
    scene: &Scene,
) -> Result<Vec<Occurrence>, Diagnostic> {
    let mut by_top = BTreeMap::<NodeId, (Vec<usize>, Vec<Path>)>::new();
    let mut targets = Vec::with_capacity(pending.len());
    for (index, Pending { key, track, .. }) in pending.iter().enumerate() {
        let within = track.value("def").map(|name| plan::definition(outline, name)).transpose();
        let within = within.map_err(|error| blame(*key, error))?;
        let top = within.map_or(scene.root(), |within| definitions[&within].root());
        targets.push(Occurrence::from(top));
        if let Some(path) = track.value("node") {
            let (indices, paths) = by_top.entry(top).or_default();
            indices.push(index);
            paths.push(Path::read(path).map_err(|error| blame(*key, error))?);
        }
    }
    for (&top, (indices, paths)) in &by_top {
        for (&index, found) in indices.iter().zip(Path::find_all(scene, top, paths)) {
            targets[index] = found.map_err(|error| blame(pending[index].key, error))?;
        }
    }
    for (target, Pending { track, channels, .. }) in targets.iter_mut().zip(pending) {
        // The joint at the top of a definition goes by the path of the instance.
        if *channels == keys::JOINT {
            let mut inwards = successors(Some(target.clone()), |outer| body_of(scene, outer));
            let is_jointed =
                |inner: &Occurrence| scene.node(inner.node).is_ok_and(|node| node.joint.is_some());
            *target = inwards.find(is_jointed).unwrap_or_else(|| target.clone());
        }
        // A track on a definition is meant for every instance, so it unshares nothing.
        if track.value("def").is_some() {
            target.via.clear();
        }
    }
    Ok(targets)
}
