//! Where a node stands.

use glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};
use hither_formats::Diagnostic;
use hither_geom::{Plane, Shear, Transform, Up};

use super::rotation::Rotation;
use crate::syntax::{Fields, Record, Term, Value};

/// The fields of a node that place it.
pub(crate) const FIELDS: &[&str] =
    &["translate", "rotate", "scale", "pivot", "look_at", "transform"];

const STEPS: [&str; 7] = ["Translate", "Rotate", "Scale", "Reflect", "Shear", "Matrix", "Frame"];

/// `base`, with the parts that `fields` give in place of its own.
pub(crate) fn read(fields: &Fields, base: Transform, up: Up) -> Result<Transform, Diagnostic> {
    if FIELDS.iter().all(|name| fields.value(name).is_none()) {
        return Ok(base);
    }
    fields.one_of(&["rotate", "look_at"])?;
    let steps = fields.value("transform").map(|steps| compose(steps.items()?)).transpose()?;
    let mut parts = if steps.is_some() { Transform::IDENTITY } else { base }.decompose();
    parts.trs.translation = fields.or("translate", parts.trs.translation)?;
    parts.trs.scale = fields.or("scale", Scale(parts.trs.scale))?.0;
    if let Some(rotation) = fields.value("rotate") {
        parts.trs.rotation = Rotation::read_unit(rotation)?;
    }
    let mut transform = Transform::from(parts);
    if let Some(pivot) = fields.get::<DVec3>("pivot")? {
        transform = transform.about(pivot);
    }
    if let Some(steps) = steps {
        transform = if transform == Transform::IDENTITY { steps } else { steps.then(transform) };
    }
    if let Some(target) = fields.get::<DVec3>("look_at")? {
        let mut parts = transform.decompose();
        let facing = up.look_at(parts.trs.translation, target);
        parts.trs.rotation = facing.map_err(|invalid| fields.refused(invalid))?;
        transform = parts.into();
    }
    Ok(transform)
}

pub(crate) fn format(transform: Transform) -> Record {
    match transform {
        Transform::Trs(trs) => Record::default()
            .unless("translate", trs.translation, DVec3::ZERO)
            .maybe("rotate", (trs.rotation != DQuat::IDENTITY).then(|| Rotation::of(trs.rotation)))
            .unless("scale", Scale(trs.scale), Scale(DVec3::ONE)),
        Transform::Affine(matrix) => Record::default()
            .formatted("transform", Some(format_args!("[{}]", format_matrix(matrix)))),
    }
}

pub(super) fn format_matrix(matrix: DAffine3) -> String {
    format!("Matrix{}", [0, 1, 2].map(|row| DMat4::from(matrix).row(row)).format())
}

/// Reads steps, first to last.
pub(super) fn compose(steps: Vec<Value>) -> Result<Transform, Diagnostic> {
    steps.into_iter().map(read_step).collect()
}

fn read_step(value: Value) -> Result<Transform, Diagnostic> {
    let variant = value.variant("Translate(1, 0, 0)")?;
    let arguments = variant.arguments;
    let rotation = |by| Rotation::read_unit(by).map(Transform::rotation);
    let scaling = |by| Scale::read(by).map(|by| Transform::scaling(by.0));
    match variant.name {
        "Rotate" | "Scale" if arguments.has_fields() => {
            let fields = variant.fields(&["by", "pivot"])?;
            let by = fields.needed("by")?;
            let step = if variant.name == "Rotate" { rotation(by) } else { scaling(by) };
            Ok(step?.about(fields.or("pivot", DVec3::ZERO)?))
        }
        "Rotate" => rotation(arguments.single("one rotation, as in `Rotate(Y(90))`")?),
        "Scale" => scaling(arguments.single("").unwrap_or(arguments)),
        "Translate" => {
            arguments.single("").unwrap_or(arguments).read::<DVec3>().map(Transform::translation)
        }
        "Reflect" => {
            let fields = variant.fields(&["normal", "point"])?;
            let mirror =
                Plane::through(fields.or("point", DVec3::ZERO)?, fields.or("normal", DVec3::X)?);
            mirror.map(Transform::reflection).map_err(|invalid| fields.refused(invalid))
        }
        "Shear" => {
            let names = ["xy", "xz", "yx", "yz", "zx", "zy"];
            let fields = variant.fields(&names)?;
            let [xy, xz, yx, yz, zx, zy] = names.map(|name| fields.or(name, 0.0));
            Ok(Transform::shear(Shear { xy: xy?, xz: xz?, yx: yx?, yz: yz?, zx: zx?, zy: zy? }))
        }
        "Matrix" => read_matrix(arguments).map(Transform::Affine),
        "Frame" => {
            let fields = variant.fields(&["origin", "on_z", "in_yz"])?;
            let origin = fields.or("origin", DVec3::ZERO)?;
            let on_z = fields.or("on_z", origin + DVec3::Z)?;
            Transform::frame(origin, on_z, fields.or("in_yz", origin + DVec3::Y)?)
                .map_err(|invalid| fields.refused(invalid))
        }
        _ => Err(variant.unknown(STEPS)),
    }
}

fn read_matrix(rows: Value) -> Result<DAffine3, Diagnostic> {
    let kind = "three rows of four numbers";
    match rows.tuple(kind)?[..] {
        [_, _, _, last] if last.read::<DVec4>()? != DVec4::W => {
            Err(last.must_be("affine, with `(0, 0, 0, 1)` for a fourth row"))
        }
        [x, y, z] | [x, y, z, _] => {
            let transposed = DMat4::from_cols(x.read()?, y.read()?, z.read()?, DVec4::W);
            Ok(DAffine3::from_mat4(transposed.transpose()))
        }
        _ => Err(rows.must_be(kind)),
    }
}

/// One factor for all three axes, or one for each.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scale(pub DVec3);

impl Term for Scale {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let is_triple = value.text().starts_with('(');
        if is_triple { value.read() } else { value.read().map(DVec3::splat) }.map(Self)
    }

    fn format(&self) -> String {
        if self.0 == DVec3::splat(self.0.x) { self.0.x.format() } else { self.0.format() }
    }
}
