//! The flags that say what moves, and which moments of it are drawn.

use std::ops::Range;

use clap::Args;

use super::values::{self, NamedJoint};
use super::words::RepeatName;

#[derive(Debug, Args)]
#[command(next_help_heading = "Pose")]
pub(crate) struct Pose {
    /// The animation to play [default: the first, for --time, or for frames without --turntable]
    #[arg(long, value_name = "NAME|INDEX")]
    pub animation: Option<String>,
    /// The time of the picture, or of frame 0
    #[arg(long, value_name = "SECONDS", value_parser = values::number, allow_negative_numbers = true)]
    pub time: Option<f64>,
    /// What follows the end of the animation
    #[arg(long, value_enum, default_value = "once")]
    pub repeat: RepeatName,
    /// Set a joint: degrees for a hinge, a length for a slide, ROLL,PITCH,YAW for a ball; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::joint)]
    pub joint: Vec<NamedJoint>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Frames")]
pub(crate) struct Frames {
    /// Draw frames A up to but not including B [default: all, for a movie or a name with {frame}]
    #[arg(long = "frames", value_name = "A..B", value_parser = values::frames)]
    pub range: Option<Range<u32>>,
    /// Frames in a second
    #[arg(long, value_name = "N", default_value_t = 30.0, value_parser = values::rate)]
    pub fps: f64,
    /// Carry the camera round the scene, once in this many seconds [default: as long as a movie's --frames, or the animation, or 4]
    #[arg(long, value_name = "SECONDS", require_equals = true, value_parser = values::duration)]
    pub turntable: Option<Option<f64>>,
}
