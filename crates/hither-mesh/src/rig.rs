//! What lets a mesh change shape: the pull of bones on its vertices, and its morph targets.

use glam::Vec3;
use hither_geom::InvalidValue;

use crate::validate::per_vertex;

/// The pull of up to four bones on one vertex.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(crate::serde_impls::check_influences))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(alias("skin weights", "joint weights"))]
pub struct Influences {
    /// Indices into the bones of whichever skin the mesh is drawn with.
    pub bones: [u16; 4],
    /// Zero or more; only their proportions matter. A vertex that nothing pulls stays where it is.
    pub weights: [f32; 4],
}

impl Influences {
    /// Each bone that pulls, with its weight.
    #[inline]
    pub fn pulls(&self) -> impl Iterator<Item = (usize, f32)> {
        self.bones
            .map(usize::from)
            .into_iter()
            .zip(self.weights)
            .filter(|&(_, weight)| weight > 0.0)
    }
}

/// Another shape for a mesh, as what it adds to each vertex at a weight of one.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias("blend shape", "shape key"))]
pub struct MorphTarget {
    /// Added to the positions.
    pub offsets: Vec<Vec3>,
    /// Added to the normals.
    pub normals: Option<Vec<Vec3>>,
}

impl MorphTarget {
    /// A target that moves each vertex by its offset, and leaves the normals alone.
    pub fn new(offsets: Vec<Vec3>) -> Self {
        Self { offsets, normals: None }
    }

    /// Sets [`normals`](Self::normals), to one for each vertex or to `None`.
    #[must_use]
    pub fn with_normals(self, normals: impl Into<Option<Vec<Vec3>>>) -> Self {
        Self { normals: normals.into(), ..self }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Rig {
    /// Each set has an entry for every vertex.
    pub influences: Vec<Vec<Influences>>,
    pub morphs: Vec<MorphTarget>,
}

impl Rig {
    pub(crate) fn validate(&self, vertices: usize) -> Result<(), InvalidValue> {
        for set in &self.influences {
            let weights: Vec<_> = set.iter().map(|four| glam::Vec4::from(four.weights)).collect();
            per_vertex("influences", Some(&weights), vertices, |four| four.is_finite())?;
            let pull = weights.iter().all(|four| four.min_element() >= 0.0);
            InvalidValue::require(pull, "influences", "must have no negative weight")?;
        }
        let mut tables = self.morphs.iter().flat_map(|it| [Some(&it.offsets), it.normals.as_ref()]);
        tables.try_for_each(|table| {
            per_vertex("morphs", table.map(Vec::as_slice), vertices, |offset| offset.is_finite())
        })
    }
}
