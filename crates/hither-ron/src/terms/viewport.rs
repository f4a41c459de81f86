//! Viewports, and what a sheet adds to them: paper, scales, labels and dimensions.

use hither_formats::Diagnostic;
use hither_geom::clip2d::TextClipping;
use hither_geom::{DrawingScale, InvalidValue, LengthUnit, Paper, Rect, ViewportFit};
use hither_scene::{
    Anchor, Attributes, BackendChoice, Callout, CameraChoice, DimensionSide, Occurrence, Scene,
    Viewport, ViewportOutline,
};

use crate::syntax::{Fields, Record, Term, Value, list, words};

const FIELDS: &[&str] = &[
    "camera",
    "area",
    "fit",
    "depth_range",
    "background",
    "scale",
    "focus",
    "attributes",
    "override",
    "backend",
    "outline",
    "border",
    "caption",
    "dimensions",
    "labels",
];

const SPOT: &[&str] = &["node", "point", "radius"];
const LABEL: &[&str] = &["text", "at", "align", "size", "color", "clipping"];

words!(ViewportFit: KeepAspect, Stretch);
words!(BackendChoice: Line, ZBuffer, Both);
words!(ViewportOutline: Rectangle, Round);
words!(DimensionSide: Above, Below, Left, Right);
words!(TextClipping: String, Character, Component);

/// Makes terms of types that are written as text, as they are on the command line.
macro_rules! quoted {
    ($($type:ty),*) => {$(
        impl Term for $type {
            fn read(value: Value) -> Result<Self, Diagnostic> {
                let parsed = value.read::<String>()?.parse();
                parsed.map_err(|invalid: InvalidValue| value.fault(invalid.problem))
            }

            fn format(&self) -> String {
                self.to_string().format()
            }
        }
    )*};
}

quoted!(Paper, DrawingScale, LengthUnit);

/// What settings refer to, which only the reader of the whole file can find.
pub(crate) trait SceneLookup<'a> {
    fn scene(&self) -> &Scene;

    fn camera(&self, value: Value) -> Result<CameraChoice, Diagnostic>;

    fn node(&self, path: Value) -> Result<Occurrence, Diagnostic>;

    fn attributes(&mut self, value: Value<'a>) -> Result<Attributes, Diagnostic>;
}

/// `camera` is for one that names none.
pub(crate) fn read<'a>(
    value: Value<'a>,
    camera: &CameraChoice,
    around: &mut impl SceneLookup<'a>,
) -> Result<Viewport, Diagnostic> {
    let fields = value.fields("Viewport", FIELDS)?;
    let camera = fields.value("camera").map_or(Ok(camera.clone()), |it| around.camera(it))?;
    let mut viewport = Viewport::new(camera, fields.or("area", Rect::UNIT)?);
    let [front, back] = fields.or("depth_range", [0.0, 1.0])?;
    viewport.depth_range = front..=back;
    viewport.fit = fields.or("fit", viewport.fit)?;
    viewport.background = fields.get("background")?;
    viewport.scale = fields.get("scale")?;
    viewport.focus = fields.value("focus").map(|it| read_focus(it, around)).transpose()?;
    let mut attributes = |name| fields.value(name).map(|it| around.attributes(it)).transpose();
    viewport.attributes = attributes("attributes")?.unwrap_or_default();
    viewport.overrides = attributes("override")?.unwrap_or_default();
    viewport.backend = fields.get("backend")?;
    viewport.outline = fields.or("outline", viewport.outline)?;
    viewport.border = fields.or("border", viewport.outline == ViewportOutline::Round)?;
    viewport.caption = fields.get("caption")?;
    viewport.dimensions = fields.or("dimensions", Vec::new())?;
    for label in fields.value("labels").map_or(Ok(Vec::new()), Value::items)? {
        viewport.callouts.push(read_label(label, around)?);
    }
    viewport.validate().map(|()| viewport).map_err(|invalid| fields.refused(invalid))
}

