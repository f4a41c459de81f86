//! Inverse kinematics, by damped least squares within the joints' limits.
//!
//! The descent starts from the chain's own pose, turned towards the goal, so that nearby goals give
//! nearby answers. Only if it sticks short of the goal are other starts tried, always the same ones.

use std::f64::consts::PI;

use glam::{DAffine3, DQuat, DVec3};
use hither_geom::InvalidValue;
use hither_geom::internal::rigid_part;

use super::chain::{Chain, PerJoint, Twist, Variable, stepped};
use super::guess::InitialGuess;
use crate::{JointKind, JointValue, NodeId};

/// Errors are in radians and in lengths of the chain. A descent stops below `EXACT`, and its goal
/// counts as met below `MET`.
const EXACT: f64 = 1e-11;
const MET: f64 = 1e-6;

/// A descent also ends when a step gains less than this share of the error, or after so many.
const LEAST_GAIN: f64 = 1e-10;
const MOST_STEPS: usize = 200;

/// The first damping keeps early steps short, so that they stay on the starting branch of solutions.
/// The least keeps the system non-singular. Above the most, no step reduces the error.
const FIRST_DAMPING: f64 = 0.1;
const LEAST_DAMPING: f64 = 1e-13;
const MOST_DAMPING: f64 = 1e6;

/// Before the first descent, the tip is led towards the goal in this many strides. Each is so short,
/// and so damped, that no joint leaps over a straight or folded pose to another branch.
const STRIDES: usize = 16;
const LONGEST_STRIDE: f64 = 0.1;
const STRIDE_DAMPING: f64 = 0.02;

/// The most restarts. A long chain gets fewer, so that restarts times links stays near the second.
const MOST_STARTS: usize = 64;
const MOST_LINK_STARTS: usize = 1024;

/// A later start must come nearer by this share. Otherwise rounding would choose among equally
/// good poses, and differently in each frame.
const CLEAR_GAIN: f64 = 1e-3;

/// Where the tip of a chain is wanted, in the world.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct IkGoal {
    /// For its origin.
    pub position: DVec3,
    /// For its axes, if they matter.
    pub rotation: Option<DQuat>,
    /// The top of the chain. Without one, every joint above the tip may move.
    pub from: Option<NodeId>,
}

impl IkGoal {
    /// Wants only a position.
    pub fn position(position: impl Into<DVec3>) -> Self {
        Self { position: position.into(), rotation: None, from: None }
    }

    /// Wants the origin and axes of a frame. Its scale plays no part.
    pub fn pose(frame: DAffine3) -> Self {
        Self { position: frame.translation, rotation: orientation(&frame), from: None }
    }

    pub(crate) fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::point("goal", self.position)?;
        let is_unit = self.rotation.is_none_or(|rotation| rotation.is_normalized());
        InvalidValue::require(is_unit, "goal", "must have a rotation of unit length")
    }

    /// Moves nothing above `top`.
    #[must_use]
    pub fn up_to(self, top: NodeId) -> Self {
        Self { from: Some(top), ..self }
    }
}

/// How far a chain's tip has stopped from its goal.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("residual", "IK error"))]
pub struct Shortfall {
    /// In the world's units.
    pub distance: f64,
    /// In radians; zero if the goal is only a position.
    pub angle: f64,
    /// Whether both are within a millionth, of the chain's length and of a radian.
    pub is_met: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// For each variable.
    pub values: PerJoint<JointValue>,
    pub shortfall: Shortfall,
}

/// The values within the limits that bring the tip nearest to `goal`.
pub(crate) fn solve(chain: &Chain, goal: &IkGoal) -> Solution {
    let start: PerJoint<_> = chain.variables.iter().map(Variable::within_limits).collect();
    let away = chain.tip_at(&start).translation.distance(goal.position);
    let length = [chain.length(&start), away].into_iter().find(|it| it.is_normal()).unwrap_or(1.0);
    let mut solver = Solver { chain, goal, length, jacobian: PerJoint::new() };

    let near = solver.approach(InitialGuess::towards(goal.position, chain, &start, length));
    let mut best = solver.descend(near);
    for attempt in 0..MOST_STARTS.min(2 + MOST_LINK_STARTS / chain.links.len().max(1)) {
        if best.error < MET {
            break;
        }
        let other = solver.descend(solver.restart(&start, attempt));
        if other.error < best.error * (1.0 - CLEAR_GAIN) {
            best = other;
        }
    }
    let (distance, angle) =
        (best.residual.linear.length() * length, best.residual.angular.length());
    Solution {
        values: best.values,
        shortfall: Shortfall { distance, angle, is_met: best.error < MET },
    }
}

