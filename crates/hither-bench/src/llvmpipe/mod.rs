//! The raster peer: Mesa's llvmpipe, driven as someone who knew it well would drive it.

mod buffers;
mod cull;
mod gl;
mod plan;
mod world;

use anyhow::Result;
use hither::glam::dcamera::rh::proj::opengl::perspective;
use hither::glam::{DAffine3, DMat4, DVec2, DVec3, Vec3};
use hither::{Samples, Scene, Size};

use crate::workload::{Lens, Progress, Workload};
use buffers::{Buffers, Instance, Layout, Palette};
use cull::{Culler, Frustum};
use gl::{Gl, Program, Target, VertexArray};
use plan::Batching;
pub(crate) use plan::Plan;
use world::World;

/// Where the first of four samples lies, in pixels right of and below a pixel's centre.
const FIRST_SAMPLE: DVec2 = DVec2::new(-0.125, -0.375);

/// A workload uploaded to llvmpipe, ready to be drawn by any of its plans.
pub(crate) struct Llvmpipe {
    size: Size,
    samples: Samples,
    lens: Lens,
    towards_sun: Vec3,
    pipelines: Vec<Pipeline>,
    /// The index of the pipeline in use.
    chosen: usize,
    models: Vec<Batch>,
    objects: Vec<Placed>,
    /// For each group; empty if no plan merges.
    merged: Vec<VertexArray>,
    culler: Culler,
    gl: Gl,
}

struct Pipeline {
    plan: Plan,
    program: Program,
    target: Target,
}

/// A model, and the instances of it that are waiting to be drawn.
struct Batch {
    mesh: VertexArray,
    waiting: Vec<Instance>,
    /// Theirs, one after another.
    palettes: Palette,
}

struct Placed {
    model: usize,
    instance: Instance,
    /// Empty without a skin.
    palette: Palette,
}

impl Placed {
    fn all(world: &World, scene: &Scene) -> Result<Vec<Self>> {
        let objects = world.groups.iter().flatten().map(|object| {
            let instance = buffers::instance(&object.world_from_local, object.color);
            let palette = buffers::palette(scene, object.node, world.bones)?;
            Ok(Self { model: object.model, instance, palette })
        });
        objects.collect()
    }
}

impl Llvmpipe {
    pub(crate) fn new(workload: &Workload, size: Size, samples: Samples) -> Result<Self> {
        let (gl, world) = (Gl::new()?, World::new(workload)?);
        world.texture.map(|texture| gl.set_texture(texture)).transpose()?;
        let layout = match world.texture {
            _ if world.is_skinned() => Layout::Skinned,
            Some(_) => Layout::Textured,
            None => Layout::Bare,
        };
        let models = world.models.iter().map(|model| {
            let mesh = gl.upload(&Buffers::of(model, layout)?)?;
            Ok(Batch { mesh, waiting: Vec::new(), palettes: Palette::new() })
        });
        let to_merge = if world.is_worth_merging() { &world.groups[..] } else { &[] };
        let merged =
            to_merge.iter().map(|group| gl.upload(&Buffers::merging(group, &world.models)));
        let pipelines = Plan::candidates(&world).map(|plan| {
            let [vertex, fragment] = [include_str!("phong.vert"), include_str!("phong.frag")]
                .map(|shader| plan.preamble(&world) + shader);
            let program = gl.program(&vertex, &fragment)?;
            Ok(Pipeline { plan, program, target: gl.target(size, samples, plan.encoding)? })
        });
        Ok(Self {
            size,
            samples,
            lens: workload.lens,
            towards_sun: workload.towards_sun.as_vec3(),
            pipelines: pipelines.collect::<Result<_>>()?,
            chosen: 0,
            models: models.collect::<Result<_>>()?,
            objects: Placed::all(&world, &workload.scene)?,
            merged: merged.collect::<Result<_>>()?,
            culler: Culler::new(&world.groups),
            gl,
        })
    }

    pub(crate) fn version(&self) -> String {
        self.gl.version()
    }

    /// The ways in which it can draw this workload.
    pub(crate) fn plans(&self) -> Vec<Plan> {
        self.pipelines.iter().map(|pipeline| pipeline.plan).collect()
    }

