//! What a channel animates: a path of a node, or the end of a `KHR_animation_pointer`.

use foldhash::HashMap;
use hither_scene::{NodeId, Optic};

use super::hierarchy::Hierarchy;
use super::nodes::Handles;
use super::schema::{self, Root, Whole};
use crate::fault::Fault;

/// A value that can be animated.
#[derive(Clone, Copy)]
pub(super) enum Value {
    Translation,
    Rotation,
    Scale,
    /// The weights of all the morph targets, with their count.
    Weights(usize),
    /// The weight of one morph target.
    Weight(usize),
    Visible,
    BaseColor,
    LightColor,
    Optic(Optic),
}

/// One value of any number of nodes.
pub(super) struct Target {
    pub nodes: Vec<NodeId>,
    pub value: Value,
}

/// What nodes can share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Camera(Whole),
    Light(Whole),
    Material(Whole),
}

pub(super) struct Targets<'a> {
    json: &'a Root,
    handles: &'a [Handles],
    /// `None` for a material whose colour is not always that of a whole node, and of it alone.
    users: HashMap<Shared, Option<Vec<NodeId>>>,
    /// For each node, whether an ancestor may hide it. A track that showed it would undo that.
    overshadowed: Vec<bool>,
}

impl<'a> Targets<'a> {
    pub(super) fn new(json: &'a Root, hierarchy: &Hierarchy, handles: &'a [Handles]) -> Self {
        let (users, overshadowed) = (HashMap::default(), vec![false; handles.len()]);
        let mut targets = Self { json, handles, users, overshadowed };
        if json.extensions_used.iter().any(|name| name == "KHR_animation_pointer") {
            for &index in &hierarchy.shown {
                targets.overshadowed[index] = hierarchy.parents[index].is_some_and(|up| {
                    targets.overshadowed[up] || json.nodes[up].extensions.visibility.is_some()
                });
                targets.enlist(&json.nodes[index], &handles[index]);
            }
        }
        targets
    }

    fn enlist(&mut self, node: &schema::Node, handles: &Handles) {
        let camera = node.camera.map(Shared::Camera);
        let light = node.extensions.light.as_ref().map(|it| Shared::Light(it.light));
        for shared in [camera, light].into_iter().flatten() {
            let users = self.users.entry(shared).or_default();
            users.get_or_insert_default().extend(handles.shown);
        }
        let primitives = node.mesh.map_or(&[][..], |mesh| &self.json.meshes[mesh.0].primitives);
        let runs: Vec<_> = primitives.chunk_by(|a, b| a.material == b.material).collect();
        let is_whole = runs.len() == 1 && node.children.is_empty();
        for material in runs.iter().filter_map(|run| run[0].material) {
            let users = self.users.entry(Shared::Material(material)).or_insert(Some(Vec::new()));
            match (users, handles.drawing.filter(|_| is_whole)) {
                (Some(users), Some(drawing)) => users.push(drawing),
                (users, _) => *users = None,
            }
        }
    }

    /// `None` if no track can set it.
    pub(super) fn find(&self, target: &schema::Target) -> Result<Option<Target>, Fault> {
        let Some(pointer) = &target.extensions.pointer else {
            return target.node.map_or(Ok(None), |node| self.of_node(node, &[&target.path]));
        };
        let steps: Vec<_> = pointer.pointer.split('/').skip(1).collect();
        let steps = steps.strip_prefix(&["extensions", "KHR_lights_punctual"]).unwrap_or(&steps);
        let [list, index, path @ ..] = steps else { return Ok(None) };
        let Ok(index) = index.parse().map(Whole) else { return Ok(None) };
        let (camera, light) = (Shared::Camera(index), Shared::Light(index));
        let (shared, value) = match (*list, path) {
            ("nodes", _) => return self.of_node(index, path),
            ("cameras", [_, "yfov"]) => (camera, Value::Optic(Optic::Fov)),
            ("cameras", [_, "ymag"]) => (camera, Value::Optic(Optic::Height)),
            ("cameras", [_, "znear"]) => (camera, Value::Optic(Optic::Near)),
            ("cameras", [_, "zfar"]) => (camera, Value::Optic(Optic::Far)),
            ("lights", ["color"]) => (light, Value::LightColor),
            ("lights", ["intensity"]) => (light, Value::Optic(Optic::Intensity)),
            ("lights", ["range"]) => (light, Value::Optic(Optic::Range)),
            ("lights", [_, "innerConeAngle"]) => (light, Value::Optic(Optic::Inner)),
            ("lights", [_, "outerConeAngle"]) => (light, Value::Optic(Optic::Outer)),
            ("materials", [_, "baseColorFactor"]) => (Shared::Material(index), Value::BaseColor),
            _ => return Ok(None),
        };
        let nodes = self.users.get(&shared).cloned().unwrap_or(Some(Vec::new()));
        Ok(nodes.map(|nodes| Target { nodes, value }))
    }

    fn of_node(&self, index: Whole, path: &[&str]) -> Result<Option<Target>, Fault> {
        let handles = index.of(self.handles, "nodes")?;
        let moving = || handles.shown.iter().chain(&handles.bones).copied().collect();
        let drawing = || Vec::from_iter(handles.drawing);
        let (nodes, value) = match path {
            ["translation"] => (moving(), Value::Translation),
            ["rotation"] => (moving(), Value::Rotation),
            ["scale"] => (moving(), Value::Scale),
            ["weights"] => {
                let mesh = self.json.nodes[index.0].mesh.and_then(|it| self.json.meshes.get(it.0));
                (drawing(), Value::Weights(mesh.map_or(0, schema::Mesh::target_count)))
            }
            ["weights", target] => match target.parse() {
                Ok(target) => (drawing(), Value::Weight(target)),
                Err(_) => return Ok(None),
            },
            ["extensions", "KHR_node_visibility", "visible"] if !self.overshadowed[index.0] => {
                (Vec::from_iter(handles.shown), Value::Visible)
            }
            _ => return Ok(None),
        };
        Ok(Some(Target { nodes, value }))
    }
}
