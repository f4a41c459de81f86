//! OBJ indexes positions, texture coordinates and normals apart. A mesh needs one vertex for each
//! combination in use.

use std::ops::Range;

use foldhash::HashMap;
use glam::{DVec3, Vec2, Vec3, Vec4};
use hither_mesh::{MeshBuilder, UvSet};

use crate::fault::Fault;
use crate::positions::{Local, Positions};
use crate::scanner::Scanner;
use crate::vertex_colors;

/// In place of an index that a corner does not give. No table is that long.
const NONE: u32 = u32::MAX;

/// What each of a corner's indices refers to.
const TABLES: [&str; 3] = ["vertex", "texture coordinate", "normal"];

/// Indices from 0, in the order of [`TABLES`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Corner([u32; 3]);

/// The greatest index past the end of a table. It is no error yet, since the table may still grow.
#[derive(Clone, Default)]
struct Overrun {
    length: usize,
    span: Range<usize>,
}

#[derive(Default)]
pub(super) struct Vertices {
    positions: Positions,
    /// It ends at the last position that has a colour.
    colors: Vec<Option<Vec3>>,
    uvs: Vec<Vec2>,
    normals: Vec<Vec3>,
    reaches: [Overrun; 3],
    /// What each of the mesh's vertices is made of.
    corners: Vec<Corner>,
    /// For each position, the first vertex made of it. Most have no other, which spares hashing.
    first: Vec<u32>,
    others: HashMap<Corner, u32>,
}

/// A mesh that has only its vertices.
pub(super) struct PartialMesh {
    pub builder: MeshBuilder,
    /// Where its frame is in the file's.
    pub origin: DVec3,
}

