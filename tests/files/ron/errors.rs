//! A mistake in a RON scene is reported where it is, in words that say what to do.

use hither::{Diagnostic, Loader, Place};

fn error(text: &str) -> Diagnostic {
    Loader::default().load_bytes("scene.ron", text.as_bytes()).map(drop).expect_err(text)
}

/// `marked` has `^` just before the place at fault.
#[track_caller]
fn assert_refused(marked: &str, message: &str) {
    let error = error(&marked.replace('^', ""));
    assert!(error.message().contains(message), "{marked}\n gave: {error}");
    let Place::Text(excerpt) = error.place() else { panic!("no line in: {error}") };
    let column = marked.chars().position(|character| character == '^').unwrap() + 1;
    assert_eq!((excerpt.line, excerpt.column), (1, column), "{marked}\n gave: {error}");
}

#[test]
fn a_misspelling_is_located_and_corrected() {
    let line = r#"  (name: "bäll", shape: Sphere(raduis: 1)),"#;
    let error = error(&format!("Scene(nodes: [{}{line}\r\n])", "\r\n".repeat(39)));
    assert_eq!(
        error.to_string(),
        "scene.ron:40:32: node `bäll`: there is no field `raduis` here; did you mean `radius`?"
    );
    let Place::Text(excerpt) = error.place() else { panic!("no line in: {error}") };
    assert_eq!((excerpt.text.as_str(), &excerpt.text[excerpt.span.clone()]), (line, "raduis"));

    assert_refused(
        r#"(defs: {"wheel": ()}, nodes: [(name: "a", instance: ^"wheal")])"#,
        "node `a`: `instance`: there is no definition named `wheal`; did you mean `wheel`?",
    );
}

