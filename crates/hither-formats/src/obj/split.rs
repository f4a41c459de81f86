//! The one mesh of a file, cut into a mesh for each group and material.

use std::ops::Range;

use hither_mesh::{Mesh, MeshBuilder, UvSet};

use super::groups::MaterialGroup;
use crate::fault::Fault;

/// A mesh for each piece.
pub(super) fn split(whole: Mesh, pieces: &[MaterialGroup]) -> Result<Vec<Mesh>, Fault> {
    if pieces.len() == 1 {
        return Ok(vec![whole]);
    }
    let ends = whole.faces().map(|face| face.end as u32);
    let mut cutter = Cutter {
        whole: &whole,
        face_starts: [0].into_iter().chain(ends).collect(),
        new_index: vec![None; whole.positions().len()],
        used: Vec::new(),
    };
    pieces.iter().map(|piece| cutter.cut(piece)).collect()
}

struct Cutter<'a> {
    whole: &'a Mesh,
    /// The first triangle of each face, and then the number of triangles.
    face_starts: Vec<u32>,
    /// For each vertex of the whole, its index in the present piece.
    new_index: Vec<Option<u32>>,
    /// The reverse.
    used: Vec<u32>,
}

impl Cutter<'_> {
    fn cut(&mut self, piece: &MaterialGroup) -> Result<Mesh, Fault> {
        let whole = self.whole;
        let faces = || piece.runs.iter().flat_map(|run| run.start.faces..run.end.faces);
        let (mut triangles, mut segments, mut points) = (Vec::new(), Vec::new(), Vec::new());
        for Range { start, end } in &piece.runs {
            let run = &whole.triangles()[self.triangles_of(start.faces..end.faces)];
            triangles.extend(run.iter().map(|triangle| triangle.map(|it| self.renumber(it))));
            let run = &whole.segments()[start.segments..end.segments];
            segments.extend(run.iter().map(|segment| segment.map(|it| self.renumber(it))));
            let run = &whole.points()[start.points..end.points];
            points.extend(run.iter().map(|&point| self.renumber(point)));
        }

        let mut builder = MeshBuilder::new(self.gather(whole.positions()));
        if let Some(normals) = whole.normals().filter(|_| !triangles.is_empty()) {
            builder.normals(self.gather(normals));
        }
        if let Some(uvs) = whole.uvs(UvSet::First).filter(|_| piece.has_uvs) {
            builder.uvs(UvSet::First, self.gather(uvs));
        }
        if let Some(colors) = whole.colors().filter(|_| piece.has_colors) {
            builder.colors(self.gather(colors));
        }
        let mut rest = &triangles[..];
        let sizes = faces().map(|face| self.triangles_of(face..face + 1).len());
        for face in sizes.filter_map(|size| rest.split_off(..size)) {
            builder.triangulated_face(face);
        }
        self.used.drain(..).for_each(|vertex| self.new_index[vertex as usize] = None);
        Ok(builder.segments(segments).points(points).build()?)
    }

    fn triangles_of(&self, faces: Range<usize>) -> Range<usize> {
        let start = |face: usize| match self.face_starts.get(face) {
            Some(&start) => start as usize,
            None => self.whole.triangles().len(),
        };
        start(faces.start)..start(faces.end)
    }

    fn renumber(&mut self, vertex: u32) -> u32 {
        *self.new_index[vertex as usize].get_or_insert_with(|| {
            self.used.push(vertex);
            (self.used.len() - 1) as u32
        })
    }

    fn gather<T: Copy>(&self, table: &[T]) -> Vec<T> {
        self.used.iter().map(|&vertex| table[vertex as usize]).collect()
    }
}
