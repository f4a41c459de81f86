//! What lies in a convex region: by boxes where they can tell, and then primitive by primitive.

use glam::{DAffine3, DVec3, DVec4};
use hither_geom::clip::ClipVolume;
use hither_geom::{Bounds, Plane, Rect};
use hither_mesh::Mesh;
use hither_mesh::internal::cluster::{Clusters, Subtree, lanes_in};
use hither_scene::{Census, Observer, Occurrence, Scene, SceneError};

use super::ray::CLEARANCE;
use super::targets::for_each_target;
use crate::section::Cuts;
use crate::{Draw, Shot};

/// How much of an occurrence's geometry must be in a region, whose surface counts as in it.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Containment {
    /// Some point of a face, segment or point. A region wholly inside a solid touches none.
    Touching,
    /// All of it.
    Enclosed,
}

/// The points `p` with `side · (p - origin, 1) >= 0` for every side.
#[derive(Clone, Debug)]
pub(super) struct Region<'a> {
    origin: DVec3,
    sides: Vec<DVec4>,
    /// Who looks into it.
    observer: Observer<'a>,
}

impl<'a> Region<'a> {
    /// A side at infinity cuts nothing.
    pub(super) fn of_box(bounds: &Bounds) -> Self {
        let sides = ClipVolume::new(bounds.min, bounds.max).planes().into();
        Self { origin: DVec3::ZERO, sides, observer: Observer::NOBODY }
    }

    pub(super) fn within(planes: &[Plane]) -> Self {
        let sides = planes.iter().map(|plane| (-plane.normal()).extend(plane.offset()));
        Self { origin: DVec3::ZERO, sides: sides.collect(), observer: Observer::NOBODY }
    }

    /// What a shot sees in an area of the picture. `None` if that is outside its viewport.
    pub(super) fn behind(shot @ Shot { projector, .. }: &'a Shot, area: &Rect) -> Option<Self> {
        let viewport = projector.viewport().rect();
        let min = area.min.min(area.max).max(viewport.min);
        let max = area.min.max(area.max).min(viewport.max);
        let [near, far] = [projector.near(), projector.far()].map(|it| projector.nearness(it));
        let volume = ClipVolume::new(min.extend(far), max.extend(near));
        let sides = volume.planes().map(|plane| projector.plane_about_eye(plane));
        let (origin, observer) = (projector.volume().world_from_eye.translation, shot.observer());
        min.cmple(max).all().then(|| Self { origin, sides: sides.into(), observer })
    }

    /// The same region in a mesh's frame.
    fn seen_from(&self, world_from_local: &DAffine3) -> Self {
        let offset = (world_from_local.translation - self.origin).extend(1.0);
        let turn = world_from_local.matrix3.transpose();
        let sides = self.sides.iter().map(|side| (turn * side.truncate()).extend(side.dot(offset)));
        Self { origin: DVec3::ZERO, sides: sides.collect(), ..*self }
    }

    /// False only if the box is clear of the region.
    fn may_meet(&self, bounds: &Bounds) -> bool {
        let (min, max) = (bounds.min - self.origin, bounds.max - self.origin);
        let margin = bounds.max.max(-bounds.min).element_sum() * CLEARANCE;
        let grown = Bounds { min: min - margin, max: max + margin };
        // A box that has overflowed gives NaN, and stays in doubt.
        !bounds.is_empty() && !self.sides.iter().any(|side| grown.reach(side.truncate()) < -side.w)
    }

    fn holds(&self, draw: &Draw, containment: Containment) -> bool {
        let (local, mesh) = (self.seen_from(&draw.eye_from_local), draw.mesh);
        match containment {
            Containment::Touching => local.touches(mesh),
            Containment::Enclosed => {
                local.sides.iter().all(|side| mesh.reach_beyond(-side.truncate(), side.w).is_none())
            }
        }
    }

    fn touches(&self, mesh: &Mesh) -> bool {
        let position = |vertex: u32| mesh.positions()[vertex as usize].as_dvec3();
        let mut loose = mesh.find_loose(|bounds| self.may_meet(bounds));
        loose.any(|(_, ends)| self.meets(&ends.map(position)))
            || mesh.clusters().root().is_some_and(|root| self.touches_under(mesh.clusters(), root))
    }

    fn touches_under(&self, tree: &Clusters, subtree: Subtree) -> bool {
        lanes_in(tree.occupied(subtree)).any(|lane| match tree.branch(subtree) {
            Some(branch) => {
                self.may_meet(&branch.bounds(lane))
                    && self.touches_under(tree, subtree.child(lane as u32))
            }
            None => {
                self.meets(&tree.clusters()[subtree.index as usize].triangle(lane).map(DVec3::from))
            }
        })
    }

    /// Whether clipping leaves anything of a triangle, segment or point, be it only one point.
    fn meets(&self, corners: &[DVec3]) -> bool {
        let height = |side: &DVec4, point: DVec3| side.dot((point - self.origin).extend(1.0));
        if self.sides.iter().any(|side| corners.iter().all(|&it| height(side, it) < 0.0)) {
            return false;
        }
        let (mut ring, mut kept) = (corners.to_vec(), Vec::new());
        for side in &self.sides {
            for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let (first, second) = (height(side, from), height(side, to));
                kept.extend((first >= 0.0).then_some(from));
                if first.min(second) < 0.0 && first.max(second) > 0.0 {
                    kept.push(from + (to - from) * (first / (first - second)));
                }
            }
            std::mem::swap(&mut ring, &mut kept);
            kept.clear();
        }
        !ring.is_empty()
    }
}

/// The occurrences that are in any of the regions, in the order of the graph.
pub(super) fn find(
    scene: &Scene,
    regions: &[Region],
    cuts: &mut Cuts,
    containment: Containment,
) -> Result<Vec<Occurrence>, SceneError> {
    let _span = tracing::debug_span!("find_in_region").entered();
    let mut found = Vec::new();
    for region in regions {
        let cuts =
            cuts.update_where(scene, region.observer, |visit| region.may_meet(&visit.bounds()))?;
        let distance = |bounds: &Bounds, _: &Census| region.may_meet(bounds).then_some(0.0);
        scene.search(region.observer, distance, |visit| {
            let (mut held, mut all) = (0, 0);
            for_each_target(visit, cuts, |target| {
                if !target.draw.mesh.bounds().is_empty() {
                    held += usize::from(region.holds(&target.draw, containment));
                    all += 1;
                }
            });
            if held > 0 && (containment == Containment::Touching || held == all) {
                found.push((visit.index(), visit.occurrence()));
            }
            f64::INFINITY
        })?;
    }
    found.sort_by_key(|&(index, _)| index);
    found.dedup_by_key(|&mut (index, _)| index);
    Ok(found.into_iter().map(|(_, occurrence)| occurrence).collect())
}
