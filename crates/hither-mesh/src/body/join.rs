//! Pairing the sides of triangles into folds.

use foldhash::HashSet;
use glam::{DVec3, Vec3};

use super::JOB;
use super::fold::{Fold, Meeting};
use super::heal::heal;
use super::stretch::{Stretch, Wing};
use crate::key::weld;
use crate::lists::Lists;
use crate::{Mesh, ROUNDING, parallel};

/// Triangles that leave a fold in directions this close, in radians, lie on each other.
const SAME_WING: f64 = 1e-3;

/// All the meshes' triangles, over welded vertices.
struct Soup<'a> {
    positions: &'a [Vec3],
    triangles: Vec<[u32; 3]>,
    /// For each triangle, the first of its polygon.
    faces: Vec<u32>,
    marked: HashSet<[u32; 2]>,
}

pub(super) fn folds(meshes: &[&Mesh], positions: &[Vec3]) -> Vec<Fold> {
    let soup = Soup::new(meshes, positions);
    let mut has_area = vec![false; soup.triangles.len()];
    parallel::fill(&mut has_area, JOB, |index| soup.has_area(soup.triangles[index]));
    let corners = (0..3 * has_area.len() as u32).filter(|&corner| has_area[corner as usize / 3]);
    let by_vertex = Lists::grouped(positions.len(), corners.map(|it| (soup.side(it).ends[0], it)));

    let runs = parallel::map_ranges(positions.len(), JOB, |vertices| {
        let (mut folds, mut loose, mut stretches) = (Vec::new(), Vec::new(), Vec::new());
        for vertex in vertices {
            stretches.clear();
            stretches.extend(by_vertex.get(vertex).iter().map(|&corner| soup.side(corner)));
            stretches.sort_unstable();
            for along in stretches.chunk_by(|a, b| a.ends == b.ends) {
                match along {
                    [only] => loose.push(*only),
                    _ => folds.push(soup.fold(along)),
                }
            }
        }
        (folds, loose)
    });
    let (folds, loose): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
    let (mut folds, healed) = (folds.concat(), heal(positions, &loose.concat()));
    folds.extend(healed.chunk_by(|a, b| a.ends == b.ends).map(|along| soup.fold(along)));
    folds
}

impl<'a> Soup<'a> {
    fn new(meshes: &[&Mesh], positions: &'a [Vec3]) -> Self {
        let (triangles, faces, marked) = Default::default();
        let (mut soup, welded) = (Self { positions, triangles, faces, marked }, weld(positions));
        let mut rest = &welded[..];
        for mesh in meshes {
            let own = rest.split_off(..mesh.positions().len()).unwrap_or_default();
            let (vertex, first) = (|index: u32| own[index as usize], soup.triangles.len());
            soup.triangles.extend(mesh.triangles().iter().map(|corners| corners.map(vertex)));
            let faces = mesh.faces().map(|run| ((first + run.start) as u32, run.len()));
            soup.faces.extend(faces.flat_map(|(face, count)| std::iter::repeat_n(face, count)));
            let marked = mesh.marked_edges().iter().map(|ends| ends.map(vertex));
            soup.marked.extend(marked.map(|[a, b]| [a.min(b), a.max(b)]));
        }
        soup
    }

    fn point(&self, vertex: u32) -> DVec3 {
        self.positions[vertex as usize].into()
    }

    /// Whether it is wider than the rounding of its corners, and so has a normal.
    fn has_area(&self, triangle: [u32; 3]) -> bool {
        let [a, b, c] = triangle.map(|vertex| self.point(vertex));
        let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
        let least = a.abs().max(b.abs()).max(c.abs()).max_element() * ROUNDING;
        (b - a).cross(c - a).length_squared() > longest * least * least
    }

    /// The vertex so many corners on from `corner`, round its triangle.
    #[inline]
    fn vertex(&self, corner: u32, ahead: u32) -> u32 {
        self.triangles[corner as usize / 3][(corner % 3 + ahead) as usize % 3]
    }

    #[inline]
    fn side(&self, corner: u32) -> Stretch {
        Stretch::new(self.vertex(corner, 0), self.vertex(corner, 1), corner)
    }

    /// The fold of one or more wings along the same stretch.
    fn fold(&self, along: &[Stretch]) -> Fold {
        let (first, second, meeting) = match *along {
            [a, b] => (a.wing, b.wing, None),
            _ => self.distinct(along),
        };
        let pairing =
            if first.forward == second.forward { Meeting::Opposed } else { Meeting::Agreeing };
        let (sides, meeting) = ([first.corner / 3, second.corner / 3], meeting.unwrap_or(pairing));
        let is_marked = |it: &Stretch| self.marked.contains(&self.side(it.wing.corner).ends);
        Fold {
            ends: along[0].ends,
            sides,
            meeting,
            marked: !self.marked.is_empty() && along.iter().any(is_marked),
            diagonal: meeting == Meeting::Agreeing
                && self.faces[sides[0] as usize] == self.faces[sides[1] as usize],
        }
    }

    /// Two wings that do not lie on each other, and what meets there unless it is just those two.
    /// Sheets are often stored once for each side, and blocks that touch share a wall.
    fn distinct(&self, along: &[Stretch]) -> (Wing, Wing, Option<Meeting>) {
        let [from, to] = along[0].ends.map(|vertex| self.point(vertex));
        let way = |wing: &Wing| {
            let apex = self.point(self.vertex(wing.corner, 2));
            (apex - from).reject_from(to - from).normalize_or_zero()
        };
        let apart = |a: &Wing, b: &Wing| way(a).distance(way(b)) > SAME_WING;
        let (first, mut wings) = (along[0].wing, along[1..].iter().map(|it| it.wing));
        let Some(second) = wings.find(|wing| apart(wing, &first)) else {
            return (first, first, Some(Meeting::Open));
        };
        let branches = wings.any(|wing| apart(&wing, &first) && apart(&wing, &second));
        (first, second, branches.then_some(Meeting::Branching))
    }
}
