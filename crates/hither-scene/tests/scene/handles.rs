//! Handles and watchers that stray into another scene.

use hither_geom::{Size, Transform};
use hither_scene::*;

use crate::fixtures::{Cart, add, cube};

#[test]
fn a_scene_built_alike_refuses_every_kind_of_handle_and_a_clone_takes_them() {
    let build = || {
        let Cart { mut scene, wheel, hub, .. } = Cart::new();
        let (mesh, style) =
            (cube(&mut scene), scene.add_style("a", Attributes::default()).unwrap());
        let texture =
            scene.add_texture(Texture::new(Size::new(1, 1), vec![0; 4]).unwrap()).unwrap();
        (scene, move |scene: &mut Scene| {
            [
                scene.set_transform(hub, Transform::IDENTITY).err(),
                scene.insert(scene.root(), Node::instance(wheel)).err(),
                scene.insert(scene.root(), Node::mesh(mesh)).err(),
                scene.insert(scene.root(), Node::group().in_style(style)).err(),
                scene.texture(texture).err(),
            ]
        })
    };
    let ((scene, try_handles), (mut other, _)) = (build(), build());
    assert_eq!(try_handles(&mut scene.clone()), [const { None }; 5]);
    use SceneError::{StaleMesh, StaleNode, StaleStyle, StaleTexture};
    let refusals = [StaleNode, StaleNode, StaleMesh, StaleStyle, StaleTexture];
    assert_eq!(try_handles(&mut other), refusals.map(Some));
    assert!(!scene.contains(NodeId::default()));
}

#[test]
fn a_watcher_refuses_a_clone_and_loses_nothing_by_it() {
    let mut scene = Scene::new();
    let mut watcher = scene.watch();
    let id = add(&mut scene, Node::group());
    assert_eq!(watcher.changes(&scene.clone()), Err(SceneError::Unwatched));
    assert_eq!(watcher.changes(&scene).unwrap().nodes.added, [id].into());
}

#[test]
fn a_ring_of_followers_closed_by_a_handle_from_a_clone_is_no_endless_loop() {
    let mut scene = Scene::new();
    let own = add(&mut scene.clone(), Node::group());
    let joint = Joint::slide([1.0, 0.0, 0.0]).following(own, 1.0);
    assert_eq!(add(&mut scene, Node::group().jointed(joint)), own);
    assert_eq!(scene.joint_value(own), Ok(JointValue::Amount(0.0)));
}
