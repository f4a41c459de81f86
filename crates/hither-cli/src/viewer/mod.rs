//! `hither view`.
//!
//! Only `window` needs a display. It turns the system's events into those of a [`Viewer`], which
//! holds all the state and paints into a plain slice of pixels.
//!
//! [`Viewer`]: state::Viewer

mod camera_node;
mod keys;
mod overlay;
mod pointer;
mod presenter;
mod selection;
mod stage;
mod state;
mod steering;
#[cfg(test)]
mod tests;
mod window;

use crate::args::View;
use crate::failure::Failure;

/// In logical pixels. Window systems count a side in 16 bits, and a screen may be dense.
const LONGEST_SIDE: u32 = 16_384;

pub(crate) fn view(args: &View) -> Result<(), Failure> {
    if let Some(flag) = args.flag_for_files() {
        return Err(Failure::Usage(format!("--{flag} is for `hither render`, not for a window")));
    }
    let size = args.job.request().size_for(&Default::default());
    if size.width.max(size.height) > LONGEST_SIDE {
        return Err(Failure::Usage(format!("a window's --size is at most {LONGEST_SIDE} a side")));
    }
    // A broken scene is worth watching, but a wrong name is not.
    if !args.job.input.scene.is_file() {
        args.job.input.open(Default::default(), &mut Default::default())?;
    }
    window::run(&args.job)
}
