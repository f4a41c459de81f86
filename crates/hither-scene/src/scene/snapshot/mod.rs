//! The form in which a scene is serialised.
//!
//! It must open in every later release, so it is made of public value types and the records below,
//! and holds nothing that can be derived. A field that is added goes last and has a default. Any
//! other change needs a new [`VERSION`], and the old one must still be read.
//!
//! Everything comes after what it depends on: a node after its parent, a style after its base, and a
//! definition before its instances. So a snapshot cannot express a cycle of those, and is restored
//! in one pass.

mod pose;
mod restore;
mod save;

use std::sync::Arc;

use glam::Affine2;
use hither_geom::serde_support::refusal;
use hither_geom::{InvalidValue, Transform};
use hither_mesh::{Mesh, UvSet};
use pose::SavedPose;
use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::node::StoredNode;
use crate::registry::NextHandles;
use crate::{
    Attributes, Channel, Clock, Exploded, Limits, Material, MeshId, MeshSource, Node, NodeId,
    Sampler, Scene, Settings, StyleId, Texture, TextureId,
};

const VERSION: u32 = 1;

/// A track may outlast the morph target that it sets, so this many are allowed whatever the meshes
/// have.
const SPARE_MORPH_TARGETS: usize = 256;

/// Writes a snapshot of everything but [user data](Scene::set_data) and [watchers](Scene::watch).
///
/// Fails if the snapshot could not be read back: if [`Scene::settings`] are not valid, or an
/// animation has overflowed to a pose that is not finite.
impl Serialize for Scene {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let snapshot = Snapshot::of(self);
        let checked = self.settings.validate().and_then(|()| snapshot.validate());
        checked.map_err(|cause| S::Error::custom(format_args!("invalid Scene: {cause}")))?;
        snapshot.serialize(to)
    }
}

/// As [`Scene::deserialize_within`], with the default limits.
impl<'de> Deserialize<'de> for Scene {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::deserialize_within(from, Limits::default())
    }
}

impl Scene {
    /// Reads a serialised scene. The handles of the scene that was saved name the same things in it.
    ///
    /// It refuses a damaged snapshot, and a scene that is over `limits`. The limits that were saved
    /// play no part in that, but do come back in [`Scene::settings`].
    pub fn deserialize_within<'de, D: Deserializer<'de>>(
        from: D,
        limits: Limits,
    ) -> Result<Self, D::Error> {
        Snapshot::deserialize(from)?.restore(limits).map_err(|cause| refusal("Scene", &cause))
    }
}

#[apply(serde_form!)]
#[serde(rename = "Scene")]
struct Snapshot {
    /// First, so that a later release's snapshot is refused for this and not for an unknown field.
    #[serde(deserialize_with = "known_version")]
    version: u32,
    settings: Settings,
    /// For the `attributes` and then the `overrides` of each viewport in turn.
    viewport_materials: MaterialIndices,
    /// What is shared is stored once, in this table and the next three, and named by its index.
    textures: Vec<Arc<Texture>>,
    materials: Vec<SavedMaterial>,
    meshes: Vec<Arc<Mesh>>,
    channels: Vec<Channel>,
    texture_ids: Vec<SavedTextureId>,
    mesh_ids: Vec<SavedMeshId>,
    styles: Vec<SavedStyle>,
    definitions: Vec<SavedDefinition>,
    /// The scene's own tree: its root first, and siblings in their order.
    nodes: Vec<SavedNode>,
    animations: Vec<SavedAnimation>,
    explosions: Vec<Exploded>,
    next_ids: NextIds,
}

