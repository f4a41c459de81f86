//! A finished tile in row-major order, and the conversion to that from 4 by 4 blocks.

use fearless_simd::i32x4;
use fearless_simd::prelude::*;
use hither_mesh::internal::cluster::Lanes;

use crate::lanes::Ints;
use crate::screen::{BLOCK, TILE, Tile, block_corner};

/// One value for each pixel of a tile, row by row.
pub(crate) type TileOf<T> = [[T; TILE as usize]; TILE as usize];

/// A finished tile.
#[derive(Debug)]
#[repr(align(64))]
pub(crate) struct TilePixels {
    /// Red is the lowest byte.
    pub rgba: TileOf<i32>,
    pub depth: TileOf<f32>,
    pub normals: TileOf<[f32; 3]>,
    pub ids: TileOf<u32>,
}

impl Default for TilePixels {
    fn default() -> Self {
        Self {
            rgba: [[0; _]; _],
            depth: [[0.0; _]; _],
            normals: [[[0.0; 3]; _]; _],
            ids: [[0; _]; _],
        }
    }
}

impl TilePixels {
    pub(crate) fn is_opaque(&self, tile: Tile) -> bool {
        let rows = self.rgba[..tile.size.y as usize].iter();
        rows.flat_map(|row| &row[..tile.size.x as usize]).fold(-1, |all, it| all & it) >> 24 == -1
    }
}

/// Writes a block into its place in a tile.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn scatter<T: Copy>(tile: &mut TileOf<T>, block: usize, values: &Lanes<T>) {
    const SIDE: usize = BLOCK as usize;
    let pixel = block_corner(block);
    for (row, values) in
        tile[pixel.y as usize..][..SIDE].iter_mut().zip(values.as_chunks::<SIDE>().0)
    {
        row[pixel.x as usize..][..SIDE].copy_from_slice(values);
    }
}

/// Writes a row of blocks into its place in a tile, a whole vector at a time.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn scatter_row<S: Simd>(tile: &mut TileOf<i32>, row: usize, blocks: &Lanes<Ints<S>>) {
    const SIDE: usize = BLOCK as usize;
    for (y, pixels) in tile[row * SIDE..][..SIDE].iter_mut().enumerate() {
        for (run, four) in pixels.as_chunks_mut().0.iter_mut().zip(blocks.as_chunks::<4>().0) {
            let mut parts = [i32x4::splat(four[0].simd, 0); 4];
            for (part, block) in parts.iter_mut().zip(four) {
                *part = i32x4::from_slice(block.simd, &block.as_slice()[y * SIDE..][..SIDE]);
            }
            *run = *parts[0].combine(parts[1]).combine(parts[2].combine(parts[3]));
        }
    }
}
