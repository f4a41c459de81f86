//! The materials in an MTL file.

use std::path::Path;
use std::sync::Arc;

use foldhash::HashMap;
use glam::Vec3;
use hither_scene::internal::MapSlot;
use hither_scene::{Attributes, Color, Material, Shading, TextureMap};

use super::bake::TextureBaker;
use super::maps::{Map, MapKind};
use crate::Diagnostic;
use crate::fault::Fault;
use crate::import::Import;
use crate::scanner::Scanner;
use crate::textures::ImageSource;

/// The exponent of a material that has a highlight and no `Ns`.
const DEFAULT_SHININESS: f32 = 30.0;

/// The statements that name a texture, beside those that start with `map_`.
const OTHER_MAPS: [&str; 5] = ["bump", "decal", "disp", "norm", "refl"];

/// What the statements under one `newmtl` say. Colours are in sRGB.
#[derive(Default)]
struct MtlMaterial<'a> {
    name: &'a str,
    diffuse: Option<Vec3>,
    specular: Option<Vec3>,
    emissive: Option<Vec3>,
    shininess: Option<f32>,
    roughness: Option<f32>,
    metallic: Option<f32>,
    dissolve: Option<f32>,
    transparency: Option<f32>,
    illumination: Option<f32>,
    /// By [`MapKind`].
    maps: [Option<Map<'a>>; MapKind::ALL.len()],
}

/// Fills in those of `looks` that the file defines and no earlier one has. Only their textures are
/// read. A statement that makes no sense is a warning, since the model can be drawn without it.
pub(super) fn read(
    path: &Path,
    text: &str,
    looks: &mut HashMap<&str, Option<Attributes>>,
    import: &mut Import,
) -> Result<(), Diagnostic> {
    let mut scanner = Scanner::new(text);
    let (mut materials, mut first_fault) = (Vec::new(), None);
    let mut more = scanner.skip_space();
    while more {
        match (&*scanner.word().to_ascii_lowercase(), materials.last_mut()) {
            ("newmtl", _) => {
                materials.push(MtlMaterial { name: scanner.rest(), ..MtlMaterial::default() })
            }
            (keyword, Some(material)) => {
                let is_map = keyword.starts_with("map_") || OTHER_MAPS.contains(&keyword);
                if let Some(map) = is_map.then(|| Map::parse(&mut scanner.clone())).flatten() {
                    import.files.spare(import.files.locate_nearby(path, map.file));
                }
                if material.statement(keyword, &mut scanner).is_none() {
                    first_fault.get_or_insert_with(|| scanner.expected("a number"));
                }
            }
            (_, None) => {}
        }
        more = scanner.next_line();
    }
    import.warnings.extend(first_fault.map(|it| it.about("a value is left out").in_file(path)));
    materials.retain(|material| looks.get(material.name) == Some(&None));

    let named: Vec<_> = materials.iter().flat_map(|it| &it.maps).flatten().collect();
    let pictures: Vec<_> = named.iter().map(|map| ImageSource::Named(map.file)).collect();
    let place = |index: usize| scanner.place(named[index].span.clone());
    let mut textures = import.textures(path, &pictures, place)?.into_iter();
    let mut baker = TextureBaker::new(import);
    for material in &materials {
        let lay = |map: &Option<Map<'_>>| Some(map.as_ref()?.lay(textures.next()??));
        let look = material.attributes(material.maps.each_ref().map(lay), &mut baker);
        let look = look.map_err(|fault| fault.about(material.name).in_file(path))?;
        looks.get_mut(material.name).into_iter().for_each(|it| *it = Some(look.clone()));
    }
    Ok(())
}

impl<'a> MtlMaterial<'a> {
    /// `None` if a number is wanted and not found.
    fn statement(&mut self, keyword: &str, scanner: &mut Scanner<'a>) -> Option<()> {
        match keyword {
            "kd" => self.diffuse = Some(color(scanner)?),
            "ks" => self.specular = Some(color(scanner)?),
            "ke" => self.emissive = Some(color(scanner)?),
            "ns" => self.shininess = Some(number(scanner)?),
            "pr" => self.roughness = Some(number(scanner)?.min(1.0)),
            "pm" => self.metallic = Some(number(scanner)?.min(1.0)),
            "d" => self.dissolve = Some(number(scanner)?.min(1.0)),
            "tr" => self.transparency = Some(number(scanner)?.min(1.0)),
            "illum" => self.illumination = Some(number(scanner)?),
            _ => {
                if let Some(kind) = MapKind::named(keyword) {
                    self.maps[kind as usize] = Map::parse(scanner);
                }
            }
        }
        Some(())
    }