impl Snapshot {
    /// Checks what neither the value types nor the graph do.
    fn validate(&self) -> Result<(), InvalidValue> {
        // A pose has room for every weight up to the last that is set.
        let morphs = self.meshes.iter().map(|mesh| mesh.morphs().len());
        let targets = morphs.fold(SPARE_MORPH_TARGETS, usize::max);
        let check_target = |target: usize| {
            let problem = format_args!("names morph target {target}, which no mesh has");
            InvalidValue::require(target < targets, "target", problem)
        };
        for channel in &self.channels {
            if let Channel::Weight { target, .. } = *channel {
                check_target(target)?;
            }
        }
        self.all_nodes().filter_map(|node| node.pose.as_ref()).try_for_each(|pose| {
            pose.last_morph_target().map_or(Ok(()), check_target)?;
            pose.validate()
        })
    }

    /// In the order in which they are restored.
    fn all_nodes(&self) -> impl Iterator<Item = &SavedNode> {
        self.definitions.iter().flat_map(|definition| &definition.nodes).chain(&self.nodes)
    }
}

fn known_version<'de, D: Deserializer<'de>>(from: D) -> Result<u32, D::Error> {
    match u32::deserialize(from)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "the scene has `version` {other}, but this release of Hither reads version {VERSION}"
        ))),
    }
}

/// The material that was taken out of each of several sets of attributes. Sets past the end have none.
type MaterialIndices = Vec<Option<usize>>;

#[apply(serde_form!)]
struct SavedMaterial {
    /// Without its maps.
    material: Material,
    maps: Vec<SavedMap>,
}

#[apply(serde_form!)]
struct SavedMap {
    /// A field of `MaterialMaps`.
    slot: String,
    texture: usize,
    sampler: Sampler,
    uv_set: UvSet,
    transform: Affine2,
}

#[apply(serde_form!)]
struct SavedTextureId {
    id: TextureId,
    texture: usize,
}

/// A shape's mesh is stored too, so that no later change to tessellation alters a saved scene.
#[apply(serde_form!)]
struct SavedMeshId {
    id: MeshId,
    mesh: usize,
    source: Option<Box<MeshSource>>,
}

#[apply(serde_form!)]
struct SavedStyle {
    id: StyleId,
    name: String,
    attributes: Attributes,
    material: Option<usize>,
}

#[apply(serde_form!)]
struct SavedDefinition {
    name: String,
    /// Its root first, and siblings in their order.
    nodes: Vec<SavedNode>,
}

#[apply(serde_form!)]
struct SavedNode {
    id: NodeId,
    parent: Option<NodeId>,
    /// Whether it is a root, or the copy of one that expanding an instance made.
    is_body: bool,
    /// At rest.
    node: CompactNode,
    /// For each of its parts, then its `attributes`, then its `overrides`.
    materials: MaterialIndices,
    pose: Option<SavedPose>,
}

/// Is written as a [`Node`], which would take several times the memory.
struct CompactNode {
    stored: StoredNode,
    transform: Transform,
}

impl CompactNode {
    fn to_node(&self) -> Node {
        self.stored.to_node(self.transform)
    }
}

impl From<Node> for CompactNode {
    fn from(node: Node) -> Self {
        Self { transform: node.transform, stored: node.into() }
    }
}

impl Serialize for CompactNode {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.to_node().serialize(to)
    }
}

impl<'de> Deserialize<'de> for CompactNode {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Node::deserialize(from).map(Self::from)
    }
}

#[apply(serde_form!)]
struct SavedAnimation {
    name: Option<String>,
    tracks: Vec<SavedTrack>,
    /// Those that copying nodes added, which go when their nodes do.
    copied_tracks: Vec<SavedTrack>,
}

#[apply(serde_form!)]
struct SavedTrack {
    node: NodeId,
    channel: usize,
    clocks: Vec<Clock>,
}

/// They keep stale handles stale, and make later edits give the handles that they would have given.
#[apply(serde_form!)]
struct NextIds {
    nodes: NextHandles,
    meshes: NextHandles,
    styles: NextHandles,
    textures: NextHandles,
}

/// The sets of attributes that [`Snapshot::viewport_materials`] is for.
fn viewport_attributes(settings: &mut Settings) -> impl Iterator<Item = &mut Attributes> {
    settings.viewports.iter_mut().flat_map(|it| [&mut it.attributes, &mut it.overrides])
}
