//! Cameras and viewports, as they reach pictures.

use hither::glam::{DVec2, DVec3};
use hither::*;

use crate::stage::*;

/// The first and last pixel of the part of a picture that shows something.
fn extent(picture: &Picture) -> [DVec2; 2] {
    let seen = grid(picture.size()).zip(picture.ids().unwrap()).filter(|(_, id)| **id != 0);
    seen.map(|(pixel, _)| center_of(pixel))
        .fold([DVec2::MAX, DVec2::MIN], |[min, max], p| [min.min(p), max.max(p)])
}

#[test]
fn every_named_view_frames_what_is_visible_tightly_on_both_backends() {
    use Framing as F;
    let views = [
        F::FRONT,
        F::BACK,
        F::LEFT,
        F::RIGHT,
        F::TOP,
        F::BOTTOM,
        F::ISOMETRIC,
        F::DIMETRIC,
        F::TRIMETRIC,
        F::CAVALIER,
        F::CABINET,
        F::ONE_POINT,
        F::TWO_POINT,
        F::THREE_POINT,
    ];
    for (view, up) in views.into_iter().flat_map(|view| [(view, Up::Y), (view, Up::Z)]) {
        let mut scene = Scene::new();
        scene.settings.up = up;
        let (ball, block) = (shape(&mut scene, Shape::Sphere { radius: 1.0 }), cube(&mut scene));
        add(&mut scene, ball.translated([40.0, 2.0, 0.0]));
        add(&mut scene, block.clone().translated([42.0, 0.0, 1.0]));
        add(&mut scene, block.with_attributes(Attributes::default().with_visible(false)));

        let options = RenderOptions::new(300, 200).with_camera(view);
        let [min, max] = extent(&shoot_with(&scene, &options, with_data(Samples::One)));
        let margins = min.min(DVec2::new(300.0, 200.0) - max) - DVec2::new(15.0, 10.0);
        assert!((0.0..2.5).contains(&margins.min_element()), "{view:?}: {margins}");

        let drawing = draw(&scene, &options).unwrap();
        let points = || drawing.strokes().flat_map(|stroke| stroke.points.iter().copied());
        let (low, high) =
            (points().reduce(DVec2::min).unwrap(), points().reduce(DVec2::max).unwrap());
        assert!(low.abs_diff_eq(min, 2.5) && high.abs_diff_eq(max, 2.5), "{view:?}");
    }
}

#[test]
fn a_camera_rides_on_one_node_and_aims_at_another() {
    let mut scene = dark();
    let node = unlit(cube(&mut scene), RED);
    let (target, mast) = (add(&mut scene, node), add(&mut scene, Node::group()));
    scene
        .insert(
            mast,
            Node::camera(Camera::perspective(0.5)).translated([0.0, 1.0, 0.0]).aimed_at(target),
        )
        .unwrap();
    for (rider, aimed) in
        [([9.0, 0.0, 0.0], [0.0, 0.0, 3.0]), ([-4.0, 6.0, -7.0], [2.0, -1.0, 0.0])]
    {
        scene.set_transform(mast, Transform::translation(rider)).unwrap();
        scene.set_transform(target, Transform::translation(aimed)).unwrap();
        let center = projector(&scene, Size::new(60, 60)).project(aimed).unwrap();
        assert!(center.position.abs_diff_eq([30.0; 2].into(), 1e-9));
        assert!(
            (center.depth - (DVec3::from(rider) + DVec3::Y).distance(aimed.into())).abs() < 1e-9
        );
        assert_eq!(shoot(&scene, 60).pixel(30, 30), Some([255, 0, 0, 255]));
    }
}

#[test]
fn a_camera_that_cannot_see_is_named() {
    let mut scene = Scene::new();
    let rig = add(&mut scene, Node::group().named("rig").scaled([1.0, 1.0, 0.0]));
    scene.insert(rig, Node::camera(Camera::perspective(1.0)).named("eye")).unwrap();
    let message = render(&scene, &RenderOptions::default()).unwrap_err().to_string();
    assert!(message.contains("rig/eye") && message.contains("scale"), "{message}");
}

#[test]
fn a_fixed_window_keeps_its_shape_or_stretches() {
    for (fit, expected) in [
        (ViewportFit::KeepAspect, [[40.5, 10.5], [59.5, 29.5]]),
        (ViewportFit::Stretch, [[25.5, 10.5], [74.5, 29.5]]),
    ] {
        let mut scene = Scene::new();
        let node = square(&mut scene, 1.0);
        add(&mut scene, node);
        let mut viewport =
            Viewport::new(View { projection: Projection::Parallel, ..View::default() }, Rect::UNIT);
        viewport.fit = fit;
        scene.settings.viewports.push(viewport);
        let picture = shoot_with(&scene, &RenderOptions::new(100, 40), with_data(Samples::One));
        assert_eq!(extent(&picture), expected.map(DVec2::from));
    }
}

#[test]
fn each_viewport_is_the_picture_that_its_camera_would_take_alone() {
    let mut scene = crate::random::solids(1);
    let views = [
        (Framing::TOP, Rect::new([0.0, 0.5], [0.5, 1.0]), [0, 0]),
        (Framing::THREE_POINT, Rect::new([0.5, 0.0], [1.0, 0.5]), [90, 70]),
    ];
    scene.settings.viewports = views.map(|(view, area, _)| Viewport::new(view, area)).into();
    scene
        .settings
        .viewports
        .iter_mut()
        .for_each(|viewport| viewport.background = Some(Color::WHITE));
    let sheet = render(&scene, &RenderOptions::new(180, 140)).unwrap();
    for (view, _, [left, top]) in views {
        let alone = render(&scene, &RenderOptions::new(90, 70).with_camera(view)).unwrap();
        assert!(
            grid(alone.size()).all(|[x, y]| alone.pixel(x, y) == sheet.pixel(left + x, top + y))
        );
    }
    assert_eq!(sheet.pixel(135, 35), Some([255; 4]));
}

#[test]
fn the_depth_range_decides_which_viewport_is_on_top() {
    let mut scene = dark();
    let (front, back) = (unlit(square(&mut scene, 1.0), RED), unlit(square(&mut scene, 1.0), BLUE));
    add(&mut scene, front.translated([0.0, 0.0, 1.0]));
    add(&mut scene, back);
    let mut inset = Viewport::new(Framing::BACK, Rect::new([0.25; 2], [0.75; 2]));
    for (range, expected) in [(0.0..=0.5, [0, 0, 255, 255]), (0.5..=1.0, [255, 0, 0, 255])] {
        inset.depth_range = range.clone();
        scene.settings.viewports = vec![inset.clone(), Viewport::new(Framing::FRONT, Rect::UNIT)];
        let picture = shoot(&scene, 80);
        // The inset has no background, so the main view shows in its margin.
        assert_eq!(
            [picture.pixel(40, 40), picture.pixel(20, 40)],
            [Some(expected), Some([255, 0, 0, 255])]
        );

        let all = RenderOptions::default().with_size(picture.size()).shots(&scene).unwrap();
        let shot = all.iter().find(|shot| shot.viewport == inset).unwrap();
        assert_eq!(
            shot.device_depth(shot.projector.near())..=shot.device_depth(shot.projector.far()),
            range
        );
    }
}
