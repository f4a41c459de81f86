//! Drawing into the caller's memory, and following the work from outside.

use hither::*;

use crate::random::everything;
use crate::stage::*;

const SIZE: Size = Size::new(70, 67);
const UNTOUCHED: u8 = 0xa5;

fn options() -> RenderOptions {
    RenderOptions::new(SIZE.width, SIZE.height)
}

fn paint(scene: &Scene, framebuffer: &mut Framebuffer) -> Result<Stats, RenderError> {
    Renderer::new().render(scene, &options(), &mut ZBuffer::default().onto(framebuffer))
}

#[test]
fn a_part_of_a_padded_buffer_gets_the_picture_and_nothing_else_changes() {
    let (whole, part) = (Size::new(81, 75), PixelRect { left: 11, top: 8, size: SIZE });
    // An odd stride, and no padding after the last row.
    let stride = 4 * 81 + 3;
    let scene = everything(1);
    let picture = render(&scene, &options()).unwrap();
    for (format, order) in [(PixelFormat::Rgba, [0, 1, 2, 3]), (PixelFormat::Bgra, [2, 1, 0, 3])] {
        let mut bytes = vec![UNTOUCHED; stride * 75 - 3];
        let mut expected = bytes.clone();
        for [x, y] in grid(SIZE) {
            let at = (y + part.top) as usize * stride + (x + part.left) as usize * 4;
            expected[at..at + 4].copy_from_slice(&order.map(|it| picture.pixel(x, y).unwrap()[it]));
        }
        let mut framebuffer = Framebuffer::with_stride(&mut bytes, whole, stride, format).unwrap();
        paint(&scene, &mut framebuffer.part(part).unwrap()).unwrap();
        assert!(bytes == expected, "{format:?}");
    }
}

#[test]
fn words_hold_red_green_and_blue_under_a_zero_byte() {
    let mut scene = everything(2);
    scene.settings.background = Color::hex(0x123456);
    let mut words = vec![u32::MAX; SIZE.area()];
    paint(&scene, &mut Framebuffer::from_words(&mut words, SIZE, PixelFormat::Xrgb).unwrap())
        .unwrap();
    let picture = render(&scene, &options()).unwrap();
    let expected = picture.pixels().iter().map(|&[r, g, b, _]| u32::from_be_bytes([0, r, g, b]));
    assert!(words.into_iter().eq(expected));
}

#[test]
fn an_overlay_leaves_what_it_does_not_cover_and_blends_in_linear_light() {
    let mut scene = Scene::new();
    scene.settings.background = Color::TRANSPARENT;
    front_on(&mut scene, 4.0);
    let pane = unlit(square(&mut scene, 2.0), RED);
    let pane = add(&mut scene, pane);
    scene.edit(pane, |node| node.attributes.opacity = Some(0.6)).unwrap();

    let mut words = vec![0x0000_00ff; SIZE.area()];
    let framebuffer = Framebuffer::from_words(&mut words, SIZE, PixelFormat::Xrgb).unwrap();
    paint(&scene, &mut framebuffer.overlaid()).unwrap();
    assert_eq!(words[0], 0x0000_00ff);
    let [_, red, green, blue] = words[33 * 70 + 35].to_be_bytes();
    assert_shows(red, 0.6);
    assert_shows(green, 0.0);
    assert_shows(blue, 0.4);

    paint(&scene, &mut Framebuffer::from_words(&mut words, SIZE, PixelFormat::Xrgb).unwrap())
        .unwrap();
    let [_, red, _, blue] = words[33 * 70 + 35].to_be_bytes();
    assert_shows(red, 0.6);
    assert_eq!((blue, words[0]), (0, 0));
}

#[test]
fn data_is_kept_beside_a_framebuffer() {
    let (scene, mut bytes) = (everything(3), vec![0; 4 * SIZE.area()]);
    let mut framebuffer = Framebuffer::new(&mut bytes, SIZE, PixelFormat::Rgba).unwrap();
    let mut backend = ZBuffer::new(with_data(Samples::Four));
    Renderer::new().render(&scene, &options(), &mut backend.onto(&mut framebuffer)).unwrap();
    let own = shoot_with(&scene, &options(), with_data(Samples::Four));
    assert!(covered(&own) > 0 && backend.picture().ids() == own.ids());
    assert!(backend.picture().depth() == own.depth());
}

