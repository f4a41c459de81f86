//! The boundary of the full cells of an octree.

use std::collections::BTreeSet;

use foldhash::HashSet;
use glam::{DVec3, IVec3, UVec3};
use hither_geom::InvalidValue;

use super::block::Side;
use super::surface_builder::{SurfaceBuilder, Vertex};
use super::{Tessellation, check};
use crate::{Mesh, MeshError};

/// The corners of deeper cells would run together in an `f32`.
const MAX_DEPTH: u32 = 20;

/// A full cell of a [`Shape::Octree`](crate::Shape::Octree).
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::check))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Voxel {
    /// How many times the whole cube has been halved to reach it, up to 20.
    pub depth: u32,
    /// Its place among the cells of that depth: each from 0, at the negative end, to 2^depth - 1.
    pub index: UVec3,
}

impl Voxel {
    /// The cells that hold it, from its parent up to the whole cube.
    fn ancestors(self) -> impl Iterator<Item = Self> {
        (1..=self.depth).map(move |up| Self { depth: self.depth - up, index: self.index >> up })
    }

    /// The cell of the same size in a direction, if that is within the whole cube.
    fn neighbor(self, direction: IVec3) -> Option<Self> {
        let index = self.index.wrapping_add_signed(direction);
        (index.max_element() >> self.depth == 0).then_some(Self { index, ..self })
    }

    /// The four children that lie against the side facing `direction`.
    fn children_facing(self, direction: IVec3) -> impl Iterator<Item = Self> {
        let octants = (0..8).map(|bits| UVec3::new(bits, bits >> 1, bits >> 2) & 1);
        octants
            .filter(move |octant| (2 * octant.as_ivec3() - 1).dot(direction) > 0)
            .map(move |octant| Self { depth: self.depth + 1, index: 2 * self.index + octant })
    }

    fn check(&self) -> Result<(), InvalidValue> {
        let Self { depth, index } = *self;
        let problem = format_args!("must be at most {MAX_DEPTH}, but is {depth}");
        InvalidValue::require(depth <= MAX_DEPTH, "depth", problem)?;
        let cells = 1 << depth;
        let problem = format_args!("must be below {cells} at depth {depth}, but is {index}");
        InvalidValue::require(index.max_element() < cells, "index", problem)
    }
}

/// One side of a cell, with nothing beyond it.
struct Square {
    cell: Voxel,
    side: &'static Side,
}

impl Square {
    /// Counter-clockwise from outside, counted in cells of the greatest depth.
    fn corners(&self) -> [UVec3; 4] {
        let Voxel { depth, index } = self.cell;
        let place =
            |corner: DVec3| (index + corner.max(DVec3::ZERO).as_uvec3()) << (MAX_DEPTH - depth);
        self.side.corners().map(place)
    }
}

pub(super) fn octree(
    size: f64,
    voxels: &[Voxel],
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    check::length("size", size)?;
    InvalidValue::require(!voxels.is_empty(), "voxels", "must have at least one cell")?;
    voxels.iter().try_for_each(Voxel::check)?;
    let squares = exposed(voxels, tessellation)?;
    let corners = Corners::new(&squares);
    let triangles = |square| match corners.outline(square).len() {
        4 => 2,
        corners => corners,
    };
    tessellation.admit(squares.iter().map(triangles).sum::<usize>() as f64)?;

    let mut builder = SurfaceBuilder::default();
    for square @ Square { side, .. } in &squares {
        let vertex = |lattice: DVec3| {
            let cube = 2.0 * lattice / f64::from(1 << MAX_DEPTH) - 1.0;
            Vertex { position: cube * size / 2.0, normal: side.normal(), uv: side.uv(cube) }
        };
        let mut rim =
            builder.row(corners.outline(square).into_iter().map(UVec3::as_dvec3).map(vertex));
        rim.push(rim[0]);
        if let [a, b, c, d, _] = rim[..] {
            builder.quad([a, b, c, d]);
        } else {
            let [first, _, opposite, _] = square.corners();
            let hub = builder.vertex(vertex((first + opposite).as_dvec3() / 2.0));
            builder.face(rim.windows(2).map(|edge| [hub, edge[0], edge[1]]));
        }
        builder.border(&rim);
    }
    builder.finish()
}

/// Finds the squares between full and empty space, each as large as the octree allows.
fn exposed(voxels: &[Voxel], tessellation: &Tessellation) -> Result<Vec<Square>, MeshError> {
    let full: HashSet<Voxel> = voxels.iter().copied().collect();
    let divided: HashSet<Voxel> = voxels.iter().flat_map(|voxel| voxel.ancestors()).collect();
    let is_within_full = |cell: Voxel| cell.ancestors().any(|outer| full.contains(&outer));
    let mut seen = HashSet::default();
    let mut squares = Vec::new();
    let mut pending = Vec::new();
    for &voxel in voxels.iter().filter(|&&voxel| seen.insert(voxel) && !is_within_full(voxel)) {
        for side in &Side::ALL {
            let outward = side.normal().as_ivec3();
            pending.push(voxel);
            while let Some(cell) = pending.pop() {
                match cell.neighbor(outward) {
                    Some(beyond) if full.contains(&beyond) || is_within_full(beyond) => {}
                    Some(beyond) if divided.contains(&beyond) => {
                        pending.extend(cell.children_facing(outward));
                    }
                    _ => squares.push(Square { cell, side }),
                }
            }
        }
        tessellation.foresee(2.0 * squares.len() as f64)?;
    }
    Ok(squares)
}

/// The corners of all the squares, sorted three ways so that those along any edge are together.
struct Corners([BTreeSet<[u32; 3]>; 3]);

impl Corners {
    fn new(squares: &[Square]) -> Self {
        let corners = || squares.iter().flat_map(Square::corners);
        Self([0, 1, 2].map(|axis| corners().map(|corner| Self::key(corner, axis)).collect()))
    }

    fn key(corner: UVec3, axis: usize) -> [u32; 3] {
        [corner[(axis + 1) % 3], corner[(axis + 2) % 3], corner[axis]]
    }

    /// A square's corners, and those of smaller squares that touch its edges. Leaving these out
    /// would leave cracks.
    fn outline(&self, square: &Square) -> Vec<UVec3> {
        let [a, b, c, d] = square.corners();
        let mut outline = Vec::new();
        for [from, to] in [[a, b], [b, c], [c, d], [d, a]] {
            let axis = (from ^ to).max_position();
            let edge = Self::key(from.min(to), axis)..=Self::key(from.max(to), axis);
            let start = outline.len();
            outline.extend(self.0[axis].range(edge).map(|&[.., along]| {
                let mut corner = from;
                corner[axis] = along;
                corner
            }));
            if from[axis] > to[axis] {
                outline[start..].reverse();
            }
            // The far end starts the next edge.
            outline.pop();
        }
        outline
    }
}
