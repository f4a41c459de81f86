//! Every kind of shape, and which module cuts each.

use glam::{DVec2, DVec3, UVec2};

use super::path::Ends;
#[cfg(feature = "text")]
use super::text;
use super::{Blob, Curve, Surface, Tessellation, Voxel};
use super::{blobby, block, check, octree, prism, quadric, revolution, round, tube, wire};
use crate::{Mesh, MeshError, TextAlign};

/// A shape, centred on the origin unless it gives its own coordinates.
///
/// It is plain data, which is checked when it is [tessellated](Self::tessellate). Its mesh has unit
/// normals that are split at hard edges, texture coordinates, and those hard edges marked. Solids
/// face outwards, and their seams weld exactly.
///
/// Lengths run from 1e-30 to 1e30, and angles are radians. A variant never gains a field.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(crate::serde_impls::check_shape))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A box.
    Box {
        /// Its sides.
        size: DVec3,
    },
    /// A rectangle facing +Y.
    Plane {
        /// Along x and z.
        size: DVec2,
    },
    /// A disc or a flat ring, facing +Y.
    Disc {
        /// Its radius.
        radius: f64,
        /// The radius of its hole, or 0 for none.
        #[cfg_attr(feature = "serde", serde(default))]
        inner_radius: f64,
    },
    /// A sphere, with its poles on Y.
    Sphere {
        /// Its radius.
        radius: f64,
    },
    /// A closed cylinder along Y.
    Cylinder {
        /// Its radius.
        radius: f64,
        /// Its height.
        height: f64,
    },
    /// A closed cone or frustum, standing on its base.
    Cone {
        /// The radius of its base.
        radius: f64,
        /// The radius of its top, or 0 for a point.
        #[cfg_attr(feature = "serde", serde(default))]
        top_radius: f64,
        /// Its height.
        height: f64,
    },
    /// A cylinder along Y with a hemisphere on each end.
    Capsule {
        /// Its radius.
        radius: f64,
        /// From tip to tip, so at least twice the radius.
        height: f64,
    },
    /// A ring round Y.
    Torus {
        /// From the axis to the middle of the tube.
        major_radius: f64,
        /// The radius of the tube, which is less.
        minor_radius: f64,
    },
    /// An ellipsoid.
    Ellipsoid {
        /// How far it reaches along each axis.
        radii: DVec3,
    },
    /// A paraboloid with its vertex at the top, closed by a flat base.
    Paraboloid {
        /// The radius of its base.
        radius: f64,
        /// Its height.
        height: f64,
    },
    /// A hyperboloid of one sheet along Y, like a cooling tower, closed at both ends.
    HyperboloidOneSheet {
        /// The radius of each end.
        radius: f64,
        /// The radius at the middle, which is less.
        waist: f64,
        /// Its height.
        height: f64,
    },
    /// A hyperboloid of two sheets along Y: two bowls back to back, each closed by a flat end.
    HyperboloidTwoSheets {
        /// The radius of each end.
        radius: f64,
        /// From one vertex to the other.
        gap: f64,
        /// From one end to the other, which is more.
        height: f64,
    },
    /// A polygon in the XY plane, facing +Z.
    ///
    /// Its outlines may be concave, and may cross. A point is inside if a ray from it crosses them
    /// an odd number of times.
    Polygon {
        /// Three or more corners, wound either way.
        outline: Vec<DVec2>,
        /// More outlines, each of three or more corners.
        #[cfg_attr(feature = "serde", serde(default))]
        holes: Vec<Vec<DVec2>>,
    },
    /// A [polygon](Self::Polygon) made solid along Z, by half its depth each way.
    Extrusion {
        /// Three or more corners, wound either way.
        outline: Vec<DVec2>,
        /// More outlines, each of three or more corners.
        #[cfg_attr(feature = "serde", serde(default))]
        holes: Vec<Vec<DVec2>>,
        /// Its thickness.
        depth: f64,
    },
    /// A curve turned about Y.
    ///
    /// A profile that is closed, or has both ends on the axis, makes a solid. If the sweep is less
    /// than a whole turn, flat faces close it.
    Revolution {
        /// A curve with z = 0 and x >= 0, running either way.
        profile: Curve,
        /// How far it turns from +X towards -Z, in radians, up to a whole turn.
        sweep: f64,
    },
    /// A round tube, mitred at corners and closed at its ends.
    Tube {
        /// The curve along its middle.
        path: Curve,
        /// Its radius.
        radius: f64,
    },
    /// Straight segments through two or more points.
    Polyline {
        /// Its corners, in order.
        points: Vec<DVec3>,
        /// Whether a last segment returns to the first point.
        #[cfg_attr(feature = "serde", serde(default))]
        closed: bool,
    },
    /// Separate points.
    Points {
        /// One or more.
        points: Vec<DVec3>,
    },
    /// A curve, drawn as segments.
    Curve(Curve),
    /// A Bézier, B-spline or NURBS surface.
    Surface(Surface),
    /// Balls that melt together: everywhere that their densities add up to more than a threshold.
    Blobby {
        /// The sources of density.
        blobs: Vec<Blob>,
        /// The density at the surface, above 0.
        threshold: f64,
    },
    /// The boundary of the full cells of an octree.
    Octree {
        /// The side of the whole cube.
        size: f64,
        /// The full cells, in any order. They may repeat, or lie within each other.
        voxels: Vec<Voxel>,
    },
    /// Text in Noto Sans, facing +Z, with the middle of its ink at the origin.
    ///
    /// Without the `text` feature, tessellating it is an error.
    Text {
        /// One or more lines.
        text: String,
        /// The height of an em. A capital is about 0.71 of this.
        size: f64,
        /// Its thickness along Z, or 0 for flat text.
        #[cfg_attr(feature = "serde", serde(default))]
        depth: f64,
        /// How its lines line up.
        #[cfg_attr(feature = "serde", serde(default))]
        align: TextAlign,
    },
    /// A red, a green and a blue segment from the origin along +X, +Y and +Z.
    Axes {
        /// The length of each.
        length: f64,
    },
    /// A grid of lines in the XZ plane.
    Grid {
        /// Along x and z.
        size: DVec2,
        /// How many cells lie along x and z.
        cells: UVec2,
    },
}

