//! A mesh's 16-wide BVH. Its leaves are clusters (meshlets) of sixteen triangles, and each node has a
//! box for frustum and occlusion culling and a normal cone for back-face culling.
//!
//! The layout is a structure of arrays, so a renderer can load one coordinate of sixteen triangles,
//! or of sixteen boxes, as one vector. Corners are stored in full, not indexed, because transforming
//! a shared vertex again is cheaper than gathering it.

mod bounds;
mod partition;

use std::array::from_fn;
use std::sync::Arc;

use glam::{DVec3, Vec3};
use hither_geom::Bounds;
use rayon::prelude::*;

pub use bounds::{SLIVER_SINE_SQUARED, reliable_normal};

use bounds::NodeBounds;

/// The number of triangles in a cluster, and of children under a branch.
pub const LANES: usize = 16;

/// Below this many clusters, handing half to another thread costs more than it saves.
const LEAST_PARALLEL: usize = 512;

/// One value for each lane.
pub type Lanes<T> = [T; LANES];

/// The lanes whose bits are set, from the lowest.
#[inline]
pub fn lanes_in(mut bits: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

/// The positions, or the normals, of up to sixteen neighbouring triangles. Spare lanes hold
/// triangles of no size.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
pub struct Cluster {
    /// Indexed by corner, then axis, then lane.
    pub corners: [[Lanes<f32>; 3]; 3],
}

/// Where a cluster's triangles came from in the mesh.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
pub struct ClusterSource {
    /// The vertex at each corner, indexed by corner, then lane.
    pub vertices: [Lanes<u32>; 3],
}

/// An inner node: the boxes and normal cones of up to sixteen children, which are clusters or other
/// branches.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
pub struct Branch {
    /// The middle of each child's box, indexed by axis, then lane.
    pub center: [Lanes<f32>; 3],
    /// Half the size of each child's box, indexed by axis, then lane.
    pub half_size: [Lanes<f32>; 3],
    /// The unit axis of a cone that holds each child's face normals.
    pub cone_axis: [Lanes<f32>; 3],
    /// The sine of that cone's half-angle, rounded up; over 1 if no cone holds the normals.
    pub cone_sine: Lanes<f32>,
}

/// A cluster, or a branch with everything below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subtree {
    /// Zero for a cluster, one for a branch over clusters, and so on.
    pub height: u32,
    /// Its place among those of its height.
    pub index: u32,
}

impl Subtree {
    /// The child of a branch in the given lane.
    #[inline]
    pub fn child(self, lane: u32) -> Self {
        Self { height: self.height - 1, index: self.index * LANES as u32 + lane }
    }
}

/// The BVH. It is implicit: every branch and cluster is full except the last of its height, so no
/// links are stored.
#[derive(Clone, Debug, Default)]
pub struct Clusters {
    clusters: Vec<Cluster>,
    normals: Vec<Cluster>,
    /// Shared with the trees that are [refitted](Self::refit) from this one.
    sources: Arc<Vec<ClusterSource>>,
    /// The triangle of the mesh in each lane of each cluster. It is shared likewise.
    order: Arc<Vec<u32>>,
    /// The branches of height 1, then of height 2, and so on up to the root.
    levels: Vec<Vec<Branch>>,
    triangle_count: usize,
    /// Memory for the next refit.
    node_bounds: Vec<NodeBounds>,
}

impl Clusters {
    pub(crate) fn new(
        positions: &[Vec3],
        normals: Option<&[Vec3]>,
        triangles: &[[u32; 3]],
    ) -> Self {
        let order = partition::spatial_order(positions, triangles);
        let sources = order.par_chunks(LANES).map(|run| ClusterSource::new(run, triangles));
        let (sources, triangle_count) = (Arc::new(sources.collect()), triangles.len());
        let mut tree = Self { sources, order: order.into(), triangle_count, ..Self::default() };
        tree.fill(positions, normals, NodeBounds::of_cluster);
        Self { node_bounds: Vec::new(), ..tree }
    }

    /// Refits the BVH of `rest` to other vertices, into this one's memory, and returns its box. It
    /// gets no normal cones: for one frame, they cost more than they save.
    pub(crate) fn refit(
        &mut self,
        rest: &Self,
        positions: &[Vec3],
        normals: Option<&[Vec3]>,
    ) -> Bounds {
        (self.sources, self.triangle_count) = (Arc::clone(&rest.sources), rest.triangle_count);
        self.order = Arc::clone(&rest.order);
        self.fill(positions, normals, NodeBounds::without_cone)
    }

    /// Gathers the corners of the sources, and builds the branches over them.
    fn fill(
        &mut self,
        positions: &[Vec3],
        normals: Option<&[Vec3]>,
        bounds_of: fn(&Cluster) -> NodeBounds,
    ) -> Bounds {
        let Self { sources, clusters, node_bounds, levels, .. } = self;
        let count = sources.len();
        for (gathered, values) in [(&mut *clusters, Some(positions)), (&mut self.normals, normals)]
        {
            let Some(values) = values else {
                gathered.clear();
                continue;
            };
            let sources = sources.par_iter().with_min_len(LEAST_PARALLEL);
            if gathered.len() == count {
                sources.zip(gathered).for_each(|(source, cluster)| source.gather(values, cluster));
            } else {
                sources.map(|source| source.gathered(values)).collect_into_vec(gathered);
            }
        }
        clusters
            .par_iter()
            .with_min_len(LEAST_PARALLEL)
            .map(bounds_of)
            .collect_into_vec(node_bounds);

        let height = count.checked_sub(1).and_then(|last| last.checked_ilog(LANES));
        levels.resize_with(height.map_or(0, |height| height as usize + 1), Vec::new);
        for branches in levels {
            branches.clear();
            for (index, first) in (0..node_bounds.len()).step_by(LANES).enumerate() {
                let children = &node_bounds[first..node_bounds.len().min(first + LANES)];
                branches.push(NodeBounds::branch(children));
                node_bounds[index] = NodeBounds::around(children);
            }
            node_bounds.truncate(branches.len());
        }
        node_bounds.first().map_or(Bounds::EMPTY, NodeBounds::bounds)
    }

