//! A tile's buffers: for each sample, the nearness and id of what is seen there.

use fearless_simd::prelude::*;
use hither_mesh::internal::cluster::{LANES, Lanes};

use crate::lanes::{EachLane, Floats, Ints, Mask, bits, floats, ints, kernel, mask};
use crate::screen::{Span, TILE_BLOCKS};

const BLOCKS: usize = (TILE_BLOCKS * TILE_BLOCKS) as usize;

/// A translucent face shows if it is behind an opaque one by less than this share of its nearness.
/// So a decal, or the base of a glass on a table, is not striped by rounding.
const TOUCHING: f32 = 2e-6;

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

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn keep<S: Simd>(&mut self, passed: Mask<S>, nearness: Floats<S>, id: i32) {
        let simd = nearness.simd;
        self.nearness = *passed.select(nearness, floats(simd, self.nearness));
        self.ids = *passed.select(ints(simd, id), ints(simd, self.ids));
    }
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

/// A cluster of a draw that may have reached a sample of this tile.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    pub draw: u32,
    /// The draw's number among those that the tile has opened.
    pub ordinal: u32,
    pub program: u32,
    pub cluster: u32,
    /// Whether all its triangles here are a few pixels at most.
    pub is_fine: bool,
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
#[repr(C, align(64))]
pub(crate) struct Target {
    /// For each row of blocks, a nearness that every sample of each block is known to reach.
    horizon: [Lanes<f32>; TILE_BLOCKS as usize],
    planes: usize,
    /// Indexed by block, then plane.
    opaque: Vec<Sheet>,
    /// For each block, sheets indexed by layer, then plane. Each sample's layers are sorted from
    /// near to far, which makes blending right whatever the order of drawing.
    layers: Vec<Vec<Sheet>>,
    has_layers: bool,
    pub patches: Vec<Patch>,
    /// How many draws have been opened.
    pub draws: u32,
    pub(super) opacity: Opacity,
    pub has_strokes: bool,
}

impl Target {
    pub(super) fn clear<S: Simd>(&mut self, simd: S, planes: usize) {
        if !self.is_blank() || planes != self.planes {
            self.planes = planes;
            self.opaque.clear();
            let opaque = &mut self.opaque;
            kernel!(simd, { opaque.extend(std::iter::repeat_n(Sheet::EMPTY, BLOCKS * planes)) });
        }
        self.layers.resize_with(BLOCKS, Vec::new);
        if std::mem::take(&mut self.has_layers) {
            self.layers.iter_mut().for_each(Vec::clear);
        }
        self.forget_horizon();
        self.patches.clear();
        (self.draws, self.has_strokes) = (0, false);
    }

    /// Whether nothing has been drawn.
    pub(crate) fn is_blank(&self) -> bool {
        self.patches.is_empty() && !self.has_strokes
    }

    /// Must follow anything that lowers a sample's nearness.
    pub(super) fn forget_horizon(&mut self) {
        self.horizon.fill(Sheet::EMPTY.nearness);
    }

