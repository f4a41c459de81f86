//! Materials, and how textures lie on them.

use std::sync::{Arc, LazyLock};

use glam::{Affine2, Vec2, Vec3};
use hither_formats::Diagnostic;
use hither_mesh::UvSet;
use hither_scene::internal::MapSlot;
use hither_scene::{
    AlphaMode, Color, Filter, Material, Sampler, Shading, Texture, TextureMap, Wrap,
};

use crate::syntax::{Angle, Fields, Record, Term, Value, words};

const FIELDS: &[&str] = &[
    "metallic",
    "roughness",
    "specular",
    "shininess",
    "unlit",
    "emissive",
    "alpha",
    "normal_scale",
    "occlusion_strength",
];

/// The field of each slot. All but the base colour's are the slot's name and `_map`.
static MAPS: LazyLock<[(MapSlot, String); MapSlot::COUNT]> = LazyLock::new(|| {
    MapSlot::ALL.map(|slot| match slot == MapSlot::BaseColor {
        true => (slot, "texture".to_owned()),
        false => (slot, format!("{}_map", slot.name())),
    })
});

const MAP_FIELDS: &[&str] = &[
    "file",
    "wrap",
    "wrap_u",
    "wrap_v",
    "filter",
    "magnify",
    "minify",
    "mipmap",
    "uv_set",
    "translate",
    "rotate",
    "scale",
    "matrix",
];

words!(Wrap: Repeat, Mirror, Clamp);
words!(Filter: Linear, Nearest);
words!(UvSet: First, Second);

/// `texture` reads the file that a value names, or gives `None` to do without it.
pub(crate) fn read(
    value: Value,
    mut texture: impl FnMut(Value) -> Result<Option<Arc<Texture>>, Diagnostic>,
) -> Result<Material, Diagnostic> {
    let known = FIELDS.iter().copied().chain(MAPS.iter().map(|(_, name)| name.as_str()));
    let fields = value.fields("Material", &Vec::from_iter(known))?;
    let mut material = Material::new(read_shading(&fields)?);
    material.emissive = fields.or("emissive", material.emissive)?;
    material.alpha = fields.or("alpha", material.alpha)?;
    material.normal_scale = fields.or("normal_scale", material.normal_scale)?;
    material.occlusion_strength = fields.or("occlusion_strength", material.occlusion_strength)?;
    for (slot, name) in &*MAPS {
        material.maps[*slot] =
            fields.value(name).map_or(Ok(None), |map| read_map(map, &mut texture))?;
    }
    material.validate().map(|()| material).map_err(|invalid| fields.refused(invalid))
}

/// The fields that are given choose the model.
fn read_shading(fields: &Fields) -> Result<Shading, Diagnostic> {
    let either = |a, b| if fields.value(a).is_some() { a } else { b };
    let (physical, classical) = (either("metallic", "roughness"), either("specular", "shininess"));
    if fields.or("unlit", false)? {
        return fields.one_of(&["unlit", physical, classical]).map(|_| Shading::Unlit);
    }
    Ok(match fields.one_of(&[physical, classical])? {
        Some(given) if given.field == classical => Shading::BlinnPhong {
            specular: fields.or("specular", Color::hex(0x80_8080))?,
            shininess: fields.or("shininess", 32.0)?,
        },
        _ => Shading::MetallicRoughness {
            metallic: fields.or("metallic", 0.0)?,
            roughness: fields.or("roughness", 0.5)?,
        },
    })
}

fn read_map(
    value: Value,
    texture: impl FnOnce(Value) -> Result<Option<Arc<Texture>>, Diagnostic>,
) -> Result<Option<TextureMap>, Diagnostic> {
    if value.is_text() {
        return Ok(texture(value)?.map(TextureMap::new));
    }
    let fields = value.fields("TextureMap", MAP_FIELDS)?;
    let (sampler, transform) = (read_sampler(&fields)?, read_transform(&fields)?);
    let uv_set = fields.or("uv_set", UvSet::First)?;
    Ok(texture(fields.needed("file")?)?.map(|texture| {
        let mut map = TextureMap::new(texture);
        (map.sampler, map.uv_set, map.transform) = (sampler, uv_set, transform);
        map
    }))
}

