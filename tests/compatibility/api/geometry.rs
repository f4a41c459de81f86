//! Meshes, transforms, cameras and clipping, with no picture.

use hither::clip::{ClipVertex, ClipVolume};
use hither::clip2d::{ClipWindow, Polyline, Region, Side, liang_barsky};
use hither::glam::{DVec2, DVec3, DVec4, Vec3};
use hither::shape::Curve;
use hither::{
    Camera, DepthLimits, Error, MeshBuilder, MeshError, Node, Plane, Rect, RenderOptions, Scene,
    Section, Shape, Tessellation, Transform,
};

use super::assert_at;

#[test]
fn meshes_are_built_checked_and_cut() -> Result<(), Error> {
    let corners = vec![Vec3::ZERO, Vec3::X, Vec3::new(1.0, 1.0, 0.0), Vec3::Y];
    let mut square = MeshBuilder::new(corners).face(&[0, 1, 2, 3]).segments([[0, 2]]).build()?;
    square.move_vertices(|_, position| position * 2.0)?;
    assert_eq!((square.triangles().len(), square.topology().check().open.len()), (2, 4));
    assert_at(square.bounds().max, [2.0, 2.0, 0.0]);
    assert!(matches!(
        MeshBuilder::new(vec![]).face(&[0, 1, 2]).build(),
        Err(MeshError::Invalid(_))
    ));

    let path = Curve::Polyline { points: vec![DVec3::NEG_Y, DVec3::Y], closed: false };
    let tube = Shape::Tube { path, radius: 0.5 }
        .tessellate(&Tessellation::default().with_tolerance(0.01))?;
    assert!(tube.topology().check().is_watertight());
    let cut = Section::cut_away([Plane::through(DVec3::ZERO, DVec3::Y)?]).cut(&tube);
    assert_eq!((cut.caps.len(), cut.remains.bounds().min.y), (1, 0.0));
    Ok(())
}

#[test]
fn points_are_transformed_and_projected() -> Result<(), Error> {
    let grow =
        Transform::scaling([2.0; 3]).about([1.0, 0.0, 0.0]).then(Transform::translation(DVec3::Y));
    assert_at(grow.matrix().transform_point3(DVec3::ZERO), [-1.0, 1.0, 0.0]);
    assert_at(grow.decompose().trs.scale, [2.0; 3]);

    let (mut scene, depth) = (Scene::new(), DepthLimits::between(1.0, 10.0));
    let camera = Node::camera(Camera::Perspective { fov: 90_f64.to_radians(), depth });
    let camera = scene.insert(scene.root(), camera.translated([0.0, 0.0, -4.0]))?;
    scene.look_at(camera, DVec3::ZERO)?;
    let projector = RenderOptions::new(200, 100).shots(&scene)?[0].projector;
    let seen = projector.project([0.0, 2.0, 0.0]).unwrap();
    assert_at(seen.position.extend(seen.depth), [100.0, 25.0, 4.0]);
    assert_at(projector.unproject(seen), [0.0, 2.0, 0.0]);
    Ok(())
}

#[test]
fn figures_are_clipped() -> Result<(), Error> {
    let across = [DVec2::new(-1.0, 0.5), DVec2::new(3.0, 0.5)];
    assert_eq!(
        liang_barsky(across, Rect::UNIT),
        Some([DVec2::new(0.0, 0.5), DVec2::new(1.0, 0.5)])
    );
    let window = ClipWindow::rectangle(Rect::new([0.0, 0.0], [1.0, 1.0]))?;
    assert_eq!(window.clip_polyline(&Polyline::open(across)?, Side::Outside).len(), 2);
    let corner = Region::new([[[0.5, 0.5], [9.0, 0.5], [0.5, 9.0]]])?;
    assert!((window.clip_region(&corner, Side::Inside)[0].area() - 0.25).abs() < 1e-4);

    let ends = [DVec4::W, DVec4::new(4.0, 0.0, 0.0, 1.0)].map(ClipVertex::from);
    let kept = ClipVolume::new(DVec3::NEG_ONE, DVec3::ONE).clip_segment(ends).unwrap();
    assert_at(kept[1].divided(), [1.0, 0.0, 0.0]);
    Ok(())
}
