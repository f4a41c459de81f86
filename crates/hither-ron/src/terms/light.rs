//! Lights.

use hither_formats::Diagnostic;
use hither_scene::{Color, Light, LightKind};

use crate::syntax::{Angle, Record, Term, Value};

const KINDS: [&str; 5] = ["Ambient", "Hemisphere", "Directional", "Point", "Spot"];

impl Term for Light {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let variant = value.variant("Directional(intensity: 3)")?;
        let (own, intensity): (&[_], _) = match variant.name {
            "Ambient" => (&[], 0.3),
            "Hemisphere" => (&["ground"], 0.5),
            "Directional" => (&[], 3.0),
            "Point" => (&["range"], 30.0),
            "Spot" => (&["inner", "outer", "range"], 30.0),
            _ => return Err(variant.unknown(KINDS)),
        };
        let fields = variant.fields(&[&["color", "intensity"], own].concat())?;
        let range = fields.get("range")?;
        let kind = match variant.name {
            "Ambient" => LightKind::Ambient,
            "Hemisphere" => {
                LightKind::Hemisphere { ground: fields.or("ground", Color::hex(0x44_4444))? }
            }
            "Directional" => LightKind::Directional,
            "Point" => LightKind::Point { range },
            _ => {
                let Angle(outer) = fields.or("outer", Angle::degrees(45.0))?;
                LightKind::Spot { inner: fields.or("inner", Angle(0.0))?.0, outer, range }
            }
        };
        let light = Self::new(kind, fields.or("intensity", intensity)?)
            .colored(fields.or("color", Color::WHITE)?);
        light.validate().map(|()| light).map_err(|invalid| fields.refused(invalid))
    }

    fn format(&self) -> String {
        let record = match self.kind {
            LightKind::Hemisphere { ground } => Record::named("Hemisphere").with("ground", &ground),
            LightKind::Directional => Record::named("Directional"),
            LightKind::Point { range } => Record::named("Point").maybe("range", range),
            LightKind::Spot { inner, outer, range } => Record::named("Spot")
                .unless("inner", Angle(inner), Angle(0.0))
                .with("outer", &Angle(outer))
                .maybe("range", range),
            _ => Record::named("Ambient"),
        };
        let record = record.unless("color", self.color, Color::WHITE);
        record.with("intensity", &self.intensity).to_string()
    }
}
