//! A viewport's attributes give what the same attributes give on the root of a clone.

use fastrand::Rng;
use hither::glam::{DVec2, DVec3};
use hither::*;

use crate::random;
use crate::stage::*;

const LAYERS: [&str; 3] = ["default", "a", "b"];

/// Each attribute that a cached count depends on, and some that none does.
fn attributes(rng: &mut Rng, styles: &[StyleId]) -> Attributes {
    let mut set = Attributes::default();
    for _ in 0..rng.usize(..4) {
        set = match rng.u8(..9) {
            0 => set.with_color(Color::linear(rng.f32(), rng.f32(), rng.f32())),
            1 => set.with_opacity([0.0, 0.5, 1.0, 1.0][rng.usize(..4)]),
            2 => set.with_visible(rng.u8(..3) > 0),
            3 => set.with_layers(LAYERS[rng.usize(..3)]),
            4 => set.with_edges(rng.bool()),
            5 => set.with_hidden(HiddenLines::Dash),
            6 => {
                let plane = Plane::new(random::point(rng, 1.0), 0.1).unwrap();
                set.with_section(Section::keep_inside(rng.bool().then_some(plane)))
            }
            _ => rng.choice(styles).map_or(set.clone(), |&style| set.with_style(style)),
        };
    }
    set
}

/// The root has attributes, overrides, mesh parts and a pose of its own, and there are two viewports.
fn scene(seed: u64) -> Scene {
    let (mut scene, rng) = (random::solids(seed), &mut Rng::with_seed(!seed));
    let (root, mut styles) = (scene.root(), Vec::new());
    for name in ["first", "second", "third"] {
        styles.push(scene.add_style(name, attributes(rng, &styles)).unwrap());
    }
    place(&mut scene, Node::light(Light::new(LightKind::Directional, 2.0)), [1.0; 3], [0.0; 3]);
    for id in scene.subtree(root).unwrap().collect::<Vec<_>>() {
        if id == root || rng.u8(..3) == 0 {
            let change = |node: &mut Node| {
                node.attributes = attributes(rng, &styles);
                node.overrides = (rng.u8(..3) == 0).then(|| attributes(rng, &styles));
                node.protect = rng.u8(..6) == 0;
            };
            scene.edit(id, change).unwrap();
        }
    }
    let block = scene.add_shape(Shape::Box { size: DVec3::ONE }).unwrap();
    let parts = [(); 2].map(|()| MeshPart::new(block, attributes(rng, &styles)));
    let geometry = [None, Some(Geometry::Mesh(block)), Some(Geometry::Parts(parts.into()))];
    scene.edit(root, |root| root.geometry = rng.choice(geometry).flatten()).unwrap();
    if rng.u8(..3) == 0 {
        let visible = Channel::Visible(Keyframes::linear([(0.0, rng.bool())]).unwrap());
        let color = Channel::Color(Keyframes::linear([(0.0, GREEN)]).unwrap());
        let animation = Animation::new("flash").with_track(root, visible).with_track(root, color);
        scene.add_animation(animation).unwrap();
        scene.pose(0, 0.0).unwrap();
    }
    scene.settings.shadows = rng.bool();
    for x in [0.0, 0.5] {
        let mut viewport = Viewport::new(CameraChoice::First, Rect::new([x, 0.0], [x + 0.5, 1.0]));
        viewport.attributes = attributes(rng, &styles);
        viewport.overrides = attributes(rng, &styles);
        scene.settings.viewports.push(viewport);
    }
    scene
}

/// The scene with one viewport's attributes on its root, and none in any viewport.
fn restyled_clone(scene: &Scene, viewport: usize) -> Scene {
    let mut clone = scene.settings.viewports[viewport].restyle(scene).unwrap().into_owned();
    for viewport in &mut clone.settings.viewports {
        (viewport.attributes, viewport.overrides) = Default::default();
    }
    clone
}

/// Writes down all that each frame tells a backend.
#[derive(Default)]
struct Recorder(Vec<Vec<String>>);

impl Backend for Recorder {
    fn hides_what_is_behind(&self) -> bool {
        true
    }

    fn draw(&mut self, frame: &Frame, _: &mut Stats) -> Result<(), RenderError> {
        let (scene, shot) = (frame.scene, frame.shot());
        let mut facts = vec![format!("{:?} {:?}", frame.lights, shot.extent(scene))];
        facts.extend(
            frame
                .draws
                .iter()
                .map(|it| format!("{} {:?} {:?}", it.occurrence_index, it.mesh.bounds(), it.look)),
        );
        scene.walk_as(shot.observer(), (), |visit, ()| {
            let shows = shot.shows(scene, &visit.occurrence()).unwrap();
            facts.push(format!("{visit:?} {shows} {:?} {:?}", visit.census(), visit.look()));
            Some(())
        })?;
        self.0.push(facts);
        Ok(())
    }
}

