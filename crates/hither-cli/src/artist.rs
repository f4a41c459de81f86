//! From flags to a backend.

use std::path::Path;

use hither::{
    BackendChoice, Drawing, EdgeOptions, Picture, PixelBackend, PixelChannels, Settings, Sheet,
    SheetOptions, ZBuffer,
};

use crate::args::Job;
use crate::failure::Failure;
use crate::file_names::has_extension;
use crate::report;

/// The backend that was chosen at run time.
pub(crate) enum Artist {
    Pixels(Box<ZBuffer>),
    Lines(Box<Sheet>),
}

/// What it has drawn.
pub(crate) enum Artwork {
    Picture(Picture),
    Drawing(Drawing),
}

impl Artist {
    pub(crate) fn backend(&mut self) -> &mut dyn PixelBackend {
        match self {
            Self::Pixels(backend) => &mut **backend,
            Self::Lines(backend) => &mut **backend,
        }
    }

    pub(crate) fn take_artwork(&mut self) -> Artwork {
        match self {
            Self::Pixels(backend) => Artwork::Picture(backend.take_picture()),
            Self::Lines(backend) => Artwork::Drawing(backend.take_drawing()),
        }
    }
}

/// The backend that the flags name, or else the one that suits `output` and the scene.
pub(crate) fn artist(
    job: &Job,
    output: Option<&Path>,
    settings: &Settings,
) -> Result<Artist, Failure> {
    let mut options = backend_options(job);
    let is_named = |extensions| output.is_some_and(|path| has_extension(path, extensions));
    let (is_vector, has_data) =
        (is_named(&["svg", "pdf", "dxf"]), options.zbuffer.channels != PixelChannels::NONE);
    let is_sheet = settings.needs_sheet() && !has_data;
    options.backend = match job.backend {
        Some(name) => name.into(),
        None if !is_vector && !is_sheet => BackendChoice::ZBuffer,
        None => BackendChoice::Line,
    };
    let choices = settings.viewports.iter().filter_map(|viewport| viewport.backend);
    let is_shaded = choices.chain([options.backend]).any(|it| it != BackendChoice::Line);
    match options.backend {
        BackendChoice::ZBuffer if is_vector && !is_sheet => Err(Failure::Usage(
            "the zbuffer backend draws pixels: write a .png, .jpg or .webp, or use --backend both"
                .into(),
        )),
        BackendChoice::ZBuffer if !is_sheet => {
            Ok(Artist::Pixels(Box::new(ZBuffer::new(options.zbuffer))))
        }
        _ if has_data => Err(Failure::Usage(
            "--depth, --normals, --ids and --labels need the zbuffer backend".into(),
        )),
        _ => {
            if let Some(path) = output.filter(|_| is_shaded && is_named(&["dxf"])) {
                report::warning(
                    path,
                    "a DXF holds no shaded picture, so only the lines are written",
                );
            }
            Ok(Artist::Lines(Box::new(Sheet::new(options))))
        }
    }
}

/// What the flags ask of each backend, whichever is chosen.
pub(crate) fn backend_options(job: &Job) -> SheetOptions {
    let mut edges = EdgeOptions::default();
    edges.crease = job.lines.crease.to_radians();
    if !job.lines.edges.is_empty() {
        edges.kinds = job.lines.edges.iter().map(|&name| name.into()).collect();
    }
    let mut channels = PixelChannels::NONE;
    channels.depth = job.data.depth.is_some();
    channels.normals = job.data.normals.is_some();
    channels.ids = job.data.ids.is_some() || job.data.labels.is_some();

    let mut options = SheetOptions::default();
    let shading = &mut options.zbuffer;
    (shading.samples, shading.simd, shading.channels) = (job.look.samples, job.look.simd, channels);
    (shading.edges, shading.show_edges) = (edges.clone(), job.lines.show_edges);
    options.lines.edges = edges;
    options
}
