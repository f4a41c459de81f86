//! Finding the nodes that a file names.
//!
//! Each step is first tried as in the scene's own paths. Failing that, it is the one descendant
//! that has the name. Steps that start at one node are taken together, so many cost little more
//! than one.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::iter::successors;

use hither_formats::Diagnostic;
use hither_scene::{
    ChildChoice, NodeId, NodeRef, Occurrence, Scene, SceneError, Suggestion, Visit,
};

use crate::syntax::Value;
use crate::terms::links::lineage;
use crate::terms::paths::{self, Path};

/// What a node must have to match a reference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Want {
    Node,
    Joint,
    Camera,
    Light,
    Morphs,
    Switch,
}

impl Want {
    fn noun(self) -> &'static str {
        ["node", "joint", "camera", "light", "node with morph targets", "switch"][self as usize]
    }

    /// The occurrence if it matches, or else the first body at the same path that does.
    fn met_by(self, scene: &Scene, outer: Occurrence) -> Option<Occurrence> {
        successors(Some(outer), |outer| scene.body_of(outer)).find(
            |&Occurrence { node: id, .. }| {
                scene.node(id).is_ok_and(|node| match self {
                    Self::Node => true,
                    Self::Joint => node.joint().is_some(),
                    Self::Camera => node.camera().is_some(),
                    Self::Light => node.light().is_some(),
                    Self::Switch => is_switch(node),
                    Self::Morphs => {
                        scene.morph_weights(id).is_ok_and(|mut all| all.next().is_some())
                    }
                })
            },
        )
    }
}

pub(super) fn is_switch(node: NodeRef) -> bool {
    matches!(node.choice(), Some(ChildChoice::Switch(_)))
}

/// A path in the file that names a node.
pub(super) struct Reference<'a> {
    pub value: Value<'a>,
    pub path: Path,
    /// Where the path starts.
    top: NodeId,
    want: Want,
}

/// How far a reference has been followed.
#[derive(Clone)]
struct PathProgress {
    at: Occurrence,
    taken: usize,
    /// Set if the next step failed: its matches, which are none or the first two of several.
    stuck: Option<Vec<Occurrence>>,
}

impl<'a> Reference<'a> {
    pub(super) fn read(value: Value<'a>, top: NodeId, want: Want) -> Result<Self, Diagnostic> {
        Ok(Self { value, path: value.read()?, top, want })
    }

    /// Stands for `top` itself. Errors are reported at `value`.
    pub(super) fn to_top(value: Value<'a>, top: NodeId, want: Want) -> Self {
        Self { value, path: Path::default(), top, want }
    }

    /// Only the last step has to lead to what is wanted.
    fn want_at(&self, step: usize) -> Want {
        let is_last = step + 1 == self.path.steps.len() && self.path.bodies == 0;
        if is_last { self.want } else { Want::Node }
    }

    fn conclude(&self, scene: &Scene, trail: PathProgress) -> Result<Occurrence, Diagnostic> {
        match trail.stuck.as_deref() {
            Some([]) => return Err(self.value.refused(self.unknown(scene, &trail))),
            Some(rivals) => return Err(self.ambiguous(scene, rivals)),
            None => {}
        }
        let found = (0..self.path.bodies).try_fold(trail.at, |outer, _| scene.body_of(&outer));
        let found =
            found.ok_or_else(|| self.value.fault("ends in `#body`, which only an instance has"))?;
        Ok(self.want.met_by(scene, found.clone()).unwrap_or(found))
    }

    fn unknown(&self, scene: &Scene, trail: &PathProgress) -> SceneError {
        let (want, mut names, mut seen) = (self.want_at(trail.taken), Vec::new(), HashSet::new());
        each_named(scene, trail.at.node, |visit, name| {
            if !seen.contains(name) && want.met_by(scene, visit.id().into()).is_some() {
                seen.insert(name);
                names.push(name);
            }
        });
        let (taken, step) = (&self.path.steps[..trail.taken], &self.path.steps[trail.taken]);
        let prefix: String = taken.iter().map(|step| format!("{step}/")).collect();
        let mut suggestion = Suggestion::new(step, names);
        for name in suggestion.nearest.iter_mut().chain(&mut suggestion.choices) {
            *name = format!("{prefix}{}", paths::step_to(name));
        }
        SceneError::suggesting(want.noun(), format!("{prefix}{step}"), suggestion)
    }

    fn ambiguous(&self, scene: &Scene, rivals: &[Occurrence]) -> Diagnostic {
        let root = lineage(scene, self.top).last().unwrap_or(self.top);
        let paths = paths::format_all(scene, root, &rivals.iter().cloned().collect());
        let paths = paths.unwrap_or_default();
        let paths: Vec<_> = rivals.iter().filter_map(|it| paths.get(it).cloned()).collect();
        let (typed, paths) = (self.value.text(), paths.join("` or `"));
        self.value.fault(format_args!("{typed} could be `{paths}`; give more of its path"))
    }
}

