//! `hither bench`.

use std::time::Instant;

use serde_json::json;

use crate::args::Trial;
use crate::failure::Failure;
use crate::outputs::Extent;
use crate::session::Session;
use crate::terminal::{self, Results};

/// How many times a still scene is drawn, the first time included.
const REPEATS: u32 = 21;

pub(crate) fn bench(args: &Trial) -> Result<(), Failure> {
    let range = &args.job.frames.range;
    let moves = range.is_some() || args.job.frames.turntable.is_some();
    let extent = if moves { Extent::Frames } else { Extent::Still };
    let mut session = Session::open(&args.job, args.output.as_deref(), extent)?;
    let (mut times, mut stats) = (Vec::new(), None);
    for index in range.clone().unwrap_or(0..REPEATS) {
        let start = Instant::now();
        let frame = if extent == Extent::Still { 0 } else { index };
        stats = Some(session.draw(frame)?.stats);
        times.push(start.elapsed().as_secs_f64() * 1000.0);
        session.check_pose(frame)?;
    }
    let size = session.size();
    session.close()?;

    let (frames, first) = (times.len(), times[0]);
    let others = if frames > 1 { &mut times[1..] } else { &mut times[..] };
    others.sort_by(f64::total_cmp);
    let median = others[(others.len() - 1) / 2].midpoint(others[others.len() / 2]);
    let threads = rayon::current_num_threads();
    let stats = stats.filter(|_| args.job.stats).map(|it| it.to_string()).unwrap_or_default();
    if args.json {
        // Standard output stays one JSON value.
        stats.lines().for_each(terminal::remark);
        let result =
            json!({ "frames": frames, "threads": threads, "first_ms": first, "median_ms": median });
        return Ok(Results::print([result])?);
    }
    let summary = [
        format!("{frames} frames at {size} on {threads} threads"),
        format!("first  {first:9.2} ms"),
        format!("median {median:9.2} ms"),
    ];
    Ok(Results::print(summary.iter().map(String::as_str).chain(stats.lines()))?)
}
