//! Colours: sRGB text, or linear numbers for what text cannot hold.

use glam::Vec4;
use hither_formats::Diagnostic;
use hither_scene::Color;

use crate::syntax::{Term, Value};

impl Term for Color {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let AnyColor(color) = value.read()?;
        let unsound = |_| value.must_be("nowhere negative, with an alpha of at most 1");
        color.validate("color").map(|()| color).map_err(unsound)
    }

    fn format(&self) -> String {
        AnyColor(*self).format()
    }
}

/// A colour that may be out of range, as the tangents of keys are.
pub(super) struct AnyColor(pub Color);

impl Term for AnyColor {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        if value.is_text() {
            let parsed = value.read::<String>()?.parse().map(Self);
            let field = value.field;
            return parsed
                .map_err(|why| value.document.fault(value.span, format_args!("`{field}`: {why}")));
        }
        let kind = r##"a colour, such as `"tomato"`, `"#f64"` or `Linear(1, 0.1, 0.1)`"##;
        let linear = value.variant("").ok().filter(|variant| variant.name == "Linear");
        let components = linear.ok_or_else(|| value.must_be(kind))?.arguments.tuple(kind)?;
        Ok(Self(match components[..] {
            [r, g, b] => Color::linear(r.read()?, g.read()?, b.read()?),
            [r, g, b, a] => Color::linear(r.read()?, g.read()?, b.read()?).with_alpha(a.read()?),
            _ => return Err(value.must_be(kind)),
        }))
    }

    fn format(&self) -> String {
        let Self(color) = *self;
        if Color::from_srgb8(color.to_srgb8()) == color {
            color.to_string().format()
        } else if color.a == 1.0 {
            format!("Linear{}", color.rgb().format())
        } else {
            format!("Linear{}", Vec4::from(color).format())
        }
    }
}
