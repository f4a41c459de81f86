//! NaN, infinite, huge and tiny numbers through everything. Nothing panics, and every mesh that
//! comes out is valid.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec4};
use hither_geom::Plane;
use hither_mesh::shape::{Blob, Curve, Surface, Voxel, curve_from_fn, surface_from_fn};
use hither_mesh::*;
use proptest::prelude::*;

use crate::measure::seeded;

const MOST_TRIANGLES: u64 = 400;

/// Most wild numbers are only just in range, so as to get past the checks.
const WITHIN: [f64; 11] =
    [0.0, 1e-45, 1e-30, 1e-9, 1.0, 1.0 + 1e-7, 1e9, 1e30, -1e-30, -1.0, -1e30];
const BEYOND: [f64; 7] =
    [5e-324, 3e38, -3e38, f64::MAX, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];

#[derive(Debug)]
struct Dice {
    rng: fastrand::Rng,
    /// The share of numbers that are wild. It varies, so that late checks are reached too.
    wildness: f64,
}

fn dice() -> impl Strategy<Value = Dice> {
    (any::<u64>(), 0.05..0.7)
        .prop_map(|(seed, wildness)| Dice { rng: fastrand::Rng::with_seed(seed), wildness })
}

impl Dice {
    fn number(&mut self) -> f64 {
        match self.rng.f64() / self.wildness {
            ..0.1 => self.rng.choice(BEYOND).unwrap(),
            0.1..1.0 => self.rng.choice(WITHIN).unwrap(),
            _ => self.rng.f64() * 3.0,
        }
    }

    fn count(&mut self) -> u32 {
        (self.number() * 2.0) as u32
    }

    fn flat(&mut self) -> DVec2 {
        DVec2::new(self.number(), self.number())
    }

    fn vector(&mut self) -> DVec3 {
        self.flat().extend(self.number())
    }

    fn narrow(&mut self) -> Vec3 {
        self.vector().as_vec3()
    }

    fn list<T>(&mut self, count: usize, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| item(self)).collect()
    }

    fn knots(&mut self, count: usize) -> Option<Vec<f64>> {
        let mut knots = self.list(count, Self::number);
        knots.sort_by(f64::total_cmp);
        (self.number() > 1.0).then_some(knots)
    }

    fn curves(&mut self) -> [Curve; 5] {
        let points = self.list(4, |dice| dice.flat().extend(0.0));
        let (weights, center) = (self.list(4, Self::number), self.flat().extend(0.0));
        [
            Curve::Arc {
                center,
                radius: self.number(),
                start: self.number(),
                sweep: self.number(),
            },
            Curve::Polyline { points: points.clone(), closed: self.number() > 1.0 },
            Curve::Bezier { points: self.list(3, Self::vector) },
            Curve::BSpline { points: points.clone(), degree: self.count(), knots: None },
            Curve::Nurbs { points, weights, degree: 2, knots: self.knots(7) },
        ]
    }

    fn shapes(&mut self) -> Vec<Shape> {
        let (radius, height, less) = (self.number(), self.number(), self.number() / 2.0);
        let (outline, holes) = (self.list(5, Self::flat), vec![self.list(3, Self::flat)]);
        let blob = |dice: &mut Self| Blob::new(dice.vector(), dice.number()).with_strength(less);
        let voxel =
            |dice: &mut Self| Voxel { depth: dice.count(), index: dice.vector().as_uvec3() };
        let mut shapes = vec![
            Shape::Box { size: self.vector() },
            Shape::Plane { size: self.flat() },
            Shape::Disc { radius, inner_radius: less },
            Shape::Sphere { radius },
            Shape::Cylinder { radius, height },
            Shape::Cone { radius, top_radius: less, height },
            Shape::Capsule { radius: less, height },
            Shape::Torus { major_radius: radius, minor_radius: less },
            Shape::Ellipsoid { radii: self.vector() },
            Shape::Paraboloid { radius, height },
            Shape::HyperboloidOneSheet { radius, waist: less, height },
            Shape::HyperboloidTwoSheets { radius, gap: less, height },
            Shape::Polygon { outline: outline.clone(), holes: Vec::new() },
            Shape::Extrusion { outline, holes, depth: height },
            Shape::Polyline { points: self.list(3, Self::vector), closed: true },
            Shape::Points { points: self.list(2, Self::vector) },
            Shape::Blobby { blobs: self.list(2, blob), threshold: self.number() / 8.0 },
            Shape::Octree { size: radius, voxels: self.list(2, voxel) },
            Shape::Text { text: "o\ni".into(), size: radius, depth: less, align: TextAlign::Right },
            Shape::Axes { length: height },
            Shape::Grid { size: self.flat(), cells: self.flat().as_uvec2() },
            Shape::Surface(Surface::Nurbs {
                points: self.list(2, |dice| dice.list(3, Self::vector)),
                weights: self.list(2, |dice| dice.list(3, Self::number)),
                degree_u: 2,
                degree_v: 1,
                knots_u: self.knots(6),
                knots_v: None,
            }),
        ];
        for curve in self.curves() {
            shapes.push(Shape::Tube { path: curve.clone(), radius: less });
            shapes.push(Shape::Revolution { profile: curve.clone(), sweep: self.number() });
            shapes.push(Shape::Curve(curve));
        }
        shapes
    }

    fn section(&mut self) -> Section {
        let planes = self.list(3, |dice| Plane::new(dice.vector() - 1.0, dice.number()));
        let kind = if self.number() > 1.0 { SectionKind::KeepInside } else { SectionKind::CutAway };
        Section::new(kind, planes.into_iter().flatten())
    }
}

