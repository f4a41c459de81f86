//! Which kinds of edge are asked for.

use hither_geom::InvalidValue;
use hither_scene::EdgeKind;

/// Which edges of faces to draw. The default is every kind but [`EdgeKind::All`], with creases over
/// 30 degrees.
///
/// ```
/// # use hither_render::EdgeOptions;
/// # use hither_scene::EdgeKind;
/// let outlines = EdgeOptions::default().with_kinds([EdgeKind::Silhouette, EdgeKind::Boundary]);
/// let only_sharp_creases = EdgeOptions::default().with_crease(60_f64.to_radians());
/// ```
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("feature edges", "silhouette"))]
pub struct EdgeOptions {
    /// An edge of any of these kinds is drawn. Asking for creases asks for marked edges too.
    pub kinds: Vec<EdgeKind>,
    /// The angle between normals above which an edge is a crease, in radians. Drawing fails unless
    /// it is from 0 to π.
    #[doc(alias("feature angle", "dihedral angle"))]
    pub crease: f64,
}

impl Default for EdgeOptions {
    fn default() -> Self {
        use EdgeKind::{Boundary, Crease, Intersection, Material, Silhouette};
        let kinds = vec![Silhouette, Crease, Boundary, Intersection, Material];
        Self { kinds, crease: 30_f64.to_radians() }
    }
}

impl EdgeOptions {
    /// Sets the kinds of edge that are drawn.
    #[must_use]
    pub fn with_kinds(self, kinds: impl IntoIterator<Item = EdgeKind>) -> Self {
        Self { kinds: kinds.into_iter().collect(), ..self }
    }

    /// Sets the crease angle, in radians.
    #[must_use]
    pub fn with_crease(self, crease: f64) -> Self {
        Self { crease, ..self }
    }

    pub(super) fn validate(&self) -> Result<(), InvalidValue> {
        let sound = (0.0..=std::f64::consts::PI).contains(&self.crease);
        InvalidValue::require(sound, "crease", "must be from 0 to 180 degrees")
    }
}
