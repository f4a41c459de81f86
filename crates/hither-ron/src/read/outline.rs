//! The first pass: which nodes a file has, and where the text of each of their fields is.

use std::collections::HashMap;
use std::iter::successors;
use std::sync::LazyLock;

use hither_formats::Diagnostic;
use hither_scene::{Limit, Limits};

use crate::syntax::{Cursor, Document, Field, Fields, Span, Value};
use crate::terms::{attributes, settings, transform};

/// The fields that give a node something to draw. It may have one of them.
pub(super) const GEOMETRY: &[&str] = &["shape", "parts", "instance", "copy", "file"];

/// The fields that `restyle` can set.
pub(super) static RESTYLE_FIELDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let others = ["override", "protect", "weights", "switch", "lod", "billboard", "sees"];
    [transform::FIELDS, attributes::FIELDS, &others].concat()
});

static NODE_FIELDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let others = ["tolerance", "joint", "camera", "light", "restyle", "body"];
    let links = ["aim", "ik", "joints", "skin"];
    [&["name", "children"], GEOMETRY, &RESTYLE_FIELDS, &others, &links].concat()
});

static SCENE_FIELDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    [&["version", "nodes", "defs", "styles", "animations", "root"], settings::FIELDS].concat()
});

/// One node.
#[derive(Default)]
pub(super) struct Entry {
    /// Its opening bracket.
    span: Span,
    /// An earlier entry of the same tree.
    pub parent: Option<usize>,
    fields: Vec<Field>,
}

/// The nodes of the scene or of one definition, parents before children.
pub(super) struct Tree {
    /// The name of the definition.
    pub name: Option<String>,
    pub entries: Vec<Entry>,
}

pub(super) struct Outline {
    pub document: Document,
    /// The fields of `Scene(...)`.
    head: Entry,
    pub scene: Tree,
    /// In the order of the file.
    pub definitions: Vec<Tree>,
    /// For each name, its place in `definitions`.
    pub index: HashMap<String, usize>,
}

/// A node of an outline, which can name itself in an error.
#[derive(Clone, Copy)]
pub(super) struct OutlineNode<'a> {
    document: &'a Document,
    tree: &'a Tree,
    index: usize,
}

impl<'a> OutlineNode<'a> {
    pub(super) fn parent(self) -> Option<usize> {
        self.tree.entries[self.index].parent
    }

    pub(super) fn fields(self) -> Fields<'a> {
        self.tree.entries[self.index].fields(self.document)
    }

    /// Runs `read` on the node's fields, and names the node in any error.
    pub(super) fn read<T>(
        self,
        read: impl FnOnce(&Fields<'a>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        read(&self.fields()).map_err(|error| self.blame(error))
    }

    pub(super) fn blame(self, error: Diagnostic) -> Diagnostic {
        let name = |site: Self| site.fields().get::<String>("name").ok().flatten();
        let mut above =
            successors(Some(self), |site| Some(Self { index: site.parent()?, ..*site }));
        error.about(match (name(self), above.find_map(name), &self.tree.name) {
            (Some(own), _, None) => format!("node `{own}`"),
            (Some(own), _, Some(tree)) => format!("node `{own}` of definition `{tree}`"),
            (None, Some(outer), _) => format!("a node in `{outer}`"),
            (None, None, Some(tree)) if self.index == 0 => format!("definition `{tree}`"),
            (None, None, Some(tree)) => format!("a node in definition `{tree}`"),
            (None, None, None) if self.index == 0 => "the root".to_owned(),
            (None, None, None) => "a node".to_owned(),
        })
    }
}

impl Entry {
    fn fields<'a>(&'a self, document: &'a Document) -> Fields<'a> {
        Fields::new(document, self.span, &self.fields[..])
    }
}

impl Outline {
    pub(super) fn new(document: Document, limits: Limits) -> Result<Self, Diagnostic> {
        check_version(&document)?;
        let cursor = Cursor::new(&document, document.whole())?;
        let mut scanner = OutlineParser { document: &document, cursor, limits };
        let mut head = scanner.open("Scene", None)?;
        let mut scene = Tree { name: None, entries: vec![Entry::default()] };
        let (mut definitions, mut index) = (Vec::new(), HashMap::new());
        scene.entries[0].span = head.span;
        while scanner.cursor.more(')')? {
            let key = scanner.cursor.key()?;
            head.fields.push(Field { key, value: Span::default() });
            match &document[key] {
                "nodes" => scanner.scan(&mut scene, At::ChildrenOf(0))?,
                "root" => scanner.scan(&mut scene, At::FieldsOf(0))?,
                "defs" => scanner.definitions(&mut definitions, &mut index)?,
                _ => scanner.value(&mut head, &SCENE_FIELDS)?,
            }
        }
        scanner.cursor.finish()?;

        let outline = Self { document, head, scene, definitions, index };
        outline
            .head()
            .only(&SCENE_FIELDS)?
            .value("version")
            .map_or(Ok(()), settings::check_version)?;
        if let Some(children) = outline.scene.entries[0].fields(&outline.document).value("children")
        {
            let root = Value { field: "root", ..children };
            return Err(root.fault("cannot have `children`; they go in `nodes`"));
        }
        for site in outline.all_sites() {
            site.fields().only(&NODE_FIELDS).map_err(|error| site.blame(error))?;
        }
        Ok(outline)
    }

