//! Snapshots that are damaged, or made to do harm.

use hither::{Limit, Limits, Node, RenderOptions, Scene, Shape};
use serde_json::{Value, json};

use crate::game::{Game, game};
use crate::{assert_refused, saved_game, to_json};

#[test]
fn each_kind_of_damage_is_named() {
    let sound = serde_json::to_value(game().scene).unwrap();
    let at = |pointer: &str| sound.pointer(pointer).unwrap().clone();
    let nodes = sound["nodes"].as_array().unwrap();
    let find = |test: &dyn Fn(&Value) -> bool| nodes.iter().position(test).unwrap();
    let gear = find(&|it| it["node"]["joint"]["follows"].is_object());
    let posed = find(&|it| it["pose"].is_object());
    let (leader, pose) =
        (format!("/nodes/{gear}/node/joint/follows/leader"), format!("/nodes/{posed}/pose/values"));
    let instance = |of: usize| json!({"Instance": at(&format!("/definitions/{of}/nodes/0/id"))});
    let cases = [
        ("/version", json!(2), "`version` 2"),
        ("/nodes/1/id", at("/nodes/2/id"), "`nodes` has a handle that is repeated"),
        ("/nodes/1/id", json!("4000000000:00000001"), "does not fit with the others"),
        ("/nodes/1/id", json!("0:00000001"), "does not fit with the others"),
        ("/next_ids/nodes/free/0", at("/nodes/1/id"), "`nodes` has a handle that is repeated"),
        ("/nodes/0/parent", at("/nodes/1/id"), "must start with a root"),
        ("/nodes/1/parent", at("/nodes/1/id"), "`parent` must be an earlier node"),
        ("/nodes/1/parent", Value::Null, "`parent` must be an earlier node"),
        ("/nodes/1/parent", at("/definitions/0/nodes/0/id"), "of the same tree"),
        ("/nodes/1/node/geometry", json!({"Mesh": "9:00000001"}), "the mesh has been removed"),
        ("/nodes/1/node/attributes/style", json!("9:00000001"), "the style has been removed"),
        ("/nodes/1/materials", json!([7]), "`material` is number 7, but there are only 1"),
        ("/nodes/1/materials", json!([0, 0]), "`materials` has more entries"),
        ("/definitions/0/nodes/0/node/geometry", instance(0), "cannot contain itself"),
        ("/definitions/0/nodes/0/node/geometry", instance(1), "an earlier definition"),
        ("/definitions/1/name", at("/definitions/0/name"), "already a definition"),
        ("/styles/0/attributes/style", at("/styles/1/id"), "in `styles`, at `base`"),
        ("/styles/1/name", json!("base"), "already a style"),
        ("/mesh_ids/0/mesh", json!(2), "`mesh` is number 2"),
        ("/materials/0/maps/0/texture", json!(1), "`texture` is number 1"),
        ("/materials/0/maps/0/slot", json!("bump"), "`slot` is `bump`"),
        ("/animations/0/tracks/0/channel", json!(99), "`channel` is number 99"),
        ("/channels/1/Weight/target", json!(u32::MAX), "which no mesh has"),
        (&pose, json!([{"Weight": [u32::MAX, 1]}]), "which no mesh has"),
        (&pose, json!([{"Rotation": [0, 0, 0, 0]}]), "unit length"),
        (&leader, at(&format!("/nodes/{gear}/id")), "`follows` leads back"),
    ];
    for (pointer, value, cause) in cases {
        let mut damaged = sound.clone();
        *damaged.pointer_mut(pointer).unwrap() = value;
        assert_refused::<Scene>(&damaged.to_string(), cause);
    }
}

/// Draws 2^levels nodes, and has limits that allow it.
fn doubling(levels: usize) -> Scene {
    let mut scene = Scene::new();
    scene.settings.limits = Limits::default().with(Limit::Occurrences, u64::MAX);
    let mut inner = scene.define("0", Node::group()).unwrap();
    for level in 1..levels {
        let outer = scene.define(level.to_string(), Node::instance(inner)).unwrap();
        scene.insert(outer.root(), Node::instance(inner)).unwrap();
        inner = outer;
    }
    scene.insert(scene.root(), Node::instance(inner)).unwrap();
    scene
}

#[test]
fn the_limits_are_the_readers_and_not_the_snapshots() {
    let within = |json: &str, limit, allowed| {
        let limits = Limits::default().with(limit, allowed);
        Scene::deserialize_within(&mut serde_json::Deserializer::from_str(json), limits)
    };
    let mut bomb = doubling(40);
    bomb.add_shape(Shape::Box { size: [1.0; 3].into() }).unwrap();
    let saved = to_json(&bomb);
    assert_refused::<Scene>(&saved, "over the limit of 50000000 occurrences");
    assert_eq!(within(&saved, Limit::Occurrences, 1 << 50).unwrap().settings, bomb.settings);
    let error = within(&saved, Limit::Triangles, 11).unwrap_err().to_string();
    assert!(error.contains("over the limit of 11 stored triangles"), "{error}");
}

