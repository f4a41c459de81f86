//! `hither bench`.

use std::time::Instant;

use hither::Moment;
use serde_json::json;

use crate::args::Trial;
use crate::failure::Failure;
use crate::terminal::{self, Results};

/// How many times a still scene is drawn, the first time included.
const REPEATS: u32 = 21;

pub(crate) fn bench(args: &Trial) -> Result<(), Failure> {
    let request = args.request();
    let moves = request.frames.is_some() || request.turntable.is_some();
    let range = request.frames.clone().unwrap_or(0..REPEATS);
    let mut times = Vec::new();
    let (size, stats) = args.job.input.with_session(request, |session| {
        let mut last = Default::default();
        for frame in range {
            let start = Instant::now();
            let drawn = session.draw(if moves { Moment::Frame(frame) } else { Moment::Still })?;
            times.push(start.elapsed().as_secs_f64() * 1000.0);
            last = (drawn.options.size, drawn.stats);
        }
        Ok(last)
    })?;

    let (frames, first) = (times.len(), times[0]);
    let others = if frames > 1 { &mut times[1..] } else { &mut times[..] };
    others.sort_by(f64::total_cmp);
    let median = others[(others.len() - 1) / 2].midpoint(others[others.len() / 2]);
    let threads = rayon::current_num_threads();
    let stats = if args.job.stats { stats.to_string() } else { String::new() };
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
