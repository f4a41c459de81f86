//! Giving out generational handles, and checking them.

use std::hash::{BuildHasher, RandomState};
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use slotmap::{DefaultKey, Key, KeyData, SlotMap};

use crate::ids::{Handle, Id};

/// A slot map that knows its own handles from those of any other but its clones.
#[derive(Clone, Debug)]
pub(crate) struct Registry<I, T> {
    /// A value is `None` only while a free list is being read or rebuilt.
    slots: SlotMap<DefaultKey, Option<T>>,
    /// Added to each generation, so that a stranger's handle passes once in two billion times.
    /// Generations are odd, and this is even.
    salt: u32,
    /// By row, in place of `salt`. A slot's generation cannot be set, so a restored scene gets its
    /// handles back through these. Any other scene has none.
    restored_salts: Vec<u32>,
    kind: PhantomData<I>,
}

impl<I, T> Default for Registry<I, T> {
    fn default() -> Self {
        let salt = RandomState::new().hash_one(()) as u32 & !1;
        Self { slots: SlotMap::new(), salt, restored_salts: Vec::new(), kind: PhantomData }
    }
}

impl<I: Id, T> Registry<I, T> {
    pub(crate) fn insert(&mut self, value: T) -> I {
        let key = self.slots.insert(Some(value));
        I::new(self.handle(key))
    }

    pub(crate) fn remove(&mut self, id: I) -> Option<T> {
        self.slots.remove(self.key(id))?
    }

    #[inline]
    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.slots.get(self.key(id))?.as_ref()
    }

    #[inline]
    pub(crate) fn contains(&self, id: I) -> bool {
        self.slots.contains_key(self.key(id))
    }

    pub(crate) fn len(&self) -> usize {
        self.slots.len()
    }

    fn handle(&self, key: DefaultKey) -> Handle {
        let (row, generation) = split(key);
        Handle { row, stamp: NonZeroU32::MIN | generation.wrapping_add(self.salt_of(row)) }
    }

    #[inline]
    fn key(&self, id: I) -> DefaultKey {
        let Handle { row, stamp } = id.handle();
        let generation = stamp.get().wrapping_sub(self.salt_of(row));
        KeyData::from_ffi(u64::from(generation) << 32 | u64::from(row)).into()
    }

    #[inline]
    fn salt_of(&self, row: u32) -> u32 {
        self.restored_salts.get(row as usize).copied().unwrap_or(self.salt)
    }
}

/// A key's row and generation.
fn split(key: DefaultKey) -> (u32, u32) {
    let bits = key.data().as_ffi();
    (bits as u32, (bits >> 32) as u32)
}

/// The handles that a registry will give out next.
#[cfg(feature = "serde")]
#[apply(serde_form!)]
pub(crate) struct NextHandles {
    /// One for each vacant row, in the order in which they will be given.
    free: Vec<Handle>,
    /// The stamp of each new row after those.
    stamp: u32,
}

#[cfg(feature = "serde")]
impl<I: Id, T: Clone> Registry<I, T> {
    /// The generation of a slot's first value, and of its second.
    const FIRST: u32 = 1;
    const SECOND: u32 = 3;

    /// In order of row.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        let slots = self.slots.iter();
        slots.filter_map(|(key, value)| Some((I::new(self.handle(key)), value.as_ref()?)))
    }

    pub(crate) fn next_handles(&self) -> NextHandles {
        let mut trial = self.slots.clone();
        let keys = std::iter::repeat_with(|| trial.insert(None));
        let free = keys.take_while(|&key| split(key).1 != Self::FIRST).map(|key| self.handle(key));
        NextHandles { free: free.collect(), stamp: Self::FIRST.wrapping_add(self.salt) }
    }

    /// An empty registry that will give out `live`, in that order, and then `next`. `None` unless
    /// together they name each row from 1 up exactly once, which also bounds its size.
    pub(crate) fn replaying(live: impl Iterator<Item = I>, next: &NextHandles) -> Option<Self> {
        let handles: Vec<_> = live.map(I::handle).chain(next.free.iter().copied()).collect();
        let mut slots = SlotMap::with_capacity(handles.len());
        let keys: Vec<_> = handles.iter().map(|_| slots.insert(None)).collect();
        let mut restored_salts = vec![0; handles.len() + 1];
        // The slot that is freed last is used first.
        for &Handle { row, stamp } in handles.iter().rev() {
            slots.remove(*keys.get((row as usize).checked_sub(1)?)?)?;
            restored_salts[row as usize] = stamp.get().wrapping_sub(Self::SECOND) & !1;
        }
        Some(Self { slots, salt: next.stamp & !1, restored_salts, kind: PhantomData })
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
        let key = self.key(id);
        self.slots.get_mut(key).and_then(Option::as_mut).unwrap_or_else(|| unchecked_handle())
    }
}

#[cold]
fn unchecked_handle() -> ! {
    unreachable!("a handle is checked before it is used as an index")
}
