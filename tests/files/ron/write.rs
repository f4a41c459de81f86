//! A scene that is saved as RON loads back as it was.

use std::f64::consts::FRAC_PI_4;
use std::fmt::Debug;

use hither::glam::{DAffine3, DQuat, DVec3, Vec3};
use hither::*;
use proptest::prelude::{any, proptest};
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRng};

use super::dice::Dice;

fn saved_and_loaded(scene: &Scene) -> (Export, Scene) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my scene.ron");
    let export = export(scene, &path).unwrap();
    export.files.iter().for_each(|file| std::fs::write(&file.path, &file.bytes).unwrap());
    let mut loader = Loader::default();
    loader.limits.nesting = 100_000;
    let loaded = loader.load(&path).unwrap_or_else(|error| panic!("{error}\n{}", text(&export)));
    // Keys past a limit are kept as they are, and warned of on every reading.
    let is_clamp = |warning: &&hither::Diagnostic| warning.message().contains("track of");
    assert_eq!(loaded.warnings.iter().find(|it| !is_clamp(it)), None);
    (export, loaded.scene)
}

fn text(export: &Export) -> &str {
    str::from_utf8(&export.files[0].bytes).unwrap()
}

/// All that one occurrence brings to a picture, apart from its pose, with no handles in it.
#[derive(Debug, PartialEq)]
struct Seen {
    path: String,
    node: Node,
    meshes: Vec<(Mesh, Option<Attributes>)>,
    definition: Option<String>,
    /// The paths of the nodes that it names.
    links: Vec<String>,
}

fn seen(scene: &Scene) -> Vec<Seen> {
    let mut seen = Vec::new();
    let mesh = |id| Mesh::clone(scene.mesh(id).unwrap());
    let walked = scene.walk_paths(|visit, path| {
        let mut node = visit.node().to_node();
        let definition = scene.definitions().find(|&(_, id)| Some(id) == node.definition());
        let meshes = match node.geometry.take() {
            Some(Geometry::Mesh(id)) => vec![(mesh(id), None)],
            Some(Geometry::Parts(parts)) => {
                parts.iter().map(|part| (mesh(part.mesh), Some(part.attributes.clone()))).collect()
            }
            _ => Vec::new(),
        };
        let links = take_links(&mut node).into_iter().map(|Occurrence { via, node }| {
            scene.path(Occurrence { via: [visit.occurrence().via, via].concat(), node }).unwrap()
        });
        let links = links.collect();
        let definition = definition.map(|(name, _)| name.to_owned());
        seen.push(Seen { path: path.to_owned(), node, meshes, definition, links });
    });
    walked.unwrap();
    seen
}

/// Takes each handle out of a node, and leaves a blank in its place.
fn take_links(node: &mut Node) -> Vec<Occurrence> {
    let blank = NodeId::default();
    let aim = node.aim.iter_mut().map(|aim| &mut aim.target);
    let targets = aim.chain(node.ik.iter_mut().map(|ik| &mut ik.target));
    let mut links: Vec<_> = targets.map(|it| std::mem::replace(it, blank.into())).collect();
    let from = node.ik.iter_mut().flat_map(|ik| &mut ik.from);
    let couplings = node.joint.iter_mut().flat_map(|joint| &mut joint.follows);
    let leader = couplings.map(|coupling| {
        // Between a hinge and a slide it changes units, which may move its last bit.
        coupling.ratio = f64::from(coupling.ratio as f32);
        &mut coupling.leader
    });
    let bones = node.deformation.iter_mut().flat_map(|it| &mut it.skin).map(|it| &mut it.node);
    let handles = from.chain(leader).chain(bones);
    links.extend(handles.map(|it| Occurrence::from(std::mem::replace(it, blank))));
    links
}

/// One occurrence at one time.
#[derive(Debug)]
struct Posed {
    /// How far another may differ, and count as the same.
    slack: f64,
    transform: DAffine3,
    vertices: Vec<Vec3>,
    look: (Option<Color>, f32, bool),
    optics: (Option<Camera>, Option<Light>),
}

