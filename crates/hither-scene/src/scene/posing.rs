//! Storing animations, and posing the scene by them.

use hither_geom::InvalidValue;

use crate::{Animation, Channel, NodeId, Scene, SceneError, Track};

impl Scene {
    /// Stores an animation and returns its index.
    pub fn add_animation(&mut self, animation: Animation) -> Result<usize, SceneError> {
        for track in &animation.tracks {
            let jointless = self.node(track.node)?.joint.is_none();
            let misplaced = jointless && matches!(track.channel, Channel::Joint(_));
            InvalidValue::require(!misplaced, "joint", "is animated on a node that has no joint")?;
        }
        let index = self.animations.len();
        for (position, track) in animation.tracks.iter().enumerate() {
            self.tracks_of.entry(track.node).or_default().push((index, position));
        }
        self.animations.push(animation);
        Ok(index)
    }

    /// Gives a node that has just been attached the present pose and the tracks of `original`.
    pub(super) fn animate_like(&mut self, copy: NodeId, original: NodeId) {
        let Some(mut places) = self.tracks_of.get(&original).cloned() else { return };
        for (animation, position) in &mut places {
            let tracks = &mut self.animations[*animation].tracks;
            tracks.push(Track { node: copy, ..tracks[*position].clone() });
            *position = tracks.len() - 1;
        }
        self.tracks_of.insert(copy, places);
        self.graph.trees[copy].pose = self.graph.trees[original].pose.clone();
        self.posed.push(copy);
    }

    /// The stored animations, by index.
    pub fn animations(&self) -> &[Animation] {
        &self.animations
    }

    /// The index of the animation with the given name or, failing that, the given number.
    pub fn find_animation(&self, name: &str) -> Result<usize, SceneError> {
        let by_name = self.animations.iter().position(|a| a.name.as_deref() == Some(name));
        let by_number = || name.parse().ok().filter(|&index| index < self.animations.len());
        by_name.or_else(by_number).ok_or_else(|| self.unknown_animation(name))
    }

    fn unknown_animation(&self, name: &str) -> SceneError {
        let label = |(index, a): (usize, &Animation)| a.name.clone().unwrap_or(index.to_string());
        let labels: Vec<_> = self.animations.iter().enumerate().map(label).collect();
        SceneError::unknown("animation", name, labels.iter().map(String::as_str))
    }

    /// Poses the scene as an animation has it at `time`, in seconds. The pose replaces any earlier
    /// one, so it depends on nothing but the arguments. Nodes keep their rest values.
    pub fn pose(&mut self, animation: usize, time: f64) -> Result<(), SceneError> {
        let _span = tracing::debug_span!("pose", time).entered();
        InvalidValue::finite("time", time)?;
        if animation >= self.animations.len() {
            return Err(self.unknown_animation(&animation.to_string()));
        }
        self.rest();
        for track in &self.animations[animation].tracks {
            if self.graph.trees.contains(track.node) {
                let slot = &mut self.graph.trees[track.node];
                track.channel.sample(time, slot.pose.get_or_insert_default());
                self.caches.moved(track.node, slot.parent);
                self.posed.push(track.node);
            }
        }
        Ok(())
    }

    /// Undoes [`Scene::pose`].
    pub fn rest(&mut self) {
        for id in self.posed.drain(..) {
            if self.graph.trees.contains(id) {
                let slot = &mut self.graph.trees[id];
                // The box is kept for the next frame's pose.
                slot.pose.iter_mut().for_each(|pose| **pose = Default::default());
                self.caches.moved(id, slot.parent);
            }
        }
    }

    /// Sets the value of a node's joint, in place of what the present pose gives it too.
    pub fn set_joint(&mut self, id: NodeId, value: f64) -> Result<(), SceneError> {
        let joint = self.node(id)?.joint.as_ref();
        let joint =
            joint.ok_or_else(|| InvalidValue::new("joint", "is not set on this node"))?.at(value);
        joint.validate()?;
        let slot = &mut self.graph.trees[id];
        slot.node.joint.iter_mut().for_each(|old| **old = joint);
        slot.pose.iter_mut().for_each(|pose| pose.joint = None);
        self.caches.moved(id, slot.parent);
        Ok(())
    }
}
