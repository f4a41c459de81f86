//! From a face's triangles back to the polygon that they were cut from.

/// Finds outlines, reusing its memory.
#[derive(Default)]
pub struct OutlineTracer {
    sides: Vec<[u32; 2]>,
    /// The sides that are no diagonals, in order of their first vertex.
    border: Vec<[u32; 2]>,
    outline: Vec<u32>,
}

impl OutlineTracer {
    /// The corners of the face in order. `None` if one ring cannot describe it, as with a hole.
    pub fn outline<'a>(&'a mut self, triangles: &'a [[u32; 3]]) -> Option<&'a [u32]> {
        let (first, last) = match triangles {
            [] => return None,
            [only] => return Some(only),
            [first, .., last] => (first, last),
        };
        self.sides.clear();
        self.sides.extend(triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]));
        self.sides.sort_unstable();
        let is_border = |&&[from, to]: &&[u32; 2]| self.sides.binary_search(&[to, from]).is_err();
        self.border.clear();
        self.border.extend(self.sides.iter().filter(is_border));

        // A face that is not quite flat keeps its shape if it is fanned from the same corner.
        let start = *first.iter().find(|corner| last.contains(corner)).unwrap_or(&first[0]);
        self.outline.clear();
        let mut corner = start;
        while self.outline.len() < self.border.len() && (self.outline.is_empty() || corner != start)
        {
            self.outline.push(corner);
            let side = self.border.binary_search_by_key(&corner, |&[from, _]| from).ok()?;
            corner = self.border[side][1];
        }
        let is_whole = corner == start && self.outline.len() == self.border.len();
        (is_whole && self.outline.len() == triangles.len() + 2).then_some(&self.outline)
    }
}
