//! Vertices, and the faces, segments and points that use them.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::{DVec3, Vec2, Vec3, Vec3A, Vec4};
use hither_geom::internal::BoxTree;
use hither_geom::{Bounds, InvalidValue};

use crate::bend::Envelope;
use crate::cluster::Clusters;
use crate::rig::Rig;
use crate::{Influences, MeshIdentity, MorphTarget, Topology};

/// One of a mesh's two sets of texture coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum UvSet {
    /// The set that shapes and most files have.
    #[default]
    First,
    /// The set that glTF calls `TEXCOORD_1`.
    Second,
}

/// A mesh's own data, as opposed to what is derived from it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tables {
    pub positions: Vec<Vec3>,
    pub normals: Option<Vec<Vec3>>,
    pub uvs: [Option<Vec<Vec2>>; 2],
    pub colors: Option<Vec<Vec4>>,
    pub triangles: Vec<[u32; 3]>,
    /// The first triangle of each face. `None` while every face is one triangle.
    pub face_starts: Option<Vec<u32>>,
    pub segments: Vec<[u32; 2]>,
    pub points: Vec<u32>,
    pub marked_edges: Vec<[u32; 2]>,
    /// The angle by which [`Mesh::shaded`] is to find the normals that are missing.
    pub crease: Option<f64>,
    pub rig: Rig,
}

/// What a bent mesh has in place of the positions and normals of its tables.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Vertices {
    pub positions: Vec<Vec3>,
    pub normals: Option<Vec<Vec3>>,
}

/// The tables, and what is derived from them that holds for every bent form too.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shared {
    tables: Tables,
    topology: OnceLock<Topology>,
    envelope: OnceLock<Envelope>,
}

impl From<Tables> for Shared {
    fn from(tables: Tables) -> Self {
        Self { tables, ..Self::default() }
    }
}

impl Tables {
    fn used_vertices(&self) -> [&[u32]; 3] {
        [self.triangles.as_flattened(), self.segments.as_flattened(), &self.points]
    }

    fn bounds(&self) -> Bounds {
        let mut is_used = vec![false; self.positions.len()];
        for vertices in self.used_vertices() {
            vertices.iter().for_each(|&vertex| is_used[vertex as usize] = true);
        }
        let (mut min, mut max) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY);
        for (&position, _) in self.positions.iter().zip(is_used).filter(|&(_, is_used)| is_used) {
            (min, max) = (min.min(position.into()), max.max(position.into()));
        }
        Bounds { min: min.as_dvec3(), max: max.as_dvec3() }
    }
}

/// Faces, line segments and points over one table of vertices.
///
/// A mesh is always valid: every number in it is finite and every index in range. Make one with a
/// [`MeshBuilder`](crate::MeshBuilder) or from a [`Shape`](crate::Shape).
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    shared: Arc<Shared>,
    bent: Option<Arc<Vertices>>,
    bounds: Bounds,
    has_alpha: bool,
    clusters: OnceLock<Clusters>,
    /// Over the segments, and then the points.
    pub(crate) loose: OnceLock<BoxTree>,
    shaded: OnceLock<Box<Mesh>>,
}

impl Mesh {
    /// Wraps tables that have been validated.
    pub(crate) fn new(tables: Tables) -> Self {
        let has_alpha = tables.colors.iter().flatten().any(|color| color.w < 1.0);
        let bounds = tables.bounds();
        Self { shared: Arc::new(tables.into()), bounds, has_alpha, ..Self::default() }
    }

    /// As they are at rest.
    #[inline]
    pub(crate) fn tables(&self) -> &Tables {
        &self.shared.tables
    }

    /// The tables, with the positions and normals that the mesh has now.
    pub(crate) fn into_tables(self) -> Tables {
        let tables = Arc::unwrap_or_clone(self.shared).tables;
        match self.bent.map(Arc::unwrap_or_clone) {
            Some(Vertices { positions, normals }) => Tables { positions, normals, ..tables },
            None => tables,
        }
    }

