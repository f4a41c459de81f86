//! `hither check`, `hither info` and `hither pick`.

use hither::glam::DVec2;
use hither::{Info, Moment, Pick, Request, Session};

use crate::args::{self, Input};
use crate::failure::Failure;
use crate::terminal::Results;

/// The tree is cut off after this many lines, unless all of it is asked for.
const MOST_LINES: usize = 200;

pub(crate) fn check(input: &Input) -> Result<(), Failure> {
    input.with_session(Request::new(), Session::check)
}

pub(crate) fn info(args: &args::Info) -> Result<(), Failure> {
    let most = if args.all { usize::MAX } else { MOST_LINES };
    let (info, tree) = args.input.with_session(args.pose.0.clone(), |session| {
        let info = session.info()?;
        Ok((info, (!args.json).then(|| Info::tree(session.scene(), most)).transpose()?))
    })?;
    Ok(match tree {
        Some(tree) => Results::print(tree.into_iter().chain([String::new()]).chain(info.lines())),
        None => Results::print_json(&info.to_json()),
    }?)
}

pub(crate) fn pick(args::Pick { trial, x, y }: &args::Pick) -> Result<(), Failure> {
    let request = trial.request();
    let moment = match &request.frames {
        None => Moment::Still,
        Some(range) if range.len() == 1 => Moment::Frame(range.start),
        Some(_) => {
            return Err(Failure::Usage("a pick is in one frame, such as --frames 7..8".into()));
        }
    };
    let position = DVec2::new(*x, *y);
    let pick = trial.job.input.with_session(request, |session| session.pick(moment, position))?;
    Ok(match pick {
        _ if trial.json => Results::print_json(&Pick::to_json(pick.as_ref())),
        Some(pick) => Results::print(pick.lines()),
        None => Results::print(["nothing"]),
    }?)
}
