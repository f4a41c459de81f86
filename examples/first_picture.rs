//! Builds a scene, renders it and saves it.

use hither::{Color, Node, RenderOptions, Save, Scene, Shape};

fn main() -> Result<(), hither::Error> {
    let mut scene = Scene::new();
    let ball = scene.add_shape(Shape::Sphere { radius: 1.0 })?;
    let planet = scene.insert(scene.root(), Node::mesh(ball).colored(Color::hex(0x3b82c4)))?;
    scene.insert(planet, Node::mesh(ball).translated([1.8, 0.4, 0.0]).scaled([0.3; 3]))?;
    hither::render(&scene, &RenderOptions::default())?.save("planet.png")?;
    Ok(())
}