    /// The whole tree, unless the mesh has no triangles.
    #[inline]
    pub fn root(&self) -> Option<Subtree> {
        (!self.clusters.is_empty())
            .then_some(Subtree { height: self.levels.len() as u32, index: 0 })
    }

    /// The clusters, by the index of a subtree of height zero.
    #[inline]
    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// The normals of each cluster. Empty if the mesh has none.
    #[inline]
    pub fn normals(&self) -> &[Cluster] {
        &self.normals
    }

    /// The source of each cluster.
    #[inline]
    pub fn sources(&self) -> &[ClusterSource] {
        &self.sources
    }

    /// Which of the mesh's triangles is in each lane of a cluster that is in use.
    pub fn members(&self, cluster: u32) -> &[u32] {
        self.order.chunks(LANES).nth(cluster as usize).unwrap_or_default()
    }

    /// The branch at the top of a subtree. `None` for a cluster.
    #[inline]
    pub fn branch(&self, subtree: Subtree) -> Option<&Branch> {
        self.levels.get(subtree.height.checked_sub(1)? as usize)?.get(subtree.index as usize)
    }

    /// A bit for each lane in use: the triangles of a cluster, or the children of a branch.
    #[inline]
    pub fn occupied(&self, subtree: Subtree) -> u16 {
        // By shifting, since a division would show in every descent.
        let shift = LANES.ilog2() * subtree.height;
        let below = (self.triangle_count + (1 << shift) - 1) >> shift;
        let count = below.saturating_sub(subtree.index as usize * LANES).min(LANES);
        ((1u32 << count) - 1) as u16
    }

    /// The greater of `floor` and the greatest `direction · p` over all corners.
    pub(crate) fn reach(&self, direction: DVec3, floor: f64) -> f64 {
        self.root().map_or(floor, |root| self.reach_within(root, direction, floor))
    }

    fn reach_within(&self, subtree: Subtree, direction: DVec3, floor: f64) -> f64 {
        let lanes = 0..self.occupied(subtree).count_ones() as usize;
        let Some(branch) = self.branch(subtree) else {
            let corners =
                lanes.flat_map(|lane| self.clusters[subtree.index as usize].triangle(lane));
            return corners.map(|corner| direction.dot(corner.into())).fold(floor, f64::max);
        };
        let mut boxes = [(f64::NEG_INFINITY, 0); LANES];
        for lane in lanes {
            let [center, half_size] = [&branch.center, &branch.half_size]
                .map(|axes| Vec3::from(axes.each_ref().map(|axis| axis[lane])).as_dvec3());
            boxes[lane] = (direction.dot(center) + direction.abs().dot(half_size), lane as u32);
        }
        // The most promising first, so that the rest can mostly be skipped.
        boxes.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        boxes.into_iter().fold(floor, |best, (bound, lane)| {
            if bound > best {
                self.reach_within(subtree.child(lane), direction, best)
            } else {
                best
            }
        })
    }
}

impl ClusterSource {
    fn new(members: &[u32], triangles: &[[u32; 3]]) -> Self {
        let spare = triangles[members[0] as usize][0];
        let vertex = |corner: usize, lane| {
            members.get(lane).map_or(spare, |&t: &u32| triangles[t as usize][corner])
        };
        Self { vertices: from_fn(|corner| from_fn(|lane| vertex(corner, lane))) }
    }

    fn gathered(&self, values: &[Vec3]) -> Cluster {
        let mut cluster = Cluster::default();
        self.gather(values, &mut cluster);
        cluster
    }

    fn gather(&self, values: &[Vec3], cluster: &mut Cluster) {
        for ([x, y, z], vertices) in cluster.corners.iter_mut().zip(&self.vertices) {
            for (lane, &vertex) in vertices.iter().enumerate() {
                [x[lane], y[lane], z[lane]] = values[vertex as usize].to_array();
            }
        }
    }
}

impl Branch {
    /// The box of the child in one lane.
    #[inline]
    pub fn bounds(&self, lane: usize) -> Bounds {
        let [center, half_size] = [&self.center, &self.half_size]
            .map(|[x, y, z]| Vec3::new(x[lane], y[lane], z[lane]).as_dvec3());
        Bounds { min: center - half_size, max: center + half_size }
    }
}

impl Cluster {
    /// The corners of the triangle in one lane.
    #[inline]
    pub fn triangle(&self, lane: usize) -> [Vec3; 3] {
        self.corners.each_ref().map(|[x, y, z]| Vec3::new(x[lane], y[lane], z[lane]))
    }
}
