//! The few OpenGL calls that the peer needs, behind a safe interface. No other module is unsafe.
//!
//! OpenGL checks its own handles and state, and reports misuse as an error. What it takes on trust
//! is memory: that a context is current, that each slice is as long as the call implies, and that
//! no index points past its buffer. Each `SAFETY` comment speaks to those that are in doubt.

#![expect(unsafe_code, reason = "OpenGL is a C library")]

mod context;
mod target;

use anyhow::{Error, Result, ensure};
use bytemuck::cast_slice;
use glow::HasContext;
use hither::Texture;

use super::buffers::{Buffers, Instance};
use context::Context;
pub(super) use target::{Encoding, Target};

/// The first of the attributes that advance once for each instance.
const INSTANCE_LOCATION: u32 = 5;
/// The texture unit of the instances' palettes. The colour texture has the first.
const PALETTE_UNIT: u32 = 1;

/// A context that tests depth and culls back faces. Keep one at a time on a thread.
pub(super) struct Gl {
    gl: glow::Context,
    instances: glow::Buffer,
    palettes: glow::Buffer,
    _context: Context,
}

/// Linked shaders, whose uniforms are arrays of `vec4`.
pub(super) struct Program {
    program: glow::Program,
    view: Option<glow::UniformLocation>,
    instance: Option<glow::UniformLocation>,
    palette: Option<glow::UniformLocation>,
}

/// Triangles in buffer objects.
pub(super) struct VertexArray {
    array: glow::VertexArray,
    indices: i32,
}

impl Gl {
    pub(super) fn new() -> Result<Self> {
        let context = Context::new()?;
        let gl = context.functions();
        // SAFETY: The context is current from here on, as `Gl` cannot leave this thread.
        let (instances, palettes) = unsafe {
            gl.enable(glow::DEPTH_TEST);
            gl.enable(glow::CULL_FACE);
            // Pictures are drawn with their top row first, which mirrors them.
            gl.front_face(glow::CW);
            gl.disable(glow::DITHER);
            // It acts only on targets with an sRGB format.
            gl.enable(glow::FRAMEBUFFER_SRGB);
            gl.clear_color(1.0, 1.0, 1.0, 1.0);

            let palettes = gl.create_buffer().map_err(Error::msg)?;
            gl.bind_buffer(glow::TEXTURE_BUFFER, Some(palettes));
            gl.active_texture(glow::TEXTURE0 + PALETTE_UNIT);
            gl.bind_texture(glow::TEXTURE_BUFFER, Some(gl.create_texture().map_err(Error::msg)?));
            gl.tex_buffer(glow::TEXTURE_BUFFER, glow::RGBA32F, Some(palettes));
            gl.active_texture(glow::TEXTURE0);
            (gl.create_buffer().map_err(Error::msg)?, palettes)
        };
        Ok(Self { gl, instances, palettes, _context: context })
    }

    /// Such as `Mesa 22.3.6 llvmpipe (LLVM 15.0.6, 256 bits)`.
    pub(super) fn version(&self) -> String {
        // SAFETY: No memory is passed.
        let text = |name| unsafe { self.gl.get_parameter_string(name) };
        let version = text(glow::VERSION);
        format!("{} {}", &version[version.find("Mesa").unwrap_or(0)..], text(glow::RENDERER))
    }

    /// Fails if any call has since the last check.
    pub(super) fn check(&self) -> Result<()> {
        // SAFETY: No memory is passed.
        let error = unsafe { self.gl.get_error() };
        ensure!(error == glow::NO_ERROR, "OpenGL reports error {error:#x}");
        Ok(())
    }

    pub(super) fn program(&self, vertex: &str, fragment: &str) -> Result<Program> {
        let gl = &self.gl;
        // SAFETY: glow passes each string with its length.
        unsafe {
            let program = gl.create_program().map_err(Error::msg)?;
            for (stage, source) in
                [(glow::VERTEX_SHADER, vertex), (glow::FRAGMENT_SHADER, fragment)]
            {
                let shader = gl.create_shader(stage).map_err(Error::msg)?;
                gl.shader_source(shader, source);
                gl.compile_shader(shader);
                ensure!(gl.get_shader_compile_status(shader), gl.get_shader_info_log(shader));
                gl.attach_shader(program, shader);
            }
            gl.link_program(program);
            ensure!(gl.get_program_link_status(program), gl.get_program_info_log(program));
            let [view, instance, palette, palettes] = ["view", "instance", "palette", "palettes"]
                .map(|name| gl.get_uniform_location(program, name));
            gl.use_program(Some(program));
            gl.uniform_1_i32(palettes.as_ref(), PALETTE_UNIT as i32);
            Ok(Program { program, view, instance, palette })
        }
    }

