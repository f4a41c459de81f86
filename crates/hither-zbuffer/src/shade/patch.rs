//! The planes of each patch's attributes, made when a block first turns out to show it.

use fearless_simd::prelude::*;
use glam::{DAffine3, DMat3, Vec3, Vec4};
use hither_geom::internal::cofactor;
use hither_mesh::UvSet;
use hither_mesh::internal::cluster::{Cluster, ClusterSource, Clusters, LANES, Lanes};
use hither_render::Draw;
use hither_scene::Normals;

use super::basis::{Basis, CornerNormals};
use super::fragments::Fragments;
use crate::lanes::{Floats, Vectors, floats, kernel};
use crate::prepare::Setup;
use crate::project::{Corners, rows_about, rows_of};
use crate::raster::{Job, Patch, Target};
use crate::screen::{Sight, Tile};
use crate::texture::Map;

/// One coefficient of each of a patch's triangles.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Row(pub Lanes<f32>);

/// A patch whose planes have been made.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Made {
    /// The first of its rows, which are in the order of its program's layout.
    pub first_row: u32,
    pub color: [f32; 4],
}

/// Memory for the planes of one tile's patches.
#[derive(Debug, Default)]
pub(crate) struct Patches {
    made: Vec<Option<Made>>,
    /// By the draw's ordinal in the tile.
    aspects: Vec<Option<Aspect>>,
    rows: Vec<Row>,
}

/// The patches of the tile that is being shaded.
pub(super) struct TilePatches<'a> {
    pub(super) job: Job<'a>,
    tile: Tile,
    pub(super) sight: Sight,
    pub(super) drawn: &'a [Patch],
    planes: &'a mut Patches,
}

/// What all the patches of a draw have in common.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aspect {
    pub color: [f32; 4],
    /// Into the tile's pixels, homogeneous.
    pub rows: [Vec4; 3],
    pub normal_rows: [Vec4; 3],
    /// One over the mesh's size, which keeps the square of an area in range.
    pub scale: f32,
    is_smooth: bool,
}

impl Aspect {
    fn new(job: Job, tile: Tile, draw: u32) -> Self {
        let draw = &job.frame.draws[draw as usize];
        Self {
            color: Vec4::from(draw.base_color()).into(),
            rows: rows_about(job.screen, &Setup::new(draw, job.screen).rows, tile.corner.as_vec2()),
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

/// The patch of the triangle with the given id.
#[cfg_attr(optimized, inline(always))]
pub(super) fn patch_index(id: i32) -> usize {
    id as u32 as usize / LANES - 1
}

impl<'a> TilePatches<'a> {
    pub(super) fn new(
        job: Job<'a>,
        tile: Tile,
        sight: Sight,
        target: &'a Target,
        planes: &'a mut Patches,
    ) -> Self {
        planes.made.clear();
        planes.made.resize(target.patches.len(), None);
        planes.aspects.clear();
        planes.aspects.resize(target.draws as usize, None);
        planes.rows.clear();
        Self { job, tile, sight, drawn: &target.patches, planes }
    }

    /// The patch in the first of the `pending` lanes, which must hold triangles.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn first_of<S: Simd>(&self, fragments: &Fragments<S>, pending: u16) -> &'a Patch {
        &self.drawn[patch_index(fragments.ids[pending.trailing_zeros() as usize % LANES])]
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn aspect(&mut self, patch: &Patch) -> &Aspect {
        let aspect = &mut self.planes.aspects[patch.ordinal as usize];
        aspect.get_or_insert_with(|| Aspect::new(self.job, self.tile, patch.draw))
    }

    /// The planes of a patch, which are made if this is the first block to show it.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn made<S: Simd>(&mut self, simd: S, index: usize) -> Made {
        match self.planes.made[index] {
            Some(made) => made,
            None => self.make(simd, index),
        }
    }

    /// Those of every patch so far.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn rows(&self) -> &[Row] {
        &self.planes.rows
    }

    #[inline(never)]
    fn make<S: Simd>(&mut self, simd: S, index: usize) -> Made {
        let patch = &self.drawn[index];
        let aspect = *self.aspect(patch);
        let made = Made { first_row: self.planes.rows.len() as u32, color: aspect.color };
        self.planes.push_patch(simd, self.job, &aspect, patch);
        *self.planes.made[index].insert(made)
    }
}

impl Patches {
    /// Appends a cluster's rows, in the order of the program's layout.
    fn push_patch<S: Simd>(&mut self, simd: S, job: Job, aspect: &Aspect, patch: &Patch) {
        kernel!(simd, {
            let (draw, program) =
                (&job.frame.draws[patch.draw as usize], &job.prepared.programs[patch.program]);
            let (clusters, cluster) = (draw.mesh.clusters(), patch.cluster as usize);
            let (layout, source) = (&program.layout, &clusters.sources()[cluster]);
            let local = Corners::local(simd, &clusters.clusters()[cluster]);
            let basis = Basis::new(&local, &aspect.rows, job.screen.perspective);
            let normals = CornerNormals::new(
                &local,
                aspect.normals(clusters).get(cluster),
                &aspect.normal_rows,
                aspect.scale,
                layout,
            );
            let [p, q, r] = normals.at;
            self.push_plane(normals.plane(&basis, [p.x, q.x, r.x]));
            self.push_plane(normals.plane(&basis, [p.y, q.y, r.y]));
            self.push_plane(normals.plane(&basis, [p.z, q.z, r.z]));
            if layout.weight.is_some() {
                self.push_plane(basis.weight);
            }
            for (set, rows) in [UvSet::First, UvSet::Second].into_iter().zip(layout.uvs) {
                if let Some(uvs) = rows.and_then(|_| draw.mesh.uvs(set)) {
                    self.push_planes::<S, _, 2>(&basis, uvs, source);
                }
            }
            if let Some(colors) = draw.vertex_colors() {
                self.push_planes::<S, _, 4>(&basis, colors, source);
            }
            if let Some(map) = &program.normal_map {
                self.push_tangents(simd, draw, map, source, &local, basis.side);
            }
            if layout.footing.is_some() {
                let ([a, b, c], rows) = (local.0, rows_of(&draw.eye_from_local));
                let heights = [
                    a.transformed(&rows).dot(p),
                    b.transformed(&rows).dot(q),
                    c.transformed(&rows).dot(r),
                ];
                self.push_plane(
                    normals.wound.normalized_or(Vectors::splat(simd, Vec3::ZERO)) * basis.side,
                );
                self.push_plane(normals.plane(&basis, heights));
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
        basis: &Basis<S>,
        attribute: &[T],
        source: &ClusterSource,
    ) {
        let [a, b, c] = gather(basis.side.simd, attribute, source);
        for component in 0..N {
            self.push_plane(basis.plane([a[component], b[component], c[component]]));
        }
    }

    /// The unit directions, in eye space, in which a normal map's red and green tilt the normal.
    fn push_tangents<S: Simd>(
        &mut self,
        simd: S,
        draw: &Draw,
        map: &Map,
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
            let [first, second] =
                [(local.0[1] - local.0[0]).turned(&rows), (local.0[2] - local.0[0]).turned(&rows)];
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
}

/// The rows of the matrix that carries normals, scaled so that its largest entry is one.
#[inline]
fn normal_rows(linear: &DMat3) -> [Vec4; 3] {
    let matrix = cofactor(linear);
    let largest =
        matrix.x_axis.abs().max(matrix.y_axis.abs()).max(matrix.z_axis.abs()).max_element();
    rows_of(&DAffine3::from_mat3(matrix * largest.recip()))
}
