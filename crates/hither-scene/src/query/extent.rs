//! The support function of a scene: how far it reaches in a direction. Cameras are framed by it.

use glam::DVec3;
use hither_geom::{Bounds, Framable};

use super::sections::WorldSections;
use crate::billboard::RotationSweep;
use crate::{Layers, Observer, Scene, Visit};

const NOWHERE: [f64; 6] = [f64::NEG_INFINITY; 6];

impl Scene {
    /// What is on one of `layers`, as something to frame. `None` stands for all of them.
    pub fn subject<'a>(&'a self, layers: Option<&'a Layers>) -> impl Framable {
        self.subject_as(Observer::ANYBODY.selecting(layers))
    }

    /// What an observer sees, as something to frame.
    #[doc(hidden)]
    pub fn subject_as<'a>(&'a self, observer: Observer<'a>) -> impl Framable {
        Selected { scene: self, observer }
    }
}

impl Framable for Scene {
    /// Exact over visible vertices, and a bound on what sections leave of them. It holds every
    /// level of detail, and billboards whichever way they face. A scene over its limits has none.
    fn farthest(&self, directions: &[DVec3; 6]) -> [f64; 6] {
        self.subject(None).farthest(directions)
    }
}

struct Selected<'a> {
    scene: &'a Scene,
    observer: Observer<'a>,
}

impl Framable for Selected<'_> {
    fn farthest(&self, directions: &[DVec3; 6]) -> [f64; 6] {
        let mut reach = Reach { directions, best: NOWHERE, sections: WorldSections::default() };
        let walked =
            self.scene.walk_as(self.observer, None, |visit, swing: Option<RotationSweep>| {
                let (bounds, billboard) = (visit.bounds(), visit.node().billboard());
                if bounds.is_empty() || visit.is_wholly_hidden() {
                    return None;
                }
                match (swing, billboard) {
                    (None, _) if !reach.falls_short_of(&bounds) => None,
                    (None, None) => {
                        reach.include(visit);
                        Some(None)
                    }
                    // The box of the inner billboard holds all of its own turns.
                    (Some(outer), Some(_)) => {
                        reach.include_swung(bounds.corners(), outer);
                        None
                    }
                    _ => {
                        let world_from_local = visit.world_transform();
                        let swing = swing.or_else(|| Some(billboard?.swing(&world_from_local)))?;
                        let points = visit.pieces().flat_map(|piece| piece.mesh.used_positions());
                        let points = points.map(|it| world_from_local.transform_point3(it.into()));
                        reach.include_swung(points, swing);
                        Some(Some(swing))
                    }
                }
            });
        walked.map_or(NOWHERE, |()| reach.best)
    }
}

/// The farthest that anything so far lies along each direction.
struct Reach<'a> {
    directions: &'a [DVec3; 6],
    best: [f64; 6],
    sections: WorldSections,
}

impl Reach<'_> {
    fn falls_short_of(&self, bounds: &Bounds) -> bool {
        self.directions
            .iter()
            .zip(self.best)
            .any(|(&direction, best)| bounds.reach(direction) > best)
    }

    fn include(&mut self, visit: &Visit) {
        let world_from_local = visit.world_transform();
        self.sections.enter(visit);
        // A cap may reach beyond every vertex that is left, but not beyond its object's box.
        let object = || visit.pieces().fold(Bounds::EMPTY, |all, it| all.union(&it.mesh.bounds()));
        let mut bounds = None;
        for piece in visit.pieces() {
            let section = self.sections.of(&piece, &world_from_local);
            let left = section.and_then(|it| it.cut_box(bounds.get_or_insert_with(object)));
            for (best, direction) in self.best.iter_mut().zip(self.directions) {
                let local = world_from_local.matrix3.transpose() * *direction;
                let offset = direction.dot(world_from_local.translation);
                if let Some(reach) = piece.mesh.reach_beyond(local, *best - offset) {
                    let limit = left.as_ref().map_or(reach, |corners| {
                        corners.iter().map(|&it| local.dot(it)).fold(f64::NEG_INFINITY, f64::max)
                    });
                    *best = best.max(reach.min(limit) + offset);
                }
            }
        }
    }

    fn include_swung(&mut self, points: impl IntoIterator<Item = DVec3>, swing: RotationSweep) {
        for point in points {
            for (best, &direction) in self.best.iter_mut().zip(self.directions) {
                *best = best.max(swing.reach(point, direction));
            }
        }
    }
}
