//! Definitions, which instances share, and copies, which have nodes of their own.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::{DefId, Node, NodeId, Occurrence, Scene, SceneError};

/// For each node that was copied, its copy.
type Copies = HashMap<NodeId, NodeId>;

impl Scene {
    /// Stores `root` as the top of a new definition. Insert more under [`DefId::root`], and draw
    /// it with [`Node::instance`]. An edit to a definition shows in every instance. It refuses a name
    /// that is taken, and a node that [`Scene::insert`] would.
    ///
    /// ```
    /// # use hither_scene::{Node, Scene};
    /// # let mut scene = Scene::new();
    /// let wheel = scene.define("wheel", Node::group())?;
    /// let hub = scene.insert(wheel.root(), Node::group().named("hub"))?;
    /// for side in ["left", "right"] {
    ///     scene.insert(scene.root(), Node::instance(wheel).named(side))?;
    /// }
    /// assert_eq!(scene.find("right/hub")?.node, hub);
    /// # Ok::<(), hither_scene::SceneError>(())
    /// ```
    #[doc(alias("prefab", "instancing"))]
    pub fn define(&mut self, name: impl Into<String>, root: Node) -> Result<DefId, SceneError> {
        let name = name.into();
        if self.graph.definitions.by_name().contains_key(&name) {
            return Err(SceneError::DuplicateDefinition(name));
        }
        let id = DefId(self.graph.trees.add_body());
        self.graph.definitions.insert(id, name);
        self.caches.attached(id.0, None);
        self.subscribers.notify(|changes| changes.nodes.add(id.0));
        match self.edit(id.0, |node| *node = root) {
            Ok(()) => Ok(id),
            Err(refusal) => self.remove_definition(id).and(Err(refusal)),
        }
    }

    /// The definition with the given name.
    pub fn find_definition(&self, name: &str) -> Result<DefId, SceneError> {
        let found = self.graph.definitions.by_name().get(name).copied();
        let names = self.definitions().map(|(name, _)| name);
        found.ok_or_else(|| SceneError::unknown("definition", name, names))
    }

