//! Playing animations as a program's time goes by.

#[cfg(feature = "serde")]
use hither_geom::InvalidValue;

use crate::{NodeId, Repeat};

/// One animation, at a time and a weight of its own.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "animation action")]
pub struct Clip {
    /// The animation's index in the scene.
    pub animation: usize,
    /// In seconds. Set it to seek.
    #[cfg_attr(feature = "serde", serde(default))]
    pub time: f64,
    /// How many of its seconds pass in one of the player's. A negative speed runs backwards.
    #[cfg_attr(feature = "serde", serde(default = "hither_geom::serde_support::one"))]
    pub speed: f64,
    /// Whether its time stands still.
    #[cfg_attr(feature = "serde", serde(default))]
    pub paused: bool,
    /// What follows the animation's end.
    #[cfg_attr(feature = "serde", serde(default = "crate::serde_impls::looping"))]
    pub repeat: Repeat,
    /// Its blend weight, where several clips set the same value. If their weights add up to less
    /// than one, the value at rest makes up the remainder.
    #[cfg_attr(feature = "serde", serde(default = "hither_geom::serde_support::one"))]
    pub weight: f64,
    /// The subtrees that it moves; if there are none, the whole scene.
    #[cfg_attr(feature = "serde", serde(default))]
    pub within: Vec<NodeId>,
    /// Subtrees that it leaves alone.
    #[cfg_attr(feature = "serde", serde(default))]
    pub except: Vec<NodeId>,
}

impl Clip {
    /// Loops an animation from its start, over the whole scene.
    pub fn new(animation: usize) -> Self {
        let (within, except) = Default::default();
        let (time, speed, weight) = (0.0, 1.0, 1.0);
        Self { animation, time, speed, paused: false, repeat: Repeat::Loop, weight, within, except }
    }

    /// Sets the time.
    #[must_use]
    pub fn with_time(self, time: f64) -> Self {
        Self { time, ..self }
    }

    /// Sets the speed.
    #[must_use]
    pub fn with_speed(self, speed: f64) -> Self {
        Self { speed, ..self }
    }

    /// Sets what follows the end.
    #[must_use]
    pub fn with_repeat(self, repeat: Repeat) -> Self {
        Self { repeat, ..self }
    }

    /// Sets the weight.
    #[must_use]
    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Adds a subtree to those that it is confined to.
    #[must_use]
    pub fn within(mut self, top: NodeId) -> Self {
        self.within.push(top);
        self
    }

    /// Adds a subtree to those that it leaves alone.
    #[must_use]
    pub fn except(mut self, top: NodeId) -> Self {
        self.except.push(top);
        self
    }

    #[cfg(feature = "serde")]
    fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::finite("time", self.time)?;
        InvalidValue::finite("speed", self.speed)?;
        InvalidValue::non_negative("weight", self.weight)
    }
}

/// A handle to a clip of one player.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(transparent))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClipId(u64);

// The names of these fields, and of those of `Fade`, are part of a player's serialised form.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug)]
struct Playing {
    id: ClipId,
    clip: Clip,
    fade: Option<Fade>,
}

#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug)]
struct Fade {
    weight: f64,
    #[cfg_attr(feature = "serde", serde(with = "hither_geom::serde_support::unbounded"))]
    seconds_left: f64,
}

/// Keeps the times and weights of clips. It is separate from the scene, and has no clock of its own.
///
/// ```
/// # use glam::DVec3;
/// # use hither_scene::{Animation, Channel, Clip, Keyframes, Node, Player, Scene};
/// # let mut scene = Scene::new();
/// # let node = scene.insert(scene.root(), Node::group())?;
/// # let mut hold = |name, x| {
/// #     let keys = Keyframes::linear([(0.0, DVec3::X * x)])?;
/// #     scene.add_animation(Animation::new(name).with_track(node, Channel::Translation(keys)))
/// # };
/// # let (walk, run) = (hold("walk", 2.0)?, hold("run", 4.0)?);
/// let mut player = Player::new();
/// let walking = player.play(Clip::new(walk));
/// player.cross_fade(walking, Clip::new(run), 0.5);
///
/// player.advance(0.25);
/// scene.blend(player.clips())?;
/// # assert_eq!(scene.world_transform(node)?.translation.x, 3.0);
/// # Ok::<(), hither_scene::SceneError>(())
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias("animation mixer", "animator"))]
pub struct Player {
    /// Multiplies the speed of every clip and fade.
    pub speed: f64,
    /// Whether every clip and fade stands still.
    pub paused: bool,
    /// In order of handle.
    #[cfg_attr(feature = "serde", serde(rename = "clips"))]
    playing: Vec<Playing>,
    #[cfg_attr(feature = "serde", serde(rename = "next_id"))]
    started: u64,
}

