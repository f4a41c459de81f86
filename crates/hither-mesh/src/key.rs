//! Positions as the keys of maps, and welding the vertices that have equal ones.

use std::hash::{Hash, Hasher};

use foldhash::{HashMap, HashMapExt};
use glam::Vec3;

/// A position that can be hashed and sorted. Two keys are equal when their positions are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PositionKey([u32; 3]);

impl From<Vec3> for PositionKey {
    #[inline]
    fn from(position: Vec3) -> Self {
        // Adding zero turns -0.0 into 0.0, so that equal numbers have equal bits.
        Self((position + 0.0).to_array().map(f32::to_bits))
    }
}

impl Hash for PositionKey {
    /// As integers, which stay in registers; an array would be hashed as bytes in memory.
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let [x, y, z] = self.0;
        state.write_u64(u64::from(x) << 32 | u64::from(y));
        state.write_u32(z);
    }
}

/// For each position, the index of the first that equals it.
pub(crate) fn weld(positions: &[Vec3]) -> Vec<u32> {
    let mut firsts = HashMap::with_capacity(positions.len());
    let first = |(&position, index)| *firsts.entry(PositionKey::from(position)).or_insert(index);
    positions.iter().zip(0..).map(first).collect()
}
