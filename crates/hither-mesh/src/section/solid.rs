//! Meshes in the course of being cut, one plane after another.

use foldhash::HashSet;
use hither_geom::Plane;

use super::cap::CapOutline;
use super::measure::{area_normal, volume};
use super::open_edges::OpenEdges;
use super::outline::{Bridging, Outline};
use super::polyhedron::{Section, SectionKind};
use super::pool::{Edge, VertexPool, sides};
use super::splitter::{PlaneSplitter, Side};
use crate::Mesh;

/// A point, a segment or a triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element<const N: usize> {
    pub corners: [u32; N],
    /// Which mesh it is from. Elements stay in the order of their meshes and faces.
    pub part: u32,
    /// Which of that mesh's faces, segments or points.
    pub source: u32,
    /// Whether it is outside a plane. Those after that one leave it alone.
    pub is_outside: bool,
}

/// Everything about the meshes being cut, except their vertices.
#[derive(Default)]
pub(super) struct Elements {
    pub triangles: Vec<Element<3>>,
    pub segments: Vec<Element<2>>,
    pub points: Vec<Element<1>>,
    pub marks: Vec<Edge>,
    /// The caps that close what is inside the planes so far.
    pub caps: Vec<CapOutline>,
    /// The cut lines that have no cap.
    pub uncapped: Vec<Edge>,
    /// The sides of cap outlines that bridge holes.
    guesses: Vec<Edge>,
    has_guessed: bool,
    is_inside_out: bool,
    /// Whether faces along a cut disagree about which side is the front.
    pub is_misoriented: bool,
}

pub(super) struct SlicedMesh {
    pub pool: VertexPool,
    pub elements: Elements,
}

impl SlicedMesh {
    /// The meshes after every plane, with only those elements that the section keeps.
    pub(super) fn sliced(parts: &[&Mesh], section: &Section, bridging: Bridging) -> Self {
        let mut pool = VertexPool::new(parts);
        let mut elements = Elements::new(parts, &pool.starts);
        for (index, &plane) in section.planes.iter().enumerate() {
            elements.slice(PlaneSplitter::new(&mut pool, plane), index, bridging);
            if section.kind == SectionKind::KeepInside {
                elements.retain(Side::Inside);
            }
        }
        if section.kind == SectionKind::CutAway && !section.planes.is_empty() {
            elements.retain(Side::Outside);
        }
        Self { pool, elements }
    }

    /// Whether a hole was bridged, and yet the caps do not close.
    pub(super) fn rests_on_a_guess(&self) -> bool {
        let Elements { has_guessed, guesses, uncapped, .. } = &self.elements;
        *has_guessed && !(guesses.is_empty() && uncapped.is_empty())
    }
}

impl Elements {
    fn new(parts: &[&Mesh], starts: &[u32]) -> Self {
        let mut all = Self { is_inside_out: volume(parts) < 0.0, ..Self::default() };
        for (part, (mesh, &start)) in (0..).zip(parts.iter().zip(starts)) {
            let origin = Origin { part, start };
            for (face, run) in (0..).zip(mesh.faces()) {
                all.triangles.extend(mesh.triangles()[run].iter().map(|&it| origin.of(it, face)));
            }
            all.segments.extend((0..).zip(mesh.segments()).map(|(n, &it)| origin.of(it, n)));
            all.points.extend((0..).zip(mesh.points()).map(|(n, &it)| origin.of([it], n)));
            all.marks.extend(mesh.marked_edges().iter().map(|&it| origin.of(it, 0).corners));
        }
        all
    }

    fn retain(&mut self, side: Side) {
        let is_outside = side == Side::Outside;
        self.triangles.retain(|it| it.is_outside == is_outside);
        self.segments.retain(|it| it.is_outside == is_outside);
        self.points.retain(|it| it.is_outside == is_outside);
    }

    /// Whether any of what is still inside the earlier planes is on the given side of this one.
    fn reaches(&self, splitter: &PlaneSplitter, side: Side) -> bool {
        let of_caps = self.caps.iter().flat_map(|cap| cap.edges.as_flattened()).copied();
        let of_strokes = inner_corners(&self.segments).chain(inner_corners(&self.points));
        let mut all = inner_corners(&self.triangles).chain(of_strokes).chain(of_caps);
        all.any(|vertex| splitter.side(vertex) == side)
    }

