//! What the rows of each element mean.

use glam::{DVec2, DVec3, DVec4, Vec2, Vec4};
use hither_scene::Scene;

use super::batch::{Batch, Index, Number, Role, Rows};
use super::header::{Element, Header, Scalar};
use super::model::Model;
use crate::fault::Fault;
use crate::import::make_room;
use crate::polygons::strip;
use crate::positions::{Local, Positions};

/// Few enough that a batch's columns stay in the processor's cache.
const ROWS_IN_A_BATCH: usize = 512;

/// The fewest bytes that a triangle takes in most files: a length, and three 32-bit indices.
const TRIANGLE_BYTES: usize = 13;

/// An element that is about to be read.
struct Table<'a, R> {
    element: &'a Element<'a>,
    roles: Vec<Role>,
    rows: &'a mut R,
    /// How many vertices the header declares.
    vertices: u32,
}

/// What is wrong with one row of a batch.
struct RowFault {
    row: usize,
    fault: Fault,
}

impl RowFault {
    fn of<F: Into<Fault>>(row: usize) -> impl Fn(F) -> Self {
        move |fault| Self { row, fault: fault.into() }
    }
}

pub(super) fn read(
    header: &Header<'_>,
    mut rows: impl Rows,
    scene: &Scene,
) -> Result<Model, Fault> {
    let is_vertex = |element: &&Element<'_>| element.name.eq_ignore_ascii_case("vertex");
    let vertices = header.elements.iter().find(is_vertex).map(|element| element.count);
    let vertices = vertices.ok_or_else(|| Fault::new("the header has no `vertex` element"))?;
    let vertices = vertices.try_into().unwrap_or(u32::MAX);
    let elements = || header.elements.iter().filter(|element| element.count > 0);
    let mut roles = elements().flat_map(|element| Role::of_each(&element.properties));
    let is_cloud = !roles.any(|role| matches!(role, Role::Corners | Role::From));
    let mut model = Model { is_cloud, ..Model::default() };
    for element in elements() {
        let table =
            Table { element, roles: Role::of_each(&element.properties), rows: &mut rows, vertices };
        match &*element.name.to_ascii_lowercase() {
            "vertex" => table.vertices(&mut model),
            "face" => table.faces(&mut model, scene),
            "tristrips" => table.strips(&mut model, scene),
            "edge" if table.has(&[Role::From, Role::To]) => table.edges(&mut model),
            _ => table.batches(|_| Ok(())),
        }?;
    }
    match rows.has_more() {
        true => Err(rows.blame(Fault::new("there is more data than the header declares"))),
        false => Ok(model),
    }
}

