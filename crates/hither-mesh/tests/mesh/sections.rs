//! Cuts, checked by volume, area and watertightness.

use glam::{DVec3, UVec3, Vec2, Vec3, dvec2, dvec3};
use hither_geom::{Bounds, Plane};
use hither_mesh::internal::BoxClass;
use hither_mesh::shape::Voxel;
use hither_mesh::{Mesh, MeshBuilder, Section, SectionCut, Shape, UvSet};
use proptest::array::uniform3;
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::catalogue::every_shape;
use crate::measure::*;

type Soup = Vec<[DVec3; 3]>;

fn plane(normal: [f64; 3], offset: f64) -> Plane {
    Plane::new(normal, offset).unwrap()
}

/// Loose triangles, as in an STL file.
fn loose(soup: &[[DVec3; 3]]) -> Mesh {
    let corners = soup.as_flattened().iter().map(|corner| corner.as_vec3()).collect();
    let triangles = (0..soup.len() as u32).map(|n| [3 * n, 3 * n + 1, 3 * n + 2]).collect();
    MeshBuilder::new(corners).triangles(triangles).build().unwrap()
}

fn block(min: [f64; 3], max: [f64; 3]) -> Soup {
    let bounds = Bounds { min: min.into(), max: max.into() };
    let shape = mesh(&Shape::Box { size: bounds.size() });
    triangles(&shape).map(|corners| corners.map(|corner| corner + bounds.center())).collect()
}

fn turned_over(soup: Soup) -> Soup {
    soup.into_iter().map(|[a, b, c]| [a, c, b]).collect()
}

/// What remains, and the caps.
fn joined(cut: &SectionCut) -> Mesh {
    let caps = cut.caps.iter().flat_map(|cap| triangles(&cap.mesh));
    loose(&triangles(&cut.remains).chain(caps).collect::<Soup>())
}

fn cap_area(cut: &SectionCut) -> f64 {
    cut.caps.iter().map(|cap| area(&cap.mesh)).sum()
}

/// Whether each edge has as many faces one way as the other. A cut through a corner of a solid can
/// leave two pieces that share an edge.
fn is_closed(mesh: &Mesh) -> bool {
    let mut edges = mesh.topology().edges();
    edges.all(|edge| edge.sides.iter().filter(|side| side.forward).count() * 2 == edge.sides.len())
}

/// Cuts both ways, and checks that the two results are solids that add up to the whole.
#[track_caller]
fn both_ways(whole: &Mesh, planes: &[Plane]) -> [SectionCut; 2] {
    let sections = [Section::keep_inside(planes.to_vec()), Section::cut_away(planes.to_vec())];
    let cuts = sections.map(|section| section.cut(whole));
    let solids = cuts.each_ref().map(joined);
    for (cut, solid) in cuts.iter().zip(&solids) {
        assert!(!cut.is_uncapped && is_closed(solid), "{planes:?}");
        assert!(volume(solid) > -1e-6);
    }
    assert_near(solids.iter().map(volume).sum(), volume(whole), 1e-4);
    assert_near(cuts.iter().map(|cut| area(&cut.remains)).sum(), area(whole), 1e-4);
    let beyond = |point| planes.iter().map(|it| it.distance(point)).fold(f64::MIN, f64::max);
    let slack = whole.bounds().size().length() * 2e-5;
    assert!(probes(&solids[0]).all(|point| beyond(point) < slack));
    assert!(probes(&solids[1]).all(|point| beyond(point) > -slack));
    cuts
}

fn holed_cube() -> Mesh {
    let square = |half: f64| flat(&[[-half, -half], [half, -half], [half, half], [-half, half]]);
    mesh(&Shape::Extrusion { outline: square(10.0), holes: vec![square(5.0)], depth: 20.0 })
}

