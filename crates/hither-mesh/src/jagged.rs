//! Many short lists in one allocation, as in a compressed sparse row (CSR) matrix.

use std::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct JaggedArray<T> {
    /// Where each list ends in `items`.
    pub ends: Vec<u32>,
    pub items: Vec<T>,
}

impl<T> Default for JaggedArray<T> {
    fn default() -> Self {
        Self { ends: Vec::new(), items: Vec::new() }
    }
}

impl<T: Copy> JaggedArray<T> {
    /// A stable counting sort of items into `count` lists, by their keys.
    pub(crate) fn grouped(count: usize, keyed: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut cursors = vec![0; count];
        keyed.clone().for_each(|(key, _)| cursors[key as usize] += 1);
        let mut total = 0;
        for cursor in &mut cursors {
            total += std::mem::replace(cursor, total);
        }
        let filler = keyed.clone().next().map(|(_, item)| vec![item; total as usize]);
        let mut items = filler.unwrap_or_default();
        for (key, item) in keyed {
            items[cursors[key as usize] as usize] = item;
            cursors[key as usize] += 1;
        }
        Self { ends: cursors, items }
    }

    fn range(&self, list: usize) -> Range<usize> {
        let Some(&end) = self.ends.get(list) else { return 0..0 };
        list.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..end as usize
    }

    pub(crate) fn get(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }

    pub(crate) fn get_mut(&mut self, list: usize) -> &mut [T] {
        let range = self.range(list);
        &mut self.items[range]
    }
}
