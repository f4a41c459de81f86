//! Random nodes, the same on every run.

use std::f64::consts::PI;

use glam::{DAffine3, DMat3, DQuat, DVec3};
use hither_geom::{Camera, Transform, Trs};
use hither_scene::{Attributes, Joint, Light, LightKind, Node};
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::fixtures::{BLUE, GREEN, RED};

/// Few, so that they collide, and mostly made of the characters that paths give a meaning to.
const NAMES: [&str; 12] =
    ["a", "a", "b", "", "a#1", "#0", "a/b", "/", "\\", "a\\", " ", "\u{8eca}\u{8f2a}"];

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

/// A point with no coordinate beyond `reach`.
pub(crate) fn point(reach: f64) -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-reach..reach).prop_map(DVec3::from)
}

pub(crate) fn rotation() -> impl Strategy<Value = DQuat> {
    point(PI).prop_map(DQuat::from_scaled_axis)
}

/// Far from singular. It may stretch, mirror or shear, or do nothing, so that boxes share sides.
pub(crate) fn transform() -> impl Strategy<Value = Transform> {
    let scale = prop::array::uniform3(select(&[1.0, 1.0, 0.75, 1.5, -1.0][..]));
    let trs = (point(5.0), rotation(), scale).prop_map(|(translation, rotation, scale)| {
        Trs { translation, rotation, scale: scale.into() }.into()
    });
    let sheared =
        (point(5.0), point(0.25), point(0.25), point(0.25)).prop_map(|(shift, x, y, z)| {
            DAffine3::from_mat3_translation(DMat3::IDENTITY + DMat3::from_cols(x, y, z), shift)
                .into()
        });
    prop_oneof![3 => trs, 1 => sheared, 1 => Just(Transform::IDENTITY)]
}

prop_compose! {
    pub(crate) fn attributes()(
        color in weighted(0.3, select(&[RED, GREEN, BLUE][..])),
        opacity in weighted(0.3, 0.0..1.0_f32),
        visible in weighted(0.2, any::<bool>()),
    ) -> Attributes {
        let mut attributes = Attributes::default();
        (attributes.color, attributes.opacity, attributes.visible) = (color, opacity, visible);
        attributes
    }
}

prop_compose! {
    pub(crate) fn joint()(
        hinged in any::<bool>(), axis in point(2.0), value in -3.0..3.0,
    ) -> Joint {
        if hinged { Joint::hinge(axis) } else { Joint::slide(axis) }.at(value)
    }
}

prop_compose! {
    /// A node with anything but geometry.
    pub(crate) fn node()(
        name in weighted(0.6, select(&NAMES[..])),
        transform in transform(),
        joint in weighted(0.3, joint()),
        attributes in attributes(),
        overrides in weighted(0.3, attributes()),
        protect in prop::bool::weighted(0.15),
        camera in weighted(0.2, Just(Camera::perspective(1.0))),
        light in weighted(0.2, Just(Light::new(LightKind::Directional, 1.0))),
    ) -> Node {
        let mut node = Node::group().transformed(transform).with_attributes(attributes);
        (node.name, node.joint) = (name.map(str::to_owned), joint);
        (node.overrides, node.protect) = (overrides, protect);
        (node.camera, node.light) = (camera, light);
        node
    }
}