#[test]
fn a_cap_keeps_its_hole_open() {
    for (cut, normal) in
        both_ways(&holed_cube(), &[plane([0.0, 0.0, 1.0], 0.0)]).iter().zip([1.0, -1.0])
    {
        let [cap] = &cut.caps[..] else { panic!("{} caps", cut.caps.len()) };
        assert_eq!(area(&cap.mesh), 300.0);
        assert_near(volume(&joined(cut)), 3000.0, 1e-12);
        assert!(triangles(&cap.mesh).all(|corners| facing(corners).z * normal > 0.0));
        assert_eq!(cap.mesh.faces().len(), 1);
        assert!(cap.mesh.topology().edges().all(|edge| edge.marked && edge.sides.len() == 1));
        assert!(is_watertight(&joined(cut)));
    }
}

#[test]
fn caps_have_their_analytic_areas() {
    let cube = mesh(&Shape::Box { size: DVec3::splat(2.0) });
    let root_3 = 3_f64.sqrt();
    // A hexagon; a triangle through three corners; a rectangle through two edges.
    for (normal, offset, expected) in [
        ([1.0, 1.0, 1.0], 0.0, 3.0 * root_3),
        ([1.0, 1.0, 1.0], 1.0, 2.0 * root_3),
        ([1.0, 1.0, 0.0], 0.0, 4.0 * 2_f64.sqrt()),
    ] {
        assert_near(cap_area(&both_ways(&cube, &[plane(normal, offset)])[0]), expected, 1e-6);
    }
    let ball = mesh_within(&Shape::Sphere { radius: 1.0 }, 1e-3);
    let octant = DVec3::AXES.map(|axis| Plane::new(-axis, 0.0).unwrap());
    let [_, notched] = both_ways(&ball, &octant);
    assert_eq!(notched.caps.iter().map(|cap| cap.plane).collect::<Vec<_>>(), [0, 1, 2]);
    for cap in &notched.caps {
        assert_near(area(&cap.mesh), std::f64::consts::FRAC_PI_4, 3e-3);
    }
}

#[test]
fn a_box_within_a_solid_is_all_caps() {
    let sides = Section::sides_of(&Bounds { min: DVec3::ZERO, max: dvec3(0.5, 0.25, 0.125) });
    let [core, hollow] = both_ways(&mesh(&Shape::Sphere { radius: 1.0 }), &sides.unwrap());
    assert_eq!((core.remains.triangles().len(), core.caps.len(), hollow.caps.len()), (0, 6, 6));
    assert_near(volume(&joined(&core)), 1.0 / 64.0, 1e-6);
}

#[test]
fn a_face_in_the_plane_is_neither_doubled_nor_lost() {
    let outline = flat(&[[0.0, 0.0], [3.0, 0.0], [3.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]]);
    let step = mesh(&Shape::Extrusion { outline, holes: Vec::new(), depth: 1.0 });
    let inside_out = loose(&turned_over(triangles(&step).collect()));
    for (height, expected) in [(0.0, 0.0), (1.0, 1.0), (2.0, 0.0)] {
        for sign in [1.0, -1.0] {
            // Once, twice, and off by a rounding.
            let [exact, near] = [0.0, 1e-7].map(|off| plane([0.0, sign, 0.0], sign * height + off));
            for planes in [&[exact][..], &[exact, exact], &[near]] {
                let cuts = both_ways(&step, planes);
                let other = Section::keep_inside(planes.to_vec()).cut(&inside_out);
                for cut in cuts.iter().chain([&other]) {
                    assert_eq!(cap_area(cut) as f32, expected);
                }
                assert_eq!(area(&other.remains), area(&cuts[0].remains));
                let mut caps = other.caps.iter().flat_map(|cap| triangles(&cap.mesh));
                assert!(caps.all(|corners| facing(corners).y * sign > 0.0));
            }
        }
    }
}