#[track_caller]
fn assert_valid(mesh: &Mesh) {
    let mut copy = MeshBuilder::new(mesh.positions().to_vec());
    copy.triangles(mesh.triangles().to_vec()).mark_edges(mesh.marked_edges().to_vec());
    copy.segments(mesh.segments().to_vec()).points(mesh.points().to_vec());
    mesh.normals().map(|normals| copy.normals(normals.to_vec()));
    mesh.colors().map(|colors| copy.colors(colors.to_vec()));
    mesh.uvs(UvSet::First).map(|uvs| copy.uvs(UvSet::First, uvs.to_vec()));
    assert_eq!(copy.build().unwrap().bounds(), mesh.bounds());
    assert_eq!(mesh.faces().map(|face| face.len()).sum::<usize>(), mesh.triangles().len());
}

#[track_caller]
fn assert_cuts_are_valid(cuts: &[SectionCut]) {
    for cut in cuts {
        assert_valid(&cut.remains);
        cut.caps.iter().for_each(|cap| assert_valid(&cap.mesh));
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn shapes(mut dice in dice()) {
        let how = Tessellation::default().with_max_triangles(MOST_TRIANGLES);
        let how = how.with_tolerance(dice.number() * dice.number().max(0.2));
        let [a, b, c] = [(); 3].map(|()| dice.vector());
        let mut meshes: Vec<_> = dice.shapes().iter().map(|shape| shape.tessellate(&how)).collect();
        meshes.push(curve_from_fn(|t| a + b * t + c / (t - 0.3), &how));
        meshes.push(surface_from_fn(|u, v| a * u + b * v + c * u * v, &how));
        for mesh in meshes.iter().flatten() {
            assert_valid(mesh);
            prop_assert!(mesh.primitive_count() <= MOST_TRIANGLES);
            assert_cuts_are_valid(&[dice.section().cut(mesh)]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn meshes(mut dice in dice()) {
        let corner = |dice: &mut Dice| dice.count() % 9;
        let mut builder = MeshBuilder::new(dice.list(9, Dice::narrow));
        builder.face(&dice.list(6, corner)).face(&[0, 1, 2]).face(&[2, 1, 3, 8]);
        builder.face_with_holes(&[0, 1, 2, 3, 4], &[&[5, 6, 7], &dice.list(4, corner)]);
        builder.segments([[corner(&mut dice), 8]]).points([corner(&mut dice)]);
        builder.morph(MorphTarget::new(vec![dice.narrow(); 9]));
        let Ok(built) = builder.build() else { return Ok(()) };

        let (index, crease) = (dice.count(), dice.number());
        prop_assert_eq!(built.corners([index; 3])[0].is_nan(), index >= 9);
        let topology = built.topology();
        let edges = [topology.face_edges(index), topology.vertex_edges(index)].concat();
        prop_assert!(edges.iter().all(|&edge| topology.edge(edge).is_some()));
        prop_assert!(topology.neighbors(index).all(|face| (face as usize) < built.faces().len()));

        let rules = [Smoothing::Flat, Smoothing::Group(index)];
        let mut edited = built.clone().with_smoothing(crease, &rules);
        let (count, shift) = (edited.positions().len(), dice.narrow());
        let edits: [&dyn Fn(&mut Mesh) -> _; 4] = [
            &|mesh| mesh.move_vertices(|_, position| position * shift + shift),
            &|mesh| mesh.set_normals(vec![shift; count]),
            &|mesh| mesh.set_colors(Some(vec![Vec4::splat(shift.x); count])),
            &|mesh| mesh.set_uvs(UvSet::First, Some(vec![Vec2::splat(shift.y); count])),
        ];
        for edit in edits {
            let before = edited.clone();
            prop_assert!(edit(&mut edited).is_ok() || edited == before);
            assert_valid(&edited);
        }

        let creased = built.with_crease_angle(crease);
        prop_assert!(creased == creased.clone());
        assert_valid(creased.shaded());
        assert_cuts_are_valid(&dice.section().cut_together(&[&creased, &edited, &Mesh::default()]));
    }
}
