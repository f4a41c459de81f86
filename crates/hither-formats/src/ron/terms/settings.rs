//! What belongs to a scene as a whole.

use hither_geom::{Fit, Rect, Up};
use hither_scene::{CameraChoice, Occurrence, Settings, ToneMap, Viewport};

use crate::Diagnostic;
use crate::ron::syntax::{Fields, Record, Term, Value, words};

/// The newest version of the format.
pub(crate) const VERSION: u32 = 1;

pub(crate) const FIELDS: &[&str] = &[
    "background",
    "up",
    "exposure",
    "tone_map",
    "shadows",
    "ambient_occlusion",
    "camera",
    "viewports",
];

words!(Up: Y, Z);
words!(ToneMap: Clamp, Neutral, Reinhard, Filmic);
words!(Fit: KeepAspect, Stretch);

pub(crate) fn check_version(value: Value) -> Result<(), Diagnostic> {
    match value.read::<u32>()? {
        0 => Err(value.must_be("1 or more")),
        1..=VERSION => Ok(()),
        newer => Err(value.fault(format_args!(
            "is {newer}, which needs a newer Hither; this one reads up to version {VERSION}"
        ))),
    }
}

/// `base`, with what `fields` give in place of its own. `find` gives the camera at a path.
pub(crate) fn read(
    fields: &Fields,
    mut base: Settings,
    find: impl Fn(Value) -> Result<Occurrence, Diagnostic>,
) -> Result<Settings, Diagnostic> {
    let camera = |fields: &Fields, default: &CameraChoice| match fields.value("camera") {
        None => Ok(default.clone()),
        Some(path) if path.is_text() => find(path).map(CameraChoice::Node),
        Some(first) if first.text() == "First" => Ok(CameraChoice::First),
        Some(free) => free.read().map(CameraChoice::Free),
    };
    base.background = fields.or("background", base.background)?;
    base.up = fields.or("up", base.up)?;
    base.exposure = fields.or("exposure", base.exposure)?;
    base.tone_map = fields.or("tone_map", base.tone_map)?;
    base.shadows = fields.or("shadows", base.shadows)?;
    base.ambient_occlusion = fields.or("ambient_occlusion", base.ambient_occlusion)?;
    base.camera = camera(fields, &base.camera)?;

    for item in fields.value("viewports").map_or(Ok(Vec::new()), Value::items)? {
        let known = ["camera", "area", "fit", "depth_range", "background"];
        let fields = item.fields("Viewport", &known)?;
        let mut viewport =
            Viewport::new(camera(&fields, &base.camera)?, fields.or("area", Rect::UNIT)?);
        let [front, back] = fields.or("depth_range", [0.0, 1.0])?;
        viewport.depth_range = front..=back;
        viewport.fit = fields.or("fit", viewport.fit)?;
        viewport.background = fields.get("background")?;
        viewport.validate().map_err(|invalid| fields.refused(invalid))?;
        base.viewports.push(viewport);
    }
    Ok(base)
}

/// All but the viewports. `path` gives the path of a camera, if it still has one.
pub(crate) fn spell(settings: &Settings, path: impl Fn(&Occurrence) -> Option<String>) -> Record {
    let plain = Settings::default();
    let camera = Some(spell_camera(&settings.camera, path)).filter(|camera| camera != "First");
    Record::default()
        .with("version", &VERSION)
        .unless("background", settings.background, plain.background)
        .unless("up", settings.up, plain.up)
        .unless("exposure", settings.exposure, plain.exposure)
        .unless("tone_map", settings.tone_map, plain.tone_map)
        .unless("shadows", settings.shadows, plain.shadows)
        .unless("ambient_occlusion", settings.ambient_occlusion, plain.ambient_occlusion)
        .spelt("camera", camera)
}

pub(crate) fn spell_viewport(
    viewport: &Viewport,
    path: impl Fn(&Occurrence) -> Option<String>,
) -> Record {
    let depth_range = [*viewport.depth_range.start(), *viewport.depth_range.end()];
    Record::default()
        .spelt("camera", Some(spell_camera(&viewport.camera, path)))
        .with("area", &viewport.area)
        .unless("fit", viewport.fit, Fit::default())
        .unless("depth_range", depth_range, [0.0, 1.0])
        .maybe("background", viewport.background)
}

fn spell_camera(choice: &CameraChoice, path: impl Fn(&Occurrence) -> Option<String>) -> String {
    let spelt = match choice {
        CameraChoice::Node(occurrence) => path(occurrence).map(|path| path.spell()),
        CameraChoice::Free(camera) => Some(camera.spell()),
        _ => None,
    };
    spelt.unwrap_or_else(|| "First".to_owned())
}
