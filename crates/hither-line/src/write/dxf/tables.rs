//! What a DXF declares before its entities: layers, line types, a text style, and the tables and
//! blocks without which CAD programs refuse it.

use glam::DVec2;
use hither_scene::Dash;

use super::tags::{Handle, Tags};
use crate::{Drawing, StrokeLayer};

pub(super) const APPLICATION: &str = "HITHER";
pub(super) const TEXT_STYLE: &str = "Standard";
const SOLID: &str = "Continuous";
const SPACES: [&str; 2] = ["*Model_Space", "*Paper_Space"];

/// The colour that shows black on white and white on black.
const FOREGROUND: u8 = 7;

pub(super) fn layer_name(layer: StrokeLayer) -> String {
    layer.name().to_uppercase()
}

/// The dashes in use, in the order in which they are first met.
pub(super) struct LineTypes(Vec<Dash>);

impl LineTypes {
    pub(super) fn of(drawing: &Drawing) -> Self {
        let mut dashes = vec![Dash::SOLID];
        for dash in drawing.strokes().map(|stroke| stroke.ink.dash) {
            if !dashes.contains(&dash) {
                dashes.push(dash);
            }
        }
        Self(dashes)
    }

    pub(super) fn name(&self, dash: Dash) -> String {
        match self.0.iter().position(|known| *known == dash) {
            None | Some(0) => SOLID.to_owned(),
            Some(number) => format!("DASHED{number}"),
        }
    }
}

/// Writes the tables and the blocks, and gives the owner of the entities.
pub(super) fn declare(tags: &mut Tags, drawing: &Drawing, types: &LineTypes) -> Handle {
    let spaces = tags.section("TABLES", |tags| {
        first_view(tags, drawing.sheet().millimeters());
        line_types(tags, types, drawing.sheet().pixel_length(drawing.page()));
        layers(tags, drawing, types);
        table(tags, "STYLE", "TextStyle", &[TEXT_STYLE], |tags, _| {
            tags.put(40, 0).put(41, 1).put(50, 0).put(71, 0).put(42, 2.5);
            tags.put(3, "NotoSans-Regular.ttf").put(4, "");
        });
        table(tags, "VIEW", "View", &[""; 0], |_, _| {});
        table(tags, "UCS", "UCS", &[""; 0], |_, _| {});
        table(tags, "APPID", "RegApp", &["ACAD", APPLICATION], |_, _| {});
        table(tags, "DIMSTYLE", "DimStyle", &[""; 0], |_, _| {});
        table(tags, "BLOCK_RECORD", "Block", &SPACES, |_, _| {})
    });
    tags.section("BLOCKS", |tags| {
        for (name, &owner) in SPACES.into_iter().zip(&spaces) {
            tags.object("BLOCK", owner).put(100, "AcDbEntity").put(8, 0);
            tags.put(100, "AcDbBlockBegin").put(2, name).put(70, 0).point(10, DVec2::ZERO);
            tags.put(30, 0).put(3, name).put(1, "");
            tags.object("ENDBLK", owner).put(100, "AcDbEntity").put(8, 0).put(100, "AcDbBlockEnd");
        }
    });
    spaces[0]
}

/// The dictionaries that follow the entities.
pub(super) fn conclude(tags: &mut Tags) {
    tags.section("OBJECTS", |tags| {
        let [root, groups] = [(); 2].map(|()| tags.reserve());
        tags.put(0, "DICTIONARY").put(5, root).put(330, Handle::default());
        tags.put(100, "AcDbDictionary").put(281, 1).put(3, "ACAD_GROUP").put(350, groups);
        tags.put(0, "DICTIONARY").put(5, groups).put(330, root).put(100, "AcDbDictionary");
    });
}

/// Has the file open on the whole sheet.
fn first_view(tags: &mut Tags, sheet: DVec2) {
    table(tags, "VPORT", "Viewport", &["*Active"], |tags, _| {
        tags.point(10, DVec2::ZERO).point(11, DVec2::ONE).point(12, sheet / 2.0);
        tags.point(16, DVec2::ZERO).put(36, 1).real(40, sheet.y).real(41, sheet.x / sheet.y);
    });
}

fn line_types(tags: &mut Tags, types: &LineTypes, pixel: f64) {
    let built_in = ["ByBlock", "ByLayer"].map(|name| (name.to_owned(), Dash::SOLID));
    let own = types.0.iter().map(|&dash| (types.name(dash), dash));
    let (names, dashes): (Vec<_>, Vec<_>) = built_in.into_iter().chain(own).unzip();
    table(tags, "LTYPE", "Linetype", &names, |tags, index| {
        let lengths = dashes[index].lengths().iter().map(|&length| f64::from(length) * pixel);
        tags.put(3, "").put(72, b'A').put(73, lengths.len()).real(40, lengths.clone().sum());
        // A gap is a negative length.
        for (length, sign) in lengths.zip([1.0, -1.0].into_iter().cycle()) {
            tags.real(49, length * sign).put(74, 0);
        }
    });
}

/// Each has the line type of its first stroke.
fn layers(tags: &mut Tags, drawing: &Drawing, types: &LineTypes) {
    let own = StrokeLayer::ALL.map(|layer| {
        let first = drawing.parts_in(layer).next();
        (layer_name(layer), first.map_or(Dash::SOLID, |part| part.strokes[0].ink.dash))
    });
    let (names, dashes): (Vec<_>, Vec<_>) =
        [("0".to_owned(), Dash::SOLID)].into_iter().chain(own).unzip();
    table(tags, "LAYER", "Layer", &names, |tags, index| {
        tags.put(62, FOREGROUND).put(6, types.name(dashes[index]));
        tags.put(370, -3).put(390, Handle::default());
    });
}

/// Writes a record for each name, which `fields` completes from its index.
fn table(
    tags: &mut Tags,
    kind: &str,
    class: &str,
    names: &[impl AsRef<str>],
    fields: impl Fn(&mut Tags, usize),
) -> Vec<Handle> {
    let table = tags.reserve();
    tags.put(0, "TABLE").put(2, kind).put(5, table).put(330, Handle::default());
    tags.put(100, "AcDbSymbolTable").put(70, names.len());
    if kind == "DIMSTYLE" {
        tags.put(100, "AcDbDimStyleTable");
    }
    let record = |(index, name): (usize, &str)| {
        let handle = tags.reserve();
        tags.put(0, kind).put(5, handle).put(330, table).put(100, "AcDbSymbolTableRecord");
        tags.put(100, format_args!("AcDb{class}TableRecord")).put(2, name).put(70, 0);
        fields(tags, index);
        handle
    };
    let handles = names.iter().map(AsRef::as_ref).enumerate().map(record).collect();
    tags.put(0, "ENDTAB");
    handles
}
