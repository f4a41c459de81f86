//! Walking the graph into a draw list, rejecting and accepting whole subtrees by their boxes.

use glam::{DVec3, DVec4};
use hither_geom::clip::Planes;
use hither_geom::{Bounds, Projector};
use hither_scene::{Scene, SceneError};

use crate::section::ShotCuts;
use crate::{Counts, Draw, Shot};

/// A box must clear a plane by this fraction of its distance and size. Backends round to `f32`,
/// and what they would have drawn must not be culled.
const CLEARANCE: f64 = 1e-6;

/// Whether to skip work that cannot show. It never changes a pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Culling {
    /// Skip what is out of view or, where the backend can tell, hidden or facing away.
    #[default]
    On,
    /// Look at every primitive. It is only of use for checking, and for measuring the gain.
    Off,
}

/// Appends to `draws` each visible mesh that may be in view, as `cuts` leaves it.
pub(crate) fn traverse<'a>(
    scene: &'a Scene,
    cuts: ShotCuts<'a>,
    shot: &Shot,
    culling: Culling,
    draws: &mut Vec<Draw<'a>>,
    counts: &mut Counts,
) -> Result<(), SceneError> {
    let _span = tracing::debug_span!("traverse").entered();
    let (projector, observer) = (&shot.projector, shot.observer());
    let frustum = Frustum::new(projector);
    let may_show =
        |it: &Bounds| culling == Culling::Off || frustum.narrow(it, Planes::ALL).is_some();
    scene.bend_meshes(observer, may_show)?;
    scene.walk_as(observer, Planes::ALL, |visit, in_doubt| {
        counts.visited += 1;
        let in_doubt = match culling {
            _ if visit.is_wholly_hidden() => None,
            Culling::On if !in_doubt.is_empty() => frustum.narrow(&visit.bounds(), in_doubt),
            _ => Some(in_doubt),
        };
        counts.culled += u64::from(in_doubt.is_none());
        let in_doubt = in_doubt?;

        let before = draws.len();
        for (number, piece) in visit.pieces().enumerate().filter(|(_, it)| it.style.opacity() > 0.0)
        {
            let eye_from_local = projector.eye_from(&visit.world_transform());
            // Finite transforms can still overflow when multiplied.
            if eye_from_local.is_finite() && !piece.mesh.bounds().is_empty() {
                let whole = Draw {
                    mesh: piece.mesh.shaded(),
                    mesh_id: piece.id,
                    style: piece.style,
                    eye_from_local,
                    occurrence: visit.index(),
                    in_doubt,
                    is_cap: false,
                };
                match piece.style.section() {
                    None => draws.push(whole),
                    Some(_) => cuts.draw(whole, number, draws),
                }
            }
        }
        let drawn = (draws.len() - before) as u64;
        counts.drawn += drawn;
        counts.clipped += if in_doubt.is_empty() { 0 } else { drawn };
        Some(in_doubt)
    })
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
