//! Working out aims, inverse kinematics and joints that follow others.
//!
//! All of them start afresh from the pose each time, so the result never depends on an earlier one.

use std::collections::HashMap;

use crate::graph::{Drives, Graph, Linkage};
use crate::kinematics::{Chain, Solution, solve};
use crate::{Ik, IkGoal, IkMatch, JointValue, NodeId, Occurrence, Shortfall};

#[derive(Clone, Debug, Default)]
pub(super) struct Constraints {
    pub drives: Drives,
    /// Those of the refresh before.
    earlier: Drives,
    /// `None` after an edit that may have changed it. No motion does.
    order: Option<Vec<Constraint>>,
    /// By tip. A chain that has not changed, for a goal that has not, is not solved again.
    solved: HashMap<NodeId, Solved>,
}

#[derive(Clone, Debug)]
struct Solved {
    chain: Chain,
    goal: IkGoal,
    solution: Solution,
}

/// One of a node's constraints.
#[derive(Clone, Copy, Debug)]
enum Constraint {
    Aim(NodeId),
    Ik(NodeId),
}

/// A constraint, and what it looks at.
#[derive(Clone, Copy)]
struct Dependent<'a> {
    constraint: Constraint,
    target: &'a Occurrence,
    matches: IkMatch,
}

impl Constraints {
    pub(super) fn shortfall(&self, tip: NodeId) -> Option<Shortfall> {
        self.solved.get(&tip).map(|solved| solved.solution.shortfall)
    }

    pub(super) fn outdate_order(&mut self) {
        self.order = None;
    }

    /// Works them all out, and returns the nodes whose drives have changed.
    pub(super) fn refresh(&mut self, graph: &Graph) -> impl Iterator<Item = NodeId> {
        std::mem::swap(&mut self.drives, &mut self.earlier);
        self.drives.clear();
        if graph.constrained.is_empty() {
            self.solved.clear();
        } else {
            self.drive(graph);
        }
        let Self { drives, earlier, .. } = &*self;
        let driven = drives.keys().chain(earlier.keys()).copied();
        driven.filter(|&id| graph.trees.contains(id) && drives.get(&id) != earlier.get(&id))
    }

    fn drive(&mut self, graph: &Graph) {
        let _span = tracing::debug_span!("constraints").entered();
        let (trees, order) = (&graph.trees, self.order.take().unwrap_or_else(|| in_order(graph)));
        self.solved.retain(|&tip, _| trees.get(tip).is_ok_and(|slot| slot.node.ik().is_some()));
        for &constraint in &order {
            match constraint {
                Constraint::Aim(id) => {
                    let linkage = Linkage { trees, drives: &self.drives };
                    let aimed = trees[id].node.aim().and_then(|aim| linkage.aimed(id, aim));
                    self.drives.extend(aimed.map(|drive| (id, drive)));
                }
                Constraint::Ik(tip) => {
                    trees[tip].node.ik().into_iter().for_each(|ik| self.reach(graph, tip, ik))
                }
            }
        }
        self.order = Some(order);
        for &id in graph.constrained.iter().filter(|&&id| trees[id].node.leader().is_some()) {
            self.drives.insert(id, Linkage { trees, drives: &self.drives }.drive(id));
        }
    }

    fn reach(&mut self, graph: &Graph, tip: NodeId, ik: &Ik) {
        let (linkage, earlier) =
            (Linkage { trees: &graph.trees, drives: &self.drives }, self.solved.remove(&tip));
        let Some(target) = linkage.frame_of(&ik.target) else { return };
        let goal = match ik.matches {
            IkMatch::Position => IkGoal::position(target.translation),
            IkMatch::Pose => IkGoal::pose(target),
        };
        let limb = linkage.limb(tip, ik.from);
        let solved = earlier.filter(|it| it.goal == goal && it.chain == limb.chain);
        let solved = solved.unwrap_or_else(|| Solved {
            solution: solve(&limb.chain, &goal),
            chain: limb.chain,
            goal,
        });
        for (&id, &value) in limb.nodes.iter().zip(&solved.solution.values) {
            let mut drive = self.drives.get(&id).copied().unwrap_or_default();
            match (graph.trees[id].node.joint(), value) {
                (None, JointValue::Rotation(turn)) => drive.turn = Some(turn),
                _ => drive.joint = Some(value),
            }
            self.drives.insert(id, drive);
        }
        self.solved.insert(tip, solved);
    }
}

/// A topological sort: each constraint comes after those that move what it looks at. In a cycle, the
/// one in the earlier row goes first. That is the one added earlier, unless it reused a removed row.
fn in_order(graph: &Graph) -> Vec<Constraint> {
    let linkage = Linkage { trees: &graph.trees, drives: &Drives::new() };
    let (mut constraints, mut movers_of) = (Vec::new(), HashMap::<NodeId, Vec<usize>>::new());
    // Backwards, since the depth-first search finishes last the constraint at which it entered a
    // cycle.
    for &id in graph.constrained.iter().rev() {
        let node = &graph.trees[id].node;
        let aim =
            node.aim().map(|aim| (Constraint::Aim(id), &aim.target, IkMatch::Position, vec![id]));
        let ik = node.ik().map(|ik| {
            (Constraint::Ik(id), &ik.target, ik.matches, linkage.movers(id, ik.from).to_vec())
        });
        for (constraint, target, matches, moved) in aim.into_iter().chain(ik) {
            for id in moved {
                movers_of.entry(id).or_default().push(constraints.len());
            }
            constraints.push(Dependent { constraint, target, matches });
        }
    }
    let dependencies = |Dependent {
                            constraint,
                            target: Occurrence { via, node: target },
                            matches,
                        }: Dependent|
     -> Vec<usize> {
        let (Constraint::Aim(own) | Constraint::Ik(own)) = constraint;
        let ends = via.iter().chain([target, &own]).filter(|&&id| graph.trees.contains(id));
        let watched = ends.flat_map(|&id| graph.trees.ancestors(id));
        let movers = watched.filter_map(|id| movers_of.get(&linkage.coupling(id).leader));
        // An aim leaves its node's origin where it is.
        let matters = |&other: &usize| match constraints[other].constraint {
            Constraint::Aim(id) => id != own && (id != *target || matches == IkMatch::Pose),
            Constraint::Ik(..) => true,
        };
        movers.flatten().copied().filter(matters).collect()
    };

    let (mut order, mut is_met) = (Vec::new(), vec![false; constraints.len()]);
    let mut open = vec![(None, (0..constraints.len()).rev().collect::<Vec<_>>())];
    while let Some((constraint, waiting)) = open.last_mut() {
        match waiting.pop() {
            Some(next) if !std::mem::replace(&mut is_met[next], true) => {
                open.push((Some(constraints[next].constraint), dependencies(constraints[next])));
            }
            Some(_) => {}
            None => {
                order.extend(*constraint);
                open.pop();
            }
        }
    }
    order
}
