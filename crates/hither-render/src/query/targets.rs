//! The meshes that a picture would draw of one occurrence.

use hither_geom::clip::Planes;
use hither_mesh::{Primitive, SectionCut};
use hither_scene::Visit;

use crate::Draw;
use crate::section::ShotCuts;

/// A mesh that a query may find.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target<'a> {
    /// Its eye space is the world.
    pub draw: Draw<'a>,
    /// The cut that it is the remains, or a cap, of.
    cut: Option<&'a SectionCut>,
}

impl Target<'_> {
    /// What a primitive of the drawn mesh is in the stored one. A cap is nothing there.
    pub(super) fn origin(&self, primitive: Primitive) -> Option<Primitive> {
        match self.cut {
            None => Some(primitive),
            Some(cut) => cut.origin(primitive).filter(|_| !self.draw.is_cap()),
        }
    }
}

/// Calls `each` with the occurrence's own meshes, as `cuts` leaves them.
pub(super) fn for_each_target<'a>(
    visit: &Visit<'a, '_>,
    cuts: ShotCuts<'a>,
    mut each: impl FnMut(&Target<'a>),
) {
    for (number, piece) in visit.pieces().enumerate().filter(|(_, it)| it.look.opacity() > 0.0) {
        let whole = Draw {
            mesh: piece.mesh.shaded(),
            mesh_id: piece.mesh_id,
            look: piece.look,
            eye_from_local: visit.world_transform(),
            occurrence_index: visit.index(),
            in_doubt: Planes::ALL,
            is_cap: false,
        };
        // Finite transforms can still overflow when multiplied.
        if !whole.eye_from_local.is_finite() {
            return;
        }
        if piece.look.section().is_none() {
            each(&Target { draw: whole, cut: None });
            continue;
        }
        let (mut draws, cut) = (Vec::new(), cuts.cut_of(whole.occurrence_index, number));
        cuts.draw(whole, number, &mut draws);
        draws.into_iter().for_each(|draw| each(&Target { draw, cut }));
    }
}
