//! Collecting the edges that one plane leaves open.

use foldhash::HashSet;

use super::cap::Rim;
use super::knife::{Knife, Side};
use super::outline::{Bridging, Outline, is_straight};
use super::stock::{Link, sides};

/// It is all in terms of [sites](Knife::weld).
pub(super) struct Wound<'a> {
    knife: &'a Knife<'a>,
    sites: Vec<u32>,
    /// The edges in the plane of all that is inside.
    open: Vec<Link>,
    /// Where something has been taken off.
    cut: HashSet<u32>,
}

impl<'a> Wound<'a> {
    pub(super) fn new(knife: &'a Knife<'a>, sites: Vec<u32>) -> Self {
        Self { knife, sites, open: Vec::new(), cut: HashSet::default() }
    }

    fn sites(&self, link: Link) -> Link {
        link.map(|end| self.sites[end as usize])
    }

    /// Whether welding has shrunk a link to nothing.
    pub(super) fn has_closed(&self, link: Link) -> bool {
        let [from, to] = self.sites(link);
        from == to && self.knife.side(from) == Side::On
    }

    /// Notes something that is outside.
    pub(super) fn note_cut(&mut self, corners: &[u32]) {
        let in_plane = corners.iter().filter(|&&vertex| self.knife.side(vertex) == Side::On);
        self.cut.extend(in_plane.map(|&vertex| self.sites[vertex as usize]));
    }

    /// Notes a triangle that stays inside.
    pub(super) fn note_kept(&mut self, corners: &[u32]) {
        for side in sides(corners).filter(|side| self.knife.side_of(side) == Side::On) {
            self.open.push(self.sites(side));
        }
    }

    pub(super) fn trim(&mut self, rim: &mut Rim) {
        for link in &mut rim.links {
            *link = self.sites(*link);
            if self.knife.side_of(link) == Side::Outside {
                self.note_cut(link);
            }
        }
        let closing = rim.trim(self.knife, self.open.as_flattened());
        self.open.extend(closing);
    }

    pub(super) fn outline(&self, bridging: Bridging) -> Outline {
        let mut outline = Outline::trace(&self.open);
        // The edge of an open mesh may lie in the plane without having been cut.
        let is_cut = |path: &[u32]| path.iter().any(|site| self.cut.contains(site));
        outline.bridge(self.knife.stock, bridging);
        outline.rings.retain(|ring| is_cut(ring) && !is_straight(ring, self.knife.stock));
        outline.open.retain(|line| is_cut(line));
        outline
    }
}