#[test]
fn shells_are_capped_as_their_union() {
    let cube = |from: f64, to: f64| block([from, from, -1.0], [to, to, 1.0]);
    let cavity = turned_over(block([1.0, 1.0, -0.8], [5.0, 5.0, 0.8]));
    let island = block([2.0, 2.0, -0.5], [4.0, 4.0, 0.5]);
    let beside = block([2.0, 0.5, -0.5], [3.0, 1.5, 0.7]);
    let (across, along) = (plane([0.0, 0.0, 1.0], 0.0), plane([1.0, 0.0, 0.0], 2.5));
    for (shells, whole, trimmed) in [
        (vec![cube(0.0, 3.0), cube(2.0, 5.0)], 17.0, [8.5, 5.0]),
        (vec![cube(0.0, 3.0), cube(0.0, 3.0)], 9.0, [7.5, 3.0]),
        (vec![cube(0.0, 2.0), cube(2.0, 4.0)], 8.0, [5.0, 2.0]),
        (vec![cube(0.0, 2.0), beside], 5.0, [4.5, 0.5]),
        (vec![cube(0.0, 6.0), cavity, island], 24.0, [10.0, 6.0 - 3.2 + 1.0]),
    ] {
        let mesh = loose(&shells.concat());
        assert_near(cap_area(&Section::keep_inside([across]).cut(&mesh)), whole, 1e-6);
        let cut = Section::cut_away([across, along]).cut(&mesh);
        assert!(!cut.is_uncapped && cut.caps.len() == 2);
        cut.caps.iter().zip(trimmed).for_each(|(cap, it)| assert_near(area(&cap.mesh), it, 1e-6));
    }
}

#[test]
fn faulty_meshes_are_capped_all_the_same() {
    let sound: Soup = triangles(&holed_cube()).collect();
    let numbered = || sound.iter().copied().enumerate();
    let noise = |n: usize| dvec3((n % 5) as f64, (n % 7) as f64, (n % 3) as f64) * 2e-6;
    let noisy = numbered().map(|(n, it)| [0, 1, 2].map(|k| it[k] + noise(3 * n + k))).collect();
    let flipped = numbered().map(|(n, [a, b, c])| if n % 3 == 0 { [a, c, b] } else { [a, b, c] });
    let t_junctions = numbered().flat_map(|(n, [a, b, c])| {
        let on_side = a.lerp(b, 0.3 + n as f64 / 100.0);
        [[a, on_side, c], [on_side, b, c]]
    });
    let slanted = plane([0.1, 0.2, 1.0], 0.3);
    let sections = [
        vec![slanted],
        vec![slanted, plane([1.0, 0.3, 0.0], 1.0), plane([0.0, 1.0, 0.2], 7.0)],
        vec![plane([1.0, 1.0, 0.0], 0.0)],
        vec![plane([1.0, 0.0, 0.0], 5.0)],
    ];
    // Which side of a face in the plane has the material cannot be told if it may be flipped.
    for (soup, count) in [(noisy, 4), (t_junctions.collect(), 4), (flipped.collect::<Soup>(), 3)] {
        for planes in &sections[..count] {
            let section = Section::keep_inside(planes.clone());
            let cut = section.cut(&loose(&soup));
            assert!(!cut.is_uncapped, "{planes:?}");
            assert_near(cap_area(&cut), cap_area(&section.cut(&holed_cube())), 1e-5);
        }
    }
}

#[test]
fn an_open_mesh_keeps_its_cut_line_and_is_capped_where_it_closes() {
    let mut cup = block([-1.0; 3], [1.0; 3]);
    cup.retain(|corners| corners.iter().any(|corner| corner.y < 1.0));
    let across = Section::keep_inside([plane([0.0, 1.0, 0.0], 0.0)]).cut(&loose(&cup));
    assert_eq!((across.is_uncapped, cap_area(&across)), (false, 4.0));

    let beside = block([3.0, 0.0, -1.0], [4.0, 1.0, 1.0]);
    let along = Section::keep_inside([plane([0.0, 0.0, 1.0], 0.0)]);
    let along = along.cut(&loose(&[cup.clone(), beside].concat()));
    assert_eq!((along.is_uncapped, cap_area(&along)), (true, 1.0));
    let line = along.remains.topology().edges().filter(|edge| edge.marked);
    let ends = line.map(|edge| edge.vertices.map(|end| along.remains.positions()[end as usize]));
    assert_eq!(ends.map(|[a, b]| a.distance(b)).sum::<f32>(), 6.0 + 4.0);

    // Neither a rim nor a sheet that lies in the plane has been cut.
    let sheet = mesh(&Shape::Plane { size: dvec2(2.0, 2.0) });
    for (mesh, up, height) in [(&loose(&cup), 1.0, 1.0), (&sheet, 1.0, 0.0), (&sheet, -1.0, 0.0)] {
        let cut = Section::keep_inside([plane([0.0, up, 0.0], height)]).cut(mesh);
        assert_eq!((cut.is_uncapped, cut.caps.len(), area(&cut.remains)), (false, 0, area(mesh)));
    }
}

