//! A file's named styles, each made after the one that it extends.

use std::collections::HashMap;
use std::sync::LazyLock;

use hither_formats::Diagnostic;
use hither_scene::{SceneError, StyleId};

use super::library::Role;
use super::nodes::Builder;
use crate::syntax::{Fields, Value};
use crate::terms::attributes;

/// A style has `extends` where a node has `style`.
static FIELDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    attributes::FIELDS
        .iter()
        .map(|&field| if field == "style" { "extends" } else { field })
        .collect()
});

struct ParsedStyle<'a> {
    name: String,
    fields: Fields<'a>,
}

impl ParsedStyle<'_> {
    fn blame(&self, error: Diagnostic) -> Diagnostic {
        error.about(format_args!("style `{}`", self.name))
    }
}

impl<'a> Builder<'a> {
    pub(super) fn add_styles(&mut self, role: Role) -> Result<(), Diagnostic> {
        let Some(whole) = self.outline.head().value("styles") else { return Ok(()) };
        let mut all = Vec::new();
        for entry in whole.entries()? {
            let name: String = entry.key.decode("named by text in double quotes")?;
            let fields = entry.value.fields("Style", &FIELDS);
            let fields = fields.map_err(|error| error.about(format_args!("style `{name}`")))?;
            all.push(ParsedStyle { name, fields });
        }
        for style in in_order(&all)? {
            let id = self.add_style(style, role).map_err(|error| style.blame(error))?;
            self.styles.insert(style.name.clone(), id);
        }
        Ok(())
    }

    fn add_style(&mut self, style: &ParsedStyle<'a>, role: Role) -> Result<StyleId, Diagnostic> {
        let mut set = self.attributes(&style.fields)?;
        set.style = style.fields.value("extends").map(|base| self.find_style(base)).transpose()?;
        let (scene, file) = (&mut self.import.scene, self.outline.document.path.file_name());
        let added = match role {
            Role::Whole => scene.add_style(&style.name, set),
            Role::Included(_) => {
                let wanted = format!("{}: {}", file.unwrap_or_default().display(), style.name);
                self.library.add_style(scene, &wanted, &set)
            }
        };
        added.map_err(|refusal| style.fields.refused(refusal))
    }

    /// The style of this file that `name` names.
    pub(super) fn find_style(&self, name: Value) -> Result<StyleId, Diagnostic> {
        let text: String = name.read()?;
        self.styles.get(&text).copied().ok_or_else(|| {
            name.refused(SceneError::unknown(
                "style",
                &text,
                self.styles.keys().map(String::as_str),
            ))
        })
    }
}

/// Each style after the one that it extends.
fn in_order<'t, 'a>(all: &'t [ParsedStyle<'a>]) -> Result<Vec<&'t ParsedStyle<'a>>, Diagnostic> {
    let names = || all.iter().map(|style| style.name.as_str());
    let numbers: HashMap<_, _> = names().zip(0..).collect();
    let find = |base: Value| {
        let name: String = base.read()?;
        let unknown = || base.refused(SceneError::unknown("style", &name, names()));
        numbers.get(name.as_str()).copied().ok_or_else(unknown)
    };
    let (mut is_met, mut order) = (vec![false; all.len()], Vec::new());
    for start in 0..all.len() {
        let (mut chain, mut next) = (Vec::<usize>::new(), Some(start));
        while let Some(number) = next.filter(|&it| !std::mem::replace(&mut is_met[it], true)) {
            let (style, base) = (&all[number], all[number].fields.value("extends"));
            chain.push(number);
            next = base.map(find).transpose().map_err(|error| style.blame(error))?;
            if let Some((base, again)) =
                base.zip(next.filter(|&it| is_met[it] && chain.contains(&it)))
            {
                let cycle = chain.iter().skip_while(|&&it| it != again).chain([&again]);
                let cycle = SceneError::StyleCycle(cycle.map(|&it| all[it].name.clone()).collect());
                return Err(style.blame(base.refused(cycle)));
            }
        }
        order.extend(chain.iter().rev().map(|&number| &all[number]));
    }
    Ok(order)
}
