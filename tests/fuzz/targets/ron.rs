//! A RON scene, and one that it may include.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| hither_fuzz::exercise(input, "a.ron", "b.ron"));
libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], length: usize, most: usize, seed: u32| {
    hither_fuzz::mutate(buffer, length, most, seed)
});
