//! Files with numbers that no honest model has. Each is refused or drawn, and nothing panics.

#[path = "../fuzz/src/trial.rs"]
mod trial;

const AWKWARD: [&str; 10] =
    ["NaN", "inf", "-inf", "1e999", "1.7e308", "-1e300", "3.4e38", "1e19", "1e-45", "0"];

/// Does with a file all that the fuzzers do. False if it is refused.
fn is_usable(name: &str, bytes: &[u8]) -> bool {
    let loaded = trial::loader().load_bytes(name, bytes);
    loaded.map(|loaded| trial::use_scene(loaded.scene, bytes.len())).is_ok()
}

#[test]
fn a_coordinate_that_is_not_finite_is_refused_and_a_huge_one_is_drawn() {
    let stl =
        "solid\nfacet outer loop vertex 0 0 0 vertex 0 1 0 vertex @ 0 1 endloop endfacet endsolid";
    let ply = "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y
property float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n";
    let urdf = "<robot><link name='a'><visual><origin xyz='@ 0 0'/>
<geometry><box size='1 1 1'/></geometry></visual></link></robot>";
    let gltf = include_str!("../fuzz/seeds/extensions.gltf").replace("[0,1,2]", "[@,1,2]");
    let texts = [
        (
            "a.ron",
            "(nodes: [(shape: Mesh(vertices: [(0, 0, 0), (0, 1, 0), (@, 0, 1)], faces: [[0, 1, 2]]))])",
        ),
        ("a.obj", "v 0 0 0\nv 0 1 0\nv @ 0 1\nf 1 2 3\n"),
        ("a.stl", stl),
        ("a.ply", &format!("{ply}0 0 0 0 1 0 @ 0 1 3 0 1 2")),
        ("a.urdf", urdf),
        ("a.gltf", &gltf),
    ];
    for x in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, -3e38, 1e20] {
        let corners = [0., 0., 0., 0., 1., 0., x, 0., 1.].map(f32::to_le_bytes).concat();
        let header = ply.replace("ascii", "binary_little_endian");
        let binaries = [
            ("a.stl", [&[0; 80][..], &[1, 0, 0, 0], &[0; 12], &corners, &[0; 2]].concat()),
            (
                "a.ply",
                [header.as_bytes(), &corners, &[3, 0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0]].concat(),
            ),
        ];
        let filled = texts.map(|(name, text)| (name, text.replace('@', &format!("{x:e}")).into()));
        for (name, bytes) in filled.into_iter().chain(binaries) {
            assert_eq!(is_usable(name, &bytes), x.is_finite(), "{x} in {name}");
        }
    }
}

#[test]
fn any_number_in_a_file_may_be_awkward() {
    let mut dice = fastrand::Rng::with_seed(10);
    for (name, text) in [
        ("a.ron", include_str!("../fuzz/seeds/flag.ron")),
        ("a.gltf", include_str!("../fuzz/seeds/extensions.gltf")),
        ("a.obj", include_str!("../fuzz/seeds/wedge.obj")),
        ("a.stl", include_str!("../fuzz/seeds/wedge.stl")),
        ("a.ply", include_str!("../fuzz/seeds/wedge.ply")),
        ("a.urdf", include_str!("../fuzz/seeds/arm.urdf")),
    ] {
        let text = text.split("=====").next().unwrap();
        let is_gap = |c: char| !c.is_alphanumeric() && !"-.".contains(c);
        let numbers: Vec<_> = text.split(is_gap).filter(|it| it.parse::<f64>().is_ok()).collect();
        let mut usable = 0;
        for _ in 0..40 {
            let old = dice.choice(&numbers).unwrap();
            let start = old.as_ptr().addr() - text.as_ptr().addr();
            let mut changed = text.to_owned();
            changed.replace_range(start..start + old.len(), dice.choice(AWKWARD).unwrap());
            usable += usize::from(is_usable(name, changed.as_bytes()));
        }
        assert!(usable > 0, "no change to {name} reached the renderer");
    }
}
