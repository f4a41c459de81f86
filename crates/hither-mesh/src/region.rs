//! Triangulating flat outlines that may cross themselves and each other, by a fill rule.

use glam::DVec2;
use hither_geom::Bounds;
pub(crate) use i_triangle::i_overlay::core::fill_rule::FillRule;
use i_triangle::i_overlay::core::overlay::IntOverlayOptions;
use i_triangle::i_overlay::core::simplify::Simplify;
use i_triangle::i_overlay::i_float::int::point::IntPoint;
use i_triangle::int::unchecked::IntUncheckedTriangulatable;

/// Outlines are resolved in integers of this many bits, which is finer than an `f32`.
const BITS: i32 = 29;

/// How many pairs of sides are tried, for each side, to estimate the crossings.
const TRIALS: usize = 16;

/// Fewer crossings than this among the trials are too few to scale up.
const SIGNIFICANT: usize = 32;

/// One connected part of a filled outline.
pub(crate) struct Region {
    /// Its boundaries, each with the inside on its left.
    pub rings: Vec<Vec<DVec2>>,
    pub points: Vec<DVec2>,
    /// Counter-clockwise, as indices into `points`.
    pub triangles: Vec<[usize; 3]>,
}

/// The integer grid that outlines are snapped to, so that the arithmetic on them is exact.
pub(crate) struct SnapGrid {
    /// A power of two, so that round coordinates come back exactly.
    step: f64,
    /// In steps.
    origin: DVec2,
}

impl SnapGrid {
    /// `None` if the rings, which must be finite, have no extent.
    pub(crate) fn around(rings: &[Vec<DVec2>]) -> Option<Self> {
        let bounds: Bounds = rings.iter().flatten().map(|point| point.extend(0.0)).collect();
        let size = bounds.size().max_element();
        (size >= f64::from(f32::MIN_POSITIVE)).then(|| {
            let step = libm::scalbn(1.0, libm::ilogb(size) + 1 - BITS);
            Self { step, origin: (bounds.center().truncate() / step).round() }
        })
    }

    /// The nearest point's coordinates. A region's points have those of the corners that they were.
    pub(crate) fn nearest(&self, point: DVec2) -> [i32; 2] {
        ((point / self.step).round() - self.origin).as_ivec2().into()
    }

    /// As [`fill`], but the corners along straight sides are kept too.
    pub(crate) fn fill_to_every_corner(&self, rings: &[Vec<DVec2>], rule: FillRule) -> Vec<Region> {
        self.fill(rings, rule, IntOverlayOptions::keep_all_points())
    }

    fn fill(
        &self,
        rings: &[Vec<DVec2>],
        rule: FillRule,
        options: IntOverlayOptions<u64>,
    ) -> Vec<Region> {
        let narrow = |&point: &DVec2| {
            let [x, y] = self.nearest(point);
            IntPoint::new(x, y)
        };
        let widen =
            |at: &IntPoint<i32>| (DVec2::new(at.x.into(), at.y.into()) + self.origin) * self.step;

        let rings: Vec<Vec<_>> =
            rings.iter().map(|ring| ring.iter().map(narrow).collect()).collect();
        let region = |part: &Vec<Vec<IntPoint<i32>>>| {
            let filled = part.uncheck_triangulate();
            Region {
                rings: part.iter().map(|ring| ring.iter().map(widen).collect()).collect(),
                points: filled.points().iter().map(widen).collect(),
                triangles: filled.triangle_indices().as_chunks().0.to_vec(),
            }
        };
        rings.simplify(rule, options).iter().map(region).collect()
    }
}

/// The parts that finite rings enclose. There are none if they enclose no area.
pub(crate) fn fill(rings: &[Vec<DVec2>], rule: FillRule) -> Vec<Region> {
    let options = IntOverlayOptions::keep_output_points();
    SnapGrid::around(rings).map(|grid| grid.fill(rings, rule, options)).unwrap_or_default()
}

/// Estimates how often rings cross, in linear time. A scribble of n sides crosses itself about
/// n² / 9 times, and must be refused before [`fill`] finds them all.
pub(crate) fn crossings(rings: &[Vec<DVec2>]) -> f64 {
    let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let sides: Vec<[DVec2; 2]> = sides.map(|(&from, &to)| [from, to]).collect();
    let straddles = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| {
        (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0
    };
    let count = sides.len();
    let crosses = |trial: &usize| {
        // Multiples of the golden ratio scatter the partners evenly.
        let scatter = (*trial as f64 * std::f64::consts::GOLDEN_RATIO).fract();
        let (side, other) = (sides[trial / TRIALS], sides[(scatter * count as f64) as usize]);
        straddles(side, other) && straddles(other, side)
    };
    let found = (0..count * TRIALS).filter(crosses).count();
    if found < SIGNIFICANT { 0.0 } else { found as f64 * count as f64 / (2 * TRIALS) as f64 }
}