    pub(super) fn upload(&self, buffers: &Buffers) -> Result<VertexArray> {
        let gl = &self.gl;
        // SAFETY: glow passes each slice with its length. The pointers are offsets into buffers.
        unsafe {
            let array = gl.create_vertex_array().map_err(Error::msg)?;
            gl.bind_vertex_array(Some(array));
            let vertices = (glow::ARRAY_BUFFER, cast_slice(buffers.vertices()));
            for (kind, bytes) in
                [vertices, (glow::ELEMENT_ARRAY_BUFFER, cast_slice(buffers.indices()))]
            {
                gl.bind_buffer(kind, Some(gl.create_buffer().map_err(Error::msg)?));
                gl.buffer_data_u8_slice(kind, bytes, glow::STATIC_DRAW);
            }
            let interleave = |first: u32, widths: &[i32], divisor: u32| {
                let (stride, mut offset) = (4 * widths.iter().sum::<i32>(), 0);
                for (location, &width) in (first..).zip(widths) {
                    gl.enable_vertex_attrib_array(location);
                    gl.vertex_attrib_pointer_f32(
                        location,
                        width,
                        glow::FLOAT,
                        false,
                        stride,
                        offset,
                    );
                    gl.vertex_attrib_divisor(location, divisor);
                    offset += 4 * width;
                }
            };
            interleave(0, buffers.layout().widths(), 0);
            gl.bind_buffer(glow::ARRAY_BUFFER, Some(self.instances));
            interleave(INSTANCE_LOCATION, &[4; 6], 1);
            Ok(VertexArray { array, indices: buffers.indices().len().try_into()? })
        }
    }

    /// Makes `texture` the one that every shader reads: sRGB, repeating and trilinear.
    pub(super) fn set_texture(&self, texture: &Texture) -> Result<()> {
        use glow::{RGBA, TEXTURE_2D, UNSIGNED_BYTE};
        let (gl, format) = (&self.gl, glow::SRGB8_ALPHA8 as i32);
        let [width, height] = [texture.size().width as i32, texture.size().height as i32];
        let texels = glow::PixelUnpackData::Slice(Some(texture.texels().as_flattened()));
        // SAFETY: A `Texture` has four bytes for each texel of its size.
        unsafe {
            gl.bind_texture(TEXTURE_2D, Some(gl.create_texture().map_err(Error::msg)?));
            gl.tex_image_2d(TEXTURE_2D, 0, format, width, height, 0, RGBA, UNSIGNED_BYTE, texels);
            gl.generate_mipmap(TEXTURE_2D);
            let trilinear = glow::LINEAR_MIPMAP_LINEAR as i32;
            gl.tex_parameter_i32(TEXTURE_2D, glow::TEXTURE_MIN_FILTER, trilinear);
        }
        Ok(())
    }

    /// Chooses the program for the draws that follow, and sets its `view`.
    pub(super) fn use_program(&self, program: &Program, view: &[[f32; 4]]) {
        // SAFETY: glow passes the slice with its length.
        unsafe {
            self.gl.use_program(Some(program.program));
            self.gl.uniform_4_f32_slice(program.view.as_ref(), view.as_flattened());
        }
    }

    /// Sets the `instance` uniform of the program in use.
    pub(super) fn set_instance(&self, program: &Program, instance: &Instance) {
        // SAFETY: glow passes the slice with its length.
        unsafe { self.gl.uniform_4_f32_slice(program.instance.as_ref(), instance.as_flattened()) }
    }

    /// Sets the `palette` uniform of the program in use, if it has one.
    pub(super) fn set_palette(&self, program: &Program, palette: &[[f32; 4]]) {
        if let Some(location) = &program.palette {
            // SAFETY: glow passes the slice with its length.
            unsafe { self.gl.uniform_4_f32_slice(Some(location), palette.as_flattened()) }
        }
    }

    /// Uploads the palettes of the instances that are drawn next, if they have any.
    pub(super) fn set_palettes(&self, palettes: &[[f32; 4]]) {
        if !palettes.is_empty() {
            let (gl, kind) = (&self.gl, glow::TEXTURE_BUFFER);
            // SAFETY: glow passes the slice with its length, and texel fetches are range-checked.
            unsafe {
                gl.bind_buffer(kind, Some(self.palettes));
                gl.buffer_data_u8_slice(kind, cast_slice(palettes), glow::STREAM_DRAW);
            }
        }
    }

    /// Draws once, with a program that reads no instance attributes.
    pub(super) fn draw(&self, mesh: &VertexArray) {
        // SAFETY: `Buffers` holds no index past its vertices.
        unsafe {
            self.gl.bind_vertex_array(Some(mesh.array));
            self.gl.draw_elements(glow::TRIANGLES, mesh.indices, glow::UNSIGNED_INT, 0);
        }
    }

    pub(super) fn draw_instanced(&self, mesh: &VertexArray, instances: &[Instance]) {
        let (gl, count) = (&self.gl, instances.len() as i32);
        // SAFETY: `Buffers` holds no index past its vertices, and every instance is uploaded.
        unsafe {
            gl.bind_vertex_array(Some(mesh.array));
            gl.bind_buffer(glow::ARRAY_BUFFER, Some(self.instances));
            gl.buffer_data_u8_slice(glow::ARRAY_BUFFER, cast_slice(instances), glow::STREAM_DRAW);
            gl.draw_elements_instanced(glow::TRIANGLES, mesh.indices, glow::UNSIGNED_INT, 0, count);
        }
    }
}
