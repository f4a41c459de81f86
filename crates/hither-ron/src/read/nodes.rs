//! The second pass: making the nodes of an outline.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use hither_formats::Diagnostic;
use hither_formats::internal::Import;
use hither_geom::Up;
use hither_scene::{Attributes, DefId, Geometry, Material, MeshPart, Node, NodeId, Scene, StyleId};

use super::choices::choose;
use super::find::{Reference, Want, unshare};
use super::library::{Includes, Library};
use super::links::{self, BuiltNode, Link};
use super::outline::{GEOMETRY, Outline, OutlineNode, RESTYLE_FIELDS, Tree};
use super::{geometry, plan};
use crate::syntax::{Fields, Value};
use crate::terms::{attributes, joint, material, transform};

/// Makes the nodes of one file.
pub(super) struct Builder<'a> {
    pub import: &'a mut Import,
    pub library: &'a mut Library,
    pub outline: &'a Outline,
    pub includes: &'a Includes,
    pub up: Up,
    /// By their places in the outline, as far as they have been made.
    pub definitions: HashMap<usize, DefId>,
    /// By their text.
    pub materials: HashMap<&'a str, Arc<Material>>,
    /// By their names in this file.
    pub styles: BTreeMap<String, StyleId>,
}

impl<'a> Builder<'a> {
    /// Makes `top` the root of `tree`, with all the rest under it.
    pub(super) fn insert_tree(&mut self, tree: &'a Tree, top: NodeId) -> Result<(), Diagnostic> {
        let (mut made, mut copies) =
            (Vec::<BuiltNode>::with_capacity(tree.entries.len()), Vec::new());
        for site in self.outline.sites(tree) {
            let id = site.read(|fields| {
                let node = self.node(site, fields)?;
                let scene = &mut self.import.scene;
                let id = match site.parent().map(|parent| made[parent].id) {
                    None => scene.edit(top, |root| *root = node).map(|()| top),
                    Some(parent) if fields.or("body", false)? => scene.insert_body(parent, node),
                    Some(parent) => scene.insert(parent, node),
                };
                let id = id.map_err(|refusal| fields.refused(refusal))?;
                copies.extend(fields.value("copy").and_then(|_| scene.body_of(&id.into())));
                let node = scene.node(id).map_err(|stale| fields.refused(stale))?;
                self.library.pivots.note(id, node.joint(), fields)?;
                check_weights(scene, id, fields).map(|()| id)
            })?;
            made.push(BuiltNode { site, id });
        }
        let (scene, head) = (&mut self.import.scene, self.outline.head());
        self.library
            .included_animations
            .survey(scene, top)
            .map_err(|refusal| head.refused(refusal))?;
        unshare(scene, &copies).map_err(|refusal| head.refused(refusal))?;
        for &BuiltNode { site, id } in &made {
            site.read(|fields| choose(scene, id, fields))?;
        }
        self.restyle(&made)?;
        links::link(&mut self.import.scene, &made, &mut self.library.joint_warnings)
    }

    fn node(&mut self, site: OutlineNode, fields: &Fields<'a>) -> Result<Node, Diagnostic> {
        let mut node = Node::group();
        node.name = fields.get("name")?;
        if let Some(typed) = fields.value("joint") {
            let joint::ParsedJoint { joint, value, .. } = joint::read(typed)?;
            self.library.joint_warnings.check(&joint, value, |warning| site.blame(warning))?;
            let held = value.and_then(|_| joint::held(&joint, joint.value));
            node = node.jointed(joint.at(held.unwrap_or(joint.value)));
        }
        node.camera = fields.get("camera")?;
        node.light = fields.get("light")?;
        node.geometry = self.geometry(fields)?;
        self.style(fields, node)
    }

    /// Applies to `node` the fields that nodes share with `restyle`, except `switch` and `lod`.
    fn style(&mut self, fields: &Fields<'a>, mut node: Node) -> Result<Node, Diagnostic> {
        node.transform = transform::read(fields, node.transform, self.up)?;
        node.attributes = self.lay_over(fields, node.attributes)?;
        node.protect = fields.or("protect", node.protect)?;
        node.billboard = fields.get("billboard")?.or(node.billboard);
        if let Some(sees) = fields.value("sees") {
            node.camera.as_ref().ok_or_else(|| sees.fault("needs a node that has a `camera`"))?;
            node.sees = Some(sees.read()?);
        }
        if let Some(weights) = fields.get::<Vec<f64>>("weights")? {
            node = node.morphed(weights);
        }
        if let Some(overrides) = fields.value("override") {
            let fields = overrides.fields("Attributes", attributes::FIELDS)?;
            let overrides = self.lay_over(&fields, node.overrides.unwrap_or_default())?;
            node.overrides = Some(overrides);
        }
        Ok(node)
    }

