//! The rows of each element, and what their properties mean.

use glam::{DVec2, DVec3, DVec4, Vec2, Vec3, Vec4};
use hither_scene::Scene;

use super::header::{Element, Header, Property, Scalar};
use super::model::Model;
use super::values::Values;
use crate::fault::Fault;
use crate::import::make_room;
use crate::polygons::strip;
use crate::positions::{Local, Positions};

/// What a property holds. It indexes [`Row::scalars`], where the parts of a vector are adjacent.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    X,
    Y,
    Z,
    NormalX,
    NormalY,
    NormalZ,
    U,
    V,
    Red,
    Green,
    Blue,
    Alpha,
    From,
    To,
    Corners,
    CornerUvs,
    Unknown,
}

impl Role {
    fn of(property: &Property<'_>) -> Self {
        match (&*property.name.to_ascii_lowercase(), property.length) {
            ("vertex_indices" | "vertex_index", Some(_)) => Self::Corners,
            ("texcoord", Some(_)) => Self::CornerUvs,
            (_, Some(_)) => Self::Unknown,
            ("x", _) => Self::X,
            ("y", _) => Self::Y,
            ("z", _) => Self::Z,
            ("nx" | "normal_x", _) => Self::NormalX,
            ("ny" | "normal_y", _) => Self::NormalY,
            ("nz" | "normal_z", _) => Self::NormalZ,
            ("s" | "u" | "texture_u" | "texture_s", _) => Self::U,
            ("t" | "v" | "texture_v" | "texture_t", _) => Self::V,
            ("red" | "r" | "diffuse_red", _) => Self::Red,
            ("green" | "g" | "diffuse_green", _) => Self::Green,
            ("blue" | "b" | "diffuse_blue", _) => Self::Blue,
            ("alpha" | "a" | "diffuse_alpha", _) => Self::Alpha,
            ("vertex1", _) => Self::From,
            ("vertex2", _) => Self::To,
            _ => Self::Unknown,
        }
    }
}

/// One row, whose memory serves the next.
#[derive(Default)]
struct Row {
    scalars: [f64; Role::Unknown as usize + 1],
    corners: Vec<f64>,
    corner_uvs: Vec<f64>,
    unknown: Vec<f64>,
}

impl Row {
    #[inline]
    fn from(&self, first: Role) -> &[f64] {
        &self.scalars[first as usize..]
    }
}

/// An element that is about to be read.
struct Table<'a, V> {
    element: &'a Element<'a>,
    roles: Vec<Role>,
    values: &'a mut V,
    /// How many of its rows have been read.
    taken: usize,
}

pub(super) fn read(
    header: &Header<'_>,
    mut values: impl Values,
    scene: &Scene,
) -> Result<Model, Fault> {
    let is_vertex = |element: &&Element<'_>| element.name.eq_ignore_ascii_case("vertex");
    let vertices = header.elements.iter().find(is_vertex).map(|element| element.count);
    let vertices = vertices.ok_or_else(|| Fault::new("the header has no `vertex` element"))?;
    let is_cloud = !header.elements.iter().any(|element| {
        let mut roles = element.properties.iter().map(Role::of);
        element.count > 0 && roles.any(|role| matches!(role, Role::Corners | Role::From))
    });
    let mut model = Model { is_cloud, ..Model::default() };
    for element in header.elements.iter().filter(|it| it.count > 0) {
        let roles = element.properties.iter().map(Role::of).collect();
        let table = Table { element, roles, values: &mut values, taken: 0 };
        match &*element.name.to_ascii_lowercase() {
            "vertex" => table.vertices(&mut model),
            "face" => table.faces(&mut model, vertices, scene),
            "tristrips" => table.strips(&mut model, vertices, scene),
            "edge" if table.has(&[Role::From, Role::To]) => table.edges(&mut model, vertices),
            _ => table.rows(|_| Ok(())),
        }?;
    }
    match values.has_more() {
        true => Err(values.blame(Fault::new("there is more data than the header declares"))),
        false => Ok(model),
    }
}

