//! A surface under construction: vertices with normals and texture coordinates, and their faces.

use glam::{DVec2, DVec3, Vec2, Vec3};
use hither_geom::InvalidValue;

use crate::key::PositionKey;
use crate::{Mesh, MeshBuilder, MeshError, UvSet};

/// The sine of the largest fold across a quad that is only rounding error.
const FLAT: f64 = 1e-7;

/// The largest gap between two unit normals or tangents that is not a hard edge: about a degree.
pub(super) const SMOOTH: f64 = 0.02;

/// A point of a surface.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub position: DVec3,
    /// Of unit length.
    pub normal: DVec3,
    pub uv: DVec2,
}

/// A vertex that has been added to a [`SurfaceBuilder`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub index: u32,
    pub position: DVec3,
}

impl Corner {
    /// Whether the two weld into one vertex once they are narrowed.
    fn meets(&self, other: &Self) -> bool {
        self.position.as_vec3() == other.position.as_vec3()
    }
}

/// Collects a surface in `f64`, and narrows it as it goes.
#[derive(Default)]
pub(super) struct SurfaceBuilder {
    builder: MeshBuilder,
    normals: Vec<Vec3>,
    uvs: Vec<Vec2>,
    borders: Vec<Border>,
}

/// An edge of a smooth piece of surface.
struct Border {
    /// Each end's position, the lesser first, so that both sides agree.
    place: [PositionKey; 2],
    /// In the order of `place`.
    vertices: [u32; 2],
}

impl SurfaceBuilder {
    pub(super) fn vertex(&mut self, Vertex { position, normal, uv }: Vertex) -> Corner {
        self.normals.push(normal.as_vec3());
        self.uvs.push(uv.as_vec2());
        Corner { index: self.builder.vertex(position.as_vec3()), position }
    }

    pub(super) fn row(&mut self, vertices: impl IntoIterator<Item = Vertex>) -> Vec<Corner> {
        vertices.into_iter().map(|vertex| self.vertex(vertex)).collect()
    }

    /// Adds triangles that lie in one plane as one face, leaving out those that have collapsed.
    pub(super) fn face(&mut self, triangles: impl IntoIterator<Item = [Corner; 3]>) {
        let triangles: Vec<_> = triangles.into_iter().filter_map(indices).collect();
        self.builder.triangulated_face(&triangles);
    }

    /// Adds a flat polygon, which may be concave, as one face.
    pub(super) fn polygon(&mut self, outline: &[Corner]) {
        self.builder.face(&outline.iter().map(|corner| corner.index).collect::<Vec<_>>());
    }

    /// Adds a triangle, unless it has collapsed.
    pub(super) fn triangle(&mut self, triangle: [Corner; 3]) {
        self.builder.triangulated_face(indices(triangle).as_slice());
    }

    /// Adds one face if the quad is flat. Otherwise it adds two, since a silhouette may run along
    /// the fold.
    pub(super) fn quad(&mut self, quad: [Corner; 4]) {
        let halves = halves(quad);
        let [left, right] = halves
            .map(|[a, b, c]| (b.position - a.position).cross(c.position - a.position))
            .map(DVec3::normalize_or_zero);
        match halves.map(indices) {
            [Some(first), Some(second)] if left.distance(right) <= FLAT => {
                self.builder.triangulated_face(&[first, second]);
            }
            _ => halves.into_iter().for_each(|half| self.triangle(half)),
        }
    }

    /// Joins two rows with quads. From the front, the rows run to the right.
    pub(super) fn strip(&mut self, below: &[Corner], above: &[Corner]) {
        quads(below, above).for_each(|quad| self.quad(quad));
    }

    /// Records a path where a smooth piece ends. Each of its edges is marked as a feature unless
    /// another piece carries on from it with the same normals, as at the seam of a sphere.
    pub(super) fn border(&mut self, path: &[Corner]) {
        let key = |end: &Corner| PositionKey::from(end.position.as_vec3());
        for edge in path.windows(2).filter(|ends| !ends[0].meets(&ends[1])) {
            let (from, to) = (&edge[0], &edge[1]);
            let ends = if key(from) <= key(to) { [from, to] } else { [to, from] };
            self.borders.push(Border { place: ends.map(key), vertices: ends.map(|end| end.index) });
        }
    }

    /// Records the [borders](Self::border) at both ends of a strip.
    pub(super) fn side_borders(&mut self, below: &[Corner], above: &[Corner]) {
        for end in [0, below.len() - 1] {
            self.border(&[below[end], above[end]]);
        }
    }

    pub(super) fn finish(mut self) -> Result<Mesh, MeshError> {
        self.borders.sort_by_key(|border| border.place);
        let agree = |a: &Border, b: &Border| {
            let normal = |border: &Border, end: usize| self.normals[border.vertices[end] as usize];
            (0..2).all(|end| f64::from(normal(a, end).distance(normal(b, end))) <= SMOOTH)
        };
        let edges = self.borders.chunk_by(|a, b| a.place == b.place);
        let features = edges.filter(|sides| !matches!(sides, [a, b] if agree(a, b)));
        self.builder.mark_edges(features.map(|sides| sides[0].vertices));
        let mesh = self.builder.normals(self.normals).uvs(UvSet::First, self.uvs).build()?;
        let problem = "is too thin, or too far from the origin, to have any area in an f32";
        InvalidValue::require(!mesh.triangles().is_empty(), "shape", problem)?;
        Ok(mesh)
    }
}

/// The quads between two rows, counter-clockwise if the rows run to the right.
pub(super) fn quads(below: &[Corner], above: &[Corner]) -> impl Iterator<Item = [Corner; 4]> {
    below.windows(2).zip(above.windows(2)).map(|(low, high)| [low[0], low[1], high[1], high[0]])
}

/// Cuts a quad along its first diagonal.
pub(super) fn halves<T: Copy>([a, b, c, d]: [T; 4]) -> [[T; 3]; 2] {
    [[a, b, c], [a, c, d]]
}

/// `None` if two corners meet, as they do at a pole.
fn indices([a, b, c]: [Corner; 3]) -> Option<[u32; 3]> {
    (!a.meets(&b) && !b.meets(&c) && !c.meets(&a)).then_some([a.index, b.index, c.index])
}
