//! Picks and casts, against the id picture and a brute-force ray caster.

use fastrand::Rng;
use hither::glam::{DAffine3, DVec2, DVec3, Vec3};
use hither::*;

use crate::stage::*;
use crate::{oracle, random, views};

fn id_of(hit: &Option<Hit>) -> u32 {
    hit.as_ref().map_or(0, |hit| hit.occurrence_index as u32 + 1)
}

/// How the picks of some pixels compare with the picture.
#[derive(Debug, Default)]
struct Tally {
    /// Those that show something, and agree on it and on its depth.
    hits: usize,
    caps: usize,
    strokes: usize,
    /// Those that disagree, and are not on an edge that snapping may have moved.
    strays: usize,
}

impl Tally {
    fn add(&mut self, scene: &Scene, options: &RenderOptions) {
        /// Snapping moves an edge by less than this, in pixels.
        const NUDGE: f64 = 0.01;
        let picture = shoot_with(scene, options, with_data(Samples::One));
        let (shots, mut picker) = (options.shots(scene).unwrap(), Picker::new());
        for (index, pixel) in grid(options.size).enumerate().step_by(3) {
            let (id, depth) = (picture.ids().unwrap()[index], picture.depth().unwrap()[index]);
            let mut pick =
                |nudge: DVec2| picker.pick(scene, options, center_of(pixel) + nudge).unwrap();
            let hit = pick(DVec2::ZERO);
            let is_within = |hit: &Hit, slack: f64| {
                let mut seen = shots.iter().filter_map(|shot| shot.projector.project(hit.point));
                seen.any(|it| (it.depth - f64::from(depth)).abs() < slack)
            };
            // The caps of solids that overlap lie in one plane, and rounding chooses between them.
            let is_tie =
                hit.as_ref().is_some_and(|it| it.primitive.is_none() && is_within(it, 1e-5));
            if id_of(&hit) != id && !is_tie {
                let nudges = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
                self.strays += usize::from(nudges.iter().all(|&it| id_of(&pick(it * NUDGE)) != id));
            } else if let Some(hit) = hit.filter(|hit| is_within(hit, 1e-3)) {
                self.hits += 1;
                self.caps += usize::from(hit.primitive.is_none());
                self.strokes += usize::from(hit.normal == DVec3::ZERO);
            }
        }
    }

    fn of(scenes: impl Iterator<Item = Scene>) -> Self {
        let mut tally = Self::default();
        scenes.for_each(|scene| tally.add(&scene, &RenderOptions::new(80, 50)));
        tally
    }
}

/// Changes about one node in three.
fn vary(scene: &mut Scene, rng: &mut Rng, change: impl Fn(&mut Node, &mut Rng)) {
    for id in scene.subtree(scene.root()).unwrap().skip(1).collect::<Vec<_>>() {
        if rng.u8(..3) == 0 {
            scene.edit(id, |node| change(node, rng)).unwrap();
        }
    }
}

#[test]
fn picks_agree_with_the_ids_of_solids_that_are_hidden_clear_or_cut() {
    let tally = Tally::of((0..12).map(|seed| {
        let (mut scene, rng) = (random::solids(seed), &mut Rng::with_seed(seed));
        vary(&mut scene, rng, |node, rng| node.attributes.visible = Some(rng.u8(..4) > 0));
        vary(&mut scene, rng, |node, rng| {
            node.attributes.opacity = Some(f32::from(rng.u8(..3)) / 2.0)
        });
        vary(&mut scene, rng, |node, rng| {
            let planes = [(); 2].map(|()| Plane::new(random::point(rng, 1.0), 0.1).unwrap());
            let section =
                if rng.bool() { Section::keep_inside(planes) } else { Section::cut_away(planes) };
            node.attributes.section = Some(section.into());
        });
        scene
    }));
    assert!(tally.strays == 0 && tally.hits > 4000 && tally.caps > 30, "{tally:?}");
}

#[test]
fn picks_agree_with_the_ids_of_masks_lines_and_points() {
    let tally = Tally::of((0..12).map(|seed| {
        let mut scene = random::everything(seed);
        (scene.settings.shadows, scene.settings.ambient_occlusion) = (false, false);
        let plain = Attributes::default().with_edges(false);
        scene.edit(scene.root(), |root| root.overrides = Some(plain)).unwrap();
        scene
    }));
    // The textures are noise, and a pick's mip levels are not rounded as the picture's are.
    assert!(
        tally.strays * 200 < tally.hits && tally.hits > 6000 && tally.strokes > 300,
        "{tally:?}"
    );
}