fn read_focus<'a>(value: Value, around: &impl SceneLookup<'a>) -> Result<Anchor, Diagnostic> {
    if value.is_text() {
        return around.node(value).map(Anchor::of);
    }
    read_spot(&value.fields("Spot", SPOT)?, around)
}

fn read_spot<'a>(fields: &Fields, around: &impl SceneLookup<'a>) -> Result<Anchor, Diagnostic> {
    let mut spot = Anchor::default();
    spot.node = fields.value("node").map(|path| around.node(path)).transpose()?;
    (spot.point, spot.radius) = (fields.get("point")?, fields.get("radius")?);
    spot.validate().map(|()| spot).map_err(|invalid| fields.refused(invalid))
}

fn read_label<'a>(value: Value, around: &impl SceneLookup<'a>) -> Result<Callout, Diagnostic> {
    let fields = value.fields("Label", &[LABEL, SPOT].concat())?;
    let spot = read_spot(&fields, around)?;
    let name = || around.scene().node(spot.node.as_ref()?.node).ok()?.name().map(str::to_owned);
    let text = fields.get("text")?.or_else(name);
    let mut label = Callout::new(text.map_or_else(|| fields.needed("text")?.read(), Ok)?);
    label.to = Some(spot).filter(|spot| *spot != Anchor::default());
    label.at = fields.get("at")?;
    label.align = fields.or("align", label.align)?;
    label.size = fields.or("size", label.size)?;
    label.color = fields.get("color")?;
    label.clipping = fields.or("clipping", label.clipping)?;
    label.validate().map(|()| label).map_err(|invalid| fields.refused(invalid))
}

/// All but the camera. `path` gives the path of a node, if it still has one.
pub(crate) fn format(
    viewport: &Viewport,
    path: impl Fn(&Occurrence) -> Option<String>,
    mut attributes: impl FnMut(&Attributes) -> Record,
) -> Record {
    let depth_range = [*viewport.depth_range.start(), *viewport.depth_range.end()];
    let mut format_set = |set| Some(attributes(set)).filter(|it| !it.fields().is_empty());
    let labels: Vec<_> = viewport.callouts.iter().map(|it| format_label(it, &path)).collect();
    Record::default()
        .with("area", &viewport.area)
        .unless("fit", viewport.fit, ViewportFit::default())
        .unless("depth_range", depth_range, [0.0, 1.0])
        .maybe("background", viewport.background)
        .maybe("scale", viewport.scale)
        .formatted("focus", viewport.focus.as_ref().map(|spot| format_spot(spot, &path)))
        .formatted("attributes", format_set(&viewport.attributes))
        .formatted("override", format_set(&viewport.overrides))
        .maybe("backend", viewport.backend)
        .unless("outline", viewport.outline, ViewportOutline::default())
        .unless("border", viewport.border, viewport.outline == ViewportOutline::Round)
        .maybe("caption", viewport.caption.clone())
        .unless("dimensions", viewport.dimensions.clone(), Vec::new())
        .formatted("labels", (!labels.is_empty()).then(|| list(labels)))
}

fn format_spot(spot: &Anchor, path: impl Fn(&Occurrence) -> Option<String>) -> Record {
    let record = Record::default().maybe("node", spot.node.as_ref().and_then(path));
    record.maybe("point", spot.point).maybe("radius", spot.radius)
}

fn format_label(label: &Callout, path: impl Fn(&Occurrence) -> Option<String>) -> String {
    let plain = Callout::new("");
    // With no field at all, it would read back as having no leader. The empty path is the root's.
    let spot = label.to.as_ref().map(|spot| match *spot == Anchor::default() {
        true => Record::default().with("node", &String::new()),
        false => format_spot(spot, path),
    });
    Record::default()
        .with("text", &label.text)
        .and(spot.unwrap_or_default())
        .maybe("at", label.at)
        .unless("align", label.align, plain.align)
        .unless("size", label.size, plain.size)
        .maybe("color", label.color)
        .unless("clipping", label.clipping, plain.clipping)
        .to_string()
}
