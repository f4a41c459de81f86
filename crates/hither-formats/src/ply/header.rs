//! The header, which lists the elements that follow and the properties of each.

use std::ops::Range;

use crate::fault::Fault;
use crate::scanner::Scanner;

const END: &str = "end_header";

pub(super) struct Header<'a> {
    pub encoding: Encoding,
    pub elements: Vec<Element<'a>>,
    /// Where each `TextureFile` comment has its file name.
    pub textures: Vec<Range<usize>>,
}

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Text,
    Binary(ByteOrder),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

/// A table, such as that of the vertices.
pub(super) struct Element<'a> {
    pub name: &'a str,
    pub count: usize,
    pub properties: Vec<Property<'a>>,
}

/// A column.
pub(super) struct Property<'a> {
    pub name: &'a str,
    /// If each entry is a list, the type of its length.
    pub length: Option<Scalar>,
    pub scalar: Scalar,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Scalar {
    fn new(name: &str) -> Option<Self> {
        Some(match &*name.to_ascii_lowercase() {
            "char" | "int8" => Self::I8,
            "uchar" | "uint8" => Self::U8,
            "short" | "int16" => Self::I16,
            "ushort" | "uint16" => Self::U16,
            "int" | "int32" => Self::I32,
            "uint" | "uint32" => Self::U32,
            "int64" => Self::I64,
            "uint64" => Self::U64,
            "float" | "float32" => Self::F32,
            "double" | "float64" => Self::F64,
            _ => return None,
        })
    }

    /// In bytes.
    #[inline]
    pub(super) fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    #[inline]
    pub(super) fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }
}

/// Where the data starts, if the header is in an 8-bit encoding and declares it binary. Only what
/// comes before may be decoded as text.
pub(super) fn binary_start(bytes: &[u8]) -> Option<usize> {
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let (mut end, mut is_binary) = (0, false);
    for line in bytes.split_inclusive(is_line_end) {
        end += line.len();
        let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let keyword = words.next().unwrap_or_default();
        if keyword.eq_ignore_ascii_case(b"format") {
            is_binary = words.next().is_some_and(|name| !name.eq_ignore_ascii_case(b"ascii"));
        } else if keyword.eq_ignore_ascii_case(END.as_bytes()) {
            // After lines that end in CR alone, an LF is the first byte of the data.
            let split_pair = bytes[end - 1..].starts_with(b"\r\n") && bytes[..end].contains(&b'\n');
            return is_binary.then_some(end + usize::from(split_pair));
        }
    }
    None
}

impl<'a> Header<'a> {
    /// Leaves the scanner just after the last word of the header.
    pub(super) fn parse(scanner: &mut Scanner<'a>) -> Result<Self, Fault> {
        scanner.skip_space();
        if !scanner.word().eq_ignore_ascii_case("ply") {
            return Err(scanner.expected("`ply`"));
        }
        let (mut encoding, mut textures) = (None, Vec::new());
        let mut elements: Vec<Element<'_>> = Vec::new();
        loop {
            scanner.next_line();
            match (&*scanner.word().to_ascii_lowercase(), elements.last_mut(), encoding) {
                (END, _, Some(encoding)) => return Ok(Self { encoding, elements, textures }),
                (END, _, None) => return Err(scanner.expected("a `format` line first")),
                ("format", ..) => encoding = Some(Encoding::parse(scanner)?),
                ("element", ..) => elements.push(Element::parse(scanner)?),
                ("property", Some(element), _) => {
                    element.properties.push(Property::parse(scanner)?)
                }
                ("property", None, _) => return Err(scanner.expected("an `element` line first")),
                ("comment", ..) if scanner.word().eq_ignore_ascii_case("TextureFile") => {
                    let length = scanner.rest().len();
                    textures.push(scanner.span().start..scanner.span().start + length);
                }
                ("", ..) => return Err(scanner.expected("`end_header`")),
                // Exporters sign their files with lines of any kind.
                _ => {}
            }
        }
    }
}

impl Encoding {
    fn parse(scanner: &mut Scanner<'_>) -> Result<Self, Fault> {
        match &*scanner.word().to_ascii_lowercase() {
            "ascii" => Ok(Self::Text),
            "binary_little_endian" => Ok(Self::Binary(ByteOrder::Little)),
            "binary_big_endian" => Ok(Self::Binary(ByteOrder::Big)),
            _ => Err(scanner.expected("`ascii`, `binary_little_endian` or `binary_big_endian`")),
        }
    }
}

impl<'a> Element<'a> {
    fn parse(scanner: &mut Scanner<'a>) -> Result<Self, Fault> {
        let name = scanner.word();
        let count = scanner.try_integer().and_then(|count| count.try_into().ok());
        let count = count.ok_or_else(|| scanner.expected("a count"))?;
        Ok(Self { name, count, properties: Vec::new() })
    }
}

impl<'a> Property<'a> {
    fn parse(scanner: &mut Scanner<'a>) -> Result<Self, Fault> {
        let last_scalar = |scanner: &Scanner<'_>| {
            Scalar::new(scanner.last()).ok_or_else(|| scanner.expected("a type such as `float`"))
        };
        let mut length = None;
        if scanner.word().eq_ignore_ascii_case("list") {
            scanner.word();
            length = Some(last_scalar(scanner)?);
            scanner.word();
        }
        Ok(Self { length, scalar: last_scalar(scanner)?, name: scanner.word() })
    }
}