#[test]
fn depth_costs_no_stack() {
    const DEPTH: usize = 20_000;
    let mut scene = Scene::new();
    let (mut node, mut inner, mut style) = (scene.root(), Node::group(), None);
    for level in 0..DEPTH {
        node = scene.insert(node, Node::group().translated([1.0, 0.0, 0.0])).unwrap();
        inner = Node::instance(scene.define(level.to_string(), inner).unwrap());
        let mut heir = hither::Attributes::default();
        heir.style = style;
        style = Some(scene.add_style(level.to_string(), heir).unwrap());
    }
    let tip = scene.insert(node, inner).unwrap();
    let on_a_small_stack = std::thread::Builder::new().stack_size(512 << 10).spawn(move || {
        let back: Scene = postcard::from_bytes(&postcard::to_allocvec(&scene).unwrap()).unwrap();
        back.world_transform(tip).unwrap().translation.x
    });
    assert_eq!(on_a_small_stack.unwrap().join().unwrap(), DEPTH as f64);
}

/// Whatever was accepted can be used. Errors are allowed.
fn exercise(Game { mut scene, mut player, .. }: Game) {
    let root = scene.root();
    _ = hither::render(&scene, &RenderOptions::new(16, 16));
    player.advance(0.1);
    _ = scene.blend(player.clips());
    _ = scene.measure();
    let children: Vec<_> = scene.children(root).unwrap().collect();
    for child in children {
        _ = scene.copy(child, root);
        scene.remove(child).unwrap();
    }
    _ = scene.pose(0, 0.5);
    _ = hither::draw(&scene, &RenderOptions::new(16, 16));
}

/// The JSON pointer of every value within `value`.
fn pointers(value: &Value, path: &str, all: &mut Vec<String>) {
    let children: Vec<(String, _)> = match value {
        Value::Array(items) => {
            items.iter().enumerate().map(|(i, it)| (i.to_string(), it)).collect()
        }
        Value::Object(fields) => fields.iter().map(|(name, it)| (name.clone(), it)).collect(),
        _ => Vec::new(),
    };
    for (step, child) in children.into_iter().filter(|(_, child)| !child.is_null()) {
        all.push(format!("{path}/{step}"));
        pointers(child, &format!("{path}/{step}"), all);
    }
}

/// It starts from a file, since a new game has other handles each run, and a failure must repeat.
#[test]
fn mutated_values_never_panic() {
    let sound: Value = serde_json::from_str(&saved_game()).unwrap();
    let (mut all, mut random) = (Vec::new(), fastrand::Rng::with_seed(7));
    pointers(&sound, "", &mut all);
    let numbers = [json!(0), json!(1), json!(-1), json!(1e300), json!(1e-300), json!(u64::MAX)];
    let mut accepted = 0;
    for _ in 0..2000 {
        let (mut damaged, pointer) = (sound.clone(), random.choice(&all).unwrap());
        let value = damaged.pointer_mut(pointer).unwrap();
        match value {
            Value::Number(_) => *value = random.choice(&numbers).unwrap().clone(),
            Value::Bool(flag) => *flag ^= true,
            Value::Array(items) if items.len() > 1 && random.bool() => random.shuffle(items),
            Value::Array(items) if random.bool() => _ = items.pop(),
            _ => {
                // Another value of the same kind, such as another handle, is likely to parse.
                let others = all.iter().filter_map(|other| sound.pointer(other));
                let kind = std::mem::discriminant(value);
                let alike: Vec<_> =
                    others.filter(|it| std::mem::discriminant(*it) == kind).collect();
                *value = random.choice(alike).unwrap().clone();
            }
        }
        if let Ok(game) = serde_json::from_str(&damaged.to_string()) {
            accepted += 1;
            exercise(game);
        }
    }
    assert!((200..1800).contains(&accepted), "{accepted}");
}

#[test]
fn cut_and_mutated_bytes_never_panic() {
    let game: Game = serde_json::from_str(&saved_game()).unwrap();
    let (sound, mut random) = (postcard::to_allocvec(&game).unwrap(), fastrand::Rng::with_seed(8));
    assert!((0..sound.len()).all(|end| postcard::from_bytes::<Game>(&sound[..end]).is_err()));
    for _ in 0..2000 {
        let mut damaged = sound.clone();
        damaged[random.usize(..sound.len())] = random.u8(..);
        postcard::from_bytes(&damaged).into_iter().for_each(exercise);
    }
}
