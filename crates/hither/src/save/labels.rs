//! What is in a picture and where, and the cameras that took it: the labels of a data set.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::Path;

use glam::{DMat4, UVec2};
use hither_geom::{InvalidValue, PixelRect, Size};
use hither_render::{RenderError, RenderOptions, Shot};
use hither_scene::Scene;
use hither_zbuffer::Picture;
use serde_json::{Value, json};

use super::error::refusal;
use super::{Batch, Encode, Save, SaveError};

/// An occurrence that shows in a picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// Its value in [`Picture::ids`].
    pub id: u32,
    /// Its path in the scene.
    pub path: String,
    /// The smallest block that holds all its pixels.
    pub bounds: PixelRect,
    /// How many pixels it has.
    pub pixels: u64,
}

/// A node with all that shows under it: an assembly, an instance or a placed model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroupLabel {
    /// Its mask is the pixels whose values in [`Picture::ids`] are among these.
    pub ids: RangeInclusive<u32>,
    /// Its path in the scene.
    pub path: String,
    /// The smallest block that holds all those pixels.
    pub bounds: PixelRect,
    /// How many there are.
    pub pixels: u64,
}

/// Every occurrence that shows in a picture, and its cameras. It saves as JSON.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Labels {
    /// The size of the picture.
    pub size: Size,
    /// In order of id.
    pub objects: Vec<Label>,
    /// Each node but the root under which something shows, outer ones first.
    pub groups: Vec<GroupLabel>,
    /// From the bottom viewport to the top one.
    pub shots: Vec<Shot>,
    /// The path of each shot's camera, if it has a node.
    camera_paths: Vec<Option<String>>,
}

/// The pixels of one id so far, or of several.
#[derive(Clone, Copy)]
struct Coverage {
    first: UVec2,
    last: UVec2,
    pixels: u64,
}

impl Coverage {
    fn and(self, other: Self) -> Self {
        let (first, last) = (self.first.min(other.first), self.last.max(other.last));
        Self { first, last, pixels: self.pixels + other.pixels }
    }

    fn bounds(self) -> PixelRect {
        let size = self.last - self.first + 1;
        PixelRect { left: self.first.x, top: self.first.y, size: Size::new(size.x, size.y) }
    }
}

impl Labels {
    /// Labels a picture that was drawn with ids, from the scene in the same pose and the same
    /// options. It walks the whole scene, and refuses a picture that has no ids.
    pub fn new(
        scene: &Scene,
        options: &RenderOptions,
        picture: &Picture,
    ) -> Result<Self, RenderError> {
        let ids = picture
            .ids()
            .ok_or_else(|| InvalidValue::new("ids", "were not kept with the picture"))?;
        let coverages = coverage(ids, picture.size());
        let (mut objects, mut groups) = (Vec::with_capacity(coverages.len()), Vec::new());
        scene.walk_paths(|visit, path| {
            // The ids under an occurrence follow its own, with no gap.
            let nth = |nth: u64| u32::try_from(visit.index() + nth).unwrap_or(u32::MAX);
            let (id, last) = (nth(1), nth(visit.census().occurrences));
            if let Some(own) = coverages.get(&id) {
                let (bounds, pixels) = (own.bounds(), own.pixels);
                objects.push(Label { id, path: path.to_owned(), bounds, pixels });
            }
            let shown = coverages.range(id..=last);
            let has_own_path = !path.is_empty() && scene.is_body(visit.id()) == Ok(false);
            if has_own_path
                && shown.clone().any(|(&inner, _)| inner > id)
                && let Some(all) = shown.map(|(_, &coverage)| coverage).reduce(Coverage::and)
            {
                let (bounds, pixels) = (all.bounds(), all.pixels);
                groups.push(GroupLabel { ids: id..=last, path: path.to_owned(), bounds, pixels });
            }
        })?;
        let mut options = options.clone();
        options.size = picture.size();
        let shots = options.shots(scene)?;
        let camera_paths =
            shots.iter().map(|shot| shot.camera.as_ref().map(|node| scene.path(node)).transpose());
        Ok(Self {
            size: picture.size(),
            objects,
            groups,
            camera_paths: camera_paths.collect::<Result<_, _>>()?,
            shots,
        })
    }

