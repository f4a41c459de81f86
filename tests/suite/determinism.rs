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
fn every_way_of_fetching_texels_gives_the_same_bytes() {
    let rng = &mut fastrand::Rng::with_seed(9);
    // Wide enough for its rows to be padded, and seen at every slant and size, across its seams.
    let texture = Texture::new(Size::new(200, 75), (0..200 * 75 * 4).map(|_| rng.u8(..)).collect());
    let mut map = TextureMap::new(texture.unwrap());
    map.transform =
        glam::Affine2::from_scale_angle_translation([9.0; 2].into(), 0.6, [0.3; 2].into());
    let mut scene = dark();
    let floor = unlit(square(&mut scene, 20.0), Color::WHITE);
    add(&mut scene, floor.made_of(Material::new(Shading::Unlit).textured(map)));
    perspective(&mut scene, 70.0, [0.0, -9.0, 0.3], [0.0, -8.2, 0.0]);

    let options = RenderOptions::new(160, 120);
    let draw = |level| shoot_with(&scene, &options, with_data(Samples::One).with_simd(level));
    let scalar = draw(SimdLevel::SCALAR);
    assert!(covered(&scalar) > 10_000);
    SimdLevel::available()
        .into_iter()
        .for_each(|level| assert!(draw(level) == scalar, "{level:?}"));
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

#[test]
fn threads_that_share_a_large_graph_make_the_list_that_one_does() {
    struct Listing(Vec<(u64, glam::DAffine3, Option<Color>)>);
    impl Backend for Listing {
        fn draw(&mut self, frame: &Frame, _: &mut Stats) -> Result<(), RenderError> {
            self.0.extend(
                frame
                    .draws
                    .iter()
                    .map(|it| (it.occurrence_index, it.eye_from_local, it.look.color())),
            );
            let (count, numbers) = (self.0.len(), self.0.iter().map(|it| it.0));
            let copy = DrawList::from_iter(frame.draws.iter().copied());
            for list in [frame.draws, &copy] {
                assert!(list.len() == count && list.get(count).is_none());
                assert!(numbers.clone().eq((0..count).map(|index| list[index].occurrence_index)));
                for first in [1, 2047, 5000, count - 1, count, count + 1] {
                    let rest = list.iter_from(first).map(|it| it.occurrence_index);
                    assert!(numbers.clone().skip(first).eq(rest), "from {first}");
                }
            }
            Ok(())
        }
    }

    let (mut scene, rng) = (dark(), &mut fastrand::Rng::with_seed(4));
    let block = cube(&mut scene);
    let row = scene.define("row", block.clone()).unwrap();
    (0..40).for_each(|_| _ = scene.insert(row.root(), block.clone()).unwrap());
    let mut parents = vec![scene.root()];
    for _ in 0..6000 {
        let node = match rng.u8(..20) {
            0..3 => Node::instance(row),
            3 => block.clone().colored(Color::linear(rng.f32(), 0.0, 0.0)),
            4 => block.clone().translated([99.0, 0.0, 0.0]),
            _ => block.clone().translated(crate::random::point(rng, 1.0)),
        };
        parents.push(scene.insert(parents[rng.usize(..parents.len())], node).unwrap());
    }
    front_on(&mut scene, 8.0);

    let [one, many] = [1, 5].map(|threads| {
        let (pool, mut listing) =
            (rayon::ThreadPoolBuilder::new().num_threads(threads), Listing(Vec::new()));
        let draw = || Renderer::new().render(&scene, &RenderOptions::default(), &mut listing);
        (pool.build().unwrap().install(draw).unwrap(), listing.0)
    });
    assert!(one.1.len() > 10_000 && one.0.traverse.culled > 100);
    assert!(one == many);
}
