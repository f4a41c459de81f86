//! Silhouettes and feature edges: creases, boundaries, marked edges and material borders.
//!
//! An edge is on the silhouette if one of its faces is front-facing and the other is not. Runs of
//! edges whose normal cone faces wholly one way are skipped.

use glam::{DAffine3, DMat3, DVec3, DVec4, Vec4};
use hither_geom::Projector;
use hither_geom::internal::cofactor;
use hither_geom::internal::{height_above, stretch_range};
use hither_mesh::internal::{Adjacency, AdjacentEdge, EdgeCone, FaceGeometry, WeldedMesh};
use hither_scene::EdgeKind;
use rayon::prelude::*;

use super::{EdgeOptions, FoundEdge, Object};
use crate::Draw;
use crate::facing::towards_viewer;

/// A crease must pass the crease angle by this much, in radians. The facets of a twelve-sided
/// prism meet at exactly 30 degrees, and rounding must not show some of them and not others.
const CREASE_MARGIN: f64 = 1e-4;

/// A face whose normal is within about this cosine of square to the line of sight is edge on. It
/// counts as facing away, so that a flat side seen edge on is not full of silhouettes.
const EDGE_ON: f32 = 1e-6;

/// A map keeps angles if the products of its axes are within this share of a uniform scale's.
const SIMILAR: f64 = 1e-5;

/// Cones in one task for a thread.
const CONES_PER_TASK: usize = 512;

/// More than any chord.
const NEVER_SHARP: f64 = 3.0;

/// Less than any chord.
const NEVER_SMOOTH: f32 = -1.0;

/// What an edge can be. One that is of several kinds counts as the first.
const KINDS: [EdgeKind; 6] = {
    use EdgeKind::{All, Boundary, Crease, Marked, Material, Silhouette};
    [Boundary, Silhouette, Crease, Marked, Material, All]
};

/// Decides which edges are drawn.
pub(super) struct EdgeClassifier {
    /// Whether each of [`KINDS`] is asked for.
    asked: [bool; KINDS.len()],
    /// What a crease exceeds, as a [chord](FaceGeometry::chords).
    crease: f32,
    viewer: DVec4,
}

impl EdgeClassifier {
    pub(super) fn new(options: &EdgeOptions, projector: &Projector) -> Self {
        let angle = options.crease + CREASE_MARGIN;
        let crease =
            if angle < std::f64::consts::PI { 2.0 * libm::sin(angle * 0.5) } else { NEVER_SHARP };
        let wants = |kind| options.kinds.contains(&kind);
        let asked =
            KINDS.map(|kind| wants(kind) || kind == EdgeKind::Marked && wants(EdgeKind::Crease));
        Self { asked, crease: crease as f32, viewer: projector.viewer() }
    }

    /// The edges to draw of an object, in runs, in the order of its welded mesh.
    pub(super) fn edges(&self, object: &Object, welded: &WeldedMesh) -> Vec<Vec<FoundEdge>> {
        let eye_from_local = &object.draws[0].eye_from_local;
        let deformed = object.draws.iter().any(|draw| draw.mesh.is_deformed()).then(|| {
            let meshes: Vec<_> = object.draws.iter().map(|draw| draw.mesh).collect();
            welded.deformed(&meshes)
        });
        let stretch = Some(&eye_from_local.matrix3).filter(|linear| !keeps_angles(linear));
        let pose = PosedObject {
            object,
            welded,
            geometry: deformed.as_ref().and_then(Option::as_ref).unwrap_or(welded.at_rest()),
            viewer: self.local_viewer(eye_from_local),
            normal_map: stretch.map(cofactor),
            smooth_limit: match stretch {
                _ if self.wants_all() => NEVER_SMOOTH,
                Some(linear) => smooth_limit_before(linear, self.crease),
                None => self.crease,
            },
        };
        let tasks = welded.cones().par_chunks(CONES_PER_TASK).enumerate().map(|(task, cones)| {
            let mut found = Vec::new();
            for (index, cone) in (task * CONES_PER_TASK..).zip(cones) {
                let is_smooth = deformed.is_none() && cone.sharpest <= pose.smooth_limit;
                if is_smooth && cone.faces_one_way(pose.viewer) {
                    continue;
                }
                let first = index * EdgeCone::EDGES;
                for (edge, number) in
                    welded.edges()[first..].iter().zip(first..first + EdgeCone::EDGES)
                {
                    let [near, far] = pose.heights(edge);
                    if (near > EDGE_ON) != (far > EDGE_ON)
                        || !is_smooth && pose.may_be_feature(number)
                    {
                        found.extend(self.found_edge(&pose, number));
                    }
                }
            }
            found
        });
        tasks.collect()
    }

    fn wants_all(&self) -> bool {
        KINDS.into_iter().zip(self.asked).any(|(kind, is_asked)| is_asked && kind == EdgeKind::All)
    }

