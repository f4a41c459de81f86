//! Random scenes that hold some of everything.

use std::f64::consts::FRAC_PI_4;
use std::sync::Arc;

use hither::glam::{Affine2, DAffine3, DQuat, DVec2, DVec3, Vec2, Vec3, Vec4};
use hither::*;
use proptest::prelude::Rng;
use proptest::test_runner::TestRng;

pub(super) struct Dice(pub TestRng);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn fraction(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / f64::from(u32::MAX)
    }

    fn vector(&mut self) -> DVec3 {
        DVec3::from_array([(); 3].map(|()| self.fraction() * 4.0 - 2.0))
    }

    /// Between 1 and 89 degrees, and one that degrees can express.
    fn angle(&mut self) -> f64 {
        (1.0 + self.fraction() * 88.0).to_radians()
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn sometimes<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.below(4) == 0).then(|| make(self))
    }

    fn rotation(&mut self) -> DQuat {
        let choices = [DQuat::from_scaled_axis(self.vector()), DQuat::from_rotation_y(FRAC_PI_4)];
        self.pick(&choices)
    }

    fn color(&mut self) -> Color {
        let linear = Color::from(self.vector().abs().as_vec3().extend(0.3));
        let typed = Color::from_srgb8(self.0.next_u32().to_le_bytes());
        self.pick(&[linear, typed, Color::hex(0xff6347)])
    }

    fn material(&mut self) -> Material {
        let physical =
            Shading::MetallicRoughness { metallic: self.fraction() as f32, roughness: 0.5 };
        let classical = Shading::BlinnPhong { specular: self.color(), shininess: 20.0 };
        let mut material = Material::new(self.pick(&[physical, classical, Shading::Unlit]));
        material.emissive = self.color();
        material.alpha = self.pick(&[AlphaMode::Opaque, AlphaMode::Mask { cutoff: 0.25 }]);
        let map = |dice: &mut Self| {
            let texels = dice.0.next_u64().to_le_bytes().to_vec();
            let mut map = TextureMap::new(Texture::new(Size::new(2, 1), texels).unwrap());
            map.sampler.wrap_v = dice.pick(&[Wrap::Repeat, Wrap::Mirror, Wrap::Clamp]);
            map.sampler.mipmap = dice.pick(&[None, Some(Filter::Nearest), Some(Filter::Linear)]);
            map.uv_set = dice.pick(&[UvSet::First, UvSet::Second]);
            let turned = Affine2::from_scale_angle_translation(Vec2::new(2.0, 3.0), 0.4, Vec2::X);
            map.transform = dice.pick(&[Affine2::IDENTITY, Affine2::from_scale(Vec2::X), turned]);
            map
        };
        (material.maps.base_color, material.maps.occlusion) =
            (self.sometimes(map), self.sometimes(map));
        material
    }

    fn attributes(&mut self) -> Attributes {
        let mut set = Attributes::default();
        (set.color, set.line_color) = (self.sometimes(Self::color), self.sometimes(Self::color));
        set.material = self.sometimes(Self::material).map(Arc::new);
        set.opacity = self.sometimes(|dice| dice.fraction() as f32);
        (set.visible, set.edges) = (self.sometimes(|_| false), self.sometimes(|_| true));
        set.faces = self.sometimes(|dice| dice.pick(&[Faces::Both, Faces::Front, Faces::Back]));
        set.normals = self.sometimes(|_| Normals::Flat);
        let (dash, mut pens) = (Dash::new(&[4.0, 2.0]).unwrap(), Pens::default());
        (pens.hidden, pens.hatch_spacing) =
            (Pen::default().with_dash(dash).with_width(0.5), Some(3.0));
        (set.line_dash, set.pens) = (self.sometimes(|_| dash), self.sometimes(|_| pens.into()));
        set.hidden = self.sometimes(|_| HiddenLines::Highlight);
        let planes = [DVec3::X, DVec3::NEG_Y].map(|normal| Plane::new(normal, 0.5).unwrap());
        let whole = self.sometimes(|_| Section::default());
        let kept = self.sometimes(|_| Section::keep_inside(planes)).or(whole);
        set.section = self.sometimes(|_| Section::cut_away(planes)).or(kept).map(Into::into);
        set.cap_color = self.sometimes(|_| Color::BLACK);
        (set.line_width, set.point_size) = (self.sometimes(|_| 2.5), self.sometimes(|_| 7.0));
        let cue = DepthCue::new(1.0, 9.0).with_intensities(0.9, 0.1);
        set.depth_cue = self.sometimes(|_| cue);
        set
    }

    /// Its value may be past its limits.
    fn joint(&mut self) -> Joint {
        let hinge = Joint::hinge(self.vector()).at(self.angle());
        let ball = Joint::ball(self.vector()).at(self.rotation());
        let choices = [
            hinge,
            hinge.limited(-self.angle(), self.angle()),
            Joint::slide(DVec3::X).at(2.0),
            Joint::slide(DVec3::X).limited(self.fraction(), f64::INFINITY),
            ball.at(self.angle()),
            ball.limited(-self.angle(), self.angle()).within_cone(self.angle()),
        ];
        self.pick(&choices)
    }

    fn node(&mut self, geometry: &[Geometry]) -> Node {
        let mut node = Node::group().with_attributes(self.attributes());
        let names = ["arm", "hand", "a/b", "#1", "#body", "\"é\\\n), (", ""];
        node.name = (self.below(4) > 0).then(|| self.pick(&names).to_owned());
        let trs =
            Trs { translation: self.vector(), rotation: self.rotation(), scale: self.vector() };
        let sheared =
            Transform::shear(Shear { zx: self.fraction(), ..Shear::default() }).then(trs.into());
        node.transform = self.pick(&[trs.into(), sheared]);
        node.joint = self.sometimes(Self::joint);
        node.geometry = (self.below(3) > 0).then(|| self.pick(geometry));
        let framing = Framing::perspective(self.angle(), 0.0).into();
        let cameras = [Camera::perspective(self.angle()), View::default().into(), framing];
        node.camera = self.sometimes(|dice| dice.pick(&cameras));
        let spot = LightKind::Spot { inner: 0.0, outer: self.angle(), range: Some(9.0) };
        let lights = [spot, LightKind::Ambient, LightKind::Hemisphere { ground: self.color() }];
        node.light = self.sometimes(|dice| Light::new(dice.pick(&lights), 2.0));
        node.overrides = self.sometimes(Self::attributes);
        node.protect = self.below(5) == 0;
        node
    }

    fn keys<T: Animatable>(&mut self, value: fn(&mut Self) -> T) -> Keyframes<T> {
        let tangents = [(); 2].map(|()| Tangents { arriving: value(self), leaving: value(self) });
        let bezier = Easing::Bezier([DVec2::new(self.fraction(), -0.5), DVec2::new(0.5, 1.0)]);
        let between = [
            Interpolation::Step,
            Interpolation::Linear,
            Interpolation::Cubic(tangents.into()),
            Interpolation::Eased(self.pick(&[Easing::In, Easing::Out, Easing::InOut, bezier])),
        ];
        Keyframes::new([(0.0, value(self)), (1.5, value(self))], self.pick(&between)).unwrap()
    }

    /// A track that its node can take.
    fn track(&mut self, scene: &Scene, nodes: &[NodeId]) -> Track {
        let channel = self.channel();
        let tracks = nodes.iter().map(|&node| Track::new(node, channel.clone()));
        let tracks: Vec<_> = tracks.filter(|track| scene.check_track(track).is_ok()).collect();
        if tracks.is_empty() {
            return self.track(scene, nodes);
        }
        (0..self.below(3)).fold(self.pick(&tracks), |track, _| track.timed(self.clock()))
    }

    fn clock(&mut self) -> Clock {
        let mut clock = Clock::from(self.pick(&[Repeat::Once, Repeat::Loop, Repeat::PingPong]));
        clock.period = self.sometimes(|dice| dice.fraction() * 3.0);
        let timed = clock.with_phase(self.vector().x).with_speed(self.vector().x);
        self.pick(&[clock, timed])
    }

    fn channel(&mut self) -> Channel {
        match self.below(15) {
            0 => Channel::Translation(self.keys(Self::vector)),
            1 => Channel::Rotation(self.keys(Self::rotation)),
            2 => {
                Channel::Spin { axis: self.vector(), angles: self.keys(|dice| dice.angle() * 9.0) }
            }
            3 => Channel::RollPitchYaw(self.keys(Self::vector)),
            4 => Channel::Scale(self.keys(Self::vector)),
            5 | 6 => Channel::Joint(self.keys(Self::angle)),
            7 => Channel::Ball(self.keys(Self::rotation)),
            8 => Channel::Weight { target: self.below(2), weights: self.keys(Self::fraction) },
            9 => {
                let falling = Color::linear(-1.0, 0.5, -0.25).with_alpha(-0.1);
                let tangents = vec![Tangents { arriving: falling, leaving: falling }; 2];
                let keys = [(0.0, self.color()), (1.5, self.color())];
                Channel::Color(Keyframes::new(keys, Interpolation::Cubic(tangents)).unwrap())
            }
            10 => Channel::Opacity(self.keys(Self::fraction)),
            11 => Channel::Visible(self.keys(|dice| dice.below(2) == 0)),
            12 => Channel::LightColor(self.keys(Self::color)),
            _ => Channel::Optic(self.pick(&Optic::ALL), self.keys(Self::angle)),
        }
    }

    /// Grows a tree under `top`, with some of its instances expanded and links among its nodes.
    fn grow(&mut self, scene: &mut Scene, top: NodeId, geometry: &[Geometry]) {
        let mut nodes = vec![top];
        for _ in 0..=self.below(6) {
            let id = scene.insert(self.pick(&nodes), self.node(geometry)).unwrap();
            self.sometimes(|_| scene.expand(id).unwrap());
            nodes.push(id);
        }
        let mut targets = Vec::new();
        scene.walk_paths_under(top, |visit, _| targets.push(visit.occurrence())).unwrap();
        let (eye, target) =
            (Node::light(Light::new(LightKind::Directional, 1.0)), self.pick(&targets));
        let mut aim = Aim::at(target);
        self.sometimes(|dice| (aim.axis, aim.up) = (dice.vector(), dice.vector()));
        scene.insert(top, eye.translated(self.vector()).aimed_at(aim)).unwrap();

        let kinds = [Joint::hinge(DVec3::X), Joint::slide(DVec3::Y)];
        let leader = self.node(&geometry[..1]).jointed(self.pick(&kinds).at(self.angle()));
        let leader = scene.insert(self.pick(&nodes), leader).unwrap();
        let mut joint = self.pick(&kinds);
        let (ratio, offset) = (self.vector().x, self.angle());
        let (ratio, offset) = self.pick(&[(1.0, 0.0), (ratio, offset)]);
        joint.follows = Some(Coupling::new(leader, ratio, offset));
        nodes.push(scene.insert(self.pick(&nodes), Node::group().jointed(joint)).unwrap());

        // Chains are slow where they cannot reach, so they are few. Each is a branch of its own:
        // where two move one joint, the older goes first, and age is not saved.
        if self.below(24) == 0 {
            let from = self.node(&geometry[..1]).jointed(self.pick(&kinds));
            let from = scene.insert(self.pick(&nodes), from).unwrap();
            let ik = Ik::to(self.pick(&targets)).up_to(from);
            let ik = ik.matching(self.pick(&[IkMatch::Position, IkMatch::Pose]));
            scene.insert(from, self.node(&geometry[..1]).reaching(ik)).unwrap();
        }

        let skin = [(); 3].map(|()| {
            Bone::new(
                self.pick(&nodes),
                DAffine3::from_rotation_translation(self.rotation(), self.vector()),
            )
        });
        let mut bent = self.node(geometry).morphed([self.fraction()]).skinned(skin);
        bent.geometry = geometry.first().cloned();
        scene.insert(self.pick(&nodes), bent).unwrap();
    }

    pub(super) fn scene(&mut self) -> Scene {
        let mut scene = Scene::new();
        let ball = scene.add_shape_within(Shape::Sphere { radius: 1.0 }, 0.2).unwrap();
        let odd = scene.add_mesh(odd_mesh()).unwrap();
        let parts = [ball, odd].map(|mesh| MeshPart::new(mesh, self.attributes()));
        let mut geometry =
            vec![Geometry::Mesh(odd), Geometry::Mesh(ball), Geometry::Parts(parts.into())];
        let mut tops = vec![scene.root()];
        for name in ["z", "a \"b\""] {
            let definition = scene.define(name, self.node(&geometry)).unwrap();
            self.grow(&mut scene, definition.root(), &geometry);
            geometry.extend([Geometry::Instance(definition), Geometry::Instance(definition)]);
            tops.push(definition.root());
        }
        self.sometimes(|dice| scene.edit(tops[0], |root| *root = dice.node(&geometry)).unwrap());
        self.grow(&mut scene, tops[0], &geometry);

        let nodes: Vec<_> = tops.iter().flat_map(|&top| scene.subtree(top).unwrap()).collect();
        for mut animation in [Animation::new("walk"), Animation::default()] {
            animation.tracks.extend((0..8).map(|_| self.track(&scene, &nodes)));
            scene.add_animation(animation).unwrap();
        }
        let first = scene.first_camera().unwrap().map_or(CameraChoice::First, CameraChoice::Node);
        scene.settings.camera = self.pick(&[first, Framing::CABINET.into()]);
        scene
            .settings
            .viewports
            .extend(self.sometimes(|_| Viewport::new(Framing::TOP, Rect::UNIT)));
        (scene.settings.up, scene.settings.background) = (self.pick(&[Up::Y, Up::Z]), self.color());
        (scene.settings.tone_map, scene.settings.shadows) = (ToneMap::Filmic, self.below(2) == 0);
        scene
    }
}

/// One of everything that a mesh can hold.
fn odd_mesh() -> Mesh {
    let corners = [[0, 0], [9, 0], [9, 9], [0, 9], [3, 3], [6, 3], [3, 6]];
    let positions = corners.map(|[x, y]| Vec3::new(x as f32 / 7.0, y as f32, 0.0));
    let mut builder = MeshBuilder::new(positions.into());
    builder.face(&[0, 1, 2, 3]).face_with_holes(&[0, 1, 2, 3], &[&[4, 5, 6]]).face(&[4, 5, 6]);
    builder.uvs(UvSet::Second, vec![Vec2::X; 7]).colors(vec![Vec4::splat(0.3); 7]);
    builder.influences(vec![Influences { bones: [2, 0, 1, 0], weights: [0.3, 0.0, 2.0, 0.0] }; 7]);
    builder.influences(vec![Influences { bones: [0; 4], weights: [1.0, 0.0, 0.0, 0.0] }; 7]);
    builder.morph(MorphTarget::new(vec![Vec3::Z; 7]));
    builder.morph(MorphTarget::new(positions.into()).with_normals(vec![Vec3::X; 7]));
    builder.segments([[0, 2]]).points([5]).mark_edges([[0, 1]]).build().unwrap()
}
