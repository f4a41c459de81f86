//! The window: the system's events in, and pixels out.

use std::num::NonZeroU32;
use std::rc::Rc;
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use hither::glam::DVec2;
use hither::{Size, Sources};
use softbuffer::{Context, Surface};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{MouseButton, MouseScrollDelta, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::keyboard::ModifiersState;
use winit::window::{Window, WindowId};

use super::keys::Action;
use super::pointer::DragMode;
use super::state::{Event, Reply, Viewer};
use crate::args::Job;
use crate::failure::Failure;
use crate::terminal::{Results, printable};
use crate::watcher::Watcher;

/// The least time from one frame of an animation to the next.
const FRAME: Duration = Duration::from_micros(16_667);

/// The logical pixels of a touchpad's scrolling that count as a notch of the wheel.
const NOTCH: f64 = 40.0;

/// A file of the scene has been saved.
struct Saved;

struct Shell<'a> {
    job: &'a Job,
    viewer: Viewer<'a>,
    surface: Option<Surface<Rc<Window>, Rc<Window>>>,
    /// Tells the watching thread what to wait for next.
    to_watch: Sender<Sources>,
    modifiers: ModifiersState,
    is_covered: bool,
    /// When the latest frame was begun, if the scene is moving.
    latest_frame: Option<Instant>,
    outcome: Result<(), Failure>,
}

pub(super) fn run(job: &Job) -> Result<(), Failure> {
    let events = EventLoop::with_user_event().build().map_err(refusal)?;
    let (proxy, (to_watch, watched)) = (events.create_proxy(), mpsc::channel());
    thread::spawn(move || {
        let mut watcher = Watcher::new();
        for sources in watched {
            watcher.wait(sources);
            // It fails only once the window has closed.
            proxy.send_event(Saved).ok();
        }
    });
    let mut shell = Shell {
        job,
        viewer: Viewer::new(job),
        surface: None,
        to_watch,
        modifiers: ModifiersState::empty(),
        is_covered: false,
        latest_frame: None,
        outcome: Ok(()),
    };
    shell.load();
    events.run_app(&mut shell).map_err(refusal)?;
    shell.outcome
}

/// Leaves out the place in its own source that winit starts a message with.
fn refusal(error: impl ToString) -> Failure {
    let message = error.to_string();
    let placed = message.strip_prefix("os error at ").and_then(|it| it.split_once(": "));
    Failure::Window(placed.map_or(message.as_str(), |(_, cause)| cause).into())
}

impl Shell<'_> {
    fn open(&mut self, events: &ActiveEventLoop) -> Result<(), Failure> {
        let Size { width, height } = self.job.request().size_for(&Default::default());
        let name = self.job.input.scene.file_name().unwrap_or_default().display();
        let attributes = Window::default_attributes()
            .with_title(format!("{} - Hither", printable(name)))
            .with_inner_size(LogicalSize::new(width, height));
        let window = Rc::new(events.create_window(attributes).map_err(refusal)?);
        let context = Context::new(Rc::clone(&window)).map_err(refusal)?;
        self.surface = Some(Surface::new(&context, window).map_err(refusal)?);
        Ok(())
    }

    fn load(&mut self) {
        self.to_watch.send(self.viewer.load()).ok();
        self.request_paint();
    }

    fn request_paint(&self) {
        self.surface.iter().for_each(|surface| surface.window().request_redraw());
    }

    fn paint(&mut self) -> Result<(), Failure> {
        let now = Instant::now();
        if let Some(latest) = self.latest_frame.filter(|_| self.viewer.is_moving()) {
            self.viewer.handle(Event::Elapsed((now - latest).as_secs_f64()));
        }
        self.latest_frame = self.viewer.is_moving().then_some(now);

        let Some(surface) = &mut self.surface else { return Ok(()) };
        let window = Rc::clone(surface.window());
        let size = Size::new(window.inner_size().width, window.inner_size().height);
        let [Some(width), Some(height)] = [size.width, size.height].map(NonZeroU32::new) else {
            return Ok(());
        };
        self.viewer.handle(Event::Resized { size, scale: window.scale_factor() });
        surface.resize(width, height).map_err(refusal)?;
        let mut pixels = surface.buffer_mut().map_err(refusal)?;
        self.viewer.paint(&mut pixels);
        window.pre_present_notify();
        pixels.present().map_err(refusal)
    }

    /// The viewer's own event for one of the mouse or the keyboard.
    fn translate(&self, event: WindowEvent) -> Option<Event> {
        Some(match event {
            WindowEvent::CursorMoved { position, .. } => {
                Event::Moved(DVec2::new(position.x, position.y))
            }
            WindowEvent::MouseInput { state, .. } if !state.is_pressed() => Event::Released,
            WindowEvent::MouseInput { button, .. } => Event::Pressed(match button {
                MouseButton::Left if !self.modifiers.shift_key() => DragMode::Orbit,
                MouseButton::Left | MouseButton::Middle | MouseButton::Right => DragMode::Pan,
                _ => return None,
            }),
            WindowEvent::MouseWheel { delta, .. } => Event::Wheeled(match delta {
                MouseScrollDelta::LineDelta(_, lines) => lines.into(),
                MouseScrollDelta::PixelDelta(by) => {
                    by.y / self.surface.as_ref()?.window().scale_factor() / NOTCH
                }
            }),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                let is_plain = (self.modifiers - ModifiersState::SHIFT).is_empty();
                let action = Action::of(event.logical_key.as_ref())?;
                let counts = event.state.is_pressed() && (action.repeats() || !event.repeat);
                Event::Key((is_plain && counts).then_some(action)?)
            }
            WindowEvent::CloseRequested | WindowEvent::Destroyed => Event::Key(Action::Quit),
            _ => return None,
        })
    }

    fn obey(&self, reply: Reply, events: &ActiveEventLoop) {
        match reply {
            Reply::Nothing => return,
            Reply::Quit => return events.exit(),
            // The window is of use even if nobody reads its output.
            Reply::Print(line) => Results::print([line]).unwrap_or_default(),
            Reply::Repaint => {}
        }
        self.request_paint();
    }

    fn stop_on(&mut self, outcome: Result<(), Failure>, events: &ActiveEventLoop) {
        if outcome.is_err() {
            self.outcome = outcome;
            events.exit();
        }
    }
}

impl ApplicationHandler<Saved> for Shell<'_> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let opened = self.open(events);
        self.stop_on(opened, events);
    }

    fn user_event(&mut self, _: &ActiveEventLoop, _: Saved) {
        self.load();
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::RedrawRequested if !events.exiting() => {
                let painted = self.paint();
                self.stop_on(painted, events);
            }
            WindowEvent::Resized(_) | WindowEvent::ScaleFactorChanged { .. } => {
                self.request_paint()
            }
            WindowEvent::Occluded(is_covered) => self.is_covered = is_covered,
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            event => {
                let reply = self.translate(event).map(|event| self.viewer.handle(event));
                self.obey(reply.unwrap_or(Reply::Nothing), events);
            }
        }
    }

    /// Sets a timer only while the scene moves in sight.
    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let due = self.latest_frame.filter(|_| !self.is_covered).map(|latest| latest + FRAME);
        let wait = due.filter(|&due| due > Instant::now());
        if due.is_some() && wait.is_none() {
            self.request_paint();
        }
        events.set_control_flow(wait.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // It must go while its connection to the display is still open.
        self.surface = None;
    }
}
