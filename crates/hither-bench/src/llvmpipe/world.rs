//! A scene flattened once into what an OpenGL program would keep: models, and groups of objects.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use hither::glam::{DAffine3, Vec3};
use hither::{Bounds, Color, Look, Mesh, NodeId, Texture};

use crate::workload::Workload;

/// Everything that is drawn. The peer never walks the graph while it is timed.
#[derive(Debug)]
pub(super) struct World<'a> {
    pub models: Vec<Model<'a>>,
    /// For each node that has any, the objects among its children.
    pub groups: Vec<Vec<Object>>,
    /// No workload has more than one, or any surface that goes without it.
    pub texture: Option<&'a Texture>,
    /// The most bones in a skin. Zero if the workload is still; otherwise every object has a skin.
    pub bones: usize,
}

/// Triangles to upload. A mesh that is also drawn mirrored makes two.
#[derive(Debug)]
pub(super) struct Model<'a> {
    pub mesh: &'a Mesh,
    pub winding: Winding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Winding {
    Kept,
    Mirrored,
}

/// One model in one place.
#[derive(Debug)]
pub(super) struct Object {
    /// An index into [`World::models`].
    pub model: usize,
    pub node: NodeId,
    pub world_from_local: DAffine3,
    pub color: Vec3,
    pub bounds: Bounds,
}

impl<'a> World<'a> {
    pub(super) fn new(Workload { scene, kind, .. }: &'a Workload) -> Result<Self> {
        let mut bones = 0;
        let (mut models, mut known, mut texture) = (Vec::new(), HashMap::new(), None);
        let mut groups = BTreeMap::<u64, Vec<Object>>::new();
        scene.walk(0, |visit, group| {
            let world_from_local = visit.world_transform();
            let is_mirrored = world_from_local.matrix3.determinant() < 0.0;
            let winding = if is_mirrored { Winding::Mirrored } else { Winding::Kept };
            for piece in visit
                .pieces()
                .map(hither::Piece::shaded)
                .filter(|piece| !piece.mesh.triangles().is_empty())
            {
                let mut mesh = piece.mesh;
                if let (false, Some(deformation), Ok(at_rest)) =
                    (kind.is_still(), visit.node().deformation(), scene.mesh(piece.mesh_id))
                {
                    (mesh, bones) = (at_rest.shaded(), deformation.skin.len().max(bones));
                }
                let model = *known.entry((piece.mesh_id, winding)).or_insert_with(|| {
                    models.push(Model { mesh, winding });
                    models.len() - 1
                });
                let map = piece.look.material().maps.base_color.as_ref();
                texture = texture.or(map.map(|map| &*map.texture));
                let unset = if map.is_some() { Color::WHITE } else { Look::DEFAULT_COLOR };
                let color = piece.look.color().unwrap_or(unset).rgb();
                let bounds = piece.mesh.bounds().transformed(&world_from_local);
                let object = Object { model, node: visit.id(), world_from_local, color, bounds };
                groups.entry(group).or_default().push(object);
            }
            // An instance stands for its definition, and is no group of its own.
            Some(if visit.node().definition().is_some() { group } else { visit.index() })
        })?;
        Ok(Self { models, groups: groups.into_values().collect(), texture, bones })
    }

    pub(super) fn is_skinned(&self) -> bool {
        self.bones > 0
    }

    /// Whether objects are so small that drawing one costs less than asking for it to be drawn.
    pub(super) fn is_worth_merging(&self) -> bool {
        const FEW_TRIANGLES: usize = 256;
        let objects = self.groups.iter().flatten();
        let triangles =
            objects.clone().map(|object| self.models[object.model].mesh.triangles().len());
        self.texture.is_none()
            && !self.is_skinned()
            && triangles.sum::<usize>() < FEW_TRIANGLES * objects.count()
    }
}