#[test]
fn a_crack_is_closed_but_a_slot_is_not() {
    for (gap, is_uncapped) in [(0.01, false), (0.3, true)] {
        let mut cube = block([-1.0; 3], [1.0; 3]);
        for lid in cube.iter_mut().filter(|corners| corners.iter().all(|corner| corner.y == 1.0)) {
            lid.iter_mut().for_each(|corner| corner.x *= 1.0 - gap);
        }
        let cut = Section::keep_inside([plane([0.0, 0.0, 1.0], 0.0)]).cut(&loose(&cube));
        let expected = if is_uncapped { 0.0 } else { 4.0 };
        assert_eq!((cut.is_uncapped, cap_area(&cut)), (is_uncapped, expected));
    }
}

#[test]
fn a_hole_matters_only_where_the_cap_is_left() {
    let ball = mesh(&Shape::Sphere { radius: 1.0 });
    let holed = loose(&triangles(&ball).filter(|it| it[0].y > -0.95).collect::<Soup>());
    let notch = |up| Section::cut_away([plane([1.0, 0.0, 0.0], 0.01), plane([0.0, up, 0.0], 0.0)]);
    let top = notch(-1.0).cut(&holed);
    assert!(!top.is_uncapped);
    assert_near(cap_area(&top), cap_area(&notch(-1.0).cut(&ball)), 1e-6);
    assert!(notch(1.0).cut(&holed).is_uncapped);
}

#[test]
fn parts_that_close_only_together_are_capped_together() {
    let is_bore = |corners: &[DVec3; 3]| corners.iter().all(|it| it.x.abs() < 6.0);
    let (bore, rest): (Soup, Soup) = triangles(&holed_cube()).partition(is_bore);
    let [bore, rest, pin] = [bore, rest, block([-5.0; 3], [5.0; 3])].map(|soup| loose(&soup));
    let section = Section::keep_inside([plane([0.0, 0.0, 1.0], 0.0)]);
    let areas = |parts| section.cut_together(parts).iter().map(cap_area).collect::<Vec<_>>();
    let fitted = [&bore, &rest, &pin];
    assert_eq!(areas(&fitted), [0.0, 300.0, 100.0]);

    let cavity = loose(&turned_over(block([-1.0; 3], [1.0; 3])));
    let hollow = [&cavity, &pin];
    assert_eq!(areas(&hollow), [0.0, 96.0]);
}

#[test]
fn cutting_adds_no_edge_but_the_cut_line() {
    let cube = mesh(&Shape::Box { size: DVec3::splat(2.0) });
    let octant = [([-1.0, 0.0, 0.0], -0.5), ([0.0, -1.0, 0.0], 0.0), ([0.0, 0.0, -1.0], 0.25)];
    let [_, cut] = both_ways(&cube, &octant.map(|(normal, offset)| plane(normal, offset)));
    let (mesh, notch) = (&cut.remains, 0.5 + 1.0 + 1.25);
    assert_eq!(mesh.faces().len(), 6);
    assert!(mesh.topology().edges().all(|edge| edge.marked));
    let ends = mesh.topology().edges().map(|it| it.vertices.map(|n| mesh.positions()[n as usize]));
    assert_near(ends.map(|[a, b]| f64::from(a.distance(b))).sum(), 24.0 + notch, 1e-6);
}

