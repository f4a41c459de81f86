//! A node for each occurrence, with what it holds.

use foldhash::{HashMap, HashSet};
use hither_geom::{Transform, Trs};
use hither_scene::{Bone, NodeId, Occurrence, Scene, Visit};
use serde::Serialize;
use serde_json::{Value, json};

use super::driven::{self, Driven};
use super::geometry::Layout;
use super::links::Chain;
use super::meshes::Meshes;
use super::optics;
use super::output::Output;
use super::rig::Binding;
use super::tracks::Part;
use crate::fault::Fault;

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
    pub skin: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub weights: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    camera: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    extensions: Option<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<usize>,
}

/// The glTF nodes that the tracks of one occurrence drive.
pub(super) struct Target {
    /// For its translation and rotation.
    pose: usize,
    scale: usize,
    joint: usize,
    /// The one that has its mesh.
    pub holder: usize,
}

impl Target {
    pub(super) fn link(&self, part: Part) -> usize {
        match part {
            Part::Translation | Part::Rotation => self.pose,
            Part::Scale => self.scale,
            Part::Joint => self.joint,
        }
    }
}

/// A glTF node that constraints drive.
pub(super) struct Baked {
    pub node: usize,
    pub driven: Driven,
    /// What `driven` is at rest.
    pub rest: Trs,
}

/// A glTF node whose skin has not been written yet.
pub(super) struct Skinned<'a> {
    pub node: usize,
    /// The instances that it and its bones are within.
    pub via: Vec<NodeId>,
    /// At least one.
    pub bones: &'a [Bone],
    pub binding: Binding,
}

#[derive(Default)]
pub(super) struct Nodes<'a> {
    pub list: Vec<Node<'a>>,
    /// Those that have no parent.
    pub tops: Vec<usize>,
    /// For each node that has a track or is driven, its occurrences.
    pub targets: HashMap<NodeId, Vec<Target>>,
    pub driven: HashSet<NodeId>,
    pub baked: Vec<Baked>,
    pub skinned: Vec<Skinned<'a>>,
    /// For each occurrence of a bone, its node.
    pub bones: HashMap<Occurrence, usize>,
    pub meshes: Meshes,
    animated: HashSet<NodeId>,
    in_skins: HashSet<NodeId>,
}

impl<'a> Nodes<'a> {
    pub(super) fn write(scene: &'a Scene, output: &mut Output) -> Result<Self, Fault> {
        let mut nodes = Self { driven: driven::nodes(scene)?, ..Self::default() };
        let tracks = scene.animations().iter().flat_map(|animation| &animation.tracks);
        nodes.animated.extend(tracks.map(|track| track.node));
        scene.walk((), |visit, ()| {
            let bones =
                visit.node().deformation().into_iter().flat_map(|deformation| &deformation.skin);
            nodes.in_skins.extend(bones.map(|bone| bone.node));
            Some(())
        })?;
        let mut result = Ok(());
        scene.walk(None, |visit, parent| {
            result.as_ref().ok()?;
            nodes.add(scene, visit, parent, output).map_err(|fault| result = Err(fault)).ok()
        })?;
        result.map(|()| nodes)
    }

    /// Returns the node that the occurrence's children belong under.
    fn add(
        &mut self,
        scene: &Scene,
        visit: &Visit<'a, '_>,
        parent: Option<usize>,
        output: &mut Output,
    ) -> Result<Option<usize>, Fault> {
        let (id, node, is_bone) = (visit.id(), visit.node(), self.in_skins.contains(&visit.id()));
        // The roots of the scene and of definitions take no step in a path, so they get no name.
        let is_root = scene.parent(id)?.is_none();
        let chain = if self.animated.contains(&id) || self.driven.contains(&id) {
            self.moving(scene, id)?
        } else {
            let transform = scene.local_transform(id)?;
            let is_bare =
                node.geometry().is_none() && node.camera().is_none() && node.light().is_none();
            if is_root && is_bare && !is_bone && transform == Transform::IDENTITY {
                return Ok(parent);
            }
            Chain::still(transform)
        };
        let index = self.link(&chain, parent)?;
        self.list[index].name = node.name().filter(|_| !is_root);
        self.bones.extend(is_bone.then(|| (visit.occurrence(), index)));
        self.add_mesh(scene, visit, index, output)?;
        if node.camera().is_some() || node.light().is_some() {
            self.add_optics(scene, visit, index, output)?;
        }
        Ok(Some(index))
    }

    /// The chain of an occurrence that moves, which must be the next to be linked.
    fn moving(&mut self, scene: &Scene, id: NodeId) -> Result<Chain, Fault> {
        let (node, rest, is_driven) =
            (scene.node(id)?, scene.motion(id)?, self.driven.contains(&id));
        let motion = (is_driven || node.joint().is_some()).then_some(rest);
        let (chain, pose) = (Chain::moving(node.transform(), motion), self.list.len());
        let (scale, joint) = (pose + chain.scale, pose + chain.joint);
        let holder = pose + chain.links.len() - 1;
        self.targets.entry(id).or_default().push(Target { pose, scale, joint, holder });
        if is_driven {
            self.baked.push(Baked { node: joint, driven: Driven::Motion(id), rest });
        }
        Ok(chain)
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

    fn add_mesh(
        &mut self,
        scene: &Scene,
        visit: &Visit<'a, '_>,
        node: usize,
        output: &mut Output,
    ) -> Result<(), Fault> {
        let Some((mesh, Layout { binding, .. })) = self.meshes.add(scene, visit, output)? else {
            return Ok(());
        };
        self.list[node].mesh = Some(mesh);
        self.list[node].weights = scene.morph_weights(visit.id())?.collect();
        if let Some(it) = visit.node().deformation().filter(|_| binding != Binding::Rigid) {
            let via = visit.occurrence().via;
            self.skinned.push(Skinned { node, via, bones: &it.skin, binding });
        }
        Ok(())
    }

    fn add_optics(
        &mut self,
        scene: &Scene,
        visit: &Visit<'a, '_>,
        mut index: usize,
        output: &mut Output,
    ) -> Result<(), Fault> {
        let (node, world_from_local) = (visit.node(), visit.world_transform());
        if node.aim().is_some() {
            // Only the camera and light are kept upright, so they get a child of their own.
            let (driven, name) = (Driven::Upright(visit.occurrence()), self.list[index].name);
            let chain = Chain::still(driven.transform(scene)?);
            index = self.link(&chain, Some(index))?;
            match chain.links[..] {
                _ if scene.animations().is_empty() => {}
                [rest] => self.baked.push(Baked { node: index, driven, rest }),
                _ => output.losses.note("the roll of an aimed camera that is stretched"),
            }
            self.list[index].name = name;
        }
        let (eye, bounds) = (world_from_local.translation, scene.bounds(scene.root())?);
        let holder = &mut self.list[index];
        holder.camera = node.camera().and_then(|it| optics::camera(it, eye, bounds, output));
        let light = node.light().filter(|_| visit.look().is_visible());
        let light = light.and_then(|light| optics::light(light, output));
        holder.extensions = light.map(|light| json!({ "KHR_lights_punctual": { "light": light } }));
        Ok(())
    }
}