    /// Every definition and its name, in order of name.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, DefId)> {
        self.graph.definitions.by_name().iter().map(|(name, &id)| (name.as_str(), id))
    }

    /// Removes a definition that has no instances.
    pub fn remove_definition(&mut self, id: DefId) -> Result<(), SceneError> {
        let users = self.graph.definitions.get(id).ok_or(SceneError::StaleNode)?.users.len();
        if users > 0 {
            return Err(SceneError::InUse(users));
        }
        self.remove_subtree(id.0);
        self.graph.definitions.remove(id);
        Ok(())
    }

    /// Copies the subtree at `source` to be the last child of `parent`. The copy has its own nodes
    /// to pose and restyle, and shares meshes and definitions. It is animated as the original is;
    /// a [`Clip`](crate::Clip) that is confined to it gives it a time of its own.
    #[doc(alias = "duplicate")]
    pub fn copy(&mut self, source: NodeId, parent: NodeId) -> Result<NodeId, SceneError> {
        let copy = self.copy_subtree(source, parent, None)?[&source];
        self.graph.trees.links[copy].is_body = false;
        Ok(copy)
    }

    /// Gives an occurrence a node of its own, so that editing it changes no other occurrence. Each
    /// instance on the way to it is [expanded](Scene::expand).
    pub fn unshare(&mut self, occurrence: impl Into<Occurrence>) -> Result<NodeId, SceneError> {
        Ok(self.unshare_all(&[occurrence.into()])?[0])
    }

    /// [`Scene::unshare`] for many at once. Unsharing them one by one would expand instances that
    /// the remaining occurrences still name in their `via`.
    pub fn unshare_all(&mut self, occurrences: &[Occurrence]) -> Result<Vec<NodeId>, SceneError> {
        self.check_unsharing(occurrences)?;
        let mut expanded = HashMap::<NodeId, Copies>::new();
        let unshare = |Occurrence { via, node }: &Occurrence| {
            let mut way = via.iter().chain([node]).copied();
            let outermost = way.next().unwrap_or(*node);
            way.try_fold(outermost, |instance, inner| {
                let copies = match expanded.entry(instance) {
                    Entry::Occupied(done) => done.into_mut(),
                    Entry::Vacant(new) => new.insert(self.expand_instance(instance)?),
                };
                Ok(copies.get(&inner).copied().unwrap_or(inner))
            })
        };
        let own = occurrences.iter().map(unshare).collect();
        self.redirect(&expanded);
        own
    }

    /// Refuses, before anything is copied, an occurrence that does not exist and copies that
    /// would pass the limit.
    fn check_unsharing(&self, occurrences: &[Occurrence]) -> Result<(), SceneError> {
        let trees = &self.graph.trees;
        let mut stored = self.node_count() as u64;
        // A number for each copy to be made, by that of the copy round it and by its instance.
        let mut planned = HashMap::new();
        for Occurrence { via, node } in occurrences {
            trees.check(*node)?;
            let mut within = None;
            for (&instance, &inner) in via.iter().zip(via.iter().chain([node]).skip(1)) {
                let body = trees.links_of(inner)?.tree;
                if self.node(instance)?.definition() != Some(DefId(body)) {
                    return Err(SceneError::StaleNode);
                }
                let next = planned.len();
                within = Some(*planned.entry((within, instance)).or_insert(next));
                if within == Some(next) {
                    stored += trees.subtree(body).count() as u64;
                    self.settings.limits.check_copying(stored)?;
                }
            }
        }
        Ok(())
    }

    /// Makes the targets, labels and choices of camera that led through the `expanded` instances lead to
    /// their copies.
    fn redirect(&mut self, expanded: &HashMap<NodeId, Copies>) {
        let redirect = |occurrence: &mut Occurrence| {
            let mut way = std::mem::take(&mut occurrence.via).into_iter().chain([occurrence.node]);
            let outermost = way.next().unwrap_or(occurrence.node);
            occurrence.node = way.fold(outermost, |instance, inner| {
                let copy = expanded.get(&instance).and_then(|copies| copies.get(&inner));
                occurrence.via.extend(copy.is_none().then_some(instance));
                copy.copied().unwrap_or(inner)
            });
        };
        for &id in &self.graph.constrained {
            self.graph.trees[id].node.targets_mut().for_each(redirect);
        }
        let of_viewports = self.settings.viewports.iter_mut().flat_map(|it| it.occurrences_mut());
        of_viewports.chain(self.settings.camera.occurrence_mut()).for_each(redirect);
    }

    /// Whether a node is the root of the scene or of a definition, or a copy of such a root. A
    /// body takes no step in paths.
    #[doc(hidden)]
    pub fn is_body(&self, id: NodeId) -> Result<bool, SceneError> {
        Ok(self.graph.trees.links_of(id)?.is_body)
    }

    /// Adds `node` as the last child of `parent`, to be a [body](Scene::is_body) as if an instance
    /// had been expanded. It is how a saved scene gets its paths back.
    #[doc(hidden)]
    pub fn insert_body(&mut self, parent: NodeId, node: Node) -> Result<NodeId, SceneError> {
        let id = self.insert(parent, node)?;
        self.graph.trees.links[id].is_body = true;
        Ok(id)
    }

    /// Turns an instance into a copy of its definition. Paths and the picture stay as they were:
    /// the copy is posed and animated as the definition is, and aims and choices of camera that
    /// led into the instance lead to it. A node that is no instance is left alone.
    #[doc(alias = "unpack prefab")]
    pub fn expand(&mut self, instance: NodeId) -> Result<(), SceneError> {
        let copies = self.expand_instance(instance)?;
        self.redirect(&HashMap::from([(instance, copies)]));
        Ok(())
    }

    fn expand_instance(&mut self, instance: NodeId) -> Result<Copies, SceneError> {
        let slot = self.graph.trees.get(instance)?;
        let Some(definition) = slot.node.definition() else { return Ok(Copies::new()) };
        let first = self.graph.trees.links[instance].first_child;
        let copies = self.copy_subtree(definition.root(), instance, first)?;
        self.edit(instance, |node| node.geometry = None)?;
        Ok(copies)
    }

    fn copy_subtree(
        &mut self,
        source: NodeId,
        parent: NodeId,
        before: Option<NodeId>,
    ) -> Result<Copies, SceneError> {
        let originals: Vec<_> = self.subtree(source)?.collect();
        let stored = self.node_count() + originals.len();
        self.settings
            .limits
            .check_copying(stored.max(self.tracks_after_copying(&originals)) as u64)?;
        self.graph.admit_subtree(source, self.graph.trees.links_of(parent)?.tree)?;

        let mut copies = Copies::with_capacity(originals.len());
        for &original in &originals {
            let trees = &self.graph.trees;
            let (node, transform) = (trees[original].node.clone(), trees.transforms.get(original));
            let links = trees.links[original];
            let copy = match links.parent.filter(|_| original != source) {
                Some(above) => self.attach(node, transform, copies[&above], None),
                None => self.attach(node, transform, parent, before),
            };
            self.graph.trees.links[copy].is_body = links.is_body;
            copies.insert(original, copy);
        }
        // What depends on a node within the subtree depends, in the copy, on that node's copy.
        for original in originals {
            let copy = copies[&original];
            self.graph.trees[copy].node.relink(|id| copies.get(&id).copied().unwrap_or(id));
            self.animate_like(copy, original);
            self.data.copy(original, copy);
        }
        Ok(copies)
    }
}
