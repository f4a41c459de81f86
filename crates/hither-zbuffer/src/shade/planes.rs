//! Attribute setup: the plane equations of a cluster's triangles, computed when first needed.

use fearless_simd::prelude::*;
use glam::{DAffine3, DMat3, Vec3, Vec4};
use hither_geom::internal::cofactor;
use hither_mesh::UvSet;
use hither_mesh::internal::cluster::{Cluster, ClusterSource, Clusters, LANES, Lanes};
use hither_render::Draw;
use hither_scene::Normals;
use hither_scene::internal::MapSlot;

use super::barycentric::{Barycentrics, CornerNormals};
use super::fragments::Fragments;
use crate::lanes::{Floats, Vectors, floats, kernel, outlined};

use crate::project::{Corners, RasterTransform, rows_about, rows_of};
use crate::raster::{RenderPass, VisibilityBuffer, VisibleCluster};
use crate::screen::{Tile, ViewRays};
use crate::texture::BoundMap;

/// One coefficient, for each of a cluster's triangles.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Row(pub Lanes<f32>);

/// A visible cluster whose planes have been set up.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ClusterPlanes {
    /// The first of its rows, which are in the order of its program's layout.
    pub first_row: u32,
    pub color: [f32; 4],
}

/// Memory for the planes of one tile's visible clusters.
#[derive(Debug, Default)]
pub(crate) struct PlaneCache {
    cluster_planes: Vec<Option<ClusterPlanes>>,
    /// By the draw's ordinal in the tile.
    uniforms: Vec<Option<DrawUniforms>>,
    rows: Vec<Row>,
}

/// The source of attributes for the tile that is being shaded.
pub(super) struct TileAttributes<'a> {
    pub(super) pass: RenderPass<'a>,
    tile: Tile,
    pub(super) view: ViewRays,
    pub(super) drawn: &'a [VisibleCluster],
    planes: &'a mut PlaneCache,
}

/// What is constant over a draw, in one tile.
#[derive(Clone, Copy, Debug)]
pub(super) struct DrawUniforms {
    pub color: [f32; 4],
    /// The transform to the tile's pixels, homogeneous.
    pub rows: [Vec4; 3],
    pub normal_rows: [Vec4; 3],
    /// One over the mesh's size, which keeps the square of an area in range.
    pub scale: f32,
    is_smooth: bool,
}

impl DrawUniforms {
    fn new(pass: RenderPass, tile: Tile, draw: u32) -> Self {
        let draw = &pass.frame.draws[draw as usize];
        Self {
            color: Vec4::from(draw.base_color()).into(),
            rows: rows_about(
                pass.screen,
                &RasterTransform::new(draw, pass.screen).rows,
                tile.corner.as_vec2(),
            ),
            normal_rows: normal_rows(&draw.eye_from_local.matrix3),
            scale: draw.mesh.bounds().size().max_element().recip() as f32,
            is_smooth: draw.look.normals() == Normals::Smooth,
        }
    }

    /// Empty if it is shaded flat.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn normals<'a>(&self, clusters: &'a Clusters) -> &'a [Cluster] {
        if self.is_smooth { clusters.normals() } else { &[] }
    }
}

/// The index of the visible cluster that holds the triangle with the given id.
#[cfg_attr(optimized, inline(always))]
pub(super) fn visible_index(id: i32) -> usize {
    id as u32 as usize / LANES - 1
}

impl<'a> TileAttributes<'a> {
    pub(super) fn new(
        pass: RenderPass<'a>,
        tile: Tile,
        view: ViewRays,
        target: &'a VisibilityBuffer,
        planes: &'a mut PlaneCache,
    ) -> Self {
        planes.cluster_planes.clear();
        planes.cluster_planes.resize(target.visible_clusters.len(), None);
        planes.uniforms.clear();
        planes.uniforms.resize(target.draws as usize, None);
        planes.rows.clear();
        Self { pass, tile, view, drawn: &target.visible_clusters, planes }
    }

