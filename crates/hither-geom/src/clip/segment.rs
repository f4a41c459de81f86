//! Cohen-Sutherland.

use super::{ClipVertex, ClipVolume, Interpolate, Planes};

impl ClipVolume {
    /// The part of a segment that is in the volume, in the same direction, by the
    /// Cohen-Sutherland method. `None` if there is none, or if it is not finite.
    pub fn clip_segment<A: Interpolate>(
        &self,
        mut ends: [ClipVertex<A>; 2],
    ) -> Option<[ClipVertex<A>; 2]> {
        // A plane is retired once it has cut, so rounding cannot make it cut again for ever.
        let mut in_doubt = Planes::ALL;
        loop {
            let [first, second] = ends.map(|end| self.outcode(end.position) & in_doubt);
            if !(first & second).is_empty() {
                return None;
            }
            let Some(plane) = (first | second).indices().next() else {
                return ends.iter().all(|end| end.position.is_finite()).then_some(ends);
            };
            let outer = usize::from(self.keeps(plane, ends[0].position));
            ends[outer] = self.crossing(plane, &ends[1 - outer], &ends[outer]);
            in_doubt = in_doubt.without(plane);
        }
    }

    /// Clips a segment of projective space, such as a piece of a rational curve, whose points
    /// count whatever the sign of their w.
    ///
    /// The first result is the visible part with w > 0, and the second the visible part with
    /// w < 0, negated so that it can be divided like any other.
    pub fn clip_projective_segment<A: Interpolate>(
        &self,
        ends: [ClipVertex<A>; 2],
    ) -> [Option<[ClipVertex<A>; 2]>; 2] {
        let negated = ends.map(|end| ClipVertex { position: -end.position, ..end });
        [self.clip_segment(ends), self.clip_segment(negated)]
    }
}
