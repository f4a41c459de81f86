//! A binary tree of boxes over the draws of a frame.

use glam::{Affine3A, Mat3A, Vec3A};
use hither_geom::Bounds;

/// Boxes are grown by this fraction of their distance and size, to cover rounding.
const ROUNDING: f32 = 1e-5;

/// A box in eye space.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    center: Vec3A,
    half_size: Vec3A,
}

impl Extent {
    /// `None` if it does not fit in `f32`.
    pub(super) fn of(bounds: &Bounds) -> Option<Self> {
        let extent = Self::between(bounds.min.as_vec3a(), bounds.max.as_vec3a());
        (extent.center.abs() + extent.half_size).is_finite().then_some(extent)
    }

    fn between(min: Vec3A, max: Vec3A) -> Self {
        let margin = min.abs().max(max.abs()).max_element() * ROUNDING;
        Self { center: (min + max) * 0.5, half_size: (max - min) * 0.5 + margin }
    }
}

/// A box that holds a beam.
pub(super) struct Shaft {
    pub beam_from_eye: Affine3A,
    /// The absolute values of that transform's linear part.
    pub spread: Mat3A,
    pub min: Vec3A,
    pub max: Vec3A,
}

impl Shaft {
    #[cfg_attr(optimized, inline(always))]
    fn meets(&self, extent: &Extent) -> bool {
        let (center, radius) =
            (self.beam_from_eye.transform_point3a(extent.center), self.spread * extent.half_size);
        ((center + radius).cmpge(self.min) & (center - radius).cmple(self.max)).all()
    }
}

#[derive(Clone, Copy, Debug)]
struct Node {
    extent: Extent,
    /// The node after its subtree.
    skip: u32,
    /// The draw, if it is a leaf.
    item: Option<u32>,
}

/// Nodes are in depth-first order, so a search needs no stack.
#[derive(Debug, Default)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    /// Only its memory is kept.
    items: Vec<u32>,
}

impl Tree {
    pub(super) fn rebuild(&mut self, extents: &[Extent]) {
        let mut items = std::mem::take(&mut self.items);
        items.extend(0..extents.len() as u32);
        self.nodes.clear();
        self.grow(extents, &mut items);
        items.clear();
        self.items = items;
    }

    /// Splits at the median, so the recursion is logarithmic.
    fn grow(&mut self, extents: &[Extent], items: &mut [u32]) {
        let skip = (self.nodes.len() + (2 * items.len()).saturating_sub(1)) as u32;
        let of = |item: &u32| extents[*item as usize];
        match items {
            [] => {}
            [item] => self.nodes.push(Node { extent: of(item), skip, item: Some(*item) }),
            _ => {
                let span = |radius: fn(Extent) -> Vec3A| {
                    items.iter().map(of).fold((Vec3A::MAX, Vec3A::MIN), |(min, max), e| {
                        (min.min(e.center - radius(e)), max.max(e.center + radius(e)))
                    })
                };
                let ((min, max), (low, high)) = (span(|e| e.half_size), span(|_| Vec3A::ZERO));
                self.nodes.push(Node { extent: Extent::between(min, max), skip, item: None });
                let (axis, half) = ((high - low).max_position(), items.len() / 2);
                items.select_nth_unstable_by(half, |a, b| {
                    of(a).center[axis].total_cmp(&of(b).center[axis])
                });
                let (first, second) = items.split_at_mut(half);
                self.grow(extents, first);
                self.grow(extents, second);
            }
        }
    }

    pub(super) fn search(&self) -> Search<'_> {
        Search { nodes: &self.nodes, at: 0 }
    }
}

pub(super) struct Search<'a> {
    nodes: &'a [Node],
    at: usize,
}

impl Search<'_> {
    /// The next draw whose box meets the shaft.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn next(&mut self, shaft: &Shaft) -> Option<usize> {
        loop {
            let node = self.nodes.get(self.at)?;
            let meets = shaft.meets(&node.extent);
            self.at = if meets { self.at + 1 } else { node.skip as usize };
            if let Some(item) = node.item.filter(|_| meets) {
                return Some(item as usize);
            }
        }
    }
}