    /// The cluster in the first of the `pending` lanes, which must hold triangles.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn first_of<S: Simd>(
        &self,
        fragments: &Fragments<S>,
        pending: u16,
    ) -> &'a VisibleCluster {
        &self.drawn[visible_index(fragments.ids[pending.trailing_zeros() as usize % LANES])]
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn uniforms(&mut self, visible: &VisibleCluster) -> &DrawUniforms {
        let uniforms = &mut self.planes.uniforms[visible.ordinal as usize];
        uniforms.get_or_insert_with(|| DrawUniforms::new(self.pass, self.tile, visible.draw))
    }

    /// The planes of a visible cluster, which are set up if this is the first block to show it.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn cluster_planes<S: Simd>(&mut self, simd: S, index: usize) -> ClusterPlanes {
        match self.planes.cluster_planes[index] {
            Some(cluster_planes) => cluster_planes,
            None => self.set_up_planes(simd, index),
        }
    }

    /// The rows of every cluster that has been set up.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn rows(&self) -> &[Row] {
        &self.planes.rows
    }

    #[inline(never)]
    fn set_up_planes<S: Simd>(&mut self, simd: S, index: usize) -> ClusterPlanes {
        let visible = &self.drawn[index];
        let uniforms = *self.uniforms(visible);
        let cluster_planes =
            ClusterPlanes { first_row: self.planes.rows.len() as u32, color: uniforms.color };
        self.planes.push_cluster(simd, self.pass, &uniforms, visible);
        *self.planes.cluster_planes[index].insert(cluster_planes)
    }
}

impl PlaneCache {
    /// Appends a cluster's rows, in the order of the program's layout.
    fn push_cluster<S: Simd>(
        &mut self,
        simd: S,
        pass: RenderPass,
        uniforms: &DrawUniforms,
        visible: &VisibleCluster,
    ) {
        kernel!(simd, {
            let (draw, program) = (
                &pass.frame.draws[visible.draw as usize],
                &pass.prepared.programs[visible.program],
            );
            let (clusters, cluster) = (draw.mesh.clusters(), visible.cluster as usize);
            let (layout, source) = (&program.layout, &clusters.sources()[cluster]);
            let local = Corners::local(simd, &clusters.clusters()[cluster]);
            let barycentrics = Barycentrics::new(&local, &uniforms.rows, pass.screen.perspective);
            let normals = CornerNormals::new(
                &local,
                uniforms.normals(clusters).get(cluster),
                &uniforms.normal_rows,
                uniforms.scale,
                layout,
            );
            let [p, q, r] = normals.at;
            self.push_plane(normals.plane(&barycentrics, [p.x, q.x, r.x]));
            self.push_plane(normals.plane(&barycentrics, [p.y, q.y, r.y]));
            self.push_plane(normals.plane(&barycentrics, [p.z, q.z, r.z]));
            if layout.weight.is_some() {
                self.push_plane(barycentrics.weight);
            }
            for (set, rows) in [UvSet::First, UvSet::Second].into_iter().zip(layout.uvs) {
                if let Some(uvs) = rows.and_then(|_| draw.mesh.uvs(set)) {
                    self.push_planes::<S, _, 2>(&barycentrics, uvs, source);
                }
            }
            if let Some(colors) = draw.vertex_colors() {
                self.push_planes::<S, _, 4>(&barycentrics, colors, source);
            }
            if let Some(map) = program.map(MapSlot::Normal) {
                self.push_tangents(simd, draw, map, source, &local, barycentrics.side);
            }
            if layout.ray_offset.is_some() {
                let ([a, b, c], rows) = (local.0, rows_of(&draw.eye_from_local));
                let heights = [
                    a.transformed(&rows).dot(p),
                    b.transformed(&rows).dot(q),
                    c.transformed(&rows).dot(r),
                ];
                self.push_plane(
                    normals.geometric.normalized_or(Vectors::splat(simd, Vec3::ZERO))
                        * barycentrics.side,
                );
                self.push_plane(normals.plane(&barycentrics, heights));
            }
        })
    }