    fn slice(&mut self, mut splitter: PlaneSplitter, index: usize, bridging: Bridging) {
        if !self.reaches(&splitter, Side::Outside) {
            return;
        }
        let has_inside = self.reaches(&splitter, Side::Inside);
        self.split(&mut splitter);
        let welded = splitter.weld();
        let mut open_edges = OpenEdges::new(&splitter, welded);

        // A face in the plane is kept if the solid behind it is.
        let outwards = splitter.plane.normal() * if self.is_inside_out { -1.0 } else { 1.0 };
        let is_kept_face = |corners: [u32; 3]| {
            has_inside
                && area_normal(corners.map(|it| splitter.pool.point(it))).dot(outwards) >= 0.0
        };
        self.triangles.retain(|it| sides(&it.corners).all(|side| !open_edges.has_closed(side)));
        for triangle in self.triangles.iter_mut().filter(|it| !it.is_outside) {
            triangle.is_outside = match splitter.side_of(&triangle.corners) {
                Side::On => !is_kept_face(triangle.corners),
                side => side == Side::Outside,
            };
            if triangle.is_outside {
                open_edges.note_cut(&triangle.corners);
            } else {
                open_edges.note_kept(&triangle.corners);
            }
        }
        let is_outside = |corners: &[u32]| splitter.side_of(corners) == Side::Outside;
        self.segments.iter_mut().for_each(|it| it.is_outside |= is_outside(&it.corners));
        self.points.iter_mut().for_each(|it| it.is_outside |= is_outside(&it.corners));
        self.uncapped.retain(|edge| !is_outside(edge));
        self.guesses.retain(|edge| !is_outside(edge));
        for cap in &mut self.caps {
            open_edges.trim(cap);
        }
        self.close(open_edges.outline(bridging), index, splitter.plane);
    }

    /// Splits what is inside the earlier planes where it crosses this one. What is outside them is
    /// split only along the edges that it shares with that, so that no T-junction opens.
    fn split(&mut self, splitter: &mut PlaneSplitter) {
        let inner = self.triangles.iter().filter(|it| !it.is_outside);
        let crossing =
            inner.flat_map(|it| sides(&it.corners)).filter(|&side| splitter.crosses(side));
        let to_split: HashSet<_> = crossing.map(|side| splitter.pool.key(side)).collect();
        let must_split = |pool: &VertexPool, edge| to_split.contains(&pool.key(edge));

        subdivide(&mut self.triangles, |triangle| {
            let [a, b, c] = triangle.corners;
            let is_split = |side| splitter.crosses(side) && must_split(splitter.pool, side);
            let turns = [[a, b, c], [b, c, a], [c, a, b]];
            let [a, b, c] = turns.into_iter().find(|&[a, b, _]| is_split([a, b]))?;
            let middle = splitter.crossing([a, b]);
            Some([[a, middle, c], [middle, b, c]])
        });
        subdivide(
            &mut self.segments,
            |&Element { corners: edge @ [from, to], is_outside, .. }| {
                let middle =
                    (!is_outside && splitter.crosses(edge)).then(|| splitter.crossing(edge))?;
                Some([[from, middle], [middle, to]])
            },
        );
        splitter.split(&mut self.marks, must_split);
        let of_caps = self.caps.iter_mut().map(|cap| &mut cap.edges);
        for edges in of_caps.chain([&mut self.uncapped, &mut self.guesses]) {
            splitter.split(edges, |_, _| true);
        }
    }

    fn close(&mut self, outline: Outline, index: usize, plane: Plane) {
        // A cap runs against the edges that it closes.
        let edges = outline.rings.iter().flat_map(|ring| sides(ring)).map(|[a, b]| [b, a]);
        self.caps.push(CapOutline { index, plane, edges: edges.collect() });
        self.uncapped.extend(outline.open.iter().flat_map(|line| line.array_windows::<2>()));
        self.has_guessed |= !outline.guesses.is_empty();
        self.guesses.extend(outline.guesses);
        self.is_misoriented |= outline.is_misoriented;
    }
}

/// A mesh's place among the parts, and in the pool.
#[derive(Clone, Copy)]
struct Origin {
    part: u32,
    start: u32,
}

impl Origin {
    fn of<const N: usize>(self, corners: [u32; N], source: u32) -> Element<N> {
        let corners = corners.map(|vertex| self.start + vertex);
        Element { corners, part: self.part, source, is_outside: false }
    }
}

fn inner_corners<const N: usize>(elements: &[Element<N>]) -> impl Iterator<Item = u32> {
    elements.iter().filter(|it| !it.is_outside).flat_map(|it| it.corners)
}

/// Replaces each element by its halves, for as long as it has any, keeping the order.
fn subdivide<const N: usize>(
    elements: &mut Vec<Element<N>>,
    mut halves: impl FnMut(&Element<N>) -> Option<[[u32; N]; 2]>,
) {
    let mut pending = Vec::new();
    for whole in std::mem::replace(elements, Vec::with_capacity(elements.len())) {
        pending.push(whole);
        while let Some(piece) = pending.pop() {
            match halves(&piece) {
                Some([a, b]) => pending.extend([b, a].map(|corners| Element { corners, ..piece })),
                None => elements.push(piece),
            }
        }
    }
}
