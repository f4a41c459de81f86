//! `city`: very many nodes with twelve triangles each, at every size down to a pixel.

use anyhow::Result;
use hither::glam::DVec3;
use hither::{Node, Scene, Shape};

use super::{Dice, Lens, Scale, Subject, Tour, Viewpoint, grid};

// In metres.
const LOT: f64 = 12.0;
const STREET: f64 = 16.0;
const LOWEST: f64 = 6.0;
const TALLEST: f64 = 40.0;

const LOTS_A_SIDE: u32 = 10;

/// Blocks of buildings. The camera circles the outskirts just clear of the tallest roofs and looks
/// across the centre, so that most of the city is in view.
pub(super) fn city(scale: Scale) -> Result<Subject> {
    let (mut scene, mut dice, side) = (Scene::new(), Dice::new(), scale.side(32));
    let cube = scene.add_shape(Shape::Box { size: DVec3::ONE })?;
    let pitch = f64::from(LOTS_A_SIDE) * LOT + STREET;
    for place in grid(side, pitch) {
        let block = scene.insert(scene.root(), Node::group().translated(place))?;
        for lot in grid(LOTS_A_SIDE, LOT) {
            let [width, depth] = [(); 2].map(|()| dice.between(0.55, 0.9) * LOT);
            // Cubed, since towers are few.
            let height = LOWEST + (TALLEST - LOWEST) * dice.between(0.0, 1.0).powi(3);
            let building = Node::mesh(cube)
                .translated(lot.with_y(height / 2.0))
                .scaled([width, height, depth])
                .colored(dice.color());
            scene.insert(block, building)?;
        }
    }

    let width = f64::from(side) * pitch;
    let lens = Lens { fov: 50_f64.to_radians(), near: 4.0, far: 1.5 * width };
    let tour = Tour::new(lens, |bearing| {
        let eye = (bearing * 0.35 * width).with_y(TALLEST + 5.0);
        Viewpoint { eye, target: eye - bearing - DVec3::Y * 0.2 }
    });
    Ok(Subject::still(scene, tour))
}
