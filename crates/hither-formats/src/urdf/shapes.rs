//! Boxes, cylinders, spheres and capsules.

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec3};
use hither_geom::Trs;
use hither_mesh::Shape;
use hither_scene::{MeshId, Node, Scene};

use super::xml::Element;
use crate::fault::Fault;

/// A shape, and what turns it into the one asked for.
pub(super) struct Primitive {
    shape: Shape,
    rotation: DQuat,
    scale: DVec3,
}

impl Primitive {
    /// `None` if the element is no primitive.
    pub(super) fn new(element: Element<'_>) -> Result<Option<Self>, Fault> {
        let lengths = |attribute, count| {
            let numbers = element.numbers(attribute, &[count])?;
            let numbers = numbers.ok_or_else(|| element.lacks(attribute))?;
            match numbers.iter().all(|&length| length >= 0.0) {
                true => Ok(numbers),
                false => Err(element.fault_in(attribute, "a length must not be negative")),
            }
        };
        let length = |attribute| lengths(attribute, 1).map(|numbers| numbers[0]);
        let (upright, y_to_z) = (DQuat::IDENTITY, DQuat::from_rotation_x(FRAC_PI_2));
        let (shape, rotation, scale) = match element.tag() {
            "box" => {
                (Shape::Box { size: DVec3::ONE }, upright, DVec3::from_slice(&lengths("size", 3)?))
            }
            "sphere" => (Shape::Sphere { radius: 1.0 }, y_to_z, DVec3::splat(length("radius")?)),
            "cylinder" => {
                let scale = DVec3::splat(length("radius")?).with_y(length("length")?);
                (Shape::Cylinder { radius: 1.0, height: 1.0 }, y_to_z, scale)
            }
            "capsule" => {
                // Its length is that of the straight part.
                let (radius, length) = (length("radius")?, length("length")?);
                let height = 2.0 + if radius > 0.0 { length / radius } else { 0.0 };
                (Shape::Capsule { radius: 1.0, height }, y_to_z, DVec3::splat(radius))
            }
            _ => return Ok(None),
        };
        Ok(Some(Self { shape, rotation, scale }))
    }
}

/// The shapes that have been stored, of which all but capsules are of one size.
#[derive(Default)]
pub(super) struct Shapes(Vec<(Shape, MeshId)>);

impl Shapes {
    /// `None` for a shape with no area, which is how files say that a link has none.
    pub(super) fn node(
        &mut self,
        primitive: &Primitive,
        origin: Trs,
        scene: &mut Scene,
    ) -> Result<Option<Node>, Fault> {
        let &Primitive { ref shape, rotation, scale } = primitive;
        if scale.cmpgt(DVec3::ZERO).bitmask().count_ones() < 2 {
            return Ok(None);
        }
        let mesh = match self.0.iter().find(|(known, _)| known == shape) {
            Some(&(_, mesh)) => mesh,
            None => {
                let mesh = scene.add_shape(shape.clone())?;
                self.0.push((shape.clone(), mesh));
                mesh
            }
        };
        let rotation = origin.rotation * rotation;
        Ok(Some(Node::mesh(mesh).transformed(Trs { rotation, scale, ..origin })))
    }
}
