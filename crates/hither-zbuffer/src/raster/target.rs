//! A tile's buffers: for each sample, the nearness and id of what is seen there.

use fearless_simd::prelude::*;
use hither_mesh::cluster::{LANES, Lanes};

use crate::lanes::{EachLane, Floats, Ints, Mask, bits, floats, ints, kernel, mask};
use crate::screen::{Span, TILE_BLOCKS};

const BLOCKS: usize = (TILE_BLOCKS * TILE_BLOCKS) as usize;

/// One sample of each pixel of a block.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Sheet {
    pub nearness: Lanes<f32>,
    /// See [`Hit`].
    pub ids: Lanes<i32>,
}

impl Sheet {
    const EMPTY: Self = Self { nearness: [f32::NEG_INFINITY; LANES], ids: [0; LANES] };
}

/// What an id stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hit {
    Nothing,
    Triangle { patch: usize, lane: usize },
    Stroke(usize),
}

impl Hit {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn of(id: i32) -> Self {
        match id {
            0 => Self::Nothing,
            1.. => Self::Triangle { patch: id as usize / LANES - 1, lane: id as usize % LANES },
            _ => Self::Stroke(!id as usize),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn id_of_stroke(index: u32) -> i32 {
        !(index as i32)
    }
}

/// A cluster of a draw that has reached a sample of this tile.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    pub draw: u32,
    pub cluster: u32,
}

/// Where samples that pass the depth test go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Opacity {
    /// In place of what was there.
    #[default]
    Opaque,
    /// Into the layers in front of it.
    Translucent,
}

#[derive(Debug, Default)]
pub(crate) struct Target {
    planes: usize,
    /// Indexed by block, then plane.
    opaque: Vec<Sheet>,
    /// For each block, sheets indexed by layer, then plane. Each sample's layers are sorted from
    /// near to far, which makes blending right whatever the order of drawing.
    layers: Vec<Vec<Sheet>>,
    has_layers: bool,
    /// For each row of blocks, a nearness that every sample of each block is known to reach.
    horizon: [Lanes<f32>; TILE_BLOCKS as usize],
    pub patches: Vec<Patch>,
    pub(super) opacity: Opacity,
}

impl Target {
    pub(super) fn clear<S: Simd>(&mut self, simd: S, planes: usize) {
        self.planes = planes;
        self.opaque.clear();
        let opaque = &mut self.opaque;
        kernel!(simd, { opaque.extend(std::iter::repeat_n(Sheet::EMPTY, BLOCKS * planes)) });
        self.layers.resize_with(BLOCKS, Vec::new);
        if std::mem::take(&mut self.has_layers) {
            self.layers.iter_mut().for_each(Vec::clear);
        }
        self.forget_horizon();
        self.patches.clear();
    }

    /// Must follow anything that lowers a sample's nearness.
    pub(super) fn forget_horizon(&mut self) {
        self.horizon.fill(Sheet::EMPTY.nearness);
    }

    /// Returns the id of the triangle in the patch's first lane.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn open_patch(&mut self, draw: u32, cluster: u32) -> i32 {
        self.patches.push(Patch { draw, cluster });
        (self.patches.len() * LANES) as i32
    }

    /// A block's opaque sheets, one for each plane.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn opaque(&self, block: usize) -> &[Sheet] {
        &self.opaque[block * self.planes..][..self.planes]
    }

    /// A block's translucent sheets: every plane of the nearest layer, then of the next.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn layers(&self, block: usize) -> &[Sheet] {
        if self.has_layers { &self.layers[block] } else { &[] }
    }

    /// Whether nothing of at most the given nearness could show within `span`.
    ///
    /// The horizon answers for a whole row of blocks at once. It is only a cache: a block that it
    /// cannot vouch for is looked at, and if that hides the subject, the horizon learns it. Since
    /// drawing goes from near to far, the lesson holds for most of what follows.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn hides<S: Simd>(&mut self, simd: S, span: Span, nearest: f32) -> bool {
        let columns = span.block_columns();
        for row in span.block_rows() {
            let horizon = floats(simd, self.horizon[row as usize]);
            let unknown = bits(horizon.simd_lt(nearest)) & columns;
            for column in EachLane(unknown) {
                for sheet in self.opaque((row * TILE_BLOCKS) as usize + column) {
                    if floats(simd, sheet.nearness).simd_lt(nearest).any_true() {
                        return false;
                    }
                }
            }
            self.horizon[row as usize] =
                *mask(simd, unknown).select(floats(simd, nearest), horizon);
        }
        true
    }

    /// Depth-tests the `covered` samples of a sheet, and keeps those that pass. Returns which did.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn plot<S: Simd>(
        &mut self,
        at: Address,
        covered: Mask<S>,
        nearness: Floats<S>,
        id: i32,
    ) -> Mask<S> {
        let stored = floats(nearness.simd, self.opaque[at.block * self.planes + at.plane].nearness);
        let passed = covered & nearness.simd_gt(stored);
        self.keep(at, passed, nearness, id);
        passed
    }

    /// Keeps samples that have passed a depth test.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn keep<S: Simd>(
        &mut self,
        at: Address,
        passed: Mask<S>,
        nearness: Floats<S>,
        id: i32,
    ) {
        let simd = nearness.simd;
        if self.opacity == Opacity::Opaque {
            let sheet = &mut self.opaque[at.block * self.planes + at.plane];
            sheet.nearness = *passed.select(nearness, floats(simd, sheet.nearness));
            sheet.ids = *passed.select(ints(simd, id), ints(simd, sheet.ids));
        } else if passed.any_true() {
            let nearness = passed.select(nearness, floats(simd, f32::NEG_INFINITY));
            self.insert(simd, at, nearness, passed.select(ints(simd, id), ints(simd, 0)));
        }
    }

    /// [`Target::plot`] for one opaque sample, which is `pixel % 16` in block `pixel / 16`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn plot_one(&mut self, pixel: usize, plane: usize, nearness: f32, id: i32) {
        let (sheet, lane) = (&mut self.opaque[pixel / LANES * self.planes + plane], pixel % LANES);
        let passed = nearness > sheet.nearness[lane];
        // Selected, not branched on: the outcome is as good as random.
        sheet.ids[lane] = std::hint::select_unpredictable(passed, id, sheet.ids[lane]);
        sheet.nearness[lane] = if passed { nearness } else { sheet.nearness[lane] };
    }

    /// One step of an insertion sort in each lane: what is nearer stays, and the rest moves on.
    fn insert<S: Simd>(&mut self, simd: S, at: Address, mut nearness: Floats<S>, mut ids: Ints<S>) {
        kernel!(simd, {
            self.has_layers = true;
            let sheets = &mut self.layers[at.block];
            let (mut index, mut placed) = (at.plane, Mask::splat(simd, false));
            while ids.simd_ne(0).any_true() {
                if index >= sheets.len() {
                    sheets.resize(sheets.len() + self.planes, Sheet::EMPTY);
                }
                let sheet = &mut sheets[index];
                let (old_nearness, old_ids) = (floats(simd, sheet.nearness), ints(simd, sheet.ids));
                placed |= nearness.simd_gt(old_nearness);
                sheet.nearness = *placed.select(nearness, old_nearness);
                sheet.ids = *placed.select(ids, old_ids);
                (nearness, ids) =
                    (placed.select(old_nearness, nearness), placed.select(old_ids, ids));
                index += self.planes;
            }
        })
    }
}

/// One sheet of a tile.
#[derive(Clone, Copy, Debug)]
pub(super) struct Address {
    pub block: usize,
    pub plane: usize,
}
