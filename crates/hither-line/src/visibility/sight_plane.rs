//! The sight plane of a line, and the interval of the line that a triangle hides.
//!
//! Every point of that plane is a weighted sum of the line's two ends and the viewer. The three
//! weights, and the distance from the plane, are each linear in position. So one test serves
//! perspective and parallel views, and needs no special case for what is behind the eye.

use glam::{DAffine3, DMat3, DVec3, DVec4};
use hither_geom::{Projected, Projector};
use hither_mesh::internal::chord;
use hither_render::internal::{is_culled, towards_viewer};
use hither_scene::Faces;

/// A linear function of position: its gradient, then its value at the origin.
pub(super) type LinearForm = DVec4;

fn value(form: LinearForm, point: DVec3) -> f64 {
    form.truncate().dot(point) + form.w
}

/// A mesh's transform, and which sides of its faces are drawn and so can hide a line.
pub(super) struct Placement<'a> {
    pub eye_from_local: &'a DAffine3,
    /// Carries the normals of its triangles to those of their fronts, also under a mirror.
    pub normal_map: DMat3,
    pub faces: Faces,
}

impl Placement<'_> {
    #[inline]
    pub(super) fn in_eye(&self, [a, b, c]: [DVec3; 3]) -> [DVec3; 3] {
        let map = self.eye_from_local;
        [map.transform_point3(a), map.transform_point3(b), map.transform_point3(c)]
    }
}

/// A line's sight plane, in eye space.
pub(super) struct SightPlane {
    pub ends: [DVec3; 2],
    /// The depth of each end in perspective, and otherwise one.
    pub divisors: [f64; 2],
    viewer: DVec4,
    pub coordinates: SightCoordinates,
}

/// Coordinates relative to a sight plane, each as a function of position.
#[derive(Clone, Copy)]
pub(super) struct SightCoordinates {
    /// The distance from the sight plane.
    pub distance: LinearForm,
    /// The weight of each end. A point lands `second / (first + second)` of the way along the
    /// line's picture.
    pub weights: [LinearForm; 2],
    /// At least the distance towards the viewer from the line.
    ahead: LinearForm,
    /// The distance beyond the near plane.
    beyond: LinearForm,
}

/// The planes that enclose the part of a sight plane that is still to be searched.
pub(super) struct CullPlanes {
    /// It must be within `thickness` of zero.
    pub distance: LinearForm,
    pub thickness: f64,
    /// Each must be zero or more.
    pub sides: [LinearForm; 3],
}

impl SightPlane {
    /// `None` if the line is seen end on.
    pub(super) fn new(ends: [Projected; 2], projector: &Projector) -> Option<Self> {
        let divisor = |end: Projected| if projector.is_perspective() { end.depth } else { 1.0 };
        let (divisors, viewer) = ([divisor(ends[0]), divisor(ends[1])], projector.viewer());
        let ends = [projector.unproject_to_eye(ends[0]), projector.unproject_to_eye(ends[1])];
        let sights = [towards_viewer(viewer, ends[0]), towards_viewer(viewer, ends[1])];
        let way = ends[1] - ends[0];
        let normal = way.cross(sights[0]).try_normalize()?;
        let through = |point: DVec3, gradient: DVec3| gradient.extend(-gradient.dot(point));
        let area = way.cross(sights[0]).dot(normal);
        let coordinates = SightCoordinates {
            distance: through(ends[0], normal),
            weights: [
                through(ends[1], normal.cross(sights[1]) * (divisors[0] / area)),
                through(ends[0], sights[0].cross(normal) * (divisors[1] / area)),
            ],
            ahead: through(
                ends[0],
                normal.cross(way) * (sights[0].length().max(sights[1].length()) / area),
            ),
            beyond: DVec3::NEG_Z.extend(-projector.near()),
        };
        Some(Self { ends, divisors, viewer, coordinates })
    }

    /// The sight plane in a mesh's own frame. What is within `tolerance` of the line only touches it.
    #[inline]
    pub(super) fn within<'a>(
        &'a self,
        placement: &'a Placement,
        tolerance: f64,
    ) -> LocalSightPlane<'a> {
        let DAffine3 { matrix3, translation } = *placement.eye_from_local;
        let pulled = |form: LinearForm| {
            matrix3.transpose_mul_vec3(form.truncate()).extend(value(form, translation))
        };
        let SightCoordinates { distance, weights, ahead, beyond } = self.coordinates;
        let (distance, ahead, beyond) = (pulled(distance), pulled(ahead), pulled(beyond));
        let coordinates = SightCoordinates {
            distance,
            weights: [pulled(weights[0]), pulled(weights[1])],
            ahead,
            beyond,
        };
        LocalSightPlane { sight_plane: self, placement, coordinates, tolerance }
    }

    /// The point of the line that is `share` of the way along its picture.
    fn point(&self, share: f64) -> DVec3 {
        let [first, second] = self.divisors;
        self.ends[0].lerp(self.ends[1], share * first / (share * first + (1.0 - share) * second))
    }
}

