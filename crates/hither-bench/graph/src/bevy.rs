//! Bevy's side: the systems of its transform plugin, with no app round them.

use anyhow::{Context, Result};
use bevy_ecs::prelude::*;
use bevy_tasks::{ComputeTaskPool, TaskPoolBuilder};
use bevy_transform::prelude::{GlobalTransform, Transform};
use bevy_transform::systems::{
    StaticTransformOptimizations, mark_dirty_trees, propagate_parent_transforms,
    sync_simple_transforms,
};
use glam::DVec3;

use crate::tree::{Frame, NODES, parent};

/// A node's number in the tree.
#[derive(Component)]
struct Number(u32);

pub(crate) struct Bevy {
    world: World,
    schedule: Schedule,
    everything: QueryState<(&'static Number, &'static mut Transform)>,
    entities: Vec<Entity>,
}

impl Bevy {
    pub(crate) fn new(threads: usize) -> Self {
        ComputeTaskPool::get_or_init(|| TaskPoolBuilder::new().num_threads(threads).build());
        let (mut world, mut entities) = (World::new(), Vec::new());
        world.init_resource::<StaticTransformOptimizations>();
        for node in 0..NODES {
            let own = (Number(node as u32), Transform::IDENTITY);
            entities.push(match parent(node) {
                Some(above) => world.spawn((own, ChildOf(entities[above]))).id(),
                None => world.spawn(own).id(),
            });
        }
        let mut schedule = Schedule::default();
        schedule.add_systems(
            (mark_dirty_trees, propagate_parent_transforms, sync_simple_transforms).chain(),
        );
        schedule.run(&mut world);
        world.clear_trackers();
        Self { everything: world.query(), world, schedule, entities }
    }

    /// Makes the edits, on all threads if they are to every node, and runs the systems.
    pub(crate) fn advance(
        &mut self,
        frame: &Frame,
        mode: StaticTransformOptimizations,
    ) -> Result<()> {
        let Self { world, schedule, everything, entities } = self;
        // Bevy has its own version of glam.
        let mut turned = Transform::IDENTITY;
        turned.rotation = bevy_math::Quat::from_array(frame.rotation.to_array());
        let placed =
            |node: usize| turned.with_translation(frame.translation(node).to_array().into());
        match &frame.moved {
            None => everything.par_iter_mut(world).for_each(|(number, mut transform)| {
                *transform = placed(number.0 as usize);
            }),
            Some(nodes) => {
                for &node in nodes {
                    *everything.get_mut(world, entities[node])?.1 = placed(node);
                }
            }
        }
        world.insert_resource(mode);
        schedule.run(world);
        world.clear_trackers();
        Ok(())
    }

    pub(crate) fn position(&self, node: usize) -> Result<DVec3> {
        let global = self.world.get::<GlobalTransform>(self.entities[node]);
        Ok(global.context("no world transform")?.translation().to_array().map(f64::from).into())
    }
}