    fn shading(&self) -> Shading {
        if self.roughness.is_some() || self.metallic.is_some() {
            let (metallic, roughness) =
                (self.metallic.unwrap_or(0.0), self.roughness.unwrap_or(0.5));
            return Shading::MetallicRoughness { metallic, roughness };
        }
        // Illumination models 0 and 1 have no highlight.
        let specular = self.specular.filter(|_| self.illumination.is_none_or(|model| model >= 2.0));
        // MeshLab gives matt scans `Ks 1 1 1` and `Ns 0`, a highlight so wide that it is a veil.
        let specular = specular.filter(|_| self.shininess.is_none_or(|exponent| exponent > 1.0));
        Shading::BlinnPhong {
            specular: specular.map_or(Color::BLACK, linear),
            shininess: self.shininess.unwrap_or(DEFAULT_SHININESS).max(1.0),
        }
    }

    fn attributes(
        &self,
        mut maps: [Option<TextureMap>; MapKind::ALL.len()],
        baker: &mut TextureBaker<'_>,
    ) -> Result<Attributes, Fault> {
        // Exporters that mean a texture to stand alone write black for the colour under it.
        let tint = |color: Option<Vec3>, kind: MapKind| match self.maps[kind as usize] {
            Some(_) => color.filter(|&color| color != Vec3::ZERO),
            None => color,
        };
        let mut material = Material::new(self.shading());
        let mut take = |kind: MapKind| maps[kind as usize].take();
        for slot in MapSlot::ALL {
            material.maps[slot] = MapKind::of(slot).ok().and_then(&mut take);
        }
        let white = material.maps.emissive.as_ref().map(|_| Vec3::ONE);
        material.emissive =
            tint(self.emissive, MapKind::Emissive).or(white).map_or(Color::BLACK, linear);
        // A material has no slot for opacity or heights, so those are baked into other maps.
        let diffuse = material.maps.base_color.take();
        material.maps.base_color = baker.with_opacity(diffuse, take(MapKind::Opacity))?;
        if let (None, Some(bump)) = (&material.maps.normal, take(MapKind::Bump)) {
            material.maps.normal = Some(baker.normal_map(&bump)?);
        }
        let stated = |kind: MapKind| self.maps[kind as usize].as_ref();
        material.normal_scale =
            stated(MapKind::Normal).or(stated(MapKind::Bump)).map_or(1.0, |it| it.bump);

        let mut look = Attributes::default();
        look.color = tint(self.diffuse, MapKind::Diffuse).map(|color| linear(color.min(Vec3::ONE)));
        // `Tr` is the opposite of `d`, but half of its writers disagree; none means to hide a face.
        let clear = self.transparency.filter(|&it| it < 1.0).map(|it| 1.0 - it);
        look.opacity = self.dissolve.or(clear).filter(|&opacity| opacity < 1.0);
        look.material = Some(Arc::new(material));
        look.validate()?;
        Ok(look)
    }
}

/// Nothing in a material may be negative.
fn number(scanner: &mut Scanner<'_>) -> Option<f32> {
    scanner.try_number().filter(|value| value.is_finite()).map(|value| value.max(0.0))
}

/// One number stands for three.
fn color(scanner: &mut Scanner<'_>) -> Option<Vec3> {
    let red = number(scanner)?;
    match scanner.has_more() {
        true => Some(Vec3::new(red, number(scanner)?, number(scanner)?)),
        false => Some(Vec3::splat(red)),
    }
}

/// A colour brighter than white keeps its hue, and scales linearly.
fn linear(srgb: Vec3) -> Color {
    let gain = srgb.max_element().max(1.0);
    let [r, g, b] = (srgb / gain).to_array();
    (Color::srgb(r, g, b).rgb() * gain).extend(1.0).into()
}
