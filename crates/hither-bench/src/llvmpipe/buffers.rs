//! Vertices, indices and instances, laid out as the shaders read them.

use anyhow::Result;
use hither::glam::{DAffine3, Vec3, Vec4};
use hither::{Bone, Influences, Mesh, NodeId, Scene, UvSet};
use meshoptimizer_rs::{Workspace, optimize_vertex_cache};

use super::world::{Model, Object, Winding};

/// The three rows of an object's transform, then the three columns of the one for its normals,
/// each with a channel of its colour.
pub(super) type Instance = [[f32; 4]; 6];

pub(super) fn instance(world_from_local: &DAffine3, color: Vec3) -> Instance {
    let for_normals = world_from_local.matrix3.inverse().transpose().as_mat3();
    std::array::from_fn(|index| match index {
        0..3 => row(world_from_local, index),
        _ => for_normals.col(index - 3).extend(color[index - 3]).into(),
    })
}

/// For each bone of a skin, the three rows of the transform from the mesh at rest to the world.
pub(super) type Palette = Vec<[f32; 4]>;

/// That of `node` in the present pose, padded to `bones` bones.
pub(super) fn palette(scene: &Scene, node: NodeId, bones: usize) -> Result<Palette> {
    let mut palette = Palette::new();
    let skin =
        scene.node(node)?.deformation().into_iter().flat_map(|deformation| &deformation.skin);
    for &Bone { node, bone_from_mesh, .. } in skin {
        let world_from_mesh = scene.world_transform(node)? * bone_from_mesh;
        palette.extend([0, 1, 2].map(|index| row(&world_from_mesh, index)));
    }
    palette.resize(3 * bones, [0.0; 4]);
    Ok(palette)
}

fn row(DAffine3 { matrix3, translation }: &DAffine3, index: usize) -> [f32; 4] {
    matrix3.row(index).extend(translation[index]).as_vec4().into()
}

/// What a vertex has after its position and normal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    Bare,
    Textured,
    Colored,
    /// Texture coordinates, then where four bones start in a palette, and their weights.
    Skinned,
}

impl Layout {
    /// The number of floats in each attribute.
    pub(super) fn widths(self) -> &'static [i32] {
        match self {
            Self::Bare => &[3, 3],
            Self::Textured => &[3, 3, 2],
            Self::Colored => &[3, 3, 3],
            Self::Skinned => &[3, 3, 2, 4, 4],
        }
    }
}

/// Interleaved vertices, and triangles whose indices are all in range.
#[derive(Debug)]
pub(super) struct Buffers {
    layout: Layout,
    vertices: Vec<f32>,
    indices: Vec<u32>,
    vertex_count: u32,
}

impl Buffers {
    /// One model, in its own frame. Its triangles are put in the order that shades each vertex the
    /// fewest times.
    pub(super) fn of(model: &Model, layout: Layout) -> Result<Self> {
        let Model { mesh, .. } = model;
        let (corners, count) = (model.corners(), mesh.positions().len());
        let corners = optimize_vertex_cache(&corners, count, &mut Workspace::default())?;
        let mut buffers = Self::new(layout);
        buffers.append(mesh, &corners, |vertex, floats| {
            floats.extend(mesh.positions()[vertex].to_array());
            floats.extend(normal(mesh, vertex).to_array());
            if matches!(layout, Layout::Textured | Layout::Skinned) {
                floats.extend(mesh.uvs(UvSet::First).map_or([0.0; 2], |uvs| uvs[vertex].into()));
            }
            if layout == Layout::Skinned {
                let Influences { bones, weights } =
                    mesh.influences().first().map_or_else(Influences::default, |set| set[vertex]);
                floats.extend(bones.map(|bone| 3.0 * f32::from(bone)));
                floats.extend((Vec4::from(weights) / weights.iter().sum::<f32>()).to_array());
            }
        });
        Ok(buffers)
    }

    /// Many objects as one, in the world's frame.
    pub(super) fn merging(objects: &[Object], models: &[Model]) -> Self {
        let mut buffers = Self::new(Layout::Colored);
        for Object { model, world_from_local, color, .. } in objects {
            let Model { mesh, .. } = models[*model];
            let for_normals = world_from_local.matrix3.inverse().transpose().as_mat3();
            buffers.append(mesh, &models[*model].corners(), |vertex, floats| {
                let position = world_from_local.transform_point3(mesh.positions()[vertex].into());
                let normal = (for_normals * normal(mesh, vertex)).normalize_or_zero();
                floats.extend([position.as_vec3(), normal, *color].iter().flat_map(Vec3::to_array));
            });
        }
        buffers
    }

    pub(super) fn layout(&self) -> Layout {
        self.layout
    }

    pub(super) fn vertices(&self) -> &[f32] {
        &self.vertices
    }

    pub(super) fn indices(&self) -> &[u32] {
        &self.indices
    }

    fn new(layout: Layout) -> Self {
        Self { layout, vertices: Vec::new(), indices: Vec::new(), vertex_count: 0 }
    }

    /// Stores vertices in the order of their first use, so that they are fetched as a stream.
    fn append(&mut self, mesh: &Mesh, corners: &[u32], write: impl Fn(usize, &mut Vec<f32>)) {
        let mut stored = vec![None; mesh.positions().len()];
        for &corner in corners {
            self.indices.push(*stored[corner as usize].get_or_insert_with(|| {
                write(corner as usize, &mut self.vertices);
                self.vertex_count += 1;
                self.vertex_count - 1
            }));
        }
    }
}

impl Model<'_> {
    /// The corners of its triangles, counter-clockwise from the front once it is placed.
    fn corners(&self) -> Vec<u32> {
        let wound = |&[a, b, c]: &[u32; 3]| match self.winding {
            Winding::Kept => [a, b, c],
            Winding::Mirrored => [a, c, b],
        };
        self.mesh.triangles().iter().flat_map(wound).collect()
    }
}

/// Zero if the mesh has none, which tells the shader to use the triangle's own.
fn normal(mesh: &Mesh, vertex: usize) -> Vec3 {
    mesh.normals().map_or(Vec3::ZERO, |normals| normals[vertex])
}
