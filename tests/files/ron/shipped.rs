//! The animated scenes in `scenes/` do what their comments say.

use hither::Scene;
use hither::glam::{DAffine3, DVec3};

const FRAMES: u32 = 60;

fn load(name: &str) -> Scene {
    let loaded = hither::load(format!("{}/../scenes/{name}", env!("CARGO_MANIFEST_DIR")));
    let loaded = loaded.unwrap();
    assert_eq!(loaded.warnings, []);
    loaded.scene
}

/// The frame of each node that has a name, in the order of a walk, with its path.
fn frames(scene: &mut Scene, frame: u32) -> Vec<(String, DAffine3)> {
    let time = scene.animations()[0].duration() * f64::from(frame) / f64::from(FRAMES);
    scene.pose(0, time).unwrap();
    let mut frames = Vec::new();
    let walked = scene.walk_paths(|visit, path| {
        if visit.node().ik().is_some() {
            let shortfall = scene.shortfall(visit.id()).unwrap().unwrap();
            assert!(shortfall.is_met, "{path} at {time}: {shortfall:?}");
        }
        frames.extend(visit.node().name().map(|_| (path.to_owned(), visit.world_transform())));
    });
    walked.map(|()| frames).unwrap()
}

fn find(frames: &[(String, DAffine3)], ending: &str) -> DAffine3 {
    frames.iter().find(|(path, _)| path.ends_with(ending)).unwrap().1
}

#[test]
fn each_loop_ends_as_it_starts() {
    for (name, part, advance) in
        [("walker.ron", "walker", 1.3), ("pick-and-place.ron", "", 0.0), ("orrery.ron", "", 0.0)]
    {
        let mut scene = load(name);
        let (first, last) = (frames(&mut scene, 0), frames(&mut scene, FRAMES));
        for ((path, first), (_, last)) in first.into_iter().zip(last) {
            let moved = DAffine3::from_translation(DVec3::X * advance) * first;
            assert!(!path.starts_with(part) || last.abs_diff_eq(moved, 1e-6), "{name}: {path}");
        }
    }
}

#[test]
fn the_walker_s_feet_neither_sink_nor_slide() {
    const ON_GROUND: f64 = 1e-6;
    let mut scene = load("walker.ron");
    let soles = (0..=FRAMES).map(|frame| {
        let frames = frames(&mut scene, frame);
        let sole = ["left-leg", "right-leg"].into_iter().flat_map(|leg| {
            let ankle = find(&frames, &format!("{leg}/hip/knee/ankle"));
            let toes = find(&frames, &format!("{leg}/hip/knee/ankle/toes"));
            let heel = ankle.transform_point3(DVec3::new(-0.06, -0.08, 0.0));
            [heel, toes.translation, toes.transform_point3(DVec3::X * 0.07)]
        });
        sole.collect::<Vec<_>>()
    });
    for [before, after] in soles.collect::<Vec<_>>().array_windows() {
        assert!(before.iter().all(|point| point.y > -ON_GROUND), "{before:?}");
        let planted = before.iter().zip(after).filter(|(a, b)| a.y.max(b.y) < ON_GROUND);
        let slip = planted.map(|(a, b)| a.distance(*b)).reduce(f64::max);
        assert!(slip.is_some_and(|slip| slip < ON_GROUND), "{before:?} {after:?}");
    }
}

#[test]
fn the_block_moves_only_between_the_pads() {
    let mut scene = load("pick-and-place.ron");
    let all: Vec<_> = (0..=FRAMES).map(|frame| frames(&mut scene, frame)).collect();
    let mut carried = 0;
    for [before, now, after] in all.array_windows() {
        let [before, block, after] = [before, now, after].map(|frames| find(frames, "load"));
        if before.abs_diff_eq(block, 1e-9) || block.abs_diff_eq(after, 1e-9) {
            continue;
        }
        for (pad, side) in [("thumb/pad", -0.1), ("finger/pad", 0.1)] {
            let face = (block.inverse() * find(now, pad)).transform_point3(DVec3::X * -0.006);
            assert!(face.abs_diff_eq(DVec3::new(side, 0.01, 0.0), 1e-6), "{face}");
        }
        carried += 1;
    }
    assert!(carried > 20);
}