/// The occurrence for each reference. Error messages are built lazily.
pub(super) fn find_all<'r>(
    scene: &'r Scene,
    references: Vec<&'r Reference>,
) -> impl Iterator<Item = Result<Occurrence, Diagnostic>> {
    let start = |it: &&Reference| PathProgress { at: it.top.into(), taken: 0, stuck: None };
    let mut trails: Vec<_> = references.iter().map(start).collect();
    let mut walking: Vec<_> = (0..trails.len()).collect();
    while !walking.is_empty() {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for index in walking.drain(..) {
            let (reference, trail) = (references[index], &trails[index]);
            if let (Some(step), None) = (reference.path.steps.get(trail.taken), &trail.stuck) {
                let party = groups.entry((trail.at.node, reference.want_at(trail.taken)));
                party.or_default().push((index, step.as_str()));
            }
        }
        for ((scope, want), party) in groups {
            let (indices, steps): (Vec<_>, Vec<_>) = party.into_iter().unzip();
            for (&index, rivals) in indices.iter().zip(take_steps(scene, scope, want, &steps)) {
                trails[index].advance(rivals);
            }
            walking.extend(indices);
        }
    }
    references.into_iter().zip(trails).map(|(reference, trail)| reference.conclude(scene, trail))
}

impl PathProgress {
    fn advance(&mut self, mut rivals: Vec<Occurrence>) {
        for rival in &mut rivals {
            rival.via.splice(..0, self.at.via.iter().copied());
        }
        match <[_; 1]>::try_from(rivals) {
            Ok([only]) => (self.at, self.taken) = (only, self.taken + 1),
            Err(rivals) => self.stuck = Some(rivals),
        }
    }
}

/// The search for one name.
#[derive(Default)]
struct Search {
    /// Two are enough to show that it is not unique.
    rivals: Vec<Occurrence>,
    /// Where the subtree of the last match ends. A match inside it does not count: robots often
    /// give one name to a link and to a joint.
    end: u64,
}

/// Where each step from `scope` could lead.
fn take_steps(scene: &Scene, scope: NodeId, want: Want, steps: &[&str]) -> Vec<Vec<Occurrence>> {
    let by_path = scene.find_all_under(scope, steps.iter().copied());
    let by_path = by_path.unwrap_or_else(|_| vec![None; steps.len()]);
    let name_to_seek = |(step, found): (&&str, &Option<Occurrence>)| {
        let is_met = found.clone().and_then(|found| want.met_by(scene, found)).is_some();
        (!is_met).then(|| paths::name_in(step)).flatten()
    };
    let names: Vec<_> = steps.iter().zip(&by_path).map(name_to_seek).collect();
    let mut searches: HashMap<_, _> =
        names.iter().flatten().map(|name| (name.as_str(), Search::default())).collect();
    if !searches.is_empty() {
        each_named(scene, scope, |visit, name| {
            if let Some(search) = searches.get_mut(name)
                && (search.rivals.len() < 2 && visit.index() >= search.end)
                && let Some(found) = want.met_by(scene, visit.occurrence())
            {
                search.rivals.push(found);
                search.end = visit.index().saturating_add(visit.census().occurrences);
            }
        });
    }
    // A node that is on the path and lacks what is wanted is the best thing to complain about.
    let choose = |(name, by_path): (&Option<String>, Option<Occurrence>)| {
        let by_name = name.as_deref().map(|name| searches[name].rivals.clone());
        by_name.filter(|rivals| !rivals.is_empty()).unwrap_or_else(|| Vec::from_iter(by_path))
    };
    names.iter().zip(by_path).map(choose).collect()
}

/// Calls `each` with every occurrence in and under `scope` that has a name. The scene's size and
/// the handle have been checked, so the walk is not refused.
fn each_named<'a>(scene: &'a Scene, scope: NodeId, mut each: impl FnMut(&Visit<'a, '_>, &'a str)) {
    _ = scene.walk_under(scope, (), |visit, ()| {
        let name = visit.node().name().filter(|name| !name.is_empty());
        name.into_iter().for_each(|name| each(visit, name));
        Some(())
    });
}

/// [`Scene::unshare_all`], at no cost where nothing is shared.
pub(super) fn unshare(scene: &mut Scene, all: &[Occurrence]) -> Result<Vec<NodeId>, SceneError> {
    if all.iter().all(|occurrence| occurrence.via.is_empty()) {
        return Ok(all.iter().map(|occurrence| occurrence.node).collect());
    }
    scene.unshare_all(all)
}
