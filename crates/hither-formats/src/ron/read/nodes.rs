//! The second pass: making the nodes of an outline.

use std::collections::HashMap;
use std::sync::Arc;

use hither_geom::Up;
use hither_scene::{
    Attributes, DefId, Geometry, Material, Node, NodeId, Occurrence, Part, Scene, SceneError,
};

use super::library::{Includes, Library};
use super::outline::{GEOMETRY, Outline, RESTYLE_FIELDS, Site, Tree};
use super::{geometry, plan};
use crate::Diagnostic;
use crate::import::Import;
use crate::ron::syntax::{Fields, Value};
use crate::ron::terms::paths::Path;
use crate::ron::terms::{attributes, material, transform};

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
}

/// A node, and where in the file it came from.
#[derive(Clone, Copy)]
pub(super) struct Made<'a> {
    site: Site<'a>,
    id: NodeId,
}

impl<'a> Builder<'a> {
    /// Makes `top` the root of `tree`, with all the rest under it. Aiming is left to [`aim`].
    pub(super) fn plant(
        &mut self,
        tree: &'a Tree,
        top: NodeId,
    ) -> Result<Vec<Made<'a>>, Diagnostic> {
        let mut made: Vec<Made> = Vec::with_capacity(tree.entries.len());
        for site in self.outline.sites(tree) {
            let id = site.read(|fields| {
                let node = self.node(fields)?;
                let scene = &mut self.import.scene;
                let id = match site.parent().map(|parent| made[parent].id) {
                    None => scene.edit(top, |root| *root = node).map(|()| top),
                    Some(parent) if fields.or("body", false)? => scene.insert_body(parent, node),
                    Some(parent) => scene.insert(parent, node),
                };
                let id = id.map_err(|refusal| fields.refused(refusal))?;
                match fields.value("copy") {
                    Some(name) => scene.expand(id).map(|()| id).map_err(|why| name.refused(why)),
                    None => Ok(id),
                }
            })?;
            made.push(Made { site, id });
        }
        self.restyle(&made).map(|()| made)
    }

    fn node(&mut self, fields: &Fields<'a>) -> Result<Node, Diagnostic> {
        let mut node = Node::group();
        node.name = fields.get("name")?;
        node.joint = fields.get("joint")?.map(Box::new);
        node.camera = fields.get("camera")?.map(Box::new);
        node.light = fields.get("light")?.map(Box::new);
        node.geometry = self.geometry(fields)?;
        self.style(fields, node)
    }

    /// Lays a transform, attributes and overrides over those that `node` has.
    fn style(&mut self, fields: &Fields<'a>, mut node: Node) -> Result<Node, Diagnostic> {
        node.transform = transform::read(fields, node.transform, self.up)?;
        node.attributes = self.attributes(fields)?.or(&node.attributes);
        node.protect = fields.or("protect", node.protect)?;
        if let Some(overrides) = fields.value("override") {
            let overrides =
                self.attributes(&overrides.fields("Attributes", attributes::FIELDS)?)?;
            node.overrides = Some(Box::new(overrides.or(&node.overrides.unwrap_or_default())));
        }
        Ok(node)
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
                let part = |fields| {
                    Ok(Part { mesh: mesh(self, &fields)?, attributes: self.attributes(&fields)? })
                };
                let parts = geometry::parts(value)?.into_iter().map(part);
                Geometry::Parts(parts.collect::<Result<_, Diagnostic>>()?)
            }
            "file" => Geometry::Instance(self.includes.get(value)?.definition),
            _ => Geometry::Instance(self.definitions[&plan::definition(self.outline, value)?]),
        }))
    }

    fn attributes(&mut self, fields: &Fields<'a>) -> Result<Attributes, Diagnostic> {
        attributes::read(fields, |value| {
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
        })
    }

    /// Finds every target before changing any, since a search after a change must first bring the
    /// scene up to date. Inner nodes go first, so that the outer have the last word.
    fn restyle(&mut self, made: &[Made<'a>]) -> Result<(), Diagnostic> {
        let (mut targets, mut changes) = (Vec::new(), Vec::new());
        for &Made { site, id } in made.iter().rev() {
            site.read(|fields| {
                let Some(restyle) = fields.value("restyle") else { return Ok(()) };
                let entries = restyle.entries()?;
                let paths = entries.iter().map(|entry| Path::read(entry.key));
                let paths = paths.collect::<Result<Vec<_>, _>>()?;
                for (target, entry) in Path::find_all(&self.import.scene, id, &paths).zip(entries) {
                    targets.push(target?);
                    changes.push((site, entry.value.fields("Node", &RESTYLE_FIELDS)?));
                }
                Ok(())
            })?;
        }
        let Some((site, fields)) = changes.first() else { return Ok(()) };
        let own = self.import.scene.unshare_all(&targets);
        let own = own.map_err(|refusal| site.blame(fields.refused(refusal)))?;
        for (id, (site, fields)) in own.into_iter().zip(changes) {
            site.read(|_| {
                let old = self.import.scene.node(id).map_err(|stale| fields.refused(stale))?;
                let new = self.style(&fields, old.clone())?;
                let edited = self.import.scene.edit(id, |node| *node = new);
                edited.map_err(|refusal| fields.refused(refusal))
            })?;
        }
        Ok(())
    }
}

/// Points each node that has an `aim` at its target. Unsharing replaces nodes, so this comes last.
pub(super) fn aim(scene: &mut Scene, made: &[Made]) -> Result<(), Diagnostic> {
    let (mut aiming, mut paths) = (Vec::new(), Vec::new());
    for node in made {
        if let Some(path) = node.site.fields().value("aim") {
            paths.push(node.site.read(|_| Path::read(path))?);
            aiming.push((node, path));
        }
    }
    let Some(top) = made.first() else { return Ok(()) };
    let found = Path::find_all(scene, top.id, &paths).zip(&aiming);
    let targets = found.map(|(target, (node, _))| node.site.read(|_| target));
    let targets = targets.collect::<Result<Vec<Occurrence>, _>>()?;
    let blame =
        |node: &Made, path: Value, refusal: SceneError| node.site.blame(path.refused(refusal));
    for (&(node, path), target) in aiming.iter().zip(targets) {
        let aimed = scene.edit(node.id, |node| node.aim = Some(Box::new(target.into())));
        aimed.map_err(|refusal| blame(node, path, refusal))?;
    }
    // A target at the node's own position would otherwise come to light only when it is drawn.
    for (node, path) in aiming {
        scene.placement(node.id).map_err(|refusal| blame(node, path, refusal))?;
    }
    Ok(())
}
