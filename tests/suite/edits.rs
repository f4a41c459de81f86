//! A scene that a program keeps: edited between frames, mirrored on a GPU, and read by many threads.

use std::collections::{HashMap, HashSet};
use std::sync::Barrier;

use hither::glam::{DVec3, Vec2, Vec3, Vec4};
use hither::*;

use crate::random;
use crate::stage::*;

const SIDE: u32 = 48;

#[test]
fn an_edited_texture_shows_at_every_mip_level_wherever_it_is_used() {
    let mut scene = dark();
    let red = Texture::new(Size::new(64, 64), [255, 0, 0, 255].repeat(64 * 64)).unwrap();
    let texture = scene.add_texture(red).unwrap();
    let map = TextureMap::new(scene.texture(texture).unwrap().clone());
    let look = Attributes::default().with_material(Material::new(Shading::Unlit).textured(map));
    let style = scene.add_style("painted", look.clone()).unwrap();
    let tile = square(&mut scene, 1.0);
    let (mut of_parts, Some(Geometry::Mesh(mesh))) = (tile.clone(), tile.geometry.clone()) else {
        panic!("a square is one mesh")
    };
    of_parts.geometry = Some(Geometry::Parts([MeshPart::new(mesh, look.clone())].into()));
    let users =
        [tile.clone(), tile.clone().overriding(look.clone()), tile.in_style(style), of_parts];
    let places = [-1.5, -0.5, 0.5, 1.5].into_iter().zip(users);
    let users: Vec<_> =
        places.map(|(x, it)| add(&mut scene, it.translated([x, 0.0, 0.0]))).collect();
    scene.edit(users[0], |node| node.attributes = look).unwrap();
    front_on(&mut scene, 4.0);

    let (mut renderer, mut backend) = (Renderer::new(), ZBuffer::default());
    let mut shown = |scene: &Scene| {
        renderer.render(scene, &RenderOptions::new(SIDE, SIDE), &mut backend).unwrap();
        [6, 18, 30, 42].map(|x| backend.picture().pixel(x, SIDE / 2).unwrap())
    };
    let earlier = scene.clone();
    for color in [[0, 255, 0, 255], [0, 0, 255, 255], [255, 255, 0, 255]] {
        scene.edit_texture(texture, |it| it.texels_mut().fill(color)).unwrap();
        assert_eq!(shown(&scene), [color; 4]);
    }
    assert_eq!(shown(&earlier), [[255, 0, 0, 255]; 4]);
}

#[test]
fn kept_backends_draw_an_edited_mesh_as_new_ones_do() {
    let mut scene = Scene::new();
    scene.settings.shadows = true;
    let mesh = scene.add_shape(Shape::Box { size: DVec3::ONE }).unwrap();
    add(&mut scene, Node::mesh(mesh));
    add(&mut scene, Node::mesh(mesh).translated([0.4, 0.5, 0.3]));
    let edits: [fn(&mut Mesh); 5] = [
        |mesh| mesh.move_vertices(|_, at| at * Vec3::new(1.0 - at.y, 1.0, 1.0)).unwrap(),
        |mesh| mesh.renew_normals(2.0),
        |mesh| mesh.set_normals(vec![Vec3::Y; mesh.positions().len()]).unwrap(),
        |mesh| {
            mesh.set_colors(Some(vec![Vec4::new(1.0, 0.0, 0.0, 0.5); mesh.positions().len()]))
                .unwrap()
        },
        |mesh| *mesh = Shape::Axes { length: 1.0 }.tessellate(&Tessellation::default()).unwrap(),
    ];
    let (mut renderer, options) = (Renderer::new(), RenderOptions::new(SIDE, SIDE));
    let (mut pixels, mut lines) = (ZBuffer::default(), LineArt::default());
    for edit in edits {
        renderer.render(&scene, &options, &mut pixels).unwrap();
        renderer.render(&scene, &options, &mut lines).unwrap();
        let before = pixels.take_picture();
        scene.edit_mesh(mesh, edit).unwrap();
        renderer.render(&scene, &options, &mut pixels).unwrap();
        renderer.render(&scene, &options, &mut lines).unwrap();
        assert!(
            *pixels.picture() != before && *pixels.picture() == render(&scene, &options).unwrap()
        );
        assert_eq!(lines.take_drawing(), draw(&scene, &options).unwrap());
    }
}