struct Solver<'a> {
    chain: &'a Chain,
    goal: &'a IkGoal,
    /// The length that counts as much as a radian.
    length: f64,
    jacobian: PerJoint<[Twist; 3]>,
}

/// Joint values, and the error that they leave.
struct Candidate {
    values: PerJoint<JointValue>,
    /// From the tip to the goal, in lengths of the chain and in radians.
    residual: Twist,
    error: f64,
}

struct Step {
    values: PerJoint<JointValue>,
    /// The error that would be left if the chain were linear.
    predicted: f64,
}

impl Solver<'_> {
    fn evaluate(&self, values: PerJoint<JointValue>) -> Candidate {
        let tip = self.chain.tip_at(&values);
        let turn = self.goal.rotation.and_then(|to| Some(to * orientation(&tip)?.inverse()));
        let residual = Twist {
            linear: (self.goal.position - tip.translation) / self.length,
            angular: turn.map_or(DVec3::ZERO, rotation_vector),
        };
        let error = (residual.linear.length_squared() + residual.angular.length_squared()).sqrt();
        Candidate { values, residual, error }
    }

    /// Takes a fixed number of short steps and rejects none, so the result varies smoothly with the
    /// goal.
    fn approach(&mut self, start: PerJoint<JointValue>) -> PerJoint<JointValue> {
        let mut present = self.evaluate(start);
        for _ in 0..STRIDES {
            let share = (LONGEST_STRIDE / present.error).min(1.0);
            present.residual.linear *= share;
            present.residual.angular *= share;
            self.chain.jacobian(&present.values, &mut self.jacobian);
            let next = self.evaluate(self.step(&present, STRIDE_DAMPING).values);
            if present.error < EXACT || !next.error.is_finite() {
                break;
            }
            present = next;
        }
        present.values
    }

    /// Levenberg-Marquardt: the damping falls while steps gain about what the linear model
    /// predicts. It rises when they overshoot, as they do near a goal that is out of reach.
    fn descend(&mut self, start: PerJoint<JointValue>) -> Candidate {
        let (mut present, mut damping) = (self.evaluate(start), FIRST_DAMPING);
        for _ in 0..MOST_STEPS {
            if present.error < EXACT || damping > MOST_DAMPING {
                break;
            }
            self.chain.jacobian(&present.values, &mut self.jacobian);
            let Step { values, predicted } = self.step(&present, damping);
            let (next, expected_gain) = (self.evaluate(values), present.error - predicted);
            let gained = present.error - next.error;
            damping = match gained / expected_gain.abs() {
                share if share > 0.75 => (damping / 4.0).max(LEAST_DAMPING),
                share if share > 0.25 => damping,
                _ => damping * 4.0,
            };
            let is_settled = expected_gain.abs().max(gained.abs()) < present.error * LEAST_GAIN;
            if gained > 0.0 {
                present = next;
            }
            if is_settled {
                break;
            }
        }
        present
    }

    /// One step of damped least squares: `Δq = Jᵀ (J Jᵀ + damping I)⁻¹ residual`. A variable that
    /// would pass a limit is clamped, and the others are solved again for the remaining residual.
    fn step(&self, present: &Candidate, damping: f64) -> Step {
        let variables = &self.chain.variables;
        let (mut values, mut residual) = (present.values.clone(), flattened(present.residual));
        let mut free: PerJoint<_> = (0..variables.len()).collect();
        loop {
            let columns = free.iter().flat_map(|&index| self.columns(index));
            let (multipliers, before) = (solve_damped(columns, residual, damping), free.len());
            free.retain(|&mut index| {
                let (variable, from) = (&variables[index], present.values[index]);
                let (columns, unit) = (self.columns(index), self.unit(variable));
                let wanted =
                    stepped(from, DVec3::from(columns.map(|it| dot(it, multipliers))) * unit);
                values[index] = variable.joint.clamp(wanted);
                if values[index] != wanted {
                    let taken = (step_between(from, values[index]) / unit).to_array();
                    residual = std::array::from_fn(|row| {
                        residual[row] - (0..3).map(|it| columns[it][row] * taken[it]).sum::<f64>()
                    });
                }
                values[index] == wanted
            });
            if free.len() == before {
                return Step { values, predicted: damping * dot(multipliers, multipliers).sqrt() };
            }
        }
    }

    /// A variable's columns of the Jacobian, in the units of the error for each of its own.
    fn columns(&self, index: usize) -> [[f64; 6]; 3] {
        let unit = self.unit(&self.chain.variables[index]);
        let turning = if self.goal.rotation.is_some() { unit } else { 0.0 };
        self.jacobian[index].map(|Twist { linear, angular }| {
            flattened(Twist { linear: linear * (unit / self.length), angular: angular * turning })
        })
    }

    /// The step of a variable that counts as one.
    fn unit(&self, variable: &Variable) -> f64 {
        if variable.joint.kind == JointKind::Slide { self.length } else { 1.0 }
    }

    /// Another start. The first is the chain's own, the next few are near that, and the later ones
    /// are anywhere within the limits.
    fn restart(&self, start: &[JointValue], attempt: usize) -> PerJoint<JointValue> {
        let spread = (0.1 * (attempt * attempt) as f64).min(1.0);
        let mut state = attempt as u64;
        let mut share = move || {
            state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
            (state >> 11) as f64 / (1_u64 << 53) as f64
        };
        let scatter = |(variable, &value): (&Variable, &JointValue)| {
            let (limits, here) = (variable.joint.limits, value.amount());
            let reach = 2.0 * PI * self.unit(variable);
            let step = if variable.joint.kind == JointKind::Ball {
                (DVec3::new(share(), share(), share()) - 0.5) * PI
            } else {
                let (least, most) = (limits.min.max(here - reach), limits.max.min(here + reach));
                DVec3::X * (least + (most - least) * share() - here)
            };
            variable.joint.clamp(stepped(value, step * spread))
        };
        self.chain.variables.iter().zip(start).map(scatter).collect()
    }
}

