//! Finding what is in view, and putting it in order from near to far.

use std::ops::Range;

use hither::Bounds;
use hither::glam::{Mat4, Vec3, Vec4};

use super::world::Object;

/// The view, as planes of the world that face inwards.
#[derive(Debug)]
pub(super) struct Frustum {
    eye: Vec3,
    planes: [Vec4; 6],
}

impl Frustum {
    pub(super) fn new(eye: Vec3, clip_from_world: &Mat4) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_world.row(row));
        Self { eye, planes: [w + x, w - x, w + y, w - y, w + z, w - z] }
    }

    fn side(&self, extent: &Extent) -> Side {
        let mut side = Side::Inside;
        for plane in self.planes {
            let distance = plane.truncate().dot(extent.center) + plane.w;
            let radius = plane.truncate().abs().dot(extent.half);
            if distance < -radius {
                return Side::Outside;
            } else if distance < radius {
                side = Side::Crossing;
            }
        }
        side
    }

    fn sighting(&self, index: usize, extent: &Extent) -> Sighting {
        Sighting { rank: extent.center.distance_squared(self.eye).to_bits(), index: index as u32 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Outside,
    Crossing,
    Inside,
}

/// A box in the world.
#[derive(Debug)]
struct Extent {
    center: Vec3,
    half: Vec3,
}

impl From<Bounds> for Extent {
    fn from(bounds: Bounds) -> Self {
        Self { center: bounds.center().as_vec3(), half: bounds.size().as_vec3() / 2.0 }
    }
}

#[derive(Clone, Copy, Debug)]
struct Sighting {
    /// The bits of a squared distance, which sort as it does.
    rank: u32,
    index: u32,
}

#[derive(Debug)]
struct Group {
    extent: Extent,
    objects: Range<usize>,
}

/// The boxes of groups and of their objects, which are numbered through all the groups.
#[derive(Debug, Default)]
pub(super) struct Culler {
    groups: Vec<Group>,
    objects: Vec<Extent>,
    /// Kept for its allocation.
    seen: Vec<Sighting>,
}

impl Culler {
    pub(super) fn new(groups: &[Vec<Object>]) -> Self {
        let mut culler = Self::default();
        for group in groups {
            let first = culler.objects.len();
            culler.objects.extend(group.iter().map(|object| Extent::from(object.bounds)));
            let bounds = group.iter().fold(Bounds::EMPTY, |all, object| all.union(&object.bounds));
            culler
                .groups
                .push(Group { extent: bounds.into(), objects: first..first + group.len() });
        }
        culler
    }

    /// The groups in view, from near to far.
    pub(super) fn groups(&mut self, frustum: &Frustum) -> impl Iterator<Item = usize> {
        for (index, Group { extent, .. }) in self.groups.iter().enumerate() {
            if frustum.side(extent) != Side::Outside {
                self.seen.push(frustum.sighting(index, extent));
            }
        }
        self.nearest_first()
    }

    /// The objects in view, from near to far. Most are settled by the box of their group.
    pub(super) fn objects(&mut self, frustum: &Frustum) -> impl Iterator<Item = usize> {
        for group in &self.groups {
            let side = frustum.side(&group.extent);
            if side == Side::Outside {
                continue;
            }
            for index in group.objects.clone() {
                let extent = &self.objects[index];
                if side == Side::Inside || frustum.side(extent) != Side::Outside {
                    self.seen.push(frustum.sighting(index, extent));
                }
            }
        }
        self.nearest_first()
    }

    fn nearest_first(&mut self) -> impl Iterator<Item = usize> {
        self.seen.sort_unstable_by_key(|sighting| sighting.rank);
        self.seen.drain(..).map(|sighting| sighting.index as usize)
    }
}
