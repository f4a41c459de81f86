//! A node for each occurrence, with what it holds.

use foldhash::{HashMap, HashSet};
use hither_geom::{Transform, Trs};
use hither_mesh::Mesh;
use hither_scene::{NodeId, Piece, Scene, Visit};
use serde::Serialize;
use serde_json::{Value, json};

use super::geometry::Stored;
use super::links::Chain;
use super::materials::Materials;
use super::optics;
use super::output::Output;
use crate::fault::Fault;
use crate::paint::Paint;

#[derive(Default, Serialize)]
pub(super) struct Node<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    translation: Option<[f64; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rotation: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<[f64; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mesh: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    camera: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    extensions: Option<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    children: Vec<usize>,
}

/// The glTF nodes that the tracks of one occurrence drive.
pub(super) struct Target {
    /// For its translation and rotation.
    pub pose: usize,
    pub scale: usize,
    pub joint: usize,
}

/// What tells one primitive from another.
#[derive(PartialEq, Eq, Hash)]
struct PieceKey {
    mesh: *const Mesh,
    material: Option<usize>,
    shows_normals: bool,
    shows_vertex_colors: bool,
}

#[derive(Default)]
pub(super) struct Nodes<'a> {
    pub list: Vec<Node<'a>>,
    /// Those that have no parent.
    pub tops: Vec<usize>,
    /// For each animated node, its occurrences.
    pub targets: HashMap<NodeId, Vec<Target>>,
    pub materials: Materials,
    geometry: HashMap<*const Mesh, Stored>,
    meshes: HashMap<Vec<PieceKey>, Option<usize>>,
}

impl<'a> Nodes<'a> {
    pub(super) fn write(scene: &'a Scene, output: &mut Output) -> Result<Self, Fault> {
        let tracks = scene.animations().iter().flat_map(|animation| &animation.tracks);
        let animated: HashSet<_> = tracks.map(|track| track.node).collect();
        let (mut nodes, mut result) = (Self::default(), Ok(()));
        scene.walk(None, |visit, parent| {
            result.as_ref().ok()?;
            let added = nodes.add(scene, visit, &animated, parent, output);
            added.map_err(|fault| result = Err(fault)).ok()
        })?;
        result.map(|()| nodes)
    }

    /// Returns the node that the occurrence's children belong under.
    fn add(
        &mut self,
        scene: &Scene,
        visit: &Visit<'a, '_>,
        animated: &HashSet<NodeId>,
        parent: Option<usize>,
        output: &mut Output,
    ) -> Result<Option<usize>, Fault> {
        let (id, node) = (visit.id(), visit.node());
        // The roots of the scene and of definitions take no step in a path, so they get no name.
        let is_root = scene.parent(id)?.is_none();
        let chain = if animated.contains(&id) {
            let (chain, pose) = (Chain::moving(node), self.list.len());
            let target = Target { pose, scale: pose + chain.scale, joint: pose + chain.joint };
            self.targets.entry(id).or_default().push(target);
            chain
        } else {
            let transform = scene.local_transform(id)?;
            let is_bare = node.geometry.is_none() && node.camera.is_none() && node.light.is_none();
            if is_root && is_bare && transform == Transform::IDENTITY {
                return Ok(parent);
            }
            Chain::still(transform)
        };
        let index = self.link(&chain, parent)?;
        self.list[index].name = node.name.as_deref().filter(|_| !is_root);
        self.list[index].mesh = self.mesh(visit, output);
        if node.camera.is_some() || node.light.is_some() {
            self.add_optics(scene, visit, index, output)?;
        }
        Ok(Some(index))
    }

    /// Adds a node for each link, and returns the last.
    fn link(&mut self, chain: &Chain, mut parent: Option<usize>) -> Result<usize, Fault> {
        for &link in &chain.links {
            Transform::from(link).validate()?;
            let (Trs { translation, rotation, scale }, plain) = (link, Trs::IDENTITY);
            let index = self.list.len();
            parent.map_or(&mut self.tops, |parent| &mut self.list[parent].children).push(index);
            self.list.push(Node {
                translation: (translation != plain.translation).then(|| translation.into()),
                rotation: (rotation != plain.rotation).then(|| rotation.normalize().into()),
                scale: (scale != plain.scale).then(|| scale.into()),
                ..Node::default()
            });
            parent = Some(index);
        }
        Ok(self.list.len() - 1)
    }

    fn mesh(&mut self, visit: &Visit<'a, '_>, output: &mut Output) -> Option<usize> {
        let key = |piece: Piece<'_>| {
            let paint = Paint::new(&piece);
            let Paint { shows_normals, shows_vertex_colors, .. } = paint;
            let material = self.materials.index(&paint, piece.mesh, output);
            PieceKey { mesh: piece.mesh, material, shows_normals, shows_vertex_colors }
        };
        let keys = visit.pieces().map(Piece::shaded).map(key).collect();
        *self.meshes.entry(keys).or_insert_with_key(|keys| {
            let mut primitives = Vec::new();
            for (piece, key) in visit.pieces().map(Piece::shaded).zip(keys) {
                let stored = self
                    .geometry
                    .entry(key.mesh)
                    .or_insert_with(|| Stored::new(piece.mesh, output));
                primitives.extend(stored.primitives(&Paint::new(&piece), key.material, output));
            }
            (!primitives.is_empty())
                .then(|| output.push("meshes", json!({ "primitives": primitives })))
        })
    }

    fn add_optics(
        &mut self,
        scene: &Scene,
        visit: &Visit<'a, '_>,
        mut index: usize,
        output: &mut Output,
    ) -> Result<(), Fault> {
        let (node, world_from_local) = (visit.node(), visit.world_transform());
        if node.aim.is_some() {
            // Only the camera and light turn, so they get a child of their own.
            output.losses.note("aiming (cameras and lights keep their present direction)");
            let turn = world_from_local.inverse() * scene.placement(visit.occurrence())?;
            let name = self.list[index].name;
            index = self.link(&Chain::still(turn.into()), Some(index))?;
            self.list[index].name = name;
        }
        let (eye, bounds) = (world_from_local.translation, scene.bounds(scene.root())?);
        let holder = &mut self.list[index];
        holder.camera = node.camera.as_ref().and_then(|it| optics::camera(it, eye, bounds, output));
        let light = node.light.as_ref().filter(|_| visit.style().is_visible());
        let light = light.and_then(|light| optics::light(light, output));
        holder.extensions = light.map(|light| json!({ "KHR_lights_punctual": { "light": light } }));
        Ok(())
    }
}
