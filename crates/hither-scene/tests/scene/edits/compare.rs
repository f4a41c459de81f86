//! Everything that can be read from a scene, set beside what its model works out.

use glam::{DAffine3, DVec3};
use hither_geom::{Bounds, Framable};
use hither_scene::{Attributes, Look, Node, NodeId, Scene, Visit};

use super::model::{Model, box_of_corners};
use crate::fixtures::assert_near;

pub(super) fn everything(scene: &Scene, model: &Model) {
    stored_nodes(scene, model);
    transforms(scene, model);
    summaries(scene, model);
    let ways = model.ways(scene.root());
    occurrences(scene, model, &ways);
    measures(scene, model, &ways);
    paths(scene, model, &ways);
}

#[track_caller]
pub(super) fn assert_same_map(found: DAffine3, expected: DAffine3) {
    for point in [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z] {
        assert_near(found.transform_point3(point), expected.transform_point3(point));
    }
}

#[track_caller]
fn assert_same_box(found: Bounds, expected: Bounds) {
    assert_eq!(found.is_empty(), expected.is_empty());
    if !expected.is_empty() {
        assert_near(found.min, expected.min);
        assert_near(found.max, expected.max);
    }
}

fn stored_nodes(scene: &Scene, model: &Model) {
    assert_eq!(scene.node_count() + 1, model.entries.len());
    for (&id, entry) in &model.entries {
        assert_eq!(scene.node(id).unwrap().to_node(), entry.node);
        assert_eq!(scene.parent(id), Ok(entry.parent));
        assert_eq!(scene.children(id).unwrap().collect::<Vec<_>>(), entry.children);
        assert_eq!(scene.is_body(id), Ok(entry.is_body));
    }
}

pub(super) fn transforms(scene: &Scene, model: &Model) {
    for &id in model.entries.keys() {
        assert_same_map(scene.world_transform(id).unwrap(), model.tree_from_local(id));
    }
}

fn summaries(scene: &Scene, model: &Model) {
    for &id in model.entries.keys() {
        assert_same_box(scene.bounds(id).unwrap(), model.bounds(id));
        let ways = model.ways(id);
        let count = |has: fn(&Node) -> bool| {
            ways.iter().filter(|way| has(model.node(way[way.len() - 1]))).count() as u64
        };
        let census = scene.census(id).unwrap();
        assert_eq!(census.occurrences, ways.len() as u64);
        assert_eq!(census.cameras, count(|node| node.camera.is_some()));
        assert_eq!(census.lights, count(|node| node.light.is_some()));
    }
}

/// A whole walk, and then one that skips subtrees, which must change nothing for the others.
fn occurrences(scene: &Scene, model: &Model, ways: &[Vec<NodeId>]) {
    for skips in [|_| false, |index| index % 3 == 2] as [fn(u64) -> bool; 2] {
        let mut met = 0;
        let walked = scene.walk(1, |visit, depth| {
            let way = &ways[visit.index() as usize];
            assert_eq!(depth, way.len());
            one_occurrence(scene, model, visit, way);
            met += 1;
            (!skips(visit.index())).then_some(depth + 1)
        });
        let numbered = || ways.iter().zip(0..);
        let is_cut_off = |way: &[NodeId]| {
            numbered().any(|(top, i)| skips(i) && top.len() < way.len() && way.starts_with(top))
        };
        assert_eq!(walked.map(|()| met), Ok(ways.iter().filter(|way| !is_cut_off(way)).count()));
    }
    let mut all = ways.iter().map(|way| model.occurrence(way));
    assert_eq!(scene.first_camera(), Ok(all.find(|at| model.node(at.node).camera.is_some())));
}