    /// Returns what the patches of a draw have in common.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn open_draw(&mut self, draw: u32, program: u32) -> Patch {
        self.draws += 1;
        Patch { draw, ordinal: self.draws - 1, program, cluster: 0, is_fine: false }
    }

    /// Returns the id of the triangle in the patch's first lane.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn open_patch(&mut self, patch: Patch) -> i32 {
        self.patches.push(patch);
        (self.patches.len() * LANES) as i32
    }

    /// A block's opaque sheets, one for each plane.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn opaque(&self, block: usize) -> &[Sheet] {
        &self.opaque[block * self.planes..][..self.planes]
    }

    /// How many layers a block has.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn layer_count(&self, block: usize) -> usize {
        if self.has_layers { self.layers[block].len() / self.planes } else { 0 }
    }

    /// A block's layers from near to far, and then its opaque sheets.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn strata(&self, block: usize) -> impl Iterator<Item = Stratum> + use<> {
        let count = self.layer_count(block);
        (0..count + 1).map(move |layer| Stratum { block, layer: (layer < count).then_some(layer) })
    }

    /// One sheet for each plane.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn sheets(&self, Stratum { block, layer }: Stratum) -> &[Sheet] {
        match layer {
            Some(layer) => &self.layers[block][layer * self.planes..][..self.planes],
            None => self.opaque(block),
        }
    }

    /// Whether nothing of at most the given nearness could show within `span`.
    ///
    /// The horizon answers for a whole row of blocks at once. It is only a cache: a block that it
    /// cannot vouch for is looked at, and if that hides the subject, the horizon learns it. Since
    /// drawing goes from near to far, the lesson holds for most of what follows.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn hides<S: Simd>(&mut self, simd: S, span: Span, nearest: f32) -> bool {
        let (columns, is_opaque) = (span.block_columns(), self.opacity == Opacity::Opaque);
        let nearest = if is_opaque { nearest } else { nearest + nearest.abs() * (2.0 * TOUCHING) };
        for row in span.block_rows() {
            let horizon = floats(simd, self.horizon[row as usize]);
            let unknown = bits(horizon.simd_lt(nearest)) & columns;
            if unknown == 0 {
                continue;
            }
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

    /// Every opaque sheet, by block and then by plane, and the number of planes.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn opaque_mut(&mut self) -> (&mut [Sheet], usize) {
        (&mut self.opaque, self.planes)
    }

    /// Depth-tests the `covered` samples of a translucent face as if they had the nearness `claim`,
    /// and keeps those that pass. Returns which did.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn plot_translucent<S: Simd>(
        &mut self,
        at: Address,
        covered: Mask<S>,
        [nearness, claim]: [Floats<S>; 2],
        id: i32,
    ) -> Mask<S> {
        let stored = floats(nearness.simd, self.opaque[at.block * self.planes + at.plane].nearness);
        let passed = covered & (claim + claim.abs() * TOUCHING).simd_gt(stored);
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
            self.opaque[at.block * self.planes + at.plane].keep(passed, nearness, id);
        } else if passed.any_true() {
            let nearness = passed.select(nearness, floats(simd, f32::NEG_INFINITY));
            self.insert(simd, at, nearness, passed.select(ints(simd, id), ints(simd, 0)));
        }
    }

    /// For [`Target::plot_each`], from the number of each pixel along the rows of the tile, under
    /// that of its plane.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn addresses<S: Simd>(&self, places: Ints<S>) -> Ints<S> {
        let (block, lane) =
            ((places >> 4 & 0xf0) | (places >> 2 & 15), (places >> 4 & 12) | (places & 3));
        (block * self.planes as i32 + (places >> 12)) << 4 | lane
    }

    /// What the first opaque sample of each pixel has, by the pixel's number along the rows.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn nearness_at<S: Simd>(&self, pixels: Ints<S>) -> Floats<S> {
        let mut found = [0.0; LANES];
        self.look_up(&self.addresses(pixels), &mut found);
        floats(pixels.simd, found)
    }

    /// Out of line, or the compiler would shuffle each address out of its vector.
    #[inline(never)]
    fn look_up(&self, addresses: &Lanes<i32>, found: &mut Lanes<f32>) {
        for (found, &address) in found.iter_mut().zip(addresses) {
            let address = address as u32 as usize;
            *found = self.opaque[address / LANES].nearness[address % LANES];
        }
    }

    /// Depth-tests opaque samples one by one. They have waited while later triangles were drawn, so
    /// of two that are equally near it is the one with the lower id that came first, and stays.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn plot_each(&mut self, addresses: &[i32], nearness: &[f32], ids: &[i32]) {
        let sheets = &mut self.opaque[..];
        for ((&address, &nearness), &id) in addresses.iter().zip(nearness).zip(ids) {
            let address = address as u32 as usize;
            let (sheet, lane) = (&mut sheets[address / LANES], address % LANES);
            let (old, old_id) = (sheet.nearness[lane], sheet.ids[lane]);
            // Selected, not branched on: the outcome is as good as random. Ties are rare.
            sheet.ids[lane] = std::hint::select_unpredictable(nearness > old, id, old_id);
            sheet.nearness[lane] = if nearness > old { nearness } else { old };
            if nearness.to_bits() == old.to_bits() {
                std::hint::cold_path();
                sheet.ids[lane] = id.min(old_id);
            }
        }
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

/// The opaque sheets of a block, or those of one of its layers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stratum {
    pub block: usize,
    /// Counted from the nearest.
    pub layer: Option<usize>,
}

impl Stratum {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn opaque(block: usize) -> Self {
        Self { block, layer: None }
    }
}

/// One sheet of a tile.
#[derive(Clone, Copy, Debug)]
pub(super) struct Address {
    pub block: usize,
    pub plane: usize,
}