impl PartialEq for Posed {
    fn eq(&self, other: &Self) -> bool {
        let is_near = |(a, b): (&Vec3, &Vec3)| {
            a.distance(*b) <= 100.0 * self.slack as f32 * (1.0 + a.length())
        };
        self.transform.abs_diff_eq(other.transform, self.slack)
            && self.vertices.len() == other.vertices.len()
            && self.vertices.iter().zip(&other.vertices).all(is_near)
            && (self.look, &self.optics) == (other.look, &other.optics)
    }
}

fn without_chains(scene: &Scene) -> Scene {
    let mut free = scene.clone();
    for top in scene.definitions().map(|(_, id)| id.root()).chain([scene.root()]) {
        scene.subtree(top).unwrap().for_each(|id| free.edit(id, |node| node.ik = None).unwrap());
    }
    free
}

fn poses(scene: &Scene, slack: f64) -> Vec<Posed> {
    let (mut scene, mut poses) = (scene.clone(), Vec::new());
    let moments = (0..scene.animations().len()).flat_map(|it| [0.0, 0.7, 4.1].map(|at| (it, at)));
    for moment in moments.map(Some).chain([None]) {
        match moment {
            Some((animation, time)) => scene.pose(animation, time).unwrap(),
            None => scene.rest(),
        }
        let walked = scene.walk_paths(|visit, _| {
            let bending = visit.pieces().filter(|piece| piece.mesh.positions().len() < 10);
            let style = visit.look();
            poses.push(Posed {
                slack,
                transform: visit.world_transform(),
                vertices: bending.flat_map(|piece| piece.mesh.positions()).copied().collect(),
                look: (style.color(), style.opacity(), style.is_visible()),
                optics: (scene.camera(visit.id()).unwrap(), visit.light()),
            });
        });
        walked.unwrap();
    }
    poses
}

fn assert_same<T: PartialEq + Debug>(before: &[T], after: &[T], export: &Export) {
    assert_eq!(before.len(), after.len(), "{}", text(export));
    before.iter().zip(after).for_each(|(a, b)| assert_eq!(a, b, "{}", text(export)));
}

fn assert_same_poses(scene: &Scene, back: &Scene, export: &Export) {
    // An axis or an angle may move its last bit. A chain that cannot reach its goal stops where a
    // step gains little, and that place is less sure.
    let [free, free_back] = [scene, back].map(without_chains);
    assert_same(&poses(&free, 1e-6), &poses(&free_back, 1e-6), export);
    assert_same(&poses(scene, 1e-2), &poses(back, 1e-2), export);
    let durations =
        |it: &Scene| it.animations().iter().map(Animation::duration).collect::<Vec<_>>();
    assert_eq!(durations(back), durations(scene));
}

fn assert_round_trip(scene: &Scene) -> Export {
    let (export, back) = saved_and_loaded(scene);
    assert_eq!(export.warnings, [], "{}", text(&export));
    assert_eq!(back.node_count(), scene.node_count());
    assert_same(&seen(scene), &seen(&back), &export);
    assert_same_poses(scene, &back, &export);
    let settings = |scene: &Scene| {
        let mut settings = scene.settings.clone();
        settings.limits = Limits::default();
        let path = match std::mem::take(&mut settings.camera) {
            CameraChoice::Node(camera) => Ok(scene.path(camera).unwrap()),
            other => Err(other),
        };
        (settings, path)
    };
    assert_eq!(settings(&back), settings(scene));
    export
}

proptest! {
    #![proptest_config(Config { cases: 200, max_shrink_iters: 0, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_scenes_come_back(seed in any::<[u8; 32]>()) {
        _ = assert_round_trip(&Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &seed)).scene());
    }
}

