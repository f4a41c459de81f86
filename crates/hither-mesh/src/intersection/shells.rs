//! The shells of a mesh: its connected components.

use crate::Mesh;
use crate::cluster::{LANES, Subtree};
use crate::key::weld;
use crate::union_find::UnionFind;

/// The least and greatest of the shells in a subtree.
type Span = [u32; 2];

pub(super) struct Shells {
    /// For each vertex, the first of its shell.
    of_vertex: Vec<u32>,
    /// By height, then by index.
    spans: Vec<Vec<Span>>,
}

impl Shells {
    /// `None` if there are fewer than two.
    pub(super) fn new(mesh: &Mesh) -> Option<Self> {
        let mut sets = UnionFind::from_parents(weld(&mesh.tables().positions));
        for &[a, b, c] in mesh.triangles() {
            sets.union(a, b);
            sets.union(a, c);
        }
        let of_vertex = sets.into_roots();

        let join = |a: Span, b: Span| [a[0].min(b[0]), a[1].max(b[1])];
        let sources = mesh.clusters().sources().iter().map(|source| source.vertices[0]);
        let leaves = sources
            .filter_map(|it| it.map(|v| [of_vertex[v as usize]; 2]).into_iter().reduce(join));
        let above = |level: &Vec<Span>| {
            let groups = level.chunks(LANES).filter_map(|run| run.iter().copied().reduce(join));
            (level.len() > 1).then(|| groups.collect())
        };
        let spans: Vec<_> = std::iter::successors(Some(leaves.collect()), above).collect();
        let &[least, greatest] = spans.last()?.first()?;
        (least < greatest).then_some(Self { of_vertex, spans })
    }

    /// Whether the first subtree has a triangle that [comes before](Self::comes_first) one of the
    /// second.
    pub(super) fn may_cross(&self, subtrees: [Subtree; 2]) -> bool {
        let [first, second] = subtrees.map(|it| self.spans[it.height as usize][it.index as usize]);
        first[0] < second[1]
    }

    /// Of two triangles in different shells, it holds in one order only.
    pub(super) fn comes_first(&self, first: [u32; 3], second: [u32; 3]) -> bool {
        self.of_vertex[first[0] as usize] < self.of_vertex[second[0] as usize]
    }
}
