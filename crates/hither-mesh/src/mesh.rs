//! Vertices, and the faces, segments and points that use them.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::{DVec3, Vec2, Vec3, Vec4};
use hither_geom::Bounds;
use hither_geom::internal::Bvh;

use crate::cluster::Clusters;
use crate::deform::PoseBounds;
use crate::tables::{Tables, Vertices};
use crate::{Influences, MorphTarget, Topology, UvSet};

/// The tables, and what is derived from them that holds for every deformed form too.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shared {
    tables: Tables,
    topology: OnceLock<Topology>,
    pose_bounds: OnceLock<PoseBounds>,
}

impl From<Tables> for Shared {
    fn from(tables: Tables) -> Self {
        Self { tables, ..Self::default() }
    }
}

/// Faces, line segments and points over one table of vertices.
///
/// A mesh is always valid: every number in it is finite and every index in range. Make one with a
/// [`MeshBuilder`](crate::MeshBuilder) or from a [`Shape`](crate::Shape).
///
/// Clones share their tables until one is edited. A refused edit changes nothing, and any other
/// gives the mesh a new [identity](Mesh::identity).
///
/// ```
/// # use {glam::DVec3, hither_mesh::{MeshError, Shape, Tessellation}};
/// let cube = Shape::Box { size: DVec3::ONE }.tessellate(&Tessellation::default())?;
/// assert_eq!((cube.faces().len(), cube.triangles().len()), (6, 12));
///
/// let mut tower = cube.clone();
/// tower.move_vertices(|_, position| position.with_y(position.y * 3.0))?;
/// assert_eq!([cube.bounds().size().y, tower.bounds().size().y], [1.0, 3.0]);
/// # Ok::<(), MeshError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub(crate) shared: Arc<Shared>,
    pub(crate) deformed: Option<Arc<Vertices>>,
    bounds: Bounds,
    has_alpha: bool,
    clusters: OnceLock<Clusters>,
    /// Over the segments, and then the points.
    pub(crate) loose: OnceLock<Bvh>,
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
        match self.deformed.map(Arc::unwrap_or_clone) {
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
            deformed: Some(vertices),
            bounds: faces.union(&loose),
            has_alpha: self.has_alpha,
            clusters: clusters.into(),
            loose: OnceLock::new(),
            shaded: OnceLock::new(),
        }
    }

    pub(crate) fn into_spare_parts(self) -> (Arc<Vertices>, Clusters) {
        (self.deformed.unwrap_or_default(), self.clusters.into_inner().unwrap_or_default())
    }

    pub(crate) fn pose_bounds(&self) -> &PoseBounds {
        self.shared.pose_bounds.get_or_init(|| PoseBounds::new(self.tables()))
    }

    /// Whether it is a [deformed](Mesh::deformed) form of another.
    #[doc(hidden)]
    pub fn is_deformed(&self) -> bool {
        self.deformed.is_some()
    }

    /// The vertex table.
    #[inline]
    pub fn positions(&self) -> &[Vec3] {
        self.deformed.as_ref().map_or(&self.tables().positions, |deformed| &deformed.positions)
    }

    /// A normal for each vertex. If its [shaded](Mesh::shaded) form has none, it is drawn flat.
    #[inline]
    pub fn normals(&self) -> Option<&[Vec3]> {
        self.deformed
            .as_ref()
            .map_or(&self.tables().normals, |deformed| &deformed.normals)
            .as_deref()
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

    /// The positions of a triangle's corners. One whose index is out of range is NaN.
    #[inline]
    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        let positions = self.positions();
        triangle.map(|vertex| positions.get(vertex as usize).copied().unwrap_or(Vec3::NAN))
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
    #[doc(alias("sharp edges", "feature edges"))]
    pub fn marked_edges(&self) -> &[[u32; 2]] {
        &self.tables().marked_edges
    }

    /// The position of every vertex that a triangle, segment or point uses, once for each use.
    pub fn used_positions(&self) -> impl Iterator<Item = Vec3> {
        let used = self.tables().used_vertices().into_iter().flatten();
        let positions = self.positions();
        used.map(|&vertex| positions[vertex as usize])
    }

    /// The box round the vertices in use, which is empty if there are none.
    #[inline]
    #[doc(alias("AABB", "bounding box"))]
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

    /// The BVH over the triangles, built on first use in the current rayon pool.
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

    /// The edge table and adjacency, built on first use. A deformed mesh has those of its rest shape.
    pub fn topology(&self) -> &Topology {
        self.shared.topology.get_or_init(|| {
            let positions = &self.tables().positions;
            Topology::new(positions, self.triangles(), self.faces(), self.marked_edges())
        })
    }
}

impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        self.tables() == other.tables() && self.deformed == other.deformed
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
