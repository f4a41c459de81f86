//! Drawings, opened with other people's programs.

use serde_json::{Value, json};

use crate::desk::{Desk, in_workspace};
use crate::sheets::BRICK;

/// Each is awkward in at least one format. The font has none of the last three characters.
const LABELS: [&str; 3] = [r#"<a> & "b" (c) \ ^J"#, r"Ø20 ±0.1 Ж 5%%d \U+0041", "é 齿轮😀"];

/// Prints what ezdxf finds in `a.dxf`.
const READ_DXF: &str = r#"
import json, ezdxf
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.tools.text import caret_decode
doc = ezdxf.readfile("a.dxf")
audit = doc.audit()
def plain(text): return decode_dxf_unicode(caret_decode(text))
def line(it): return {
    "layer": it.dxf.layer, "closed": it.closed, "points": [[float(x), float(y)] for x, y in it.get_points("xy")],
    "dashes": len(doc.linetypes.get(it.dxf.linetype).simplified_line_pattern()),
    "part": plain("".join(tag.value for tag in it.get_xdata("HITHER"))) if it.xdata else None}
print(json.dumps({
    "faults": [it.message for it in audit.errors + audit.fixes], "units": doc.units,
    "texts": [plain(it.dxf.text) for it in doc.modelspace().query("TEXT")],
    "fills": len(doc.modelspace().query("HATCH")),
    "lines": [line(it) for it in doc.modelspace().query("LWPOLYLINE")]}))
"#;

/// The brick at half size on A5, with a hidden block and the awkward labels.
fn labelled() -> Desk {
    let label = |(row, text): (u8, &str)| {
        format!("(text: {text:?}, at: (0.2, 0.{}), point: (0, 0, 0))", 9 - row)
    };
    let labels: Vec<_> = (0..).zip(LABELS).map(label).collect();
    Desk::with(&format!(
        r#"Scene(paper: "A5", scale: "1:2", camera: Front, root: (hidden: Dash),
            viewports: [(labels: [{}])],
            nodes: [{BRICK}, (name: "é\n^", shape: Box(size: (9, 9, 9)), translate: (30, 9, 0))])"#,
        labels.join(", ")
    ))
}

/// Allows a pixel's slip, since each program places lines and glyphs in its own way. Theirs may be
/// larger: Poppler widens any line to a whole pixel.
#[track_caller]
fn assert_alike(desk: &Desk, ours: &str, theirs: &str) {
    let (ours, theirs) = (desk.image(ours), desk.image(theirs));
    let theirs = image::imageops::thumbnail(&theirs, ours.width(), ours.height());
    for (one, other) in [(&ours, &theirs), (&theirs, &ours)] {
        let inked: Vec<_> = one.enumerate_pixels().filter(|(.., pixel)| pixel[2] < 128).collect();
        let unmatched = inked.iter().filter(|(x, y, pixel)| {
            let near =
                (0..9).map(|it| ((x + it % 3).wrapping_sub(1), (y + it / 3).wrapping_sub(1)));
            !near
                .filter_map(|(x, y)| other.get_pixel_checked(x, y))
                .any(|it| it[2] < pixel[2] + 100)
        });
        let (inked, unmatched) = (inked.len(), unmatched.count());
        assert!(inked > 1500 && unmatched * 100 < inked, "{unmatched} of {inked}");
    }
}

#[test]
#[ignore = "needs rsvg-convert and pdftoppm"]
fn other_programs_paint_the_svg_and_the_pdf_as_we_paint_the_png() {
    let desk = Desk::with("");
    for flags in
        ["--backend line --line-color #800000c0 --line-width 3", "--backend both --hidden dash"]
    {
        for output in ["ours.png", "a.svg", "a.pdf"] {
            let line = format!("render --size 640x480 {flags} -o {output}");
            assert_eq!(desk.run_on(&line, Some(&in_workspace("scenes/bracket.ron"))).code, 0);
        }
        desk.shell("rsvg-convert a.svg -o svg.png; pdftoppm -r 288 -png -singlefile a.pdf pdf");
        assert_alike(&desk, "ours.png", "svg.png");
        assert_alike(&desk, "ours.png", "pdf.png");
    }
}

#[test]
#[ignore = "needs pdftoppm, pdftotext and rsvg-convert"]
fn a_pdf_has_its_paper_size_and_its_labels_as_text() {
    let desk = labelled();
    ["a.pdf", "a.svg", "ours.png"]
        .iter()
        .for_each(|it| drop(desk.quietly(&format!("render scene.ron -o {it}"))));
    let printed = |line| String::from_utf8(desk.shell(line)).unwrap();
    let text = printed("pdftotext -raw a.pdf - 2>&1");
    assert_eq!(text.trim_end().lines().collect::<Vec<_>>(), LABELS);
    assert!(printed("pdfinfo a.pdf").contains("595.276 x 419.528 pts"));
    assert!(printed("pdffonts a.pdf").contains("yes yes yes"));
    assert_eq!(
        printed("pdftoppm -scale-to-x 3360 -scale-to-y 2368 -png -singlefile a.pdf pdf 2>&1"),
        ""
    );
    assert_alike(&desk, "ours.png", "pdf.png");
    assert!(printed("rsvg-convert -f pdf a.svg | pdftotext -raw - -").contains(LABELS[0]));
}

#[test]
#[ignore = "needs Python's ezdxf"]
fn a_dxf_has_layers_line_types_true_lengths_and_text() {
    let desk = labelled();
    desk.quietly("render scene.ron -o a.dxf");
    std::fs::write(desk.path("read.py"), READ_DXF).unwrap();
    let found: Value = serde_json::from_slice(&desk.shell("python3 read.py")).unwrap();
    assert_eq!(
        [&found["faults"], &found["units"], &found["fills"]],
        [&json!([]), &json!(4), &json!(3)]
    );
    assert_eq!(found["texts"], json!(LABELS));

    let on = |layer: &str| {
        found["lines"].as_array().unwrap().iter().find(|it| it["layer"] == layer).unwrap()
    };
    let (visible, hidden) = (on("VISIBLE"), on("HIDDEN"));
    assert!(visible["part"] == "brick" && visible["dashes"] == 0 && visible["closed"] == true);
    assert!(hidden["part"] == "é\n^" && hidden["dashes"] == 2, "{hidden}");
    // 40 by 20, in the middle of 210 by 148.
    let corners = visible["points"].as_array().unwrap();
    assert!(
        corners.contains(&json!([85.0, 64.0])) && corners.contains(&json!([125.0, 84.0])),
        "{visible}"
    );
}
