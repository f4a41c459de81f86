//! Building the resulting meshes and caps, once every plane has cut.

use foldhash::HashSet;

use super::cut::{Origins, SectionCap, SectionCut};
use super::measure::{area_normal, corners};
use super::polyhedron::{Section, SectionKind};
use super::pool::{Edge, EdgeKey, VertexPool, sides};
use super::solid::{Element, Elements, SlicedMesh};
use crate::key::PositionKey;
use crate::region::FillRule;
use crate::tables::Tables;
use crate::{Mesh, UvSet};

/// A cut for each of the parts that the solid was made from.
pub(super) fn gather(solid: &SlicedMesh, parts: &[&Mesh], section: &Section) -> Vec<SectionCut> {
    let SlicedMesh { pool, elements } = solid;
    let rule = if elements.is_misoriented { FillRule::EvenOdd } else { FillRule::NonZero };
    let outwards = if section.kind == SectionKind::KeepInside { 1.0 } else { -1.0 };
    let (mut caps, mut is_uncapped) = (Vec::new(), !elements.uncapped.is_empty());
    for outline in &elements.caps {
        match outline.fill(pool, outline.plane.normal() * outwards, rule) {
            Some(mesh) if mesh.triangles().is_empty() => {}
            Some(mesh) => caps.push(SectionCap { plane: outline.index, mesh }),
            None => is_uncapped = true,
        }
    }

    let (marks, mut numbers) = (Marks::of(solid), vec![None; pool.vertices.len()]);
    let cuts = (0..).zip(parts).map(|(part, whole)| {
        let remains = Remains { solid, part, numbers: &mut numbers, used: Vec::new() };
        let origins = remains.origins();
        SectionCut { remains: remains.mesh(whole, &marks), caps: Vec::new(), is_uncapped, origins }
    });
    let mut cuts: Vec<_> = cuts.collect();
    if let Some(owner) = cuts.get_mut(largest(parts)) {
        owner.caps = caps;
    }
    cuts
}

/// The index of the mesh with the most area.
fn largest(parts: &[&Mesh]) -> usize {
    if parts.len() == 1 {
        return 0;
    }
    let area = |mesh: &&Mesh| corners(mesh).map(|it| area_normal(it).length()).sum::<f64>();
    let areas = parts.iter().map(area).enumerate();
    areas.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}

/// The old marked edges and the cut lines. They go by position, as a mark holds across a seam.
struct Marks {
    edges: HashSet<EdgeKey>,
    /// For each vertex of the pool, whether a mark ends there.
    is_end: Vec<bool>,
}

impl Marks {
    fn of(SlicedMesh { pool, elements }: &SlicedMesh) -> Self {
        let Elements { marks, uncapped, caps, .. } = elements;
        let all = marks.iter().chain(uncapped).chain(caps.iter().flat_map(|cap| &cap.edges));
        let edges: HashSet<_> = all.map(|&edge| pool.key(edge)).collect();
        let ends: HashSet<PositionKey> = edges.iter().flatten().copied().collect();
        let is_end = pool.vertices.iter().map(|vertex| ends.contains(&vertex.position.into()));
        Self { is_end: is_end.collect(), edges }
    }

    fn contains(&self, pool: &VertexPool, edge: Edge) -> bool {
        edge.iter().all(|&end| self.is_end[end as usize]) && self.edges.contains(&pool.key(edge))
    }
}

/// One part, with the vertices that it still uses.
struct Remains<'a> {
    solid: &'a SlicedMesh,
    part: u32,
    /// For each vertex of the pool, its place in `used`. No two parts use the same one.
    numbers: &'a mut [Option<u32>],
    used: Vec<u32>,
}

impl<'a> Remains<'a> {
    fn mesh(mut self, whole: &Mesh, marks: &Marks) -> Mesh {
        let SlicedMesh { pool, elements } = self.solid;
        let mut tables = Tables::default();
        let mut face_starts = Vec::new();
        for face in self.own(&elements.triangles).chunk_by(|a, b| a.source == b.source) {
            face_starts.push(tables.triangles.len() as u32);
            for Element { corners, .. } in face {
                tables.triangles.push(self.number(*corners));
                let marked = sides(corners).filter(|&side| marks.contains(pool, side));
                let marked = marked.map(|side| self.number(side));
                tables.marked_edges.extend(marked.map(|[a, b]| [a.min(b), a.max(b)]));
            }
        }
        tables.marked_edges.sort_unstable();
        tables.marked_edges.dedup();
        tables.face_starts = (face_starts.len() < tables.triangles.len()).then_some(face_starts);
        let (segments, points) = (self.own(&elements.segments), self.own(&elements.points));
        tables.segments = segments.iter().map(|it| self.number(it.corners)).collect();
        tables.points = points.iter().flat_map(|it| self.number(it.corners)).collect();

        let vertices = || self.used.iter().map(|&vertex| &pool[vertex]);
        tables.positions = vertices().map(|it| it.position).collect();
        tables.normals = whole.normals().map(|_| vertices().map(|it| it.normal).collect());
        tables.colors = whole.colors().map(|_| vertices().map(|it| it.color).collect());
        tables.uvs = [UvSet::First, UvSet::Second]
            .map(|set| whole.uvs(set).map(|_| vertices().map(|it| it.uvs[set as usize]).collect()));
        Mesh::new(tables)
    }

    fn origins(&self) -> Origins {
        let Elements { triangles, segments, points, .. } = &self.solid.elements;
        let faces = self.own(triangles).chunk_by(|a, b| a.source == b.source);
        Origins {
            faces: faces.map(|face| face[0].source).collect(),
            segments: self.own(segments).iter().map(|it| it.source).collect(),
            points: self.own(points).iter().map(|it| it.source).collect(),
        }
    }

    fn own<const N: usize>(&self, all: &'a [Element<N>]) -> &'a [Element<N>] {
        let start = |part| all.partition_point(|element| element.part < part);
        &all[start(self.part)..start(self.part + 1)]
    }

    fn number<const N: usize>(&mut self, vertices: [u32; N]) -> [u32; N] {
        vertices.map(|vertex| {
            *self.numbers[vertex as usize].get_or_insert_with(|| {
                self.used.push(vertex);
                self.used.len() as u32 - 1
            })
        })
    }
}
