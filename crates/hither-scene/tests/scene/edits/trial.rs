//! Making each edit to a scene and to its model. The model says beforehand whether it is refused.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::mem::discriminant;

use glam::{DVec3, Vec3};
use hither_geom::InvalidValue;
use hither_scene::{
    Animation, Channel, DefId, Geometry, KeepTransform, Keyframes, MeshId, MeshPart, Node, NodeId,
    Scene, SceneError,
};

use super::model::{Entry, Model};
use super::{Content, Edit, Pick, compare};
use crate::fixtures::{paths, triangle};

/// Past this many occurrences only removals and reads go on, since the model is slow.
const CROWDED: usize = 200;

pub(super) struct Trial {
    scene: Scene,
    model: Model,
    /// Every handle ever given out, stale or not.
    handles: BTreeSet<NodeId>,
    definitions: Vec<DefId>,
    /// Scenes that were cloned and then left alone.
    originals: Vec<(Scene, Model)>,
}

/// Checks that `result` is the kind of error that is `due`, or a success if none is.
#[track_caller]
fn outcome<T: Debug>(result: Result<T, SceneError>, due: Result<(), SceneError>) -> Option<T> {
    let kinds = (result.as_ref().err().map(discriminant), due.as_ref().err().map(discriminant));
    assert_eq!(kinds.0, kinds.1, "found {result:?}, expected {due:?}");
    result.ok()
}

fn refused_if(condition: bool, error: impl Into<SceneError>) -> Result<(), SceneError> {
    if condition { Err(error.into()) } else { Ok(()) }
}

fn cycle() -> SceneError {
    SceneError::Cycle(Vec::new())
}

fn invalid() -> InvalidValue {
    InvalidValue::new("", "")
}

fn among<T>(pick: Pick, choices: impl IntoIterator<Item = T>) -> Option<T> {
    let mut choices: Vec<_> = choices.into_iter().collect();
    pick.checked_rem(choices.len()).map(|index| choices.swap_remove(index))
}

impl Trial {
    pub(super) fn new() -> Self {
        let (mut scene, mut model) = (Scene::new(), Model::default());
        model.add(scene.root(), Entry { is_body: true, ..Entry::default() });
        for size in [0.5, 1.0, 4.0] {
            let corners = Vec3::AXES.map(|axis| axis * size);
            model
                .triangles
                .insert(scene.add_mesh(triangle(corners)).unwrap(), corners.map(Into::into));
        }
        let (handles, definitions, originals) = Default::default();
        Self { scene, model, handles, definitions, originals }
    }

    pub(super) fn finish(self) {
        compare::everything(&self.scene, &self.model);
        for (scene, model) in &self.originals {
            compare::everything(scene, model);
        }
        for &id in &self.handles {
            assert_eq!(self.scene.world_transform(id).map(drop), self.exists(id));
            assert_eq!(self.scene.bounds(id).map(drop), self.exists(id));
        }
    }

    pub(super) fn apply(&mut self, edit: Edit) {
        self.handles.extend(self.model.entries.keys());
        let roots = self.model.entries.iter().filter(|(_, entry)| entry.parent.is_none());
        let crowded = roots.map(|(&id, _)| self.model.ways(id).len()).sum::<usize>() > CROWDED;
        match edit {
            Edit::ReadEverything => compare::everything(&self.scene, &self.model),
            Edit::ReadTransforms => compare::transforms(&self.scene, &self.model),
            Edit::Remove(at) => self.remove(self.handle(at)),
            _ if crowded => {}
            Edit::Insert(at, node, content) => {
                let (parent, node) = (self.handle(at), self.filled(node, content));
                let result = self.scene.insert(parent, node.clone());
                self.inserted(result, Entry { node, parent: Some(parent), ..Entry::default() });
            }
            Edit::InsertBody(at, node, content) => {
                let (parent, node) = (self.handle(at), self.filled(node, content));
                let result = self.scene.insert_body(parent, node.clone());
                let body = Entry { node, parent: Some(parent), is_body: true, ..Entry::default() };
                self.inserted(result, body);
            }
            Edit::SetTransform(at, transform) => {
                let id = self.handle(at);
                if outcome(self.scene.set_transform(id, transform), self.exists(id)).is_some() {
                    self.model.entry(id).node.transform = transform;
                }
            }
            Edit::Replace(at, node, content) => {
                self.replace(self.handle(at), self.filled(node, content));
            }
            Edit::ReplaceContent(at, content) => {
                let id = self.handle(at);
                let node = self.scene.node(id).map(|it| it.to_node()).unwrap_or_default();
                self.replace(id, self.filled(node, content));
            }
            Edit::Spoil(at) => {
                let (id, spoilt) = (self.handle(at), Node::group().translated(DVec3::NAN));
                let due = self.exists(id).and(Err(invalid().into()));
                outcome(self.scene.edit(id, |node| *node = spoilt), due);
            }
            Edit::Reparent(at, to, keep) => self.reparent(self.handle(at), self.handle(to), keep),
            Edit::Define(node, content) => self.define(self.filled(node, content)),
            Edit::RemoveDefinition(pick) => self.remove_definition(pick),
            Edit::Copy(from, to) => self.copy(self.handle(from), self.handle(to)),
            Edit::Expand(at) => self.expand(self.handle(at)),
            Edit::Unshare(pick) => self.unshare(pick),
            Edit::ShiftMesh(pick, by) => self.shift_mesh(self.mesh(pick), by.as_vec3()),
            Edit::Animate(tracks) => self.animate(&tracks),
            Edit::Pose(pick, time) => self.pose(pick, time),
            Edit::Rest => {
                self.scene.rest();
                self.model.entries.values_mut().for_each(|entry| entry.posed_translation = None);
            }
            Edit::SetJoint(at, value) => self.set_joint(self.handle(at), value),
            Edit::Clone => {
                let clone = self.scene.clone();
                self.originals
                    .push((std::mem::replace(&mut self.scene, clone), self.model.clone()));
            }
        }
    }

