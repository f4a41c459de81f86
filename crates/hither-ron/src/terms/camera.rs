//! Cameras: those that stand where their node does, and those that frame the scene.

use glam::DVec2;
use hither_formats::Diagnostic;
use hither_geom::{
    Camera, DepthLimits, Framing, Intrinsics, Obliquity, Projection, Rect, View, ViewUp,
};

use crate::syntax::{Angle, Fields, Record, Term, Unbounded, Value, words};

/// A kind of camera that stands where its node does.
struct Kind {
    name: &'static str,
    fields: &'static [&'static str],
    read: fn(&Fields) -> Result<Camera, Diagnostic>,
}

const PLACED: [Kind; 6] = [
    Kind { name: "Perspective", fields: &["fov", "near", "far"], read: perspective },
    Kind { name: "Orthographic", fields: &["height", "near", "far"], read: orthographic },
    Kind { name: "Oblique", fields: &["height", "angle", "ratio", "near", "far"], read: oblique },
    Kind { name: "OffAxis", fields: &["window", "near", "far"], read: off_axis },
    Kind { name: "Pinhole", fields: &["fx", "fy", "cx", "cy", "near", "far"], read: pinhole },
    Kind {
        name: "View",
        fields: &["vrp", "vpn", "vup", "twist", "prp", "window", "front", "back", "projection"],
        read: general,
    },
];

const FRAMED: [(&str, Framing); 15] = [
    ("Front", Framing::FRONT),
    ("Back", Framing::BACK),
    ("Left", Framing::LEFT),
    ("Right", Framing::RIGHT),
    ("Top", Framing::TOP),
    ("Bottom", Framing::BOTTOM),
    ("Isometric", Framing::ISOMETRIC),
    ("Dimetric", Framing::DIMETRIC),
    ("Trimetric", Framing::TRIMETRIC),
    ("OnePoint", Framing::ONE_POINT),
    ("TwoPoint", Framing::TWO_POINT),
    ("ThreePoint", Framing::THREE_POINT),
    ("Cavalier", Framing::CAVALIER),
    ("Cabinet", Framing::CABINET),
    ("Framed", Framing::FRONT),
];

const FRAMED_FIELDS: &[&str] = &["azimuth", "elevation", "fov", "angle", "ratio", "margin"];

/// The height of a parallel view that gives none: from -1 to 1.
const HEIGHT: f64 = 2.0;

words!(Projection: Perspective, Parallel);

impl Term for Camera {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let variant = value.variant("Perspective(fov: 40)")?;
        let (fields, camera);
        if let Some(kind) = PLACED.iter().find(|kind| kind.name == variant.name) {
            fields = variant.fields(kind.fields)?;
            camera = (kind.read)(&fields)?;
        } else if let Some((_, framing)) = FRAMED.iter().find(|(name, _)| *name == variant.name) {
            fields = variant.fields(FRAMED_FIELDS)?;
            camera = framed(&fields, *framing)?;
        } else {
            let placed = PLACED.iter().map(|kind| kind.name);
            return Err(variant.unknown(placed.chain(FRAMED.map(|(name, _)| name))));
        }
        camera.validate().map(|()| camera).map_err(|invalid| fields.refused(invalid))
    }

    fn format(&self) -> String {
        let (record, depth) = match *self {
            Self::Perspective { fov, depth } => {
                (Record::named("Perspective").with("fov", &Angle(fov)), depth)
            }
            Self::Orthographic { height, depth } => {
                (Record::named("Orthographic").with("height", &height), depth)
            }
            Self::Oblique { height, obliquity, depth } => {
                let record = Record::named("Oblique").with("height", &height);
                (record.and(format_obliquity(obliquity)), depth)
            }
            Self::OffAxis { window, depth } => {
                (Record::named("OffAxis").with("window", &window), depth)
            }
            Self::Pinhole { intrinsics: Intrinsics { fx, fy, cx, cy, .. }, depth } => {
                let record = Record::named("Pinhole").with("fx", &fx).with("fy", &fy);
                (record.maybe("cx", cx).maybe("cy", cy), depth)
            }
            Self::General(view) => return format_view(view),
            Self::Framed(framing) => return format_framing(framing),
            _ => return format_framing(Framing::default()),
        };
        record.maybe("near", depth.near).maybe("far", depth.far).to_string()
    }
}

impl Term for Rect {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let fields = value.fields("Rect", &["min", "max"])?;
        Ok(Self::new(fields.or("min", DVec2::ZERO)?, fields.or("max", DVec2::ONE)?))
    }

    fn format(&self) -> String {
        Record::default().with("min", &self.min).with("max", &self.max).to_string()
    }
}