/// What is drawn, picked and selected in one half of the picture.
fn results(scene: &Scene, options: &RenderOptions, half: usize) -> impl PartialEq + use<> {
    let (mut recorder, mut art, mut picker) =
        (Recorder::default(), LineArt::default(), Picker::new());
    Renderer::new().render(scene, options, &mut recorder).unwrap();
    Renderer::new().render(scene, options, &mut art).unwrap();
    let picture = shoot_with(scene, options, with_data(Samples::One));
    let is_in_half = |[x, _]: &[u32; 2]| *x as usize / 24 == half;
    let pixels = grid(options.size).zip(picture.pixels()).filter(|(at, _)| is_in_half(at));
    let pixels: Vec<_> = pixels.map(|(_, &pixel)| pixel).collect();
    let cursors = grid(options.size).filter(is_in_half).step_by(29).map(center_of);
    let hits: Vec<_> = cursors.map(|at| picker.pick(scene, options, at).unwrap()).collect();
    let corner = DVec2::new(24.0 * half as f64 + 4.0, 4.0);
    let area = Rect::new(corner, corner + 16.0);
    let selected = picker.select(scene, options, area, Containment::Touching).unwrap();
    let strokes = art.take_drawing().panels.swap_remove(half).strokes;
    (recorder.0.swap_remove(half), pixels, hits, selected, strokes)
}

#[test]
fn walks_pictures_drawings_and_picks_are_those_of_a_restyled_clone() {
    let mut changed = 0;
    for seed in 0..60 {
        let (scene, mut options) = (scene(seed), RenderOptions::new(48, 24));
        options.layers = (seed % 5 < 2).then(|| LAYERS[seed as usize % 5].into());
        let [left, right] = [0, 1].map(|viewport| restyled_clone(&scene, viewport));
        for (half, clone, other) in [(0, &left, &right), (1, &right, &left)] {
            let found = results(&scene, &options, half);
            assert!(found == results(clone, &options, half), "seed {seed}, viewport {half}");
            changed += usize::from(half == 0 && found != results(other, &options, half));
        }
    }
    assert!(changed > 40, "the viewports differed in only {changed} scenes");
}

#[test]
fn edges_in_a_viewport_turn_occlusion_culling_off_and_on() {
    let mut scene = dark();
    let (block, wall) = (cube(&mut scene), square(&mut scene, 40.0));
    add(&mut scene, wall.translated([0.0, 0.0, 7.0]));
    (0..2100).for_each(|_| _ = add(&mut scene, block.clone()));
    front_on(&mut scene, 16.0);
    for (on_root, in_viewport, drawn) in [(false, true, 2101), (true, false, 1)] {
        scene.edit(scene.root(), |root| root.attributes.edges = Some(on_root)).unwrap();
        scene.settings.viewports = vec![Viewport::new(CameraChoice::First, Rect::UNIT)];
        scene.settings.viewports[0].attributes.edges = Some(in_viewport);
        let options = RenderOptions::new(16, 16);
        let stats = Renderer::new().render(&scene, &options, &mut ZBuffer::default()).unwrap();
        assert_eq!(stats.traverse.drawn, drawn);
    }
}

#[test]
fn a_viewport_does_not_change_the_framing_and_is_no_copy() {
    let (mut scene, options) = (random::solids(1), RenderOptions::new(16, 16));
    scene.settings.viewports = vec![Viewport::new(Framing::ISOMETRIC, Rect::UNIT)];
    let plain = projector(&scene, options.size);
    scene.settings.viewports[0].overrides.visible = Some(false);
    scene.settings.limits.copies = 0;
    assert_eq!(projector(&scene, options.size), plain);
    assert_eq!(covered(&shoot(&scene, 16)), 0);
}

#[test]
fn what_the_root_would_refuse_a_viewport_refuses() {
    let (mut scene, options) = (random::solids(1), RenderOptions::new(16, 16));
    let stale = scene.add_style("gone", Attributes::default()).unwrap();
    scene.remove_style(stale).unwrap();
    let none = Attributes::default;
    let faults = [none().with_opacity(f32::NAN), none().with_style(stale)];
    for sets in faults.into_iter().flat_map(|it| [(it.clone(), none()), (none(), it)]) {
        let mut viewport = Viewport::new(CameraChoice::First, Rect::UNIT);
        (viewport.attributes, viewport.overrides) = sets;
        let expected = viewport.restyle(&scene).unwrap_err().to_string();
        scene.settings.viewports = vec![viewport];
        let errors = [
            Renderer::new().render(&scene, &options, &mut Recorder::default()).map(drop),
            Picker::new().pick(&scene, &options, [8.0; 2]).map(drop),
            Picker::new().select(&scene, &options, Rect::UNIT, Containment::Touching).map(drop),
        ];
        assert_eq!(errors.map(|it| it.unwrap_err().to_string()), [expected.as_str(); 3]);
    }
}
