//! Some rows of an element as columns of numbers, whatever their encoding.

use super::header::Property;
use crate::fault::Fault;

/// What a property holds. The parts of a vector are adjacent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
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
    /// That of each property. Of two that have one meaning, the first counts.
    pub(super) fn of_each(properties: &[Property<'_>]) -> Vec<Self> {
        let mut is_taken = [false; Self::Unknown as usize + 1];
        let claim = |role: Self| {
            if std::mem::replace(&mut is_taken[role as usize], true) { Self::Unknown } else { role }
        };
        properties.iter().map(Self::of).map(claim).collect()
    }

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

/// The data after the header.
pub(super) trait Rows: Clone {
    /// Adds rows to `batch` until it has `wanted`, or the file ends. Each of one or more
    /// `properties` has its role.
    fn fill(
        &mut self,
        properties: &[Property<'_>],
        roles: &[Role],
        batch: &mut Batch,
        wanted: usize,
    ) -> Result<(), Fault>;

    /// How many bytes are unread.
    fn remaining(&self) -> usize;

    /// Whether anything but padding is unread.
    fn has_more(&mut self) -> bool;

    /// Lays a fault at the present position.
    fn blame(&self, fault: Fault) -> Fault;
}

/// A column that the element lacks is empty. Its memory serves the next batch.
#[derive(Default)]
pub(super) struct Batch {
    pub rows: usize,
    /// By role.
    pub scalars: [Vec<f64>; Role::Corners as usize],
    pub corners: Lists<Index>,
    pub corner_uvs: Lists<f64>,
}

impl Batch {
    pub(super) fn clear(&mut self) {
        self.rows = 0;
        self.scalars.iter_mut().for_each(Vec::clear);
        self.corners.clear();
        self.corner_uvs.clear();
    }

    /// The `N` adjacent scalars of a row. One that the element lacks is zero.
    #[inline]
    pub(super) fn vector<const N: usize>(&self, first: Role, row: usize) -> [f64; N] {
        let part = |part: usize| self.scalars[first as usize + part].get(row).copied();
        std::array::from_fn(|at| part(at).unwrap_or(0.0))
    }
}

/// A list for each row.
#[derive(Default)]
pub(super) struct Lists<T> {
    pub lengths: Vec<u32>,
    pub entries: Vec<T>,
}

impl<T> Lists<T> {
    fn clear(&mut self) {
        self.lengths.clear();
        self.entries.clear();
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = &[T]> {
        let mut rest = &self.entries[..];
        self.lengths.iter().map_while(move |&length| rest.split_off(..length as usize))
    }
}

/// The length of a list, which a file may give in any type.
#[inline]
pub(super) fn list_length(number: f64) -> Result<u32, Fault> {
    let length = Some(number as u32).filter(|&length| f64::from(length) == number);
    length.ok_or_else(|| Fault::new(format_args!("a list cannot have {number} entries")))
}

/// What a column holds.
pub(super) trait Number: Copy + Default {
    fn from_integer(integer: i64) -> Self;

    fn from_float(float: f64) -> Self;
}

impl Number for f64 {
    #[inline]
    fn from_integer(integer: i64) -> Self {
        integer as Self
    }

    #[inline]
    fn from_float(float: f64) -> Self {
        float
    }
}

/// The number of a vertex, not yet checked.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Index(i64);

impl Index {
    /// It starts a new strip.
    pub(super) const RESTART: Self = Self(-1);

    const NOT_WHOLE: Self = Self(i64::MIN);

    /// As an index of a mesh that has so many `vertices`.
    #[inline]
    pub(super) fn among(self, vertices: u32) -> Result<u32, Fault> {
        if self.0.cast_unsigned() < vertices.into() {
            Ok(self.0 as u32)
        } else {
            Err(self.missing(vertices))
        }
    }

    #[cold]
    fn missing(self, vertices: u32) -> Fault {
        match self {
            Self::NOT_WHOLE => Fault::new("it uses a vertex whose number is not whole"),
            Self(number) => Fault::new(format_args!(
                "it uses vertex {number}, but there are {vertices}, numbered from 0"
            )),
        }
    }
}

impl Number for Index {
    #[inline]
    fn from_integer(integer: i64) -> Self {
        Self(integer)
    }

    #[inline]
    fn from_float(float: f64) -> Self {
        Some(Self(float as i64)).filter(|index| index.0 as f64 == float).unwrap_or(Self::NOT_WHOLE)
    }
}
