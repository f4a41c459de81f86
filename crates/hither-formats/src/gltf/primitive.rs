//! Primitives to a mesh, with its morph targets and skin weights.

use glam::{Vec2, Vec3, Vec4};
use hither_mesh::{Influences, Mesh, MeshBuilder, MorphTarget, UvSet};

use super::accessor::{Accessor, Component, Rows};
use super::document::Document;
#[cfg(feature = "draco")]
use super::draco::Unpacked;
use super::elements::{Elements, Mode};
use super::schema::{Primitive, Semantics, Tables, Whole};
use crate::fault::Fault;
use crate::import::CREASE;

/// Whether a mesh's joints and weights are read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Skinning {
    Rigid,
    Skinned,
}

/// Primitives that share their vertices, and so make one mesh.
pub(super) struct PrimitiveGroup<'a> {
    pub document: &'a Document<'a>,
    /// At least one.
    pub primitives: &'a [Primitive],
    pub skinning: Skinning,
}

/// A batch's attributes, wherever they are stored.
struct Vertices<'a> {
    document: &'a Document<'a>,
    primitive: &'a Primitive,
    #[cfg(feature = "draco")]
    unpacked: Option<Unpacked>,
    /// `None` until the positions have been counted.
    count: Option<usize>,
}

impl PrimitiveGroup<'_> {
    /// How many triangles, segments and points the JSON promises.
    pub(super) fn size(&self) -> Result<u64, Fault> {
        self.primitives.iter().try_fold(0, |total: u64, primitive| {
            let counted = primitive.indices.or(primitive.attributes.get("POSITION").copied());
            let counted = counted.map(|index| index.of(&self.document.json.accessors, "accessors"));
            let indices = counted.transpose()?.map_or(0, |accessor| accessor.count.0);
            Ok(total.saturating_add(Mode::of(primitive)?.count(indices) as u64))
        })
    }

    pub(super) fn build(&self) -> Result<Mesh, Fault> {
        let (document, first) = (self.document, &self.primitives[0]);
        let mut elements = Elements::default();
        let mut vertices = self.vertices(&mut elements)?;
        let count = vertices.accessor("POSITION")?.map_or(0, |positions| positions.count);
        vertices.count = Some(count);
        for primitive in self.primitives.iter().filter(|primitive| !is_packed(primitive)) {
            let indices = primitive.indices.map(|index| Accessor::leading(document, index));
            elements.add(Mode::of(primitive)?, indices.transpose()?.as_ref(), count)?;
        }
        let tables = first.extensions.tables.as_ref();
        if let Some(view) = tables.and_then(|tables| tables.marked_edges) {
            document.budget.spend::<u8>(document.view(view)?.len(), "marked edges")?;
            elements.marked_edges = integers(document, view)?;
        }
        let used = elements.compact(count)?;
        let mut builder = self.shade(&vertices, used.as_deref().map_or(Rows::All, Rows::Only))?;

        match tables {
            Some(&Tables { face_sizes: Some(view), .. }) => {
                add_faces(&mut builder, &elements.triangles, &integers(document, view)?)?;
            }
            _ => _ = builder.triangles(elements.triangles),
        }
        builder.segments(elements.segments).points(elements.points);
        let mesh = builder.mark_edges(elements.marked_edges).build()?;
        // Unindexed triangles with no normals are meant to be shaded flat. So are morphed ones,
        // since a morph target cannot move normals that were computed at rest.
        let faceted = tables.is_some()
            || !first.targets.is_empty()
            || self.primitives.iter().all(|it| it.indices.is_none());
        Ok(if faceted { mesh } else { mesh.with_crease_angle(CREASE) })
    }

    #[cfg(feature = "draco")]
    fn vertices(&self, elements: &mut Elements) -> Result<Vertices<'_>, Fault> {
        let (document, primitive) = (self.document, &self.primitives[0]);
        let unpack = |packed| Unpacked::new(document, packed, self.size()?);
        let mut unpacked = primitive.extensions.draco.as_ref().map(unpack).transpose()?;
        if let Some(unpacked) = &mut unpacked {
            elements.triangles = std::mem::take(&mut unpacked.triangles);
        }
        Ok(Vertices { document, primitive, unpacked, count: None })
    }

    #[cfg(not(feature = "draco"))]
    fn vertices(&self, _: &mut Elements) -> Result<Vertices<'_>, Fault> {
        Ok(Vertices { document: self.document, primitive: &self.primitives[0], count: None })
    }

    /// A builder that has the chosen vertices.
    fn shade(&self, vertices: &Vertices<'_>, rows: Rows<'_>) -> Result<MeshBuilder, Fault> {
        let positions = vertices.read("POSITION", rows, Vec3::from_array)?.unwrap_or_default();
        let kept = positions.len();
        let mut builder = MeshBuilder::new(positions);
        if let Some(normals) = vertices.read("NORMAL", rows, normal)? {
            builder.normals(normals);
        }
        for (set, semantic) in [(UvSet::First, "TEXCOORD_0"), (UvSet::Second, "TEXCOORD_1")] {
            let finite = |uv| Some(Vec2::from(uv)).filter(|uv| uv.is_finite()).unwrap_or_default();
            if let Some(uvs) = vertices.read(semantic, rows, finite)? {
                builder.uvs(set, uvs);
            }
        }
        let colors = match vertices.accessor("COLOR_0")? {
            Some(rgb) if rgb.width == 3 => Some(rgb.read(rows, |c| Vec3::from(c).extend(1.0))?),
            _ => vertices.read("COLOR_0", rows, Vec4::from_array)?,
        };
        if let Some(colors) = colors {
            builder.colors(colors);
        }
        let targets = &vertices.primitive.targets;
        let tables = targets.len() + targets.iter().filter(|it| it.contains_key("NORMAL")).count();
        self.document.budget.spend::<Vec3>(kept.saturating_mul(tables), "morph targets")?;
        for (number, target) in targets.iter().enumerate() {
            let morph = vertices.morph(target, rows, kept);
            builder.morph(morph.map_err(|it| it.about(format_args!("morph target {number}")))?);
        }
        for set in (0..).take_while(|_| self.skinning == Skinning::Skinned) {
            let Some(influences) = vertices.influences(set, rows)? else { break };
            builder.influences(influences);
        }
        Ok(builder)
    }
}

