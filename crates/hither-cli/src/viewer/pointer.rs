//! Telling a click from a drag.

use hither::glam::DVec2;

/// A press that strays less than this many logical pixels is a click.
const STEADY: f64 = 4.0;

/// What a button does while it is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DragMode {
    Orbit,
    Pan,
}

/// A step of a drag, in physical pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Drag {
    pub mode: DragMode,
    /// Where the button was pressed, in the first step alone.
    pub start: Option<DVec2>,
    pub by: DVec2,
}

#[derive(Debug, Default)]
pub(super) struct Pointer {
    /// In physical pixels from the top left.
    pub position: DVec2,
    held: Option<Hold>,
}

#[derive(Debug)]
struct Hold {
    mode: DragMode,
    /// Where it was pressed, until it has become a drag.
    start: Option<DVec2>,
}

impl Pointer {
    pub(super) fn press(&mut self, mode: DragMode) {
        self.held = Some(Hold { mode, start: Some(self.position) });
    }

    /// `scale` is the number of physical pixels in a logical one.
    pub(super) fn move_to(&mut self, position: DVec2, scale: f64) -> Option<Drag> {
        let before = std::mem::replace(&mut self.position, position);
        let held = self.held.as_mut()?;
        if held.start.is_some_and(|start| start.distance(position) < STEADY * scale) {
            return None;
        }
        let start = held.start.take();
        Some(Drag { mode: held.mode, start, by: position - start.unwrap_or(before) })
    }

    /// Where the click was, if it was one.
    pub(super) fn release(&mut self) -> Option<DVec2> {
        self.held.take().filter(|held| held.mode == DragMode::Orbit)?.start
    }
}