impl Vertices {
    /// Reads `x y z`, which a weight or a colour may follow.
    #[inline]
    pub(super) fn read_position(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Fault> {
        self.positions.push(scanner.point()?);
        self.first.push(NONE);
        let (mut extra, mut count) = ([0.0; 3], 0);
        while count < extra.len() && scanner.has_more() {
            extra[count] = scanner.number_or_zero()?;
            count += 1;
        }
        match count {
            0 | 1 => {}
            2 => return Err(scanner.expected("a third part to the colour")),
            _ => {
                self.colors.resize(self.positions.len() - 1, None);
                self.colors.push(Some(extra.into()));
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn read_uv(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Fault> {
        let u = scanner.number_or_zero()?;
        let v = if scanner.has_more() { scanner.number_or_zero()? } else { 0.0 };
        // OBJ's v runs upwards.
        self.uvs.push(Vec2::new(u, 1.0 - v));
        Ok(())
    }

    #[inline]
    pub(super) fn read_normal(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Fault> {
        let mut part = || scanner.number_or_zero();
        self.normals.push(Vec3::new(part()?, part()?, part()?).normalize_or_zero());
        Ok(())
    }

    /// Reads `v`, `v/vt`, `v//vn` or `v/vt/vn`, and returns the mesh's vertex for it.
    #[inline]
    pub(super) fn read_corner(&mut self, scanner: &mut Scanner<'_>) -> Result<u32, Fault> {
        let mut indices = [NONE; 3];
        for (table, index) in indices.iter_mut().enumerate() {
            match scanner.digits() {
                // Some exporters write 0 for a normal or texture coordinate that is absent.
                None | Some(0) if table > 0 => {}
                None => break,
                Some(number) => *index = self.resolve(table, number, scanner)?,
            }
            if !scanner.eat(b'/') {
                break;
            }
        }
        if indices[0] == NONE || !scanner.is_at_break() {
            return Err(scanner.expected("indices such as `7` or `7/2/5`"));
        }
        Ok(self.vertex(Corner(indices)))
    }

    fn lengths(&self) -> [usize; 3] {
        [self.positions.len(), self.uvs.len(), self.normals.len()]
    }

    /// Positive numbers count from 1, and negative ones back from the latest entry.
    #[inline]
    fn resolve(&mut self, table: usize, number: i64, scanner: &Scanner<'_>) -> Result<u32, Fault> {
        let length = self.lengths()[table];
        let index = if number < 0 { length as i64 + number } else { number - 1 };
        let Some(index) = u32::try_from(index).ok().filter(|&index| index != NONE) else {
            return Err(scanner.blame(missing(table, number, length)));
        };
        if index as usize >= length.max(self.reaches[table].length) {
            self.reaches[table] = Overrun { length: index as usize + 1, span: scanner.span() };
        }
        Ok(index)
    }

    #[inline]
    fn vertex(&mut self, corner: Corner) -> u32 {
        let next = self.corners.len() as u32;
        let vertex = match self.first.get_mut(corner.0[0] as usize) {
            Some(first @ &mut NONE) => {
                *first = next;
                next
            }
            Some(&mut first) if self.corners[first as usize] == corner => first,
            _ => *self.others.entry(corner).or_insert(next),
        };
        if vertex == next {
            self.corners.push(corner);
        }
        vertex
    }

    /// A vertex for every position, for a file that is a cloud of points.
    pub(super) fn use_all(&mut self) -> Vec<u32> {
        (0..self.positions.len() as u32).map(|at| self.vertex(Corner([at, NONE, NONE]))).collect()
    }

    /// How many of a corner's three indices a vertex was given.
    pub(super) fn indices_given(&self, vertex: u32) -> usize {
        self.corners[vertex as usize].0.iter().filter(|&&index| index != NONE).count()
    }

    pub(super) fn has_uv(&self, vertex: u32) -> bool {
        self.corners[vertex as usize].0[1] != NONE
    }

    pub(super) fn has_color(&self, vertex: u32) -> bool {
        matches!(self.colors.get(self.corners[vertex as usize].0[0] as usize), Some(Some(_)))
    }

    /// Starts the mesh, once every index is known to be in range. A vertex that lacks what others
    /// have is white, and gets a zero normal for smoothing to fill in.
    pub(super) fn begin_mesh(self, scanner: &Scanner<'_>) -> Result<PartialMesh, Fault> {
        for (table, (reach, length)) in self.reaches.iter().zip(self.lengths()).enumerate() {
            if reach.length > length {
                let fault = missing(table, reach.length as i64, length);
                return Err(fault.at(scanner.place(reach.span.clone())));
            }
        }
        drop((self.first, self.others));
        let corners = &self.corners;
        let Local { origin, positions } = self.positions.into_local();
        let mut builder = MeshBuilder::new(gather(corners, 0, positions).unwrap_or_default());
        if let Some(uvs) = gather(corners, 1, self.uvs) {
            builder.uvs(UvSet::First, uvs);
        }
        if let Some(normals) = gather(corners, 2, self.normals) {
            builder.normals(normals);
        }
        let full = vertex_colors::full_scale(self.colors.iter().flatten().map(|c| c.max_element()));
        if let Some(colors) = gather(corners, 0, self.colors) {
            let fractions =
                |color: Option<Vec3>| color.map_or(Vec4::ONE, |c| (c / full).extend(1.0));
            let mut colors: Vec<_> = colors.into_iter().map(fractions).collect();
            vertex_colors::linearize(&mut colors);
            builder.colors(colors);
        }
        Ok(PartialMesh { builder, origin })
    }
}

/// Each vertex's entry in a table, unless none has one.
fn gather<T: Copy + Default>(corners: &[Corner], table: usize, values: Vec<T>) -> Option<Vec<T>> {
    let entries = corners.iter().map(|corner| values.get(corner.0[table] as usize).copied());
    entries.clone().any(|it| it.is_some()).then(|| entries.map(Option::unwrap_or_default).collect())
}

fn missing(table: usize, number: i64, length: usize) -> Fault {
    let kind = TABLES[table];
    Fault::new(format_args!("there is no {kind} {number}: there are {length}, numbered from 1"))
}
