//! NaN, infinite, huge, zero and empty values, and stale handles, thrown at the whole surface.

use fastrand::Rng;
use glam::{DAffine3, DQuat, DVec3, Vec3};
use hither_geom::{Camera, Framable, Rect, Size, Transform, Trs};
use hither_mesh::Shape;
use hither_scene::*;

use crate::fixtures::{Cart, triangle};

const ODD: [f64; 9] =
    [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, -1e300, 1e154, 1e-320, 0.0, -1.0];

const PATHS: [&str; 7] = ["", "/", "\\", "#", "#99999999999999999999", "cart/#0", "cart/front/hub"];

struct Dice {
    random: Rng,
    /// Some are stale.
    ids: Vec<NodeId>,
}

impl Dice {
    fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.random.usize(..among.len())]
    }

    /// Mostly sound, so that the odd ones get past the door in good company.
    fn number(&mut self) -> f64 {
        if self.random.u8(..4) == 0 { self.pick(&ODD) } else { self.random.f64() }
    }

    fn count(&mut self) -> usize {
        self.pick(&[0, 0, 1, 2, usize::MAX])
    }

    fn vector(&mut self) -> DVec3 {
        DVec3::new(self.number(), self.number(), self.number())
    }

    fn rotation(&mut self) -> DQuat {
        DQuat::from_scaled_axis(self.vector())
    }

    fn color(&mut self) -> Color {
        Color::from(self.vector().extend(self.number()).as_vec4())
    }

    fn id(&mut self) -> NodeId {
        self.ids[self.random.usize(..self.ids.len())]
    }

    fn matrix(&mut self) -> DAffine3 {
        DAffine3::from_cols(self.vector(), self.vector(), self.vector(), self.vector())
    }

    fn transform(&mut self) -> Transform {
        let trs =
            Trs { translation: self.vector(), rotation: self.rotation(), scale: self.vector() };
        if self.random.bool() { trs.into() } else { self.matrix().into() }
    }

    fn joint(&mut self) -> Joint {
        let joint = self.pick(&[Joint::hinge, Joint::slide, Joint::ball])(self.vector());
        match self.random.u8(..4) {
            0 => joint.limited(self.number(), self.number()).within_cone(self.number()),
            1 => joint.following(self.id(), self.number()),
            _ => joint.at(self.number()),
        }
    }

    fn dress(&mut self, node: Node) -> Node {
        match self.random.u8(..14) {
            0 => node.transformed(self.transform()).rotated(self.rotation()),
            1..4 => node.jointed(self.joint()),
            4 => node.aimed_at(Aim::at(self.id()).along(self.vector())),
            5 => node.reaching(Ik::to(self.id()).matching(IkMatch::Pose)),
            6 => {
                node.turning(Billboard::new(Turning::Axis).with_axes(self.vector(), self.vector()))
            }
            7 => node.choosing(DetailLevels::new([self.number()]).with_size(self.number())),
            8 => node.choosing(Switch::Child(self.count())),
            9 => node.morphed([self.number()]).skinned([Bone::new(self.id(), self.matrix())]),
            10 => node.colored(self.color()).named(self.pick(&PATHS)),
            11 => Node::camera(Camera::perspective(self.number())),
            12 => Node::light(Light::new(LightKind::Point { range: None }, self.number() as f32)),
            _ => node.scaled(self.vector()),
        }
    }

    fn keys<T: Animatable>(&mut self, value: fn(&mut Self) -> T) -> Option<Keyframes<T>> {
        let tangents = Tangents { arriving: value(self), leaving: value(self) };
        let bezier = Easing::Bezier([self.vector().truncate(), self.vector().truncate()]);
        let interpolation = match self.random.u8(..3) {
            0 => Interpolation::Cubic(vec![tangents; 2]),
            1 => Interpolation::Eased(bezier),
            _ => Interpolation::Linear,
        };
        let keys = [(-self.number(), value(self)), (self.number(), value(self))];
        Keyframes::new(keys, interpolation).ok()
    }

    fn animation(&mut self) -> Option<Animation> {
        let channel = match self.random.u8(..8) {
            0 => Channel::Translation(self.keys(Self::vector)?),
            1 => Channel::Scale(self.keys(Self::vector)?),
            2 => Channel::Rotation(self.keys(Self::rotation)?),
            3 => Channel::Spin { axis: self.vector(), angles: self.keys(Self::number)? },
            4 => Channel::Joint(self.keys(Self::number)?),
            5 => Channel::Color(self.keys(Self::color)?),
            6 => Channel::Weight { target: self.count(), weights: self.keys(Self::number)? },
            _ => Channel::Optic(self.pick(&[Optic::Fov, Optic::Range]), self.keys(Self::number)?),
        };
        let clock = Clock::from(self.pick(&[Repeat::Once, Repeat::Loop, Repeat::PingPong]));
        let clock = clock.with_phase(self.number()).with_speed(self.number());
        Some(Animation::default().with_track(self.id(), channel).timed(clock))
    }

    fn edit(&mut self, scene: &mut Scene) -> Result<(), SceneError> {
        let (id, other, transform) = (self.id(), self.id(), self.transform());
        match self.random.u8(..20) {
            0..3 => {
                let mesh = scene.add_mesh(triangle([Vec3::X, Vec3::ZERO, Vec3::splat(1e30)]))?;
                scene.insert(id, self.dress(Node::mesh(mesh))).map(|new| self.ids.push(new))
            }
            3..7 => scene.edit(id, |node| *node = self.dress(node.clone())),
            7 => scene.set_transforms(&[id, other][..self.random.usize(..3)], |_| transform),
            8 => scene.reparent(id, other, KeepTransform::World),
            9 => scene.look_at(id, self.vector()),
            10 => scene.set_joint(id, self.number()).map(drop),
            11 => scene.reach(id, IkGoal::position(self.vector()).up_to(other)).map(drop),
            12 => scene.explode(id, Explosion::new(self.number()).with_axis(self.vector())),
            13 => scene.copy(id, other).map(|new| self.ids.push(new)),
            14 => scene.unshare(Occurrence { via: vec![other], node: id }).and(scene.remove(id)),
            15 => scene
                .add_shape_within(Shape::Sphere { radius: self.number() }, self.number())
                .map(drop),
            16 | 17 => {
                let Some(animation) = self.animation() else { return Ok(()) };
                scene.add_animation(animation).and_then(|it| scene.pose(it, self.number()))
            }
            18 => scene.set_switch(id, Switch::Child(self.count())),
            _ => {
                let mut player = Player::new();
                let [from, to] =
                    [(); 2].map(|()| Clip::new(self.count()).with_weight(self.number()));
                let from = player.play(from.within(id).except(other));
                player.cross_fade(from, to.with_speed(self.number()), self.number());
                player.advance(self.number());
                scene.blend(player.clips())
            }
        }
    }

    fn read(&mut self, scene: &Scene) {
        let (at, path) = (Occurrence { via: vec![self.id()], node: self.id() }, self.pick(&PATHS));
        _ = (scene.bounds(&at), scene.placement(&at), scene.path(&at), scene.measure());
        _ = (scene.transform_between(&at, self.id()), scene.motion(at.node), scene.camera(at.node));
        _ = (scene.find(path), scene.find_camera(path), scene.find_animation(path));
        _ = (
            Anchor::of(at).at(self.vector()).locate(scene),
            Framable::farthest(scene, &[self.vector(); 6]),
        );
    }
}

