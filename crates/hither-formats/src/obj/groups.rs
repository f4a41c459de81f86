//! Which object, group and material each element belongs to.

use std::ops::Range;

use foldhash::HashMap;

use crate::import::NodeKind;

/// An `o`, or a `g` within one. Only those that hold elements are recorded.
pub(super) struct Group<'a> {
    pub name: &'a str,
    /// An earlier group.
    pub parent: Option<usize>,
    pub node_kind: NodeKind,
}

/// How many elements of each kind there are.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub faces: usize,
    pub segments: usize,
    pub points: usize,
}

/// The elements of one group that have one material.
pub(super) struct MaterialGroup {
    pub group: usize,
    pub material: Option<usize>,
    /// The ranges of the file's elements that it is made of.
    pub runs: Vec<Range<Counts>>,
    pub has_uvs: bool,
    pub has_colors: bool,
}

/// A name, and where the file first has it.
#[derive(Clone)]
pub(super) struct Mention<'a> {
    pub name: &'a str,
    pub span: Range<usize>,
}

#[derive(Default)]
pub(super) struct Groups<'a> {
    pub groups: Vec<Group<'a>>,
    pub pieces: Vec<MaterialGroup>,
    /// Those that some element uses.
    pub materials: Vec<Mention<'a>>,
    /// The arguments of each `mtllib`.
    pub libraries: Vec<Mention<'a>>,

    object_name: &'a str,
    group_name: &'a str,
    material_name: Option<Mention<'a>>,
    /// The present object and piece, once they hold something.
    object: Option<usize>,
    piece: Option<usize>,
    known_groups: HashMap<(Option<usize>, &'a str), usize>,
    known_materials: HashMap<&'a str, usize>,
    known_pieces: HashMap<(usize, Option<usize>), usize>,
}

impl<'a> Groups<'a> {
    pub(super) fn set_object(&mut self, name: &'a str) {
        (self.object_name, self.group_name, self.object, self.piece) = (name, "", None, None);
    }

    pub(super) fn set_group(&mut self, name: &'a str) {
        (self.group_name, self.piece) = (name, None);
    }

    pub(super) fn set_material(&mut self, mention: Mention<'a>) {
        (self.material_name, self.piece) = (Some(mention).filter(|it| !it.name.is_empty()), None);
    }

    /// The piece that takes the elements which brought the counts from `before` to `after`.
    #[inline]
    pub(super) fn add(&mut self, before: Counts, after: Counts) -> &mut MaterialGroup {
        let index = self.piece.unwrap_or_else(|| self.open_piece(before));
        let piece = &mut self.pieces[index];
        piece.runs.last_mut().into_iter().for_each(|run| run.end = after);
        piece
    }

    fn open_piece(&mut self, at: Counts) -> usize {
        let group = self.open_group();
        let material = self.material_name.as_ref().map(|mention| {
            *self.known_materials.entry(mention.name).or_insert_with(|| {
                self.materials.push(mention.clone());
                self.materials.len() - 1
            })
        });
        let index = *self.known_pieces.entry((group, material)).or_insert_with(|| {
            let (runs, has_uvs, has_colors) = Default::default();
            self.pieces.push(MaterialGroup { group, material, runs, has_uvs, has_colors });
            self.pieces.len() - 1
        });
        self.pieces[index].runs.push(at..at);
        *self.piece.insert(index)
    }

    /// A group may be taken up again later in its object; an object may not.
    fn open_group(&mut self) -> usize {
        let mut add = |name, parent: Option<usize>| {
            parent.into_iter().for_each(|parent| self.groups[parent].node_kind = NodeKind::Parent);
            self.groups.push(Group { name, parent, node_kind: NodeKind::Leaf });
            self.groups.len() - 1
        };
        if self.object.is_none() && !self.object_name.is_empty() {
            self.object = Some(add(self.object_name, None));
        }
        let name = self.group_name;
        match self.object {
            Some(object) if name.is_empty() || name == self.object_name => object,
            parent => *self.known_groups.entry((parent, name)).or_insert_with(|| add(name, parent)),
        }
    }
}
