//! Assembling and validating a mesh.

use glam::{Vec2, Vec3, Vec4};
use hither_geom::InvalidValue;

use crate::tables::{MOST_TRIANGLES, Tables};
use crate::triangulate::Triangulator;
use crate::validate::{all_finite, in_range, per_vertex};
use crate::{Influences, Mesh, MeshError, MorphTarget, UvSet};

/// Collects the parts of a [`Mesh`]. Nothing is refused until [`MeshBuilder::build`].
///
/// ```
/// # use {glam::Vec3, hither_mesh::MeshBuilder};
/// let mut square = MeshBuilder::new(vec![Vec3::ZERO, Vec3::X, Vec3::X + Vec3::Y, Vec3::Y]);
/// square.face(&[0, 1, 2, 3]);
/// let square = square.build()?;
/// assert_eq!((square.faces().len(), square.triangles().len()), (1, 2));
/// # Ok::<(), hither_mesh::MeshError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MeshBuilder {
    tables: Tables,
    triangulator: Triangulator,
    /// The first fault in a face, which triangulating would hide.
    fault: Option<InvalidValue>,
}

impl MeshBuilder {
    /// Starts a mesh with the given vertices.
    pub fn new(positions: Vec<Vec3>) -> Self {
        Self::with_tables(Tables { positions, ..Tables::default() })
    }

    /// Starts from whole tables. Their `face_starts` and `crease` are taken on trust.
    pub(crate) fn with_tables(tables: Tables) -> Self {
        Self { tables, ..Self::default() }
    }

    /// Adds a vertex and returns its index.
    pub(crate) fn vertex(&mut self, position: Vec3) -> u32 {
        self.tables.positions.push(position);
        (self.tables.positions.len() - 1) as u32
    }

    /// Gives each vertex a normal. Lengths should be about one; a zero normal faces the viewer.
    pub fn normals(&mut self, normals: Vec<Vec3>) -> &mut Self {
        self.tables.normals = Some(normals);
        self
    }

    /// Gives each vertex texture coordinates, with (0, 0) at a texture's top left.
    pub fn uvs(&mut self, set: UvSet, uvs: Vec<Vec2>) -> &mut Self {
        self.tables.uvs[set as usize] = Some(uvs);
        self
    }

    /// Gives each vertex a colour: linear red, green and blue, and alpha.
    pub fn colors(&mut self, colors: Vec<Vec4>) -> &mut Self {
        self.tables.colors = Some(colors);
        self
    }

    /// Lets up to four bones pull each vertex. Each further call adds four more.
    pub fn influences(&mut self, influences: Vec<Influences>) -> &mut Self {
        self.tables.rig.influences.push(influences);
        self
    }

    /// Adds a morph target.
    pub fn morph(&mut self, target: MorphTarget) -> &mut Self {
        self.tables.rig.morphs.push(target);
        self
    }

    /// Adds triangles, counter-clockwise from the front, each a face of its own.
    pub fn triangles(&mut self, triangles: Vec<[u32; 3]>) -> &mut Self {
        let first = self.tables.triangles.len();
        if let Some(starts) = &mut self.tables.face_starts {
            starts.extend((first..first + triangles.len()).map(|start| start as u32));
        }
        if first == 0 {
            self.tables.triangles = triangles;
        } else {
            self.tables.triangles.extend(triangles);
        }
        self
    }

    /// Adds a polygon, convex or not, counter-clockwise from the front. With n corners it becomes
    /// n - 2 triangles, whose diagonals no drawing shows.
    pub fn face(&mut self, corners: &[u32]) -> &mut Self {
        self.face_with_holes(corners, &[])
    }

    /// Adds a polygon with holes, which may wind either way but must not cross it or each other.
    pub fn face_with_holes(&mut self, outline: &[u32], holes: &[&[u32]]) -> &mut Self {
        for ring in std::iter::once(&outline).chain(holes) {
            if let Err(fault) = self.check_ring(ring) {
                self.fault.get_or_insert(fault);
                return self;
            }
        }
        let first = self.tables.triangles.len();
        let Tables { positions, triangles, .. } = &mut self.tables;
        self.triangulator.triangulate(positions, outline, holes, triangles);
        self.close_face(first)
    }

    /// Adds one face that is already cut into triangles.
    pub fn triangulated_face(&mut self, triangles: &[[u32; 3]]) -> &mut Self {
        let first = self.tables.triangles.len();
        self.tables.triangles.extend_from_slice(triangles);
        self.close_face(first)
    }

    /// Adds line segments.
    pub fn segments(&mut self, segments: impl IntoIterator<Item = [u32; 2]>) -> &mut Self {
        self.tables.segments.extend(segments);
        self
    }

    /// Adds vertices to draw as points.
    pub fn points(&mut self, points: impl IntoIterator<Item = u32>) -> &mut Self {
        self.tables.points.extend(points);
        self
    }

    /// Marks edges of faces, so that a line drawing shows them at any angle.
    pub fn mark_edges(&mut self, edges: impl IntoIterator<Item = [u32; 2]>) -> &mut Self {
        self.tables.marked_edges.extend(edges);
        self
    }

    /// Checks everything and returns the mesh, leaving the builder empty.
    ///
    /// Fails, naming the table, if a number is not finite, an index is out of range, a table has
    /// not one entry for each vertex, or a face has fewer than three corners.
    pub fn build(&mut self) -> Result<Mesh, MeshError> {
        let Self { tables, fault, .. } = std::mem::take(self);
        let vertices = tables.positions.len();
        all_finite("vertices", &tables.positions, |position| position.is_finite())?;
        fault.map_or(Ok(()), Err)?;
        per_vertex("normals", tables.normals.as_deref(), vertices, |normal| normal.is_finite())?;
        per_vertex("colors", tables.colors.as_deref(), vertices, |color| color.is_finite())?;
        for uvs in &tables.uvs {
            per_vertex("uvs", uvs.as_deref(), vertices, |uv| uv.is_finite())?;
        }
        tables.rig.validate(vertices)?;
        in_range("faces", tables.triangles.as_flattened(), vertices)?;
        in_range("segments", tables.segments.as_flattened(), vertices)?;
        in_range("points", &tables.points, vertices)?;
        in_range("marked_edges", tables.marked_edges.as_flattened(), vertices)?;
        let (needed, limit) = (tables.triangles.len() as u64, MOST_TRIANGLES);
        if needed > limit {
            return Err(MeshError::TooManyTriangles { needed, limit });
        }
        Ok(Mesh::new(tables))
    }

    fn check_ring(&self, ring: &[u32]) -> Result<(), InvalidValue> {
        let problem = format_args!("must each have at least 3 corners, but one is {ring:?}");
        InvalidValue::require(ring.len() >= 3, "faces", problem)?;
        in_range("faces", ring, self.tables.positions.len())
    }

    /// Records that the triangles from `first` on are one face.
    fn close_face(&mut self, first: usize) -> &mut Self {
        let added = self.tables.triangles.len() - first;
        let starts = &mut self.tables.face_starts;
        if added > 1 || (added == 1 && starts.is_some()) {
            starts.get_or_insert_with(|| (0..first as u32).collect()).push(first as u32);
        }
        self
    }
}
