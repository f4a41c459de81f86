//! What a backend is given for one viewport.

use hither_geom::Projector;
use hither_scene::{Color, Scene, SceneError};

use crate::section::ShotCuts;
use crate::traverse::Traversal;
use crate::{Culling, DrawList, PlacedLight, Shot, Task};

/// One camera's view of a scene, resolved.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Frame<'a> {
    /// The scene, for its settings. To see it with the viewport's attributes, walk it as the
    /// [observer](Shot::observer) of [`Frame::shot`].
    pub scene: &'a Scene,
    /// The camera, and the pixels that it fills.
    pub projector: &'a Projector,
    /// Every visible mesh that may be in view, in the order of the graph.
    pub draws: &'a DrawList<'a>,
    /// The scene's lights or, if it has none, the default rig.
    pub lights: &'a [PlacedLight],
    /// To be laid over the viewport before anything is drawn.
    pub background: Color,
    /// Whether to skip work that cannot show.
    pub culling: Culling,
    /// For checking for cancellation, and reporting progress.
    pub task: Task<'a>,
    pub(crate) shot: &'a Shot,
    pub(crate) cuts: ShotCuts<'a>,
}

impl<'a> Frame<'a> {
    /// Its camera, and the viewport that it was made for. Draw through [`Frame::projector`], which
    /// a backend that hands the frame on may have changed.
    pub fn shot(&self) -> &'a Shot {
        self.shot
    }

    /// The opaque colour that drawing is seen against, taking paper to be white.
    pub fn backdrop(&self) -> Color {
        self.background.over(self.scene.settings.background).over(Color::WHITE)
    }

    /// Black or white, whichever stands out from the backdrop.
    pub fn ink(&self) -> Color {
        self.backdrop().ink()
    }

    /// Fills `list` with every visible mesh of the scene, in view or not: those that can cast a
    /// shadow into it.
    pub fn list_unculled(&self, list: &mut DrawList<'a>) -> Result<(), SceneError> {
        Traversal::new(self.scene, self.cuts, self.shot, Culling::Off).fill(list).map(drop)
    }
}
