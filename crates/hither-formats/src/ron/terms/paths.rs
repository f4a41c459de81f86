//! Paths, as the scene has them, with one step more.
//!
//! The root of a definition shares the path of its instance. A file must be able to tell the two
//! apart, so a last step `#body` leads from the one to the other.

use std::collections::{HashMap, HashSet};

use hither_scene::{NodeId, Occurrence, Scene, SceneError};

use crate::Diagnostic;
use crate::ron::syntax::Value;

pub(crate) const BODY: &str = "#body";

/// The body that an instance or a copy stands for.
pub(crate) fn body_of(scene: &Scene, outer: &Occurrence) -> Option<Occurrence> {
    if let Some(definition) = scene.node(outer.node).ok()?.definition() {
        let via = outer.via.iter().copied().chain([outer.node]).collect();
        return Some(Occurrence { via, node: definition.root() });
    }
    let first = scene.children(outer.node).ok()?.next()?;
    scene.is_body(first).ok()?.then(|| Occurrence { via: outer.via.clone(), node: first })
}

/// A path as it was typed.
pub(crate) struct Path<'a> {
    value: Value<'a>,
    /// What the scene understands of it.
    plain: String,
    /// How many times it then steps into a body.
    bodies: usize,
}

impl<'a> Path<'a> {
    pub(crate) fn read(value: Value<'a>) -> Result<Self, Diagnostic> {
        let whole: String = value.read()?;
        let (mut plain, mut bodies) = (whole.as_str(), 0);
        while let Some(outer) =
            plain.strip_suffix(BODY).filter(|outer| outer.is_empty() || outer.ends_with('/'))
        {
            (plain, bodies) = (outer.strip_suffix('/').unwrap_or(outer), bodies + 1);
        }
        Ok(Self { value, plain: plain.to_owned(), bodies })
    }

    /// What each path leads to from `top`. Nothing is reported until it is asked for.
    pub(crate) fn find_all(
        scene: &Scene,
        top: NodeId,
        paths: &[Self],
    ) -> impl Iterator<Item = Result<Occurrence, Diagnostic>> {
        let found = scene.find_all_under(top, paths.iter().map(|path| path.plain.as_str()));
        let mut found = found.unwrap_or_default().into_iter();
        paths.iter().map(move |path| {
            // Asking again for one that is lost gives the reason, and the nearest name.
            let outer =
                found.next().flatten().map_or_else(|| scene.find_under(top, &path.plain), Ok);
            let outer = outer.map_err(|unknown| path.value.refused(unknown))?;
            let inner = (0..path.bodies).try_fold(outer, |outer, _| body_of(scene, &outer));
            inner.ok_or_else(|| path.value.fault("ends in `#body`, which only an instance has"))
        })
    }
}

/// The paths from `top` of those of the `wanted` occurrences that have one.
pub(crate) fn spell_all(
    scene: &Scene,
    top: NodeId,
    wanted: &HashSet<Occurrence>,
) -> Result<HashMap<Occurrence, String>, SceneError> {
    let nodes: HashSet<_> = wanted.iter().map(|occurrence| occurrence.node).collect();
    let mut paths = HashMap::new();
    // The last node that took a step, and how many bodies the walk has entered straight from it.
    let (mut previous, mut bodies) = (top, Some(0));
    scene.walk_paths_under(top, |visit, path| {
        let id = visit.id();
        bodies = if id == top || scene.is_body(id) == Ok(false) {
            Some(0)
        } else {
            let is_next = body_of(scene, &previous.into()).is_some_and(|body| body.node == id);
            bodies.filter(|_| is_next).map(|bodies| bodies + 1)
        };
        previous = id;
        if let Some(bodies) = bodies.filter(|_| nodes.contains(&id)) {
            let occurrence = visit.occurrence();
            if wanted.contains(&occurrence) {
                let steps = [path].into_iter().filter(|path| !path.is_empty());
                let steps: Vec<_> = steps.chain(std::iter::repeat_n(BODY, bodies)).collect();
                paths.insert(occurrence, steps.join("/"));
            }
        }
    })?;
    Ok(paths)
}
