//! Paths such as `cart/front/hub`, each of which names one occurrence.
//!
//! A step is taken within a *scope*: the nodes below the last step, down to and including the
//! first named ones. So nodes without names, and the roots of definitions, need no step.
//!
//! | Step | Means |
//! |---|---|
//! | `hub` | the first node of that name in the scope |
//! | `hub#2` | the third; they count from 0 |
//! | `#0` | the first node in the scope that has no name |
//!
//! A backslash makes the next character, such as `/` or `#`, part of the name.

use std::collections::HashMap;
use std::fmt::{self, Write};

use crate::cache::Naming;
use crate::{NodeId, Occurrence, Scene, SceneError, Visit};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Step {
    /// Empty for a node that has no name.
    pub name: String,
    pub ordinal: usize,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for character in self.name.chars() {
            if matches!(character, '/' | '#' | '\\') {
                f.write_char('\\')?;
            }
            f.write_char(character)?;
        }
        if self.ordinal > 0 || self.name.is_empty() {
            write!(f, "#{}", self.ordinal)
        } else {
            Ok(())
        }
    }
}

pub(super) fn parse(path: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut characters = path.chars().chain(['/']);
    let (mut name, mut hash) = (String::new(), None);
    while let Some(character) = characters.next() {
        match character {
            '\\' => name.extend(characters.next()),
            '#' => {
                hash = Some(name.len());
                name.push('#');
            }
            '/' if name.is_empty() => {}
            '/' => {
                let numbered = hash.take().and_then(|at| Some((at, name[at + 1..].parse().ok()?)));
                let (length, ordinal) = numbered.unwrap_or((name.len(), 0));
                steps.push(Step { name: name[..length].to_owned(), ordinal });
                name.clear();
            }
            _ => name.push(character),
        }
    }
    // A backslash at the very end has swallowed the closing slash.
    steps.extend((!name.is_empty()).then_some(Step { name, ordinal: 0 }));
    steps
}

/// The name that a node has in paths, empty if it has none. `None` if it takes no step at all.
fn step_name<'a>(visit: &Visit<'a, '_>) -> Option<&'a str> {
    (!visit.is_body()).then(|| visit.node().name().unwrap_or_default())
}

impl Scene {
    /// The occurrence at `path`, such as `cart/front/hub`. The empty path is the root.
    ///
    /// Nodes without names are passed through. `hub#1` is the second `hub`, and `#0` the first
    /// node without a name. A backslash makes the next character part of a name.
    pub fn find(&self, path: &str) -> Result<Occurrence, SceneError> {
        self.find_under(self.root(), path)
    }

    /// The occurrence at `path`, taken from the node `top`.
    pub fn find_under(&self, top: NodeId, path: &str) -> Result<Occurrence, SceneError> {
        let steps = parse(path);
        let mut found = Occurrence::from(top);
        for (taken, step) in steps.iter().enumerate() {
            let (mut seen, mut next) = (0, None);
            self.scope(found.node, |visit, name| {
                if name == step.name {
                    next =
                        next.take().or_else(|| (seen == step.ordinal).then(|| visit.occurrence()));
                    seen += 1;
                }
            })?;
            let Some(next) = next else { return Err(self.unknown_step(found.node, &steps, taken)) };
            found.via.extend(next.via);
            found.node = next.node;
        }
        self.node(found.node).map(|_| found)
    }

