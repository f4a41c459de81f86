//! Positions that may be far from the origin, as a surveyor's are. A vertex has 32 bits a number,
//! which five million metres out is a step of half a metre. So the distance goes to its node.

use glam::{DVec3, Vec3};
use hither_geom::Bounds;

/// Below this, a 32-bit number is good to a thousandth.
pub(crate) const FAR: f32 = 16384.0;

/// A model is moved if it is this many times as far away as it is large.
const DWARFED: f64 = 32.0;

/// Whether what is in `bounds` would lose its shape in 32 bits.
pub(crate) fn is_remote(bounds: &Bounds) -> bool {
    let distance = bounds.center().abs().max_element();
    !bounds.is_empty() && distance >= FAR.into() && distance > bounds.size().max_element() * DWARFED
}

/// Positions as they are read. One of the two lists is empty.
#[derive(Default)]
pub(crate) struct Positions {
    /// If the first is near, the model cannot be remote.
    near: Vec<Vec3>,
    far: Vec<DVec3>,
}

/// Positions in a frame whose origin is near to them.
#[derive(Default)]
pub(crate) struct Local {
    /// In whole numbers. It is zero unless the model is remote.
    pub origin: DVec3,
    pub positions: Vec<Vec3>,
}

impl Positions {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self { near: Vec::with_capacity(capacity), far: Vec::new() }
    }

    #[inline]
    pub(crate) fn push(&mut self, position: DVec3) {
        let starts_near = || self.far.is_empty() && position.abs().max_element() < FAR.into();
        if !self.near.is_empty() || starts_near() {
            self.near.push(position.as_vec3());
        } else {
            self.far.push(position);
        }
    }

    #[inline]
    pub(crate) fn extend(&mut self, mut positions: impl Iterator<Item = DVec3>) {
        positions.next().into_iter().for_each(|first| self.push(first));
        match self.near.is_empty() {
            true => self.far.extend(positions),
            false => self.near.extend(positions.map(|position| position.as_vec3())),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.near.len() + self.far.len()
    }

    pub(crate) fn into_local(self) -> Local {
        let Self { near: mut positions, far } = self;
        let bounds = far.iter().fold(Bounds::EMPTY, |bounds, &point| bounds.including(point));
        // Adding zero turns -0 into 0.
        let origin = if is_remote(&bounds) { bounds.center().round() + 0.0 } else { DVec3::ZERO };
        positions.extend(far.into_iter().map(|position| (position - origin).as_vec3()));
        Local { origin, positions }
    }
}
