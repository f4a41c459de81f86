//! Walking the graph into a draw list, with hierarchical frustum culling and occlusion culling.
//!
//! Each subtree's box is tested only against the planes that its parent's box crosses (plane
//! masking).

mod frustum;
mod occlusion;

use glam::DAffine3;
use hither_geom::Bounds;
use hither_geom::clip::Planes;
use hither_scene::{Scene, SceneError, Visit};

use self::frustum::Frustum;
use self::occlusion::{OccluderMasks, Occluders};
use crate::draw_list::ThreadWalk;
use crate::section::ShotCuts;
use crate::{Counts, Culling, Draw, DrawList, Shot};

/// One camera's walk through a scene.
pub(crate) struct Traversal<'a, 's> {
    scene: &'a Scene,
    cuts: ShotCuts<'a>,
    shot: &'s Shot,
    culling: Culling,
    frustum: Frustum,
    occluders: Occluders,
}

/// The planes that a subtree's box crosses, which are all that its children need be tested against.
#[derive(Clone, Copy)]
struct CullState {
    /// The planes of the view that it crosses.
    view: Planes,
    occluded: OccluderMasks,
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
            occluders: Occluders::default(),
        }
    }

    /// Makes it leave out what is wholly behind a large opaque face.
    pub(crate) fn skip_hidden(&mut self) -> Result<(), SceneError> {
        if self.culling == Culling::On {
            self.occluders = Occluders::find(self.scene, self.shot, &self.frustum)?;
        }
        Ok(())
    }

    /// Fills a list with each visible mesh that may be in view, as the cuts leave it.
    pub(crate) fn fill(&self, list: &mut DrawList<'a>) -> Result<Counts, SceneError> {
        let _span = tracing::debug_span!("traverse").entered();
        let Self { scene, shot, culling, frustum, .. } = self;
        let may_show =
            |it: &Bounds| *culling == Culling::Off || frustum.narrow(it, Planes::ALL).is_some();
        scene.deform_meshes(shot.observer(), may_show)?;
        let census = scene.census(scene.root())?;
        if list.admit(census.meshes).is_err() {
            list.admit(self.count()?)?;
        }
        list.fill(census.occurrences, |share| self.walk(share))
    }

    /// How many meshes may be in view.
    fn count(&self) -> Result<u64, SceneError> {
        let mut count = 0;
        self.scene.walk_as(self.shot.observer(), self.root_state(), |visit, state| {
            self.cull(visit, state).inspect(|_| count += visit.pieces().count() as u64)
        })?;
        Ok(count)
    }

    fn root_state(&self) -> CullState {
        CullState { view: Planes::ALL, occluded: self.occluders.all_planes() }
    }

    /// Adds the draws of the occurrences that fall to one thread.
    fn walk(&self, share: &mut ThreadWalk<'a, '_>) -> Result<(), SceneError> {
        let ThreadWalk { claim, draws, counts } = share;
        let wanted = |numbers| claim.meets(numbers);
        self.scene.walk_among(self.shot.observer(), wanted, self.root_state(), |visit, state| {
            let state = self.cull(visit, state);
            // An occurrence that another thread has claimed is visited only to reach its descendants.
            if claim.meets(visit.index()..visit.index() + 1) {
                counts.visited += 1;
                counts.culled += u64::from(state.is_none());
                let (in_doubt, before) = (state?.view, draws.len());
                self.add_draws(visit, in_doubt, draws);
                let drawn = (draws.len() - before) as u64;
                counts.drawn += drawn;
                counts.clipped += if in_doubt.is_empty() { 0 } else { drawn };
            }
            state
        })
    }

    /// An occurrence's state, from its parent's, or `None` if nothing in or under it can show.
    #[inline(always)]
    fn cull(
        &self,
        visit: &Visit,
        state @ CullState { view, occluded }: CullState,
    ) -> Option<CullState> {
        if visit.is_wholly_hidden() {
            return None;
        }
        if self.culling == Culling::Off || view.is_empty() && occluded.is_none() {
            return Some(state);
        }
        let bounds = visit.bounds();
        let view = self.frustum.narrow(&bounds, view)?;
        Some(CullState { view, occluded: self.occluders.narrow(visit, &bounds, occluded)? })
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
