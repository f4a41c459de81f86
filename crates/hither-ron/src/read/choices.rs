//! `switch` and `lod`, which can be checked only once a node has its children.

use std::iter::successors;

use hither_formats::Diagnostic;
use hither_scene::{ChildChoice, DetailLevels, NodeId, Occurrence, Scene};

use super::find::{is_switch, unshare};
use crate::syntax::{Fields, Value};
use crate::terms::choice::Alternatives;

/// Gives the node `id` the choice that `fields` have, if they have one.
pub(super) fn choose(scene: &mut Scene, id: NodeId, fields: &Fields) -> Result<(), Diagnostic> {
    let Some(value) = fields.one_of(&["switch", "lod"])? else { return Ok(()) };
    let (id, choice) = if value.field == "lod" {
        (id, ChildChoice::from(detail(value, children(scene, id))?))
    } else {
        let id = switched(scene, id, value)?;
        let switch = Alternatives::of(scene, id).read(value)?;
        switch.check(children(scene, id)).map_err(|invalid| value.refused(invalid))?;
        (id, switch.into())
    };
    scene.edit(id, |node| node.choice = Some(choice)).map_err(|why| value.refused(why))
}

fn children(scene: &Scene, id: NodeId) -> usize {
    scene.alternatives(id).map_or(0, Iterator::count)
}

fn detail(value: Value, children: usize) -> Result<DetailLevels, Diagnostic> {
    let detail: DetailLevels = value.read()?;
    let (least, most) = (detail.pixels.len(), detail.pixels.len() + 1);
    if (least..=most).contains(&children) {
        return Ok(detail);
    }
    Err(value.fault(format_args!("needs {least} or {most} children, but the node has {children}")))
}

/// The node itself or, if it has no children to choose from, the switch at the top of its
/// definition, which then becomes its own.
fn switched(scene: &mut Scene, id: NodeId, value: Value) -> Result<NodeId, Diagnostic> {
    let bodies = successors(Some(Occurrence::from(id)), |outer| scene.body_of(outer));
    let body = bodies.skip(1).find(|body| scene.node(body.node).is_ok_and(is_switch));
    let Some(body) = body.filter(|_| children(scene, id) == 0) else { return Ok(id) };
    Ok(unshare(scene, &[body]).map_err(|refusal| value.refused(refusal))?[0])
}
