//! The least that a frame could cost, were all of its scene looked at.

use std::collections::HashMap;
use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use hither::glam::DAffine3;
use hither::{Scene, Size};
use rayon::prelude::*;

use crate::memory;
use crate::timing::Timings;

/// Words in one job for a thread.
const JOB: usize = 1 << 14;

/// The time to read as many bytes as the meshes and transforms have, and to write every pixel.
pub(super) fn floor(scene: &Scene, size: Size) -> Result<Duration> {
    let (mut meshes, mut transforms) = (HashMap::new(), 0);
    scene.walk((), |visit, ()| {
        visit.pieces().for_each(|piece| {
            meshes.insert(piece.mesh_id, memory::of_tables(piece.mesh));
            transforms += size_of::<DAffine3>();
        });
        Some(())
    })?;
    let geometry = vec![1_u32; (meshes.values().sum::<usize>() + transforms) / 4];
    let (mut pixels, mut timings) = (vec![1_u32; size.area()], Timings::default());
    for _ in 0..15 {
        timings.record(|| {
            let runs = black_box(&geometry).par_chunks(JOB);
            let digest = runs.map(|run| run.iter().fold(0, |all, word| all | word)).max();
            pixels.par_chunks_mut(JOB).for_each(|run| black_box(run).fill(digest.unwrap_or(1)));
            Ok(())
        })?;
    }
    Ok(timings.median())
}
