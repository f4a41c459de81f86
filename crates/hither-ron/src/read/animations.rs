//! Animations, and the nodes that their tracks move.

use std::collections::{BTreeMap, HashMap};

use hither_formats::Diagnostic;
use hither_scene::{
    Animation, DefId, Limit, NodeId, Occurrence, Optic, Repeat, Scene, SceneError, Track,
};

use super::find::{Reference, Want, find_all, unshare};
use super::library::Library;
use super::outline::Outline;
use super::repertoire::Cue;
use super::{numbers, plan};
use crate::syntax::{Fields, Value};
use crate::terms::keys::Typed;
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

/// A field of an item, on its way to a node.
struct Job<'a> {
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

    fn job(&'a self, field: Value<'a>, top: NodeId) -> Result<Job<'a>, Diagnostic> {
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
        Ok(Job { item: self, field, node })
    }
}

impl Animator<'_> {
    fn find(&self, jobs: &[Job]) -> Result<Vec<Occurrence>, Diagnostic> {
        let found = find_all(self.scene, jobs.iter().map(|job| &job.node).collect());
        found.zip(jobs).map(|(found, job)| found.map_err(|it| blame(job.item.key, it))).collect()
    }

    /// Makes the tracks of items that have keys of their own.
    fn key(&mut self, top: NodeId, items: &[&Item]) -> Result<(), Diagnostic> {
        let (mut jobs, mut idle) = (Vec::new(), Vec::new());
        for item in items {
            let before = jobs.len();
            for keys in channel::fields().filter_map(|name| item.fields.value(name)) {
                jobs.push(item.job(keys, top)?);
            }
            idle.extend((jobs.len() == before).then(|| item.job(item.whole, top)).transpose()?);
        }
        // An item with no keys does nothing, but should still name a node.
        self.find(&idle)?;
        let mut targets = self.find(&jobs)?;
        for (target, job) in targets.iter_mut().zip(&jobs) {
            let kept = self.library.pivots.check_track(target.node, job.field);
            kept.map_err(|error| job.item.blame(error))?;
            // A track on a definition is meant for every instance, so it unshares nothing.
            if job.item.fields.value("def").is_some() {
                target.via.clear();
            }
        }
        let nodes = unshare(self.scene, &targets).map_err(|why| self.whole.refused(why))?;
        for (job, node) in jobs.iter().zip(nodes) {
            let track = self.track(job, node).map_err(|error| job.item.blame(error))?;
            self.tracks[job.item.index].push(track);
        }
        Ok(())
    }

    fn track(&mut self, job: &Job, node: NodeId) -> Result<Track, Diagnostic> {
        let (scene, fields) = (&*self.scene, &job.item.fields);
        let joint = scene.node(node).ok().and_then(|node| node.joint());
        let read = |typed: &Typed| match job.field.field {
            "switch" => choice::read_keys(typed, scene, node),
            _ => channel::read(typed, joint),
        };
        let make = |typed: &Typed| read(typed).map(|it| Track::new(node, it));
        let typed = Typed::new(fields, job.field)?;
        let mut track = make(&typed)?;
        if let Err(refusal) = scene.check_track(&track) {
            // The first bad key is to blame, unless no key would do.
            let is_sound =
                |key| make(&typed.with_only(key)).is_ok_and(|it| scene.check_track(&it).is_ok());
            let (sound, bad): (Vec<_>, Vec<_>) =
                typed.keys.iter().copied().partition(|&key| is_sound(key));
            let culprit = bad.first().filter(|_| !sound.is_empty());
            return Err(culprit.map_or(job.field, |key| key.value).refused(refusal));
        }
        if let Some(joint) = joint.filter(|_| job.field.field == "joint") {
            let values = typed.keys.iter().map(|key| key.value);
            self.library.cautions.check(joint, values, |warning| job.item.blame(warning))?;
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
        let jobs = items.iter().map(|item| item.job(item.fields.needed("play")?, top));
        let jobs = jobs.collect::<Result<Vec<_>, _>>()?;
        let whole = self.whole;
        let refused = |refusal: SceneError| whole.refused(refusal);
        let holders = numbers::of(self.scene, top, &self.find(&jobs)?).map_err(refused)?;

        let (mut cued, mut wanted) = (Vec::new(), Vec::new());
        for (job, holder) in jobs.iter().zip(holders) {
            for cue in self.cues(job, top, holder).map_err(|error| job.item.blame(error))? {
                wanted.push(cue.number);
                cued.push((job, cue.track));
            }
        }
        let targets = numbers::find(self.scene, top, &wanted).map_err(refused)?;
        let nodes = unshare(self.scene, &targets).map_err(refused)?;
        for ((job, mut track), node) in cued.into_iter().zip(nodes) {
            track.node = node;
            self.scene.check_track(&track).map_err(|why| job.item.blame(job.field.refused(why)))?;
            self.tracks[job.item.index].push(track);
        }
        Ok(())
    }

    fn cues(&mut self, job: &Job, top: NodeId, holder: u64) -> Result<Vec<Cue>, Diagnostic> {
        let name = job.field.name_or_number("an animation's name or number")?;
        let clocks = clock::read(&job.item.fields, Repeat::Loop)?;
        let repertoire = &mut self.library.repertoire;
        let file = repertoire.file_at(top, holder).ok_or_else(|| {
            job.field.fault("needs a node whose `file` has animations, and this is not one")
        })?;
        repertoire.play(self.scene, file, &name, &clocks).map_err(|why| job.field.refused(why))
    }
}
