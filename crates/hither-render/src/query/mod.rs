//! Picking, ray casting and region selection, which agree with what a picture shows.

mod alpha;
mod cursor;
mod faces;
mod hit;
mod ray;
mod region;
mod search;
mod strokes;
mod targets;

use glam::DVec2;
use hither_geom::{Bounds, InvalidValue, Plane, Ray, Rect};
use hither_scene::{Observer, Occurrence, Scene};

use self::cursor::Cursor;
pub use self::hit::Hit;
use self::ray::RayQuery;
pub use self::region::Containment;
use self::region::Region;
use crate::section::Cuts;
use crate::{RenderError, RenderOptions};

/// Answers questions about what a scene shows in its present pose. What is invisible, wholly
/// transparent or cut away is not found, and caps are. A question about a picture has its levels
/// of detail, billboards and layers; one about the world has [nobody's](Observer::NOBODY).
///
/// Keep one from query to query, so that it need not cut sections again.
///
/// ```
/// # use {glam::DVec3, hither_mesh::Shape, hither_render::*, hither_scene::*};
/// let mut scene = Scene::new();
/// let ball = scene.add_shape(Shape::Sphere { radius: 1.0 })?;
/// scene.insert(scene.root(), Node::mesh(ball).named("ball"))?;
///
/// let hit = Picker::new().pick(&scene, &RenderOptions::new(640, 480), [320.5, 240.5])?;
/// assert_eq!(scene.path(hit.unwrap().occurrence)?, "ball");
/// # Ok::<(), RenderError>(())
/// ```
#[derive(Debug)]
#[doc(alias("raycaster", "hit test"))]
pub struct Picker {
    cuts: Cuts,
}

impl Picker {
    /// A picker that has been asked nothing yet.
    pub fn new() -> Self {
        Self { cuts: Cuts::retentive() }
    }

    /// What a picture drawn with `options` shows at a position, in pixels from its top left
    /// corner: the first pixel's centre is (0.5, 0.5). Lines and points have their drawn width.
    pub fn pick(
        &mut self,
        scene: &Scene,
        options: &RenderOptions,
        position: impl Into<DVec2>,
    ) -> Result<Option<Hit>, RenderError> {
        let position = position.into();
        InvalidValue::finite("x", position.x)?;
        InvalidValue::finite("y", position.y)?;
        let mut shots = options.few_shots(scene)?;
        for shot in shots.iter_mut().rev().filter(|shot| Cursor::is_within(shot, position)) {
            shot.restyle(scene)?;
            let query = RayQuery::under(Cursor { shot, position });
            let hit = search::nearest(scene, &mut self.cuts, shot.observer(), &query)?;
            if hit.is_some() || shot.background().a >= 1.0 {
                return Ok(hit);
            }
        }
        Ok(None)
    }

    /// The first face along a ray in the world, whose direction may have any length but zero.
    /// Lines and points have no width for it to hit.
    #[doc(alias("raycast", "ray cast"))]
    pub fn cast(&mut self, scene: &Scene, ray: Ray) -> Result<Option<Hit>, RenderError> {
        InvalidValue::point("origin", ray.origin)?;
        let direction = InvalidValue::direction("direction", ray.direction)?;
        Ok(search::nearest(
            scene,
            &mut self.cuts,
            Observer::NOBODY,
            &RayQuery::along(Ray { direction, ..ray }),
        )?)
    }

    /// The occurrences whose own geometry is in a box of the world, in the order of the graph.
    #[doc(alias("AABB query"))]
    pub fn find_in_box(
        &mut self,
        scene: &Scene,
        bounds: &Bounds,
        containment: Containment,
    ) -> Result<Vec<Occurrence>, RenderError> {
        let is_sound = !(bounds.min.is_nan() || bounds.max.is_nan());
        InvalidValue::require(is_sound, "bounds", "must not be NaN")?;
        if bounds.is_empty() {
            return Ok(Vec::new());
        }
        Ok(region::find(scene, &[Region::of_box(bounds)], &mut self.cuts, containment)?)
    }

    /// The same for a frustum, or any convex region: the points with `normal · p <= offset` for
    /// every plane.
    #[doc(alias("frustum query"))]
    pub fn find_within(
        &mut self,
        scene: &Scene,
        planes: &[Plane],
        containment: Containment,
    ) -> Result<Vec<Occurrence>, RenderError> {
        Ok(region::find(scene, &[Region::within(planes)], &mut self.cuts, containment)?)
    }

    /// The same for the frustum behind a rectangle of a picture, in pixels, from the near plane to
    /// the far one. It finds what other things hide, too.
    #[doc(alias("marquee selection", "box selection"))]
    pub fn select(
        &mut self,
        scene: &Scene,
        options: &RenderOptions,
        area: Rect,
        containment: Containment,
    ) -> Result<Vec<Occurrence>, RenderError> {
        InvalidValue::require(
            area.min.is_finite() && area.max.is_finite(),
            "area",
            "must be finite",
        )?;
        let mut shots = options.few_shots(scene)?;
        shots.iter_mut().try_for_each(|shot| shot.restyle(scene))?;
        let regions: Vec<_> = shots.iter().filter_map(|shot| Region::behind(shot, &area)).collect();
        Ok(region::find(scene, &regions, &mut self.cuts, containment)?)
    }
}

impl Default for Picker {
    fn default() -> Self {
        Self::new()
    }
}