fn read_sampler(fields: &Fields) -> Result<Sampler, Diagnostic> {
    let (wrap, filter) = (fields.or("wrap", Wrap::Repeat)?, fields.or("filter", Filter::Linear)?);
    let mut sampler = Sampler::default();
    sampler.wrap_u = fields.or("wrap_u", wrap)?;
    sampler.wrap_v = fields.or("wrap_v", wrap)?;
    sampler.magnify = fields.or("magnify", filter)?;
    sampler.minify = fields.or("minify", filter)?;
    sampler.mipmap = match fields.or("mipmap", Mipmap::Linear)? {
        Mipmap::Linear => Some(Filter::Linear),
        Mipmap::Nearest => Some(Filter::Nearest),
        Mipmap::Off => None,
    };
    Ok(sampler)
}

fn read_transform(fields: &Fields) -> Result<Affine2, Diagnostic> {
    if let Some([u, v]) = fields.get::<[Vec3; 2]>("matrix")? {
        for part in ["translate", "rotate", "scale"] {
            fields.one_of(&["matrix", part])?;
        }
        return Ok(Affine2::from_cols_array(&[u.x, v.x, u.y, v.y, u.z, v.z]));
    }
    let scale = match fields.value("scale") {
        Some(pair) if pair.text().starts_with('(') => pair.read()?,
        Some(factor) => Vec2::splat(factor.read()?),
        None => Vec2::ONE,
    };
    // With v pointing down, a counter-clockwise turn is a negative one.
    let angle = -fields.or("rotate", Angle(0.0))?.0 as f32;
    Ok(Affine2::from_scale_angle_translation(scale, angle, fields.or("translate", Vec2::ZERO)?))
}

/// `file` gives the name of the file that holds a texture.
pub(crate) fn format(material: &Material, mut file: impl FnMut(&Arc<Texture>) -> String) -> Record {
    let (record, plain) = (Record::default(), Material::DEFAULT);
    let record = match material.shading {
        Shading::MetallicRoughness { metallic, roughness } => {
            record.unless("metallic", metallic, 0.0).with("roughness", &roughness)
        }
        Shading::BlinnPhong { specular, shininess } => {
            record.with("specular", &specular).with("shininess", &shininess)
        }
        _ => record.with("unlit", &true),
    };
    let record = record
        .unless("emissive", material.emissive, plain.emissive)
        .unless("alpha", material.alpha, plain.alpha)
        .unless("normal_scale", material.normal_scale, plain.normal_scale)
        .unless("occlusion_strength", material.occlusion_strength, plain.occlusion_strength);
    MAPS.iter().fold(record, |record, (slot, name)| {
        record.formatted(
            name,
            material.maps[*slot].as_ref().map(|map| format_map(map, &file(&map.texture))),
        )
    })
}

fn format_map(map: &TextureMap, file: &String) -> String {
    let mipmap = match map.sampler.mipmap {
        Some(Filter::Linear) => Mipmap::Linear,
        Some(Filter::Nearest) => Mipmap::Nearest,
        None => Mipmap::Off,
    };
    let record = Record::default()
        .unless("wrap_u", map.sampler.wrap_u, Wrap::Repeat)
        .unless("wrap_v", map.sampler.wrap_v, Wrap::Repeat)
        .unless("magnify", map.sampler.magnify, Filter::Linear)
        .unless("minify", map.sampler.minify, Filter::Linear)
        .unless("mipmap", mipmap, Mipmap::Linear)
        .unless("uv_set", map.uv_set, UvSet::First);
    let record = match map.transform.to_cols_array() {
        [u, 0.0, 0.0, v, ..] => record
            .unless("translate", map.transform.translation, Vec2::ZERO)
            .unless("scale", Vec2::new(u, v), Vec2::ONE),
        [a, b, c, d, e, f] => record.with("matrix", &[[a, c, e], [b, d, f]]),
    };
    if record.fields().is_empty() {
        return file.format();
    }
    Record::default().with("file", file).and(record).to_string()
}

/// `None` would mean the default, so having no mip levels needs a word of its own.
#[derive(Debug, PartialEq)]
enum Mipmap {
    Linear,
    Nearest,
    Off,
}

words!(Mipmap: Linear, Nearest, Off);

impl Term for AlphaMode {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let variant = value.variant("Mask(cutoff: 0.5)")?;
        match variant.name {
            "Blend" => variant.fields(&[]).map(|_| Self::Blend),
            "Opaque" => variant.fields(&[]).map(|_| Self::Opaque),
            "Mask" => Ok(Self::Mask { cutoff: variant.fields(&["cutoff"])?.or("cutoff", 0.5)? }),
            _ => Err(variant.unknown(["Blend", "Opaque", "Mask"])),
        }
    }

    fn format(&self) -> String {
        match self {
            Self::Mask { cutoff } => Record::named("Mask").with("cutoff", cutoff).to_string(),
            word => format!("{word:?}"),
        }
    }
}
