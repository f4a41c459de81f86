//! The MTL file, and the pictures that it names.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use foldhash::HashMap;
use glam::{Affine2, Vec2};
use hither_mesh::UvSet;
use hither_scene::{AlphaMode, Color, Faces, Sampler, Shading, Texture, TextureMap, Wrap};

use crate::losses::Losses;
use crate::obj::maps::MapKind;
use crate::paint::{Paint, PaintKey};
use crate::pictures::encode_png;
use crate::{Diagnostic, OutputFile};

pub(super) struct Library {
    /// What the names of its files start with.
    stem: String,
    lines: Vec<String>,
    materials: HashMap<PaintKey, usize>,
    textures: Vec<Arc<Texture>>,
    texture_indices: HashMap<*const Texture, usize>,
}

/// Displays as sRGB fractions. A colour brighter than white keeps its hue, and scales linearly.
pub(super) struct Srgb(pub Color);

impl fmt::Display for Srgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gain = self.0.rgb().max_element().max(1.0);
        let bytes = Color::from((self.0.rgb() / gain).extend(1.0)).to_srgb8();
        let [r, g, b, _] = bytes.map(|byte| f32::from(byte) / 255.0 * gain);
        write!(f, "{r:.4} {g:.4} {b:.4}")
    }
}

pub(super) fn name(material: usize) -> String {
    format!("material{material}")
}

impl Library {
    pub(super) fn new(stem: String) -> Self {
        let (lines, materials, textures, texture_indices) = Default::default();
        Self { stem, lines, materials, textures, texture_indices }
    }

    /// The index of a paint's material. OBJ cannot go back to having none, so only plain pieces
    /// that come first go without.
    pub(super) fn material(&mut self, paint: &Paint<'_>, losses: &mut Losses) -> Option<usize> {
        let count = self.materials.len();
        if paint.is_plain && count == 0 {
            return None;
        }
        let index = *self.materials.entry(paint.key()).or_insert(count);
        if index == count {
            self.lines.push(format!("newmtl {}", name(index)));
            self.describe(paint, losses);
            self.lines.push(String::new());
        }
        Some(index)
    }

    fn describe(&mut self, paint: &Paint<'_>, losses: &mut Losses) {
        let material = paint.material;
        self.lines.push(format!("Kd {}", Srgb(paint.color)));
        self.lines.extend((paint.color.a < 1.0).then(|| format!("d {}", paint.color.a)));
        let is_emissive = material.emissive != Color::BLACK;
        self.lines.extend(is_emissive.then(|| format!("Ke {}", Srgb(material.emissive))));
        match material.shading {
            Shading::BlinnPhong { specular, shininess } => {
                self.lines.extend([format!("Ks {}", Srgb(specular)), format!("Ns {shininess}")]);
            }
            Shading::MetallicRoughness { metallic, roughness } => {
                self.lines.extend([format!("Pm {metallic}"), format!("Pr {roughness}")]);
            }
            _ => losses.note("unlit materials"),
        }
        losses.note_if(paint.faces != Faces::Both, "face culling");
        losses.note_if(matches!(material.alpha, AlphaMode::Mask { .. }), "alpha masks");

        for (slot, map) in paint.maps() {
            match MapKind::of(slot) {
                Err(kind) => losses.note(kind),
                Ok(MapKind::Emissive) if !is_emissive => {}
                Ok(kind @ MapKind::Normal) => {
                    self.map(
                        &format!("{} -bm {}", kind.keyword(), material.normal_scale),
                        map,
                        losses,
                    );
                }
                Ok(kind) => self.map(kind.keyword(), map, losses),
            }
        }
    }

    fn map(&mut self, keyword: &str, map: &TextureMap, losses: &mut Losses) {
        if map.uv_set != UvSet::First {
            return losses.note("textures on second coordinates");
        }
        let mut line = keyword.to_owned();
        let Affine2 { matrix2, translation } = map.transform;
        let scale = Vec2::new(matrix2.x_axis.x, matrix2.y_axis.y);
        losses.note_if(matrix2.x_axis.y != 0.0 || matrix2.y_axis.x != 0.0, "rotated textures");
        if map.transform != Affine2::IDENTITY {
            // The options are for a v that runs upwards.
            let (u, v) = (translation.x, 1.0 - scale.y - translation.y);
            line += &format!(" -s {} {} 1 -o {u} {v} 0", scale.x, scale.y);
        }
        let mut kept = Sampler::default();
        if map.sampler.wrap_u == Wrap::Clamp {
            (kept.wrap_u, kept.wrap_v) = (Wrap::Clamp, Wrap::Clamp);
            line += " -clamp on";
        }
        losses.note_if(map.sampler != kept, "texture filters and mixed wrapping");

        let index = *self.texture_indices.entry(Arc::as_ptr(&map.texture)).or_insert_with(|| {
            self.textures.push(Arc::clone(&map.texture));
            self.textures.len() - 1
        });
        self.lines.push(format!("{line} {}", self.texture_name(index)));
    }

    fn texture_name(&self, index: usize) -> String {
        format!("{}.texture-{index}.png", self.stem)
    }

    /// `None` if there is no material to write.
    pub(super) fn file_name(&self) -> Option<String> {
        (!self.lines.is_empty()).then(|| format!("{}.mtl", self.stem))
    }

    /// The files that belong beside the model at `path`.
    pub(super) fn into_files(self, path: &Path) -> Result<Vec<OutputFile>, Diagnostic> {
        let beside = |name: String, bytes| OutputFile { path: path.with_file_name(name), bytes };
        let library =
            self.file_name().map(|name| Ok(beside(name, self.lines.join("\n").into_bytes())));
        let pictures = self.textures.iter().enumerate().map(|(index, texture)| {
            Ok(beside(self.texture_name(index), encode_png(texture, path)?))
        });
        library.into_iter().chain(pictures).collect()
    }
}
