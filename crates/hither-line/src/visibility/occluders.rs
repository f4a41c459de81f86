//! The draws of a frame as occluders, under a BVH of their screen-space boxes.

use glam::{BVec3, DAffine3, DVec2, DVec3};
use hither_geom::internal::{Bvh, cofactor};
use hither_geom::{Bounds, Projected, Projector};
use hither_mesh::internal::cluster::{Clusters, Lanes};
use hither_mesh::internal::contact_tolerance;
use hither_render::{Draw, EdgeOptions, Frame};
use hither_scene::EdgeKind;

use super::backface::BackfaceCuller;
use super::sight_plane::{HiddenInterval, Placement};

/// Boxes in the picture are grown by this many pixels, to cover what counts as touching.
const BOX_MARGIN: f64 = 0.5;

/// By how many radians a triangle must be steeper than a crease, for its side surely to be one.
const STEEPER: f64 = 0.1;

/// Every draw of a frame, as something that may hide a line.
pub(crate) struct Occluders<'a> {
    pub(super) projector: &'a Projector,
    /// One for each draw.
    pub(super) all: Vec<Occluder<'a>>,
    /// Over their boxes in pixels and inverse depth.
    tree: Bvh,
    /// A triangle is steep if its [cosine](HiddenInterval::cosine) is less than this.
    steep: f64,
}

impl<'a> Occluders<'a> {
    pub(crate) fn new(frame: &Frame<'a>, edges: &EdgeOptions) -> Self {
        let (draws, projector) = (frame.draws, frame.projector);
        let draws_creases = edges.kinds.contains(&EdgeKind::Crease);
        let bounds = |(draw, &is_duplicate)| {
            if is_duplicate { Bounds::EMPTY } else { in_picture(draw, projector) }
        };
        Self {
            projector,
            all: draws.iter().map(|draw| Occluder::new(draw, projector)).collect(),
            tree: Bvh::new(&Vec::from_iter(draws.iter().zip(draws.duplicates()).map(bounds))),
            steep: if draws_creases { libm::cos(edges.crease + STEEPER) } else { 0.0 },
        }
    }

    /// The draws whose boxes are in front of a line, within an interval of it.
    #[inline]
    pub(super) fn in_front_of(
        &self,
        [start, end]: [Projected; 2],
        [from, to]: [f64; 2],
    ) -> impl Iterator<Item = usize> {
        let on_screen = |it: Projected| it.position.extend(self.projector.nearness(it.depth));
        let (start, end) = (on_screen(start), on_screen(end));
        let (a, b) = (start.lerp(end, from), start.lerp(end, to));
        let around = Bounds { min: a.min(b), max: a.max(b).with_z(f64::INFINITY) };
        let across = (end - start).truncate().perp();
        self.tree.search(move |bounds| {
            let (middle, size) = ((bounds.center() - a).truncate(), bounds.size().truncate());
            around.meets(bounds) && 2.0 * middle.dot(across).abs() <= size.dot(across.abs())
        })
    }

    /// Whether a triangle with an edge exactly in front of a line is too little to hide it. If the
    /// triangle is steep, that edge is a crease and is drawn in the line's place, so the line is
    /// hidden. If not, the line may be the silhouette of a smooth surface, and is hidden only where
    /// another triangle covers its other side.
    #[inline]
    pub(super) fn only_grazes(&self, hidden: &HiddenInterval) -> bool {
        hidden.left != hidden.right && hidden.cosine >= self.steep
    }
}

/// One draw.
pub(super) struct Occluder<'a> {
    pub clusters: &'a Clusters,
    pub placement: Placement<'a>,
    /// `None` if both sides of its faces hide.
    pub backfaces: Option<BackfaceCuller>,
    /// The greatest absolute value of each of its mesh's coordinates.
    pub reach: DVec3,
    /// Its mesh's box in the eye's axes and units, but about its own origin.
    pub extent: Bounds,
    /// The contact tolerance between its own lines and faces.
    pub tolerance: f64,
}

impl<'a> Occluder<'a> {
    fn new(draw: &'a Draw<'a>, projector: &Projector) -> Self {
        let (bounds, linear) = (draw.mesh.bounds(), draw.eye_from_local.matrix3);
        let placement = Placement {
            eye_from_local: &draw.eye_from_local,
            normal_map: cofactor(&linear) * 1.0_f64.copysign(linear.determinant()),
            faces: draw.look.faces(),
        };
        let reach = bounds.min.abs().max(bounds.max.abs());
        let extent = bounds.transformed(&DAffine3::from_mat3(linear));
        Self {
            clusters: draw.mesh.clusters(),
            backfaces: BackfaceCuller::new(&placement, projector.viewer(), reach),
            placement,
            reach,
            extent,
            tolerance: contact_tolerance(&extent, &extent),
        }
    }

    /// The corners of the triangle in one lane of a cluster, in the mesh's frame.
    #[inline]
    pub(super) fn corners(&self, cluster: u32, lane: usize) -> [DVec3; 3] {
        let [a, b, c] = &self.clusters.clusters()[cluster as usize].corners;
        let corner = |[x, y, z]: &[Lanes<f32>; 3]| {
            DVec3::new(x[lane].into(), y[lane].into(), z[lane].into())
        };
        [corner(a), corner(b), corner(c)]
    }
}

/// The box in pixels and inverse depth round a draw. It is empty if the draw hides nothing.
fn in_picture(draw: &Draw, projector: &Projector) -> Bounds {
    if draw.mesh.triangles().is_empty() || draw.look.opacity() < 1.0 {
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