#[test]
fn no_value_makes_a_scene_panic_or_keeps_an_invalid_node_in_it() {
    for seed in 0..60 {
        let Cart { mut scene, hub, .. } = Cart::new();
        scene.settings.limits.triangles = 2000;
        scene.settings.limits.occurrences = 60;
        let ids = scene.subtree(scene.root()).unwrap().chain([hub, NodeId::default()]).collect();
        let mut dice = Dice { random: Rng::with_seed(seed), ids };
        for _ in 0..60 {
            _ = dice.edit(&mut scene);
            dice.read(&scene);
        }
        for id in scene.subtree(scene.root()).unwrap() {
            assert_eq!(scene.node(id).unwrap().to_node().validate(), Ok(()), "seed {seed}");
            assert!(!scene.bounds(id).unwrap().min.is_nan(), "seed {seed}");
        }
    }
}

#[test]
fn no_value_makes_a_type_panic_apart_from_a_scene() {
    let mut dice = Dice { random: Rng::with_seed(1), ids: vec![NodeId::default()] };
    for _ in 0..2000 {
        let (joint, color, [a, b, c]) = (dice.joint(), dice.color(), dice.vector().to_array());
        _ = (joint.motion(joint.clamp(dice.rotation().into())), joint.clamp(a.into()));
        _ = (DepthCue::new(a, b).intensity(c), Repeat::PingPong.wrap(a, b));
        _ = (Dash::new(&[a as f32, b as f32]), dice.keys(Dice::rotation).map(|it| it.sample(a)));
        _ = (dice.animation().map(|it| it.duration()), IkGoal::pose(dice.matrix()));
        let area = Rect { min: dice.vector().truncate(), max: dice.vector().truncate() };
        _ = Viewport::new(CameraChoice::First, area).validate();
        let size = Size::new(dice.pick(&[0, 1, u32::MAX]), dice.pick(&[0, 1, u32::MAX]));
        assert!(Texture::new(size, Vec::new()).is_err());
        assert!(color.over(dice.color()).to_string().parse::<Color>().is_ok());
    }
}
