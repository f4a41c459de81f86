//! Shapes whose profiles are lines and circular arcs.

use glam::DVec2;
use hither_geom::InvalidValue;

use super::circle::ArcSteps;
use super::lathe::Lathe;
use super::profile::straight;
use super::{Tessellation, check};
use crate::{Mesh, MeshError};

pub(super) fn sphere(radius: f64, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
    check::length("radius", radius)?;
    let lathe = Lathe::new(radius, tessellation.precision(2.0 * radius).shared_by(2), tessellation);
    let meridian = ArcSteps { from: -0.25, to: 0.25, ..lathe.around };
    lathe.mesh(&[lathe.arc(DVec2::ZERO, radius, meridian)?])
}

pub(super) fn disc(
    radius: f64,
    inner_radius: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    check::length("radius", radius)?;
    check::length_or_zero("inner_radius", inner_radius)?;
    check::less("inner_radius", inner_radius, "`radius`", radius)?;
    Lathe::new(radius, tessellation.precision(2.0 * radius), tessellation)
        .mesh(&[straight(radius * DVec2::X, inner_radius * DVec2::X)])
}

/// A cone, a frustum or a cylinder.
pub(super) fn cone(
    radius: f64,
    top_radius: f64,
    height: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    check::length("radius", radius)?;
    check::length_or_zero("top_radius", top_radius)?;
    check::length("height", height)?;
    let (bottom, top) = (DVec2::new(radius, -height / 2.0), DVec2::new(top_radius, height / 2.0));
    let mut profile = vec![straight(bottom.with_x(0.0), bottom), straight(bottom, top)];
    if top_radius > 0.0 {
        profile.push(straight(top, top.with_x(0.0)));
    }
    let widest = radius.max(top_radius);
    Lathe::new(widest, tessellation.precision(2.0 * widest), tessellation).mesh(&profile)
}

pub(super) fn capsule(
    radius: f64,
    height: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    check::length("radius", radius)?;
    check::length("height", height)?;
    let problem = format_args!("must be at least twice `radius`, {radius}, but is {height}");
    InvalidValue::require(height >= 2.0 * radius, "height", problem)?;
    let lathe = Lathe::new(radius, tessellation.precision(2.0 * radius).shared_by(2), tessellation);
    lathe.admit(lathe.around.per_turn / 2.0)?;
    let center = (height / 2.0 - radius) * DVec2::Y;
    let mut run = lathe.arc(-center, radius, ArcSteps { from: -0.25, to: 0.0, ..lathe.around })?;
    run.extend(lathe.arc(center, radius, ArcSteps { from: 0.0, to: 0.25, ..lathe.around })?);
    run.dedup();
    lathe.mesh(&[run])
}

pub(super) fn torus(
    major_radius: f64,
    minor_radius: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    check::length("major_radius", major_radius)?;
    check::length("minor_radius", minor_radius)?;
    check::less("minor_radius", minor_radius, "`major_radius`", major_radius)?;
    let outer = major_radius + minor_radius;
    let precision = tessellation.precision(2.0 * outer).shared_by(2);
    let lathe = Lathe::new(outer, precision, tessellation);
    // The seam is on the inside, where it shows least.
    let section =
        ArcSteps { from: -0.5, to: 0.5, per_turn: precision.segments_per_turn(minor_radius) };
    lathe.mesh(&[lathe.arc(major_radius * DVec2::X, minor_radius, section)?])
}
