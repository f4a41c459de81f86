//! Metaballs (blobby objects): the isosurface on which a sum of densities equals a threshold.
//!
//! An octree finds the cubes of a lattice that the surface may cross, so the cost follows its area
//! and not its volume. Each cube is then polygonised by marching tetrahedra. Unlike marching cubes,
//! that has no ambiguous case, and always gives a manifold.

mod field;
mod march;

use std::ops::Range;

use glam::{DVec3, IVec3};
use hither_geom::{Bounds, InvalidValue};

pub use self::field::Blob;
use self::field::Field;
use self::march::{CLEARANCE, MarchingTetrahedra, octant};
use super::{Tessellation, check};
use crate::shape::tessellation::make_room;
use crate::{Mesh, MeshError};

/// How many lattices to try. Where two blobs only just touch, none is fine enough.
const ATTEMPTS: usize = 3;

/// The next lattice is this much finer than predicted, so that it is likely to be the last.
const UNDERSHOOT: f64 = 0.9;

/// The most steps from the origin at which an `f32` still keeps a cube's vertices apart.
const MAX_STEPS: f64 = 131_072.0;

/// A surface gets at least this many triangles for each square step of its area.
const DENSITY: f64 = 4.0;

/// Where blobs cancel, many cubes hold no surface. So many count as one triangle, to bound the work.
const CUBES_PER_TRIANGLE: f64 = 8.0;

/// Where very many blobs overlap, so many that reach a cube count as one cube more.
const BLOBS_PER_CUBE: usize = 8;

pub(super) fn blobby(
    blobs: &[Blob],
    threshold: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    blobs.iter().try_for_each(Blob::check)?;
    check::length("threshold", threshold)?;
    let blobs: Vec<_> = blobs.iter().filter(|blob| blob.strength != 0.0).collect();
    let sources = || blobs.iter().filter(|blob| blob.strength > 0.0);
    let problem = "must include one whose `strength` is above 0";
    InvalidValue::require(sources().next().is_some(), "blobs", problem)?;
    let bounds = |radius: &dyn Fn(&Blob) -> f64| -> Bounds {
        sources()
            .flat_map(|blob| [blob.center - radius(blob), blob.center + radius(blob)])
            .collect()
    };
    let size = bounds(&|blob| blob.detail(threshold)).size().max_element();
    let precision = tessellation.precision(size).free_form();

    // A cube's longest chord is √3 steps, and on a ball of radius r it strays 3 step² / 8r.
    let detail = blobs.iter().map(|blob| blob.detail(threshold)).fold(f64::INFINITY, f64::min);
    let step =
        (2.0 * detail * precision.tolerance).sqrt().min(detail * precision.turn() / 3f64.sqrt());
    let field = Field { blobs: &blobs, threshold };
    let mut lattice = Lattice { field, reach: bounds(&|blob| blob.radius), step, tessellation };
    let mut marched = lattice.march()?;
    // A neck between blobs bends more sharply than either.
    for _ in 1..ATTEMPTS {
        if marched.error <= precision.tolerance {
            break;
        }
        lattice.step *= (UNDERSHOOT * (precision.tolerance / marched.error).sqrt()).max(0.5);
        marched = lattice.march()?;
    }
    let problem = format_args!("must be below the blobs' greatest density, but is {threshold}");
    InvalidValue::require(marched.triangles > 0, "threshold", problem)?;
    marched.builder.finish()
}

/// Cubes of one size, with a corner at the origin.
struct Lattice<'a> {
    field: Field<'a>,
    /// No surface lies outside this.
    reach: Bounds,
    step: f64,
    tessellation: &'a Tessellation,
}

/// The cubes at one level of the octree that the surface may cross.
struct Level<'a> {
    /// In steps: a power of two.
    side: i32,
    cubes: Vec<Cube>,
    /// The blobs that reach each cube, one list after another.
    blobs: Vec<&'a Blob>,
}

struct Cube {
    /// The least corner, in steps.
    corner: IVec3,
    blobs: Range<usize>,
}

impl<'a> Lattice<'a> {
    fn march(&self) -> Result<MarchingTetrahedra, MeshError> {
        let mut level = self.root()?;
        while level.side > 1 {
            level = self.divide(&level)?;
        }
        make_room(2.0 * level.cubes.len() as f64)?;
        let mut marcher = MarchingTetrahedra::new(self.step, self.reach);
        for cube in &level.cubes {
            marcher
                .cube(Field { blobs: &level.blobs[cube.blobs.clone()], ..self.field }, cube.corner);
            self.tessellation.foresee(marcher.triangles as f64)?;
        }
        Ok(marcher)
    }

    fn root(&self) -> Result<Level<'a>, MeshError> {
        let Field { blobs, threshold } = self.field;
        let largest = blobs.iter().map(|blob| blob.lone_radius(threshold)).fold(0.0, f64::max);
        let across = 2.0 * largest / self.step;
        self.tessellation.foresee((DENSITY * across * across).floor())?;

        let (min, max) = (self.reach.min / self.step - 1.0, self.reach.max / self.step + 1.0);
        let problem = "must not be so far from the origin beside the smallest one's size";
        InvalidValue::require(max.max(-min).max_element() <= MAX_STEPS, "blobs", problem)?;
        let corner = min.floor().as_ivec3();
        let side = (max.ceil().as_ivec3() - corner).as_uvec3().max_element().next_power_of_two();
        let cubes = vec![Cube { corner, blobs: 0..blobs.len() }];
        Ok(Level { side: side as i32, cubes, blobs: blobs.to_vec() })
    }

    fn divide(&self, above: &Level<'a>) -> Result<Level<'a>, MeshError> {
        let side = above.side / 2;
        let mut level = Level { side, cubes: Vec::new(), blobs: Vec::new() };
        let mut foreseen = 0.0;
        for parent in &above.cubes {
            for corner in (0..8).map(|index| parent.corner + side * octant(index)) {
                let [min, max] = [corner, corner + side].map(|at| at.as_dvec3() * self.step);
                let margin = DVec3::splat(2.0 * CLEARANCE * self.step);
                let bounds = Bounds { min: min - margin, max: max + margin };
                let start = level.blobs.len();
                let candidates = &above.blobs[parent.blobs.clone()];
                level.blobs.extend(candidates.iter().filter(|blob| blob.reaches(&bounds)));
                let field = Field { blobs: &level.blobs[start..], ..self.field };
                if field.may_cross(&bounds) {
                    foreseen += self.foresee(field, Bounds { min, max });
                    level.cubes.push(Cube { corner, blobs: start..level.blobs.len() });
                } else {
                    level.blobs.truncate(start);
                }
            }
            let work = level.cubes.len().max(level.blobs.len() / BLOBS_PER_CUBE) as f64
                / CUBES_PER_TRIANGLE;
            self.tessellation.foresee(foreseen.max(work).floor())?;
        }
        Ok(level)
    }

    /// A low estimate of the triangles in a cube, so that too many are refused while it is large.
    fn foresee(&self, field: Field, cube: Bounds) -> f64 {
        let side = cube.size().x;
        let steps = side / self.step;
        let is_resolved = field.blobs.iter().all(|blob| side <= blob.detail(field.threshold));
        let is_crossed = (field.excess(cube.min) > 0.0) != (field.excess(cube.max) > 0.0);
        if is_resolved && is_crossed { DENSITY * steps * steps } else { 0.0 }
    }
}