impl Variable {
    fn within_limits(&self) -> JointValue {
        self.joint.clamp(match self.joint.kind {
            JointKind::Ball => self.joint.motion(self.start).rotation.into(),
            _ => self.start,
        })
    }
}

fn step_between(from: JointValue, to: JointValue) -> DVec3 {
    match (from, to) {
        (JointValue::Rotation(from), JointValue::Rotation(to)) => {
            rotation_vector(to * from.inverse())
        }
        _ => DVec3::X * (to.amount() - from.amount()),
    }
}

fn orientation(frame: &DAffine3) -> Option<DQuat> {
    rigid_part(frame).map(|rigid| DQuat::from_mat3(&rigid.matrix3))
}

/// The axis times the angle, the short way round. It is accurate for the tiniest turns too.
fn rotation_vector(turn: DQuat) -> DVec3 {
    let angle = 2.0 * libm::atan2(turn.xyz().length(), turn.w.abs());
    turn.xyz().normalize_or_zero() * angle.copysign(turn.w)
}

fn flattened(Twist { linear: a, angular: b }: Twist) -> [f64; 6] {
    [a.x, a.y, a.z, b.x, b.y, b.z]
}

fn dot(a: [f64; 6], b: [f64; 6]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Solves `(J Jᵀ + damping I) x = wanted`. Six equations serve a chain of any length, and as the
/// matrix is positive definite, Gauss-Jordan elimination needs no pivoting.
fn solve_damped(
    columns: impl Iterator<Item = [f64; 6]>,
    mut wanted: [f64; 6],
    damping: f64,
) -> [f64; 6] {
    let mut rows: [[f64; 6]; 6] =
        std::array::from_fn(|row| std::array::from_fn(|it| if it == row { damping } else { 0.0 }));
    for column in columns {
        for (row, factor) in rows.iter_mut().zip(column) {
            row.iter_mut().zip(column).for_each(|(entry, other)| *entry += factor * other);
        }
    }
    for pivot in 0..6 {
        let (leading, target) = (rows[pivot], wanted[pivot]);
        for row in (0..6).filter(|&row| row != pivot) {
            let factor = rows[row][pivot] / leading[pivot];
            rows[row].iter_mut().zip(leading).for_each(|(entry, it)| *entry -= factor * it);
            wanted[row] -= factor * target;
        }
    }
    std::array::from_fn(|row| wanted[row] / rows[row][row])
}
