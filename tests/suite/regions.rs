//! What lies in a box or a frustum.

use std::collections::BTreeSet;

use fastrand::Rng;
use hither::glam::{DVec2, DVec3};
use hither::*;

use crate::random;
use crate::stage::*;

/// The separating axis theorem, which shares nothing with clipping.
fn overlaps(bounds: &Bounds, [a, b, c]: [DVec3; 3]) -> bool {
    let crossed =
        DVec3::AXES.into_iter().flat_map(|it| [b - a, c - b, a - c].map(|side| side.cross(it)));
    crossed.chain(DVec3::AXES).chain([(b - a).cross(c - a)]).all(|axis| {
        let along = DVec3::new(axis.dot(a), axis.dot(b), axis.dot(c));
        along.min_element() <= bounds.reach(axis) && along.max_element() >= -bounds.reach(-axis)
    })
}

/// The occurrences that have triangles, and whose triangles in the world pass.
fn brute_force(scene: &Scene, passes: impl Fn(&[[DVec3; 3]]) -> bool) -> Vec<Occurrence> {
    let mut found = Vec::new();
    let walked = scene.walk_paths(|visit, _| {
        for Piece { mesh, .. } in visit.pieces() {
            let place = |it: glam::Vec3| visit.world_transform().transform_point3(it.into());
            let triangles: Vec<_> =
                mesh.triangles().iter().map(|&it| mesh.corners(it).map(place)).collect();
            found.extend(passes(&triangles).then(|| visit.occurrence()));
        }
    });
    walked.map(|()| found).unwrap()
}

#[test]
fn boxes_find_what_brute_force_does() {
    let (mut touched, mut enclosed, mut picker) = (0, 0, Picker::new());
    for seed in 0..10 {
        let (scene, rng) = (random::solids(seed), &mut Rng::with_seed(seed));
        for reach in [1.0, 3.0, 7.0, 12.0] {
            let bounds: Bounds = (0..3).map(|_| random::point(rng, reach)).collect();
            let touching = brute_force(&scene, |all| all.iter().any(|&it| overlaps(&bounds, it)));
            let inside = brute_force(&scene, |all| {
                all.as_flattened().iter().all(|&it| bounds.including(it) == bounds)
            });
            (touched, enclosed) = (touched + touching.len(), enclosed + inside.len());
            let sides = Section::sides_of(&bounds).unwrap();
            for (containment, expected) in
                [(Containment::Touching, touching), (Containment::Enclosed, inside)]
            {
                assert_eq!(picker.find_in_box(&scene, &bounds, containment).unwrap(), expected);
                assert_eq!(picker.find_within(&scene, &sides, containment).unwrap(), expected);
            }
        }
    }
    assert!(touched > 150 && enclosed > 20, "{touched} touched, {enclosed} enclosed");
}

#[test]
fn a_rectangle_selects_what_would_be_drawn_in_it_alone() {
    let (options, area) = (RenderOptions::new(96, 64), Rect::new([60.0, 40.0], [30.0, 20.0]));
    for seed in 0..8 {
        let mut scene = Scene::new();
        let (block, rng) = (cube(&mut scene), &mut Rng::with_seed(seed));
        let hidden = block.with_attributes(Attributes::default().with_visible(false));
        let blocks =
            [(); 6].map(|()| add(&mut scene, hidden.clone().translated(random::point(rng, 3.0))));
        match seed % 2 {
            0 => perspective(&mut scene, 50.0, [3.0, 4.0, 9.0], [0.0; 3]),
            _ => front_on(&mut scene, 7.0),
        };
        for block in blocks {
            scene.edit(block, |node| node.attributes.visible = None).unwrap();
            let picture = shoot_with(&scene, &options, with_data(Samples::One));
            let drawn = grid(options.size).zip(picture.ids().unwrap()).filter(|(_, id)| **id != 0);
            let drawn: Vec<_> = drawn.map(|(pixel, _)| center_of(pixel)).collect();
            // The outline is within a pixel or two of the centres that it covers.
            let inside = |margin: f64| -> BTreeSet<_> {
                let (min, max) = (DVec2::new(30.0, 20.0) - margin, DVec2::new(60.0, 40.0) + margin);
                drawn.iter().map(|it| it.clamp(min, max) == *it).collect()
            };
            let [touching, enclosed] = [Containment::Touching, Containment::Enclosed].map(|it| {
                Picker::new().select(&scene, &options, area, it).unwrap() == [block.into()]
            });
            assert!(if touching {
                inside(2.0).contains(&true)
            } else {
                !inside(0.0).contains(&true)
            });
            assert!(if enclosed {
                !inside(0.0).contains(&false)
            } else {
                inside(-2.0) != [true].into()
            });
            scene.edit(block, |node| node.attributes.visible = Some(false)).unwrap();
        }
    }
}

#[test]
fn lines_points_and_caps_are_found_and_what_is_cut_away_is_not() {
    let mut scene = Scene::new();
    let half = Section::keep_inside([Plane::new(DVec3::X, 0.0).unwrap()]);
    let nodes = [
        cube(&mut scene).sectioned(half),
        shape(&mut scene, Shape::Axes { length: 4.0 }).translated([0.0, 2.0, 0.0]),
        shape(&mut scene, Shape::Points { points: vec![DVec3::NEG_Y * 3.0, DVec3::Y * 9.0] }),
    ];
    let [block, axes, dots] = nodes.map(|node| Occurrence::from(add(&mut scene, node)));
    let near = |center: [f64; 3]| {
        let bounds = Bounds { min: DVec3::from(center) - 0.1, max: DVec3::from(center) + 0.1 };
        Picker::new().find_in_box(&scene, &bounds, Containment::Touching).unwrap()
    };
    assert_eq!(near([0.0; 3]), [block]);
    assert_eq!(near([2.0, 2.0, 0.0]), [axes]);
    assert_eq!(near([0.0, -3.0, 0.0]), [dots]);
    assert_eq!([near([0.5, 0.0, 0.0]), near([2.0, 3.0, 0.0])], [[], []]);
    let all = Picker::new().find_in_box(&scene, &Bounds::EVERYTHING, Containment::Enclosed);
    assert_eq!(all.unwrap().len(), 3);
}

#[test]
fn a_selection_leaves_out_what_its_viewport_hides() {
    let mut scene = Scene::new();
    let block = cube(&mut scene);
    let block = add(&mut scene, block);
    let [left, right] = [0.0, 0.5].map(|x| Rect::new([x, 0.0], [x + 0.5, 1.0]));
    scene.settings.viewports = [left, right].map(|area| Viewport::new(Framing::FRONT, area)).into();
    scene.settings.viewports[1].overrides.visible = Some(false);
    let select = |x: f64| {
        let (options, area) = (RenderOptions::new(40, 20), Rect::new([x, 5.0], [x + 10.0, 15.0]));
        Picker::new().select(&scene, &options, area, Containment::Touching).unwrap()
    };
    assert_eq!([select(5.0), select(25.0)], [vec![block.into()], vec![]]);
}