    /// The fields of `Scene(...)`.
    pub(super) fn head(&self) -> Fields<'_> {
        self.head.fields(&self.document)
    }

    /// Those of its definitions and styles, as far as they can be read.
    pub(super) fn names(&self) -> impl Iterator<Item = String> {
        let styles = self.head().value("styles").and_then(|styles| styles.entries().ok());
        let styles = styles.into_iter().flatten().filter_map(|entry| entry.key.read().ok());
        self.index.keys().cloned().chain(styles)
    }

    pub(super) fn sites<'a>(&'a self, tree: &'a Tree) -> impl Iterator<Item = OutlineNode<'a>> {
        (0..tree.entries.len()).map(move |index| OutlineNode {
            document: &self.document,
            tree,
            index,
        })
    }

    pub(super) fn all_sites(&self) -> impl Iterator<Item = OutlineNode<'_>> {
        self.definitions.iter().chain([&self.scene]).flat_map(|tree| self.sites(tree))
    }
}

/// The version is checked first, so that a newer file is not reported as malformed.
fn check_version(document: &Document) -> Result<(), Diagnostic> {
    const FIELD: &str = "version";
    // Seeking costs a pass over the file, so it is skipped if the word is not there.
    let cursor = Cursor::new(document, document.whole())?;
    let span = document[document.whole()].contains(FIELD).then(|| cursor.seek_field(FIELD));
    let value = span.flatten().map(|span| Value { document, span, field: FIELD });
    value.map_or(Ok(()), settings::refuse_newer)
}

/// Which brackets the cursor is within.
#[derive(Clone, Copy)]
enum At {
    FieldsOf(usize),
    ChildrenOf(usize),
}

struct OutlineParser<'a> {
    document: &'a Document,
    cursor: Cursor<'a>,
    limits: Limits,
}

impl OutlineParser<'_> {
    fn open(&mut self, name: &str, parent: Option<usize>) -> Result<Entry, Diagnostic> {
        let span = self.cursor.token();
        let example = match name {
            "Scene" => "`Scene(nodes: [...])`",
            _ => "a node, such as `(shape: Sphere(radius: 1))`",
        };
        let before = self.cursor;
        self.cursor.open_record(name).map_err(|_| before.expected(example))?;
        Ok(Entry { span, parent, fields: Vec::new() })
    }

    /// Steps over the value of an entry's last field.
    fn value(&mut self, entry: &mut Entry, known: &[&str]) -> Result<(), Diagnostic> {
        let value = self.cursor.value();
        let Some(field) = entry.fields.last_mut() else { return Ok(()) };
        match value {
            Ok(value) => {
                field.value = value;
                Ok(())
            }
            // A misspelt `children` is the better explanation of a value that is too deep.
            Err(error) => Fields::new(self.document, entry.span, vec![*field])
                .only(known)
                .and(Err(error.about(format_args!("`{}`", &self.document[field.key])))),
        }
    }

    fn definitions(
        &mut self,
        definitions: &mut Vec<Tree>,
        index: &mut HashMap<String, usize>,
    ) -> Result<(), Diagnostic> {
        self.cursor.open('{')?;
        while self.cursor.more('}')? {
            let key = Value { document: self.document, span: self.cursor.value()?, field: "defs" };
            let name: String = key.decode("named by text in double quotes")?;
            if index.insert(name.clone(), definitions.len()).is_some() {
                return Err(key.fault(format_args!("has {} twice", key.text())));
            }
            self.cursor.expect(':')?;
            let mut tree = Tree { name: Some(name), entries: vec![Entry::default()] };
            self.scan(&mut tree, At::FieldsOf(0))?;
            definitions.push(tree);
        }
        Ok(())
    }

    /// Opens the brackets of `outermost`, and adds all that is within them to `tree`.
    fn scan(&mut self, tree: &mut Tree, outermost: At) -> Result<(), Diagnostic> {
        match outermost {
            At::FieldsOf(top) => tree.entries[top] = self.open("Node", None)?,
            At::ChildrenOf(_) => self.cursor.open('[')?,
        }
        let mut open = vec![outermost];
        while let Some(&at) = open.last() {
            self.step(tree, &mut open).map_err(|error| match at {
                At::ChildrenOf(0) if tree.name.is_none() => error,
                At::FieldsOf(index) | At::ChildrenOf(index) => {
                    OutlineNode { document: self.document, tree, index }.blame(error)
                }
            })?;
        }
        Ok(())
    }

    /// Takes one field, opens one child, or closes one bracket.
    fn step(&mut self, tree: &mut Tree, open: &mut Vec<At>) -> Result<(), Diagnostic> {
        match open.last().copied() {
            Some(At::FieldsOf(index)) if self.cursor.more(')')? => {
                let (key, entry) = (self.cursor.key()?, &mut tree.entries[index]);
                entry.fields.push(Field { key, value: self.cursor.token() });
                if &self.document[key] != "children" {
                    return self.value(entry, &NODE_FIELDS);
                }
                self.cursor.open('[')?;
                open.push(At::ChildrenOf(index));
            }
            Some(At::ChildrenOf(parent)) if self.cursor.more(']')? => {
                let entry = self.open("Node", Some(parent))?;
                // Each level has opened two brackets, but for a list that is in no node.
                let level = open.len() as u64 / 2 + 1;
                self.limits
                    .check(Limit::Nesting, level)
                    .map_err(|exceeded| entry.fields(self.document).refused(exceeded))?;
                open.push(At::FieldsOf(tree.entries.len()));
                tree.entries.push(entry);
            }
            _ => drop(open.pop()),
        }
        Ok(())
    }
}