#[test]
fn every_shape_and_camera_in_the_reference_comes_back() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/scene-format.md");
    let reference = std::fs::read_to_string(path).unwrap();
    for heading in ["## Shapes", "### Curves and surfaces", "### Meshes", "## Cameras", "## Lights"]
    {
        let nodes = reference.split(heading).nth(1).unwrap().split("```").nth(1).unwrap();
        let text = format!("(nodes: [{}])", nodes.strip_prefix("ron").unwrap());
        let scene = Loader::default().load_bytes("a.ron", text.as_bytes()).unwrap().scene;
        assert_eq!(assert_round_trip(&scene).files.len(), 1);
    }
}

#[test]
fn shear_survives() {
    let mut scene = Scene::new();
    let parent = scene.insert(scene.root(), Node::group().scaled([2.0, 1.0, 1.0])).unwrap();
    let child = Node::group().named("child").rotated(DQuat::from_rotation_z(FRAC_PI_4));
    let child = scene.insert(parent, child).unwrap();
    scene.reparent(child, scene.root(), KeepTransform::World).unwrap();

    let (_, back) = saved_and_loaded(&scene);
    let x = back.world_transform(back.find("child").unwrap()).unwrap().transform_point3(DVec3::X);
    assert!(x.abs_diff_eq(DVec3::new(2f64.sqrt(), 0.5f64.sqrt(), 0.0), 1e-12), "{x}");
}

#[test]
fn the_text_is_what_a_person_would_write() {
    let typed = r##"Scene(
    version: 1,
    up: Z,
    defs: {
        "wheel": (shape: Cylinder(radius: 0.3, height: 0.2), color: "#333333"),
    },
    nodes: [
        (name: "axle", joint: Hinge(axis: (0, 0, 1), value: 12.5), children: [
            (instance: "wheel", translate: (0, 0, 0.6), rotate: X(90), scale: 2),
            (name: "a lamp with a name long enough to fill its line",
                    light: Spot(outer: 30, intensity: 5)),
        ]),
    ],
    animations: {
        "drive": [
            (node: "axle", joint: [(0, 0), (2, -573)]),
        ],
    },
)
"##;
    let scene = Loader::default().load_bytes("a.ron", typed.as_bytes()).unwrap().scene;
    assert_eq!(text(&assert_round_trip(&scene)), typed);
}

#[test]
fn large_meshes_go_beside_the_scene_once_each() {
    let cylinder = Shape::Cylinder { radius: 1.0, height: 2.0 };
    let polygons = cylinder.tessellate(&Tessellation::default()).unwrap();
    // GLB cannot have a second set of texture coordinates without a first.
    let mut awkward = MeshBuilder::new(polygons.positions().to_vec());
    awkward.triangles(polygons.triangles().to_vec());
    awkward.uvs(UvSet::Second, polygons.uvs(UvSet::First).unwrap().to_vec());

    let mut scene = Scene::new();
    for mesh in [awkward.build().unwrap(), polygons] {
        let mesh = scene.add_mesh(mesh).unwrap();
        scene.insert(scene.root(), Node::mesh(mesh)).unwrap();
        scene.insert(scene.root(), Node::mesh(mesh)).unwrap();
    }
    let export = assert_round_trip(&scene);
    let names: Vec<_> = export.files.iter().filter_map(|file| file.path.file_name()).collect();
    assert_eq!(names, ["my scene.ron", "my scene.mesh-0.ron", "my scene.mesh-1.glb"]);
    assert_eq!(saved_and_loaded(&scene).1.stored_primitives(), scene.stored_primitives());
}

#[test]
fn a_long_shape_that_is_used_very_often_is_spelt_once() {
    let mut scene = Scene::new();
    let text = format!("a{}", " ".repeat(1 << 14));
    let shape = Shape::Text { text, size: 1.0, depth: 0.0, align: hither::TextAlign::Left };
    let mesh = scene.add_shape_within(shape, 0.01).unwrap();
    (0..1 << 10).for_each(|_| _ = scene.insert(scene.root(), Node::mesh(mesh)).unwrap());
    let (export, back) = saved_and_loaded(&scene);
    assert!(export.files.iter().map(|file| file.bytes.len()).sum::<usize>() < 1 << 17);
    assert_eq!(back.measure(), scene.measure());
}