impl Default for Player {
    fn default() -> Self {
        Self::new()
    }
}

impl Player {
    /// A player with no clips.
    pub fn new() -> Self {
        Self { speed: 1.0, paused: false, playing: Vec::new(), started: 0 }
    }

    /// Starts a clip, beside those that are playing.
    pub fn play(&mut self, clip: Clip) -> ClipId {
        let id = ClipId(self.started);
        self.started += 1;
        self.playing.push(Playing { id, clip, fade: None });
        id
    }

    /// Ends a clip, and returns it if it was playing.
    pub fn stop(&mut self, id: ClipId) -> Option<Clip> {
        self.index(id).map(|index| self.playing.remove(index).clip)
    }

    /// A clip, to pause, seek or otherwise change. `None` once it has ended.
    pub fn clip_mut(&mut self, id: ClipId) -> Option<&mut Clip> {
        self.index(id).map(|index| &mut self.playing[index].clip)
    }

    /// The clips, for [`Scene::blend`](crate::Scene::blend).
    pub fn clips(&self) -> impl Iterator<Item = &Clip> {
        self.playing.iter().map(|playing| &playing.clip)
    }

    /// Sets the time of every clip.
    pub fn seek(&mut self, time: f64) {
        self.playing.iter_mut().for_each(|playing| playing.clip.time = time);
    }

    /// Brings a clip's weight evenly to `weight`. A clip that fades to zero then ends.
    pub fn fade(&mut self, id: ClipId, weight: f64, seconds: f64) {
        if let Some(index) = self.index(id) {
            self.playing[index].fade = Some(Fade { weight, seconds_left: seconds });
            self.run_fades(0.0);
        }
    }

    /// Fades one clip out while a new one fades in.
    pub fn cross_fade(&mut self, from: ClipId, to: Clip, seconds: f64) -> ClipId {
        let weight = to.weight;
        let to = self.play(to.with_weight(0.0));
        self.fade(to, weight, seconds);
        self.fade(from, 0.0, seconds);
        to
    }

    /// Lets time pass, unless the player is paused.
    pub fn advance(&mut self, seconds: f64) {
        let seconds = if self.paused { 0.0 } else { seconds * self.speed };
        for Playing { clip, .. } in self.playing.iter_mut().filter(|it| !it.clip.paused) {
            clip.time += seconds * clip.speed;
        }
        self.run_fades(seconds.abs());
    }

    fn run_fades(&mut self, seconds: f64) {
        self.playing.retain_mut(|Playing { clip, fade, .. }| {
            let Some(Fade { weight, seconds_left }) = fade.take() else { return true };
            if seconds < seconds_left {
                clip.weight += (weight - clip.weight) * seconds / seconds_left;
                *fade = Some(Fade { weight, seconds_left: seconds_left - seconds });
                return true;
            }
            clip.weight = weight;
            weight > 0.0
        });
    }

    fn index(&self, id: ClipId) -> Option<usize> {
        self.playing.binary_search_by_key(&id, |playing| playing.id).ok()
    }

    #[cfg(feature = "serde")]
    fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::finite("speed", self.speed)?;
        let has_room = i64::try_from(self.started).is_ok();
        InvalidValue::require(has_room, "next_id", "must be below 2^63")?;
        let ids = self.playing.iter().map(|playing| playing.id.0).chain([self.started]);
        let problem = "must have ids that rise, and stay below `next_id`";
        InvalidValue::require(ids.is_sorted_by(|a, b| a < b), "clips", problem)?;
        self.playing.iter().filter_map(|playing| playing.fade).try_for_each(|fade| {
            InvalidValue::non_negative("weight", fade.weight)?;
            InvalidValue::require(fade.seconds_left > 0.0, "seconds_left", "must be above 0")
        })
    }
}
