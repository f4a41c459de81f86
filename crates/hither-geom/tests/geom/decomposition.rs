//! The parts of an affine map multiply back to it.

use glam::{DAffine3, DVec3, dvec3};
use hither_geom::{Decomposition, Shear, Transform, Trs};
use proptest::prelude::*;

use crate::arbitrary::{affine, point, rigid, rotation, seeded};
use crate::near::assert_near;

#[track_caller]
fn assert_round_trip(map: DAffine3) {
    let parts = Transform::from(map).decompose();
    assert_near(parts.trs.rotation.length(), 1.0);
    assert_near(Transform::from(parts).matrix(), map);
}

#[test]
fn every_matrix_of_zeros_and_signed_ones_round_trips_whatever_its_rank() {
    for code in 0..3_u32.pow(9) {
        let entry = |index: u32| f64::from(code / 3_u32.pow(index) % 3) - 1.0;
        let [x, y, z] = [0, 3, 6].map(|i| dvec3(entry(i), entry(i + 1), entry(i + 2)));
        assert_round_trip(DAffine3::from_cols(x, y, z, DVec3::ONE));
    }
}

#[test]
fn a_mirror_shows_as_a_negative_scale_on_x() {
    let mirror = Transform::from(DAffine3::from_scale(dvec3(2.0, 3.0, -4.0)));
    assert_near(mirror.decompose().trs.scale, dvec3(-2.0, 3.0, 4.0));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_general_map_round_trips(map in affine()) {
        assert_round_trip(map);
    }

    #[test]
    fn known_parts_are_recovered(
        frame in rigid(), scale in prop::array::uniform3(0.1..5.0), slant in point(2.0),
    ) {
        let shear = Shear { xy: slant.x, xz: slant.y, yz: slant.z, ..Shear::default() };
        let steps = [Transform::scaling(scale), Transform::shear(shear), frame.into()];
        let Decomposition { trs, shear } = steps.into_iter().collect::<Transform>().decompose();
        assert_near(trs.scale, scale.into());
        assert_near(dvec3(shear.xy, shear.xz, shear.yz), slant);
        prop_assert_eq!([shear.yx, shear.zx, shear.zy], [0.0; 3]);
        assert_near(Transform::from(Trs { scale: DVec3::ONE, ..trs }).matrix(), frame);
    }

    #[test]
    fn a_map_round_trips_with_any_axes_flattened_first_or_last(
        map in affine(), turn in rotation(), kept in any::<[bool; 3]>(),
    ) {
        let flatten = DAffine3::from_scale(kept.map(f64::from).into());
        assert_round_trip(map * flatten);
        assert_round_trip(flatten * map);
        assert_round_trip(DAffine3::from_quat(turn) * flatten * map);
    }
}
