//! What a file is put through. The test suite shares this, so that it can replay findings.

use std::hint::black_box;
use std::io;

use hither::{
    HiddenLines, LineOptions, Loader, RenderOptions, Renderer, Scene, Sheet, SheetOptions, ZBuffer,
    ZBufferOptions,
};

/// Under these limits, whatever takes long or needs much memory is a fault.
pub(crate) fn loader() -> Loader {
    let mut loader = Loader::default();
    loader.limits.nesting = 32;
    loader.limits.occurrences = 100;
    loader.limits.triangles = 3000;
    loader.limits.picture_side = 64;
    loader
}

/// Poses, measures, draws and exports a scene. Any number will do for a `choice` among the options.
pub(crate) fn use_scene(mut scene: Scene, choice: usize) {
    if let Some(animation) = choice.checked_rem(scene.animations().len()) {
        let _ = scene.pose(animation, [0.0, 0.4, 1.3, 1e9, -2.0][choice % 5]);
    }
    let _ = black_box(scene.measure());

    let (mut renderer, options) = (Renderer::new(), RenderOptions::new(16, 12));
    let mut shading = ZBufferOptions::default();
    shading.show_edges = choice.is_multiple_of(7);
    let _ = renderer.render(&scene, &options, &mut ZBuffer::new(shading));

    let mut sheet = SheetOptions::default();
    sheet.lines = LineOptions::default().with_hidden(HiddenLines::Dash);
    let mut sheet = Sheet::new(sheet);
    if renderer.render(&scene, &options, &mut sheet).is_ok() {
        let _ = sheet.take_drawing().write_svg(io::sink());
    }

    let output = ["c.ron", "c.glb", "c.obj", "c.stl"][choice % 4];
    let _ = black_box(hither::export(&scene, output));
}
