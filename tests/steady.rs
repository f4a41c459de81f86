//! After warm-up, a shaded frame allocates nothing. This is a program of its own, since the counting
//! allocator would slow every other test.

#![allow(clippy::unwrap_used, reason = "a helper that fails should fail its test")]

use hither::glam::{DAffine3, DQuat};
use hither::*;

const SIZE: Size = Size::new(96, 72);

/// The allocations on a pool of one thread, in a second pass through four frames.
fn allocations(
    mut scene: Scene,
    options: ZBufferOptions,
    step: impl Fn(&mut Scene, f64) + Send,
) -> u64 {
    let (mut renderer, mut backend) = (Renderer::new(), ZBuffer::new(options));
    let (options, mut words) = (RenderOptions::new(SIZE.width, SIZE.height), vec![0; SIZE.area()]);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(move || {
        let mut play = || {
            for frame in 0..4 {
                step(&mut scene, f64::from(frame) * 0.2);
                let mut pixels =
                    Framebuffer::from_words(&mut words, SIZE, PixelFormat::Xrgb).unwrap();
                let stats = renderer.render(&scene, &options, &mut backend.onto(&mut pixels));
                assert!(stats.unwrap().shade.drawn > 100);
            }
        };
        assert!(allocation_counter::measure(&mut play).count_total > 0);
        play();
        allocation_counter::measure(play).count_total
    })
}

fn shipped(name: &str) -> Scene {
    load(format!("{}/../scenes/{name}.ron", env!("CARGO_MANIFEST_DIR"))).unwrap().scene
}

#[test]
fn an_animated_scene_with_constraints_shadows_and_data() {
    let mut scene = shipped("pick-and-place");
    (scene.settings.shadows, scene.settings.ambient_occlusion) = (true, true);
    let options = ZBufferOptions::default().with_channels(PixelChannels::ALL);
    assert_eq!(allocations(scene, options, |scene, time| scene.pose(0, time).unwrap()), 0);
}

#[test]
fn viewports_with_attributes_of_their_own() {
    let mut scene = shipped("pick-and-place");
    for (x, color) in [(0.0, Color::WHITE), (0.5, Color::BLACK)] {
        let mut viewport = Viewport::new(Framing::ISOMETRIC, Rect::new([x, 0.0], [x + 0.5, 1.0]));
        viewport.overrides.color = Some(color);
        scene.settings.viewports.push(viewport);
    }
    assert_eq!(allocations(scene, ZBufferOptions::default(), |_, _| {}), 0);
}

#[test]
fn instances_textures_glass_and_lines_under_a_framed_camera() {
    let mut scene = Scene::new();
    let ball = scene.add_shape_within(Shape::Sphere { radius: 1.0 }, 0.05).unwrap();
    let texture = Texture::new(Size::new(2, 2), (0..16).map(|it| it * 16).collect()).unwrap();
    let painted = Node::mesh(ball).made_of(Material::DEFAULT.textured(TextureMap::new(texture)));
    let painted = scene.define("painted", painted).unwrap();
    let axes = scene.add_shape(Shape::Axes { length: 2.0 }).unwrap();
    let glass = Node::mesh(ball).with_attributes(Attributes::default().with_opacity(0.5));

    let arm = scene.insert(scene.root(), Node::group()).unwrap();
    for (node, x) in [(Node::instance(painted), -1.5), (Node::mesh(axes), 0.0), (glass, 1.5)] {
        scene.insert(arm, node.translated([x, 0.0, 0.0])).unwrap();
    }
    let turn = move |scene: &mut Scene, time| {
        scene.set_transform(arm, DAffine3::from_quat(DQuat::from_rotation_y(time))).unwrap();
    };
    assert_eq!(allocations(scene, ZBufferOptions::default(), turn), 0);
}

#[test]
fn a_draw_list_that_threads_share() {
    struct Idle;
    impl Backend for Idle {
        fn draw(&mut self, frame: &Frame, _: &mut Stats) -> Result<(), RenderError> {
            assert_eq!(frame.draws.len(), 9000);
            Ok(())
        }
    }
    let (mut scene, mut renderer, options) =
        (Scene::new(), Renderer::new(), RenderOptions::default());
    let cube = scene.add_shape(Shape::Box { size: [1.0; 3].into() }).unwrap();
    for _ in 0..9000 {
        scene.insert(scene.root(), Node::mesh(cube)).unwrap();
    }
    // Only the calling thread is counted, but it does the same as the others, and then the merging.
    rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(|| {
        let mut draw = || _ = renderer.render(&scene, &options, &mut Idle).unwrap();
        (0..2).for_each(|_| draw());
        assert_eq!(allocation_counter::measure(draw).count_total, 0);
    });
}

#[test]
fn a_morphing_mesh_that_crosses_the_near_plane() {
    let text = r#"Scene(
        nodes: [
            (name: "sail", weights: [0], shape: Mesh(
                vertices: [(-9, -1, 9), (9, -1, 9), (0, -1, -9)], faces: [[0, 1, 2]],
                morphs: [(offsets: [(0, 0, 0), (0, 0, 0), (0, 3, 0)])],
            )),
            (camera: Perspective(fov: 60, near: 0.5, far: 50)),
        ],
        animations: {"fill": [(node: "sail", weight: [(0, 0.1), (1, 1)])]},
    )"#;
    let scene = Loader::default().load_bytes("sail.ron", text.as_bytes()).unwrap().scene;
    let fill = |scene: &mut Scene, time| scene.pose(0, time).unwrap();
    assert_eq!(allocations(scene, ZBufferOptions::default(), fill), 0);
}
