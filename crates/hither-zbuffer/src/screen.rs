//! The grids that a viewport is measured in: subpixels, samples, blocks and tiles.
//!
//! *Raster space* is homogeneous. Its x and y, once divided, count subpixels from the middle of
//! the viewport; its third coordinate is the depth, which in perspective is also the divisor.

use std::ops::Range;

use fearless_simd::prelude::*;
use glam::{DAffine3, DMat4, DVec2, DVec3, DVec4, IVec2, Vec2, Vec3};
use hither_geom::{Projected, Projector, Size};
use hither_mesh::internal::cluster::Lanes;

use crate::Samples;
use crate::lanes::{Floats, Vectors, floats, fma, outlined};

/// The side of a block, in pixels. A block is one vector.
pub(crate) const BLOCK: i32 = 4;
/// The side of a tile, in blocks. A row of blocks is one vector too.
pub(crate) const TILE_BLOCKS: i32 = 16;
/// The side of a tile, in pixels.
pub(crate) const TILE: i32 = BLOCK * TILE_BLOCKS;

/// The column of each lane within its block.
pub(crate) const BLOCK_X: Lanes<i32> = [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3];
/// The row of each lane within its block.
pub(crate) const BLOCK_Y: Lanes<i32> = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3];

/// The guard band: triangles are clipped this many subpixels from the middle. Within it, tiles just
/// ignore what is outside them. It keeps an edge function within 32 bits across a tile.
pub(crate) const GUARD_BAND: f32 = (1 << 20) as f32;

/// Snapping moves a vertex by less than this many pixels.
pub(crate) const SNAP: f32 = 1.0 / 16.0;

/// Samples lie on a grid of sixteenths of a pixel.
const SAMPLE_BITS: u32 = 4;

/// The longest side at which the guard band still holds the viewport on that grid.
pub(crate) const LONGEST_SIDE: u32 = (2.0 * GUARD_BAND) as u32 >> SAMPLE_BITS;

/// Keeps `1 / near` finite.
const LEAST_NEAR: f32 = 1e-30;

/// The first pixel, in its tile, of the block with the given number.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn block_corner(block: usize) -> IVec2 {
    IVec2::new(block as i32 % TILE_BLOCKS, block as i32 / TILE_BLOCKS) * BLOCK
}

/// A viewport and its camera.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Screen {
    pub projector: Projector,
    pub size: IVec2,
    /// A pixel is two to this power subpixels wide: 8, and fewer past 8,192 pixels a side.
    pub subpixel_bits: u32,
    pub perspective: bool,
    pub near: f32,
    pub far: f32,
    pub raster_from_eye: DAffine3,
    /// The columns of `raster_from_eye`, as `f32`.
    pub raster_from_eye_f32: [Vec3; 4],
}

impl Screen {
    pub(crate) fn new(projector: &Projector) -> Self {
        let viewport = projector.viewport();
        let Size { width, height } = viewport.size;
        let size = IVec2::new(width as i32, height as i32);
        let subpixel_bits = (GUARD_BAND as u32 / width.max(height).div_ceil(2)).ilog2().min(8);

        let middle = viewport.rect().min + (size / 2).as_dvec2();
        let scale = f64::from(1 << subpixel_bits);
        let rows = projector.screen_from_eye().transpose();
        let raster_from_eye = DMat4::from_cols(
            (rows.x_axis - rows.w_axis * middle.x) * scale,
            (rows.y_axis - rows.w_axis * middle.y) * scale,
            DVec4::NEG_Z,
            DVec4::W,
        )
        .transpose();
        let raster_from_eye = DAffine3::from_mat4(raster_from_eye);

        let perspective = projector.is_perspective();
        let near = (projector.near() as f32).max(if perspective { LEAST_NEAR } else { f32::MIN });
        let far = (projector.far() as f32).min(f32::MAX);
        Self {
            projector: *projector,
            size,
            subpixel_bits,
            perspective,
            near,
            far,
            raster_from_eye,
            raster_from_eye_f32: raster_from_eye
                .to_cols_array_2d()
                .map(|it| DVec3::from(it).as_vec3()),
        }
    }

