//! Curves and surfaces from closures.

use std::cell::OnceCell;

use glam::{DVec2, DVec3};
use hither_geom::InvalidValue;

use super::sample::{AdaptiveSampler, Seeds, Space, uniform};
use super::{Tessellation, check, wire};
use crate::{Mesh, MeshError};

/// What errors call the closure.
const FIELD: &str = "function";

/// How many intervals each parameter starts with. A feature much narrower than one may be missed.
const SEEDS: usize = 16;

/// How many intervals the size is found from: a prime, so as not to fall in step with a wave.
const SURVEY: usize = 37;

/// Cuts the curve `point(t)`, for `t` from 0 to 1, into segments.
///
/// The curve should be continuous: a jump is bridged by a segment. It is probed at 64 places to
/// begin with, and a narrow spike between two of them may be missed.
///
/// ```
/// # use {glam::DVec3, hither_mesh::{Tessellation, shape::curve_from_fn}};
/// let twisted_cubic = curve_from_fn(|t| DVec3::new(t, t * t, t * t * t), &Tessellation::default())?;
/// assert_eq!(twisted_cubic.bounds().max, DVec3::ONE);
/// # Ok::<(), hither_mesh::MeshError>(())
/// ```
pub fn curve_from_fn(
    point: impl Fn(f64) -> DVec3,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    tessellation.check()?;
    let fault = FirstFault::default();
    let at = |t| fault.checked(t, point(t));
    let survey = uniform(SURVEY).into_iter().map(at).collect();
    let size = fault.or_fault(check::extent(FIELD, survey))?;
    let path =
        fault.or_fault(AdaptiveSampler::for_curve(size, tessellation).path(&at, uniform(SEEDS)))?;
    wire::paths(&[path], tessellation)
}

/// Cuts the surface `point(u, v)`, for `u` and `v` from 0 to 1, into faces.
///
/// From the front, `u` runs to the right and `v` upwards. Sides that meet, and sides that shrink
/// to a point, are welded. The surface should be continuous, and is probed as a curve is.
///
/// ```
/// # use {glam::DVec3, hither_mesh::{Tessellation, shape::surface_from_fn}};
/// let saddle = surface_from_fn(|u, v| DVec3::new(u, v, u * v), &Tessellation::default())?;
/// assert_eq!(saddle.bounds().max, DVec3::ONE);
/// # Ok::<(), hither_mesh::MeshError>(())
/// ```
pub fn surface_from_fn(
    point: impl Fn(f64, f64) -> DVec3,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    tessellation.check()?;
    let fault = FirstFault::default();
    let at = |uv: DVec2| fault.checked(uv, point(uv.x, uv.y));
    let stops = uniform(SURVEY);
    let survey = stops.iter().flat_map(|&v| stops.iter().map(move |&u| DVec2::new(u, v)));
    let size = fault.or_fault(check::extent(FIELD, survey.map(at).collect()))?;
    let seeds = [SEEDS; 2].map(uniform).map(Seeds::smooth);
    let sampler = AdaptiveSampler::for_surface(size, tessellation);
    fault.or_fault(sampler.surface(&|uv| at(uv).extend(1.0), Space::Finite, size, seeds))
}

/// Remembers the first bad point from a closure, so that sampling need not expect failure.
#[derive(Default)]
struct FirstFault(OnceCell<InvalidValue>);

impl FirstFault {
    /// After a bad point every point is NaN, which the sampler does not refine.
    fn checked(&self, at: impl std::fmt::Display, point: DVec3) -> DVec3 {
        if !check::is_in_range(point) {
            let problem = format_args!("must stay finite and in range, but is {point} at {at}");
            self.0.get_or_init(|| InvalidValue::new(FIELD, problem));
        }
        if self.0.get().is_some() { DVec3::NAN } else { point }
    }

    /// The first bad point, if there was one, in place of a result that was computed from it.
    fn or_fault<T, E: From<InvalidValue>>(&self, result: Result<T, E>) -> Result<T, E> {
        self.0.get().map_or(result, |first| Err(first.clone().into()))
    }
}
