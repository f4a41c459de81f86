//! Animations, and the nodes that their tracks move.

use std::collections::{BTreeMap, HashMap};

use hither_formats::Diagnostic;
use hither_scene::{
    Animation, DefId, Limit, NodeId, Occurrence, Optic, Repeat, Scene, SceneError, Track,
};

use super::find::{Reference, Want, find_all, unshare};
use super::included_animations::PlayedTrack;
use super::library::Library;
use super::outline::Outline;
use super::{numbers, plan};
use crate::syntax::{Fields, Value};
use crate::terms::keys::ParsedKeys;
use crate::terms::{channel, choice, clock};

/// One entry in the list of an animation. It may come to any number of tracks.
struct Item<'a> {
    /// Its place among the items of all the animations.
    index: usize,
    animation: usize,
    /// The animation's name.
    key: Value<'a>,
    whole: Value<'a>,
    fields: Fields<'a>,
}

/// A field of an item, whose node has not been found yet.
struct PendingTrack<'a> {
    item: &'a Item<'a>,
    field: Value<'a>,
    node: Reference<'a>,
}

struct Animator<'a> {
    scene: &'a mut Scene,
    library: &'a mut Library,
    /// The `animations` field.
    whole: Value<'a>,
    /// For each item.
    tracks: Vec<Vec<Track>>,
}

/// The animations of the file whose nodes are under `root`, in the order of the file.
pub(super) fn read(
    outline: &Outline,
    root: NodeId,
    definitions: &HashMap<usize, DefId>,
    scene: &mut Scene,
    library: &mut Library,
) -> Result<Vec<Animation>, Diagnostic> {
    let Some(whole) = outline.head().value("animations") else { return Ok(Vec::new()) };
    let (mut animations, mut items) = (Vec::new(), Vec::new());
    for (animation, entry) in whole.entries()?.into_iter().enumerate() {
        animations.push(named(entry.key, animation)?);
        for whole in entry.value.items()? {
            let fields = fields_of(whole).map_err(|error| blame(entry.key, error))?;
            items.push(Item { index: items.len(), animation, key: entry.key, whole, fields });
        }
    }
    let mut by_top = BTreeMap::<_, Vec<_>>::new();
    for item in &items {
        let within = item.fields.value("def").map(|name| plan::definition(outline, name));
        let within = within.transpose().map_err(|error| blame(item.key, error))?;
        by_top.entry(within.map_or(root, |it| definitions[&it].root())).or_default().push(item);
    }

    let mut animator = Animator { scene, library, whole, tracks: vec![Vec::new(); items.len()] };
    for (top, items) in by_top {
        let (playing, keyed): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|item| item.fields.value("play").is_some());
        animator.key(top, &keyed)?;
        animator.play(top, &playing)?;
    }
    for (item, tracks) in items.iter().zip(animator.tracks) {
        animations[item.animation].tracks.extend(tracks);
    }
    Ok(animations)
}

/// An animation with no name goes by its index.
fn named(key: Value, index: usize) -> Result<Animation, Diagnostic> {
    if key.text() == index.to_string() {
        return Ok(Animation::default());
    }
    key.decode::<String>("named by text in double quotes").map(Animation::new)
}

fn fields_of(item: Value<'_>) -> Result<Fields<'_>, Diagnostic> {
    let keyed: Vec<_> = channel::fields().chain(["interpolation", "morph"]).collect();
    let fields =
        item.fields("Track", &[&["node", "def", "play"], &*keyed, &clock::FIELDS].concat())?;
    keyed.iter().try_for_each(|name| fields.one_of(&["play", name]).map(drop))?;
    match (fields.value("morph"), fields.value("weight")) {
        (Some(morph), None) => Err(morph.fault("needs a `weight` beside it")),
        _ => Ok(fields),
    }
}

fn blame(key: Value, error: Diagnostic) -> Diagnostic {
    error.about(format_args!("animation `{}`", key.text().trim_matches('"')))
}

impl<'a> Item<'a> {
    fn blame(&self, error: Diagnostic) -> Diagnostic {
        let node = self.fields.get::<String>("node").ok().flatten().unwrap_or_default();
        blame(self.key, error.about(format_args!("the track of `{node}`")))
    }

    fn pending(&'a self, field: Value<'a>, top: NodeId) -> Result<PendingTrack<'a>, Diagnostic> {
        let want = match (field.field, channel::optic(field.field)) {
            ("joint", _) => Want::Joint,
            ("switch", _) => Want::Switch,
            ("weight", _) => Want::Morphs,
            (_, Some(Optic::Fov | Optic::Height | Optic::Near | Optic::Far)) => Want::Camera,
            ("light_color", _) | (_, Some(_)) => Want::Light,
            _ => Want::Node,
        };
        let node = match self.fields.value("node") {
            Some(path) => Reference::read(path, top, want).map_err(|it| blame(self.key, it))?,
            None => Reference::to_top(self.whole, top, want),
        };
        Ok(PendingTrack { item: self, field, node })
    }
}

