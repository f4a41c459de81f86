//! From a file's bytes to its JSON and, in a GLB, its binary chunk.

use std::path::Path;

use super::schema::{Preamble, Root};
use crate::fault::Fault;
use crate::files::extension;
use crate::{Place, text};

pub(super) const MAGIC: &[u8; 4] = b"glTF";
pub(super) const JSON_CHUNK: &[u8; 4] = b"JSON";
pub(super) const BINARY_CHUNK: &[u8; 4] = b"BIN\0";
/// The magic, the version and the length.
pub(super) const HEADER_BYTES: usize = 12;
/// The length and the kind.
pub(super) const CHUNK_HEADER_BYTES: usize = 8;

pub(super) struct Container<'a> {
    pub json: Root,
    pub binary: Option<&'a [u8]>,
}

impl<'a> Container<'a> {
    /// Goes by the contents, since either form turns up under the other's extension.
    pub(super) fn open(bytes: &'a [u8], path: &Path) -> Result<Self, Fault> {
        if bytes.starts_with(MAGIC) {
            return Self::binary(bytes);
        }
        let named_glb = extension(path) == "glb";
        let text = text::decode(bytes);
        if named_glb && !text.trim_start().starts_with('{') {
            return Err(Fault::new("a GLB file starts with `glTF`").at(Place::Byte(0)));
        }
        Ok(Self { json: parse(&text)?, binary: None })
    }

    fn binary(bytes: &'a [u8]) -> Result<Self, Fault> {
        let version = word(bytes, 4)?;
        require_version(&version.to_string()).map_err(|fault| fault.at(Place::Byte(4)))?;
        let bytes = stretch(bytes, 0, word(bytes, 8)?)?;
        let (mut json, mut binary) = (None, None);
        let mut at = HEADER_BYTES;
        while at < bytes.len() {
            let chunk = stretch(bytes, at + CHUNK_HEADER_BYTES, word(bytes, at)?)?;
            match stretch(bytes, at + 4, 4)? {
                kind if kind == JSON_CHUNK => json = json.or(Some(chunk)),
                kind if kind == BINARY_CHUNK => binary = binary.or(Some(chunk)),
                _ => {}
            }
            at += CHUNK_HEADER_BYTES + chunk.len();
        }
        let json = json.ok_or_else(|| Fault::new("there is no JSON chunk"))?;
        // Some exporters pad with zeros where spaces are called for.
        Ok(Self { json: parse(text::decode(json).trim_end_matches('\0'))?, binary })
    }
}

fn stretch(bytes: &[u8], start: usize, length: usize) -> Result<&[u8], Fault> {
    let (end, found) = (start.saturating_add(length), bytes.len());
    bytes.get(start..end).ok_or_else(|| {
        Fault::new(format_args!("the file is cut short: expected {end} bytes, but found {found}"))
            .at(Place::Byte(found as u64))
    })
}

fn word(bytes: &[u8], at: usize) -> Result<usize, Fault> {
    Ok(stretch(bytes, at, 4)?.iter().rfold(0, |word, &byte| word << 8 | usize::from(byte)))
}

fn parse(text: &str) -> Result<Root, Fault> {
    let root: Root = serde_json::from_str(text).or_else(|error| {
        // Version 1 has another schema, so its version explains more than its first mismatch.
        if let Ok(Preamble { asset }) = serde_json::from_str(text) {
            require_version(&asset.version)?;
        }
        Err(locate(&error, text))
    })?;
    let asset =
        root.asset.as_ref().ok_or_else(|| Fault::new("it is not glTF: it has no `asset`"))?;
    require_version(&asset.version).map(|()| root)
}

fn require_version(version: &str) -> Result<(), Fault> {
    let message = format_args!("it is glTF version {version}, and only version 2 is read");
    Fault::require(version.split('.').next() == Some("2"), message)
}

fn locate(error: &serde_json::Error, text: &str) -> Fault {
    let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let at = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let cause = if error.is_eof() { "the file is cut short" } else { cause };
    Fault::new(cause).at(Place::in_text(text, at..at + 1))
}
