//! What the rows of each element mean.

use glam::{DVec2, DVec3, DVec4, Vec2, Vec4};
use hither_scene::Scene;

use super::batch::{Index, Number, Role, RowBatch, Rows};
use super::header::{Element, Header, Scalar};
use super::model::PlyModel;
use crate::fault::Fault;
use crate::import::make_room;
use crate::polygons::strip;
use crate::positions::{Local, Positions};

/// Few enough that a batch's columns stay in the processor's cache.
const ROWS_IN_A_BATCH: usize = 1024;

/// The fewest bytes that a triangle takes in most files: a length, and three 32-bit indices.
const TRIANGLE_BYTES: usize = 13;

/// An element that is about to be read.
struct Table<'a, R> {
    element: &'a Element<'a>,
    roles: Vec<Role>,
    rows: &'a mut R,
    /// How many vertices the header declares.
    vertices: usize,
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
) -> Result<PlyModel, Fault> {
    let is_vertex = |element: &&Element<'_>| element.name.eq_ignore_ascii_case("vertex");
    let vertices = header.elements.iter().find(is_vertex).map(|element| element.count);
    let vertices = vertices.ok_or_else(|| Fault::new("the header has no `vertex` element"))?;
    let elements = || header.elements.iter().filter(|element| element.count > 0);
    let mut roles = elements().flat_map(|element| Role::of_each(&element.properties));
    let is_cloud = !roles.any(|role| matches!(role, Role::Corners | Role::From));
    let mut model = PlyModel { is_cloud, ..PlyModel::default() };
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

    /// The scale of the rows' colours, if they have any.
    fn color_scale(&self) -> Option<DVec4> {
        let full = |role| {
            let column = self.roles.iter().position(|&it| it == role)?;
            Some(match self.element.properties[column].scalar {
                Scalar::F32 | Scalar::F64 => 1.0,
                Scalar::U16 => 65535.0,
                _ => 255.0,
            })
        };
        let rgb = DVec3::new(full(Role::Red)?, full(Role::Green)?, full(Role::Blue)?);
        Some(rgb.extend(full(Role::Alpha).unwrap_or(1.0)))
    }

    fn vertices(self, model: &mut PlyModel) -> Result<(), Fault> {
        self.require(&[Role::X, Role::Y, Role::Z], "`x`, `y` and `z`")?;
        let has_normals = self.has(&[Role::NormalX, Role::NormalY, Role::NormalZ]);
        let (has_uvs, color_scale) = (self.has(&[Role::U, Role::V]), self.color_scale());
        Fault::require(model.positions.is_empty(), "the header has two `vertex` elements")?;
        let most = self.element.count.min(self.rows.remaining() / self.roles.len());
        let (mut positions, mut missing) = (Positions::with_capacity(most), 0_usize);
        self.batches(|batch| {
            // Depth cameras keep their grid whole, and mark so the points that they missed.
            let (all, before) = (batch.vectors(Role::X).map(DVec3::from), positions.len());
            let is_found = |position: &DVec3| position.as_vec3().is_finite();
            match all.clone().fold(true, |are_found, position| are_found & is_found(&position)) {
                true => positions.extend(all.clone()),
                false => positions.extend(all.clone().filter(is_found)),
            }
            let kept = || all.clone().map(|position| is_found(&position));
            missing += batch.rows - (positions.len() - before);
            if missing > 0 && !model.is_cloud {
                let row = kept().take_while(|&is_kept| is_kept).count();
                return Err(RowFault { row, fault: Fault::new("a position is not finite") });
            }
            if has_normals {
                let unit = |normal| DVec3::from(normal).as_vec3().normalize_or_zero();
                model.normals.extend(only(kept(), batch.vectors(Role::NormalX)).map(unit));
            }
            if has_uvs {
                model.uvs.extend(only(kept(), batch.vectors(Role::U)).map(uv));
            }
            if let Some(scale) = color_scale {
                model.colors.extend(only(kept(), colors(batch, scale)));
            }
            Ok(())
        })?;
        Local { origin: model.origin, positions: model.positions } = positions.into_local();
        let left_out = format_args!("points that are not finite are left out: {missing} of them");
        model.warnings.extend((missing > 0).then(|| Fault::new(left_out)));
        Ok(())
    }

    fn faces(self, model: &mut PlyModel, scene: &Scene) -> Result<(), Fault> {
        self.require(&[Role::Corners], "a list `vertex_indices`")?;
        let (vertices, color_scale, mut checked) = (self.vertices, self.color_scale(), Vec::new());
        model.faces.reserve(self.element.count.min(self.rows.remaining() / TRIANGLE_BYTES));
        self.batches(|batch| {
            // An earlier element may have had faces without colours or texture coordinates.
            let earlier = model.faces.corner_count();
            for (stretch, corners) in batch.corners.stretches() {
                if Index::check_all(corners, vertices, &mut checked).is_err() {
                    let mut rows = batch.corners.iter().enumerate();
                    rows.try_for_each(|(row, it)| {
                        Index::check_all(it, vertices, &mut checked).map_err(RowFault::of(row))
                    })?;
                }
                match stretch.length {
                    0 => {}
                    1 => model.points.extend(&checked),
                    2 => model.segments.extend(checked.as_chunks().0),
                    size => model.faces.extend(size, &checked),
                }
            }
            let sizes = || batch.corners.iter().map(<[_]>::len);
            let faces = || sizes().map(|size| size >= 3);
            if let Some(scale) = color_scale {
                model.corner_colors.resize(earlier, None);
                for (color, size) in only(faces(), colors(batch, scale).zip(sizes())) {
                    model.corner_colors.extend(std::iter::repeat_n(Some(color), size));
                }
            }
            if batch.corner_uvs.iter().next().is_some() {
                model.corner_uvs.resize(earlier, None);
            }
            for (given, size) in only(faces(), batch.corner_uvs.iter().zip(sizes())) {
                let given = given.as_chunks().0.iter().copied().map(uv);
                model
                    .corner_uvs
                    .extend(given.chain(std::iter::repeat(Vec2::ZERO)).take(size).map(Some));
            }
            make_room(scene, model.faces.triangle_count()).map_err(RowFault::of(batch.rows - 1))
        })
    }

    fn edges(self, model: &mut PlyModel) -> Result<(), Fault> {
        let (vertices, color) = (self.vertices, self.color_scale());
        model.warnings.extend(color.map(|_| Fault::new("the colours of edges are left out")));
        self.batches(|batch| {
            for (row, [from, to]) in batch.vectors(Role::From).enumerate() {
                let index = |end| Index::from_float(end).among(vertices).map_err(RowFault::of(row));
                model.segments.push([index(from)?, index(to)?]);
            }
            Ok(())
        })
    }

    fn strips(self, model: &mut PlyModel, scene: &Scene) -> Result<(), Fault> {
        self.require(&[Role::Corners], "a list `vertex_indices`")?;
        let (vertices, mut run) = (self.vertices, Vec::new());
        self.batches(|batch| {
            for (row, corners) in batch.corners.iter().enumerate() {
                for corners in corners.split(|&corner| corner == Index::RESTART) {
                    Index::check_all(corners, vertices, &mut run).map_err(RowFault::of(row))?;
                    strip(&run).for_each(|triangle| model.faces.push(&triangle));
                }
                make_room(scene, model.faces.triangle_count()).map_err(RowFault::of(row))?;
            }
            Ok(())
        })
    }

    /// Calls `each` with all the rows, one or more at a time.
    fn batches(self, mut each: impl FnMut(&RowBatch) -> Result<(), RowFault>) -> Result<(), Fault> {
        let (&Element { name, count, ref properties }, mut batch) =
            (self.element, RowBatch::default());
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
                start.fill(properties, &self.roles, &mut RowBatch::default(), row + 1)?;
                return Err(start.blame(fault.about(format_args!("{name} {}", first + row))));
            }
        }
        Ok(())
    }
}

/// The `values` of the rows that are `kept`.
fn only<T>(
    kept: impl Iterator<Item = bool>,
    values: impl Iterator<Item = T>,
) -> impl Iterator<Item = T> {
    values.zip(kept).filter_map(|(value, is_kept)| is_kept.then_some(value))
}

/// Integers become fractions; floats stay as they are.
fn colors(batch: &RowBatch, scale: DVec4) -> impl Iterator<Item = Vec4> {
    // Without an alpha every row's is zero, which the model takes for opaque.
    let alphas = batch.scalars[Role::Alpha as usize].iter().copied().chain(std::iter::repeat(0.0));
    let color = move |(rgb, alpha)| (DVec3::from(rgb).extend(alpha) / scale).as_vec4();
    batch.vectors::<3>(Role::Red).zip(alphas).map(color)
}

/// PLY's v runs upwards.
fn uv([u, v]: [f64; 2]) -> Vec2 {
    let uv = DVec2::new(u, 1.0 - v).as_vec2();
    if uv.is_finite() { uv } else { Vec2::ZERO }
}
