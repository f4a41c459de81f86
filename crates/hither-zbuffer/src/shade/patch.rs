//! The attributes of a patch's triangles, as planes over the picture.
//!
//! A triangle's barycentric coordinates, each divided by depth, are linear across the picture, and
//! follow from its homogeneous corners with no division, even if it was clipped or runs behind the
//! eye. An attribute is then the ratio of two planes. A normal needs only the upper one, since it
//! is to be normalised anyway. Planes are made only for patches that turn out to be seen.

use fearless_simd::prelude::*;
use glam::{DAffine3, DMat3, Vec3, Vec4};
use hither_geom::cofactor;
use hither_mesh::UvSet;
use hither_mesh::cluster::{ClusterSource, LANES, Lanes};
use hither_render::Draw;
use hither_scene::Normals;

use crate::lanes::{EachLane, Floats, Ints, Mask, Vectors, bits, floats, kernel, mask};
use crate::project::{Corners, rows_about, rows_of};
use crate::raster::{Hit, Job, Patch, Target};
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

/// The planes of one tile's patches.
#[derive(Debug, Default)]
pub(crate) struct Patches {
    pub(super) made: Vec<Option<Made>>,
    pub(super) rows: Vec<Row>,
    /// The patches of the latest [`Group`], each with its lanes.
    pub(super) members: Vec<Member>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub patch: Made,
    pub lanes: u16,
}

/// The lanes of a block whose triangles have one program.
pub(super) struct Group<S: Simd> {
    pub lanes: Mask<S>,
    /// The triangle's lane in its patch, if they are all the same triangle.
    pub only: Option<usize>,
}

impl Patches {
    pub(super) fn clear(&mut self, count: usize) {
        self.made.clear();
        self.made.resize(count, None);
        self.rows.clear();
    }

