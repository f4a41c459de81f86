//! XML as ROS reads it, and elements that know where they are.

use std::fmt::Display;
use std::ops::Range;

use glam::DVec3;
use hither_geom::{Trs, roll_pitch_yaw};
use roxmltree::{Document, Error, Node};

use crate::Place;
use crate::fault::Fault;

/// The message that refuses a xacro file.
pub const UNEXPANDED: &str =
    "a xacro file must be expanded first, as by `xacro robot.urdf.xacro > robot.urdf`";

/// Stands for the colon after a prefix.
const PREFIX_END: char = '.';

/// ROS accepts what a strict parser refuses: `--` in a comment, a declaration that is not first,
/// and prefixes that are not declared. So the parser is given a copy without them, in which
/// everything is at the same offset.
pub(super) struct Xml<'a> {
    source: &'a str,
    mended: String,
}

impl<'a> Xml<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        let mut mended = String::with_capacity(source.len());
        let mut rest = source.trim_end_matches('\0');
        while let Some(start) = rest.find('<') {
            mended.push_str(&rest[..start]);
            rest = &rest[start..];
            let Some(length) = mend_markup(rest, &mut mended) else { break };
            rest = &rest[length..];
        }
        mended.push_str(&source.trim_end_matches('\0')[mended.len()..]);
        Self { source, mended }
    }

    pub(super) fn parse(&self) -> Result<Document<'_>, Fault> {
        Document::parse(&self.mended).map_err(|error| {
            let place = |at: usize| Place::in_text(self.source, at..at + 1);
            match error {
                Error::NoRootNode => Fault::new("there is no `<robot>` in it"),
                Error::DtdDetected => Fault::new("a `<!DOCTYPE>` with definitions is not read"),
                Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
                    Fault::new("it is cut short").at(place(self.source.len()))
                }
                _ => {
                    let at = error.pos();
                    let message = error.to_string().replace(&format!(" at {at}"), "");
                    Fault::new(message).about("it is not XML").at(place(self.offset(at)))
                }
            }
        })
    }

    fn offset(&self, at: roxmltree::TextPos) -> usize {
        let lines = self.mended.split_inclusive('\n').take(at.row as usize - 1);
        let start: usize = lines.map(str::len).sum();
        let characters = self.mended[start..].chars().take(at.col as usize - 1);
        start + characters.map(char::len_utf8).sum::<usize>()
    }

    pub(super) fn root(&self, document: &'a Document<'a>) -> Element<'a> {
        Element { node: document.root_element(), source: self.source }
    }
}

/// Copies the markup that `text` starts with, and returns its length. `None` if it has no end.
fn mend_markup(text: &str, mended: &mut String) -> Option<usize> {
    let through = |end: &str| Some(text.find(end)? + end.len());
    let ignored = match text.as_bytes() {
        [_, b'!', b'-', b'-', ..] => Some(through("-->")?),
        [_, b'?', ..] => Some(through("?>")?),
        [_, b'!', b'[', ..] => Some(through("]]>")?),
        [_, b'!', ..] => through(">").filter(|&length| !text[..length].contains('[')),
        _ => None,
    };
    if let Some(length) = ignored {
        mended.extend(std::iter::repeat_n(' ', length));
        return Some(length);
    }
    let mut quote = None;
    for (at, character) in text.char_indices() {
        mended.push(if (quote, character) == (None, ':') { PREFIX_END } else { character });
        match (quote, character) {
            (None, '>') => return Some(at + 1),
            (None, '"' | '\'') => quote = Some(character),
            _ => _ = quote.take_if(|quote| *quote == character),
        }
    }
    None
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    node: Node<'a, 'a>,
    source: &'a str,
}