    /// The subpixels in the side of a pixel.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn subpixels(&self) -> f32 {
        (1 << self.subpixel_bits) as f32
    }

    /// Where the top left corner of a pixel is, in subpixels from the middle.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn corner_of(&self, pixel: IVec2) -> IVec2 {
        (pixel - self.size / 2) << self.subpixel_bits
    }

    /// Converts depth to inverse depth, or the reverse.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn inverse_depth(&self, depth: f32) -> f32 {
        if self.perspective { 1.0 / depth } else { -depth }
    }

    /// The numbers of tiles across and down.
    pub(crate) fn tiles(&self) -> IVec2 {
        (self.size + (TILE - 1)) / TILE
    }

    pub(crate) fn tile_count(&self) -> usize {
        self.tiles().element_product() as usize
    }

    /// The tile with the given number, counting along rows.
    pub(crate) fn tile(&self, index: usize) -> Tile {
        let across = self.tiles().x as usize;
        let pixel = IVec2::new((index % across) as i32, (index / across) as i32) * TILE;
        Tile {
            index,
            pixel,
            size: (self.size - pixel).min(IVec2::splat(TILE)),
            corner: self.corner_of(pixel),
        }
    }

    /// The view rays through positions that are measured from a pixel's top left corner.
    pub(crate) fn view_rays_from(&self, pixel: IVec2) -> ViewRays {
        let origin = self.projector.viewport().rect().min + pixel.as_dvec2();
        let at = |offset: DVec2, depth| {
            self.projector.unproject_to_eye(Projected { position: origin + offset, depth })
        };
        let window_depth = if self.perspective { 1.0 } else { 0.0 };
        let corner = at(DVec2::ZERO, window_depth);
        let recession: DVec3 = at(DVec2::ZERO, 1.0) - corner;
        ViewRays {
            corner: corner.truncate().as_vec2(),
            step: (at(DVec2::ONE, window_depth) - corner).truncate().as_vec2(),
            parallel: (!self.perspective).then(|| recession.as_vec3()),
            backwards: -recession.as_vec3().normalize_or_zero(),
        }
    }
}

/// The map from positions in the picture to view rays in eye space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ViewRays {
    /// The point of the window at position (0, 0).
    pub corner: Vec2,
    /// How far along the window a pixel goes.
    pub step: Vec2,
    /// In a parallel projection, how far a ray moves for each unit of depth. `None` in perspective,
    /// where the window is at depth 1 and each ray starts at the eye.
    pub parallel: Option<Vec3>,
    /// In a parallel projection, the unit direction to the viewer.
    backwards: Vec3,
}

impl ViewRays {
    /// The points of eye space that are seen at the given positions and depths.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn points<S: Simd>(
        &self,
        x: Floats<S>,
        y: Floats<S>,
        depth: Floats<S>,
    ) -> Vectors<S> {
        outlined!(x.simd, {
            let (x, y) = (x * self.step.x + self.corner.x, y * self.step.y + self.corner.y);
            match self.parallel {
                Some(d) => Vectors { x: x + depth * d.x, y: y + depth * d.y, z: -depth },
                None => Vectors { x: x * depth, y: y * depth, z: -depth },
            }
        })
    }

    /// The unit directions to the viewer from what is seen at the given positions.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn towards_viewer<S: Simd>(&self, x: Floats<S>, y: Floats<S>) -> Vectors<S> {
        outlined!(x.simd, {
            if self.parallel.is_some() {
                return Vectors::splat(x.simd, self.backwards);
            }
            let (x, y) =
                (fma(x, -self.step.x, -self.corner.x), fma(y, -self.step.y, -self.corner.y));
            let scale = 1.0 / fma(x, x, fma(y, y, 1.0)).sqrt();
            Vectors { x: x * scale, y: y * scale, z: scale }
        })
    }

    /// Converts inverse depths to depths.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn depths<S: Simd>(&self, inverse_depth: Floats<S>) -> Floats<S> {
        if self.parallel.is_some() { -inverse_depth } else { 1.0 / inverse_depth }
    }

    /// The size of a pixel in the scene; in perspective, at a depth of one.
    #[inline]
    pub(crate) fn pixel_size(&self) -> f32 {
        self.step.abs().max_element()
    }

    /// The size of a pixel in the scene at each depth.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn pixel_sizes<S: Simd>(&self, depth: Floats<S>) -> Floats<S> {
        let size = floats(depth.simd, self.pixel_size());
        if self.parallel.is_some() { size } else { size * depth }
    }
}

