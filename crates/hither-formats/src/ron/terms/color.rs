//! Colours: sRGB text, or linear numbers for what text cannot hold.

use glam::Vec4;
use hither_scene::Color;

use crate::Diagnostic;
use crate::ron::syntax::{Term, Value};

impl Term for Color {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        if value.is_text() {
            let parsed = value.read::<String>()?.parse();
            let field = value.field;
            return parsed
                .map_err(|why| value.document.fault(value.span, format_args!("`{field}`: {why}")));
        }
        let kind = r##"a colour, such as `"tomato"`, `"#f64"` or `Linear(1, 0.1, 0.1)`"##;
        let linear = value.variant("").ok().filter(|variant| variant.name == "Linear");
        let components = linear.ok_or_else(|| value.must_be(kind))?.arguments.tuple(kind)?;
        let color = match components[..] {
            [r, g, b] => Self::linear(r.read()?, g.read()?, b.read()?),
            [r, g, b, a] => Self::linear(r.read()?, g.read()?, b.read()?).with_alpha(a.read()?),
            _ => return Err(value.must_be(kind)),
        };
        let unsound = |_| value.must_be("nowhere negative, with an alpha of at most 1");
        color.validate("color").map(|()| color).map_err(unsound)
    }

    fn spell(&self) -> String {
        if Self::from_srgb8(self.to_srgb8()) == *self {
            self.to_string().spell()
        } else if self.a == 1.0 {
            format!("Linear{}", self.rgb().spell())
        } else {
            format!("Linear{}", Vec4::from(*self).spell())
        }
    }
}
