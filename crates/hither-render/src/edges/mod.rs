//! Finding the silhouettes, feature edges and intersection lines of a frame, hidden or not.

mod features;
mod intersections;
mod options;

use foldhash::HashMap;
use glam::DVec3;
use hither_geom::InvalidValue;
use hither_geom::internal::Cost;
use hither_mesh::MeshIdentity;
use hither_mesh::internal::WeldedMesh;
use hither_scene::EdgeKind;
use rayon::prelude::*;

use crate::{Counts, Draw, DrawList, Frame, RenderError, Task};
use features::EdgeClassifier;
use intersections::IntersectionCache;
pub use options::EdgeOptions;

/// An edge, with the strokes that are made of it.
const EDGE: Cost = Cost { what: "edges", bytes: 200 };

/// An edge that is to be drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FoundEdge {
    /// In eye space.
    pub ends: [DVec3; 2],
    /// The index in the frame of the draw that it belongs to.
    pub draw: u32,
    /// Why it is drawn.
    pub kind: EdgeKind,
}

/// Finds the edges of frames. Keep one from frame to frame: it remembers how each mesh's triangles
/// join, and where meshes that have not moved against each other cross.
#[derive(Debug, Default)]
pub struct EdgeFinder {
    /// By the meshes of an occurrence.
    welded: HashMap<Vec<MeshIdentity>, WeldedMesh>,
    intersections: IntersectionCache,
    counts: Counts,
}

/// The draws of one occurrence, which are one surface.
struct Object<'a> {
    /// The index of the first in the frame.
    first: u32,
    draws: &'a [Draw<'a>],
    key: Vec<MeshIdentity>,
}

impl EdgeFinder {
    /// What became of the edges of the latest frame.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The edges of the frame's draws that are `wanted`, found in the current rayon pool. The
    /// crease angle must be from 0 to 180 degrees.
    pub fn find(
        &mut self,
        frame: &Frame,
        options: &EdgeOptions,
        wanted: impl Fn(&Draw) -> bool + Sync,
    ) -> Result<Vec<FoundEdge>, RenderError> {
        let _span = tracing::debug_span!("find_edges").entered();
        options.validate()?;
        let (objects, task) = (objects(frame.draws, &wanted), frame.task);
        self.weld(&objects, task)?;

        let classifier = EdgeClassifier::new(options, frame.projector);
        let found = objects.par_iter().map(|object| {
            task.check().map(|()| classifier.edges(object, &self.welded[&object.key]))
        });
        let runs: Vec<_> = found.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        EDGE.admit("scene", runs.iter().map(|run| run.len() as u64).sum())?;
        let mut found = runs.concat();
        drop(runs);
        let visited = objects.iter().map(|it| self.welded[&it.key].edges().len() as u64).sum();
        let culled = visited - found.len() as u64;
        if options.kinds.contains(&EdgeKind::Intersection) && !objects.is_empty() {
            self.intersections.find(frame.draws, task, &mut found)?;
        }
        found.retain(|edge| wanted(&frame.draws[edge.draw as usize]));
        self.counts = Counts { visited, culled, clipped: 0, drawn: found.len() as u64 };
        Ok(found)
    }

    /// Sees that each object has a welded mesh.
    fn weld(&mut self, objects: &[Object], task: Task) -> Result<(), RenderError> {
        self.welded.retain(|key, _| key.iter().all(MeshIdentity::is_in_use));
        let new = objects.iter().filter(|object| !self.welded.contains_key(&object.key));
        let new: HashMap<_, _> = new.map(|object| (&object.key, object.draws)).collect();
        let _span = tracing::debug_span!("join", welded = new.len()).entered();
        let welded = Vec::from_iter(new).into_par_iter().map(|(key, draws)| {
            task.check()?;
            // Welding is partly serial, and the clusters will be wanted next.
            let meshes: Vec<_> = draws.iter().map(|draw| draw.mesh).collect();
            let cluster = || meshes.iter().for_each(|mesh| _ = mesh.clusters());
            let (welded, ()) = rayon::join(|| WeldedMesh::new(&meshes), cluster);
            let too_many =
                || InvalidValue::new("parts", "have too many triangles to draw their edges");
            Ok((key.clone(), welded.ok_or_else(too_many)?))
        });
        self.welded.extend(welded.collect::<Result<Vec<_>, RenderError>>()?);
        Ok(())
    }
}

fn objects<'a>(draws: &'a DrawList<'a>, wanted: impl Fn(&Draw) -> bool) -> Vec<Object<'a>> {
    let (mut objects, mut first) = (Vec::new(), 0);
    for draws in draws.by_occurrence() {
        if draws.iter().any(|draw| wanted(draw) && !draw.mesh.triangles().is_empty()) {
            let key = draws.iter().map(|draw| draw.mesh.identity().at_rest()).collect();
            objects.push(Object { first, draws, key });
        }
        first += draws.len() as u32;
    }
    objects
}