/// The part of a viewport that one thread draws at a time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tile {
    pub index: usize,
    /// Its first pixel, in the viewport.
    pub pixel: IVec2,
    /// Less than a whole tile at the right and bottom of the viewport.
    pub size: IVec2,
    /// Its top left corner in raster space.
    pub corner: IVec2,
}

impl Tile {
    /// The numbers of the blocks that are at least partly in the viewport, row by row.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn block_rows(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let blocks = ((self.size + (BLOCK - 1)) / BLOCK).as_uvec2();
        let starts = (0..blocks.y as usize).map(|row| row * TILE_BLOCKS as usize);
        starts.map(move |start| start..start + blocks.x as usize)
    }
}

/// A rectangle of pixels, with both ends included.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PixelBox {
    pub first: IVec2,
    pub last: IVec2,
}

impl PixelBox {
    /// The pixels, of those in `size`, that the area from `min` to `max` touches.
    #[inline]
    pub(crate) fn touching(min: Vec2, max: Vec2, size: IVec2) -> Option<Self> {
        let (first, last) = (min.max(Vec2::ZERO).as_ivec2(), max.as_ivec2().min(size - 1));
        (max.cmpge(Vec2::ZERO).all() && first.cmple(last).all()).then_some(Self { first, last })
    }

    /// The part of a span of the viewport that is in `tile`, in the tile's own pixels.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn within(&self, tile: &Tile) -> Self {
        let first = (self.first - tile.pixel).max(IVec2::ZERO);
        Self { first, last: (self.last - tile.pixel).min(tile.size - 1) }
    }

    /// The rows of blocks that a span of a tile touches.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn block_rows(&self) -> Range<i32> {
        self.first.y / BLOCK..self.last.y / BLOCK + 1
    }

    /// A bit for each column of blocks that a span of a tile touches.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn block_columns(&self) -> u16 {
        ((2_u32 << (self.last.x / BLOCK)) - (1 << (self.first.x / BLOCK))) as u16
    }
}

/// The MSAA sample positions. A tile stores one *plane* for each: that sample of every pixel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SamplePattern {
    /// In pixels from the pixel's top left corner.
    offsets: [Vec2; 17],
    /// How many are averaged into the colour. They come first.
    pub samples: usize,
    /// One more than `samples` if data is wanted and none of them is at the centre.
    pub planes: usize,
}

/// Whether a pattern must include the pixel's centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Center {
    Needed,
    Unneeded,
}

impl SamplePattern {
    pub(crate) fn new(samples: Samples, center: Center) -> Self {
        // Direct3D's standard sample patterns, with x and y as hexadecimal digits. No two samples
        // of one share a row or a column, so a nearly level edge gets every shade.
        let sixteenths: &[u8] = match samples {
            Samples::One => &[0x88],
            Samples::Two => &[0xcc, 0x44],
            Samples::Four => &[0x62, 0xe6, 0x2a, 0xae],
            Samples::Eight => &[0x95, 0x7b, 0xd9, 0x53, 0x3d, 0x17, 0xbf, 0xf1],
            Samples::Sixteen => &[
                0x99, 0x75, 0x5a, 0xc7, 0x36, 0xad, 0xdb, 0xb3, 0x6e, 0x81, 0x42, 0x2c, 0x08, 0xf4,
                0xef, 0x10,
            ],
        };
        let mut offsets = [Vec2::splat(0.5); 17];
        for (offset, digits) in offsets.iter_mut().zip(sixteenths) {
            *offset = Vec2::new((digits >> 4).into(), (digits & 15).into()) / 16.0;
        }
        let extra = center == Center::Needed && samples != Samples::One;
        Self { offsets, samples: samples.count(), planes: samples.count() + usize::from(extra) }
    }

    /// The offsets of the samples that make the colour.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn of_color(&self) -> &[Vec2] {
        &self.offsets[..self.samples]
    }

    /// The least and the greatest of the offsets, in subpixels.
    pub(crate) fn spread(&self, screen: &Screen) -> [IVec2; 2] {
        let offsets = self.offsets().iter().map(|offset| (*offset * screen.subpixels()).as_ivec2());
        [offsets.clone().fold(IVec2::MAX, IVec2::min), offsets.fold(IVec2::MIN, IVec2::max)]
    }

    /// The offset of each plane; the centre, if it is there, is the last.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn offsets(&self) -> &[Vec2] {
        &self.offsets[..self.planes]
    }
}
