//! `hither render`.

use std::io::Write;
use std::path::{Path, PathBuf};

use hither::{Batch, Data, Labels, Picture, Save};

use crate::args::{DataFiles, Render};
use crate::failure::Failure;
use crate::session::{Artist, Session, has_extension};

/// In the name of an output, it stands for the frame's number.
const FRAME: &str = "{frame}";

pub(crate) fn render(args: &Render) -> Result<(), Failure> {
    check_names(args)?;
    let mut session = Session::open(&args.job, Some(&args.output))?;
    match args.job.frames.clone() {
        Some(mut frames) => {
            frames.try_for_each(|frame| render_one(args, &mut session, Some(frame)))
        }
        None => render_one(args, &mut session, None),
    }
}

/// Refuses a name that could not be written, before any work is done.
fn check_names(args: &Render) -> Result<(), Failure> {
    let DataFiles { depth, normals, ids, labels } = &args.job.data;
    let outputs: [(_, &[&str]); 5] = [
        (Some(&args.output), &["png", "jpg", "jpeg", "webp", "svg"]),
        (depth.as_ref(), &["npy", "png"]),
        (normals.as_ref(), &["npy", "png"]),
        (ids.as_ref(), &["npy", "png"]),
        (labels.as_ref(), &["json"]),
    ];
    for (path, extensions) in outputs {
        let Some(path) = path else { continue };
        let problem = if !has_extension(path, extensions) {
            format!("must end in one of .{}", extensions.join(", ."))
        } else if args.job.frames.is_some() && !path.to_string_lossy().contains(FRAME) {
            format!("must hold {FRAME}, since --frames draws many")
        } else {
            continue;
        };
        return Err(Failure::Usage(format!("the name {} {problem}", path.display())));
    }
    Ok(())
}

fn render_one(args: &Render, session: &mut Session, frame: Option<u32>) -> Result<(), Failure> {
    let stats = session.draw(frame)?;
    let (mut batch, output) =
        (Batch::sparing(&session.loaded.files), numbered(&args.output, frame));
    match &session.artist {
        Artist::Lines(backend) => backend.drawing().save_in(&output, &mut batch)?,
        Artist::Pixels(backend) => {
            backend.picture().save_in(&output, &mut batch)?;
            save_data(args, session, backend.picture(), frame, &mut batch)?;
        }
    }
    batch.commit()?;
    if args.job.stats {
        writeln!(std::io::stdout(), "{stats}")?;
    }
    Ok(())
}

fn save_data(
    args: &Render,
    session: &Session,
    picture: &Picture,
    frame: Option<u32>,
    batch: &mut Batch,
) -> Result<(), Failure> {
    let DataFiles { depth, normals, ids, labels } = &args.job.data;
    for (path, data) in [
        (depth, Data::Depth(picture)),
        (normals, Data::Normals(picture)),
        (ids, Data::Ids(picture)),
    ] {
        path.iter().try_for_each(|path| data.save_in(&numbered(path, frame), batch))?;
    }
    if picture.ids().is_some() {
        let found = Labels::new(&session.loaded.scene, &session.options, picture);
        let found = found.map_err(Failure::in_scene(&args.job.input.scene))?;
        ids.iter().try_for_each(|path| {
            found.save_paths_in(&numbered(path, frame).with_extension("json"), batch)
        })?;
        labels.iter().try_for_each(|path| found.save_in(&numbered(path, frame), batch))?;
    }
    Ok(())
}

/// The name for one frame. Numbers have at least four digits, so that names sort.
fn numbered(path: &Path, frame: Option<u32>) -> PathBuf {
    match frame {
        Some(frame) => path.to_string_lossy().replace(FRAME, &format!("{frame:04}")).into(),
        None => path.to_owned(),
    }
}
