//! A tile's visibility buffer: an inverse depth and a primitive id for each sample.
//!
//! The method is from Burns and Hunt, "The Visibility Buffer: A Cache-Friendly Approach to Deferred
//! Shading", 2013. Translucent samples go in sorted per-sample lists, as in an A-buffer. One level
//! of hierarchical Z, with an entry for each block, serves occlusion culling.

use fearless_simd::prelude::*;
use hither_mesh::internal::cluster::{LANES, Lanes};

use crate::lanes::{EachLane, Floats, Ints, Mask, bits, floats, ints, kernel, mask, outlined};
use crate::screen::{PixelBox, TILE_BLOCKS};

const BLOCKS: usize = (TILE_BLOCKS * TILE_BLOCKS) as usize;

/// A translucent face passes the depth test if it is behind an opaque one by less than this
/// fraction of its inverse depth. So a decal, or the base of a glass on a table, does not z-fight.
const DECAL_BIAS: f32 = 2e-6;

/// One sample of each pixel of a block.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct SampleBlock {
    pub inverse_depth: Lanes<f32>,
    /// See [`PrimitiveId`].
    pub ids: Lanes<i32>,
}

impl SampleBlock {
    const EMPTY: Self = Self { inverse_depth: [f32::NEG_INFINITY; LANES], ids: [0; LANES] };

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn keep<S: Simd>(&mut self, passed: Mask<S>, inverse_depth: Floats<S>, id: i32) {
        let simd = inverse_depth.simd;
        self.inverse_depth = *passed.select(inverse_depth, floats(simd, self.inverse_depth));
        self.ids = *passed.select(ints(simd, id), ints(simd, self.ids));
    }
}

/// A decoded id: 0 is nothing, a positive one is a triangle, and a negative one is a stroke.
#[derive(Clone, Copy, Debug)]
pub(crate) enum PrimitiveId {
    Nothing,
    Triangle { visible: usize, lane: usize },
    Stroke(usize),
}

impl PrimitiveId {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn of(id: i32) -> Self {
        match id {
            0 => Self::Nothing,
            1.. => Self::Triangle { visible: id as usize / LANES - 1, lane: id as usize % LANES },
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
pub(crate) struct VisibleCluster {
    pub draw: u32,
    /// The draw's number among those that the tile has begun.
    pub ordinal: u32,
    pub program: u32,
    pub cluster: u32,
    /// Whether all its triangles in this tile are micro-triangles, of a few pixels at most.
    pub is_micro: bool,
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
pub(crate) struct VisibilityBuffer {
    /// Hierarchical Z: for each block, by row, a lower bound on the inverse depth of its samples.
    hi_z: [Lanes<f32>; TILE_BLOCKS as usize],
    planes: usize,
    /// Indexed by block, then plane.
    opaque: Vec<SampleBlock>,
    /// For each block, its translucent samples, indexed by layer and then plane. Each sample's
    /// layers are sorted from near to far, which makes transparency independent of the order of
    /// drawing.
    layers: Vec<Vec<SampleBlock>>,
    has_layers: bool,
    pub visible_clusters: Vec<VisibleCluster>,
    /// How many draws have been begun.
    pub draws: u32,
    pub(super) opacity: Opacity,
    pub has_strokes: bool,
}

impl VisibilityBuffer {
    pub(super) fn clear<S: Simd>(&mut self, simd: S, planes: usize) {
        if !self.is_blank() || planes != self.planes {
            self.planes = planes;
            self.opaque.clear();
            let opaque = &mut self.opaque;
            kernel!(simd, {
                opaque.extend(std::iter::repeat_n(SampleBlock::EMPTY, BLOCKS * planes))
            });
        }
        self.layers.resize_with(BLOCKS, Vec::new);
        if std::mem::take(&mut self.has_layers) {
            self.layers.iter_mut().for_each(Vec::clear);
        }
        self.reset_hi_z();
        self.visible_clusters.clear();
        (self.draws, self.has_strokes) = (0, false);
    }

    /// Whether nothing has been drawn.
    pub(crate) fn is_blank(&self) -> bool {
        self.visible_clusters.is_empty() && !self.has_strokes
    }

    /// Must be called after anything that lowers a sample's inverse depth.
    pub(super) fn reset_hi_z(&mut self) {
        self.hi_z.fill(SampleBlock::EMPTY.inverse_depth);
    }

    /// Returns the fields that the draw's visible clusters share.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn begin_draw(&mut self, draw: u32, program: u32) -> VisibleCluster {
        self.draws += 1;
        VisibleCluster { draw, ordinal: self.draws - 1, program, cluster: 0, is_micro: false }
    }

    /// Returns the id of the triangle in the cluster's first lane.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn push_cluster(&mut self, visible: VisibleCluster) -> i32 {
        self.visible_clusters.push(visible);
        (self.visible_clusters.len() * LANES) as i32
    }

    /// A block's opaque samples, with an entry for each plane.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn opaque(&self, block: usize) -> &[SampleBlock] {
        &self.opaque[block * self.planes..][..self.planes]
    }

