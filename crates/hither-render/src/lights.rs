//! Gathering a scene's lights, and the default studio rig for a scene that has none.

use glam::{DMat3, DQuat, DVec3};
use hither_geom::{Sightlines, ViewVolume};
use hither_scene::{Color, Light, LightKind, Scene, SceneError};

use crate::Shot;

/// A light in eye space.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedLight {
    /// What it is.
    pub light: Light,
    /// Where a point or spot light stands.
    pub position: DVec3,
    /// A unit vector: the way that the light travels, or for a hemisphere the way to its sky.
    pub direction: DVec3,
    /// Extra squared roughness for its highlights, which mimics the size of a studio light. It is
    /// zero for a scene's own lights.
    #[doc(hidden)]
    pub spread: f32,
    /// How much brighter a hemisphere light is on metal than on a dielectric, which mimics the
    /// bright walls of a studio. It is one for a scene's own lights.
    #[doc(hidden)]
    pub reflection: f32,
    /// Whether it casts shadows when the scene has them on.
    pub casts_shadows: bool,
}

/// Replaces the contents of `lights` with those that shine on the scene.
pub(crate) fn gather(
    scene: &Scene,
    shot: &Shot,
    lights: &mut Vec<PlacedLight>,
) -> Result<(), SceneError> {
    let _span = tracing::debug_span!("lights").entered();
    lights.clear();
    let (projector, up) = (&shot.projector, scene.settings.up.vector());
    if scene.census(scene.root())?.lights == 0 {
        let turn = projector.volume().world_from_eye.matrix3.transpose();
        lights.extend(studio_rig(turn * up, slant(projector.volume())));
        return Ok(());
    }
    scene.walk_as(shot.observer(), (), |visit, ()| {
        if let Some(light) = visit.light().filter(|_| visit.shines()) {
            // A flattened node faces nowhere, but still stands somewhere.
            let placement = scene.placement(visit.occurrence()).ok().filter(|_| !visit.is_turned());
            let eye_from_light = projector.eye_from(&placement.unwrap_or(visit.world_transform()));
            let axis =
                if let LightKind::Hemisphere { .. } = light.kind { up } else { DVec3::NEG_Z };
            let direction = (eye_from_light.matrix3 * axis).normalize_or(DVec3::NEG_Z);
            let position = eye_from_light.translation;
            let placed = PlacedLight {
                light,
                position,
                direction,
                spread: 0.0,
                reflection: 1.0,
                casts_shadows: true,
            };
            lights.extend(position.is_finite().then_some(placed));
        }
        (visit.census().lights > 0).then_some(())
    })
}

/// The rotation from the view axis to the true direction of the viewer, in an oblique or off-axis
/// view.
fn slant(volume: &ViewVolume) -> DMat3 {
    /// The least slant that counts, as a tangent. A smaller one is a real lens's offset, or a
    /// stereo eye's, and reveals no further face.
    const LEAST: f64 = 0.1;
    let aside = match volume.sightlines {
        Sightlines::Converging => -volume.window.center(),
        Sightlines::Parallel { recession } => recession,
    };
    let viewer = aside.extend(1.0).try_normalize().filter(|_| aside.length() >= LEAST);
    viewer.map_or(DMat3::IDENTITY, |it| DMat3::from_quat(DQuat::from_rotation_arc(DVec3::Z, it)))
}

/// A key light over the viewer's left shoulder, a weak fill from the right, a rim from behind,
/// and a sky. The lamps move with the camera, so that every view is lit, and are placed so that
/// the three visible faces of a box differ in brightness. A white matt surface peaks at about 1.
fn studio_rig(up: DVec3, slant: DMat3) -> [PlacedLight; 4] {
    let placed = |light, direction: DVec3| PlacedLight {
        light,
        position: DVec3::ZERO,
        direction: direction.normalize(),
        spread: 0.12,
        reflection: 3.0,
        casts_shadows: false,
    };
    let lamp = |intensity, from: DVec3| {
        placed(Light::new(LightKind::Directional, intensity), slant * -from)
    };
    let sky = Light::new(LightKind::Hemisphere { ground: Color::linear(0.3, 0.29, 0.28) }, 0.25);
    [
        PlacedLight { casts_shadows: true, ..lamp(2.1, DVec3::new(-0.5, 0.55, 0.67)) },
        lamp(0.42, DVec3::new(0.55, -0.1, 0.83)),
        lamp(0.7, DVec3::new(0.55, 0.55, -0.63)),
        placed(sky, up + slant * DVec3::new(-0.45, 0.5, 0.1)),
    ]
}
