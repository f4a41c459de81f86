//! Nothing but the scene decides the bytes.

use hither::*;

use crate::random;
use crate::stage::*;

fn samples_for(seed: u64) -> Samples {
    [Samples::One, Samples::Four, Samples::Eight][seed as usize % 3]
}

#[test]
fn every_simd_level_gives_the_same_bytes() {
    let levels = SimdLevel::available();
    assert_eq!(levels[0].name(), "scalar");
    for seed in 0..10 {
        let (scene, options) = (random::everything(seed), RenderOptions::new(131, 77));
        let draw =
            |level| shoot_with(&scene, &options, with_data(samples_for(seed)).with_simd(level));
        let scalar = draw(levels[0]);
        assert!(covered(&scalar) > 500, "seed {seed} shows too little");
        levels[1..]
            .iter()
            .for_each(|&level| assert!(draw(level) == scalar, "seed {seed}, {level:?}"));
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    for seed in 10..16 {
        let draw = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            // Built afresh, so that the clusters are made on that many threads too.
            pool.install(|| {
                shoot_with(
                    &random::everything(seed),
                    &RenderOptions::new(300, 200),
                    with_data(samples_for(seed)),
                )
            })
        };
        let single = draw(1);
        assert!(single == draw(2) && single == draw(7), "seed {seed}");
    }
}

#[test]
fn culling_changes_no_pixel() {
    let (mut culled, mut unculled) = (Stats::default(), Stats::default());
    for seed in 0..40 {
        let scene = if seed % 2 == 0 { random::solids(seed) } else { random::everything(seed) };
        let draw = |culling, total: &mut Stats| {
            let (mut options, mut backend) =
                (RenderOptions::new(260, 150), ZBuffer::new(with_data(samples_for(seed))));
            options.culling = culling;
            *total += Renderer::new().render(&scene, &options, &mut backend).unwrap();
            backend.take_picture()
        };
        assert!(draw(Culling::On, &mut culled) == draw(Culling::Off, &mut unculled), "seed {seed}");
    }
    assert_eq!((unculled.traverse.culled, unculled.occlude.culled), (0, 0));
    assert!(culled.traverse.culled > 40 && culled.raster.visited * 10 < unculled.raster.visited);
}

#[test]
fn a_backend_remembers_nothing_of_earlier_frames() {
    let (mut renderer, mut backend) = (Renderer::new(), ZBuffer::new(with_data(Samples::Four)));
    for seed in 20..28 {
        let (scene, options) =
            (random::everything(seed), RenderOptions::new(100 + 40 * (seed as u32 / 2 % 2), 90));
        renderer.render(&scene, &options, &mut backend).unwrap();
        assert!(
            *backend.picture() == shoot_with(&scene, &options, with_data(Samples::Four)),
            "seed {seed}"
        );
    }
}

#[test]
fn asking_for_data_changes_no_color() {
    let (scene, options) = (random::everything(5), RenderOptions::new(160, 120));
    let plain = render(&scene, &options).unwrap();
    assert!(plain.pixels() == shoot_with(&scene, &options, with_data(Samples::Four)).pixels());
    assert_eq!(plain.depth(), None);
}
