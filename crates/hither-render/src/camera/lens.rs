//! Narrowing a camera to a viewport's focus, holding it to a true scale, and leaving room for labels.

use glam::DVec2;
use hither_geom::{Bounds, InvalidValue, PixelRect, Projector, Rect, Sightlines, Size, ViewVolume};
use hither_scene::{Anchor, Callout, Scene, SceneError, Viewport};

/// The pixels that a column of labels needs besides its text: for leaders, a dimension and the
/// border of the page.
const COLUMN_SURROUND: f64 = 80.0;

/// A column takes at most this share of its viewport's width.
const WIDEST_COLUMN: f64 = 1.0 / 3.0;

/// The pixels that a framed view leaves clear on each side, for labels with no place of their own.
pub(super) fn label_column(viewport: &Viewport, width: f64) -> f64 {
    // Cameras know no font, so these are generous widths, in ems.
    let ems = |line: &str| line.chars().map(|it| if it.is_ascii() { 0.65 } else { 1.0 }).sum();
    let widest = |label: &Callout| label.text.lines().map(ems).fold(0.0, f64::max) * label.size;
    let unplaced = viewport.callouts.iter().filter(|it| it.at.is_none() && !it.text.is_empty());
    let text = unplaced.map(widest).reduce(f64::max).filter(|_| viewport.focus.is_none());
    text.map_or(0.0, |text| (text + COLUMN_SURROUND).min(width * WIDEST_COLUMN))
}

/// The window that `viewport` asks for, in a picture of the given size.
pub(super) fn window(
    scene: &Scene,
    size: Size,
    viewport: &Viewport,
    volume: ViewVolume,
    pixels: PixelRect,
) -> Result<Rect, SceneError> {
    let is_parallel = volume.sightlines != Sightlines::Converging;
    let is_square_on = volume.sightlines == Sightlines::Parallel { recession: DVec2::ZERO };
    let (settings, mut window) = (&scene.settings, volume.window);
    let can_scale = is_parallel || viewport.scale.is_none();
    InvalidValue::require(can_scale, "scale", "needs a parallel camera: a perspective has none")?;
    let can_measure = is_square_on || viewport.dimensions.is_empty();
    InvalidValue::require(can_measure, "dimensions", "need an orthographic camera")?;

    if let Some(focus) = &viewport.focus {
        window = focused(&Projector::new(volume, pixels, &Bounds::EMPTY), focus, scene)?;
    }
    if let Some(scale) = viewport.true_scale(settings).filter(|_| is_parallel) {
        let unit = scale.ratio() * settings.units.millimeters() / settings.pixel_length(size);
        window = Rect::centered(window.center(), pixels.size.as_dvec2() / unit);
    }
    if window != volume.window && window.validate("window").is_err() {
        let field = if viewport.true_scale(settings).is_some() { "scale" } else { "focus" };
        return Err(InvalidValue::new(field, "shows too little or too much to draw").into());
    }
    Ok(window)
}

/// The window round a focus. The eye does not move, so this is a crop of the same picture.
fn focused(whole: &Projector, focus: &Anchor, scene: &Scene) -> Result<Rect, SceneError> {
    let behind = || InvalidValue::new("focus", "is behind the camera");
    let seen = whole.project(focus.locate(scene)?).ok_or_else(behind)?;
    let (window, pixels) = (whole.volume().window, whole.viewport().rect());
    let offset = (seen.position - pixels.center()) / pixels.size() * window.size();
    let depth = if whole.is_perspective() { seen.depth } else { 1.0 };
    let zoom = focus.radius.map_or(1.0, |it| 2.0 * it / depth / window.size().min_element());
    Ok(Rect::centered(window.center() + offset.with_y(-offset.y), window.size() * zoom))
}
