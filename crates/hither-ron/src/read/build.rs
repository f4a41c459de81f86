//! One file, once all that it includes has been read: its definitions, its nodes, its animations
//! and, if it is the whole scene, its settings.

use std::cell::LazyCell;

use hither_formats::Diagnostic;
use hither_formats::internal::Import;
use hither_geom::{Framing, Up};
use hither_scene::{Attributes, CameraChoice, Layers, Node, Occurrence, Scene, SceneError};

use super::find::{Reference, Want, find_all};
use super::library::{Includes, Library, Role};
use super::nodes::Builder;
use super::outline::Outline;
use super::plan::Plan;
use super::{animations, geometry, numbers};
use crate::syntax::Value;
use crate::terms::paths::BODY;
use crate::terms::viewport::SceneLookup;
use crate::terms::{attributes, settings};

pub(super) fn build(
    outline: &Outline,
    includes: &Includes,
    role: Role,
    library: &mut Library,
    import: &mut Import,
) -> Result<(), Diagnostic> {
    let head = outline.head();
    let plan = Plan::new(outline, includes, &import.scene)?;
    geometry::admit_shapes(outline, &import.scene, library)?;
    let (up, (definitions, materials, styles)) = (head.or("up", Up::Y)?, Default::default());
    let mut builder =
        Builder { import, library, outline, includes, up, definitions, materials, styles };
    builder.add_styles(role)?;

    let file_name = outline.document.path.file_name().unwrap_or_default().display();
    for &index in &plan.order {
        let (tree, scene) = (&outline.definitions[index], &mut builder.import.scene);
        let name = tree.name.as_deref().unwrap_or_default();
        let definition = match role {
            Role::Whole => scene.define(name, Node::group()),
            Role::Included(_) => builder.library.define(scene, &format!("{file_name}: {name}")),
        };
        let definition = definition.map_err(|refusal| head.refused(refusal))?;
        builder.insert_tree(tree, definition.root())?;
        builder.definitions.insert(index, definition);
    }

    let root = match role {
        Role::Whole => builder.import.scene.root(),
        Role::Included(definition) => definition.root(),
    };
    builder.insert_tree(&outline.scene, root)?;
    let scene = &mut builder.import.scene;
    // The plan counts nodes, and not the parts that they draw.
    scene.check_occurrences(root).map_err(|refusal| head.refused(refusal))?;
    let animations = animations::read(outline, root, &builder.definitions, scene, builder.library)?;
    if let Role::Included(definition) = role {
        builder.library.included_animations.add(definition, animations);
        return Ok(());
    }
    for animation in animations {
        scene.add_animation(animation).map_err(|refusal| head.refused(refusal))?;
    }
    let mut base = scene.settings.clone();
    base.camera = default_camera(scene, plan.first_camera).map_err(|why| head.refused(why))?;
    builder.import.scene.settings = settings::read(&head, base, &mut builder)?;
    let warning = unknown_layer(outline, &builder.import.scene);
    builder.import.warnings.extend(warning);
    let explosions = head.value("explode").map_or(Ok(Vec::new()), Value::one_or_more)?;
    explosions.into_iter().try_for_each(|value| explode(&mut builder.import.scene, value))
}

impl<'a> SceneLookup<'a> for Builder<'a> {
    fn scene(&self) -> &Scene {
        &self.import.scene
    }

    fn camera(&self, value: Value) -> Result<CameraChoice, Diagnostic> {
        match value.text() {
            _ if value.is_text() => find_camera(self.scene(), value).map(CameraChoice::Node),
            "First" => Ok(CameraChoice::First),
            _ => value.read().map(CameraChoice::Free),
        }
    }

    fn node(&self, path: Value) -> Result<Occurrence, Diagnostic> {
        find_node(self.scene(), path)
    }

    fn attributes(&mut self, value: Value<'a>) -> Result<Attributes, Diagnostic> {
        Builder::attributes(self, &value.fields("Attributes", attributes::FIELDS)?)
    }
}

fn explode(scene: &mut Scene, value: Value) -> Result<(), Diagnostic> {
    let (explosion, path) = settings::read_explosion(value)?;
    let top = path.map_or(Ok(scene.root().into()), |path| find_node(scene, path))?;
    let exploded = scene.unshare(top).and_then(|top| scene.explode(top, explosion));
    exploded.map_err(|refusal| value.refused(refusal))
}

fn find_node(scene: &Scene, value: Value) -> Result<Occurrence, Diagnostic> {
    let path = Reference::read(value, scene.root(), Want::Node)?;
    find_all(scene, vec![&path]).next().unwrap_or_else(|| Err(value.fault("leads to no node")))
}

/// A warning of the first camera that selects a layer which no node is on.
fn unknown_layer(outline: &Outline, scene: &Scene) -> Option<Diagnostic> {
    let known = LazyCell::new(|| scene.layers());
    outline.all_sites().find_map(|site| {
        let value = site.fields().value("sees")?;
        let selected: Layers = value.read().ok()?;
        let name = selected.names().find(|name| !known.contains(name))?;
        Some(site.blame(value.refused(SceneError::unknown("layer", name, known.names()))))
    })
}

/// Passes over the cameras that came with included files. `own` is the index of the first other.
fn default_camera(scene: &Scene, own: Option<u64>) -> Result<CameraChoice, SceneError> {
    let Some(first) = scene.first_camera()? else { return Ok(CameraChoice::First) };
    let Some(own) = own else { return Ok(Framing::default().into()) };
    let found = numbers::find(scene, scene.root(), &[own])?.pop();
    Ok(found.filter(|found| *found != first).map_or(CameraChoice::First, CameraChoice::Node))
}

/// A camera goes by its path or its name, as on the command line.
fn find_camera(scene: &Scene, value: Value) -> Result<Occurrence, Diagnostic> {
    let text: String = value.read()?;
    if text.ends_with(BODY) {
        let path = Reference::read(value, scene.root(), Want::Camera)?;
        let found = find_all(scene, vec![&path]).flatten();
        let mut cameras =
            found.filter(|found| scene.node(found.node).is_ok_and(|node| node.camera().is_some()));
        if let Some(camera) = cameras.next() {
            return Ok(camera);
        }
    }
    scene.find_camera(&text).map_err(|unknown| value.refused(unknown))
}
