//! Pictures, drawings, picks, and a backend of the program's own.

use hither::glam::DVec3;
use hither::{
    Backend, Bounds, Canvas, Color, Containment, Culling, Draw, EdgeKind, EdgeOptions, Error,
    Frame, Framebuffer, Framing, HiddenLines, LineArt, LineOptions, Material, Picker,
    PixelChannels, PixelFormat, Plane, Progress, ProjectionAngle, Ray, RenderError, RenderOptions,
    Renderer, Samples, ScreenVertex, Section, Shading, Sheet, SheetOptions, SimdLevel, Stats,
    Stroke, StrokeLayer, ZBuffer, ZBufferOptions,
};

use super::{assert_at, cube_face_on};

#[test]
fn pixels_go_to_a_picture_or_the_programs_buffer() -> Result<(), Error> {
    let (mut scene, cube) = cube_face_on()?;
    scene.settings.background = Color::BLACK;
    scene.edit(cube, |node| {
        *node = node.clone().colored(Color::hex(0xff8000)).made_of(Material::new(Shading::Unlit))
    })?;
    let options =
        RenderOptions::new(16, 16).with_camera(scene.find_camera("eye")?).with_culling(Culling::On);
    assert_eq!(hither::render(&scene, &options)?.pixel(8, 8), Some([255, 128, 0, 255]));

    let how = ZBufferOptions::default().with_samples(Samples::One).with_simd(SimdLevel::SCALAR);
    let mut backend = ZBuffer::new(how.with_channels(PixelChannels::DEPTH | PixelChannels::IDS));
    let (mut renderer, mut window) = (Renderer::new(), [0_u32; 16 * 16]);
    let mut pixels = Framebuffer::from_words(&mut window, options.size, PixelFormat::Xrgb)?;
    let stats = renderer.render(&scene, &options, &mut backend.onto(&mut pixels))?;
    assert_eq!(window.iter().filter(|&&pixel| pixel == 0xff8000).count(), 8 * 8);
    assert_eq!((stats.traverse.drawn, renderer.warnings()), (1, &[][..]));
    let picture = backend.take_picture();
    assert_eq!((picture.depth().unwrap()[8 * 16 + 8], picture.ids().unwrap()[0]), (4.0, 0));

    let progress = Progress::new();
    progress.cancel();
    let cancelled = renderer.render(&scene, &options.with_progress(&progress), &mut backend);
    assert!(matches!(cancelled, Err(RenderError::Cancelled)));
    Ok(())
}

#[test]
fn lines_are_found_hidden_cut_and_laid_out() -> Result<(), Error> {
    let (mut scene, cube) = cube_face_on()?;
    let options = RenderOptions::new(100, 100);
    let outline: f64 = hither::draw(&scene, &options)?.strokes().map(Stroke::length).sum();
    assert!((outline - 200.0).abs() < 1e-6);

    let edges = EdgeOptions::default()
        .with_kinds([EdgeKind::Silhouette, EdgeKind::Crease])
        .with_crease(0.5);
    let mut backend =
        LineArt::new(LineOptions::default().with_edges(edges).with_hidden(HiddenLines::Dash));
    Renderer::new().render(
        &scene,
        &options.clone().with_camera(Framing::TRIMETRIC),
        &mut backend,
    )?;
    assert!(backend.drawing().strokes().any(|stroke| stroke.layer == StrokeLayer::Hidden));

    let section = Section::keep_inside([Plane::new(DVec3::Z, 0.0)?]);
    scene.edit(cube, |node| *node = node.clone().sectioned(section))?;
    let cut = hither::draw(&scene, &options)?;
    assert!(cut.strokes().any(|stroke| stroke.layer == StrokeLayer::Hatching));

    let (options, mut sheet) = (RenderOptions::new(600, 400), Sheet::new(SheetOptions::default()));
    hither::lay_out_views(&mut scene, options.size, ProjectionAngle::Third)?;
    Renderer::new().render(&scene, &options, &mut sheet)?;
    assert!(sheet.take_drawing().panels.len() >= 4);
    Ok(())
}

#[test]
fn things_are_picked() -> Result<(), Error> {
    let ((scene, cube), mut picker) = (cube_face_on()?, Picker::new());
    let hit = picker.pick(&scene, &RenderOptions::new(8, 8), [5.0, 4.0])?.unwrap();
    assert_eq!(hit.occurrence.node, cube);
    assert_at(hit.point, [0.5, 0.0, 1.0]);
    let ray = Ray { origin: DVec3::new(0.1, 9.0, 0.2), direction: DVec3::NEG_Y };
    assert_at(picker.cast(&scene, ray)?.unwrap().normal, [0.0, 1.0, 0.0]);
    let found =
        picker.find_in_box(&scene, &Bounds::new([-2.0; 3], [2.0; 3]), Containment::Enclosed)?;
    assert_eq!(found, [cube.into()]);
    Ok(())
}

#[derive(Default)]
struct Simple {
    width: u32,
    depths: Vec<f64>,
}

impl Backend for Simple {
    fn begin(&mut self, canvas: &Canvas) -> Result<(), RenderError> {
        self.width = canvas.size.width;
        Ok(())
    }

    fn polygon(&mut self, _: &Draw, corners: &[ScreenVertex]) {
        self.depths.extend(corners.iter().map(|corner| corner.depth));
    }
}

#[derive(Default)]
struct Fast(Vec<DVec3>);

impl Backend for Fast {
    fn hides_what_is_behind(&self) -> bool {
        true
    }

    fn draw(&mut self, frame: &Frame, _: &mut Stats) -> Result<(), RenderError> {
        assert!(!frame.projector.is_perspective() && !frame.lights.is_empty());
        assert_eq!((frame.draws.len(), frame.draws[0].mesh.triangles().len()), (1, 12));
        self.0.extend(frame.draws.iter().map(|draw| draw.eye_from_local.translation));
        frame.task.check()
    }
}

#[test]
fn a_program_draws_for_itself() -> Result<(), Error> {
    let ((scene, _), mut simple, mut fast) = (cube_face_on()?, Simple::default(), Fast::default());
    for backend in [&mut simple as &mut dyn Backend, &mut fast] {
        Renderer::new().render(&scene, &RenderOptions::new(9, 8), backend)?;
    }
    assert_eq!((simple.width, simple.depths.len()), (9, 12 * 3));
    assert!((simple.depths.iter().sum::<f64>() / 36.0 - 5.0).abs() < 1e-9);
    assert_at(fast.0[0], [0.0, 0.0, -5.0]);
    Ok(())
}
