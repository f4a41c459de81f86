//! Materials, with their textures and samplers.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashMap;
use glam::{Affine2, Vec2, Vec3, Vec4};
use hither_mesh::UvSet;
use hither_scene::{
    AlphaMode, Attributes, Color, Faces, Filter, Material, Sampler, Shading, Texture, TextureMap,
    Wrap,
};

use super::document::{Document, Resource};
use super::schema::{self, Root, TextureInfo, Whole};
use super::slots;
use crate::fault::Fault;
use crate::import::Import;
use crate::textures::ImageSource;
use crate::{Diagnostic, Place};

/// OpenGL's codes, which glTF keeps.
pub(super) const WRAPS: [(usize, Wrap); 3] =
    [(10497, Wrap::Repeat), (33648, Wrap::Mirror), (33071, Wrap::Clamp)];

/// Likewise: the filter within a mip level, and that between levels.
pub(super) const FILTERS: [(usize, (Filter, Option<Filter>)); 6] = [
    (9728, (Filter::Nearest, None)),
    (9729, (Filter::Linear, None)),
    (9984, (Filter::Nearest, Some(Filter::Nearest))),
    (9985, (Filter::Linear, Some(Filter::Nearest))),
    (9986, (Filter::Nearest, Some(Filter::Linear))),
    (9987, (Filter::Linear, Some(Filter::Linear))),
];

/// The images that could be read, by index.
type Images = HashMap<Whole, Arc<Texture>>;

/// What each of the `used` materials, which must exist, sets.
pub(super) fn read(
    document: &Document<'_>,
    used: &BTreeSet<Whole>,
    import: &mut Import,
) -> Result<HashMap<Whole, Attributes>, Diagnostic> {
    let json = &document.json;
    let blame = |index: Whole, fault: Fault| {
        fault.at_element(format_args!("materials[{index}]")).in_file(document.path)
    };
    let mut wanted = BTreeSet::new();
    for &index in used {
        for (_, info) in slots::filled(&json.materials[index.0]) {
            wanted.extend(image_of(json, info).map_err(|fault| blame(index, fault))?);
            if uv_set(info).is_none() {
                let fault = Fault::new("a texture is left out: only two sets of UVs are read");
                import.warnings.add(|| blame(index, fault));
            }
        }
    }
    let images = images(document, &wanted, import)?;
    let look = |&index: &Whole| match attributes(json, &json.materials[index.0], &images) {
        Ok(attributes) => Ok((index, attributes)),
        Err(fault) => Err(blame(index, fault)),
    };
    used.iter().map(look).collect()
}

fn image_of(json: &Root, info: &TextureInfo) -> Result<Option<Whole>, Fault> {
    let texture = info.index.of(&json.textures, "textures")?;
    let image = texture.source.or(texture.extensions.webp.as_ref().map(|webp| webp.source));
    image.map(|image| image.of(&json.images, "images").map(|_| image)).transpose()
}

fn images(
    document: &Document<'_>,
    wanted: &BTreeSet<Whole>,
    import: &mut Import,
) -> Result<Images, Diagnostic> {
    let place = |index: Whole| Place::Element(format!("images[{index}]"));
    let mut resources = HashMap::default();
    for &index in wanted {
        let Some(uri) = &document.json.images[index.0].uri else { continue };
        match Resource::new(uri, document.path, &import.files) {
            Ok(resource) => _ = resources.insert(index, resource),
            Err(fault) => {
                let fault = fault.about("an embedded texture is left out").at(place(index));
                import.warnings.add(|| fault.in_file(document.path));
            }
        }
    }
    let (mut indices, mut pictures) = (Vec::new(), Vec::new());
    for &index in wanted {
        pictures.push(match (resources.get(&index), document.json.images[index.0].buffer_view) {
            (Some(Resource::File(name)), _) => ImageSource::Named(name),
            (Some(Resource::Data(bytes)), _) => ImageSource::Embedded(bytes),
            (None, Some(view)) => ImageSource::Embedded(
                document.view(view).map_err(|f| f.at(place(index)).in_file(document.path))?,
            ),
            (None, None) => continue,
        });
        indices.push(index);
    }
    let textures = import.textures(document.path, &pictures, |picture| place(indices[picture]))?;
    Ok(indices.iter().zip(textures).filter_map(|(&index, it)| Some((index, it?))).collect())
}