fn depth(fields: &Fields) -> Result<DepthLimits, Diagnostic> {
    let far = fields.get("far")?.map(|Unbounded(far)| far);
    Ok(DepthLimits { near: fields.get("near")?, far })
}

fn obliquity(fields: &Fields, base: Obliquity) -> Result<Obliquity, Diagnostic> {
    let Angle(angle) = fields.or("angle", Angle(base.angle))?;
    Ok(Obliquity { angle, ratio: fields.or("ratio", base.ratio)? })
}

fn perspective(fields: &Fields) -> Result<Camera, Diagnostic> {
    let Angle(fov) = fields.or("fov", Angle::degrees(40.0))?;
    Ok(Camera::Perspective { fov, depth: depth(fields)? })
}

fn orthographic(fields: &Fields) -> Result<Camera, Diagnostic> {
    Ok(Camera::Orthographic { height: fields.or("height", HEIGHT)?, depth: depth(fields)? })
}

fn oblique(fields: &Fields) -> Result<Camera, Diagnostic> {
    let (height, obliquity) =
        (fields.or("height", HEIGHT)?, obliquity(fields, Obliquity::CABINET)?);
    Ok(Camera::Oblique { height, obliquity, depth: depth(fields)? })
}

fn off_axis(fields: &Fields) -> Result<Camera, Diagnostic> {
    let window = fields.or("window", Rect::centered(DVec2::ZERO, DVec2::ONE))?;
    Ok(Camera::OffAxis { window, depth: depth(fields)? })
}

/// The default focal length sees about 40 degrees in a picture 720 high.
fn pinhole(fields: &Fields) -> Result<Camera, Diagnostic> {
    let fx = fields.or("fx", fields.or("fy", 1000.0)?)?;
    let (cx, cy) = (fields.get("cx")?, fields.get("cy")?);
    let mut intrinsics = Intrinsics::new(fx, fields.or("fy", fx)?);
    (intrinsics.cx, intrinsics.cy) = (cx, cy);
    Ok(Camera::Pinhole { intrinsics, depth: depth(fields)? })
}

fn general(fields: &Fields) -> Result<Camera, Diagnostic> {
    let base = View::default();
    let vup = match fields.one_of(&["vup", "twist"])? {
        Some(vup) if vup.field == "vup" => ViewUp::Vector(vup.read()?),
        Some(twist) => ViewUp::Twist(twist.read::<Angle>()?.0),
        None => base.vup,
    };
    Ok(Camera::General(View {
        vrp: fields.or("vrp", base.vrp)?,
        vpn: fields.or("vpn", base.vpn)?,
        vup,
        prp: fields.or("prp", base.prp)?,
        window: fields.or("window", base.window)?,
        front: fields.get("front")?,
        back: fields.get("back")?.map(|Unbounded(back)| back),
        projection: fields.or("projection", base.projection)?,
    }))
}

fn framed(fields: &Fields, mut framing: Framing) -> Result<Camera, Diagnostic> {
    framing.azimuth = fields.or("azimuth", Angle(framing.azimuth))?.0;
    framing.elevation = fields.or("elevation", Angle(framing.elevation))?.0;
    framing.fov = fields.get("fov")?.map(|Angle(fov)| fov).or(framing.fov);
    framing.margin = fields.or("margin", framing.margin)?;
    if fields.value("angle").or(fields.value("ratio")).is_some() {
        let base = framing.obliquity.unwrap_or(Obliquity::CABINET);
        framing.obliquity = Some(obliquity(fields, base)?);
    }
    Ok(framing.into())
}

fn format_obliquity(obliquity: Obliquity) -> Record {
    Record::default().with("angle", &Angle(obliquity.angle)).with("ratio", &obliquity.ratio)
}

fn format_view(view: View) -> String {
    let record = Record::named("View").with("vrp", &view.vrp).with("vpn", &view.vpn);
    let record = match view.vup {
        ViewUp::Vector(vup) => record.with("vup", &vup),
        ViewUp::Twist(twist) => record.unless("twist", Angle(twist), Angle(0.0)),
    };
    let record = record.with("prp", &view.prp).with("window", &view.window);
    let record = record.maybe("front", view.front).maybe("back", view.back);
    record.unless("projection", view.projection, Projection::default()).to_string()
}

fn format_framing(framing: Framing) -> String {
    if let Some((name, _)) = FRAMED.iter().find(|(_, named)| *named == framing) {
        return Record::named(name).to_string();
    }
    Record::named("Framed")
        .with("azimuth", &Angle(framing.azimuth))
        .with("elevation", &Angle(framing.elevation))
        .maybe("fov", framing.fov.map(Angle))
        .and(framing.obliquity.map(format_obliquity).unwrap_or_default())
        .unless("margin", framing.margin, Framing::FRONT.margin)
        .to_string()
}
