//! The meshes that a scene stores, and any number of its nodes may draw.

use std::collections::BTreeSet;
use std::sync::Arc;

use hither_geom::InvalidValue;
use hither_mesh::{Mesh, MeshError, Shape, Tessellation};

use crate::graph::StoredMesh;
use crate::{Limit, LimitExceeded, MeshId, MeshSource, Scene, SceneError};

impl Scene {
    /// Stores a mesh, unless it would pass the [limit](crate::Limits::triangles). Draw it with
    /// [`Node::mesh`](crate::Node::mesh).
    pub fn add_mesh(&mut self, mesh: impl Into<Arc<Mesh>>) -> Result<MeshId, SceneError> {
        let mesh = mesh.into();
        let total = self.stored_primitives + mesh.primitive_count();
        self.settings.limits.check(Limit::Triangles, total)?;
        self.stored_primitives = total;
        let id =
            self.graph.meshes.insert(StoredMesh { mesh, source: None, users: BTreeSet::new() });
        self.subscribers.notify(|changes| changes.meshes.add(id));
        Ok(id)
    }

    /// Stores a shape as a mesh, at the default tolerance.
    pub fn add_shape(&mut self, shape: Shape) -> Result<MeshId, SceneError> {
        self.tessellate(MeshSource { shape, tolerance: None })
    }

    /// Stores a shape as a mesh that strays from it by at most `tolerance`.
    pub fn add_shape_within(&mut self, shape: Shape, tolerance: f64) -> Result<MeshId, SceneError> {
        self.tessellate(MeshSource { shape, tolerance: Some(tolerance) })
    }

    fn tessellate(&mut self, source: MeshSource) -> Result<MeshId, SceneError> {
        let allowed = self.settings.limits.triangles;
        let mut tessellation = Tessellation::default();
        tessellation.tolerance = source.tolerance;
        tessellation.max_triangles = allowed.saturating_sub(self.stored_primitives);
        let mesh = source.shape.tessellate(&tessellation).map_err(|error| match error {
            MeshError::TooManyTriangles { needed, .. } => {
                let needed = needed.saturating_add(self.stored_primitives);
                LimitExceeded { limit: Limit::Triangles, needed, allowed }.into()
            }
            MeshError::Invalid(invalid) => SceneError::from(invalid),
            other => InvalidValue::new("shape", other).into(),
        })?;
        let id = self.add_mesh(mesh)?;
        self.graph.meshes[id].source = Some(Box::new(source));
        Ok(id)
    }

    /// A stored mesh.
    pub fn mesh(&self, id: MeshId) -> Result<&Arc<Mesh>, SceneError> {
        Ok(&self.stored(id)?.mesh)
    }

    /// The shape that a stored mesh was made from, unless it has been edited since.
    pub fn mesh_source(&self, id: MeshId) -> Result<Option<&MeshSource>, SceneError> {
        Ok(self.stored(id)?.source.as_deref())
    }

    /// Triangles, segments and points, over all stored meshes: what [`Limit::Triangles`] counts.
    pub fn stored_primitives(&self) -> u64 {
        self.stored_primitives
    }

    /// Changes a stored mesh in place, for every node that draws it. If the result would pass the
    /// limit on triangles, the mesh stays as it was.
    pub fn edit_mesh<R>(
        &mut self,
        id: MeshId,
        change: impl FnOnce(&mut Mesh) -> R,
    ) -> Result<R, SceneError> {
        let old = &self.stored(id)?.mesh;
        let mut mesh = Mesh::clone(old);
        let result = change(&mut mesh);
        if mesh.identity() == old.identity() {
            return Ok(result);
        }
        let total = self.stored_primitives - old.primitive_count() + mesh.primitive_count();
        self.settings.limits.check(Limit::Triangles, total)?;
        self.stored_primitives = total;

        let stored = &mut self.graph.meshes[id];
        (stored.mesh, stored.source) = (Arc::new(mesh), None);
        stored.users.iter().for_each(|&user| self.caches.altered(user));
        self.subscribers.notify(|changes| changes.meshes.edit(id));
        if !stored.mesh.morphs().is_empty() {
            self.graph.deformed.extend(&stored.users);
        }
        Ok(result)
    }

    /// Removes a mesh that no node draws.
    pub fn remove_mesh(&mut self, id: MeshId) -> Result<(), SceneError> {
        let stored = self.stored(id)?;
        if !stored.users.is_empty() {
            return Err(SceneError::InUse(stored.users.len()));
        }
        self.stored_primitives -= stored.mesh.primitive_count();
        self.graph.meshes.remove(id);
        self.subscribers.notify(|changes| changes.meshes.remove(id));
        Ok(())
    }

    fn stored(&self, id: MeshId) -> Result<&StoredMesh, SceneError> {
        self.graph.meshes.get(id).ok_or(SceneError::StaleMesh)
    }
}
