//! Dashes, pens and sections: what a technical drawing adds to the attributes.

use glam::DVec3;
use hither_formats::Diagnostic;
use hither_geom::Plane;
use hither_mesh::{Section, SectionKind};
use hither_scene::{Attributes, Dash, HiddenLines, Pen, Pens};

use crate::syntax::{Angle, Record, Term, Value, words};

words!(HiddenLines: Remove, Dash, Highlight, Show);

impl Term for Dash {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        Self::new(&value.read::<Vec<f32>>()?).map_err(|invalid| value.fault(invalid.problem))
    }

    fn format(&self) -> String {
        self.lengths().to_vec().format()
    }
}

impl Term for Pen {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let (fields, mut pens) =
            (value.fields("Pen", &["color", "width", "dash"])?, Pens::default());
        let pen = &mut pens.curve;
        (pen.color, pen.width, pen.dash) =
            (fields.get("color")?, fields.get("width")?, fields.get("dash")?);
        let checked = Attributes::default().with_pens(pens).validate();
        checked.map(|()| pens.curve).map_err(|invalid| fields.refused(invalid))
    }

    fn format(&self) -> String {
        let record = Record::default().maybe("color", self.color).maybe("width", self.width);
        record.maybe("dash", self.dash).to_string()
    }
}

/// Reads and writes [`Pens`] from one list of the fields that hold a pen.
macro_rules! pens {
    ($($kind:ident),*) => {
        impl Term for Pens {
            fn read(value: Value) -> Result<Self, Diagnostic> {
                let known = [$(stringify!($kind),)* "hatch_angle", "hatch_spacing"];
                let (fields, mut pens) = (value.fields("Pens", &known)?, Self::default());
                $(pens.$kind = fields.or(stringify!($kind), Pen::default())?;)*
                pens.hatch_angle = fields.get("hatch_angle")?.map(|Angle(radians)| radians);
                pens.hatch_spacing = fields.get("hatch_spacing")?;
                let checked = Attributes::default().with_pens(pens).validate();
                checked.map(|()| pens).map_err(|invalid| fields.refused(invalid))
            }

            fn format(&self) -> String {
                Record::default()
                    $(.unless(stringify!($kind), self.$kind, Pen::default()))*
                    .maybe("hatch_angle", self.hatch_angle.map(Angle))
                    .maybe("hatch_spacing", self.hatch_spacing)
                    .to_string()
            }
        }
    };
}

pens!(boundary, silhouette, crease, marked, material, facet, intersection, curve, hidden, hatch);

impl Term for Plane {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let fields = value.fields("Plane", &["normal", "offset", "point"])?;
        let normal: DVec3 = fields.needed("normal")?.read()?;
        fields.one_of(&["offset", "point"])?;
        let plane = match fields.get::<DVec3>("point")? {
            Some(point) => Self::through(point, normal),
            None => Self::new(normal, fields.or("offset", 0.0)?),
        };
        plane.map_err(|invalid| fields.refused(invalid))
    }

    fn format(&self) -> String {
        Record::default()
            .with("normal", &self.normal())
            .unless("offset", self.offset(), 0.0)
            .to_string()
    }
}

impl Term for Section {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let variant = value.variant("Keep((normal: (1, 0, 0), offset: 0))")?;
        let planes = || {
            let planes = variant.arguments.tuple("planes in round brackets")?;
            planes.into_iter().map(Plane::read).collect::<Result<Vec<_>, _>>()
        };
        match variant.name {
            "Keep" => planes().map(Self::keep_inside),
            "CutAway" => planes().map(Self::cut_away),
            "Whole" => variant.fields(&[]).map(|_| Self::default()),
            _ => Err(variant.unknown(["Keep", "CutAway", "Whole"])),
        }
    }

    fn format(&self) -> String {
        let planes: Vec<_> = self.planes.iter().map(Plane::format).collect();
        match self.kind {
            _ if *self == Self::default() => "Whole".to_owned(),
            SectionKind::KeepInside => format!("Keep({})", planes.join(", ")),
            SectionKind::CutAway => format!("CutAway({})", planes.join(", ")),
        }
    }
}
