//! Bounding volume hierarchies (BVH) of axis-aligned boxes, built top-down by median split.
//!
//! [`Centroid::partition`] is the split that every BVH in Hither is built with. [`Bvh`] is the binary
//! tree; a mesh's 16-wide tree chooses its own split positions and has its own layout.

use glam::{DVec3, Vec3};

use crate::Bounds;

/// One of the things that a BVH is being built over.
#[derive(Clone, Copy, Debug)]
pub struct BuildItem<P> {
    /// What it is sorted by.
    pub centroid: P,
    /// Its index in the caller's list.
    pub index: u32,
}

/// A point in the precision that a BVH is built in.
pub trait Centroid: Copy {
    /// Moves to the front the `count` items that lie lowest along the longest axis of their
    /// centroids' box, in linear time. `count` must be less than the number of items.
    fn partition(items: &mut [BuildItem<Self>], count: usize);

    /// The least and greatest corners of the box round two others.
    fn union(a: [Self; 2], b: [Self; 2]) -> [Self; 2];
}

/// Not generic, so that selection is compiled once for each precision. `$wide` is the vector type
/// that the centroids' box is found in.
macro_rules! centroid {
    ($point:ty, $wide:ty) => {
        impl Centroid for $point {
            fn partition(items: &mut [BuildItem<Self>], count: usize) {
                let points = items.iter().map(|item| <$wide>::from(item.centroid));
                let empty = (<$wide>::MAX, <$wide>::MIN);
                let (min, max) = points.fold(empty, |(min, max), it| (min.min(it), max.max(it)));
                let axis = (max - min).max_position();
                items.select_nth_unstable_by(count, |a, b| {
                    a.centroid[axis].total_cmp(&b.centroid[axis])
                });
            }

            #[inline]
            fn union(a: [Self; 2], b: [Self; 2]) -> [Self; 2] {
                [a[0].min(b[0]), a[1].max(b[1])]
            }
        }
    };
}

centroid!(Vec3, glam::Vec3A);
centroid!(DVec3, DVec3);

/// An axis-aligned bounding box, in the form that suits the queries of a [`Bvh`].
pub trait Aabb: Copy {
    /// The type of its corners.
    type Point: Centroid;

    /// Its centre.
    fn centroid(&self) -> Self::Point;

    /// Its least and greatest corners.
    fn min_max(&self) -> [Self::Point; 2];

    /// A box that holds those two corners.
    fn from_min_max(corners: [Self::Point; 2]) -> Self;
}

impl Aabb for Bounds {
    type Point = DVec3;

    fn centroid(&self) -> DVec3 {
        self.center()
    }

    fn min_max(&self) -> [DVec3; 2] {
        [self.min, self.max]
    }

    fn from_min_max([min, max]: [DVec3; 2]) -> Self {
        Self { min, max }
    }
}

/// A balanced binary BVH with one box in each leaf. Boxes are known by their indices in the list
/// that it was built from.
#[derive(Clone, Debug)]
pub struct Bvh<B: Aabb = Bounds> {
    /// In depth-first order, so that traversal needs no stack.
    nodes: Vec<Node<B>>,
    /// Empty between builds; only its allocation is kept.
    scratch: Vec<BuildItem<B::Point>>,
}

#[derive(Clone, Copy, Debug)]
struct Node<B> {
    bounds: B,
    /// How many nodes its subtree has, itself included. A miss skips so many.
    size: u32,
    /// For a leaf, the index of its box.
    index: u32,
}

impl<B: Aabb> Default for Bvh<B> {
    fn default() -> Self {
        Self { nodes: Vec::new(), scratch: Vec::new() }
    }
}

impl Bvh {
    /// A tree over the boxes that are not empty.
    pub fn new(boxes: &[Bounds]) -> Self {
        let mut bvh = Self::default();
        bvh.rebuild(boxes, |it| !it.is_empty());
        Self { scratch: Vec::new(), ..bvh }
    }

    /// The indices of the boxes that pass `test`. If a box passes, so must any box that contains it.
    #[inline]
    pub fn search(&self, mut test: impl FnMut(&Bounds) -> bool) -> impl Iterator<Item = usize> {
        let mut cursor = self.cursor();
        std::iter::from_fn(move || cursor.next(&mut test))
    }
}

impl<B: Aabb> Bvh<B> {
    /// Replaces the tree with one over the boxes that are `wanted`, reusing its memory.
    pub fn rebuild(&mut self, boxes: &[B], wanted: impl Fn(&B) -> bool) {
        let mut items = std::mem::take(&mut self.scratch);
        let boxes_wanted = (0..).zip(boxes).filter(|(_, it)| wanted(it));
        items.extend(boxes_wanted.map(|(index, it)| BuildItem { centroid: it.centroid(), index }));
        self.nodes.clear();
        self.nodes.reserve(2 * items.len());
        if !items.is_empty() {
            self.build(boxes, &mut items);
        }
        items.clear();
        self.scratch = items;
    }

    /// Appends the subtree over one or more items, and returns the corners of its box. The depth of
    /// the recursion is logarithmic.
    fn build(&mut self, boxes: &[B], items: &mut [BuildItem<B::Point>]) -> [B::Point; 2] {
        let (top, index) = (self.nodes.len(), items[0].index);
        let first = boxes[index as usize];
        self.nodes.push(Node { bounds: first, size: 2 * items.len() as u32 - 1, index });
        if items.len() == 1 {
            return first.min_max();
        }
        let half = items.len() / 2;
        Centroid::partition(items, half);
        let (low, high) = items.split_at_mut(half);
        let corners = Centroid::union(self.build(boxes, low), self.build(boxes, high));
        self.nodes[top].bounds = B::from_min_max(corners);
        corners
    }

    /// Starts a traversal whose test may become stricter as it goes.
    #[inline]
    pub fn cursor(&self) -> BvhCursor<'_, B> {
        BvhCursor { nodes: &self.nodes, next: 0 }
    }
}

/// A depth-first traversal of a [`Bvh`] in progress.
#[derive(Debug)]
pub struct BvhCursor<'a, B> {
    nodes: &'a [Node<B>],
    next: usize,
}

impl<B> BvhCursor<'_, B> {
    /// The index of the next box that passes `test`, skipping each subtree whose box fails it.
    // Always inlined, so that a SIMD kernel compiles the test with its own instructions.
    #[inline(always)]
    pub fn next(&mut self, mut test: impl FnMut(&B) -> bool) -> Option<usize> {
        loop {
            let node = self.nodes.get(self.next)?;
            let passes = test(&node.bounds);
            self.next += if passes { 1 } else { node.size as usize };
            if passes && node.size == 1 {
                return Some(node.index as usize);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_finds_what_a_scan_finds_and_tests_few_boxes() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut random_box = || {
            // On a grid, so that many centroids tie.
            let min = DVec3::from([(); 3].map(|()| f64::from(rng.u8(..20))));
            if rng.u8(..10) == 0 { Bounds::EMPTY } else { Bounds::new(min, min + rng.f64() * 2.0) }
        };
        for count in [0, 1, 2, 3, 17, 2000] {
            let boxes: Vec<_> = (0..count).map(|_| random_box()).collect();
            let bvh = Bvh::new(&boxes);
            for query in (0..50).map(|_| random_box()) {
                let mut tests = 0;
                let found = bvh.search(|it| {
                    tests += 1;
                    it.meets(&query)
                });
                let mut found: Vec<_> = found.collect();
                found.sort_unstable();
                assert!((0..count).filter(|&it| boxes[it].meets(&query)).eq(found));
                assert!(tests < 400, "{tests} tests among {count} boxes");
            }
        }
    }
}