#[test]
fn what_cannot_come_back_is_said() {
    let mut scene = Scene::new();
    let gone = scene.insert(scene.root(), Node::camera(Framing::TOP)).unwrap();
    let track = Channel::Scale(Keyframes::linear([(0.0, DVec3::ONE)]).unwrap());
    scene.add_animation(Animation::new("go").with_track(gone, track)).unwrap();
    scene.add_animation(Animation::new("go")).unwrap();
    scene.settings.camera = gone.into();
    let aimed = scene.insert(scene.root(), Node::group().aimed_at(gone)).unwrap();
    scene.remove(gone).unwrap();
    (1..100_000).fold(aimed, |parent, _| scene.insert(parent, Node::group()).unwrap());

    let (export, back) = saved_and_loaded(&scene);
    assert_eq!((back.node_count(), back.animations().len()), (100_000, 2));
    for word in ["camera", "track", "one name", "aim", "nesting to 100000"] {
        assert!(export.warnings.iter().any(|loss| loss.message().contains(word)), "{word}");
    }
}

#[test]
fn links_to_what_is_gone_come_back_as_the_same_pose() {
    let mut scene = Scene::new();
    let root = scene.root();
    let gone = scene.insert(root, Node::group().jointed(Joint::slide(DVec3::X))).unwrap();
    let mut joint = Joint::slide(DVec3::Y).following(gone, 2.0);
    joint.follows.iter_mut().for_each(|coupling| coupling.offset = 3.0);
    let follower = scene.insert(root, Node::group().jointed(joint)).unwrap();
    scene
        .insert(root, Node::group().jointed(Joint::ball(DVec3::Y)).reaching(Ik::to(gone)))
        .unwrap();

    let mut point = MeshBuilder::new(vec![Vec3::X]);
    point.points([0]).influences(vec![Influences { bones: [0, 1, 0, 0], weights: [1.0; 4] }]);
    let point = scene.add_mesh(point.build().unwrap()).unwrap();
    let bones = [gone, follower].map(|node| Bone::new(node, DAffine3::from_rotation_y(1.0)));
    scene.insert(root, Node::mesh(point).translated(DVec3::Z).skinned(bones)).unwrap();
    let track = Channel::Joint(Keyframes::linear([(0.0, 0.0), (1.0, 9.0)]).unwrap());
    scene.add_animation(Animation::new("go").with_track(follower, track)).unwrap();
    scene.remove(gone).unwrap();

    let (export, back) = saved_and_loaded(&scene);
    assert_same_poses(&scene, &back, &export);
    for word in ["leader", "`ik`", "bone"] {
        assert!(export.warnings.iter().any(|loss| loss.message().contains(word)), "{word}");
    }
}

#[test]
#[ignore = "needs ../shared/models"]
fn a_skinned_model_and_its_played_animation_come_back() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/models/gltf/Fox/herd.ron");
    let text = r#"(nodes: [(name: "a", file: "Fox.glb"), (name: "b", file: "Fox.glb")],
        animations: {"go": [(node: "a", play: "Walk"), (node: "b", play: "Run", phase: 0.3)]})"#;
    let mut scene = Loader::default().load_bytes(path, text.as_bytes()).unwrap().scene;
    let (export, mut back) = saved_and_loaded(&scene);
    assert_same_poses(&scene, &back, &export);
    let at_rest = scene.measure().unwrap();
    scene.pose(0, 0.4).and(back.pose(0, 0.4)).unwrap();
    assert_ne!(scene.measure().unwrap(), at_rest);
    assert_eq!(back.measure().unwrap(), scene.measure().unwrap());
}
