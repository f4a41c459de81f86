//! The grid of integers, and exact geometry on it.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::{Add, Neg, Sub};

use glam::{DVec2, dvec2};

use crate::clip2d::Region;
use crate::clip2d::precision::RESOLUTION_BITS;

/// A point of the grid, or a step between two. Nodes sort by x and then y.
///
/// Coordinates have 40 bits, so that a product of three differences fits in an `i128`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Node {
    pub(super) x: i64,
    pub(super) y: i64,
}

impl Node {
    pub(super) fn cross(self, other: Self) -> i128 {
        i128::from(self.x) * i128::from(other.y) - i128::from(self.y) * i128::from(other.x)
    }

    pub(super) fn dot(self, other: Self) -> i128 {
        i128::from(self.x) * i128::from(other.x) + i128::from(self.y) * i128::from(other.y)
    }

    /// The length along the grid's lines.
    pub(super) fn taxicab(self) -> i128 {
        i128::from(self.x.abs() + self.y.abs())
    }

    /// Orders directions counter-clockwise, from just past straight down.
    pub(super) fn cmp_direction(self, other: Self) -> Ordering {
        let is_backward = |step: Self| step < Self { x: 0, y: 0 };
        is_backward(self).cmp(&is_backward(other)).then_with(|| 0.cmp(&self.cross(other)))
    }
}

impl Sub for Node {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

/// How often each of the two outlines winds round a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Winding {
    pub(super) subject: i64,
    pub(super) window: i64,
}

impl Winding {
    pub(super) const ZERO: Self = Self { subject: 0, window: 0 };
    pub(super) const SUBJECT: Self = Self { subject: 1, window: 0 };
    pub(super) const WINDOW: Self = Self { subject: 0, window: 1 };
}

impl Add for Winding {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { subject: self.subject + other.subject, window: self.window + other.window }
    }
}

impl Neg for Winding {
    type Output = Self;
    fn neg(self) -> Self {
        Self { subject: -self.subject, window: -self.window }
    }
}

/// A stretch of either outline, or of both.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) from: Node,
    pub(super) to: Node,
    /// The winding on its left less that on its right.
    pub(super) step: Winding,
}

impl Edge {
    pub(super) fn direction(self) -> Node {
        self.to - self.from
    }

    pub(super) fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, step: -self.step }
    }

    /// Turned to run from its lesser end.
    pub(super) fn forward(self) -> Self {
        if self.from <= self.to { self } else { self.reversed() }
    }

    /// The distance of `node` to the left, times the edge's length.
    pub(super) fn leftness(self, node: Node) -> i128 {
        self.direction().cross(node - self.from)
    }

    /// Orders edges by where they start, and then by direction.
    pub(super) fn cmp_start(&self, other: &Self) -> Ordering {
        self.from.cmp(&other.from).then_with(|| self.direction().cmp_direction(other.direction()))
    }
}

/// The map between the plane and the grid.
pub(super) struct Grid {
    /// There are two to this power cells in a unit.
    exponent: i32,
    /// For each axis, the coordinate that a line of the grid was rounded from. Mapping back through
    /// these restores the corners, and puts a cut exactly on any edge that runs along an axis.
    originals: [BTreeMap<i64, f64>; 2],
}

impl Grid {
    pub(super) fn new(subject: &Region, window: &Region) -> Self {
        // The subject comes last, so that its coordinates are the ones remembered.
        let corners = || window.rings().iter().chain(subject.rings()).flatten();
        let reach = corners().map(|corner| corner.abs().max_element()).fold(0.0, f64::max);
        let exponent = RESOLUTION_BITS - libm::frexp(reach).1;
        let mut grid = Self { exponent, originals: Default::default() };
        for &corner in corners() {
            let node = grid.node(corner);
            grid.originals[0].insert(node.x, corner.x);
            grid.originals[1].insert(node.y, corner.y);
        }
        grid
    }

    pub(super) fn edges(&self, region: &Region, step: Winding) -> impl Iterator<Item = Edge> {
        region.edges().map(move |[from, to]| Edge {
            from: self.node(from),
            to: self.node(to),
            step,
        })
    }

    pub(super) fn point(&self, node: Node) -> DVec2 {
        let restore = |axis: usize, line: i64| {
            let original = self.originals[axis].get(&line).copied();
            original.unwrap_or_else(|| libm::scalbn(line as f64, -self.exponent))
        };
        dvec2(restore(0, node.x), restore(1, node.y))
    }

    fn node(&self, point: DVec2) -> Node {
        let [x, y] = point.to_array().map(|c| libm::scalbn(c, self.exponent).round() as i64);
        Node { x, y }
    }
}
