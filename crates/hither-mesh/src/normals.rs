//! Vertex normals for a mesh that came without them, by crease angle or smoothing group.
//!
//! The corners at each position are grouped into smooth fans. A fan's normal is the mean of its
//! face normals, weighted by area and by angle. A vertex that several fans use is split, with a
//! copy for each.

use std::f64::consts::PI;
use std::ops::Range;

use foldhash::{HashMap, HashMapExt};
use glam::Vec3;

use crate::key::PositionKey;
use crate::tables::Tables;
use crate::union_find::UnionFind;
use crate::{Mesh, MorphTarget, parallel};

/// Positions in one task for a thread.
const SITES_PER_TASK: usize = 4096;

/// Faces are compared with this many others along one edge, which bounds the work on an edge that
/// thousands share.
const FACES_COMPARED: usize = 3;

/// Which of its neighbours a face is shaded smoothly with.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
#[doc(alias("smoothing group"))]
pub enum Smoothing {
    /// Those of this kind that meet it at less than the crease angle.
    #[default]
    Crease,
    /// Those of the same group, at any angle.
    Group(u32),
    /// None.
    Flat,
}

impl Mesh {
    /// Has the mesh drawn as [`Mesh::with_crease_normals`] would make it, but leaves that work to
    /// [`Mesh::shaded`]. Its own tables stay as they are, and measuring it costs no normals.
    #[must_use]
    pub fn with_crease_angle(self, crease: f64) -> Self {
        if self.lacks_normals() {
            self.reindexed(|tables| tables.crease = Some(in_range(crease)))
        } else {
            self
        }
    }

    fn lacks_normals(&self) -> bool {
        !self.triangles().is_empty()
            && self.normals().is_none_or(|normals| normals.contains(&Vec3::ZERO))
    }

    /// Gives a normal to each corner of a face that has none, or a zero one. Faces that meet at
    /// less than `crease` radians are shaded as one surface, across seams too; at a sharper edge
    /// the vertices are split. The time is linear, and spent in the current rayon pool.
    ///
    /// An angle below zero, or NaN, counts as zero, and one above π as π.
    #[must_use]
    #[doc(alias("compute_normals", "auto smooth"))]
    pub fn with_crease_normals(self, crease: f64) -> Self {
        self.with_smoothing(crease, &[])
    }

    /// As [`Mesh::with_crease_normals`], with a rule for each of [`Mesh::faces`]. Faces beyond the
    /// end of `rules` go by the crease angle.
    #[must_use]
    pub fn with_smoothing(self, crease: f64, rules: &[Smoothing]) -> Self {
        if !self.lacks_normals() {
            return self;
        }
        let surface = Surface::new(&self, in_range(crease), rules);
        let shaded =
            parallel::map_ranges(surface.sites.count(), SITES_PER_TASK, |it| surface.shade(it));
        let site_of = surface.into_site_of();
        self.reindexed(|tables| apply(tables, &site_of, &shaded))
    }
}

/// A crease angle whose cosine means what it should.
fn in_range(crease: f64) -> f64 {
    if crease > 0.0 { crease.min(PI) } else { 0.0 }
}

/// The sites, which are the distinct positions, and the corners at each. Corner `c` belongs to
/// triangle `c / 3`.
struct Sites {
    /// For each vertex.
    site_of: Vec<u32>,
    /// Where each site's run in `corners` starts, and then where the last one ends.
    starts: Vec<u32>,
    corners: Vec<u32>,
}

impl Sites {
    fn new(mesh: &Mesh) -> Self {
        let mut numbers = HashMap::with_capacity(mesh.positions().len());
        let number = |position: &Vec3| {
            let next = numbers.len() as u32;
            *numbers.entry(PositionKey::from(*position)).or_insert(next)
        };
        let site_of: Vec<u32> = mesh.positions().iter().map(number).collect();
        let mut starts = vec![0; numbers.len() + 1];
        drop(numbers);

        let vertices = mesh.triangles().as_flattened();
        vertices.iter().for_each(|&vertex| starts[site_of[vertex as usize] as usize] += 1);
        (1..starts.len()).for_each(|site| starts[site] += starts[site - 1]);
        let mut corners = vec![0; vertices.len()];
        for (corner, &vertex) in vertices.iter().enumerate().rev() {
            let start: &mut u32 = &mut starts[site_of[vertex as usize] as usize];
            *start -= 1;
            corners[*start as usize] = corner as u32;
        }
        Self { site_of, starts, corners }
    }

    fn count(&self) -> usize {
        self.starts.len() - 1
    }

    fn corners(&self, site: usize) -> &[u32] {
        &self.corners[self.starts[site] as usize..self.starts[site + 1] as usize]
    }
}