#[test]
fn a_mistake_in_a_node_names_the_node_and_the_field() {
    for (fields, message) in [
        ("^colour: \"red\"", "did you mean `color`?"),
        ("color: ^\"tomatoe\"", "`color`: `tomatoe` is not a colour; did you mean `tomato`?"),
        ("color: ^(1, 0, 0)", "`color` must be a colour, such as"),
        ("color: \"red\", ^color: \"red\"", "`color` is given twice"),
        ("^position: (1, 0, 0)", "did you mean `translate`?"),
        ("^roughness: 1", "it goes within `material: (...)`"),
        ("shape: Axes(^color: \"red\")", "no field `color` here, though a node has one"),
        ("hidden: ^true", "`visible: false` hides a node"),
        ("opacity: ^2", "`opacity` must be from 0 to 1"),
        ("faces: ^Frnt", "`faces` cannot be `Frnt`; did you mean `Front`?"),
        ("override: (line_width: ^-1)", "`line_width` must be from 0 to"),
        ("material: (roughness: ^7)", "`roughness` must be from 0 to 1"),
        ("material: (metallic: 1, shininess: ^7)", "cannot be given together with `metallic`"),
        ("shape: ^Spere(radius: 1)", "did you mean `Sphere`?"),
        ("shape: ^Cube(size: 1)", "did you mean `Box`?"),
        ("shape: ^Cylinder(radius: 1)", "`height` is missing"),
        ("shape: Cylinder(height: 1, radius: ^-1)", "`radius` must"),
        ("shape: Sphere^(1)", "`shape` must be written with named fields"),
        ("shape: Sphere(radius: ^\"1\")", "`radius` must be a number, but is `\"1\"`"),
        ("shape: Sphere(radius: 1), tolerance: ^0", "`tolerance` must be above 0"),
        ("shape: ^Sphere(radius: 1), tolerance: 1e-12", "stored triangles"),
        ("shape: Curve(BSpline(degree: 1, points: [(0,0,0), (1,0,0)], knots: ^[1]))", "`knots`"),
        ("shape: Mesh(vertices: [(0, 0, 0)], faces: ^[[0, 1, 2]])", "`faces` uses vertex 2"),
        ("shape: Mesh(vertices: [(0, 0, 0), ^(1, 1)])", "`vertices` must be three numbers"),
        ("shape: Axes, file: ^\"nowhere.ron\"", "`file` \"nowhere.ron\" cannot be read"),
        ("shape: Axes, instance: ^\"d\"", "`instance` cannot be given together with `shape`"),
        ("translate: ^(1, NaN, 0)", "`translate` must be finite"),
        ("translate: ^[1, 2, 3]", "`translate` must be three numbers in round brackets"),
        ("translate: ^(1,5, 2,0, 3)", "`translate` must be three numbers"),
        ("translate: (1 ^2 3)", "`translate`: expected `,` or a closing bracket, but found `2`"),
        ("scale: 2 ^color: \"red\"", "expected `,` or `)`, but found `color`"),
        ("rotate: ^90", "`rotate` must be written like `Y(90)`"),
        ("rotate: ^Quaternion(0, 0, 0, 0)", "must not be a zero quaternion"),
        ("transform: [Frame(on_z: ^(0, 0, 0))]", "`on_z` must be a point apart"),
        ("joint: Hinge(axis: ^(0, 0, 0))", "`axis` must not be zero"),
        ("joint: Hinge(limits: ^(9, -9))", "`limits` must be the least value and then"),
        ("joint: Hinge(^cone: 9)", "there is no field `cone`"),
        ("joint: Ball(cone: ^200)", "`cone` must be from 0 to 180"),
        ("joint: Hinge(follows: ^\"ball\")", "`follows` leads back to this joint"),
        ("joint: Hinge(follows: \"x\", value: ^1)", "cannot be given together with `follows`"),
        ("joint: Hinge(follows: ^\"b\"), children: [(name: \"b\", joint: Ball)]", "a hinge or"),
        ("joint: Hinge, joints: {^\"bal\": 1}", "no joint named `bal`; did you mean `ball`?"),
        ("instance: \"d\", joints: {^\"lid\": 1}", "\"lid\" has no joint"),
        ("instance: \"d\", aim: (target: \"lid\", axis: ^(0, 0, 0))", "`axis` must not be zero"),
        ("aim: ^(1, 2, 3)", "`aim` must be written like"),
        ("instance: \"d\", ik: ^\"lid\"", "`ik` has no joint to move"),
        ("instance: \"d\", ik: (target: \"lid\", from: ^\"lid\")", "or a node above it"),
        ("instance: \"d\", ik: (target: \"lid\", tip: ^\"lit\")", "did you mean `lid`?"),
        ("shape: Axes, weights: ^[1]", "has 0 morph targets"),
        ("shape: Mesh(vertices: [(0,0,0)], influences: [[(1, 1)]]), skin: ^[\"ball\"]", "1 bones"),
        ("shape: Mesh(vertices: [(0,0,0)], influences: ^[[(0, -1)]])", "no negative weight"),
        ("shape: Mesh(vertices: [(0,0,0)], morphs: ^[(offsets: [])])", "`morphs`"),
        ("translate: (1, 2, 3), look_at: ^(1, 2, 3)", "`look_at` is the node's own position"),
        ("camera: Perspective, aim: ^\"ball\"", "`aim` is at the node's own position"),
        ("camera: Perspective, aim: ^\"bal\"", "did you mean `ball`?"),
        ("camera: Perspective(near: 2, far: ^1)", "`far` must be beyond `near`"),
        ("camera: View(window: ^(min: (1, 1), max: (1, 2)))", "`window` is empty"),
        ("light: Spot(inner: ^50, outer: 20)", "`inner` must be from 0 up to `outer`"),
        ("instance: \"d\", restyle: {^\"lod\": ()}", "did you mean `lid`?"),
    ] {
        let defs = r#"defs: {"d": (children: [(name: "lid")])}"#;
        let marked = format!(r#"({defs}, nodes: [(name: "ball", {fields})])"#);
        assert_refused(&marked, message);
        assert_refused(&marked, "node `ball`: ");
    }
}

#[test]
fn a_mistake_outside_the_nodes_is_located_too() {
    let track =
        |track: &str| format!(r#"(nodes: [(name: "arm")], animations: {{"go": [({track})]}})"#);
    for (marked, message) in [
        ("^", "expected `Scene(nodes: [...])`, but the file ends"),
        ("^Scena()", "expected `Scene(nodes: [...])`, but found `Scena`"),
        ("(nodes: [^Box(size: (1, 1, 1))])", "expected a node, such as `(shape: Sphere"),
        ("(^shape: Axes)", "it goes within `nodes: [(...), (...)]`"),
        ("() ^()", "expected nothing more"),
        ("(^node: [])", "did you mean `nodes`?"),
        ("(nodes: [], ^nodes: [])", "`nodes` is given twice"),
        ("(hologram: Yes, version: ^2, nodes: 7)", "needs a newer Hither"),
        (r#"(defs: {"a": (), ^"a": ()})"#, r#"`defs` has "a" twice"#),
        (r#"(defs: {"a": (opacity: ^-1)})"#, "definition `a`: `opacity`"),
        (r#"(animations: {"a": [], ^"a": []})"#, r#"`animations` has "a" twice"#),
        (r#"(camera: ^"mian", nodes: [(name: "main", camera: Front)])"#, "did you mean `main`?"),
        (r#"(paper: ^"B9")"#, "`paper` must be A0 to A5"),
        (r#"(viewports: [(scale: ^"1:0")])"#, "`scale` must be a ratio"),
        (r#"(viewports: [(labels: [(node: ^"nut")])])"#, "nut"),
        (r#"(viewports: [(labels: [(text: "a", size: ^0)])])"#, "`size` must be from 1"),
        ("(viewports: [(focus: (radius: ^-1))])", "`radius` must be above 0"),
        ("(explode: ^-1)", "`explode` must not be negative"),
        ("(viewports: [(area: ^(max: (2, 1)))])", "`area` must lie between"),
        (&track(r#"node: ^"arn", scale: [(0, 1)]"#), "animation `go`: `node`: there is no node"),
        (&track(r#"node: ^"arn""#), "did you mean `arm`?"),
        (&track(r#"node: "arm", scale: [(1, 1), ^(0, 1)]"#), "at 0 follows the one at 1"),
        (&track(r#"node: "arm", opacity: [(0, 1), (1, ^2)]"#), "`opacity` must be from 0 to 1"),
        (&track(r#"node: "arm", fov: ^[(0, 9), (1, 9)]"#), "a node that has no camera"),
        (&track(r#"node: "arm", weight: ^[(0, 1)], morph: 2"#), "no morph target 2"),
        (&track(r#"node: ^"elbow", joint: [(0, 1)]"#), "there is no joint named `elbow`"),
        (&track("morph: ^2"), "`morph` needs a `weight`"),
        (&track("scale: [(0, 1)], interpolation: ^Easein"), "did you mean `EaseIn`?"),
        (&track("scale: [(0, 1)], interpolation: ^Bezier(2, 0, 0, 0)"), "each x from 0 to 1"),
        (&track("scale: [(0, 1)], repeat: ^Lop"), "did you mean `Loop`?"),
        (&track("scale: [(0, 1)], clocks: [(period: ^-1)]"), "`period` must"),
        (&track("scale: [(0, 1)], clocks: [], speed: ^2"), "together with `clocks`"),
        (&track(r#"node: "arm", play: ^0"#), "`play` needs a node whose `file` has animations"),
        (&track("play: 0, scale: ^[(0, 1)]"), "`scale` cannot be given together with `play`"),
        (
            r#"(defs: {"d": (children: [(name: "hand")])}, nodes: [(aim: ^"hand"), (name: "a", instance: "d"), (name: "b", copy: "d")])"#,
            r#""hand" could be `a/hand` or `b/hand`"#,
        ),
        (r#"(defs: {"d": (aim: ^"out")}, nodes: [(name: "out")])"#, "no node named `out`"),
        (&track(r#"node: "arm", joint: ^[(0, 1)]"#), "the track of `arm`: `joint` is animated"),
    ] {
        assert_refused(marked, message);
    }
}

#[test]
fn a_definition_that_holds_itself_has_its_cycle_named() {
    assert_refused(r#"(defs: {"a": (instance: ^"a")})"#, "cannot contain itself: a -> a");
    assert_refused(
        r#"(defs: {"z": (copy: "a"), "a": (children: [(copy: "b")]), "b": (instance: ^"a")})"#,
        "cannot contain itself: a -> b -> a",
    );
}

#[test]
fn a_misspelt_children_is_called_that_however_deep_it_goes() {
    let deep = format!("{}{}", "(children: [".repeat(100), "])".repeat(100));
    assert_refused(&format!("(nodes: [(^childern: [{deep}])])"), "did you mean `children`?");
}

#[test]
fn every_truncation_is_refused_with_a_place() {
    let text = r##"#![enable(implicit_some)] Scene( /* é */ defs: {"ü\"": (shape: Box(size: (1, 1e0, .5)))},
        nodes: [(name: r#"a"#, children: [(copy: "ü\"", rotate: X(-9), light: Ambient)])], // end
        animations: {"go": [(node: "a", scale: [(0, 1)])]})"##;
    let load = |bytes| Loader::default().load_bytes("scene.ron", bytes).map(drop);
    assert_eq!(load(text.as_bytes()), Ok(()));
    for length in 0..text.len() {
        let error = load(&text.as_bytes()[..length]).unwrap_err();
        assert!(matches!(error.place(), Place::Text(_)), "{length}: {error}");
    }
}

#[test]
fn a_mistake_in_a_style_or_a_choice_is_located() {
    for (marked, message) in [
        (r#"(styles: {"brass": ()}, nodes: [(style: ^"bras")])"#, "did you mean `brass`?"),
        (
            r#"(styles: {"a": (extends: ^"metl"), "metal": ()})"#,
            "style `a`: `extends`: there is no style named `metl`; did you mean `metal`?",
        ),
        (
            r#"(styles: {"a": (extends: "b"), "b": (extends: "c"), "c": (extends: ^"b")})"#,
            "cannot extend itself: b -> c -> b",
        ),
        (r#"(styles: {"a": (^extend: "b")})"#, "did you mean `extends`?"),
        (r#"(styles: {"a": (opacity: ^2)})"#, "style `a`: `opacity` must be from 0 to 1"),
        (
            "(nodes: [(switch: ^2, children: [(), ()])])",
            "`switch` is 2, but the node's last child is number 1",
        ),
        ("(nodes: [(switch: ^-1, children: [()])])", "`switch` must be a child's name, its number"),
        (r#"(nodes: [(switch: ^"opn", children: [(name: "open")])])"#, "did you mean `open`?"),
        ("(nodes: [(switch: 0, lod: ^[1], children: [()])])", "together with `switch`"),
        ("(nodes: [(lod: ^[9, 3], children: [()])])", "needs 2 or 3 children, but the node has 1"),
        ("(nodes: [(lod: ^[3, 9], children: [(), ()])])", "from large to small, but 9 follows 3"),
        ("(nodes: [(lod: (pixels: [3], size: ^0), children: [()])])", "`size` must be above 0"),
        ("(nodes: [(billboard: ^Screan)])", "did you mean `Screen`?"),
        ("(nodes: [(billboard: Axis(front: (1, 0, 0), up: ^(2, 0, 0)))])", "must not lie along"),
        (r#"(nodes: [(sees: ^"a")])"#, "`sees` needs a node that has a `camera`"),
        (
            r#"(nodes: [(name: "s", switch: 0, children: [()])], animations: {"a": [(node: "s", switch: [(0, 0), (1, ^1)])]})"#,
            "last child is number 0",
        ),
    ] {
        assert_refused(marked, message);
    }
}

#[test]
fn a_pivot_that_a_joint_or_a_track_would_lose_is_refused() {
    assert_refused("(nodes: [(pivot: ^(-1, 0, 0), joint: Hinge(value: 90))])", "in a child");
    assert_refused(
        r#"(defs: {"d": (children: [(name: "door", pivot: (-1, 0, 0))])}, nodes: [(instance: "d")], animations: {"open": [(node: "door", rotate: ^[(0, Y(0)), (1, Y(90))])]})"#,
        "`rotate` would lose the node's `pivot`",
    );
    let on_axis = "(nodes: [(pivot: (0, -1, 0), scale: 2, joint: Hinge(value: 90))])";
    assert!(Loader::default().load_bytes("scene.ron", on_axis.as_bytes()).is_ok());
}

#[test]
fn a_decimal_comma_is_called_that() {
    for node in ["shape: Sphere(radius:1,5)", "opacity: 0,5", "translate: (1,5, 0, 2)"] {
        let error = error(&format!("(nodes: [({node})])"));
        assert!(error.message().contains("decimal comma"), "{error}");
    }
    let error = error(r#"(animations: [(node: "a", joint: [(0,0)])])"#);
    assert!(!error.message().contains("decimal comma"), "{error}");
}
