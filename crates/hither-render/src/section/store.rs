//! Making cuts in parallel, and keeping them from one frame to the next.

use std::collections::HashMap;

use hither_geom::{Bounds, Plane};
use hither_mesh::{Cut, Mesh, MeshIdentity, Section, SectionKind};
use hither_scene::{Limit, LimitExceeded, Limits};
use rayon::prelude::*;

use crate::coarsen::coarsen;

/// All that a cut depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Key {
    meshes: Vec<MeshIdentity>,
    kind: SectionKind,
    planes: Vec<[u64; 4]>,
}

struct Order<'a> {
    meshes: Vec<&'a Mesh>,
    section: Section,
}

/// The cuts that one frame needs, each once.
#[derive(Default)]
pub(super) struct Orders<'a> {
    numbers: HashMap<Key, usize>,
    orders: Vec<Order<'a>>,
}

impl<'a> Orders<'a> {
    /// Asks for meshes, which fill `bounds`, to be cut together. Returns the order's number.
    pub(super) fn place(
        &mut self,
        meshes: Vec<&'a Mesh>,
        section: &Section,
        bounds: &Bounds,
    ) -> usize {
        let reach = bounds.min.abs().max(bounds.max.abs()).max_element();
        let planes = section.planes.iter().map(|plane| rounded(plane, reach));
        let section = Section { planes: planes.collect(), kind: section.kind };
        let bits =
            |plane: &Plane| plane.normal().extend(plane.offset()).to_array().map(f64::to_bits);
        let key = Key {
            meshes: meshes.iter().map(|mesh| mesh.identity()).collect(),
            kind: section.kind,
            planes: section.planes.iter().map(bits).collect(),
        };
        *self.numbers.entry(key).or_insert_with(|| {
            self.orders.push(Order { meshes, section });
            self.orders.len() - 1
        })
    }
}

/// For a mesh whose coordinates are at most `reach`.
fn rounded(plane: &Plane, reach: f64) -> Plane {
    let (mut normal, mut offset) = (plane.normal().to_array(), [plane.offset()]);
    coarsen(&mut normal, 1.0);
    coarsen(&mut offset, reach);
    Plane::new(normal.into(), offset[0]).unwrap_or(*plane)
}

/// One mesh of one order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ticket {
    pub order: usize,
    pub part: usize,
}

/// The cuts of the latest frame.
#[derive(Debug, Default)]
pub(super) struct Store {
    numbers: HashMap<Key, usize>,
    cuts: Vec<Vec<Cut>>,
}

impl Store {
    pub(super) fn get(&self, Ticket { order, part }: Ticket) -> &Cut {
        &self.cuts[order][part]
    }

    /// Makes the cuts that it does not hold already, and drops those that are not ordered.
    pub(super) fn fulfil(&mut self, orders: Orders, limits: &Limits) -> Result<(), LimitExceeded> {
        let Orders { numbers, orders } = orders;
        // Instances that are each cut in their own way no longer share their triangles.
        let meshes = orders.iter().flat_map(|order| &order.meshes);
        limits.check(Limit::Triangles, meshes.map(|mesh| mesh.primitives()).sum())?;

        let mut held = vec![None; orders.len()];
        for (key, &number) in &numbers {
            held[number] = self.numbers.get(key).map(|&old| std::mem::take(&mut self.cuts[old]));
        }
        self.cuts.clear();
        let cuts = held.into_par_iter().zip(&orders).map(|(held, Order { meshes, section })| {
            held.unwrap_or_else(|| section.cut_together(meshes))
        });
        *self = Self { cuts: cuts.collect(), numbers };
        Ok(())
    }
}
