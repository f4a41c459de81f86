//! Bounding a mesh in any pose, without bending it.

use glam::Vec3;
use hither_geom::Bounds;

use crate::tables::Tables;

/// The boxes from which that of any pose follows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Envelope {
    /// Round the vertices that each bone pulls.
    pub by_bone: Vec<Bounds>,
    /// Round those that none does.
    pub unpulled: Bounds,
    /// Round the offsets of each morph target, and zero.
    pub morphs: Vec<Bounds>,
}

impl Envelope {
    pub(crate) fn new(Tables { positions, rig, .. }: &Tables) -> Self {
        let mut envelope = Self::default();
        for (vertex, position) in positions.iter().map(|p| p.as_dvec3()).enumerate() {
            let mut pulls = rig.influences.iter().flat_map(|set| set[vertex].pulls()).peekable();
            if pulls.peek().is_none() {
                envelope.unpulled = envelope.unpulled.including(position);
            }
            for (bone, _) in pulls {
                let boxes = &mut envelope.by_bone;
                boxes.resize(boxes.len().max(bone + 1), Bounds::EMPTY);
                boxes[bone] = boxes[bone].including(position);
            }
        }
        let offsets = rig.morphs.iter().map(|it| it.offsets.iter().chain([&Vec3::ZERO]));
        envelope.morphs = offsets.map(|all| all.map(|it| it.as_dvec3()).collect()).collect();
        envelope
    }
}
