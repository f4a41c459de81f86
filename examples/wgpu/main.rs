//! The draw list driving wgpu. Hither walks the graph, settles colours and culls; the GPU draws,
//! off-screen, into `wgpu.png`.

mod device;

use std::collections::HashMap;
use std::error::Error;

use hither::glam::{DMat4, DVec3, DVec4};
use hither::{
    Backend, Camera, Color, Frame, MeshIdentity, Node, Projector, RenderError, RenderOptions,
    Renderer, Scene, Shape, Stats,
};
use wgpu::{Buffer, BufferUsages, IndexFormat};

use device::Gpu;

struct Engine {
    gpu: Gpu,
    /// Editing or bending a mesh gives it another identity, so nothing here goes stale.
    meshes: HashMap<MeshIdentity, Uploaded>,
}

struct Uploaded {
    positions: Buffer,
    triangles: Buffer,
}

impl Backend for Engine {
    fn draw(&mut self, frame: &Frame, _: &mut Stats) -> Result<(), RenderError> {
        let Self { gpu, meshes } = self;
        meshes.retain(|identity, _| identity.is_in_use());
        let draws = frame.draws.iter().filter(|draw| !draw.mesh.triangles().is_empty());

        let (clip_from_eye, mut placements) = (clip_from_eye(frame.projector), Vec::new());
        for draw in draws.clone() {
            let matrices = [clip_from_eye, draw.eye_from_local.into()];
            placements.extend(matrices.iter().flat_map(|it| it.as_mat4().to_cols_array()));
            placements.extend(draw.base_color().rgb().extend(1.0).to_array());
        }
        gpu.pass(frame.backdrop(), &placements, |pass| {
            for (draw, number) in draws.zip(0..) {
                let (mesh, positions) = (draw.mesh, draw.mesh.positions().iter());
                let uploaded = meshes.entry(mesh.identity()).or_insert_with(|| Uploaded {
                    positions: gpu.upload(
                        &Vec::from_iter(positions.map(|it| it.to_array())),
                        BufferUsages::VERTEX,
                    ),
                    triangles: gpu.upload(mesh.triangles(), BufferUsages::INDEX),
                });
                pass.set_vertex_buffer(0, uploaded.positions.slice(..));
                pass.set_index_buffer(uploaded.triangles.slice(..), IndexFormat::Uint32);
                pass.draw_indexed(0..3 * mesh.triangles().len() as u32, 0, number..number + 1);
            }
        });
        Ok(())
    }
}

/// Takes the view volume to wgpu's, with depth reversed: 1 at the near plane and 0 at the far.
fn clip_from_eye(projector: &Projector) -> DMat4 {
    let [near, far] = [projector.near(), projector.far()].map(|depth| projector.nearness(depth));
    let scale = (2.0 / projector.viewport().size.as_dvec2()).extend(1.0 / (near - far));
    let mut clip_from_screen = DMat4::from_scale(scale * DVec3::new(1.0, -1.0, 1.0));
    clip_from_screen.w_axis = DVec4::new(-1.0, 1.0, -far * scale.z, 1.0);
    clip_from_screen * *projector.screen_from_eye()
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut scene = Scene::new();
    let tower = scene.add_shape(Shape::Box { size: DVec3::new(1.0, 2.0, 1.0) })?;
    let dome = scene.add_shape(Shape::Sphere { radius: 0.45 })?;
    let house = scene.define("house", Node::mesh(tower))?;
    scene.insert(house.root(), Node::mesh(dome).translated([0.0, 1.0, 0.0]))?;
    for plot in 0..900_u32 {
        let [x, z] = [plot % 30, plot / 30].map(|it| 2.5 * f64::from(it) - 36.0);
        let color = Color::hex([0xe8603c, 0x3b82c4, 0xf2c14e, 0x4c956c][plot as usize % 7 % 4]);
        scene.insert(scene.root(), Node::instance(house).translated([x, 0.0, z]).colored(color))?;
    }
    let eye = Node::camera(Camera::perspective(0.8)).translated([0.0, 8.0, 0.0]);
    let camera = scene.insert(scene.root(), eye)?;

    let (options, mut renderer) = (RenderOptions::new(640, 360), Renderer::new());
    let mut engine =
        Engine { gpu: pollster::block_on(Gpu::new(options.size))?, meshes: HashMap::new() };
    for x in [-8.0, 0.0, 8.0] {
        scene.look_at(camera, [x, 0.0, -14.0])?;
        renderer.render(&scene, &options, &mut engine)?;
        println!("{} meshes are on the GPU", engine.meshes.len());
    }
    Ok(engine.gpu.read()?.save("wgpu.png")?)
}
