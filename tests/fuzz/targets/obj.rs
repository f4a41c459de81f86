//! OBJ, and its materials.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| hither_fuzz::exercise(input, "a.obj", "b.mtl"));
libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], length: usize, most: usize, seed: u32| {
    hither_fuzz::mutate(buffer, length, most, seed)
});
