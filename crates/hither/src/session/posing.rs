//! From a request to what is played, and the joints that are held.

use hither_geom::InvalidValue;
use hither_render::{JointSetting, Playback, Turntable};
use hither_scene::{JointKind, Scene, SceneError};

use super::Extent;
use super::advice::{HeldJoint, Warnings};
use super::staging::Replaced;
use crate::{JointNumbers, NamedJoint, Request};

pub(super) fn playback(
    scene: &Scene,
    request: &Request,
    extent: Extent,
) -> Result<Playback, SceneError> {
    let mut playback = Playback::default().with_repeat(request.repeat.unwrap_or_default());
    playback.start = request.time.unwrap_or(0.0);
    playback.fps = request.fps.unwrap_or(playback.fps);
    // `frames` has no say in this, or the pieces of a turntable would differ from the whole.
    let plays = request.time.is_some() || (extent != Extent::Still && request.turntable.is_none());
    playback.animation = match &request.animation {
        Some(name) => Some(scene.find_animation(name)?),
        None => (plays && !scene.animations().is_empty()).then_some(0),
    };
    let of_movie = request.frames.as_ref().filter(|_| extent == Extent::Movie);
    let of_movie = of_movie.map(|frames| frames.len() as f64 / playback.fps);
    playback.turntable =
        request.turntable.map(|it| it.seconds.or(of_movie).map_or(it, Turntable::in_seconds));
    Ok(playback)
}

/// Why a time or frames were asked for in vain, if they were.
pub(super) fn stillness(
    playback: &Playback,
    request: &Request,
    extent: Extent,
) -> Option<&'static str> {
    match extent {
        _ if playback.animation.is_some() || playback.turntable.is_some() => None,
        Extent::Still => request.time.map(|_| "there is no animation, so --time changes nothing"),
        _ => Some("there is no animation, so nothing moves; --turntable moves the camera"),
    }
}

/// Sets each joint, and warns of those past a limit. Of two values for one joint, the later holds.
pub(super) fn hold(
    scene: &mut Scene,
    joints: &[NamedJoint],
    replaced: &mut Replaced,
    warnings: &mut Warnings,
) -> Result<Vec<HeldJoint>, SceneError> {
    let mut held = Vec::<HeldJoint>::new();
    for NamedJoint { name, value: numbers } in joints {
        let node = scene.unshare(scene.find_joint(name)?)?;
        let joint = scene.node(node)?.joint().copied().ok_or(SceneError::StaleNode)?;
        if joint.kind != JointKind::Ball && !matches!(numbers, JointNumbers::Amount(_)) {
            let problem = format_args!("takes one number for `{name}`, which is not a ball");
            return Err(InvalidValue::new("--joint", problem).into());
        }
        replaced.joints.push(scene.joint_state(node)?);
        let wanted = numbers.value(joint.kind);
        let value = scene.set_joint(node, wanted)?;
        if value != wanted && joint.follows.is_none() {
            let clamped = JointNumbers::of(joint.kind, value);
            warnings.of_scene(format_args!(
                "joint `{name}` cannot go to {numbers}: it is clamped to {clamped}"
            ));
        }
        held.retain(|earlier| earlier.setting.node != node);
        held.push(HeldJoint { name: name.clone(), setting: JointSetting::new(node, value) });
    }
    Ok(held)
}
