//! Sampling a surface on a grid of its two parameters, which can leave no cracks.

use glam::{DVec2, DVec3, DVec4};

use super::space::{Branch, Space, heading};
use super::stops::{pieces, pieces_for, split};
use super::{AdaptiveSampler, ROUNDS, STEP};
use crate::shape::surface_builder::{Corner, SurfaceBuilder, Vertex, halves};
use crate::shape::tessellation::Precision;
use crate::shape::tessellation::make_room;
use crate::{Mesh, MeshError};

/// The inside of a triangle strays up to a third farther than its worst side.
const SIDE_SHARE: f64 = 0.75;

/// Once a grid has this many cells, and has grown by [`ROUNDING_GROWTH`], only the tolerance refines
/// it further. A fold that runs across the grid would otherwise split every row and column.
const ROUNDING_CELLS: f64 = 16_384.0;

/// Cells for each seed cell.
const ROUNDING_GROWTH: f64 = 32.0;

/// Tangents that span less than this, relative to the longer one's square, give no normal.
const PINCHED: f64 = 1e-6;

/// How far from a pole its normal is taken, in tangent steps.
const NUDGE: f64 = 10.0;

/// Positions are rounded to this fraction of the surface's size. That is far finer than an `f32`,
/// but coarse enough to make sin 2π equal sin 0, so that seams and poles weld.
const SNAP: f64 = 1.0 / (1u64 << 36) as f64;

/// Where to start cutting one parameter of a surface.
#[derive(Clone, Debug)]
pub(in crate::shape) struct Seeds {
    /// In ascending order, from 0 to 1.
    pub stops: Vec<f64>,
    /// Those of the inner stops at which the surface may fold.
    pub creases: Vec<f64>,
}

impl Seeds {
    pub(in crate::shape) fn smooth(stops: Vec<f64>) -> Self {
        Self { stops, creases: Vec::new() }
    }

    /// The stops from each crease to the next.
    fn stretches(&self) -> impl Iterator<Item = &[f64]> {
        let creases = self.creases.iter().map(|&at| self.stops.partition_point(|&stop| stop < at));
        let mut start = 0;
        let ends = creases.chain([self.stops.len() - 1]);
        ends.map(move |end| &self.stops[std::mem::replace(&mut start, end)..=end])
    }
}

impl AdaptiveSampler<'_> {
    /// Cuts a homogeneous surface of the given size. Seen from the front, u runs right and v up.
    pub(in crate::shape) fn surface(
        &self,
        at: &dyn Fn(DVec2) -> DVec4,
        space: Space,
        size: f64,
        [mut u, mut v]: [Seeds; 2],
    ) -> Result<Mesh, MeshError> {
        self.refine_grid(|uv| space.measured(at(uv)), &mut u.stops, &mut v.stops)?;
        let snap = libm::scalbn(SNAP, libm::ilogb(size));
        let mut builder = SurfaceBuilder::default();
        for v in v.stretches() {
            for u in u.stretches() {
                Patch { at, space, snap, u, v }.add_to(&mut builder);
            }
        }
        // Poles and infinity take away triangles, so only now is the count exact.
        let mesh = builder.finish()?;
        self.tessellation.foresee(mesh.triangles().len() as f64)?;
        Ok(mesh)
    }

    fn refine_grid(
        &self,
        at: impl Fn(DVec2) -> DVec4,
        u: &mut Vec<f64>,
        v: &mut Vec<f64>,
    ) -> Result<(), MeshError> {
        let mut diagonal =
            Precision { tolerance: self.precision.tolerance * SIDE_SHARE, ..self.precision };
        let cells = |u: &[f64], v: &[f64]| (u.len() - 1) as f64 * (v.len() - 1) as f64;
        self.admit_roughly(cells(u, v))?;
        let smooth_enough = ROUNDING_CELLS.max(ROUNDING_GROWTH * cells(u, v));
        for _ in 0..ROUNDS {
            if cells(u, v) > smooth_enough {
                diagonal.least_segments = 0.0;
            }
            let side = diagonal.shared_by(2);
            let mut across = worst_pieces(|u, v| at(DVec2::new(u, v)), u, v, side);
            let mut up = worst_pieces(|v, u| at(DVec2::new(u, v)), v, u, side);
            // Twist comes last. Until the sides are right, their error would be taken for it.
            if across.iter().chain(&up).all(|&pieces| pieces == 1.0) {
                for (v, up) in v.windows(2).zip(&mut up) {
                    for (u, across) in u.windows(2).zip(&mut across) {
                        let pieces = twist_pieces(&at, u, v, diagonal);
                        (*across, *up) = (across.max(pieces.x), up.max(pieces.y));
                    }
                }
            }
            self.admit_roughly(across.iter().sum::<f64>() * up.iter().sum::<f64>())?;
            if !(split(u, &across) | split(v, &up)) {
                break;
            }
            // The grid never shrinks, and the next round would measure every cell of it.
            make_room(2.0 * cells(u, v))?;
        }
        make_room(2.0 * cells(u, v))
    }
}

