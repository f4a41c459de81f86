//! `skinned`: figures that walk on the spot, no two in step.

use std::f64::consts::TAU;

use anyhow::{Context, Result};
use hither::glam::{DQuat, DVec3};
use hither::{Clip, Material, Node, Scene, TextureMap};

use super::{Dice, Lens, Scale, Subject, Tour, Viewpoint, grid, model, sample};

const FIGURE: &str = "gltf/CesiumMan/CesiumMan.glb";
/// The index of its one animation.
const WALK: usize = 0;
/// From one figure to the next, in metres. They are 1.5 m tall.
const PITCH: f64 = 0.9;

/// A square of figures, each with a skeleton of its own, seen from close enough to fill the view.
pub(super) fn walkers(scale: Scale) -> Result<Subject> {
    let mut scene = hither::load(sample(FIGURE))?.scene;
    let material = Material::DEFAULT.textured(trilinear_map(&scene)?);
    model::dress(&mut scene, material)?;
    let duration = scene.animations().get(WALK).context("the figure has no walk")?.duration();

    let (root, side) = (scene.root(), scale.side(10));
    let original: Vec<_> = scene.children(root)?.collect();
    let (mut clips, mut dice) = (Vec::new(), Dice::new());
    for place in grid(side, PITCH) {
        let turn = DQuat::from_rotation_y(dice.between(0.0, TAU));
        let figure = scene.insert(root, Node::group().translated(place).rotated(turn))?;
        original.iter().try_for_each(|&top| scene.copy(top, figure).map(drop))?;
        // A tour lasts a second, in which each goes through the whole walk.
        let mut clip = Clip::new(WALK).within(figure);
        (clip.time, clip.speed) = (dice.between(0.0, duration), duration);
        clips.push(clip);
    }
    original.into_iter().try_for_each(|top| scene.remove(top))?;

    let (width, chest) = (f64::from(side) * PITCH, DVec3::Y);
    let lens = Lens { fov: 40_f64.to_radians(), near: 0.1 * width, far: 3.0 * width };
    let tour = Tour::new(lens, |bearing| Viewpoint {
        eye: chest + (bearing * 0.9 + DVec3::Y * 0.5) * width,
        target: chest * 0.6 + bearing * 0.14 * width,
    });
    Ok(Subject { scene, tour, clips })
}

/// The figure's colour texture, read as the peer reads every texture and not as the file asks.
fn trilinear_map(scene: &Scene) -> Result<TextureMap> {
    let mut texture = None;
    scene.walk((), |visit, ()| {
        let maps = visit.pieces().filter_map(|it| it.look.material().maps.base_color.as_ref());
        texture = maps.last().map(|map| map.texture.clone()).or(texture.take());
        Some(())
    })?;
    Ok(TextureMap::new(texture.context("the figure has no texture")?))
}

#[cfg(test)]
mod tests {
    use crate::workload::{Kind, Progress, Scale, Workload};

    #[test]
    #[ignore = "needs ../shared/models"]
    fn no_two_figures_or_frames_share_a_pose() {
        let mut workload = Workload::new(Kind::Skinned, Scale::Small, None).unwrap();
        let mut poses = Vec::new();
        for progress in Progress::steps(2) {
            workload.pose(progress).unwrap();
            let walk = workload.scene.walk((), |visit, ()| {
                poses.extend(visit.pieces().map(|piece| piece.mesh.bounds().size()));
                Some(())
            });
            walk.unwrap();
        }
        assert_eq!(poses.len(), 2 * 4);
        for (index, pose) in poses.iter().enumerate() {
            assert!(poses[..index].iter().all(|other| other.distance(*pose) > 1e-3), "{poses:?}");
        }
    }
}
