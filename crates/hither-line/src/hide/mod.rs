//! Which parts of a line something hides.
//!
//! What could hide a line lies in its *curtain*: the flat sheet between the line and the viewer.
//! Each triangle that crosses the curtain hides one stretch. Trees of boxes find those triangles,
//! first among the draws and then within each mesh, in the mesh's own frame. So nothing is done in a
//! frame for a triangle that is near no line.

mod curtain;
mod sieve;
mod spans;

use std::ops::ControlFlow;

use glam::{BVec3, DAffine3, DMat3, DVec2, DVec3};
use hither_geom::{Bounds, BoxTree, Projected, Projector, cofactor};
use hither_mesh::cluster::{Clusters, Subtree, lanes_in};
use hither_mesh::contact_tolerance;
use hither_render::{Counts, Draw, Frame};

use crate::lines::{Line, LineKind};
use curtain::{Curtain, Solid};
use sieve::Sieve;
pub(crate) use spans::{Spans, Visibility};

/// A point is tested as a level line this many pixels long, and is hidden if all of that is.
const POINT_LENGTH: f64 = 1e-3;

/// Boxes in the picture are grown by this many pixels, to cover what counts as touching.
const BOX_MARGIN: f64 = 0.5;

/// A draw as something that hides.
struct Occluder<'a> {
    clusters: &'a Clusters,
    solid: Solid<'a>,
    /// The greatest absolute value of each of its mesh's coordinates.
    reach: DVec3,
    /// Its mesh's box in the eye's axes and units, but about its own origin.
    extent: Bounds,
}

/// The faces of a frame.
pub(crate) struct Occluders<'a> {
    projector: &'a Projector,
    /// One for each draw.
    all: Vec<Occluder<'a>>,
    /// Over their boxes in pixels and nearness.
    tree: BoxTree,
}

/// What one thread keeps from line to line.
#[derive(Default)]
pub(crate) struct Search {
    pub spans: Spans,
    /// The cluster that finished off a recent line. The next is usually behind it too.
    last: Option<(usize, Subtree)>,
    pub counts: Counts,
}

impl<'a> Occluders<'a> {
    pub(crate) fn new(frame: &Frame<'a>) -> Self {
        let occluder = |draw: &'a Draw<'a>| {
            let (bounds, linear) = (draw.mesh.bounds(), draw.eye_from_local.matrix3);
            Occluder {
                clusters: draw.mesh.clusters(),
                solid: Solid {
                    eye_from_local: &draw.eye_from_local,
                    normal_map: normal_map(&linear),
                    faces: draw.style.faces(),
                },
                reach: bounds.min.abs().max(bounds.max.abs()),
                extent: bounds.transformed(&DAffine3::from_mat3(linear)),
            }
        };
        let tree = BoxTree::new(frame.draws.iter().map(|draw| in_picture(draw, frame.projector)));
        Self { projector: frame.projector, all: frame.draws.iter().map(occluder).collect(), tree }
    }

    /// Leaves in `search.spans` what is visible of `line`.
    pub(crate) fn test(&self, line: &Line, search: &mut Search) {
        let mut ends = line.ends.map(|end| Projected { position: end.position, depth: end.depth });
        if line.kind == LineKind::Point {
            ends[0].position.x -= POINT_LENGTH * 0.5;
            ends[1].position.x += POINT_LENGTH * 0.5;
        }
        let [a, b] = ends.map(|end| end.position.extend(self.projector.nearness(end.depth)));
        search.spans.reset(a.truncate().distance(b.truncate()));
        let Some(curtain) = Curtain::new(ends, self.projector) else { return };
        let owner = &self.all[line.draw as usize];

        if let Some((occluder, cluster)) = search.last {
            self.test_subtree(&curtain, owner, occluder, cluster, search);
        }
        let (around, across) = (
            Bounds { min: a.min(b), max: a.max(b).with_z(f64::INFINITY) },
            (b - a).truncate().perp(),
        );
        let mut in_front = self.tree.search(|bounds| {
            let (middle, size) = ((bounds.center() - a).truncate(), bounds.size().truncate());
            around.meets(bounds) && 2.0 * middle.dot(across).abs() <= size.dot(across.abs())
        });
        while !search.spans.is_empty()
            && let Some(occluder) = in_front.next()
        {
            if let Some(root) = self.all[occluder].clusters.root() {
                self.test_subtree(&curtain, owner, occluder, root, search);
            }
        }
    }

    fn test_subtree(
        &self,
        curtain: &Curtain,
        owner: &Occluder,
        index: usize,
        top: Subtree,
        search: &mut Search,
    ) {
        let occluder = &self.all[index];
        let tolerance = contact_tolerance(&owner.extent, &occluder.extent);
        let local = curtain.within(&occluder.solid, tolerance);
        let sieve = Sieve::new(&local.walls(search.spans.hull()), occluder.reach);
        _ = sieve.descend(occluder.clusters, top, &mut |at, candidates| {
            let cluster = &occluder.clusters.clusters()[at.index as usize];
            search.counts.visited += 1;
            search.counts.culled += u64::from(candidates == 0);
            search.counts.drawn += u64::from(candidates != 0);
            for lane in lanes_in(candidates) {
                let Some(hidden) = local.hidden_by(cluster.triangle(lane)) else { continue };
                search.spans.hide(hidden);
                if search.spans.is_empty() {
                    search.last = Some((index, at));
                    return ControlFlow::Break(());
                }
            }
            ControlFlow::Continue(())
        });
    }
}

/// Carries a triangle's normal to that of its front, also under a mirror.
fn normal_map(linear: &DMat3) -> DMat3 {
    cofactor(linear) * 1.0_f64.copysign(linear.determinant())
}

/// The box in pixels and nearness round a draw. It is empty if the draw hides nothing.
fn in_picture(draw: &Draw, projector: &Projector) -> Bounds {
    if draw.mesh.triangles().is_empty() || draw.style.opacity() < 1.0 {
        return Bounds::EMPTY;
    }
    let (Bounds { min, max }, page) = (draw.mesh.bounds(), projector.viewport().rect());
    let screen_from_local = *projector.screen_from_eye() * draw.eye_from_local;
    let corners =
        (0..8).map(|it| DVec3::select(BVec3::new(it & 1 > 0, it & 2 > 0, it & 4 > 0), min, max));
    let corners = corners.map(|corner| screen_from_local * corner.extend(1.0));
    let [near, far] = [projector.near(), projector.far()].map(|depth| projector.nearness(depth));
    let whole = Bounds { min: page.min.extend(far), max: page.max.extend(near) };
    let image: Bounds = corners.clone().map(|corner| corner.truncate() / corner.w).collect();
    let is_in_front = corners.into_iter().all(|corner| corner.w > 0.0) && image.size().is_finite();
    let Bounds { min, max } = if is_in_front { image } else { whole };
    let margin = DVec2::splat(BOX_MARGIN).extend(0.0);
    Bounds { min: min.max(whole.min) - margin, max: max.min(whole.max) + margin }
}
