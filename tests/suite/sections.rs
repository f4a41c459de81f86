//! Sections, from the attribute to the pixels.

use std::path::Path;

use hither::glam::{DAffine3, DQuat, DVec2, DVec3, Vec3};
use hither::*;

use crate::stage::*;

fn plane(normal: [f64; 3], offset: f64) -> Plane {
    Plane::new(normal, offset).unwrap()
}

/// Keeps z <= `offset`.
fn behind(offset: f64) -> Section {
    Section::keep_inside([plane([0.0, 0.0, 1.0], offset)])
}

fn edit_root(scene: &mut Scene, change: impl FnOnce(&mut Node)) {
    scene.edit(scene.root(), change).unwrap();
}

/// A backend that keeps the meshes of the draw list.
#[derive(Default)]
struct Ledger(Vec<Entry>);

struct Entry {
    mesh: Mesh,
    is_cap: bool,
    occurrence: u64,
    faces: Faces,
}

impl Backend for Ledger {
    fn draw(&mut self, frame: &Frame, _: &mut Stats) -> Result<(), RenderError> {
        let mut all = DrawList::default();
        frame.list_unculled(&mut all)?;
        let entries = all.iter().map(|draw| Entry {
            mesh: draw.mesh.clone(),
            is_cap: draw.is_cap(),
            occurrence: draw.occurrence_index,
            faces: draw.look.faces(),
        });
        self.0 = entries.collect();
        Ok(())
    }
}

fn entries(renderer: &mut Renderer, scene: &Scene) -> Vec<Entry> {
    let mut ledger = Ledger::default();
    renderer.render(scene, &RenderOptions::new(8, 8), &mut ledger).unwrap();
    ledger.0
}

#[test]
fn a_cap_hides_what_is_behind_it_and_its_hole_does_not() {
    let ring = |half: f64| {
        [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|it| DVec2::from(it) * half)
    };
    let mut scene = dark();
    let holed =
        Shape::Extrusion { outline: ring(10.0).into(), holes: vec![ring(5.0).into()], depth: 20.0 };
    let look = Attributes::default().with_cap_color(RED).with_faces(Faces::Front);
    let node = unlit(shape(&mut scene, holed).with_attributes(look), BLUE).sectioned(behind(0.0));
    add(&mut scene, node);
    let wall = unlit(square(&mut scene, 100.0), GREEN).translated([0.0, 0.0, -5.0]);
    add(&mut scene, wall);
    front_on(&mut scene, 40.0);

    let picture = shoot(&scene, 40);
    let count = |color| picture.pixels().iter().filter(|&&pixel| pixel == color).count();
    assert_eq!([[255, 0, 0, 255], [0, 255, 0, 255]].map(count), [300, 1300]);
    assert_eq!(picture.ids().unwrap().iter().filter(|&&id| id == 2).count(), 300);
}

/// The stretch of a ray that is inside all the planes, if there is one.
fn span(planes: impl Iterator<Item = Plane>, ray: Ray) -> Option<[f64; 2]> {
    let mut span = [0.0, f64::INFINITY];
    for plane in planes {
        let rate = plane.normal().dot(ray.direction);
        let at = -plane.distance(ray.origin) / rate;
        span = if rate < 0.0 { [span[0].max(at), span[1]] } else { [span[0], span[1].min(at)] };
    }
    (span[0] < span[1]).then_some(span)
}

