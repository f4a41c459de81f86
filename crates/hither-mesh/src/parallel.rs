//! Coarse parallel loops that share one instantiation of rayon.
//!
//! Each rayon iterator chain compiles to about 10 kB of scheduling code. A loop over tasks that are
//! each worth a lock and a dynamic call needs none of its own.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// Does each task in the current rayon pool, in no fixed order. It allocates nothing.
pub(crate) fn for_each<T>(tasks: impl ExactSizeIterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    let (count, queue) = (tasks.len(), Mutex::new(tasks));
    repeat(count, &|| {
        let task = queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        task.into_iter().for_each(&work);
    });
}

/// Cuts the indices below `count` into ranges of `length`, and returns a result for each, in order.
pub(crate) fn map_ranges<T: Default + Send>(
    count: usize,
    length: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    let mut results = Vec::new();
    results.resize_with(count.div_ceil(length), T::default);
    for_each(results.iter_mut().enumerate(), |(task, result)| {
        *result = work(task * length..count.min((task + 1) * length));
    });
    results
}

/// Sets each of `values` from its index, with `length` of them in a task.
pub(crate) fn fill<T: Send>(values: &mut [T], length: usize, value: impl Fn(usize) -> T + Sync) {
    for_each(values.chunks_mut(length).enumerate(), |(task, values)| {
        values.iter_mut().zip(task * length..).for_each(|(slot, index)| *slot = value(index));
    });
}

fn repeat(count: usize, work: &(dyn Fn() + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(|_| work());
}