    #[cfg_attr(optimized, inline(always))]
    fn push_plane<S: Simd>(&mut self, plane: Vectors<S>) {
        self.rows.extend_from_slice(&[Row(*plane.x), Row(*plane.y), Row(*plane.z)]);
    }

    /// A plane for each component of an attribute.
    #[cfg_attr(optimized, inline(always))]
    fn push_planes<S: Simd, T: Copy + Into<[f32; N]>, const N: usize>(
        &mut self,
        barycentrics: &Barycentrics<S>,
        attribute: &[T],
        source: &ClusterSource,
    ) {
        outlined!(barycentrics.side.simd, {
            let [a, b, c] = gather(barycentrics.side.simd, attribute, source);
            for component in 0..N {
                self.push_plane(barycentrics.plane([a[component], b[component], c[component]]));
            }
        })
    }

    /// The tangent and bitangent of each triangle, from its texture coordinates: the unit
    /// directions in eye space in which a normal map's red and green tilt the normal.
    fn push_tangents<S: Simd>(
        &mut self,
        simd: S,
        draw: &Draw,
        map: &BoundMap,
        source: &ClusterSource,
        local: &Corners<S>,
        side: Floats<S>,
    ) {
        kernel!(simd, {
            let [uv0, uv1, uv2] =
                gather::<S, _, 2>(simd, draw.mesh.uvs(map.uv_set).unwrap_or_default(), source);
            let [[a, b], [c, d]] = map.transform.matrix2.to_cols_array_2d();
            let (mut du, mut dv) = ([side; 2], [side; 2]);
            for (edge, to) in [uv1, uv2].into_iter().enumerate() {
                let (u, v) = (to[0] - uv0[0], to[1] - uv0[1]);
                (du[edge], dv[edge]) = (u * a + v * c, u * b + v * d);
            }
            let rows = rows_of(&draw.eye_from_local);
            let [first, second] = [
                (local.0[1] - local.0[0]).transform_vectors(&rows),
                (local.0[2] - local.0[0]).transform_vectors(&rows),
            ];
            // Seen from behind, the whole frame turns over, as the normal does.
            let front = if draw.is_mirrored() { -side } else { side };
            let scale = front / (du[0] * dv[1] - du[1] * dv[0]);
            let none = Vectors::splat(simd, Vec3::ZERO);
            self.push_plane(((first * dv[1] - second * dv[0]) * scale).normalized_or(none));
            self.push_plane(((first * du[1] - second * du[0]) * scale).normalized_or(none));
        })
    }
}

/// An attribute at each corner of each triangle, indexed by corner, then component.
#[cfg_attr(optimized, inline(always))]
fn gather<S: Simd, T: Copy + Into<[f32; N]>, const N: usize>(
    simd: S,
    attribute: &[T],
    source: &ClusterSource,
) -> [[Floats<S>; N]; 3] {
    outlined!(simd, {
        let mut gathered = [[floats(simd, 0.0); N]; 3];
        for (components, vertices) in gathered.iter_mut().zip(&source.vertices) {
            let mut lanes = [[0.0; LANES]; N];
            for (lane, &vertex) in vertices.iter().enumerate() {
                for (lanes, value) in lanes.iter_mut().zip(attribute[vertex as usize].into()) {
                    lanes[lane] = value;
                }
            }
            for (component, lanes) in components.iter_mut().zip(lanes) {
                *component = floats(simd, lanes);
            }
        }
        gathered
    })
}

/// The rows of the normal matrix, scaled so that its largest entry is one.
#[inline]
fn normal_rows(linear: &DMat3) -> [Vec4; 3] {
    let matrix = cofactor(linear);
    let largest =
        matrix.x_axis.abs().max(matrix.y_axis.abs()).max(matrix.z_axis.abs()).max_element();
    rows_of(&DAffine3::from_mat3(matrix * largest.recip()))
}
