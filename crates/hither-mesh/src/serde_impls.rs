//! The serialised forms of meshes, and the checks on what is read.

use std::f64::consts::PI;

use glam::{Vec2, Vec3, Vec4};
use hither_geom::InvalidValue;
use hither_geom::serde_support::{Element, Packed, refusal};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::rig::Rig;
use crate::shape::{Curve, Surface};
use crate::tables::Tables;
use crate::validate::{all_finite, per_vertex};
use crate::{
    Influences, Mesh, MeshBuilder, MeshError, MorphTarget, Section, Shape, Tessellation, UvSet,
};

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Mesh", default, deny_unknown_fields)]
struct MeshForm<'a> {
    positions: Packed<'a, Vec3>,
    normals: Option<Packed<'a, Vec3>>,
    uvs: Option<Packed<'a, Vec2>>,
    second_uvs: Option<Packed<'a, Vec2>>,
    colors: Option<Packed<'a, Vec4>>,
    triangles: Packed<'a, [u32; 3]>,
    /// The first triangle of each face. `None` if every triangle is a face.
    face_starts: Option<Packed<'a, u32>>,
    segments: Packed<'a, [u32; 2]>,
    points: Packed<'a, u32>,
    marked_edges: Packed<'a, [u32; 2]>,
    crease_angle: Option<f64>,
    influences: Vec<Packed<'a, Influences>>,
    morphs: Vec<MorphForm<'a>>,
}

impl<'a> MeshForm<'a> {
    /// A deformed mesh is written with the vertices that it has, as if they were at rest.
    fn of(mesh: &'a Mesh) -> Self {
        Self {
            positions: Packed::new(mesh.positions()),
            normals: mesh.normals().map(Packed::new),
            uvs: mesh.uvs(UvSet::First).map(Packed::new),
            second_uvs: mesh.uvs(UvSet::Second).map(Packed::new),
            colors: mesh.colors().map(Packed::new),
            triangles: Packed::new(mesh.triangles()),
            face_starts: mesh.tables().face_starts.as_deref().map(Packed::new),
            segments: Packed::new(mesh.segments()),
            points: Packed::new(mesh.points()),
            marked_edges: Packed::new(mesh.marked_edges()),
            crease_angle: mesh.tables().crease,
            influences: mesh.influences().iter().map(|set| Packed::new(set)).collect(),
            morphs: mesh.morphs().iter().map(MorphForm::of).collect(),
        }
    }

    fn build(self) -> Result<Mesh, MeshError> {
        let tables = Tables {
            positions: self.positions.into_vec(),
            normals: self.normals.map(Packed::into_vec),
            uvs: [self.uvs, self.second_uvs].map(|set| set.map(Packed::into_vec)),
            colors: self.colors.map(Packed::into_vec),
            triangles: self.triangles.into_vec(),
            face_starts: self.face_starts.map(Packed::into_vec),
            segments: self.segments.into_vec(),
            points: self.points.into_vec(),
            marked_edges: self.marked_edges.into_vec(),
            crease: self.crease_angle,
            rig: Rig {
                influences: self.influences.into_iter().map(Packed::into_vec).collect(),
                morphs: self.morphs.into_iter().map(MorphForm::build).collect(),
            },
        };
        let is_angle = tables.crease.is_none_or(|angle| (0.0..=PI).contains(&angle));
        InvalidValue::require(is_angle, "crease_angle", "must be from 0 to 180 degrees")?;
        if let Some(starts) = &tables.face_starts {
            let ends = starts.iter().map(|&start| start as usize).chain([tables.triangles.len()]);
            let rises = ends.clone().next() == Some(0) && ends.is_sorted_by(|a, b| a < b);
            let problem = "must rise from 0, and stay below the number of triangles";
            InvalidValue::require(rises, "face_starts", problem)?;
        }
        MeshBuilder::with_tables(tables).build()
    }
}

impl Serialize for Mesh {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        MeshForm::of(self).serialize(to)
    }
}

impl<'de> Deserialize<'de> for Mesh {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        MeshForm::deserialize(from)?.build().map_err(|cause| refusal("Mesh", &cause))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "MorphTarget", deny_unknown_fields)]
struct MorphForm<'a> {
    offsets: Packed<'a, Vec3>,
    normals: Option<Packed<'a, Vec3>>,
}

impl<'a> MorphForm<'a> {
    fn of(MorphTarget { offsets, normals }: &'a MorphTarget) -> Self {
        Self { offsets: Packed::new(offsets), normals: normals.as_deref().map(Packed::new) }
    }

    fn build(self) -> MorphTarget {
        MorphTarget::new(self.offsets.into_vec()).with_normals(self.normals.map(Packed::into_vec))
    }
}

impl Serialize for MorphTarget {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        MorphForm::of(self).serialize(to)
    }
}

impl<'de> Deserialize<'de> for MorphTarget {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let target = MorphForm::deserialize(from)?.build();
        hither_geom::serde_support::check("MorphTarget", target, |Self { offsets, normals }| {
            all_finite("offsets", offsets, |offset| offset.is_finite())?;
            per_vertex("normals", normals.as_deref(), offsets.len(), |normal| normal.is_finite())
        })
    }
}

impl Element for Influences {
    const BYTES: usize = <[u16; 4]>::BYTES + <[f32; 4]>::BYTES;

    fn pack(self, bytes: &mut Vec<u8>) {
        self.bones.pack(bytes);
        self.weights.pack(bytes);
    }

    fn unpack(bytes: &[u8]) -> Self {
        let (bones, weights) = bytes.split_at(<[u16; 4]>::BYTES);
        Self { bones: Element::unpack(bones), weights: Element::unpack(weights) }
    }
}

pub(crate) fn check_influences(influences: &Influences) -> Result<(), InvalidValue> {
    influences.weights.iter().try_for_each(|&it| InvalidValue::non_negative("weights", it.into()))
}

pub(crate) fn check_section(section: &Section) -> Result<(), InvalidValue> {
    let problem = format_args!("must number at most {}", Section::MOST_PLANES);
    InvalidValue::require(section.planes.len() <= Section::MOST_PLANES, "planes", problem)
}

/// A shape checks its parameters before it counts its triangles, so tessellating with a limit of
/// none checks them and builds nothing. Faults that only sampling reveals are left for later.
pub(crate) fn check_shape(shape: &Shape) -> Result<(), InvalidValue> {
    if matches!(shape, Shape::Text { .. }) && cfg!(not(feature = "text")) {
        // A saved scene holds the mesh too, and so needs no font.
        return Ok(());
    }
    match shape.tessellate(&Tessellation::default().with_max_triangles(0)) {
        Err(MeshError::Invalid(cause)) => Err(cause),
        _ => Ok(()),
    }
}

pub(crate) fn check_curve(curve: &Curve) -> Result<(), InvalidValue> {
    check_shape(&Shape::Curve(curve.clone()))
}

pub(crate) fn check_surface(surface: &Surface) -> Result<(), InvalidValue> {
    check_shape(&Shape::Surface(surface.clone()))
}
