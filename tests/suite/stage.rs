//! Props and shorthand that the tests share.

use hither::glam::{DVec3, Vec2, Vec3};
use hither::*;

pub(crate) const RED: Color = Color::linear(1.0, 0.0, 0.0);
pub(crate) const GREEN: Color = Color::linear(0.0, 1.0, 0.0);
pub(crate) const BLUE: Color = Color::linear(0.0, 0.0, 1.0);

/// A scene with a black background.
pub(crate) fn dark() -> Scene {
    let mut scene = Scene::new();
    scene.settings.background = Color::BLACK;
    scene
}

pub(crate) fn add(scene: &mut Scene, node: Node) -> NodeId {
    scene.insert(scene.root(), node).unwrap()
}

pub(crate) fn shape(scene: &mut Scene, shape: Shape) -> Node {
    Node::mesh(scene.add_shape(shape).unwrap())
}

pub(crate) fn cube(scene: &mut Scene) -> Node {
    shape(scene, Shape::Box { size: DVec3::ONE })
}

/// A square about the origin that faces +Z, with a texture the right way up on it.
pub(crate) fn square(scene: &mut Scene, side: f32) -> Node {
    let uvs = [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]].map(Vec2::from);
    let corners = uvs.map(|uv| Vec3::new(uv.x - 0.5, 0.5 - uv.y, 0.0) * side);
    let mesh =
        MeshBuilder::new(corners.into()).uvs(UvSet::First, uvs.into()).face(&[0, 1, 2, 3]).build();
    Node::mesh(scene.add_mesh(mesh.unwrap()).unwrap())
}

pub(crate) fn unlit(node: Node, color: Color) -> Node {
    node.colored(color).made_of(Material::new(Shading::Unlit))
}

/// Lambert's law and nothing else.
pub(crate) fn matt(node: Node) -> Node {
    let shading = Shading::BlinnPhong { specular: Color::BLACK, shininess: 1.0 };
    node.colored(Color::WHITE).made_of(Material::new(shading))
}

pub(crate) fn place(scene: &mut Scene, node: Node, eye: [f64; 3], target: [f64; 3]) -> NodeId {
    let id = add(scene, node.translated(eye));
    scene.look_at(id, target).unwrap();
    id
}

pub(crate) fn perspective(
    scene: &mut Scene,
    degrees: f64,
    eye: [f64; 3],
    target: [f64; 3],
) -> NodeId {
    place(scene, Node::camera(Camera::perspective(degrees.to_radians())), eye, target)
}

/// Looks down -Z at the origin from 10 away, and sees `height` units.
pub(crate) fn front_on(scene: &mut Scene, height: f64) -> NodeId {
    add(scene, Node::camera(Camera::orthographic(height)).translated([0.0, 0.0, 10.0]))
}

pub(crate) fn with_data(samples: Samples) -> ZBufferOptions {
    ZBufferOptions::default().with_samples(samples).with_channels(PixelChannels::ALL)
}

pub(crate) fn shoot_with(
    scene: &Scene,
    options: &RenderOptions,
    backend: ZBufferOptions,
) -> Picture {
    let mut backend = ZBuffer::new(backend);
    Renderer::new().render(scene, options, &mut backend).unwrap();
    backend.take_picture()
}

/// A square picture with one sample a pixel, and all its data.
pub(crate) fn shoot(scene: &Scene, side: u32) -> Picture {
    shoot_with(scene, &RenderOptions::new(side, side), with_data(Samples::One))
}

pub(crate) fn projector(scene: &Scene, size: Size) -> Projector {
    RenderOptions::default().with_size(size).shots(scene).unwrap()[0].projector
}

/// The column and row of each pixel, in order.
pub(crate) fn grid(size: Size) -> impl Iterator<Item = [u32; 2]> {
    (0..size.height).flat_map(move |y| (0..size.width).map(move |x| [x, y]))
}

pub(crate) fn center_of([x, y]: [u32; 2]) -> glam::DVec2 {
    glam::DVec2::new(x.into(), y.into()) + 0.5
}

/// The byte for an amount of linear light, before rounding, from the definition of sRGB.
pub(crate) fn srgb(linear: f64) -> f64 {
    let linear = linear.clamp(0.0, 1.0);
    255.0
        * if linear <= 0.003_130_8 {
            12.92 * linear
        } else {
            1.055 * libm::pow(linear, 1.0 / 2.4) - 0.055
        }
}

/// Asserts that a byte is the rounding of some linear light, give or take a tenth of a step.
#[track_caller]
pub(crate) fn assert_shows(byte: u8, linear: f64) {
    assert!((f64::from(byte) - srgb(linear)).abs() <= 0.6, "{byte} is not {}", srgb(linear));
}

/// How many pixels differ by more than `steps` in some channel.
pub(crate) fn differing(a: &Picture, b: &Picture, steps: u8) -> usize {
    assert_eq!(a.size(), b.size());
    let far_apart =
        |(a, b): &(&[u8; 4], &[u8; 4])| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > steps);
    a.pixels().iter().zip(b.pixels()).filter(far_apart).count()
}

/// How many pixels show a surface.
pub(crate) fn covered(picture: &Picture) -> usize {
    picture.ids().unwrap().iter().filter(|&&id| id != 0).count()
}
