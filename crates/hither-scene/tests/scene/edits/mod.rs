//! After any edits, read at any moments, a scene says what a naive recomputation says.

mod compare;
mod model;
mod trial;

use glam::DVec3;
use hither_geom::Transform;
use hither_scene::{Attributes, KeepTransform, Node};
use proptest::prelude::*;

use crate::arbitrary::{attributes, node, point, seeded, transform};
use trial::Trial;

/// Chooses among whatever exists when the edit is made. Now and then it takes a stale handle.
type Pick = usize;

#[derive(Clone, Debug)]
enum Content {
    Nothing,
    Mesh(Pick),
    Parts(Vec<(Pick, Attributes)>),
    Instance(Pick),
}

#[derive(Clone, Debug)]
enum Edit {
    Insert(Pick, Node, Content),
    InsertBody(Pick, Node, Content),
    Remove(Pick),
    SetTransform(Pick, Transform),
    Replace(Pick, Node, Content),
    ReplaceContent(Pick, Content),
    Spoil(Pick),
    Reparent(Pick, Pick, KeepTransform),
    Define(Node, Content),
    RemoveDefinition(Pick),
    Copy(Pick, Pick),
    Expand(Pick),
    Unshare(Pick),
    ShiftMesh(Pick, DVec3),
    Animate(Vec<(Pick, DVec3)>),
    Pose(Pick, f64),
    Rest,
    SetJoint(Pick, f64),
    Clone,
    ReadTransforms,
    ReadEverything,
}

fn pick() -> impl Strategy<Value = Pick> {
    0..1_usize << 16
}

fn content() -> impl Strategy<Value = Content> {
    prop_oneof![
        2 => Just(Content::Nothing),
        3 => pick().prop_map(Content::Mesh),
        1 => prop::collection::vec((pick(), attributes()), 0..3).prop_map(Content::Parts),
        3 => pick().prop_map(Content::Instance),
    ]
}

fn edit() -> impl Strategy<Value = Edit> {
    let keep = prop::sample::select(&[KeepTransform::Local, KeepTransform::World][..]);
    prop_oneof![
        12 => (pick(), node(), content()).prop_map(|(at, n, c)| Edit::Insert(at, n, c)),
        1 => (pick(), node(), content()).prop_map(|(at, n, c)| Edit::InsertBody(at, n, c)),
        3 => pick().prop_map(Edit::Remove),
        5 => (pick(), transform()).prop_map(|(at, to)| Edit::SetTransform(at, to)),
        2 => (pick(), node(), content()).prop_map(|(at, n, c)| Edit::Replace(at, n, c)),
        3 => (pick(), content()).prop_map(|(at, c)| Edit::ReplaceContent(at, c)),
        1 => pick().prop_map(Edit::Spoil),
        8 => (pick(), pick(), keep).prop_map(|(at, to, keep)| Edit::Reparent(at, to, keep)),
        2 => (node(), content()).prop_map(|(n, c)| Edit::Define(n, c)),
        1 => pick().prop_map(Edit::RemoveDefinition),
        2 => (pick(), pick()).prop_map(|(from, to)| Edit::Copy(from, to)),
        2 => pick().prop_map(Edit::Expand),
        2 => pick().prop_map(Edit::Unshare),
        2 => (pick(), point(5.0)).prop_map(|(mesh, by)| Edit::ShiftMesh(mesh, by)),
        1 => prop::collection::vec((pick(), point(5.0)), 1..6).prop_map(Edit::Animate),
        3 => (pick(), 0.0..1.0).prop_map(|(animation, time)| Edit::Pose(animation, time)),
        1 => Just(Edit::Rest),
        2 => (pick(), -3.0..3.0).prop_map(|(at, value)| Edit::SetJoint(at, value)),
        1 => Just(Edit::Clone),
        3 => Just(Edit::ReadTransforms),
        9 => Just(Edit::ReadEverything),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, ..seeded() })]

    #[test]
    fn a_scene_agrees_with_its_model(edits in prop::collection::vec(edit(), 0..150)) {
        let mut trial = Trial::new();
        for edit in edits {
            trial.apply(edit);
        }
        trial.finish();
    }
}
