//! Transform propagation: each node's transform into the frame of its tree, which is the world or a
//! definition.
//!
//! When little has moved, it walks the dirty subtrees. When much has, it sweeps the rows in storage
//! order. A read does either on one thread. Only a batch of edits, which has the scene to itself,
//! can sweep on many.

use std::cmp::Reverse;
use std::collections::HashMap;

use glam::DAffine3;
use hither_geom::Transform;
use rayon::prelude::*;

use super::batch::{Order, Reach, TransformBatch};
use super::constraints::Constraints;
use super::sweep::{Epoch, Record, Run, STALE, SweepInputs};
use super::waves::{Wave, Waves};
use crate::column::Column;
use crate::graph::{Drives, Graph, RowsMut, SolvedPose, Trees};
use crate::ids::Id;
use crate::{NodeId, RefusedTransform, Shortfall};

/// Sweeping past this many nodes that have not moved costs about as much as walking to one that has.
const SWEPT_PER_WALKED: usize = 32;

/// Sorting this many rows into waves costs about what threads save on one leaf.
const SORTED_PER_LEAF: usize = 256;

/// Few enough that a thread which falls behind leaves the others little to wait for.
const RUNS_PER_TASK: usize = 8;

/// The top of a subtree that has moved.
#[derive(Clone, Copy, Debug)]
struct DirtyRoot {
    id: NodeId,
    /// Filled in just before they are sorted, since reparenting changes it.
    depth: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Transforms {
    tree_from_local: Column<DAffine3>,
    records: Column<Record>,
    ids: Column<NodeId>,
    /// `None` after an edit that may have changed them. No motion does.
    waves: Option<Waves>,
    /// Each stale node is one of these or of `leaves`, or is under one of these.
    dirty_roots: Vec<DirtyRoot>,
    /// Tops that have no children, and so need no order and no walk.
    leaves: Vec<NodeId>,
    /// How many nodes have been marked stale.
    marked: usize,
    now: Epoch,
    constraints: Constraints,
    /// When constraints last moved each node that they ever have. No edit tells of those moves.
    driven: HashMap<NodeId, Epoch>,
}

impl Transforms {
    /// Into the world, or into the frame of the definition that the node is in.
    #[inline]
    pub(crate) fn get(&self, id: NodeId) -> &DAffine3 {
        &self.tree_from_local[id]
    }

    pub(crate) fn drives(&self) -> &Drives {
        &self.constraints.drives
    }

    #[inline]
    pub(crate) fn drive(&self, id: NodeId) -> SolvedPose {
        let drives = self.drives();
        if drives.is_empty() { None } else { drives.get(&id).copied() }.unwrap_or_default()
    }

    pub(crate) fn shortfall(&self, tip: NodeId) -> Option<Shortfall> {
        self.constraints.shortfall(tip)
    }

    pub(super) fn now(&self) -> Epoch {
        self.now
    }

    pub(super) fn has_changed(&self, id: NodeId, since: Epoch) -> bool {
        self.records[id].computed > since
    }

    /// The nodes that constraints have moved.
    pub(super) fn driven(&self, since: Epoch) -> impl Iterator<Item = NodeId> {
        self.driven.iter().filter(move |&(_, &when)| when > since).map(|(&id, _)| id)
    }

    #[inline]
    pub(super) fn parent(&self, id: NodeId) -> Option<NodeId> {
        let parent = self.records[id].parent;
        (parent as usize != id.row()).then(|| self.ids.rows()[parent as usize])
    }

    pub(super) fn attached(&mut self, id: NodeId, parent: Option<NodeId>) {
        let is_known = self.ids.rows().get(id.row()) == Some(&id);
        let Record { is_branch, is_driven, .. } =
            if is_known { self.records[id] } else { Record::default() };
        self.ids.insert(id, id);
        let above = parent.unwrap_or(id).handle().row;
        self.records
            .insert(id, Record { parent: above, is_branch, is_driven, ..Record::default() });
        self.waves = None;
        self.tree_from_local.insert(id, DAffine3::IDENTITY);
        if let Some(parent) = parent
            && !std::mem::replace(&mut self.records[parent].is_branch, true)
            && self.records[parent].computed == STALE
        {
            // It may have been noted as a leaf.
            self.dirty_roots.push(DirtyRoot { id: parent, depth: 0 });
        }
        self.relinked();
        self.moved(id);
    }

