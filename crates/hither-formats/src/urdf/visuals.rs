//! What a link draws: its visuals or, if those cannot all be had, its collision shapes.

use std::collections::BTreeSet;
use std::path::Path;

use foldhash::HashMap;
use glam::DVec3;
use hither_geom::Trs;
use hither_scene::{Attributes, NodeId};

use super::materials::Materials;
use super::meshes::{MeshFile, Meshes};
use super::notes::{Kind, Notes, Outcome};
use super::packages::Finder;
use super::shapes::{Primitive, Shapes};
use super::tree;
use super::xml::Element;
use crate::Diagnostic;
use crate::fault::Fault;
use crate::format::Content;
use crate::import::Import;

/// A `<visual>` or a `<collision>`.
struct LinkShape<'a> {
    element: Element<'a>,
    /// The child of its `<geometry>`.
    shape: Element<'a>,
    form: Result<ShapeSource, Undrawable>,
}

enum ShapeSource {
    Primitive(Primitive),
    Mesh { file: MeshFile, scale: DVec3 },
}

/// Why a body cannot be drawn.
#[derive(Clone)]
enum Undrawable {
    Shape,
    Format,
    /// With the cause.
    File(String),
}

pub(super) struct Visuals<'a> {
    finder: Finder<'a>,
    /// By reference.
    files: HashMap<&'a str, Result<MeshFile, Undrawable>>,
    materials: Materials<'a>,
    meshes: Meshes,
    shapes: Shapes,
}

impl<'a> Visuals<'a> {
    pub(super) fn new(robot: Element<'a>, from: &'a Path) -> Self {
        let (finder, materials) = (Finder::new(from), Materials::new(robot));
        let (files, meshes, shapes) = Default::default();
        Self { finder, files, materials, meshes, shapes }
    }

    /// Keeps outputs off every mesh and texture that the robot names, drawn or not.
    pub(super) fn spare_files(&mut self, robot: Element<'a>, import: &mut Import) {
        let named = robot.subtree().filter(|element| matches!(element.tag(), "mesh" | "texture"));
        let references: BTreeSet<_> = named.filter_map(|it| it.text("filename")).collect();
        for reference in references {
            let found = self.finder.find(reference, import);
            import.files.spare(found);
        }
    }

