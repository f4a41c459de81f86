//! DXF's syntax: a code on one line, and its value on the next.

use std::fmt::{self, Display, Write};

use glam::DVec2;

/// An object's name within its file. The default stands for no owner.
#[derive(Clone, Copy, Default)]
pub(super) struct Handle(u64);

impl Display for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:X}", self.0)
    }
}

#[derive(Default)]
pub(super) struct Tags {
    pub text: String,
    latest: Handle,
}

impl Tags {
    pub(super) fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        // Writing to a string cannot fail.
        writeln!(self.text, "{code:3}\n{value}").ok();
        self
    }

    /// To a millionth, which is a nanometre, and never minus zero.
    pub(super) fn real(&mut self, code: u16, value: f64) -> &mut Self {
        self.put(code, (value * 1e6).round() / 1e6 + 0.0)
    }

    pub(super) fn point(&mut self, code: u16, point: DVec2) -> &mut Self {
        self.real(code, point.x).real(code + 10, point.y)
    }

    pub(super) fn reserve(&mut self) -> Handle {
        self.latest.0 += 1;
        self.latest
    }

    /// Starts an object that nothing else refers to.
    pub(super) fn object(&mut self, kind: &str, owner: Handle) -> &mut Self {
        let handle = self.reserve();
        self.put(0, kind).put(5, handle).put(330, owner)
    }

    pub(super) fn section<T>(&mut self, name: &str, contents: impl FnOnce(&mut Self) -> T) -> T {
        self.put(0, "SECTION").put(2, name);
        let result = contents(self);
        self.put(0, "ENDSEC");
        result
    }
}

/// Text as a value: on one line, and with nothing in it that a reader would take for a command.
pub(super) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.char_indices().try_for_each(|(index, character)| {
            let rest = &self.0[index..];
            match character {
                '^' => f.write_str("^ "),
                '\0'..' ' => write!(f, "^{}", char::from(b'@' + character as u8)),
                '\\' if rest.starts_with("\\U+") || rest.starts_with("\\M+") => {
                    f.write_str("\\U+005C")
                }
                // Not `%%%`, after which ezdxf would still take `%%c` for a diameter sign.
                '%' if rest.starts_with("%%") => f.write_str("\\U+0025"),
                _ => f.write_char(character),
            }
        })
    }
}
