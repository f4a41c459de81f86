//! What each stage did.

use std::fmt;
use std::ops::AddAssign;

/// What became of the things that one stage looked at.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Looked at.
    pub visited: u64,
    /// Rejected whole.
    pub culled: u64,
    /// Found to cross the edge of the view.
    pub clipped: u64,
    /// Passed on to the next stage.
    pub drawn: u64,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.visited += other.visited;
        self.culled += other.culled;
        self.clipped += other.clipped;
        self.drawn += other.drawn;
    }
}

/// What each stage did for one picture. It displays as a table of the stages that ran.
///
/// The z-buffer works tile by tile, and counts a cluster or triangle in each tile that meets it.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(default))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias("statistics", "counters"))]
pub struct Stats {
    /// Occurrences. One that is culled takes its subtree with it, unvisited. Those drawn are the
    /// meshes in the draw list, and those clipped are the ones among them that cross a plane.
    pub traverse: Counts,
    /// Edges of faces. Those culled are of a kind that was not asked for.
    pub edges: Counts,
    /// Triangles, segments and points that reached the clipper.
    pub clip: Counts,
    /// Meshes, and branches and clusters within them, tested by box, normal cone and depth.
    pub occlude: Counts,
    /// Triangles. Those culled face away or hold no sample.
    pub raster: Counts,
    /// Pixels visited, and surfaces shaded in them.
    pub shade: Counts,
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        self.traverse += other.traverse;
        self.edges += other.edges;
        self.clip += other.clip;
        self.occlude += other.occlude;
        self.raster += other.raster;
        self.shade += other.shade;
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:<21}", "stage")?;
        for heading in ["visited", "culled", "clipped", "drawn"] {
            write!(f, "{heading:>12}")?;
        }
        let stages = [
            ("traverse  nodes", self.traverse),
            ("edges     edges", self.edges),
            ("clip      primitives", self.clip),
            ("occlude   clusters", self.occlude),
            ("raster    triangles", self.raster),
            ("shade     pixels", self.shade),
        ];
        for (name, counts) in stages.into_iter().filter(|(_, counts)| counts.visited > 0) {
            let Counts { visited, culled, clipped, drawn } = counts;
            write!(f, "\n{name:<21}{visited:>12}{culled:>12}{clipped:>12}{drawn:>12}")?;
        }
        Ok(())
    }
}