/// For each interval of `stops`, the most pieces that it needs along any of the `lines`.
fn worst_pieces(
    at: impl Fn(f64, f64) -> DVec4,
    stops: &[f64],
    lines: &[f64],
    precision: Precision,
) -> Vec<f64> {
    let worst = |ends: &[f64]| {
        let along = |&line: &f64| pieces(&|t| at(t, line), ends[0], ends[1], precision);
        lines.iter().map(along).fold(1.0, f64::max)
    };
    stops.windows(2).map(worst).collect()
}

/// How many pieces in u and in v a cell needs to stay near its diagonal, and not fold along it.
fn twist_pieces(at: impl Fn(DVec2) -> DVec4, u: &[f64], v: &[f64], precision: Precision) -> DVec2 {
    let (min, max) = (DVec2::new(u[0], v[0]), DVec2::new(u[1], v[1]));
    let [a, b, c, d] = [min, max.with_y(min.y), max, min.with_y(max.y)].map(&at);
    let first = (c - a).normalize_or_zero();
    let second = (d - b).reject_from_normalized(first).normalize_or_zero();
    let height = |point: DVec4| {
        (point - a).reject_from_normalized(first).reject_from_normalized(second).length()
    };
    let for_tolerance = (height(at(min.midpoint(max))) / precision.tolerance).sqrt().ceil();
    // Along each parameter a cell twists by 2 height / width, as would an arc over that width
    // that strayed by a quarter of the height.
    let widths = DVec2::new((a + b).distance(c + d), (a + d).distance(b + c)) / 2.0;
    widths.map(|width| pieces_for(height(b) / 4.0, width, precision).max(for_tolerance))
}

/// A smooth part of a surface.
struct Patch<'a> {
    at: &'a dyn Fn(DVec2) -> DVec4,
    space: Space,
    /// What positions are rounded to.
    snap: f64,
    u: &'a [f64],
    v: &'a [f64],
}

/// A point of the grid.
#[derive(Clone, Copy)]
struct Sample {
    uv: DVec2,
    /// The step in each parameter for finding tangents.
    step: DVec2,
    /// `None` if it is too far out to keep.
    kept: Option<Kept>,
}

#[derive(Clone, Copy)]
struct Kept {
    branch: Branch,
    corner: Corner,
}

