//! From a scene to a snapshot. The result depends on no address and no cache.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use super::{
    CompactNode, MaterialIndices, NextIds, SavedAnimation, SavedDefinition, SavedMap,
    SavedMaterial, SavedMeshId, SavedNode, SavedPose, SavedStyle, SavedTextureId, SavedTrack,
    Snapshot, VERSION, viewport_attributes,
};
use crate::graph::Graph;
use crate::look::MapSlot;
use crate::{Attributes, Channel, DefId, Material, NodeId, Scene, Texture, TextureMap, Track};

impl Snapshot {
    pub(super) fn of(scene: &Scene) -> Self {
        // Every field is named, so that a new one cannot be forgotten.
        let Scene {
            settings,
            graph,
            root,
            animations,
            authored,
            explosions: _,
            // These are derived from the above, or are not saved.
            caches: _,
            stored_primitives: _,
            tracks_of: _,
            idle_tracks: _,
            posed: _,
            clip_samples: _,
            data: _,
            subscribers: _,
        } = scene;
        let (mut shared, mut meshes, mut settings) =
            (Shared::default(), Table::default(), settings.clone());
        let viewport_materials =
            trimmed(viewport_attributes(&mut settings).map(|set| shared.take(set)).collect());
        let texture_ids = graph.textures.by_id.iter();
        let texture_ids = texture_ids
            .map(|(id, it)| SavedTextureId { id, texture: shared.texture(it) })
            .collect();
        let mesh_ids = graph.meshes.iter().map(|(id, stored)| SavedMeshId {
            id,
            mesh: meshes.index(stored.mesh.identity(), || Arc::clone(&stored.mesh)),
            source: stored.source.clone(),
        });
        let mesh_ids = mesh_ids.collect();
        let styles = shared.styles(graph);
        let definitions = innermost_first(graph).into_iter().map(|(name, id)| SavedDefinition {
            name: name.to_owned(),
            nodes: shared.tree(graph, id.root()),
        });
        let definitions = definitions.collect();
        let nodes = shared.tree(graph, *root);
        let animations = animations.iter().zip(authored).map(|(animation, authored)| {
            let mut tracks: Vec<_> = animation.tracks.iter().map(|it| shared.track(it)).collect();
            let copied_tracks = tracks.split_off(authored.tracks);
            SavedAnimation { name: animation.name.clone(), tracks, copied_tracks }
        });
        let animations = animations.collect();
        Self {
            version: VERSION,
            settings,
            viewport_materials,
            textures: shared.textures.entries,
            materials: shared.materials.entries,
            meshes: meshes.entries,
            channels: shared.channels.entries,
            texture_ids,
            mesh_ids,
            styles,
            definitions,
            nodes,
            animations,
            explosions: scene.explosions().collect(),
            next_ids: NextIds {
                nodes: graph.trees.handles.next_handles(),
                meshes: graph.meshes.next_handles(),
                styles: graph.styles.by_id.next_handles(),
                textures: graph.textures.by_id.next_handles(),
            },
        }
    }
}

/// Entries in order of first use, one for each key.
struct Table<K, T> {
    entries: Vec<T>,
    indices: HashMap<K, usize>,
}

impl<K, T> Default for Table<K, T> {
    fn default() -> Self {
        Self { entries: Vec::new(), indices: HashMap::new() }
    }
}

impl<K: Eq + Hash, T> Table<K, T> {
    fn index(&mut self, key: K, entry: impl FnOnce() -> T) -> usize {
        *self.indices.entry(key).or_insert_with(|| {
            self.entries.push(entry());
            self.entries.len() - 1
        })
    }
}

/// What is known by its address. The scene keeps each alive, so no address is used twice.
#[derive(Default)]
struct Shared {
    textures: Table<usize, Arc<Texture>>,
    materials: Table<usize, SavedMaterial>,
    channels: Table<usize, Channel>,
}

impl Shared {
    fn texture(&mut self, texture: &Arc<Texture>) -> usize {
        self.textures.index(Arc::as_ptr(texture).addr(), || Arc::clone(texture))
    }

    /// Moves the material out of `set` into the table.
    fn take(&mut self, set: &mut Attributes) -> Option<usize> {
        let shared = set.material.take()?;
        let mut material = Material::clone(&shared);
        let maps = MapSlot::ALL.into_iter().filter_map(|slot| {
            let TextureMap { texture, sampler, uv_set, transform } = material.maps[slot].take()?;
            let (slot, texture) = (slot.name().to_owned(), self.texture(&texture));
            Some(SavedMap { slot, texture, sampler, uv_set, transform })
        });
        let maps = maps.collect();
        Some(self.materials.index(Arc::as_ptr(&shared).addr(), || SavedMaterial { material, maps }))
    }

    /// Each after the style that it extends.
    fn styles(&mut self, graph: &Graph) -> Vec<SavedStyle> {
        let styles = &graph.styles.by_id;
        let bases = styles.iter().filter(|(_, style)| style.own.style.is_none());
        let (mut pending, mut saved): (Vec<_>, _) = (bases.map(|(id, _)| id).collect(), Vec::new());
        while let Some(id) = pending.pop() {
            pending.extend(&styles[id].derived);
            let mut attributes = styles[id].own.clone();
            let material = self.take(&mut attributes);
            saved.push(SavedStyle { id, name: styles[id].name.clone(), attributes, material });
        }
        saved
    }

    fn tree(&mut self, graph: &Graph, root: NodeId) -> Vec<SavedNode> {
        let trees = &graph.trees;
        let save = |id| {
            let (mut node, mut materials) = (trees.node(id).to_node(), Vec::new());
            node.edit_attribute_sets(|set| materials.push(self.take(set)));
            SavedNode {
                id,
                parent: trees.links[id].parent,
                is_body: trees.links[id].is_body,
                node: CompactNode::from(node),
                materials: trimmed(materials),
                pose: trees[id].pose.as_deref().map(SavedPose::of),
            }
        };
        trees.subtree(root).map(save).collect()
    }

    fn track(&mut self, Track { node, channel, clocks }: &Track) -> SavedTrack {
        let (table, address) = (&mut self.channels, channel.keys_address());
        // Channels of different kinds may share their keys.
        if table.indices.get(&address).is_some_and(|&known| table.entries[known] != *channel) {
            table.indices.remove(&address);
        }
        let channel = table.index(address, || channel.clone());
        SavedTrack { node: *node, channel, clocks: clocks.clone() }
    }
}

fn trimmed(mut indices: MaterialIndices) -> MaterialIndices {
    while indices.pop_if(|last| last.is_none()).is_some() {}
    indices
}

/// The definitions by how deeply they nest others, and then by name. Their ranks are in a valid order
/// too, but depend on the order of past edits.
fn innermost_first(graph: &Graph) -> Vec<(&str, DefId)> {
    let by_name = graph.definitions.by_name().iter();
    let mut all: Vec<_> = by_name.map(|(name, &id)| (name.as_str(), id)).collect();
    all.sort_by_key(|(_, id)| graph.definitions.rank(id.root()));
    let mut heights = HashMap::<DefId, usize>::new();
    for &(_, id) in &all {
        let nodes = graph.trees.subtree(id.root());
        let used = nodes.filter_map(|node| heights.get(&graph.trees[node].node.definition()?));
        heights.insert(id, used.max().map_or(0, |height| height + 1));
    }
    all.sort_by_key(|&(name, id)| (heights[&id], name));
    all
}
