//! What any wgpu program needs. Nothing here is about the scene.

use std::error::Error;

use hither::{Color, Size};
use image::RgbaImage;
use wgpu::util::{BufferInitDescriptor, DeviceExt};
use wgpu::*;

const COLOR: TextureFormat = TextureFormat::Rgba8UnormSrgb;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;

pub struct Gpu {
    device: Device,
    queue: Queue,
    pipeline: RenderPipeline,
    color: Texture,
    depth: Texture,
}

impl Gpu {
    /// The width must be a multiple of 64, for rows to be read back without padding.
    pub async fn new(Size { width, height }: Size) -> Result<Self, Box<dyn Error>> {
        let adapter = Instance::default().request_adapter(&Default::default()).await?;
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let module = &device.create_shader_module(include_wgsl!("shader.wgsl"));
        let pipeline = device.create_render_pipeline(&RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[Some(VertexBufferLayout {
                    array_stride: VertexFormat::Float32x3.size(),
                    step_mode: VertexStepMode::Vertex,
                    attributes: &vertex_attr_array![0 => Float32x3],
                })],
            },
            fragment: Some(FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(COLOR.into())],
            }),
            depth_stencil: Some(DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(true),
                depth_compare: Some(CompareFunction::Greater),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            primitive: Default::default(),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        let [color, depth] = [COLOR, DEPTH].map(|format| {
            device.create_texture(&TextureDescriptor {
                label: None,
                size: Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: TextureDimension::D2,
                format,
                usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC,
                view_formats: &[],
                texture_binding_view_dimension: None,
            })
        });
        Ok(Self { device, queue, pipeline, color, depth })
    }

    pub fn upload(&self, values: &[impl bytemuck::Pod], usage: BufferUsages) -> Buffer {
        let contents = bytemuck::cast_slice(values);
        self.device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage })
    }

    /// Clears the picture, and lets `draw` fill it with the shader's `placements` bound.
    pub fn pass(&self, backdrop: Color, placements: &[f32], draw: impl FnOnce(&mut RenderPass)) {
        let [color, depth] =
            [&self.color, &self.depth].map(|it| it.create_view(&Default::default()));
        let [r, g, b] = backdrop.rgb().as_dvec3().to_array();
        let (load, store) = (LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 }), StoreOp::Store);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&RenderPassDescriptor {
            color_attachments: &[Some(RenderPassColorAttachment {
                view: &color,
                depth_slice: None,
                resolve_target: None,
                ops: Operations { load, store },
            })],
            depth_stencil_attachment: Some(RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(Operations { load: LoadOp::Clear(0.0), store }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        // An empty buffer cannot be bound.
        if !placements.is_empty() {
            let placements = self.upload(placements, BufferUsages::STORAGE);
            let group = self.device.create_bind_group(&BindGroupDescriptor {
                label: None,
                layout: &self.pipeline.get_bind_group_layout(0),
                entries: &[BindGroupEntry { binding: 0, resource: placements.as_entire_binding() }],
            });
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, &group, &[]);
            draw(&mut pass);
        }
        drop(pass);
        self.queue.submit([encoder.finish()]);
    }

    /// Waits for the picture.
    pub fn read(&self) -> Result<RgbaImage, Box<dyn Error>> {
        let mut image = RgbaImage::new(self.color.width(), self.color.height());
        let buffer = &self.upload(image.as_raw(), BufferUsages::COPY_DST | BufferUsages::MAP_READ);
        let layout =
            TexelCopyBufferLayout { bytes_per_row: Some(4 * image.width()), ..Default::default() };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let to = TexelCopyBufferInfo { buffer, layout };
        encoder.copy_texture_to_buffer(self.color.as_image_copy(), to, self.color.size());
        self.queue.submit([encoder.finish()]);
        // If the mapping fails, so does asking for its range.
        buffer.map_async(MapMode::Read, .., drop);
        self.device.poll(PollType::wait_indefinitely())?;
        image.copy_from_slice(&buffer.get_mapped_range(..)?);
        Ok(image)
    }
}