impl<'a> Element<'a> {
    pub(super) fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub(super) fn prefix(self) -> Option<&'a str> {
        Some(self.tag().split_once(PREFIX_END)?.0)
    }

    /// A number that is unique within the document.
    pub(super) fn offset(self) -> usize {
        self.node.range().start
    }

    pub(super) fn elements(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub(super) fn children(self, tag: &str) -> impl Iterator<Item = Self> {
        self.elements().filter(move |child| child.tag() == tag)
    }

    pub(super) fn child(self, tag: &str) -> Option<Self> {
        self.children(tag).next()
    }

    pub(super) fn required_child(self, tag: &str) -> Result<Self, Fault> {
        let missing = || self.fault(format_args!("`<{}>` has no `<{tag}>`", self.tag()));
        self.child(tag).ok_or_else(missing)
    }

    pub(super) fn subtree(self) -> impl Iterator<Item = Self> {
        self.node.descendants().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub(super) fn content(self) -> &'a str {
        self.node.text().unwrap_or_default().trim()
    }

    /// Whether any attribute has `text` in it.
    pub(super) fn mentions(self, text: &str) -> bool {
        self.node.attributes().any(|attribute| attribute.value().contains(text))
    }

    /// `None` if it is blank too.
    pub(super) fn text(self, attribute: &str) -> Option<&'a str> {
        self.node.attribute(attribute).map(str::trim).filter(|text| !text.is_empty())
    }

    pub(super) fn required_text(self, attribute: &str) -> Result<&'a str, Fault> {
        self.text(attribute).ok_or_else(|| self.lacks(attribute))
    }

    pub(super) fn lacks(self, attribute: &str) -> Fault {
        self.fault(format_args!("`<{}>` has no `{attribute}`", self.tag()))
    }

    /// As many finite numbers as one of `counts` says.
    pub(super) fn numbers(
        self,
        attribute: &str,
        counts: &[usize],
    ) -> Result<Option<Vec<f64>>, Fault> {
        let Some(text) = self.text(attribute) else { return Ok(None) };
        let number = |word: &str| {
            let number = word.strip_suffix(',').unwrap_or(word).parse().ok();
            number.filter(|number: &f64| number.is_finite()).ok_or_else(|| {
                match word.starts_with('$') {
                    true => self.fault_in(attribute, UNEXPANDED),
                    false => self.fault_in(attribute, format_args!("`{word}` is not a number")),
                }
            })
        };
        let numbers: Vec<_> = text.split_whitespace().map(number).collect::<Result<_, _>>()?;
        if counts.contains(&numbers.len()) {
            return Ok(Some(numbers));
        }
        let expected = counts.iter().map(usize::to_string).collect::<Vec<_>>().join(" or ");
        let message = format_args!("`{attribute}` has {} numbers, not {expected}", numbers.len());
        Err(self.fault_in(attribute, message))
    }

    pub(super) fn number(self, attribute: &str) -> Result<Option<f64>, Fault> {
        Ok(self.numbers(attribute, &[1])?.map(|numbers| numbers[0]))
    }

    pub(super) fn vector(self, attribute: &str) -> Result<Option<DVec3>, Fault> {
        Ok(self.numbers(attribute, &[3])?.map(|numbers| DVec3::from_slice(&numbers)))
    }

    /// What its `<origin>` says.
    pub(super) fn origin(self) -> Result<Trs, Fault> {
        let Some(origin) = self.child("origin") else { return Ok(Trs::IDENTITY) };
        let angles = origin.vector("rpy")?.unwrap_or_default();
        let rotation = roll_pitch_yaw(angles.x, angles.y, angles.z);
        Ok(Trs {
            translation: origin.vector("xyz")?.unwrap_or_default(),
            rotation,
            ..Trs::IDENTITY
        })
    }

    /// Finding a line costs as much as the text before it, so call this only to report.
    pub(super) fn place(self) -> Place {
        let start = self.offset() + 1;
        self.place_of(start..start + self.tag().len())
    }

    fn place_of(self, span: Range<usize>) -> Place {
        Place::in_text(self.source, span)
    }

    pub(super) fn fault(self, message: impl Display) -> Fault {
        Fault::new(message).at(self.place())
    }

    /// A fault in the value of an attribute.
    pub(super) fn fault_in(self, attribute: &str, message: impl Display) -> Fault {
        let span = self.node.attribute_node(attribute).map(|found| found.range_value());
        Fault::new(message).at(span.map_or_else(|| self.place(), |span| self.place_of(span)))
    }
}