/// Exporters write NaN for the normals of faces that have no area.
fn normal(xyz: [f32; 3]) -> Vec3 {
    Some(Vec3::from(xyz)).filter(|normal| normal.is_finite()).unwrap_or_default()
}

impl Vertices<'_> {
    /// `kept` is the number of `rows`.
    fn morph(&self, target: &Semantics, rows: Rows<'_>, kept: usize) -> Result<MorphTarget, Fault> {
        let has_normals = self.accessor("NORMAL")?.is_some();
        let normals = target.get("NORMAL").filter(|_| has_normals);
        let offsets = match target.get("POSITION") {
            Some(&index) => self.stored(index)?.read(rows, Vec3::from_array)?,
            None => vec![Vec3::ZERO; kept],
        };
        let normals = normals.map(|&index| self.stored(index)?.read(rows, normal)).transpose()?;
        Ok(MorphTarget::new(offsets).with_normals(normals))
    }

    fn influences(&self, set: usize, rows: Rows<'_>) -> Result<Option<Vec<Influences>>, Fault> {
        let weight = |weight: f32| if weight.is_finite() { weight.max(0.0) } else { 0.0 };
        let bones = self.read(&format!("JOINTS_{set}"), rows, |four| four.map(|it| it as u16))?;
        let weights = self.read(&format!("WEIGHTS_{set}"), rows, |four| four.map(weight))?;
        let (Some(bones), Some(weights)) = (bones, weights) else { return Ok(None) };
        self.document.budget.spend::<Influences>(bones.len(), "joint weights")?;
        // Exporters leave any number at all where there is no weight.
        let four = |(bones, weights): ([u16; 4], [f32; 4])| Influences {
            bones: std::array::from_fn(
                |influence| if weights[influence] > 0.0 { bones[influence] } else { 0 },
            ),
            weights,
        };
        Ok(Some(bones.into_iter().zip(weights).map(four).collect()))
    }

    fn read<const N: usize, T: Copy + Send>(
        &self,
        semantic: &str,
        rows: Rows<'_>,
        make: impl Fn([f32; N]) -> T + Sync,
    ) -> Result<Option<Vec<T>>, Fault> {
        let values = self.accessor(semantic)?.map(|accessor| accessor.read(rows, make));
        values.transpose().map_err(|fault| fault.about(format_args!("`{semantic}`")))
    }

    fn accessor(&self, semantic: &str) -> Result<Option<Accessor<'_>>, Fault> {
        let about = |fault: Fault| fault.about(format_args!("`{semantic}`"));
        let Some(accessor) = self.extended(semantic)? else {
            let index = self.primitive.attributes.get(semantic);
            return index.map(|&index| self.stored(index)).transpose().map_err(about);
        };
        let fits = self.count.is_none_or(|count| count == accessor.count);
        Fault::require(fits, "it must have an element for each position").map_err(about)?;
        Ok(Some(accessor))
    }

    fn stored(&self, index: Whole) -> Result<Accessor<'_>, Fault> {
        match self.count {
            Some(count) => Accessor::following(self.document, index, count),
            None => Accessor::leading(self.document, index),
        }
    }

    /// An attribute that an extension holds.
    fn extended(&self, semantic: &str) -> Result<Option<Accessor<'_>>, Fault> {
        #[cfg(feature = "draco")]
        if let Some(unpacked) = &self.unpacked {
            return Ok(unpacked.accessor(self.document, self.primitive, semantic));
        }
        let (view, width) = match (semantic, &self.primitive.extensions.tables) {
            ("NORMAL", &Some(Tables { normals: Some(view), .. })) => (view, 3),
            ("COLOR_0", &Some(Tables { colors: Some(view), .. })) => (view, 4),
            _ => return Ok(None),
        };
        Ok(Some(Accessor::packed(self.document.view(view)?, Component::F32, width)))
    }
}

/// Whether its elements and vertices come from Draco data.
pub(super) fn is_packed(primitive: &Primitive) -> bool {
    cfg!(feature = "draco") && primitive.extensions.draco.is_some()
}

fn integers<const N: usize>(document: &Document<'_>, view: Whole) -> Result<Vec<[u32; N]>, Fault> {
    Accessor::packed(document.view(view)?, Component::U32, 1).indices()
}

fn add_faces(
    builder: &mut MeshBuilder,
    mut triangles: &[[u32; 3]],
    sizes: &[[u32; 1]],
) -> Result<(), Fault> {
    let mismatch = || Fault::new("its face sizes do not add up to its triangles");
    for &[size] in sizes {
        builder.triangulated_face(triangles.split_off(..size as usize).ok_or_else(mismatch)?);
    }
    if triangles.is_empty() { Ok(()) } else { Err(mismatch()) }
}
