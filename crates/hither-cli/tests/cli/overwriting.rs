//! What an output may replace, and what it keeps of that.

use std::fs;

use image::RgbaImage;

use crate::desk::Desk;

/// A scene that reads `part.obj`, which reads `paint.mtl`, which reads `0001.png`.
fn desk() -> Desk {
    let desk = Desk::with(r#"Scene(nodes: [(file: "part.obj")])"#);
    let part = "mtllib paint.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
    fs::write(desk.path("part.obj"), part).unwrap();
    fs::write(desk.path("paint.mtl"), "newmtl a\nKd 1 0 0\nmap_Kd 0001.png\n").unwrap();
    RgbaImage::from_pixel(1, 1, [9; 4].into()).save(desk.path("0001.png")).unwrap();
    desk
}

#[track_caller]
fn assert_spared(desk: &Desk, line: &str, words: &str) {
    let before = desk.files("");
    let outcome = desk.run(line);
    assert!(outcome.code == 1 && outcome.stderr.contains(words), "{line}: {}", outcome.stderr);
    assert!(desk.files("") == before, "{line}");
}

#[test]
fn no_output_replaces_a_file_that_the_scene_reads() {
    let desk = desk();
    let roundabout = format!("../{}/./0001.png", desk.path("").file_name().unwrap().display());
    for flags in [
        "-o 0001.png",
        &format!("-o {roundabout}"),
        "-o a.png --depth 0001.png",
        "-o a.png --normals 0001.png",
        "-o a.png --ids 0001.png",
        "-o {frame}.png --frames 0..3",
        "-o a.gif --depth {frame}.png --frames 0..3",
    ] {
        assert_spared(&desk, &format!("render scene.ron --size 8x8 {flags}"), "inputs");
    }
    // The last would write paint.mtl beside itself.
    for output in ["./scene.ron", "part.obj", "paint.obj"] {
        assert_spared(&desk, &format!("convert scene.ron {output}"), "inputs");
    }
}

#[test]
fn nor_one_that_a_model_names_and_is_drawn_without() {
    let desk = desk();
    let robot = "<robot><link name='a'><visual><geometry><box size='1 1 1'/></geometry></visual>
        <collision><geometry><mesh filename='hull.stl'/></geometry></collision></link></robot>";
    desk.replace("robot.urdf", robot);
    desk.replace("paint.mtl", "newmtl a\nmap_Ks gloss.png\nnewmtl unused\nbump -bm 2 rough.png\n");
    desk.replace("a.gltf", r#"{"asset": {"version": "2.0"}, "images": [{"uri": "co%20at.png"}]}"#);
    ["hull.stl", "gloss.png", "rough.png"].iter().for_each(|name| desk.replace(name, "precious"));
    desk.replace("co at.png", "precious");
    for line in [
        "convert robot.urdf hull.stl",
        "render part.obj -o gloss.png",
        "render part.obj -o rough.png",
    ] {
        assert_spared(&desk, line, "inputs");
    }
    let outcome = desk.run_on("render a.gltf -o", Some("co at.png".as_ref()));
    assert!(outcome.code == 1 && outcome.stderr.contains("inputs"), "{}", outcome.stderr);
}

#[test]
fn no_two_outputs_have_one_name() {
    for flags in [
        "-o a.png --depth ./a.png",
        "-o a.png --ids b.npy --labels b.json",
        "-o a{frame}1.png --depth a1{frame}.png --frames 1..1001",
    ] {
        assert_spared(&desk(), &format!("render scene.ron --size 8x8 {flags}"), "two outputs");
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn nor_by_way_of_a_link() {
        for input in ["scene.ron", "part.obj", "paint.mtl", "0001.png"] {
            let desk = desk();
            for extension in ["svg", "gif", "json", "mtl"] {
                symlink(input, desk.path(&format!("soft.{extension}"))).unwrap();
                fs::hard_link(desk.path(input), desk.path(&format!("hard.{extension}"))).unwrap();
            }
            for line in [
                "render scene.ron -o N.svg",
                "render scene.ron -o N.gif",
                "render scene.ron -o a.png --ids N.npy",
                "render scene.ron -o a.png --labels N.json",
                "convert scene.ron N.obj",
            ] {
                assert_spared(&desk, &line.replace('N', "soft"), "inputs");
                assert_spared(&desk, &line.replace('N', "hard"), "inputs");
            }
        }
    }

    #[test]
    fn a_link_is_written_through_even_to_a_file_that_is_not_there_yet() {
        let desk = desk();
        symlink("real.png", desk.path("link.png")).unwrap();
        assert_eq!(desk.run("render scene.ron -o link.png --depth real.png").code, 1);
        assert_eq!(desk.run("render scene.ron --size 8x8 -o link.png").code, 0);
        assert!(desk.path("link.png").is_symlink() && desk.image("real.png").width() == 8);
    }

    #[test]
    fn a_new_file_has_the_usual_permissions_and_a_replaced_one_keeps_its_own() {
        let desk = desk();
        for name in ["a.png", "a.gif"] {
            let line = format!("render scene.ron --size 8x8 -o {name}");
            let mode = || desk.path(name).metadata().unwrap().permissions().mode() & 0o7777;
            let set = |mode| fs::set_permissions(desk.path(name), PermissionsExt::from_mode(mode));
            desk.shell(&format!("umask 027; hither {line}"));
            assert_eq!(mode(), 0o640);
            set(0o604).unwrap();
            assert_eq!((desk.run(&line).code, mode()), (0, 0o604));
            set(0o444).unwrap();
            assert_spared(&desk, &line, "read-only");
        }
    }
}
