//! A scene as a list of meshes in world space, for formats that have no transforms.

use glam::{DAffine3, Vec3};
use hither_geom::internal::Cost;
use hither_scene::{Limit, Piece, Scene};

use crate::fault::Fault;
use crate::import::primitives;
use crate::positions::is_remote;

/// One visible piece of one occurrence.
pub(crate) struct FlatPiece<'a> {
    pub piece: Piece<'a>,
    pub world_from_local: DAffine3,
    /// The same for the pieces of one occurrence.
    pub occurrence: u64,
    /// That of the nearest node, itself or above it, that has one.
    pub name: Option<&'a str>,
}

impl FlatPiece<'_> {
    pub(crate) fn positions(&self) -> Result<Vec<Vec3>, Fault> {
        let place = |&local: &Vec3| self.world_from_local.transform_point3(local.into()).as_vec3();
        let positions: Vec<_> = self.piece.mesh.positions().iter().map(place).collect();
        let fit = positions.iter().all(|position| position.is_finite());
        Fault::require(fit, "a vertex is too far away for a 32-bit number").map(|()| positions)
    }

    /// Whether its [positions](Self::positions) are too far away to keep its shape.
    pub(crate) fn is_remote(&self) -> bool {
        is_remote(&self.piece.mesh.bounds().transformed(&self.world_from_local))
    }

    /// Whether its faces must be wound the other way to keep their fronts.
    pub(crate) fn is_mirrored(&self) -> bool {
        self.world_from_local.matrix3.determinant() < 0.0
    }
}

/// A file stores every copy, so the copies are held to the limit on stored triangles, and to the
/// memory at the file's `cost`. Call it before any other walk: it stops as soon as it can refuse.
pub(crate) fn admit(scene: &Scene, cost: Cost) -> Result<(), Fault> {
    let mut total = 0;
    scene.walk((), |visit, ()| {
        // Vertices that nothing uses are copied too.
        let size = |Piece { mesh, .. }| primitives(mesh).max(mesh.positions().len() / 3) as u64;
        total += visit.pieces().map(size).sum::<u64>();
        (total <= scene.settings.limits.triangles).then_some(())
    })?;
    scene.settings.limits.check(Limit::Triangles, total)?;
    Ok(cost.admit("scene", total)?)
}

/// Calls `each` for every visible piece, in the present pose.
pub(crate) fn flatten<'a>(
    scene: &'a Scene,
    mut each: impl FnMut(&FlatPiece<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut result = Ok(());
    scene.walk(None, |visit, above| {
        result.as_ref().ok()?;
        let name = visit.node().name().or(above);
        let (world_from_local, occurrence) = (visit.world_transform(), visit.index());
        let place = |piece| FlatPiece { piece, world_from_local, occurrence, name };
        result = visit.pieces().map(Piece::shaded).map(place).try_for_each(|placed| each(&placed));
        Some(name)
    })?;
    result
}
