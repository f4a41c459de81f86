//! Which parts of a line something hides.
//!
//! What could hide a line lies in its *curtain*: the flat sheet between the line and the viewer.
//! Each triangle that crosses the curtain hides one stretch. Trees of boxes find those triangles,
//! first among the draws and then within each mesh, in the mesh's own frame. So nothing is done in a
//! frame for a triangle that is near no line.
//!
//! A triangle may only graze the line, with one of its sides exactly in front. If it is steep, that
//! side is a crease and is drawn in the line's place, so the line is hidden. If not, the line may be
//! the very outline of a smooth surface, and it is hidden only if its other side is covered too.

mod curtain;
mod sieve;
mod spans;

use std::ops::ControlFlow;

use fearless_simd::Level;
use glam::{BVec3, DAffine3, DMat3, DVec2, DVec3};
use hither_geom::internal::{BoxTree, cofactor};
use hither_geom::{Bounds, Projected, Projector};
use hither_mesh::internal::cluster::{Clusters, Subtree, lanes_in};
use hither_mesh::internal::contact_tolerance;
use hither_render::{Counts, Draw, EdgeOptions, Frame};
use hither_scene::EdgeKind;

use crate::lines::{Line, LineKind};
use curtain::{Cover, Curtain, Solid};
use sieve::Sieve;
pub(crate) use spans::{Spans, Visibility};

/// A point is tested as a level line this many pixels long, and is hidden if all of that is.
const POINT_LENGTH: f64 = 1e-3;

/// Boxes in the picture are grown by this many pixels, to cover what counts as touching.
const BOX_MARGIN: f64 = 0.5;

/// By how many radians a triangle must be steeper than a crease, for its side surely to be one.
const STEEPER: f64 = 0.1;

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
    /// A triangle is steep if its [lean](Cover::lean) is less than this.
    steep: f64,
    /// The processor's best vector instructions.
    level: Level,
}

/// What one thread keeps from line to line.
#[derive(Default)]
pub(crate) struct Search {
    pub spans: Spans,
    /// The cluster that finished off a recent line. The next is usually behind it too.
    last: Option<(usize, Subtree)>,
    /// The triangles that graze the line and are not steep.
    grazes: Vec<Cover>,
    /// Whether any of them is another draw's.
    pub is_grazed: bool,
    pub counts: Counts,
}

impl Search {
    /// Starts on a line that is `length` pixels long.
    pub(crate) fn reset(&mut self, length: f64) {
        self.spans.reset(length);
        self.grazes.clear();
        self.is_grazed = false;
    }

    /// Hides what is grazed from both sides.
    fn close_seams(&mut self) {
        self.grazes.sort_unstable_by(|a, b| a.span[0].total_cmp(&b.span[0]));
        // How far along each side has been covered.
        let mut reached = [0.0_f64; 2];
        for &Cover { span: [from, to], left, .. } in &self.grazes {
            let side = usize::from(left);
            self.spans.hide([from, to.min(reached[1 - side])]);
            reached[side] = reached[side].max(to);
        }
    }
}

impl<'a> Occluders<'a> {
    pub(crate) fn new(frame: &Frame<'a>, edges: &EdgeOptions) -> Self {
        let draws_creases = edges.kinds.contains(&EdgeKind::Crease);
        let steep = if draws_creases { libm::cos(edges.crease + STEEPER) } else { 0.0 };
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
        Self {
            projector: frame.projector,
            all: frame.draws.iter().map(occluder).collect(),
            tree,
            steep,
            level: Level::new(),
        }
    }

    /// Leaves in `search.spans` what is visible of `line`.
    pub(crate) fn test(&self, line: &Line, search: &mut Search) {
        let mut ends = line.ends.map(|end| Projected { position: end.position, depth: end.depth });
        if line.kind == LineKind::Point {
            ends[0].position.x -= POINT_LENGTH * 0.5;
            ends[1].position.x += POINT_LENGTH * 0.5;
        }
        let [a, b] = ends.map(|end| end.position.extend(self.projector.nearness(end.depth)));
        search.reset(a.truncate().distance(b.truncate()));
        let Some(curtain) = Curtain::new(ends, self.projector) else { return };
        let owner = line.draw as usize;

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
        search.close_seams();
    }

    fn test_subtree(
        &self,
        curtain: &Curtain,
        owner: usize,
        index: usize,
        top: Subtree,
        search: &mut Search,
    ) {
        let occluder = &self.all[index];
        let tolerance = contact_tolerance(&self.all[owner].extent, &occluder.extent);
        let local = curtain.within(&occluder.solid, tolerance);
        let hull @ [from, to] = search.spans.hull();
        let sieve = Sieve::new(&local.walls(hull), occluder.reach);
        sieve.descend(self.level, occluder.clusters, top, &mut |at, candidates| {
            let cluster = &occluder.clusters.clusters()[at.index as usize];
            search.counts.visited += 1;
            search.counts.culled += u64::from(candidates == 0);
            search.counts.drawn += u64::from(candidates != 0);
            for lane in lanes_in(candidates) {
                // What the sieve lets through in doubt must change nothing.
                let is_of_use = |cover: &Cover| cover.span[0] < to && cover.span[1] > from;
                let Some(cover) = local.covered_by(cluster.triangle(lane)).filter(is_of_use) else {
                    continue;
                };
                if cover.left != cover.right && cover.lean >= self.steep {
                    search.grazes.push(cover);
                    search.is_grazed |= index != owner;
                    continue;
                }
                search.spans.hide(cover.span);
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
