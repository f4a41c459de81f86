//! Occurrences by their depth-first index. Unsharing changes their nodes, but not their indices.

use std::collections::{BTreeSet, HashMap, HashSet};

use hither_scene::{NodeId, Occurrence, Scene, SceneError};

/// The number of each occurrence, in a walk from `top`.
pub(super) fn of(scene: &Scene, top: NodeId, all: &[Occurrence]) -> Result<Vec<u64>, SceneError> {
    let nodes: HashSet<_> = all.iter().map(|occurrence| occurrence.node).collect();
    let mut numbers: HashMap<_, _> = all.iter().map(|it| (it.clone(), None)).collect();
    scene.walk_under(top, (), |visit, ()| {
        if nodes.contains(&visit.id()) {
            numbers.entry(visit.occurrence()).and_modify(|number| *number = Some(visit.index()));
        }
        Some(())
    })?;
    all.iter().map(|occurrence| numbers[occurrence].ok_or(SceneError::StaleNode)).collect()
}

/// The occurrence that has each number, in a walk from `top`.
pub(super) fn find(scene: &Scene, top: NodeId, all: &[u64]) -> Result<Vec<Occurrence>, SceneError> {
    let (wanted, mut found) = (all.iter().copied().collect::<BTreeSet<_>>(), HashMap::new());
    scene.walk_under(top, (), |visit, ()| {
        let here = visit.index();
        if wanted.contains(&here) {
            found.insert(here, visit.occurrence());
        }
        let next = wanted.range(here + 1..).next()?;
        (next - here < visit.census().occurrences).then_some(())
    })?;
    all.iter().map(|number| found.get(number).cloned().ok_or(SceneError::StaleNode)).collect()
}
