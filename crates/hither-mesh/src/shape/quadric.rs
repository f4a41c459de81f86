//! Quadric surfaces, closed by flat ends where they would go on for ever.

use glam::{DVec2, DVec3};

use super::circle::direction;
use super::lathe::{Lathe, outward};
use super::profile::{ProfilePoint, Run, runs, straight};
use super::sample::{AdaptiveSampler, Seeds, Space, uniform};
use super::{Tessellation, check};
use crate::{Mesh, MeshError};

/// A stretched sphere would be too coarse round its sharp rim, so this is sampled where it bends.
pub(super) fn ellipsoid(radii: DVec3, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
    radii.to_array().into_iter().try_for_each(|radius| check::length("radii", radius))?;
    let at = |uv: DVec2| {
        let meridian = direction(uv.y / 2.0 - 0.25);
        (radii * (meridian.x * outward(uv.x + 0.25) + meridian.y * DVec3::Y)).extend(1.0)
    };
    let size = 2.0 * radii.max_element();
    let seeds = [8, 4].map(uniform).map(Seeds::smooth);
    AdaptiveSampler::for_surface(size, tessellation).surface(&at, Space::Finite, size, seeds)
}

pub(super) fn paraboloid(
    radius: f64,
    height: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    let quadric = Quadric::new(radius, height, tessellation)?;
    let wall = quadric.wall(&|t| {
        let across = 1.0 - t;
        DVec2::new(radius * across, height * (0.5 - across * across))
    })?;
    quadric.lathe.mesh(&[vec![quadric.base()], wall].concat())
}

pub(super) fn one_sheet(
    radius: f64,
    waist: f64,
    height: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    let quadric = Quadric::new(radius, height, tessellation)?;
    check::length("waist", waist)?;
    check::less("waist", waist, "`radius`", radius)?;
    let wall = quadric.wall(&|t| {
        let up = 2.0 * t - 1.0;
        DVec2::new(hyperbola(waist, radius, up), up * height / 2.0)
    })?;
    quadric.lathe.mesh(&[vec![quadric.base()], wall, vec![mirrored(&quadric.base())]].concat())
}

pub(super) fn two_sheets(
    radius: f64,
    gap: f64,
    height: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    let quadric = Quadric::new(radius, height, tessellation)?;
    check::length("gap", gap)?;
    check::less("gap", gap, "`height`", height)?;
    let wall = quadric.wall(&|t| {
        let across = 1.0 - t;
        DVec2::new(radius * across, -hyperbola(gap, height, across) / 2.0)
    })?;
    let lower = [vec![quadric.base()], wall].concat();
    let upper = lower.iter().rev().map(mirrored).collect();
    quadric.lathe.mesh(&[lower, upper].concat())
}

/// The hyperbola that is `least` at 0, and exactly `most` at -1 and 1.
fn hyperbola(least: f64, most: f64, t: f64) -> f64 {
    (least * least * (1.0 - t * t) + most * most * t * t).sqrt()
}

/// The reflection of a run in the XZ plane, reversed so that it still faces out.
fn mirrored(run: &Run) -> Run {
    let flip = DVec2::new(1.0, -1.0);
    let reflect =
        |at: &ProfilePoint| ProfilePoint { point: at.point * flip, normal: at.normal * flip };
    run.iter().rev().map(reflect).collect()
}

/// A quadric of revolution that stands on a flat base.
struct Quadric<'a> {
    lathe: Lathe<'a>,
    sampler: AdaptiveSampler<'a>,
    /// Where the wall meets the base.
    rim: DVec2,
}

impl<'a> Quadric<'a> {
    fn new(radius: f64, height: f64, tessellation: &'a Tessellation) -> Result<Self, MeshError> {
        check::length("radius", radius)?;
        check::length("height", height)?;
        let precision = tessellation.precision(height.max(2.0 * radius)).shared_by(2);
        let lathe = Lathe::new(radius, precision, tessellation);
        let sampler =
            AdaptiveSampler { tessellation, precision, cost: 2.0 * lathe.around.segments() };
        Ok(Self { lathe, sampler, rim: DVec2::new(radius, -height / 2.0) })
    }

    fn base(&self) -> Run {
        straight(self.rim.with_x(0.0), self.rim)
    }

    /// Samples a profile that starts at the rim.
    fn wall(&self, at: &dyn Fn(f64) -> DVec2) -> Result<Vec<Run>, MeshError> {
        Ok(runs(&self.sampler.path(&|t| at(t).extend(0.0), uniform(2))?))
    }
}