impl Patch<'_> {
    fn add_to(&self, builder: &mut SurfaceBuilder) {
        let mut below = self.row(builder, 0);
        border(builder, &below);
        for row in 1..self.v.len() {
            let above = self.row(builder, row);
            for (low, high) in below.windows(2).zip(above.windows(2)) {
                self.cell(builder, [low[0], low[1], high[1], high[0]]);
            }
            for end in [0, self.u.len() - 1] {
                border(builder, &[below[end], above[end]]);
            }
            below = above;
        }
        border(builder, &below);
    }

    fn row(&self, builder: &mut SurfaceBuilder, row: usize) -> Vec<Sample> {
        let sample = |column: usize| {
            let uv = DVec2::new(self.u[column], self.v[row]);
            let step = STEP * DVec2::new(spacing(self.u, column), spacing(self.v, row));
            let branch = self.space.branch((self.at)(uv));
            let keep = |branch| Kept { branch, corner: builder.vertex(self.vertex(uv, step)) };
            Sample { uv, step, kept: branch.map(keep) }
        };
        (0..self.u.len()).map(sample).collect()
    }

    fn cell(&self, builder: &mut SurfaceBuilder, cell: [Sample; 4]) {
        for branch in [Branch::Positive, Branch::Negative] {
            match cell.map(|sample| sample.on(branch)) {
                [Some(a), Some(b), Some(c), Some(d)] => builder.quad([a, b, c, d]),
                [None, None, None, None] => {}
                _ => halves(cell).into_iter().for_each(|half| self.clip(builder, half, branch)),
            }
        }
    }

    /// Adds the part of a triangle that is on one branch, stretched far out along it.
    fn clip(&self, builder: &mut SurfaceBuilder, [a, b, c]: [Sample; 3], branch: Branch) {
        let mut outline = Vec::new();
        for [from, to] in [[a, b], [b, c], [c, a]] {
            outline.extend(from.on(branch));
            let (inside, outside) = match (from.on(branch), to.on(branch)) {
                (Some(_), None) => (from, to),
                (None, Some(_)) => (to, from),
                _ => continue,
            };
            let exit = self.space.exit(self.at, inside.uv, outside.uv);
            outline.push(builder.vertex(self.vertex(exit, inside.step)));
        }
        for last in 2..outline.len() {
            builder.triangle([outline[0], outline[last - 1], outline[last]]);
        }
    }

    fn vertex(&self, uv: DVec2, step: DVec2) -> Vertex {
        let position = ((self.at)(uv).project() / self.snap).round() * self.snap;
        Vertex { position, normal: self.normal(uv, step), uv: DVec2::new(uv.x, 1.0 - uv.y) }
    }

    fn normal(&self, uv: DVec2, step: DVec2) -> DVec3 {
        let min = DVec2::new(self.u[0], self.v[0]);
        let max = DVec2::new(self.u[self.u.len() - 1], self.v[self.v.len() - 1]);
        let at = |uv: DVec2| (self.at)(uv.max(min).min(max));
        let tangents =
            |uv: DVec2| DVec2::AXES.map(|axis| heading(at(uv - axis * step), at(uv + axis * step)));
        let [mut right, mut up] = tangents(uv);
        if right.cross(up).length() <= PINCHED * right.length_squared().max(up.length_squared()) {
            let inward = (min.midpoint(max) - uv).signum();
            [right, up] = tangents(uv + inward * step * NUDGE);
        }
        right.cross(up).normalize_or(DVec3::Y)
    }
}

impl Sample {
    fn on(&self, branch: Branch) -> Option<Corner> {
        self.kept.filter(|kept| kept.branch == branch).map(|kept| kept.corner)
    }
}

fn border(builder: &mut SurfaceBuilder, path: &[Sample]) {
    for ends in path.windows(2) {
        if let (Some(from), Some(to)) = (ends[0].kept, ends[1].kept)
            && from.branch == to.branch
        {
            builder.border(&[from.corner, to.corner]);
        }
    }
}

/// The shorter of the intervals beside a stop.
fn spacing(stops: &[f64], index: usize) -> f64 {
    let near = &stops[index.saturating_sub(1)..stops.len().min(index + 2)];
    near.windows(2).map(|ends| ends[1] - ends[0]).fold(1.0, f64::min)
}