impl Animator<'_> {
    fn find(&self, pending_tracks: &[PendingTrack]) -> Result<Vec<Occurrence>, Diagnostic> {
        let found =
            find_all(self.scene, pending_tracks.iter().map(|pending| &pending.node).collect());
        found
            .zip(pending_tracks)
            .map(|(found, pending)| found.map_err(|it| blame(pending.item.key, it)))
            .collect()
    }

    /// Makes the tracks of items that have keys of their own.
    fn key(&mut self, top: NodeId, items: &[&Item]) -> Result<(), Diagnostic> {
        let (mut pending_tracks, mut idle) = (Vec::new(), Vec::new());
        for item in items {
            let before = pending_tracks.len();
            for keys in channel::fields().filter_map(|name| item.fields.value(name)) {
                pending_tracks.push(item.pending(keys, top)?);
            }
            idle.extend(
                (pending_tracks.len() == before)
                    .then(|| item.pending(item.whole, top))
                    .transpose()?,
            );
        }
        // An item with no keys does nothing, but should still name a node.
        self.find(&idle)?;
        let mut targets = self.find(&pending_tracks)?;
        for (target, pending) in targets.iter_mut().zip(&pending_tracks) {
            let kept = self.library.pivots.check_track(target.node, pending.field);
            kept.map_err(|error| pending.item.blame(error))?;
            // A track on a definition is meant for every instance, so it unshares nothing.
            if pending.item.fields.value("def").is_some() {
                target.via.clear();
            }
        }
        let nodes = unshare(self.scene, &targets).map_err(|why| self.whole.refused(why))?;
        for (pending, node) in pending_tracks.iter().zip(nodes) {
            let track = self.track(pending, node).map_err(|error| pending.item.blame(error))?;
            self.tracks[pending.item.index].push(track);
        }
        Ok(())
    }

    fn track(&mut self, pending: &PendingTrack, node: NodeId) -> Result<Track, Diagnostic> {
        let (scene, fields) = (&*self.scene, &pending.item.fields);
        let joint = scene.node(node).ok().and_then(|node| node.joint());
        let read = |typed: &ParsedKeys| match pending.field.field {
            "switch" => choice::read_keys(typed, scene, node),
            _ => channel::read(typed, joint),
        };
        let make = |typed: &ParsedKeys| read(typed).map(|it| Track::new(node, it));
        let typed = ParsedKeys::new(fields, pending.field)?;
        let mut track = make(&typed)?;
        if let Err(refusal) = scene.check_track(&track) {
            // The first bad key is to blame, unless no key would do.
            let is_sound =
                |key| make(&typed.with_only(key)).is_ok_and(|it| scene.check_track(&it).is_ok());
            let (sound, bad): (Vec<_>, Vec<_>) =
                typed.keys.iter().copied().partition(|&key| is_sound(key));
            let culprit = bad.first().filter(|_| !sound.is_empty());
            return Err(culprit.map_or(pending.field, |key| key.value).refused(refusal));
        }
        if let Some(joint) = joint.filter(|_| pending.field.field == "joint") {
            let values = typed.keys.iter().map(|key| key.value);
            self.library
                .joint_warnings
                .check(joint, values, |warning| pending.item.blame(warning))?;
        }
        track.clocks = clock::read(fields, Repeat::Once)?;
        let depth = scene.settings.limits.check(Limit::Nesting, track.clocks.len() as u64);
        depth.map(|()| track).map_err(|exceeded| fields.refused(exceeded))
    }

    /// Makes the tracks of items that play an animation of an included file.
    fn play(&mut self, top: NodeId, items: &[&Item]) -> Result<(), Diagnostic> {
        if items.is_empty() {
            return Ok(());
        }
        let pending_tracks =
            items.iter().map(|item| item.pending(item.fields.needed("play")?, top));
        let pending_tracks = pending_tracks.collect::<Result<Vec<_>, _>>()?;
        let whole = self.whole;
        let refused = |refusal: SceneError| whole.refused(refusal);
        let holders =
            numbers::of(self.scene, top, &self.find(&pending_tracks)?).map_err(refused)?;

        let (mut cued, mut wanted) = (Vec::new(), Vec::new());
        for (pending, holder) in pending_tracks.iter().zip(holders) {
            for played in self
                .played_tracks(pending, top, holder)
                .map_err(|error| pending.item.blame(error))?
            {
                wanted.push(played.number);
                cued.push((pending, played.track));
            }
        }
        let targets = numbers::find(self.scene, top, &wanted).map_err(refused)?;
        let nodes = unshare(self.scene, &targets).map_err(refused)?;
        for ((pending, mut track), node) in cued.into_iter().zip(nodes) {
            track.node = node;
            self.scene
                .check_track(&track)
                .map_err(|why| pending.item.blame(pending.field.refused(why)))?;
            self.tracks[pending.item.index].push(track);
        }
        Ok(())
    }

    fn played_tracks(
        &mut self,
        pending: &PendingTrack,
        top: NodeId,
        holder: u64,
    ) -> Result<Vec<PlayedTrack>, Diagnostic> {
        let name = pending.field.name_or_number("an animation's name or number")?;
        let clocks = clock::read(&pending.item.fields, Repeat::Loop)?;
        let included_animations = &mut self.library.included_animations;
        let file = included_animations.file_at(top, holder).ok_or_else(|| {
            pending.field.fault("needs a node whose `file` has animations, and this is not one")
        })?;
        included_animations
            .play(self.scene, file, &name, &clocks)
            .map_err(|why| pending.field.refused(why))
    }
}
