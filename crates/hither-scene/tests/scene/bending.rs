//! Skins and morph targets.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DQuat, DVec3, Vec3};
use hither_geom::Transform;
use hither_mesh::{Influences, MeshBuilder, MorphTarget};
use hither_scene::{Animation, Bone, Channel, Keyframes, Node, NodeId, Scene};

use crate::fixtures::{assert_names, chain};

/// A triangle that faces +Z, whose corners follow the first bone, both, and the second. Its morph
/// target raises the last corner by one along Y.
fn limb(scene: &mut Scene) -> Node {
    let pulls = [[1.0, 0.0], [3.0, 3.0], [0.0, 0.5]];
    let pulls = pulls.map(|[a, b]| Influences { bones: [0, 1, 0, 0], weights: [a, b, 0.0, 0.0] });
    let mut builder = MeshBuilder::new(vec![Vec3::ZERO, Vec3::X * 2.0, Vec3::new(2.0, 1.0, 0.0)]);
    builder.triangles(vec![[0, 1, 2]]).normals(vec![Vec3::Z; 3]).influences(pulls.into());
    builder.morph(MorphTarget::new(vec![Vec3::ZERO, Vec3::ZERO, Vec3::Y]));
    Node::mesh(scene.add_mesh(builder.build().unwrap()).unwrap())
}

/// A figure, with the limb on a shoulder at its origin and an elbow one along X.
fn figure(scene: &mut Scene) -> [NodeId; 4] {
    let [top, shoulder, elbow] =
        chain(scene, [Node::group(), Node::group(), Node::group().translated(DVec3::X)]);
    let bones = [(shoulder, 0.0), (elbow, -1.0)];
    let bones = bones.map(|(node, x)| Bone::new(node, DAffine3::from_translation(DVec3::X * x)));
    let skin = limb(scene).skinned(bones).translated([5.0, 6.0, 7.0]).scaled([2.0; 3]);
    [top, shoulder, elbow, scene.insert(top, skin).unwrap()]
}

/// Each vertex in the world with its normal. It also checks that the bounds hold them all.
fn vertices(scene: &Scene) -> Vec<[DVec3; 2]> {
    let mut all = Vec::new();
    let walked = scene.walk_paths(|visit, _| {
        for mesh in visit.pieces().map(|piece| piece.mesh) {
            let place = |it: &Vec3| visit.world_transform().transform_point3(it.as_dvec3());
            let normals = mesh.normals().unwrap().iter();
            all.extend(
                mesh.positions().iter().zip(normals).map(|(at, it)| [place(at), it.as_dvec3()]),
            );
        }
    });
    let bounds = walked.and(scene.bounds(scene.root())).unwrap();
    assert!(all.iter().all(|[at, _]| bounds.including(*at) == bounds));
    all
}

#[track_caller]
fn assert_at(scene: &Scene, expected: &[[f64; 3]]) {
    let found: Vec<_> = vertices(scene).into_iter().map(|[at, _]| at).collect();
    let agree = found.iter().zip(expected).all(|(found, &it)| found.distance(it.into()) < 1e-4);
    assert!(agree && found.len() == expected.len(), "{found:?}");
}

#[test]
fn vertices_are_morphed_and_then_follow_their_bones_wherever_their_node_is() {
    let mut scene = Scene::new();
    let [_, _, elbow, skin] = figure(&mut scene);
    assert_at(&scene, &[[0.0; 3], [2.0, 0.0, 0.0], [2.0, 1.0, 0.0]]);

    let bent = DAffine3::from_rotation_translation(DQuat::from_rotation_y(FRAC_PI_2), DVec3::X);
    scene.set_transform(elbow, bent).unwrap();
    let weights = Keyframes::linear([(0.0, 0.0), (1.0, 4.0)]).unwrap();
    scene
        .add_animation(
            Animation::default().with_track(skin, Channel::Weight { target: 0, weights }),
        )
        .unwrap();
    scene.pose(0, 0.5).unwrap();
    assert_at(&scene, &[[0.0; 3], [1.5, 0.0, -0.5], [1.0, 3.0, -1.0]]);
    let normals = [DVec3::Z, DVec3::new(1.0, 0.0, 1.0).normalize(), DVec3::X];
    assert!(vertices(&scene).iter().zip(normals).all(|([_, found], it)| found.distance(it) < 1e-6));
}

#[test]
fn bounds_follow_a_bone_or_a_morph_that_goes_far_away_and_back() {
    let mut scene = Scene::new();
    let [_, shoulder, _, skin] = figure(&mut scene);
    for away in [100.0, 0.0] {
        scene.set_transform(shoulder, Transform::translation(DVec3::Z * away)).unwrap();
        assert!((scene.bounds(skin).unwrap().center().z - away).abs() < 1e-2);
        scene.edit(skin, |node| *node = node.clone().morphed([-away])).unwrap();
        assert_at(&scene, &[[0.0, 0.0, away], [2.0, 0.0, away], [2.0, 1.0 - away, away]]);
        assert!((scene.measure().unwrap().area - (1.0 - away).abs()).abs() < 1e-3);
    }
}

#[test]
fn a_copy_bends_by_its_own_bones_and_an_edit_to_the_mesh_shows_in_both() {
    let mut scene = Scene::new();
    let [top, shoulder, _, skin] = figure(&mut scene);
    scene.copy(top, scene.root()).unwrap();
    scene.set_transform(shoulder, Transform::translation(DVec3::Z)).unwrap();
    let depths =
        |scene: &Scene| vertices(scene).iter().map(|[at, _]| at.z.round()).collect::<Vec<_>>();
    assert_eq!(depths(&scene), [1.0, 1.0, 1.0, 0.0, 0.0, 0.0]);

    let Some(&hither_scene::Geometry::Mesh(mesh)) = scene.node(skin).unwrap().geometry() else {
        panic!()
    };
    scene.edit_mesh(mesh, |mesh| mesh.move_vertices(|_, at| at + Vec3::Z * 2.0)).unwrap().unwrap();
    assert_eq!(depths(&scene.clone()), [3.0, 3.0, 3.0, 2.0, 2.0, 2.0]);
    assert_eq!(depths(&scene), [3.0, 3.0, 3.0, 2.0, 2.0, 2.0]);
}

#[test]
fn a_bone_that_is_missing_or_wild_does_no_harm() {
    let mut scene = Scene::new();
    let [top, shoulder, _, _] = figure(&mut scene);
    let short = limb(&mut scene).skinned([Bone::new(top, DAffine3::IDENTITY)]);
    assert_names("skin", scene.insert(top, short));
    for scale in [0.0, 1e38, 1e300] {
        scene.set_transform(shoulder, Transform::scaling(DVec3::splat(scale))).unwrap();
        assert!(scene.measure().unwrap().area.is_finite());
    }
    scene.remove(shoulder).unwrap();
    assert_at(&scene, &[[5.0, 6.0, 7.0], [9.0, 6.0, 7.0], [9.0, 8.0, 7.0]]);
}