fn one_occurrence(scene: &Scene, model: &Model, visit: &Visit<'_, '_>, way: &[NodeId]) {
    let occurrence = model.occurrence(way);
    assert_eq!(visit.occurrence(), occurrence);
    assert_same_map(visit.world_transform(), model.transform_along(way));
    assert_eq!(scene.world_transform(&occurrence), Ok(visit.world_transform()));

    let tree = way.iter().rposition(|id| model.entries[id].parent.is_none()).unwrap();
    let bounds = box_of_corners(model.bounds(visit.id()), model.transform_along(&way[..tree]));
    assert_same_box(visit.bounds(), bounds);
    assert_eq!(scene.bounds(&occurrence), Ok(visit.bounds()));

    let look = |style: Look<'_>| {
        (style.is_visible(), style.color(), style.opacity(), style.is_recolored())
    };
    let look_of = |part: &Attributes| {
        (
            is_visible(model, way, part),
            model.resolve(way, part, |set| set.color),
            model.resolve(way, part, |set| set.opacity).unwrap_or(1.0),
            model.forced(way, |set| set.color).is_some(),
        )
    };
    assert_eq!(look(visit.look()), look_of(&Attributes::default()));
    let mut parts = model.meshes(visit.id());
    parts.retain(|(_, part)| is_visible(model, way, part));
    assert_eq!(
        visit.pieces().map(|piece| (piece.mesh_id, look(piece.look))).collect::<Vec<_>>(),
        parts.iter().map(|(mesh, part)| (*mesh, look_of(part))).collect::<Vec<_>>(),
    );
}

fn is_visible(model: &Model, way: &[NodeId], part: &Attributes) -> bool {
    model.resolve(way, part, |set| set.visible).unwrap_or(true)
}

fn measures(scene: &Scene, model: &Model, ways: &[Vec<NodeId>]) {
    let (mut nodes, mut triangles) = (0, Vec::new());
    for way in ways {
        let (id, world) = (way[way.len() - 1], model.transform_along(way));
        let shown = is_visible(model, way, &Attributes::default());
        nodes += u64::from(shown && !model.entries[&id].is_body);
        for (mesh, _) in model.meshes(id).iter().filter(|(_, part)| is_visible(model, way, part)) {
            triangles.push(model.triangles[mesh].map(|p| world.transform_point3(p)));
        }
    }
    let vertices = triangles.as_flattened();
    let area = |&[a, b, c]: &[DVec3; 3]| (a.cross(b) + b.cross(c) + c.cross(a)).length() / 2.0;
    let moment = |corners: &[DVec3; 3]| corners.iter().sum::<DVec3>() / 3.0 * area(corners);

    let found = scene.measure().unwrap();
    assert_eq!((found.nodes, found.triangles), (nodes, triangles.len() as u64));
    assert_same_box(found.bounds, vertices.iter().copied().collect());
    assert_near(DVec3::X * found.area, DVec3::X * triangles.iter().map(area).sum::<f64>());
    assert_eq!(found.centroid.is_some(), !triangles.is_empty());
    assert_near(
        found.centroid.unwrap_or_default() * found.area,
        triangles.iter().map(moment).sum::<DVec3>(),
    );

    let slanted = DVec3::new(0.3, -1.2, 0.7);
    let directions = [DVec3::X, DVec3::NEG_Y, DVec3::ONE, DVec3::NEG_ONE, slanted, -slanted];
    for (found, direction) in scene.farthest(&directions).into_iter().zip(directions) {
        match vertices.iter().map(|p| p.dot(direction)).reduce(f64::max) {
            Some(farthest) => assert_near(DVec3::X * found, DVec3::X * farthest),
            None => assert_eq!(found, f64::NEG_INFINITY),
        }
    }
}

/// Each path finds its occurrence again or, for a body, the one that it stands under.
fn paths(scene: &Scene, model: &Model, ways: &[Vec<NodeId>]) {
    let paths = crate::fixtures::paths(scene);
    let at_once = scene.find_all_under(scene.root(), paths.iter().map(String::as_str)).unwrap();
    assert_eq!((paths.len(), at_once.len()), (ways.len(), ways.len()));
    for ((path, at_once), way) in paths.iter().zip(at_once).zip(ways) {
        let owner = way.iter().rposition(|id| !model.entries[id].is_body).unwrap_or(0);
        let expected = model.occurrence(&way[..=owner]);
        assert_eq!(scene.find(path).as_ref(), Ok(&expected), "at `{path}`");
        assert_eq!(at_once, Some(expected), "at `{path}`");
        assert_eq!(scene.path(model.occurrence(way)).as_ref(), Ok(path));
    }
}