/// What is known of a mesh while its normals are worked out.
struct Surface<'a> {
    mesh: &'a Mesh,
    sites: Sites,
    /// Brings lengths near 1, so that their fourth powers fit an `f32`.
    scale: f32,
    /// For each triangle, its face's normal times twice its area. Empty if every face is one
    /// triangle.
    face_areas: Vec<Vec3>,
    /// For each triangle; it may end early.
    rules: Vec<Smoothing>,
    crease_cosine: f32,
    half_crease_cosine: f32,
}

/// One corner of a triangle, among those at the same site.
#[derive(Clone, Copy)]
struct Wedge {
    corner: u32,
    rule: Smoothing,
    /// The face's unit normal; zero if it has no area.
    normal: Vec3,
    /// Its weight in the fan's normal.
    weight: f32,
}

/// The normals for a run of sites.
#[derive(Default)]
struct Shaded {
    /// For each site, the normal of all its corners, or zero if they differ.
    shared: Vec<Vec3>,
    /// The corners of the latter sites. Those with one vertex and normal are adjacent.
    apart: Vec<(u32, Vec3)>,
}

impl<'a> Surface<'a> {
    fn new(mesh: &'a Mesh, crease: f64, rules: &[Smoothing]) -> Self {
        let bounds = mesh.bounds();
        let of_triangles = |(face, &rule): (Range<usize>, _)| face.map(move |_| rule);
        let mut surface = Self {
            mesh,
            sites: Sites::new(mesh),
            scale: (bounds.max - bounds.min).max_element().recip() as f32,
            face_areas: Vec::new(),
            rules: mesh.faces().zip(rules).flat_map(of_triangles).collect(),
            crease_cosine: libm::cos(crease) as f32,
            half_crease_cosine: libm::cos(crease * 0.5) as f32,
        };
        if mesh.faces().len() < mesh.triangles().len() {
            let sides = |triangle: usize| surface.sides(triangle as u32 * 3);
            let area = |face: Range<usize>| face.map(sides).map(|[u, v]| u.cross(v)).sum();
            let spread = |face: Range<usize>| std::iter::repeat_n(area(face.clone()), face.len());
            surface.face_areas = mesh.faces().flat_map(spread).collect();
        }
        surface
    }

    fn into_site_of(self) -> Vec<u32> {
        self.sites.site_of
    }

    /// The vertices of a corner's triangle, starting with its own.
    fn vertices(&self, corner: u32) -> [u32; 3] {
        let [a, b, c] = self.mesh.triangles()[corner as usize / 3];
        [[a, b, c], [b, c, a], [c, a, b]][corner as usize % 3]
    }

    fn sides(&self, corner: u32) -> [Vec3; 2] {
        let [a, b, c] = self.mesh.corners(self.vertices(corner));
        [(b - a) * self.scale, (c - a) * self.scale]
    }

    /// Weighting by area keeps a large flat face flat beside a fillet. Weighting by angle makes
    /// it not matter how a face is cut into triangles.
    fn wedge(&self, corner: u32) -> Wedge {
        let triangle = corner as usize / 3;
        let [u, v] = self.sides(corner);
        let (cross, cosine) = (u.cross(v), u.dot(v));
        let area = self.face_areas.get(triangle).copied().unwrap_or(cross);
        // In right angles. It is exact at multiples of 45 degrees, and for the sum of two angles
        // that make a right one.
        let angle = 1.0 - cosine / (cosine.abs() + cross.length());
        let weight = area.length() * angle;
        Wedge {
            corner,
            rule: self.rules.get(triangle).copied().unwrap_or_default(),
            normal: area.normalize_or_zero(),
            weight: if weight.is_finite() { weight } else { 0.0 },
        }
    }

    fn shade(&self, sites: Range<usize>) -> Shaded {
        let mut shaded = Shaded::default();
        let (mut wedges, mut scratch) = (Vec::new(), Scratch::default());
        for site in sites {
            wedges.clear();
            wedges.extend(self.sites.corners(site).iter().map(|&corner| self.wedge(corner)));
            let sum: Vec3 = wedges.iter().map(|wedge| wedge.normal * wedge.weight).sum();
            let mean = sum.normalize_or_zero();
            // Faces that are all within half the angle of their mean have no crease between them.
            let agrees = |wedge: &Wedge| {
                wedge.rule == wedges[0].rule
                    && wedge.rule != Smoothing::Flat
                    && (wedge.normal.dot(mean) > self.half_crease_cosine || wedge.weight == 0.0)
            };
            if wedges.iter().all(agrees) {
                shaded.shared.push(mean);
            } else {
                shaded.shared.push(Vec3::ZERO);
                self.join_fans(&wedges, &mut scratch);
                self.shade_fans(&wedges, &mut scratch, &mut shaded.apart);
            }
        }
        shaded
    }

