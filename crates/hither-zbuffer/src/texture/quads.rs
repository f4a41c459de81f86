//! Bilinear filtering: fetching and blending the 2 by 2 texels round each of sixteen points.

use fearless_simd::prelude::*;
use fearless_simd::{u32x8, u32x16};
use hither_mesh::internal::cluster::{LANES, Lanes};
use hither_render::internal::texture::{Bilinear, texel_position};

use super::mipmap::{Content, MipChain};
use crate::lanes::{Floats, Ints, Vectors, floats, ints, outlined};
use crate::permute::{has_wide_permute, permute, permute_wide};
use crate::prefetch::prefetch_line;

/// The side of a window, in texels. At the level that a block of pixels wants, it spans less.
const WINDOW: i32 = 8;

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Quads<S: Simd> {
    /// Each lane's upper left texel: in its level, or in the window once there is one.
    column: Ints<S>,
    row: Ints<S>,
    /// The bilinear fractions: how far each point is from that texel towards the others.
    pub right: Floats<S>,
    pub below: Floats<S>,
    window: Option<Window>,
    /// Without a window: row by row, for each lane in turn.
    texels: Lanes<[u32; 4]>,
}

/// A square of one level that holds the texels of every lane. Loading it whole and permuting takes
/// a third of the instructions that loading each lane's own texels does.
#[derive(Clone, Copy)]
struct Window {
    first: usize,
    stride: usize,
}

impl<S: Simd> Quads<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn blank(simd: S) -> Self {
        let (zero, row) = (floats(simd, 0.0), ints(simd, 0));
        Self { column: row, row, right: zero, below: zero, window: None, texels: [[0; 4]; LANES] }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn address(&mut self, mips: &MipChain, level: Ints<S>, [u, v]: [Floats<S>; 2]) {
        outlined!(level.simd, {
            let (width, height) = (permute(&mips.widths, level), permute(&mips.heights, level));
            let (x, y) = (texel_position(u, width), texel_position(v, height));
            (self.column, self.row) = (x.to_int(), y.to_int());
            self.right = x - self.column.to_float::<Floats<S>>();
            self.below = y - self.row.to_float::<Floats<S>>();
        })
    }

