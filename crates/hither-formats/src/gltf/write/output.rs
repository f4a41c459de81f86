//! The JSON lists and the binary chunk as they grow, and the container round them.

use std::collections::{BTreeMap, BTreeSet};

use glam::Vec3;
use serde::Serialize;
use serde_json::{Value, json};

use crate::fault::Fault;
use crate::gltf::accessor::Component;
use crate::gltf::container::{BINARY_CHUNK, CHUNK_HEADER_BYTES, HEADER_BYTES, JSON_CHUNK, MAGIC};
use crate::losses::Losses;

/// Views and chunks start at multiples of this.
const ALIGNMENT: usize = 4;

/// What a buffer view is for, by OpenGL's codes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Other = 0,
    Vertices = 34962,
    Indices = 34963,
}

pub(super) struct Output {
    pub losses: Losses,
    /// By key, such as `meshes`. glTF forbids an empty list, and none is made.
    lists: BTreeMap<&'static str, Vec<Value>>,
    extensions: BTreeSet<&'static str>,
    binary: Vec<u8>,
    /// The accessor for each list of times, by its bits.
    times: BTreeMap<Vec<u32>, usize>,
}

impl Output {
    pub(super) fn new(losses: Losses) -> Self {
        let (lists, extensions, binary, times) = Default::default();
        Self { losses, lists, extensions, binary, times }
    }

    /// Appends to a list, and returns the index.
    pub(super) fn push(&mut self, list: &'static str, item: Value) -> usize {
        let list = self.lists.entry(list).or_default();
        list.push(item);
        list.len() - 1
    }

    /// Gives `owner` an extension, and declares it.
    pub(super) fn extend(&mut self, owner: &mut Value, extension: &'static str, content: Value) {
        self.extensions.insert(extension);
        owner["extensions"][extension] = content;
    }

    pub(super) fn view<const SIZE: usize>(
        &mut self,
        usage: Usage,
        items: impl IntoIterator<Item = [u8; SIZE]>,
    ) -> usize {
        let start = self.binary.len();
        self.binary.extend(items.into_iter().flatten());
        let length = self.binary.len() - start;
        self.binary.resize(self.binary.len().next_multiple_of(ALIGNMENT), 0);
        let mut view = json!({ "buffer": 0, "byteOffset": start, "byteLength": length });
        if usage != Usage::Other {
            view["target"] = json!(usage as u32);
        }
        self.push("bufferViews", view)
    }

    /// An accessor for one or more rows, with the bounds that glTF demands of some.
    pub(super) fn floats<const N: usize>(
        &mut self,
        usage: Usage,
        rows: impl ExactSizeIterator<Item = [f32; N]>,
    ) -> usize {
        let (count, mut min, mut max) = (rows.len(), [f32::MAX; N], [f32::MIN; N]);
        let rows = rows.inspect(|row| {
            min = std::array::from_fn(|column| min[column].min(row[column]));
            max = std::array::from_fn(|column| max[column].max(row[column]));
        });
        let view = self.view(usage, rows.flatten().map(f32::to_le_bytes));
        let kind = match N {
            1 => "SCALAR".to_owned(),
            16 => "MAT4".to_owned(),
            _ => format!("VEC{N}"),
        };
        let accessor = json!({
            "bufferView": view,
            "componentType": Component::F32 as u32,
            "count": count,
            "type": kind,
            "min": min[..],
            "max": max[..],
        });
        self.push("accessors", accessor)
    }

    /// An accessor for the times of keys, which many curves share.
    pub(super) fn times(&mut self, times: Vec<f32>) -> usize {
        let bits: Vec<_> = times.iter().map(|time| time.to_bits()).collect();
        let known = self.times.get(&bits).copied();
        let index =
            known.unwrap_or_else(|| self.floats(Usage::Other, times.into_iter().map(|it| [it])));
        *self.times.entry(bits).or_insert(index)
    }