/// An interval of a line that a triangle is in front of.
#[derive(Clone, Copy, Debug)]
pub(super) struct HiddenInterval {
    /// As shares of the way along the line's picture.
    pub span: [f64; 2],
    /// Whether the triangle reaches to that side of the line. If only to one, it grazes the line.
    pub left: bool,
    pub right: bool,
    /// The cosine of the angle between the triangle and the sight plane.
    pub cosine: f64,
}

/// A sight plane in the frame of one mesh.
pub(super) struct LocalSightPlane<'a> {
    sight_plane: &'a SightPlane,
    placement: &'a Placement<'a>,
    coordinates: SightCoordinates,
    tolerance: f64,
}

impl LocalSightPlane<'_> {
    /// The planes round the part of it that is in front of an interval of the line.
    pub(super) fn cull_planes(&self, [from, to]: [f64; 2]) -> CullPlanes {
        let SightCoordinates { distance, weights: [first, second], ahead, .. } = self.coordinates;
        let past = |share: f64| second * (1.0 - share) - first * share;
        let clear = ahead - DVec4::W * self.tolerance;
        CullPlanes { distance, thickness: self.tolerance, sides: [past(from), -past(to), clear] }
    }

    /// The interval of the line that a triangle hides. One that is edge on hides nothing.
    pub(super) fn hidden_by(&self, corners @ [a, b, c]: [DVec3; 3]) -> Option<HiddenInterval> {
        let SightCoordinates { distance, weights, ahead, beyond } = self.coordinates;
        let snapped = |height: f64| if height.abs() <= self.tolerance { 0.0 } else { height };
        let heights =
            [snapped(value(distance, a)), snapped(value(distance, b)), snapped(value(distance, c))];
        let ends = chord(corners, heights)?;
        let [first, second] = weights;
        let at = |end| {
            DVec4::new(value(first, end), value(second, end), value(ahead, end), value(beyond, end))
        };
        let [start, end] = cut([at(ends[0]), at(ends[1])])?;
        if start.z.max(end.z) <= self.tolerance {
            return None;
        }
        let share = |end: DVec4| (end.y / (end.x + end.y)).clamp(0.0, 1.0);
        let shares = [share(start), share(end)];

        // Seen at a slant, a face that the line lies on can be far from it along the line of sight.
        // So it is the distance from the face's plane that says whether they only touch.
        let front = (self.placement.normal_map * (b - a).cross(c - a)).try_normalize()?;
        let (anchor, viewer) =
            (self.placement.eye_from_local.transform_point3(a), self.sight_plane.viewer);
        let facing = front.dot(towards_viewer(viewer, anchor)).signum();
        let is_drawn = !is_culled(self.placement.faces, facing > 0.0);
        let is_behind = |&share: &f64| {
            (anchor - self.sight_plane.point(share)).dot(front) * facing > self.tolerance
        };
        (is_drawn && shares.iter().any(is_behind)).then(|| HiddenInterval {
            span: [shares[0].min(shares[1]), shares[0].max(shares[1])],
            left: heights.iter().any(|&height| height > 0.0),
            right: heights.iter().any(|&height| height < 0.0),
            cosine: front.dot(self.sight_plane.coordinates.distance.truncate()).abs(),
        })
    }
}

/// The part of a segment on which all four coordinates are zero or more, by Liang-Barsky clipping.
#[inline]
fn cut([a, b]: [DVec4; 2]) -> Option<[DVec4; 2]> {
    let (enters, leaves) = (a.cmplt(DVec4::ZERO), b.cmplt(DVec4::ZERO));
    if (enters & leaves).any() {
        return None;
    }
    let shares = a / (a - b);
    let from = DVec4::select(enters, shares, DVec4::ZERO).max_element();
    let to = DVec4::select(leaves, shares, DVec4::ONE).min_element();
    (from < to).then(|| [a.lerp(b, from), a.lerp(b, to)])
}
