//! `hither check`.

use hither::RenderOptions;

use crate::advice::PoseCheck;
use crate::args::Input;
use crate::failure::Failure;
use crate::load::load;

/// Of the picture that cameras are placed for, in pixels.
const SIDE: u64 = 1024;

pub(crate) fn check(input: &Input) -> Result<(), Failure> {
    let scene = load(input)?.scene;
    // Some faults of a camera show only once it is placed.
    let side = input.max_side.clamp(1, SIDE) as u32;
    let shots = RenderOptions::new(side, side).shots(&scene);
    shots.map_err(Failure::in_scene(&input.scene))?;
    PoseCheck::once(&scene, Vec::new(), &input.scene)
}
