//! What a file's elements add up to, and the mesh that it makes.

use foldhash::HashMap;
use glam::{DVec3, Vec2, Vec3, Vec4};
use hither_mesh::{Mesh, MeshBuilder, UvSet};

use crate::fault::Fault;
use crate::import::CREASE;
use crate::polygons::Polygons;
use crate::vertex_colors;

/// A table that the file lacks is empty.
#[derive(Default)]
pub(super) struct PlyModel {
    /// Where the frame of the positions is in the file's.
    pub origin: DVec3,
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    /// In sRGB.
    pub colors: Vec<Vec4>,
    pub faces: Polygons,
    /// For each corner of each face; they win over those of the vertices.
    pub corner_uvs: Vec<Option<Vec2>>,
    pub corner_colors: Vec<Option<Vec4>>,
    pub segments: Vec<[u32; 2]>,
    pub points: Vec<u32>,
    /// Whether nothing refers to the vertices by number.
    pub is_cloud: bool,
    pub warnings: Vec<Fault>,
}

impl PlyModel {
    pub(super) fn build(mut self) -> Result<Mesh, Fault> {
        if self.faces.len() == 0 && self.segments.is_empty() && self.points.is_empty() {
            self.points.extend(0..self.positions.len() as u32);
        }
        if !self.corner_uvs.is_empty() || !self.corner_colors.is_empty() {
            self.split_corners();
        }
        let mut builder = MeshBuilder::new(self.positions);
        if !self.normals.is_empty() {
            builder.normals(self.normals);
        }
        if !self.uvs.is_empty() {
            builder.uvs(UvSet::First, self.uvs);
        }
        if !self.colors.is_empty() {
            builder.colors(settle(self.colors));
        }
        self.faces.add_to(&mut builder);
        Ok(builder.segments(self.segments).points(self.points).build()?.with_crease_angle(CREASE))
    }

    /// Gives each corner a vertex that has its colour and texture coordinates. The first to ask
    /// takes the vertex itself; the others get copies.
    fn split_corners(&mut self) {
        let count = self.positions.len();
        if !self.corner_uvs.is_empty() {
            self.uvs.resize(count, Vec2::ZERO);
        }
        if !self.corner_colors.is_empty() {
            // What is not painted is white, and as opaque as anything that is.
            let alpha = self.corner_colors.iter().flatten().fold(0.0, |most, it| it.w.max(most));
            self.colors.resize(count, Vec4::ONE.with_w(alpha));
        }
        let (mut taken, mut copies) = (vec![false; count], HashMap::default());
        for (corner, vertex) in self.faces.corners_mut().enumerate() {
            let old = *vertex as usize;
            let (old_uv, old_color) = (self.uvs.get(old).copied(), self.colors.get(old).copied());
            let uv = self.corner_uvs.get(corner).copied().flatten().or(old_uv);
            let color = self.corner_colors.get(corner).copied().flatten().or(old_color);
            if !std::mem::replace(&mut taken[old], true) {
                uv.into_iter().for_each(|uv| self.uvs[old] = uv);
                color.into_iter().for_each(|color| self.colors[old] = color);
            } else if (uv, color) != (old_uv, old_color) {
                let uv_bits = uv.map(|uv| uv.to_array().map(f32::to_bits));
                let color_bits = color.map(|color| color.to_array().map(f32::to_bits));
                *vertex = *copies.entry((old, uv_bits, color_bits)).or_insert_with(|| {
                    self.positions.push(self.positions[old]);
                    self.normals.extend(self.normals.get(old).copied());
                    self.uvs.extend(uv);
                    self.colors.extend(color);
                    (self.positions.len() - 1) as u32
                });
            }
        }
    }
}

/// Colours in linear light. Scanners that know no alpha leave it at zero throughout.
fn settle(mut colors: Vec<Vec4>) -> Vec<Vec4> {
    let rgb = vertex_colors::full_scale(colors.iter().map(|color| color.truncate().max_element()));
    let alpha = vertex_colors::full_scale(colors.iter().map(|color| color.w));
    let has_alpha = colors.iter().any(|color| color.w > 0.0);
    for color in &mut colors {
        *color = (color.truncate() / rgb).extend(if has_alpha { color.w / alpha } else { 1.0 });
    }
    vertex_colors::linearize(&mut colors);
    colors
}