    /// A style that is applied over attributes replaces them, as if its own were written out.
    fn lay_over(
        &mut self,
        fields: &Fields<'a>,
        under: Attributes,
    ) -> Result<Attributes, Diagnostic> {
        let over = self.attributes(fields)?;
        let style = over.style.and_then(|style| self.import.scene.whole_style(style).ok());
        Ok(over.or(&style.into_iter().fold(under, Attributes::without)))
    }

    fn geometry(&mut self, fields: &Fields<'a>) -> Result<Option<Geometry>, Diagnostic> {
        if let (Some(tolerance), None) = (fields.value("tolerance"), fields.value("shape")) {
            return Err(tolerance.fault("needs a `shape` beside it"));
        }
        let Some(value) = fields.one_of(GEOMETRY)? else { return Ok(None) };
        let mesh = |builder: &mut Self, fields: &Fields| {
            geometry::mesh(fields, &mut builder.import.scene, builder.library, builder.includes)
        };
        Ok(Some(match value.field {
            "shape" => Geometry::Mesh(mesh(self, fields)?),
            "parts" => {
                let part =
                    |fields| Ok(MeshPart::new(mesh(self, &fields)?, self.attributes(&fields)?));
                let parts = geometry::parts(value)?.into_iter().map(part);
                Geometry::Parts(parts.collect::<Result<_, Diagnostic>>()?)
            }
            "file" => Geometry::Instance(self.includes.get(value)?.definition),
            _ => Geometry::Instance(self.definitions[&plan::definition(self.outline, value)?]),
        }))
    }

    pub(super) fn attributes(&mut self, fields: &Fields<'a>) -> Result<Attributes, Diagnostic> {
        let mut set = attributes::read(fields, |value| {
            if let Some(known) = self.materials.get(value.text()) {
                return Ok(Arc::clone(known));
            }
            let texture = |file: Value| {
                let place = || file.document.place(file.span);
                self.import.texture(&file.document.path, &file.read::<String>()?, place)
            };
            let material = Arc::new(material::read(value, texture)?);
            self.materials.insert(value.text(), Arc::clone(&material));
            Ok(material)
        })?;
        set.style = fields.value("style").map(|name| self.find_style(name)).transpose()?;
        Ok(set)
    }

    /// Inner nodes go first, so that outer ones override them.
    fn restyle(&mut self, made: &[BuiltNode<'a>]) -> Result<(), Diagnostic> {
        let changes = links::gather(made.iter().rev().copied(), "restyle", |made, restyle| {
            let mut changes = Vec::new();
            for entry in restyle.entries()? {
                let target = Reference::read(entry.key, made.id, Want::Node)?;
                changes.push((target, entry.value.fields("Node", &RESTYLE_FIELDS)?));
            }
            Ok(changes)
        })?;
        let targets = links::claim(&mut self.import.scene, &changes)?;
        for (id, Link { made, rest: fields, .. }) in targets.into_iter().zip(changes) {
            made.site.read(|_| {
                let old = self.import.scene.node(id).map_err(|stale| fields.refused(stale))?;
                let new = self.style(&fields, old.to_node())?;
                self.library.pivots.note(id, new.joint.as_ref(), &fields)?;
                let edited = self.import.scene.edit(id, |node| *node = new);
                edited.map_err(|refusal| fields.refused(refusal))?;
                choose(&mut self.import.scene, id, &fields)?;
                check_weights(&self.import.scene, id, &fields)
            })?;
        }
        Ok(())
    }
}

/// Refuses `weights` that have no morph target to weigh.
fn check_weights(scene: &Scene, id: NodeId, fields: &Fields) -> Result<(), Diagnostic> {
    let Some(weights) = fields.value("weights") else { return Ok(()) };
    let (given, targets) =
        (weights.items()?.len(), scene.morph_weights(id).map_or(0, |it| it.count()));
    if given > targets {
        let problem =
            format_args!("has {given}, but the node's own shape has {targets} morph targets");
        return Err(weights.fault(problem));
    }
    Ok(())
}
