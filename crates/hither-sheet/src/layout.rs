//! The standard sheet: three views that line up, and an isometric one. Lengths are in pixels.

use glam::{DAffine3, DVec2};
use hither_geom::{DrawingScale, Framable, Framing, InvalidValue, Rect, Size};
use hither_scene::{DimensionSide, HiddenLines, Scene, Viewport};

use crate::title_block;

/// The room on each side of a view, for its dimensions and caption.
const SURROUND: DVec2 = DVec2::new(52.0, 60.0);

/// On a small page, that room is at most this share of it.
const MOST_SURROUND: f64 = 0.1;

/// The isometric view has no dimensions, and needs only this share of it.
const ISOMETRIC_SURROUND: f64 = 0.65;

/// The other views leave room for the isometric one to be at least this share of their scale.
const LEAST_ISOMETRIC: f64 = 0.6;

/// Which side of the front view the others go on.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProjectionAngle {
    /// The view from the top is below it, and the view from the left is on its right.
    First,
    /// The view from the top is above it, and the view from the right is on its right.
    #[default]
    Third,
}

/// Replaces a scene's viewports with front, top, side and isometric views for a page of `size`,
/// with the overall dimensions of its present pose, and adds cells to its title block.
///
/// The three principal views are at the scene's `scale`. If it has none, they are at the largest
/// round one that fits. A size that is too small for a sheet is refused, and changes nothing.
pub fn lay_out_views(
    scene: &mut Scene,
    size: Size,
    angle: ProjectionAngle,
) -> Result<(), InvalidValue> {
    let free = title_block::free_area(size);
    free.validate("size")?;
    let unit = scene.settings.units.millimeters() / scene.settings.pixel_length(size);
    let at_full_scale = |framing| extent(scene, framing).map(|extent| extent * unit);
    let (front, isometric) = (at_full_scale(Framing::FRONT)?, at_full_scale(Framing::ISOMETRIC)?);
    // The top and side views take this much more of the page, and the isometric view lies by both.
    let corner = DVec2::splat(at_full_scale(Framing::TOP)?.y).max(isometric * LEAST_ISOMETRIC);

    let surround = 2.0 * SURROUND.min(free.size() * MOST_SURROUND);
    let room = free.size() - 2.0 * surround;
    let scale = scene.settings.scale.unwrap_or_else(|| fitting(front + corner, room));
    let slack = room - (front + corner) * scale.ratio();
    // The isometric view has first call on any slack, and the front view's cell gets half the rest.
    // At too large a scale, all the views are cut short alike.
    let shared = (slack - (isometric - corner).max(DVec2::ZERO) * scale.ratio()).max(DVec2::ZERO);
    let (roomy, cramped) = (front * scale.ratio() + shared / 2.0, room * front / (front + corner));
    let cell = surround + DVec2::select(slack.cmplt(DVec2::ZERO), cramped, roomy);

    let columns = [free.min.x, (free.min.x + cell.x).round(), free.max.x];
    let (front_row, other_row, side, side_name, projection) = match angle {
        ProjectionAngle::Third => {
            let cut = (free.max.y - cell.y).round();
            ([cut, free.max.y], [free.min.y, cut], Framing::RIGHT, "Right", "Third")
        }
        ProjectionAngle::First => {
            let cut = (free.min.y + cell.y).round();
            ([free.min.y, cut], [cut, free.max.y], Framing::LEFT, "Left", "First")
        }
    };
    let view = |framing: Framing, column: usize, [top, bottom]: [f64; 2], caption: &str| {
        let corner = |x, y| DVec2::new(x, f64::from(size.height) - y) / size.as_dvec2();
        let area = Rect::new(corner(columns[column], bottom), corner(columns[column + 1], top));
        let mut viewport = Viewport::new(framing, area);
        (viewport.scale, viewport.caption) = (Some(scale), Some(caption.to_owned()));
        viewport
    };
    let mut views = [
        view(Framing::FRONT, 0, front_row, "Front"),
        view(Framing::TOP, 0, other_row, "Top"),
        view(side, 1, front_row, side_name),
        view(Framing::ISOMETRIC, 1, other_row, "Isometric, {scale}"),
    ];
    let [front, _, side, pictorial] = &mut views;
    front.dimensions = vec![DimensionSide::Below, DimensionSide::Left];
    side.dimensions = vec![DimensionSide::Below];
    pictorial.attributes.hidden = Some(HiddenLines::Remove);
    let fitted = fitting(isometric, free.size() - cell - surround * ISOMETRIC_SURROUND);
    pictorial.scale = Some(if fitted.ratio() < scale.ratio() { fitted } else { scale });
    views
        .iter()
        .try_for_each(Viewport::validate)
        .map_err(|_| InvalidValue::new("size", "is too small for a sheet"))?;

    let settings = &mut scene.settings;
    settings.viewports = views.into();
    settings.title_block.extend([
        format!("{projection} angle projection"),
        format!("Scale {scale}"),
        format!("Units: {}", settings.units),
    ]);
    Ok(())
}

/// The width and height of a scene in a parallel view, in its own units.
fn extent(scene: &Scene, framing: Framing) -> Result<DVec2, InvalidValue> {
    let view = framing.view(scene, 1.0, scene.settings.up)?;
    let axes = view.volume(&DAffine3::IDENTITY, scene.settings.up)?.world_from_eye.matrix3;
    let (u, v) = (axes.x_axis, axes.y_axis);
    let [left, bottom, right, top, ..] = scene.farthest(&[-u, -v, u, v, u, v]);
    Ok(DVec2::new(left + right, bottom + top).max(DVec2::ZERO))
}

/// The largest round scale at which `extent` fits in `room`. What has no size is at full scale.
fn fitting(extent: DVec2, room: DVec2) -> DrawingScale {
    DrawingScale::round_below((room / extent).min_element()).unwrap_or(DrawingScale::FULL)
}
