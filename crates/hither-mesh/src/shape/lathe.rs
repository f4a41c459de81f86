//! Surfaces of revolution: turning a profile about the Y axis.

use glam::{DVec2, DVec3};

use super::Tessellation;
use super::circle::{ArcSteps, direction};
use super::profile::{ProfilePoint, Run, run_length};
use super::surface_builder::{SurfaceBuilder, Vertex, halves, quads};
use super::tessellation::Precision;
use crate::{Mesh, MeshError};

/// Makes surfaces of revolution.
pub(super) struct Lathe<'a> {
    pub tessellation: &'a Tessellation,
    /// The greatest distance from the axis.
    pub radius: f64,
    /// Angles about +Y, from +X.
    pub around: ArcSteps,
}

impl<'a> Lathe<'a> {
    /// A whole turn. The seam is at -Z, so that the middle of a texture faces +Z.
    pub(super) fn new(radius: f64, precision: Precision, tessellation: &'a Tessellation) -> Self {
        let around =
            ArcSteps { from: 0.25, to: 1.25, per_turn: precision.segments_per_turn(radius) };
        Self { tessellation, radius, around }
    }

    /// Refuses a profile of so many segments before it is made. Each takes two triangles a step,
    /// but for the two that may touch the axis.
    pub(super) fn admit(&self, segments: f64) -> Result<(), MeshError> {
        self.tessellation.foresee(2.0 * (segments - 1.0) * self.around.segments())
    }

    /// A circular run.
    pub(super) fn arc(
        &self,
        center: DVec2,
        radius: f64,
        stops: ArcSteps,
    ) -> Result<Run, MeshError> {
        self.admit(stops.segments())?;
        let normals = stops.turns().map(direction);
        Ok(normals.map(|normal| ProfilePoint { point: center + radius * normal, normal }).collect())
    }

    /// How many triangles a profile makes.
    pub(super) fn triangles(&self, profile: &[Run]) -> f64 {
        let ends = profile.iter().flat_map(|run| run.windows(2)).flatten();
        ends.filter(|end| end.point.x > 0.0).count() as f64 * self.around.segments()
    }

    pub(super) fn mesh(&self, profile: &[Run]) -> Result<Mesh, MeshError> {
        self.build(profile)?.finish()
    }

    /// One texture wraps round the runs that slope or curve. Level runs each show it from above
    /// or below.
    pub(super) fn build(&self, profile: &[Run]) -> Result<SurfaceBuilder, MeshError> {
        self.tessellation.admit(self.triangles(profile))?;
        let spokes = self.spokes();
        let walls = || profile.iter().filter(|run| !is_level(run));
        let length: f64 = walls().map(|run| run_length(run)).sum();
        let mut builder = SurfaceBuilder::default();
        let mut travelled = 0.0;
        for run in walls() {
            let mut below = builder.row(ring(&spokes, run[0], 1.0 - travelled / length));
            builder.border(&below);
            for segment in run.windows(2) {
                travelled += run_length(segment);
                let above = builder.row(ring(&spokes, segment[1], 1.0 - travelled / length));
                builder.strip(&below, &above);
                builder.side_borders(&below, &above);
                below = above;
            }
            builder.border(&below);
        }
        for run in profile.iter().filter(|run| is_level(run)) {
            self.level_face(&mut builder, &spokes, run);
        }
        Ok(builder)
    }

    fn spokes(&self) -> Vec<Spoke> {
        let ArcSteps { from, to, .. } = self.around;
        let spoke = |turns| Spoke { outward: outward(turns), u: (turns - from) / (to - from) };
        self.around.turns().map(spoke).collect()
    }

    /// Adds a disc, a ring or a sector of either, as one face.
    fn level_face(&self, builder: &mut SurfaceBuilder, spokes: &[Spoke], run: &[ProfilePoint]) {
        let from_outside = |vertex: Vertex| {
            let DVec3 { x, z, .. } = vertex.position / self.radius;
            Vertex { uv: 0.5 + 0.5 * DVec2::new(x, z * vertex.normal.y), ..vertex }
        };
        let [first, last] = [run[0], run[run.len() - 1]]
            .map(|at| builder.row(ring(spokes, at, 0.0).map(from_outside)));
        builder.face(quads(&first, &last).flat_map(halves));
        builder.border(&first);
        builder.border(&last);
        builder.side_borders(&first, &last);
    }
}

/// The direction so many turns about +Y from +X.
pub(super) fn outward(turns: f64) -> DVec3 {
    let DVec2 { x, y } = direction(turns);
    DVec3::new(x, 0.0, -y)
}

/// One of the angles at which a profile is placed.
struct Spoke {
    outward: DVec3,
    u: f64,
}

fn ring(spokes: &[Spoke], at: ProfilePoint, v: f64) -> impl Iterator<Item = Vertex> {
    spokes.iter().map(move |&Spoke { outward, u }| {
        let place = |flat: DVec2| flat.x * outward + flat.y * DVec3::Y;
        Vertex { position: place(at.point), normal: place(at.normal), uv: DVec2::new(u, v) }
    })
}

fn is_level(run: &[ProfilePoint]) -> bool {
    matches!(run, [from, to] if from.point.y == to.point.y)
}
