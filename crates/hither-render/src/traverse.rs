//! Walking the graph into a draw list, rejecting and accepting whole subtrees by their boxes.

use glam::{DAffine3, DVec3, DVec4};
use hither_geom::clip::Planes;
use hither_geom::{Bounds, Projector};
use hither_scene::{Scene, SceneError, Visit};

use crate::draw_list::Share;
use crate::section::ShotCuts;
use crate::{Counts, Culling, Draw, DrawList, Shot};

/// A box must clear a plane by this fraction of its distance and size. Backends round to `f32`,
/// and what they would have drawn must not be culled.
const CLEARANCE: f64 = 1e-6;

/// One camera's walk through a scene.
pub(crate) struct Traversal<'a, 's> {
    scene: &'a Scene,
    cuts: ShotCuts<'a>,
    shot: &'s Shot,
    culling: Culling,
    frustum: Frustum,
}

impl<'a, 's> Traversal<'a, 's> {
    pub(crate) fn new(
        scene: &'a Scene,
        cuts: ShotCuts<'a>,
        shot: &'s Shot,
        culling: Culling,
    ) -> Self {
        Self { scene, cuts, shot, culling, frustum: Frustum::new(&shot.projector) }
    }

    /// Fills a list with each visible mesh that may be in view, as the cuts leave it.
    pub(crate) fn fill(&self, list: &mut DrawList<'a>) -> Result<Counts, SceneError> {
        let _span = tracing::debug_span!("traverse").entered();
        let Self { scene, shot, culling, frustum, .. } = self;
        let may_show =
            |it: &Bounds| *culling == Culling::Off || frustum.narrow(it, Planes::ALL).is_some();
        scene.bend_meshes(shot.observer(), may_show)?;
        list.fill(scene.census(scene.root())?.occurrences, |share| self.walk(share))
    }

    /// Adds the draws of the occurrences that fall to one thread.
    fn walk(&self, share: &mut Share<'a, '_>) -> Result<(), SceneError> {
        let Share { claim, draws, counts } = share;
        let wanted = |numbers| claim.meets(numbers);
        self.scene.walk_among(self.shot.observer(), wanted, Planes::ALL, |visit, in_doubt| {
            let in_doubt = match self.culling {
                _ if visit.is_wholly_hidden() => None,
                Culling::On if !in_doubt.is_empty() => {
                    self.frustum.narrow(&visit.bounds(), in_doubt)
                }
                _ => Some(in_doubt),
            };
            // Any other is only on the way to its own.
            if claim.meets(visit.index()..visit.index() + 1) {
                counts.visited += 1;
                counts.culled += u64::from(in_doubt.is_none());
                let (in_doubt, before) = (in_doubt?, draws.len());
                self.add_draws(visit, in_doubt, draws);
                let drawn = (draws.len() - before) as u64;
                counts.drawn += drawn;
                counts.clipped += if in_doubt.is_empty() { 0 } else { drawn };
            }
            in_doubt
        })
    }

    #[inline]
    fn add_draws(&self, visit: &Visit<'a, '_>, in_doubt: Planes, draws: &mut Vec<Draw<'a>>) {
        let mut number = 0;
        visit.each_piece(|piece| {
            number += 1;
            let eye_from_local = self.shot.projector.eye_from(&visit.world_transform());
            // Finite transforms can still overflow when multiplied.
            if piece.style.opacity() <= 0.0
                || !is_finite(&eye_from_local)
                || piece.mesh.bounds().is_empty()
            {
                return;
            }
            let mesh = piece.mesh.shaded();
            let whole = || Draw {
                mesh,
                mesh_id: piece.id,
                style: piece.style,
                eye_from_local,
                occurrence: visit.index(),
                in_doubt,
                is_cap: false,
            };
            match piece.style.section() {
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

/// The planes of the view, along the world's axes but about the eye.
struct Frustum {
    eye: DVec3,
    planes: [DVec4; 6],
}

impl Frustum {
    fn new(projector: &Projector) -> Self {
        let world_from_eye = projector.volume().world_from_eye;
        let planes = projector.clip_volume().planes().map(|in_screen| {
            let in_eye = projector.screen_from_eye().transpose() * in_screen;
            (world_from_eye.matrix3 * in_eye.truncate()).extend(in_eye.w)
        });
        Self { eye: world_from_eye.translation, planes }
    }

    /// The planes among `in_doubt` that the box crosses, or `None` if it is outside one.
    #[inline]
    fn narrow(&self, bounds: &Bounds, in_doubt: Planes) -> Option<Planes> {
        if bounds.is_empty() {
            return None;
        }
        let center = bounds.center() - self.eye;
        let half = bounds.size() * 0.5;
        let half = half + (center.abs() + half).element_sum() * CLEARANCE;
        in_doubt.indices().try_fold(in_doubt, |crossed, index| {
            let plane = self.planes[index];
            let (distance, radius) =
                (plane.dot(center.extend(1.0)), plane.truncate().abs().dot(half));
            // A box that has overflowed gives NaN, fails both tests, and stays in doubt.
            if distance < -radius {
                return None;
            }
            Some(if distance > radius { crossed.without(index) } else { crossed })
        })
    }
}
