//! Between them, the scenes use every field and variant that the reader knows.
//!
//! The reader is its own witness: a name that it does not know is put into each kind of place, and
//! its refusal says how many names it would take there. Each of those leads to more places, so
//! nothing is out of reach but a record that the scenes only ever write in a short form.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::ops::Range;
use std::path::Path;

use hither::Loader;

/// The name of a field or variant, where it stands in a scene.
struct Name {
    span: Range<usize>,
    /// The fields and variants that it is within. Names in the same place have the same rivals.
    place: String,
}

/// The names that the reader takes in some place.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Choices {
    listed: Vec<String>,
    unlisted: usize,
}

/// The length of the comment, text, word or mark that `rest` starts with.
fn token_length(rest: &str) -> usize {
    let through = |end: &str| rest[1..].find(end).unwrap() + 1 + end.len();
    match rest.as_bytes() {
        [b'/', b'/', ..] | [b'#', b'!', ..] => through("\n"),
        [b'"', ..] => through("\""),
        _ => {
            rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len()).max(1)
        }
    }
}

fn names(text: &str) -> Vec<Name> {
    // For each open bracket, the latest field in it, and the variant that this holds.
    let (mut open, mut names, mut end) = (vec![["", ""]], Vec::new(), 0);
    while end < text.len() {
        let span = end..end + token_length(&text[end..]);
        let token = &text[span.clone()];
        end = span.end;
        let is_field = token.starts_with(char::is_lowercase) && text[end..].starts_with(':');
        match token {
            "(" | "[" | "{" => open.push(["", ""]),
            ")" | "]" | "}" => drop(open.pop()),
            _ if is_field || token.starts_with(char::is_uppercase) => {
                let (latest, outer) = open.split_last_mut().unwrap();
                let own = if is_field { ":" } else { latest[0] };
                let steps = outer.iter().flatten().filter(|it| !["", "children"].contains(it));
                let place = steps.chain([&own]).copied().collect::<Vec<_>>().join("/");
                *latest = if is_field { [token, ""] } else { [latest[0], token] };
                names.push(Name { span, place });
            }
            _ => {}
        }
    }
    names
}

/// What the reader would take in place of `name`. `None` if it offers no list there.
fn choices(path: &Path, text: &str, name: &Name) -> Option<Choices> {
    let (before, after) = (&text[..name.span.start], &text[name.span.end..]);
    let probe = format!("{before}Qqqq{after}");
    let refusal = Loader::default().load_bytes(path, probe.as_bytes()).err()?.to_string();
    let (_, list) = refusal.split_once("the choices are `")?;
    let (listed, more) = list.rsplit_once('`').unwrap();
    let unlisted = more.split_whitespace().nth(1).map_or(0, |count| count.parse().unwrap());
    Some(Choices { listed: listed.split("`, `").map(str::to_owned).collect(), unlisted })
}

#[test]
fn every_field_and_variant_is_used_and_in_the_manual() {
    let mut by_place = HashMap::new();
    let mut used = BTreeMap::<Choices, BTreeSet<String>>::new();
    for path in crate::scenes::all() {
        let text = fs::read_to_string(&path).unwrap();
        for name in names(&text) {
            let word = &text[name.span.clone()];
            // These are taken without being offered, and would hide a name that is missing.
            if ["Some", "None"].contains(&word) || (&*name.place, word) == ("Scene/camera", "First")
            {
                continue;
            }
            let known = by_place.entry(name.place.clone());
            if let Some(choices) = known.or_insert_with(|| choices(&path, &text, &name)) {
                used.entry(choices.clone()).or_default().insert(word.to_owned());
            }
        }
    }
    let total: usize = used.values().map(BTreeSet::len).sum();
    assert!(total >= 500, "only {total} names were offered: have the messages changed?");
    let manual = include_str!("../../docs/scene-format.md");
    let told: BTreeSet<_> = manual.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let untold: Vec<_> = used.values().flatten().filter(|it| !told.contains(it.as_str())).collect();
    assert!(untold.is_empty(), "docs/scene-format.md does not mention {untold:?}");
    used.retain(|choices, used| used.len() != choices.listed.len() + choices.unlisted);
    assert!(used.is_empty(), "of these choices, the scenes use only some: {used:#?}");
}
