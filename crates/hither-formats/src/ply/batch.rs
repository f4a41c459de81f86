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
        batch: &mut RowBatch,
        wanted: usize,
    ) -> Result<(), Fault>;

    /// How many bytes are unread.
    fn remaining(&self) -> usize;

    /// Whether anything but padding is unread.
    fn has_more(&mut self) -> bool;

    /// Locates a fault at the present position.
    fn blame(&self, fault: Fault) -> Fault;
}

/// A column that the element lacks is empty. Its memory serves the next batch.
#[derive(Default)]
pub(super) struct RowBatch {
    pub rows: usize,
    /// By role.
    pub scalars: [Vec<f64>; Role::Corners as usize],
    pub corners: Lists<Index>,
    pub corner_uvs: Lists<f64>,
}

impl RowBatch {
    pub(super) fn clear(&mut self) {
        self.rows = 0;
        self.scalars.iter_mut().for_each(Vec::clear);
        self.corners.clear();
        self.corner_uvs.clear();
    }

    /// For each row, `N` adjacent scalars, all of which the element must have.
    #[inline]
    pub(super) fn vectors<const N: usize>(
        &self,
        first: Role,
    ) -> impl Iterator<Item = [f64; N]> + Clone {
        let rows = self.rows;
        let columns: [_; N] =
            std::array::from_fn(|part| &self.scalars[first as usize + part][..rows]);
        (0..rows).map(move |row| std::array::from_fn(|part| columns[part][row]))
    }
}

/// A list for each row.
#[derive(Default)]
pub(super) struct Lists<T> {
    pub entries: Vec<T>,
    stretches: Vec<ListRun>,
}

/// Neighbouring rows whose lists are of one length.
#[derive(Clone, Copy)]
pub(super) struct ListRun {
    pub length: usize,
    pub rows: usize,
}

impl<T> Lists<T> {
    fn clear(&mut self) {
        self.entries.clear();
        self.stretches.clear();
    }

    /// Says which lists the latest entries make.
    #[inline]
    pub(super) fn close(&mut self, stretch: ListRun) {
        match self.stretches.last_mut() {
            Some(last) if last.length == stretch.length => last.rows += stretch.rows,
            _ => self.stretches.push(stretch),
        }
    }

    /// Each with the entries of all its lists.
    #[inline]
    pub(super) fn stretches(&self) -> impl Iterator<Item = (ListRun, &[T])> {
        let mut rest = &self.entries[..];
        self.stretches
            .iter()
            .map_while(move |&it| Some((it, rest.split_off(..it.length * it.rows)?)))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[T]> {
        self.stretches().flat_map(|(ListRun { length, rows }, entries)| {
            (0..rows).map(move |row| &entries[row * length..][..length])
        })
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

/// The number of a vertex, not yet checked. At 32 bits, most files' indices are merely copied.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Index(i32);

impl Index {
    /// It starts a new strip.
    pub(super) const RESTART: Self = Self(-1);

    /// In place of a number that does not fit.
    const SENSELESS: Self = Self(i32::MIN);

    /// As an index of a mesh that has so many `vertices`.
    pub(super) fn among(self, vertices: usize) -> Result<u32, Fault> {
        let index = u32::try_from(self.0).ok().filter(|&index| (index as usize) < vertices);
        index.ok_or_else(|| match self {
            Self::SENSELESS => Fault::new("a vertex's number is not whole, or is over two billion"),
            Self(number) => Fault::new(format_args!(
                "it uses vertex {number}, but there are {vertices}, numbered from 0"
            )),
        })
    }

    /// Sets `checked` to the `indices`, if each is among the `vertices`.
    #[inline]
    pub(super) fn check_all(
        indices: &[Self],
        vertices: usize,
        checked: &mut Vec<u32>,
    ) -> Result<(), Fault> {
        checked.clear();
        checked.extend(indices.iter().map(|index| index.0.cast_unsigned()));
        // Branchless, so that it vectorises. The sign bit is set in a negative index, and in the
        // difference between the last valid index and one that is too great.
        let last = i32::try_from(vertices).map_or(i32::MAX, |count| count - 1);
        match indices.iter().fold(0, |signs, index| signs | index.0 | last.wrapping_sub(index.0)) {
            0.. => Ok(()),
            _ => indices.iter().try_for_each(|index| index.among(vertices).map(drop)),
        }
    }
}

impl Number for Index {
    #[inline]
    fn from_integer(integer: i64) -> Self {
        integer.try_into().map_or(Self::SENSELESS, Self)
    }

    #[inline]
    fn from_float(float: f64) -> Self {
        Some(Self(float as i32))
            .filter(|index| f64::from(index.0) == float)
            .unwrap_or(Self::SENSELESS)
    }
}