impl<R: Rows> Table<'_, R> {
    fn has(&self, roles: &[Role]) -> bool {
        roles.iter().all(|role| self.roles.contains(role))
    }

    fn require(&self, roles: &[Role], names: &str) -> Result<(), Fault> {
        let element = self.element.name;
        Fault::require(self.has(roles), format_args!("the `{element}` element must have {names}"))
    }

    /// Reads a row's colour, if rows have one. Integers become fractions; floats stay as they are.
    fn color(&self) -> Option<impl Fn(&Batch, usize) -> Vec4 + use<R>> {
        let full = |role| {
            let column = self.roles.iter().position(|&it| it == role)?;
            Some(match self.element.properties[column].scalar {
                Scalar::F32 | Scalar::F64 => 1.0,
                Scalar::U16 => 65535.0,
                _ => 255.0,
            })
        };
        let rgb = DVec3::new(full(Role::Red)?, full(Role::Green)?, full(Role::Blue)?);
        // Without an alpha every row's is zero, which the model takes for opaque.
        let full = rgb.extend(full(Role::Alpha).unwrap_or(1.0));
        Some(move |batch: &Batch, row| (DVec4::from(batch.vector(Role::Red, row)) / full).as_vec4())
    }

    fn vertices(self, model: &mut Model) -> Result<(), Fault> {
        self.require(&[Role::X, Role::Y, Role::Z], "`x`, `y` and `z`")?;
        let has_normals = self.has(&[Role::NormalX, Role::NormalY, Role::NormalZ]);
        let (has_uvs, color) = (self.has(&[Role::U, Role::V]), self.color());
        Fault::require(model.positions.is_empty(), "the header has two `vertex` elements")?;
        let most = self.element.count.min(self.rows.remaining() / self.roles.len());
        let (mut positions, mut missing) = (Positions::with_capacity(most), 0_usize);
        self.batches(|batch| {
            for row in 0..batch.rows {
                let position = DVec3::from(batch.vector(Role::X, row));
                if !position.as_vec3().is_finite() {
                    // Depth cameras keep their grid whole, and mark so the points that they missed.
                    Fault::require(model.is_cloud, "a position is not finite")
                        .map_err(RowFault::of(row))?;
                    missing += 1;
                    continue;
                }
                positions.push(position);
                if has_normals {
                    let normal = DVec3::from(batch.vector(Role::NormalX, row)).as_vec3();
                    model.normals.push(normal.normalize_or_zero());
                }
                if has_uvs {
                    model.uvs.push(uv(batch.vector(Role::U, row)));
                }
                if let Some(color) = &color {
                    model.colors.push(color(batch, row));
                }
            }
            Ok(())
        })?;
        Local { origin: model.origin, positions: model.positions } = positions.into_local();
        let left_out = format_args!("points that are not finite are left out: {missing} of them");
        model.warnings.extend((missing > 0).then(|| Fault::new(left_out)));
        Ok(())
    }

    fn faces(self, model: &mut Model, scene: &Scene) -> Result<(), Fault> {
        self.require(&[Role::Corners], "a list `vertex_indices`")?;
        let (vertices, color, mut polygon) = (self.vertices, self.color(), Vec::new());
        model.faces.reserve(self.element.count.min(self.rows.remaining() / TRIANGLE_BYTES));
        self.batches(|batch| {
            for (row, corners) in batch.corners.iter().enumerate() {
                let index = |corner: Index| corner.among(vertices).map_err(RowFault::of(row));
                match *corners {
                    [] => {}
                    [point] => model.points.push(index(point)?),
                    [from, to] => model.segments.push([index(from)?, index(to)?]),
                    [a, b, c] => model.faces.push(&[index(a)?, index(b)?, index(c)?]),
                    _ => {
                        check(corners, vertices, &mut polygon).map_err(RowFault::of(row))?;
                        model.faces.push(&polygon);
                    }
                }
            }
            let sizes = batch.corners.lengths.iter().map(|&size| size as usize);
            let is_face = |size: usize| size >= 3;
            if let Some(color) = &color {
                for (row, size) in sizes.clone().enumerate().filter(|&(_, size)| is_face(size)) {
                    model.corner_colors.extend(std::iter::repeat_n(color(batch, row), size));
                }
            }
            for (given, size) in
                batch.corner_uvs.iter().zip(sizes).filter(|&(_, size)| is_face(size))
            {
                let given = given.as_chunks().0.iter().copied().map(uv);
                model.corner_uvs.extend(given.chain(std::iter::repeat(Vec2::ZERO)).take(size));
            }
            make_room(scene, model.faces.triangle_count()).map_err(RowFault::of(batch.rows - 1))
        })
    }

    fn edges(self, model: &mut Model) -> Result<(), Fault> {
        let (vertices, color) = (self.vertices, self.color());
        model.warnings.extend(color.map(|_| Fault::new("the colours of edges are left out")));
        self.batches(|batch| {
            for row in 0..batch.rows {
                let index = |end| Index::from_float(end).among(vertices).map_err(RowFault::of(row));
                let [from, to] = batch.vector(Role::From, row);
                model.segments.push([index(from)?, index(to)?]);
            }
            Ok(())
        })
    }

    fn strips(self, model: &mut Model, scene: &Scene) -> Result<(), Fault> {
        self.require(&[Role::Corners], "a list `vertex_indices`")?;
        let (vertices, mut run) = (self.vertices, Vec::new());
        self.batches(|batch| {
            for (row, corners) in batch.corners.iter().enumerate() {
                for corners in corners.split(|&corner| corner == Index::RESTART) {
                    check(corners, vertices, &mut run).map_err(RowFault::of(row))?;
                    strip(&run).for_each(|triangle| model.faces.push(&triangle));
                }
                make_room(scene, model.faces.triangle_count()).map_err(RowFault::of(row))?;
            }
            Ok(())
        })
    }

    /// Calls `each` with all the rows, one or more at a time.
    fn batches(self, mut each: impl FnMut(&Batch) -> Result<(), RowFault>) -> Result<(), Fault> {
        let (&Element { name, count, ref properties }, mut batch) =
            (self.element, Batch::default());
        // Rows of nothing take no bytes, so nothing would bound their count.
        for first in (0..if properties.is_empty() { 0 } else { count }).step_by(ROWS_IN_A_BATCH) {
            let (mut start, wanted) = (self.rows.clone(), ROWS_IN_A_BATCH.min(count - first));
            batch.clear();
            self.rows.fill(properties, &self.roles, &mut batch, wanted)?;
            if batch.rows < wanted {
                let found = first + batch.rows;
                let counts = format_args!("expected {count} `{name}` elements, but found {found}");
                return Err(self.rows.blame(Fault::new(counts).about("the file is cut short")));
            }
            if let Err(RowFault { row, fault }) = each(&batch) {
                // Only reading up to the row again can tell where it is.
                start.fill(properties, &self.roles, &mut Batch::default(), row + 1)?;
                return Err(start.blame(fault.about(format_args!("{name} {}", first + row))));
            }
        }
        Ok(())
    }
}

/// Sets `checked` to the `corners`, if each is among the `vertices`.
fn check(corners: &[Index], vertices: u32, checked: &mut Vec<u32>) -> Result<(), Fault> {
    checked.clear();
    corners.iter().try_for_each(|corner| corner.among(vertices).map(|index| checked.push(index)))
}

/// PLY's v runs upwards.
fn uv([u, v]: [f64; 2]) -> Vec2 {
    let uv = DVec2::new(u, 1.0 - v).as_vec2();
    if uv.is_finite() { uv } else { Vec2::ZERO }
}