    /// An accessor for the offsets of a morph target. It is sparse if most are zero.
    pub(super) fn offsets(&mut self, offsets: &[Vec3]) -> usize {
        let moved: Vec<_> = (0_u32..).zip(offsets).filter(|(_, it)| **it != Vec3::ZERO).collect();
        if moved.len() > offsets.len() / 2 {
            return self.floats(Usage::Vertices, offsets.iter().map(Vec3::to_array));
        }
        let bound = |pick| offsets.iter().copied().fold(Vec3::ZERO, pick).to_array();
        let picks: [fn(Vec3, Vec3) -> Vec3; 2] = [Vec3::min, Vec3::max];
        let [min, max] = picks.map(bound);
        let mut accessor = json!({
            "componentType": Component::F32 as u32,
            "count": offsets.len(),
            "type": "VEC3",
            "min": min,
            "max": max,
        });
        if !moved.is_empty() {
            let rows = self.view(Usage::Other, moved.iter().map(|(row, _)| row.to_le_bytes()));
            let numbers = moved.iter().flat_map(|(_, offset)| offset.to_array());
            let values = self.view(Usage::Other, numbers.map(f32::to_le_bytes));
            accessor["sparse"] = json!({
                "count": moved.len(),
                "indices": { "bufferView": rows, "componentType": Component::U32 as u32 },
                "values": { "bufferView": values },
            });
        }
        self.push("accessors", accessor)
    }

    /// An accessor for four joints of each vertex.
    pub(super) fn joints(&mut self, rows: impl ExactSizeIterator<Item = [u16; 4]>) -> usize {
        let count = rows.len();
        let accessor = json!({
            "bufferView": self.view(Usage::Vertices, rows.flatten().map(u16::to_le_bytes)),
            "componentType": Component::U16 as u32,
            "count": count,
            "type": "VEC4",
        });
        self.push("accessors", accessor)
    }

    /// An accessor for one or more indices.
    pub(super) fn indices(&mut self, indices: &[u32]) -> usize {
        // The greatest value of a type is reserved for restarting a strip.
        let (component, view) = if indices.iter().all(|&index| index < u16::MAX.into()) {
            let narrow = indices.iter().map(|&index| (index as u16).to_le_bytes());
            (Component::U16, self.view(Usage::Indices, narrow))
        } else {
            (Component::U32, self.view(Usage::Indices, indices.iter().map(|it| it.to_le_bytes())))
        };
        let accessor = json!({
            "bufferView": view,
            "componentType": component as u32,
            "count": indices.len(),
            "type": "SCALAR",
        });
        self.push("accessors", accessor)
    }

    /// The whole file. `tops` are the nodes that have no parent.
    pub(super) fn glb(
        &mut self,
        nodes: &[impl Serialize],
        tops: &[usize],
    ) -> Result<Vec<u8>, Fault> {
        let mut json = self.json(nodes, tops).map_err(Fault::new)?;
        json.resize(json.len().next_multiple_of(ALIGNMENT), b' ');
        let chunks = [(JSON_CHUNK, &json), (BINARY_CHUNK, &self.binary)];
        let chunks = chunks.iter().filter(|(_, chunk)| !chunk.is_empty());
        let length =
            chunks.clone().map(|(_, chunk)| CHUNK_HEADER_BYTES + chunk.len()).sum::<usize>();
        let length = u32::try_from(HEADER_BYTES + length)
            .map_err(|_| Fault::new("the scene needs more than the 4 GiB that a GLB file holds"))?;

        let mut file = Vec::with_capacity(length as usize);
        file.extend([*MAGIC, 2_u32.to_le_bytes(), length.to_le_bytes()].as_flattened());
        for (kind, chunk) in chunks {
            file.extend([(chunk.len() as u32).to_le_bytes(), **kind].as_flattened());
            file.extend_from_slice(chunk);
        }
        Ok(file)
    }

    fn json<N: Serialize>(&mut self, nodes: &[N], tops: &[usize]) -> serde_json::Result<Vec<u8>> {
        /// Nodes may number millions, so they are not turned into values first.
        #[derive(Serialize)]
        struct Root<'a, N> {
            #[serde(flatten)]
            rest: Value,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            nodes: &'a [N],
        }
        let scene = if tops.is_empty() { json!({}) } else { json!({ "nodes": tops }) };
        let asset = json!({ "version": "2.0", "generator": "Hither" });
        let mut rest = json!({ "asset": asset, "scene": 0, "scenes": [scene] });
        if let Some(lights) = self.lists.remove("lights") {
            self.extend(&mut rest, "KHR_lights_punctual", json!({ "lights": lights }));
        }
        if !self.binary.is_empty() {
            self.push("buffers", json!({ "byteLength": self.binary.len() }));
        }
        if !self.extensions.is_empty() {
            rest["extensionsUsed"] = json!(self.extensions);
        }
        std::mem::take(&mut self.lists).into_iter().for_each(|(key, list)| rest[key] = list.into());
        serde_json::to_vec(&Root { rest, nodes })
    }
}
