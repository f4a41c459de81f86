//! Bending many meshes at once.

use hither_geom::Bounds;
use hither_mesh::Mesh;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::cache::Bent;
use crate::{Observer, Scene, SceneError};

impl Scene {
    /// Bends now, on the threads of the current rayon pool, the visible meshes whose boxes in the
    /// world are `wanted`. It only saves time: otherwise each is bent when a walk first meets it.
    #[doc(hidden)]
    pub fn bend_meshes(
        &self,
        observer: Observer,
        wanted: impl Fn(&Bounds) -> bool,
    ) -> Result<(), SceneError> {
        let _span = tracing::debug_span!("bend").entered();
        let mut jobs = Jobs::new();
        self.walk_as(observer, (), |visit, ()| {
            if visit.census().deformed == 0 || !wanted(&visit.bounds()) {
                return None;
            }
            let Some(bent) = visit.bent() else { return Some(()) };
            for (part, piece) in visit.pieces_at_rest() {
                if jobs.len() == jobs.inline_size() {
                    run(&mut jobs);
                }
                jobs.push(Job { bent, part, rest: piece.mesh });
            }
            Some(())
        })?;
        run(&mut jobs);
        Ok(())
    }
}

struct Job<'a> {
    bent: &'a Bent,
    part: usize,
    rest: &'a Mesh,
}

/// Enough to keep every thread busy.
type Jobs<'a> = SmallVec<[Job<'a>; 256]>;

/// Leaves `jobs` empty.
fn run(jobs: &mut Jobs) {
    // The instances of a definition share its meshes, and the copies of a mesh its clusters.
    jobs.sort_unstable_by_key(|job| (std::ptr::from_ref(job.bent), job.part));
    jobs.dedup_by_key(|job| (std::ptr::from_ref(job.bent), job.part));
    jobs.iter().for_each(|job| _ = job.rest.shaded().clusters());
    jobs.par_iter().for_each(|job| _ = job.bent.mesh(job.part, job.rest));
    jobs.clear();
}
