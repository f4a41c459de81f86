//! What a page of the manual shows: listings, commands and links.

use std::path::Path;
use std::{fs, io};

/// A Markdown file.
pub(crate) struct Page(String);

/// What is between two fences.
pub(crate) struct Listing<'a> {
    /// Such as `ron`, or `rust,no_run`.
    pub language: &'a str,
    pub text: &'a str,
}

/// The arguments of one `hither` command.
pub(crate) struct Invocation<'a>(pub Vec<&'a str>);

impl Page {
    pub(crate) fn read(path: &Path) -> io::Result<Self> {
        fs::read_to_string(path).map(|text| Self(text.replace("\r\n", "\n")))
    }

    pub(crate) fn listings(&self) -> impl Iterator<Item = Listing<'_>> {
        let fenced = self.0.split("```").skip(1).step_by(2);
        fenced
            .filter_map(|it| it.split_once('\n'))
            .map(|(language, text)| Listing { language, text })
    }

    /// What is outside the listings.
    pub(crate) fn prose(&self) -> impl Iterator<Item = &str> {
        self.0.split("```").step_by(2)
    }

    /// Where its links and pictures lead.
    pub(crate) fn targets(&self) -> impl Iterator<Item = &str> {
        let starts = self.prose().flat_map(|prose| prose.split("](").skip(1));
        starts.filter_map(|start| start.split(')').next())
    }
}

impl<'a> Listing<'a> {
    /// The name on the first line of a whole scene, as in `// arm.ron`.
    pub(crate) fn file_name(&self) -> Option<&'a str> {
        self.text.lines().next()?.strip_prefix("// ").filter(|name| name.ends_with(".ron"))
    }

    /// The commands that start with `hither`, up to any pipe, redirection or comment. No argument
    /// may hold a space.
    pub(crate) fn invocations(&self) -> Vec<Invocation<'a>> {
        let script = if self.language == "sh" { self.text } else { "" };
        let (mut all, mut is_continued) = (Vec::<Vec<_>>::new(), false);
        for line in script.lines() {
            let words = line.trim_end_matches('\\').split_whitespace();
            match all.last_mut() {
                Some(command) if is_continued => command.extend(words),
                _ => all.push(words.collect()),
            }
            is_continued = line.ends_with('\\');
        }
        let arguments = |words: &[&'a str]| {
            let own = words.iter().take_while(|word| !["|", ">", ">>", "#"].contains(word));
            Invocation(own.map(|word| word.trim_matches('\'')).collect())
        };
        all.iter().filter_map(|words| words.strip_prefix(&["hither"])).map(arguments).collect()
    }
}

impl<'a> Invocation<'a> {
    /// The word after `flag`.
    pub(crate) fn value(&self, flag: &str) -> Option<&'a str> {
        self.0.iter().skip_while(|&&word| word != flag).nth(1).copied()
    }
}
