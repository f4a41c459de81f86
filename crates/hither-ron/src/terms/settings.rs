//! What belongs to a scene as a whole.

use hither_formats::Diagnostic;
use hither_geom::Up;
use hither_scene::{CameraChoice, Explosion, Occurrence, Settings, ToneMap};

use super::viewport::{self, SceneLookup};
use crate::syntax::{Fields, Record, Term, Value, words};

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
    "paper",
    "units",
    "scale",
    "title_block",
    "explode",
];

words!(Up: Y, Z);
words!(ToneMap: Clamp, Neutral, Reinhard, Filmic);

/// Refuses only a number above [`VERSION`].
pub(crate) fn refuse_newer(value: Value) -> Result<(), Diagnostic> {
    if value.read().is_ok_and(|version: f64| version > VERSION.into()) {
        let newer = value.text();
        return Err(value.fault(format_args!(
            "is {newer}, which needs a newer Hither; this one reads up to version {VERSION}"
        )));
    }
    Ok(())
}

pub(crate) fn check_version(value: Value) -> Result<(), Diagnostic> {
    refuse_newer(value)?;
    if value.read::<u32>()? == 0 { Err(value.must_be("1 or more")) } else { Ok(()) }
}

/// `base`, with what `fields` give in place of its own.
pub(crate) fn read<'a>(
    fields: &Fields<'a>,
    mut base: Settings,
    around: &mut impl SceneLookup<'a>,
) -> Result<Settings, Diagnostic> {
    base.background = fields.or("background", base.background)?;
    base.up = fields.or("up", base.up)?;
    base.exposure = fields.or("exposure", base.exposure)?;
    base.tone_map = fields.or("tone_map", base.tone_map)?;
    base.shadows = fields.or("shadows", base.shadows)?;
    base.ambient_occlusion = fields.or("ambient_occlusion", base.ambient_occlusion)?;
    base.camera = fields.value("camera").map_or(Ok(base.camera), |it| around.camera(it))?;
    base.paper = fields.get("paper")?;
    base.units = fields.or("units", base.units)?;
    base.scale = fields.get("scale")?;
    base.title_block = fields.or("title_block", base.title_block)?;
    for item in fields.value("viewports").map_or(Ok(Vec::new()), Value::items)? {
        base.viewports.push(viewport::read(item, &base.camera, around)?);
    }
    Ok(base)
}

/// A factor alone, or a record. With it comes the path of the assembly, if one is given.
pub(crate) fn read_explosion(value: Value) -> Result<(Explosion, Option<Value>), Diagnostic> {
    if !value.has_fields() {
        let explosion = Explosion::new(value.read()?);
        return explosion
            .validate()
            .map(|()| (explosion, None))
            .map_err(|it| value.fault(it.problem));
    }
    let fields = value.fields("Explosion", &["node", "factor", "axis", "depth"])?;
    let mut explosion = Explosion::new(fields.or("factor", 1.0)?);
    (explosion.axis, explosion.depth) = (fields.get("axis")?, fields.get("depth")?);
    explosion.validate().map_err(|invalid| fields.refused(invalid))?;
    Ok((explosion, fields.value("node")))
}

pub(crate) fn format_explosion(explosion: Explosion, path: Option<String>) -> String {
    let record = Record::default().maybe("axis", explosion.axis).maybe("depth", explosion.depth);
    record.maybe("node", path).led_by("factor", &explosion.factor)
}

/// All but the viewports and explosions. `path` gives the path of a camera, if it still has one.
pub(crate) fn format(settings: &Settings, path: impl Fn(&Occurrence) -> Option<String>) -> Record {
    let plain = Settings::default();
    let camera = Some(format_camera(&settings.camera, path)).filter(|camera| camera != "First");
    Record::default()
        .with("version", &VERSION)
        .unless("background", settings.background, plain.background)
        .unless("up", settings.up, plain.up)
        .unless("exposure", settings.exposure, plain.exposure)
        .unless("tone_map", settings.tone_map, plain.tone_map)
        .unless("shadows", settings.shadows, plain.shadows)
        .unless("ambient_occlusion", settings.ambient_occlusion, plain.ambient_occlusion)
        .formatted("camera", camera)
        .maybe("paper", settings.paper)
        .unless("units", settings.units, plain.units)
        .maybe("scale", settings.scale)
        .unless("title_block", settings.title_block.clone(), plain.title_block)
}

pub(crate) fn format_camera(
    choice: &CameraChoice,
    path: impl Fn(&Occurrence) -> Option<String>,
) -> String {
    let formatted = match choice {
        CameraChoice::Node(occurrence) => path(occurrence).map(|path| path.format()),
        CameraChoice::Free(camera) => Some(camera.format()),
        _ => None,
    };
    formatted.unwrap_or_else(|| "First".to_owned())
}