impl<V: Values> Table<'_, V> {
    fn has(&self, roles: &[Role]) -> bool {
        roles.iter().all(|role| self.roles.contains(role))
    }

    fn require(&self, roles: &[Role], names: &str) -> Result<(), Fault> {
        let element = self.element.name;
        Fault::require(self.has(roles), format_args!("the `{element}` element must have {names}"))
    }

    /// Reads a row's colour, if rows have one. Integers become fractions; floats stay as they are.
    fn color(&self) -> Option<impl Fn(&Row) -> Vec4 + use<V>> {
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
        Some(move |row: &Row| (DVec4::from_slice(row.from(Role::Red)) / full).as_vec4())
    }

    fn vertices(mut self, model: &mut Model) -> Result<(), Fault> {
        self.require(&[Role::X, Role::Y, Role::Z], "`x`, `y` and `z`")?;
        let has_normals = self.has(&[Role::NormalX, Role::NormalY, Role::NormalZ]);
        let (has_uvs, color) = (self.has(&[Role::U, Role::V]), self.color());
        Fault::require(model.positions.is_empty(), "the header has two `vertex` elements")?;
        let most = self.element.count.min(self.values.remaining() / self.roles.len());
        let (mut positions, mut missing) = (Positions::with_capacity(most), 0_usize);
        let is_float = |it: &Property<'_>| matches!((it.length, it.scalar), (None, Scalar::F32));
        if self.roles == [Role::X, Role::Y, Role::Z] && self.element.properties.iter().all(is_float)
        {
            // Many scans hold bare positions, which need none of what follows.
            while self.taken < self.element.count
                && let Some(point) = self.values.point()
            {
                positions.push(point.into());
                self.taken += 1;
            }
        }
        self.rows(|row| {
            let position = DVec3::from_slice(row.from(Role::X));
            if !position.as_vec3().is_finite() {
                // Depth cameras keep their grid whole, and mark so the points that they missed.
                missing += 1;
                return Fault::require(model.is_cloud, "a position is not finite");
            }
            positions.push(position);
            if has_normals {
                let normal: Vec3 = DVec3::from_slice(row.from(Role::NormalX)).as_vec3();
                model.normals.push(normal.normalize_or_zero());
            }
            model.uvs.extend(has_uvs.then(|| uv(row.from(Role::U))));
            model.colors.extend(color.as_ref().map(|color| color(row)));
            Ok(())
        })?;
        Local { origin: model.origin, positions: model.positions } = positions.into_local();
        let left_out = format_args!("points that are not finite are left out: {missing} of them");
        model.warnings.extend((missing > 0).then(|| Fault::new(left_out)));
        Ok(())
    }

    fn faces(mut self, model: &mut Model, vertices: usize, scene: &Scene) -> Result<(), Fault> {
        self.require(&[Role::Corners], "a list `vertex_indices`")?;
        let (has_uvs, color) = (self.has(&[Role::CornerUvs]), self.color());
        if let [list] = &self.element.properties[..] {
            // Most files hold bare triangles, which need none of what follows. The file's length
            // bounds the room that is made for them.
            model.faces.reserve(self.element.count.min(self.values.remaining() / 13));
            while self.taken < self.element.count
                && let Some(triangle) = self.values.triangle(list, vertices)
            {
                model.faces.push(&triangle);
                self.taken += 1;
                make_room(scene, model.faces.triangle_count())?;
            }
        }
        let mut corners = Vec::new();
        self.rows(|row| {
            corners.clear();
            for &corner in &row.corners {
                corners.push(index(corner, vertices)?);
            }
            match corners[..] {
                [] => {}
                [point] => model.points.push(point),
                [from, to] => model.segments.push([from, to]),
                _ => {
                    model.faces.push(&corners);
                    make_room(scene, model.faces.triangle_count())?;
                    if let Some(color) = &color {
                        model.corner_colors.extend(std::iter::repeat_n(color(row), corners.len()));
                    }
                    if has_uvs {
                        let given = row.corner_uvs.chunks_exact(2).map(uv);
                        let padded = given.chain(std::iter::repeat(Vec2::ZERO));
                        model.corner_uvs.extend(padded.take(corners.len()));
                    }
                }
            }
            Ok(())
        })
    }

    fn edges(self, model: &mut Model, vertices: usize) -> Result<(), Fault> {
        model
            .warnings
            .extend(self.color().map(|_| Fault::new("the colours of edges are left out")));
        self.rows(|row| {
            let ends = row.from(Role::From);
            model.segments.push([index(ends[0], vertices)?, index(ends[1], vertices)?]);
            Ok(())
        })
    }

    /// An index of -1 starts a new strip.
    fn strips(self, model: &mut Model, vertices: usize, scene: &Scene) -> Result<(), Fault> {
        self.require(&[Role::Corners], "a list `vertex_indices`")?;
        let mut run = Vec::new();
        self.rows(|row| {
            for corners in row.corners.split(|&corner| corner == -1.0) {
                run.clear();
                for &corner in corners {
                    run.push(index(corner, vertices)?);
                }
                strip(&run).for_each(|triangle| model.faces.push(&triangle));
            }
            Ok(make_room(scene, model.faces.triangle_count())?)
        })
    }

    fn rows(mut self, mut each: impl FnMut(&Row) -> Result<(), Fault>) -> Result<(), Fault> {
        let Element { name, count, properties } = self.element;
        let mut row = Row::default();
        // Rows of nothing take no bytes, so nothing would bound their count.
        for found in self.taken..if properties.is_empty() { 0 } else { *count } {
            if !self.fill(&mut row)? {
                let counts = format_args!("expected {count} `{name}` elements, but found {found}");
                return Err(self.values.blame(Fault::new(counts).about("the file is cut short")));
            }
            each(&row).map_err(|it| self.values.blame(it.about(format_args!("{name} {found}"))))?;
        }
        Ok(())
    }

    /// False if the file ends first.
    #[inline]
    fn fill(&mut self, row: &mut Row) -> Result<bool, Fault> {
        for (property, &role) in self.element.properties.iter().zip(&self.roles) {
            let first = self.values.next(property.length.unwrap_or(property.scalar))?;
            let Some(first) = first else { return Ok(false) };
            if property.length.is_none() {
                row.scalars[role as usize] = first;
                continue;
            }
            if f64::from(first as u32) != first {
                let fault = Fault::new(format_args!("a list cannot have {first} entries"));
                return Err(self.values.blame(fault));
            }
            let list = match role {
                Role::Corners => &mut row.corners,
                Role::CornerUvs => &mut row.corner_uvs,
                _ => &mut row.unknown,
            };
            list.clear();
            for _ in 0..first as u32 {
                let Some(entry) = self.values.next(property.scalar)? else { return Ok(false) };
                list.push(entry);
            }
        }
        Ok(true)
    }
}

#[inline]
fn index(value: f64, vertices: usize) -> Result<u32, Fault> {
    let index = value as u32;
    if f64::from(index) == value && (index as usize) < vertices {
        return Ok(index);
    }
    Err(Fault::new(format_args!(
        "it uses vertex {value}, but there are {vertices}, numbered from 0"
    )))
}

/// PLY's v runs upwards.
fn uv(numbers: &[f64]) -> Vec2 {
    let uv = DVec2::new(numbers[0], 1.0 - numbers[1]).as_vec2();
    if uv.is_finite() { uv } else { Vec2::ZERO }
}
