//! Occlusion culling of whole subtrees, against the few largest opaque faces in view.
//!
//! A z-buffer finds out for itself what is hidden, but only after each mesh has been listed and
//! transformed. The space behind a convex occluder is a frustum, so a box is tested against it just
//! as against the view. A box must be behind one occluder: they are not fused.

use std::cell::Cell;

use glam::{DAffine3, DVec2, DVec3, DVec4, Vec3, Vec4Swizzles};
use hither_geom::clip::Planes;
use hither_geom::{Bounds, Projector};
use hither_scene::{Faces, Piece, Scene, SceneError, Visit};
use smallvec::SmallVec;

use super::frustum::Frustum;
use crate::Shot;
use crate::facing::is_culled;
use crate::shading::alpha::is_surely_opaque;

/// Each is one more test for the boxes that are near it in the picture.
const MOST_OCCLUDERS: usize = 8;

/// A scene of fewer occurrences is listed in less time than it takes to look for occluders. The
/// search visits this many, or a sixteenth of a larger scene.
const SEARCH: u64 = 2048;

/// A mesh of more triangles seldom has one that is large enough.
const MOST_TRIANGLES: usize = 256;

/// The share of the allowed error that a fourth corner may use up by lying off the plane.
const WARP: f64 = 0.25;

/// An occluder's size is the number of points that it covers in a grid of this many a side.
const GRID: u32 = 6;
const LEAST_SIZE: u32 = 4;

/// A backend may misplace an occluder by this fraction of the numbers that go to place it, and by a
/// pixel.
const ROUNDING: f64 = 1e-5;

/// A backend may leave out a mesh with larger numbers than this, and then it hides nothing.
const LARGEST: f64 = 1e15;

/// The largest opaque faces in one view, from the largest.
#[derive(Default)]
pub(super) struct Occluders(SmallVec<[Occluder; MOST_OCCLUDERS + 1]>);

struct Occluder {
    /// The space that it hides.
    behind: Frustum,
    size: u32,
}

/// For each occluder, the planes of its frustum that a box crosses. `None` if the box is outside it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct OccluderMasks([Option<Planes>; MOST_OCCLUDERS]);

impl OccluderMasks {
    /// Whether no occluder hides any of the box.
    #[inline]
    pub(super) fn is_none(&self) -> bool {
        self.0.iter().fold(true, |none, planes| none & planes.is_none())
    }
}

impl Occluders {
    pub(super) fn find(scene: &Scene, shot: &Shot, view: &Frustum) -> Result<Self, SceneError> {
        let (census, projector) = (scene.census_as(shot.observer())?, &shot.projector);
        let mut occluders = Self::default();
        // The edges of a hidden mesh could be wide enough to show round an occluder.
        if census.occurrences < SEARCH || census.edged > 0 {
            return Ok(occluders);
        }
        let _span = tracing::debug_span!("find_occluders").entered();
        let left = Cell::new(SEARCH.max(census.occurrences / 16));
        scene.walk_among(
            shot.observer(),
            |_| left.get() > 0,
            (),
            |visit, ()| {
                left.set(left.get().saturating_sub(1));
                let bounds = visit.bounds();
                if visit.is_wholly_hidden() || !looks_large(&bounds, projector) {
                    return None;
                }
                view.narrow(&bounds, Planes::ALL)?;
                let eye_from_local = projector.eye_from(&visit.world_transform());
                for piece in visit.pieces().filter(can_occlude) {
                    occluders.consider(&piece, &eye_from_local, projector);
                }
                Some(())
            },
        )?;
        Ok(occluders)
    }

    /// The masks of a box that could be anywhere.
    pub(super) fn all_planes(&self) -> OccluderMasks {
        OccluderMasks(std::array::from_fn(|occluder| {
            (occluder < self.0.len()).then_some(Planes::ALL)
        }))
    }

    /// The masks of an occurrence, from its parent's. `None` if it is wholly hidden.
    #[inline]
    pub(super) fn narrow(
        &self,
        visit: &Visit,
        bounds: &Bounds,
        mut occluded: OccluderMasks,
    ) -> Option<OccluderMasks> {
        for (occluder, planes) in self.0.iter().zip(&mut occluded.0) {
            *planes = planes.and_then(|planes| occluder.behind.narrow(bounds, planes));
            // Lines and points are drawn wider than their boxes.
            if planes.is_some_and(Planes::is_empty) && visit.census().stroked == 0 {
                return None;
            }
        }
        Some(occluded)
    }

    fn consider(&mut self, piece: &Piece, eye_from_local: &DAffine3, projector: &Projector) {
        let (mesh, bounds) = (piece.mesh, piece.mesh.bounds());
        let reach = bounds.min.abs().max(bounds.max.abs());
        let terms =
            (eye_from_local.matrix3.abs() * reach + eye_from_local.translation.abs()).element_sum();
        if !(1.0 / LARGEST..LARGEST).contains(&terms) || reach.max_element() > LARGEST {
            return;
        }
        let projection = MeshProjection { projector, eye_from_local, error: terms * ROUNDING };
        let mut triangles = mesh.triangles().iter().map(|&it| mesh.corners(it)).peekable();
        while let Some(first) = triangles.next() {
            let whole = triangles.peek().and_then(|&second| projection.joined(first, second));
            let outline = whole.inspect(|_| _ = triangles.next());
            let [a, b, c] = first;
            let occluder = projection.occluder(outline.unwrap_or([a, b, c, c]), piece.look.faces());
            if let Some(occluder) = occluder {
                self.0.insert(self.0.partition_point(|it| it.size >= occluder.size), occluder);
                self.0.truncate(MOST_OCCLUDERS);
            }
        }
    }
}

