//! Flat regions in the XY plane, and their extrusions along Z.

use glam::{DVec2, DVec3};
use hither_geom::{Bounds, InvalidValue};

use super::path::{Ends, Path};
use super::profile::{ProfilePoint, run_length, runs};
use super::surface_builder::{Corner, SurfaceBuilder, Vertex};
use super::{Tessellation, check};
use crate::region::{FillRule, Region, crossings, fill};
use crate::{Mesh, MeshError};

/// A polygon if `depth` is zero, and otherwise its extrusion.
pub(super) fn prism(
    outline: &[DVec2],
    holes: &[Vec<DVec2>],
    depth: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    let check = |field, ring: &[DVec2]| check::points(field, ring.iter().map(|p| p.extend(0.0)), 3);
    check("outline", outline)?;
    holes.iter().try_for_each(|hole| check("holes", hole))?;
    let rings = [&[outline.to_vec()], holes].concat();
    // A crossing makes two corners, and so at least two thirds of a triangle.
    tessellation.foresee((crossings(&rings) / 2.0).floor())?;
    let regions = fill(&rings, FillRule::EvenOdd);
    InvalidValue::require(!regions.is_empty(), "outline", "must enclose some area")?;

    let prism = Prism { depth, bounds: bounds(&regions) };
    tessellation.admit(triangles(&regions, depth))?;
    let mut builder = SurfaceBuilder::default();
    regions.iter().for_each(|region| prism.add(&mut builder, region, DVec2::ZERO));
    builder.finish()
}

pub(super) fn bounds(regions: &[Region]) -> Bounds {
    regions.iter().flat_map(|region| &region.points).map(|point| point.extend(0.0)).collect()
}

/// How many triangles regions make at a depth.
pub(super) fn triangles(regions: &[Region], depth: f64) -> f64 {
    let face: usize = regions.iter().map(|region| region.triangles.len()).sum();
    let sides: usize = regions.iter().flat_map(|region| &region.rings).map(Vec::len).sum();
    if depth > 0.0 { 2.0 * (face + sides) as f64 } else { face as f64 }
}

/// Gives regions their depth and texture.
pub(super) struct Prism {
    /// Zero for a single face towards +Z.
    pub depth: f64,
    /// What a texture covers, from the front and from the back.
    pub bounds: Bounds,
}

impl Prism {
    pub(super) fn add(&self, builder: &mut SurfaceBuilder, region: &Region, offset: DVec2) {
        self.face(builder, region, offset, DVec3::Z);
        if self.depth > 0.0 {
            self.face(builder, region, offset, DVec3::NEG_Z);
            region.rings.iter().for_each(|ring| self.wall(builder, ring, offset));
        }
    }

    fn face(&self, builder: &mut SurfaceBuilder, region: &Region, offset: DVec2, normal: DVec3) {
        let (center, size) = (self.bounds.center().truncate(), self.bounds.size().truncate());
        let vertex = |&point: &DVec2| Vertex {
            position: (point + offset).extend(normal.z * self.depth / 2.0),
            normal,
            uv: 0.5 + (point + offset - center) / size * DVec2::new(normal.z, -1.0),
        };
        let corners = builder.row(region.points.iter().map(vertex));
        let wound = |&[a, b, c]: &[usize; 3]| if normal.z > 0.0 { [a, b, c] } else { [a, c, b] };
        builder.face(region.triangles.iter().map(|ear| wound(ear).map(|index| corners[index])));
        // A solid's rims are marked by its walls.
        if self.depth == 0.0 {
            // The diagonals meet their twins and drop out, which leaves the outline.
            for &[a, b, c] in &region.triangles {
                builder.border(&[a, b, c, a].map(|index| corners[index]));
            }
        }
    }

    /// A texture wraps once round each ring, with its top at the front.
    fn wall(&self, builder: &mut SurfaceBuilder, ring: &[DVec2], offset: DVec2) {
        let points = ring.iter().map(|point| point.extend(0.0)).collect();
        let runs = runs(&Path::through(points, Ends::Joined));
        let perimeter: f64 = runs.iter().map(|run| run_length(run)).sum();
        let mut travelled = 0.0;
        for run in runs {
            let (mut back, mut front): (Vec<Corner>, Vec<Corner>) = Default::default();
            let mut last = run[0].point;
            for ProfilePoint { point, normal } in run {
                travelled += point.distance(std::mem::replace(&mut last, point));
                let vertex = |v: f64| Vertex {
                    position: (point + offset).extend((0.5 - v) * self.depth),
                    normal: normal.extend(0.0),
                    uv: DVec2::new(travelled / perimeter, v),
                };
                front.push(builder.vertex(vertex(0.0)));
                back.push(builder.vertex(vertex(1.0)));
            }
            builder.strip(&back, &front);
            builder.border(&back);
            builder.border(&front);
            builder.side_borders(&back, &front);
        }
    }
}
