//! A first guess at a chain's pose, which keeps its shape and turns it towards the goal.
//!
//! A descent from the chain's own pose finds whichever solution is nearest. As the goal goes round,
//! that changes from one to another, and the elbow snaps. From this guess it is always the same one.

use glam::{DQuat, DVec3};

use super::chain::{Chain, Link, PerJoint, Twist, stepped};
use crate::{JointKind, JointValue};

/// The most that a straight elbow is bent, in radians. It only has to choose a side.
const NUDGE: f64 = 0.1;

/// A sine, or a share of the chain's length, that is the rounding of a model's numbers.
const NEGLIGIBLE: f64 = 1e-4;

/// Directions count as alike while the sine between them is below this.
const ALIKE: f64 = 0.5;

/// A joint that is nearer to the tip than this share of the chain's length is part of the wrist.
const WRIST: f64 = 0.25;

pub(super) struct InitialGuess<'a> {
    chain: &'a Chain,
    goal: DVec3,
    length: f64,
    values: PerJoint<JointValue>,
    /// These three are of the present values.
    jacobian: PerJoint<[Twist; 3]>,
    origins: PerJoint<DVec3>,
    tip: DVec3,
}

impl<'a> InitialGuess<'a> {
    /// It is `start` if the tip is at `goal` already. `length` is that of the chain.
    pub(super) fn towards(
        goal: DVec3,
        chain: &'a Chain,
        start: &[JointValue],
        length: f64,
    ) -> PerJoint<JointValue> {
        let (jacobian, origins, tip) = Default::default();
        let mut guess = Self { chain, goal, length, values: start.into(), jacobian, origins, tip };
        guess.measure();
        let shoulder = guess.shoulder();
        guess.bend_straight_elbows();
        for link in shoulder {
            guess.measure();
            guess.swing(link);
        }
        guess.values
    }

    fn measure(&mut self) {
        self.chain.jacobian(&self.values, &mut self.jacobian);
        self.origins = self.chain.origins(&self.values);
        self.tip = self.chain.tip_at(&self.values).translation;
    }

    fn link(&self, index: usize) -> &'a Link {
        &self.chain.links[index]
    }

    /// Zero for a slide.
    fn axis(&self, link: usize) -> DVec3 {
        self.jacobian[self.link(link).variable][0].angular.normalize_or_zero()
    }

    fn is_ball(&self, link: usize) -> bool {
        self.link(link).joint.kind == JointKind::Ball
    }

    /// The links that point the whole limb: the first that turns, and the next if it adds an axis.
    fn shoulder(&self) -> PerJoint<usize> {
        let mut turning = (0..self.origins.len()).filter(|&link| self.axis(link) != DVec3::ZERO);
        let Some(first) = turning.next() else { return PerJoint::new() };
        if self.is_ball(first) {
            return [first].into_iter().collect();
        }
        let across =
            |&link: &usize| self.is_ball(link) || !alike(self.axis(link), self.axis(first));
        let second = turning.next().filter(across);
        let only_twists = alike(self.axis(first), self.tip - self.origins[first]);
        let first = (!only_twists || !self.leans_every_way()).then_some(first);
        first.into_iter().chain(second).collect()
    }

    /// Whether the chain can lean about two different axes. A leg can, at its hip, so it need not
    /// turn round to step backwards. An upright arm that bends in one plane cannot.
    fn leans_every_way(&self) -> bool {
        let leans = |twist: &&Twist| twist.linear.length() > WRIST * self.length;
        let mut axes = self.jacobian.iter().flatten().filter(leans).map(|twist| twist.angular);
        axes.next().is_some_and(|first| axes.any(|axis| !alike(axis, first)))
    }

    /// A straight elbow would bend to whichever side the goal is on. This gives it a side of its
    /// own: that on which its limits leave more room.
    fn bend_straight_elbows(&mut self) {
        let nudge = (self.tip.distance(self.goal) / self.length).min(NUDGE);
        let least = NEGLIGIBLE * self.length;
        for (index, &origin) in self.origins.iter().enumerate() {
            let mut uppers = self.origins[..index].iter().rev().map(|&above| origin - above);
            let Some(upper) = uppers.find(|upper| upper.length() > least) else { continue };
            let variable = self.link(index).variable;
            let is_straight = |twist: &Twist| {
                let [a, b] = [upper, self.tip - origin].map(|bone| bone.cross(twist.angular));
                a.length().min(b.length()) > least && sine(a, b) < NEGLIGIBLE
            };
            let mut bends = self.jacobian[variable].iter().filter(|it| !alike(it.angular, upper));
            let Some(bend) = bends.next().filter(|it| is_straight(it)) else { continue };
            if !bends.all(is_straight) {
                continue;
            }
            let (joint, value) = (self.chain.variables[variable].joint, self.values[variable]);
            let is_cramped = joint.limits.max - value.amount() < value.amount() - joint.limits.min;
            let turn = bend.angular * if is_cramped { -nudge } else { nudge };
            self.values[variable] = joint.clamp(stepped(value, self.step_for(variable, turn)));
        }
    }

    /// Turns one link, so that the tip lies the way that the goal does.
    fn swing(&mut self, link: usize) {
        let (variable, origin) = (self.link(link).variable, self.origins[link]);
        let axis = if self.is_ball(link) { DVec3::ZERO } else { self.axis(link) };
        let [from, to] =
            [self.tip, self.goal].map(|end| end - origin - axis * axis.dot(end - origin));
        let is_clear =
            |arm: DVec3| arm.length().is_finite() && arm.length() > NEGLIGIBLE * self.length;
        if !is_clear(from) || !is_clear(to) {
            return;
        }
        let turn = match self.is_ball(link) {
            true => DQuat::from_rotation_arc(from.normalize(), to.normalize()).to_scaled_axis(),
            false => axis * libm::atan2(axis.dot(from.cross(to)), from.dot(to)),
        };
        let joint = self.chain.variables[variable].joint;
        self.values[variable] = match stepped(self.values[variable], self.step_for(variable, turn))
        {
            JointValue::Amount(angle) if joint.kind == JointKind::Hinge => {
                joint.nearest_angle(angle).into()
            }
            other => joint.clamp(other),
        };
    }

    /// The step of a variable that comes nearest to a turn in the world.
    fn step_for(&self, variable: usize, turn: DVec3) -> DVec3 {
        self.jacobian[variable].map(|rate| rate.angular.normalize_or_zero().dot(turn)).into()
    }
}

fn sine(a: DVec3, b: DVec3) -> f64 {
    a.normalize_or_zero().cross(b.normalize_or_zero()).length()
}

fn alike(a: DVec3, b: DVec3) -> bool {
    sine(a, b) < ALIKE
}