/// The oracle knows no triangle: it takes a box's stretch of a ray less, or with, the section's.
#[test]
fn pixels_agree_with_rays_through_the_solids() {
    let unit = Section::sides_of(&Bounds { min: DVec3::splat(-0.5), max: DVec3::splat(0.5) });
    let (unit, mut on_caps) = (unit.unwrap(), 0);
    for seed in 0..32 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut vector = || DVec3::from([(); 3].map(|()| rng.f64() * 2.0 - 1.0));
        let planes = (0..=seed / 2 % 4).map(|_| plane(vector().into(), vector().x * 0.3 + 0.2));
        let kind = [SectionKind::KeepInside, SectionKind::CutAway][seed as usize % 2];
        let section = Section::new(kind, planes);
        let mut placed = |node: Node, spread: f64| {
            let scale = vector().map(|it| it * 0.4 + it.signum() * 0.7);
            let turn = DQuat::from_scaled_axis(vector() * 2.0);
            node.translated(vector() * spread).rotated(turn).scaled(scale)
        };

        let mut scene = dark();
        let block =
            cube(&mut scene).with_attributes(Attributes::default().with_faces(Faces::Front));
        let block = scene.define("block", block).unwrap();
        let top = add(&mut scene, placed(Node::group().sectioned(section.clone()), 0.2));
        let blocks =
            [(); 5].map(|()| scene.insert(top, placed(Node::instance(block), 1.2)).unwrap());
        perspective(&mut scene, 40.0, [2.0, 3.0, 6.0], [0.0; 3]);
        let picture = shoot(&scene, 64);

        let carried = |planes: &[Plane], id: NodeId| -> Vec<_> {
            let frame: DAffine3 = scene.world_transform(id).unwrap();
            planes.iter().map(|plane| plane.transformed(&frame).unwrap()).collect()
        };
        let (knife, blocks) = (carried(&section.planes, top), blocks.map(|id| carried(&unit, id)));
        let projector = projector(&scene, picture.size());
        let eye_from_world = projector.volume().world_from_eye.inverse();
        // The depth, and whether it is a cap's.
        let cast = |pixel: DVec2| {
            let ray = projector.ray(pixel);
            let within = span(knife.iter().copied(), ray);
            let strikes = blocks.iter().filter_map(|sides| {
                let [enter, leave] = span(sides.iter().copied(), ray)?;
                let first = match (kind, within) {
                    (SectionKind::KeepInside, _) => {
                        within.filter(|it| it[1] > enter)?[0].max(enter)
                    }
                    (_, Some([from, to])) if from <= enter => to.max(enter),
                    _ => enter,
                };
                (first < leave).then_some((first, first > enter))
            });
            let first = strikes.min_by(|a, b| a.0.total_cmp(&b.0));
            first.map_or((0.0, false), |(along, is_cap)| {
                (-eye_from_world.transform_point3(ray.origin + ray.direction * along).z, is_cap)
            })
        };
        for (pixel, &depth) in grid(picture.size()).zip(picture.depth().unwrap()) {
            let error = |nudge| (cast(center_of(pixel) + nudge * 0.01).0 - f64::from(depth)).abs();
            let nudges = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
            let is_close = error(DVec2::ZERO) < 1e-4;
            assert!(is_close || nudges.into_iter().any(|it| error(it) < 1e-2), "{seed} {pixel:?}");
            on_caps += usize::from(is_close && cast(center_of(pixel)).1);
        }
    }
    assert!(on_caps > 1000, "only {on_caps} pixels showed a cap");
}

#[test]
fn a_section_is_inherited_in_the_frame_that_sets_it() {
    let mut scene = dark();
    let block = cube(&mut scene).scaled([1.0, 1.0, 10.0]);
    let frame = |z: f64| Node::group().translated([0.0, 0.0, z]);
    let outer = add(&mut scene, frame(1.0).sectioned(behind(0.5)));
    let forcing = frame(1.0).overriding(Attributes::default().with_section(behind(0.25)));
    let forcing = scene.insert(outer, forcing).unwrap();
    let (whole, own) =
        (block.clone().sectioned(Section::default()), block.clone().sectioned(behind(0.1)));
    let nodes = [
        (outer, block.clone()),
        (outer, whole.clone()),
        (outer, own.clone()),
        (forcing, whole),
        (forcing, own.protected()),
        (forcing, block.protected()),
    ];
    for (column, (parent, node)) in (0..).zip(nodes) {
        scene.insert(parent, node.translated([f64::from(column) - 2.5, 0.0, 0.0])).unwrap();
    }
    front_on(&mut scene, 1.0);
    let picture = shoot_with(&scene, &RenderOptions::new(6, 1), with_data(Samples::One));
    for (depth, z) in picture.depth().unwrap().iter().zip([1.5, 6.0, 2.0, 2.25, 3.0, 1.5]) {
        assert!((10.0 - depth - z).abs() < 1e-4, "{depth} for {z}");
    }
}

