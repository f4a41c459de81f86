//! NaN, infinite, huge and tiny numbers through everything. Nothing panics, and what is accepted
//! keeps its promise. The clippers of the plane have theirs in `clip2d/invalid.rs`.

use std::hint::black_box;

use glam::{DAffine3, DQuat, DVec2, DVec3, DVec4};
use hither_geom::clip::{ClipVertex, ClipVolume, Planes, PolygonClipper};
use hither_geom::*;
use proptest::prelude::*;

use crate::arbitrary::seeded;

const SIZES: [f64; 10] =
    [0.0, 5e-324, 1e-160, 1e-30, 1.0, 1e30, 1e160, f64::MAX, f64::INFINITY, f64::NAN];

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
        if self.rng.f64() >= self.wildness {
            return self.rng.f64() * 4.0 - 1.0;
        }
        self.rng.choice(SIZES).unwrap() * self.rng.choice([1.0, -1.0]).unwrap()
    }

    fn maybe(&mut self) -> Option<f64> {
        (self.number() > 1.5).then(|| self.number())
    }

    fn numbers<const N: usize>(&mut self) -> [f64; N] {
        std::array::from_fn(|_| self.number())
    }

    fn vector(&mut self) -> DVec3 {
        self.numbers().into()
    }

    fn rect(&mut self) -> Rect {
        Rect::centered(self.numbers(), self.numbers())
    }

    fn bounds(&mut self) -> Bounds {
        Bounds::new(-self.vector(), self.vector())
    }

    fn matrix(&mut self) -> DAffine3 {
        DAffine3::from_cols_array(&self.numbers())
    }

    fn size(&mut self) -> Size {
        Size::new((self.number() * 100.0) as u32, (self.number() * 100.0) as u32)
    }

    fn cameras(&mut self) -> [Camera; 9] {
        let depth = DepthLimits { near: self.maybe(), far: self.maybe() };
        let obliquity = Obliquity { angle: self.number(), ratio: self.number() };
        let intrinsics = Intrinsics::new(self.number(), self.number());
        let intrinsics = intrinsics.with_principal_point(self.number(), self.number());
        let view = View {
            vrp: self.vector(),
            vpn: self.vector(),
            vup: ViewUp::Vector(self.vector()),
            prp: self.vector(),
            window: self.rect(),
            front: self.maybe(),
            back: self.maybe(),
            projection: Projection::Perspective,
        };
        let vup = ViewUp::Twist(self.number());
        let framing = Framing::parallel(self.number(), self.number()).with_obliquity(obliquity);
        [
            Camera::Perspective { fov: self.number(), depth },
            Camera::Orthographic { height: self.number(), depth },
            Camera::Oblique { height: self.number(), obliquity, depth },
            Camera::OffAxis { window: self.rect(), depth },
            Camera::Pinhole { intrinsics, depth },
            view.into(),
            View { vup, projection: Projection::Parallel, ..view }.into(),
            framing.with_margin(self.number() / 8.0).into(),
            framing.with_fov(self.number()).into(),
        ]
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn transforms_and_planes(mut dice in dice()) {
        let (normal, point) = (dice.vector(), dice.vector());
        let planes = [Plane::new(normal, dice.number()), Plane::through(point, normal)];
        let rotation = DQuat::from_array(dice.numbers());
        let mut transforms = vec![
            Trs { translation: dice.vector(), rotation, scale: dice.vector() }.into(),
            Transform::rotation(roll_pitch_yaw(dice.number(), dice.number(), dice.number())),
            Transform::from(dice.matrix()).about(dice.vector()),
        ];
        transforms.extend(planes.iter().flatten().copied().map(Transform::reflection));
        let aimed = Up::Z.look_at(dice.vector(), dice.vector()).map(Transform::rotation);
        for made in [aimed, Transform::frame(dice.vector(), dice.vector(), dice.vector())] {
            prop_assert!(made.iter().all(|transform| transform.validate().is_ok()), "{made:?}");
        }
        for transform in transforms {
            let matrix = transform.matrix();
            black_box(Transform::from(transform.decompose()).validate().ok());
            prop_assert!(transform.transform_normal(dice.vector()).is_finite());
            let image = dice.bounds().transformed(&matrix);
            prop_assert!(!image.min.is_nan() && !image.max.is_nan());
            let with_image = |it: &Plane| [Some(*it), it.transformed(&matrix)];
            for plane in planes.iter().flatten().flat_map(with_image) {
                let is_sound = |it: Plane| it.normal().is_normalized() && it.offset().is_finite();
                prop_assert!(plane.is_none_or(is_sound), "{plane:?}");
            }
        }
    }

    #[test]
    fn cameras_and_projectors(mut dice in dice()) {
        let (size, scene) = (dice.size(), dice.bounds());
        let turn = roll_pitch_yaw(dice.number(), 0.0, dice.number());
        let place = DAffine3::from_rotation_translation(turn, dice.vector());
        let context = CameraContext::new(place, size.as_dvec2(), Up::Y);
        for camera in dice.cameras() {
            let Ok(volume) = camera.volume(&context, &scene.corners()[..]) else { continue };
            let window = volume.window.size();
            prop_assert!(window.is_finite() && window.min_element() > 0.0);
            let projector = Projector::new(volume, size.into(), &scene);
            prop_assert!(!projector.near().is_nan() && !projector.far().is_nan(), "{projector:?}");
            black_box(projector.project(dice.vector()).map(|seen| projector.unproject(seen)));
            black_box((projector.ray(dice.numbers()), projector.vanishing_point(dice.vector())));
            black_box((projector.viewer(), projector.normalized_depth(dice.number())));
            black_box(projector.clip_volume().contains(dice.numbers().into()));
        }
    }

    #[test]
    fn homogeneous_clipping(mut dice in dice()) {
        let Bounds { min, max } = dice.bounds();
        let volume = ClipVolume::new(min, max);
        let corners @ [a, b, ..] = [(); 4].map(|()| ClipVertex::from(DVec4::from(dice.numbers())));
        let mut kept = PolygonClipper::default().clip(&volume, &corners).to_vec();
        kept.extend(volume.clip_projective_segment([a, b]).into_iter().flatten().flatten());
        prop_assert!(kept.iter().all(|vertex| vertex.position.is_finite()));
        let index = dice.number() as usize;
        prop_assert_eq!(Planes::ALL.without(index) == Planes::ALL, index >= 6);
    }

    #[test]
    fn viewports_and_paper(mut dice in dice()) {
        for fit in [ViewportFit::KeepAspect, ViewportFit::Stretch] {
            let window = WorldWindow { rect: dice.rect(), angle: dice.number() };
            let flat = window.viewport_from_world(&dice.rect(), fit);
            prop_assert!(flat.iter().all(|map| map.is_finite()), "{flat:?}");
            let deep = viewport_from_window_3d(&dice.bounds(), &dice.bounds(), fit);
            prop_assert!(deep.iter().all(|map| map.is_finite()), "{deep:?}");
        }
        let block = PixelRect::nearest(&dice.rect());
        prop_assert!(block.rect().size().cmpge(DVec2::ZERO).all());
        prop_assert!(block.size.area() >= block.size.width.min(block.size.height) as usize);

        let [a, b] = dice.numbers();
        let papers = [Paper::new(a, b), format!("{a}x{b}ft").parse()];
        for paper in papers.into_iter().flatten().chain([Paper::on_screen(block.size)]) {
            prop_assert!(paper.pixel_length(dice.size()).is_normal() && paper.pixels().area() > 0);
        }
        let scales = [DrawingScale::round_below(a), format!("{a}:{b}").parse()];
        for scale in scales.into_iter().flatten() {
            prop_assert!(scale.ratio().is_normal() && scale.ratio() > 0.0);
        }
    }
}

#[test]
fn what_overflows_is_refused() {
    let blamed = |plane: Result<Plane, InvalidValue>| plane.unwrap_err().field;
    assert_eq!(blamed(Plane::new([1e-100, 0.0, 0.0], 1e300)), "offset");
    assert_eq!(blamed(Plane::through([f64::MAX; 3], [1.0; 3])), "point");
    assert!(Plane::new([1e200; 3], 0.0).unwrap_err().problem.contains("too long"));
    assert_eq!(Framing::FRONT.view(&[DVec3::X][..], f64::NAN, Up::Y).unwrap_err().field, "aspect");
}
