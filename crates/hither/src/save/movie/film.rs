//! From a sequence and a backend to a movie.

use std::io::Write;
use std::ops::Range;
use std::path::Path;

use hither_geom::{Camera, Size};
use hither_render::{Backend, RenderError, RenderOptions, Renderer, Sequence, Shot};
use hither_scene::{CameraChoice, Scene};
use image::RgbaImage;

use super::gif::{Histogram, Palette};
use super::options::{MovieFormat, MovieOptions};
use super::writer::Movie;
use crate::Error;
use crate::save::error::refusal;
use crate::save::{Batch, SaveError, overlap_frames};

/// A palette is chosen from at most this many frames. A prime, so that their spacing seldom keeps
/// step with a motion that repeats.
const MOST_PREVIEWS: u32 = 31;

/// They are drawn at no more than about this many pixels. Fewer would blur textures to duller
/// colours than the movie has.
const PREVIEW_AREA: usize = 480 * 270;

/// A backend whose work can be had as pixels.
pub trait PixelBackend: Backend {
    /// Takes what was last drawn.
    fn take_image(&mut self) -> RgbaImage;
}

#[cfg(feature = "zbuffer")]
impl PixelBackend for hither_zbuffer::ZBuffer {
    fn take_image(&mut self) -> RgbaImage {
        self.take_picture().into_image()
    }
}

#[cfg(feature = "line")]
impl PixelBackend for hither_line::LineArt {
    fn take_image(&mut self) -> RgbaImage {
        self.take_drawing().to_image()
    }
}

#[cfg(all(feature = "line", feature = "zbuffer"))]
impl PixelBackend for crate::Sheet {
    fn take_image(&mut self) -> RgbaImage {
        self.take_drawing().to_image()
    }
}

/// Draws every frame of a sequence into a `.gif`, `.apng` or `.y4m` file, which appears only when
/// it is whole. The scene is left in the last frame's pose.
///
/// ```no_run
/// # use hither::*;
/// let mut scene = load("Fox.glb")?.scene;
/// let walk = Playback::new(scene.find_animation("Walk")?);
/// let sequence = Sequence::new(&mut scene, walk, RenderOptions::new(640, 360))?;
/// film(&mut scene, &sequence, &mut ZBuffer::default(), "walk.gif")?;
/// # Ok::<(), Error>(())
/// ```
pub fn film(
    scene: &mut Scene,
    sequence: &Sequence,
    backend: &mut (impl PixelBackend + ?Sized),
    path: impl AsRef<Path>,
) -> Result<(), Error> {
    let path = path.as_ref();
    let misnamed =
        || SaveError::new(path, refusal("a movie's name must end in .gif, .apng or .y4m"));
    let format = MovieFormat::of(path).ok_or_else(misnamed)?;
    record(scene, sequence, backend, format, |options| Movie::create(path, options, Batch::new()))
}

/// As [`film`], but the movie goes to `out` as it is made. Errors call it `the movie`.
pub fn film_to(
    scene: &mut Scene,
    sequence: &Sequence,
    backend: &mut (impl PixelBackend + ?Sized),
    format: MovieFormat,
    out: impl Write + Send,
) -> Result<(), Error> {
    record(scene, sequence, backend, format, |options| Movie::stream(out, "the movie", options))
}

fn record<'a>(
    scene: &mut Scene,
    sequence: &Sequence,
    backend: &mut (impl PixelBackend + ?Sized),
    format: MovieFormat,
    start: impl FnOnce(MovieOptions) -> Result<Movie<'a>, SaveError>,
) -> Result<(), Error> {
    let frames = 0..sequence.frame_count();
    let options = MovieOptions::for_sequence(format, scene, sequence, frames.clone(), backend)?;
    let (mut movie, mut renderer) = (start(options)?, Renderer::new());
    let draw = |frame| -> Result<_, Error> {
        let options = sequence.frame(scene, frame)?;
        renderer.render(scene, &options, backend)?;
        Ok(backend.take_image())
    };
    overlap_frames(frames, draw, |image| Ok(movie.push(&image)?))?;
    Ok(movie.finish()?)
}

impl MovieOptions {
    /// The options for some frames of a sequence. For a GIF, it draws small previews of a spread of
    /// them to choose the palette, in which the scene's backgrounds are exact.
    pub fn for_sequence(
        format: MovieFormat,
        scene: &mut Scene,
        sequence: &Sequence,
        frames: Range<u32>,
        backend: &mut (impl PixelBackend + ?Sized),
    ) -> Result<Self, RenderError> {
        let count = frames.end.saturating_sub(frames.start);
        let mut options = Self::new(format, sequence.size(), sequence.playback().fps, count);
        if format == MovieFormat::Gif {
            options.palette = Some(survey(scene, sequence, frames, backend)?);
        }
        Ok(options)
    }
}

fn survey(
    scene: &mut Scene,
    sequence: &Sequence,
    frames: Range<u32>,
    backend: &mut (impl PixelBackend + ?Sized),
) -> Result<Palette, RenderError> {
    let _span = tracing::debug_span!("palette").entered();
    let (mut histogram, mut renderer) = (Histogram::new(), Renderer::new());
    let count = frames.len() as u64;
    let previews = count.min(MOST_PREVIEWS.into());
    for preview in 0..previews {
        let frame = frames.start + ((2 * preview + 1) * count / (2 * previews)) as u32;
        let mut options = sequence.frame(scene, frame)?;
        // A calibrated camera counts in pixels, and would see only a corner of a smaller picture.
        if !is_calibrated(scene, &options)? {
            options.size = preview_size(options.size);
        }
        renderer.render(scene, &options, backend)?;
        histogram.add(&backend.take_image());
    }
    let settings = &scene.settings;
    let of_viewports = settings.viewports.iter().filter_map(|viewport| viewport.background);
    let of_viewports = of_viewports.map(|background| background.over(settings.background));
    Ok(histogram.palette([settings.background].into_iter().chain(of_viewports)))
}

fn is_calibrated(scene: &Scene, options: &RenderOptions) -> Result<bool, RenderError> {
    let camera = |shot: Shot| match (shot.camera, shot.viewport.camera) {
        (Some(occurrence), _) => scene.camera(occurrence.node).ok()?,
        (None, CameraChoice::Free(camera)) => Some(camera),
        (None, _) => None,
    };
    let mut cameras = options.shots(scene)?.into_iter().filter_map(camera);
    Ok(cameras.any(|camera| matches!(camera, Camera::Pinhole { .. })))
}

fn preview_size(size: Size) -> Size {
    let scale = (PREVIEW_AREA as f64 / size.area() as f64).sqrt().min(1.0);
    let scaled = (size.as_dvec2() * scale).ceil().as_uvec2();
    Size::new(scaled.x, scaled.y)
}
