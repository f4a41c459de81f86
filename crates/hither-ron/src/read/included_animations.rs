//! The animations of included files, which wait for a scene to `play` them.
//!
//! By then an instance of the file may have become a copy, or a copy of a copy, with no trace of
//! where it came from. So files and their nodes go by their [numbers](super::numbers).

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use hither_scene::{Animation, Clock, DefId, Limit, NodeId, Scene, SceneError, Track};

#[derive(Default)]
pub(super) struct IncludedAnimations {
    /// Of each file that has any.
    animations: HashMap<DefId, Vec<Animation>>,
    /// For each file that has been played: the numbers within it of each node that has a track. One
    /// of a definition has a number for each instance.
    targets: HashMap<DefId, HashMap<NodeId, Vec<u64>>>,
    /// By the top of each tree: where it leads to those files, in order of number.
    placements: HashMap<NodeId, Vec<Placement>>,
    /// How many tracks have been handed out.
    played: u64,
}

/// A node that places a definition.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    number: u64,
    definition: DefId,
}

/// A track, and the number of the occurrence that it is to move.
pub(super) struct PlayedTrack {
    pub number: u64,
    pub track: Track,
}

impl IncludedAnimations {
    pub(super) fn add(&mut self, file: DefId, animations: Vec<Animation>) {
        self.animations.extend((!animations.is_empty()).then_some((file, animations)));
    }

    /// Notes the instances of a tree that has just been made, before any is unshared.
    pub(super) fn survey(&mut self, scene: &Scene, top: NodeId) -> Result<(), SceneError> {
        if self.animations.is_empty() {
            return Ok(());
        }
        let (mut placements, mut number) = (Vec::new(), 0);
        for id in scene.subtree(top)? {
            if let Some(definition) = scene.node(id)?.definition() {
                placements.push(Placement { number, definition });
                number += scene.census(definition.root())?.occurrences;
            }
            number += 1;
        }
        self.placements.insert(top, placements);
        Ok(())
    }

    /// The file with animations that the given occurrence of a tree holds, itself or as its body.
    pub(super) fn file_at(&self, mut top: NodeId, number: u64) -> Option<Placement> {
        // `start` is the number of `top`, and `wanted` that of the node that is to hold the file.
        let (mut start, mut wanted) = (0, number);
        loop {
            let placements = self.placements.get(&top)?;
            let passed = placements.partition_point(|it| start + it.number <= wanted);
            let Placement { number, definition } = *placements[..passed].last()?;
            let number = start + number;
            if number == wanted && self.animations.contains_key(&definition) {
                return Some(Placement { number, definition });
            }
            (top, start, wanted) = (definition.root(), number + 1, wanted.max(number + 1));
        }
    }

    /// The tracks of one animation of a placed file, by its name or index, on the given clocks.
    pub(super) fn play(
        &mut self,
        scene: &Scene,
        file: Placement,
        name: &str,
        clocks: &[Clock],
    ) -> Result<Vec<PlayedTrack>, SceneError> {
        let (all, limits) = (&self.animations[&file.definition], scene.settings.limits);
        let animation = &all[Animation::find(all, name)?];
        let depth = animation.tracks.iter().map(|track| track.clocks.len()).max().unwrap_or(0);
        limits.check(Limit::Nesting, (depth + clocks.len()) as u64)?;

        let numbers = match self.targets.entry(file.definition) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(find_targets(scene, file.definition, all)?),
        };
        // Files that play each other's animations multiply tracks, as instances multiply nodes.
        let count = animation.tracks.iter().map(|track| numbers[&track.node].len().max(1) as u64);
        self.played = count.fold(self.played, u64::saturating_add);
        limits.check_copying(self.played)?;

        let timed = clocks.iter().copied().fold(animation.clone(), Animation::timed);
        let played_tracks = timed.tracks.iter().flat_map(|track| {
            numbers[&track.node].iter().map(|number| PlayedTrack {
                number: file.number + 1 + number,
                track: track.clone(),
            })
        });
        Ok(played_tracks.collect())
    }
}

fn find_targets(
    scene: &Scene,
    file: DefId,
    all: &[Animation],
) -> Result<HashMap<NodeId, Vec<u64>>, SceneError> {
    let tracks = all.iter().flat_map(|animation| &animation.tracks);
    let mut numbers: HashMap<_, _> = tracks.map(|track| (track.node, Vec::new())).collect();
    scene.walk_under(file.root(), (), |visit, ()| {
        numbers.entry(visit.id()).and_modify(|numbers| numbers.push(visit.index()));
        Some(())
    })?;
    Ok(numbers)
}
