//! The scenes that are timed, built through the public API as any user's would be.

mod balls;
mod city;
mod model;
mod room;
mod skinned;
mod tour;
mod unseen;

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueEnum;
use hither::glam::{DAffine3, DVec3};
use hither::{Clip, Color, Faces, Light, LightKind, Node, NodeId, Scene, Size};

pub(crate) use model::{BUNNY, ENGINE};
pub(crate) use tour::{Lens, Progress};
use tour::{Tour, Viewpoint};
pub(crate) use unseen::Hiding;

/// The picture that every workload is framed for.
pub(crate) const SIZE: Size = Size::new(1920, 1080);
/// The intensity of the one directional light.
pub(crate) const SUN: f32 = 2.6;
/// The intensity of the ambient light.
pub(crate) const AMBIENT: f32 = 0.15;

/// Which workload.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Kind {
    /// One closed mesh of 2M triangles
    Dense,
    /// 1,024 instances of a mesh of 5,000 triangles
    Crowd,
    /// 102,400 boxes in 1,024 groups, seen from roof height
    City,
    /// Inside 800 large triangles that cross the near and side planes
    Room,
    /// The room with a 1,024-pixel trilinear sRGB texture
    Textured,
    /// The glTF sample 2CylinderEngine, or the model given
    Engine,
    /// 100 copies of the glTF sample CesiumMan, each in a pose of its own
    Skinned,
}

impl Kind {
    /// Whether it is one of the six in which only the camera moves, and of which a mean is taken.
    pub(crate) fn is_still(self) -> bool {
        self != Self::Skinned
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

/// How much geometry a workload has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    /// As much as its description says.
    Full,
    /// So many times that.
    Times(u32),
    /// Little enough for a test.
    #[cfg(test)]
    Small,
}

impl Scale {
    /// Scales a count along one side of a square.
    fn side(self, full: u32) -> u32 {
        match self {
            Self::Full => full,
            Self::Times(times) => (full * full * times).isqrt(),
            #[cfg(test)]
            Self::Small => full / 4,
        }
    }
}

/// What is particular to a workload: its geometry, and how to look at it.
#[derive(Debug)]
struct Subject {
    scene: Scene,
    tour: Tour,
    /// What plays during the tour, as it stands at the start.
    clips: Vec<Clip>,
}

impl Subject {
    fn still(scene: Scene, tour: Tour) -> Self {
        Self { scene, tour, clips: Vec::new() }
    }
}

/// A lit scene, with a camera that an animation carries round it.
#[derive(Debug)]
pub(crate) struct Workload {
    pub kind: Kind,
    pub name: String,
    pub scene: Scene,
    pub lens: Lens,
    /// A unit vector in the world.
    pub towards_sun: DVec3,
    camera: NodeId,
    /// The subject's and the tour, as they stand at the start.
    clips: Vec<Clip>,
}

impl Workload {
    /// Builds a workload. `model` takes the place of the engine, and means nothing to the others.
    pub(crate) fn new(kind: Kind, scale: Scale, model: Option<&Path>) -> Result<Self> {
        let model = model.filter(|_| kind == Kind::Engine);
        let subject = match kind {
            Kind::Dense => balls::dense(scale)?,
            Kind::Crowd => balls::crowd(scale)?,
            Kind::City => city::city(scale)?,
            Kind::Room => room::plain()?,
            Kind::Textured => room::textured()?,
            Kind::Engine => model::model(model.unwrap_or(&sample(ENGINE)))?,
            Kind::Skinned => skinned::walkers(scale)?,
        };
        let file = model.and_then(Path::file_stem);
        let name = file.map_or(kind.to_string(), |stem| stem.display().to_string());
        Self::stage(kind, name, subject)
    }

    /// Gives every subject the same light and culling, and its camera.
    fn stage(kind: Kind, name: String, subject: Subject) -> Result<Self> {
        let Subject { mut scene, tour, mut clips } = subject;
        let root = scene.root();
        scene
            .edit(root, |root| root.overrides.get_or_insert_default().faces = Some(Faces::Front))?;
        let towards_sun = scene.settings.up.front_view() * DVec3::new(0.4, 0.75, 0.55).normalize();
        let sun = scene.insert(root, Node::light(Light::new(LightKind::Directional, SUN)))?;
        scene.look_at(sun, -towards_sun)?;
        scene.insert(root, Node::light(Light::new(LightKind::Ambient, AMBIENT)))?;

        let camera = scene.insert(root, Node::camera(tour.lens))?;
        scene.settings.camera = camera.into();
        clips.push(Clip::new(scene.add_animation(tour.animation(camera, scene.settings.up)?)?));
        Ok(Self { kind, name, scene, lens: tour.lens, towards_sun, camera, clips })
    }

    /// Poses the scene for a point of the tour, and returns where the camera then stands.
    pub(crate) fn pose(&mut self, progress: Progress) -> Result<DAffine3> {
        let mut clips = self.clips.clone();
        clips.iter_mut().for_each(|clip| clip.time += clip.speed * progress.seconds());
        self.scene.blend(&clips)?;
        Ok(self.scene.world_transform(self.camera)?)
    }
}

/// A file in the folder of models that is kept beside the workspace.
pub(crate) fn sample(file: &str) -> PathBuf {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    workspace.join("../shared/models").join(file)
}

/// Seeded randomness, so that every run draws the same scene.
#[derive(Debug)]
struct Dice(fastrand::Rng);

impl Dice {
    fn new() -> Self {
        Self(fastrand::Rng::with_seed(1))
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    fn color(&mut self) -> Color {
        let [r, g, b] = [(); 3].map(|()| self.between(0.4, 0.9) as f32);
        Color::srgb(r, g, b)
    }
}

/// The centres of `side` by `side` cells on the ground, about the origin.
fn grid(side: u32, pitch: f64) -> impl Iterator<Item = DVec3> {
    let offset = move |index: u32| (f64::from(index) - f64::from(side - 1) / 2.0) * pitch;
    (0..side * side).map(move |cell| DVec3::new(offset(cell % side), 0.0, offset(cell / side)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_is_as_large_as_it_says() {
        let triangles = |kind| {
            Workload::new(kind, Scale::Full, None).unwrap().scene.measure().unwrap().triangles
        };
        assert_eq!(triangles(Kind::Dense), 2_000_000);
        assert_eq!(triangles(Kind::Crowd), 1024 * 5000);
        assert_eq!(triangles(Kind::City), 102_400 * 12);
        assert_eq!(triangles(Kind::Room), 800);
        assert_eq!(triangles(Kind::Textured), 800);
    }
}
