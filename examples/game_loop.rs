//! A game in a window of its own, which Hither only draws into. Arrow keys move the ball to the coins.

use std::collections::HashSet;
use std::error::Error;
use std::num::NonZeroU32;
use std::rc::Rc;
use std::time::Instant;

use hither::glam::{DQuat, DVec3};
use hither::{
    Camera, Color, Framebuffer, Node, NodeId, PixelFormat, RenderOptions, Renderer, Scene, Shape,
    Transform, ZBuffer,
};
use softbuffer::{Context, Surface};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{KeyCode, PhysicalKey};
use winit::window::{Window, WindowId};

struct Game {
    scene: Scene,
    ball: NodeId,
    coins: Vec<NodeId>,
}

impl Game {
    fn new() -> Result<Self, hither::Error> {
        let mut scene = Scene::new();
        let root = scene.root();
        let lawn = scene.add_shape(Shape::Plane { size: [14.0; 2].into() })?;
        let sphere = scene.add_shape(Shape::Sphere { radius: 0.5 })?;
        let token = scene.add_shape(Shape::Box { size: DVec3::new(0.6, 0.6, 0.1) })?;
        scene.insert(
            root,
            Node::mesh(lawn).translated([0.0, -0.5, 0.0]).colored(Color::hex(0x4c956c)),
        )?;
        let ball = scene.insert(root, Node::mesh(sphere).colored(Color::hex(0xe8603c)))?;
        // As its child, the camera follows the ball.
        let camera = scene
            .insert(ball, Node::camera(Camera::perspective(0.9)).translated([0.0, 6.0, 9.0]))?;
        scene.look_at(camera, DVec3::ZERO)?;
        let coins = (0..8).map(|coin| {
            let place = DQuat::from_rotation_y(f64::from(coin * 45).to_radians()) * DVec3::X * 4.0;
            scene.insert(root, Node::mesh(token).translated(place).colored(Color::hex(0xf2c14e)))
        });
        let coins = coins.collect::<Result<_, _>>()?;
        Ok(Self { scene, ball, coins })
    }

    fn update(&mut self, heading: DVec3, seconds: f64) -> Result<(), hither::Error> {
        let scene = &mut self.scene;
        let ball = scene.world_transform(self.ball)?.translation + heading * 5.0 * seconds;
        let ball = ball.clamp(DVec3::splat(-6.5), DVec3::splat(6.5));
        scene.set_transform(self.ball, Transform::translation(ball))?;
        let spin = Transform::rotation(DQuat::from_rotation_y(3.0 * seconds));
        for &coin in &self.coins {
            if scene.world_transform(coin)?.translation.distance(ball) < 0.8 {
                scene.remove(coin)?;
            } else {
                scene.set_transform(coin, spin.then(scene.local_transform(coin)?))?;
            }
        }
        self.coins.retain(|&coin| scene.contains(coin));
        Ok(())
    }
}

struct App {
    game: Game,
    renderer: Renderer,
    backend: ZBuffer,
    surface: Option<Surface<Rc<Window>, Rc<Window>>>,
    held: HashSet<PhysicalKey>,
    clock: Instant,
}

impl App {
    fn frame(&mut self) -> Result<(), Box<dyn Error>> {
        let axis = |less, more| {
            let held = |key| f64::from(self.held.contains(&PhysicalKey::Code(key)));
            held(more) - held(less)
        };
        let x = axis(KeyCode::ArrowLeft, KeyCode::ArrowRight);
        let heading = DVec3::new(x, 0.0, axis(KeyCode::ArrowUp, KeyCode::ArrowDown));
        let seconds = std::mem::replace(&mut self.clock, Instant::now()).elapsed().as_secs_f64();
        self.game.update(heading.normalize_or_zero(), seconds.min(0.1))?;

        let Some(surface) = &mut self.surface else { return Ok(()) };
        surface.window().request_redraw();
        let size = surface.window().inner_size();
        let [Some(width), Some(height)] = [size.width, size.height].map(NonZeroU32::new) else {
            return Ok(());
        };
        surface.resize(width, height)?;
        let (mut buffer, options) =
            (surface.buffer_mut()?, RenderOptions::new(size.width, size.height));
        let mut pixels = Framebuffer::from_words(&mut buffer, options.size, PixelFormat::Xrgb)?;
        self.renderer.render(&self.game.scene, &options, &mut self.backend.onto(&mut pixels))?;
        Ok(buffer.present()?)
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let attributes = Window::default_attributes().with_title("Coins");
        let window = Rc::new(events.create_window(attributes).expect("a window"));
        let context = Context::new(window.clone()).expect("a display");
        self.surface = Some(Surface::new(&context, window).expect("a surface"));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::RedrawRequested => self.frame().expect("a frame"),
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                self.held.insert(event.physical_key);
            }
            WindowEvent::KeyboardInput { event, .. } => {
                self.held.remove(&event.physical_key);
            }
            WindowEvent::CloseRequested => events.exit(),
            _ => {}
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (renderer, backend, surface, held) = Default::default();
    let mut app =
        App { game: Game::new()?, renderer, backend, surface, held, clock: Instant::now() };
    Ok(EventLoop::new()?.run_app(&mut app)?)
}
