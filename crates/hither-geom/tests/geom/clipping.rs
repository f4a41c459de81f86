//! Clipping in homogeneous coordinates, against dividing sample points and looking where they land.

use glam::{DVec2, DVec3, DVec4, dvec2, dvec3, dvec4};
use hither_geom::clip::{ClipVertex, ClipVolume, PolygonClipper};
use proptest::prelude::*;

use crate::arbitrary::{point, seeded};
use crate::near::assert_near;

const MIN: DVec3 = dvec3(-1.0, -0.5, 0.0);
const MAX: DVec3 = dvec3(1.5, 1.0, 1.0);

fn volume() -> ClipVolume {
    ClipVolume::new(MIN, MAX)
}

/// How far inside the box a position lands after the division: negative if it is outside.
fn clearance(position: DVec4) -> f64 {
    let divided = position.truncate() / position.w;
    (divided - MIN).min(MAX - divided).min_element()
}

fn is_visible(position: DVec4) -> bool {
    position.w > 0.0 && clearance(position) >= 0.0
}

/// A position in front of the eye or, one time in four, behind it.
fn position() -> impl Strategy<Value = DVec4> {
    (point(2.0), -1.0..3.0).prop_map(|(xyz, w)| xyz.extend(w))
}

fn vertex<A>(position: DVec4, attributes: A) -> ClipVertex<A> {
    ClipVertex { position, attributes }
}

/// The fractions of the way along a segment at which it is sampled.
fn samples() -> impl Iterator<Item = f64> {
    (0..=100).map(|i| f64::from(i) / 100.0)
}

fn spans(piece: Option<[ClipVertex<f64>; 2]>, t: f64) -> bool {
    piece.is_some_and(|[from, to]| (from.attributes..=to.attributes).contains(&t))
}

fn edges<T: Copy>(polygon: &[T]) -> impl Iterator<Item = (T, T)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

/// The signed area of a polygon in the plane z = 0.5, once it is clipped.
fn clipped_area(corners: &[[f64; 2]]) -> f64 {
    let polygon: Vec<ClipVertex> =
        corners.iter().map(|&[x, y]| (dvec4(x, y, 0.5, 1.0) * 3.0).into()).collect();
    edges(PolygonClipper::default().clip(&volume(), &polygon))
        .map(|(a, b)| a.divided().truncate().perp_dot(b.divided().truncate()) / 2.0)
        .sum()
}

#[test]
fn the_surface_is_inside() {
    assert!(volume().contains(MIN.extend(1.0)) && volume().contains(MAX.extend(1.0) * 2.0));
}

#[test]
fn clipped_polygons_have_the_area_and_winding_of_the_overlap() {
    assert_near(clipped_area(&[[-50.0, -50.0], [50.0, -50.0], [0.0, 50.0]]), 2.5 * 1.5);
    assert_near(clipped_area(&[[0.0, 50.0], [50.0, -50.0], [-50.0, -50.0]]), -2.5 * 1.5);
    // A triangle of area 2, less its tips of 1/8 and 1/2.
    assert_near(clipped_area(&[[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]]), 1.375);
    // Past a corner of the box, though no one plane has all three vertices outside.
    assert_eq!(clipped_area(&[[0.0, 3.0], [4.0, 0.0], [4.0, 3.0]]), 0.0);
    assert_eq!(clipped_area(&[]), 0.0);
}

#[test]
fn what_is_wholly_inside_comes_back_bit_for_bit() {
    let triangle = [[0.1, 0.2, 0.3, 0.7], [0.9, 0.1, 0.1, 1.1], [-0.3, 0.3, 0.2, 0.9]];
    let triangle = triangle.map(|position| vertex(position.into(), 0.1));
    assert_eq!(PolygonClipper::default().clip(&volume(), &triangle), triangle);
    let [a, b, _] = triangle;
    assert_eq!(volume().clip_segment([a, b]), Some([a, b]));
}

#[test]
fn a_primitive_with_a_vertex_that_is_not_finite_is_dropped() {
    let [a, b] = [dvec4(0.0, 0.0, 0.5, 1.0), dvec4(0.5, 0.0, 0.5, 1.0)].map(ClipVertex::from);
    for bad in [DVec4::NAN, dvec4(0.0, f64::INFINITY, 0.5, 1.0)] {
        assert!(!volume().contains(bad));
        assert_eq!(volume().clip_segment([a, bad.into()]), None);
        assert_eq!(PolygonClipper::default().clip(&volume(), &[a, b, bad.into()]), []);
    }
}

