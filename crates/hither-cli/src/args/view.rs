//! The flags of `hither view`: those of `render`, but for the ones about files.

use clap::{Arg, Args};

use super::Job;

#[derive(Debug, Args)]
#[command(mut_args = suit_a_window)]
pub(crate) struct View {
    #[command(flatten)]
    pub job: Job,
}

impl View {
    /// The name of one that was given, but means nothing in a window.
    pub(crate) fn flag_for_files(&self) -> Option<&'static str> {
        let (job, request) = (&self.job, self.job.request());
        let given = [
            job.stats.then_some("stats"),
            job.data.first_flag(),
            request.frames.as_ref().map(|_| "frames"),
            request.turntable.map(|_| "turntable"),
        ];
        given.into_iter().flatten().next()
    }
}

fn suit_a_window(flag: Arg) -> Arg {
    match flag.get_long().unwrap_or_default() {
        "stats" | "depth" | "normals" | "ids" | "labels" | "frames" | "turntable" => {
            flag.hide(true)
        }
        "size" => flag.help("The window's width and height in logical pixels [default: 1280x720]"),
        "backend" => flag.help("What draws at first [default: line for sheets, otherwise zbuffer]"),
        "animation" => flag.help("The animation to play, at once unless --time is given"),
        "fps" => flag.help("Steps in a second, for the arrow keys [default: 30]"),
        "repeat" => flag.help("What follows the end of the animation").default_value("loop"),
        _ => flag,
    }
}
