//! `render --watch`.

use std::fs;

use crate::desk::Desk;
use crate::running::Running;

const INCLUDER: &str = r#"Scene(nodes: [(file: "parts/part.ron")])"#;

fn part(color: &str) -> String {
    format!(
        r#"Scene(nodes: [(shape: Box(size: (1, 1, 1)), color: "{color}", material: (unlit: true))])"#
    )
}

#[test]
fn each_good_save_is_drawn_and_a_bad_one_keeps_the_picture() {
    let desk = Desk::with("Scene(nodse: [])");
    let hither =
        Running::start(&mut desk.command("render scene.ron -o out.png --size 9x9 --watch"));
    let assert_drawn = |color: [u8; 4]| {
        hither.until_it_says("wrote out.png");
        assert_eq!(desk.image("out.png").get_pixel(4, 4).0, color);
    };
    assert!(hither.until_it_says("left out.png").contains("`nodes`"));
    assert!(!desk.path("out.png").exists());

    desk.replace("scene.ron", INCLUDER);
    assert!(hither.until_it_says("left out.png").contains("parts/part.ron"));
    fs::create_dir(desk.path("parts")).unwrap();
    desk.replace("parts/part.ron", &part("#f00"));
    assert_drawn([255, 0, 0, 255]);
    fs::write(desk.path("parts/part.ron"), part("#0f0")).unwrap();
    assert_drawn([0, 255, 0, 255]);

    let before = desk.read("out.png");
    desk.replace("parts/part.ron", &part("bleu"));
    assert!(hither.until_it_says("left out.png").contains("bleu"));
    assert_eq!(desk.read("out.png"), before);

    // A whole folder is swapped, and then the new one is edited.
    fs::create_dir(desk.path("new")).unwrap();
    desk.replace("new/part.ron", &part("#00f"));
    fs::rename(desk.path("parts"), desk.path("old")).unwrap();
    fs::rename(desk.path("new"), desk.path("parts")).unwrap();
    assert_drawn([0, 0, 255, 255]);
    desk.replace("parts/part.ron", &part("#ff0"));
    assert_drawn([255, 255, 0, 255]);
}

#[test]
fn what_no_save_could_mend_ends_it() {
    let desk = Desk::with(&part("red"));
    for (flags, code) in [
        ("-o -", 2),
        ("-o out.png --skip-existing", 2),
        ("-o out.svg --backend zbuffer", 2),
        ("-o out.png --root nowhere", 1),
    ] {
        let mut command = desk.command(&format!("render scene.ron --watch {flags}"));
        assert_eq!(Running::start(&mut command).exit_code(), Some(code), "{flags}");
    }
}
