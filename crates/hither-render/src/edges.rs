//! Which edges of a mesh's faces a drawing shows.

use glam::{DVec3, DVec4};
use hither_geom::{InvalidValue, Projector, cofactor};
use hither_mesh::{Edge, EdgeSide};

use crate::{Counts, Draw};

/// A crease must pass the crease angle by this much, in radians. The facets of a twelve-sided
/// prism meet at exactly 30 degrees, and rounding must not show some of them and not others.
const CREASE_MARGIN: f64 = 1e-4;

/// A face whose normal is within this cosine of square to the line of sight is edge on. It counts
/// as facing away, so that a flat side seen edge on is not full of silhouettes.
const EDGE_ON: f64 = 1e-7;

/// A reason to draw an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeKind {
    /// One of its faces is towards the viewer and the other away.
    Silhouette,
    /// Its faces meet at more than the crease angle, more than two meet, or the mesh marks it.
    Crease,
    /// It has one face only.
    Boundary,
    /// It is a side of a face. The diagonals within a face never are.
    All,
}

/// Which edges to draw. The default is silhouettes, boundaries, and creases over 30 degrees.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgeOptions {
    /// An edge of any of these kinds is drawn.
    pub kinds: Vec<EdgeKind>,
    /// The angle between normals above which an edge is a crease, in radians.
    pub crease: f64,
}

impl Default for EdgeOptions {
    fn default() -> Self {
        let kinds = vec![EdgeKind::Silhouette, EdgeKind::Crease, EdgeKind::Boundary];
        Self { kinds, crease: 30_f64.to_radians() }
    }
}

/// A face in eye space.
#[derive(Clone, Copy, Debug)]
struct Facing {
    /// A unit vector, or zero if the face has no area.
    normal: DVec3,
    /// The cosine between the normal and the way to the viewer.
    towards_viewer: f64,
}

/// Picks the edges of draws, reusing its memory.
#[derive(Debug)]
pub struct EdgeFinder<'a> {
    kinds: &'a [EdgeKind],
    crease_cosine: f64,
    viewer: DVec4,
    faces: Vec<Facing>,
    found: Vec<[u32; 2]>,
    counts: Counts,
}

impl<'a> EdgeFinder<'a> {
    /// Finds edges as `projector` sees them. The crease angle must be from 0 to 180 degrees.
    pub fn new(options: &'a EdgeOptions, projector: &Projector) -> Result<Self, InvalidValue> {
        let sound = (0.0..=std::f64::consts::PI).contains(&options.crease);
        InvalidValue::require(sound, "crease", "must be from 0 to 180 degrees")?;
        let (faces, found, counts) = Default::default();
        let crease_cosine = libm::cos(options.crease + CREASE_MARGIN);
        Ok(Self {
            kinds: &options.kinds,
            crease_cosine,
            viewer: projector.viewer(),
            faces,
            found,
            counts,
        })
    }

    /// What has become of the edges so far.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The edges to draw, hidden or not, as pairs of the mesh's vertices.
    pub fn find(&mut self, draw: &Draw) -> &[[u32; 2]] {
        self.face_the_viewer(draw);
        let edges = draw.mesh.topology().edges();
        let visited = edges.len() as u64;
        let mut found = std::mem::take(&mut self.found);
        found.clear();
        let wanted = edges.filter(|edge| self.kinds.iter().any(|&kind| self.is(edge, kind)));
        found.extend(wanted.map(|edge| edge.vertices));

        let drawn = found.len() as u64;
        self.counts += Counts { visited, culled: visited - drawn, clipped: 0, drawn };
        self.found = found;
        &self.found
    }

    fn face_the_viewer(&mut self, draw: &Draw) {
        let mesh = draw.mesh;
        let handedness = if draw.is_mirrored() { -1.0 } else { 1.0 };
        let normal_matrix = cofactor(&draw.eye_from_local.matrix3) * handedness;
        let corners = |&triangle: &[u32; 3]| mesh.corners(triangle).map(DVec3::from);
        self.faces.clear();
        self.faces.extend(mesh.faces().map(|run| {
            let triangles = &mesh.triangles()[run];
            let area: DVec3 =
                triangles.iter().map(corners).map(|[a, b, c]| (b - a).cross(c - a)).sum();
            let normal = (normal_matrix * area).normalize_or_zero();
            let point = draw.eye_from_local.transform_point3(corners(&triangles[0])[0]);
            let sight = (self.viewer.truncate() - point * self.viewer.w).normalize_or_zero();
            Facing { normal, towards_viewer: normal.dot(sight) }
        }));
    }

    fn is(&self, edge: &Edge, kind: EdgeKind) -> bool {
        match (kind, edge.sides) {
            (EdgeKind::All, _) | (EdgeKind::Boundary, [_]) | (EdgeKind::Crease, [_, _, _, ..]) => {
                true
            }
            (EdgeKind::Crease, _) if edge.marked => true,
            (EdgeKind::Crease, [a, b]) => {
                self.pair(a, b).is_some_and(|[a, b]| a.normal.dot(b.normal) < self.crease_cosine)
            }
            (EdgeKind::Silhouette, [a, b]) => self
                .pair(a, b)
                .is_some_and(|[a, b]| (a.towards_viewer > EDGE_ON) != (b.towards_viewer > EDGE_ON)),
            _ => false,
        }
    }

    /// The two faces at an edge, with the second turned over if it is wound against the first.
    /// `None` if either has no area.
    fn pair(&self, a: &EdgeSide, b: &EdgeSide) -> Option<[Facing; 2]> {
        let (first, mut second) = (self.faces[a.face as usize], self.faces[b.face as usize]);
        if a.forward == b.forward {
            second = Facing { normal: -second.normal, towards_viewer: -second.towards_viewer };
        }
        (first.normal != DVec3::ZERO && second.normal != DVec3::ZERO).then_some([first, second])
    }
}
