//! Posing the scene by its animations.

use hither_geom::InvalidValue;

use crate::animation::{Optics, Property, Sample};
use crate::{ChildChoice, Clip, JointKind, JointValue, Look, NodeId, Scene, SceneError, Track};

/// One clip's sample of one property of one node.
#[derive(Clone, Copy, Debug)]
pub(super) struct ClipSample {
    node: NodeId,
    property: Property,
    clip: usize,
    /// The track's place in its animation.
    position: usize,
    sample: Sample,
    weight: f64,
}

impl Scene {
    /// Poses the scene as an animation has it at `time`, in seconds. The pose replaces any earlier
    /// one, so it depends on nothing but the arguments. Nodes keep their rest values.
    pub fn pose(&mut self, animation: usize, time: f64) -> Result<(), SceneError> {
        let _span = tracing::debug_span!("pose", time).entered();
        self.check_animation(animation, time)?;
        self.rest();
        for position in 0..self.animations[animation].tracks.len() {
            let track = &self.animations[animation].tracks[position];
            self.set_posed(track.node, track.channel.property(), track.sample(time));
        }
        Ok(())
    }

    /// As [`Scene::pose`], with any number of clips, each at its own time and weight, and in its
    /// own part of the scene. A [`Player`](crate::Player) keeps such clips running.
    pub fn blend<'c>(
        &mut self,
        clips: impl IntoIterator<Item = &'c Clip>,
    ) -> Result<(), SceneError> {
        let _span = tracing::debug_span!("pose").entered();
        let mut clip_samples = std::mem::take(&mut self.clip_samples);
        for (number, clip) in clips.into_iter().enumerate() {
            self.sample_clip(number, clip, &mut clip_samples)?;
        }
        self.rest();
        clip_samples
            .sort_unstable_by_key(|entry| (entry.node, entry.property, entry.clip, entry.position));
        for samples in clip_samples.chunk_by(|a, b| (a.node, a.property) == (b.node, b.property)) {
            self.set_posed(samples[0].node, samples[0].property, self.mean(samples));
        }
        clip_samples.clear();
        self.clip_samples = clip_samples;
        Ok(())
    }

    fn sample_clip(
        &self,
        number: usize,
        clip: &Clip,
        clip_samples: &mut Vec<ClipSample>,
    ) -> Result<(), SceneError> {
        self.check_animation(clip.animation, clip.time)?;
        InvalidValue::non_negative("weight", clip.weight)?;
        let (trees, tracks) = (&self.graph.trees, &self.animations[clip.animation].tracks);
        let time = clip.repeat.wrap(clip.time, self.authored[clip.animation].duration);
        let mut sample_track = |position: usize| {
            let track @ &Track { node, .. } = &tracks[position];
            let is_excluded = || trees.ancestors(node).any(|above| clip.except.contains(&above));
            if clip.weight > 0.0
                && trees.contains(node)
                && (clip.except.is_empty() || !is_excluded())
            {
                let (property, sample) = (track.channel.property(), track.sample(time));
                clip_samples.push(ClipSample {
                    node,
                    property,
                    clip: number,
                    position,
                    sample,
                    weight: clip.weight,
                });
            }
        };
        if clip.within.is_empty() {
            (0..tracks.len()).for_each(&mut sample_track);
        }
        // By way of the nodes, so that a clip for one of many figures costs only that figure.
        for &top in &clip.within {
            let places = self.subtree(top)?.filter_map(|id| self.tracks_of.get(&id)).flatten();
            places
                .filter(|it| it.animation == clip.animation)
                .for_each(|it| sample_track(it.position));
        }
        Ok(())
    }

    /// The weighted mean of one or more samples of one property. Only the last of each clip counts.
    fn mean(&self, samples: &[ClipSample]) -> Sample {
        let (mut mean, mut total) = (samples[0].sample, 0.0);
        for entry in samples.chunk_by(|a, b| a.clip == b.clip).filter_map(<[_]>::last) {
            let is_first = total == 0.0;
            total += entry.weight;
            mean =
                if is_first { entry.sample } else { mean.mix(entry.sample, entry.weight / total) };
        }
        let rest = (total < 1.0).then(|| self.at_rest(samples[0].node, samples[0].property));
        rest.flatten().map_or(mean, |rest| rest.mix(mean, total))
    }

    /// What a property of a node is when no track sets it.
    fn at_rest(&self, id: NodeId, property: Property) -> Option<Sample> {
        let (trees, node) = (&self.graph.trees, &self.graph.trees[id].node);
        let trs = || trees.transforms.get(id).decompose().trs;
        let inherited = trees.ancestors(id).map(|above| trees[above].own_look().attributes);
        let mut looks = trees[id].own_look().overrides.into_iter().chain(inherited);
        Some(match property {
            Property::Translation => Sample::Vector(trs().translation),
            Property::Rotation => Sample::Rotation(trs().rotation),
            Property::Scale => Sample::Vector(trs().scale),
            Property::Joint => match node.joint().map(|it| (it, it.kind, it.value))? {
                (joint, JointKind::Ball, value) => Sample::Rotation(joint.motion(value).rotation),
                (_, _, value) => Sample::Number(JointValue::amount(value)),
            },
            Property::Weight(target) => {
                let weight = node.deformation().and_then(|it| it.weights.get(target));
                Sample::Number(weight.copied().unwrap_or_default())
            }
            Property::Color => {
                Sample::Color(looks.find_map(|it| it.color).unwrap_or(Look::DEFAULT_COLOR))
            }
            Property::Opacity => {
                Sample::Number(looks.find_map(|it| it.opacity).unwrap_or(1.0).into())
            }
            Property::Visible => Sample::Flag(looks.find_map(|it| it.visible).unwrap_or(true)),
            Property::Switch => match node.choice()? {
                ChildChoice::Switch(position) => Sample::Switch(*position),
                ChildChoice::Detail(_) => return None,
            },
            Property::Optic(optic) => Sample::Number(Optics::of(node).get(optic)?),
            Property::LightColor => Sample::Color(node.light()?.color),
        })
    }

    fn set_posed(&mut self, id: NodeId, property: Property, sample: Sample) {
        if !self.graph.trees.contains(id) {
            return;
        }
        let slot = &mut self.graph.trees[id];
        slot.pose.get_or_insert_default().set(property, sample);
        self.caches.moved(id);
        self.subscribers.notify(|changes| changes.touch_pose(id, slot.pose.as_deref()));
        self.posed.push(id);
    }

    /// Undoes [`Scene::pose`].
    #[doc(alias("bind pose", "rest pose"))]
    pub fn rest(&mut self) {
        for id in self.posed.drain(..) {
            if self.graph.trees.contains(id) {
                let slot = &mut self.graph.trees[id];
                self.subscribers.notify(|changes| changes.touch_pose(id, slot.pose.as_deref()));
                slot.pose.iter_mut().for_each(|pose| pose.clear());
                self.caches.moved(id);
            }
        }
    }
}