#[test]
fn a_projective_segment_through_infinity_leaves_by_one_side_and_returns_by_the_other() {
    let ends = [dvec4(0.5, 0.0, 0.5, 1.0), dvec4(0.5, 0.0, -0.5, -1.0)].map(ClipVertex::from);
    let [leaving, returning] = volume()
        .clip_projective_segment(ends)
        .map(|piece| DVec2::from(piece.unwrap().map(|end| end.divided().x)));
    assert_near(leaving, dvec2(0.5, MAX.x));
    assert_near(returning, dvec2(MIN.x, -0.5));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, ..seeded() })]

    #[test]
    fn a_point_is_kept_if_it_is_in_front_and_lands_in_the_box(position in position()) {
        prop_assert_eq!(volume().contains(position), is_visible(position));
    }

    #[test]
    fn a_clipped_segment_is_its_visible_points(a in position(), b in position()) {
        let piece = volume().clip_segment([vertex(a, 0.0), vertex(b, 1.0)]);
        for t in samples() {
            prop_assert_eq!(spans(piece, t), is_visible(a.lerp(b, t)));
        }
        for end in piece.into_iter().flatten() {
            assert_near(end.position, a.lerp(b, end.attributes));
            if end.position != a && end.position != b {
                assert_near(clearance(end.position), 0.0);
            }
        }
    }

    #[test]
    fn a_segment_is_cut_at_the_same_bits_in_either_direction(a in position(), b in position()) {
        let [a, b] = [a, b].map(ClipVertex::from);
        let backwards = volume().clip_segment([b, a]).map(|[b, a]| [a, b]);
        prop_assert_eq!(volume().clip_segment([a, b]), backwards);
    }

    #[test]
    fn a_projective_segment_keeps_what_lands_in_the_box_whatever_its_w(
        a in position(), b in position(),
    ) {
        let pieces = volume().clip_projective_segment([vertex(a, 0.0), vertex(-b, 1.0)]);
        for t in samples() {
            let kept = pieces.iter().any(|&piece| spans(piece, t));
            prop_assert_eq!(kept, clearance(a.lerp(-b, t)) >= 0.0);
        }
        prop_assert!(pieces.iter().flatten().flatten().all(|end| end.position.w > 0.0));
    }

    #[test]
    fn a_clipped_triangle_is_its_visible_points(a in position(), b in position(), c in position()) {
        let at = |uv: DVec2| a + (b - a) * uv.x + (c - a) * uv.y;
        let triangle = [vertex(a, DVec2::ZERO), vertex(b, DVec2::X), vertex(c, DVec2::Y)];
        let kept = PolygonClipper::default().clip(&volume(), &triangle).to_vec();
        for corner in &kept {
            assert_near(corner.position, at(corner.attributes));
            prop_assert!(corner.position.w > 0.0 && clearance(corner.position) > -1e-9);
        }
        // The attributes are coordinates in the triangle, where the winding is counter-clockwise.
        let outline: Vec<_> = kept.iter().map(|corner| corner.attributes).collect();
        let grid = (1..20).flat_map(|u| (1..20 - u).map(move |v| dvec2(u.into(), v.into()) / 20.0));
        for uv in grid {
            let enclosed = edges(&outline).all(|(from, to)| (to - from).perp_dot(uv - from) >= 0.0);
            prop_assert_eq!(enclosed && !outline.is_empty(), is_visible(at(uv)));
        }
    }

    #[test]
    fn neighbours_cut_their_shared_edge_at_the_same_bits(
        [a, b, left, right] in [position(), position(), position(), position()],
    ) {
        // The attribute is the weight of the far corner, and so exactly zero on the shared edge.
        let mut clipper = PolygonClipper::default();
        let mut on_edge = |from, to, far| {
            let triangle = [vertex(from, 0.0), vertex(to, 0.0), vertex(far, 1.0)];
            let kept = clipper.clip(&volume(), &triangle).iter().filter(|v| v.attributes == 0.0);
            let mut bits: Vec<_> = kept.map(|v| v.position.to_array().map(f64::to_bits)).collect();
            bits.sort_unstable();
            bits
        };
        let shared = on_edge(a, b, left);
        prop_assert_eq!(&shared, &on_edge(b, a, right));
        prop_assert!(shared.len() == 2 || !samples().any(|t| is_visible(a.lerp(b, t))));
    }
}
