//! Bending many meshes at once.

use hither_geom::Bounds;
use rayon::prelude::*;

use crate::{Observer, Scene, SceneError};

impl Scene {
    /// Bends now, on the threads of the current rayon pool, the visible meshes whose boxes in the
    /// world are `wanted`. It only saves time: otherwise each is bent when a walk first meets it.
    pub fn bend_meshes(
        &self,
        observer: Observer,
        wanted: impl Fn(&Bounds) -> bool,
    ) -> Result<(), SceneError> {
        let _span = tracing::debug_span!("bend").entered();
        let mut jobs = Vec::new();
        self.walk_as(observer, (), |visit, ()| {
            if visit.census().deformed == 0 || !wanted(&visit.bounds()) {
                return None;
            }
            if let Some(bent) = visit.bent {
                jobs.extend(visit.pieces_at_rest().map(|(part, piece)| (bent, part, piece.mesh)));
            }
            Some(())
        })?;
        // The instances of a definition share its meshes, and the copies of a mesh its clusters.
        jobs.sort_unstable_by_key(|&(bent, part, _)| (std::ptr::from_ref(bent), part));
        jobs.dedup_by_key(|&mut (bent, part, _)| (std::ptr::from_ref(bent), part));
        jobs.iter().for_each(|(_, _, rest)| _ = rest.shaded().clusters());
        jobs.par_iter().for_each(|(bent, part, rest)| _ = bent.mesh(*part, rest));
        Ok(())
    }
}