    /// Draws by one of its [plans](Self::plans) from now on.
    pub(crate) fn follow(&mut self, plan: Plan) {
        let index = self.pipelines.iter().position(|pipeline| pipeline.plan == plan);
        self.chosen = index.unwrap_or(self.chosen);
    }

    /// Poses the workload, and returns where its camera then stands. The peer is given the bones
    /// and boxes of that pose here, off the clock, which favours it.
    pub(crate) fn pose(&mut self, workload: &mut Workload, progress: Progress) -> Result<DAffine3> {
        let camera = workload.pose(progress)?;
        if !workload.kind.is_still() {
            let world = World::new(workload)?;
            self.objects = Placed::all(&world, &workload.scene)?;
            self.culler = Culler::new(&world.groups);
        }
        Ok(camera)
    }

    /// One frame, from culling to finished pixels, which are not read back.
    pub(crate) fn draw(&mut self, world_from_eye: DAffine3) -> Result<()> {
        self.draw_shifted(world_from_eye, DVec2::ZERO)
    }

    /// The latest frame, as sRGB bytes row by row from the top.
    pub(crate) fn colors(&self) -> Vec<[u8; 4]> {
        self.gl.colors(&self.pipelines[self.chosen].target)
    }

    /// Draws a frame and returns its depths as Hither gives them: at the centres of pixels, along
    /// the view axis, and 0 where there is nothing.
    pub(crate) fn depths(&mut self, world_from_eye: DAffine3) -> Result<Vec<f32>> {
        // Resolving depth keeps the first sample, so bring what the centre sees under that one.
        let shift = if self.samples == Samples::One { DVec2::ZERO } else { FIRST_SAMPLE };
        self.draw_shifted(world_from_eye, shift)?;
        let window = self.gl.depths(&self.pipelines[self.chosen].target);
        self.gl.check()?;
        let Lens { near, far, .. } = self.lens;
        let linear = |z: f32| (near * far / (far - f64::from(z) * (far - near))) as f32;
        Ok(window.into_iter().map(|z| if z < 1.0 { linear(z) } else { 0.0 }).collect())
    }

    fn draw_shifted(&mut self, world_from_eye: DAffine3, shift: DVec2) -> Result<()> {
        let Self { gl, culler, models, objects, merged, .. } = self;
        let Pipeline { plan, program, target } = &self.pipelines[self.chosen];

        // The projection is glam's and not Hither's, so that the check can catch a fault in either.
        // It is turned over, as then both count rows from the top and break ties on edges alike.
        let (Lens { fov, near, far }, pixels) = (self.lens, self.size.as_dvec2());
        let clip_from_eye = DMat4::from_translation((2.0 * shift / pixels).extend(0.0))
            * DMat4::from_scale(DVec3::new(1.0, -1.0, 1.0))
            * perspective(fov, pixels.x / pixels.y, near, far);
        let clip_from_world = (clip_from_eye * world_from_eye.inverse()).as_mat4();
        let eye = world_from_eye.translation.as_vec3();
        let frustum = Frustum::new(eye, &clip_from_world);
        let [x, y, z, w] = clip_from_world.to_cols_array_2d();
        let view = [x, y, z, w, eye.extend(1.0).into(), self.towards_sun.extend(0.0).into()];

        gl.begin(target);
        gl.use_program(program, &view);
        match plan.batching {
            Batching::Plain => {
                for index in culler.objects(&frustum) {
                    let Placed { model, instance, palette } = &objects[index];
                    gl.set_instance(program, instance);
                    gl.set_palette(program, palette);
                    gl.draw(&models[*model].mesh);
                }
            }
            Batching::Instanced => {
                let mut nearest_first = Vec::new();
                for index in culler.objects(&frustum) {
                    let Placed { model, instance, palette } = &objects[index];
                    nearest_first.extend(models[*model].waiting.is_empty().then_some(*model));
                    models[*model].waiting.push(*instance);
                    models[*model].palettes.extend(palette);
                }
                for model in nearest_first {
                    let Batch { mesh, waiting, palettes } = &mut models[model];
                    gl.set_palettes(palettes);
                    gl.draw_instanced(mesh, waiting);
                    waiting.clear();
                    palettes.clear();
                }
            }
            Batching::Merged => culler.groups(&frustum).for_each(|group| gl.draw(&merged[group])),
        }
        gl.finish(target);
        gl.check()
    }
}
