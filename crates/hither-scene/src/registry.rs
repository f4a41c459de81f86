//! A generational arena: it gives out handles, and checks them.

use std::hash::{BuildHasher, RandomState};
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use crate::ids::{Handle, Id};

/// Tells its own handles from those of any other arena but its clones.
///
/// It is not a general slot map, since a saved scene must get back its generations and the order of
/// its free list.
#[derive(Clone, Debug)]
pub(crate) struct Registry<I, T> {
    /// Row 0 is never used, so that the default handle is never valid.
    rows: Vec<Row<T>>,
    /// The vacant rows. The last is used first.
    free: Vec<u32>,
    /// The stamp of a new row. It is random, so that another arena's handle passes once in two
    /// billion times.
    first_stamp: u32,
    kind: PhantomData<I>,
}

#[derive(Clone, Debug)]
struct Row<T> {
    /// The generation. It is odd while the row is in use, and even while it is vacant.
    stamp: u32,
    value: Option<T>,
}

impl<T> Row<T> {
    /// A vacant row whose next handle will have the given stamp.
    fn before(stamp: u32) -> Self {
        Self { stamp: stamp & !1, value: None }
    }

    fn handle(&self, row: u32) -> Handle {
        Handle { row, stamp: NonZeroU32::MIN | self.stamp }
    }
}

impl<I, T> Default for Registry<I, T> {
    fn default() -> Self {
        let first_stamp = RandomState::new().hash_one(()) as u32 | 1;
        Self { rows: vec![Row::before(1)], free: Vec::new(), first_stamp, kind: PhantomData }
    }
}

impl<I: Id, T> Registry<I, T> {
    pub(crate) fn insert(&mut self, value: T) -> I {
        let index = self.free.pop().unwrap_or_else(|| {
            self.rows.push(Row::before(self.first_stamp));
            (self.rows.len() - 1) as u32
        });
        let row = &mut self.rows[index as usize];
        *row = Row { stamp: row.stamp | 1, value: Some(value) };
        I::new(row.handle(index))
    }

    pub(crate) fn remove(&mut self, id: I) -> Option<T> {
        let row = self.row_mut(id)?;
        row.stamp = row.stamp.wrapping_add(1);
        let value = row.value.take();
        self.free.push(id.handle().row);
        value
    }

    #[inline]
    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.row(id)?.value.as_ref()
    }

    #[inline]
    pub(crate) fn contains(&self, id: I) -> bool {
        self.row(id).is_some()
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len() - 1 - self.free.len()
    }

    #[inline]
    fn row(&self, id: I) -> Option<&Row<T>> {
        self.rows.get(id.row()).filter(|row| row.stamp == id.handle().stamp.get())
    }

    fn row_mut(&mut self, id: I) -> Option<&mut Row<T>> {
        self.rows.get_mut(id.row()).filter(|row| row.stamp == id.handle().stamp.get())
    }
}

/// The handles that an arena will give out next.
#[cfg(feature = "serde")]
#[apply(serde_form!)]
pub(crate) struct NextHandles {
    /// One for each vacant row, in the order in which they will be given.
    free: Vec<Handle>,
    /// The stamp of each new row after those.
    stamp: u32,
}

#[cfg(feature = "serde")]
impl<I: Id, T> Registry<I, T> {
    /// In order of row.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        let rows = self.rows.iter().zip(0..);
        rows.filter_map(|(row, index)| Some((I::new(row.handle(index)), row.value.as_ref()?)))
    }

    pub(crate) fn next_handles(&self) -> NextHandles {
        let free = self.free.iter().rev().map(|&row| self.rows[row as usize].handle(row));
        NextHandles { free: free.collect(), stamp: self.first_stamp }
    }

    /// An empty arena that will give out `live`, in that order, and then `next`. `None` unless
    /// together they name each row from 1 up exactly once, which also bounds its size.
    pub(crate) fn replaying(live: impl Iterator<Item = I>, next: &NextHandles) -> Option<Self> {
        let handles: Vec<_> = live.map(I::handle).chain(next.free.iter().copied()).collect();
        let mut stamps = vec![None; handles.len()];
        for &Handle { row, stamp } in &handles {
            *stamps.get_mut((row as usize).checked_sub(1)?)? = Some(stamp.get());
        }
        // A row that is named twice leaves another unnamed.
        let rows = [Some(1)].into_iter().chain(stamps).map(|stamp| stamp.map(Row::before));
        Some(Self {
            rows: rows.collect::<Option<_>>()?,
            free: handles.iter().rev().map(|handle| handle.row).collect(),
            first_stamp: next.stamp | 1,
            kind: PhantomData,
        })
    }
}

impl<I: Id, T> Index<I> for Registry<I, T> {
    type Output = T;
    #[inline]
    fn index(&self, id: I) -> &T {
        self.get(id).unwrap_or_else(|| unchecked_handle())
    }
}

impl<I: Id, T> IndexMut<I> for Registry<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        self.row_mut(id).and_then(|row| row.value.as_mut()).unwrap_or_else(|| unchecked_handle())
    }
}

#[cold]
fn unchecked_handle() -> ! {
    unreachable!("a handle is checked before it is used as an index")
}
