//! Finding the MTL files that a model names, and its materials in them.

use std::path::Path;

use foldhash::{HashMap, HashSet};
use hither_scene::Attributes;

use super::groups::{Groups, Mention};
use super::material;
use crate::files::{Files, Source};
use crate::import::Import;
use crate::{Diagnostic, Place, text};

/// The look of each material that the model uses. One that cannot be found sets nothing.
pub(super) fn read(
    path: &Path,
    text: &str,
    groups: &Groups<'_>,
    import: &mut Import,
) -> Result<Vec<Attributes>, Diagnostic> {
    let warning = |mention: &Mention<'_>, message: String| {
        Diagnostic::new(path, Place::in_text(text, mention.span.clone()), message)
    };
    let (mut sources, mut seen) = (Vec::<Source>::new(), HashSet::default());
    let (mut opened, mut is_any_missing) = (HashSet::default(), false);
    for mention in &groups.libraries {
        for name in file_names(path, mention.name, &import.files) {
            if !seen.insert(name.clone()) {
                continue;
            }
            let files = &mut import.files;
            // One file has many spellings.
            let source = files.locate_nearby(path, &name).and_then(|found| {
                opened.insert(files.resolve(&found)?).then(|| files.read(&found)).transpose()
            });
            match source {
                Ok(source) => sources.extend(source),
                Err(error) => {
                    is_any_missing = true;
                    let message = format!("the materials in `{name}` are left out: {error}");
                    import.warnings.add(|| warning(mention, message));
                }
            }
        }
    }

    let names = groups.materials.iter().map(|mention| mention.name);
    let mut looks: HashMap<_, _> = names.map(|name| (name, None)).collect();
    for source in &sources {
        material::read(&source.path, &text::decode(&source.bytes), &mut looks, import)?;
    }
    // A library that is missing has been reported, and explains the rest.
    let unknown = groups.materials.iter().filter(|mention| looks[mention.name].is_none());
    let unknown: Vec<_> = unknown.filter(|_| !is_any_missing).collect();
    if let Some(first) = unknown.first() {
        let names: Vec<_> = unknown.iter().map(|mention| format!("`{}`", mention.name)).collect();
        let reason = if seen.is_empty() { ": the file has no `mtllib`" } else { "" };
        let message = format!("no library defines {}{reason}", names.join(", "));
        import.warnings.add(|| warning(first, message));
    }
    let look = |mention: &Mention<'_>| looks.remove(mention.name).flatten().unwrap_or_default();
    Ok(groups.materials.iter().map(look).collect())
}

/// Spaces part one name from the next, yet names have them too. So a name runs on to `.mtl`.
fn file_names(from: &Path, arguments: &str, files: &Files) -> Vec<String> {
    if !arguments.is_empty() && files.locate_nearby(from, arguments).is_ok() {
        return vec![arguments.to_owned()];
    }
    let (mut names, mut name) = (Vec::new(), String::new());
    for word in arguments.replace("\\ ", " ").replace('"', "").split_inclusive([' ', '\t']) {
        name.push_str(word);
        if word.trim_end().to_ascii_lowercase().ends_with(".mtl") {
            names.push(std::mem::take(&mut name));
        }
    }
    names.extend((!name.trim_start().starts_with('#')).then_some(name));
    names.iter().map(|name| name.trim().to_owned()).filter(|name| !name.is_empty()).collect()
}