/// Factors that stray out of range, as exporters' do, are brought back.
fn attributes(
    json: &Root,
    stored: &schema::Material,
    images: &Images,
) -> Result<Attributes, Fault> {
    let pbr = &stored.pbr_metallic_roughness;
    let fraction = |factor: Option<f32>| factor.unwrap_or(1.0).clamp(0.0, 1.0);
    let mut material = Material::new(match stored.extensions.unlit {
        Some(_) => Shading::Unlit,
        None => Shading::MetallicRoughness {
            metallic: fraction(pbr.metallic_factor),
            roughness: fraction(pbr.roughness_factor),
        },
    });
    material.alpha = match stored.alpha_mode.as_deref() {
        None | Some("OPAQUE") => AlphaMode::Opaque,
        Some("BLEND") => AlphaMode::Blend,
        Some("MASK") => AlphaMode::Mask { cutoff: stored.alpha_cutoff.unwrap_or(0.5).max(0.0) },
        Some(other) => return Err(Fault::new(format_args!("`{other}` is not an `alphaMode`"))),
    };
    let strength = stored.extensions.emissive.as_ref().and_then(|it| it.emissive_strength);
    let emissive = Vec3::from(stored.emissive_factor) * strength.unwrap_or(1.0);
    material.emissive = emissive.max(Vec3::ZERO).extend(1.0).into();
    material.normal_scale = stored.normal_texture.as_ref().and_then(|it| it.scale).unwrap_or(1.0);
    material.occlusion_strength =
        fraction(stored.occlusion_texture.as_ref().and_then(|it| it.strength));

    for (slot, info) in slots::filled(stored) {
        material.maps[slot] = map(json, info, images)?;
    }
    // The usual factor is white, which without its texture would make the whole surface glow.
    if stored.emissive_texture.is_some() && material.maps.emissive.is_none() {
        material.emissive = Color::BLACK;
    }

    let color = pbr.base_color_factor.map_or(Vec4::ONE, Vec4::from).clamp(Vec4::ZERO, Vec4::ONE);
    let faces = if stored.double_sided { Faces::Both } else { Faces::Front };
    let look =
        Attributes::default().with_color(color.into()).with_material(material).with_faces(faces);
    look.validate()?;
    Ok(look)
}

fn uv_set(info: &TextureInfo) -> Option<UvSet> {
    let number = info.extensions.transform.tex_coord.unwrap_or(info.tex_coord);
    [UvSet::First, UvSet::Second].get(number.0).copied()
}

fn map(json: &Root, info: &TextureInfo, images: &Images) -> Result<Option<TextureMap>, Fault> {
    let texture = image_of(json, info)?.and_then(|image| images.get(&image));
    let (Some(texture), Some(uv_set)) = (texture, uv_set(info)) else { return Ok(None) };
    let mut map = TextureMap::new(Arc::clone(texture));
    map.uv_set = uv_set;
    if let Some(index) = json.textures[info.index.0].sampler {
        map.sampler = sampler(index.of(&json.samplers, "samplers")?);
    }
    let schema::TextureTransform { offset, rotation, scale, .. } = info.extensions.transform;
    // The rotation is counter-clockwise in a picture, whose v runs downwards.
    let scale = scale.map_or(Vec2::ONE, Vec2::from);
    map.transform = Affine2::from_scale_angle_translation(scale, -rotation, offset.into());
    Ok(Some(map))
}

fn sampler(stored: &schema::Sampler) -> Sampler {
    fn decode<T: Copy>(table: &[(usize, T)], code: Whole) -> Option<T> {
        table.iter().find(|(known, _)| *known == code.0).map(|&(_, value)| value)
    }
    let mut sampler = Sampler::default();
    sampler.wrap_u = decode(&WRAPS, stored.wrap_s).unwrap_or_default();
    sampler.wrap_v = decode(&WRAPS, stored.wrap_t).unwrap_or_default();
    sampler.magnify = decode(&FILTERS, stored.mag_filter).unwrap_or_default().0;
    if let Some(filters) = decode(&FILTERS, stored.min_filter) {
        (sampler.minify, sampler.mipmap) = filters;
    }
    sampler
}
