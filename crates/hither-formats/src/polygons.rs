//! Faces as a file lists them, held until all their vertices are known.

use hither_mesh::MeshBuilder;

/// Faces of three or more corners, in order.
#[derive(Default)]
pub(crate) struct Polygons {
    /// The faces before the first that is no triangle. Often that is all of them, and a mesh can
    /// take them as they are.
    triangles: Vec<[u32; 3]>,
    /// The corners of the rest.
    corners: Vec<u32>,
    /// How many each of those has.
    sizes: Vec<u32>,
}

impl Polygons {
    pub(crate) fn reserve(&mut self, triangles: usize) {
        self.triangles.reserve(triangles);
    }

    #[inline]
    pub(crate) fn push(&mut self, corners: &[u32]) {
        match *corners {
            [a, b, c] if self.sizes.is_empty() => self.triangles.push([a, b, c]),
            _ => {
                self.corners.extend_from_slice(corners);
                self.sizes.push(corners.len() as u32);
            }
        }
    }

    /// Adds faces that each have `size` of the `corners`.
    #[inline]
    pub(crate) fn extend(&mut self, size: usize, corners: &[u32]) {
        if size == 3 && self.sizes.is_empty() {
            self.triangles.extend_from_slice(corners.as_chunks().0);
        } else {
            self.corners.extend_from_slice(corners);
            self.sizes.extend(std::iter::repeat_n(size as u32, corners.len() / size));
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.triangles.len() + self.sizes.len()
    }

    /// How many triangles the faces make.
    pub(crate) fn triangle_count(&self) -> usize {
        self.triangles.len() + self.corners.len() - 2 * self.sizes.len()
    }

    pub(crate) fn corner_count(&self) -> usize {
        3 * self.triangles.len() + self.corners.len()
    }

    /// Every corner of every face.
    pub(crate) fn corners_mut(&mut self) -> impl Iterator<Item = &mut u32> {
        self.triangles.as_flattened_mut().iter_mut().chain(&mut self.corners)
    }

    /// Cuts the faces into triangles. They stay faces, so that no diagonal is drawn.
    pub(crate) fn add_to(mut self, builder: &mut MeshBuilder) {
        self.triangles.shrink_to_fit();
        builder.triangles(self.triangles);
        let mut corners = &self.corners[..];
        for face in self.sizes.iter().filter_map(|&size| corners.split_off(..size as usize)) {
            builder.face(face);
        }
    }
}

/// The triangles of a strip, all wound as the first.
pub(crate) fn strip(vertices: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    let triangles = vertices.array_windows().enumerate();
    triangles.map(|(index, &[a, b, c])| if index % 2 == 0 { [a, b, c] } else { [a, c, b] })
}
