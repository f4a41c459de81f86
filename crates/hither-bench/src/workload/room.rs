//! `room` and `textured`: few triangles, and every pixel to shade.

use anyhow::Result;
use hither::glam::{DVec3, Vec2, Vec3};
use hither::{Color, Material, Mesh, MeshBuilder, Node, Scene, Size, Texture, TextureMap, UvSet};

use super::{Dice, Lens, Subject, Tour, Viewpoint};

/// In metres. Cut into square panels, its six sides make 800 triangles.
const ROOM: Vec3 = Vec3::new(40.0, 20.0, 40.0);
const PANEL: f32 = 4.0;

/// In texels. Laid once on each panel, it is magnified underfoot and minified everywhere else.
const TEXTURE_SIDE: u32 = 1024;

pub(super) fn plain() -> Result<Subject> {
    room(Material::DEFAULT)
}

pub(super) fn textured() -> Result<Subject> {
    room(Material::DEFAULT.textured(TextureMap::new(bricks()?)))
}

fn room(material: Material) -> Result<Subject> {
    let mut scene = Scene::new();
    let shell = scene.add_mesh(shell()?)?;
    scene
        .insert(scene.root(), Node::mesh(shell).colored(Color::hex(0xe0d8c8)).made_of(material))?;

    // The eye is low, so that the panels under it reach from behind the near plane into view. It
    // faces the walls that the sun lights, where no renderer can skip the highlight.
    let lens = Lens { fov: 70_f64.to_radians(), near: 0.25, far: 80.0 };
    let tour = Tour::new(lens, |bearing| Viewpoint {
        eye: bearing * 10.0 + DVec3::new(-6.0, -9.0, -6.0),
        target: DVec3::new(-20.0, -8.0, -20.0),
    });
    Ok(Subject::still(scene, tour))
}

/// The walls, floor and ceiling, facing inwards.
fn shell() -> Result<Mesh> {
    let (mut positions, mut normals, mut uvs) = (Vec::new(), Vec::new(), Vec::new());
    let mut triangles = Vec::new();
    for normal in Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        let up = if normal.y == 0.0 { Vec3::Y } else { Vec3::Z };
        let right = up.cross(normal);
        let origin = -(normal + right + up) * ROOM / 2.0;
        let [columns, rows] = [right, up].map(|axis| (axis.abs().dot(ROOM) / PANEL) as u32);

        let first = positions.len() as u32;
        let at = |column: u32, row: u32| first + row * (columns + 1) + column;
        for row in 0..=rows {
            for column in 0..=columns {
                positions.push(origin + (right * column as f32 + up * row as f32) * PANEL);
                normals.push(normal);
                uvs.push(Vec2::new(column as f32, (rows - row) as f32));
                if column > 0 && row > 0 {
                    let [a, c] = [at(column - 1, row - 1), at(column, row)];
                    triangles.extend([[a, a + 1, c], [a, c, c - 1]]);
                }
            }
        }
    }
    let mut shell = MeshBuilder::new(positions);
    Ok(shell.normals(normals).uvs(UvSet::First, uvs).triangles(triangles).build()?)
}

/// Courses of brick, with a grain so that no two neighbouring texels are alike.
fn bricks() -> Result<Texture> {
    // In texels.
    const LENGTH: u32 = 128;
    const COURSE: u32 = 64;
    const MORTAR: u32 = 6;
    let mut dice = Dice::new();
    let texels = (0..TEXTURE_SIDE * TEXTURE_SIDE).flat_map(|index| {
        let (x, y) = (index % TEXTURE_SIDE, index / TEXTURE_SIDE);
        let along = x + y / COURSE * LENGTH / 2;
        let is_mortar = y % COURSE < MORTAR || along % LENGTH < MORTAR;
        let color = if is_mortar { DVec3::splat(225.0) } else { DVec3::new(205.0, 110.0, 80.0) };
        (color * dice.between(0.8, 1.0)).extend(255.0).to_array().map(|channel| channel as u8)
    });
    Ok(Texture::new(Size::new(TEXTURE_SIDE, TEXTURE_SIDE), texels.collect())?)
}