impl Shape {
    /// Cuts the shape into a mesh.
    ///
    /// Fails with [`MeshError::Invalid`], which names the field, if the shape is degenerate, and
    /// with [`MeshError::TooManyTriangles`] if it would be over the limit.
    ///
    /// ```
    /// # use hither_mesh::{Shape, Tessellation};
    /// let ring = Shape::Torus { major_radius: 2.0, minor_radius: 0.5 };
    /// let mesh = ring.tessellate(&Tessellation::default())?;
    /// assert!(mesh.topology().check().is_watertight());
    /// assert_eq!(mesh.bounds().max.to_array(), [2.5, 0.5, 2.5]);
    /// # Ok::<(), hither_mesh::MeshError>(())
    /// ```
    pub fn tessellate(&self, tessellation: &Tessellation) -> Result<Mesh, MeshError> {
        tessellation.check()?;
        let how = tessellation;
        match *self {
            Self::Box { size } => block::cuboid(size, how),
            Self::Plane { size } => block::plane(size, how),
            Self::Disc { radius, inner_radius } => round::disc(radius, inner_radius, how),
            Self::Sphere { radius } => round::sphere(radius, how),
            Self::Cylinder { radius, height } => round::cone(radius, radius, height, how),
            Self::Cone { radius, top_radius, height } => {
                round::cone(radius, top_radius, height, how)
            }
            Self::Capsule { radius, height } => round::capsule(radius, height, how),
            Self::Torus { major_radius, minor_radius } => {
                round::torus(major_radius, minor_radius, how)
            }
            Self::Ellipsoid { radii } => quadric::ellipsoid(radii, how),
            Self::Paraboloid { radius, height } => quadric::paraboloid(radius, height, how),
            Self::HyperboloidOneSheet { radius, waist, height } => {
                quadric::one_sheet(radius, waist, height, how)
            }
            Self::HyperboloidTwoSheets { radius, gap, height } => {
                quadric::two_sheets(radius, gap, height, how)
            }
            Self::Polygon { ref outline, ref holes } => prism::prism(outline, holes, 0.0, how),
            Self::Extrusion { ref outline, ref holes, depth } => {
                check::length("depth", depth)?;
                prism::prism(outline, holes, depth, how)
            }
            Self::Revolution { ref profile, sweep } => revolution::revolution(profile, sweep, how),
            Self::Tube { ref path, radius } => tube::tube(path, radius, how),
            Self::Polyline { ref points, closed } => {
                wire::polyline(points, if closed { Ends::Joined } else { Ends::Open }, how)
            }
            Self::Points { ref points } => wire::points(points, how),
            Self::Curve(ref curve) => curve.mesh(how),
            Self::Surface(ref surface) => surface.mesh(how),
            Self::Blobby { ref blobs, threshold } => blobby::blobby(blobs, threshold, how),
            Self::Octree { size, ref voxels } => octree::octree(size, voxels, how),
            #[cfg(feature = "text")]
            Self::Text { ref text, size, depth, align } => {
                text::text(text, size, depth, align, how)
            }
            #[cfg(not(feature = "text"))]
            Self::Text { .. } => {
                let problem = "cannot be drawn, as Hither was built without its `text` feature";
                Err(hither_geom::InvalidValue::new("text", problem).into())
            }
            Self::Axes { length } => wire::axes(length, how),
            Self::Grid { size, cells } => wire::grid(size, cells, how),
        }
    }
}
