//! The scene as each viewport has it.

use hither_scene::{Limit, Scene, SceneError, Viewport};
use smallvec::SmallVec;

use crate::Shot;

/// A scene, and a clone of it for each way in which its viewports set attributes.
pub(crate) struct Restyled<'a> {
    plain: &'a Scene,
    clones: Vec<Scene>,
    /// For each shot, which of those it has.
    clone_of: SmallVec<[Option<usize>; 8]>,
}

impl<'a> Restyled<'a> {
    /// The clones are held, together, to the limit on copies.
    pub(crate) fn new(plain: &'a Scene, shots: &[Shot]) -> Result<Self, SceneError> {
        let (mut distinct, mut clone_of) = (Vec::<&Viewport>::new(), SmallVec::new());
        for viewport in shots.iter().map(|shot| &shot.viewport) {
            let is_alike = |other: &&Viewport| {
                other.attributes == viewport.attributes && other.overrides == viewport.overrides
            };
            clone_of.push(viewport.is_restyled().then(|| {
                distinct.iter().position(is_alike).unwrap_or_else(|| {
                    distinct.push(viewport);
                    distinct.len() - 1
                })
            }));
        }
        let copied = (plain.node_count() as u64).saturating_mul(distinct.len() as u64);
        plain.settings.limits.check(Limit::Copies, copied)?;
        let clones = distinct.iter().map(|viewport| Ok(viewport.restyle(plain)?.into_owned()));
        Ok(Self { plain, clones: clones.collect::<Result<_, SceneError>>()?, clone_of })
    }

    /// By the shot's number.
    pub(crate) fn scene_of(&self, shot: usize) -> &Scene {
        self.clone_of[shot].map_or(self.plain, |clone| &self.clones[clone])
    }
}
