//! Shapes with no faces: lines and points.

use glam::{DVec2, DVec3, UVec2, Vec3};
use hither_geom::InvalidValue;

use super::path::{Ends, Path};
use super::{Tessellation, check};
use crate::{Mesh, MeshBuilder, MeshError};

/// Keeps every point as given, repeated or not.
pub(super) fn polyline(
    points: &[DVec3],
    ends: Ends,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    check::points("points", points.iter().copied(), 2)?;
    let segments = points.len() - usize::from(ends == Ends::Open);
    tessellation.admit(segments as f64)?;
    let count = points.len() as u32;
    MeshBuilder::new(narrowed(points))
        .segments((0..segments as u32).map(|from| [from, (from + 1) % count]))
        .build()
}

pub(super) fn paths(paths: &[Path], tessellation: &Tessellation) -> Result<Mesh, MeshError> {
    tessellation.admit(paths.iter().map(Path::segments).sum::<usize>() as f64)?;
    let mut builder = MeshBuilder::default();
    for path in paths {
        let distinct = path.nodes.len() - usize::from(path.ends == Ends::Joined);
        let points = path.points().take(distinct);
        let vertices: Vec<_> = points.map(|point| builder.vertex(point.as_vec3())).collect();
        let segment = |from: usize| [vertices[from], vertices[(from + 1) % distinct]];
        builder.segments((0..path.segments()).map(segment));
    }
    builder.build()
}

pub(super) fn points(points: &[DVec3], tessellation: &Tessellation) -> Result<Mesh, MeshError> {
    check::points("points", points.iter().copied(), 1)?;
    tessellation.admit(points.len() as f64)?;
    MeshBuilder::new(narrowed(points)).points(0..points.len() as u32).build()
}

pub(super) fn axes(length: f64, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
    check::length("length", length)?;
    tessellation.admit(3.0)?;
    let ends = Vec3::AXES.map(|axis| [Vec3::ZERO, axis * length as f32]);
    let colors = Vec3::AXES.map(|primary| [primary.extend(1.0); 2]);
    separate_segments(ends.to_vec()).colors(colors.concat()).build()
}

pub(super) fn grid(
    size: DVec2,
    cells: UVec2,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    size.to_array().into_iter().try_for_each(|side| check::length("size", side))?;
    let problem = format_args!("must be 1 or more each way, but is {cells}");
    InvalidValue::require(cells.min_element() > 0, "cells", problem)?;
    tessellation.admit(cells.as_dvec2().element_sum() + 2.0)?;
    let fractions = |n: u32| (0..=n).map(move |line| f64::from(line) / f64::from(n) - 0.5);
    let place = |x: f64, z: f64| DVec3::new(x * size.x, 0.0, z * size.y).as_vec3();
    let along_z = fractions(cells.x).map(|x| [place(x, -0.5), place(x, 0.5)]);
    let along_x = fractions(cells.y).map(|z| [place(-0.5, z), place(0.5, z)]);
    separate_segments(along_z.chain(along_x).collect()).build()
}

fn separate_segments(ends: Vec<[Vec3; 2]>) -> MeshBuilder {
    let segments = (0..ends.len() as u32).map(|segment| [2 * segment, 2 * segment + 1]);
    let mut builder = MeshBuilder::new(ends.into_flattened());
    builder.segments(segments);
    builder
}

fn narrowed(points: &[DVec3]) -> Vec<Vec3> {
    points.iter().map(|point| point.as_vec3()).collect()
}
