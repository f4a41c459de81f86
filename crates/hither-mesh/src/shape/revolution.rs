//! Turning any curve about the Y axis.

use glam::{DVec2, DVec3};
use hither_geom::{Bounds, InvalidValue};

use super::circle::ArcSteps;
use super::lathe::{Lathe, outward};
use super::path::{COINCIDENT, Ends, Path};
use super::profile::runs;
use super::sample::AdaptiveSampler;
use super::surface_builder::{SurfaceBuilder, Vertex};
use super::{Curve, Tessellation, check};
use crate::{Mesh, MeshError};

pub(super) fn revolution(
    profile: &Curve,
    sweep: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    let turns = check::sweep(sweep)?;
    let hull = profile.hull()?;
    let size = hull.size().max_element().max(2.0 * hull.max.x);
    let precision = tessellation.precision(size).shared_by(2);
    let around =
        |radius| ArcSteps { from: 0.0, to: turns, per_turn: precision.segments_per_turn(radius) };

    let cost = 2.0 * around(hull.max.x).segments();
    let mut path = profile.path(&AdaptiveSampler { tessellation, precision, cost })?;
    let bounds = settle(&mut path)?;
    let lathe = Lathe { tessellation, radius: bounds.max.x, around: around(bounds.max.x) };
    let profile = runs(&path);

    let section = if turns < 1.0 { section(&path) } else { None };
    let cuts = section.as_ref().map_or(0, |outline| 2 * (outline.len() - 2));
    tessellation.admit(lathe.triangles(&profile) + cuts as f64)?;
    let mut builder = lathe.build(&profile)?;
    if let Some(mut outline) = section {
        cut_face(&mut builder, &outline, bounds, outward(0.0), DVec3::Z);
        outline.reverse();
        cut_face(&mut builder, &outline, bounds, outward(turns), outward(turns + 0.25));
    }
    builder.finish()
}

/// Checks a profile, moves points that all but touch the axis onto it, and directs it so that the
/// surface faces away from what it encloses. Returns its bounds.
fn settle(path: &mut Path) -> Result<Bounds, InvalidValue> {
    let near = COINCIDENT * path.points().collect::<Bounds>().size().max_element();
    for node in &mut path.nodes {
        let point = node.point;
        let problem = format_args!("must keep to z = 0 and x >= 0, but reaches {point}");
        InvalidValue::require(point.z.abs() <= near && point.x >= -near, "profile", problem)?;
        node.point = DVec3::new(if point.x > near { point.x } else { 0.0 }, point.y, 0.0);
    }
    let bounds: Bounds = path.points().collect();
    InvalidValue::require(bounds.max.x > 0.0, "profile", "must not lie all on the axis")?;
    let steps = path.points().zip(path.points().skip(1));
    if steps.map(|(from, to)| (from.x + to.x) * (to.y - from.y)).sum::<f64>() < 0.0 {
        path.reverse();
    }
    Ok(bounds)
}

/// The outline of the solid's section, or `None` if the profile does not close by itself or along
/// the axis.
fn section(path: &Path) -> Option<Vec<DVec2>> {
    let mut outline: Vec<_> = path.points().map(DVec3::truncate).collect();
    let on_axis = outline[0].x == 0.0 && outline[path.segments()].x == 0.0;
    if path.ends == Ends::Joined {
        outline.pop();
    }
    ((on_axis || path.ends == Ends::Joined) && outline.len() >= 3).then_some(outline)
}

/// Closes one end of a partial turn.
fn cut_face(
    builder: &mut SurfaceBuilder,
    outline: &[DVec2],
    bounds: Bounds,
    outward: DVec3,
    normal: DVec3,
) {
    let top_left = DVec2::new(bounds.min.x, bounds.max.y);
    let size = bounds.size().truncate().max(DVec2::splat(f64::MIN_POSITIVE));
    let mut corners = builder.row(outline.iter().map(|&point| Vertex {
        position: point.x * outward + point.y * DVec3::Y,
        normal,
        uv: (point - top_left).abs() / size,
    }));
    builder.polygon(&corners);
    corners.push(corners[0]);
    builder.border(&corners);
}
