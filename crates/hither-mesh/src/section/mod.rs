//! Cutting meshes by a convex polyhedron, and capping the cuts.
//!
//! The mesh is clipped by one plane after another. Each plane splits the triangles that cross it,
//! and the edges that it leaves open are chained into the outline of its cap. Later planes trim that
//! outline, and it is triangulated only at the end. To cut the inside away instead, the outside
//! triangles are kept and the same caps are flipped.

mod cap;
mod cut;
mod ends;
mod grid;
mod measure;
mod open_edges;
mod outline;
mod polyhedron;
mod pool;
mod remains;
mod solid;
mod splitter;

use glam::{DVec3, Vec3};
use hither_geom::Bounds;

pub use self::cut::{SectionCap, SectionCut};
use self::measure::volume;
use self::outline::Bridging;
pub use self::polyhedron::{BoxClass, Section, SectionKind};
use self::solid::SlicedMesh;
use crate::{Mesh, Shape, Tessellation};

impl Section {
    /// The most planes that a scene takes in one section.
    pub const MOST_PLANES: usize = 128;

    /// Cuts a mesh, in time about linear in its size. Each plane also cuts the caps of those before
    /// it, so the time grows faster than the square of their number.
    ///
    /// A face that lies in a plane is kept if the solid behind it is, and needs no cap.
    ///
    /// ```
    /// # use {hither_geom::Plane, hither_mesh::*};
    /// let ball = Shape::Sphere { radius: 1.0 }.tessellate(&Tessellation::default())?;
    /// let cut = Section::keep_inside([Plane::new([0.0, 0.0, 1.0], 0.5)?]).cut(&ball);
    /// assert_eq!((cut.remains.bounds().max.z, cut.caps.len()), (0.5, 1));
    /// # Ok::<(), MeshError>(())
    /// ```
    pub fn cut(&self, mesh: &Mesh) -> SectionCut {
        self.cut_solid(&[mesh]).pop().unwrap_or_default()
    }

    /// Cuts meshes that share a frame and may be closed only together, and returns a cut for each.
    ///
    /// One that is a solid by itself has its own caps. Those of the rest go to the largest of them.
    pub fn cut_together(&self, meshes: &[&Mesh]) -> Vec<SectionCut> {
        let mut cuts = vec![SectionCut::default(); meshes.len()];
        for members in solids(meshes) {
            let parts: Vec<_> = members.iter().map(|&member| meshes[member]).collect();
            for (member, cut) in members.into_iter().zip(self.cut_solid(&parts)) {
                cuts[member] = cut;
            }
        }
        cuts
    }

    /// The corners of what is left of a box, or `None` if it is kept whole. They bound what is left
    /// of any mesh in the box, and cost no look at it.
    #[doc(hidden)]
    pub fn cut_box(&self, bounds: &Bounds) -> Option<Vec<DVec3>> {
        let class = self.classify(bounds);
        if class != BoxClass::Straddling {
            return (class == BoxClass::Removed).then(Vec::new);
        }
        let mut block =
            Shape::Box { size: DVec3::ONE }.tessellate(&Tessellation::default()).ok()?;
        let corner = |at: Vec3| DVec3::select(at.cmplt(Vec3::ZERO), bounds.min, bounds.max);
        block.move_vertices(|_, at| corner(at).as_vec3()).ok()?;
        let SectionCut { remains, caps, .. } = self.cut(&block);
        let meshes = caps.iter().map(|cap| &cap.mesh).chain([&remains]);
        Some(meshes.flat_map(Mesh::positions).map(|&corner| corner.into()).collect())
    }

    fn cut_solid(&self, parts: &[&Mesh]) -> Vec<SectionCut> {
        let parts: Vec<_> = parts.iter().map(|part| part.shaded()).collect();
        // A hole in the mesh does not matter if another plane trims that end of the cap off.
        let bridging = if self.planes.len() > 1 { Bridging::Holes } else { Bridging::Cracks };
        let mut solid = SlicedMesh::sliced(&parts, self, bridging);
        if solid.rests_on_a_guess() {
            solid = SlicedMesh::sliced(&parts, self, Bridging::Cracks);
        }
        remains::gather(&solid, &parts, self)
    }
}

/// Sorts the indices of meshes into the groups that must be capped as one.
fn solids(meshes: &[&Mesh]) -> Vec<Vec<usize>> {
    let all: Vec<_> = (0..meshes.len()).collect();
    if meshes.len() < 2 {
        return vec![all];
    }
    let is_closed = |&member: &usize| meshes[member].topology().check().is_watertight();
    let (closed, open): (Vec<_>, Vec<_>) = all.iter().copied().partition(is_closed);
    let mut groups: Vec<_> = closed.into_iter().map(|member| vec![member]).collect();
    groups.extend((!open.is_empty()).then_some(open));
    // A shell that is inside out may be a cavity in another.
    let is_hollow = |group: &Vec<usize>| {
        volume(&group.iter().map(|&member| meshes[member]).collect::<Vec<_>>()) < 0.0
    };
    if groups.iter().any(is_hollow) { vec![all] } else { groups }
}