    /// Adds what each link draws under its node.
    pub(super) fn insert(
        &mut self,
        links: &[(Element<'a>, NodeId)],
        import: &mut Import,
        notes: &mut Notes,
    ) -> Result<(), Diagnostic> {
        let visuals = links.iter().map(|&(link, _)| self.bodies(link, "visual", import));
        let visuals: Vec<_> = visuals.collect::<Result<_, _>>()?;
        let all = || visuals.iter().flatten();
        // With every visual lost, what is shown is the collision model, and so the whole of it.
        let are_all_lost = all().next().is_some() && !all().any(LinkShape::is_drawable);
        for (&(link, node), visuals) in links.iter().zip(&visuals) {
            if are_all_lost && visuals.is_empty() {
                for body in self.bodies(link, "collision", import)? {
                    body.report(link, Outcome::Incomplete, notes);
                    self.add(&body, &Attributes::default(), node, import)?;
                }
            }
            self.insert_link(link, visuals, node, import, notes)?;
        }
        Ok(())
    }

    fn insert_link(
        &mut self,
        link: Element<'a>,
        visuals: &[LinkShape<'a>],
        node: NodeId,
        import: &mut Import,
        notes: &mut Notes,
    ) -> Result<(), Diagnostic> {
        if let Some(undrawable) = visuals.iter().find(|body| !body.is_drawable()) {
            // Collision shapes stand for the whole link, so they are not mixed with visuals.
            let collisions = self.bodies(link, "collision", import)?;
            let is_whole = !collisions.is_empty() && collisions.iter().all(LinkShape::is_drawable);
            undrawable.report(
                link,
                if is_whole { Outcome::Substituted } else { Outcome::Incomplete },
                notes,
            );
            if is_whole || !visuals.iter().any(LinkShape::is_drawable) {
                let look =
                    self.materials.look(undrawable.element, &mut self.finder, import, notes)?;
                return collisions.iter().try_for_each(|body| self.add(body, &look, node, import));
            }
        }
        visuals.iter().try_for_each(|body| {
            let look = self.materials.look(body.element, &mut self.finder, import, notes)?;
            self.add(body, &look, node, import)
        })
    }

    /// One with an empty `<geometry>`, or none, says nothing.
    fn bodies(
        &mut self,
        link: Element<'a>,
        tag: &str,
        import: &mut Import,
    ) -> Result<Vec<LinkShape<'a>>, Diagnostic> {
        let mut bodies = Vec::new();
        for element in link.children(tag) {
            let Some(shape) = element.child("geometry").and_then(|it| it.elements().next()) else {
                continue;
            };
            let form = self.form(shape, import).map_err(|fault| fault.in_file(self.finder.from))?;
            bodies.push(LinkShape { element, shape, form });
        }
        Ok(bodies)
    }

    fn form(
        &mut self,
        shape: Element<'a>,
        import: &mut Import,
    ) -> Result<Result<ShapeSource, Undrawable>, Fault> {
        if shape.tag() != "mesh" {
            return Ok(Primitive::new(shape)?.map(ShapeSource::Primitive).ok_or(Undrawable::Shape));
        }
        let scale = shape.numbers("scale", &[1, 3])?.unwrap_or(vec![1.0]);
        let scale = DVec3::from_slice(&scale.repeat(3));
        let reference = shape.required_text("filename")?;
        let file = self.files.entry(reference).or_insert_with(|| {
            let format = import.formats.of(Path::new(reference));
            let reader =
                format.filter(|it| it.content == Content::Meshes).ok_or(Undrawable::Format)?.read;
            let path = self.finder.find(reference, import);
            Ok(MeshFile {
                path: path.map_err(|error| Undrawable::File(error.to_string()))?,
                reader,
            })
        });
        Ok(file.clone().map(|file| ShapeSource::Mesh { file, scale }))
    }

    fn add(
        &mut self,
        body: &LinkShape<'_>,
        look: &Attributes,
        link: NodeId,
        import: &mut Import,
    ) -> Result<(), Diagnostic> {
        let from = self.finder.from;
        let in_file = |fault: Fault| fault.at(body.shape.place()).in_file(from);
        let origin = body.element.origin().map_err(in_file)?;
        let node = match &body.form {
            Ok(ShapeSource::Primitive(primitive)) => {
                self.shapes.node(primitive, origin, &mut import.scene).map_err(in_file)?
            }
            &Ok(ShapeSource::Mesh { ref file, scale }) => {
                let node = self.meshes.node(file, import).map_err(|error| error.within(from))?;
                Some(node.transformed(Trs { scale, ..origin }))
            }
            Err(_) => None,
        };
        let Some(mut node) = node else { return Ok(()) };
        node.name = body.element.text("name").map(str::to_owned);
        node.attributes = node.attributes.or(look);
        tree::add(&mut import.scene, link, node, body.element).map(drop).map_err(in_file)
    }
}

impl LinkShape<'_> {
    fn is_drawable(&self) -> bool {
        self.form.is_ok()
    }

    fn report(&self, link: Element<'_>, outcome: Outcome, notes: &mut Notes) {
        let Err(cause) = &self.form else { return };
        let file = self.shape.text("filename").unwrap_or_default();
        let (kind, cause) = match cause {
            Undrawable::Shape => (
                Kind::UnknownFormat(outcome),
                format!("`<{}>` is not a shape that is read", self.shape.tag()),
            ),
            Undrawable::Format => {
                (Kind::UnknownFormat(outcome), format!("`{file}` is not STL, OBJ, PLY or glTF"))
            }
            Undrawable::File(why) => {
                (Kind::MissingMesh(outcome), format!("`{file}` cannot be read: {why}"))
            }
        };
        let result = match outcome {
            Outcome::Substituted => "is drawn by its collision shapes",
            Outcome::Incomplete => "is not drawn in full",
        };
        let name = link.text("name").unwrap_or_default();
        let message = format_args!("link `{name}` {result}: {cause}");
        notes.add(kind, || self.shape.fault_in("filename", message));
    }
}