    /// The edge of that number, if it is drawn.
    #[inline]
    fn found_edge(&self, pose: &PosedObject, number: usize) -> Option<FoundEdge> {
        let PosedObject { object: &Object { first, draws, .. }, welded, geometry, .. } = *pose;
        let edge @ &AdjacentEdge { ends: [from, to], sides, .. } = &welded.edges()[number];
        let parts = [welded.mesh_of(sides[0]), welded.mesh_of(sides[1])];
        let [near, far] = pose.heights(edge);
        let far = if edge.adjacency == Adjacency::Inconsistent { -far } else { far };
        let chord = match &pose.normal_map {
            Some(map) => geometry.stretched_chord(edge, map),
            None => geometry.chords()[number],
        };
        let state = EdgeState {
            is_silhouette: (near > EDGE_ON) != (far > EDGE_ON),
            is_sharp: chord > self.crease,
            changes_look: parts[0] != parts[1] && !look_alike(&draws[parts[0]], &draws[parts[1]]),
        };
        let kind = self.kind(edge, &state)?;
        let in_eye = |end: u32| {
            draws[0].eye_from_local.transform_point3(geometry.positions()[end as usize].into())
        };
        let ends = [in_eye(from), in_eye(to)];
        Some(FoundEdge { ends, draw: first + parts[0].min(parts[1]) as u32, kind })
    }

    /// The first kind that an edge is of, among those asked for.
    fn kind(&self, edge: &AdjacentEdge, state: &EdgeState) -> Option<EdgeKind> {
        let is_pair = matches!(edge.adjacency, Adjacency::Consistent | Adjacency::Inconsistent);
        let is_crease =
            edge.adjacency == Adjacency::NonManifold || state.is_sharp && !edge.diagonal;
        // In the order of the kinds.
        let holds = [
            edge.adjacency == Adjacency::Boundary,
            is_pair && state.is_silhouette,
            is_crease,
            edge.marked,
            state.changes_look,
            !edge.diagonal,
        ];
        (0..KINDS.len()).find(|&kind| holds[kind] && self.asked[kind]).map(|kind| KINDS[kind])
    }

    /// The viewer as a homogeneous point of the mesh's frame, at unit length. Cofactors stand in
    /// for the inverse, which a singular transform lacks.
    fn local_viewer(&self, DAffine3 { matrix3, translation }: &DAffine3) -> Vec4 {
        let sight = towards_viewer(self.viewer, *translation);
        let (direction, volume) = (cofactor(matrix3).transpose() * sight, matrix3.determinant());
        let viewer = direction.extend(volume * self.viewer.w) * 1.0_f64.copysign(volume);
        let length = if direction == DVec3::ZERO { viewer.w } else { direction.length() };
        (viewer / length).as_vec4()
    }
}

/// An object as it stands in this frame.
struct PosedObject<'a> {
    object: &'a Object<'a>,
    welded: &'a WeldedMesh,
    geometry: &'a FaceGeometry,
    /// A homogeneous point of its own frame.
    viewer: Vec4,
    /// `None` if its transform keeps angles.
    normal_map: Option<DMat3>,
    /// A plain edge whose chord is at most this, before any stretching, shows only on the silhouette.
    smooth_limit: f32,
}

impl PosedObject<'_> {
    /// The viewer's signed distance from the planes of an edge's two triangles.
    #[inline]
    fn heights(&self, &AdjacentEdge { sides: [first, second], .. }: &AdjacentEdge) -> [f32; 2] {
        let planes = self.geometry.planes();
        [first, second].map(|side| height_above(planes[side as usize], self.viewer))
    }

    /// Whether the edge of that number may show even where it is not on the silhouette.
    #[inline]
    fn may_be_feature(&self, number: usize) -> bool {
        self.geometry.chords()[number] > self.smooth_limit
            || !self.welded.is_plain(&self.welded.edges()[number])
    }
}

/// What the pose and the view make of an edge.
struct EdgeState {
    is_silhouette: bool,
    is_sharp: bool,
    changes_look: bool,
}

fn look_alike(a: &Draw, b: &Draw) -> bool {
    let (first, second) = (a.look.material(), b.look.material());
    a.base_color() == b.base_color() && (std::ptr::eq(first, second) || first == second)
}

fn keeps_angles(linear: &DMat3) -> bool {
    let products = linear.transpose() * *linear;
    let scale = products.x_axis.x;
    products.abs_diff_eq(DMat3::IDENTITY * scale, scale * SIMILAR)
}

/// A chord that `linear` cannot stretch past `crease`. The tangent of half an angle grows by at most
/// the ratio of the map's greatest stretch to its least.
fn smooth_limit_before(linear: &DMat3, crease: f32) -> f32 {
    let [least, most] = stretch_range(linear);
    let ratio = least / most;
    // A chord is twice the sine of half the angle, and that grows no faster than the tangent.
    if ratio > 0.0 { crease.min(2.0) * (ratio * (1.0 - SIMILAR)) as f32 } else { NEVER_SMOOTH }
}
