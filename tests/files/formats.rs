//! The table of formats, against what is read, what is written and what is said of them.

use hither::{Format, Loader, MemoryFiles, Node, Scene, Shape, export};

use crate::fixtures::{assert_mentions, error, load, only_warning};

fn extensions(is_wanted: fn(&Format) -> bool) -> Vec<&'static str> {
    Format::all().filter(is_wanted).flat_map(Format::extensions).copied().collect()
}

#[test]
fn each_extension_names_one_format_in_any_case() {
    for format in Format::all() {
        for extension in format.extensions() {
            assert_eq!(Format::of(format!("a.{}", extension.to_uppercase())), Some(format));
        }
    }
    assert_eq!([Format::of("a.xacro"), Format::of("ron")], [None; 2]);
}

#[test]
fn a_format_is_written_if_it_says_so_and_then_loads_back() {
    let mut scene = Scene::new();
    let cube = scene.add_shape(Shape::Box { size: [1.0; 3].into() }).unwrap();
    scene.insert(scene.root(), Node::mesh(cube)).unwrap();
    for format in Format::all() {
        let name = format!("a.{}", format.extensions()[0]);
        let export = export(&scene, &name);
        assert_eq!(export.is_ok(), format.can_write(), "{name}");
        if let Ok(export) = export {
            let loaded = Loader::default().with_resolver(MemoryFiles::from(export)).load(&name);
            assert_eq!(loaded.unwrap().scene.measure().unwrap().triangles, 12, "{name}");
        }
    }
}

#[test]
fn errors_offer_the_extensions_of_the_table() {
    assert_mentions(&error("a.qqqq", ""), &extensions(|_| true));
    let refusal = export(&Scene::new(), "a.qqqq").unwrap_err();
    let written = extensions(|format| format.can_write()).join("`, `");
    assert!(refusal.message().ends_with(&format!("are `{written}`")), "{refusal}");
}

#[test]
fn a_robot_names_every_format_that_it_takes_meshes_from() {
    let warning = |extension: &str| {
        let visual =
            format!(r#"<visual><geometry><mesh filename="m.{extension}"/></geometry></visual>"#);
        only_warning(
            &load("a.urdf", format!(r#"<robot><link name="a">{visual}</link></robot>"#)).unwrap(),
        )
    };
    let refusal = warning("qqqq");
    // GLB is the binary form of glTF, and is not named apart.
    for format in Format::all().filter(|format| format.name() != "GLB") {
        let is_taken = warning(format.extensions()[0]).contains("cannot be read");
        assert_eq!(is_taken, refusal.contains(format.name()), "{format:?}: {refusal}");
    }
}

#[test]
fn the_manual_has_a_row_for_each_format() {
    let manual = include_str!("../../docs/formats.md");
    for extension in extensions(|_| true) {
        let is_its_row =
            |line: &str| line.starts_with('|') && line.contains(&format!("`.{extension}`"));
        assert!(manual.lines().any(is_its_row), "{extension}");
    }
}
