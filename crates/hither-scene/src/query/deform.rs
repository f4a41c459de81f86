//! Skinning and morphing many meshes in parallel, ahead of a walk.

use hither_geom::Bounds;
use hither_mesh::Mesh;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::cache::DeformedMeshes;
use crate::{Observer, Scene, SceneError};

impl Scene {
    /// Deforms now, on the threads of the current rayon pool, the visible meshes whose boxes in the
    /// world are `wanted`. It only saves time: otherwise each is deformed when a walk first meets it.
    #[doc(hidden)]
    pub fn deform_meshes(
        &self,
        observer: Observer,
        wanted: impl Fn(&Bounds) -> bool,
    ) -> Result<(), SceneError> {
        let _span = tracing::debug_span!("deform").entered();
        let mut tasks = DeformTasks::new();
        self.walk_as(observer, (), |visit, ()| {
            if visit.census().deformed == 0 || !wanted(&visit.bounds()) {
                return None;
            }
            let Some(deformed) = visit.deformed() else { return Some(()) };
            for (part, piece) in visit.pieces_at_rest() {
                if tasks.len() == tasks.inline_size() {
                    run(&mut tasks);
                }
                tasks.push(DeformTask { deformed, part, rest: piece.mesh });
            }
            Some(())
        })?;
        run(&mut tasks);
        Ok(())
    }
}

struct DeformTask<'a> {
    deformed: &'a DeformedMeshes,
    part: usize,
    rest: &'a Mesh,
}

/// Enough to keep every thread busy.
type DeformTasks<'a> = SmallVec<[DeformTask<'a>; 256]>;

/// Leaves `tasks` empty.
fn run(tasks: &mut DeformTasks) {
    // The instances of a definition share its meshes, and the copies of a mesh its clusters.
    tasks.sort_unstable_by_key(|task| (std::ptr::from_ref(task.deformed), task.part));
    tasks.dedup_by_key(|task| (std::ptr::from_ref(task.deformed), task.part));
    tasks.iter().for_each(|task| _ = task.rest.shaded().clusters());
    tasks.par_iter().for_each(|task| _ = task.deformed.mesh(task.part, task.rest));
    tasks.clear();
}
