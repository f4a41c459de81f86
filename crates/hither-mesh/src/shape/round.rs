//! Shapes whose profiles are lines and circular arcs.

use glam::DVec2;

use super::circle::Stops;
use super::lathe::{Lathe, straight};
use super::{Tessellation, check};
use crate::{Mesh, MeshError};

pub(super) fn sphere(radius: f64, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
    check::length("radius", radius)?;
    let lathe = Lathe::new(radius, tessellation.precision(2.0 * radius).shared_by(2), tessellation);
    let meridian = Stops { from: -0.25, to: 0.25, ..lathe.around };
    lathe.mesh(&[lathe.arc(DVec2::ZERO, radius, meridian)?])
}

pub(super) fn cylinder(
    radius: f64,
    height: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    check::length("radius", radius)?;
    check::length("height", height)?;
    let (bottom, top) = (DVec2::new(radius, -height / 2.0), DVec2::new(radius, height / 2.0));
    Lathe::new(radius, tessellation.precision(2.0 * radius), tessellation).mesh(&[
        straight(bottom.with_x(0.0), bottom),
        straight(bottom, top),
        straight(top, top.with_x(0.0)),
    ])
}
