//! Walking the graph into a draw list, rejecting and accepting whole subtrees by their boxes.

mod frustum;
mod walls;

use glam::DAffine3;
use hither_geom::Bounds;
use hither_geom::clip::Planes;
use hither_scene::{Scene, SceneError, Visit};

use self::frustum::Frustum;
use self::walls::{Shelter, Walls};
use crate::draw_list::Share;
use crate::section::ShotCuts;
use crate::{Counts, Culling, Draw, DrawList, Shot};

/// One camera's walk through a scene.
pub(crate) struct Traversal<'a, 's> {
    scene: &'a Scene,
    cuts: ShotCuts<'a>,
    shot: &'s Shot,
    culling: Culling,
    frustum: Frustum,
    walls: Walls,
}

/// What a subtree's box has left unsettled.
#[derive(Clone, Copy)]
struct Doubts {
    /// The planes of the view that it crosses.
    view: Planes,
    shelter: Shelter,
}

impl<'a, 's> Traversal<'a, 's> {
    pub(crate) fn new(
        scene: &'a Scene,
        cuts: ShotCuts<'a>,
        shot: &'s Shot,
        culling: Culling,
    ) -> Self {
        Self {
            scene,
            cuts,
            shot,
            culling,
            frustum: Frustum::of_view(&shot.projector),
            walls: Walls::default(),
        }
    }

    /// Makes it leave out what is wholly behind a large opaque face.
    pub(crate) fn skip_hidden(&mut self) -> Result<(), SceneError> {
        if self.culling == Culling::On {
            self.walls = Walls::find(self.scene, self.shot, &self.frustum)?;
        }
        Ok(())
    }

    /// Fills a list with each visible mesh that may be in view, as the cuts leave it.
    pub(crate) fn fill(&self, list: &mut DrawList<'a>) -> Result<Counts, SceneError> {
        let _span = tracing::debug_span!("traverse").entered();
        let Self { scene, shot, culling, frustum, .. } = self;
        let may_show =
            |it: &Bounds| *culling == Culling::Off || frustum.narrow(it, Planes::ALL).is_some();
        scene.bend_meshes(shot.observer(), may_show)?;
        let census = scene.census(scene.root())?;
        if list.admit(census.meshes).is_err() {
            list.admit(self.count()?)?;
        }
        list.fill(census.occurrences, |share| self.walk(share))
    }

    /// How many meshes may be in view.
    fn count(&self) -> Result<u64, SceneError> {
        let mut count = 0;
        self.scene.walk_as(self.shot.observer(), self.all_doubts(), |visit, doubts| {
            self.settle(visit, doubts).inspect(|_| count += visit.pieces().count() as u64)
        })?;
        Ok(count)
    }

    fn all_doubts(&self) -> Doubts {
        Doubts { view: Planes::ALL, shelter: self.walls.unsettled() }
    }

    /// Adds the draws of the occurrences that fall to one thread.
    fn walk(&self, share: &mut Share<'a, '_>) -> Result<(), SceneError> {
        let Share { claim, draws, counts } = share;
        let wanted = |numbers| claim.meets(numbers);
        self.scene.walk_among(self.shot.observer(), wanted, self.all_doubts(), |visit, doubts| {
            let doubts = self.settle(visit, doubts);
            // Any other is only on the way to its own.
            if claim.meets(visit.index()..visit.index() + 1) {
                counts.visited += 1;
                counts.culled += u64::from(doubts.is_none());
                let (in_doubt, before) = (doubts?.view, draws.len());
                self.add_draws(visit, in_doubt, draws);
                let drawn = (draws.len() - before) as u64;
                counts.drawn += drawn;
                counts.clipped += if in_doubt.is_empty() { 0 } else { drawn };
            }
            doubts
        })
    }

    /// What is left of its parent's doubts, or `None` if nothing in or under it can show.
    #[inline(always)]
    fn settle(&self, visit: &Visit, doubts @ Doubts { view, shelter }: Doubts) -> Option<Doubts> {
        if visit.is_wholly_hidden() {
            return None;
        }
        if self.culling == Culling::Off || view.is_empty() && shelter.is_none() {
            return Some(doubts);
        }
        let bounds = visit.bounds();
        let view = self.frustum.narrow(&bounds, view)?;
        Some(Doubts { view, shelter: self.walls.narrow(visit, &bounds, shelter)? })
    }

    #[inline]
    fn add_draws(&self, visit: &Visit<'a, '_>, in_doubt: Planes, draws: &mut Vec<Draw<'a>>) {
        let mut number = 0;
        visit.each_piece(|piece| {
            number += 1;
            let eye_from_local = self.shot.projector.eye_from(&visit.world_transform());
            // Finite transforms can still overflow when multiplied.
            if piece.look.opacity() <= 0.0
                || !is_finite(&eye_from_local)
                || piece.mesh.bounds().is_empty()
            {
                return;
            }
            let mesh = piece.mesh.shaded();
            let whole = || Draw {
                mesh,
                mesh_id: piece.mesh_id,
                look: piece.look,
                eye_from_local,
                occurrence_index: visit.index(),
                in_doubt,
                is_cap: false,
            };
            match piece.look.section() {
                // Made in its place in the list, where `push` would copy it there.
                None => draws.extend(std::iter::once_with(whole)),
                Some(_) => self.cuts.draw(whole(), number - 1, draws),
            }
        });
    }
}

/// With one test, not twelve. A sum that overflows is too large to draw anyway.
#[inline]
fn is_finite(DAffine3 { matrix3, translation }: &DAffine3) -> bool {
    let sum =
        matrix3.x_axis.abs() + matrix3.y_axis.abs() + matrix3.z_axis.abs() + translation.abs();
    sum.element_sum().is_finite()
}
