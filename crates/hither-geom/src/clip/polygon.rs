//! Sutherland-Hodgman.

use super::{ClipVertex, ClipVolume, Interpolate};

/// Clips convex polygons by the Sutherland-Hodgman method, reusing its memory.
#[derive(Clone, Debug)]
pub struct PolygonClipper<A = ()> {
    polygon: Vec<ClipVertex<A>>,
    kept: Vec<ClipVertex<A>>,
}

impl<A> Default for PolygonClipper<A> {
    fn default() -> Self {
        Self { polygon: Vec::new(), kept: Vec::new() }
    }
}

impl<A: Interpolate> PolygonClipper<A> {
    /// The part of `polygon` that is in `volume`, with the same winding; empty if there is none.
    /// Vertices that were inside come back bit for bit.
    pub fn clip(&mut self, volume: &ClipVolume, polygon: &[ClipVertex<A>]) -> &[ClipVertex<A>] {
        self.polygon.clear();
        self.polygon.extend_from_slice(polygon);
        // Every plane is tried, not just those that the corners are outside: a new vertex must
        // be clipped the same way in both of the polygons that share it.
        for plane in 0..volume.planes().len() {
            self.cut(volume, plane);
        }
        let whole = self.polygon.iter().all(|vertex| vertex.position.is_finite());
        if whole && self.polygon.len() >= 3 { &self.polygon } else { &[] }
    }

    fn cut(&mut self, volume: &ClipVolume, plane: usize) {
        let inside = |vertex: &ClipVertex<A>| volume.keeps(plane, vertex.position);
        let Some(mut from) = self.polygon.last() else { return };
        if self.polygon.iter().all(inside) {
            return;
        }
        self.kept.clear();
        for to in &self.polygon {
            match (inside(from), inside(to)) {
                (true, true) => self.kept.push(*to),
                (true, false) => self.kept.push(volume.crossing(plane, from, to)),
                (false, true) => self.kept.extend([volume.crossing(plane, to, from), *to]),
                (false, false) => {}
            }
            from = to;
        }
        std::mem::swap(&mut self.polygon, &mut self.kept);
    }
}
