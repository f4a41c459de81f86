//! Chunks of the draw list. One thread projects a chunk's bounds, bins them and groups its
//! instances.
//!
//! A long draw list does not fit in the caches, so it is read once, here. After that, serial work
//! is done once for each instance group, and a tile reads only the draws that it finds visible.

use fearless_simd::Simd;
use foldhash::HashMap;
use hither_mesh::internal::cluster::LANES;
use hither_render::internal::alpha::color_alpha;
use hither_render::{Draw, Frame};

use super::bins::Bins;
use super::bounds::{DrawPacket, ScreenBounds};
use crate::lanes::kernel;
use crate::screen::Screen;

#[derive(Debug, Default)]
pub(super) struct Chunk {
    pub bins: Bins,
    pub groups: Vec<InstanceGroup>,
    /// The draws that may need clipping.
    pub crossing: Vec<u32>,
    by_key: HashMap<Key, u32>,
}

/// Draws that differ only in their transform and their red, green and blue.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InstanceGroup {
    /// The index of one of them in the frame.
    pub(super) example: u32,
    pub program: u32,
    pub is_translucent: bool,
}

/// Within a frame, meshes, materials and cues are known by their addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    mesh: usize,
    material: usize,
    cue: usize,
    opacity_bits: u32,
    alpha_bits: u32,
    is_recolored: bool,
    edges: Option<bool>,
}

impl Key {
    #[inline]
    fn of(Draw { mesh, look, .. }: &Draw) -> Self {
        Self {
            mesh: std::ptr::from_ref(*mesh).addr(),
            material: std::ptr::from_ref(look.material()).addr(),
            cue: look.depth_cue().map_or(0, |cue| std::ptr::from_ref(cue).addr()),
            opacity_bits: look.opacity().to_bits(),
            alpha_bits: color_alpha(look).to_bits(),
            is_recolored: look.is_recolored(),
            edges: look.edges(),
        }
    }
}

impl Chunk {
    /// Takes the draws from `first` on, one for each entry of `bounds`. The caller fills in each
    /// group's program and translucency.
    pub(super) fn fill<S: Simd>(
        &mut self,
        simd: S,
        frame: &Frame,
        screen: &Screen,
        first: u32,
        bounds: &mut [ScreenBounds],
    ) {
        self.groups.clear();
        self.by_key.clear();
        let (chunk, all) = (&mut *self, &mut *bounds);
        kernel!(simd, {
            let mut draws = (first..).zip(frame.draws.iter_from(first as usize));
            let example = &frame.draws[first as usize];
            let (mut packet, mut key) = (DrawPacket::new(example), Key::of(example));
            let mut group = chunk.group_of(key, first);
            for bounds in all.chunks_mut(LANES) {
                for (lane, (index, draw)) in (0..bounds.len()).zip(&mut draws) {
                    // Neighbours in the graph are mostly in one group, which saves a hash lookup.
                    let own = Key::of(draw);
                    if own != key {
                        (key, group) = (own, chunk.group_of(own, index));
                    }
                    packet.set(lane, draw, group);
                }
                packet.project(simd, screen, frame.culling, bounds);
            }
        });
        let drawn = bounds.iter().enumerate();
        let drawn = drawn.filter_map(|(at, it)| Some((first + at as u32, it.pixel_box()?)));
        self.crossing.clear();
        let crosses = |&index: &u32| bounds[(index - first) as usize].may_cross;
        self.crossing.extend(drawn.clone().map(|(index, _)| index).filter(crosses));
        self.bins.fill(screen, drawn);
    }

    fn group_of(&mut self, key: Key, example: u32) -> u32 {
        *self.by_key.entry(key).or_insert_with(|| {
            self.groups.push(InstanceGroup { example, program: 0, is_translucent: false });
            self.groups.len() as u32 - 1
        })
    }
}
