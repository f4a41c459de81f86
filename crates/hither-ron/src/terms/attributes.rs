//! The attributes that nodes, parts and overrides set.

use std::sync::Arc;

use hither_formats::Diagnostic;
use hither_mesh::Section;
use hither_scene::{Attributes, DepthCue, Faces, Material, Normals};

use crate::syntax::{Fields, Record, Term, Value, words};

pub(crate) const FIELDS: &[&str] = &[
    "style",
    "color",
    "material",
    "opacity",
    "visible",
    "layers",
    "faces",
    "normals",
    "edges",
    "line_color",
    "line_width",
    "line_dash",
    "hidden",
    "pens",
    "point_size",
    "depth_cue",
    "section",
    "cap_color",
];

words!(Faces: Both, Front, Back);
words!(Normals: Smooth, Flat);

/// A material may name files, so it is left to the caller, and so is `style`.
pub(crate) fn read<'a>(
    fields: &Fields<'a>,
    material: impl FnOnce(Value<'a>) -> Result<Arc<Material>, Diagnostic>,
) -> Result<Attributes, Diagnostic> {
    let mut set = Attributes::default();
    set.color = fields.get("color")?;
    set.material = fields.value("material").map(material).transpose()?;
    set.opacity = fields.get("opacity")?;
    set.visible = fields.get("visible")?;
    set.layers = fields.get("layers")?;
    set.faces = fields.get("faces")?;
    set.normals = fields.get("normals")?;
    set.edges = fields.get("edges")?;
    set.line_color = fields.get("line_color")?;
    set.line_width = fields.get("line_width")?;
    set.line_dash = fields.get("line_dash")?;
    if let Some(hidden) = fields.value("hidden").filter(|it| it.read::<bool>().is_ok()) {
        return Err(hidden.fault("is for hidden lines; `visible: false` hides a node"));
    }
    set.hidden = fields.get("hidden")?;
    set.pens = fields.get("pens")?.map(Arc::new);
    set.section = fields.get::<Section>("section")?.map(Into::into);
    set.cap_color = fields.get("cap_color")?;
    set.point_size = fields.get("point_size")?;
    set.depth_cue = fields.get("depth_cue")?;
    set.validate().map(|()| set).map_err(|invalid| fields.refused(invalid))
}

pub(crate) fn format(set: &Attributes, material: impl FnOnce(&Material) -> Record) -> Record {
    Record::default()
        .maybe("color", set.color)
        .formatted("material", set.material.as_deref().map(material))
        .maybe("opacity", set.opacity)
        .maybe("visible", set.visible)
        .maybe("layers", set.layers.clone())
        .maybe("faces", set.faces)
        .maybe("normals", set.normals)
        .maybe("edges", set.edges)
        .maybe("line_color", set.line_color)
        .maybe("line_width", set.line_width)
        .maybe("line_dash", set.line_dash.as_ref().copied())
        .maybe("hidden", set.hidden)
        .maybe("pens", set.pens.as_deref().copied())
        .maybe("section", set.section.as_deref().cloned())
        .maybe("cap_color", set.cap_color)
        .maybe("point_size", set.point_size)
        .maybe("depth_cue", set.depth_cue.as_ref().copied())
}

impl Term for DepthCue {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let fields =
            value.fields("DepthCue", &["near", "far", "near_intensity", "far_intensity"])?;
        let near = fields.or("near", 0.0)?;
        let cue = Self::new(near, fields.or("far", near + 100.0)?)
            .with_intensities(fields.or("near_intensity", 1.0)?, fields.or("far_intensity", 0.0)?);
        let checked = Attributes::default().with_depth_cue(cue).validate();
        checked.map(|()| cue).map_err(|invalid| fields.refused(invalid))
    }

    fn format(&self) -> String {
        Record::default()
            .with("near", &self.near)
            .with("far", &self.far)
            .unless("near_intensity", self.near_intensity, 1.0)
            .unless("far_intensity", self.far_intensity, 0.0)
            .to_string()
    }
}