#[test]
fn picks_agree_with_the_ids_of_viewports_that_overlap() {
    let tally = Tally::of((0..4).map(|seed| {
        let mut scene = random::solids(seed);
        let mut inset = Viewport::new(Framing::default(), Rect::new([0.3, 0.1], [0.9, 0.8]));
        inset.background = (seed % 2 == 0).then_some(RED);
        scene.settings.viewports = vec![Viewport::new(CameraChoice::First, Rect::UNIT), inset];
        scene
    }));
    assert!(tally.strays == 0 && tally.hits > 1000, "{tally:?}");
}

#[test]
fn picks_agree_with_the_ids_of_a_wide_group_of_billboards_and_levels_of_detail() {
    let tally = Tally::of((0..3).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut scene = views::thicket(rng);
        let twig = Node::instance(scene.find_definition("0").unwrap());
        let (block, trunk) = (cube(&mut scene).scaled([2.0; 3]), add(&mut scene, Node::group()));
        perspective(&mut scene, 60.0, [4.0, 3.0, 12.0], [0.0; 3]);
        for _ in 0..60 {
            let tuft = Node::group()
                .translated(random::point(rng, 6.0))
                .choosing(DetailLevels::new([16.0]).with_size(5.0));
            let tuft = scene.insert(trunk, tuft).unwrap();
            scene.insert(tuft, twig.clone()).unwrap();
            scene.insert(tuft, block.clone()).unwrap();
        }
        scene
    }));
    assert!(tally.strays == 0 && tally.hits > 300, "{tally:?}");
}

#[test]
fn a_pixel_on_an_edge_is_picked_as_it_is_drawn() {
    let mut scene = dark();
    for x in [-1.0, 1.0] {
        let tile = square(&mut scene, 2.0).translated([x + 0.5, 0.5, 0.0]);
        add(&mut scene, tile);
    }
    front_on(&mut scene, 8.0);
    let (picture, options) = (shoot(&scene, 8), RenderOptions::new(8, 8));
    let picks = grid(options.size).map(|it| Picker::new().pick(&scene, &options, center_of(it)));
    assert_eq!(picks.map(|it| id_of(&it.unwrap())).collect::<Vec<_>>(), picture.ids().unwrap());
    assert_eq!(covered(&picture), 8);
}

#[test]
fn casts_agree_with_brute_force() {
    let mut struck = 0;
    for seed in 0..10 {
        let (scene, rng) = (random::solids(seed), &mut Rng::with_seed(seed));
        let facets = oracle::facets(&scene);
        for _ in 0..200 {
            let (origin, direction) =
                (random::point(rng, 4.0), random::point(rng, 1.0).normalize());
            let hit =
                Picker::new().cast(&scene, Ray { origin, direction: direction * 3.0 }).unwrap();
            let expected = oracle::cast(&facets, Ray { origin, direction });
            assert_eq!(id_of(&hit), expected.as_ref().map_or(0, |it| it.id), "seed {seed}");
            let Some((hit, expected)) = hit.zip(expected) else { continue };
            assert!(hit.point.distance(expected.point) < 1e-9);
            assert!((hit.distance - origin.distance(expected.point)).abs() < 1e-9);
            assert!(hit.smooth_normal.distance(expected.normal) < 1e-6);
            assert!(hit.normal.is_normalized() && hit.normal.dot(direction) < 0.0);
            struck += 1;
        }
    }
    assert!(struck > 300, "only {struck} rays hit anything");
}

fn down_z(scene: &Scene, x: f64, y: f64) -> Option<Hit> {
    let ray = Ray { origin: DVec3::new(x, y, 10.0), direction: DVec3::NEG_Z };
    Picker::new().cast(scene, ray).unwrap()
}

