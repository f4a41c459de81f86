//! Shading for point clouds, which in one flat colour would show only a silhouette.

use glam::{DVec2, DVec3, IVec2, Vec3, Vec4};
use hither_geom::Projected;
use hither_scene::{Look, Shading};
use smallvec::SmallVec;

use crate::facing::towards_viewer;
use crate::shading::light::{LightSource, ShadingLight};
use crate::{Draw, Frame, ScreenVertex};

/// Fewer points than this, with no normals, are markers and not a surface.
const MIN_CLOUD: usize = 256;

/// The side of a cell of the eye-dome depth grid, in pixels: about that of a point.
const CELL: f64 = 4.0;

/// How dark the farthest point is, and how much a point darkens for lying behind its neighbours by
/// the whole depth of the cloud.
const FARTHEST: f64 = 0.35;
const STEEPNESS: f64 = 40.0;

/// A cloud counts as at least this share of its distance deep. A flat one that faces the eye has only
/// rounding for depth, which must not show.
const THINNEST: f64 = 1e-3;

/// Shades the points of one draw.
///
/// Points that have normals are lit as a Lambertian surface is. A cloud with neither normals nor
/// any colour is grey, with depth cueing and a simple form of eye-dome lighting: a point is darker
/// where it is farther, or lies behind its neighbours.
#[derive(Debug)]
pub struct CloudShader<'a> {
    frame: &'a Frame<'a>,
    is_uncolored: bool,
    lights: SmallVec<[ShadingLight; 4]>,
    method: Method,
}

#[derive(Debug)]
enum Method {
    Lit,
    EyeDome(EyeDome),
}

impl<'a> CloudShader<'a> {
    /// `points` are those of `draw` that are in view. `None` if they are to keep their flat colour.
    pub fn new(frame: &'a Frame<'a>, draw: &Draw, points: &[ScreenVertex]) -> Option<Self> {
        let (mesh, look) = (draw.mesh, &draw.look);
        let is_uncolored = look.color().or(look.line_color()).is_none() && mesh.colors().is_none();
        let method = match mesh.normals() {
            _ if !mesh.triangles().is_empty() || look.material().shading == Shading::Unlit => None,
            Some(_) => Some(Method::Lit),
            None if is_uncolored && mesh.points().len() >= MIN_CLOUD => {
                EyeDome::of(points).map(Method::EyeDome)
            }
            None => None,
        };
        method.map(|method| {
            let gain = libm::exp2f(frame.scene.settings.exposure);
            let used = if matches!(method, Method::Lit) { frame.lights } else { &[] };
            let lights = used.iter().map(|light| ShadingLight::new(light, gain)).collect();
            Self { frame, is_uncolored, lights, method }
        })
    }

    /// The linear colour of a point whose flat colour is `flat`.
    pub fn color(&self, point: &ScreenVertex, flat: Vec4) -> Vec4 {
        let base = if self.is_uncolored { Look::DEFAULT_COLOR.rgb() } else { flat.truncate() };
        let light = match &self.method {
            Method::Lit if point.normal == Vec3::ZERO => Vec3::ONE,
            Method::Lit => self.light(point),
            Method::EyeDome(eye_dome) => Vec3::splat(eye_dome.brightness(point) as f32),
        };
        (base * light).min(Vec3::ONE).extend(flat.w)
    }

    /// Lambert's law, on the side that is seen: the normals of a scan often face either way.
    fn light(&self, point: &ScreenVertex) -> Vec3 {
        let (projector, ScreenVertex { position, depth, .. }) = (self.frame.projector, *point);
        let at = projector.unproject_to_eye(Projected { position, depth });
        let normal = point.normal.as_dvec3();
        let normal = normal * normal.dot(towards_viewer(projector.viewer(), at)).signum();
        let reflected = |light: &ShadingLight| match light {
            ShadingLight::Ambient(radiance) => radiance.as_dvec3(),
            ShadingLight::Hemisphere(light) => light.radiance(normal.dot(light.up.into())).into(),
            ShadingLight::Punctual(light) => {
                let (direction, attenuation) = match light.source {
                    LightSource::Towards(direction) => (direction.as_dvec3().into(), 1.0),
                    LightSource::At(position) => light.attenuate((position.as_dvec3() - at).into()),
                };
                light.radiance.as_dvec3() * (normal.dot(direction.into()).max(0.0) * attenuation)
            }
        };
        self.lights.iter().map(reflected).sum::<DVec3>().as_vec3()
    }
}

/// The depth of the nearest point in each cell of the part of the picture that a cloud covers.
#[derive(Debug)]
struct EyeDome {
    corner: DVec2,
    cells: IVec2,
    depths: Vec<f64>,
    nearest: f64,
    thickness: f64,
}

impl EyeDome {
    fn of(points: &[ScreenVertex]) -> Option<Self> {
        let places = points.iter().map(|point| point.position.extend(point.depth));
        let places = places.filter(|place| place.is_finite());
        let (least, most) =
            (places.clone().reduce(|a, b| a.min(b))?, places.clone().reduce(|a, b| a.max(b))?);
        let cells = ((most - least).truncate() / CELL).as_ivec2() + 1;
        let depths = vec![f64::INFINITY; cells.x as usize * cells.y as usize];
        let thickness = (most.z - least.z).max(most.z.abs() * THINNEST).max(f64::MIN_POSITIVE);
        let mut eye_dome =
            Self { corner: least.truncate(), cells, depths, nearest: least.z, thickness };
        for place in places {
            if let Some(index) = eye_dome.index(place.truncate()) {
                eye_dome.depths[index] = eye_dome.depths[index].min(place.z);
            }
        }
        Some(eye_dome)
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
