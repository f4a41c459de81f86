//! Shading for clouds of points, which in one flat colour are only a silhouette.

use glam::{DVec2, IVec2, Vec3, Vec4};
use hither_geom::Projected;
use hither_scene::{LightKind, Look, Shading};

use crate::{Draw, Frame, PlacedLight, ScreenVertex};

/// Fewer points than this, with no normals, are markers and not a surface.
const LEAST_CLOUD: usize = 256;

/// The side of a cell of the relief, in pixels: about that of a point.
const CELL: f64 = 4.0;

/// How dark the farthest point is, and how much a point darkens for lying behind its neighbours by
/// the whole depth of the cloud.
const FARTHEST: f64 = 0.35;
const STEEPNESS: f64 = 40.0;

/// A cloud counts as at least this share of its distance deep. A flat one that faces the eye has only
/// rounding for depth, which must not show.
const THINNEST: f64 = 1e-3;

/// What lets the points of one draw show their shape.
///
/// Points that have normals are lit as a matt surface is. A cloud with neither normals nor any
/// colour is grey, and darker where it is farther or lies behind what is beside it.
#[derive(Debug)]
pub struct CloudShader<'a> {
    frame: &'a Frame<'a>,
    is_uncolored: bool,
    method: Method,
}

#[derive(Debug)]
enum Method {
    Lit,
    Relief(Relief),
}

impl<'a> CloudShader<'a> {
    /// `points` are those of `draw` that are in view. `None` if they are to keep their flat colour.
    pub fn new(frame: &'a Frame<'a>, draw: &Draw, points: &[ScreenVertex]) -> Option<Self> {
        let (mesh, look) = (draw.mesh, &draw.look);
        let is_uncolored = look.color().or(look.line_color()).is_none() && mesh.colors().is_none();
        let method = match mesh.normals() {
            _ if !mesh.triangles().is_empty() || look.material().shading == Shading::Unlit => None,
            Some(_) => Some(Method::Lit),
            None if is_uncolored && mesh.points().len() >= LEAST_CLOUD => {
                Relief::of(points).map(Method::Relief)
            }
            None => None,
        };
        method.map(|method| Self { frame, is_uncolored, method })
    }

    /// The linear colour of a point whose flat colour is `flat`.
    pub fn color(&self, point: &ScreenVertex, flat: Vec4) -> Vec4 {
        let base = if self.is_uncolored { Look::DEFAULT_COLOR.rgb() } else { flat.truncate() };
        let light = match &self.method {
            Method::Lit if point.normal == Vec3::ZERO => Vec3::ONE,
            Method::Lit => self.light(point),
            Method::Relief(relief) => Vec3::splat(relief.brightness(point) as f32),
        };
        (base * light).min(Vec3::ONE).extend(flat.w)
    }

    /// Lambert's law, on the side that is seen: the normals of a scan often face either way.
    fn light(&self, point: &ScreenVertex) -> Vec3 {
        let Frame { projector, lights, scene, .. } = self.frame;
        let (position, depth) = (point.position, point.depth);
        let at = projector.unproject_to_eye(Projected { position, depth });
        let viewer = projector.viewer().truncate() - at * projector.viewer().w;
        let normal = point.normal.as_dvec3() * point.normal.as_dvec3().dot(viewer).signum();
        let from = |&PlacedLight { ref light, position, direction, .. }: &PlacedLight| {
            let (offset, color) = (position - at, light.color.rgb());
            let (towards, fall) = match light.kind {
                LightKind::Hemisphere { ground } => {
                    let sky = 0.5 + 0.5 * normal.dot(direction);
                    return ground.rgb().lerp(color, sky as f32) * light.intensity;
                }
                LightKind::Directional => (-direction, 1.0),
                LightKind::Point { range } | LightKind::Spot { range, .. } => {
                    let towards = offset.normalize_or_zero();
                    let cone = within_cone(light.kind, -towards.dot(direction));
                    (towards, cone * falloff(offset.length_squared(), range))
                }
                _ => return color * light.intensity,
            };
            let share = normal.dot(towards).max(0.0) * fall / std::f64::consts::PI;
            color * light.intensity * share as f32
        };
        lights.iter().map(from).sum::<Vec3>() * libm::exp2f(scene.settings.exposure)
    }
}

fn falloff(distance_squared: f64, range: Option<f64>) -> f64 {
    let spent = range.map_or(0.0, |range| distance_squared / (range * range));
    (1.0 - spent * spent).max(0.0) / distance_squared.max(f64::MIN_POSITIVE)
}

/// The share of a spot's light at an angle from its axis.
fn within_cone(kind: LightKind, cosine: f64) -> f64 {
    let LightKind::Spot { inner, outer, .. } = kind else { return 1.0 };
    let (full, none) = (libm::cos(inner), libm::cos(outer));
    let share = ((cosine - none) / (full - none).max(f64::EPSILON)).clamp(0.0, 1.0);
    share * share
}

/// The depth of the nearest point in each cell of the part of the picture that a cloud covers.
#[derive(Debug)]
struct Relief {
    corner: DVec2,
    cells: IVec2,
    depths: Vec<f64>,
    nearest: f64,
    thickness: f64,
}

impl Relief {
    fn of(points: &[ScreenVertex]) -> Option<Self> {
        let places = points.iter().map(|point| point.position.extend(point.depth));
        let places = places.filter(|place| place.is_finite());
        let (least, most) =
            (places.clone().reduce(|a, b| a.min(b))?, places.clone().reduce(|a, b| a.max(b))?);
        let cells = ((most - least).truncate() / CELL).as_ivec2() + 1;
        let depths = vec![f64::INFINITY; cells.x as usize * cells.y as usize];
        let thickness = (most.z - least.z).max(most.z.abs() * THINNEST).max(f64::MIN_POSITIVE);
        let mut relief =
            Self { corner: least.truncate(), cells, depths, nearest: least.z, thickness };
        for place in places {
            if let Some(index) = relief.index(place.truncate()) {
                relief.depths[index] = relief.depths[index].min(place.z);
            }
        }
        Some(relief)
    }

    fn index(&self, position: DVec2) -> Option<usize> {
        let cell = ((position - self.corner) / CELL).floor().as_ivec2();
        let is_inside = cell.min_element() >= 0 && cell.cmplt(self.cells).all();
        is_inside.then(|| cell.y as usize * self.cells.x as usize + cell.x as usize)
    }

    fn brightness(&self, point: &ScreenVertex) -> f64 {
        let sides = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        let beside = sides.map(|side| self.index(point.position + side * CELL));
        let behind =
            beside.iter().flatten().map(|&index| (point.depth - self.depths[index]).max(0.0));
        let hollow = behind.sum::<f64>() / sides.len() as f64 / self.thickness;
        let distance = (point.depth - self.nearest) / self.thickness;
        (1.0 - (1.0 - FARTHEST) * distance) / (1.0 + STEEPNESS * hollow)
    }
}
