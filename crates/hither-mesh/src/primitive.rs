//! Naming one of a mesh's faces, segments and points, and finding those that belong to no face.

use hither_geom::Bounds;
use hither_geom::internal::Bvh;

use crate::Mesh;

/// One thing that a mesh draws.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// By its place among [`Mesh::faces`].
    Face(usize),
    /// By its place among [`Mesh::segments`].
    Segment(usize),
    /// By its place among [`Mesh::points`].
    Point(usize),
}

impl Mesh {
    /// The face that one of the [triangles](Mesh::triangles) is a part of.
    #[doc(hidden)]
    pub fn face_of(&self, triangle: usize) -> usize {
        let Some(starts) = &self.tables().face_starts else { return triangle };
        starts.partition_point(|&start| start as usize <= triangle).saturating_sub(1)
    }

    /// Whether it has segments or points.
    #[doc(hidden)]
    #[inline]
    pub fn has_loose(&self) -> bool {
        !(self.segments().is_empty() && self.points().is_empty())
    }

    /// The segments and points whose boxes pass `test`, which must also pass any box that holds
    /// such a one. Each comes with the vertices at its ends, which for a point are the same.
    ///
    /// The BVH that is searched is built on first use.
    #[doc(hidden)]
    pub fn find_loose(
        &self,
        test: impl FnMut(&Bounds) -> bool,
    ) -> impl Iterator<Item = (Primitive, [u32; 2])> {
        let (segments, points) = (self.segments(), self.points());
        let loose = move |number: usize| match number.checked_sub(segments.len()) {
            None => (Primitive::Segment(number), segments[number]),
            Some(point) => (Primitive::Point(point), [points[point]; 2]),
        };
        let tree = self.loose.get_or_init(|| {
            let position = |vertex: u32| self.positions()[vertex as usize].as_dvec3();
            let bounds = |number| Bounds::from_iter(loose(number).1.map(position));
            Bvh::new(&Vec::from_iter((0..segments.len() + points.len()).map(bounds)))
        });
        tree.search(test).map(loose)
    }
}