    /// The same faces over other, finite vertices. `clusters` lends its memory.
    pub(crate) fn with_vertices(&self, vertices: Arc<Vertices>, mut clusters: Clusters) -> Self {
        let Vertices { positions, normals } = &*vertices;
        let faces = clusters.refit(self.clusters(), positions, normals.as_deref());
        let loose = self.segments().as_flattened().iter().chain(self.points());
        let loose: Bounds = loose.map(|&vertex| positions[vertex as usize].into()).collect();
        Self {
            shared: Arc::clone(&self.shared),
            bent: Some(vertices),
            bounds: faces.union(&loose),
            has_alpha: self.has_alpha,
            clusters: clusters.into(),
            loose: OnceLock::new(),
            shaded: OnceLock::new(),
        }
    }

    pub(crate) fn into_spare_parts(self) -> (Arc<Vertices>, Clusters) {
        (self.bent.unwrap_or_default(), self.clusters.into_inner().unwrap_or_default())
    }

    pub(crate) fn envelope(&self) -> &Envelope {
        self.shared.envelope.get_or_init(|| Envelope::new(self.tables()))
    }

    /// What it is known by.
    pub fn identity(&self) -> MeshIdentity {
        MeshIdentity {
            shared: Arc::downgrade(&self.shared),
            bent: self.bent.as_ref().map(Arc::downgrade),
        }
    }

    /// Whether it is a [bent](Mesh::bent) form of another.
    #[doc(hidden)]
    pub fn is_bent(&self) -> bool {
        self.bent.is_some()
    }

    /// The vertex table.
    #[inline]
    pub fn positions(&self) -> &[Vec3] {
        self.bent.as_ref().map_or(&self.tables().positions, |bent| &bent.positions)
    }

    /// A normal for each vertex. If its [shaded](Mesh::shaded) form has none, it is drawn flat.
    #[inline]
    pub fn normals(&self) -> Option<&[Vec3]> {
        self.bent.as_ref().map_or(&self.tables().normals, |bent| &bent.normals).as_deref()
    }

    /// Texture coordinates for each vertex: (0, 0) is the top left of a texture.
    #[inline]
    pub fn uvs(&self, set: UvSet) -> Option<&[Vec2]> {
        self.tables().uvs[set as usize].as_deref()
    }

    /// Linear red, green and blue, and alpha, for each vertex.
    #[inline]
    pub fn colors(&self) -> Option<&[Vec4]> {
        self.tables().colors.as_deref()
    }

    /// The pull of bones, in sets that each have an entry for every vertex.
    pub fn influences(&self) -> &[Vec<Influences>] {
        &self.tables().rig.influences
    }

    /// The morph targets.
    pub fn morphs(&self) -> &[MorphTarget] {
        &self.tables().rig.morphs
    }

    /// Whether any vertex colour has an alpha below 1.
    #[inline]
    pub fn has_alpha(&self) -> bool {
        self.has_alpha
    }

