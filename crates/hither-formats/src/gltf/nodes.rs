//! Nodes into the scene, with their cameras, lights and instances.

use std::f64::consts::FRAC_PI_4;
use std::sync::Arc;

use glam::{DQuat, DVec3, Vec3};
use hither_geom::{Camera, DepthLimits, Trs};
use hither_scene::{Light, LightKind, Limit, MeshPart, Node, NodeId};

use super::accessor::{Accessor, Rows};
use super::document::Document;
use super::hierarchy::{self, Hierarchy};
use super::schema::{self, Semantics};
use crate::fault::Fault;
use crate::import::{Import, NodeKind, drawing};

/// What one node of the file has become.
#[derive(Clone, Default)]
pub(super) struct Handles {
    /// `None` outside the scene that is shown.
    pub shown: Option<NodeId>,
    /// Copies that are animated with it, for skins that cannot refer to the node itself.
    pub bones: Vec<NodeId>,
    /// The one node that has its mesh.
    pub drawing: Option<NodeId>,
}

/// Inserts the nodes that are shown under `top`.
pub(super) fn insert(
    document: &Document<'_>,
    hierarchy: &Hierarchy,
    parts: &[Option<Arc<[MeshPart]>>],
    import: &mut Import,
    top: NodeId,
) -> Result<Vec<Handles>, Fault> {
    let stored = |&index: &usize| FileNode { document, index, parts: parts[index].as_ref() };
    hierarchy.shown.iter().map(stored).try_fold(
        import.scene.node_count() as u64,
        |total, node| {
            let total = total.saturating_add(node.declared_instances()).saturating_add(1);
            let allowed = import.scene.settings.limits.check(Limit::Occurrences, total);
            allowed.map(|()| total).map_err(|limit| node.blame(limit.into()))
        },
    )?;
    let mut handles = vec![Handles::default(); document.json.nodes.len()];
    for node in hierarchy.shown.iter().map(stored) {
        let parent = hierarchy.parents[node.index].and_then(|parent| handles[parent].shown);
        let inserted = node.insert(import, parent.unwrap_or(top));
        handles[node.index] = inserted.map_err(|fault| node.blame(fault))?;
    }
    Ok(handles)
}

/// One node of the file.
pub(super) struct FileNode<'a> {
    pub document: &'a Document<'a>,
    pub index: usize,
    pub parts: Option<&'a Arc<[MeshPart]>>,
}