#[test]
fn a_buffer_that_does_not_fit_is_refused() {
    let (mut bytes, format) = (vec![0; 4 * SIZE.area()], PixelFormat::Rgba);
    let refusal = |result: Result<Framebuffer, InvalidValue>| result.unwrap_err().to_string();
    assert!(refusal(Framebuffer::new(&mut bytes[1..], SIZE, format)).contains("take 18760"));
    assert!(refusal(Framebuffer::with_stride(&mut bytes, SIZE, 279, format)).contains("280"));
    assert!(
        refusal(Framebuffer::with_stride(&mut bytes, SIZE, usize::MAX, format)).contains("buffer")
    );
    assert!(refusal(Framebuffer::new(&mut bytes, Size::new(0, 5), format)).contains("empty"));

    let mut smaller = Framebuffer::new(&mut bytes, Size::new(70, 66), format).unwrap();
    assert!(refusal(smaller.part(PixelRect { left: 1, ..smaller.size().into() })).contains("part"));
    assert!(paint(&dark(), &mut smaller).unwrap_err().to_string().contains("70x66"));
}

/// Draws with another backend, and notes the progress when that has finished its frame.
struct Onlooker<'a> {
    backend: &'a mut dyn Backend,
    progress: Progress,
    cancels: bool,
    reached: f64,
}

impl Backend for Onlooker<'_> {
    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        assert_eq!(self.progress.fraction(), 0.0);
        self.backend.begin(canvas)
    }

    fn draw(&mut self, frame: &Frame, stats: &mut Stats) -> Result<(), RenderError> {
        if self.cancels {
            self.progress.cancel();
        }
        let outcome = self.backend.draw(frame, stats);
        self.reached = self.progress.fraction();
        outcome
    }
}

#[test]
fn each_backend_reports_its_progress_and_can_be_cancelled() {
    struct Simple;
    impl Backend for Simple {}

    let scene = everything(1);
    let backends: [&mut dyn Backend; 3] =
        [&mut ZBuffer::default(), &mut LineArt::default(), &mut Simple];
    for backend in backends {
        let progress = Progress::new();
        let options = options().with_progress(&progress);
        let mut onlooker = Onlooker { backend, progress, cancels: false, reached: 0.0 };
        Renderer::new().render(&scene, &options, &mut onlooker).unwrap();
        assert!(onlooker.reached > 0.999);
        assert_eq!(onlooker.progress.fraction(), 1.0);

        onlooker.cancels = true;
        let outcome = Renderer::new().render(&scene, &options, &mut onlooker);
        assert_eq!((outcome, onlooker.reached), (Err(RenderError::Cancelled), 0.0));
    }
}

#[test]
fn a_backend_hears_of_the_end_once_and_may_fail_there() {
    #[derive(Default)]
    struct Plotter(Vec<&'static str>);

    impl Backend for Plotter {
        fn draw(&mut self, _: &Frame, _: &mut Stats) -> Result<(), RenderError> {
            self.0.push("draw");
            Ok(())
        }

        fn end(&mut self) -> Result<(), RenderError> {
            self.0.push("end");
            Err(BackendError::new(std::fmt::Error).into())
        }
    }

    let (mut scene, mut plotter) = (everything(1), Plotter::default());
    lay_out_views(&mut scene, options().size, ProjectionAngle::Third).unwrap();
    let failure = Renderer::new().render(&scene, &options(), &mut plotter).unwrap_err();
    assert!(matches!(failure, RenderError::Backend(it) if it.cause().is::<std::fmt::Error>()));
    assert_eq!(plotter.0, ["draw", "draw", "draw", "draw", "end"]);
}

#[test]
fn the_normal_of_a_point_is_mirrored_with_it() {
    struct Normal(glam::Vec3);
    impl Backend for Normal {
        fn point(&mut self, _: &Draw, point: &ScreenVertex) {
            self.0 = point.normal;
        }
    }
    let (mut scene, mut normal) = (Scene::new(), Normal(glam::Vec3::ZERO));
    let mut dot = MeshBuilder::new(vec![glam::Vec3::ZERO]);
    let dot = scene.add_mesh(dot.normals(vec![glam::Vec3::Z]).points([0]).build().unwrap());
    add(&mut scene, Node::mesh(dot.unwrap()).scaled([-1.0, 1.0, 1.0]));
    front_on(&mut scene, 2.0);
    Renderer::new().render(&scene, &RenderOptions::new(8, 8), &mut normal).unwrap();
    assert_eq!(normal.0, glam::Vec3::Z);
}