#[test]
fn a_cut_face_keeps_its_number_and_a_cap_has_none() {
    let mut scene = Scene::new();
    let node = cube(&mut scene);
    let block = add(&mut scene, node);
    let whole = down_z(&scene, -0.3, 0.0).unwrap();
    let mesh = scene.mesh(whole.mesh_id).unwrap();
    let Some(Primitive::Face(face)) = whole.primitive else { panic!("{whole:?}") };
    let triangles = &mesh.triangles()[mesh.faces().nth(face).unwrap()];
    assert!(triangles.iter().flat_map(|&it| mesh.corners(it)).all(|corner| corner.z == 0.5));

    let slope = Section::keep_inside([Plane::new(DVec3::new(1.0, 0.0, 1.0), 0.4).unwrap()]);
    scene.edit(block, |node| node.attributes.section = Some(slope.into())).unwrap();
    assert_eq!(down_z(&scene, -0.3, 0.0).unwrap().primitive, whole.primitive);
    let cap = down_z(&scene, 0.3, 0.0).unwrap();
    assert_eq!((cap.primitive, cap.occurrence.node), (None, block));
    assert!(cap.point.distance(DVec3::new(0.3, 0.0, 0.1)) < 1e-6);
    assert!(cap.normal.distance(DVec3::new(1.0, 0.0, 1.0).normalize()) < 1e-6);
}

#[test]
fn no_ray_slips_between_triangles_even_of_a_flattened_solid() {
    let mut scene = Scene::new();
    let ball = shape(&mut scene, Shape::Sphere { radius: 1.0 }).scaled([1.0, 1.0, 0.0]);
    let Some(Geometry::Mesh(mesh)) = ball.geometry else { panic!() };
    add(&mut scene, ball);
    let inner = scene.mesh(mesh).unwrap().positions().iter().filter(|it| it.z > 0.5);
    for vertex in inner.step_by(5).map(|it| it.as_dvec3()) {
        let hit = down_z(&scene, vertex.x, vertex.y).unwrap();
        assert!(
            (hit.distance - 10.0).abs() < 1e-9 && hit.normal.distance(DVec3::Z) < 1e-12,
            "{hit:?}"
        );
    }
}

#[test]
fn a_triangle_is_hit_where_an_edit_a_morph_or_a_bone_has_carried_it() {
    let mut builder = MeshBuilder::new(vec![Vec3::ZERO, Vec3::X, Vec3::Y]);
    let pull = Influences { bones: [0; 4], weights: [1.0, 0.0, 0.0, 0.0] };
    builder.triangles(vec![[0, 1, 2]]).influences(vec![pull; 3]);
    builder.morph(MorphTarget::new(vec![Vec3::X * 100.0; 3]));
    let mut scene = Scene::new();
    let (mesh, bone) =
        (scene.add_mesh(builder.build().unwrap()).unwrap(), add(&mut scene, Node::group()));
    let skin = Node::mesh(mesh).skinned([Bone::new(bone, DAffine3::IDENTITY)]);
    let skin = add(&mut scene, skin);
    let places =
        |scene: &Scene| [0.2, 100.2, 200.2, 300.2].map(|x| down_z(scene, x, 0.2).is_some());
    assert_eq!(places(&scene), [true, false, false, false]);

    scene
        .edit_mesh(mesh, |mesh| mesh.move_vertices(|_, at| at + Vec3::X * 100.0))
        .unwrap()
        .unwrap();
    assert_eq!(places(&scene), [false, true, false, false]);
    scene.edit(skin, |node| *node = node.clone().morphed([1.0])).unwrap();
    assert_eq!(places(&scene), [false, false, true, false]);
    scene.set_transform(bone, Transform::translation(DVec3::X * 100.0)).unwrap();
    assert_eq!(places(&scene), [false, false, false, true]);
}

#[test]
fn a_ray_or_position_that_makes_no_sense_is_refused() {
    let (scene, options, mut picker) = (random::solids(1), RenderOptions::new(8, 8), Picker::new());
    let nowhere = picker.cast(&scene, Ray { origin: DVec3::ZERO, direction: DVec3::ZERO });
    assert_eq!(nowhere.unwrap_err().to_string(), "`direction` must not be zero");
    assert!(picker.cast(&scene, Ray { origin: DVec3::NAN, direction: DVec3::X }).is_err());
    assert!(picker.pick(&scene, &options, [f64::NAN, 0.0]).is_err());
    assert_eq!(picker.pick(&scene, &options, [8.0, 1e300]), Ok(None));
    assert_eq!(picker.cast(&scene, Ray { origin: DVec3::MAX, direction: DVec3::X }), Ok(None));
}
