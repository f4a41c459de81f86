//! Changing a mesh in place. A refused change leaves it as it was, and any other gives it a new
//! [identity](Mesh::identity).

use glam::{Vec2, Vec3, Vec4};

use crate::tables::Tables;
use crate::validate::{all_finite, per_vertex};
use crate::{Mesh, MeshError, UvSet};

impl Mesh {
    /// Moves each vertex to `moved(index, position)`, which must be finite. Normals stay as they
    /// are, until [`Mesh::set_normals`] or [`Mesh::renew_normals`].
    pub fn move_vertices(
        &mut self,
        mut moved: impl FnMut(usize, Vec3) -> Vec3,
    ) -> Result<(), MeshError> {
        let positions = self.positions().iter().enumerate();
        let positions: Vec<_> =
            positions.map(|(index, &position)| moved(index, position)).collect();
        all_finite("vertices", &positions, |position| position.is_finite())?;
        self.rewrite(|tables| tables.positions = positions);
        Ok(())
    }

    /// Gives each vertex a normal. Fails unless there is a finite one for each.
    pub fn set_normals(&mut self, normals: Vec<Vec3>) -> Result<(), MeshError> {
        per_vertex("normals", Some(&normals), self.positions().len(), |it| it.is_finite())?;
        self.rewrite(|tables| tables.normals = Some(normals));
        Ok(())
    }

    /// Drops the normals, and has them found from the faces by a
    /// [crease angle](Mesh::with_crease_angle), also after later moves. Vertices keep their
    /// numbers.
    pub fn renew_normals(&mut self, crease: f64) {
        self.rewrite(|tables| tables.normals = None);
        *self = std::mem::take(self).with_crease_angle(crease);
    }

    /// Gives each vertex a colour, or takes the colours away. Fails unless there is a finite one
    /// for each.
    pub fn set_colors(&mut self, colors: Option<Vec<Vec4>>) -> Result<(), MeshError> {
        per_vertex("colors", colors.as_deref(), self.positions().len(), |it| it.is_finite())?;
        self.rewrite(|tables| tables.colors = colors);
        Ok(())
    }

    /// Gives each vertex texture coordinates, or takes them away. Fails unless there is a finite
    /// pair for each.
    pub fn set_uvs(&mut self, set: UvSet, uvs: Option<Vec<Vec2>>) -> Result<(), MeshError> {
        per_vertex("uvs", uvs.as_deref(), self.positions().len(), |it| it.is_finite())?;
        self.rewrite(|tables| tables.uvs[set as usize] = uvs);
        Ok(())
    }

    fn rewrite(&mut self, change: impl FnOnce(&mut Tables)) {
        let mut tables = std::mem::take(self).into_tables();
        change(&mut tables);
        *self = Self::new(tables);
    }
}