    /// Those of the `pending` lanes, which must not be none, that share the first one's program.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn group<S: Simd>(
        &mut self,
        simd: S,
        job: Job,
        tile: Tile,
        target: &Target,
        ids: Ints<S>,
        pending: Mask<S>,
    ) -> Group<S> {
        self.members.clear();
        let (mut rest, mut grouped) = (bits(pending), 0);
        let first = ids[rest.trailing_zeros() as usize % LANES];
        while let Some(lane) = EachLane(rest).next() {
            let lanes = rest & bits((ids >> LANES.ilog2()).simd_eq(ids[lane] >> LANES.ilog2()));
            rest &= !lanes;
            let Hit::Triangle { patch: index, .. } = Hit::of(ids[lane]) else { continue };
            let patch = match self.made[index] {
                Some(made) => made,
                None => {
                    let made = self.make(simd, job, tile, target.patches[index]);
                    *self.made[index].insert(made)
                }
            };
            if self.members.first().is_none_or(|first| first.patch.program == patch.program) {
                self.members.push(Member { patch, lanes });
                grouped |= lanes;
            }
        }
        let is_one = bits(ids.simd_eq(first)) == grouped;
        Group { lanes: mask(simd, grouped), only: is_one.then_some(first as usize % LANES) }
    }

    fn make<S: Simd>(&mut self, simd: S, job: Job, tile: Tile, patch: Patch) -> Made {
        kernel!(simd, {
            let (draw, setup) =
                (&job.frame.draws[patch.draw as usize], &job.prepared.setups[patch.draw as usize]);
            let program = &job.prepared.programs[setup.program];
            let made = Made {
                first_row: self.rows.len() as u32,
                program: setup.program,
                color: setup.color.into(),
            };
            let clusters = draw.mesh.clusters();
            let source = &clusters.sources()[patch.cluster as usize];
            let local = Corners::local(simd, &clusters.clusters()[patch.cluster as usize]);
            let rows = rows_about(job.screen, &setup.rows, tile.corner.as_vec2());
            let basis = Basis::new(&local, &rows, job.screen.perspective);
            let normals = CornerNormals::new(draw, source, &local, &basis);

            self.push_plane(
                normals.plane(&basis, [normals.at[0].x, normals.at[1].x, normals.at[2].x]),
            );
            self.push_plane(
                normals.plane(&basis, [normals.at[0].y, normals.at[1].y, normals.at[2].y]),
            );
            self.push_plane(
                normals.plane(&basis, [normals.at[0].z, normals.at[1].z, normals.at[2].z]),
            );
            let layout = &program.layout;
            if layout.weight.is_some() {
                self.push_plane(basis.weight);
            }
            for (set, rows) in [UvSet::First, UvSet::Second].into_iter().zip(layout.uvs) {
                if let Some(uvs) = draw.mesh.uvs(set).filter(|_| rows.is_some()) {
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
                let [a, b, c] = local.0;
                let (rows, at) = (rows_of(&draw.eye_from_local), normals.at);
                let heights = [
                    a.transformed(&rows).dot(at[0]),
                    b.transformed(&rows).dot(at[1]),
                    c.transformed(&rows).dot(at[2]),
                ];
                self.push_plane(normals.face);
                self.push_plane(normals.plane(&basis, heights));
            }
            made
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

/// The planes from which those of any attribute are mixed. Each is held as a vector whose dot
/// product with (x, y, 1) is its value.
struct Basis<S: Simd> {
    /// The divisor: the sum of the three corners' weights.
    weight: Vectors<S>,
    /// The weights of the second and third corners.
    second: Vectors<S>,
    third: Vectors<S>,
    /// 1 where the triangle is seen running counter-clockwise, and -1 where clockwise. The divisor
    /// has the opposite sign.
    side: Floats<S>,
}

impl<S: Simd> Basis<S> {
    #[cfg_attr(optimized, inline(always))]
    fn new(&Corners([a, b, c]): &Corners<S>, rows: &[Vec4; 3], perspective: bool) -> Self {
        let simd = a.x.simd;
        // Sides are taken before transforming, which keeps a tiny triangle's precision.
        let (mut origin, mut u, mut v) =
            (a.transformed(rows), (b - a).turned(rows), (c - a).turned(rows));
        if perspective {
            // Any scale gives the same ratios. This one keeps the products in range in any scene.
            let scale = 1.0 / (origin.z.abs() + u.z.abs() + v.z.abs());
            (origin, u, v) = (origin * scale, u * scale, v * scale);
        } else {
            (origin.z, u.z, v.z) = (floats(simd, 1.0), floats(simd, 0.0), floats(simd, 0.0));
        }
        let weight = u.cross(v);
        let side = origin.dot(weight).simd_lt(0.0).select(floats(simd, 1.0), floats(simd, -1.0));
        Self { weight, second: v.cross(origin), third: origin.cross(u), side }
    }

    /// The plane that, over the divisor, takes the given values at the corners.
    #[cfg_attr(optimized, inline(always))]
    fn plane(&self, [a, b, c]: [Floats<S>; 3]) -> Vectors<S> {
        self.weight * a + self.second * (b - a) + self.third * (c - a)
    }
}

/// The normals of a patch, in eye space.
struct CornerNormals<S: Simd> {
    /// At each corner, on the side from which the triangle runs counter-clockwise.
    at: [Vectors<S>; 3],
    /// The triangle's own unit normal, on the side that is seen.
    face: Vectors<S>,
    smooth: bool,
}

impl<S: Simd> CornerNormals<S> {
    #[cfg_attr(optimized, inline(always))]
    fn new(
        draw: &Draw,
        source: &ClusterSource,
        &Corners([a, b, c]): &Corners<S>,
        basis: &Basis<S>,
    ) -> Self {
        let simd = a.x.simd;
        let turn = normal_rows(&draw.eye_from_local.matrix3);
        // Scaled by the mesh's size, so that the square of the area stays in range.
        let scale = floats(simd, draw.mesh.bounds().size().max_element().recip() as f32);
        let local = ((b - a) * scale).cross((c - a) * scale);
        let wound = local.turned(&turn).normalized_or(Vectors::splat(simd, Vec3::ZERO));
        let normals = draw.mesh.normals().filter(|_| draw.style.normals() == Normals::Smooth);
        let mut at = [wound; 3];
        if let Some(normals) = normals {
            for (normal, [x, y, z]) in at.iter_mut().zip(gather(simd, normals, source)) {
                *normal = Vectors { x, y, z };
            }
            // Some files wind their faces against their normals.
            let agrees = (at[0] + at[1] + at[2]).dot(local).simd_ge(0.0);
            let sign = agrees.select(floats(simd, 1.0), floats(simd, -1.0));
            for normal in &mut at {
                *normal = normal.turned(&turn) * sign;
            }
        }
        Self { at, face: wound * basis.side, smooth: normals.is_some() }
    }

    /// The plane of a quantity that turns over with the normal when the back is seen. The
    /// divisor's own sign does that, so such a plane is used without dividing.
    #[cfg_attr(optimized, inline(always))]
    fn plane(&self, basis: &Basis<S>, [a, b, c]: [Floats<S>; 3]) -> Vectors<S> {
        if self.smooth {
            return basis.plane([-a, -b, -c]);
        }
        let level = floats(a.simd, 0.0);
        Vectors { x: level, y: level, z: a * basis.side }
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
