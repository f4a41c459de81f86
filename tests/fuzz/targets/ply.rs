//! PLY, in text or binary, and its texture.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| hither_fuzz::exercise(input, "a.ply", "b.tga"));
libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], length: usize, most: usize, seed: u32| {
    hither_fuzz::mutate(buffer, length, most, seed)
});
