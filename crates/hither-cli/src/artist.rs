//! From flags to a backend.

use std::path::Path;

use hither::{
    Channels, Drawing, EdgeOptions, LineArt, LineOptions, Picture, PixelBackend, ZBuffer,
    ZBufferOptions,
};

use crate::args::{BackendName, Job};
use crate::failure::Failure;
use crate::outputs::has_extension;

/// The backend that was chosen at run time.
pub(crate) enum Artist {
    Pixels(Box<ZBuffer>),
    Lines(Box<LineArt>),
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

/// The backend that the flags name, or else the one that suits `output`.
pub(crate) fn artist(job: &Job, output: Option<&Path>) -> Result<Artist, Failure> {
    let mut edges = EdgeOptions::default();
    edges.crease = job.lines.crease.to_radians();
    if !job.lines.edges.is_empty() {
        edges.kinds = job.lines.edges.iter().map(|&name| name.into()).collect();
    }
    let mut channels = Channels::NONE;
    channels.depth = job.data.depth.is_some();
    channels.normals = job.data.normals.is_some();
    channels.ids = job.data.ids.is_some() || job.data.labels.is_some();

    let is_vector = output.is_some_and(|path| has_extension(path, &["svg", "pdf", "dxf"]));
    match job.backend.unwrap_or(if is_vector { BackendName::Line } else { BackendName::Zbuffer }) {
        BackendName::Zbuffer if is_vector => Err(Failure::Usage(
            "the zbuffer backend draws pixels: write a .png, .jpg or .webp".into(),
        )),
        BackendName::Line if channels != Channels::NONE => Err(Failure::Usage(
            "--depth, --normals, --ids and --labels need the zbuffer backend".into(),
        )),
        BackendName::Zbuffer => {
            let look = &job.look;
            let mut options =
                ZBufferOptions::default().with_samples(look.samples).with_simd(look.simd);
            (options.channels, options.edges, options.show_edges) =
                (channels, edges, job.lines.show_edges);
            Ok(Artist::Pixels(Box::new(ZBuffer::new(options))))
        }
        BackendName::Line => {
            let mut options = LineOptions::default();
            options.edges = edges;
            Ok(Artist::Lines(Box::new(LineArt::new(options))))
        }
    }
}
