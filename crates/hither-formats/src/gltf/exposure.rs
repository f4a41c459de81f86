//! Lights in physical units. glTF gives candelas and lux but no exposure, so the thousands that
//! Blender writes for one ordinary lamp would leave nothing but white.

use std::f64::consts::PI;

use glam::DVec3;
use hither_geom::Bounds;
use hither_scene::{Color, Light, LightKind, NodeId, Scene, SceneError};

use crate::fault::Fault;

/// An illuminance that overexposes: ten times that under which a matt surface shows its own colour.
const GLARE: f64 = 10.0 * PI;

/// In candelas. If a weaker lamp overexposes a mesh, it is close to that mesh on purpose.
const STRONG_LAMP: f64 = 200.0;

/// A lamp counts as no nearer to a mesh than this share of the mesh's diagonal.
const LEAST_DISTANCE: f64 = 0.125;

/// Stands for the sky, which lit the model where it was made and which glTF cannot hold.
const SKY: f32 = 0.25;

/// The factor by which a model's lights have been scaled.
#[derive(Clone, Copy)]
pub(super) struct Gain(pub f64);

struct Lamp {
    id: NodeId,
    /// `None` for a directional light.
    position: Option<DVec3>,
    strength: f64,
}

impl Gain {
    /// If the lights under `top` overexpose, scales them all so that the median mesh is well lit.
    pub(super) fn apply(scene: &mut Scene, top: NodeId) -> Result<Self, SceneError> {
        let (mut lamps, mut boxes) = (Vec::new(), Vec::new());
        if scene.census(top)?.lights > 0 {
            scene.walk_under(top, (), |visit, ()| {
                let world = visit.world_transform();
                lamps.extend(visit.light().map(|it| Lamp::new(visit.id(), it, world.translation)));
                let shown = visit.pieces().map(|piece| piece.mesh.bounds().transformed(&world));
                boxes.extend(shown.filter(|bounds| !bounds.is_empty()));
                Some(())
            })?;
        }
        let is_physical = lamps.iter().any(Lamp::is_strong);
        let level = is_physical.then(|| median_light(&lamps, &boxes)).flatten();
        let Some(level) = level.filter(|&level| level > GLARE) else { return Ok(Self(1.0)) };
        let gain = PI / level;
        for Lamp { id, .. } in lamps {
            scene.edit(id, |node| {
                node.light.iter_mut().for_each(|it| it.intensity *= gain as f32)
            })?;
        }
        let sky = Light::new(LightKind::Hemisphere { ground: Color::linear(0.3, 0.3, 0.3) }, SKY);
        scene.edit(top, |node| node.light = Some(sky)).map(|()| Self(gain))
    }

    pub(super) fn warning(self) -> Option<Fault> {
        (self.0 < 1.0).then(|| {
            Fault::new(format_args!(
                "its lights are in physical units and would show only white, so they are divided \
                 by {:.0} and a dim sky is added; --no-model-lights leaves them out",
                self.0.recip()
            ))
        })
    }
}

impl Lamp {
    fn new(id: NodeId, light: Light, position: DVec3) -> Self {
        let strength = f64::from(light.intensity) * f64::from(light.color.rgb().max_element());
        Self { id, position: (light.kind != LightKind::Directional).then_some(position), strength }
    }

    fn is_strong(&self) -> bool {
        self.strength > if self.position.is_some() { STRONG_LAMP } else { GLARE }
    }

    /// The illuminance at the centre of `bounds`, on a surface that faces the light.
    fn light_on(&self, bounds: &Bounds) -> f64 {
        let least = bounds.size().length() * LEAST_DISTANCE;
        let distance = self.position.map_or(1.0, |at| at.distance(bounds.center()).max(least));
        self.strength / (distance * distance)
    }
}

/// Uses only a sample of the boxes, so that the cost stays linear in the size of the file.
fn median_light(lamps: &[Lamp], boxes: &[Bounds]) -> Option<f64> {
    const SAMPLES: usize = 256;
    let sample = boxes.iter().step_by(boxes.len() / SAMPLES + 1);
    let levels = sample.map(|bounds| lamps.iter().map(|lamp| lamp.light_on(bounds)).sum());
    let mut levels: Vec<f64> = levels.filter(|level: &f64| level.is_finite()).collect();
    levels.sort_by(f64::total_cmp);
    levels.get(levels.len() / 2).copied()
}