    /// What some constraint looks at, or what it moves, may have changed.
    pub(super) fn relinked(&mut self) {
        self.constraints.outdate_order();
    }

    /// Anything that goes into the node's local transform may have changed.
    #[inline]
    pub(super) fn moved(&mut self, id: NodeId) {
        self.records[id].is_plain = false;
        self.placed(id);
    }

    /// Its transform at rest has changed, and nothing else.
    #[inline]
    pub(super) fn placed(&mut self, id: NodeId) {
        let Record { parent, is_branch, computed, .. } = self.records[id];
        let is_covered = self.records.rows()[parent as usize].computed == STALE;
        self.records[id].computed = STALE;
        self.marked += usize::from(computed != STALE);
        match is_branch {
            _ if is_covered || computed == STALE => {}
            true => self.dirty_roots.push(DirtyRoot { id, depth: 0 }),
            false => self.leaves.push(id),
        }
    }

    pub(super) fn refresh(&mut self, graph: &Graph) {
        let _span = tracing::debug_span!("update_transforms", marked = self.marked).entered();
        self.now.0 += 1;
        self.drive_constrained(graph);
        if self.walk_if_few(&graph.trees).is_none() {
            self.sweep(&graph.trees);
        }
    }

    /// Computes what has moved, on all threads if that is much.
    pub(super) fn catch_up(&mut self, trees: &mut Trees) {
        self.now.0 += 1;
        if self.walk_if_few(trees).is_none() {
            self.sweep_together(
                trees,
                &TransformBatch::new(&[], Order::Rising, |_| Transform::IDENTITY),
                Reach::All,
            );
        }
    }

    /// `None` if it has given up, and a sweep must finish.
    fn walk_if_few(&mut self, trees: &Trees) -> Option<()> {
        let affordable = self.records.rows().len() / SWEPT_PER_WALKED;
        (std::mem::take(&mut self.marked) <= affordable).then(|| self.walk(trees, affordable))?
    }

    fn drive_constrained(&mut self, graph: &Graph) {
        self.driven.retain(|&id, _| graph.trees.contains(id));
        let mut constraints = std::mem::take(&mut self.constraints);
        for id in constraints.refresh(graph) {
            self.driven.insert(id, self.now);
            self.records[id].is_driven = true;
            self.moved(id);
        }
        self.constraints = constraints;
    }

    /// Recomputes the subtrees of `dirty_roots` and then the `leaves`, or gives up with `None`
    /// after `most` nodes.
    fn walk(&mut self, trees: &Trees, mut most: usize) -> Option<()> {
        self.dirty_roots
            .retain_mut(|top| trees.links_of(top.id).map(|it| top.depth = it.depth).is_ok());
        // Shallow first: a subtree within another is then found fresh, and is not done twice.
        self.dirty_roots.sort_unstable_by_key(|top| Reverse(top.depth));
        while let Some(top) = self.dirty_roots.pop() {
            if self.records[top.id].computed != STALE {
                continue;
            }
            for id in trees.subtree(top.id) {
                most = most.checked_sub(1)?;
                self.compute(id, trees);
            }
        }
        while let Some(leaf) = self.leaves.pop() {
            if self.records[leaf].computed == STALE && trees.contains(leaf) {
                self.compute(leaf, trees);
            }
        }
        Some(())
    }

    #[inline]
    fn compute(&mut self, id: NodeId, trees: &Trees) {
        let record = &mut self.records[id];
        let local =
            record.local(id, trees.transforms.get(id), &trees[id], &self.constraints.drives);
        let above = self.tree_from_local.rows()[record.parent as usize];
        self.tree_from_local[id] =
            if record.parent as usize == id.row() { local } else { above * local };
        record.computed = self.now;
    }