#[test]
fn a_cut_is_kept_until_its_mesh_or_its_planes_change() {
    let (mut scene, mut renderer) = (dark(), Renderer::new());
    let mesh = scene.add_shape(Shape::Box { size: DVec3::ONE }).unwrap();
    let top = add(&mut scene, Node::group().sectioned(behind(0.25)));
    let block = scene.insert(top, Node::mesh(mesh).translated([0.1, 0.2, 0.0])).unwrap();
    let mut cap =
        |scene: &Scene| entries(&mut renderer, scene).pop().filter(|it| it.is_cap).unwrap().mesh;
    let first = cap(&scene);

    let turn = DQuat::from_scaled_axis(DVec3::new(0.3, 0.5, 0.7));
    scene.edit(top, |node| *node = node.clone().rotated(turn).translated([7.0; 3])).unwrap();
    assert_eq!(cap(&scene).identity(), first.identity());
    scene.edit_mesh(mesh, |mesh| mesh.move_vertices(|_, at| at * 2.0)).unwrap().unwrap();
    assert_eq!(cap(&scene).bounds().max, DVec3::new(1.0, 1.0, 0.25));
    scene.set_transform(block, Transform::translation(DVec3::Z)).unwrap();
    assert_eq!(cap(&scene).bounds().max, DVec3::new(1.0, 1.0, -0.75));
}

