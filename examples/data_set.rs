//! A labelled data set: pictures of scattered shapes, each with its depth, ids, boxes and camera.

use hither::glam::DVec3;
use hither::{
    Camera, Color, Labels, Node, PixelChannels, PixelData, RenderOptions, Renderer, Save, Scene,
    Shape, Transform, ZBuffer, ZBufferOptions,
};

fn main() -> Result<(), hither::Error> {
    let mut scene = Scene::new();
    scene.settings.shadows = true;
    let floor = scene.add_shape(Shape::Plane { size: [40.0; 2].into() })?;
    scene.insert(scene.root(), Node::mesh(floor).named("floor").translated([0.0, -0.5, 0.0]))?;
    let camera = scene.insert(scene.root(), Node::camera(Camera::perspective(0.7)))?;

    // An object's path, such as `ball#1`, starts with its class.
    let mut objects = Vec::new();
    for (class, shape) in [
        ("ball", Shape::Sphere { radius: 0.5 }),
        ("cube", Shape::Box { size: DVec3::ONE }),
        ("drum", Shape::Cylinder { radius: 0.5, height: 1.0 }),
    ] {
        let mesh = scene.add_shape(shape)?;
        for _ in 0..2 {
            objects.push(scene.insert(scene.root(), Node::mesh(mesh).named(class))?);
        }
    }

    let (mut renderer, options) = (Renderer::new(), RenderOptions::new(320, 240));
    let mut backend = ZBuffer::new(ZBufferOptions::default().with_channels(PixelChannels::ALL));
    for sample in 0..4 {
        // A sample depends on its number alone, so any one can be made again.
        let mut dice = fastrand::Rng::with_seed(sample);
        let mut cells = Vec::from_iter(0..9);
        dice.shuffle(&mut cells);
        for (&object, cell) in objects.iter().zip(cells) {
            let [x, z] = [cell % 3, cell / 3].map(|it| 2.0 * f64::from(it) + dice.f64() - 2.5);
            scene.edit(object, |node| {
                node.transform = Transform::translation(DVec3::new(x, 0.0, z));
                node.attributes.color = Some(Color::hex(dice.u32(..1 << 24)));
            })?;
        }
        let eye = DVec3::new(10.0 * dice.f64() - 5.0, 4.0 + 3.0 * dice.f64(), 7.0);
        scene.set_transform(camera, Transform::translation(eye))?;
        scene.look_at(camera, DVec3::ZERO)?;

        renderer.render(&scene, &options, &mut backend)?;
        let picture = backend.picture();
        picture.save(format!("sample-{sample}.png"))?;
        PixelData::Depth(picture).save(format!("sample-{sample}-depth.npy"))?;
        PixelData::Ids(picture).save(format!("sample-{sample}-ids.npy"))?;
        Labels::new(&scene, &options, picture)?.save(format!("sample-{sample}.json"))?;
    }
    Ok(())
}
