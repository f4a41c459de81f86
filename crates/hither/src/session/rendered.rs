//! A picture or drawing that a session has just made.

use std::io::{self, Write};
use std::path::Path;

use hither_line::Drawing;
use hither_render::{RenderError, RenderOptions, Stats};
use hither_scene::Scene;
use hither_zbuffer::Picture;
use image::RgbaImage;

use super::{Backends, Chosen};
use crate::{Batch, Encode, Labels, Save, SaveError};

/// What [`Session::draw`](crate::Session::draw) has drawn: a [`Picture`] if the z-buffer drew alone,
/// and otherwise a [`Drawing`]. It saves and encodes as either does.
///
/// Looking at it leaves its memory to the next frame. Taking it does not.
#[derive(Debug)]
pub struct Rendered<'a> {
    /// What each stage did.
    pub stats: Stats,
    /// Its size and cameras.
    pub options: RenderOptions,
    pub(super) scene: &'a Scene,
    pub(super) backends: &'a mut Backends,
}

impl Rendered<'_> {
    /// `None` if it is a drawing.
    pub fn picture(&self) -> Option<&Picture> {
        self.backends.picture()
    }

    /// `None` if it is a picture.
    pub fn drawing(&self) -> Option<&Drawing> {
        self.backends.drawing()
    }

    /// What shows in it, and where. `None` unless the request's `channels` have ids.
    pub fn labels(&self) -> Result<Option<Labels>, RenderError> {
        let picture = self.picture().filter(|picture| picture.ids().is_some());
        picture.map(|picture| Labels::new(self.scene, &self.options, picture)).transpose()
    }

    /// Takes it, if it is a picture.
    pub fn into_picture(self) -> Option<Picture> {
        let Chosen::ZBuffer(backend) = self.backends.chosen() else { return None };
        Some(backend.take_picture())
    }

    /// Takes it, if it is a drawing.
    pub fn into_drawing(self) -> Option<Drawing> {
        let Chosen::Sheet(backend) = self.backends.chosen() else { return None };
        Some(backend.take_drawing())
    }

    /// Takes it as pixels, whichever it is.
    pub fn into_image(self) -> RgbaImage {
        self.backends.pixel_backend().take_image()
    }
}

impl Save for Rendered<'_> {
    fn save_in(&self, path: &Path, batch: &mut Batch) -> Result<(), SaveError> {
        self.backends.artwork().save_in(path, batch)
    }
}

impl Encode for Rendered<'_> {
    fn encode(&self, extension: &str, out: &mut dyn Write) -> io::Result<()> {
        self.backends.artwork().encode(extension, out)
    }
}
