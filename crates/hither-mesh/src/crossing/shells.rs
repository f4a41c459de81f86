//! The connected pieces of a mesh.

use crate::Mesh;
use crate::cluster::{LANES, Subtree};
use crate::key::weld;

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
        // A union-find forest, in which every link is to an earlier vertex.
        let mut links = weld(&mesh.tables().positions);
        for triangle in mesh.triangles() {
            let roots = triangle.map(|vertex| root(&mut links, vertex));
            roots.iter().for_each(|&it| links[it as usize] = roots[0].min(roots[1]).min(roots[2]));
        }
        (0..links.len()).for_each(|vertex| links[vertex] = links[links[vertex] as usize]);

        let join = |a: Span, b: Span| [a[0].min(b[0]), a[1].max(b[1])];
        let sources = mesh.clusters().sources().iter().map(|source| source.vertices[0]);
        let leaves =
            sources.filter_map(|it| it.map(|v| [links[v as usize]; 2]).into_iter().reduce(join));
        let above = |level: &Vec<Span>| {
            let groups = level.chunks(LANES).filter_map(|run| run.iter().copied().reduce(join));
            (level.len() > 1).then(|| groups.collect())
        };
        let spans: Vec<_> = std::iter::successors(Some(leaves.collect()), above).collect();
        let &[least, greatest] = spans.last()?.first()?;
        (least < greatest).then_some(Self { of_vertex: links, spans })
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

fn root(links: &mut [u32], mut vertex: u32) -> u32 {
    while links[vertex as usize] != vertex {
        links[vertex as usize] = links[links[vertex as usize] as usize];
        vertex = links[vertex as usize];
    }
    vertex
}
