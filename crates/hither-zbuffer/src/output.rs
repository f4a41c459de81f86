//! Writing finished tiles to the framebuffer and the data channels.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use fearless_simd::Simd;
use hither_geom::PixelRect;
use hither_scene::Color;
use smallvec::SmallVec;

use crate::framebuffer::PIXEL;
use crate::picture::DataChannels;
use crate::prefetch::{LINE, prefetch_line};
use crate::screen::{TILE, Tile};
use crate::tile_pixels::{TileOf, TilePixels};
use crate::{Framebuffer, PixelFormat};

/// A picture with at most this many rows of tiles is split into bands without allocating.
const USUAL_BANDS: usize = 128;

/// What becomes of the pixels that were in the viewport.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compositing {
    Replace,
    Over,
}

/// Composites one colour onto the whole of a framebuffer.
pub(crate) fn fill(framebuffer: &mut Framebuffer, color: Color, compositing: Compositing) {
    let (size, format, color) = (framebuffer.size, framebuffer.format, color.to_srgb8());
    for row in framebuffer.bytes.chunks_mut(framebuffer.stride).take(size.height as usize) {
        for pixel in &mut row.as_chunks_mut().0[..size.width as usize] {
            *pixel = composite(color, *pixel, format, compositing);
        }
    }
}

/// The channels of a viewport, which several threads may write at once.
pub(crate) struct Output<'a> {
    color: Bands<'a, u8>,
    format: PixelFormat,
    depth: Bands<'a, f32>,
    normals: Bands<'a, [f32; 3]>,
    ids: Bands<'a, u32>,
    compositing: Compositing,
}

impl<'a> Output<'a> {
    pub(crate) fn new(
        Framebuffer { bytes, size, stride, format, .. }: Framebuffer<'a>,
        data: &'a mut DataChannels,
        viewport: PixelRect,
        compositing: Compositing,
    ) -> Self {
        let width = size.width as usize;
        Self {
            color: Bands::new(bytes, stride, PIXEL, viewport),
            format,
            depth: Bands::new(&mut data.depth, width, 1, viewport),
            normals: Bands::new(&mut data.normals, width, 1, viewport),
            ids: Bands::new(&mut data.ids, width, 1, viewport),
            compositing,
        }
    }

    /// Prefetches the framebuffer under some rows of a tile. The rows are too short and too far
    /// apart for the hardware prefetcher, so each would otherwise stall.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn prefetch_rows<S: Simd>(&self, simd: S, tile: Tile, rows: Range<usize>) {
        let Bands { address, stride, left, .. } = self.color;
        // A row's first cache line was fetched with the tile to its left.
        let first = address + (left + tile.pixel.x as usize) * PIXEL + (LINE - 1);
        for row in rows {
            let start = first.wrapping_add((tile.pixel.y as usize + row).wrapping_mul(stride));
            for line in 0..TILE as usize * PIXEL / LINE {
                prefetch_line(simd, start.wrapping_add(line * LINE));
            }
        }
    }

    pub(crate) fn write(&self, tile: Tile, pixels: &TilePixels) {
        // Each usual case has a loop of its own, which the compiler turns into vectors.
        match (self.format, self.compositing) {
            (PixelFormat::Rgba, Compositing::Replace) if cfg!(target_endian = "little") => {
                let bytes = |y: usize| bytemuck::cast_slice(&pixels.rgba[y]);
                self.color.each_row(tile, |y, row| row.copy_from_slice(&bytes(y)[..row.len()]));
            }
            (PixelFormat::Bgra, Compositing::Replace) => {
                self.write_color(tile, pixels, |new, _| PixelFormat::Bgra.pack(new));
            }
            (PixelFormat::Xrgb, Compositing::Replace) if pixels.is_opaque(tile) => {
                self.write_color(tile, pixels, |new, _| PixelFormat::Xrgb.pack(new));
            }
            (format, compositing) => {
                self.write_color(tile, pixels, |new, old| composite(new, old, format, compositing));
            }
        }
        self.write_data(&self.depth, tile, &pixels.depth, pixels);
        self.write_data(&self.normals, tile, &pixels.normals, pixels);
        self.write_data(&self.ids, tile, &pixels.ids, pixels);
    }

    fn write_color(
        &self,
        tile: Tile,
        pixels: &TilePixels,
        merge: impl Fn([u8; 4], [u8; 4]) -> [u8; 4],
    ) {
        self.color.each_row(tile, |y, row| {
            for (old, new) in row.as_chunks_mut().0.iter_mut().zip(&pixels.rgba[y]) {
                *old = merge(new.to_le_bytes(), *old);
            }
        });
    }

    /// Where an overlay has nothing, the data beneath it stays.
    fn write_data<T: Copy>(
        &self,
        bands: &Bands<T>,
        tile: Tile,
        values: &TileOf<T>,
        pixels: &TilePixels,
    ) {
        bands.each_row(tile, |y, row| {
            for ((old, &new), &id) in row.iter_mut().zip(&values[y]).zip(&pixels.ids[y]) {
                if self.compositing == Compositing::Replace || id != 0 {
                    *old = new;
                }
            }
        });
    }
}

/// Composites `rgba` onto a pixel in the given format.
fn composite(
    rgba: [u8; 4],
    old: [u8; 4],
    format: PixelFormat,
    compositing: Compositing,
) -> [u8; 4] {
    let under = match (compositing, format) {
        (Compositing::Over, _) => format.unpack(old),
        (Compositing::Replace, PixelFormat::Xrgb) => [0, 0, 0, u8::MAX],
        (Compositing::Replace, _) => return format.pack(rgba),
    };
    format.pack(match rgba[3] {
        0 => under,
        u8::MAX => rgba,
        _ => Color::from_srgb8(rgba).over(Color::from_srgb8(under)).to_srgb8(),
    })
}

/// One channel of a viewport, cut into rows of tiles with a lock for each.
pub(crate) struct Bands<'a, T> {
    /// Empty if the picture does not have the channel.
    bands: SmallVec<[Mutex<&'a mut [T]>; USUAL_BANDS]>,
    /// The address of the first band, for prefetching.
    address: usize,
    /// The values from one row to the next.
    stride: usize,
    /// The values in a pixel.
    pixel: usize,
    left: usize,
}

impl<'a, T> Bands<'a, T> {
    pub(crate) fn new(all: &'a mut [T], stride: usize, pixel: usize, viewport: PixelRect) -> Self {
        let below = all.get_mut(viewport.top as usize * stride..).unwrap_or_default();
        let address = below.as_ptr().addr();
        let bands = below.chunks_mut(stride.saturating_mul(TILE as usize)).map(Mutex::new);
        let bands = bands.take(viewport.size.height.div_ceil(TILE as u32) as usize).collect();
        Self { bands, address, stride, pixel, left: viewport.left as usize }
    }

    /// Calls `write` with the number of each of a tile's rows, and the values under it.
    #[inline]
    pub(crate) fn each_row(&self, tile: Tile, write: impl Fn(usize, &mut [T])) {
        let Some(band) = self.bands.get((tile.pixel.y / TILE) as usize) else { return };
        let mut band = band.lock().unwrap_or_else(PoisonError::into_inner);
        let first = (self.left + tile.pixel.x as usize) * self.pixel;
        for (y, row) in band.chunks_mut(self.stride).take(tile.size.y as usize).enumerate() {
            write(y, &mut row[first..][..tile.size.x as usize * self.pixel]);
        }
    }
}
