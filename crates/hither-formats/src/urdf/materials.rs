//! Colours and textures, which are named once and used anywhere.

use foldhash::HashMap;
use hither_scene::{Attributes, Color, Material, Suggestion, TextureMap};

use super::notes::{Kind, Notes};
use super::packages::Finder;
use super::xml::Element;
use crate::fault::Fault;
use crate::import::Import;
use crate::textures::ImageSource;
use crate::{Diagnostic, vertex_colors};

pub(super) struct Materials<'a> {
    /// For each name, the robot's own definition or else the first in a visual.
    by_name: HashMap<&'a str, Element<'a>>,
    /// By the offset of the definition.
    known: HashMap<usize, Attributes>,
}

impl<'a> Materials<'a> {
    pub(super) fn new(robot: Element<'a>) -> Self {
        let visuals = robot.children("link").flat_map(|link| link.children("visual"));
        let all = robot.children("material").chain(visuals.filter_map(|it| it.child("material")));
        let mut by_name = HashMap::default();
        for material in all.filter(|&material| is_definition(material)) {
            material
                .text("name")
                .into_iter()
                .for_each(|it| _ = by_name.entry(it).or_insert(material));
        }
        Self { by_name, known: HashMap::default() }
    }

    /// What the material of a visual sets.
    pub(super) fn look(
        &mut self,
        visual: Element<'a>,
        finder: &mut Finder<'_>,
        import: &mut Import,
        notes: &mut Notes,
    ) -> Result<Attributes, Diagnostic> {
        let Some(material) = visual.child("material").and_then(|it| self.definition(it, notes))
        else {
            return Ok(Attributes::default());
        };
        if let Some(known) = self.known.get(&material.offset()) {
            return Ok(known.clone());
        }
        let mut look = Attributes::default();
        look.color = color(material).map_err(|fault| fault.in_file(finder.from))?;
        let map = material.child("texture").map(|it| texture(it, finder, import, notes));
        look.material = map.transpose()?.flatten().map(|it| Material::DEFAULT.textured(it).into());
        self.known.insert(material.offset(), look.clone());
        Ok(look)
    }

    /// Exporters give many colours one name, so a material's own contents come first.
    fn definition(&self, material: Element<'a>, notes: &mut Notes) -> Option<Element<'a>> {
        if is_definition(material) {
            return Some(material);
        }
        let name = material.text("name")?;
        let found = self.by_name.get(name).copied();
        if found.is_none() {
            notes.add(Kind::UnknownMaterial, || {
                let mut names: Vec<_> = self.by_name.keys().copied().collect();
                names.sort_unstable();
                let suggestion = Suggestion::new(name, names);
                material.fault_in("name", format_args!("there is no material `{name}`{suggestion}"))
            });
        }
        found
    }
}

fn is_definition(material: Element<'_>) -> bool {
    material.child("color").or(material.child("texture")).is_some()
}

fn color(material: Element<'_>) -> Result<Option<Color>, Fault> {
    let rgba = material.child("color").map(|color| color.numbers("rgba", &[3, 4])).transpose()?;
    let Some(rgba) = rgba.flatten() else { return Ok(None) };
    let full = vertex_colors::full_scale(rgba[..3].iter().map(|&channel| channel as f32));
    let [r, g, b] = [0, 1, 2].map(|channel| (rgba[channel] as f32 / full).clamp(0.0, 1.0));
    let alpha = rgba.get(3).map_or(1.0, |&alpha| alpha as f32);
    let alpha = alpha / vertex_colors::full_scale([alpha].into_iter());
    Ok(Some(Color::srgb(r, g, b).with_alpha(alpha.clamp(0.0, 1.0))))
}

fn texture(
    texture: Element<'_>,
    finder: &mut Finder<'_>,
    import: &mut Import,
    notes: &mut Notes,
) -> Result<Option<TextureMap>, Diagnostic> {
    let Some(reference) = texture.text("filename") else { return Ok(None) };
    match finder.find(reference, import).and_then(|path| import.files.resolve(&path)) {
        Ok(path) => {
            let mut read =
                import.textures(finder.from, &[ImageSource::Found(&path)], |_| texture.place())?;
            Ok(read.pop().flatten().map(TextureMap::new))
        }
        Err(error) => {
            let message = format_args!("texture `{reference}` is left out: {error}");
            notes.add(Kind::MissingTexture, || texture.fault_in("filename", message));
            Ok(None)
        }
    }
}
