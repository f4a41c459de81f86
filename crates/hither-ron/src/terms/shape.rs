//! Shapes, curves and surfaces.

use glam::DVec3;
use hither_formats::Diagnostic;
use hither_mesh::shape::{Blob, Curve, Surface, Voxel};
use hither_mesh::{Shape, TextAlign};

use crate::syntax::table::{Degrees, Form, Needed, Optional, Or, Table, table};
use crate::syntax::{Record, Term, Value, Variant, words};

table! { Shape:
    Box { size },
    Sphere { radius },
    Cylinder { radius, height },
    Plane { size },
    Cone { radius, top_radius: Or(0.0), height },
    Capsule { radius, height },
    Torus { major_radius, minor_radius },
    Disc { radius, inner_radius: Or(0.0) },
    Ellipsoid { radii },
    Paraboloid { radius, height },
    HyperboloidOneSheet { radius, waist, height },
    HyperboloidTwoSheets { radius, gap, height },
    Polygon { outline, holes: Or(Vec::new()) },
    Extrusion { outline, holes: Or(Vec::new()), depth },
    Revolution { profile, sweep: Degrees(360.0) },
    Tube { path, radius },
    Polyline { points, closed: Or(false) },
    Points { points },
    Blobby { blobs, threshold: Or(0.25) },
    Octree { size, voxels },
    Text { text, size: Or(1.0), depth: Or(0.0), align: Or(TextAlign::Left) },
    Axes { length: Or(1.0) },
    Grid { size, cells: Or([10; 2].into()) },
}

table! { Curve:
    Polyline { points, closed: Or(false) },
    Arc { center: Or(DVec3::ZERO), radius, start: Degrees(0.0), sweep: Degrees(360.0) },
    Bezier { points },
    BSpline { points, degree: Or(3), knots: Optional },
    Nurbs { points, weights, degree: Or(3), knots: Optional },
}

table! { Surface:
    Bezier { points },
    BSpline { points, degree_u: Or(3), degree_v: Or(3), knots_u: Optional, knots_v: Optional },
    Nurbs {
        points, weights, degree_u: Or(3), degree_v: Or(3), knots_u: Optional, knots_v: Optional
    },
}

words!(TextAlign: Left, Center, Right);

/// Every name that [`read`] knows.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    let curves = Curve::NAMES.iter().filter(|name| !Shape::NAMES.contains(name));
    Shape::NAMES.iter().chain(curves).chain(&["Curve", "Surface"]).copied()
}

/// What a shape that other programs call `name` is called here.
pub(crate) fn synonym(name: &str) -> Option<&'static str> {
    Some(match &*name.to_lowercase() {
        "cube" | "cuboid" | "block" => "Box",
        "ball" => "Sphere",
        "quad" | "rect" | "rectangle" | "square" => "Plane",
        "circle" | "ring" => "Disc",
        "line" | "lines" => "Polyline",
        "lathe" => "Revolution",
        "prism" => "Extrusion",
        _ => return None,
    })
}

/// `None` if the name is not among [`names`]. A curve may stand without `Curve(...)` round it.
pub(crate) fn read(variant: &Variant) -> Result<Option<Shape>, Diagnostic> {
    let inner = || variant.arguments.single("one value, such as `(Bezier(points: [...]))`");
    Ok(match variant.name {
        "Curve" => Some(Shape::Curve(inner()?.read()?)),
        "Surface" => Some(Shape::Surface(inner()?.read()?)),
        _ => match Shape::from_variant(variant)? {
            None => Curve::from_variant(variant)?.map(Shape::Curve),
            shape => shape,
        },
    })
}

/// `None` for a shape that has no RON form yet.
pub(crate) fn format(shape: &Shape) -> Option<String> {
    Some(match shape {
        Shape::Curve(curve) => format!("Curve({})", curve.to_record()?),
        Shape::Surface(surface) => format!("Surface({})", surface.to_record()?),
        _ => shape.to_record()?.to_string(),
    })
}

fn read_spline<T: Table>(value: Value) -> Result<T, Diagnostic> {
    let variant = value.variant("Bezier(points: [...])")?;
    T::from_variant(&variant)?.ok_or_else(|| variant.unknown(T::NAMES.iter().copied()))
}

impl Term for Curve {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        read_spline(value)
    }

    fn format(&self) -> String {
        self.to_record().unwrap_or_default().to_string()
    }
}

impl Term for Surface {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        read_spline(value)
    }

    fn format(&self) -> String {
        self.to_record().unwrap_or_default().to_string()
    }
}

impl Term for Blob {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let fields = value.fields("Blob", &["center", "radius", "strength"])?;
        let (center, radius) =
            (fields.or("center", DVec3::ZERO)?, fields.needed("radius")?.read()?);
        Ok(Self::new(center, radius).with_strength(fields.or("strength", 1.0)?))
    }

    fn format(&self) -> String {
        let record = Record::default().with("center", &self.center).with("radius", &self.radius);
        record.unless("strength", self.strength, 1.0).to_string()
    }
}

impl Term for Voxel {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let fields = value.fields("Voxel", &["depth", "index"])?;
        Ok(Self { depth: fields.needed("depth")?.read()?, index: fields.needed("index")?.read()? })
    }

    fn format(&self) -> String {
        Record::default().with("depth", &self.depth).with("index", &self.index).to_string()
    }
}
