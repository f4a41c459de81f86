//! Giving out handles, and checking them.

use std::hash::{BuildHasher, RandomState};
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use slotmap::{DefaultKey, Key, KeyData, SlotMap};

use crate::ids::{Handle, Id};

/// A slot map that knows its own handles from those of any other but its clones.
#[derive(Clone, Debug)]
pub(crate) struct Registry<I, T> {
    slots: SlotMap<DefaultKey, T>,
    /// Mixed into each generation, so that a stranger's handle passes once in two billion times.
    /// Generations are odd, and this is even.
    salt: u32,
    kind: PhantomData<I>,
}

impl<I, T> Default for Registry<I, T> {
    fn default() -> Self {
        let salt = RandomState::new().hash_one(()) as u32 & !1;
        Self { slots: SlotMap::new(), salt, kind: PhantomData }
    }
}

impl<I: Id, T> Registry<I, T> {
    pub(crate) fn insert(&mut self, value: T) -> I {
        let key = self.slots.insert(value);
        self.id(key)
    }

    pub(crate) fn remove(&mut self, id: I) -> Option<T> {
        self.slots.remove(self.key(id))
    }

    #[inline]
    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.slots.get(self.key(id))
    }

    #[inline]
    pub(crate) fn contains(&self, id: I) -> bool {
        self.slots.contains_key(self.key(id))
    }

    pub(crate) fn len(&self) -> usize {
        self.slots.len()
    }

    fn id(&self, key: DefaultKey) -> I {
        let bits = key.data().as_ffi();
        let generation = (bits >> 32) as u32;
        I::new(Handle { row: bits as u32, stamp: NonZeroU32::MIN | (generation ^ self.salt) })
    }

    #[inline]
    fn key(&self, id: I) -> DefaultKey {
        let Handle { row, stamp } = id.handle();
        KeyData::from_ffi(u64::from(stamp.get() ^ self.salt) << 32 | u64::from(row)).into()
    }
}

impl<I: Id, T> Index<I> for Registry<I, T> {
    type Output = T;
    #[inline]
    fn index(&self, id: I) -> &T {
        &self.slots[self.key(id)]
    }
}

impl<I: Id, T> IndexMut<I> for Registry<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        let key = self.key(id);
        &mut self.slots[key]
    }
}