    fn join_fans(&self, wedges: &[Wedge], Scratch { contacts, fans, .. }: &mut Scratch) {
        fans.reset(wedges.len());
        contacts.clear();
        for (wedge, &Wedge { corner, rule, .. }) in wedges.iter().enumerate() {
            let [_, ends @ ..] = self.vertices(corner).map(|v| self.sites.site_of[v as usize]);
            match rule {
                Smoothing::Crease => contacts.extend(ends.map(|end| Contact { rule, end, wedge })),
                Smoothing::Group(_) => contacts.push(Contact { rule, end: 0, wedge }),
                Smoothing::Flat => {}
            }
        }
        contacts.sort_unstable();
        for (index, a) in contacts.iter().enumerate() {
            let touching = |b: &&Contact| (a.rule, a.end) == (b.rule, b.end);
            for b in contacts[index + 1..].iter().take(FACES_COMPARED).take_while(touching) {
                let cosine = wedges[a.wedge].normal.dot(wedges[b.wedge].normal);
                if a.rule != Smoothing::Crease || cosine > self.crease_cosine {
                    fans.union(a.wedge as u32, b.wedge as u32);
                }
            }
        }
    }

    fn shade_fans(&self, wedges: &[Wedge], scratch: &mut Scratch, out: &mut Vec<(u32, Vec3)>) {
        let Scratch { fans, sums, .. } = scratch;
        sums.clear();
        sums.resize(wedges.len(), Vec3::ZERO);
        for (wedge, index) in wedges.iter().zip(0..) {
            sums[fans.find(index) as usize] += wedge.normal * wedge.weight;
        }
        let any = wedges.iter().map(|wedge| wedge.normal).find(|&normal| normal != Vec3::ZERO);
        let first = out.len();
        out.extend(wedges.iter().zip(0..).map(|(wedge, index)| {
            let sum = sums[fans.find(index) as usize];
            let own = Some(wedge.normal).filter(|&own| own != Vec3::ZERO).or(any);
            // At the tip of a cone the fan's mean is like none of its faces.
            let fits = |mean: &Vec3| {
                wedge.rule != Smoothing::Crease || mean.dot(wedge.normal) > self.crease_cosine
            };
            (wedge.corner, sum.try_normalize().filter(fits).or(own).unwrap_or_default())
        }));
        out[first..].sort_unstable_by_key(|&(corner, normal)| {
            (self.vertices(corner)[0], normal.to_array().map(f32::to_bits), corner)
        });
    }
}

#[derive(Default)]
struct Scratch {
    contacts: Vec<Contact>,
    /// Sets of wedges.
    fans: UnionFind,
    /// At the first wedge of each fan, the sum of the fan's weighted normals.
    sums: Vec<Vec3>,
}

/// A way in which a wedge may join others: those with the same `rule` and `end`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Contact {
    rule: Smoothing,
    /// The site at the far end of one of its sides.
    end: u32,
    wedge: usize,
}

fn apply(tables: &mut Tables, site_of: &[u32], shaded: &[Shaded]) {
    let mut normals = tables.normals.take().unwrap_or_else(|| vec![Vec3::ZERO; site_of.len()]);
    let given: Vec<_> = normals.iter().map(|&normal| normal != Vec3::ZERO).collect();
    for (normal, &site) in normals.iter_mut().zip(site_of).filter(|(n, _)| **n == Vec3::ZERO) {
        *normal = shaded[site as usize / SITES_PER_TASK].shared[site as usize % SITES_PER_TASK];
    }

    let corners = tables.triangles.as_flattened_mut();
    // For each new vertex, the one that it is a copy of.
    let mut originals = Vec::new();
    let (mut previous, mut target) = (None, 0);
    for &(corner, normal) in shaded.iter().flat_map(|run| &run.apart) {
        let vertex = corners[corner as usize] as usize;
        if given[vertex] {
            continue;
        }
        if previous.replace(vertex) != Some(vertex) {
            target = vertex;
            normals[vertex] = normal;
        } else if normals[target] != normal {
            target = normals.len();
            normals.push(normal);
            originals.push(vertex as u32);
        }
        corners[corner as usize] = target as u32;
    }

    append_copies(&mut tables.positions, &originals);
    tables.uvs.iter_mut().flatten().for_each(|uvs| append_copies(uvs, &originals));
    tables.colors.iter_mut().for_each(|colors| append_copies(colors, &originals));
    tables.rig.influences.iter_mut().for_each(|set| append_copies(set, &originals));
    for MorphTarget { offsets, normals } in &mut tables.rig.morphs {
        normals.iter_mut().chain([offsets]).for_each(|table| append_copies(table, &originals));
    }
    normals.shrink_to_fit();
    (tables.normals, tables.crease) = (Some(normals), None);
}

fn append_copies<T: Copy>(values: &mut Vec<T>, originals: &[u32]) {
    values.reserve_exact(originals.len());
    originals.iter().for_each(|&original| values.push(values[original as usize]));
}