    /// Adds a JSON object that maps each id, as text, to its path.
    pub fn save_paths_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        batch.write(path, |out| self.encode_paths(out))
    }

    /// Writes the JSON that [`Labels::save_paths_in`] saves.
    pub fn encode_paths(&self, out: &mut dyn Write) -> io::Result<()> {
        let paths: BTreeMap<_, _> =
            self.objects.iter().map(|label| (label.id, &label.path)).collect();
        write_json(&json!(paths), out)
    }
}

/// As JSON, whatever the file's extension.
impl Save for Labels {
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        batch.write(path, |out| self.encode("json", out))
    }
}

/// The only format is `json`.
impl Encode for Labels {
    fn encode(&self, extension: &str, out: &mut dyn Write) -> io::Result<()> {
        if !extension.eq_ignore_ascii_case("json") {
            return Err(refusal("labels are written only as json"));
        }
        let object = |Label { id, path, bounds, pixels }: &Label| {
            let bounds = block(*bounds);
            json!({ "id": id, "path": path, "box": bounds, "pixels": pixels })
        };
        let group = |GroupLabel { ids, path, bounds, pixels }: &GroupLabel| {
            let ids = [ids.start(), ids.end()];
            json!({ "ids": ids, "path": path, "box": block(*bounds), "pixels": pixels })
        };
        let cameras = self.shots.iter().zip(&self.camera_paths);
        let all = json!({
            "width": self.size.width,
            "height": self.size.height,
            "cameras": cameras.map(|(shot, path)| camera(shot, path.as_deref())).collect::<Value>(),
            "objects": self.objects.iter().map(object).collect::<Value>(),
            "groups": self.groups.iter().map(group).collect::<Value>(),
        });
        write_json(&all, out)
    }
}

fn coverage(ids: &[u32], size: Size) -> BTreeMap<u32, Coverage> {
    let mut coverages = BTreeMap::new();
    for (y, row) in (0..).zip(ids.chunks(size.width.max(1) as usize)) {
        let mut x = 0;
        for run in row.chunk_by(u32::eq) {
            let (first, length) = (UVec2::new(x, y), run.len() as u32);
            x += length;
            if run[0] != 0 {
                let new = Coverage { first, last: UVec2::new(x - 1, y), pixels: length.into() };
                coverages
                    .entry(run[0])
                    .and_modify(|old: &mut Coverage| *old = old.and(new))
                    .or_insert(new);
            }
        }
    }
    coverages
}

fn camera(shot: &Shot, path: Option<&str>) -> Value {
    let projector = &shot.projector;
    let (m, world_from_camera) = (projector.screen_from_eye(), projector.volume().world_from_eye);
    let center = if projector.is_perspective() { -m.z_axis } else { m.w_axis };
    let rows = |matrix: DMat4| {
        matrix.transpose().to_cols_array_2d().map(|row| row.map(|entry| entry + 0.0))
    };
    let [x, y, _, w] = rows(*m * world_from_camera.inverse());
    json!({
        "path": path,
        "viewport": block(projector.viewport()),
        "projection": if projector.is_perspective() { "perspective" } else { "parallel" },
        "intrinsics": { "fx": m.x_axis.x, "fy": -m.y_axis.y, "cx": center.x, "cy": center.y },
        "near": projector.near(),
        "far": projector.far(),
        "world_from_camera": rows(world_from_camera.into()),
        "pixel_from_world": [x, y, w],
    })
}

fn block(PixelRect { left, top, size }: PixelRect) -> Value {
    json!({ "x": left, "y": top, "width": size.width, "height": size.height })
}

fn write_json(value: &Value, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}
