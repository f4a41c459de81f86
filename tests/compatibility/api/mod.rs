//! A program written against the first release. It must go on compiling and passing, unedited.

mod drawing;
mod fields;
mod files;
mod geometry;
mod graph;
mod motion;
mod names;
mod signatures;

use hither::glam::DVec3;
use hither::{Camera, Error, Node, NodeId, Scene, Shape};

/// A cube of side 2 called `cube`, and a camera in which it is half the picture's height.
fn cube_face_on() -> Result<(Scene, NodeId), Error> {
    let mut scene = Scene::new();
    let mesh = scene.add_shape(Shape::Box { size: DVec3::splat(2.0) })?;
    let cube = scene.insert(scene.root(), Node::mesh(mesh).named("cube"))?;
    let camera = Node::camera(Camera::orthographic(4.0)).named("eye").translated([0.0, 0.0, 5.0]);
    scene.insert(scene.root(), camera)?;
    Ok((scene, cube))
}

#[track_caller]
fn assert_at(found: DVec3, wanted: [f64; 3]) {
    assert!(found.abs_diff_eq(wanted.into(), 1e-4), "{found} is not {wanted:?}");
}

/// That this compiles is the test: what could cross threads still can.
#[expect(dead_code)]
fn bounds_hold() {
    fn shareable<T: Send + Sync + 'static>() {}
    fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    shareable::<(Scene, Node, hither::Mesh, hither::Picture, hither::Drawing, hither::Loader)>();
    shareable::<(hither::Renderer, hither::ZBuffer, hither::LineArt, hither::Sheet, hither::Picker)>(
    );
    is_error::<Error>();
    is_error::<hither::Diagnostic>();
    is_error::<hither::RenderError>();
    is_error::<hither::SaveError>();
    is_error::<hither::SceneError>();
}