    fn sweep(&mut self, trees: &Trees) {
        let (drives, slots) = (&self.constraints.drives, trees.slots.rows());
        let inputs = SweepInputs {
            records: &[],
            worlds: &[],
            ids: self.ids.rows(),
            slots,
            drives,
            now: self.now,
        };
        let (records, worlds) = (self.records.rows_mut(), self.tree_from_local.rows_mut());
        Run { inputs, start: 0, records, worlds }.sweep(0..slots.len(), trees.transforms.rows());
        self.finish_sweep(trees);
    }

    /// A sweep is right for each node that comes after its ancestors. This walks to the rest.
    fn finish_sweep(&mut self, trees: &Trees) {
        self.dirty_roots.clear();
        self.leaves.clear();
        self.marked = 0;
        let (waves, records) = (self.take_waves(), self.records.rows_mut());
        for &row in &waves.out_of_order {
            let Record { parent, computed, .. } = records[row];
            if computed == STALE || records[parent as usize].computed == self.now {
                records[row].computed = STALE;
                self.dirty_roots.push(DirtyRoot { id: self.ids.rows()[row], depth: 0 });
            }
        }
        self.waves = Some(waves);
        self.walk(trees, usize::MAX);
    }

    fn take_waves(&mut self) -> Waves {
        let parents = self.records.rows().iter().map(|record| record.parent as usize);
        self.waves.take().unwrap_or_else(|| Waves::new(parents))
    }

    /// How far a batch that moves `ids` must look. `None` if walking to them would be quicker.
    pub(super) fn reach_of(&self, ids: &[NodeId]) -> Option<Reach> {
        let rows = self.records.rows().len();
        if ids.len() > rows / SWEPT_PER_WALKED {
            return Some(Reach::All);
        }
        let is_simple =
            |&id| !self.records[id].is_branch && self.records[id].parent as usize <= id.row();
        let pays = self.waves.is_some() || ids.len() > rows / SORTED_PER_LEAF;
        (pays && ids.iter().all(is_simple)).then_some(Reach::Listed)
    }

    /// Stores a batch and computes what it moves, on all threads. Constraints keep the drives that
    /// they had, and the next refresh moves whichever have changed.
    pub(super) fn place(
        &mut self,
        trees: &mut Trees,
        batch: &TransformBatch<impl Fn(usize) -> Transform + Sync>,
        reach: Reach,
    ) -> Vec<RefusedTransform> {
        let _span = tracing::debug_span!("set_transforms", nodes = batch.ids.len()).entered();
        self.now.0 += 1;
        self.sweep_together(trees, batch, reach)
    }

    fn sweep_together(
        &mut self,
        trees: &mut Trees,
        batch: &TransformBatch<impl Fn(usize) -> Transform + Sync>,
        reach: Reach,
    ) -> Vec<RefusedTransform> {
        let (waves, mut refusals) = (self.take_waves(), Vec::new());
        for wave in &waves.waves {
            let runs = self.share_out(wave, trees).into_par_iter().with_max_len(RUNS_PER_TASK);
            refusals
                .par_extend(runs.flat_map_iter(|(run, locals)| batch.apply(run, locals, reach)));
        }
        self.waves = Some(waves);
        if reach == Reach::All {
            self.finish_sweep(trees);
        }
        refusals.sort_unstable_by_key(|refusal| refusal.index);
        refusals
    }

    fn share_out<'a>(
        &'a mut self,
        wave: &Wave,
        trees: &'a mut Trees,
    ) -> Vec<(Run<'a>, RowsMut<'a>)> {
        let (records, mut later_records) = self.records.rows_mut().split_at_mut(wave.start);
        let (worlds, mut later_worlds) = self.tree_from_local.rows_mut().split_at_mut(wave.start);
        let (slots, drives) = (trees.slots.rows(), &self.constraints.drives);
        let inputs =
            SweepInputs { records, worlds, ids: self.ids.rows(), slots, drives, now: self.now };
        let mut later_locals = trees.transforms.rows_mut();
        later_locals.take(wave.start);
        let runs = wave.runs.iter().filter_map(|rows| {
            let records = later_records.split_off_mut(..rows.len())?;
            let worlds = later_worlds.split_off_mut(..rows.len())?;
            let locals = later_locals.take(rows.len())?;
            Some((Run { inputs, start: rows.start, records, worlds }, locals))
        });
        runs.collect()
    }
}