/// Stands for an engine that keeps a buffer for each mesh that it has been given.
#[derive(Default)]
struct Gpu {
    buffers: HashMap<MeshIdentity, Vec<Vec3>>,
    uploads: usize,
    mesh_ids: HashSet<MeshId>,
}

impl Backend for Gpu {
    fn draw(&mut self, frame: &Frame, _: &mut Stats) -> Result<(), RenderError> {
        self.buffers.retain(|identity, _| identity.is_in_use());
        for Draw { mesh, mesh_id, .. } in frame.draws.iter() {
            let buffer = self.buffers.entry(mesh.identity()).or_insert_with(|| {
                self.uploads += 1;
                mesh.positions().to_vec()
            });
            assert_eq!(buffer, mesh.positions());
            self.mesh_ids.insert(*mesh_id);
        }
        Ok(())
    }
}

#[test]
fn a_cache_by_identity_uploads_a_mesh_only_when_it_is_edited_bent_or_cut() {
    let mut scene = Scene::new();
    let corners = vec![Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z];
    let mut builder = MeshBuilder::new(corners.clone());
    builder.triangles(vec![[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]);
    let mesh = builder.morph(MorphTarget::new(corners)).build().unwrap().with_crease_angle(0.5);
    let mesh = scene.add_mesh(mesh).unwrap();
    let [first, second] =
        [0.0, 3.0].map(|x| add(&mut scene, Node::mesh(mesh).translated([x, 0.0, 0.0])));
    let (mut renderer, mut gpu) = (Renderer::new(), Gpu::default());
    let mut uploads = |scene: &Scene| {
        let draw = |_| {
            renderer.render(scene, &RenderOptions::new(SIDE, SIDE), &mut gpu).unwrap();
            std::mem::take(&mut gpu.uploads)
        };
        let [changed, steady] = [0, 1].map(draw);
        assert_eq!((steady, &gpu.mesh_ids), (0, &[mesh].into()));
        assert!(gpu.buffers.len() <= 4, "at rest, bent, what a cut leaves, and its cap");
        changed
    };
    assert_eq!(uploads(&scene), 1);
    scene.edit(first, |node| *node = node.clone().colored(RED).scaled([2.0; 3])).unwrap();
    assert_eq!(uploads(&scene), 0);
    scene
        .edit_mesh(mesh, |it| it.set_uvs(UvSet::First, Some(vec![Vec2::ZERO; 4])))
        .unwrap()
        .unwrap();
    assert_eq!(uploads(&scene), 1);
    for weight in [0.5, 1.0, 1.5] {
        scene.edit(first, |node| *node = node.clone().morphed([weight])).unwrap();
        assert_eq!(uploads(&scene), 1);
    }
    scene.set_transform(first, Transform::translation(DVec3::Y)).unwrap();
    assert_eq!(uploads(&scene), 0);
    for offset in [0.3, 0.6] {
        let section = Section::keep_inside([Plane::new(DVec3::X, offset).unwrap()]);
        scene.edit(second, |node| *node = node.clone().sectioned(section)).unwrap();
        assert_eq!(uploads(&scene), 2, "what is left, and its cap");
    }
}

#[test]
fn renderers_that_read_one_scene_at_once_draw_what_one_alone_does() {
    fn shareable<T: Send + Sync>(value: T) -> T {
        value
    }
    let options = RenderOptions::new(SIDE, SIDE);
    let both = |scene: &Scene| (render(scene, &options).unwrap(), draw(scene, &options).unwrap());
    for seed in 0..3 {
        // Built twice, so that the readers race to fill every cache.
        let (expected, mut scene) = (both(&random::everything(seed)), random::everything(seed));
        scene.set_data(scene.root(), seed).unwrap();
        let (_watcher, scene, start) = shareable((scene.watch(), scene, Barrier::new(4)));
        std::thread::scope(|threads| {
            for _ in 0..4 {
                threads.spawn(|| {
                    start.wait();
                    assert!(both(&scene) == expected, "seed {seed}");
                });
            }
        });
    }
}
