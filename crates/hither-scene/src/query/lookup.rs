//! Finding a camera or a joint by as little of its path as tells it from the others.

use std::collections::HashSet;
use std::iter::successors;

use super::paths::{Step, parse};
use crate::{NodeId, NodeRef, Occurrence, Scene, SceneError, Suggestion};

/// Suggestions are chosen among so many names at most.
const MOST_LABELS: usize = 10_000;

/// What a step must lead to.
#[derive(Clone, Copy)]
struct Want {
    kind: &'static str,
    is_met_by: fn(NodeRef) -> bool,
}

impl Scene {
    /// The camera at a path. A step that leads nowhere is taken as the name of a node any distance
    /// below, so `eye` or `rover/eye` will do for `rover/mast/eye`. It is an error if several have
    /// that name; at the last step, only cameras count.
    pub fn find_camera(&self, path: &str) -> Result<Occurrence, SceneError> {
        self.look_up(path, Want { kind: "camera", is_met_by: |node| node.camera().is_some() })
    }

    /// The jointed node at a path, which may be as short as for [`Scene::find_camera`].
    pub fn find_joint(&self, path: &str) -> Result<Occurrence, SceneError> {
        self.look_up(path, Want { kind: "joint", is_met_by: |node| node.joint().is_some() })
    }

    fn look_up(&self, path: &str, last: Want) -> Result<Occurrence, SceneError> {
        let (steps, mut at) = (parse(path), Occurrence::from(self.root()));
        for (taken, step) in steps.iter().enumerate() {
            let on_the_way = Want { kind: "node", is_met_by: |_| true };
            let want = if taken + 1 == steps.len() { last } else { on_the_way };
            let mut candidates = self.candidates(at.node, step, want)?;
            for candidate in &mut candidates {
                candidate.via.splice(..0, at.via.iter().copied());
            }
            at = match &candidates[..] {
                [] => return Err(self.none_below(at.node, &steps[..taken], step, want)),
                [only] => only.clone(),
                _ => return Err(self.ambiguous(&steps[..=taken], &candidates, want)),
            };
        }
        let none = || self.none_below(self.root(), &[], &Step::default(), last);
        self.meeting(last, at).ok_or_else(none)
    }

    /// The occurrence if it is what is wanted, or else the root of its definition, which has the same
    /// path, if that is.
    fn meeting(&self, want: Want, outer: Occurrence) -> Option<Occurrence> {
        successors(Some(outer), |outer| self.body_of(outer))
            .find(|it| self.node(it.node).is_ok_and(want.is_met_by))
    }

    /// Where a step from `top` could lead. A node hides those of its own name below it.
    fn candidates(
        &self,
        top: NodeId,
        step: &Step,
        want: Want,
    ) -> Result<Vec<Occurrence>, SceneError> {
        let by_path = self.find_under(top, &step.to_string()).ok();
        let mut candidates = Vec::from_iter(by_path.and_then(|found| self.meeting(want, found)));
        if candidates.is_empty() && step.ordinal == 0 && !step.name.is_empty() {
            self.walk_under(top, (), |visit, ()| {
                let is_named = visit.node().name() == Some(&step.name);
                let found = is_named.then(|| self.meeting(want, visit.occurrence())).flatten();
                found.map(|found| candidates.push(found)).is_none().then_some(())
            })?;
        }
        Ok(candidates)
    }

    fn none_below(&self, top: NodeId, taken: &[Step], step: &Step, want: Want) -> SceneError {
        let (mut labels, mut seen) = (Vec::new(), HashSet::new());
        let walked = self.walk_paths_under(top, |visit, path| {
            if labels.len() < MOST_LABELS && (want.is_met_by)(visit.node()) {
                let name = visit.node().name().filter(|name| !name.is_empty());
                let label = name.map_or(path.to_owned(), |it| {
                    Step { name: it.to_owned(), ordinal: 0 }.to_string()
                });
                labels.extend((!label.is_empty() && seen.insert(label.clone())).then_some(label));
            }
        });
        let prefix: String = taken.iter().map(|step| format!("{step}/")).collect();
        let labels = labels.iter().map(String::as_str);
        let mut suggestion = Box::new(Suggestion::new(&step.name, labels));
        for label in suggestion.nearest.iter_mut().chain(&mut suggestion.choices) {
            label.insert_str(0, &prefix);
        }
        let name = format!("{prefix}{step}");
        walked.err().unwrap_or(SceneError::Unknown { kind: want.kind, name, suggestion })
    }

    fn ambiguous(&self, steps: &[Step], candidates: &[Occurrence], want: Want) -> SceneError {
        let nodes: HashSet<_> = candidates.iter().map(|candidate| candidate.node).collect();
        let (candidates, mut paths): (HashSet<_>, _) = (candidates.iter().collect(), Vec::new());
        let walked = self.walk_paths(|visit, path| {
            if nodes.contains(&visit.id()) && candidates.contains(&visit.occurrence()) {
                paths.push(path.to_owned());
            }
        });
        let name = steps.iter().map(Step::to_string).collect::<Vec<_>>().join("/");
        let matches = Box::new(Suggestion::listing(paths.iter().map(String::as_str)));
        walked.err().unwrap_or(SceneError::Ambiguous { kind: want.kind, name, matches })
    }
}
