//! Planning before building: the order in which definitions can be made, and the size of the
//! result. A few lines can ask for more nodes than any memory holds.

use hither_formats::Diagnostic;
use hither_geom::internal::Cost;
use hither_scene::{Limit, Limits, Scene, SceneError};

use super::library::{Included, Includes};
use super::outline::{GEOMETRY, Outline, OutlineNode, Tree};
use crate::syntax::Value;

/// A stored node, with its caches, in tables that grow by doubling.
const NODE: Cost = Cost { what: "nodes", bytes: 750 };

pub(super) struct Plan {
    /// The definitions, each after those that it uses.
    pub order: Vec<usize>,
    /// Where a walk meets the first camera that the file itself holds.
    pub first_camera: Option<u64>,
}

/// The size of one tree.
#[derive(Clone, Copy, Default)]
struct NodeCounts {
    occurrences: u64,
    /// Nodes and parts that take memory: an instance has none of its own, and a copy has them all.
    stored: u64,
    first_camera: Option<u64>,
}

impl Plan {
    pub(super) fn new(
        outline: &Outline,
        includes: &Includes,
        scene: &Scene,
    ) -> Result<Self, Diagnostic> {
        let order = order(outline)?;
        let tallies = vec![NodeCounts::default(); order.len()];
        let (limits, stored) = (scene.settings.limits, scene.node_count() as u64);
        let mut counter = Counter { outline, includes, limits, tallies, stored, excess: None };
        for &index in &order {
            counter.tallies[index] = counter.tally(&outline.definitions[index])?;
        }
        let first_camera = counter.tally(&outline.scene)?.first_camera;
        counter.excess.map_or(Ok(()), Err)?;
        let room = NODE.admit("scene", counter.stored - stored);
        room.map_err(|lack| outline.head().refused(lack))?;
        Ok(Self { order, first_camera })
    }
}

/// The place in the outline of the definition that `name` names.
pub(super) fn definition(outline: &Outline, name: Value) -> Result<usize, Diagnostic> {
    let text: String = name.read()?;
    outline.index.get(&text).copied().ok_or_else(|| {
        let names = outline.definitions.iter().filter_map(|tree| tree.name.as_deref());
        name.refused(SceneError::unknown("definition", &text, names))
    })
}

/// A depth-first search, with a stack of its own since a chain may be as long as the file.
fn order(outline: &Outline) -> Result<Vec<usize>, Diagnostic> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        Open,
        Done,
    }
    let trees = &outline.definitions;
    let (mut marks, mut order) = (vec![Mark::New; trees.len()], Vec::new());
    for start in 0..trees.len() {
        let mut open = vec![(start, outline.sites(&trees[start]))];
        while let Some((index, sites)) = open.last_mut().filter(|_| marks[start] != Mark::Done) {
            marks[*index] = Mark::Open;
            let Some(site) = sites.next() else {
                marks[*index] = Mark::Done;
                order.push(*index);
                open.pop();
                continue;
            };
            let Some(name) = used_by(site)? else { continue };
            let used = site.read(|_| definition(outline, name))?;
            match marks[used] {
                Mark::New => open.push((used, outline.sites(&trees[used]))),
                Mark::Open => {
                    let chain = open.iter().map(|(index, _)| *index).skip_while(|&i| i != used);
                    let names = chain.chain([used]).filter_map(|index| trees[index].name.clone());
                    return Err(site.blame(name.refused(SceneError::Cycle(names.collect()))));
                }
                Mark::Done => {}
            }
        }
    }
    Ok(order)
}

fn used_by(site: OutlineNode<'_>) -> Result<Option<Value<'_>>, Diagnostic> {
    site.read(|fields| fields.one_of(&["instance", "copy"]))
}

struct Counter<'a> {
    outline: &'a Outline,
    includes: &'a Includes,
    limits: Limits,
    /// For each definition that has been counted.
    tallies: Vec<NodeCounts>,
    /// Over all the files and trees so far.
    stored: u64,
    /// The first copy too many. It waits, so that a file over both limits is told of the greater.
    excess: Option<Diagnostic>,
}

impl Counter<'_> {
    /// Goes through the nodes in the order of a walk, in which a body comes before any child.
    fn tally(&mut self, tree: &Tree) -> Result<NodeCounts, Diagnostic> {
        let mut tally = NodeCounts::default();
        for site in self.outline.sites(tree) {
            site.read(|fields| {
                let geometry = fields.one_of(GEOMETRY)?;
                let body = geometry.map_or(Ok(NodeCounts::default()), |value| self.body(value))?;
                let own_camera = fields.value("camera").map(|_| 0);
                let camera = own_camera.or(body.first_camera.map(|index| index.saturating_add(1)));
                let camera = camera.map(|index| index.saturating_add(tally.occurrences));
                tally.first_camera = tally.first_camera.or(camera);
                tally.occurrences =
                    tally.occurrences.saturating_add(body.occurrences).saturating_add(1);
                tally.stored = tally.stored.saturating_add(body.stored).saturating_add(1);

                // The limits leave out the root.
                let stored = self.stored.saturating_add(tally.stored) - 1;
                if let Some(copy) =
                    geometry.filter(|it| it.field == "copy" && self.excess.is_none())
                {
                    let excess = self.limits.check_copying(stored).err();
                    self.excess = excess.map(|exceeded| site.blame(copy.refused(exceeded)));
                }
                let allowed = self.limits.check(Limit::Occurrences, tally.occurrences - 1);
                allowed.map_err(|exceeded| match geometry {
                    Some(value) => value.refused(exceeded),
                    None => fields.refused(exceeded),
                })
            })?;
        }
        self.stored = self.stored.saturating_add(tally.stored);
        Ok(tally)
    }

    /// What a node's geometry adds below it.
    fn body(&self, geometry: Value) -> Result<NodeCounts, Diagnostic> {
        Ok(match geometry.field {
            "copy" => self.tallies[definition(self.outline, geometry)?],
            "instance" => {
                NodeCounts { stored: 0, ..self.tallies[definition(self.outline, geometry)?] }
            }
            "file" => {
                let Included { occurrences, .. } = self.includes.get(geometry)?;
                NodeCounts { occurrences, ..NodeCounts::default() }
            }
            "parts" => {
                NodeCounts { stored: geometry.items()?.len() as u64, ..NodeCounts::default() }
            }
            _ => NodeCounts::default(),
        })
    }
}
