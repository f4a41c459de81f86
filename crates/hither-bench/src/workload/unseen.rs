//! Geometry that is added to `crowd` or `city` where the camera cannot see it.

use anyhow::Result;
use hither::glam::{DVec2, DVec3, Vec3Swizzles};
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
    /// Lays the ground of a city, and buries so many more of it.
    pub(crate) fn bury_cities(&mut self, count: u32) -> Result<()> {
        let (root, scene) = (self.scene.root(), &mut self.scene);
        let ground =
            scene.add_shape(Shape::Plane { size: scene.bounds(root)?.size().xz() * 2.0 })?;
        scene.insert(root, Node::mesh(ground))?;
        let cube = scene.add_shape(Shape::Box { size: DVec3::splat(9.0) })?;
        for storey in 1..=count {
            for place in grid(32, 136.0) {
                let block = Node::group().translated(place.with_y(-20.0 * f64::from(storey)));
                let block = scene.insert(root, block)?;
                for lot in grid(10, 12.0) {
                    scene.insert(block, Node::mesh(cube).translated(lot))?;
                }
            }
        }
        Ok(())
    }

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
