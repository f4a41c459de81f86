//! From flags to what is played, and the joints that are held.

use std::path::Path;

use hither::{InvalidValue, JointKind, JointSetting, Playback, Scene, SceneError, Turntable};

use crate::args::{Job, NamedJoint, Pose};
use crate::failure::Failure;
use crate::joints::JointNumbers;
use crate::outputs::Extent;
use crate::report;

/// A joint that `--joint` sets, by the name that it was given.
pub(crate) struct HeldJoint {
    pub name: String,
    /// Within its limits.
    pub setting: JointSetting,
}

/// What the flags ask of a scene. Making one prints its warnings, which name the scene's `file`.
pub(crate) struct Posing {
    pub playback: Playback,
    pub held: Vec<HeldJoint>,
}

impl Posing {
    /// For one pose, which is frame 0.
    pub(crate) fn of_pose(scene: &mut Scene, pose: &Pose, file: &Path) -> Result<Self, Failure> {
        let posing = Self::resolve(scene, pose, file).map_err(Failure::in_scene(file))?;
        if pose.time.is_some() && posing.playback.animation.is_none() {
            report::warning(file, "there is no animation, so --time changes nothing");
        }
        Ok(posing)
    }

    pub(crate) fn of_job(scene: &mut Scene, job: &Job, extent: Extent) -> Result<Self, Failure> {
        let (file, frames) = (&job.input.scene, &job.frames);
        if extent == Extent::Still && frames.turntable.is_none() {
            return Self::of_pose(scene, &job.pose, file);
        }
        let mut posing = Self::resolve(scene, &job.pose, file).map_err(Failure::in_scene(file))?;
        let playback = &mut posing.playback;
        playback.fps = frames.fps;
        // `--frames` has no say in this, or the pieces of a turntable would differ from the whole.
        if frames.turntable.is_none() {
            playback.animation = playback.animation.or(first_animation(scene));
        }
        let of_movie = frames.range.as_ref().filter(|_| matches!(extent, Extent::Movie(_)));
        let of_movie = of_movie.map(|range| range.len() as f64 / frames.fps);
        playback.turntable = frames.turntable.map(|seconds| {
            seconds.or(of_movie).map_or_else(Turntable::default, Turntable::in_seconds)
        });
        if playback.animation.is_none() && playback.turntable.is_none() {
            let problem = "there is no animation, so nothing moves; --turntable moves the camera";
            report::warning(file, problem);
        }
        Ok(posing)
    }

    fn resolve(scene: &mut Scene, pose: &Pose, file: &Path) -> Result<Self, SceneError> {
        let mut playback = Playback::default().with_repeat(pose.repeat.into());
        playback.start = pose.time.unwrap_or(0.0);
        playback.animation = match &pose.animation {
            Some(name) => Some(scene.find_animation(name)?),
            None => pose.time.and(first_animation(scene)),
        };
        let mut held = Vec::<HeldJoint>::new();
        for joint in &pose.joint {
            let setting = hold(scene, joint, file)?;
            held.retain(|earlier| earlier.setting.node != setting.node);
            held.push(HeldJoint { name: joint.name.clone(), setting });
        }
        playback.joints = held.iter().map(|joint| joint.setting).collect();
        Ok(Self { playback, held })
    }
}

fn first_animation(scene: &Scene) -> Option<usize> {
    (!scene.animations().is_empty()).then_some(0)
}

/// Sets a joint, and warns if it is past a limit.
fn hold(scene: &mut Scene, joint: &NamedJoint, file: &Path) -> Result<JointSetting, SceneError> {
    let NamedJoint { name, numbers } = joint;
    let node = scene.unshare(scene.find_joint(name)?)?;
    let joint = scene.node(node)?.joint().copied().ok_or(SceneError::StaleNode)?;
    if joint.kind != JointKind::Ball && !matches!(numbers, JointNumbers::Amount(_)) {
        let problem = format_args!("takes one number for `{name}`, which is not a ball");
        return Err(InvalidValue::new("--joint", problem).into());
    }
    let wanted = numbers.value(joint.kind);
    let value = scene.set_joint(node, wanted)?;
    if value != wanted && joint.follows.is_none() {
        let value = JointNumbers::of(joint.kind, value);
        let problem =
            format_args!("joint `{name}` cannot go to {numbers}: it is clamped to {value}");
        report::warning(file, problem);
    }
    Ok(JointSetting::new(node, value))
}
