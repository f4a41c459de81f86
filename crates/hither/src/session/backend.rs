//! From a request to a backend.

use hither_line::Drawing;
use hither_render::{Backend, EdgeOptions};
use hither_scene::{BackendChoice, Settings};
use hither_sheet::{Sheet, SheetOptions};
use hither_zbuffer::{Picture, PixelChannels, ZBuffer};

use crate::{Encode, PixelBackend, Request, RequestError, Save};

/// A picture or a drawing.
pub trait Artwork: Encode + Save {}

impl Artwork for Picture {}
impl Artwork for Drawing {}

/// The backends that a request chooses among. Each keeps its caches while the other is in use.
#[derive(Debug, Default)]
pub struct Backends {
    zbuffer: ZBuffer,
    /// Draws all but a plain shaded picture.
    sheet: Sheet,
    is_sheet: bool,
}

/// The backend in use.
#[derive(Debug)]
pub enum Chosen<'a> {
    /// It gives a [`Picture`].
    ZBuffer(&'a mut ZBuffer),
    /// It gives a [`Drawing`].
    Sheet(&'a mut Sheet),
}

impl Backends {
    /// Takes up the backend that the request names, or else the one that suits it and the scene.
    pub fn choose(&mut self, request: &Request, settings: &Settings) -> Result<(), RequestError> {
        let has_data = request.channels != PixelChannels::NONE;
        let needs_sheet = settings.needs_sheet() && !has_data;
        let is_drawing = request.vector || needs_sheet;
        let usual = if is_drawing { BackendChoice::Line } else { BackendChoice::ZBuffer };
        let options = options(request).with_backend(request.backend.unwrap_or(usual));
        let is_sheet = options.backend != BackendChoice::ZBuffer || needs_sheet;
        if request.vector && !is_sheet {
            return Err(RequestError::new(
                "the zbuffer backend draws pixels: write a .png, .jpg or .webp, or use --backend both",
            ));
        }
        if has_data && is_sheet {
            return Err(RequestError::new(
                "--depth, --normals, --ids and --labels need the zbuffer backend",
            ));
        }
        self.zbuffer.options_mut().clone_from(&options.zbuffer);
        (*self.sheet.options_mut(), self.is_sheet) = (options, is_sheet);
        Ok(())
    }

    /// The one that was chosen last.
    pub fn chosen(&mut self) -> Chosen<'_> {
        if self.is_sheet {
            Chosen::Sheet(&mut self.sheet)
        } else {
            Chosen::ZBuffer(&mut self.zbuffer)
        }
    }

    /// The same, whichever it is.
    pub fn backend(&mut self) -> &mut dyn Backend {
        self.pixel_backend()
    }

    pub(super) fn pixel_backend(&mut self) -> &mut dyn PixelBackend {
        if self.is_sheet { &mut self.sheet } else { &mut self.zbuffer }
    }

    /// What the z-buffer has drawn, if it is in use.
    pub fn picture(&self) -> Option<&Picture> {
        (!self.is_sheet).then(|| self.zbuffer.picture())
    }

    /// What the sheet has drawn, if it is in use.
    pub fn drawing(&self) -> Option<&Drawing> {
        self.is_sheet.then(|| self.sheet.drawing())
    }

    /// What was drawn last, to be saved.
    pub fn artwork(&self) -> &dyn Artwork {
        if self.is_sheet { self.sheet.drawing() } else { self.zbuffer.picture() }
    }

    /// Whether the choice, or that of any viewport, is more than lines.
    pub(super) fn shades(&self, settings: &Settings) -> bool {
        let choices = settings.viewports.iter().filter_map(|viewport| viewport.backend);
        choices.chain([self.sheet.options().backend]).any(|it| it != BackendChoice::Line)
    }
}

/// What the request asks of each backend, whichever is chosen.
fn options(request: &Request) -> SheetOptions {
    let mut edges = EdgeOptions::default();
    edges.crease = request.crease.map_or(edges.crease, f64::to_radians);
    if !request.edges.is_empty() {
        edges.kinds.clone_from(&request.edges);
    }
    let mut options = SheetOptions::default();
    let (shading, lines) = (&mut options.zbuffer, &mut options.lines);
    shading.samples = request.samples.unwrap_or_default();
    let simd = request.simd.unwrap_or(shading.simd);
    (shading.simd, lines.simd) = (simd, simd);
    (shading.channels, shading.show_edges) = (request.channels, request.show_edges);
    (shading.edges, lines.edges) = (edges.clone(), edges);
    options
}
