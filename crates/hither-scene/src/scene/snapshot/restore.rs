//! From a snapshot, which may be damaged or hostile, to a scene.
//!
//! It accepts whatever edits can leave behind, though `insert` or `add_animation` would refuse it: a
//! track whose node has lost its joint, or a skin with too few bones for an edited mesh. Everything
//! that reads a scene already allows for those.

use std::collections::HashMap;
use std::iter::successors;
use std::sync::Arc;

use hither_geom::InvalidValue;

use super::{
    CompactNode, SavedAnimation, SavedDefinition, SavedMap, SavedMaterial, SavedMeshId, SavedNode,
    SavedStyle, SavedTextureId, SavedTrack, Snapshot, viewport_attributes,
};
use crate::cache::Caches;
use crate::graph::Graph;
use crate::ids::Id;
use crate::look::MapSlot;
use crate::registry::{NextHandles, Registry};
use crate::scene::animations::Authored;
use crate::{
    Animation, Attributes, Channel, DefId, Limits, Material, NodeId, Scene, SceneError, Texture,
    TextureMap, Track,
};

/// Why a snapshot was refused.
#[derive(Debug, thiserror::Error)]
pub(super) enum Damage {
    #[error(transparent)]
    Scene(#[from] SceneError),
    #[error("in `{0}`, at {1}: {2}")]
    At(&'static str, String, SceneError),
}

impl From<InvalidValue> for Damage {
    fn from(cause: InvalidValue) -> Self {
        Self::Scene(cause.into())
    }
}

impl Snapshot {
    pub(super) fn restore(mut self, limits: Limits) -> Result<Scene, Damage> {
        self.validate()?;
        let materials = self.materials.iter().map(|saved| material(saved, &self.textures));
        let materials = materials.collect::<Result<Vec<_>, _>>()?;
        let mut scene =
            Scene { graph: self.empty_graph()?, caches: Caches::default(), ..Scene::new() };
        scene.settings.limits = limits;
        let mut restorer = Restorer { scene, materials, morph_weights: 0 };

        for SavedTextureId { id, texture } in self.texture_ids {
            let given = restorer.scene.add_texture(entry(&self.textures, texture, "texture")?)?;
            InvalidValue::require(
                given == id,
                "texture_ids",
                "must name each texture at most once",
            )?;
        }
        for SavedMeshId { mesh, source, .. } in self.mesh_ids {
            let id = restorer.scene.add_mesh(entry(&self.meshes, mesh, "mesh")?)?;
            restorer.scene.graph.meshes[id].source = source;
        }
        for SavedStyle { name, mut attributes, material, .. } in self.styles {
            restorer.put_back(&mut attributes, material)?;
            let added = restorer.scene.add_style(name.as_str(), attributes);
            added.map_err(|cause| Damage::At("styles", format!("`{name}`"), cause))?;
        }
        for SavedDefinition { name, nodes } in self.definitions {
            if restorer.scene.graph.definitions.by_name().contains_key(&name) {
                return Err(SceneError::DuplicateDefinition(name).into());
            }
            restorer.tree(nodes, Some(name))?;
        }
        restorer.scene.root = restorer.tree(self.nodes, None)?;
        let mut indices = self.viewport_materials.into_iter();
        for set in viewport_attributes(&mut self.settings) {
            restorer.put_back(set, indices.next().flatten())?;
        }

        let mut scene = restorer.scene;
        for animation in self.animations {
            scene.restore_animation(animation, &self.channels)?;
        }
        scene.tracks_of.retain(|&node, _| scene.graph.trees.contains(node));
        check_couplings(&scene.graph)?;
        scene.check_occurrences(scene.root)?;
        (scene.settings, scene.explosions) = (self.settings, self.explosions);
        Ok(scene)
    }

    /// A graph that will give each thing its saved handle, if they are added in the saved order.
    fn empty_graph(&self) -> Result<Graph, InvalidValue> {
        let (mut graph, next) = (Graph::default(), &self.next_ids);
        graph.trees.handles = registry("nodes", self.all_nodes().map(|it| it.id), &next.nodes)?;
        graph.meshes = registry("mesh_ids", self.mesh_ids.iter().map(|it| it.id), &next.meshes)?;
        graph.styles.by_id = registry("styles", self.styles.iter().map(|it| it.id), &next.styles)?;
        graph.textures.by_id =
            registry("texture_ids", self.texture_ids.iter().map(|it| it.id), &next.textures)?;
        Ok(graph)
    }
}

fn registry<I: Id, T: Clone>(
    field: &'static str,
    live: impl Iterator<Item = I>,
    next: &NextHandles,
) -> Result<Registry<I, T>, InvalidValue> {
    let problem = "has a handle that is repeated, or does not fit with the others";
    Registry::replaying(live, next).ok_or_else(|| InvalidValue::new(field, problem))
}

/// The entry of a table that `field` names.
fn entry<T: Clone>(table: &[T], index: usize, field: &'static str) -> Result<T, InvalidValue> {
    table.get(index).cloned().ok_or_else(|| {
        let count = table.len();
        InvalidValue::new(field, format_args!("is number {index}, but there are only {count}"))
    })
}

fn material(
    saved: &SavedMaterial,
    textures: &[Arc<Texture>],
) -> Result<Arc<Material>, InvalidValue> {
    let mut material = saved.material.clone();
    for &SavedMap { ref slot, texture, sampler, uv_set, transform } in &saved.maps {
        let known = MapSlot::ALL.into_iter().find(|known| known.name() == slot);
        let unknown = || InvalidValue::new("slot", format_args!("is `{slot}`, which is no map"));
        let texture = entry(textures, texture, "texture")?;
        material.maps[known.ok_or_else(unknown)?] =
            Some(TextureMap { texture, sampler, uv_set, transform });
    }
    material.validate().map(|()| Arc::new(material))
}

/// A scene that is partly restored. Its `root` is not yet one of its nodes.
struct Restorer {
    scene: Scene,
    materials: Vec<Arc<Material>>,
    /// Over the nodes so far. Each node has room for a weight for each morph target of its meshes.
    morph_weights: u64,
}

impl Restorer {
    fn put_back(&self, set: &mut Attributes, material: Option<usize>) -> Result<(), InvalidValue> {
        if let Some(index) = material {
            set.material = Some(entry(&self.materials, index, "material")?);
        }
        Ok(())
    }

    /// Restores the scene's tree, or that of the definition with the given name. Returns its root.
    fn tree(&mut self, nodes: Vec<SavedNode>, name: Option<String>) -> Result<NodeId, Damage> {
        let root = nodes.first().filter(|first| first.parent.is_none()).map(|first| first.id);
        let root = root.ok_or_else(|| InvalidValue::new("nodes", "must start with a root"))?;
        if let Some(name) = name {
            self.scene.graph.definitions.insert(DefId(root), name);
        }
        for saved in nodes {
            let id = saved.id;
            self.node(saved, root)
                .map_err(|cause| Damage::At("nodes", format!("{id:?}"), cause))?;
        }
        Ok(root)
    }

    fn node(&mut self, saved: SavedNode, root: NodeId) -> Result<(), SceneError> {
        let SavedNode { id, parent, is_body, node, materials, pose } = saved;
        let CompactNode { stored, transform } =
            if materials.is_empty() { node } else { self.with_materials(&node, &materials)? };
        let Scene { graph, caches, posed, settings, .. } = &mut self.scene;
        let is_in_tree = |parent| graph.trees.links_of(parent).is_ok_and(|it| it.tree == root);
        let problem = "must be an earlier node of the same tree";
        InvalidValue::require(parent.map_or(id == root, is_in_tree), "parent", problem)?;
        let is_defined = stored.definition().is_none_or(|it| graph.definitions.get(it).is_some());
        InvalidValue::require(is_defined, "geometry", "must name an earlier definition")?;
        graph.check_handles(&stored)?;

        let posed_weights = pose.as_ref().and_then(|pose| pose.last_morph_target());
        self.morph_weights += graph.morph_count(&stored).max(posed_weights.unwrap_or(0)) as u64;
        let allowed = settings.limits.occurrences;
        let problem = format_args!("have over {allowed} morph weights, the limit on occurrences");
        InvalidValue::require(self.morph_weights <= allowed, "nodes", problem)?;

        graph.trees.add_root(stored, transform);
        parent.into_iter().for_each(|parent| graph.trees.link(id, parent, None));
        graph.trees.links[id].is_body = is_body || id == root;
        graph.trees[id].pose = pose.as_ref().map(|pose| Box::new(pose.restore()));
        posed.extend(pose.map(|_| id));
        graph.admit_subtree(id, root)?;
        graph.register(id);
        caches.attached(id, parent);
        Ok(())
    }

    fn with_materials(
        &self,
        node: &CompactNode,
        indices: &[Option<usize>],
    ) -> Result<CompactNode, InvalidValue> {
        let (mut node, mut indices, mut result) = (node.to_node(), indices.iter(), Ok(()));
        node.edit_attribute_sets(|set| {
            result = result.clone().and(self.put_back(set, indices.next().copied().flatten()));
        });
        let problem = "has more entries than the node has sets of attributes";
        InvalidValue::require(indices.next().is_none(), "materials", problem)?;
        result.map(|()| node.into())
    }
}

impl Scene {
    fn restore_animation(
        &mut self,
        SavedAnimation { name, tracks, copied_tracks }: SavedAnimation,
        channels: &[Channel],
    ) -> Result<(), InvalidValue> {
        let restore = |saved: Vec<SavedTrack>| -> Result<Vec<Track>, InvalidValue> {
            let track = |SavedTrack { node, channel, clocks }| {
                Ok(Track { node, channel: entry(channels, channel, "channel")?, clocks })
            };
            saved.into_iter().map(track).collect()
        };
        let (mut animation, copied) =
            (Animation { name, tracks: restore(tracks)? }, restore(copied_tracks)?);
        self.authored.push(Authored::of(&animation));
        self.idle_tracks += copied.iter().filter(|track| !self.contains(track.node)).count();
        animation.tracks.extend(copied);
        self.list_tracks(self.animations.len(), &animation);
        self.animations.push(animation);
        Ok(())
    }
}

/// Refuses a ring of joints that follow each other. It visits each joint once.
fn check_couplings(graph: &Graph) -> Result<(), InvalidValue> {
    let mut reached_from = HashMap::new();
    for &start in &graph.constrained {
        for id in successors(Some(start), |&id| graph.trees.get(id).ok()?.node.leader()) {
            if let Some(&earlier) = reached_from.get(&id) {
                InvalidValue::require(earlier != start, "follows", "leads back to the same joint")?;
                break;
            }
            reached_from.insert(id, start);
        }
    }
    Ok(())
}