    /// Finds the texels, when all are in one level.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn fetch_from(&mut self, mips: &MipChain, level: usize) {
        let [start, stride] = [&mips.starts, &mips.strides].map(|all| all[level].to_bits() as i32);
        if has_wide_permute(self.row.simd) {
            // The first and the last lane are opposite corners of the block.
            let [left, top] = [&self.column, &self.row]
                .map(|at| ((at[0] + at[LANES - 1] + 2 - WINDOW) >> 1).max(0));
            let (column, row) = (self.column - left, self.row - top);
            let farthest = column.bitcast::<u32x16<S>>().max(row.bitcast::<u32x16<S>>());
            let (first, stride) = ((start + top * stride + left) as usize, stride as usize);
            let end = first + (WINDOW as usize - 1) * stride + WINDOW as usize;
            if farthest.simd_lt(WINDOW as u32 - 1).all_true() && end <= mips.texels.len() {
                (self.column, self.window) =
                    ((row << WINDOW.ilog2()) + column, Some(Window { first, stride }));
                let origin = mips.texels[first..].as_ptr().addr();
                for row in 0..WINDOW as usize {
                    prefetch_line(
                        self.row.simd,
                        origin + (row * stride + WINDOW as usize / 2) * size_of::<u32>(),
                    );
                }
                return;
            }
        }
        self.window = None;
        let firsts = self.row * stride + self.column + start;
        load_with_one_stride(&mips.texels, &firsts, stride as usize, &mut self.texels);
    }

    /// The same when each lane has a level of its own.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn fetch_from_each(&mut self, mips: &MipChain, level: Ints<S>) {
        let strides: Ints<S> = permute(&mips.strides, level).bitcast();
        let firsts =
            self.row * strides + self.column + permute(&mips.starts, level).bitcast::<Ints<S>>();
        self.window = None;
        load(&mips.texels, [&firsts, &(firsts + strides)], &mut self.texels);
    }

    /// Blends the four texels. Each channel keeps the scale of its position among the texel's bits.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn bilinear(&self, mips: &MipChain) -> Vectors<S> {
        outlined!(self.row.simd, {
            let [a, b, c, d] = match self.window {
                Some(window) => self.read_window(window, &mips.texels),
                None => self.transposed(),
            };
            let [a, b, c, d] = [unpack(a), unpack(b), unpack(c), unpack(d)];
            match mips.content {
                Content::Srgb => self.blend([a * a, b * b, c * c, d * d]),
                Content::Linear | Content::Alpha => self.blend([a, b, c, d]),
            }
        })
    }

    #[cfg_attr(optimized, inline(always))]
    fn blend(&self, [a, b, c, d]: [Vectors<S>; 4]) -> Vectors<S> {
        outlined!(self.row.simd, {
            let weights = Bilinear::new(self.right, self.below);
            Vectors {
                x: weights.blend([a.x, b.x, c.x, d.x]),
                y: weights.blend([a.y, b.y, c.y, d.y]),
                z: weights.blend([a.z, b.z, c.z, d.z]),
            }
        })
    }

    #[cfg_attr(optimized, inline(always))]
    fn read_window(&self, Window { first, stride }: Window, texels: &[u32]) -> [Ints<S>; 4] {
        let (simd, at) = (self.row.simd, self.column);
        let mut square = [at; 4];
        for (pair, rows) in square.iter_mut().enumerate() {
            let (upper, lower) = (first + 2 * pair * stride, first + (2 * pair + 1) * stride);
            let upper = u32x8::from_slice(simd, &texels[upper..upper + WINDOW as usize]);
            let lower = u32x8::from_slice(simd, &texels[lower..lower + WINDOW as usize]);
            *rows = upper.combine(lower).bitcast();
        }
        [
            permute_wide(square, at),
            permute_wide(square, at + 1),
            permute_wide(square, at + WINDOW),
            permute_wide(square, at + (WINDOW + 1)),
        ]
    }

    #[cfg_attr(optimized, inline(always))]
    fn transposed(&self) -> [Ints<S>; 4] {
        let mut fours = [self.row; 4];
        for (four, texels) in fours.iter_mut().zip(self.texels.as_flattened().as_chunks().0) {
            *four = u32x16::load_array_ref(self.row.simd, texels).bitcast();
        }
        let (lefts, rights) = fours[0].deinterleave(fours[1]);
        let (more_lefts, more_rights) = fours[2].deinterleave(fours[3]);
        let ((a, c), (b, d)) = (lefts.deinterleave(more_lefts), rights.deinterleave(more_rights));
        [a, b, c, d]
    }
}

/// Plain loads and stores, which beat both a gather and shuffling each index out of its vector.
/// Inlined into a kernel, it would be turned into those.
#[inline(never)]
fn load(texels: &[u32], [uppers, lowers]: [&Lanes<i32>; 2], quads: &mut Lanes<[u32; 4]>) {
    let seconds = &texels[1..];
    let firsts = &texels[..seconds.len()];
    for ((quad, &upper), &lower) in quads.iter_mut().zip(uppers).zip(lowers) {
        let (upper, lower) = (upper as u32 as usize, lower as u32 as usize);
        *quad = [firsts[upper], seconds[upper], firsts[lower], seconds[lower]];
    }
}

/// The same in fewer steps, since one index and one test of it serve all four.
#[inline(never)]
fn load_with_one_stride(
    texels: &[u32],
    firsts: &Lanes<i32>,
    stride: usize,
    quads: &mut Lanes<[u32; 4]>,
) {
    let d = &texels[stride + 1..];
    let [a, b, c] = [0, 1, stride].map(|offset| &texels[offset..][..d.len()]);
    for (quad, &first) in quads.iter_mut().zip(firsts) {
        let first = first as u32 as usize;
        *quad = [a[first], b[first], c[first], d[first]];
    }
}

#[cfg_attr(optimized, inline(always))]
fn unpack<S: Simd>(texels: Ints<S>) -> Vectors<S> {
    outlined!(texels.simd, {
        Vectors {
            x: (texels & 1023).to_float(),
            y: (texels & 1023 << 10).to_float(),
            z: (texels & 1023 << 20).to_float(),
        }
    })
}
