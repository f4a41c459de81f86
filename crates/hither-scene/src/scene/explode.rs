//! Exploded views: moving the members of each assembly apart.

use std::iter::successors;

use glam::{DMat3, DVec3};
use hither_geom::internal::Cost;
use hither_geom::{Bounds, InvalidValue};

use crate::{NodeId, Occurrence, Scene, SceneError};

/// An occurrence, as it is measured and then stored.
const MEMBER: Cost = Cost { what: "nodes", bytes: 700 };

/// How to take an assembly apart.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "exploded view")]
pub struct Explosion {
    /// Each member moves by this many times its distance from its assembly's centre.
    pub factor: f64,
    /// The only direction to move in, in the frame of the node that is exploded.
    pub axis: Option<DVec3>,
    /// How many levels of assemblies come apart. By default all do.
    pub depth: Option<u32>,
}

impl Explosion {
    /// In every direction, and at every level.
    pub fn new(factor: f64) -> Self {
        Self { factor, axis: None, depth: None }
    }

    /// Sets the axis.
    #[must_use]
    pub fn with_axis(self, axis: impl Into<DVec3>) -> Self {
        Self { axis: Some(axis.into()), ..self }
    }

    /// Sets the depth.
    #[must_use]
    pub fn with_depth(self, depth: u32) -> Self {
        Self { depth: Some(depth), ..self }
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        InvalidValue::non_negative("factor", self.factor)?;
        self.axis.map_or(Ok(()), |axis| InvalidValue::direction("axis", axis).map(drop))
    }
}

/// An assembly that has been taken apart.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exploded {
    /// The node that the assembly is under.
    pub top: NodeId,
    /// How it came apart.
    pub explosion: Explosion,
}

/// An occurrence at or under the top, as it stands assembled.
struct Member {
    occurrence: Occurrence,
    /// An index of an earlier member. The top has none.
    parent: Option<usize>,
    world_from_local: DMat3,
    /// The box of its own meshes.
    own: Bounds,
    /// The box of all the meshes in and under it.
    whole: Bounds,
    /// How many children have meshes in or under them.
    children: usize,
    /// The centre of one of those.
    child_center: DVec3,
}

impl Member {
    fn is_assembly(&self) -> bool {
        self.children + usize::from(!self.own.is_empty()) > 1
    }

    /// The point that its children move away from. Its own meshes cannot move within it, so if it
    /// has any, it is theirs.
    fn center(&self) -> DVec3 {
        match self.children {
            _ if !self.own.is_empty() => self.own.center(),
            1 => self.child_center,
            _ => self.whole.center(),
        }
    }
}

impl Scene {
    /// Moves each member of the assembly at `top` away from its centre, and their members from
    /// theirs. A node with one child is only a wrapper, and counts as no level.
    ///
    /// The shifts are measured in the present pose, and replace those of any earlier explosion
    /// under `top`. Each lies over its node's transform, through every later pose, until
    /// [`Scene::assemble`]. An instance that comes apart is [expanded](Scene::expand), so an assembly
    /// with more occurrences than the [limit](crate::Limits::copies) on copies is refused.
    ///
    /// ```
    /// # use hither_scene::{Explosion, Node, Scene};
    /// # let mut scene = Scene::new();
    /// # let ball = scene.add_shape(hither_mesh::Shape::Sphere { radius: 1.0 })?;
    /// scene.insert(scene.root(), Node::mesh(ball))?;
    /// let upper = scene.insert(scene.root(), Node::mesh(ball).translated([0.0, 2.0, 0.0]))?;
    /// scene.explode(scene.root(), Explosion::new(0.5))?;
    /// assert_eq!(scene.world_transform(upper)?.translation.y, 2.5);
    /// # Ok::<(), hither_scene::SceneError>(())
    /// ```
    pub fn explode(&mut self, top: NodeId, explosion: Explosion) -> Result<(), SceneError> {
        explosion.validate()?;
        // Each occurrence is measured, and may need a node of its own.
        let size = self.census(top)?.size();
        self.settings.limits.check_copying(size)?;
        MEMBER.admit("explode", size)?;
        let earlier = self.take_shifts(top)?;
        let planned = self.members(top).and_then(|members| {
            let (movers, shifts): (Vec<_>, Vec<_>) = shifts(&members, explosion).unzip();
            drop(members);
            Ok(self.unshare_all(&movers)?.into_iter().zip(shifts).collect())
        });
        for &(id, shift) in planned.as_ref().unwrap_or(&earlier) {
            self.shift(id, shift);
        }
        planned.map(|_| self.note_explosion(top, explosion))
    }