#[test]
fn a_bent_mesh_is_cut_as_it_is_posed() {
    let (mut scene, mut renderer) = (dark(), Renderer::new());
    let corners = vec![Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z];
    let stretch = MorphTarget::new(corners.iter().map(|it| *it * Vec3::Z).collect());
    let faces = vec![[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
    let spike = MeshBuilder::new(corners).triangles(faces).morph(stretch).build().unwrap();
    let spike = Node::mesh(scene.add_mesh(spike).unwrap()).sectioned(behind(1.0));
    let spike = add(&mut scene, spike);
    for (weight, width) in [(0.0, None), (1.0, Some(0.5)), (3.0, Some(0.75))] {
        scene.edit(spike, |node| *node = node.clone().morphed([weight])).unwrap();
        let cap = entries(&mut renderer, &scene).into_iter().find(|entry| entry.is_cap);
        assert_eq!(cap.map(|cap| cap.mesh.bounds().max.x), width);
    }
}

#[test]
fn an_open_mesh_is_named_in_a_warning_and_shows_its_inside() {
    let (mut scene, mut renderer) = (dark(), Renderer::new());
    let table = add(&mut scene, Node::group().named("table").sectioned(behind(0.0)));
    let cloth = shape(&mut scene, Shape::Plane { size: DVec2::ONE }).named("cloth");
    for node in [cube(&mut scene).named("block"), cloth] {
        scene
            .insert(table, node.with_attributes(Attributes::default().with_faces(Faces::Front)))
            .unwrap();
    }
    let found = entries(&mut renderer, &scene);
    let found: Vec<_> = found.iter().map(|it| (it.occurrence, it.is_cap, it.faces)).collect();
    assert_eq!(found, [(2, false, Faces::Front), (2, true, Faces::Front), (3, false, Faces::Both)]);
    let warnings = renderer.warnings();
    assert!(matches!(warnings, [RenderWarning::Uncapped { path, .. }] if path == "table/cloth"));
    assert!(renderer.warnings()[0].to_string().starts_with("`table/cloth` is not closed"));

    scene.edit(table, |node| node.attributes.section = None).unwrap();
    assert_eq!((entries(&mut renderer, &scene).len(), renderer.warnings().len()), (2, 0));
}

#[test]
fn what_is_cut_off_casts_no_shadow_and_is_not_framed() {
    let build = |width: f64| {
        let mut scene = dark();
        scene.settings.shadows = true;
        let floor = cube(&mut scene).scaled([6.0, 0.1, 6.0]).translated([-3.5, -1.0, 0.0]);
        let beam =
            cube(&mut scene).scaled([width, 1.0, 1.0]).translated([width / 2.0 - 1.0, 0.0, 0.0]);
        for node in [floor, beam] {
            add(&mut scene, node);
        }
        place(
            &mut scene,
            Node::light(Light::new(LightKind::Directional, 3.0)),
            [4.0, 1.0, 0.5],
            [0.0; 3],
        );
        scene
    };
    let mut long = build(30.0);
    let far = cube(&mut long).translated([3.0, 2.0, 0.0]);
    add(&mut long, far);
    edit_root(&mut long, |root| {
        *root = root.clone().sectioned(Section::keep_inside([plane([1.0, 0.0, 0.0], 0.0)]))
    });
    assert!(differing(&shoot(&long, 96), &shoot(&build(1.0), 96), 1) <= 2);
}

#[test]
fn cuts_of_instances_count_towards_the_limit_on_triangles() {
    let mut scene = dark();
    let block = cube(&mut scene);
    for step in 0..4 {
        add(&mut scene, block.clone().translated([0.0, 0.0, f64::from(step / 2) * 0.1]));
    }
    edit_root(&mut scene, |root| root.attributes.section = Some(behind(0.0).into()));
    for (limit, is_allowed) in [(24, true), (23, false)] {
        scene.settings.limits.triangles = limit;
        assert_eq!(render(&scene, &RenderOptions::new(8, 8)).is_ok(), is_allowed);
    }
}

fn model(file: &str) -> Scene {
    load(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/models").join(file))
        .unwrap()
        .scene
}

/// What the meshes enclose, and the length of the edges that have more faces one way than the other.
fn volume_and_leak<'a>(meshes: impl Iterator<Item = &'a Mesh>, center: DVec3) -> [f64; 2] {
    let corners = meshes.flat_map(|mesh| mesh.triangles().iter().flat_map(|&it| mesh.corners(it)));
    let corners: Vec<_> = corners.collect();
    let triangles = (0..corners.len() as u32 / 3).map(|n| [3 * n, 3 * n + 1, 3 * n + 2]).collect();
    let all = MeshBuilder::new(corners).triangles(triangles).build().unwrap();
    let at = |vertex: u32| all.positions()[vertex as usize].as_dvec3() - center;
    let cones = all.triangles().iter().map(|&[a, b, c]| at(a).dot(at(b).cross(at(c))) / 6.0);
    let is_open =
        |edge: &MeshEdge| edge.sides.iter().filter(|it| it.forward).count() * 2 != edge.sides.len();
    let open = all
        .topology()
        .edges()
        .filter(is_open)
        .map(|it| at(it.vertices[0]).distance(at(it.vertices[1])));
    [cones.sum(), open.sum()]
}

#[test]
#[ignore = "needs ../shared/models"]
fn real_solids_are_cut_into_two_solids() {
    let mut rng = fastrand::Rng::with_seed(1);
    for file in [
        "mesh/featuretype.STL",
        "mesh/ADIS16480.STL",
        "mesh/idler_riser.STL",
        "mesh/fandisk.obj",
        "mesh/cheburashka.obj",
        "mesh/spot.obj",
        "gltf/2CylinderEngine/2CylinderEngine.glb",
    ] {
        let scene = model(file);
        let mut objects = Vec::<Vec<&Mesh>>::new();
        let walked = scene.walk((), |visit, ()| {
            let parts: Vec<_> = visit.pieces().map(|piece| piece.mesh).collect();
            let is_known = |first: &&Mesh| objects.iter().any(|it| std::ptr::eq(it[0], *first));
            objects.extend((!parts.first().is_none_or(is_known)).then_some(parts));
            Some(())
        });
        walked.unwrap();
        for (number, parts) in objects.iter().enumerate() {
            let bounds = parts.iter().fold(Bounds::EMPTY, |all, it| all.union(&it.bounds()));
            let [volume, leak] = volume_and_leak(parts.iter().copied(), bounds.center());
            for trial in 0..18 {
                // Every other trial has planes along the axes, through vertices.
                let planes = (0..=trial % 3).map(|axis| {
                    let positions = parts[0].positions();
                    let vertex = positions[rng.usize(..positions.len())].as_dvec3();
                    let slant = DVec3::from([(); 3].map(|()| rng.f64() - 0.5));
                    match trial % 2 {
                        0 => Plane::through(vertex.midpoint(bounds.center()), slant),
                        _ => Plane::through(
                            vertex,
                            DVec3::AXES[(axis + trial / 6) % 3] * slant.x.signum(),
                        ),
                    }
                });
                let planes: Vec<_> = planes.map(Result::unwrap).collect();
                let halves = [Section::keep_inside(planes.clone()), Section::cut_away(planes)];
                let mut sum = 0.0;
                for section in &halves {
                    let cuts = section.cut_together(parts);
                    let caps = cuts.iter().flat_map(|cut| &cut.caps).map(|cap| &cap.mesh);
                    let meshes = cuts.iter().map(|cut| &cut.remains).chain(caps);
                    let [share, opened] = volume_and_leak(meshes, bounds.center());
                    sum += share;
                    assert!(leak > 0.0 || opened == 0.0, "{file} {number}: {section:?}");
                    // Half of the engine's parts have cracks. A plane that crosses one is capped
                    // all the same, but one through vertices may run along it.
                    let is_capped = cuts.iter().all(|cut| !cut.is_uncapped);
                    let may_follow_a_crack = leak > 0.0 && trial % 2 == 1;
                    assert!(is_capped || may_follow_a_crack, "{file} {number}: {section:?}");
                }
                assert!((sum / volume - 1.0).abs() < 1e-4, "{file} {number}: {halves:?}");
            }
        }
    }
}
