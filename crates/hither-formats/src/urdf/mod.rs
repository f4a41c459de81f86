//! URDF: a robot as links, which have shapes, and the joints between them.

mod joints;
mod materials;
mod meshes;
mod notes;
mod packages;
mod shapes;
mod tree;
mod visuals;
mod xml;

use hither_geom::Up;
use hither_scene::NodeId;

use crate::fault::Fault;
use crate::files::Source;
use crate::import::{Import, Model};
use crate::{Diagnostic, text};
use notes::Notes;
use tree::Tree;
use visuals::Visuals;
pub use xml::UNEXPANDED;
use xml::{Element, Xml};

/// Reads a robot under `top`, with the meshes and textures that it names.
pub fn read(source: &Source, import: &mut Import, top: NodeId) -> Result<Model, Diagnostic> {
    let _span = tracing::debug_span!("urdf").entered();
    let in_file = |fault: Fault| fault.in_file(&source.path);
    let text = text::decode(&source.bytes);
    let xml = Xml::new(&text);
    let document = xml.parse().map_err(in_file)?;
    let robot = xml.root(&document);
    require_robot(robot).map_err(in_file)?;

    let mut notes = Notes::default();
    let tree = Tree::new(robot).map_err(in_file)?;
    let links = tree.insert(&mut import.scene, top, &mut notes).map_err(in_file)?;
    let mut visuals = Visuals::new(robot, &source.path);
    visuals.insert(&links, import, &mut notes)?;
    visuals.spare_files(robot, import);
    import.warnings.extend(notes.warnings().map(in_file));
    Ok(Model { up: Up::Z, ..Model::default() })
}

fn require_robot(robot: Element<'_>) -> Result<(), Fault> {
    if robot.tag() != "robot" {
        return Err(robot.fault(format_args!("expected `<robot>`, but found `<{}>`", robot.tag())));
    }
    // What a simulator's plug-ins are given may look like anything.
    let parts = robot.children("link").chain(robot.children("joint"));
    let formula = || parts.flat_map(Element::subtree).find(|it| it.mentions("${"));
    let command = robot.subtree().find(|element| element.prefix() == Some("xacro"));
    command.or_else(formula).map_or(Ok(()), |element| Err(element.fault(UNEXPANDED)))
}