    /// Undoes [`Scene::explode`] for every node under `top`.
    pub fn assemble(&mut self, top: NodeId) -> Result<(), SceneError> {
        self.take_shifts(top).map(|_| self.note_explosion(top, Explosion::new(0.0)))
    }

    /// The calls of [`Scene::explode`] that, made in this order, take the scene apart as it is.
    pub fn explosions(&self) -> impl Iterator<Item = Exploded> {
        self.explosions.iter().copied().filter(|exploded| self.contains(exploded.top))
    }

    fn note_explosion(&mut self, top: NodeId, explosion: Explosion) {
        let is_under = |node, ancestor| {
            successors(Some(node), |&id| self.parent(id).ok()?).any(|id| id == ancestor)
        };
        let mut kept: Vec<_> = self.explosions().filter(|it| !is_under(it.top, top)).collect();
        // Putting an assembly together needs a note only within one that stays apart.
        if explosion.factor > 0.0 || kept.iter().any(|outer| is_under(top, outer.top)) {
            kept.push(Exploded { top, explosion });
        }
        self.explosions = kept;
    }

    fn take_shifts(&mut self, top: NodeId) -> Result<Vec<(NodeId, DVec3)>, SceneError> {
        let shift = |id| Some((id, self.graph.trees[id].pose.as_ref()?.shift));
        let shifts = self.subtree(top)?.skip(1).filter_map(shift);
        let shifts: Vec<_> = shifts.filter(|&(_, shift)| shift != DVec3::ZERO).collect();
        shifts.iter().for_each(|&(id, shift)| self.shift(id, -shift));
        Ok(shifts)
    }

    fn shift(&mut self, id: NodeId, shift: DVec3) {
        let slot = &mut self.graph.trees[id];
        slot.pose.get_or_insert_default().shift += shift;
        self.moved(id);
    }

    /// Parents before children. Meshes count whether they are visible or not, so that hiding one
    /// moves no other.
    fn members(&self, top: NodeId) -> Result<Vec<Member>, SceneError> {
        let mut members = Vec::new();
        self.walk_under(top, None, |visit, parent| {
            if visit.bounds().is_empty() {
                return None;
            }
            let world_from_local = visit.world_transform();
            let meshes = visit.node().stored.meshes().map(|(mesh, _)| self.graph.mesh(mesh));
            let own = meshes.fold(Bounds::EMPTY, |own, mesh| {
                let bounds = visit
                    .deformed()
                    .map_or(mesh.bounds(), |it| mesh.deformed_bounds(&it.deformation));
                own.union(&bounds.transformed(&world_from_local))
            });
            members.push(Member {
                occurrence: visit.occurrence(),
                parent,
                world_from_local: world_from_local.matrix3,
                own,
                whole: own,
                children: 0,
                child_center: DVec3::ZERO,
            });
            Some(Some(members.len() - 1))
        })?;
        for index in (0..members.len()).rev() {
            let member @ &Member { parent, whole, .. } = &members[index];
            let center = member.center();
            if let Some(parent) = parent.map(|parent| &mut members[parent]) {
                parent.whole = parent.whole.union(&whole);
                parent.children += 1;
                parent.child_center = center;
            }
        }
        Ok(members)
    }
}

/// Each member that moves, and its shift in its parent's frame.
fn shifts(members: &[Member], explosion: Explosion) -> impl Iterator<Item = (Occurrence, DVec3)> {
    let in_world = |(axis, top): (DVec3, &Member)| top.world_from_local * axis.normalize();
    let axis = explosion.axis.zip(members.first()).map(in_world);
    // How many assemblies are above each.
    let mut levels = vec![0_u32; members.len()];
    members.iter().enumerate().filter_map(move |(index, member)| {
        let parent = &members[member.parent?];
        levels[index] = levels[member.parent?] + u32::from(parent.is_assembly());
        let is_freed = explosion.depth.is_none_or(|depth| levels[index] <= depth);
        let away = (member.center() - parent.center()) * explosion.factor;
        let away = axis.map_or(away, |axis| away.project_onto(axis));
        // Nothing can be moved under a parent that is flattened.
        let shift = parent.world_from_local.inverse() * away;
        let moves = is_freed && shift != DVec3::ZERO && shift.is_finite();
        moves.then(|| (member.occurrence.clone(), shift))
    })
}
