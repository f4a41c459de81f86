//! The line peer: Blender's Line Art, which a script drives in a process of its own.

mod job;

use std::fs;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use hither::Size;
use hither::glam::dcamera::rh::proj::opengl::perspective;
use hither::glam::{DMat4, DVec2, DVec3};
use serde::Deserialize;

use crate::timing::Timings;
use crate::workload::{Lens, Workload};
pub(crate) use job::Brief;
use job::Job;

/// Points in pixels from the top left corner.
pub(crate) type Polyline = Vec<DVec2>;

/// What Blender did. Its times are of evaluation alone, after each move of the camera.
#[derive(Debug)]
pub(crate) struct Run {
    pub version: String,
    pub first: Duration,
    pub steady: Timings,
    /// The visible strokes of each checked frame.
    pub drawings: Vec<Vec<Polyline>>,
}

/// What the script writes.
#[derive(Debug, Deserialize)]
struct Reply {
    version: String,
    first: f64,
    seconds: Vec<f64>,
    /// Frames, of strokes, of points in the world.
    drawings: Vec<Vec<Vec<[f64; 3]>>>,
}

/// Has the `blender` on the path draw a workload, on as many threads as Hither has.
pub(crate) fn run(workload: &mut Workload, brief: Brief) -> Result<Run> {
    let job = Job::new(workload, brief)?;
    let Reply { version, first, seconds, drawings } = submit(&job)?;
    let drawings = drawings.iter().zip(&job.checked).map(|(strokes, camera)| {
        let project = projection(DMat4::from_cols_array_2d(camera), workload.lens, brief.size);
        strokes.iter().map(|points| points.iter().copied().map(&project).collect()).collect()
    });
    Ok(Run {
        version: format!("Blender {version} Line Art"),
        first: Duration::from_secs_f64(first),
        steady: seconds.into_iter().map(Duration::from_secs_f64).collect(),
        drawings: drawings.collect(),
    })
}

fn submit(job: &Job) -> Result<Reply> {
    let folder = tempfile::tempdir()?;
    let [script, job_file, reply_file] =
        ["line_art.py", "job.json", "reply.json"].map(|name| folder.path().join(name));
    fs::write(&script, include_str!("line_art.py"))?;
    fs::write(&job_file, serde_json::to_vec(job)?)?;
    let output = Command::new("blender")
        .args(["--background", "--factory-startup", "--python-exit-code", "1"])
        .args(["--threads", &rayon::current_num_threads().to_string()])
        .arg("--python")
        .arg(script)
        .arg("--")
        .args([&job_file, &reply_file])
        .output()
        .context("cannot run `blender`: install it, or pass --no-peer")?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "Blender failed ({}):\n{complaint}", output.status);
    Ok(serde_json::from_slice(&fs::read(reply_file)?)?)
}

/// From the world to pixels. It is glam's and not Hither's, so that the check tests that too.
fn projection(world_from_eye: DMat4, lens: Lens, size: Size) -> impl Fn([f64; 3]) -> DVec2 {
    let (Lens { fov, near, far }, pixels) = (lens, size.as_dvec2());
    let clip_from_world =
        perspective(fov, pixels.x / pixels.y, near, far) * world_from_eye.inverse();
    move |point| {
        let DVec3 { x, y, .. } = clip_from_world.project_point3(point.into());
        DVec2::new(1.0 + x, 1.0 - y) * pixels / 2.0
    }
}