/// Whether a box looks large enough to hold an occluder.
fn looks_large(bounds: &Bounds, projector: &Projector) -> bool {
    let volume = projector.volume();
    let distance = bounds.center().distance(volume.world_from_eye.translation);
    let seen = volume.window.size().min_element()
        * if projector.is_perspective() { distance } else { 1.0 };
    !bounds.is_empty() && bounds.size().length() * 2.0 >= seen
}

fn can_occlude(Piece { mesh, look, .. }: &Piece) -> bool {
    is_surely_opaque(mesh, look)
        && look.section().is_none()
        && mesh.triangles().len() <= MOST_TRIANGLES
}

/// Projects the faces of one mesh, to make occluders of them.
struct MeshProjection<'a> {
    projector: &'a Projector,
    eye_from_local: &'a DAffine3,
    /// How far a backend may have it from its true place, in eye space.
    error: f64,
}

impl MeshProjection<'_> {
    fn in_eye(&self, corner: Vec3) -> DVec3 {
        self.eye_from_local.transform_point3(corner.into())
    }

    /// The outline of two triangles that lie in one plane, on either side of an edge. Its first
    /// three corners are those of the first.
    fn joined(&self, first: [Vec3; 3], second: [Vec3; 3]) -> Option<[Vec3; 4]> {
        let turns = |[a, b, c]: [Vec3; 3]| [[a, b, c], [b, c, a], [c, a, b]];
        let outline = turns(first).into_iter().find_map(|[a, b, c]| {
            let [.., d] = turns(second).into_iter().find(|&[p, q, _]| [p, q] == [a, c])?;
            Some([a, b, c, d])
        })?;
        let [a, b, c, d] = outline.map(|corner| self.in_eye(corner));
        let normal = (b - a).cross(c - a).try_normalize()?;
        let is_flat = normal.dot(d - a).abs() <= WARP * self.error;
        (is_flat && normal.dot((c - a).cross(d - a)) > 0.0).then_some(outline)
    }

    /// `None` if the face is small, or its visible side is not drawn. A triangle repeats its last
    /// corner. Of an outline that is not convex, only the part inside every side counts.
    fn occluder(&self, outline: [Vec3; 4], faces: Faces) -> Option<Occluder> {
        let (projector, viewport) = (self.projector, self.projector.viewport().rect());
        let in_eye = outline.map(|corner| self.in_eye(corner));
        let in_screen = in_eye.map(|corner| *projector.screen_from_eye() * corner.extend(1.0));

        // Lines of the picture, which follow from homogeneous corners even behind the eye.
        let [p, q, r, s] = in_screen.map(|corner| corner.xyw());
        let volume = p.dot(q.cross(r));
        let last = if outline[2] == outline[3] { q.cross(r) } else { r.cross(s) };
        let sides = [p.cross(q), q.cross(r), last, s.cross(p)].map(|side| side * volume.signum());
        let covers = |point: DVec2| sides.iter().all(|side| side.dot(point.extend(1.0)) > 0.0);
        let points = (0..GRID * GRID).map(|at| DVec2::new((at % GRID).into(), (at / GRID).into()));
        let points = points.map(|at| viewport.min + viewport.size() * (at + 0.5) / f64::from(GRID));
        let size = points.filter(|&point| covers(point)).count() as u32;

        // The picture has y downwards, so a face that is seen counter-clockwise has a negative volume.
        let is_front = (volume < 0.0) != (self.eye_from_local.matrix3.determinant() < 0.0);
        if size < LEAST_SIZE || is_culled(faces, is_front) {
            return None;
        }

        let [a, b, c, _] = in_screen;
        let inverse_depth = (q.cross(r) * a.z + r.cross(p) * b.z + p.cross(q) * c.z) / volume;
        // What the near plane cuts off hides nothing.
        let cut = projector.nearness(projector.near() + self.error);
        let behind = DVec4::new(inverse_depth.x, inverse_depth.y, -1.0, inverse_depth.z);
        let uncut = DVec4::new(-inverse_depth.x, -inverse_depth.y, 0.0, cut - inverse_depth.z);
        let [a, b, c, d] = sides.map(|side| DVec4::new(side.x, side.y, 0.0, side.z));

        let half = viewport.size() * 0.5;
        let nearest = inverse_depth.dot(viewport.center().extend(1.0))
            + inverse_depth.truncate().abs().dot(half);
        let pixels = (viewport.size() / projector.volume().window.size()).max_element();
        let pixel_error = 1.0
            + self.error * pixels * if projector.is_perspective() { nearest.min(cut) } else { 1.0 };
        let planes = [a, b, c, d, behind, uncut]
            .map(|it| it.with_w(it.w - pixel_error * it.xy().abs().element_sum()));
        Some(Occluder { behind: Frustum::new(projector, &planes).shrunk(self.error), size })
    }
}
