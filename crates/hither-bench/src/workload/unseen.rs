//! Geometry that is added to `crowd` where the camera cannot see it.

use anyhow::Result;
use hither::glam::{DVec2, DVec3};
use hither::{Node, Shape};

use super::{Workload, grid};
use crate::ball::Ball;

/// Where ten more fields of balls go.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hiding {
    /// There are none.
    Nothing,
    /// Above the camera, which looks down.
    Overhead,
    /// In the view, but under the floor.
    Underfoot,
}

impl Workload {
    /// Lays a floor, and hides ten times the crowd.
    pub(crate) fn hide_more(&mut self, hiding: Hiding) -> Result<()> {
        let (root, scene) = (self.scene.root(), &mut self.scene);
        let floor = scene.add_shape(Shape::Plane { size: DVec2::splat(200.0) })?;
        scene.insert(root, Node::mesh(floor).translated(DVec3::Y * -1.5))?;
        let lowest = match hiding {
            Hiding::Nothing => return Ok(()),
            Hiding::Overhead => 100.0,
            Hiding::Underfoot => -30.0,
        };
        let ball = scene.add_mesh(Ball::new(5000).into_mesh()?)?;
        for storey in 0..10 {
            let height = lowest + 2.5 * f64::from(storey);
            let field = scene.insert(root, Node::group().translated(DVec3::Y * height))?;
            for place in grid(32, 2.5) {
                scene.insert(field, Node::mesh(ball).translated(place))?;
            }
        }
        Ok(())
    }
}
