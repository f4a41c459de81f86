//! Graphs large enough to be swept, and groups wide enough to be given trees.

use fastrand::Rng;
use glam::{DAffine3, DQuat, DVec3};
use hither_geom::{Bounds, Trs};
use hither_scene::{Joint, KeepTransform, MeshId, Node, NodeId, Observer, Scene};

use crate::fixtures::{add, cube};

fn point(rng: &mut Rng) -> DVec3 {
    DVec3::from([(); 3].map(|()| rng.f64() * 40.0 - 20.0))
}

fn trs(rng: &mut Rng) -> Trs {
    Trs { translation: point(rng), rotation: DQuat::from_scaled_axis(point(rng)), ..Trs::IDENTITY }
}

/// A scene that is edited at random, so that its nodes are stored in no order.
struct Crowd {
    scene: Scene,
    mesh: MeshId,
    /// Each has about a third of the nodes as its children. The second is in a definition.
    wide: [NodeId; 2],
    nodes: Vec<NodeId>,
    rng: Rng,
}

impl Crowd {
    fn new(seed: u64) -> Self {
        let (mut scene, mut rng) = (Scene::new(), Rng::with_seed(seed));
        let (mesh, yard) = (cube(&mut scene), scene.define("yard", Node::group()).unwrap());
        let [first, _] =
            [(); 2].map(|()| add(&mut scene, Node::instance(yard).transformed(trs(&mut rng))));
        let mut crowd = Self { scene, mesh, wide: [first, yard.root()], nodes: Vec::new(), rng };
        (0..300).for_each(|_| crowd.grow());
        crowd
    }

    fn any_parent(&mut self) -> NodeId {
        let wide = self.wide.get(self.rng.usize(..3)).copied();
        wide.or_else(|| self.rng.choice(&self.nodes).copied()).unwrap_or(self.wide[0])
    }

    fn grow(&mut self) {
        let mut node = Node::mesh(self.mesh).transformed(trs(&mut self.rng));
        node.joint = (self.rng.u8(..8) == 0).then(|| Joint::hinge(DVec3::Y).at(1.0));
        let parent = self.any_parent();
        self.nodes.push(self.scene.insert(parent, node).unwrap());
    }

    /// Makes anything from one edit to hundreds.
    fn stir(&mut self) {
        let kinds = if self.rng.bool() { 20 } else { 17 };
        for _ in 0..1 << self.rng.u8(..9) {
            let (id, parent) = (*self.rng.choice(&self.nodes).unwrap(), self.any_parent());
            match self.rng.u8(..kinds) {
                0 => self.scene.set_transform(parent, trs(&mut self.rng)).unwrap(),
                1 => self.grow(),
                2..17 => self.scene.set_transform(id, trs(&mut self.rng)).unwrap(),
                17 => {
                    self.scene.remove(id).unwrap();
                    self.nodes.retain(|&id| self.scene.contains(id));
                }
                // It is refused if the node would be its own ancestor.
                _ => _ = self.scene.reparent(id, parent, KeepTransform::Local),
            }
        }
    }
}

#[test]
fn world_transforms_are_exactly_the_products_however_many_nodes_moved() {
    for seed in 0..6 {
        let mut crowd = Crowd::new(seed);
        for _ in 0..30 {
            crowd.stir();
            let scene = &crowd.scene;
            for &id in &crowd.nodes {
                let above = scene.parent(id).unwrap().map(|it| scene.world_transform(it).unwrap());
                let expected = above.unwrap_or(DAffine3::IDENTITY)
                    * scene.local_transform(id).unwrap().matrix();
                assert_eq!(scene.world_transform(id), Ok(expected), "seed {seed}");
            }
        }
    }
}

fn distance(from: DVec3, bounds: &Bounds) -> f64 {
    from.distance(from.max(bounds.min).min(bounds.max))
}

#[test]
fn a_search_meets_what_a_walk_does_between_edits() {
    let (mut crowd, mut met) = (Crowd::new(7), 0);
    for round in 0..20 * 12 {
        if round % 12 == 0 {
            crowd.stir();
        }
        let (scene, center) = (&crowd.scene, point(&mut crowd.rng));
        let (mut walked, mut searched) = (Vec::new(), Vec::new());
        let near = |bounds: &Bounds| Some(distance(center, bounds)).filter(|&it| it < 6.0);
        let walk = scene.walk((), |visit, ()| {
            near(&visit.bounds()).map(|_| walked.push((visit.index(), visit.occurrence())))
        });
        let search = scene.search(
            Observer::NOBODY,
            |bounds, _| near(bounds),
            |visit| {
                searched.push((visit.index(), visit.occurrence()));
                f64::INFINITY
            },
        );
        searched.sort_by_key(|&(index, _)| index);
        assert_eq!((walk, &searched), (search, &walked), "round {round}");
        met += walked.len();
    }
    assert!(met > 2000, "only {met} were met");
}

#[test]
fn each_path_is_the_one_that_a_walk_gives() {
    let Crowd { mut scene, nodes, mut rng, .. } = Crowd::new(3);
    for id in nodes {
        let name = ["a", "b/c"].get(rng.usize(..4)).map(ToString::to_string);
        scene.edit(id, |node| node.name = name).unwrap();
    }
    let walked = scene.walk_paths(|visit, path| {
        assert_eq!(scene.path(visit.occurrence()).unwrap(), path);
    });
    assert_eq!(walked, Ok(()));
}

#[test]
fn a_search_stops_at_the_nearest_of_a_long_row() {
    let mut scene = Scene::new();
    let block = Node::mesh(cube(&mut scene));
    let row: Vec<_> = (0..1000)
        .map(|it| add(&mut scene, block.clone().translated([3.0 * f64::from(it), 0.0, 0.0])))
        .collect();
    let (root, from, mut met) = (scene.root(), DVec3::X * 2100.0, Vec::new());
    let searched = scene.search(
        Observer::NOBODY,
        |bounds, _| Some(distance(from, bounds)),
        |visit| {
            met.push(visit.id());
            if visit.id() == root { f64::INFINITY } else { distance(from, &visit.bounds()) }
        },
    );
    assert_eq!((searched, met), (Ok(()), vec![root, row[700]]));
}
