//! What must be known of the whole scene before any of it is written.

use std::collections::{HashMap, HashSet};

use hither_scene::{CameraChoice, Geometry, MeshId, NodeId, Occurrence, Scene, SceneError};

use super::links::Links;
use crate::terms::paths;

/// The scene's own nodes, or one definition's.
#[derive(Default)]
pub(super) struct Tree<'a> {
    /// The name of the definition.
    pub name: Option<&'a str>,
    /// Of all that is linked to, animated or looked through, from the top of the tree.
    pub paths: HashMap<Occurrence, String>,
}

#[derive(Default)]
pub(super) struct Survey<'a> {
    /// By their top nodes.
    pub trees: HashMap<NodeId, Tree<'a>>,
    /// For each animated node, the top of its tree.
    pub animated: HashMap<NodeId, NodeId>,
    /// How many times each mesh is named.
    pub uses: HashMap<MeshId, usize>,
}

impl<'a> Survey<'a> {
    pub(super) fn of(scene: &'a Scene) -> Result<Self, SceneError> {
        let tracks = scene.animations().iter().flat_map(|animation| &animation.tracks);
        let tracked: HashSet<_> = tracks.map(|track| track.node).collect();
        let definitions = scene.definitions().map(|(name, id)| (Some(name), id.root()));
        let mut survey = Self::default();
        for (name, top) in definitions.chain([(None, scene.root())]) {
            let mut wanted: HashSet<_> = name.map_or_else(|| named(scene), |_| HashSet::new());
            for id in scene.subtree(top)? {
                let node = scene.node(id)?;
                wanted.extend(Links::needs(scene, id)?);
                if tracked.contains(&id) {
                    wanted.insert(id.into());
                    survey.animated.insert(id, top);
                }
                let mut count = |mesh| *survey.uses.entry(mesh).or_default() += 1;
                match node.geometry() {
                    Some(Geometry::Mesh(mesh)) => count(*mesh),
                    Some(Geometry::Parts(parts)) => parts.iter().for_each(|part| count(part.mesh)),
                    _ => {}
                }
            }
            let paths = if wanted.is_empty() {
                HashMap::new()
            } else {
                paths::format_all(scene, top, &wanted)?
            };
            survey.trees.insert(top, Tree { name, paths });
        }
        Ok(survey)
    }
}

/// The nodes that the head of the file names.
fn named(scene: &Scene) -> HashSet<Occurrence> {
    let exploded = scene.explosions().map(|exploded| exploded.top.into());
    cameras(scene).into_iter().chain(marked(scene).cloned()).chain(exploded).collect()
}

/// The nodes that viewports focus on or label.
pub(super) fn marked(scene: &Scene) -> impl Iterator<Item = &Occurrence> {
    let anchors = scene.settings.viewports.iter().flat_map(|viewport| viewport.anchors());
    anchors.filter_map(|anchor| anchor.node.as_ref())
}

/// The nodes that the scene's settings look through.
pub(super) fn cameras(scene: &Scene) -> HashSet<Occurrence> {
    let of_viewports = scene.settings.viewports.iter().map(|viewport| &viewport.camera);
    let node = |choice: &CameraChoice| match choice {
        CameraChoice::Node(occurrence) => Some(occurrence.clone()),
        _ => None,
    };
    of_viewports.chain([&scene.settings.camera]).filter_map(node).collect()
}