    fn handle(&self, pick: Pick) -> NodeId {
        let any = among(pick / 8, &self.handles).filter(|_| pick.is_multiple_of(8));
        *any.or(among(pick / 8, self.model.entries.keys())).unwrap()
    }

    fn mesh(&self, pick: Pick) -> MeshId {
        *among(pick, self.model.triangles.keys()).unwrap()
    }

    fn filled(&self, mut node: Node, content: Content) -> Node {
        let part = |(pick, attributes)| MeshPart::new(self.mesh(pick), attributes);
        node.geometry = match content {
            Content::Nothing => None,
            Content::Mesh(pick) => Some(Geometry::Mesh(self.mesh(pick))),
            Content::Parts(parts) => Some(Geometry::Parts(parts.into_iter().map(part).collect())),
            Content::Instance(pick) => {
                among(pick, &self.definitions).map(|&id| Geometry::Instance(id))
            }
        };
        node
    }

    fn exists(&self, id: NodeId) -> Result<(), SceneError> {
        refused_if(!self.model.entries.contains_key(&id), SceneError::StaleNode)
    }

    fn is_movable(&self, id: NodeId) -> Result<(), SceneError> {
        self.exists(id)?;
        refused_if(self.model.entries[&id].parent.is_none(), SceneError::Root)
    }

    /// Whether `node` may stand in the tree that `place` is in.
    fn admits(&self, place: NodeId, node: &Node) -> Result<(), SceneError> {
        self.exists(place)?;
        let Some(body) = node.definition().map(DefId::root) else { return Ok(()) };
        self.exists(body)?;
        let is_own = self.model.lineage(place).last() == Some(body);
        refused_if(is_own || self.model.would_cycle(body, place), cycle())
    }

    fn inserted(&mut self, result: Result<NodeId, SceneError>, entry: Entry) {
        if let Some(id) = outcome(result, self.admits(entry.parent.unwrap(), &entry.node)) {
            assert!(!self.handles.contains(&id), "an old handle has come back to life");
            self.model.add(id, entry);
        }
    }

    fn remove(&mut self, id: NodeId) {
        if outcome(self.scene.remove(id), self.is_movable(id)).is_some() {
            self.model.remove(id);
        }
    }

    fn replace(&mut self, id: NodeId, node: Node) {
        let due = self.admits(id, &node);
        if outcome(self.scene.edit(id, |old| *old = node.clone()), due).is_some() {
            self.model.entry(id).node = node;
        }
    }

    fn reparent(&mut self, id: NodeId, parent: NodeId, keep: KeepTransform) {
        let due = self.exists(parent).and(self.is_movable(id)).and_then(|()| {
            refused_if(self.model.lineage(parent).any(|up| up == id), SceneError::OwnAncestor)?;
            refused_if(self.model.would_cycle(id, parent), cycle())
        });
        if outcome(self.scene.reparent(id, parent, keep), due).is_none() {
            return;
        }
        let before = self.model.tree_from_local(id);
        let entry = Entry { parent: Some(parent), is_body: false, ..self.model.take(id) };
        self.model.add(id, entry);
        if keep == KeepTransform::World {
            self.model.entry(id).node.transform = self.scene.node(id).unwrap().transform();
            self.model.entry(id).posed_translation = None;
            compare::assert_same_map(self.model.tree_from_local(id), before);
        }
    }

