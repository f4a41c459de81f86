//! Ray-traced shadows: each sample traces a ray to the light, through a BVH of draws and then each
//! mesh's own BVH.
//!
//! There is no shadow map, and so no resolution to run out of and no bias to tune. The rays of a
//! block are coherent, so they are traced together as one thin beam.

mod beam;
mod bvh;

use fearless_simd::prelude::*;
use glam::{Affine3A, Vec3};
use hither_render::internal::light::LightSource;
use hither_render::{Draw, DrawList, Frame};
use hither_scene::SceneError;

use crate::lanes::{EachLane, Floats, Mask, Vectors, bits, floats, kernel};
use crate::prepare::{Alpha, Programs};
use beam::Beam;
use bvh::{CasterBox, CasterBvh};

/// The most samples that a pixel has.
const MOST_SAMPLES: usize = 16;

/// Rays share a beam if they start within this many pixels' widths of its first.
const BEAM_REACH: f32 = 16.0;

/// The starts of the rays from the samples of a block.
pub(crate) struct Rays<S: Simd> {
    origins: [Vectors<S>; MOST_SAMPLES],
    wanted: [Mask<S>; MOST_SAMPLES],
    count: usize,
    /// The size of each pixel in the scene.
    pixel: Floats<S>,
}

impl<S: Simd> Rays<S> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(simd: S, pixel: Floats<S>) -> Self {
        let (origin, none) = (Vectors::splat(simd, Vec3::ZERO), Mask::splat(simd, false));
        Self { origins: [origin; MOST_SAMPLES], wanted: [none; MOST_SAMPLES], count: 0, pixel }
    }

    /// Adds one sample of each pixel.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn push(&mut self, origins: Vectors<S>, wanted: Mask<S>) {
        self.origins[self.count] = origins;
        self.wanted[self.count] = wanted & origins.dot(origins).is_finite();
        self.count += 1;
    }
}

/// A draw that can cast a shadow.
#[derive(Debug)]
struct Caster<'a> {
    draw: Draw<'a>,
    eye_from_local: Affine3A,
    /// `None` if it is opaque.
    alpha: Option<Alpha>,
}

/// Every face of the scene, in view or not.
#[derive(Debug, Default)]
pub(crate) struct Casters<'a> {
    draws: DrawList<'a>,
    casters: Vec<Caster<'a>>,
    boxes: Vec<CasterBox>,
    bvh: CasterBvh,
}

impl<'a> Casters<'a> {
    /// Empties it and ends its borrow of the frame, but keeps its memory.
    pub(crate) fn emptied<'b>(self) -> Casters<'b> {
        let Self { draws, casters, mut boxes, bvh } = self;
        // Collecting in place keeps the allocation.
        let casters = casters.into_iter().map_while(|_| None).collect();
        boxes.clear();
        Casters { draws: draws.emptied(), casters, boxes, bvh }
    }

    /// Fills an empty one.
    pub(crate) fn filled(
        mut self,
        frame: &Frame<'a>,
        programs: &mut Programs,
    ) -> Result<Self, SceneError> {
        let _span = tracing::debug_span!("casters").entered();
        frame.list_unculled(&mut self.draws)?;
        for draw in self.draws.iter() {
            let extent = CasterBox::of(&draw.mesh.bounds().transformed(&draw.eye_from_local));
            if let Some(extent) = extent.filter(|_| draw.mesh.clusters().root().is_some()) {
                let program = programs.find(draw);
                let program = &programs[program];
                let alpha = program.is_translucent(draw).then(|| program.alpha.clone());
                let eye_from_local = draw.eye_from_local.as_affine3a();
                self.casters.push(Caster { draw: *draw, eye_from_local, alpha });
                self.boxes.push(extent);
            }
        }
        self.bvh.rebuild(&self.boxes);
        Ok(self)
    }

    /// For each pixel, the mean transmittance along its wanted rays.
    pub(crate) fn transmitted<S: Simd>(
        &self,
        simd: S,
        source: LightSource,
        rays: &Rays<S>,
    ) -> Floats<S> {
        kernel!(simd, {
            let (zero, one) = (floats(simd, 0.0), floats(simd, 1.0));
            let (mut light, mut count, mut pending) = (zero, zero, rays.wanted);
            for sample in 0..rays.count {
                count += rays.wanted[sample].select(one, zero);
                // A block that spans a silhouette holds surfaces far apart, and each gets its own beam.
                while let Some(lane) = EachLane(bits(pending[sample])).next() {
                    let (start, reach) =
                        (rays.origins[sample].lane(lane), rays.pixel[lane] * BEAM_REACH);
                    let mut beam = Beam::new(simd, start, source);
                    for (origins, pending) in
                        rays.origins.iter().zip(&mut pending).take(rays.count).skip(sample)
                    {
                        let offset = *origins - Vectors::splat(simd, start);
                        let joins = *pending & !offset.dot(offset).simd_gt(reach * reach);
                        beam.add(offset, joins);
                        *pending &= !joins;
                    }
                    self.trace(simd, &mut beam);
                    light += beam.light();
                }
            }
            light / count.max(1.0)
        })
    }

    #[cfg_attr(optimized, inline(always))]
    fn trace<S: Simd>(&self, simd: S, beam: &mut Beam<S>) {
        let mut search = self.bvh.search();
        let shaft = beam.shaft();
        while let Some(index) = search.next(&shaft) {
            beam.pass_through(simd, &self.casters[index]);
            if beam.is_dark() {
                return;
            }
        }
    }
}
