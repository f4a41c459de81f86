//! The planes of each patch's attributes, made when a block first turns out to show it.

use fearless_simd::prelude::*;
use glam::{DAffine3, DMat3, Vec3, Vec4};
use hither_geom::cofactor;
use hither_mesh::UvSet;
use hither_mesh::cluster::{Cluster, ClusterSource, Clusters, LANES, Lanes};
use hither_render::Draw;
use hither_scene::Normals;

use super::basis::{Basis, CornerNormals};
use crate::lanes::{EachLane, Floats, Ints, Vectors, bits, floats, kernel};
use crate::prepare::Program;
use crate::project::{Corners, rows_about, rows_of};
use crate::raster::{Hit, Job, Patch};
use crate::screen::Tile;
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
    pub program: u32,
    pub color: [f32; 4],
}

/// A patch, and the lanes of a block that show it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub patch: Made,
    pub lanes: u16,
}

/// Memory for the planes of one tile's patches.
#[derive(Debug, Default)]
pub(crate) struct Patches {
    made: Vec<Option<Made>>,
    rows: Vec<Row>,
    members: Vec<Member>,
}

/// The patches of the tile that is being shaded.
pub(crate) struct TilePatches<'a> {
    pub(super) job: Job<'a>,
    pub(super) tile: Tile,
    drawn: &'a [Patch],
    planes: &'a mut Patches,
    /// That of the latest patch's draw, which the next mostly shares.
    look: Option<Look<'a>>,
}

/// What all the patches of a draw have in common.
#[derive(Clone, Copy)]
struct Look<'a> {
    index: u32,
    draw: &'a Draw<'a>,
    clusters: &'a Clusters,
    /// Empty if it is shaded flat.
    normals: &'a [Cluster],
    color: [f32; 4],
    /// Into the tile's pixels, homogeneous.
    rows: [Vec4; 3],
    normal_rows: [Vec4; 3],
    /// One over the mesh's size, which keeps the square of an area in range.
    scale: f32,
}

impl<'a> Look<'a> {
    fn new(job: Job<'a>, tile: Tile, index: u32) -> Self {
        let draw = &job.frame.draws[index as usize];
        Self {
            index,
            draw,
            clusters: draw.mesh.clusters(),
            normals: if draw.style.normals() == Normals::Smooth {
                draw.mesh.clusters().normals()
            } else {
                &[]
            },
            color: Vec4::from(draw.base_color()).into(),
            rows: rows_about(
                job.screen,
                &job.prepared.setups[index as usize].rows,
                tile.corner.as_vec2(),
            ),
            normal_rows: normal_rows(&draw.eye_from_local.matrix3),
            scale: draw.mesh.bounds().size().max_element().recip() as f32,
        }
    }
}

impl<'a> TilePatches<'a> {
    pub(crate) fn new(
        job: Job<'a>,
        tile: Tile,
        drawn: &'a [Patch],
        planes: &'a mut Patches,
    ) -> Self {
        planes.made.clear();
        planes.made.resize(drawn.len(), None);
        planes.rows.clear();
        Self { job, tile, drawn, planes, look: None }
    }

    /// Those of the `pending` lanes that share the first one's program.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn group<S: Simd>(&mut self, ids: Ints<S>, mut pending: u16) -> u16 {
        self.planes.members.clear();
        let mut grouped = 0;
        while let Some(lane) = EachLane(pending).next() {
            let lanes = pending & bits((ids >> LANES.ilog2()).simd_eq(ids[lane] >> LANES.ilog2()));
            pending &= !lanes;
            let Hit::Triangle { patch: index, .. } = Hit::of(ids[lane]) else { continue };
            if self.planes.made[index].is_none() {
                self.make(ids.simd, index);
            }
            let Patches { made, members, .. } = &mut *self.planes;
            let is_alike = |patch: &Made| {
                members.first().is_none_or(|first| first.patch.program == patch.program)
            };
            if let Some(patch) = made[index].filter(is_alike) {
                members.push(Member { patch, lanes });
                grouped |= lanes;
            }
        }
        grouped
    }

    /// The rows of every patch so far, and the patches of the latest [`TilePatches::group`].
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn latest_group(&self) -> (&[Row], &[Member]) {
        (&self.planes.rows, &self.planes.members)
    }

    fn make<S: Simd>(&mut self, simd: S, index: usize) {
        let (job, patch) = (self.job, self.drawn[index]);
        self.look.take_if(|look| look.index != patch.draw);
        let look = self.look.get_or_insert_with(|| Look::new(job, self.tile, patch.draw));
        let program = job.prepared.setups[patch.draw as usize].program;
        let first_row = self.planes.rows.len() as u32;
        self.planes.made[index] = Some(Made { first_row, program, color: look.color });
        self.planes.push_patch(
            simd,
            job,
            look,
            &job.prepared.programs[program],
            patch.cluster as usize,
        );
    }
}

impl Patches {
    /// Appends a cluster's rows, in the order of the program's layout.
    fn push_patch<S: Simd>(
        &mut self,
        simd: S,
        job: Job,
        look: &Look,
        program: &Program,
        cluster: usize,
    ) {
        kernel!(simd, {
            let (draw, layout, source) =
                (look.draw, &program.layout, &look.clusters.sources()[cluster]);
            let local = Corners::local(simd, &look.clusters.clusters()[cluster]);
            let basis = Basis::new(&local, &look.rows, job.screen.perspective);
            let normals = CornerNormals::new(
                &local,
                look.normals.get(cluster),
                &look.normal_rows,
                look.scale,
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
