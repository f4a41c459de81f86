//! Parallel loops for which rayon is compiled only once. Each use of its iterators with a new
//! closure or item type would add several kilobytes of code to optimise.

use std::sync::Mutex;

use rayon::prelude::*;

/// Calls `fill` with each chunk of `values`, and the index at which that chunk starts.
pub(crate) fn for_each_chunk<T: Send>(
    values: &mut [T],
    length: usize,
    fill: &(dyn Fn(usize, &mut [T]) + Sync),
) {
    if values.len() <= length {
        return fill(0, values);
    }
    // Each lock is taken once, so none is ever waited for or found poisoned.
    let chunks: Vec<_> = values.chunks_mut(length).map(Mutex::new).collect();
    for_each_index(chunks.len(), &|index| {
        if let Ok(mut chunk) = chunks[index].lock() {
            fill(index * length, &mut chunk);
        }
    });
}

/// What `make` gives for each index below `count`, in order.
pub(crate) fn map<T: Send>(count: usize, make: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let mut results: Vec<_> = (0..count).map(|_| None).collect();
    for_each_chunk(&mut results, 1, &|index, chunk| {
        if let [result] = chunk {
            *result = Some(make(index));
        }
    });
    results.into_iter().flatten().collect()
}

fn for_each_index(count: usize, run: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(run);
}
