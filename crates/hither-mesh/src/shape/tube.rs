//! Sweeping a circle along a curve.

use std::f64::consts::TAU;

use glam::{DQuat, DVec2, DVec3};

use super::circle::{ArcSteps, direction};
use super::path::{Ends, Node, Path};
use super::sample::AdaptiveSampler;
use super::surface_builder::{Corner, SurfaceBuilder, Vertex};
use super::{Curve, Tessellation, check};
use crate::{Mesh, MeshError};

/// The longest mitre, in radii. A corner sharper than 151 degrees narrows instead of growing a
/// spike.
const MITRE_LIMIT: f64 = 4.0;

pub(super) fn tube(
    path: &Curve,
    radius: f64,
    tessellation: &Tessellation,
) -> Result<Mesh, MeshError> {
    check::length("radius", radius)?;
    let size = path.hull()?.size().max_element() + 2.0 * radius;
    let precision = tessellation.precision(size).shared_by(2);
    let around =
        ArcSteps { from: 0.0, to: 1.0, per_turn: precision.free_form().segments_per_turn(radius) };
    // The outside of a bend strays up to twice as far as the path does.
    let precision = precision.shared_by(2);
    let path =
        path.path(&AdaptiveSampler { tessellation, precision, cost: 2.0 * around.segments() })?;
    let strips = path.segments() + usize::from(path.ends == Ends::Open);
    tessellation.admit(2.0 * around.segments() * strips as f64)?;
    Tube { radius, around: around.turns().collect() }.build(&path).finish()
}

/// A node of the path, and how the circle is turned there.
#[derive(Clone, Copy)]
struct MovingFrame {
    node: Node,
    /// The direction of the seam, square to the incoming tangent.
    seam: DVec3,
    /// The fraction of the path's length that lies before it.
    along: f64,
    /// How many steps round from `seam` the ring starts.
    shift: usize,
}

/// Which of a node's two tangents the wall is following.
#[derive(Clone, Copy)]
enum Tangent {
    Incoming,
    Outgoing,
}

struct Tube {
    radius: f64,
    /// In turns.
    around: Vec<f64>,
}

impl Tube {
    fn sides(&self) -> usize {
        self.around.len() - 1
    }

    fn build(&self, path: &Path) -> SurfaceBuilder {
        let frames = frames(path, self.sides());
        let (first, last) = (frames[0], frames[path.segments()]);
        let mut builder = SurfaceBuilder::default();
        let mut below = builder.row(self.ring(first, Tangent::Outgoing));
        builder.border(&below);
        for (index, &frame) in frames.iter().enumerate().skip(1) {
            let above = builder.row(self.ring(frame, Tangent::Incoming));
            builder.strip(&below, &above);
            below = above;
            if frame.node.smoothed.is_none() && index < path.segments() {
                builder.border(&below);
                below = builder.row(self.ring(frame, Tangent::Outgoing));
                builder.border(&below);
            }
        }
        builder.border(&below);
        if path.ends == Ends::Open {
            self.cap(&mut builder, first, -1.0);
            self.cap(&mut builder, last, 1.0);
        }
        builder
    }

    /// Where the walls before and after a node meet: on the plane that halves the corner.
    fn ring(&self, frame: MovingFrame, side: Tangent) -> impl Iterator<Item = Vertex> {
        let Node { point, incoming, outgoing, smoothed } = frame.node;
        let bisector = (incoming + outgoing).normalize_or_zero();
        let slant = bisector / incoming.dot(bisector).max(1.0 / MITRE_LIMIT);
        let bend = DQuat::from_rotation_arc(incoming, outgoing);
        self.around.iter().enumerate().map(move |(step, &turns)| {
            let DVec2 { x, y } = direction(self.around[(step + frame.shift) % self.sides()]);
            let outward = x * frame.seam + y * incoming.cross(frame.seam);
            let normal = match (smoothed, side) {
                (Some(tangent), _) => outward.reject_from_normalized(tangent).normalize(),
                (None, Tangent::Incoming) => outward,
                (None, Tangent::Outgoing) => bend * outward,
            };
            let position = point + self.radius * (outward - incoming * outward.dot(slant));
            Vertex { position, normal, uv: DVec2::new(turns, 1.0 - frame.along) }
        })
    }

    /// Closes an end, facing along the path if `sign` is 1 and back if it is -1.
    fn cap(&self, builder: &mut SurfaceBuilder, frame: MovingFrame, sign: f64) {
        let normal = sign * frame.node.incoming;
        let rim = self.ring(frame, Tangent::Incoming).zip(&self.around).map(|(wall, &turns)| {
            Vertex { normal, uv: 0.5 + 0.5 * direction(-sign * turns), ..wall }
        });
        let mut rim: Vec<Corner> = builder.row(rim);
        if sign < 0.0 {
            rim.reverse();
        }
        let hub =
            builder.vertex(Vertex { position: frame.node.point, normal, uv: DVec2::splat(0.5) });
        builder.face(rim.windows(2).map(|side| [hub, side[0], side[1]]));
        builder.border(&rim);
    }
}

/// Rotation-minimising frames, by parallel transport along the path. A closed path gets the least
/// twist that makes its ends meet.
fn frames(path: &Path, sides: usize) -> Vec<MovingFrame> {
    let start = path.nodes[0];
    // Starting nearest to an axis gives a tube in a coordinate plane its full thickness.
    let axis = DVec3::AXES[start.incoming.abs().min_position()];
    let mut frames = vec![MovingFrame {
        node: start,
        seam: square_to(axis, start.incoming),
        along: 0.0,
        shift: 0,
    }];
    for &node in &path.nodes[1..] {
        let last = frames[frames.len() - 1];
        let chord = node.point - last.node.point;
        let heading = chord.normalize_or(node.incoming);
        let tangents = [last.node.incoming, last.node.outgoing, heading, node.incoming];
        let bends = tangents.windows(2).map(|bend| DQuat::from_rotation_arc(bend[0], bend[1]));
        let seam = square_to(bends.fold(last.seam, |seam, bend| bend * seam), node.incoming);
        frames.push(MovingFrame { node, seam, along: last.along + chord.length(), shift: 0 });
    }
    let (first, last) = (frames[0], frames[path.segments()]);
    frames.iter_mut().for_each(|frame| frame.along /= last.along);
    if path.ends == Ends::Joined {
        let sine = last.seam.cross(first.seam).dot(start.incoming);
        // A loop comes back turned. Whole steps of that only renumber the last ring, and just the
        // remainder need twist the walls.
        let steps = libm::atan2(sine, last.seam.dot(first.seam)) / TAU * sides as f64;
        let twist = (steps - steps.round()) / sides as f64;
        for MovingFrame { node, seam, along, .. } in &mut frames {
            let DVec2 { x, y } = direction(twist * *along);
            *seam = x * *seam + y * node.incoming.cross(*seam);
        }
        let shift = (-steps.round()).rem_euclid(sides as f64) as usize;
        frames[path.segments()] = MovingFrame { along: 1.0, shift, ..first };
    }
    frames
}

fn square_to(vector: DVec3, tangent: DVec3) -> DVec3 {
    vector.reject_from_normalized(tangent).normalize_or(tangent.any_orthonormal_vector())
}