    /// How many translucent layers a block has.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn layer_count(&self, block: usize) -> usize {
        if self.has_layers { self.layers[block].len() / self.planes } else { 0 }
    }

    /// A block's translucent layers from near to far, and then its opaque layer.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn layers_of(&self, block: usize) -> impl Iterator<Item = Layer> + use<> {
        let count = self.layer_count(block);
        (0..count + 1).map(move |layer| Layer { block, index: (layer < count).then_some(layer) })
    }

    /// A layer's samples, with an entry for each plane.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn sample_blocks(&self, Layer { block, index }: Layer) -> &[SampleBlock] {
        match index {
            Some(layer) => &self.layers[block][layer * self.planes..][..self.planes],
            None => self.opaque(block),
        }
    }

    /// The occlusion query: whether everything in a box, up to the inverse depth `nearest`, is
    /// hidden.
    ///
    /// The hierarchical Z tests a whole row of blocks at once. It is updated lazily: where it is
    /// not enough, the samples are tested, and if they hide the box it is raised to `nearest`.
    /// Drawing goes from front to back, so that settles most later queries.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn hides<S: Simd>(&mut self, simd: S, pixel_box: PixelBox, nearest: f32) -> bool {
        outlined!(simd, {
            let (columns, is_opaque) = (pixel_box.block_columns(), self.opacity == Opacity::Opaque);
            let nearest =
                if is_opaque { nearest } else { nearest + nearest.abs() * (2.0 * DECAL_BIAS) };
            for row in pixel_box.block_rows() {
                let hi_z = floats(simd, self.hi_z[row as usize]);
                let unknown = bits(hi_z.simd_lt(nearest)) & columns;
                if unknown == 0 {
                    continue;
                }
                for column in EachLane(unknown) {
                    for sample_block in self.opaque((row * TILE_BLOCKS) as usize + column) {
                        if floats(simd, sample_block.inverse_depth).simd_lt(nearest).any_true() {
                            return false;
                        }
                    }
                }
                self.hi_z[row as usize] = *mask(simd, unknown).select(floats(simd, nearest), hi_z);
            }
            true
        })
    }

    /// All the opaque samples, by block and then by plane, and the number of planes.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn opaque_mut(&mut self) -> (&mut [SampleBlock], usize) {
        (&mut self.opaque, self.planes)
    }

    /// Depth-tests the `covered` samples of a translucent face at the inverse depth `biased`, and
    /// stores those that pass. Returns which did.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn depth_test_translucent<S: Simd>(
        &mut self,
        at: Address,
        covered: Mask<S>,
        [inverse_depth, biased]: [Floats<S>; 2],
        id: i32,
    ) -> Mask<S> {
        let stored = floats(
            inverse_depth.simd,
            self.opaque[at.block * self.planes + at.plane].inverse_depth,
        );
        let passed = covered & (biased + biased.abs() * DECAL_BIAS).simd_gt(stored);
        self.keep(at, passed, inverse_depth, id);
        passed
    }

    /// Keeps samples that have passed a depth test.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn keep<S: Simd>(
        &mut self,
        at: Address,
        passed: Mask<S>,
        inverse_depth: Floats<S>,
        id: i32,
    ) {
        let simd = inverse_depth.simd;
        if self.opacity == Opacity::Opaque {
            self.opaque[at.block * self.planes + at.plane].keep(passed, inverse_depth, id);
        } else if passed.any_true() {
            let inverse_depth = passed.select(inverse_depth, floats(simd, f32::NEG_INFINITY));
            self.insert(simd, at, inverse_depth, passed.select(ints(simd, id), ints(simd, 0)));
        }
    }

    /// Converts `plane * 4096 + y * 64 + x` to the addresses that [`Self::depth_test_each`] takes.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn addresses<S: Simd>(&self, places: Ints<S>) -> Ints<S> {
        let (block, lane) =
            ((places >> 4 & 0xf0) | (places >> 2 & 15), (places >> 4 & 12) | (places & 3));
        (block * self.planes as i32 + (places >> 12)) << 4 | lane
    }

    /// The inverse depth of the first opaque sample of each pixel, given as `y * 64 + x`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn inverse_depth_at<S: Simd>(&self, pixels: Ints<S>) -> Floats<S> {
        let mut found = [0.0; LANES];
        self.look_up(&self.addresses(pixels), &mut found);
        floats(pixels.simd, found)
    }

    /// Out of line, or the compiler would shuffle each address out of its vector.
    #[inline(never)]
    fn look_up(&self, addresses: &Lanes<i32>, found: &mut Lanes<f32>) {
        for (found, &address) in found.iter_mut().zip(addresses) {
            let address = address as u32 as usize;
            *found = self.opaque[address / LANES].inverse_depth[address % LANES];
        }
    }

    /// Depth-tests opaque samples one by one. They were queued while later triangles were drawn, so
    /// a tie goes to the lower id, which came first.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn depth_test_each(
        &mut self,
        addresses: &[i32],
        inverse_depth: &[f32],
        ids: &[i32],
    ) {
        let sample_blocks = &mut self.opaque[..];
        for ((&address, &inverse_depth), &id) in addresses.iter().zip(inverse_depth).zip(ids) {
            let address = address as u32 as usize;
            let (sample_block, lane) = (&mut sample_blocks[address / LANES], address % LANES);
            let (old, old_id) = (sample_block.inverse_depth[lane], sample_block.ids[lane]);
            // Selected, not branched on: the outcome is as good as random. Ties are rare.
            sample_block.ids[lane] =
                std::hint::select_unpredictable(inverse_depth > old, id, old_id);
            sample_block.inverse_depth[lane] =
                if inverse_depth > old { inverse_depth } else { old };
            if inverse_depth.to_bits() == old.to_bits() {
                std::hint::cold_path();
                sample_block.ids[lane] = id.min(old_id);
            }
        }
    }

    /// One step of an insertion sort in each lane: what is nearer stays, and the rest moves on.
    fn insert<S: Simd>(
        &mut self,
        simd: S,
        at: Address,
        mut inverse_depth: Floats<S>,
        mut ids: Ints<S>,
    ) {
        kernel!(simd, {
            self.has_layers = true;
            let sample_blocks = &mut self.layers[at.block];
            let (mut index, mut placed) = (at.plane, Mask::splat(simd, false));
            while ids.simd_ne(0).any_true() {
                if index >= sample_blocks.len() {
                    sample_blocks.resize(sample_blocks.len() + self.planes, SampleBlock::EMPTY);
                }
                let sample_block = &mut sample_blocks[index];
                let (old_inverse_depth, old_ids) =
                    (floats(simd, sample_block.inverse_depth), ints(simd, sample_block.ids));
                placed |= inverse_depth.simd_gt(old_inverse_depth);
                sample_block.inverse_depth = *placed.select(inverse_depth, old_inverse_depth);
                sample_block.ids = *placed.select(ids, old_ids);
                (inverse_depth, ids) =
                    (placed.select(old_inverse_depth, inverse_depth), placed.select(old_ids, ids));
                index += self.planes;
            }
        })
    }
}

/// The opaque layer of a block, or one of its translucent layers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layer {
    pub block: usize,
    /// Counted from the nearest. `None` is the opaque layer.
    pub index: Option<usize>,
}

impl Layer {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn opaque(block: usize) -> Self {
        Self { block, index: None }
    }
}

/// One sample plane of one block.
#[derive(Clone, Copy, Debug)]
pub(super) struct Address {
    pub block: usize,
    pub plane: usize,
}
