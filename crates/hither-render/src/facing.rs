//! Which way a face points, and whether back-face culling drops it.

use glam::{DVec3, DVec4};
use hither_scene::Faces;

/// The direction from a point to the [viewer](hither_geom::Projector::viewer), at no particular
/// length. The viewer is homogeneous, so this holds for perspective and parallel views alike.
#[inline]
pub fn towards_viewer(viewer: DVec4, point: DVec3) -> DVec3 {
    viewer.truncate() - point * viewer.w
}

/// The side that is drawn: 1 for the front, -1 for the back, and 0 for both.
#[inline]
pub fn shown_side(faces: Faces) -> i32 {
    match faces {
        Faces::Both => 0,
        Faces::Front => 1,
        Faces::Back => -1,
    }
}

/// Whether a face is culled, given whether the side that is seen is its front.
#[inline]
pub fn is_culled(faces: Faces, sees_front: bool) -> bool {
    shown_side(faces) == if sees_front { -1 } else { 1 }
}
