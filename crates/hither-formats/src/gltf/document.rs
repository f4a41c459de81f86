//! A glTF file with its buffers fetched: the JSON, and the bytes of each buffer view.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use foldhash::HashMap;
use percent_encoding::percent_decode_str;

use super::budget::MemoryBudget;
use super::container::Container;
use super::schema::{Root, View, Whole};
use crate::fault::Fault;
use crate::files::{Files, Source};
use crate::text;

pub(super) struct Document<'a> {
    pub path: &'a Path,
    pub json: Root,
    /// The bytes behind the buffers, once for each [`Origin`].
    stores: Vec<Cow<'a, [u8]>>,
    /// For each buffer, its store. `None` if no view needs it.
    store_of: Vec<Option<usize>>,
    /// For each view that was compressed, its bytes.
    unpacked: Vec<Option<Vec<u8>>>,
    /// All the bytes at hand. A count that no data backs may not exceed it.
    pub size: usize,
    pub budget: MemoryBudget,
}

/// Equal for buffers that have the same bytes, however their file's name is spelt.
#[derive(PartialEq, Eq, Hash)]
enum Origin<'a> {
    File(PathBuf),
    Uri(Option<&'a str>),
}

impl<'a> Origin<'a> {
    fn of(uri: Option<&'a str>, from: &Path, files: &Files) -> Self {
        let name = uri.filter(|uri| !is_data(uri)).map(|uri| file_name(uri, from, files));
        let real = name.and_then(|name| files.resolve(&files.locate(from, &name).ok()?).ok());
        real.map_or(Self::Uri(uri), Self::File)
    }
}

/// What a URI stands for.
pub(super) enum Resource {
    Data(Vec<u8>),
    File(String),
}

impl<'a> Document<'a> {
    pub(super) fn new(
        source: &'a Source,
        Container { json, binary }: Container<'a>,
        files: &mut Files,
    ) -> Result<Self, Fault> {
        let of_images = json.images.iter().map(|image| &image.uri);
        let uris = json.buffers.iter().map(|buffer| &buffer.uri).chain(of_images).flatten();
        for uri in uris.filter(|uri| !is_data(uri)) {
            files.spare(files.locate_nearby(&source.path, &file_name(uri, &source.path, files)));
        }
        let (mut stores, mut store_of) = (Vec::new(), vec![None; json.buffers.len()]);
        let mut by_origin = HashMap::default();
        for index in json.buffer_views.iter().map(buffer_behind) {
            let buffer = index.of(&json.buffers, "buffers")?;
            if store_of[index.0].is_some() {
                continue;
            }
            let here = |fault: Fault| fault.at_element(format_args!("buffers[{index}]"));
            let origin = Origin::of(buffer.uri.as_deref(), &source.path, files);
            let store = *by_origin.entry(origin).or_insert(stores.len());
            if store == stores.len() {
                stores.push(match (&buffer.uri, binary) {
                    (Some(uri), _) => fetch(uri, &source.path, files).map_err(here)?.into(),
                    (None, Some(chunk)) => Cow::from(chunk),
                    (None, None) => return Err(here(Fault::new("it has no `uri` and no data"))),
                });
            }
            let (expected, found) = (buffer.byte_length.0, stores[store].len());
            let short =
                format_args!("it is cut short: expected {expected} bytes, but found {found}");
            Fault::require(found >= expected, short).map_err(here)?;
            store_of[index.0] = Some(store);
        }
        drop(by_origin);
        let size = source.bytes.len() + stores.iter().map(|store| store.len()).sum::<usize>();
        let (unpacked, budget) = (Vec::new(), MemoryBudget::new(size));
        Self { path: &source.path, json, stores, store_of, unpacked, size, budget }.unpack()
    }

    #[cfg(feature = "meshopt")]
    fn unpack(self) -> Result<Self, Fault> {
        let unpacked = super::meshopt::unpack(&self.json.buffer_views, self.size, |packed| {
            self.stretch(packed.buffer, packed.byte_offset, packed.byte_length)
        })?;
        let size = self.size + unpacked.iter().flatten().map(Vec::len).sum::<usize>();
        Ok(Self { unpacked, size, budget: MemoryBudget::new(size), ..self })
    }

    #[cfg(not(feature = "meshopt"))]
    fn unpack(self) -> Result<Self, Fault> {
        Ok(self)
    }

    /// The bytes of a buffer view.
    pub(super) fn view(&self, index: Whole) -> Result<&[u8], Fault> {
        let view = index.of(&self.json.buffer_views, "bufferViews")?;
        match self.unpacked.get(index.0) {
            Some(Some(bytes)) => Ok(bytes),
            _ => self
                .stretch(view.buffer, view.byte_offset, view.byte_length)
                .map_err(|fault| fault.at_element(format_args!("bufferViews[{index}]"))),
        }
    }

    fn stretch(&self, buffer: Whole, start: Whole, length: Whole) -> Result<&[u8], Fault> {
        let store = buffer.of(&self.store_of, "buffers")?;
        let bytes = store.map_or(&[][..], |store| &self.stores[store]);
        let (end, found) = (start.0.saturating_add(length.0), bytes.len());
        bytes.get(start.0..end).ok_or_else(|| {
            Fault::new(format_args!("it ends at byte {end}, but buffers[{buffer}] has {found}"))
        })
    }
}

/// The buffer that holds a view's bytes. A compressed view's own is a fallback, and may be absent.
fn buffer_behind(view: &View) -> Whole {
    #[cfg(feature = "meshopt")]
    if let Some(packed) = &view.extensions.meshopt {
        return packed.buffer;
    }
    view.buffer
}

fn fetch(uri: &str, from: &Path, files: &mut Files) -> Result<Vec<u8>, Fault> {
    match Resource::new(uri, from, files)? {
        Resource::Data(bytes) => Ok(bytes),
        Resource::File(name) => match files.read_raw(from, &name) {
            Ok(source) => Ok(source.bytes),
            Err(error) => Err(Fault::new(format_args!("cannot read `{name}`: {error}"))),
        },
    }
}

impl Resource {
    pub(super) fn new(uri: &str, from: &Path, files: &Files) -> Result<Self, Fault> {
        if !is_data(uri) {
            return Ok(Self::File(file_name(uri, from, files)));
        }
        let (kind, data) = uri.split_once(',').unwrap_or((uri, ""));
        if !kind.ends_with(";base64") {
            return Ok(Self::Data(percent_decode_str(data).collect()));
        }
        let decoded = STANDARD_NO_PAD.decode(data.trim_end_matches('=')).or_else(|_| {
            let digits =
                percent_decode_str(data).filter(|b| !b.is_ascii_whitespace() && *b != b'=');
            STANDARD_NO_PAD.decode(digits.collect::<Vec<_>>())
        });
        decoded.map(Self::Data).map_err(|error| Fault::new(error).about("its data is not base64"))
    }
}

fn is_data(uri: &str) -> bool {
    uri.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:"))
}

fn file_name(uri: &str, from: &Path, files: &Files) -> String {
    let bytes = Cow::from(percent_decode_str(uri));
    let name = text::decode(&bytes);
    // Not every exporter escapes the percent signs in a file's name.
    let literal = files.locate(from, &name).is_err() && files.locate(from, uri).is_ok();
    if literal { uri.to_owned() } else { name.into_owned() }
}