#[test]
fn attributes_are_interpolated_and_strokes_are_cut() {
    let corners = vec![Vec3::ZERO, 4.0 * Vec3::X, 4.0 * Vec3::Y];
    let uv = |p: &Vec3| Vec2::new(p.y, p.x + 1.0);
    let color = |p: &Vec3| (*p / 4.0).extend(1.0);
    let normal = |p: &Vec3| *p / 16.0 + Vec3::Z;
    let whole = MeshBuilder::new(corners.clone())
        .uvs(UvSet::Second, corners.iter().map(uv).collect())
        .colors(corners.iter().map(color).collect())
        .normals(corners.iter().map(normal).collect())
        .face(&[0, 1, 2])
        .segments([[0, 1], [0, 2]])
        .points([0, 1, 2])
        .build()
        .unwrap();
    let planes = [plane([1.0, 0.0, 0.0], 1.0), plane([0.0, 1.0, 0.0], 2.0)];
    let sections = [Section::keep_inside(planes), Section::cut_away(planes)];
    for (section, (length, points)) in sections.iter().zip([(3.0, 1), (5.0, 2)]) {
        let mesh = section.cut(&whole).remains;
        assert_eq!(segments(&mesh).map(|[a, b]| a.distance(b)).sum::<f64>(), length);
        assert_eq!((mesh.points().len(), mesh.uvs(UvSet::First)), (points, None));
        for (n, position) in mesh.positions().iter().enumerate() {
            assert!(mesh.uvs(UvSet::Second).unwrap()[n].abs_diff_eq(uv(position), 1e-6));
            assert!(mesh.colors().unwrap()[n].abs_diff_eq(color(position), 1e-6));
            assert!(mesh.normals().unwrap()[n].abs_diff_eq(normal(position), 1e-6));
        }
    }
}

#[test]
fn an_empty_section_or_mesh_is_harmless() {
    let cube = holed_cube();
    for section in [Section::keep_inside([]), Section::cut_away([])] {
        assert_eq!(section.classify(&cube.bounds()), BoxClass::Kept);
        assert_eq!(area(&section.cut(&cube).remains), area(&cube));
    }
    let cut = Section::cut_away([plane([1.0, 0.0, 0.0], 0.0)]).cut(&Mesh::default());
    assert_eq!(cut, SectionCut::default());
}

proptest! {
    #![proptest_config(seeded(5))]

    #[test]
    fn every_solid_is_cut_into_two_solids(
        picks in vec((uniform3(-1.0..1.0), any::<Index>(), any::<bool>()), 1..5),
    ) {
        let solids = every_shape(1.0).iter().map(mesh).filter(is_watertight).collect::<Vec<_>>();
        for whole in solids.iter().filter(|solid| volume(solid) > 0.0) {
            let planes = picks.iter().map(|&(normal, index, is_exact)| {
                let vertex = index.get(whole.positions()).as_dvec3();
                let point = vertex.lerp(whole.bounds().center(), if is_exact { 0.0 } else { 0.6 });
                Plane::through(point, normal).unwrap()
            });
            both_ways(whole, &planes.collect::<Vec<_>>());
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Every plane passes through corners, and most lie along edges or faces.
    #[test]
    fn voxels_are_cut_along_their_grid(
        cells in btree_set([0..4_u32, 0..4, 0..4], 1..40),
        picks in vec(([-1..=1, -1..=1, -1..=1], -2..=2), 1..5),
    ) {
        let voxels = cells.iter().map(|&cell| Voxel { depth: 2, index: UVec3::from(cell) });
        let whole = mesh(&Shape::Octree { size: 4.0, voxels: voxels.collect() });
        let planes = picks.iter().filter_map(|&(normal, offset): &([i32; 3], i32)| {
            Plane::new(normal.map(f64::from), offset.into()).ok()
        });
        let planes: Vec<_> = planes.collect();
        prop_assume!(!planes.is_empty());
        let [inner, _] = both_ways(&whole, &planes);

        // A cap is where a point just before the plane and one just beyond it are both in a voxel.
        let is_filled = |point: DVec3| {
            let cell = (point + 2.0).floor();
            cell.min_element() >= 0.0 && cells.contains(&cell.as_uvec3().to_array())
        };
        for cap in &inner.caps {
            let step = planes[cap.plane].normal() * 1e-5;
            let stout = triangles(&cap.mesh).filter(|&it| facing(it).length() > 1e-3);
            for corners @ [a, b, c] in stout {
                let within = a * 0.3137 + b * 0.2719 + c * 0.4144;
                prop_assert!(is_filled(within - step) && is_filled(within + step), "{corners:?}");
            }
        }
    }
}
