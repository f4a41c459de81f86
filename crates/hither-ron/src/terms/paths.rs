//! Paths, as the scene has them, with one step more.
//!
//! The root of a definition shares the path of its instance. A file must be able to tell the two
//! apart, so a last step `#body` leads from the one to the other.

use std::collections::{HashMap, HashSet};

use hither_formats::Diagnostic;
use hither_scene::{NodeId, Occurrence, Scene, SceneError};

use crate::syntax::{Term, Value};

pub(crate) const BODY: &str = "#body";

/// A path as it was typed.
#[derive(Default)]
pub(crate) struct Path {
    /// Those that the scene understands, with their backslashes and numbers.
    pub steps: Vec<String>,
    /// How many times it then steps into a body.
    pub bodies: usize,
}

impl Path {
    /// The name, if that is all that it is.
    pub(crate) fn name(&self) -> Option<String> {
        match &self.steps[..] {
            [only] if self.bodies == 0 => name_in(only),
            _ => None,
        }
    }
}

impl Term for Path {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let (whole, mut is_escaped) = (value.read::<String>()?, false);
        let steps = whole.split(|character| {
            let ends_step = character == '/' && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            ends_step
        });
        let mut steps: Vec<_> = steps.filter(|step| !step.is_empty()).map(str::to_owned).collect();
        let bodies = std::iter::from_fn(|| steps.pop_if(|last| last == BODY)).count();
        Ok(Self { steps, bodies })
    }

    fn format(&self) -> String {
        let bodies = std::iter::repeat_n(BODY, self.bodies);
        self.steps.iter().map(String::as_str).chain(bodies).collect::<Vec<_>>().join("/").format()
    }
}

/// The step that leads to the first node of a name.
pub(crate) fn step_to(name: &str) -> String {
    name.replace('\\', r"\\").replace('/', r"\/").replace('#', r"\#")
}

/// The name that a step is, unless it picks a node by number.
pub(crate) fn name_in(step: &str) -> Option<String> {
    let (mut name, mut characters) = (String::new(), step.chars());
    while let Some(character) = characters.next() {
        match character {
            '#' if characters.as_str().parse::<usize>().is_ok() => return None,
            '\\' => name.extend(characters.next()),
            _ => name.push(character),
        }
    }
    Some(name)
}

/// The paths from `top` of those of the `wanted` occurrences that have one.
pub(crate) fn format_all(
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
            let is_next = scene.body_of(&previous.into()).is_some_and(|body| body.node == id);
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
