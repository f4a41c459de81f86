//! Flat outlines with normals, ready to be turned or extruded.

use glam::{DVec2, DVec3};

use super::path::Path;

/// A point of a profile.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ProfilePoint {
    pub point: DVec2,
    /// Of unit length, and on the right of the way that the profile runs.
    pub normal: DVec2,
}

/// A smooth stretch of a profile, of two or more points.
pub(super) type Run = Vec<ProfilePoint>;

/// The run from one point straight to another.
pub(super) fn straight(from: DVec2, to: DVec2) -> Run {
    let normal = (from - to).perp().normalize_or_zero();
    vec![ProfilePoint { point: from, normal }, ProfilePoint { point: to, normal }]
}

/// Splits a path in the XY plane at its hard corners.
pub(super) fn runs(path: &Path) -> Vec<Run> {
    let profile_point = |point: DVec3, tangent: DVec3| ProfilePoint {
        point: point.truncate(),
        normal: -tangent.truncate().perp(),
    };
    let mut runs = Vec::new();
    let mut run = Run::new();
    for node in &path.nodes {
        if let Some(tangent) = node.smoothed {
            run.push(profile_point(node.point, tangent));
        } else {
            run.push(profile_point(node.point, node.incoming));
            runs.push(std::mem::replace(&mut run, vec![profile_point(node.point, node.outgoing)]));
        }
    }
    runs.push(run);
    runs.retain(|run| run.len() >= 2);
    runs
}

pub(super) fn run_length(run: &[ProfilePoint]) -> f64 {
    run.windows(2).map(|ends| ends[0].point.distance(ends[1].point)).sum()
}
