//! Storing animations, and keeping their tracks in step with the nodes.

use std::mem::take;

use hither_geom::InvalidValue;

use crate::{Animation, Channel, Clock, NodeId, Scene, SceneError, Track};

/// Where a track is stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct TrackIndex {
    pub animation: usize,
    pub position: usize,
}

/// An animation as it was added, before copying nodes appended tracks to it. Those have the same
/// times as the originals, so they do not change its duration.
#[derive(Clone, Copy, Debug)]
pub(super) struct Authored {
    /// In seconds.
    pub duration: f64,
    pub tracks: usize,
}

impl Authored {
    pub(super) fn of(animation: &Animation) -> Self {
        Self { duration: animation.duration(), tracks: animation.tracks.len() }
    }
}

impl Scene {
    /// Stores an animation and returns its index. It refuses a track whose node lacks the value that
    /// it sets, or could not hold one of its keys.
    pub fn add_animation(&mut self, animation: Animation) -> Result<usize, SceneError> {
        animation.tracks.iter().try_for_each(|track| self.check_track(track))?;
        let index = self.animations.len();
        self.list_tracks(index, &animation);
        self.authored.push(Authored::of(&animation));
        self.animations.push(animation);
        Ok(index)
    }

    /// Puts another animation in place of the one at `index`, and returns that. Indices never change,
    /// so to be rid of an animation, put an empty one there. The present pose stays as it is.
    pub fn replace_animation(
        &mut self,
        index: usize,
        animation: Animation,
    ) -> Result<Animation, SceneError> {
        self.check_animation(index, 0.0)?;
        animation.tracks.iter().try_for_each(|track| self.check_track(track))?;
        for track in &self.animations[index].tracks {
            let places = self.tracks_of.entry(track.node).or_default();
            places.retain(|place| place.animation != index);
        }
        self.list_tracks(index, &animation);
        self.authored[index] = Authored::of(&animation);
        Ok(std::mem::replace(&mut self.animations[index], animation))
    }

    pub(super) fn list_tracks(&mut self, index: usize, animation: &Animation) {
        for (position, track) in animation.tracks.iter().enumerate() {
            let place = TrackIndex { animation: index, position };
            self.tracks_of.entry(track.node).or_default().push(place);
        }
    }

    /// Refuses a track that [`Scene::add_animation`] would.
    #[doc(hidden)]
    pub fn check_track(&self, track: &Track) -> Result<(), SceneError> {
        let node = &self.graph.trees.get(track.node)?.node;
        track.clocks.iter().try_for_each(Clock::validate)?;
        if let Channel::Switch(keys) = &track.channel {
            self.check_switch(track.node, keys.values())?;
        }
        Ok(track.channel.validate(node, self.graph.morph_count(node))?)
    }

    /// How many tracks there would be with a copy of each of `originals`, or 0 if that adds none.
    pub(super) fn tracks_after_copying(&self, originals: &[NodeId]) -> usize {
        let tracks = originals.iter().filter_map(|original| self.tracks_of.get(original));
        match tracks.map(Vec::len).sum() {
            0 => 0,
            added => self.track_count() + added,
        }
    }

    /// Gives a node that has just been attached the present pose and the tracks of `original`.
    pub(super) fn animate_like(&mut self, copy: NodeId, original: NodeId) {
        self.graph.trees[copy].pose = self.graph.trees[original].pose.clone();
        let Some(mut places) = self.tracks_of.get(&original).cloned() else { return };
        for TrackIndex { animation, position } in &mut places {
            let tracks = &mut self.animations[*animation].tracks;
            tracks.push(Track { node: copy, ..tracks[*position].clone() });
            *position = tracks.len() - 1;
        }
        self.tracks_of.insert(copy, places);
        self.posed.push(copy);
    }

    /// Forgets the tracks that a subtree was given as a copy, so that copying and removing can go on
    /// for ever. Dropping them renumbers the rest, so it waits until they are half of all.
    pub(super) fn forget_tracks(&mut self, top: NodeId) {
        if self.tracks_of.is_empty() {
            return;
        }
        let lost = self.graph.trees.subtree(top).filter_map(|id| self.tracks_of.remove(&id));
        let lost: usize = lost.map(|places| places.len()).sum();
        self.idle_tracks += lost;
        if lost == 0 || 2 * self.idle_tracks < self.track_count() {
            return;
        }
        let (mut animations, live) = (take(&mut self.animations), take(&mut self.tracks_of));
        for (index, animation) in animations.iter_mut().enumerate() {
            let mut copied = animation.tracks.split_off(self.authored[index].tracks);
            copied.retain(|track| live.contains_key(&track.node));
            animation.tracks.append(&mut copied);
            self.list_tracks(index, animation);
        }
        self.tracks_of.retain(|id, _| live.contains_key(id));
        (self.animations, self.idle_tracks) = (animations, 0);
    }

    fn track_count(&self) -> usize {
        self.animations.iter().map(|animation| animation.tracks.len()).sum()
    }

    /// The stored animations, by index.
    pub fn animations(&self) -> &[Animation] {
        &self.animations
    }

    /// The index of the animation with the given name or, failing that, the given number.
    pub fn find_animation(&self, name: &str) -> Result<usize, SceneError> {
        Animation::find(&self.animations, name)
    }

    pub(super) fn check_animation(&self, index: usize, time: f64) -> Result<(), SceneError> {
        InvalidValue::finite("time", time)?;
        let unknown = || Animation::unknown(&self.animations, &index.to_string());
        self.animations.get(index).map(drop).ok_or_else(unknown)
    }
}