impl FileNode<'_> {
    pub(super) fn json(&self) -> &schema::Node {
        &self.document.json.nodes[self.index]
    }

    pub(super) fn is_deformed(&self) -> bool {
        let mesh = self.json().mesh.and_then(|mesh| self.document.json.meshes.get(mesh.0));
        mesh.is_some_and(|mesh| self.json().skin.is_some() || mesh.target_count() > 0)
    }

    /// How many children its instances will become, if the JSON is to be believed.
    fn declared_instances(&self) -> u64 {
        let instancing = self.parts.and(self.json().extensions.instancing.as_ref());
        let first = instancing.and_then(|instancing| instancing.attributes.values().next());
        let accessor = first.and_then(|first| self.document.json.accessors.get(first.0));
        accessor.map_or(0, |accessor| accessor.count.0 as u64)
    }

    fn insert(&self, import: &mut Import, parent: NodeId) -> Result<Handles, Fault> {
        let (json, stored) = (&self.document.json, self.json());
        let extensions = &stored.extensions;
        let node_kind = if stored.children.is_empty() { NodeKind::Leaf } else { NodeKind::Parent };
        let own_parts = self.parts.filter(|_| extensions.instancing.is_none());
        let mut node = own_parts.map_or_else(Node::group, |parts| drawing(parts, node_kind));
        node.transform = hierarchy::transform(stored);
        node.attributes.visible = extensions.visibility.as_ref().and_then(|it| it.visible);
        node.attributes.visible.take_if(|visible| *visible);

        let lights = json.extensions.lights.as_ref().map_or(&[][..], |it| &it.lights);
        let light =
            extensions.light.as_ref().map(|it| it.light.of(lights, "lights")).transpose()?;
        let camera = stored.camera.map(|index| index.of(&json.cameras, "cameras")).transpose()?;
        let shining = light.filter(|_| import.gltf.lights);
        node.light = shining.and_then(|it| self.or_warn("light", read_light(it), import));
        node.camera = camera.and_then(|it| self.or_warn("camera", read_camera(it), import));
        let names = [
            stored.name.as_ref(),
            stored.mesh.and_then(|mesh| json.meshes.get(mesh.0)?.name.as_ref()),
            camera.and_then(|camera| camera.name.as_ref()),
            light.and_then(|light| light.name.as_ref()),
        ];
        node.name = names.into_iter().flatten().find(|name| !name.is_empty()).cloned();
        self.document.budget.spend::<u8>(node.name.as_ref().map_or(0, String::len), "names")?;

        let id = import.scene.insert(parent, node)?;
        let instancing = extensions.instancing.as_ref().filter(|_| !self.is_deformed());
        if let (Some(parts), Some(instancing)) = (self.parts, instancing) {
            for placement in self.instances(&instancing.attributes)? {
                import.scene.insert(id, drawing(parts, NodeKind::Leaf).transformed(placement))?;
            }
        }
        Ok(Handles { shown: Some(id), bones: Vec::new(), drawing: own_parts.map(|_| id) })
    }

    pub(super) fn instances(&self, attributes: &Semantics) -> Result<Vec<Trs>, Fault> {
        let Some(&first) = attributes.values().next() else { return Ok(vec![Trs::IDENTITY]) };
        let count = Accessor::leading(self.document, first)?.count;
        let column = |semantic: &str| {
            let index = attributes.get(semantic);
            index.map(|&index| Accessor::following(self.document, index, count)).transpose()
        };
        let vectors = |semantic| -> Result<Vec<DVec3>, Fault> {
            column(semantic)?.map_or(Ok(vec![]), |it| it.read(Rows::All, |v| Vec3::from(v).into()))
        };
        let (translations, scales) = (vectors("TRANSLATION")?, vectors("SCALE")?);
        let rotation = |xyzw: [f32; 4]| hierarchy::rotation(xyzw.map(f64::from));
        let rotations =
            column("ROTATION")?.map_or(Ok(vec![]), |it| it.read(Rows::All, rotation))?;
        let placement = |instance: usize| Trs {
            translation: translations.get(instance).copied().unwrap_or(DVec3::ZERO),
            rotation: rotations.get(instance).copied().unwrap_or(DQuat::IDENTITY),
            scale: scales.get(instance).copied().unwrap_or(DVec3::ONE),
        };
        Ok((0..count).map(placement).collect())
    }

    /// The model can be drawn without a camera or light that makes no sense.
    fn or_warn<T>(&self, kind: &str, read: Result<T, Fault>, import: &mut Import) -> Option<T> {
        let warn = |fault: Fault| {
            let fault = self.blame(fault.about(format_args!("its {kind} is left out")));
            import.warnings.add(|| fault.in_file(self.document.path));
        };
        read.map_err(warn).ok()
    }

    pub(super) fn blame(&self, fault: Fault) -> Fault {
        fault.at_element(format_args!("nodes[{}]", self.index))
    }
}

/// The width of the view follows the picture, so `aspectRatio` and `xmag` play no part.
fn read_camera(stored: &schema::Camera) -> Result<Camera, Fault> {
    let camera = match (&stored.perspective, &stored.orthographic) {
        (Some(it), _) => Camera::Perspective {
            fov: it.yfov,
            depth: DepthLimits { near: it.znear, far: it.zfar },
        },
        (None, Some(it)) => Camera::Orthographic {
            height: 2.0 * it.ymag.abs(),
            depth: DepthLimits { near: it.znear, far: it.zfar },
        },
        (None, None) => return Err(Fault::new("it is neither perspective nor orthographic")),
    };
    camera.validate()?;
    Ok(camera)
}

fn read_light(stored: &schema::Light) -> Result<Light, Fault> {
    // Exporters write a range of zero for none.
    let range = stored.range.filter(|&range| range != 0.0);
    let kind = match stored.r#type.as_str() {
        "directional" => LightKind::Directional,
        "point" => LightKind::Point { range },
        "spot" => LightKind::Spot {
            inner: stored.spot.inner_cone_angle.unwrap_or(0.0),
            outer: stored.spot.outer_cone_angle.unwrap_or(FRAC_PI_4),
            range,
        },
        other => return Err(Fault::new(format_args!("`{other}` is not a type of light"))),
    };
    let color = stored.color.map_or(Vec3::ONE, Vec3::from).extend(1.0);
    let light = Light::new(kind, stored.intensity.unwrap_or(1.0)).colored(color.into());
    light.validate()?;
    Ok(light)
}