    fn define(&mut self, node: Node) {
        let due = node.definition().map_or(Ok(()), |used| self.exists(used.root()));
        let result = self.scene.define(self.definitions.len().to_string(), node.clone());
        if let Some(id) = outcome(result, due) {
            self.definitions.push(id);
            self.model.add(id.root(), Entry { node, is_body: true, ..Entry::default() });
        }
    }

    fn remove_definition(&mut self, pick: Pick) {
        let Some(&id) = among(pick, &self.definitions) else { return };
        let used = self.model.entries.values().any(|entry| entry.node.definition() == Some(id));
        let due = self.exists(id.root()).and(refused_if(used, SceneError::InUse(0)));
        if outcome(self.scene.remove_definition(id), due).is_some() {
            self.model.remove(id.root());
        }
    }

    fn copy(&mut self, source: NodeId, parent: NodeId) {
        let due = self.exists(source).and(self.exists(parent));
        let due = due.and_then(|()| refused_if(self.model.would_cycle(source, parent), cycle()));
        if let Some(copy) = outcome(self.scene.copy(source, parent), due) {
            self.adopt(&self.model.clone(), source, copy, parent);
            self.model.entry(copy).is_body = false;
        }
    }

    /// Records the scene's subtree at `copy` as a copy of the one at `source` in `from`. Only the
    /// new handles are taken from the scene.
    fn adopt(&mut self, from: &Model, source: NodeId, copy: NodeId, parent: NodeId) {
        let entry = &from.entries[&source];
        self.model.add(copy, Entry { parent: Some(parent), children: Vec::new(), ..entry.clone() });
        // Those that an expansion has added since come first.
        let mut copies: Vec<_> = self.scene.children(copy).unwrap().collect();
        copies.drain(..copies.len() - entry.children.len());
        for (&child, child_copy) in entry.children.iter().zip(copies) {
            self.adopt(from, child, child_copy, copy);
        }
    }

    fn expand(&mut self, id: NodeId) {
        if outcome(self.scene.expand(id), self.exists(id)).is_some() {
            self.expand_in_model(id);
        }
    }

    fn expand_in_model(&mut self, id: NodeId) {
        let Some(definition) = self.model.node(id).definition() else { return };
        let body = self.scene.children(id).unwrap().next().unwrap();
        self.adopt(&self.model.clone(), definition.root(), body, id);
        self.model.entry(id).children.rotate_right(1);
        self.model.entry(id).node.geometry = None;
    }

    /// Occurrences keep their order, so an index names the same one before and after.
    fn unshare(&mut self, pick: Pick) {
        let root = self.scene.root();
        let index = pick % self.model.ways(root).len();
        let at = |model: &Model| model.occurrence(&model.ways(root)[index]);
        let before = paths(&self.scene.clone());
        let own = self.scene.unshare(at(&self.model)).unwrap();
        while let Some(&outermost) = at(&self.model).via.first() {
            self.expand_in_model(outermost);
        }
        assert_eq!(at(&self.model), own.into());
        assert_eq!(paths(&self.scene.clone()), before);
    }

    fn shift_mesh(&mut self, id: MeshId, by: Vec3) {
        self.scene.edit_mesh(id, |mesh| mesh.move_vertices(|_, p| p + by).unwrap()).unwrap();
        for corner in self.model.triangles.get_mut(&id).unwrap() {
            *corner = (corner.as_vec3() + by).into();
        }
    }

    fn animate(&mut self, tracks: &[(Pick, DVec3)]) {
        let tracks: Vec<_> = tracks.iter().map(|&(at, to)| (self.handle(at), to)).collect();
        let animation = tracks.iter().fold(Animation::default(), |animation, &(id, to)| {
            let keys = Keyframes::linear([(0.0, DVec3::ZERO), (1.0, to)]).unwrap();
            animation.with_track(id, Channel::Translation(keys))
        });
        let due = tracks.iter().try_for_each(|&(id, _)| self.exists(id));
        if let Some(index) = outcome(self.scene.add_animation(animation), due) {
            for (id, velocity) in tracks {
                self.model.entry(id).velocities.insert(index, velocity);
            }
        }
    }

    fn pose(&mut self, pick: Pick, time: f64) {
        let Some(index) = among(pick, 0..self.scene.animations().len()) else { return };
        self.scene.pose(index, time).unwrap();
        for entry in self.model.entries.values_mut() {
            entry.posed_translation = entry.velocities.get(&index).map(|velocity| velocity * time);
        }
    }

    fn set_joint(&mut self, id: NodeId, value: f64) {
        let due = self.exists(id);
        let due = due.and_then(|()| refused_if(self.model.node(id).joint.is_none(), invalid()));
        if outcome(self.scene.set_joint(id, value), due).is_some() {
            self.model.entry(id).node.joint.as_mut().unwrap().value = value.into();
        }
    }
}