    /// The triangles of every face, counter-clockwise from the front.
    #[inline]
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.tables().triangles
    }

    /// The positions of a triangle's corners.
    #[inline]
    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        let positions = self.positions();
        triangle.map(|vertex| positions[vertex as usize])
    }

    /// The face table: for each polygon, its run of [`Mesh::triangles`].
    pub fn faces(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        let triangles = self.tables().triangles.len();
        let starts = self.tables().face_starts.as_deref();
        let start = move |face: usize| match starts {
            Some(starts) => starts.get(face).map_or(triangles, |&start| start as usize),
            None => face,
        };
        (0..starts.map_or(triangles, <[u32]>::len)).map(move |face| start(face)..start(face + 1))
    }

    /// Line segments that belong to no face.
    #[inline]
    pub fn segments(&self) -> &[[u32; 2]] {
        &self.tables().segments
    }

    /// Vertices that are drawn as points.
    #[inline]
    pub fn points(&self) -> &[u32] {
        &self.tables().points
    }

    /// How many triangles, segments and points it has.
    pub fn primitive_count(&self) -> u64 {
        (self.triangles().len() + self.segments().len() + self.points().len()) as u64
    }

    /// Edges of faces that a line drawing shows at any angle, such as the rim of a shallow cone.
    pub fn marked_edges(&self) -> &[[u32; 2]] {
        &self.tables().marked_edges
    }

    /// The position of every vertex that a triangle, segment or point uses, once for each use.
    pub fn used_positions(&self) -> impl Iterator<Item = Vec3> {
        let used = self.tables().used_vertices().into_iter().flatten();
        let positions = self.positions();
        used.map(|&vertex| positions[vertex as usize])
    }

    /// The box round the vertices in use.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The greatest `direction · p` over the vertices in use, if that is more than `floor`.
    #[doc(hidden)]
    pub fn reach_beyond(&self, direction: DVec3, floor: f64) -> Option<f64> {
        if self.bounds.is_empty() || self.bounds.reach(direction) <= floor {
            return None;
        }
        let (positions, segments, points) = (self.positions(), self.segments(), self.points());
        let loose = segments.as_flattened().iter().chain(points);
        let along = |&vertex: &u32| direction.dot(positions[vertex as usize].into());
        let reach =
            self.shaded().clusters().reach(direction, loose.map(along).fold(floor, f64::max));
        (reach > floor).then_some(reach)
    }

    /// Applies a change that leaves every corner's position and colour as they were.
    pub(crate) fn reindexed(self, change: impl FnOnce(&mut Tables)) -> Self {
        let (bounds, has_alpha) = (self.bounds, self.has_alpha);
        let mut tables = self.into_tables();
        change(&mut tables);
        Self { shared: Arc::new(tables.into()), bounds, has_alpha, ..Self::default() }
    }

    /// The triangles in spatial groups, built on first use in the current rayon pool.
    #[doc(hidden)]
    #[inline]
    pub fn clusters(&self) -> &Clusters {
        cached(&self.clusters, || Clusters::new(self.positions(), self.normals(), self.triangles()))
    }

    /// Whether [`Mesh::clusters`] has them already.
    #[doc(hidden)]
    #[inline]
    pub fn has_clusters(&self) -> bool {
        self.clusters.get().is_some()
    }

    /// The mesh as it is drawn. That is the mesh itself, unless it has a
    /// [crease angle](Mesh::with_crease_angle): then it is a copy that has its normals, built on
    /// first use in the current rayon pool. It has the same faces, and may have more vertices.
    #[inline]
    pub fn shaded(&self) -> &Self {
        let Some(crease) = self.tables().crease else { return self };
        cached::<Box<Self>>(&self.shaded, || {
            let shared = Arc::new(Tables { crease: None, ..self.tables().clone() }.into());
            let copy =
                Self { shared, bounds: self.bounds, has_alpha: self.has_alpha, ..Self::default() };
            Box::new(copy.with_crease_normals(crease))
        })
    }

    /// The edge table and adjacency, built on first use. A bent mesh has those of its rest shape.
    pub fn topology(&self) -> &Topology {
        self.shared.topology.get_or_init(|| {
            let positions = &self.tables().positions;
            Topology::new(positions, self.triangles(), self.faces(), self.marked_edges())
        })
    }
}

impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        self.tables() == other.tables() && self.bent == other.bent
    }
}

/// The value is built outside the cell: a rayon thread that waited inside it could pick up another
/// job that wants the same cell, and would then wait for itself.
#[inline]
fn cached<T>(cell: &OnceLock<T>, build: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let built = build();
        cell.get_or_init(|| built)
    })
}

/// Names the first entry of a table that is not finite.
pub(crate) fn all_finite<T: std::fmt::Display>(
    field: &'static str,
    values: &[T],
    is_finite: impl Fn(&T) -> bool,
) -> Result<(), InvalidValue> {
    let Some(index) = values.iter().position(|value| !is_finite(value)) else { return Ok(()) };
    let value = &values[index];
    Err(InvalidValue::new(field, format_args!("must be finite, but number {index} is {value}")))
}

/// Refuses a table that is not finite, or has not one entry for each vertex.
pub(crate) fn per_vertex<T: std::fmt::Display>(
    field: &'static str,
    values: Option<&[T]>,
    vertices: usize,
    is_finite: impl Fn(&T) -> bool,
) -> Result<(), InvalidValue> {
    let Some(values) = values else { return Ok(()) };
    let found = values.len();
    let problem =
        format_args!("must have one entry for each of {vertices} vertices, but has {found}");
    InvalidValue::require(found == vertices, field, problem)?;
    all_finite(field, values, is_finite)
}
