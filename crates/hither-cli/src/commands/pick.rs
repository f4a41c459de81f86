//! `hither pick`.

use std::io;

use hither::glam::{DVec2, DVec3};
use hither::{Hit, Picker, Primitive, Size};
use serde_json::{Value, json};

use crate::args::{Pick, Trial};
use crate::failure::Failure;
use crate::numbers::shown;
use crate::outputs::Extent;
use crate::session::Session;
use crate::terminal::Results;

/// A hit, in the terms that are printed.
struct Found {
    hit: Hit,
    path: String,
    kind: &'static str,
    /// Which of the mesh's faces, segments or points.
    number: Option<usize>,
}

pub(crate) fn pick(args: &Pick) -> Result<(), Failure> {
    let Trial { json, output, job } = &args.trial;
    let (extent, frame) = match &job.frames.range {
        None => (Extent::Still, 0),
        Some(range) if range.len() == 1 => (Extent::Frames, range.start),
        Some(_) => {
            return Err(Failure::Usage("a pick is in one frame, such as --frames 7..8".into()));
        }
    };
    let mut session = Session::open(job, output.as_deref(), extent)?;
    let position = center_of_pixel(args, session.size())?;
    let options = session.pose(frame)?;
    session.check_pose(frame)?;
    let (scene, in_scene) = (&session.loaded.scene, Failure::in_scene(&job.input.scene));
    let found = Picker::new().pick(scene, &options, position).and_then(|hit| {
        hit.map(|hit| Ok(Found::new(scene.path(&hit.occurrence)?, hit))).transpose()
    });
    let found = found.map_err(in_scene)?;
    session.close()?;

    Ok(match found {
        _ if *json => Results::print_json(&to_json(found.as_ref())),
        Some(found) => found.print(),
        None => Results::print(["nothing"]),
    }?)
}

/// A fraction stands for the pixel that it is in.
fn center_of_pixel(&Pick { x, y, .. }: &Pick, size: Size) -> Result<DVec2, Failure> {
    let pixel = DVec2::new(x, y);
    if (pixel.cmplt(DVec2::ZERO) | pixel.cmpge(size.as_dvec2())).any() {
        return Err(Failure::Usage(format!("the pixel ({x}, {y}) is outside the {size} picture")));
    }
    Ok(pixel.floor() + 0.5)
}

/// A miss has the same keys, all null.
fn to_json(found: Option<&Found>) -> Value {
    let hit = found.map(|found| &found.hit);
    // Adding zero turns -0.0 into 0.0.
    let vector = |of: fn(&Hit) -> DVec3| hit.map(|hit| (of(hit) + 0.0).to_array());
    json!({
        "path": found.map(|found| &found.path),
        "id": hit.map(|hit| hit.occurrence_index + 1),
        "kind": found.map(|found| found.kind),
        "face": found.and_then(|found| found.number),
        "point": vector(|hit| hit.point),
        "normal": vector(|hit| hit.normal),
        "smooth_normal": vector(|hit| hit.smooth_normal),
        "distance": hit.map(|hit| hit.distance),
    })
}

impl Found {
    fn new(path: String, hit: Hit) -> Self {
        let (kind, number) = match hit.primitive {
            Some(Primitive::Face(number)) => ("face", Some(number)),
            Some(Primitive::Segment(number)) => ("segment", Some(number)),
            Some(Primitive::Point(number)) => ("point", Some(number)),
            None => ("cap", None),
        };
        Self { hit, path, kind, number }
    }

    fn print(&self) -> io::Result<()> {
        let vector = |vector: DVec3| shown(vector, vector.abs().max_element());
        let number = self.number.map(|number| format!(" {number}")).unwrap_or_default();
        let mut out = Results::new();
        let mut row = |heading, value: &str| out.line(format_args!("{heading:<9} {value}"));
        row("path", &self.path)?;
        row("hit", &format!("{}{number}", self.kind))?;
        row("point", &vector(self.hit.point))?;
        if self.hit.normal != DVec3::ZERO {
            row("normal", &vector(self.hit.normal))?;
        }
        row("distance", &(self.hit.distance as f32).to_string())?;
        out.finish()
    }
}
