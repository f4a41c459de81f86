//! What a pick finds.

use glam::DVec3;
use hither_mesh::Primitive;
use hither_scene::{MeshId, Occurrence};

/// The nearest thing at a pixel or along a ray.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("intersection", "ray hit"))]
pub struct Hit {
    /// What was hit. [`Scene::path`](hither_scene::Scene::path) names it.
    pub occurrence: Occurrence,
    /// Its [index](hither_scene::Visit::index), which is one less than its id in a picture.
    pub occurrence_index: u64,
    /// The stored mesh.
    pub mesh_id: MeshId,
    /// The face, segment or point of that mesh, as it is numbered before any cutting. `None` for
    /// the cap of a section.
    pub primitive: Option<Primitive>,
    /// In the world. On a line, it is the point of the centre line that is nearest in the picture.
    pub point: DVec3,
    /// The true unit normal of the face, in the world, on the side that was hit. Zero on a line or
    /// a point.
    pub normal: DVec3,
    /// The same, smoothed by the normals of the vertices if the face is shaded so.
    pub smooth_normal: DVec3,
    /// Along the ray. The ray of a pixel starts at the eye or, in a parallel view, level with it,
    /// so the distance is negative behind a parallel camera.
    pub distance: f64,
}
