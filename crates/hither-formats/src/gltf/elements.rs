//! The triangles, segments and points that a primitive's mode makes of its indices.

use super::accessor::Accessor;
use super::schema::Primitive;
use crate::fault::Fault;

/// How indices are joined up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Points = 0,
    Lines = 1,
    LineLoop = 2,
    LineStrip = 3,
    Triangles = 4,
    TriangleStrip = 5,
    TriangleFan = 6,
}

impl Mode {
    pub(super) fn of(primitive: &Primitive) -> Result<Self, Fault> {
        use Mode::{LineLoop, LineStrip, Lines, Points, TriangleFan, TriangleStrip, Triangles};
        let Some(code) = primitive.mode else { return Ok(Triangles) };
        let all = [Points, Lines, LineLoop, LineStrip, Triangles, TriangleStrip, TriangleFan];
        all.get(code.0).copied().ok_or_else(|| Fault::new(format_args!("{code} is not a `mode`")))
    }

    /// How many triangles, segments or points so many indices make.
    pub(super) fn count(self, indices: usize) -> usize {
        match self {
            Self::Points | Self::LineLoop => indices,
            Self::Lines => indices / 2,
            Self::LineStrip => indices.saturating_sub(1),
            Self::Triangles => indices / 3,
            Self::TriangleStrip | Self::TriangleFan => indices.saturating_sub(2),
        }
    }
}

#[derive(Default)]
pub(super) struct Elements {
    pub triangles: Vec<[u32; 3]>,
    pub segments: Vec<[u32; 2]>,
    pub points: Vec<u32>,
    pub marked_edges: Vec<[u32; 2]>,
}

impl Elements {
    /// Without `indices`, the `vertices` are taken in order.
    pub(super) fn add(
        &mut self,
        mode: Mode,
        indices: Option<&Accessor<'_>>,
        vertices: usize,
    ) -> Result<(), Fault> {
        let run = || groups::<1>(indices, vertices).map(Vec::into_flattened);
        match mode {
            Mode::Points => self.points.extend(run()?),
            Mode::Lines => self.segments.extend(groups::<2>(indices, vertices)?),
            Mode::LineStrip => self.segments.extend(run()?.array_windows()),
            Mode::LineLoop => {
                let mut run = run()?;
                run.extend(run.first().copied());
                self.segments.extend(run.array_windows());
            }
            Mode::Triangles if self.triangles.is_empty() => {
                self.triangles = groups(indices, vertices)?;
            }
            Mode::Triangles => self.triangles.extend(groups::<3>(indices, vertices)?),
            Mode::TriangleStrip => self.triangles.extend(crate::polygons::strip(&run()?)),
            Mode::TriangleFan => {
                if let [hub, rim @ ..] = &run()?[..] {
                    self.triangles.extend(rim.array_windows().map(|&[a, b]| [a, b, *hub]));
                }
            }
        }
        Ok(())
    }

    /// If most of the `vertices` go unused, renumbers the rest and returns their old numbers.
    /// Exporters give a thousand primitives one vertex table, which must not be copied for each.
    pub(super) fn compact(&mut self, vertices: usize) -> Result<Option<Vec<u32>>, Fault> {
        let uses = self.triangles.len() * 3 + self.segments.len() * 2 + self.points.len();
        if uses >= vertices.div_ceil(2) {
            return Ok(None);
        }
        let mut used: Vec<_> = self.indices().map(|index| *index).collect();
        used.sort_unstable();
        used.dedup();
        if let Some(last) = used.last().filter(|&&last| last as usize >= vertices) {
            let message = format_args!("it uses vertex {last}, but there are only {vertices}");
            return Err(Fault::new(message));
        }
        self.indices().for_each(|index| *index = used.partition_point(|old| old < index) as u32);
        Ok(Some(used))
    }

    fn indices(&mut self) -> impl Iterator<Item = &mut u32> {
        let pairs = self.segments.iter_mut().chain(&mut self.marked_edges).flatten();
        self.triangles.iter_mut().flatten().chain(pairs).chain(&mut self.points)
    }
}

fn groups<const N: usize>(
    indices: Option<&Accessor<'_>>,
    vertices: usize,
) -> Result<Vec<[u32; N]>, Fault> {
    let group = |group: usize| std::array::from_fn(|member| (group * N + member) as u32);
    indices.map_or_else(|| Ok((0..vertices / N).map(group).collect()), Accessor::indices)
}