    /// [`Scene::find_under`] for many paths, looking through each scope once for all of them.
    /// A path that leads nowhere gives `None`.
    #[doc(hidden)]
    pub fn find_all_under<'p>(
        &self,
        top: NodeId,
        paths: impl IntoIterator<Item = &'p str>,
    ) -> Result<Vec<Option<Occurrence>>, SceneError> {
        let paths: Vec<_> = paths.into_iter().map(parse).collect();
        let mut found = vec![Some(Occurrence::from(self.graph.trees.check(top)?)); paths.len()];
        let mut pending = vec![(top, 0, (0..paths.len()).collect::<Vec<_>>())];
        while let Some((scope, taken, here)) = pending.pop() {
            let mut wanted = HashMap::<_, Vec<_>>::new();
            for path in here {
                if let Some(step) = paths[path].get(taken) {
                    wanted.entry((step.name.as_str(), step.ordinal)).or_default().push(path);
                }
            }
            if wanted.is_empty() {
                continue;
            }
            let mut seen = HashMap::<_, usize>::new();
            self.scope(scope, |visit, name| {
                let ordinal = *seen.entry(name).and_modify(|seen| *seen += 1).or_default();
                let Some(arrived) = wanted.remove(&(name, ordinal)) else { return };
                let next = visit.occurrence();
                for &path in &arrived {
                    if let Some(so_far) = &mut found[path] {
                        so_far.via.extend(&next.via);
                        so_far.node = next.node;
                    }
                }
                pending.push((next.node, taken + 1, arrived));
            })?;
            wanted.into_values().flatten().for_each(|path| found[path] = None);
        }
        Ok(found)
    }

    /// Calls `each` with every node that one step from `top` can reach, and its name.
    fn scope<'a>(
        &'a self,
        top: NodeId,
        mut each: impl FnMut(&Visit<'a, '_>, &'a str),
    ) -> Result<(), SceneError> {
        self.walk_under(top, (), |visit, ()| {
            let Some(name) = step_name(visit).filter(|_| visit.index() > 0) else {
                return Some(());
            };
            each(visit, name);
            name.is_empty().then_some(())
        })
    }

    fn unknown_step(&self, scope: NodeId, steps: &[Step], taken: usize) -> SceneError {
        let mut names = Vec::new();
        let walked = self.scope(scope, |_, name| {
            names.extend((!name.is_empty() && names.last() != Some(&name)).then_some(name));
        });
        if let Err(error) = walked {
            return error;
        }
        let prefix: String = steps[..taken].iter().map(|step| format!("{step}/")).collect();
        let mut suggestion = Box::new(crate::Suggestion::new(&steps[taken].name, names));
        for name in suggestion.nearest.iter_mut().chain(&mut suggestion.choices) {
            *name = format!("{prefix}{}", Step { name: std::mem::take(name), ordinal: 0 });
        }
        SceneError::Unknown { kind: "node", name: format!("{prefix}{}", steps[taken]), suggestion }
    }

    /// Walks every occurrence with its path. The root of a definition has that of its instance.
    pub fn walk_paths<'a>(
        &'a self,
        visit: impl FnMut(&Visit<'a, '_>, &str),
    ) -> Result<(), SceneError> {
        self.walk_paths_under(self.root(), visit)
    }

    /// [`Scene::walk_paths`] from `top`, which is the root of the scene or of a definition.
    pub fn walk_paths_under<'a>(
        &'a self,
        top: NodeId,
        mut visit: impl FnMut(&Visit<'a, '_>, &str),
    ) -> Result<(), SceneError> {
        /// The scope that the parent's children are in, and where the path to it ends in `text`.
        #[derive(Clone, Copy, Default)]
        struct Above {
            scope: usize,
            scope_end: usize,
            /// The parent's own step within that scope, if it has no name.
            unnamed: Option<usize>,
        }
        let mut text = String::new();
        let mut seen_in_scope = vec![HashMap::<&str, usize>::new()];
        self.walk_under(top, Above::default(), |here, above| {
            seen_in_scope.truncate(above.scope + 1);
            let step = match step_name(here) {
                Some(name) => {
                    let seen = seen_in_scope[above.scope].entry(name).or_default();
                    Some(Step {
                        name: name.to_owned(),
                        ordinal: std::mem::replace(seen, *seen + 1),
                    })
                }
                None => above.unnamed.map(|ordinal| Step { name: String::new(), ordinal }),
            };
            text.truncate(above.scope_end);
            if let Some(step) = &step {
                text.push_str(if text.is_empty() { "" } else { "/" });
                text.push_str(&step.to_string());
            }
            visit(here, &text);
            if step.as_ref().is_none_or(|step| step.name.is_empty()) {
                return Some(Above { unnamed: step.map(|step| step.ordinal), ..above });
            }
            seen_in_scope.push(HashMap::new());
            Some(Above { scope: above.scope + 1, scope_end: text.len(), unnamed: None })
        })
    }

    /// The path of an occurrence. It looks at the earlier siblings of each node on the way; for
    /// many, use [`Scene::walk_paths`].
    pub fn path(&self, of: impl Into<Occurrence>) -> Result<String, SceneError> {
        let (trees, way) = (&self.graph.trees, self.way_to(&of.into())?);
        let Some(last) = way.iter().rposition(|&id| !trees.links[id].is_body) else {
            return Ok(String::new());
        };
        self.check_occurrences(self.root())?;
        let (mut top, mut steps) = (0, Vec::new());
        for (place, &id) in way[..=last].iter().enumerate() {
            let name = trees[id].node.name().unwrap_or_default();
            if !trees.links[id].is_body && (!name.is_empty() || place == last) {
                let ordinal = self.ordinal(&way[top..=place], name);
                steps.push(Step { name: name.to_owned(), ordinal }.to_string());
                top = place;
            }
        }
        Ok(steps.join("/"))
    }

    /// How many nodes called `name` come before the end of `way`, in the scope of its start.
    fn ordinal(&self, way: &[NodeId], name: &str) -> usize {
        let (trees, summaries) = (&self.graph.trees, self.caches.summaries(&self.graph));
        let below = |id| {
            trees[id].node.definition().map(|it| it.root()).into_iter().chain(trees.children(id))
        };
        let earlier =
            way.windows(2).flat_map(|pair| below(pair[0]).take_while(|&id| id != pair[1]));
        if name.is_empty() {
            let passed =
                way[1..way.len() - 1].iter().filter(|&&id| !trees.links[id].is_body).count();
            let beside: u64 = earlier.map(|id| summaries.tally(id).in_outer_scope().unnamed).sum();
            return passed + beside as usize;
        }
        let (mut pending, mut count) = (earlier.collect::<Vec<_>>(), 0);
        while let Some(id) = pending.pop() {
            let tally = summaries.tally(id);
            if tally.naming == Naming::Named {
                count += usize::from(trees[id].node.name() == Some(name));
            } else if tally.scope.named > 0 {
                pending.extend(below(id));
            }
        }
        count
    }

    /// Every node from the root down to an occurrence.
    fn way_to(&self, Occurrence { via, node }: &Occurrence) -> Result<Vec<NodeId>, SceneError> {
        let (trees, mut way, mut top) = (&self.graph.trees, Vec::new(), Some(self.root()));
        for &id in via.iter().chain([node]) {
            let (links, start) = (trees.links_of(id)?, way.len());
            if top != Some(links.tree) {
                return Err(SceneError::StaleNode);
            }
            way.extend(trees.ancestors(id));
            way[start..].reverse();
            top = trees[id].node.definition().map(|definition| definition.root());
        }
        Ok(way)
    }

    /// The root of the definition that an instance stands for, or a copy's own copy of it. It has
    /// the same path.
    #[doc(hidden)]
    pub fn body_of(&self, outer: &Occurrence) -> Option<Occurrence> {
        if let Some(definition) = self.node(outer.node).ok()?.definition() {
            let via = outer.via.iter().copied().chain([outer.node]).collect();
            return Some(Occurrence { via, node: definition.root() });
        }
        let first = self.children(outer.node).ok()?.next()?;
        self.is_body(first).ok()?.then(|| Occurrence { via: outer.via.clone(), node: first })
    }
}
