//! What a picture shows at one pixel.

use glam::DVec3;
use hither_mesh::Primitive;
use hither_render::Hit;
use hither_scene::{Scene, SceneError};
use serde_json::json;

use super::shown;

/// A [`Hit`] with a path in place of handles: what `hither pick` prints.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pick {
    /// The path of the occurrence that was hit.
    pub path: String,
    /// Its value in [`Picture::ids`](crate::Picture::ids).
    pub id: u64,
    /// What part of it was hit.
    pub kind: PickKind,
    /// Which of the mesh's faces, segments or points. `None` for a cap.
    pub face: Option<usize>,
    /// See [`Hit::point`].
    pub point: DVec3,
    /// See [`Hit::normal`].
    pub normal: DVec3,
    /// See [`Hit::smooth_normal`].
    pub smooth_normal: DVec3,
    /// See [`Hit::distance`].
    pub distance: f64,
}

/// What part of a mesh a [`Pick`] found.
#[cfg_attr(feature = "serde", apply(serde_form!), serde(rename_all = "lowercase"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PickKind {
    /// A face.
    Face,
    /// A line segment.
    Segment,
    /// A point.
    Point,
    /// The cap that closes a section.
    Cap,
}

impl PickKind {
    fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Pick {
    /// Names a hit in `scene`.
    pub fn new(scene: &Scene, hit: &Hit) -> Result<Self, SceneError> {
        let (kind, face) = match hit.primitive {
            Some(Primitive::Face(number)) => (PickKind::Face, Some(number)),
            Some(Primitive::Segment(number)) => (PickKind::Segment, Some(number)),
            Some(Primitive::Point(number)) => (PickKind::Point, Some(number)),
            None => (PickKind::Cap, None),
        };
        // Adding zero turns -0.0 into 0.0.
        let [point, normal, smooth_normal] =
            [hit.point, hit.normal, hit.smooth_normal].map(|vector| vector + 0.0);
        let (path, id) = (scene.path(&hit.occurrence)?, hit.occurrence_index + 1);
        Ok(Self { path, id, kind, face, point, normal, smooth_normal, distance: hit.distance })
    }

    /// As `hither pick --json` prints it. A miss has the same keys, all null.
    pub fn to_json(pick: Option<&Self>) -> String {
        let all = json!({
            "path": pick.map(|it| &it.path),
            "id": pick.map(|it| it.id),
            "kind": pick.map(|it| it.kind.word()),
            "face": pick.and_then(|it| it.face),
            "point": pick.map(|it| it.point.to_array()),
            "normal": pick.map(|it| it.normal.to_array()),
            "smooth_normal": pick.map(|it| it.smooth_normal.to_array()),
            "distance": pick.map(|it| it.distance),
        });
        format!("{all:#}")
    }

    /// As `hither pick` prints it. The path may hold control characters.
    pub fn lines(&self) -> Vec<String> {
        let vector = |vector: DVec3| shown(vector, vector.abs().max_element());
        let number = self.face.map(|number| format!(" {number}")).unwrap_or_default();
        let rows = [
            Some(("path", self.path.clone())),
            Some(("hit", self.kind.word() + &number)),
            Some(("point", vector(self.point))),
            (self.normal != DVec3::ZERO).then(|| ("normal", vector(self.normal))),
            Some(("distance", (self.distance as f32).to_string())),
        ];
        rows.into_iter().flatten().map(|(heading, value)| format!("{heading:<9} {value}")).collect()
    }
}
